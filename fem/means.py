"""Weighted sums of the recovered forces at any places, turned into axes of their own."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.fem.patch_recovery import turn_between, turn_tensor
from plita.fem.points import FOLD, ResultPoints
from plita.fem.recovery import Recovery
from plita.meshes.merge import components


@dataclass(frozen=True, eq=False)
class Means:
    """Rows (n, P). Forces are Mx My Mxy Nx Ny Nxy Qx Qy."""

    plain: sparse.csr_array
    turned: tuple[sparse.csr_array, sparse.csr_array] | None  # for vectors and for deviators, as complex numbers

    @staticmethod
    def of(points: ResultPoints, axes: np.ndarray, row: np.ndarray, point: np.ndarray, weight: np.ndarray) -> "Means":
        """`axes` are those of the n rows. The other arrays list the terms."""
        shape = len(axes), len(points.node)

        def matrix(values: np.ndarray) -> sparse.csr_array:
            return sparse.csr_array((values, (row, point)), shape=shape)

        cos, sin = turn_between(points.axes[point], axes[row])
        if (cos > 1 - 1e-12).all():
            return Means(matrix(weight), None)
        turn = cos - 1j * sin
        return Means(matrix(weight), (matrix(weight * turn), matrix(weight * turn**2)))

    def mixed(self, mix: sparse.csr_array) -> "Means":
        """Sums of rows that share their axes."""
        return Means(mix @ self.plain, self.turned and (mix @ self.turned[0], mix @ self.turned[1]))

    def __call__(self, forces: np.ndarray) -> np.ndarray:
        """From (solved, P, 8) to (solved, n, 8)."""
        used = np.unique(np.concatenate([matrix.indices for matrix in (self.plain, *(self.turned or ()))]))
        values = np.moveaxis(forces[:, used], 1, 0)

        def summed(matrix: sparse.csr_array, terms: np.ndarray) -> np.ndarray:
            flat = terms.reshape(len(used), int(np.prod(terms.shape[1:])))
            return np.moveaxis((matrix[:, used] @ flat).reshape(matrix.shape[0], *terms.shape[1:]), 0, 1)

        if self.turned is None:
            return summed(self.plain, values)
        xx, yy, xy = (values[..., part:6:3] for part in range(3))
        mean, deviator = summed(self.plain, (xx + yy) / 2), summed(self.turned[1], (xx - yy) / 2 + 1j * xy)
        shear = summed(self.turned[0], values[..., 6] + 1j * values[..., 7])
        tensors = np.stack([mean + deviator.real, mean - deviator.real, deviator.imag], axis=-1)
        return np.concatenate([tensors.reshape(*shear.shape, 6), shear.real[..., None], shear.imag[..., None]], axis=-1)


def turned(forces: np.ndarray, cos: np.ndarray, sin: np.ndarray) -> np.ndarray:
    """Forces (…, n, 8) in axes turned by an angle."""
    qx, qy = forces[..., 6], forces[..., 7]
    tensors = [turn_tensor(forces[..., part : part + 3], cos, sin) for part in (0, 3)]
    return np.concatenate([*tensors, np.stack([cos * qx + sin * qy, cos * qy - sin * qx], axis=-1)], axis=-1)


def sheets(points: ResultPoints, parted: np.ndarray) -> np.ndarray:
    """(P,) labels: the regions, joined wherever they continue each other at points that are not `parted`."""
    own = np.flatnonzero(points.on_crease & ~parted)
    own = own[np.argsort(points.node[own], kind="stable")]
    pairs = np.concatenate([np.c_[own[:-step], own[step:]] for step in (1, 2, 3)])
    pairs = pairs[points.node[pairs[:, 0]] == points.node[pairs[:, 1]]]
    pairs = pairs[np.sum(points.axes[pairs[:, 0], 2] * points.axes[pairs[:, 1], 2], axis=1) > FOLD]
    return components(int(points.region.max()) + 1, points.region[pairs])[points.region]


def interpolation(
    recovery: Recovery, positions: np.ndarray, labels: np.ndarray, wanted: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Those positions that lie on a cell with the wanted label, with its four result points and their weights."""
    if not len(positions):
        return np.empty(0, int), np.empty((0, 4), int), np.empty((0, 4))
    points, structure = recovery.points, recovery.solution.structure
    mesh = structure.mesh
    cell = mesh.tree.query(positions)[1]  # most lie in the cell whose centre is nearest
    local = np.einsum("nab,nb->na", mesh.axes[cell], positions - mesh.centres[cell])
    corners = mesh.local_corners(cell)[..., :2]
    run, offset = np.roll(corners, -1, axis=1) - corners, local[:, None, :2] - corners
    found = (run[..., 0] * offset[..., 1] >= run[..., 1] * offset[..., 0]).all(axis=1)
    found &= (labels[points.cells[cell, 0]] == wanted) & (np.abs(local[:, 2]) <= structure.thickness[cell] / 2)
    if len(rest := np.flatnonzero(~found)):
        hits = structure.locate(positions[rest])
        hits = hits[labels[points.cells[hits.cell, 0]] == wanted[rest[hits.point]]].nearest()
        found[rest[hits.point]], cell[rest[hits.point]], local[rest[hits.point], :2] = True, hits.cell, hits.xy
    return np.flatnonzero(found), points.cells[cell[found]], recovery.corner_weights(cell[found], local[found, :2])


def inward(recovery: Recovery, rows: np.ndarray) -> np.ndarray:
    """(n, 3): a tiny step from result points into their own cells, which tells the sides of a crease apart."""
    points, mesh = recovery.points, recovery.solution.structure.mesh
    touching = points.touching[rows]
    middle = touching @ mesh.centres / touching.sum(axis=1)[:, None]
    return 1e-3 * (middle - points.position[rows]) * points.on_crease[rows, None]
