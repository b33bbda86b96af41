"""Columns and ribs against the codes' closed forms, the tank book and structuralcodes."""

import math

import numpy as np
import pytest
from structuralcodes.codes.ec2_2004 import shear
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection

from plita.design.members.columns import design_columns
from plita.design.members.ribs import design_ribs
from plita.design.members.sections import Forces, Section
from plita.errors import InputError


def value(working, symbol):
    """The first value of a symbol, in the unit that it is shown in."""
    return next(s.result.number for s in working.steps if s.result and s.result.symbol == symbol)


@pytest.fixture(scope="module")
def peer():
    """300 × 500 with eight Ø20, by the rectangular block of 3.1.7."""
    steel = ReinforcementEC2_2004(fyk=500, Es=200000, ftk=500, epsuk=0.5)
    law = UserDefined([-0.0035, -0.000700001, -0.0007, 0, 1], [-20, -20, 0, 0, 0], eps_u=(-0.0035, 100))
    geometry = RectangularGeometry(300, 500, GenericMaterial(2400, law), concrete=True)
    for place in {(y, z) for y in (-100, 0, 100) for z in (-200, 0, 200)} - {(0, 0)}:
        geometry = add_reinforcement(geometry, place, 20, steel)
    return BeamSection(geometry).section_calculator


@pytest.mark.parametrize("n", [600, 0, -600, -1500, -2500])
def test_columns_against_structuralcodes(en, peer, n):
    """Equal in one plane. In two, (5.39) must not pass forces beyond the exact limit."""
    limits = [peer.calculate_bending_strength(theta, n * 1e3) for theta in (0, 0.5, 1.0, 1.3)]
    forces = Forces(n=n, m=[r.m_y / 1e6 for r in limits], m_side=[r.m_z / 1e6 for r in limits])
    found = design_columns(en, Section(0.3, 0.5, 0.05), forces, bars=(3, 3), total=8 * 314.16e-6)
    assert value(found.working("strength", 0), "Mu") == pytest.approx(abs(limits[0].m_y) / 1e6, rel=1e-3)
    assert (found.utilisation["strength"] > 0.999).all()


def test_sp_column_by_formulas_8_10_and_8_13(sp):
    rb, rs, area, h0, n = 14.5e3, 340e3, 1232e-6, 0.46, 2200
    limit = 0.8 / (1 + rs / 700e3)
    x = (n + rs * area * (1 + limit) / (1 - limit) - rs * area) / (rb * 0.4 + 2 * rs * area / (h0 * (1 - limit)))
    capacity = rb * 0.4 * x * (h0 - x / 2) + rs * area * 0.42 - n * 0.21
    stiffness = 0.15 * 30e6 * 0.4 * 0.5**3 / 12 / (2 * 0.45) + 0.7 * 200e6 * 2 * area * 0.21**2
    eta = 1 / (1 - n * 5**2 / (math.pi**2 * stiffness))
    found = design_columns(sp, Section(0.4, 0.5, 0.04, 5), Forces(n=-n, m=150), total=2 * area)
    assert found.utilisation["strength"].item() == pytest.approx(150 * eta / capacity, rel=1e-6)


def test_snip_column_with_large_eccentricity(snip):
    area, n = 1000e-6, 500
    x = n / (11.5e3 * 0.4)
    capacity = n * (0.25 - x / 2) + 365e3 * area * 0.42
    critical = 6.4 / 36 * (27e6 * 0.4 * 0.5**3 / 12 / 2 * (0.11 / 0.9 + 0.1) + 200e6 * 2 * area * 0.21**2)
    found = design_columns(snip, Section(0.4, 0.5, 0.04, 6), Forces(n=-n, m=200), total=2 * area)
    assert found.utilisation["strength"].item() == pytest.approx(200 / (1 - n / critical) / capacity, rel=1e-6)


def test_en_nominal_curvature(en):
    found = design_columns(en, Section(0.3, 0.3, 0.05, 6), Forces(n=-600, m=40), total=2e-3, creep=1)
    e2 = (1.5 - 6 * 12**0.5 / 0.3 / 150) * (500 / 1.15 / 200e3) / (0.45 * 0.25) * 3.6
    assert value(found.working("strength", 0), "M2") == pytest.approx(40 + 600 * (e2 + 0.015))


def test_the_books_wall_as_a_rib(snip):
    """Formula 3.15 with the least steel, 85 mm², in compression; without it the book needs 1176."""
    found = design_ribs(snip, Section(1, 0.2, 0.03), Forces(m=[[-64.97], [64.97]]))
    xi = 1 - math.sqrt(1 - 2 * (64.97 - 365e3 * 85e-6 * 0.14) / (11.5e3 * 0.17**2))
    area = xi * 11.5 * 170e3 / 365 + 85
    assert 1e6 * found.required["top"] == pytest.approx([area, 85], rel=1e-4)
    assert 1e6 * found.required["bottom"] == pytest.approx([85, area], rel=1e-4)


