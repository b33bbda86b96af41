"""The mesh's cells as shell elements. Equal cells share one element, which is integrated once."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.elements.shell import Shells
from plita.meshes.mesh import Mesh

CHUNK = 2048


def dofs_of(nodes: np.ndarray) -> np.ndarray:
    """Numbers (n, 6k) of the dofs of nodes (n, k)."""
    return (6 * nodes[..., None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1]).astype(np.int32)


def assemble(matrices: np.ndarray, kind: np.ndarray, dofs: np.ndarray, size: int) -> sparse.csr_array:
    """The sum of matrices[kind] at dofs. Their zeros never enter.

    Nodes with alike cells round them, as on a grid, have the same rows but for a shift. Those are assembled once.
    This stands in for scikit-fem's assembly, which gives the same matrix: benchmarks/assembly.py compares the two.
    """
    width = min(dofs.shape[1], 6)
    nodes = dofs[:, ::width] // 6
    alike = equal_rows(np.c_[kind, nodes - nodes[:, :1]], 1)[1]
    digest = np.zeros(size // 6, dtype=np.int64)
    np.add.at(digest, nodes.ravel(), _marks((alike.max(initial=0) + 1, nodes.shape[1]))[alike].ravel())
    _, first, same = np.unique(digest, return_index=True, return_inverse=True)
    cell, corner = np.nonzero(first[same[nodes]] == nodes)
    strips = matrices.reshape(len(matrices), nodes.shape[1], width, dofs.shape[1])[kind[cell], corner]
    rows, columns = np.nonzero(strips.any(axis=0))
    indices = np.array([6 * same[nodes[cell, corner], None] + rows, dofs[cell][:, columns]], dtype=np.int32)
    distinct = sparse.coo_array((strips[:, rows, columns].ravel(), indices.reshape(2, -1)), (6 * len(first), size))
    distinct.eliminate_zeros()
    total = distinct.tocsr()[dofs_of(same[:, None]).ravel()]
    shifts = 6 * (np.arange(len(same)) - first[same]).astype(np.int32)
    total.indices += np.repeat(shifts, np.diff(total.indptr[::6]))
    return total


def block_diagonal(blocks: np.ndarray) -> sparse.bsr_array:
    count, size, _ = blocks.shape
    return sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1)), shape=(size * count,) * 2)


def add_at(target: np.ndarray, dofs: np.ndarray, values: np.ndarray) -> None:
    target += np.bincount(dofs.ravel(), values.ravel(), len(target))


@dataclass(frozen=True, eq=False)
class ShellGroup:
    """The cells of one shape, triangles or quadrilaterals."""

    cells: np.ndarray  # sorted indices into the mesh
    dofs: np.ndarray  # (n, 6k)
    kind: np.ndarray  # (n,) index into shells
    shells: Shells

    def among(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which of `cells` belong here, and their rows in the group."""
        rows = np.minimum(np.searchsorted(self.cells, cells), len(self.cells) - 1)
        own = np.flatnonzero(self.cells[rows] == cells)
        return own, rows[own]

    def times(self, matrices: np.ndarray, vectors: np.ndarray, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        """matrices[kind] @ vectors, cell by cell: (kinds, a, b) and (s, n, b) give (s, n, a)."""
        kind = self.kind[rows]
        result = np.empty((len(vectors), len(kind), matrices.shape[1]))
        for start in range(0, len(kind), CHUNK):
            part = slice(start, start + CHUNK)
            if len(few := np.unique(kind[part])) <= CHUNK // 32:
                for each in few:
                    own = part if len(few) == 1 else start + np.flatnonzero(kind[part] == each)
                    result[:, own] = vectors[:, own] @ matrices[each].T
            else:
                result[:, part] = np.swapaxes(np.swapaxes(vectors[:, part], 0, 1) @ matrices[kind[part]].mT, 0, 1)
        return result

    def evaluate(self, operators: np.ndarray, displacements: np.ndarray) -> np.ndarray:
        """Operators (kinds, ..., 6k) applied to displacements (s, dofs), as (s, n, ...)."""
        flat = self.times(operators.reshape(len(operators), -1, operators.shape[-1]), displacements.take(self.dofs, 1))
        return flat.reshape(*flat.shape[:2], *operators.shape[1:-1])


def group_shells(mesh: Mesh, properties: Mapping[str, np.ndarray]) -> tuple[ShellGroup, ...]:
    groups = []
    for corners in np.unique(mesh.corners):
        cells = np.flatnonzero(mesh.corners == corners)
        local = mesh.local_corners(cells)[:, :corners]
        local[..., 2] *= np.abs(local[..., 2]) > 1e-6 * mesh.radii[cells, None]
        own = {name: value[cells] for name, value in properties.items()}
        exact = np.stack([value.astype(np.float32) for value in own.values()], axis=1).view(np.int32)
        form = equal_rows(np.c_[local.reshape(len(cells), -1) * 1e5 / mesh.tolerance, exact], 1)[1]
        every = Shells(local, mesh.axes[cells], form=form, **own)
        first, kind = equal_rows(np.c_[every.axes.reshape(-1, 9) * 1e11, form], 1)
        groups.append(ShellGroup(cells, dofs_of(mesh.cells[cells, :corners]), kind, every[first]))
    return tuple(groups)


def equal_rows(rows: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray]:
    """The first of each set of rows that round to the same multiples of `step`, and each row's set.

    Rows are told apart by a 64-bit hash, which sorts far more quickly than they do.
    """
    whole = np.round(rows.reshape(len(rows), int(np.prod(rows.shape[1:]))) / step).astype(np.int64)
    digest = whole @ _marks(whole.shape[1:])
    return np.unique(digest, return_index=True, return_inverse=True)[1:]


def _marks(shape: tuple[int, ...]) -> np.ndarray:
    return np.random.default_rng(0).integers(-(2**63), 2**63, shape)
