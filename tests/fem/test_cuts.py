"""The resultants of cuts against the statics of what lies to one side."""

import numpy as np
import pytest

from verification.models import edges, mapped_mesh, model, pressure, rectangle, run, run_on_mesh, wall

MESHES = ["regular", "distorted", "triangles"]
SQUARE = rectangle(6, 6)
CORNERS = [{"point": corner, "fix": "pinned"} for corner in SQUARE]


def cut(table, *lines, pattern=None, on=None):
    table = table | {"cuts": {str(n): {"line": line} | ({"on": on} if on else {}) for n, line in enumerate(lines)}}
    if pattern:
        table["surfaces"] = {"s": {key: value for key, value in table["surfaces"]["s"].items() if key != "corners"}}
        results = run_on_mesh(table, *mapped_mesh(lambda u, v: (6 * u, 6 * v, 0 * u), 6, 6, pattern))
    else:
        results = run(table)
    return list(results.summary["results"]["load"]["cuts"].values())


def flat(*points):
    return [[x, y, 0] for x, y in points]


def slab(loads, supports, surface=None, **mesh):
    return model({"corners": SQUARE, "thickness": 0.25, **(surface or {})}, loads, supports, **{"size": 1} | mesh)


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("pattern", MESHES)
def test_straight_cuts_between_free_edges(pattern, theory):
    places = np.array([0.4, 1, 1.5, 2.2])
    lines = [flat((x, 0), (x, 6)) for x in places.tolist()] + [flat((2.5, 0), (0, 2.5)), flat((0, 3), (3, 0))]
    *across, skew, back = cut(slab(pressure(10), CORNERS, theory=theory), *lines, pattern=pattern)
    assert [sums["Qn"] for sums in across] == pytest.approx(180 - 60 * places, rel=1e-3)
    assert [sums["Mn"] for sums in across] == pytest.approx(180 * places - 30 * places**2, rel=3e-3)
    if pattern != "triangles":  # whose diagonals make the four reactions differ
        assert [skew["Qn"], back["Qn"]] == pytest.approx([90 - 5 * 2.5**2, 5 * 3**2 - 90], rel=2e-3)
        assert skew["Mn"] == pytest.approx(2.5 / np.sqrt(2) * (90 - 5 * 2.5**2 / 3), rel=3e-3)


def cantilever(loads, surface=None, **mesh):
    return slab(loads, edges(SQUARE, None, None, None, "clamped"), surface, **mesh)


@pytest.mark.parametrize("pattern", MESHES)
def test_loads_in_the_crossed_cells_count_on_their_own_side(pattern):
    loads = [
        {"type": "point", "at": [2.2, 1.3, 0], "force": [7, 0, -100]},
        {"type": "point", "at": [2.6, 4.4, 0], "force": [5, 3, -30]},
        {"type": "patch", "on": "s", "center": [2.5, 3, 0], "size": [0.4, 0.6], "total": 80},
        {"type": "line", "line": flat((0, 6), (6, 6)), "force": [0, 0, -10]},
        {"type": "line", "line": flat((0, 0), (6, 5)), "force": [0, 0, -6 / np.sqrt(61)]},
        {"type": "temperature", "mean": 20, "difference": 15},
        {"type": "self_weight"},
    ]
    (sums,) = cut(cantilever(loads), flat((2.4, 0), (2.4, 6)), pattern=pattern)
    even = 3.6 * (10 + 1 + 37.5)
    assert [sums[name] for name in ("Qn", "Nn", "Nnt")] == pytest.approx([30 + 60 + even, 5, 3], abs=0.05)
    assert sums["Mn"] == pytest.approx(-30 * 0.2 - 60 * 0.15 - even * 1.8, rel=1e-3)


@pytest.mark.parametrize("pattern", MESHES)
def test_along_a_support_in_either_direction(pattern):
    up, down = cut(cantilever(pressure(10)), flat((0, 0), (0, 6)), flat((0, 6), (0, 0)), pattern=pattern)
    assert [up["Qn"], down["Qn"], up["Mn"], down["Mn"]] == pytest.approx([360, -360, -1080, -1080], rel=1e-3)


