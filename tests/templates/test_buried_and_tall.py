"""The retaining-wall, tunnel, chimney and cooling-tower templates against statics and classical theory."""

import math

import numpy as np
import pytest

import plita
from plita.errors import InputError
from tests.templates.starters import EUROCODE, amended, analysed, applied

WALL, TOWER = "retaining-wall", "cooling-tower"
ONE_COMBINATION = {"second_order": {"combinations": "ULS 1.1·weight + 1.1·lining + 1.4·wind"}, "modes": {"count": 1}}
QUICKER = {"chimney": ONE_COMBINATION, TOWER: {"modes": {"count": 0, "buckling": "ULS 1.1·weight + 1.4·wind"}}}
STEADY = {"value": 1, "fourier": [0, 0.5]}


def used(outcome):
    return {verdict.check: verdict.utilisation for verdict in outcome.verdicts}


def assert_agree(outcome, tolerances):
    for reference, tolerance in zip(outcome.references, tolerances, strict=True):
        assert reference.ours == pytest.approx(reference.hand, rel=tolerance), reference.label


@pytest.mark.parametrize(("kind", "size"), [(WALL, 0.6), ("tunnel", 0.6), ("chimney", 5), (TOWER, 5)])
def test_a_starter_holds_in_balance(kind, size, wide_facets):
    data = plita.starter(kind) | QUICKER.get(kind, {})
    results = plita.load(data | {"mesh": {"size": size, "estimate": False}}).run()
    assert results.ok
    assert [w for w in results.warnings if "across the wind was not checked" not in w] == []
    for result in results.summary["results"].values():
        assert np.add(result["applied"], result["reaction"]) == pytest.approx(0, abs=1e-3)
    outcome = results._outcome
    if kind == TOWER:
        (whole,) = (v.utilisation for v in outcome.verdicts if (v.check, v.subject) == ("buckling", ""))
        assert whole == pytest.approx(5 / results.summary["modes"]["buckling_factors"][0])


# A wall 4.8 m high over all: stem 0.4, base 0.6 by 3.6, and 2.4 m of fill behind the stem's face.
CANTILEVER = {
    "height": 4.5,
    "stem": 0.4,
    "counterforts": None,
    "base": {"thickness": 0.6, "toe": 1, "heel": 2.6, "bedding": 5000},
    "backfill": {"friction_angle": 30},
}
WEIGHTS = {1.0: 25 * 0.4 * 4.2, 1.8: 25 * 3.6 * 0.6, 2.4: 18 * 2.4 * 4.2}  # by their distance from the toe
THRUST, SURCHARGE = 18 * 4.8**2 / 6, 10 * 4.8 / 3


@pytest.mark.parametrize(
    ("code", "sliding", "overturning"),
    [({}, (1.15, 1.4, 0.9 / 1.3), (1.15, 1.4, 0.9 / 1.5)), (EUROCODE, (1.35, 1.5, 1 / 1.1), (1.1, 1.5, 0.9))],
)
def test_a_cantilever_wall_by_statics_on_its_real_outline(code, sliding, overturning):
    _, outcome = analysed(amended(WALL, **CANTILEVER, **code))
    down, holding = sum(WEIGHTS.values()), sum(x * weight for x, weight in WEIGHTS.items())
    pushing, tipping = np.array([THRUST, SURCHARGE]), np.array([THRUST * 1.6, SURCHARGE * 2.4])
    moment = tipping.sum() + 1.8 * down - holding
    loaded = (down + 26) / 3.6 + 6 * (moment - 26 * 0.5) / 3.6**2
    assert used(outcome) == pytest.approx(
        {
            "sliding": pushing @ sliding[:2] / (sliding[2] * down * math.tan(math.radians(30))),
            "overturning": tipping @ overturning[:2] / (overturning[2] * holding),
            "bearing": max(loaded, down / 3.6 + 6 * moment / 3.6**2) / 300,
            "contact of the base": moment / down / 0.6,
        },
        rel=0.025,
    )
    assert outcome.references[2].hand == pytest.approx(6 * 4.5**3 / 6)
    assert_agree(outcome, [1e-6, 0.005, 0.002])


