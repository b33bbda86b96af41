"""Which checks of the ground apply; bases drawn face down; pits and separate footings."""

import math

import meshio
import numpy as np
import pytest
from pytest import approx

import plita
from plita.errors import InputError

from .buried_models import PLAIN, WEIGHT, box, floor, listed, made, oblong, run, slab, structure, walls, water

CODES = ("snip-2.03.01-84", "sp-63", "en-1992")
SAND = {"thickness": 40, "unit_weight": 18, "E": "30 MPa", "friction_angle": 30}
SERVICE = {"service": {"factors": {"weight": 1}, "kind": "total"}}
BEARING = {"bearing": {"limit": 200}}
SIDES = [f"wall{n}" for n in range(4)]
EARTH = {"type": "earth", "on": SIDES, "level": 4, "unit_weight": 18, "k": 0.5}


def kinds(**cases):
    return {kind: {"kind": kind, "loads": loads} for kind, loads in ({"weight": WEIGHT} | cases).items()}


def checked(surfaces, cases, checks=BEARING, **more):
    return run(structure(surfaces, cases, checks=checks, combine={"rule": "sp-20"}, **more))


def borehole(code="sp-63", **more):
    return {"code": code, "level": 1, "layers": [SAND], **more}


def test_a_plain_analysis_lists_flotation_alone():
    assert not run(structure(box(), {"weight": WEIGHT, "earth": [EARTH]})).checks
    outcome = run(structure(box(), {"weight": WEIGHT, "water": [water(box(), 3.5)]}))
    assert [(one.check, bool(one.why)) for one in outcome.checks] == [("flotation", True)]


@pytest.mark.parametrize(("code", "factor"), [*zip(CODES, (1.1, 1.1, 1), strict=True)])
def test_kinds_tell_what_holds_and_what_lifts(code, factor):
    finishes, goods = ([{"type": "pressure", "on": "floor", "value": value}] for value in (5, 50))
    cases = kinds(groundwater=[water(box(), 3.5)], finishes=finishes, storage=goods)
    found = made(checked(box(), cases, soil=borehole(code)), "flotation")
    assert found.utilisation == approx(factor * 1723.68 / (0.9 * 1842.4))
    assert found.remedies[0].value == approx(factor * 1723.68 / 0.9 - 1842.4)


@pytest.mark.parametrize(("level", "unchecked"), [(2, []), (3.5, ["flotation"])])
def test_a_case_without_a_kind_is_not_counted_on(level, unchecked):
    cases = {
        "weight": WEIGHT,
        "water": [water(box(), level)],
        "other": [{"type": "pressure", "on": "floor", "value": 50}],
    }
    assert listed(run(structure(box(), cases, checks=BEARING, soil=borehole(), combinations=SERVICE))) == unchecked


def test_groundwater_that_the_check_leaves_out_is_tried_too():
    cases = {"weight": WEIGHT, "water": [water(box(), 1)], "flood": [water(box(), 3.5)]}
    outcome = run(structure(box(), cases, checks={"flotation": PLAIN}))
    assert made(outcome, "flotation").utilisation == approx(1723.68 / 1642.4)


def test_a_buried_box_is_listed_until_it_is_said_to_be_dry():
    assert listed(checked(box(), kinds(fill=[EARTH]))) == ["flotation"]
    assert listed(checked(box(), kinds(fill=[EARTH]), BEARING | {"dry": True})) == []
    assert listed(checked(box(), kinds(fill=[EARTH]), soil=borehole())) == []
    assert listed(checked(box(), kinds(), soil=borehole(water_level=0))) == ["flotation"]


def test_bearing_is_listed_and_settlement_where_there_is_a_borehole():
    assert listed(checked(box(), kinds(), {"dry": True})) == ["bearing"]
    assert listed(checked(box(), kinds(), {"bearing": {}}, soil=borehole())) == ["settlement"]


def test_a_net_push_needs_sliding_and_overturning():
    cases, dry = kinds(fill=[EARTH | {"on": "wall0"}]), BEARING | {"dry": True}
    assert listed(checked(box(), cases, dry)) == ["sliding", "overturning"]
    cure = {
        "sliding": {"holding": "weight", "pushing": "fill", "friction_angle": 30},
        "overturning": {"holding": "weight", "tipping": "fill"},
    }
    assert listed(checked(box(), cases, dry | cure, soil=borehole())) == []
    mirror = [{"plane": {"y": 5}, "fix": ["uy", "rx", "rz"]}]
    assert listed(checked(box(), cases, dry, supports=mirror)) == []


