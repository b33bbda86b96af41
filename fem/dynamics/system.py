"""The structure's equations in its unknowns alone, and the eigenproblems that they take part in."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, aslinearoperator, eigsh

from plita.fem.equations import Equations
from plita.fem.solvers import Solver

DENSE = 300  # unknowns
RESTARTS = 100


class ConvergenceError(ArithmeticError):
    """Too few eigenvalues converged."""


@dataclass(frozen=True, eq=False)
class System:
    """Each rigid motion that nothing resists is stopped by holding one dof."""

    stiffness: sparse.csr_array  # in all dofs
    free: np.ndarray  # (dofs, m) those motions
    basis: sparse.csr_array  # (dofs, unknowns)

    def reduce(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(self.basis.T @ matrix @ self.basis)


def build_system(equations: Equations, displacements: np.ndarray | None = None) -> System:
    """A subgrade that can lift off acts where the displacements press it, and without them everywhere."""
    contact, stiffness = equations.ground.contact, equations.stiffness
    pressed = np.ones(len(contact.springs), bool) if displacements is None else contact.deflection @ displacements <= 0
    if pressed.any():
        stiffness = stiffness + contact.stiffness(pressed)
    free, unknown = equations.free_motions(pressed), ~equations.fixed
    firmness = np.sqrt(np.abs(stiffness.diagonal()))  # a soft pin would give way, as a false buckling mode
    unknown[equations.parts.pins(free, unknown * firmness)] = False
    return System(stiffness, free, equations.structure.ties.absolute[:, np.flatnonzero(unknown)])


def largest(
    matrix: sparse.csr_array | LinearOperator,
    definite: sparse.csr_array,
    solve: Solver,
    count: int,
    tolerance: float,
    needed: int = 1,
) -> tuple[np.ndarray, np.ndarray]:
    """The greatest μ of matrix·x = μ·definite·x, falling, and their vectors (unknowns, at most count).

    A search that stalls may have skipped some, so its pairs are never used. It is repeated with more room, and then
    for only as many as converged. If even `needed` of them do not, ConvergenceError is raised.
    """
    size = definite.shape[0]
    if size <= max(DENSE, 2 * count + 10):
        values, vectors = linalg.eigh(aslinearoperator(matrix) @ np.eye(size), definite.toarray())
        return _falling(values, vectors, count)
    inverse = LinearOperator((size, size), solve, dtype=float)
    start = solve(matrix @ np.random.default_rng(0).standard_normal(size))
    room = max(2 * count + 10, 24)
    for effort in (1, 2, 3):
        limits = {"ncv": min(size, effort * room), "maxiter": effort * RESTARTS, "tol": tolerance}
        try:
            values, vectors = eigsh(matrix, count, definite, which="LA", v0=start, Minv=inverse, **limits)
            return _falling(values, vectors, count)
        except ArpackNoConvergence as error:
            if effort > 1:
                count = max(len(error.eigenvalues), needed)
    raise ConvergenceError


def _falling(values: np.ndarray, vectors: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    order = np.argsort(-values)[:count]
    return values[order], vectors[:, order]
