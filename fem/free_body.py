"""The force and moment on the inner border of a part of a cell, from the equilibrium of that part.

The nodal forces at the part's corners stand for the tractions on the cell's edges up to their middles. So the loads on
the part, and the tractions between those middles and where the part really ends, are added. Neighbours take equal and
opposite tractions on the edge that they share, so sums over a row of cells agree with statics.
"""

import numpy as np

from plita.fem.cell_forces import Parts, from_loads, from_nodes, heights, within
from plita.fem.points import FOLD
from plita.fem.recovery import FORCES, Recovery
from plita.meshes.geometry import Spot, unit
from plita.meshes.merge import components
from plita.meshes.mesh import edge_keys

STRAIGHT = -0.8  # the cosine between two sides at a node, below which they run on


def summed(actions: np.ndarray, levers: np.ndarray) -> np.ndarray:
    """Forces and moments (..., n, 6) at the ends of levers (..., n, 3), as one (..., 6) where those start."""
    moments = actions[..., 3:] + np.cross(levers, actions[..., :3])
    return np.concatenate([actions[..., :3], moments], axis=-1).sum(axis=-2)


def on_borders(edges: "Sides", cells: np.ndarray, parts: Parts) -> np.ndarray:
    """(solved, n, 6): what the rest of each cell does to its part, in global axes about the cell's centre."""
    recovery, mesh = edges.recovery, edges.mesh
    corners = mesh.nodes[mesh.cells[cells]] - mesh.centres[cells, None]
    rise = heights(parts, mesh.local_corners(cells)[..., :2], mesh.tolerance)
    inside = np.asarray((rise > 0).all(axis=1), dtype=float)
    total = summed(from_nodes(recovery, cells) * inside[..., None] + from_loads(recovery, cells, parts), corners)

    # A triangle's side from its third corner to its fourth has no length.
    sides, after = np.roll(corners, -1, axis=1) - corners, np.roll(inside, -1, axis=1)
    length = np.linalg.norm(sides, axis=2)
    start, end = within(rise, np.roll(rise, -1, axis=2))
    crossed = (length > 0) & ((inside != after) | ((end > start) & (inside == 0)))
    own, side = np.nonzero(crossed)
    tractions, twist = edges.tractions(cells[own], side)
    start, end, first, last, length = (values[own, side] for values in (start, end, inside, after, length))
    middle = (start + end) / 2
    true = np.stack([1 - middle, middle], axis=1) * (end - start)[:, None]
    nodal = np.stack([2 * first + last, first + 2 * last], axis=1) / 6
    actions = np.einsum("knj,snjf->snkf", np.array([true, -nodal]) * length[:, None], tractions)
    places = np.c_[middle, 0.5 + (last - first) / 3, np.full(len(own), 0.5)]
    pairs = np.pad(twist * (first - last)[:, None], ((0, 0), (0, 0), (0, 3)))
    levers = corners[own, side, None] + places[..., None] * sides[own, side, None]
    on_sides = summed(np.concatenate([actions, pairs[:, :, None]], axis=2), levers)
    np.add.at(total.swapaxes(0, 1), own, on_sides.swapaxes(0, 1))
    return -total