@pytest.mark.parametrize("kind", ["round-tank", "tunnel", "retaining-wall"])
def test_a_starter_leaves_nothing_of_the_ground_unchecked(kind):
    data = plita.starter(kind) | {"mesh": {"size": 1.5, "estimate": False}, "design": {"most_zones": 0}}
    assert listed(run(data)) == []


CLOCKWISE = oblong(4, 4)[::-1]
DRAWN = {
    "corners": (slab(CLOCKWISE, 0, 0.5), 16),
    "profile": ({"profile": [[2, 0], [0, 0]], "thickness": 0.5}, 4 * math.pi),
    "grid": ({"grid": [[[x, y, 0] for x in range(5)] for y in range(4, -1, -1)], "thickness": 0.5}, 16),
}


@pytest.mark.parametrize("key", [*DRAWN, "file"])
@pytest.mark.parametrize("load", ["covering", "pressure"])
def test_a_base_face_down_fails_by_its_true_pressure(key, load, tmp_path):
    meshio.write_points_cells(
        tmp_path / "a.vtu", np.array(slab(CLOCKWISE, 0, 0)["corners"], float), [("quad", [[0, 1, 2, 3]])]
    )
    shape = DRAWN[key][0] if key in DRAWN else {"file": str(tmp_path / "a.vtu"), "thickness": 0.5}
    outcome = checked(
        {"raft": shape | {"bedding": {"c1": 3e4}}},
        kinds(finishes=[{"type": load, "on": "raft", "value": 50}]),
        {"bearing": {"limit": 50}},
    )
    assert made(outcome, "bearing").utilisation == approx(62.5 / 50, rel=0.01)
    assert [warning.partition(":")[0] for warning in outcome.warnings] == [f"surfaces.raft.{key}"]


@pytest.mark.parametrize("code", CODES)
def test_a_pass_that_rests_on_the_face_is_not_a_pass(code):
    cases = kinds(finishes=[{"type": "patch", "on": "raft", "center": [2, 2, 0], "size": [1, 1], "total": 100}])
    checks = {"bearing": {}, "settlement": {"limit": 0.1}}
    surfaces = {"raft": floor(CLOCKWISE, 0, 0.5), "sound": floor([(4, 0), (9, 0), (9, 4), (4, 4)], 0, 0.5)}
    assert listed(checked(surfaces, cases, checks, soil=borehole(code))) == ["bearing", "settlement"]


def test_lift_off_face_down_is_refused_for_that_reason():
    with pytest.raises(InputError) as refusal:
        checked({"raft": floor(CLOCKWISE, 0, 0.5, bedding={"c1": 3e4, "lift_off": True})}, kinds())
    assert refusal.value.key == "surfaces.raft.corners"


def test_groundwater_on_a_floor_face_down_still_floats_it():
    surfaces = box() | {"floor": floor(oblong(8, 5)[::-1], 0, 0.6)}
    cases = {"weight": WEIGHT, "water": [water(surfaces, 3.5)]}
    outcome = run(structure(surfaces, cases, checks={"flotation": PLAIN}))
    assert made(outcome, "flotation").utilisation == approx(1723.68 / 1642.4)
    surfaces["floor"].pop("bedding")
    supports = [{"plane": {"z": 0}, "fix": "pinned"}]
    assert listed(run(structure(surfaces, cases, checks={"flotation": PLAIN}, supports=supports))) == ["flotation"]


@pytest.mark.parametrize("on_floor", [True, False])
def test_a_roof_in_the_soil_is_no_base(on_floor):
    surfaces = (box() if on_floor else walls(oblong(8, 5), 0, 4, 0.4)) | {"roof": floor(oblong(8, 5)[::-1], 4, 0.3)}
    supports = [] if on_floor else [{"plane": {"z": 0}, "fix": "pinned"}]
    warnings = run(structure(surfaces, {"weight": WEIGHT}, supports=supports)).warnings
    assert not [warning for warning in warnings if warning.startswith("surfaces.")]


def on_borehole(code, surfaces, pressures):
    """Weightless, on 3.5 m of soft soil over firm."""
    layers = [SAND | {"thickness": 3.5, "E": "8 MPa", "friction_angle": 22}, SAND | {"E": "60 MPa"}]
    loads = [{"type": "pressure", "on": name, "value": value} for name, value in pressures.items()]
    surfaces = {
        name: own | ({"bedding": {"from_soil": "winkler"}} if "bedding" in own else {})
        for name, own in surfaces.items()
    }
    combinations = SERVICE | {"ultimate": {"factors": {"weight": 1.35}}}
    soil, checks = borehole(code, layers=layers, pressure=150), {"bearing": {}, "settlement": {"limit": 0.1}}
    outcome = run(structure(surfaces, {"weight": loads}, soil=soil, checks=checks, combinations=combinations))
    moduli = {item.name: item.zones[-1].subgrade.c1 for item in outcome.analysis.fields.model.surfaces}
    return moduli, made(outcome, "bearing"), made(outcome, "settlement")


