"""The mass matrix: the structure's own mass, and that of the weight in named load cases. Masses are in tonnes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from plita.elements.dynamics import bar_mass, shell_mass
from plita.errors import InputError
from plita.fem.dynamics.added_mass import Contents
from plita.fem.dynamics.system import System
from plita.fem.nodal_loads import apply_cases
from plita.fem.shells import assemble, dofs_of
from plita.fem.structure import Structure
from plita.fem.supports import Supports
from plita.loads.actions import FreeStrain, Load, SelfWeight, Settlement
from plita.loads.areas import Liquid
from plita.loads.cases import Case
from plita.loads.earthquake import GRAVITY, Earthquake
from plita.loads.granular import Bulk
from plita.loads.sloshing import Tank
from plita.messages import Message


@dataclass(frozen=True, eq=False)
class Stored:
    """The liquid of one case."""

    case: str
    contents: Contents
    density: float
    tank: Tank | None  # none if it moves as a block
    mass: sparse.csr_array  # its part of the mass matrix


@dataclass(frozen=True, eq=False)
class Inertia:
    matrix: sparse.csr_array
    liquids: tuple[Stored, ...]
    warnings: tuple[str, ...]

    @property
    def shifts(self) -> np.ndarray:
        """(dofs, 3): unit displacements along X, Y and Z."""
        return np.tile(np.eye(6, 3), (self.matrix.shape[0] // 6, 1))

    @property
    def total(self) -> np.ndarray:
        """(3,): the mass that moves along each axis."""
        return np.sum(self.shifts * (self.matrix @ self.shifts), axis=0)

    def elastic(self, system: System) -> tuple[LinearOperator, LinearOperator]:
        """From unknowns to displacements without momentum in the free rigid motions, and the unknowns' mass matrix."""
        momenta = self.matrix @ system.free
        drift = np.linalg.pinv(system.free.T @ momenta, 1e-12) @ (momenta.T @ system.basis)
        reduced, carried = system.reduce(self.matrix), system.basis.T @ momenta
        return (
            LinearOperator(system.basis.shape, lambda x: system.basis @ x - system.free @ (drift @ x), dtype=float),
            LinearOperator(reduced.shape, lambda x: reduced @ x - carried @ (drift @ x), dtype=float),
        )


def weighing(case: Case) -> list[Load]:
    """The loads that may stand for a mass beyond the structure's own."""
    return [load for load in case.loads if not isinstance(load, SelfWeight | FreeStrain | Settlement | Earthquake)]


def build_inertia(structure: Structure, supports: Supports, cases: Mapping[str, float], key: str) -> Inertia:
    matrix, liquids, warnings = _own(structure), [], []
    for case in structure.model.cases:
        if not (share := cases.get(case.name)):
            continue
        where = f"{key}.mass.{case.name}"
        stored = [load for load in case.loads if isinstance(load, Liquid | Bulk)]
        others = [load for load in weighing(case) if not isinstance(load, Liquid | Bulk)]
        loading, _ = apply_cases(structure, supports, (Case("", tuple(others)), Case("", tuple(stored))))
        dry, wet = (_weighed(forces, where) * share for forces in loading.forces)
        matrix += _at_nodes(dry[:, None, None] * np.eye(3))
        if stored:
            contents = Contents(structure, stored)
            tank, density = contents.tank(), stored[0].unit_weight * share / GRAVITY
            if not tank and not wet.any():
                raise InputError(where, "these contents bear on no floor", "Name the floor in the load's `on`.")
            sideways = density * contents.wall_mass(tank) if tank else _block(contents, wet)
            mass = _at_nodes(sideways + wet[:, None, None] * np.diag([0, 0, 1]))
            matrix += mass
            if isinstance(stored[0], Liquid):
                liquids.append(Stored(case.name, contents, density, tank, mass))
                if not tank:
                    warnings.append(
                        Message(
                            "{key}: the liquid does not fill one flat-bottomed cylinder or box, so it moves as a "
                            "block, with no sloshing, and its pressure on the walls is rough. "
                            "Give each cell a case of its own.",
                            key=where,
                        )
                    )
        elif not dry.any() and not any(isinstance(load, SelfWeight) for load in case.loads):
            raise InputError(where, "this case has no weight", "Name cases whose loads act downward.")
    if not matrix.diagonal().any():
        raise InputError(f"{key}.mass", "the structure has no mass", "Give a unit_weight, or name cases here.")
    return Inertia(matrix, tuple(liquids), tuple(warnings))


def _own(structure: Structure) -> sparse.csr_array:
    mesh, size = structure.mesh, structure.size
    weight = structure.per_cell(lambda surface, _: surface.material.unit_weight) * structure.thickness
    per_metre = np.array([beam.material.unit_weight * beam.section.area for beam in structure.model.beams])
    parts = [(shell_mass(g.shells)[g.kind], weight[g.cells], g.dofs) for g in structure.groups]
    matrices = [assemble(each * w[:, None, None] / GRAVITY, np.arange(len(w)), dofs, size) for each, w, dofs in parts]
    if len(mesh.bars):
        matrices.append(structure.of_bars(bar_mass(structure.bars) * per_metre[mesh.member, None, None] / GRAVITY))
    return sum(matrices[1:], matrices[0])


def _weighed(forces: np.ndarray, key: str) -> np.ndarray:
    """(N,) masses, none negative, that weigh what the nodal forces do."""
    down, noise = -forces[2::6] / GRAVITY, 1e-9 * np.abs(forces).sum()
    if down.sum() < -noise:
        raise InputError(key, "this case lifts the structure, so it is no mass", "Name cases whose loads act downward.")
    return np.maximum(down, 0) * down.sum() / np.maximum(down, 0).sum() if down.sum() > noise else 0 * down


def _block(contents: Contents, masses: np.ndarray) -> np.ndarray:
    shares = contents.block_shares()
    return (masses.sum() * shares if shares.any() else masses)[:, None, None] * np.diag([1, 1, 0])


def _at_nodes(blocks: np.ndarray) -> sparse.csr_array:
    nodes = np.arange(len(blocks))
    return assemble(blocks, nodes, dofs_of(nodes[:, None])[:, :3], 6 * len(blocks))
