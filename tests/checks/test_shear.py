"""One-way shear and averaged peaks of whole models, against statics and the codes' formulas written out."""

import numpy as np
import pytest
from pytest import approx

from .checking_models import CODES, EN, SNIP, SP, bending_steel, combinations, model, rectangle, run, verdict

D = 0.17  # of the outer bars, in the usual 200 mm
BARS = {"bars": {"all": "12/200"}, "on": "slab"}
RATIO = np.pi * 0.012**2 / 4 / 0.2 / D
PLAIN = {  # kN/m far from a support; Rbt = 0.9 MPa, times 0.9 for lasting load
    SNIP: 0.6 * 810 * D,
    SP: 0.5 * 810 * D,
    EN: 1e3 * D * max(0.12 * 2 * (100 * RATIO * 30) ** (1 / 3), 0.035 * 2**1.5 * 30**0.5),
}
CRITICAL = {SNIP: 2.5 * 0.164, SP: 3 * 0.164, EN: 0.164}  # from the face, by the mean depth of both layers


def strip(code, pressure, width=1, size=0.25, nu=0, **more):
    """A span of 4 m on ideal supports."""
    data = model(
        code,
        {"slab": rectangle(4, width)},
        {"load": [{"type": "pressure", "on": "slab", "value": pressure}]},
        size=size,
        design=BARS,
        supports=[{"line": [[x, 0, 0], [x, width, 0]], "fix": "pinned" if x == 0 else ["uz"]} for x in (0, 4)],
        combinations=combinations("load"),
    )
    data["materials"]["concrete"]["nu"] = nu
    return data | more


def used(data):
    return verdict(run(data), "shear", "slab").utilisation


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("size", [0.5, 0.13])
def test_a_support_that_pushes_is_checked_at_the_critical_distance_on_any_mesh(code, size):
    assert used(strip(code, 30, size=size)) == approx(30 * (2 - CRITICAL[code]) / PLAIN[code], rel=0.02)


@pytest.mark.parametrize("code", CODES)
def test_a_support_that_pulls_has_no_allowance(code):
    assert used(strip(code, -30)) == approx(30 * 2 / PLAIN[code], rel=0.02)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("level", [-2, 2])
def test_walls_below_push_and_walls_above_pull(code, level):
    """They are 200 mm thick, and free to turn at their far ends. One of them slides there."""
    data = strip(code, 30, size=0.2)
    for name, x in (("west", 0), ("east", 4)):
        data["surfaces"][name] = data["surfaces"]["slab"] | {
            "corners": [[x, 0, 0], [x, 1, 0], [x, 1, level], [x, 0, level]]
        }
    data["supports"] = [{"line": [[x, 0, level], [x, 1, level]], "fix": "pinned" if x == 0 else ["uz"]} for x in (0, 4)]
    assert used(data) == approx(30 * (1.9 - CRITICAL[code] * (level < 0)) / PLAIN[code], rel=0.02)


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_a_narrow_strip_counts_the_shear_along_its_edges(theory):
    data = strip(EN, 30, width=0.5, size=0.1, nu=0.2)
    data["mesh"]["theory"] = theory
    assert used(data) == approx(30 * (2 - D) / PLAIN[EN], rel=0.05)


@pytest.mark.parametrize("size", [0.2, 0.07])
def test_a_step_that_meets_a_free_edge_carries_the_shear_of_statics(size):
    """Poisson's ratio disturbs the forces beside the step, so the section reads high, but within bounds."""
    data = strip(SP, 30, size=size, nu=0.2)
    ends = [[[x, 0, 0], [x + 1, 0, 0], [x + 1, 1, 0], [x, 1, 0]] for x in (0, 3)]
    data["surfaces"]["slab"]["zones"] = [{"corners": corners, "thickness": 0.5} for corners in ends]
    assert 1 < used(data) / (30 * 1 / PLAIN[SP]) < 1.25


