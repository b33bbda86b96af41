"""Weight and uplift against the volumes of the real solid, worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import plita
from plita.checks.run import run_project
from plita.fem.structure import build_structure
from plita.loads.actions import CellLoads
from plita.loads.cases import Case
from plita.projects import open_project

from .buried_models import (
    PLAIN,
    WEIGHT,
    box,
    floated,
    floor,
    made,
    oblong,
    run,
    slab,
    structure,
    sums,
    turned,
    walls,
    water,
)

BOX = 25 * (45.36 * 0.6 + 26 * 0.4 * 3.7), 10 * 45.36 * 3.8
SIDES = [f"wall{n}" for n in range(4)]
EARTH = {"type": "earth", "unit_weight": 18, "k": 0.5}


@pytest.mark.parametrize(
    "lifting",
    [
        [water(["floor", *SIDES], 3.5)],
        [water(["floor"], 3.5)],
        [water(SIDES, 3.5)],
        [{"type": "hydrostatic", "on": ["floor", *SIDES], "level": 3.5, "face": "bottom"}],
        [{"type": "pressure", "on": ["floor", *SIDES], "levels": [0, 3.5], "values": [-35, 0]}],
        [{"type": "pressure", "on": "floor", "value": -35}, water(SIDES, 3.5)],
        [{"type": "pressure", "on": "floor", "value": -38}],
    ],
)
def test_uplift_however_it_is_typed(lifting):
    assert floated(box(turned(oblong(8, 5), 31)), lifting) == approx(BOX)


def test_another_programs_uplift_acts_on_the_real_underside():
    project = open_project(structure(box(), {"weight": WEIGHT, "water": WEIGHT}, checks={"flotation": PLAIN}))
    mesh = build_structure(project.model).mesh
    cells = mesh.cells_of(("floor",))
    uplift = Case("water", (CellLoads("", cells, np.broadcast_to([0, 0, 38.0], (len(cells), 4, 3))),))
    model = replace(project.model, mesh=mesh, cases=(project.model.cases[0], uplift))
    assert sums(run_project(replace(project, model=model))) == approx(BOX)


def test_walls_that_face_outward_let_no_water_in():
    surfaces = box() | walls(oblong(8, 5)[::-1], 0, 4, 0.4)
    assert floated(surfaces, [water(surfaces, 3.5)]) == approx(BOX)


def test_the_calculation_shows_the_terms():
    cases = {"weight": WEIGHT, "water": [water(box(), 3.5)]}
    steps = made(run(structure(box(), cases, checks={"flotation": PLAIN})), "flotation").workings[0].steps
    assert [step.result.number for step in steps[:4]] == approx([1640, BOX[0] - 1640, 1400, BOX[1] - 1400])


def test_cases_that_allow_for_the_outline_stay_as_typed():
    checks = {"flotation": PLAIN, "as_typed": ["weight", "water"]}
    assert sums(run(structure(box(), {"weight": WEIGHT, "water": [water(box(), 3.5)]}, checks=checks))) == approx(
        (1640, 1400)
    )


def test_an_l_shaped_box():
    """Moving the outline out by e adds e·perimeter + 4e²."""
    surfaces, outer = box([(0, 0), (8, 0), (8, 3), (4, 3), (4, 6), (0, 6)]), 36 + 0.2 * 28 + 0.16
    assert floated(surfaces, [water(surfaces, 3)]) == approx((25 * (outer * 0.6 + 28 * 0.4 * 3.7), 33 * outer))


@pytest.mark.parametrize("level", [3, 4.1, 7])
def test_a_roof_with_soil_a_partition_and_a_column(level):
    surfaces = box() | {"roof": slab(oblong(8, 5)[::-1], 4, 0.3)}
    loads = [water(surfaces, level)], [EARTH | {"on": ["roof", *SIDES], "level": 5}]
    surfaces["partition"] = walls([(5, 0), (5, 5)], 0, 4, 0.3)["wall0"]
    column = {"line": [[2, 2, 0], [2, 2, 4]], "width": 0.5, "height": 0.5, "material": "concrete"}
    concrete = 45.36 * 0.9 + (26 * 0.4 + 4.6 * 0.3 + 0.25) * 3.55
    expected = 25 * concrete + 18 * 0.85 * 45.36, 453.6 * (min(level, 4.15) + 0.3)
    assert floated(surfaces, *loads, beams={"column": column}) == approx(expected)


def test_a_rib_under_the_floor_displaces_water():
    rib = {"line": [[2, 1, 0], [6, 1, 0]], "width": 0.5, "height": 1, "offset": -0.2, "material": "concrete"}
    proud = 4 * 0.5 * 0.4
    assert floated(box(), [water(box(), 3.5)], beams={"rib": rib}) == approx((BOX[0] + 25 * proud, BOX[1] + 10 * proud))


def test_tapered_walls_and_a_thickened_zone():
    """The walls are 0.5 m thick at the floor's top, 0.34 at the water and 0.3 at the brim."""
    surfaces = walls(oblong(8, 5), 0, 4.3, {"levels": [0, 4.3], "values": [0.515, 0.3]})
    surfaces["floor"] = floor(oblong(8, 5), 0, 0.6, zones=[slab([(3, 2), (5, 2), (5, 4), (3, 4)], 0, 1)])
    expected = 25 * (8.5 * 5.5 * 0.6 + 26 * 0.4 * 4 + 4 * 0.4), 10 * (8.5 * 5.5 * 0.6 + 8.42 * 5.42 * 3.2 + 4 * 0.2)
    assert floated(surfaces, [water(surfaces, 3.5)]) == approx(expected, rel=0.003)


