"""The panel, tank and round-tank templates against statics, classical theory and independent solutions."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

import plita
from plita.errors import InputError
from plita.templates import expand
from tests.templates.starters import EUROCODE, analysed, applied, changed, factors

EXAMPLES = Path(__file__).parents[2] / "examples"
STRIP = {"base": "clamped", "left": "continuous", "right": "continuous"}
SOIL = {"unit_weight": 18, "friction_angle": 30}


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))


def assert_agree(references, count, tolerance):
    assert len(references) == count
    for reference in references:
        assert reference.ours == pytest.approx(reference.hand, rel=tolerance), reference.label


@pytest.mark.parametrize(("kind", "size"), [("panel", 0.3), ("tank", 0.6), ("round-tank", 0.6)])
def test_a_starter_passes_without_warnings(kind, size, wide_facets):
    results = plita.load(changed(kind) | {"mesh": {"size": size, "estimate": False}}).run()
    assert results.ok
    assert results.warnings == ()
    assert {surface.name for surface in results._outcome.reinforcement.surfaces} == set(
        expand(changed(kind))[0]["surfaces"]
    )


@pytest.mark.parametrize(("top", "divisor"), [("free", 6), ("pinned", 15), ("clamped", 20)])
def test_a_panel_between_continuous_sides_is_a_strip(top, divisor):
    _, outcome = analysed(changed("panel", width=1, edges=STRIP | {"top": top}, liquid={"level": 4}), 0.2)
    assert outcome.references[0].hand == pytest.approx(-40 * 4**2 / divisor)
    assert_agree(outcome.references, 2, 0.005)


def test_an_open_panel_agrees_with_the_plate_table():
    assert_agree(analysed(changed("panel", liquid={"level": 4}), 0.25)[1].references, 2, 0.02)


def test_groundwater_adds_its_pressure_and_lightens_the_soil():
    results, _ = analysed(changed("panel", backfill={"level": 4, "water_level": 3, **SOIL}, top_load=50), 1)
    thrust = applied(results, "backfill")[1] + applied(results, "groundwater")[1]
    assert -thrust / 6 == pytest.approx((18 / 2 + 18 * 3 + 10 * 3**2 / 2) / 3 + 10 * 3**2 / 2)
    assert applied(results, "weight")[2] == pytest.approx(-6 * (25 * 0.3 * 4 + 50))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, [{"weight": 0.9, "liquid": 1}, {"weight": 1.1, "backfill": 1.15, "surcharge": 1.3}]),
        (
            EUROCODE,
            [
                {"weight": 1, "liquid": 1},
                {"weight": 1.35, "backfill": 1.35, "surcharge": 1.5},
                {"weight": 1, "backfill": 1, "liquid": 1.2},
            ],
        ),
    ],
)
def test_the_situations_take_the_codes_factors(keys, expected):
    data = changed("panel", **keys)
    assert all(combination in factors(data, "ultimate") for combination in expected)
    assert {"weight": 1, "liquid": 1} in factors(data, "long_term")


def test_snip_cracks_are_those_of_concrete_that_is_now_wet_and_now_dry():
    assert {expand(changed(kind))[0]["design"]["moisture"] for kind in ("panel", "tank", "round-tank")} == {
        "alternating"
    }
    assert "moisture" not in expand(changed("tank", **EUROCODE))[0]["design"]


def test_a_light_liquid_is_tested_with_water():
    ultimate = factors(changed("panel", liquid={"level": 3, "unit_weight": 8}, backfill=None), "ultimate")
    assert {"weight": 1.1, "test_water": 1} in ultimate
    assert not any({"liquid", "test_water"} <= own.keys() for own in ultimate)


def test_cells_are_filled_alone_in_pairs_and_alternately():
    ultimate = factors(changed("tank", length=30, cells=[5, 1], backfill=None), "ultimate")
    ways = {"".join(case[-1] for case in own if case.startswith("liquid")) for own in ultimate}
    assert ways == {"", "12345", *"12345", "12", "23", "34", "45", "135", "24"}


def test_each_cell_holds_its_own_liquid():
    results, _ = analysed(changed("tank", cells=[2, 2], roof=None, backfill=None), 1)
    for cell in "1234":
        assert applied(results, f"liquid_{cell}") == pytest.approx([0, 0, -37 * 6 * 3], abs=1e-6)
    for wall, at in {"south_1": (3, 0, 0.5), "west_1": (0, 1.5, 0.5), "partition_1_2": (6, 1.5, 0.5)}.items():
        full = results.at((*at[:2], 2), "liquid_1", on=wall)
        assert full["Mx"] > 0, "z points at the liquid, so the span's far face is the bottom"
    middle = [results.at((6, 1.5, 2), case, on="partition_1_2")["Mx"] for case in ("liquid_1", "liquid_2")]
    assert middle[0] == pytest.approx(-middle[1], rel=1e-6)


@pytest.mark.parametrize(("toe", "water"), [(0, 2), (0.6, 2), (0.6, 4.6)])
def test_flotation_is_that_of_the_real_outline(toe, water):
    floor, soil = {"thickness": 0.4, "bedding": 3e4, "toe": toe}, {"level": 5, "water_level": water, **SOIL}
    results, outcome = analysed(changed("tank", cells=[1, 1], floor=floor, backfill=soil), 1.5)
    inside, outside, base = 11.7 * 5.7, 12.3 * 6.3, (12.3 + 2 * toe) * (6.3 + 2 * toe)
    concrete = 25 * (base * 0.4 + outside * 0.25 + (outside - inside) * (3.875 - 0.2))
    soil = 18 * ((base - outside) * 4.8 + outside * 0.875)
    displaced = base * 0.4 + outside * (min(water, 4.125) - 0.2)
    wet_soil = (base - outside) * (water - 0.2) + outside * max(water - 4.125, 0)
    lift = 10 * displaced + (18 - 10) * wet_soil
    assert applied(results, "groundwater")[2] == pytest.approx(lift, rel=0.005)
    [verdict] = [verdict for verdict in outcome.verdicts if verdict.check == "flotation"]
    exact = 1.1 * lift / (0.9 * (concrete + soil))
    assert exact <= verdict.utilisation * 1.001 <= 1.04 * exact  # soil on the roof counts only within the walls' axes


def test_a_tall_tank_is_a_closed_frame():
    tall = changed("tank", length=4, width=3, height=12, cells=[1, 1], roof=None, backfill=None, liquid={"level": 12})
    assert_agree(analysed(tall, 0.4)[1].references[:2], 2, 0.02)


@pytest.mark.parametrize(("base", "count"), [("fixed", 2), ("pinned", 2), ("sliding", 2)])
def test_a_round_wall_on_rigid_ground_follows_shell_theory(base, count):
    data = changed("round-tank", base=base, floor=None, roof=None, backfill=None)
    assert_agree(analysed(data, 0.3)[1].references, count, 0.035 if base == "sliding" else 0.015)


def test_dome_and_tendons_follow_membrane_theory():
    data = changed("round-tank", base="sliding", prestress=[400, 100], floor=None, backfill=None)
    data["round-tank"]["roof"] = {"thickness": 0.12, "rise": 3, "snow": 2}
    results, outcome = analysed(data, 0.4)
    assert_agree(outcome.references[-1:], 1, 0.03)
    [dome] = [verdict for verdict in outcome.verdicts if (verdict.check, verdict.subject) == ("shell buckling", "roof")]
    rim = 1.1 * 3 * 7.5 / 1.8 + 1.4 * 2 * 7.5 / 2  # gR/(1 + cos φ) + pR/2
    assert dome.utilisation == pytest.approx(rim / (30e6 * 0.12**2 / (40 * 7.5)), rel=0.15)
    keys = [warning.partition(": ")[0] for warning in outcome.warnings]
    assert keys.count("round-tank.prestress") == 1  # the dome's thrust leaves tension
    assert results.at((6, 0, 2), "prestress")["Nx"] == pytest.approx(-280, rel=0.02)
    assert applied(results, "snow")[2] == pytest.approx(-2 * math.pi * 6**2, rel=0.005)


def test_the_books_wall_fails_strength_and_crack_width():
    results = plita.load(example("buried-tank-wall")).run()
    for load, moment, shear in (("liquid", -59.94, 80.28), ("book", 65.03, -81.30)):
        base = results.at((1.5, 0, 0), load)
        assert (base["My"], base["Qy"]) == pytest.approx((moment, shear), rel=0.003)
    assert results.at((1.5, 0, 2.48), "liquid")["My"] == pytest.approx(26.81, rel=0.003)
    failed = " ".join(verdict.check for verdict in results._outcome.verdicts if not verdict.ok)
    assert "strength" in failed
    assert "crack" in failed


def test_the_books_round_tank_agrees_with_an_axisymmetric_solution():
    quarter = {
        "surfaces": {name: {"sweep": [0, 90]} for name in ("wall", "floor")},
        "supports": [{"plane": {"y": 0}, "fix": ["uy", "rx", "rz"]}, {"plane": {"x": 0}, "fix": ["ux", "ry", "rz"]}],
    }
    results, _ = analysed(example("open-round-tank") | quarter, 0.18)
    for case, moment, shear in (("liquid", -3.81, 25.56), ("book_earth", 2.22, 14.31), ("weight", 5.61, 5.37)):
        base = results.at((7.3, 0, 0), case, on="wall")
        assert base["My"] == pytest.approx(moment, abs=0.2)
        assert abs(base["Qy"]) == pytest.approx(shear, rel=0.03)
    hoop = max(results.at((7.3, 0, level), "liquid")["Nx"] for level in np.arange(1.3, 1.9, 0.1))
    assert hoop == pytest.approx(246.2, rel=0.01)
    assert [results.at((x, 0, 0), "liquid")["uz"] for x in (0, 7.3)] == pytest.approx([-0.250, -0.356], rel=0.02)


def test_the_books_buried_tank_carries_one_bay_on_a_column():
    data = example("buried-tank")
    data["tank"] |= {"floor": {"thickness": 0.3, "bedding": 3e4}, "columns": {"count": [5, 5], "size": 0.4}}
    del data["cases"]
    data["materials"] = {"concrete": {"E": "23 GPa"}}
    results, outcome = analysed(data, 1.5)
    assert_agree(outcome.references[-1:], 1, 0.02)
    assert applied(results, "liquid")[2] == pytest.approx(-68429 / 1.1, rel=1e-4)
    # A Fourier series for an endless plate gives 2.579 mm under 902.61 kN on 0.4 × 0.4 m.
    assert results.at((18, 18, 0), "surcharge")["uz"] == pytest.approx(-2.579 * 360 / 902.61, rel=0.03)


@pytest.mark.parametrize(
    ("kind", "keys", "key"),
    [
        ("panel", {"edges": {"base": "pinned", "top": "free", "left": "continuous", "right": "free"}}, "edges"),
        ("panel", {"thickness": -0.2}, "thickness"),
        ("panel", {"thickness": [0.3, "90 mm"]}, "thickness"),
        ("panel", {"concrete": "C30/37"}, "concrete"),
        ("panel", {"steel": "B500"}, "steel"),
        ("panel", {"liquid": None, "backfill": None}, "liquid"),
        ("panel", {"backfill": {"level": 3, "unit_weight": 18}}, "backfill.friction_angle"),
        ("tank", {"liquid": {"level": 4.5}}, "liquid.level"),
        ("tank", {"roof": None}, "backfill.level"),
        ("tank", {"cells": [3, 3]}, "cells"),
        ("tank", {"floor": {"thickness": 0.4, "bedding": 0}}, "floor.bedding"),
        ("tank", {"floor": {"thickness": 0.4, "bedding": "30 MPa"}}, "floor.bedding"),
        ("tank", {"roof": None, "backfill": None, "columns": {"count": [1, 1], "size": 0.4}}, "columns"),
        ("tank", {"columns": {"count": [1, 1], "size": 0.4, "pad": {"size": 3, "thickness": 0.5}}}, "columns.pad.size"),
        ("tank", {"backfill": {"level": 3, "water_level": 4.5, **SOIL}}, "backfill.water_level"),
        ("tank", {"floor": {"thickness": 0.4, "bedding": {"from_soil": "layers"}}}, "floor.bedding.from_soil"),
        ("round-tank", {"friction": 0.3}, "friction"),
        ("round-tank", {"roof": {"thickness": 0.12, "rise": 7}}, "roof.rise"),
        ("round-tank", {"floor": None, "backfill": {"level": 3, "water_level": 1, **SOIL}}, "floor"),
    ],
)
def test_a_refusal_names_the_templates_key(kind, keys, key):
    with pytest.raises(InputError) as refusal:
        plita.load(changed(kind, **keys))
    assert refusal.value.key.removesuffix(".class") == f"{kind}.{key}"


def test_an_unusual_proportion_is_a_warning():
    _, outcome = analysed(changed("panel", height=14, width=14), 2)
    assert any(warning.startswith("panel.thickness: span over thickness is 46.7") for warning in outcome.warnings)
