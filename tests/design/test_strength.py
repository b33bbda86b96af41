"""Strength against closed forms. The slab is 200 mm thick; d is 170 mm outside and 158 mm inside."""

import numpy as np
import pytest
from pytest import approx

from plita.design.settings import ProvidedRebar
from plita.design.shear import ShearSections

from .design_cases import CODES, EN, SNIP, SP, basis_of, forces, point


def block_steel(basis, M, d=0.17):
    fc = basis.concrete.fc
    return fc * d * (1 - np.sqrt(1 - 2 * M / (fc * d * d))) / basis.steel.fy


@pytest.mark.parametrize("method", ["wood-armer", "sandwich"])
@pytest.mark.parametrize("code", CODES)
def test_one_way_bending_gives_the_stress_block_on_the_tension_face_alone(code, method):
    basis = basis_of(code, outer="y", method=method)
    steel = point(basis, {"My": -60, "Mx": -12}).strength[0]
    assert steel[3] == approx(block_steel(basis, 60), rel=1e-4)
    assert list(steel[:2]) == [0, 0]
    inner = point(basis, {"Mx": 60}).strength[0]
    assert inner == approx([block_steel(basis, 60, 0.158), 0, 0, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("moments", "expected"),
    [((20, 10, 5), (25, 15, 0, 0)), ((0, 0, -8), (8, 8, 8, 8)), ((-10, 10, 3), (0, 10.9, 10.9, 0))],
)
def test_pure_bending_gives_the_wood_armer_moments(moments, expected):
    basis = basis_of(SNIP)
    steel = point(basis, dict(zip(("Mx", "My", "Mxy"), moments, strict=True))).strength[0]
    assert steel == approx(block_steel(basis, np.array(expected), np.array([0.17, 0.158] * 2)))


@pytest.mark.parametrize("method", ["wood-armer", "sandwich"])
def test_a_membrane_gets_the_forces_of_annex_f(method):
    basis = basis_of(EN, method=method)
    steel = point(basis, {"Nx": 300, "Ny": 100, "Nxy": -80}).strength[0]
    assert steel * basis.steel.fy == approx([190, 90, 190, 90])


def test_compression_one_way_relieves_the_other():
    basis = basis_of(SNIP)
    steel = point(basis, {"Nx": -400, "Ny": 100, "Nxy": 80}).strength[0]
    assert steel[[0, 2]].sum() == 0
    assert steel[[1, 3]].sum() * 365e3 == approx(100 + 80**2 / 400, rel=0.02)  # the accidental moment adds a little


def test_small_eccentricity_follows_the_lever_rule():
    steel = point(basis_of(SNIP), {"Mx": -7, "Nx": 200}).strength[0]
    assert steel[[0, 2]] * 365e3 == approx([50, 150])


def test_squashing_needs_steel_on_both_faces_for_the_accidental_eccentricity():
    design = point(basis_of(SNIP), {"Nx": -3000})
    force = (3000 - 11500 * 0.2) / 2 + 3000 * (0.2 / 30) / 0.14
    assert design.strength[0, [0, 2]] * 365e3 == approx([force, force])
    assert "slenderness" in [omission.check for omission in design.unchecked]
    assert any("stirrups" in note for note in design.notes)


@pytest.mark.parametrize(
    ("code", "critical", "bars"),
    [
        (SNIP, 6.4 * 27e6 / 16 * 0.2**3 / 24 * (0.11 / 0.6 + 0.1), 6.4 / 16 * 2e8),
        (SP, np.pi**2 / 16 * 0.15 * 27.5e6 * 0.2**3 / 24 / 0.8, np.pi**2 / 16 * 0.7 * 2e8),
    ],
)
def test_slenderness_magnifies_the_moment(code, critical, bars):
    """The critical force counts the steel that the first-order forces need."""
    critical += bars * point(basis_of(code), {"Mx": 30, "Nx": -300}).strength[0, 0] * 0.07**2
    slender = point(basis_of(code, effective_length=4), {"Mx": 30, "Nx": -300})
    stocky = point(basis_of(code), {"Mx": 30 / (1 - 300 / critical), "Nx": -300})
    assert slender.strength[0] == approx(stocky.strength[0])
    assert not any("slenderness" in note for note in slender.notes)


def test_slenderness_by_nominal_stiffness():
    basis = basis_of(EN, effective_length={"x": 4})
    kc = np.sqrt(1.5) * (300 / 4000) * (4 * np.sqrt(12) / 0.2) / 170 / 3
    critical = np.pi**2 / 16 * (kc * basis.concrete.E / 1.2 * 0.2**3 / 12 + 2e8 * 4e-4 * 0.07**2)
    stocky = point(basis_of(EN), {"Mx": (30 + 300 * 0.01) / (1 - 300 / critical), "Nx": -300})
    assert point(basis, {"Mx": 30, "Nx": -300}).strength[0] == approx(stocky.strength[0])


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("load", "keys", "reason"),
    [
        ({"Mx": 400}, {}, "compression zone"),
        ({"Mx": 400}, {"method": "sandwich"}, "compression zone"),
        ({"Nxy": 1200}, {}, "twist"),
        ({"Nx": 4000}, {}, "maximum steel"),
        ({"Ny": -9000}, {}, "maximum steel"),
        ({"Qx": 200}, {}, "shear"),
        ({"Nx": -1500}, {"effective_length": 12}, "buckling"),
    ],
)
def test_too_thin_has_a_reason_and_finite_numbers(code, load, keys, reason):
    design = point(basis_of(code, **keys), load)
    assert (design.ok, design.too_thin[0], design.reason[0]) == (False, True, reason)
    assert np.isfinite(design.required).all()
    assert any("too thin" in note for note in design.notes)