@pytest.mark.parametrize("named", [True, False])
def test_a_pit_adds_its_volume_even_if_no_load_names_it(named):
    plan = [(3, 1), (5, 1), (5, 3), (3, 3)]
    surfaces = box() | {"pit": floor(plan, -2, 0.4), **walls(plan, -2, 0, 0.3, "pit")}
    surfaces["floor"]["openings"] = [slab(plan, 0, 0)["corners"]]
    outside, inside = 2.3**2 * 1.9, 1.7**2 * 2.1
    found = floated(surfaces, [water(surfaces if named else box(), 3.5)])
    assert found == approx((BOX[0] + 25 * (outside - inside), BOX[1] + 10 * outside))


TOE = 10 * 7 - 45.36


@pytest.mark.parametrize(
    ("holding", "on_top", "soil", "lift"),
    [
        ([], False, 0, 6 * TOE),  # the water on the toe is found
        ([EARTH | {"on": "toe", "face": "top", "level": 4, "water_level": 3.5}], True, (9 + 32) * TOE, 6 * TOE),
        ([EARTH | {"on": "toe", "face": "top", "level": 4}], False, 18 * 3.7 * TOE, 38 * TOE),
        ([{"type": "pressure", "on": "toe", "value": 60}], False, 60 * TOE, 38 * TOE),
    ],
)
def test_soil_on_a_toe(holding, on_top, soil, lift):
    surfaces = box() | {"toe": floor(oblong(8, 5, 1), 0, 0.6, openings=[slab(oblong(8, 5), 0, 0)["corners"]])}
    lifting = [water(surfaces, 3.5), *[water(["toe"], 3.5, face="top")] * on_top]
    assert floated(surfaces, lifting, holding) == approx((BOX[0] + 15 * TOE + soil, BOX[1] + lift))


def test_a_round_tank_with_a_conical_bottom():
    """The cone falls at 3 in 4, so its faces lie 0.25 m above and below its mid-surface."""
    surfaces = {
        "cone": {"profile": [[0, -3], [4, 0]], "thickness": 0.4, "bedding": {"c1": 2e4}},
        "wall": {"profile": [[4, 0], [4, 5]], "thickness": 0.3},
    }

    def volume(radius, apex, top):
        return math.pi * radius**2 * (top - apex - 0.75 * radius * 2 / 3)

    expected = 25 * (volume(4.15, -3.25, 5) - volume(3.85, -2.75, 5)), 10 * volume(4.15, -3.25, 4)
    assert floated(surfaces, [water(surfaces, 4)]) == approx(expected, rel=0.002)


def test_sliding_and_overturning_take_the_real_uplift():
    push = [{"type": "point", "at": [4, 0, 4], "force": [0, 10, 0]}]
    cases, disturbing = {"weight": WEIGHT, "water": [water(box(), 2)], "push": push}, {"water": 1, "push": 1}
    checks = {
        "sliding": {"holding": {"weight": 1}, "pushing": disturbing, "friction_angle": 45},
        "overturning": {"holding": {"weight": 1}, "tipping": disturbing},
    }
    outcome, lift = run(structure(box(), cases, checks=checks)), 453.6 * 2.3
    assert made(outcome, "sliding").utilisation == approx(10 / (BOX[0] - lift))
    assert made(outcome, "overturning").utilisation == approx((43 + 2.5 * lift) / (2.5 * BOX[0]))


def template(kind, **keys):
    """The starter on a coarse mesh, with one surface designed."""
    data = plita.starter(kind)
    data[kind] = {key: value for key, value in (data[kind] | keys).items() if value is not None}
    return sums(run(data | {"mesh": {"size": 1.5, "estimate": False}, "design": {"most_zones": 0}}))


def fill(level, water_level):
    return {"level": level, "water_level": water_level, "unit_weight": 18, "friction_angle": 30}


def test_the_tank_template_counts_no_allowance_twice():
    """The case of groundwater also takes 8 kN/m³ off the soil under water."""
    base, outside = 13.5 * 7.5, 12.3 * 6.3
    concrete = base * 0.4 + outside * 0.25 + (outside - 2 * 5.7**2) * 3.675
    soil, wet = (base - outside) * 4.8 + outside * 0.875, (base - outside) * 4.4 + outside * 0.475
    found = template("tank", floor={"thickness": 0.4, "bedding": 3e4, "toe": 0.6}, backfill=fill(5, 4.6))
    assert found == approx((0.9 * (25 * concrete + 18 * soil), 1.1 * (10 * (base * 0.4 + outside * 3.925) + 8 * wet)))


def test_the_round_template_counts_no_allowance_twice():
    base, outside, inside = (math.pi * radius**2 for radius in (6.425, 6.125, 5.875))
    weight = 25 * (base * 0.3 + (outside - inside) * 4.85) + 18 * (base - outside) * 2.85
    lift = 10 * (base * 0.3 + outside * 0.85) + 8 * (base - outside) * 0.85
    assert template("round-tank", roof=None, backfill=fill(3, 1)) == approx((0.9 * weight, 1.1 * lift), rel=0.002)


def test_the_tunnel_template_counts_no_allowance_twice():
    weight = 25 * (7.5 * 3.3 - 2 * 3.3 * 2.7) + 18 * 7.5 * 1.2
    found = template("tunnel", cells=2, length=3, vehicle=None, backfill=fill(4.35, 1.5))
    assert found == approx((3 * weight, 3 * 75 * 1.65))
