"""Reactions per metre and by support, against Navier's series and statics."""

import numpy as np
import pytest

from verification.models import edges, model, pressure, rectangle, run, wall

SQUARE = rectangle(6, 6)


@pytest.mark.parametrize("supports", [edges(SQUARE, "pinned"), [{"line": [*SQUARE, SQUARE[0]], "fix": "pinned"}]])
def test_a_simply_supported_plate_has_kirchhoffs_edge_and_corner_forces(supports):
    """Timoshenko and Woinowsky-Krieger, table 8: V = 0.420 qa and R = 0.065 qa² for ν = 0.3."""
    results = run(model({"corners": SQUARE, "thickness": 0.2}, pressure(10), supports, {"nu": 0.3}, size=0.25))
    first, count = results.summary["supports"]["supports[1]"], len(supports)
    assert first["length"] == pytest.approx(24 / count)
    assert first["per_metre"]["Rz"]["max"]["value"] == pytest.approx(0.420 * 60, rel=0.005)
    assert first["per_metre"]["Rz"]["min"]["value"] == pytest.approx(0, abs=0.1 * 25)
    assert first["corner"]["Rz"]["min"]["value"] == pytest.approx(-0.065 * 360 / min(count, 2), rel=0.01)
    assert results.summary["results"]["load"]["supports"]["supports[1]"]["total"]["Rz"] == pytest.approx(360 / count)
    table = results.table("line_reactions")
    assert table["Rz (kN/m)"] @ table["length (m)"] + table["corner Rz (kN)"].sum() == pytest.approx(360)


def test_a_clamped_wall_and_its_envelope():
    table = model({"corners": wall(4, 3), "thickness": 0.2}, pressure(5), [], {"nu": 0}, size=0.7)
    table["supports"] = [{"name": "foot", "plane": {"z": 0}, "fix": "clamped"}]
    table["cases"]["weight"] = {"loads": [{"type": "self_weight"}]}
    table["combinations"] = {
        "a": {"factors": {"load": 1.5, "weight": 1}},
        "b": {"factors": {"load": -1, "weight": 1.35}},
    }
    results = run(table)
    foot, rows = results.summary["supports"]["foot"], results.table("line_envelope")
    assert foot["total"]["Mx"]["max"] == {"value": pytest.approx(1.5 * 90), "under": "a"}
    assert rows["Mx min (kN·m/m)"][1:-1] == pytest.approx(-22.5, rel=0.01)
    assert np.average(rows["Ry min (kN/m)"], weights=rows["length (m)"]) == pytest.approx(-22.5)
    assert rows["Rz max (kN/m)"] == pytest.approx(1.35 * 15) and set(rows["Rz max under"]) == {"b"}


def test_springs_points_and_areas_take_their_own_shares():
    surface = {"corners": rectangle(6, 2), "thickness": 0.2}
    supports = [
        {"name": "wall", "line": [[0, 0, 0], [0, 2, 0]], "fix": ["uz"]},
        {"name": "stop", "point": [0, 0, 0], "fix": "pinned"},
        {"name": "pad", "line": [[6, 0, 0], [6, 2, 0]], "springs": {"uz": 3e4}},
        {"name": "other pad", "line": [[6, 0, 0], [6, 2, 0]], "springs": {"uz": 1e4}},
    ]
    loads = [*pressure(10), {"type": "point", "at": [6, 0, 0], "force": [7, 0, 0]}]
    found = run(model(surface, loads, supports, {"nu": 0}, size=0.5)).summary["results"]["load"]["supports"]
    assert [own["total"]["Rz"] for own in found.values()] == pytest.approx([60, 0, 45, 15], abs=1e-6)
    assert found["stop"] == {"total": pytest.approx(dict.fromkeys(found["stop"]["total"], 0) | {"Rx": -7}, abs=1e-6)}
    whole = run(model(surface, pressure(10), [{"plane": {"z": 0}, "fix": "pinned"}], size=1))
    assert whole.summary["supports"]["supports[1]"]["length"] == 0
    assert whole.table("supports")["Rz (kN)"] == pytest.approx([120])


def test_a_cone_rests_evenly_on_its_ring():
    supports = [{"ring": {"radius": 4, "z": 0}, "fix": ["uz"]}]
    results = run(model({"profile": [[4, 0], [1, 4]], "thickness": 0.1}, [{"type": "self_weight"}], supports, size=0.5))
    table = results.table("line_reactions")
    assert table["Rz (kN/m)"] == pytest.approx(2.5 * 5 * 5 / 8, rel=0.005)
    assert not table["corner Rz (kN)"].any() and (np.diff(table["X (m)"][:10]) < 0).all()
