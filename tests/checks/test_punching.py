"""Punching from whole models, against statics and the codes' formulas."""

import math

import numpy as np
import pytest
from pytest import approx

from .checking_models import CODES, EN, SP, run, shown, verdict
from .punching_models import (
    COVER,
    D,
    H,
    bay,
    by_hand,
    column,
    patch,
    point,
    pressure,
    rimmed,
    rows,
    square,
    strength,
    unchecked,
    used,
)

BOTH = (EN, SP)


def wall(start, end, top=0, thickness=0.2):
    return {"corners": [[*start, -2], [*end, -2], [*end, top], [*start, top]], "thickness": thickness}


def box(half, top=0):
    corners = [corner[:2] for corner in square(half)]
    return {f"wall {i}": wall(corners[i - 1], corners[i], top) for i in range(4)}


@pytest.mark.parametrize("code", CODES)
def test_outside_an_oblong_turned_drop(code):
    corners = np.array(square(0.7, other=0.5)) @ [[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]]
    zones = [{"corners": corners.tolist(), "thickness": 0.7}]
    data = bay(code, [pressure()], slab={"zones": zones}, beams={"column": column(side=0.6)})
    step = next(row for row in rows(run(data)) if row["loaded area"].startswith("thicker"))
    assert step["used (%)"] == approx(100 * by_hand(code, 1.4, 1, D, 500, 20), abs=0.06)


def test_nested_drops_are_each_reported_under_the_surface_round_them():
    surfaces = {
        "drop": {"corners": square(1), "thickness": 0.4, "openings": [square(0.5)]},
        "pad": {"corners": square(0.5)[::-1], "thickness": 0.7},
    }
    loads = [pressure(on=["slab", "drop"]), pressure(-20, "pad")]
    outcome = run(bay(SP, loads, slab={"openings": [square(1)]}, surfaces=surfaces, beams={"column": column()}))
    for name, side, h in (("slab", 2, H), ("drop", 1, 0.4)):
        expected = by_hand(SP, side, side, h - COVER, 500, 20)
        assert verdict(outcome, "punching", name).utilisation == approx(expected, rel=1e-3)


def test_the_remedy_for_a_drop_names_the_slab_and_serves():
    drop = {"drop": {"corners": square(0.5), "thickness": 0.8}}
    loads = [pressure(50, ["slab", "drop"])]
    data = bay(SP, loads, slab={"openings": [square(0.5)]}, surfaces=drop, beams={"column": column(side=0.6)})
    (remedy,) = verdict(run(data), "punching", "slab").remedies
    thinner, thicker = (by_hand(SP, 1, 1, remedy.value - less - COVER, 1250, 50) for less in (0.01, 0))
    assert remedy.part == "slab" and thicker <= 1 < thinner


@pytest.mark.parametrize("code", BOTH)
def test_a_column_on_the_border_of_two_surfaces(code):
    other = {"other": {"corners": square(1.25, 1.25, other=2.5)[::-1], "thickness": H}}
    loads, slab = [pressure(), pressure(-20, "other")], {"corners": square(1.25, -1.25, other=2.5)}
    outcome = run(bay(code, loads, slab=slab, surfaces=other, beams={"column": column()}))
    found = [verdict(outcome, "punching", name).utilisation for name in ("slab", "other")]
    assert found == approx([by_hand(code, 0.4, 0.4, D, 500, 20)] * 2, rel=1e-3)


@pytest.mark.parametrize("code", BOTH)
def test_patches_of_two_cases_and_a_post_punch_as_one(code):
    data = rimmed(code, [patch(-0.5), point(0, 0, 400)], design={"posts": [{"at": [0, 0, 0], "size": [0.4, 0.4]}]})
    data["cases"]["other"] = {"loads": [patch(0.5)]}
    data["combinations"]["uls"]["factors"]["other"] = 1
    assert used(data) == approx(by_hand(code, 1.4, 0.4, D, 1200), rel=1e-3)
    data["cases"]["load"]["loads"].pop()
    del data["design"]["posts"]
    data["combinations"] = {f"only {name}": {"factors": {name: 1}} for name in data["cases"]}
    assert used(data) == approx(by_hand(code, 0.4, 0.4, D, 400), rel=1e-3)


