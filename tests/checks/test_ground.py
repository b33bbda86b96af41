"""Generated combinations, soil and stability from a model file, beside hand calculations."""

import math

import pytest
from pytest import approx

from plita.errors import InputError

from .checking_models import EN, SNIP, SP, model, rectangle, run, shown, verdict

SAND = {"thickness": 40, "unit_weight": 18, "E": "30 MPa", "friction_angle": 30, "cohesion": 2}
WEIGHT = {"kind": "weight", "loads": [{"type": "self_weight"}]}


def force(kind, push, at=(2, 1, 0), moment=(0, 0, 0)):
    return {"kind": kind, "loads": [{"type": "point", "at": list(at), "force": push, "moment": list(moment)}]}


def footing(code, cases, checks, bedding=None, **more):
    """4 × 2 × 1 m, which weighs 200 kN."""
    base = rectangle(4, 2, thickness=1, bedding=bedding or {"c1": 2e4, "horizontal": 1e4})
    data = model(code, {"base": base}, {"weight": WEIGHT} | cases, 1, checks=checks, **more)
    data["design"]["bars"] = {"all": "20/200"}
    return run(data)


@pytest.mark.parametrize(("code", "used"), [(SNIP, 1.1 * 120 / (0.9 * 200)), (EN, 120 / (0.9 * 200))])
def test_flotation(code, used):
    water = {"kind": "groundwater", "loads": [{"type": "pressure", "on": "base", "value": -15}]}
    outcome = footing(code, {"water": water}, {"flotation": {"holding": "weight", "lifting": "water"}})
    assert verdict(outcome, "flotation").utilisation == approx(used)


def test_sliding_adds_pushes_as_vectors():
    cases = {"earth": force("fill", [30, 0, 0]), "wind": force("wind", [0, -20, 0])}
    outcome = footing(EN, cases, {"sliding": {"holding": "weight", "pushing": ["earth", "wind"], "friction_angle": 30}})
    used = math.hypot(1.35 * 30, 1.5 * 20) / (200 * math.tan(math.pi / 6) / 1.1)
    assert verdict(outcome, "sliding").utilisation == approx(used, rel=2e-4)


def test_opposite_winds_do_not_cancel():
    cases = {"east": force("wind", [20, 0, 0]), "west": force("wind", [-20, 0, 0])}
    table = {"holding": {"weight": 1}, "pushing": {"east": 1, "west": 1}, "friction_angle": 45, "safety": 2}
    assert verdict(footing(SP, cases, {"sliding": table}), "sliding").utilisation == approx(20 / 100)


@pytest.mark.parametrize(
    ("push", "moment", "edge", "tipping", "holding"),
    [((0, 40, 0), (-30, 0, 0), (2, 2), 50, 200), ((-40, 0, 0), (0, -200, 0), (0, 1), 220, 400)],
)
def test_overturning_about_the_underside(push, moment, edge, tipping, holding):
    table = {"holding": "weight", "tipping": "wind"}
    found = verdict(footing(EN, {"wind": force("wind", push, moment=moment)}, {"overturning": table}), "overturning")
    assert found.utilisation == approx(1.5 * tipping / (0.9 * holding))
    assert found.at == approx([*edge, -0.5])


def test_a_reversible_case_tips_either_way():
    """It adds to the earth's push only when it is turned round."""
    cases = {"earth": force("fill", [0, 20, 0]), "wind": force("wind", [0, -40, 0]) | {"reversible": True}}
    outcome = footing(EN, cases, {"overturning": {"holding": "weight", "tipping": ["earth", "wind"]}})
    assert verdict(outcome, "overturning").utilisation == approx((1.1 * 10 + 1.5 * 20) / (0.9 * 200))


def test_bearing_against_a_limit_uses_service_loads():
    found = verdict(footing(SP, {"store": force("storage", [0, 0, -600])}, {"bearing": {"limit": 150}}), "bearing")
    assert found.utilisation == approx(100 / 150, rel=0.01)


def test_bearing_of_an_eccentric_load():
    """R from the tabulated Mγ, Mq, Mc of 30°. About the underside, 1000·0.4 + 150 + 100·0.5 = 600 kN·m."""
    cases = {"store": force("storage", [100, 0, -1000], (2.4, 1, 0), (0, 150, 0))}
    found = verdict(footing(SP, cases, {"bearing": {}}, soil={"level": 1, "layers": [SAND]}), "bearing")
    resistance = (1.15 * 2 * 18 + 5.59 * 1.5 * 18 + 7.95 * 2) / 1.1
    assert found.utilisation == approx((1200 / 8 + 600 / (2 * 16 / 6)) / (1.2 * resistance), rel=2e-3)


def test_drained_bearing_by_the_eurocode():
    """Annex D.4 for a central load, with Nq = 18.40, Nc = 30.14 and Nγ = 20.09."""
    found = verdict(
        footing(EN, {"store": force("storage", [0, 0, -1000])}, {"bearing": {}}, soil={"level": 1, "layers": [SAND]}),
        "bearing",
    )
    pressure = 2 * 30.14 * (1.25 * 18.4 - 1) / 17.4 + 27 * 18.4 * 1.25 + 0.5 * 18 * 2 * 20.09 * 0.85
    assert found.utilisation == approx((1.35 * 200 + 1500) / (8 * pressure / 1.4), rel=1e-3)


def test_bedding_and_settlement_of_a_thin_layer_on_rock():
    """0.2 m of soil under a base ten times as wide is squeezed evenly."""
    soil = {"level": -0.5, "layers": [SAND | {"thickness": 0.2}], "rock": True, "pressure": 25}
    outcome = footing(SP, {}, {"settlement": {"limit": "10 mm"}}, {"from_soil": "layers"}, soil=soil)
    bedding = outcome.analysis.fields.model.surfaces[0].zones[0].subgrade
    assert (bedding.c1, bedding.c2) == approx((3e4 * 0.7 / (1.3 * 0.4) / 0.2, 3e4 * 0.2 / 7.8))
    assert shown(verdict(outcome, "settlement"), "s") == approx(0.8 * 25 * 0.2 / 30, rel=0.005)


def test_generated_and_typed_combinations_stand_together():
    cases = {"snow": force("snow", [0, 0, -10]), "spare": {"loads": [{"type": "self_weight"}]}}
    outcome = footing(SP, cases, {}, combinations={"own": {"factors": {"weight": 2}}})
    ultimate = [item.factors for item in outcome.analysis.fields.model.combinations if item.kind == "ultimate"]
    expected = [{"weight": 2}, *({"weight": g} | snow for g in (1.1, 0.9) for snow in ({}, {"snow": 1.4}))]
    assert len(ultimate) == len(expected) and all(factors in ultimate for factors in expected)
    assert [result.subject for result in outcome.unchecked if result.check == "load case"] == ["spare"]


@pytest.mark.parametrize(
    ("checks", "key"),
    [
        ({"bearing": {}}, "checks.bearing.limit"),
        ({"flotation": {"holding": "weight", "lifting": "water"}}, "checks.flotation"),
        ({"deflection": [{"on": "base", "span": 4}]}, "checks.deflection[1].creep"),
    ],
)
def test_a_check_that_cannot_be_made_is_refused(checks, key):
    with pytest.raises(InputError) as refusal:
        footing(SP, {}, checks)
    assert refusal.value.key == key
