"""Defaults, reliability, imposed strain and prestress in whole models."""

import math

import pytest
from pytest import approx

from .checking_models import CODES, EN, MATERIALS, SNIP, SP, combinations, model, rectangle, run, strip, verdict

COARSE = {"mesh": {"size": 1, "estimate": False}}
EDGES = {"base": "clamped", "top": "free", "left": "continuous", "right": "continuous"}


def panel(code, **keys):
    concrete, steel = MATERIALS[code]
    own = {"width": 6, "height": 4, "thickness": 0.4, "edges": EDGES, "cover": "30 mm", "bar": "16 mm"}
    return {"panel": own | {"code": code, "concrete": concrete, "steel": steel} | keys} | COARSE


@pytest.mark.parametrize("code", CODES)
def test_a_template_keeps_wet_cracks_narrow(code):
    fill = {"level": 4, "unit_weight": 18, "k": 0.4}
    for keys, limit in (
        ({"liquid": {"level": 4}}, 2e-4),
        ({"backfill": fill | {"water_level": 2}}, 2e-4),
        ({"backfill": fill}, 3e-4),
        ({"liquid": {"level": 4}, "crack_limit": "0.3 mm"}, 3e-4),
    ):
        cracks = run(panel(code, **keys)).reinforcement.surfaces[0].basis.cracks
        assert (cracks.limit, cracks.short_limit) == approx((limit, limit + 1e-4))


@pytest.mark.parametrize(("code", "factor"), [(SNIP, 1), (SP, 0.9)])
def test_a_wet_surface_of_any_model_gets_the_codes_defaults(code, factor):
    data = strip(code, 10, 1)
    data["cases"]["load"]["loads"] = [{"type": "hydrostatic", "on": "slab", "level": 1}]
    outcome = run(data)
    basis = outcome.reinforcement.surfaces[0].basis
    assert (basis.concrete.fct, basis.cracks.limit) == approx((900 * factor, 2e-4))
    assert all(any(key in note for note in outcome.notes) for key in ("working_factor", "crack_limit"))


def test_a_tall_column_is_cast_upright():
    column = {"line": [[1, 1, -2], [1, 1, 0]], "material": "concrete", "width": 0.4, "height": 0.4}
    loads = {"load": [{"type": "pressure", "on": "slab", "value": 20}]}
    more = {"supports": [{"point": [1, 1, -2], "fix": "clamped"}], "combinations": combinations("load")}
    outcome = run(model(SP, {"slab": rectangle(2, 2)}, loads, beams={"column": column}, **more))
    [found] = [item for item in outcome.verdicts if (item.check, item.subject) == ("strength", "column")]
    stresses = [step.result.number for step in found.workings[0].steps if step.result and step.result.symbol == "σc"]
    assert stresses[0] == approx(0.9 * 0.85 * 11.5)


@pytest.mark.parametrize(
    ("code", "ultimate", "service"),
    [(SNIP, {(1.21, 1.1), (0.99, 1.1)}, 1.1), (SP, {(1.21, 1.1), (0.99, 1.1)}, 1), (EN, {(1.485, 1.32), (1, 1.32)}, 1)],
)
def test_the_reliability_factor_of_a_template(code, ultimate, service):
    outcome = run(panel(code, liquid={"level": 4}, reliability_factor=1.1))
    full = [item for item in outcome.analysis.fields.model.combinations if "liquid" in item.factors]
    pairs = [(item.kind, round(item.factors["weight"], 6), round(item.factors["liquid"], 6)) for item in full]
    assert {pair[1:] for pair in pairs if pair[0] == "ultimate"} == ultimate
    assert {pair[1:] for pair in pairs if pair[0] != "ultimate"} == {(service, service)}
    assert any("= 1.1 (reliability_factor)" in note for note in outcome.notes)


@pytest.mark.parametrize("code", CODES)
def test_the_reliability_factor_of_typed_combinations(code):
    plain, raised = (
        run(strip(code, 20, design={"bars": {"all": "12/100"}, "reliability_factor": f})) for f in (1, 1.1)
    )
    assert verdict(raised, "shear").utilisation == approx(1.1 * verdict(plain, "shear").utilisation)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_temperature_outside_the_long_term_combinations_is_warned_of(code, share):
    data = strip(code, 10, 1)
    data["cases"]["sun"] = {"loads": [{"type": "temperature", "difference": 20}]}
    data["combinations"]["uls"]["factors"]["sun"] = 1
    data["combinations"]["sls"]["factors"]["sun"] = share
    assert any(warning.startswith("cases.sun") for warning in run(data).warnings) == (not share)


