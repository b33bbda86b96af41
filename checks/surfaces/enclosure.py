"""Whether a face looks into a space that the structure surrounds, judged by rays from it."""

import numpy as np

from plita.loads.areas import UP
from plita.meshes.geometry import unit
from plita.meshes.mesh import Mesh

STEEP = 0.5  # the Z of a normal, below which the surface is a wall


def enclosed(mesh: Mesh, cell: int, sense: int) -> bool:
    """Of the face that a cell turns along `sense` times its z.

    One ray leaves the face and four run along it. A slab is enclosed if walls stand all round, or on two sides with
    another slab ahead. A wall must face another, and be closed at both ends, or at neither as in a channel.
    """
    normal = sense * mesh.axes[cell, 2]
    wall = abs(normal[2]) < STEEP
    along = unit(np.cross(UP, normal)) if wall else mesh.axes[cell, 0]
    across = np.cross(normal, along)
    origin = mesh.centres[cell] + 0.13 * mesh.radii[cell] * normal
    ahead, left, right, above, below = _blocked(mesh, origin, np.array([normal, along, -along, across, -across]))
    if wall:
        return bool(ahead and left == right and (left or above or below))
    return bool(int(ahead) + int(left and right) + int(above and below) >= 2)


def _blocked(mesh: Mesh, origin: np.ndarray, rays: np.ndarray) -> np.ndarray:
    """Whether each ray meets a cell. Those that pass near a cell's centre are tried against its sides."""
    to_centres = mesh.centres - origin
    ahead = rays @ to_centres.T
    ray, cell = np.nonzero(np.einsum("ea,ea->e", to_centres, to_centres) - ahead**2 <= 1.01 * mesh.radii**2)
    normals = mesh.axes[cell, 2]
    slant = np.einsum("na,na->n", rays[ray], normals)
    crossing = np.abs(slant) > 1e-6
    distance = np.einsum("na,na->n", to_centres[cell], normals) / np.where(crossing, slant, 1)
    corners = mesh.nodes[mesh.cells[cell]] - (origin + distance[:, None] * rays[ray])[:, None]
    turns = np.einsum("nka,na->nk", np.cross(corners, np.roll(corners, -1, axis=1)), normals)
    within = (turns >= -1e-6 * mesh.radii[cell, None] ** 2).all(axis=1)
    return np.bincount(ray[crossing & within & (distance > 0)], minlength=len(rays)) > 0