def test_a_tie_shares_its_force_by_the_lever_rule(any_code):
    found = design_ribs(any_code, Section(0.3, 0.5, 0.05), Forces(n=800, m=40))
    pulls = [found.required[face].item() * any_code.steel.fy for face in ("bottom", "top")]
    assert pulls == pytest.approx([500, 300], rel=1e-3)
    assert not design_ribs(any_code, Section(0.3, 0.5, 0.05), Forces(n=800), bottom=5e-3, top=5e-4).holds


@pytest.mark.parametrize("design", [design_columns, design_ribs])
def test_required_steel_holds_and_less_does_not(any_code, design):
    random, size = np.random.default_rng(1), (25, 6)
    lengths = random.uniform(0, 6, (2, 25)) * (design is design_columns)
    section = Section(random.uniform(0.3, 0.5, 25), random.uniform(0.4, 0.7, 25), 0.05, *lengths)
    spans = (-1800, 400), (-200, 200), (-40, 40), (-120, 120), (-40, 40), (-10, 10)
    forces = Forces(*(random.uniform(*span, size) for span in spans))
    found = design(any_code, section, forces)
    bars = {name: area for name, area in found.required.items() if "stirrup" not in name}
    possible = np.isfinite(sum(bars.values()))
    assert possible.sum() > 15
    assert (found.utilisation["strength"].max(axis=1) <= 1 + 1e-6).tolist() == possible.tolist()
    less = {name: np.where(possible, 0.9 * area, 1e-3) for name, area in bars.items()}
    assert not design(any_code, section, forces, **less).holds.any()
    for name, used in found.utilisation.items():
        for member in range(0, 25, 4):
            assert found.working(name, member).holds == (used[member].max() <= 1 + 1e-6)


def test_what_no_steel_can_serve(any_code):
    found = design_columns(any_code, Section(0.2, 0.2, 0.04, [0, 12]), Forces(n=[[-5000], [-400]]))
    assert np.isinf(found.required["total"]).all()
    assert not found.holds.any()
    assert found.working("strength", 1).holds is False
    with pytest.raises(InputError, match="no room"):
        Section(0.1, 0.3, 0.05)


@pytest.mark.parametrize("v", [200, 600])
def test_en_stirrups_against_structuralcodes(en, v):
    found = design_ribs(en, Section(0.3, 0.5, 0.05), Forces(v=v))
    theta = math.degrees(math.atan(1 / value(found.working("shear", 0), "cotθ")))
    legs = 2e3 * found.required["stirrups"].item()
    assert shear.VRds(legs, 1, 405, theta, 500) == pytest.approx(v * 1e3)
    strut = shear.VRdmax(300, 405, 30, theta, 0, 150e3, 20)
    assert strut == pytest.approx(v * 1e3) if v == 600 else strut > v * 1e3


def test_en_torsion(en):
    found = design_ribs(en, Section(0.3, 0.5, 0.05), Forces(t=30))
    assert found.required["stirrups"] == pytest.approx(30 / (2 * 0.08 * en.steel.fy * 2.5))
    assert value(found.working("shear", 0), "Asl") == pytest.approx(1e6 * 30 * 1.2 * 2.5 / (0.16 * en.steel.fy))


def test_sp_torque_and_shear_share_the_stirrups(sp):
    """8.1.42: T/T0 + Q/Q0 = 1."""
    leg = design_ribs(sp, Section(0.3, 0.5, 0.05), Forces(v=150, t=15)).required["stirrups"].item()
    assert 15 / (2 * 0.08 * leg * 280e3) + 150 / (70.875 + 2 * leg * 280e3 * 0.45) == pytest.approx(1)


def test_russian_stirrups(sp, snip):
    rib = Section(0.3, 0.5, 0.05)
    assert design_ribs(sp, rib, Forces(v=70)).required["stirrups"] == 0  # Qb = 70.9
    assert design_ribs(sp, rib, Forces(v=200)).required["stirrups"] == pytest.approx((200 - 70.875) / 0.45 / 560e3)
    assert not design_ribs(sp, rib, Forces(v=600)).holds  # 0.3·Rb·b·h0 = 587
    flow = 2 * 290e3 * design_ribs(snip, rib, Forces(v=250)).required["stirrups"].item()
    moment, c = 2 * 900 * 0.3 * 0.45**2, np.linspace(0.1, 1.5, 999)
    resisted = moment / c + flow * np.minimum(c, min(math.sqrt(moment / flow), 0.9))
    assert resisted.min() == pytest.approx(250)


def test_least_steel_of_columns(en, sp, snip):
    column = Section(0.4, 0.4, 0.05, 4, 4)  # l0/h = 10, l0/i = 34.6
    totals = [design_columns(code, column, Forces(n=-50)).required["total"].item() for code in (en, sp, snip)]
    assert totals == pytest.approx([0.002 * 0.16, 2 * 0.001375 * 0.14, 2 * 0.001 * 0.14])
