"""Punching against the codes' closed forms for inner, edge and corner columns."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely
from shapely.affinity import rotate, translate
from structuralcodes.codes.ec2_2004.shear import VRdc

from plita.design.members.perimeters import LoadedArea, rectangle
from plita.design.members.punching import Punching
from plita.design.members.punching_rules import PunchingForces
from plita.errors import InputError


@dataclass(frozen=True)
class Post:
    centre: tuple
    size: tuple | float
    thickness: float
    depth: float
    ratio: float = 0.0


class Uniform:
    """A force along −z with its moments, and a uniform pressure against it."""

    opposed = ()

    def __init__(self, force, mx=0, my=0, relief=0):
        force, mx, my, relief = np.broadcast_arrays(*np.atleast_1d(force, mx, my, relief))
        self.direct, self.relief = np.sign(force) * np.array([force, my, -mx], dtype=float), relief

    def within(self, region):
        spread = -np.outer([1, region.centroid.x, region.centroid.y], self.relief * region.area)
        return PunchingForces(self.direct, 0 * spread, spread, 0 * spread[0], spread[0] > np.inf)


SLAB, D = shapely.box(0, 0, 12, 12), 0.2
INNER = Post((6, 6), (0.4, 0.4), 0.24, D, 0.01)
V_RD = VRdc(30, 200, 2000, 1000, 0, 240e3, 20) / 200  # kPa


def check(materials, post=INNER, outline=SLAB, **forces):
    area = LoadedArea(rectangle(post.size), post.thickness, post.depth, post.ratio)
    return Punching(materials, area, translate(outline, -post.centre[0], -post.centre[1]), Uniform(**forces))


def value(found, symbol):
    return next(s.result.number for s in found.working().steps if s.result and s.result.symbol == symbol)


def test_en_inner_column_with_a_moment(en):
    c1, c2 = 0.6, 0.3
    u = 2 * (c1 + c2) + 4 * math.pi * D
    w = c1**2 / 2 + c1 * c2 + 4 * c2 * D + 16 * D**2 + 2 * math.pi * D * c1
    found = check(en, replace(INNER, size=(c1, c2)), force=[100, 400], my=[0, 60])
    assert found.utilisation == pytest.approx((400 + 0.7 * 60 * u / w) / (u * D * V_RD), rel=3e-4)
    assert (found.position, found.combination) == ("inner", 1)


def test_en_round_column_6_42(en):
    found = check(en, replace(INNER, size=0.4), force=-400, mx=40)
    beta = 1 + 0.6 * math.pi * 0.1 / 1.2
    assert found.utilisation == pytest.approx(beta * 400 / (math.pi * 1.2 * D * V_RD), rel=1e-3)


@pytest.mark.parametrize(
    ("centre", "position", "u", "reduced", "face"),
    [
        ((0.2, 6), "edge", 1200 + 400 * math.pi, 800 + 400 * math.pi, 1000),
        ((6, 11.5), "edge", 1800 + 400 * math.pi, 1550 + 400 * math.pi, 1600),
        ((11.8, 0.2), "corner", 800 + 200 * math.pi, 400 + 200 * math.pi, 600),
    ],
)
def test_en_perimeters_at_edges(en, centre, position, u, reduced, face):
    found = check(en, replace(INNER, centre=centre), force=200)
    assert found.position == position
    assert [value(found, symbol) for symbol in ("u", "u*", "u0")] == pytest.approx([u, reduced, face], rel=2e-4)


def test_en_soil_relief_tries_every_perimeter(en):
    def used(a):
        area = 0.16 + 1.6 * a + math.pi * a * a
        return (900 - 400 * area) / ((1.6 + 2 * math.pi * a) * D * V_RD * 2 * D / a)

    found = check(en, outline=shapely.box(5.25, 5.25, 6.75, 6.75), force=900, relief=400)
    assert found.utilisation == pytest.approx(max(used(i * D / 100) for i in range(1, 201)), rel=2e-3)


def test_an_opening_hides_its_share(sp):
    holed = SLAB.difference(shapely.box(6.6, 5.8, 7, 6.2))
    assert value(check(sp, outline=holed, force=100), "u") == pytest.approx(2400 - 200)
    far = SLAB.difference(shapely.box(8, 5.8, 8.4, 6.2))
    assert value(check(sp, outline=far, force=100), "u") == pytest.approx(2400)


def test_russian_inner_column(sp, snip):
    assert check(snip, force=500, relief=100).utilisation == pytest.approx((500 - 64) / (900 * 2.4 * D))
    w = 0.6 * (0.6 + 0.2)
    assert check(sp, force=300, mx=40).utilisation == pytest.approx((300 / 2.4 + 20 / w) / (1050 * D))
    assert check(sp, force=300, mx=400).utilisation == pytest.approx(1.5 * 300 / (2.4 * 1050 * D))


def test_a_moment_that_centres_an_edge_perimeter_is_not_counted_on(sp):
    """It would fall in a thicker slab. So the result stays between 1.3 and SP's greatest 1.5 times the force's own."""
    offset = (0.6 * 0.3 + 2 * 0.5 * 0.05) / 1.6
    found = check(sp, replace(INNER, centre=(0.2, 6)), force=200, my=2 * 200 * offset)
    assert 1.3 < found.utilisation / (200 / (1.6 * 1050 * D)) < 1.5


def test_turning_the_slab_changes_nothing(any_code):
    slab = SLAB.difference(shapely.box(1, 6.3, 1.8, 6.6))
    one = check(any_code, Post((0.4, 6), (0.5, 0.3), 0.24, D), slab, force=200, mx=10, my=25, relief=20)
    turned = rotate(slab, 90, (0, 0))
    other = check(any_code, Post((-6, 0.4), (0.3, 0.5), 0.24, D), turned, force=200, mx=-25, my=10, relief=20)
    assert other.utilisation == pytest.approx(one.utilisation, rel=1e-5)


def test_the_cures(any_code):
    found = check(any_code, force=740)
    assert found.working().holds is False
    for more, holds in ((0.0, True), (-0.01, False)):
        depth = found.thickness + more - 0.04
        thicker = replace(INNER, thickness=depth + 0.04, depth=depth, ratio=0.01 * D / depth)
        assert check(any_code, thicker, force=740).holds == holds
    if any_code.code.name == "en-1992":
        u = 1.6 + 4 * math.pi * D
        assert 0.75 * V_RD * u * D + 2 * found.stirrups[0] * 300e3 == pytest.approx(740, rel=1e-3)
        assert 0 <= found.stirrups[1] + 1.5 * D - (740 / (V_RD * D) - 1.6) / (2 * math.pi) < D / 4
    else:
        strength = 280e3 if any_code.code.name == "sp-63" else 175e3
        assert any_code.concrete.fct * 2.4 * D + 0.8 * strength * found.stirrups[0] == pytest.approx(740)
    assert check(any_code, force=1500).stirrups[0] == math.inf


def test_a_slanted_edge_cuts_the_perimeter(sp):
    found = check(sp, outline=shapely.Polygon([(0, 0), (12, 0), (0, 12)]), force=100)
    square_to_the_edge = 2 * (400 + 100 + 2 * 100 * math.tan(math.pi / 8))
    assert (found.position, value(found, "u")) == ("edge", pytest.approx(square_to_the_edge, rel=1e-5))


def test_a_slab_inside_the_perimeter_is_not_punched(sp):
    assert not check(sp, outline=shapely.box(5.75, 5.75, 6.25, 6.25), force=100).applies


def test_a_post_off_the_slab_is_refused(en):
    with pytest.raises(InputError, match="off the slab"):
        check(en, replace(INNER, centre=(13, 6)), force=1).working()
