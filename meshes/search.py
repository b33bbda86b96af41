"""Finds points and places in a mesh."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from plita.meshes.geometry import Group, Line, Place, Plane, Ring, Spot
from plita.meshes.merge import within
from plita.meshes.mesh import Mesh
from plita.meshes.segments import at, lengths, meetings, project

FEW_POINTS = 200  # these look for cells; with more, the cells look for them


@dataclass(frozen=True, eq=False)
class Hits:
    """Cells near some points: pairs of a point and a cell, sorted by point and then by distance."""

    point: np.ndarray
    cell: np.ndarray
    xy: np.ndarray  # the cell's nearest place, in its own axes from its centre
    beside: np.ndarray  # how far the point lies outside the cell's edges
    above: np.ndarray  # and off its plane

    def __getitem__(self, index: np.ndarray) -> "Hits":
        return Hits(self.point[index], self.cell[index], self.xy[index], self.beside[index], self.above[index])

    def nearest(self) -> "Hits":
        """One hit for each point that has any."""
        return self[np.unique(self.point, return_index=True)[1]]


def near_cells(mesh: Mesh, points: np.ndarray, reach: float, cells: np.ndarray | None = None) -> Hits:
    """All cells, or all among `cells`, that come within `reach` of the points."""
    cells = np.arange(len(mesh.cells)) if cells is None else cells
    if len(points) < FEW_POINTS:
        point, cell = within(mesh.tree, points, mesh.radii[cells].max(initial=0) + reach)
        near = np.linalg.norm(points[point] - mesh.centres[cell], axis=1) <= mesh.radii[cell] + reach
        near &= np.isin(cell, cells, kind="table")
        point, cell = point[near], cell[near]
    else:
        gap = np.maximum(points.min(axis=0) - mesh.centres[cells], mesh.centres[cells] - points.max(axis=0))
        cells = cells[gap.max(axis=1) <= mesh.radii[cells] + reach]
        index, point = within(KDTree(points), mesh.centres[cells], mesh.radii[cells] + reach)
        cell = cells[index]
    local = np.einsum("nab,nb->na", mesh.axes[cell], points[point] - mesh.centres[cell])
    corners = mesh.local_corners(cell)[..., :2]
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
    along, gap = project(local[:, None, :2], sides)
    run, offset = sides[:, :, 1] - corners, local[:, None, :2] - corners
    inside = (run[..., 0] * offset[..., 1] >= run[..., 1] * offset[..., 0]).all(axis=1)
    border = at(sides, along)[np.arange(len(cell)), gap.argmin(axis=1)]
    beside, above = np.where(inside, 0, gap.min(axis=1)), np.abs(local[:, 2])
    hits = Hits(point, cell, np.where(inside[:, None], local[:, :2], border), beside, above)
    distance = np.hypot(beside, above)
    order = np.lexsort((cell, np.round(distance, 7), point))
    return hits[order[distance[order] <= reach]]


def all_edges(mesh: Mesh) -> np.ndarray:
    """Edges of cells and bars, each once."""
    if not len(mesh.bars):
        return mesh.edges.nodes
    return np.unique(np.concatenate([mesh.edges.nodes, np.sort(mesh.bars, axis=1)]), axis=0)


def crossings(mesh: Mesh, segment: np.ndarray, reach: float) -> np.ndarray:
    """Shares of a segment's length between which it stays in one cell or bar, with 0 and 1."""
    edges = mesh.nodes[all_edges(mesh)]
    near = edges[project(edges.mean(axis=1), segment)[1] <= lengths(edges) / 2 + reach]
    return np.union1d(meetings(segment, near, mesh.tolerance / 100), meetings(segment, near, reach))


def _holds(mesh: Mesh, place: Spot | Line | Plane | Ring, points: np.ndarray) -> np.ndarray:
    match place:
        case Spot(where):
            gap = np.linalg.norm(points - where, axis=1)
        case Line():
            gap = np.min([project(points, segment)[1] for segment in place.segments], axis=0)
        case Plane(axis, level):
            gap = np.abs(points[:, axis] - level)
        case Ring(radius, level):
            gap = np.hypot(np.hypot(points[:, 0], points[:, 1]) - radius, points[:, 2] - level)
    return gap <= 1.5 * mesh.tolerance


def nodes_at(mesh: Mesh, place: Place) -> np.ndarray:
    if isinstance(place, Group):
        return np.unique(mesh.groups[place.name])
    return np.flatnonzero(_holds(mesh, place, mesh.nodes))


def edges_at(mesh: Mesh, place: Place) -> np.ndarray:
    """Pairs of nodes of the cells' edges and the bars that lie along a place."""
    if isinstance(place, Group):
        edges = mesh.groups[place.name]
        return edges[edges[:, 0] != edges[:, 1]]
    edges = all_edges(mesh)
    edges = edges[_holds(mesh, place, mesh.nodes)[edges].all(axis=1)]
    return edges if isinstance(place, Ring) else edges[_holds(mesh, place, mesh.nodes[edges].mean(axis=1))]
