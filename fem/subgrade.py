"""What holds the structure elastically: subgrade, the soil beyond a slab's edge, and springs."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.elements.shell import SUBGRADE_ORDER, gauss
from plita.fem.shells import add_at, block_diagonal
from plita.fem.structure import Structure
from plita.fem.supports import Supports
from plita.meshes.geometry import unit
from plita.meshes.segments import at, lengths


@dataclass(frozen=True, eq=False)
class Contact:
    """A subgrade that cannot pull, as springs at integration points."""

    deflection: sparse.csr_array  # (points, dofs)
    springs: np.ndarray  # (points,) kN/m

    def stiffness(self, pressed: np.ndarray) -> sparse.csr_array:
        rows = self.deflection[pressed]
        return sparse.csr_array(rows.T @ sparse.diags_array(self.springs[pressed]) @ rows)

    def forces(self, displacements: np.ndarray, released: np.ndarray | None = None) -> np.ndarray:
        """`released` is the pull that the soil does not give; without it each row is a whole state, and tells it."""
        gaps = displacements @ self.deflection.T
        if released is None:
            return -(np.minimum(gaps, 0) * self.springs) @ self.deflection
        return released - (gaps * self.springs) @ self.deflection


@dataclass(frozen=True, eq=False)
class SubgradeStiffness:
    structure: Structure
    matrices: list[np.ndarray]  # of each group's kinds
    beyond_edges: sparse.csr_array
    contact: Contact

    def forces(self, displacements: np.ndarray) -> np.ndarray:
        """Nodal forces (s, dofs) on the structure of the soil that can pull."""
        total = -(displacements @ self.beyond_edges)
        for group, matrix in zip(self.structure.groups, self.matrices, strict=True):
            if matrix.any():
                for forces, own in zip(total, group.evaluate(matrix, displacements), strict=True):
                    add_at(forces, group.dofs, -own)
        return total

    def holds(self) -> sparse.csr_array:
        """Rows of the nodal motions that linear subgrade resists."""
        mesh, nodes, directions = self.structure.mesh, [], []
        for group in self.structure.groups:
            for axis, modulus in enumerate((group.shells.sliding, group.shells.sliding, group.shells.c1)):
                cells = group.cells[modulus[group.kind] > 0]
                held, first = np.unique(mesh.cells[cells], return_index=True)
                nodes.append(held)
                directions.append(mesh.axes[cells[first // 4], axis])
        columns = 6 * np.concatenate(nodes)[:, None] + np.arange(3)
        data = (np.concatenate(directions).ravel(), columns.ravel(), 3 * np.arange(len(columns) + 1))
        return sparse.csr_array(data, shape=(len(columns), self.structure.size))


def build_subgrade(structure: Structure, supports: Supports) -> SubgradeStiffness:
    matrices = [group.shells.subgrade_stiffness() for group in structure.groups]
    return SubgradeStiffness(structure, matrices, _beyond_edges(structure, supports), _contact(structure))


def _contact(structure: Structure) -> Contact:
    c1 = structure.per_cell(lambda _, zone: zone.subgrade.c1 * zone.subgrade.lift_off)
    blocks, springs = [sparse.csr_array((0, structure.size))], [np.empty(0)]
    for group in structure.groups:
        if len(rows := np.flatnonzero(c1[group.cells])):
            shells, kind = group.shells, group.kind[rows]
            points, weights = gauss(shells.corners, SUBGRADE_ORDER[shells.corners])
            w = np.einsum("na,nqad->nqd", shells.axes[:, 2], shells.motion(points)[:, :, :3])[kind]
            columns = np.broadcast_to(group.dofs[rows, None], w.shape).ravel()
            starts = np.arange(0, w.size + 1, w.shape[2])
            blocks.append(sparse.csr_array((w.ravel(), columns, starts), shape=(len(starts) - 1, structure.size)))
            springs.append((shells.areas(points, weights)[kind] * c1[group.cells[rows], None]).ravel())
    deflection = sparse.vstack(blocks, format="csr")
    deflection.eliminate_zeros()
    return Contact(deflection, np.concatenate(springs))


def _beyond_edges(structure: Structure, supports: Supports) -> sparse.csr_array:
    """Beyond a free edge the soil's settlement dies away as exp(−r·√(C1/C2)); this is the energy stored there.

    It is √(C1·C2)·w² + C2·√(C2/C1)/2·w,s² along the edge, and C2·φ/2·w² at a corner that turns by φ.
    """
    c1 = structure.per_cell(lambda _, zone: zone.subgrade.c1)
    c2 = structure.per_cell(lambda _, zone: zone.subgrade.c2 * zone.subgrade.beyond_edge)
    if not c2.any():
        return sparse.csr_array((structure.size, structure.size))
    mesh, edges = structure.mesh, structure.mesh.edges
    outer = np.bincount(edges.edge, c1[edges.cell] > 0) == 1
    mirrored = np.any(supports.fixed[edges.nodes, 3:5], axis=2).all(axis=1)  # a line of symmetry is no edge
    sides = np.flatnonzero((outer & ~mirrored)[edges.edge] & (c2[edges.cell] > 0))
    cell, pair = edges.cell[sides], (edges.corner[sides, None] + [0, 1]) % 4
    ends, segments = mesh.cells[cell[:, None], pair], mesh.local_corners(cell)[np.arange(len(cell))[:, None], pair, :2]
    tangent, normal = unit(mesh.nodes[ends[:, 1]] - mesh.nodes[ends[:, 0]]), mesh.axes[cell, 2]
    before = np.full(len(mesh.nodes), -1)
    before[ends[:, 1]] = np.arange(len(cell))
    last = tangent[before[ends[:, 0]]]
    turn = np.arctan2(np.sum(np.cross(last, tangent) * normal, axis=1), np.sum(last * tangent, axis=1))
    corner = np.maximum(turn, 0) * (before[ends[:, 0]] >= 0) * c2[cell] / 2
    along, weights = np.polynomial.legendre.leggauss(4)
    run = lengths(segments)[:, None] * np.append(weights / 2, 0)  # the fifth point is the corner
    on_w = np.sqrt(c1 * c2)[cell, None] * run + corner[:, None] * np.eye(5)[4]
    on_slope = (c2[cell] ** 1.5 / np.sqrt(c1[cell]) / 2)[:, None] * run
    blocks = np.zeros((len(cell), 5, 6, 6))
    across = np.cross(tangent, normal)
    blocks[..., :3, :3] = np.einsum("nq,na,nb->nqab", on_w, normal, normal)
    blocks[..., 3:, 3:] = np.einsum("nq,na,nb->nqab", on_slope, across, across)
    motion = structure.motion(np.repeat(cell, 5), at(segments[:, None], np.append((along + 1) / 2, 0)).reshape(-1, 2))
    return sparse.csr_array(motion.T @ block_diagonal(blocks.reshape(-1, 6, 6)) @ motion)
