"""Cracks under load and from restraint: the rules that decide them, and the steel that they call for."""

import numpy as np
import pytest
from pytest import approx

from plita.design.codes.en1992.restraint import self_stress_depth
from plita.design.settings import ProvidedRebar
from plita.errors import InputError

from .design_cases import CODES, EN, SNIP, SP, basis_of, point

MESH = ProvidedRebar(np.full(4, 0.012), np.full(4, 0.1))
BOTTOM = ProvidedRebar(np.full(4, 0.012), np.array([0.1, 0, 0, 0]))


@pytest.mark.parametrize("code", CODES)
def test_steel_is_raised_just_to_the_limit(code):
    design = point(basis_of(code, crack_limit="0.15 mm"), {"Mx": -60}, {"Mx": -50})
    assert design.ok and design.governs[0, 2] == "crack width"
    assert 0.149e-3 < design.crack_width[0, 2] <= 0.15e-3


@pytest.mark.parametrize("code", CODES)
def test_a_face_cracked_by_the_total_load_stays_cracked(code):
    basis = basis_of(code)
    assert point(basis, None, {"Mx": 10}, {"Mx": 11}, provided=MESH).crack_width[0, 0] == 0
    assert point(basis, None, {"Mx": 10}, {"Mx": 30}, provided=MESH).crack_width[0, 0] > 0


@pytest.mark.parametrize(("code", "moment"), [(SNIP, 18.1), (SP, 12.73)])
def test_cracking_moments_of_the_buried_tank(code, moment):
    widths = [point(basis_of(code), None, {"Mx": f * moment}, provided=BOTTOM).crack_width[0, 0] for f in (0.99, 1.01)]
    assert widths[0] == 0 < widths[1]


@pytest.mark.parametrize(("code", "force"), [(SNIP, 1400 * (0.2 + 2 * 200 / 27 * 2262e-6)), (SP, 1350 * 0.21645)])
def test_axial_cracking_forces(code, force):
    widths = [point(basis_of(code), None, {"Nx": f * force}, provided=MESH).crack_width[0, 0] for f in (0.99, 1.01)]
    assert widths[0] == 0 < widths[1]


@pytest.mark.parametrize(
    ("code", "keys", "width"),
    [(SNIP, {"moisture": "alternating"}, 0.370), (SNIP, {"moisture": "saturated"}, 0.253), (SP, {}, 0.389)],
)
def test_widths_of_the_buried_tank(code, keys, width):
    design = point(basis_of(code, **keys), None, {"Mx": 56.5}, provided=BOTTOM)
    assert design.crack_width[0, 0] * 1e3 == approx(width, abs=1e-3)


def test_the_short_term_width_adds_the_brief_load_to_the_sustained_crack():
    basis = basis_of(SP)
    low, high = (point(basis, None, {"Mx": M}, provided=MESH).crack_width[0, 0] for M in (30, 45))
    used = point(basis, None, {"Mx": 30}, {"Mx": 45}, provided=MESH).checks["short-term crack width"]
    assert used.utilisation * 4e-4 == approx(low + (high - low) / 1.4)
    assert used.combination == [1]


def test_a_skew_crack_opens_both_layers_and_a_square_one_does_not():
    basis = basis_of(EN)
    assert point(basis, None, {"Mx": 30, "My": 5}, provided=MESH).crack_width[0, 1] == 0
    assert point(basis, None, {"Mx": 30, "My": 5, "Mxy": 10}, provided=MESH).crack_width[0, 1] > 0


def test_a_crack_in_tension_passes_through_to_the_other_face():
    design = point(basis_of(EN), None, {"Mx": 6, "Nx": 500}, provided=MESH)
    assert design.steel_stress[0, [0, 2]] * 1131e-6 == approx([250 + 6 / 0.14, 250 - 6 / 0.14], rel=1e-3)


def test_missing_sets_are_named():
    only_total = point(basis_of(SNIP), None, None, {"Mx": 40})
    assert "crack width" not in only_total.checks and "strength" not in only_total.checks
    assert only_total.required[0, 0] > 40 / 0.17 / 390e3
    assert {"strength", "crack width"} <= {omission.check for omission in only_total.unchecked}


def test_wk1_follows_the_head_and_dry_points_keep_the_ordinary_limit():
    basis = basis_of(EN, tightness=1)
    limits = [point(basis, None, {"Nx": 700}, head=head).crack_limit[0, 0] for head in (0, 0.5, 4, 9)]
    assert limits == approx([3e-4, 2e-4, 1.25e-4, 0.5e-4])
    with pytest.raises(InputError, match="head"):
        point(basis, None, {"Nx": 700})


