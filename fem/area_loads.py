"""Nodal forces of loads on areas. A cell that a load's edge or kink crosses is cut along it, so the sum is exact."""

from collections.abc import Callable

import numpy as np

from plita.elements.reference import functions
from plita.elements.shell import LOAD_ORDER, gauss
from plita.fem.covers import on_covers
from plita.fem.shells import add_at
from plita.fem.structure import Structure
from plita.loads.areas import AreaLoad, Footprint
from plita.meshes.triangles import below

SLACK = 1e-8  # m; a surface that lies in a bounding plane is within it

Traction = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of cells (n,) and points (n, 3)


def spread(structure: Structure, load: AreaLoad) -> np.ndarray:
    mesh = structure.mesh
    cells = mesh.cells_of(load.on)
    for normal, limit in load.bounds():
        heights = (mesh.nodes @ normal - limit)[mesh.cells[cells]]
        cells = cells[(heights.min(axis=1) < -SLACK) | (heights.max(axis=1) <= SLACK)]
    crossed = np.zeros(len(cells), dtype=bool)
    for normal, limit in (*load.bounds(), *load.kinks()):
        heights = (mesh.nodes @ normal - limit)[mesh.cells[cells]]
        crossed |= (heights.max(axis=1) > SLACK) & (heights.min(axis=1) < -SLACK)

    def traction(where: np.ndarray, points: np.ndarray) -> np.ndarray:
        return load.traction(points, mesh.axes[where, 2])

    forces = over_whole_cells(structure, cells[~crossed], traction)
    if mesh.openings and not isinstance(load, Footprint):
        forces += on_covers(structure, load)
    return forces + _over_pieces(structure, cells[crossed], load, traction) if crossed.any() else forces


def _interpolated(structure: Structure, cells: np.ndarray, values: np.ndarray, convert: Traction) -> np.ndarray:
    """Nodal forces of the traction that `convert` makes of values (n, 4, 3) at the corners of cells."""
    forces = np.zeros(structure.size)
    for group in structure.groups:
        own, rows = group.among(cells)
        if len(rows):
            k = group.shells.corners
            points, weights = gauss(k, LOAD_ORDER)
            between = functions(k, points)[0, :, :k] @ values[own, :k]
            tractions = convert(np.repeat(cells[own], len(weights)), between.reshape(-1, 3)).reshape(1, len(own), -1)
            add_at(forces, group.dofs[rows], group.times(group.shells.unit_loads, tractions, rows))
    return forces


def over_whole_cells(structure: Structure, cells: np.ndarray, traction: Traction) -> np.ndarray:
    return _interpolated(structure, cells, structure.mesh.nodes[structure.mesh.cells[cells]], traction)


def over_corners(structure: Structure, cells: np.ndarray, tractions: np.ndarray) -> np.ndarray:
    return _interpolated(structure, cells, tractions, lambda _, values: values)


def _over_pieces(structure: Structure, cells: np.ndarray, load: AreaLoad, traction: Traction) -> np.ndarray:
    owner, triangles = smooth_pieces(structure, cells, *triangles_of(structure, cells), load)
    xy, areas = quadrature(triangles)
    every = np.repeat(cells[owner], xy.shape[1])
    forces = traction(every, structure.position(every, xy.reshape(-1, 2))) * areas.reshape(-1, 1)
    return np.pad(forces, ((0, 0), (0, 3))).ravel() @ structure.motion(cells[owner], xy)


def triangles_of(structure: Structure, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cells as triangles (n, 3, 2) in their own axes, after the index in `cells` of each."""
    corners = structure.mesh.local_corners(cells)[..., :2]
    quad = np.flatnonzero(structure.mesh.corners[cells] == 4)
    return np.r_[np.arange(len(cells)), quad], np.concatenate([corners[:, :3], corners[quad][:, [0, 2, 3]]])


def quadrature(triangles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points (n, q, 2), and the area (n, q) that each stands for."""
    points, weights = gauss(3, LOAD_ORDER)
    areas = np.outer(np.abs(np.linalg.det(triangles[:, 1:] - triangles[:, :1])), weights)
    return functions(3, points)[0, :, :3] @ triangles, areas


def smooth_pieces(
    structure: Structure, cells: np.ndarray, owner: np.ndarray, triangles: np.ndarray, load: AreaLoad
) -> tuple[np.ndarray, np.ndarray]:
    """The parts of triangles that lie within a load's bounds, cut along its kinks."""

    def within(normal: np.ndarray, limit: float, slack: float) -> tuple[np.ndarray, np.ndarray]:
        corners = structure.position(np.repeat(cells[owner], 3), triangles.reshape(-1, 2)).reshape(-1, 3, 3)
        source, parts = below(triangles, corners @ normal - limit, slack)
        return owner[source], parts

    for normal, limit in load.bounds():
        owner, triangles = within(normal, limit, SLACK)
    for normal, limit in load.kinks():
        under, above = within(normal, limit, SLACK), within(-normal, -limit, -SLACK)
        owner, triangles = np.concatenate([under[0], above[0]]), np.concatenate([under[1], above[1]])
    return owner, triangles