@pytest.mark.parametrize("pattern", MESHES)
def test_polylines_and_closed_cuts(pattern):
    table = cantilever([*pressure(10), {"type": "point", "at": [3, 3, 0], "force": [0, 0, -500]}])
    square, off = flat((2, 2), (4, 2), (4, 4), (2, 4), (2, 2)), flat((1.7, 1.4), (4.7, 1.4), (1.7, 5.4), (1.7, 1.4))
    found = cut(
        table, square, square[::-1], off, off[::-1], flat((4, 0), (4, 2.5), (1.5, 2.5), (1.5, 6)), pattern=pattern
    )
    assert [sums["Qn"] for sums in found] == pytest.approx([-540, 540, -560, 560, 500 + 50 + 157.5], rel=2e-3)


def test_a_cut_through_an_opening():
    table = cantilever(pressure(10), {"openings": [flat((2, 2), (4, 2), (4, 3.5), (2, 3.5))]}, size=0.7)
    for x, sums in zip((2, 2.9, 4), cut(table, *(flat((x, 0), (x, 6)) for x in (2, 2.9, 4))), strict=True):
        assert sums["Qn"] == pytest.approx(60 * (6 - x) - 15 * (4 - x), rel=1e-3)
        assert sums["Mn"] == pytest.approx(-30 * (6 - x) ** 2 + 7.5 * (4 - x) ** 2, rel=1e-3)


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_a_part_of_a_cut_has_the_shear_of_naviers_series(theory):
    """Between simply supported edges, the whole cut has the edge forces, −Mnt at its end and Mnt at its start."""
    m, n = np.meshgrid(*[np.arange(1, 400, 2) * np.pi / 6] * 2)
    bent = 16 * 10 / (36 * m * n * (m**2 + n**2) ** 2)

    def shear(x, start, end):
        return np.sum(bent * (m**2 + n**2) * m * np.cos(m * x) * (np.cos(n * start) - np.cos(n * end)) / n)

    held = edges(SQUARE, ["uz", "ry"], ["uz", "rx"]) if theory == "thick" else edges(SQUARE, "pinned")
    lines = [(1, 1, 2.5), (1.2, 0.9, 2.6), (0, 1, 3)] + [(1, 0, 6), (1.2, 0, 6)] * (theory == "thin")
    found = cut(slab(pressure(10), held, size=0.25, theory=theory), *(flat((x, a), (x, b)) for x, a, b in lines))
    for (x, start, end), sums in zip(lines, found, strict=True):
        edge = -0.8 * np.sum(bent * m * n * np.cos(m * x)) * 2 * (end == 6)
        assert sums["Qn"] == pytest.approx(shear(x, start, end) + edge, rel=0.01), (x, start, end)


@pytest.mark.parametrize("bedding", [{}, {"lift_off": True}])
def test_a_raft_against_hetenyis_beam(bedding):
    """A line load on the end, and enough weight to keep the contact."""
    loads = [{"type": "line", "line": flat((0, 0), (0, 1)), "force": [0, 0, -100]}, *pressure(30)]
    surface = {"corners": rectangle(12, 1), "thickness": 0.25, "bedding": {"c1": 5e4, **bedding}}
    decay = (5e4 / (4 * 30e6 * 0.25**3 / 12)) ** 0.25
    x = np.array([0.5, 0.7, 1.9])
    found = cut(model(surface, loads, [], {"nu": 0}, size=0.5), *(flat((at, 0), (at, 1)) for at in x.tolist()))
    wave = -100 * np.exp(-decay * x)
    assert [sums["Mn"] for sums in found] == pytest.approx(wave * np.sin(decay * x) / decay, abs=0.2)
    assert [sums["Qn"] for sums in found] == pytest.approx(wave * (np.cos(decay * x) - np.sin(decay * x)), abs=0.8)