def test_counterforts_displace_fill_and_carry_the_stem():
    results, outcome = analysed(amended(WALL, base={"bedding": 2000}), 0.3)  # on soft soil the base is rigid
    ribs = 2 * 0.3 * 4.4 * 7 / 2
    assert applied(results, "fill on heel")[2] == pytest.approx(-18 * (6 * 4.25 * 6.75 - ribs))
    assert applied(results, "weight")[2] == pytest.approx(-25 * (6 * (0.3 * 6.75 + 0.5 * 5.6) + ribs))
    assert_agree(outcome, [1e-6, 0.01, 0.02])


def test_a_narrow_wall_lifts_its_heel_and_a_narrower_one_fails_without_a_refusal():
    results, outcome = analysed(amended(WALL, **CANTILEVER | {"base": {"toe": 0, "heel": 2.4}}), 0.6)
    assert used(outcome)["contact of the base"] > 1
    assert results.values("p", "envelope min").min() == pytest.approx(0, abs=1e-6)
    _, outcome = analysed(amended(WALL, **CANTILEVER | {"base": {"toe": 0, "heel": 1}}), 0.6)
    assert min(used(outcome).values()) > 1
    assert any("tips over" in warning for warning in outcome.warnings)


def test_a_box_on_soft_soil_is_a_closed_frame():
    results, outcome = analysed(amended("tunnel", floor={"bedding": 1000}), 0.4)
    assert_agree(outcome, [0.02, 0.01, 1e-6])
    assert outcome.references[0].hand == pytest.approx(18 * 1.2 * 3.6**3 / (12 * 6.6), rel=0.03)
    corners = [results.at([1.8, 0, z], "surcharge", on=on)["Mx"] for on, z in (("roof", 3), ("floor", 0))]
    assert np.mean(corners) == pytest.approx((10 * 3.6**3 + 10 / 3 * 3**3) / (12 * 6.6), rel=0.05)


def test_a_drowned_tunnel_is_lifted_by_the_water_that_it_displaces():
    soil = {"water_level": 4.35, "unit_weight": 20, "surcharge": None}
    results, outcome = analysed(amended("tunnel", cells=2, vehicle=None, backfill=soil), 0.6)
    concrete, fill = 25 * (7.5 * 3.3 - 2 * 3.3 * 2.7), 20 * 7.5 * 1.2
    assert applied(results, "weight")[2] == pytest.approx(-9 * concrete)
    assert applied(results, "groundwater") == pytest.approx([0, 0, 9 * 10 * 7.5 * 4.5], abs=1e-6)
    assert used(outcome)["flotation"] == pytest.approx(1.1 * 10 * 7.5 * 4.5 / (0.9 * (concrete + fill)))
    assert_agree(outcome, [0.05])


def test_a_wheel_bears_on_the_roof_and_pushes_only_the_wall_that_it_stands_beside():
    data = amended("tunnel", vehicle={"wheel": 100, "at": [[5, 0]]})
    results, _ = analysed(data, 0.6)
    side, foot = (0.2 + 2 * depth * math.tan(math.radians(30)) for depth in (1.2, 4.35))
    assert applied(results, "vehicle at 0") == pytest.approx([0, 0, -100], abs=1e-6)
    thrust = 100 / 3 / (2 * math.tan(math.radians(30))) * math.log(foot / (side + 0.3 * math.tan(math.radians(30))))
    assert applied(results, "vehicle at -1.8") == pytest.approx([thrust, 0, -100 * (0.5 + 0.15 / side)], rel=0.01)
    factors = [item.factors for item in results._outcome.analysis.fields.model.combinations]
    assert max(sum(name.startswith(("vehicle", "surcharge")) for name in own) for own in factors) == 1
    assert [max(own.get(name, 0) for own in factors) for name in ("vehicle at 0", "fill on roof")] == [1.4, 1.2]


