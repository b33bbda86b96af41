"""The soil checks against closed forms, the codes' tables and the tank book's raft."""

import math
from dataclasses import replace

import pytest
from scipy.integrate import dblquad

from plita.design.codes import CODES
from plita.design.codes.common.soil import bearing_factors
from plita.design.soil import (
    BaseLoad,
    Borehole,
    Footing,
    Layer,
    flotation,
    overturning,
    settlement,
    sliding,
    subgrade_moduli,
)
from plita.errors import InputError

SNIP, SP, EN = (CODES[name].soil for name in ("snip-2.03.01-84", "sp-63", "en-1992"))
FILL = Layer(3, 16.5, 10e3)
BOOK = Borehole(
    (
        FILL,
        Layer(4, 18.6, 30e3, 0.3, 35, 1, "coarse_sand"),
        Layer(3.8, 18.7, 24e3, 0.3, 30, 1, "fine_sand"),
        Layer(20, 18.4, 24e3, 0.35, 23, 36, "firm_clay"),
    )
)
RAFT, P = Footing(36, 36, 3), 113228 / 36**2
SAND = Layer(40, 18, 20e3, 0.3, 30)


def test_spread_is_the_integral_of_boussinesq():
    assert Footing(2, 2, 0).spread([0, 0.4, 0.8, 2]) == pytest.approx([1, 0.960, 0.800, 0.336], abs=5e-4)
    integral = dblquad(lambda y, x: 1.5 / math.pi * 8 / (x * x + y * y + 4) ** 2.5, -1, 1, -2.5, 2.5)[0]
    assert Footing(5, 2, 0).spread(2) == pytest.approx(integral)
    assert Footing(2, None, 0).spread(1) == pytest.approx(1 - 2**-1.5)


def test_bearing_factors():
    assert bearing_factors(0) == pytest.approx((0, 1, math.pi))
    assert bearing_factors(30) == pytest.approx((1.15, 5.59, 7.95), abs=0.005)
    assert bearing_factors(33) == pytest.approx((1.44, 6.76, 8.88), abs=0.005)


def test_the_books_raft_settles():
    found = settlement(SP, BOOK, RAFT, P, limit=0.008)
    assert found.depth == pytest.approx(7.6)
    assert found.value == pytest.approx(0.0085, abs=5e-5)
    assert found.utilisation > 1
    assert found.working.holds is False


def test_the_books_resistance():
    """The book rounds the mean φ to 33° and γc to 1.35·1.15; with γ' 16.5 its formula gives 1062 kPa."""
    rounded = Borehole((FILL, *(replace(layer, friction=33) for layer in BOOK.layers[1:3]), BOOK.layers[3]))
    found = SP.bearing(rounded, RAFT, BaseLoad(mean=P, edge=1.1 * P), length_to_height=7.5)
    assert found.capacity == pytest.approx(1062 * (10.28 / 7.6 / 1.35) * (8.76 / 7.6 / 1.15), rel=1e-3)
    assert found.holds
    assert not SP.bearing(rounded, RAFT, BaseLoad(mean=P, edge=1300), length_to_height=7.5).holds


def test_a_weak_layer_below_governs_and_deepens_the_settlement():
    pad, top = Footing(2, 2, 1), Layer(2.2, 18, 30e3, friction=36, soil="coarse_sand")
    weak = Borehole((top, Layer(30, 17, 4e3, friction=5, cohesion=8, soil="soft_clay")))
    found = SP.bearing(weak, pad, BaseLoad(mean=250, edge=250))
    assert found.capacity > 250
    assert not found.holds
    depth = settlement(SP, weak, pad, 250).depth
    assert 250 * pad.spread(depth) == pytest.approx(0.2 * weak.overburden(1 + depth), rel=1e-4)


@pytest.mark.parametrize(("code", "share", "beta"), [(SP, 0.5, 0.8), (SNIP, 0.2, 0.8), (EN, 0.2, 1)])
def test_a_circle_settles_as_the_closed_form(code, share, beta):
    found = settlement(code, Borehole((SAND,)), Footing(6, None, 0), 200)
    z, r = found.depth, math.hypot(found.depth, 3)
    assert 200 * (1 - (z / r) ** 3) == pytest.approx(share * 18 * z, rel=1e-4)
    assert found.value == pytest.approx(beta * 200 / 20e3 * (z - r - 9 / r + 6), rel=1e-5)


def test_bedding_of_one_layer_on_rock():
    whole = subgrade_moduli(SP, Borehole((replace(SAND, thickness=4),), rock=True), Footing(30, 30, 0), 100)
    assert (whole.c1, whole.c2) == pytest.approx((20e3 * 0.7 / (1.3 * 0.4) / 4, 20e3 * 4 / (6 * 1.3)))
    split = Borehole((replace(SAND, thickness=1), replace(SAND, thickness=3)), rock=True)
    parts = subgrade_moduli(SP, split, Footing(30, 30, 0), 100)
    assert (parts.c1, parts.c2) == pytest.approx((whole.c1, whole.c2))
    assert subgrade_moduli(SP, split, Footing(300, 300, 0), 100, "winkler").c1 == pytest.approx(20e3 / 3.2, rel=1e-4)


def test_groundwater_lightens_the_soil():
    assert Borehole((SAND,), groundwater=2).overburden([1, 5]) == pytest.approx([18, 60])


def test_drained_bearing():
    """Nq 18.40 and Nγ 20.09 at 30°."""
    found = EN.bearing(Borehole((SAND,)), Footing(2.4, 2, 1), BaseLoad(vertical=1000, eccentricities=(0.2, 0)))
    assert found.capacity == pytest.approx(4 * (18 * 18.40 * 1.5 + 18 * 20.09 * 0.7) / 1.4, rel=1e-3)
    assert not EN.bearing(Borehole((SAND,)), Footing(2, 2, 1), BaseLoad(vertical=9, eccentricities=(2, 0))).holds


def test_stability():
    assert flotation(SP.safety["flotation"], weight=1100, permanent=900).utilisation == pytest.approx(1)
    assert flotation(EN.safety["flotation"], weight=1000, permanent=-450).utilisation == 0
    slide = sliding(EN.safety["sliding"], weight=500, friction=45, permanent=100, variable=50)
    assert slide.utilisation == pytest.approx(210 * 1.1 / 500)
    assert not sliding(SP.safety["sliding"], weight=500, uplift=500, friction=30, permanent=1).holds
    tip = overturning(EN.safety["overturning"], holding=100, permanent=50, variable=30)
    assert tip.utilisation == pytest.approx(100 / 90)
    assert "FAILS" in tip.working.text


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: settlement(SP, Borehole((FILL,)), Footing(10, 10, 1), 200), "deeper layers"),
        (lambda: settlement(SP, Borehole((FILL,), rock=True), Footing(10, 10, 4), 200), "deeper layers"),
        (lambda: subgrade_moduli(SP, BOOK, RAFT, 0), "above zero"),
        (lambda: SP.bearing(BOOK, Footing(2, 2, 1), BaseLoad(mean=100, edge=100)), "friction"),
        (lambda: Layer(1, 18, 1e4, poisson=0.5), "poisson"),
        (lambda: Layer(1, 18, 1e4, soil="fine sand"), "fine_sand"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call()