@pytest.mark.parametrize("level", [0, 1, 1.3])
def test_the_walls_of_a_core_share_its_shear_and_weight(level):
    plan = [(0, 0), (3, 0), (3, 2), (0, 2)]
    sides = list(zip(plan, plan[1:] + plan[:1], strict=True))
    loads = [{"type": "self_weight"}, {"type": "line", "line": [[0, 0, 5], [3, 0, 5]], "force": [40, 10, 0]}]
    table = model({}, loads, [{"plane": {"z": 0}, "fix": "clamped"}], size=1)
    table["surfaces"] = {
        str(n): {"corners": [[*a, 0], [*b, 0], [*b, 5], [*a, 5]], "thickness": 0.2, "material": "m"}
        for n, (a, b) in enumerate(sides)
    }
    total = np.zeros(3)
    for (a, b), sums in zip(sides, cut(table, *([[*b, level], [*a, level]] for a, b in sides)), strict=True):
        t, n = np.r_[np.subtract(a, b), 0] / np.hypot(*np.subtract(a, b)), np.array([0, 0, 1])
        total += sums["Nn"] * n + sums["Nnt"] * t - sums["Qn"] * np.cross(n, t)
    assert total == pytest.approx([120, 30, -50 * (5 - level)], abs=0.05)


def test_a_wall_at_a_hinge_on_its_footing():
    table = model({"corners": wall(4, 3), "thickness": 0.2}, pressure(5), [], size=0.8)
    table["surfaces"]["base"] = {"corners": flat((0, -1), (4, -1), (4, 1), (0, 1)), "thickness": 0.4, "material": "m"}
    table["surfaces"]["base"]["bedding"] = {"c1": 5e4, "horizontal": 2e4}
    (rigid,) = cut(table, [[0, 0, 0], [4, 0, 0]], on="s")
    assert [rigid["Qn"], rigid["Mn"]] == pytest.approx([-60, -90], rel=1e-3)
    table |= {
        "joints": [{"between": ["s", "base"], "type": "hinged"}],
        "supports": edges(wall(4, 3), None, None, ["uy"], None),
    }
    (hinged,) = cut(table, [[0, 0, 0], [4, 0, 0]], on="s")
    assert [hinged["Qn"], hinged["Mn"]] == pytest.approx([-30, 0], abs=0.05)


def test_a_round_tank_along_its_foot_and_its_height():
    """The base shear and moment of a long cylinder (Timoshenko, art. 117); the hoop force takes the rest."""
    loads = [{"type": "hydrostatic", "on": "s", "level": 6, "unit_weight": 10}, {"type": "self_weight"}]
    table = model(
        {"profile": [[5, 0], [5, 6]], "thickness": 0.2},
        loads,
        [{"plane": {"z": 0}, "fix": "clamped"}],
        {"nu": 0},
        size=0.25,
    )
    turn = np.linspace(0, 2 * np.pi, 48).tolist()
    rings = ([[5 * np.cos(a), 5 * np.sin(a), z] for a in turn] for z in (0, 2.2))
    foot, middle, height = cut(table, *rings, [[5, 0, 0], [5, 0, 6]])
    beta, length = 3**0.25, 10 * np.pi
    shear, moment = 10 * (12 * beta - 1) / (2 * beta**2), 10 * (6 - 1 / beta) / (2 * beta**2)
    assert np.abs([foot["Qn"], foot["Mn"]]) / length == pytest.approx([shear, moment], rel=0.01)
    assert [foot["Nn"], middle["Nn"]] == pytest.approx([-30 * length, -19 * length], rel=0.003)
    assert height["Nn"] == pytest.approx(5 * (180 - shear), rel=0.005)


def test_at_the_face_of_a_column():
    table = slab(pressure(10), [{"point": [3, 3, -3], "fix": "clamped"}], size=0.6)
    table["beams"] = {"c": {"line": [[3, 3, -3], [3, 3, 0]], "width": 0.4, "height": 0.4, "material": "m"}}
    inside, outside, middle = cut(table, flat((3.2, 0), (3.2, 6)), flat((3.2, 6), (3.2, 0)), flat((3, 0), (3, 6)))
    assert [inside["Qn"], outside["Qn"], middle["Qn"]] == pytest.approx([168, -168, 0], abs=1)
    assert [inside["Mn"], outside["Mn"], middle["Mn"]] == pytest.approx([-235.2, -235.2, -252], rel=0.005)