@pytest.mark.parametrize(("code", "factor"), [(EN, 2 / 1.5), (SP, 1.5 / 1.5 / 0.5), (SNIP, 1.5 / 1.5 / 0.6)])
def test_a_line_load_near_a_support_goes_straight_to_it(code, factor):
    """At av = 1.5d: β = av/2d under EN, and 1.5·h0/c under SNiP and SP."""
    at = 1.5 * D
    data = strip(code, 0, size=0.1)
    data["cases"]["load"]["loads"] = [{"type": "line", "line": [[at, 0, 0], [at, 1, 0]], "force": [0, 0, -100]}]
    assert used(data) == approx(100 * (1 - at / 4) / (factor * PLAIN[code]), rel=0.03)


def cap(code, reach, angle=0.0):
    """A cap 2 m wide and 500 mm thick, on two rows of two piles under a load of 1000 kN."""
    turn = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    end = reach + 0.5
    piles = (np.array([[x, y, 0] for x in (-reach, reach) for y in (-0.5, 0.5)]) @ turn).tolist()
    corners = (np.array([[-end, -1, 0], [end, -1, 0], [end, 1, 0], [-end, 1, 0]]) @ turn).tolist()
    return model(
        code,
        {"slab": {"corners": corners, "thickness": 0.5}},
        {"load": [{"type": "patch", "on": "slab", "center": [0, 0, 0], "size": [0.4, 0.4], "total": 1000}]},
        size=0.2,
        design=BARS | {"posts": [{"at": at, "size": [0.3, 0.3]} for at in piles]},
        supports=[{"point": at, "springs": {"uz": 2e5}} for at in piles],
        combinations=combinations("load"),
    )


@pytest.mark.parametrize(
    ("code", "reach", "resistance"),
    [
        (EN, 2.0, 0.035 * (1 + (0.2 / 0.47) ** 0.5) ** 1.5 * 30**0.5 * 470),
        (SP, 2.0, 0.5 * 810 * 0.47),
        (SP, 1.29, 1.5 / 2 * 810 * 0.47),  # the clear span is 2·h0
        (SNIP, 1.29, 1.5 / 2 * 810 * 0.47),
    ],
)
def test_a_cap_is_checked_across_its_width_between_the_load_and_the_piles(code, reach, resistance):
    assert used(cap(code, reach, angle=0.5)) == approx(500 / 2 / resistance, rel=0.05)


@pytest.mark.parametrize("bars_at", [0, 45])
def test_the_steel_on_a_cut_at_the_columns_face_carries_its_statics(bars_at):
    """A strip 1 m wide and 900 mm thick, balanced on a column of 300 mm under 620 kN at each end."""
    corners = [[-1.2, -0.5, 0], [1.2, -0.5, 0], [1.2, 0.5, 0], [-1.2, 0.5, 0]]
    if bars_at:  # x runs along the first side
        corners = [[-1.3, -0.4, 0], [-1.2, -0.5, 0], *corners[1:3], [-1.3, 0.5, 0]]
    ends = [{"type": "line", "line": [[x, -0.5, 0], [x, 0.5, 0]], "force": [0, 0, -620]} for x in (-1.2, 1.2)]
    data = model(
        EN,
        {"slab": {"corners": corners, "thickness": 0.9}},
        {"load": ends},
        size=0.1,
        design={"on": "slab"},
        beams={"column": {"line": [[0, 0, -1], [0, 0, 0]], "width": 0.3, "height": 0.3, "material": "concrete"}},
        supports=[{"point": [0, 0, -1], "fix": "clamped"}],
        combinations=combinations("load"),
    )
    outcome = run(data)
    points, steel = outcome.analysis.fields.points, outcome.reinforcement.at_points("strength")
    face = (
        np.flatnonzero(np.abs(points.position[:, 0] - 0.15) < 1e-6)
        if not bars_at
        else np.abs(points.position[:, 0]) < 0.2
    )
    across = steel[face, 2:].mean(axis=1) if bars_at else steel[face, 2]
    needed = bending_steel(620 * 1.05, 0.87, 20e3, 500e3 / 1.15)
    assert 0.98 < np.average(across, weights=points.area[face]) / needed < 1.15