class Sides:
    """Sides of cells, numbered 4·cell + corner. One is smooth, free, or held by a support, a beam or another plate."""

    def __init__(self, recovery: Recovery) -> None:
        structure, supports = recovery.solution.structure, recovery.solution.supports
        mesh, edges, original = structure.mesh, structure.mesh.edges, structure.ties.original
        self.recovery, self.mesh = recovery, mesh
        sides, keys = 4 * edges.cell + edges.corner, edge_keys(original[edges.nodes[edges.edge]])
        _, same, count = np.unique(keys, return_inverse=True, return_counts=True)
        held = np.isin(keys, edge_keys(np.concatenate([original[mesh.bars], *supports.edges])))
        one, other = edges.twins()
        smooth = ~held[one] & (count[same[one]] == 2)
        smooth &= np.sum(mesh.axes[edges.cell[one], 2] * mesh.axes[edges.cell[other], 2], axis=1) > FOLD
        one, other = sides[one[smooth]], sides[other[smooth]]
        self.twin = np.full(mesh.cells.size, -1)
        self.twin[one], self.twin[other] = other, one
        self.held = np.zeros(mesh.cells.size, dtype=bool)
        self.free = self.held.copy()
        self.free[sides] = ~held & (count[same] == 1)
        # The border of a covered opening carries the cover's load.
        self.held[sides] = (self.twin[sides] < 0) & (~self.free[sides] | bool(mesh.openings))
        # Corners that smooth sides join make a fan round their node.
        third = 4 * np.flatnonzero(mesh.corners == 3) + 2
        links = np.c_[np.r_[one, _next(one), third], np.r_[_next(other), other, third + 1]]
        self.fan = components(mesh.cells.size, links)
        placed = zip(structure.model.supports, supports.nodes, strict=True)
        spots = [own for item, own in placed if isinstance(item.place, Spot)]
        columns = mesh.bars[~np.isin(edge_keys(original[mesh.bars]), keys)].ravel()
        self.concentrated = np.isin(original, original[np.concatenate([columns, *spots])])

    def tractions(self, cells: np.ndarray, corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Forces and moments per metre (solved, n, 2 ends, 6) on sides, and the pairs of forces of their twist."""
        sides = 4 * cells + corners
        ends, twin = np.c_[sides, _next(sides)], self.twin[sides]
        shared = np.where((twin > sides)[:, None], np.c_[_next(twin), twin], ends)  # both cells read the same values
        tractions, twist = self._fitted(ends, self.recovery.points.cells.ravel()[shared])
        tractions[:, self.free[sides]] = 0
        if len(held := np.flatnonzero(self.held[sides])):
            forces, quality = self._per_metre(ends[held])
            better = np.where(quality >= quality[:, ::-1], [0, 1], [1, 0])
            known = quality.max(axis=1) > 0
            tractions[:, held[known]] = forces[:, np.arange(len(held))[:, None], better][:, known]
        return tractions, twist.mean(axis=2) * (twin >= 0)[:, None]

    def corner_forces(self, nodes: np.ndarray) -> np.ndarray:
        """(solved, n, 3): Kirchhoff's forces on the plates at nodes, from the jump in the twist along their borders."""
        sides = np.flatnonzero(self.held | self.free)
        ends = np.c_[sides, _next(sides)]
        at = self.recovery.solution.structure.ties.original[self.mesh.cells.ravel()[ends]]
        near = np.isin(at, nodes).any(axis=1)
        twist = self._fitted(ends[near], self.recovery.points.cells.ravel()[ends[near]])[1]
        distinct, index = np.unique(np.r_[nodes, at[near].ravel()], return_inverse=True)
        forces = np.zeros((len(twist), len(distinct), 3))
        np.add.at(forces.swapaxes(0, 1), index[len(nodes) :].reshape(-1, 2), np.moveaxis(twist * [[-1], [1]], 0, 2))
        return forces[:, index[: len(nodes)]]

    def _runs(self, ends: np.ndarray) -> np.ndarray:
        return np.diff(self.mesh.nodes[self.mesh.cells.ravel()[ends]], axis=1)[:, 0]

    def _fitted(self, ends: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        axes, values = self.recovery.points.axes[points], self.recovery.at_points[:, points][..., FORCES]
        along = unit(np.einsum("njab,nb->nja", axes[:, :, :2], self._runs(ends)))
        out = along[..., ::-1] * [1, -1]
        moment, membrane = (
            np.einsum("snjab,njb->snja", values[..., first + np.array([[0, 2], [2, 1]])], out) for first in (0, 3)
        )
        force = np.concatenate([membrane, -np.sum(values[..., 6:] * out, axis=3, keepdims=True)], axis=3)
        couple = np.einsum("snja,njab->snjb", moment[..., ::-1] * [1, -1], axes[:, :, :2])
        # A thin plate carries a twisting moment as a pair of forces, and a thick one less so.
        structure, cells = self.recovery.solution.structure, ends[:, 0] // 4
        stoutness = structure.thickness[cells] / np.linalg.norm(self._runs(ends), axis=1)
        nu = structure.per_cell(lambda surface, _: surface.material.nu)[cells]
        thin = 1 / (1 + structure.model.meshing.thick * 2.4 * stoutness**2 / (1 - nu))
        twist = np.einsum("snja,nja,njb,n->snjb", moment, along, axes[:, :, 2], thin)
        return np.concatenate([np.einsum("snja,njab->snjb", force, axes), couple], axis=3), twist

    def _per_metre(self, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """At the ends (n, 2) of held sides: the nodal force on the fan per metre, and how well it tells the traction.

        It is 2 where the held sides run on, 1 where they end, and 0 where they turn or a column stands.
        """
        held = np.flatnonzero(self.held)
        runs, fans = self._runs(np.c_[held, _next(held)]), self.fan[np.r_[held, _next(held)]]
        size, wanted = self.fan.max() + 1, self.fan[ends]
        metres = np.bincount(fans, np.tile(np.linalg.norm(runs, axis=1) / 2, 2), size)[wanted]
        bend = np.zeros((size, 3))
        np.add.at(bend, fans, np.r_[unit(runs), -unit(runs)])
        count = np.bincount(fans, minlength=size)[wanted]
        straight = np.sum(bend[wanted] ** 2, axis=2) < 2 + 2 * STRAIGHT
        quality = (2 * (count == 2) * straight + (count == 1)) * ~self.concentrated[self.mesh.cells.ravel()[ends]]
        corners = np.flatnonzero(np.isin(self.fan, wanted))
        cells, row = np.unique(corners // 4, return_inverse=True)
        nodal = from_nodes(self.recovery, cells)[:, row, corners % 4]
        fans, index = np.unique(self.fan[corners], return_inverse=True)
        forces = np.zeros((len(nodal), len(fans), 6))
        np.add.at(forces.swapaxes(0, 1), index, nodal.swapaxes(0, 1))
        return forces[:, np.searchsorted(fans, wanted)] / metres[..., None], quality


def _next(corners: np.ndarray) -> np.ndarray:
    return corners - corners % 4 + (corners + 1) % 4
