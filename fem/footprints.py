"""Footprints: where the section at the end of a bar meets the surfaces there, as points to integrate over.

A bar that crosses a surface covers an area of it. One that lies in a surface's plane bears on a length of its edge.
Cells are cut along the section's faces, so a footprint does not depend on where the nodes fall.
"""

from dataclasses import dataclass

import numpy as np

from plita.elements.reference import functions
from plita.elements.shell import gauss
from plita.meshes.merge import components, within
from plita.meshes.mesh import Mesh, edge_keys
from plita.meshes.triangles import below, halves

ONE_SHEET = np.cos(np.radians(25))  # cells that fold by less belong to one footprint
CROSSING = 0.2  # sine of the least angle at which a bar crosses a surface or an edge


@dataclass(frozen=True, eq=False)
class Ends:
    """Ends of bars on nodes of surfaces."""

    node: np.ndarray  # (n,)
    other: np.ndarray  # (n,) the bar's other node
    axes: np.ndarray  # (n, 3, 3) the bar's
    centre: np.ndarray  # (n, 3) of the section
    size: np.ndarray  # (n, 2) its width and height

    @property
    def half(self) -> np.ndarray:
        """(n, 3) of the box that a footprint lies in."""
        return np.c_[self.size.max(axis=1), self.size / 2]


@dataclass(frozen=True, eq=False)
class Footprints:
    """One for each end and each sheet of cells at its node, cut into pieces of q points."""

    end: np.ndarray  # (f,)
    normal: np.ndarray  # (f, 3)
    owner: np.ndarray  # (pieces,) the footprint
    cell: np.ndarray  # (pieces,)
    xy: np.ndarray  # (pieces, q, 2) in the cell's axes
    share: np.ndarray  # (pieces, q) of the footprint's area or length
    covered: np.ndarray  # cells that lie mostly within one


def find_footprints(mesh: Mesh, ends: Ends) -> Footprints:
    """A rib has none on the surface that it runs along."""
    radii = np.linalg.norm(ends.half, axis=1) + np.linalg.norm(ends.centre - mesh.nodes[ends.node], axis=1)
    end, cell = within(mesh.tree, mesh.nodes[ends.node], radii + mesh.radii.max())
    near = np.linalg.norm(mesh.centres[cell] - mesh.nodes[ends.node[end]], axis=1) <= radii[end] + mesh.radii[cell]
    end, cell = end[near], cell[near]
    sheet, border = _sheets(mesh, end, cell)
    at_node = (mesh.cells[cell] == ends.node[end, None]).any(axis=1)
    along = at_node & (mesh.cells[cell] == ends.other[end, None]).any(axis=1)
    kept = np.isin(sheet, sheet[at_node]) & ~np.isin(sheet, sheet[along])
    normals, spread = mesh.axes[cell[at_node], 2], np.zeros((len(sheet), 3, 3))
    np.add.at(spread, sheet[at_node], normals[:, :, None] * normals[:, None])
    normal = np.linalg.eigh(spread[: sheet.max() + 1])[1][..., 2]
    crossing = np.abs(np.sum(normal[sheet] * ends.axes[end, 0], axis=1)) > CROSSING
    # Each corner carries its place in the section's box, where the faces are at ±1, and then its place in the cell.
    boxed = (mesh.nodes[mesh.cells[cell]] - ends.centre[end, None]) @ ends.axes[end].mT / ends.half[end, None]
    corners = np.concatenate([boxed, mesh.local_corners(cell)[..., :2]], axis=2)
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
    run = (sides[:, :, 1, :3] - sides[:, :, 0, :3]) * ends.half[end, None]
    border &= np.linalg.norm(run[..., 1:], axis=2) > CROSSING * np.linalg.norm(run, axis=2)
    pair, side = np.nonzero(border & (kept & ~crossing)[:, None])
    found = _areas(np.flatnonzero(kept & crossing), corners), _lengths(pair, sides[pair, side])
    pair, xy, weights = (np.concatenate(both) for both in zip(*found, strict=True))
    whole = np.where(crossing[pair], ends.size.prod(axis=1)[end[pair]], ends.size.min(axis=1)[end[pair]])
    part = weights.sum(axis=1) / whole
    real = (part > 1e-9) & (np.bincount(sheet[pair], part, len(sheet))[sheet[pair]] > 0.01)
    pair, xy, weights = pair[real], xy[real], weights[real]
    used, first, owner = np.unique(sheet[pair], return_index=True, return_inverse=True)
    share = weights / np.bincount(owner, weights.sum(axis=1))[owner, None]
    covered = crossing & (np.bincount(pair, weights.sum(axis=1), len(cell)) > mesh.areas[cell] / 2)
    return Footprints(end[pair[first]], normal[used], owner, cell[pair], xy, share, np.unique(cell[covered]))


def _sheets(mesh: Mesh, end: np.ndarray, cell: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For pairs of an end and a cell: a label for each smooth sheet, and which sides (n, 4) lie on its border."""
    keys = edge_keys(np.stack([mesh.cells[cell], np.roll(mesh.cells[cell], -1, axis=1)], axis=2)).ravel()
    order = np.lexsort((keys, np.repeat(end, 4)))
    twins = np.concatenate([np.c_[order[:-step], order[step:]] for step in (1, 2, 3)])
    a, b = (twins // 4).T
    flat = np.abs(np.sum(mesh.axes[cell[a], 2] * mesh.axes[cell[b], 2], axis=1)) > ONE_SHEET
    twins = twins[(keys[twins[:, 0]] == keys[twins[:, 1]]) & (end[a] == end[b]) & flat]
    return components(len(cell), twins // 4), np.bincount(twins.ravel(), minlength=len(keys)).reshape(-1, 4) == 0


def _areas(pair: np.ndarray, corners: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Integration points of the parts of cells within the box: each piece's pair, its points and their weights."""
    pair, triangles = np.tile(pair, 2), halves(corners[pair])
    for axis in range(3):
        for sense in (1, -1):
            source, triangles = below(triangles, sense * triangles[..., axis] - 1)
            pair = pair[source]
    points, weights = gauss(3, 4)
    xy = triangles[..., 3:]
    return pair, functions(3, points)[0, :, :3] @ xy, np.outer(np.abs(np.linalg.det(xy[:, 1:] - xy[:, :1])), weights)


def _lengths(pair: np.ndarray, sides: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same for sides of cells, with as many points to a piece."""
    start, run = sides[:, 0], sides[:, 1] - sides[:, 0]
    rate = np.where(np.abs(run[:, :3]) > 1e-12, run[:, :3], 1e-12)
    bounds = np.sort([(-1 - start[:, :3]) / rate, (1 - start[:, :3]) / rate], axis=0)
    low, high = np.clip(bounds[0].max(axis=1), 0, 1), np.clip(bounds[1].min(axis=1), 0, 1)
    along, weights = (np.polynomial.legendre.leggauss(len(gauss(3, 4)[1])) + np.array([[1], [0]])) / 2
    span = np.maximum(high - low, 0)
    xy = start[:, None, 3:] + (low[:, None] + np.outer(span, along))[..., None] * run[:, None, 3:]
    return pair, xy, np.outer(span * np.linalg.norm(run[:, 3:], axis=1), weights)
