"""A model on its mesh: elements with their properties, and the way from points in space to dofs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.elements.beam import BeamElements
from plita.elements.reference import to_reference
from plita.fem.joints import Ties
from plita.fem.model import Model, Surface, Zone
from plita.fem.shells import ShellGroup, dofs_of
from plita.meshes.geometry import Flat
from plita.meshes.mesh import Mesh
from plita.meshes.search import Hits, near_cells


@dataclass(frozen=True, eq=False)
class Discretisation:
    model: Model
    mesh: Mesh
    ties: Ties
    thickness: np.ndarray  # (E,) at the cells' centres
    groups: tuple[ShellGroup, ...]
    bars: BeamElements

    @property
    def size(self) -> int:
        """The number of dofs."""
        return 6 * len(self.mesh.nodes)

    def per_cell(self, value: Callable[[Surface, Zone], float]) -> np.ndarray:
        """A property of surfaces and their zones, for every cell."""
        return cell_values(self.model, self.mesh, value)

    def locate(self, points: np.ndarray, on: tuple[str, ...] = ()) -> Hits:
        """The cells whose concrete holds each point. On a curved surface the mesh's own sag is allowed for."""
        mesh = self.mesh
        curved = np.array([not isinstance(shape, Flat) for shape in mesh.shapes])[mesh.surface]
        beside = np.where(curved, 0.1 * mesh.radii, 0) + 1.5 * mesh.tolerance
        above = np.maximum(self.thickness / 2 + mesh.tolerance, beside)
        hits = near_cells(mesh, points, float(above.max()), mesh.cells_of(on) if on else None)
        return hits[(hits.beside <= beside[hits.cell]) & (hits.above <= above[hits.cell])]

    def position(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """Global coordinates of places (n, 2) in cells."""
        return self.mesh.centres[cells] + np.einsum("na,nab->nb", xy, self.mesh.axes[cells, :2])

    def motion(self, cells: np.ndarray, xy: np.ndarray) -> sparse.csr_array:
        """The global motion of places (n, 2) or (n, q, 2) in cells, in six rows for each place.

        Its transpose turns loads there into nodal ones.
        """
        xy = xy if xy.ndim == 3 else xy[:, None]
        places = np.arange(xy.size // 2).reshape(xy.shape[:2])
        total = sparse.csr_array((6 * places.size, self.size))
        for group in self.groups:
            own, rows = group.among(cells)
            if len(own):
                shells = group.shells[group.kind[rows]]
                values = shells.motion(to_reference(shells.xy, xy[own]))
                i, j = np.broadcast_arrays(dofs_of(places[own])[:, :, None], group.dofs[rows, None])
                total += sparse.coo_array((values.ravel(), (i.ravel(), j.ravel())), shape=total.shape).tocsr()
        return total


def cell_values(model: Model, mesh: Mesh, value: Callable[[Surface, Zone], float]) -> np.ndarray:
    counts = np.array([len(surface.zones) for surface in model.surfaces])
    table = np.array([value(surface, zone) for surface in model.surfaces for zone in surface.zones])
    return table[(np.cumsum(counts) - counts)[mesh.surface] + mesh.zone % counts[mesh.surface]]
