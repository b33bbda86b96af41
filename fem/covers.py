"""Loads on what closes an opening, such as a door, a hatch or a pipe's valve. It hands them to the opening's border."""

from collections.abc import Iterator

import numpy as np

from plita.elements.reference import functions
from plita.elements.shell import LOAD_ORDER, gauss
from plita.fem.structure import Structure
from plita.loads.areas import AreaLoad
from plita.meshes.geometry import unit
from plita.meshes.merge import components, merge_close
from plita.meshes.mesh import Mesh, find_edges
from plita.meshes.segments import at, lengths, project
from plita.meshes.triangles import below

_ALONG, _WEIGHTS = (np.polynomial.legendre.leggauss(2) + np.array([[1], [0]])) / 2


def on_covers(structure: Structure, load: AreaLoad) -> np.ndarray:
    """Nodal forces. Along each border they vary linearly, and have the resultant of the load on its cover."""
    forces = np.zeros(structure.size)
    for index, surface in enumerate(structure.model.surfaces):
        if surface.closed_openings and surface.name in load.on:
            for cover in covers(structure.mesh, index):
                points, loads = loads_on(cover, load)
                cells, xy, metres = _border(structure.mesh, index, cover)
                if loads.any() and len(cells):
                    actions = _equivalent(points, loads, structure.position(cells, xy), metres)
                    forces += actions.ravel() @ structure.motion(cells, xy)
    return forces


def covers(mesh: Mesh, surface: int) -> Iterator[np.ndarray]:
    """The triangles that fill each opening of a surface."""
    if len(triangles := mesh.openings.get(surface, ())):
        corners = merge_close(np.reshape(triangles, (-1, 3)), mesh.tolerance).reshape(-1, 3)
        label = components(corners.size, np.r_[corners[:, :2], corners[:, 1:]])[corners[:, 0]]
        yield from (mesh.openings[surface][label == each] for each in np.unique(label))


def loads_on(cover: np.ndarray, load: AreaLoad) -> tuple[np.ndarray, np.ndarray]:
    """Integration points (n, 3) of a cover, and the force at each."""
    normals = unit(np.cross(cover[:, 1] - cover[:, 0], cover[:, 2] - cover[:, 0]))
    pieces = np.concatenate([cover, np.repeat(normals[:, None], 3, axis=1)], axis=2)
    for normal, limit in load.bounds():
        pieces = below(pieces, pieces[..., :3] @ normal - limit, 1e-8)[1]
    for normal, limit in load.kinks():
        heights = pieces[..., :3] @ normal - limit
        pieces = np.concatenate([below(pieces, heights, 1e-8)[1], below(pieces, -heights, -1e-8)[1]])
    places, weights = gauss(3, LOAD_ORDER)
    points = (functions(3, places)[0, :, :3] @ pieces).reshape(-1, 6)
    sides = pieces[:, 1:, :3] - pieces[:, :1, :3]
    areas = np.outer(np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1), weights).reshape(-1, 1)
    return points[:, :3], load.traction(points[:, :3], points[:, 3:]) * areas if len(points) else points[:, :3]


def _border(mesh: Mesh, surface: int, cover: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Integration points of the surface's edges round a cover: their cells, places and metres."""
    own = np.flatnonzero(mesh.surface == surface)
    edges = find_edges(mesh.cells[own])
    sides = np.flatnonzero(edges.count[edges.edge] == 1)
    middles = mesh.nodes[edges.nodes[edges.edge[sides]]].mean(axis=1)
    outline = np.stack([cover, np.roll(cover, 1, axis=1)], axis=2).reshape(-1, 2, 3)
    sides = sides[project(middles[:, None], outline)[1].min(axis=1) <= 2 * mesh.tolerance]
    cells, pair = own[edges.cell[sides]], (edges.corner[sides, None] + [0, 1]) % 4
    segments = mesh.local_corners(cells)[np.arange(len(cells))[:, None], pair, :2]
    xy = at(segments[:, None], _ALONG).reshape(-1, 2)
    return np.repeat(cells, len(_ALONG)), xy, np.outer(lengths(segments), _WEIGHTS).ravel()


def _equivalent(points: np.ndarray, loads: np.ndarray, border: np.ndarray, metres: np.ndarray) -> np.ndarray:
    """Forces and moments (n, 6) at the border. Only a straight border needs moments, about its own line."""
    share = metres[:, None] / metres.sum()
    centre = (share * border).sum(axis=0)
    arms, moment = border - centre, np.cross(points - centre, loads).sum(axis=0)
    spread = (share * arms).T @ arms
    turn = np.linalg.pinv(np.trace(spread) * np.eye(3) - spread, 1e-6) @ moment
    forces = share * (loads.sum(axis=0) + np.cross(turn, arms))
    return np.c_[forces, share * (moment - np.cross(arms, forces).sum(axis=0))]
