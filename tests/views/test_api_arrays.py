"""Python takes NumPy's numbers, reads envelopes, and opens saved results."""

import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

import plita

ROOT = Path(__file__).parents[2]
FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"
MOMENT = 10 * 4**2 / 8  # of a simply supported strip under 10 kPa


@pytest.fixture(scope="module")
def strip():
    corners = np.array([[0, 0, 0], [4, 0, 0], [4, 1, 0], [0, 1, 0]])
    surface = {"corners": corners, "divisions": np.array([32, 2]), "thickness": np.float32(0.25), "material": "c"}
    kinds = {"high": ("ultimate", 1.5), "low": ("ultimate", 0.9), "service": ("total", 1)}
    keys = {
        "materials": {"c": {"E": np.int64(30e6), "nu": np.array(0.0)}},
        "mesh": {"estimate": np.False_},
        "surfaces": {"slab": surface},
        "supports": [{"line": tuple(corners[ends]), "fix": np.array(["uz"])} for ends in ([0, 3], [1, 2])],
        "cases": {"q": {"loads": [{"type": "pressure", "on": "slab", "value": np.int32(10)}]}},
        "combinations": {name: {"kind": kind, "factors": {"q": np.float32(f)}} for name, (kind, f) in kinds.items()},
    }
    return plita.load(keys).run()


def test_envelopes_at_a_point_take_forces_from_ultimate_and_movement_from_service_combinations(strip):
    least, most = (strip.at(np.array([2, 0, 0]), f"envelope {end}", raw=np.False_) for end in ("min", "max"))
    assert least["Mx"] < most["Mx"]
    assert sorted(np.abs([least["Mx"], most["Mx"]])) == pytest.approx([0.9 * MOMENT, 1.5 * MOMENT], rel=0.003)
    sag = 1e3 * 5 * 10 * 4**4 / (384 * 30e6 * 0.25**3 / 12)
    assert np.abs([least["w"], most["w"]]) == pytest.approx(sag, rel=0.003)


def test_saved_results_open_with_their_envelopes(strip, tmp_path):
    strip.write(tmp_path, report=False)
    saved = plita.load_results(tmp_path)
    assert (saved.loads, saved.fields) == (strip.loads, strip.fields)
    assert saved.points == pytest.approx(strip.points)
    for results in (strip, saved):
        grids = [results.to_pyvista(f"envelope {end}") for end in ("min", "max")]
        assert max(np.abs(grid["Mx"]).max() for grid in grids) == pytest.approx(1.5 * MOMENT, rel=0.003)
        assert grids[0].area == pytest.approx(4)


def test_results_of_format_1_open():
    saved = plita.load_results(FORMAT_1)
    (mid,) = np.flatnonzero(np.abs(saved.points - [1.5, 0, 1.5]).max(axis=1) < 1e-9)
    probe = saved.summary["results"]["uls"]["probes"]["mid"]
    assert saved.values("My", "uls")[mid] == saved.to_pyvista("uls")["My"][mid] == pytest.approx(probe["My"], rel=1e-5)


def test_what_holds_no_results_is_refused(tmp_path):
    for path, problem in ((tmp_path / "none", "is no folder"), (tmp_path, "cannot be read")):
        with pytest.raises(plita.InputError, match=problem):
            plita.load_results(path)
    (tmp_path / "results.vtu").write_bytes((FORMAT_1 / "results.vtu").read_bytes())
    (tmp_path / "summary.json").write_text("{")
    with pytest.raises(plita.InputError, match=r"summary\.json: is damaged"):
        plita.load_results(tmp_path)


def test_a_section_takes_numpy_numbers():
    keys = tomllib.loads((FORMAT_1 / "section.toml").read_text("utf-8"))
    plain, given = (plita.check_section(keys | {"forces": {"ultimate": {"M": M}}}) for M in (60, np.int64(60)))
    assert given.summary == plain.summary


def test_the_version_is_read_only_when_asked_for():
    assert plita.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    script = "import sys, plita; sys.exit('importlib.metadata' in sys.modules or 'numpy' in sys.modules)"
    assert not subprocess.run([sys.executable, "-c", script]).returncode
