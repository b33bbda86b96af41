"""The structure's equations, held by its supports, and their solution with or without lift-off."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from plita.errors import InputError
from plita.fem.mechanisms import RigidParts, rigid_parts
from plita.fem.solvers import SingularError, Solver, factorised, solve_symmetric
from plita.fem.structure import Structure
from plita.fem.subgrade import SubgradeStiffness, build_subgrade
from plita.fem.supports import Supports

MOST_ITERATIONS = 100
ILL_CONDITIONED = InputError(
    "surfaces",
    "cannot be solved accurately: the structure is nearly a mechanism, or its stiffnesses differ too much",
    "Check the supports, the units of E, thickness and bedding, and edges that nearly coincide.",
)


@contextmanager
def refusing_singular() -> Iterator[None]:
    try:
        yield
    except SingularError:
        raise ILL_CONDITIONED from None


@dataclass(frozen=True, eq=False)
class Equations:
    structure: Structure
    supports: Supports
    ground: SubgradeStiffness
    parts: RigidParts
    stiffness: sparse.csr_array  # with springs and linear subgrade
    fixed: np.ndarray  # unknowns that supports or joints hold
    holds: sparse.csr_array  # rows of all motions that something resists, lift-off subgrade apart

    def solve(self, keys: list[str], forces: np.ndarray, moved: np.ndarray) -> np.ndarray:
        """Displacements (s, dofs) with all of the subgrade in contact. `keys` name the loads in messages."""
        pressed = np.ones(len(self.ground.contact.springs), dtype=bool)
        free = self.free_motions(pressed)
        for key, load in zip(keys, forces, strict=True):
            if motion := self.parts.driven(free, load):
                raise InputError(key, f"loads a mechanism: {motion}", "Add a support, or bedding, that stops this.")
        return self._solve(pressed, free, forces, moved)

    def lift_off(self, key: str, forces: np.ndarray, moved: np.ndarray, start: np.ndarray) -> np.ndarray:
        """One load's displacements once the subgrade has let go wherever it would pull, by Newton's method."""
        contact, displacements = self.ground.contact, start
        pressed = np.ones(len(contact.springs), dtype=bool)
        for _ in range(MOST_ITERATIONS):
            push = -(contact.deflection @ displacements) * contact.springs
            if np.abs(push[pressed != (push >= 0)]).sum() <= 1e-10 * np.abs(push).sum():
                return displacements
            pressed = push >= 0
            free = self.free_motions(pressed)
            if motion := self.parts.driven(free, forces):
                problem = f"overturns or lifts the structure off its subgrade: {motion}"
                raise InputError(key, problem, "Widen the base, add weight or anchor it.")
            displacements = self._solve(pressed, free, forces[None], moved[None])[0]
        raise InputError(key, "the area of contact with the subgrade does not settle", "Add the self-weight to it.")

    def free_motions(self, pressed: np.ndarray) -> np.ndarray:
        holds = sparse.vstack([self.holds, self.ground.contact.deflection[pressed]], format="csr")
        return self.parts.free_motions(holds)

    @contextmanager
    def in_contact(self) -> Iterator[Solver]:
        """From forces (s, dofs) of the lift-off subgrade to displacements in full contact, on one factorisation."""
        contact, ties = self.ground.contact, self.structure.ties
        pressed = np.ones(len(contact.springs), dtype=bool)
        free = self.free_motions(pressed)
        matrix, unknown = self._system(pressed, free)
        block = connected_components(matrix, connection="strong")[1]
        reached = contact.springs @ abs(contact.deflection) @ abs(ties.absolute) * unknown
        active = np.flatnonzero(unknown & (np.bincount(block, reached) > 0)[block])

        def respond(forces: np.ndarray) -> np.ndarray:
            solved = np.zeros_like(forces)
            if len(forces):
                solved[:, active] = solve((forces @ ties.absolute)[:, active].T).T
            return _centred(solved @ ties.absolute.T, free)

        with refusing_singular(), factorised(matrix[active][:, active]) as solve:
            yield respond

    def _system(self, pressed: np.ndarray, free: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
        """The stiffness on the unknowns, and which of those are not held."""
        ties, matrix = self.structure.ties, self.stiffness
        if pressed.any():
            matrix = matrix + self.ground.contact.stiffness(pressed)
        if ties.any:
            matrix = sparse.csr_array(ties.absolute.T @ matrix @ ties.absolute)
        unknown = ~self.fixed
        unknown[self.parts.pins(free, unknown)] = False
        return matrix, unknown

    def _solve(self, pressed: np.ndarray, free: np.ndarray, forces: np.ndarray, moved: np.ndarray) -> np.ndarray:
        ties, (matrix, unknown) = self.structure.ties, self._system(pressed, free)
        if ties.any:
            forces = forces @ ties.absolute
        with refusing_singular():
            solved = moved + solve_symmetric(matrix, forces - moved @ matrix if moved.any() else forces, unknown)
        return _centred(solved @ ties.absolute.T, free)


def _centred(displacements: np.ndarray, free: np.ndarray) -> np.ndarray:
    """Of all positions that the free motions allow, the mean one."""
    shifts = np.arange(len(free)) % 6 < 3
    moving = np.where(np.abs(free[shifts]) > 1e-9, free[shifts], 0)  # a hinged bar's spin moves no node
    drift = np.linalg.lstsq(moving, displacements[:, shifts].T, rcond=1e-8)[0]
    return displacements - (free @ drift).T


def equations_of(structure: Structure, supports: Supports) -> Equations:
    ground = build_subgrade(structure, supports)
    stiffness, springs = structure.stiffness(ground.matrices), supports.springs.ravel()
    if springs.any() or ground.beyond_edges.nnz:
        stiffness = sparse.csr_array(stiffness + ground.beyond_edges + sparse.diags_array(springs))
    parts, fixed = rigid_parts(structure), supports.fixed.ravel() | structure.ties.tied
    held = np.flatnonzero(fixed | (springs > 0))
    rows = sparse.diags_array(parts.scale[held]) @ structure.ties.relative[held]
    holds = sparse.vstack([rows, structure.ties.slips, ground.holds()], format="csr")
    return Equations(structure, supports, ground, parts, stiffness, fixed, holds)