def test_a_cylindrical_chimney_is_a_cantilever_tube():
    keys = {"height": 60, "diameter": 4, "wall": 0.2, "lining": None, "stiffness": 1}
    data = amended("chimney", **keys)
    data["chimney"]["wind"] = STEADY
    results, outcome = analysed(
        data | ONE_COMBINATION | {"second_order": {"combinations": "ULS 1.1·weight + 1.4·wind"}}
    )
    rigidity, weight, push = 32.5e6 * math.pi * 8 * 0.2, 25 * math.pi * 4 * 0.2, math.pi * 2 * 0.5
    swayed = 1.1 * weight * 1.4 * push * 60**5 / (20 * rigidity) + 1.1**2 * weight**2 * 0.004 * 60**5 / (20 * rigidity)
    exact = [
        -25 * 0.2 * 30,
        push * 60**2 / 2,
        -push * 30**2 / 2 / (math.pi * 4),
        32.5e6 * 1e-5 * 25 * 0.04 / (12 * 0.8),
        0.5596 * math.sqrt(rigidity * 9.80665 / (weight * 60**4)),
        1.1 * weight * 0.004 * 60**2 / 2 + swayed / (1 - 1.1 * weight * 60**3 / (7.837 * rigidity)),
    ]
    assert [reference.ours for reference in outcome.references] == pytest.approx(exact, rel=0.015)
    assert [reference.hand for reference in outcome.references] == pytest.approx(exact, rel=0.005)
    assert results.at([2, 0, 30], "temperature")["My"] == pytest.approx(exact[3], rel=0.01)  # the cold face is pulled


def test_a_conical_chimney_with_a_lining():
    _, outcome = analysed(amended("chimney", temperature={"inner": 80}) | ONE_COMBINATION)
    assert_agree(outcome, [0.002, 0.01, 0.02, 0.002, 0.03, 0.01])
    assert {("strength", "hot concrete"), ("vibration", "shell")} <= {(g.check, g.subject) for g in outcome.unchecked}


def test_a_cooling_tower_is_a_membrane_and_its_inside_is_sucked_in():
    data = amended(TOWER)
    data[TOWER]["wind"] = STEADY | {"inside": -0.5}
    results, outcome = analysed(data, 3, without=["modes"])
    assert results.at([0, 14, 55], "wind")["Nx"] == pytest.approx(-0.5 * 14, rel=0.05)  # where cos θ is 0
    assert_agree(outcome, [0.002, 0.01, 0.01, 0.005, 0.002])


@pytest.mark.parametrize(
    ("kind", "keys", "key"),
    [
        (WALL, {"stem": "80 mm"}, "stem"),
        (WALL, {"base": {"toe": 0.05}}, "base.toe"),
        (WALL, {"base": {"bedding": 0}}, "base.bedding"),
        (WALL, {"counterforts": {"spacing": 3000}}, "counterforts.spacing"),
        (WALL, {"backfill": {"water_level": 2}}, "backfill.water_level"),
        ("tunnel", {"backfill": {"level": 1.2}}, "backfill.level"),
        ("tunnel", {"roof": 300}, "roof"),
        ("tunnel", {"vehicle": {"at": [[0, 5]]}}, "vehicle.at"),
        ("tunnel", {"vehicle": {"step": 0.01}}, "vehicle.step"),
        ("chimney", {"height": 120}, "wind.levels"),
        ("chimney", {"diameter": 1.8, "stiffness": 0.3}, "diameter"),
        ("chimney", {"temperature": {"inner": 350}}, "temperature.inner"),
        ("chimney", {"wind": {"coefficients": [-1, -0.1, 1.2, 1.5, 0.8, 0.8]}}, "wind.coefficients"),
        (TOWER, {"wind": {"fourier": None}}, "wind.fourier"),
        (TOWER, {"wind": {"inside": None}}, "wind.inside"),
        (TOWER, {"throat": {"diameter": 50}}, "throat.diameter"),
        (TOWER, {"columns": {"size": 2.4}}, "columns.size"),
    ],
)
def test_a_refusal_names_the_key_that_was_typed(kind, keys, key):
    with pytest.raises(InputError) as refusal:
        plita.load(amended(kind, **keys))
    assert refusal.value.key == f"{kind}.{key}"


@pytest.mark.parametrize(
    ("kind", "keys", "size", "key"),
    [
        (WALL, {"counterforts": None, "stem": 0.6}, 1, "height"),
        ("tunnel", {"vehicle": None, "backfill": {"level": 16}}, 1, "backfill.level"),
        (TOWER, {"throat": {"level": 40}}, 6, "throat.level"),
    ],
)
def test_unusual_proportions_get_a_warning(kind, keys, size, key, wide_facets):
    _, outcome = analysed(amended(kind, **keys), size, without=["modes"])
    assert [w.partition(":")[0] for w in outcome.warnings if w.startswith(kind)] == [f"{kind}.{key}"]