def test_the_limit_of_single_reinforcement():
    limit = 0.59 * (1 - 0.59 / 2) * 11500 * 0.17**2  # ξR as Yarov and Medvedeva print it
    assert point(basis_of(SNIP), {"Mx": 0.99 * limit}).ok
    assert not point(basis_of(SNIP), {"Mx": 1.01 * limit}).ok


def test_the_envelope_remembers_its_combinations():
    design = point(basis_of(SNIP), [{"Mx": 10}, {"Mx": -30}, {"Mx": 20}], {"My": 25}, {"My": 25})
    assert list(design.governs[0]) == ["strength", "crack width", "strength", ""]
    assert list(design.combination[0]) == [2, 3, 1, -1]


def test_check_mode_counts_the_compressed_bars():
    x = 365e3 * (3000e-6 - 800e-6) / 11500
    capacity = 11500 * x * (0.17 - x / 2) + 365e3 * 800e-6 * 0.14
    bars = ProvidedRebar(np.full(4, 0.012), area=np.array([3000e-6, 0, 800e-6, 0]))
    assert point(basis_of(SNIP), {"Mx": capacity}, provided=bars).checks["strength"].utilisation == approx(1)


@pytest.mark.parametrize(
    ("code", "load", "span", "capacity"),
    [
        (SNIP, {}, None, 0.6 * 900 * 0.17),
        (SNIP, {}, 0.17, 1.5 * 900 * 0.17),
        (SNIP, {}, 0.0, 2.5 * 900 * 0.17),
        (SNIP, {"Nx": 153}, None, 0.6 * 0.8 * 900 * 0.17),
        (SNIP, {"Nx": -153}, None, 0.6 * 1.1 * 900 * 0.17),
        (SP, {}, None, 0.5 * 900 * 0.17),
        (SP, {}, 0.17, 1.5 * 900 * 0.17),
        (SP, {"Nx": 180}, None, 0.5 * 0.5 * 900 * 0.17),
        (SP, {"Nx": -800}, None, 0.5 * 1.25 * 900 * 0.17),
    ],
)
def test_shear_without_links(code, load, span, capacity):
    sections = ShearSections.at_points(forces({"Qx": -30, **load}))
    sections.span[:] = np.inf if span is None else span
    design = point(basis_of(code), {"Qx": -30, **load}, shear=sections)
    assert design.checks["shear"].utilisation == approx(30 / capacity)


@pytest.mark.parametrize(
    ("code", "load", "keys", "expected"),
    [
        (SNIP, {"Mx": 1}, {}, [85, 0, 0, 0]),
        (SNIP, {"Nx": 10}, {}, [100, 0, 100, 0]),
        (SNIP, {"Nx": -100}, {"effective_length": 3}, [340, 0, 340, 0]),
        (SP, {"My": -1}, {}, [0, 0, 0, 158]),
        (SP, {"Nx": -100}, {"effective_length": 3}, [297.5, 0, 297.5, 0]),
        (EN, {"Mx": 1}, {}, [256, 51.2, 0, 0]),
        (EN, {"Ny": -500}, {}, [100, 200, 100, 200]),
    ],
)
def test_minimum_steel(code, load, keys, expected):
    design = point(basis_of(code, **keys), load)
    assert design.required[0] * 1e6 == approx(expected, rel=1e-3)
    assert set(design.governs[0]) <= {"minimum", ""}
