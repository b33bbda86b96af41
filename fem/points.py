"""Result points: the nodes, split wherever forces may jump or kink.

Such creases are folds, junctions, borders of surfaces and zones, ribs, line supports and loaded lines. A node on
a crease has one result point for each side, so values are never averaged across it.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.fem.structure import Structure, thickness_at
from plita.fem.supports import Supports
from plita.meshes.geometry import Flat, unit
from plita.meshes.merge import components
from plita.meshes.mesh import Mesh, edge_keys
from plita.meshes.search import edges_at

FOLD = np.cos(np.radians(15))


@dataclass(frozen=True, eq=False)
class ResultPoints:
    cells: np.ndarray  # (E, 4) the points at each cell's corners
    node: np.ndarray  # (P,)
    cell: np.ndarray  # (P,) one of the cells at the point
    surface: np.ndarray  # (P,)
    region: np.ndarray  # (P,) the same for points that no crease parts
    position: np.ndarray  # (P, 3)
    axes: np.ndarray  # (P, 3, 3)
    thickness: np.ndarray  # (P,)
    area: np.ndarray  # (P,) tributary
    on_crease: np.ndarray  # (P,) or on an edge
    on_joint: np.ndarray  # (P,) on an edge, or on a crease where the structure or its supports change
    touching: sparse.csr_array  # (P, E)


def result_points(structure: Structure, supports: Supports) -> ResultPoints:
    mesh, edges, model = structure.mesh, structure.mesh.edges, structure.model
    one, other = edges.twins()
    a, b = edges.cell[one], edges.cell[other]
    keys = edge_keys(edges.nodes[edges.edge[one]])
    alike = mesh.surface[a] == mesh.surface[b]
    drawn = np.array([isinstance(shape, Flat) for shape in mesh.shapes])[mesh.surface[a]]
    tapering = ~drawn & np.isclose(structure.thickness[a], structure.thickness[b], rtol=0.1)  # as a LIRA task has it
    alike &= (mesh.zone[a] == mesh.zone[b]) | tapering
    whole = np.sum(mesh.axes[a, 2] * mesh.axes[b, 2], axis=1) > FOLD
    whole &= ~np.isin(keys, edge_keys(np.concatenate([mesh.bars, *supports.edges])))
    jointed = np.bincount(structure.ties.original, minlength=len(mesh.nodes)) > 1
    whole &= ~jointed[edges.nodes[edges.edge[one]]].all(axis=1)
    loaded = np.concatenate([mesh.bars[:0], *(edges_at(mesh, line) for line in model.loaded_lines)])
    smooth = whole & alike & ~np.isin(keys, edge_keys(loaded))
    whole &= alike | np.isclose(structure.thickness[a], structure.thickness[b])

    start, end = 4 * edges.cell + edges.corner, 4 * edges.cell + (edges.corner + 1) % 4
    same_way = mesh.cells.ravel()[start[one]] == mesh.cells.ravel()[start[other]]
    smooth &= ~same_way  # the two cells face opposite ways
    triangles = 4 * np.flatnonzero(mesh.corners == 3)
    across = np.r_[np.c_[start[one], end[other]][smooth], np.c_[end[one], start[other]][smooth]]
    label = components(mesh.cells.size, np.r_[across, np.c_[triangles + 2, triangles + 3]])
    first = np.unique(label, return_index=True)[1]
    cell, node, corners = first // 4, mesh.cells.ravel()[first], label.reshape(-1, 4)

    def on_sides(inner: np.ndarray) -> np.ndarray:
        border = np.ones(len(start), dtype=bool)
        border[one[inner]] = border[other[inner]] = False
        return np.bincount(label[np.concatenate([start[border], end[border]])], minlength=len(first)) > 0

    real = np.flatnonzero((np.arange(4) < mesh.corners[:, None]).ravel())
    touching = sparse.csr_array((np.ones(len(real)), (label[real], real // 4)), shape=(len(first), len(mesh.cells)))
    position = mesh.nodes[node]
    return ResultPoints(
        corners,
        node,
        cell,
        mesh.surface[cell],
        components(len(mesh.cells), np.c_[a, b][smooth])[cell],
        position,
        axes_in(mesh, cell, position, unit(touching @ mesh.axes[:, 2])),
        thickness_at(model, mesh, cell, position),
        touching @ (mesh.areas / mesh.corners),
        on_sides(smooth),
        on_sides(whole),
        touching,
    )


def axes_in(mesh: Mesh, cells: np.ndarray, positions: np.ndarray, normals: np.ndarray) -> np.ndarray:
    """The surfaces' own axes at points of cells, where the smooth surface has these normals."""
    axes = np.empty((len(cells), 3, 3))
    for index in np.unique(mesh.surface[cells]):
        own = mesh.surface[cells] == index
        axes[own] = mesh.shapes[index].axes_at(positions[own], normals[own], mesh.axes[cells[own], 0])
    return axes
