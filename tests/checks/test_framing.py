"""Members at the faces of their supports, and the checks of members that were not made."""

import openpyxl
import pytest
from pytest import approx

import plita
from plita.checks.results import CheckKind

from .checking_models import CODES, EN, combinations, model, rectangle, run, shown, verdict


def member(start, end, width=0.3, height=0.5, **more):
    return {"line": [start, end], "material": "concrete", "width": width, "height": height, **more}


def bracket(code=EN, support=None, reach=2, long_term=0.5, **beam):
    """A cantilever at Z = 3 with 30 kN at its tip, from a wall 400 mm thick or from another support."""
    wall = rectangle(1, 1) | {"corners": [[0, -1, 0], [0, 1, 0], [0, 1, 3], [0, -1, 3]], "thickness": 0.4}
    surface = rectangle(1, 1) | {"corners": [[4, 0, 0], [5, 0, 0], [5, 1, 0], [4, 1, 0]]} if support else wall
    beams = {"beam": member([0, 0, 3], [reach, 0, 3]) | beam} | ({"support": support} if support else {})
    return model(
        code,
        {"wall": surface},
        {"load": [{"type": "point", "at": [reach, 0, 3], "force": [0, 0, -30]}]},
        design={"on": "beam"},
        beams={name: {key: value for key, value in own.items() if value} for name, own in beams.items()},
        supports=[{"plane": {"z": z}, "fix": "clamped"} for z in ({0, support["line"][0][2]} if support else {0})],
        combinations=combinations("load", 1, long_term),
    )


def gaps(outcome, name="beam"):
    return [item.check for item in outcome.unchecked if name in item.subject.split(", ")]


@pytest.mark.parametrize("code", CODES)
def test_a_beam_is_designed_at_the_face_of_its_wall(code):
    outcome = run(bracket(code))
    assert abs(shown(verdict(outcome, "strength", "beam"), "M")) == approx(30 * 1.8)
    assert not gaps(outcome)


@pytest.mark.parametrize(
    ("foot", "depth", "arm"),
    [(0, 0.6, 1.7), (0, 1.8, 0.65 * 2), (6, 0.6, 2)],
    ids=["on a column", "at least 0.65", "on a hanger"],
)
def test_a_beam_is_designed_at_the_face_of_its_column(foot, depth, arm):
    outcome = run(bracket(support=member([0, 0, foot], [0, 0, 3], 0.3, depth, up=[1, 0, 0])))
    assert abs(shown(verdict(outcome, "strength", "beam"), "M")) == approx(30 * arm)


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"width": 0, "height": 0, "section": {"area": 0.1, "Iy": 1e-3, "Iz": 1e-3, "J": 1e-3}}, CheckKind.STRENGTH),
        ({"width": 0.07}, CheckKind.STRENGTH),
        ({"long_term": None}, CheckKind.CRACK_WIDTH),
        ({"reach": 0.9}, CheckKind.STRENGTH),
        ({"reach": 3, "width": 0.15, "height": 0.9}, CheckKind.BUCKLING),
    ],
)
def test_what_was_not_checked_is_listed(change, check):
    assert gaps(run(bracket(**change))) == [check]


def test_columns_that_sway_need_a_length_or_a_second_order_analysis():
    beams = {f"c{x}{y}": member([x, y, -3], [x, y, 0], 0.3, 0.3) for x in (0, 3) for y in (0, 3)}
    table = model(
        EN,
        {"slab": rectangle(3, 3)},
        {"load": [{"type": "self_weight"}]},
        design={"on": list(beams)},
        beams=beams,
        supports=[{"plane": {"z": -3}, "fix": "clamped"}],
        combinations=combinations("load", 1, 1),
    )
    assert gaps(run(table), "c00") == [CheckKind.SLENDERNESS]
    assert not gaps(run(table | {"second_order": {}}), "c00")
    table["design"]["beams"] = {"c00": {"length_factor": 1.3}}
    outcome = run(table)
    assert (gaps(outcome, "c00"), gaps(outcome, "c33")) == ([], [CheckKind.SLENDERNESS])


def test_a_beam_alone_reaches_every_view(tmp_path):
    results = plita.load(bracket()).run()
    results.write(tmp_path)
    bars = results.summary["design"]["members"]["beam"]["bars"]
    assert bars in (tmp_path / "report.html").read_text("utf-8")
    assert any(bars in row for sheet in openpyxl.load_workbook(tmp_path / "results.xlsx") for row in sheet.values)
