import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from plita.errors import InputError
from plita.meshes.geometry import Flat, Geometry, Line, Refinement, Revolved, Spot, area_vectors
from plita.meshes.mesher import build_mesh
from plita.meshes.search import edges_at, nodes_at
from plita.meshes.segments import lengths

SEEDED = settings(max_examples=40, derandomize=True, deadline=None, database=None)


def flat(name, corners, **more):
    return Flat(name, np.array(corners, dtype=float), **more)


def floor(a=6, b=4, **more):
    return flat("floor", [[0, 0, 0], [a, 0, 0], [a, b, 0], [0, b, 0]], **more)


def upright(name, start, end, height=3, **more):
    return flat(name, [[*start, 0], [*end, 0], [*end, height], [*start, height]], **more)


def rim(mesh, count=1):
    """The length of the edges that have that many cells."""
    return lengths(mesh.nodes[mesh.edges.nodes[mesh.edges.count == count]]).sum()


def faces_right(mesh):
    return (np.sum(area_vectors(mesh.nodes, mesh.cells) * mesh.axes[:, 2], axis=1) > 0).all()


@SEEDED
@given(st.lists(st.floats(1, 5), min_size=3, max_size=9), st.floats(0.2, 1.5), st.booleans())
def test_any_polygon_is_covered_exactly(radii, size, holed):
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    corners = np.c_[radii * np.cos(angles), radii * np.sin(angles), 0 * angles]
    shape = flat("s", corners, openings=(corners[::-1] * 0.3,) * holed)
    mesh = build_mesh(Geometry((shape,), size))
    assert mesh.areas.sum() == pytest.approx(shape.area, rel=1e-3)
    assert rim(mesh) == pytest.approx(shape.polygon.length, rel=1e-3)
    assert faces_right(mesh)


@SEEDED
@given(st.lists(st.integers(1, 39), min_size=8, max_size=8), st.sampled_from([0.3, 0.5, 1.1]))
def test_walls_anywhere_on_a_floor_are_joined_along_their_whole_length(numbers, size):
    ends = np.reshape(numbers, (2, 2, 2)) / 10
    lines = shapely.linestrings(ends)
    assume(lengths(ends).min() > 0.5 and lines[0].intersection(lines[1].buffer(0.01)).length < 0.1)
    mesh = build_mesh(Geometry((floor(), upright("a", *ends[0]), upright("b", *ends[1], size=0.4)), size))
    level = mesh.nodes[mesh.edges.nodes, 2].max(axis=1) < 1e-6
    length = lengths(mesh.nodes[mesh.edges.nodes])
    assert length[level & (mesh.edges.count == 3)].sum() == pytest.approx(lengths(ends).sum(), rel=1e-3)
    assert length[level & (mesh.edges.count == 1)].sum() == pytest.approx(20)
    assert faces_right(mesh)


def test_unequal_divisions_and_a_t_junction_stay_rectangles():
    shapes = (floor(divisions=(5, 3)), upright("a", (0, 0), (6, 0), divisions=(7, 2)), upright("b", (2.2, 0), (2.2, 3)))
    mesh = build_mesh(Geometry(shapes, 0.5))
    assert (mesh.corners == 4).all()
    assert rim(mesh, 3) == pytest.approx(3 + 3)
    assert rim(mesh) == pytest.approx(14 + 12 + 6)


def test_a_hopper_of_trapezoids_is_closed():
    top, low = np.array([[-2, -2, 2], [2, -2, 2], [2, 2, 2], [-2, 2, 2]]), np.array([0.2, 0.2, 0])
    sides = [flat(str(i), [top[i - 1] * low, top[i] * low, top[i], top[i - 1]]) for i in range(4)]
    mesh = build_mesh(Geometry(tuple(sides), 0.2))
    assert rim(mesh) == pytest.approx(16 + 3.2)
    assert mesh.areas[mesh.corners == 4].sum() > 0.7 * mesh.areas.sum()


def test_a_round_wall_joins_a_square_floor_and_a_flat_partition():
    slab = flat("floor", [[-4, -4, 0], [4, -4, 0], [4, 4, 0], [-4, 4, 0]])
    shell = Revolved("shell", np.array([[3.0, 0], [3, 2]]))
    mesh = build_mesh(Geometry((slab, shell, upright("partition", (-3, 0), (3, 0), 1.3)), 0.4))
    assert rim(mesh, 3) == pytest.approx(6 * np.pi + 6 + 2.6, rel=1e-3)
    assert rim(mesh) == pytest.approx(32 + 6 * np.pi + 6, rel=1e-3)


def test_a_mapped_quadrilateral_joins_a_finer_neighbour():
    skew = flat("skew", [[6, 0, 0], [9, 1, 0], [9, 3.5, 0], [6, 4, 0]], divisions=(3, 3))
    mesh = build_mesh(Geometry((floor(), skew), 0.5))
    assert rim(mesh) == pytest.approx(20 + skew.polygon.length - 8)


def test_surfaces_of_revolution_meet_in_a_t():
    shapes = Revolved("floor", np.array([[0.0, 0], [4, 0]])), Revolved("wall", np.array([[3.3, 0], [3.3, 2]]))
    mesh = build_mesh(Geometry(shapes, 0.5))
    assert rim(mesh, 3) == pytest.approx(6.6 * np.pi, rel=1e-3)
    assert mesh.axes[mesh.surface == 0, 2] == pytest.approx(np.tile([0, 0, 1], ((mesh.surface == 0).sum(), 1)))
    assert (np.sum(mesh.axes[mesh.surface == 1, 2] * mesh.centres[mesh.surface == 1], axis=1) < 0).all()


@pytest.mark.parametrize(
    "shape", [floor(divisions=(3, 2)), flat("skew", [[0, 0, 0], [6, 0, 0], [7, 4, 0], [0, 5, 0]], divisions=(3, 2))]
)
def test_a_support_off_the_nodes_gets_one(shape):
    spot = Spot((1.234, 2.345, 0))
    mesh = build_mesh(Geometry((shape,), 1, marks=(spot,)))
    assert len(nodes_at(mesh, spot)) == 1
    assert rim(mesh) == pytest.approx(shape.polygon.length)


def test_a_skew_line_becomes_edges():
    line = Line(((0.4, 0.3, 0), (5.1, 3.3, 0)))
    mesh = build_mesh(Geometry((floor(),), 0.5, marks=(line,)))
    assert lengths(mesh.nodes[edges_at(mesh, line)]).sum() == pytest.approx(np.hypot(4.7, 3))


def test_refinement_is_local_and_keeps_rectangles():
    mesh = build_mesh(Geometry((floor(12, 12),), 1, refinements=(Refinement(((6, 6, 0),), 0.5, 0.1),)))
    near = np.abs(mesh.centres - [6, 6, 0]).max(axis=1) < 0.5
    assert mesh.areas[near].max() == pytest.approx(0.01)
    assert mesh.areas.max() > 0.7
    assert (mesh.corners == 4).all()


def test_overlapping_surfaces_are_refused():
    with pytest.raises(InputError, match='overlaps the surface "floor"'):
        build_mesh(Geometry((floor(), flat("pad", [[1, 1, 0], [2, 1, 0], [2, 2, 0], [1, 2, 0]])), 0.5))
    with pytest.raises(InputError, match="overlaps"):
        build_mesh(
            Geometry(tuple(Revolved(name, np.array([[3.0, z], [3, 2]])) for name, z in (("a", 0), ("b", 1))), 0.5)
        )