@pytest.mark.parametrize("code", CODES)
def test_pits_leave_a_raft_as_it_was(code):
    raft, pits = floor(oblong(12, 9), 0, 0.5), {"lift": (8, 5, -2.5), "sump": (2, 2, -1)}
    plain = on_borehole(code, {"raft": raft}, {"raft": 150})
    surfaces = {"raft": raft | {"openings": []}}
    for name, (x, y, z) in pits.items():
        plan = [(x, y), (x + 2, y), (x + 2, y + 2), (x, y + 2)]
        surfaces["raft"]["openings"].append(slab(plan, 0, 0)["corners"])
        surfaces |= {name: floor(plan, z, 0.5), **walls(plan, z, 0, 0.25, name)}
    moduli, *checks = on_borehole(code, surfaces, dict.fromkeys(["raft", *pits], 150))
    assert moduli["raft"] == approx(plain[0]["raft"])
    assert [one.utilisation for one in checks] == approx([one.utilisation for one in plain[1:]], rel=1e-3)


@pytest.mark.parametrize("code", CODES)
def test_separate_footings_are_as_if_each_stood_alone(code):
    pads = {"deep": floor(oblong(4, 3), -3, 0.5), "shallow": floor([(9, 0), (11, 0), (11, 2), (9, 2)], 0, 0.5)}
    pressures = {"deep": 150, "shallow": 220}
    moduli, *checks = on_borehole(code, pads, pressures)
    alone = {name: on_borehole(code, {name: pads[name]}, {name: pressures[name]}) for name in pads}
    assert moduli == approx({name: alone[name][0][name] for name in pads})
    assert [one.utilisation for one in checks] == approx([one.utilisation for one in alone["shallow"][1:]])
    assert [one.subject for one in checks] == ["shallow"] * 2


def test_each_half_of_a_stepped_raft_rests_on_its_own_soil():
    halves = {"high": floor(oblong(6, 9), 0, 0.5), "low": floor([(6, 0), (12, 0), (12, 9), (6, 9)], -3, 0.5)}
    step = {"step": walls([(6, 0), (6, 9)], -3, 0, 0.3)["wall0"]}
    moduli = on_borehole("sp-63", halves | step, dict.fromkeys(halves, 150))[0]
    for name, z in (("high", 0), ("low", -3)):
        assert moduli[name] == approx(on_borehole("sp-63", {name: floor(oblong(12, 9), z, 0.5)}, {name: 150})[0][name])


def test_an_earthquake_is_not_lost_beside_a_second_order_analysis():
    """The storage that is shaken holds too, and the wind does not blow meanwhile."""
    goods, gust = (
        {"type": "pressure", "on": "floor", "value": 20},
        {"type": "point", "at": [4, 0, 4], "force": [9, 0, 0]},
    )
    spectrum = {"type": "en-1998", "ag": 0.2, "ground": "C", "q": 1.5}
    quake = {"type": "earthquake", "direction": "x", "spectrum": spectrum, "mass": {"storage": 1}}
    cases, more = kinds(storage=[goods], wind=[gust], seismic=[quake]), {"second_order": {}, "size": 2}
    assert listed(checked(box(), cases, **more)) == ["bearing", "sliding", "overturning"]
    sliding = {"holding": {"weight": 1}, "pushing": {"wind": 1, "seismic": 1}, "friction_angle": 45}
    outcome = checked(box(), cases, {"sliding": sliding}, **more)
    shear = abs(outcome.analysis.fields.solution.applied[-1, 0])
    assert made(outcome, "sliding").utilisation == approx(shear / (1642.4 + 800))


def test_a_pit_is_no_pivot():
    plan = [(3, 1), (5, 1), (5, 3), (3, 3)]
    surfaces = {
        "raft": floor(oblong(8, 4), 0, 0.5, openings=[slab(plan, 0, 0)["corners"]]),
        "pit": floor(plan, -3, 0.5),
    }
    load = [
        {"type": "point", "at": [1, 2, 0], "force": [0, 0, -100]},
        {"type": "point", "at": [7, 2, 0], "force": [0, 0, -100]},
    ]
    cases = {"weight": load, "push": [{"type": "point", "at": [1, 2, 0], "force": [0, 40, 0]}]}
    checks = {"overturning": {"holding": {"weight": 1}, "tipping": {"push": 1}}}
    outcome = run(structure(surfaces | walls(plan, -3, 0, 0.25), cases, checks=checks))
    assert made(outcome, "overturning").utilisation == approx(40 * 0.25 / 400)