def test_a_deep_compression_zone_earns_the_ordinary_limit_unless_the_moment_reverses():
    basis = basis_of(EN, tightness=1, head=4, creep=2)
    assert point(basis, None, {"Mx": 30}, provided=MESH).crack_limit[0, 0] == approx(3e-4)
    assert point(basis, None, {"Mx": 30}, {"Mx": -30}, provided=MESH).crack_limit[0, 0] == approx(1.25e-4)


def test_class_2_is_met_by_steel_in_bending_and_not_in_tension():
    basis = basis_of(EN, tightness=2, head=4)
    bent = point(basis, None, {"Mx": 25})
    assert bent.ok and bent.governs[0, 0] == "tightness"
    assert bent.compression_zone[0, 0] == approx(0.04, rel=1e-3)
    pulled = point(basis, None, {"Nx": 700})
    assert pulled.reason[0] == "tightness" and any("prestress" in note for note in pulled.notes)
    assert pulled.required.max() < 0.015 * 0.2
    assert point(basis, None, {"Nx": 400}).ok


def test_class_3_needs_compression_everywhere():
    basis = basis_of(EN, tightness=3, head=4)
    assert point(basis, None, {"Mx": 5, "Nx": -400}).ok
    assert not point(basis, None, {"Mx": 5}).ok
    assert not point(basis, {"Mx": 5}).ok


def test_concrete_stress_is_a_note_unless_it_is_asked_for():
    assert any("XD" in note for note in point(basis_of(EN), None, None, {"Mx": 70}).notes)
    limited = point(basis_of(EN, limit_concrete_stress=True), None, None, {"Mx": 70})
    assert limited.governs[0, 0] == "concrete stress" and limited.ok


def test_the_self_stress_zone_matches_the_published_table():
    """The formula is a fit to the table: it gives 192 mm where 193 is printed."""
    printed = [74, 100, 120, 138, 154, 168, 181, 193, 202]
    assert self_stress_depth(np.arange(0.4, 2.1, 0.2)) * 1e3 == approx(printed, rel=0.01)


@pytest.mark.parametrize("kind", ["edge", "end"])
def test_restraint_by_annex_m(kind):
    basis = basis_of(EN, restraint={"kind": kind, "cooling": 30, "age": 28})
    design = point(basis, provided=MESH)
    fct, area = basis.concrete.fct_ser, 1131e-6
    spacing = 3.4 * 0.024 + 0.8 * 0.425 * 0.012 * 0.075 / area
    alpha, rho = 2e8 / basis.concrete.E, area / 0.1
    strains = {"edge": 0.5 * (3e-4 + 5e-5 * 0.653), "end": 0.5 * alpha * fct * (1 + 1 / (alpha * rho)) / 2e8}
    assert design.checks["restraint crack width"].utilisation * 3e-4 == approx(spacing * strains[kind], rel=1e-3)
    assert design.minimum[0, [0, 2]] == approx(fct * 0.1 / 5e5)


def test_restraint_that_cracks_the_wall_defeats_class_2():
    def wall(cooling):
        return point(basis_of(EN, tightness=2, head=3, restraint={"kind": "edge", "cooling": cooling}))

    assert wall(8).ok
    assert wall(20).reason[0] == "tightness"


@pytest.mark.parametrize(("light", "moment"), [(0.1, 0), (0.3, 0), (0.3, 20), (0.2, -8), (0.1, 15)])
def test_snip_never_counts_more_than_the_sections_steel_ratio_for_two_faces_in_tension(light, moment):
    """(144) for the more stressed face lies between its values with ΣAs/(b·h) and with As/(b·h0)."""
    bars = ProvidedRebar(np.full(4, 0.012), np.array([0.1, 0, light, 0]))
    basis = basis_of(SNIP, moisture="saturated", assume_cracked=True)
    design = point(basis, None, {"Mx": moment, "Nx": 400}, provided=bars)
    areas = design.provided[0, [0, 2]]
    stresses = (200 + np.array([1, -1]) * moment / 0.14) / areas
    ratios = np.array([areas[stresses.argmax()] / 0.17, areas.sum() / 0.2])
    widths = 1.2 * 1.2 * stresses.max() / 2e8 * 20 * (3.5 - 100 * ratios) * 12 ** (1 / 3)
    assert widths.min() - 1e-9 <= 1e3 * design.crack_width.max() <= widths[0] + 1e-9
