"""The forces that a beam or a column is designed for: at its nodes, between them, and at the faces of its supports."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from plita.fem.structure import Structure
from plita.meshes.mesh import edge_keys

SQUARE = 0.7  # cosine up to which a member counts as upright, or as square to a surface
LEAST_AT_FACE = 0.65  # of the moment on the support's axis; EN 1992-1-1, 5.3.2.2 has this share of the fixed-end one


@dataclass(frozen=True, eq=False)
class Framing:
    structure: Structure

    @cached_property
    def lying(self) -> np.ndarray:
        """(B,) bars that run along a surface."""
        mesh, original = self.structure.mesh, self.structure.ties.original
        return np.isin(edge_keys(original[mesh.bars]), edge_keys(original[mesh.edges.nodes]))

    @cached_property
    def upright(self) -> np.ndarray:
        return np.abs(self.structure.bars.axes[:, 0, 2]) > SQUARE

    @cached_property
    def to_face(self) -> np.ndarray:
        """(B, 2): from each end of a bar to the face of what it is cast into there, or 0.

        That is a slab for a column. For a beam it is a wall or a column under it, and never one that it carries.
        """
        return np.maximum(self._to_surfaces(), self._to_columns()).reshape(-1, 2)

    def _to_surfaces(self) -> np.ndarray:
        structure, mesh = self.structure, self.structure.mesh
        end, corner = self._meeting(mesh.cells.ravel())
        bar, cell = end // 2, corner // 4
        square = np.abs(np.sum(mesh.axes[cell, 2] * structure.bars.axes[bar, 0], axis=1)) > SQUARE
        under = mesh.centres[cell, 2] < mesh.nodes[mesh.bars.ravel()[end], 2]
        counts = square & (under | self.upright[bar])
        return self._least(end[counts], structure.thickness[cell[counts]] / 2)

    def _to_columns(self) -> np.ndarray:
        structure, mesh, bars = self.structure, self.structure.mesh, self.structure.bars
        nodes = mesh.bars.ravel()
        end, top = self._meeting(nodes)
        under = self.upright[top // 2] & (mesh.nodes[nodes[top ^ 1], 2] < mesh.nodes[nodes[top], 2])
        end, column = end[counts := under & ~self.upright[end // 2]], top[counts] // 2
        half = np.array([(beam.section.width, beam.section.height) for beam in structure.model.beams]) / 2
        outward = np.einsum("nab,nb->na", bars.axes[column, 1:], bars.axes[end // 2, 0]) * (1 - 2 * (end % 2))[:, None]
        room = half[mesh.member[column]] + np.sign(outward) * np.outer(bars.offset[column], [0, 1])
        return self._least(end, np.maximum((room / np.maximum(np.abs(outward), 1e-9)).min(axis=1), 0))

    def _meeting(self, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of a bar's end and an index into `nodes`, at one node. A hinged end has a node of its own."""
        mesh = self.structure.mesh
        entries = np.ones(len(nodes)), (nodes, np.arange(len(nodes)))
        return sparse.csr_array(entries, shape=(len(mesh.nodes), len(nodes)))[mesh.bars.ravel()].nonzero()

    def _least(self, end: np.ndarray, values: np.ndarray) -> np.ndarray:
        least = np.full(self.structure.mesh.bars.size, np.inf)
        np.minimum.at(least, end, values)
        return np.where(np.isfinite(least), least, 0)

    def design_forces(self, bars: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From one member's bars and their forces (combinations, bars, 2, 6): (combinations, places, 6), and where.

        Within a support the moments are cut down to those at its face. The other forces stay.
        """
        mesh, lengths = self.structure.mesh, self.structure.bars.length[bars]
        count, loose = len(ends), ~self.lying[bars]
        first, last = ends[:, loose, 0, 2], ends[:, loose, 1, 2]
        turns = first * last < 0  # under an even load, the moment is greatest where the shear passes 0
        share = np.where(turns, first / np.where(turns, first - last, 1), 0.5)
        forces = np.concatenate([ends.reshape(count, -1, 6), _along(ends[:, loose], lengths[loose], share)], axis=1)
        starts = np.cumsum(lengths) - lengths
        nodes = np.c_[starts, starts + lengths].ravel()
        stations = np.c_[np.tile(nodes, (count, 1)), starts[loose] + share * lengths[loose]]
        sides = np.r_[np.tile([1, -1], len(bars)), np.zeros(loose.sum())]  # the way from each place into its bar
        to_face = self.to_face[bars].ravel()
        for end in np.flatnonzero(to_face):
            face = nodes[end] + sides[end] * to_face[end]
            if 0 < face < nodes[-1]:
                bar = np.searchsorted(starts, [face + 1e-9 * sides[end]]) - 1
                at_face = _along(ends[:, bar], lengths[bar], (face - starts[bar])[None] / lengths[bar])[..., 4:]
                inward = (stations + 1e-9 * sides - nodes[end]) * sides[end]
                ratio = at_face / np.where(forces[..., 4:] != 0, forces[..., 4:], 1)
                on_axis = np.abs(ends.reshape(count, -1, 6)[:, [end], 4:])
                least = LEAST_AT_FACE * on_axis / np.maximum(np.abs(forces[..., 4:]), 1e-300)
                within = ((inward > 0) & (inward < to_face[end]))[..., None]
                forces[..., 4:] *= np.where(within, np.minimum(np.maximum(ratio, least), 1), 1)
        points = mesh.nodes[mesh.bars[bars]]
        return forces, np.r_[points.reshape(-1, 3), points[loose].mean(axis=1)]


def _along(ends: np.ndarray, lengths: np.ndarray, share: np.ndarray) -> np.ndarray:
    """(combinations, bars, 6) at a share of each bar's length, under an even load."""
    first, last, share = ends[:, :, 0], ends[:, :, 1], share[..., None]
    forces = first + share * (last - first)
    forces[..., 4:] += (first - last)[..., [2, 1]] * lengths[:, None] * share * (1 - share) / 2
    return forces
