"""Chosen bars cover every point, obey the rules, and weigh no more than a search of all layouts finds."""

import itertools
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from plita.design.bars import BarSet, Detailing, Layout, Zone, anchorage, choose_bars, detailing, drawn_zone
from plita.design.codes.en1992 import materials as en
from plita.design.codes.en1992.code import En1992
from plita.design.codes.snip.code import Snip
from plita.design.codes.sp63.code import Sp63
from plita.errors import InputError

EN = En1992(), en.concrete("C30/37"), en.steel("B500")
RULES = detailing(*EN, thickness=0.25, position="bottom")


def grid(nx, ny, size):
    x, y = np.meshgrid(np.arange(nx), np.arange(ny), indexing="ij")
    points = (np.column_stack([x.ravel(), y.ravel()]) + 0.5) * size
    return points, np.hstack([points - size / 2, points + size / 2]), shapely.box(0, 0, nx * size, ny * size)


def choose(points, extents, outline, need, **more):
    return choose_bars(points, extents, need, outline=outline, **{"direction": "x", "rules": RULES} | more)


def test_anchorage_by_each_code():
    slab = {"thickness": 0.2, "position": "bottom"}
    assert anchorage(*EN, 0.02, **slab) == 0.92  # 5·434.8/3.04 = 715, and the shift of 200
    assert anchorage(*EN, 0.02, thickness=0.3, position="top") == 1.33  # 715/0.7 + 300
    assert anchorage(Sp63(), Sp63().concrete("B25"), Sp63().steel("A500", 0.02), 0.02, **slab) == 0.83  # 41.4 Ø
    assert anchorage(Snip(), Snip().concrete("B20"), Snip().steel("A-III", 0.02), 0.02, **slab) == 0.67


def test_an_even_need_gets_the_lightest_plain_mesh():
    choice = choose(*grid(6, 6, 1.0), {0.012: 750e-6})
    assert choice.layout == Layout("x", BarSet(0.012, 0.15))
    assert choice.mass == pytest.approx(36 / 0.15 * 0.888, rel=1e-3)  # Ø12 weighs 0.888 kg/m


def test_a_peak_gets_a_zone():
    points, extents, outline = grid(40, 40, 0.25)
    peak = (abs(points - [5, 3]) < [1, 0.5]).all(axis=1)
    layout = choose(points, extents, outline, {0.032: np.where(peak, 1900e-6, 390e-6)}, direction="y").layout
    assert layout.base == BarSet(0.01, 0.2)
    assert [(zone.bars, zone.box) for zone in layout.zones] == [(BarSet(0.02, 0.2), (4, 2.5, 6, 3.5))]
    assert not layout.needs_bends(layout.zones[0], outline)


@pytest.mark.parametrize("seed", range(6))
def test_no_layout_is_lighter(seed):
    """Every set of up to three separate zones on a 3 × 3 grid, on every base, with every extra diameter."""
    rules = Detailing((0.01, 0.016, 0.02), (0.4, 0.64, 0.8), (0.15, 0.2), 0.25, 0.025)
    points, extents, outline = grid(3, 3, 2.0)
    need = 300e-6 + 2000e-6 * np.random.default_rng(seed).random((3, 3)) ** 4
    spans = list(itertools.combinations(range(4), 2))
    blocks = [(i, j, {*itertools.product(range(*i), range(*j))}) for i in spans for j in spans]
    lightest = math.inf
    for d, s in itertools.product(rules.diameters, rules.spacings):
        base = math.pi * d * d / 4 / s
        short = {tuple(cell) for cell in np.argwhere(need > base)}
        priced = []
        for i, j, cells in blocks:
            for extra, tail in zip(rules.diameters, rules.anchorages, strict=True):
                if base + math.pi * extra**2 / 4 / s >= need[slice(*i), slice(*j)].max():
                    length = min(2 * i[1] + tail, 6) - max(2 * i[0] - tail, 0)
                    number = math.ceil(2 * (j[1] - j[0]) / s - 1e-9)
                    priced.append((cells, number * length * math.pi * extra**2 / 4))
                    break
        for zones in itertools.chain(*(itertools.combinations(priced, n) for n in range(4))):
            covered = set().union(*(cells for cells, _ in zones))
            if short <= covered and len(covered) == sum(len(cells) for cells, _ in zones):
                lightest = min(lightest, 7850 * (36 * base + sum(cost for _, cost in zones)))
    choice = choose(points, extents, outline, {0.02: need.ravel()}, rules=rules, worth=0, most_zones=9)
    assert not choice.uncovered.any()
    assert choice.mass <= lightest * (1 + 1e-9)
    if len(choice.layout.zones) <= 3:
        assert choice.mass == pytest.approx(lightest)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 300), st.integers(0, 6), st.sampled_from("xy"))
def test_every_scattered_point_is_covered(seed, size, most, direction):
    random = np.random.default_rng(seed)
    points = random.random((size, 2)) * [12, 7]
    half = random.uniform(0.05, 0.4, (size, 2))
    peaks = random.random((3, 1, 2)) * [12, 7]
    thin = 200e-6 + 900e-6 * np.exp(-((points - peaks) ** 2).sum(axis=2)).sum(axis=0)
    extents, outline = np.hstack([points - half, points + half]), shapely.box(0, 0, 12, 7)
    need = {d: thin * (d / 0.008) ** (1 / 3) for d in RULES.diameters}
    choice = choose(points, extents, outline, need, direction=direction, most_zones=most)
    provided = choice.layout.provided(points)
    assert (provided.area >= thin * (provided.largest / 0.008) ** (1 / 3) - 1e-10).all()
    assert not choice.uncovered.any()
    assert len(choice.layout.zones) <= most
    assert RULES.breaches(choice.layout) == []


def test_points_that_no_bars_serve_are_marked():
    need = np.array([400e-6, np.inf, np.nan, 0.05])
    choice = choose(*grid(4, 1, 1.0), {0.016: need})
    assert choice.uncovered.tolist() == [False, True, True, True]


def test_bars_that_cannot_fit_are_refused():
    with pytest.raises(InputError, match="no listed bars fit"):
        choose(*grid(2, 2, 1.0), {0.006: 1e-4})
    with pytest.raises(InputError, match="sizes above zero"):
        detailing(*EN, thickness=0.2, position="top", spacings=[])


def test_a_given_layout():
    outline = shapely.box(0, 0, 6, 4).difference(shapely.box(4, 1, 5, 2))
    zone = drawn_zone(BarSet(0.016, 0.2), (0, 0, 3, 2), "x", 0.5, outline)
    assert zone.box == (0, 0, 2.5, 2)
    layout = Layout("x", BarSet(0.01, 0.2), (zone,))
    provided = layout.provided([[0.1, 1], [2.8, 1]])
    assert provided.area == pytest.approx([1398e-6, 392.7e-6], rel=1e-3)
    assert provided.spacing == pytest.approx([0.1, 0.2])
    assert layout.mass(outline) == pytest.approx(23 * 5 * 0.617 + 10 * 3 * 1.578, rel=1e-3)
    assert layout.needs_bends(zone, outline)
    with pytest.raises(InputError, match="count nowhere"):
        drawn_zone(BarSet(0.016, 0.2), (1, 0, 1.9, 2), "x", 0.5, outline)
    crowded = Layout("x", BarSet(0.025, 0.3), (Zone(BarSet(0.025, 0.05), (0, 0, 1, 1), 1),))
    assert len(RULES.breaches(crowded)) == 2
