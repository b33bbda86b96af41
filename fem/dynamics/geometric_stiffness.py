"""The geometric stiffness of a structure under the forces of a solved load."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.elements.dynamics import bar_geometric, shell_geometric
from plita.fem.recovery import Recovery, bar_forces
from plita.fem.shells import assemble
from plita.fem.structure import Structure
from plita.fem.tendons import Places, bars_without_tendons, without_tendons


@dataclass(frozen=True, eq=False)
class Stress:
    membrane: np.ndarray  # (E, 3) Nx, Ny, Nxy in the cells' axes
    axial: np.ndarray  # (B, 2 ends)

    def compression(self) -> "Stress":
        """The same without its principal tensions."""
        values, vectors = np.linalg.eigh(self.membrane[:, [[0, 2], [2, 1]]])
        tensors = vectors * np.minimum(values, 0)[:, None] @ vectors.mT
        return Stress(tensors[:, [0, 1, 0], [0, 1, 1]], np.minimum(self.axial, 0))


def stress_under(recovery: Recovery, name: str) -> Stress:
    """What can buckle the structure: the forces of concrete and bonded tendons together."""
    solution, mesh = recovery.solution, recovery.solution.structure.mesh
    centres = Places(mesh.surface, mesh.centres, mesh.axes)
    membrane = without_tendons(solution, name, recovery.membrane[:, :, 0], centres)
    return Stress(membrane, bars_without_tendons(solution, name, bar_forces(solution)[..., 0]))


def concrete_stress_under(recovery: Recovery, name: str) -> Stress:
    """With the tendons as outer loads."""
    weights = recovery.solution.weights(name)
    membrane, axial = recovery.membrane[:, :, 0], bar_forces(recovery.solution)[..., 0]
    return Stress(np.tensordot(weights, membrane, axes=1), np.tensordot(weights, axial, axes=1))


@dataclass(frozen=True, eq=False)
class Geometric:
    """The elements' matrices for unit forces."""

    structure: Structure
    shells: list[np.ndarray]
    bars: np.ndarray

    def of_bars(self, stress: Stress) -> np.ndarray:
        """(B, 12, 12): local end forces from global displacements."""
        return np.einsum("ne,neij->nij", stress.axial, self.bars) @ self.structure.bars.to_local

    def stiffness(self, stress: Stress) -> sparse.csr_array:
        structure = self.structure
        total = structure.of_bars(structure.bars.to_local.mT @ self.of_bars(stress))
        for group, unit in zip(structure.groups, self.shells, strict=True):
            flat = unit.reshape(len(unit), 3, -1).mT
            matrices = group.times(flat, stress.membrane[None, group.cells]).reshape(-1, *unit.shape[2:])
            total += assemble(matrices, np.arange(len(matrices)), group.dofs, structure.size)
        return total


def build_geometric(structure: Structure) -> Geometric:
    shells = [shell_geometric(group.shells) for group in structure.groups]
    return Geometric(structure, shells, bar_geometric(structure.bars))
