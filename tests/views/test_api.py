"""The public API: what it is, and that the manual's examples run."""

import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import plita

from .wall import BASE_MOMENT, CASE, COMBINATION, HEIGHT, PROBE, THICKNESS, WIDTH, wall_keys

MANUAL = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8")
PUBLIC = {
    "InputError": "",
    "Model": "plot run warnings",
    "ModelBuilder": "add_beam add_combination add_cut add_joint add_load_case add_material add_probe add_support "
    "add_surface build set_checks set_combination_rule set_design set_mesh set_modes set_second_order set_soil "
    "to_dict update",
    "Results": "advice at fields loads ok plot points summary table to_pyvista unchecked values warnings write",
    "SavedResults": "fields loads plot points summary to_pyvista values",
    "SectionResult": "",
    "check_section": "",
    "load": "",
    "load_results": "",
    "run_study": "",
    "starter": "",
}


def test_the_public_names_are_these_and_all_are_in_the_manual():
    assert plita.__all__ == dir(plita) == list(PUBLIC)
    for name, members in PUBLIC.items():
        assert inspect.getdoc(getattr(plita, name))
        assert all(re.search(rf"`{word}\b", MANUAL) for word in (name, *members.split()))
        if members:
            assert [word for word in dir(getattr(plita, name)) if word[0] != "_"] == members.split()


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL):
        exec(code, names)
    assert names["results"].ok and (tmp_path / "wall-results" / "summary.json").exists()


def test_arrays_points_and_the_mesh_agree_with_a_cantilever(wall):
    stiffness = 30e6 * THICKNESS**3 / 12
    assert wall.values("w", CASE).min() == pytest.approx(-1e3 * 10 * HEIGHT**5 / (30 * stiffness), rel=0.01)
    assert wall.at([WIDTH / 2, 0, 0], CASE) == wall.summary["results"][CASE]["probes"][PROBE]
    assert wall.values("My", "envelope min").min() == pytest.approx(-1.1 * BASE_MOMENT, rel=0.02)
    grid = wall.to_pyvista(COMBINATION)
    assert grid.area == pytest.approx(WIDTH * HEIGHT)
    np.testing.assert_allclose(grid["My"], 1.1 * wall.values("My", CASE), atol=1e-9)
    np.testing.assert_allclose(grid["displacement"][:, 1], -grid["w"] / 1e3, atol=1e-12)


def test_mistakes_are_named(wall):
    for call, message in [
        (lambda: wall.values("my", CASE), 'Did you mean "My"'),
        (lambda: wall.values("My"), "load: is missing"),
        (lambda: wall.values("required.top_y", CASE), "Leave the load out"),
        (lambda: wall.table("node"), 'Did you mean "nodes"'),
        (lambda: wall.at([9, 0, 0], CASE), "point: .* is not on"),
        (lambda: plita.starter("tnak"), 'Did you mean "tank"'),
    ]:
        with pytest.raises(plita.InputError, match=message):
            call()


def test_a_notebook_shows_names_as_text(wall):
    for html in (wall._repr_html_(), plita.load(wall_keys())._repr_html_()):
        assert "&lt;b id=" in html and "&lt;i&gt;" in html and "<i>" not in html and "$x$" not in html
