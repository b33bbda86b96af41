"""Nodal forces of loads on areas. A cell that a load's edge or kink crosses is cut along it, so the sum is exact."""

from collections.abc import Callable

import numpy as np

from plita.elements.reference import functions
from plita.elements.shell import LOAD_ORDER, gauss
from plita.fem.covers import on_covers
from plita.fem.shells import add_at
from plita.fem.structure import Structure
from plita.loads.areas import AreaLoad, Footprint, HalfSpace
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
    corners = structure.mesh.local_corners(cells)[..., :2]
    quad = structure.mesh.corners[cells] == 4
    pieces = (
        np.concatenate([cells, cells[quad]]),
        np.concatenate([corners[:, :3], corners[quad][:, [0, 2, 3]]]),
    )
    for half_space in load.bounds():
        pieces = _clip(structure, *pieces, half_space, SLACK)
    for normal, limit in load.kinks():
        under, above = (
            _clip(structure, *pieces, (normal, limit), SLACK),
            _clip(structure, *pieces, (-normal, -limit), -SLACK),
        )
        pieces = np.concatenate([under[0], above[0]]), np.concatenate([under[1], above[1]])
    cells, triangles = pieces
    points, weights = gauss(3, LOAD_ORDER)
    xy = functions(3, points)[0, :, :3] @ triangles
    areas = np.outer(np.abs(np.linalg.det(triangles[:, 1:] - triangles[:, :1])), weights).reshape(-1, 1)
    every = np.repeat(cells, len(weights))
    forces = traction(every, structure.position(every, xy.reshape(-1, 2))) * areas
    return np.pad(forces, ((0, 0), (0, 3))).ravel() @ structure.motion(cells, xy)


def _clip(
    structure: Structure, cells: np.ndarray, triangles: np.ndarray, half_space: HalfSpace, slack: float
) -> tuple[np.ndarray, np.ndarray]:
    """The parts of triangles (n, 3, 2) in cells that lie within a half-space, again as triangles."""
    normal, limit = half_space
    heights = structure.position(np.repeat(cells, 3), triangles.reshape(-1, 2)).reshape(-1, 3, 3) @ normal - limit
    source, parts = below(triangles, heights, slack)
    return cells[source], parts