HOOPS = {"type": "hoop_prestress", "on": "wall", "value": 1000}
SQUEEZE = {"type": "pressure", "on": "wall", "value": -100}  # the same, on a radius of 10 m
OUTER = {"type": "pressure", "on": "wall", "value": -5}


def cylinder(code, cases, **more):
    """A wall on a sliding base, with 50 kN/m of hoop compression from OUTER."""
    supports = [{"plane": {"z": 0}, "fix": ["uz"]}]
    design = {"effective_length": {"x": 6}, "bars": {"all": "12/150"}}
    mixes = {"uls": {"factors": dict.fromkeys(cases, 1)}}
    surfaces = {"wall": {"profile": [[10, 0], [10, 4]]}}
    return run(model(code, surfaces, cases, 0.6, design, supports=supports, combinations=mixes, **more))


@pytest.mark.parametrize(
    ("code", "cases"),
    [
        (EN, {"soil": [OUTER], "tendons": [HOOPS]}),
        (SP, {"both": [OUTER, HOOPS]}),
        (SNIP, {"soil": [OUTER], "tendons": {"kind": "prestress", "loads": [SQUEEZE]}}),
    ],
)
def test_only_real_pressure_buckles_a_prestressed_wall(code, cases):
    more = {"modes": {"buckling": "uls"}, "second_order": {"combinations": "uls"}}
    plain, prestressed = cylinder(code, {"soil": [OUTER]}, **more), cylinder(code, cases, **more)
    factor = plain.buckling.factors[0]
    assert prestressed.buckling.factors[0] == approx(factor, rel=0.01)
    strips = [
        outcome.reinforcement.surfaces[0].plate.checks["buckling"].utilisation for outcome in (plain, prestressed)
    ]
    assert strips[1].max() < 1.3 * strips[0].max() + 0.01 < 0.2
    assert [gap.subject for gap in prestressed.unchecked if gap.check == "prestress"] == ["wall"]
    assert all(gap.check != "prestress" for gap in plain.unchecked)


def test_the_liquid_does_not_hide_the_buckling_of_the_empty_tank():
    cases = {
        "soil": {"kind": "fill", "loads": [OUTER]},
        "tendons": {"kind": "prestress", "loads": [HOOPS]},
        "water": {"kind": "liquid", "loads": [{"type": "hydrostatic", "on": "wall", "level": 4}]},
    }
    more = {"supports": [{"plane": {"z": 0}, "fix": "pinned"}], "modes": {"buckling": True}}
    outcome = run(model(EN, {"wall": {"profile": [[10, 0], [10, 4]]}}, cases, 1, **more))
    assert "soil" in outcome.buckling.load
    assert "water" not in outcome.buckling.load


def test_a_straight_tendon_does_not_buckle_its_slab():
    """Euler's force of the strip is shared by nothing but the outer load."""
    data = strip(EN, 0, modes={"buckling": "uls"})
    data["cases"] = {
        "load": {"loads": [{"type": "line", "line": [[4, 0, 0], [4, 1, 0]], "force": [-100, 0, 0]}]},
        "tendon": {"loads": [{"type": "tendon", "on": "slab", "line": [[0, 0.5, 0], [4, 0.5, 0]], "force": 900}]},
    }
    data["combinations"]["uls"]["factors"]["tendon"] = 1
    outcome = run(data)
    euler = math.pi**2 * outcome.analysis.fields.model.surfaces[0].material.E * 0.2**3 / 12 / 4**2
    assert outcome.buckling.factors[0] == approx(euler / 100, rel=0.01)


@pytest.mark.parametrize(
    ("hole", "compared"),
    [((2.5, 0, 1, 2), False), ((0.5, 1, 1, 2), False), ((2.9, 0.2, 0.2, 0.2), False), ((1, 3, 0.2, 0.2), True)],
)
def test_an_opening_that_spoils_a_hand_formula_drops_it(hole, compared):
    x, z, a, b = hole
    corners = [[x, 0, z], [x + a, 0, z], [x + a, 0, z + b], [x, 0, z + b]]
    outcome = run(panel(EN, liquid={"level": 4}) | {"surfaces": {"wall": {"openings": [corners]}}})
    assert bool(outcome.references) == compared
