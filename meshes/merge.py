"""Joins separate meshes into one that conforms: shared nodes, and no node in the middle of an edge."""

from dataclasses import replace
from itertools import chain

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from plita.meshes.mesh import Mesh
from plita.meshes.segments import lengths, project


def components(count: int, pairs: np.ndarray) -> np.ndarray:
    """A label, from 0, for each of `count` things, the same for those that the pairs connect."""
    graph = coo_array((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def merge_close(points: np.ndarray, tolerance: float, owner: np.ndarray | None = None) -> np.ndarray:
    """For each point, the first that coincides with it. Points of one owner are never taken for each other."""
    pairs = KDTree(points).query_pairs(tolerance, output_type="ndarray")
    if owner is not None:
        pairs = pairs[owner[pairs[:, 0]] != owner[pairs[:, 1]]]
    label = components(len(points), pairs)
    return np.unique(label, return_index=True)[1][label]


def within(tree: KDTree, centres: np.ndarray, radii: np.ndarray | float) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of indices (centre, point of the tree) that lie within the centre's radius."""
    radii = np.broadcast_to(radii, len(centres))
    counts = tree.query_ball_point(centres, radii, return_length=True)
    some = np.flatnonzero(counts)
    found = tree.query_ball_point(centres[some], radii[some]) if len(some) else []
    return np.repeat(some, counts[some]), np.fromiter(chain.from_iterable(found), dtype=int)


def mend_hanging(mesh: Mesh, suspects: np.ndarray) -> Mesh:
    """Cut every cell that has one of these nodes in the middle of an edge into a fan of triangles."""
    edges = mesh.edges
    segments = mesh.nodes[edges.nodes]
    length = lengths(segments)
    edge, node = within(KDTree(mesh.nodes[suspects]), segments.mean(axis=1), length / 2 - mesh.tolerance / 2)
    node = suspects[node]
    along, gap = project(mesh.nodes[node], segments[edge])
    # In a sliver, a cell's own far corner is close to the edge without lying on it.
    heights = np.full(len(length), np.inf)
    np.minimum.at(heights, edges.edge, mesh.areas[edges.cell] / length[edges.edge])
    hangs = gap <= np.minimum(mesh.tolerance, heights[edge] / 4)
    edge, node, along = edge[hangs], node[hangs], along[hangs]
    if not len(edge):
        return mesh
    count, first = edges.count[edge], (np.cumsum(edges.count) - edges.count)[edge]
    hit = np.repeat(np.arange(len(edge)), count)
    side = first[hit] + np.arange(len(hit)) - (np.cumsum(count) - count)[hit]
    cell, corner = edges.cell[side], edges.corner[side]
    forward = mesh.cells[cell, corner] == edges.nodes[edge[hit], 0]
    cut = np.unique(cell)
    place = corner + np.where(forward, along[hit], 1 - along[hit])
    return fan(mesh, cut, mesh.centres[cut], (cell, place, node[hit]))


def fan(mesh: Mesh, cut: np.ndarray, hubs: np.ndarray, extra: tuple[np.ndarray, ...] | None = None) -> Mesh:
    """Replace the cells `cut` (sorted) by triangles round new nodes at `hubs`.

    `extra` lists more nodes for their borders: the cell, the place round it counted in corners, and the node.
    """
    own = (np.repeat(cut, 4), np.tile(np.arange(4.0), len(cut)), mesh.cells[cut].ravel())
    cell, place, node = (np.concatenate(both) for both in zip(own, extra, strict=True)) if extra else own
    order = np.lexsort((place, cell))
    cell, node = cell[order], node[order]
    following = np.where(np.append(cell[1:], -1) == cell, np.roll(node, -1), mesh.cells[cell, 0])
    hub = len(mesh.nodes) + np.searchsorted(cut, cell)
    real = node != following
    kept = np.setdiff1d(np.arange(len(mesh.cells)), cut)
    parent = np.concatenate([kept, cell[real]])
    return replace(
        mesh,
        nodes=np.concatenate([mesh.nodes, hubs]),
        cells=np.concatenate([mesh.cells[kept], np.c_[node, following, hub, hub][real]]),
        surface=mesh.surface[parent],
        zone=mesh.zone[parent],
        axes=mesh.axes[parent],
    )