@pytest.mark.parametrize("code", BOTH)
def test_a_moment_however_it_is_typed(code):
    on_top = {"type": "point", "at": [0, 0, 1], "force": [30, 0, -400]}
    ways = [
        rimmed(code, [patch(), point(0.1, -0.15, moment=(0, 30, 0))]),
        rimmed(code, [patch(), point(0.15, 0, 100), point(-0.15, 0, -100)]),
        rimmed(code, [patch(), patch(0.15, 0, 100, 0.1), patch(-0.15, 0, -100, 0.1)]),
        rimmed(code, [point(0.075, 0, 399), patch(total=1), point(0, 0, moment=(0, 0.075, 0))]),
        rimmed(code, [on_top | {"force": [0, 0, -400], "moment": [0, 30, 0]}], beams={"post": column(ends=(0, 1))}),
        rimmed(code, [patch()]),
    ]
    ways[-1]["cases"]["wind"] = {"loads": [point(0, 0, moment=(0, 30, 0))]}
    ways[-1]["combinations"]["uls"]["factors"]["wind"] = 1
    if code == EN:
        more = 0.6 * 30 * (1.6 + 4 * math.pi * D) / (0.24 + 1.6 * D + 16 * D**2 + 0.8 * math.pi * D)
    else:
        more = 15 * 3 / (0.4 + D)
    outcomes = [run(data) for data in ways]
    found = [verdict(outcome, "punching").utilisation for outcome in outcomes]
    assert found == approx([by_hand(code, 0.4, 0.4, D, 400 + more)] * 6, rel=1e-3)
    assert not any(one.check == "punching" for outcome in outcomes for one in outcome.unchecked)


def test_a_slight_rib_leaves_punching_and_deep_ones_carry_it():
    def ribbed(width, height):
        lines = {"x": [[-2.5, 0, 0], [2.5, 0, 0]], "y": [[0, -2.5, 0], [0, 2.5, 0]]}
        ribs = {
            name: {"line": line, "material": "concrete", "width": width, "height": height}
            for name, line in lines.items()
        }
        return used(bay(EN, [pressure()], beams={"column": column(), **ribs}, design={"on": "slab"}))

    alone = by_hand(EN, 0.4, 0.4, D, 500, 20)
    assert ribbed(0.1, 0.1) == approx(alone, rel=0.02)
    assert ribbed(0.4, 1.0) < 0.25 * alone


@pytest.mark.parametrize("pile", ["spring", "beam"])
def test_piles_inside_the_pyramid_make_it_steeper(pile):
    """SNiP 3.42: the pyramid runs to the piles' faces, 0.4 m off, and resists h0/c times more."""
    places, d = [(x, y) for x in (-0.75, 0.75) for y in (-0.75, 0.75)], 0.8 - COVER
    more = {"beams": {f"pile {i}": column(*at, 0.3) for i, at in enumerate(places)}, "design": {"on": "slab"}}
    if pile == "spring":
        more = {"supports": [{"point": [*at, 0], "springs": {"uz": 1e5}} for at in places]}
        more["design"] = {"posts": [{"at": [*at, 0], "size": [0.3, 0.3]} for at in places]}
    table = rows(run(bay(SP, [patch(total=2000)], 1.25, {"thickness": 0.8}, **more)))
    found = next(row for row in table if row["loaded area"] == "patch load")
    assert found["used (%)"] == approx(100 * 2000 / (strength(SP, d) * 4 * 0.8 * d * d / 0.4), abs=0.06)


def test_a_column_on_a_wider_pile_brings_only_the_difference():
    beams = {"pile": column(side=0.6), "column": column(side=0.3, ends=(0, 2))}
    load = {"type": "point", "at": [0, 0, 2], "force": [0, 0, -3000]}
    data = bay(EN, [pressure(), load], beams=beams, design={"on": "slab"})
    assert used(data) == approx(by_hand(EN, 0.6, 0.6, D, 500, 20), rel=1e-3)


