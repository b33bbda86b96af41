"""The factor on the elastic deflection, at its limits and by the codes' formulas written out."""

import math

import numpy as np
import pytest

from plita.design.members.deflection import Spans, long_term_deflection


def slab(moment, area=1e-3):
    return Spans(span=5, elastic=0.005, long_term=moment, total=moment, depth=0.2, edge=0.03, area=area)


def cracked(alpha):
    """k = √(2αρ + (αρ)²) − αρ, and I = α·As·d²·(1 − k)(1 − k/3)."""
    product = alpha * 1e-3 / 0.17
    k = math.sqrt(2 * product + product**2) - product
    return alpha * 1e-3 * 0.17**2 * (1 - k) * (1 - k / 3)


def test_plain_uncracked_concrete_only_creeps(en, sp, snip):
    factors = [long_term_deflection(code, slab(1, 0), creep=2).factor.item() for code in (en, sp, snip)]
    assert factors == pytest.approx([3, 3, 2 / 0.85])


def test_far_past_cracking_the_section_is_fully_cracked(en, sp):
    expected = 3 * 0.2**3 / 12 / cracked(3 * 200e6 / en.concrete.E)
    assert long_term_deflection(en, slab(1e5), creep=2).factor == pytest.approx(expected)
    reduced = 18.5e3 / 0.0028
    expected = 30e6 * 0.2**3 / 12 / (reduced * cracked(200e6 / reduced))
    assert long_term_deflection(sp, slab(1e9), creep=2).factor == pytest.approx(expected)


def test_snip_formula_160(snip):
    """The tank book's wall, with z = 153.5 mm; ψs is 1 to within 1 %."""
    xi = 2 * (1 - 153.5 / 170)
    softness = (1 / (200e6 * 1131e-6) + 0.9 / (xi * 0.17 * 27e6 * 0.15)) / (0.17 * 0.1535)
    found = long_term_deflection(snip, slab(56.5, 1131e-6), creep=0)
    assert found.factor == pytest.approx(27e6 * 0.2**3 / 12 * softness, rel=0.01)


def test_the_factor_grows_with_the_moment_and_the_working_agrees(any_code):
    found = long_term_deflection(any_code, slab(np.linspace(0, 50, 11)), creep=2)
    assert (np.diff(found.factor) >= 0).all()
    assert found.utilisation == pytest.approx(found.factor * 0.005 / 0.02)
    assert [found.working(i).holds for i in (0, 10)] == [True, False]