def test_a_cores_corners_are_checked_and_settle():
    def corners(size):
        table = rows(run(bay(EN, [pressure()], 3.5, surfaces=box(1.25), design={"on": "slab"}, size=size)))
        return [row["force (kN)"] for row in table if row["position"] == "corner"]

    coarse, fine = corners(0.5), corners(0.25)
    assert coarse == approx([fine[0]] * 4, rel=0.05)
    assert 980 / 10 * 4 * D < fine[0] < 980 / 2  # far over its length's share: the walls' middles hold the slab down


@pytest.mark.parametrize("toe", [0, 0.5])
def test_a_tank_on_its_own_floor_does_not_punch(toe):
    slab = {"corners": [[x, y, -2] for x, y, _ in square(2 + toe)], "bedding": {"c1": 2e4}}
    outcome = run(bay(SP, [{"type": "self_weight"}, pressure()], slab=slab, surfaces=box(2), supports=[]))
    assert not any(one.check == "punching" for one in outcome.checks)


def test_what_has_no_size_is_listed_once_for_each_kind():
    line = {"type": "line", "line": [[-1, 1, 0], [-0.4, 1, 0]], "force": [0, 0, -200]}
    long = line | {"line": [[-2, 2, 0], [2, 2, 0]]}
    pipe = {"line": [[1, 1, -2], [1, 1, 0]], "material": "concrete"}
    pipe["section"] = {"area": 0.1, "Iy": 1e-3, "Iz": 1e-3, "J": 2e-3}
    loads = [point(0, 0, 90), point(1, 0, 100), point(2, 0, 0.5), point(2.5, 0, 500), line, long, pressure()]
    data = rimmed(SP, loads, beams={"pipe": pipe}, design={"on": "slab"})
    data["supports"] += [{"plane": {"z": -2}, "fix": "clamped"}, {"line": [[-2.5, -1, 0], [0, -1, 0]], "fix": ["uz"]}]
    assert sorted(unchecked(data)) == [
        'end of a beam at (1, 1, 0) on "slab"',
        'end or corner of a line support at (0, -1, 0) on "slab"',
        'point load at (1, 0, 0) and 1 more on "slab"',
        'short line load at (-0.7, 1, 0) on "slab"',
    ]
    data["design"]["posts"] = [{"at": [x, y, 0], "size": 0.3} for x, y in ((0, 0), (1, 0), (1, 1), (0, -1))]
    loads[4] = patch(-0.7, 1, 120)
    assert unchecked(data) == []


def test_without_an_ultimate_combination_punching_is_listed():
    data = rimmed(SP, [patch()], combinations={"sls": {"factors": {"load": 1}, "kind": "long_term"}})
    assert unchecked(data) == [""]


@pytest.mark.parametrize(("radius", "checked"), [(0.7, False), (4, True)])
def test_a_patch_on_a_cylinder(radius, checked):
    shell = {"profile": [[radius, -2], [radius, 0]], "thickness": H}
    data = bay(SP, [patch(total=50, side=0.3) | {"center": [radius, 0, -1]}], size=radius / 6)
    data["surfaces"]["slab"] = shell | {"material": "concrete"}
    outcome = run(data)
    assert any(one.check == "punching" for one in outcome.unchecked) != checked
    if checked:
        assert shown(verdict(outcome, "punching"), "u") == approx(4e3 * (0.3 + D), rel=0.01)


@pytest.mark.parametrize("code", CODES)
def test_a_column_whose_section_misses_the_slab_is_listed(code):
    beside = column(0, 2.5) | {"offset": 0.3}
    beams = {"left": column(-2, -2), "right": column(2, -2), "beside": beside}
    assert unchecked(bay(code, [pressure()], beams=beams)) == ['loaded area beside the slab at (0, 2.8, 0) on "slab"']
