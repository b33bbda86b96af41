"""Sparse symmetric equations: PARDISO's Cholesky if they are many and it is installed, and otherwise SciPy."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import Lock, local

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from plita.errors import SolverError

SMALL = 20_000  # below this many unknowns, loading PARDISO takes longer than it saves
LARGE = 150_000  # from here on, the better order that METIS finds is worth its time
NARROW = 300  # a band up to this wide, as one small surface gives, is factorised more quickly than by SuperLU
PARDISO_PIVOT, PARDISO_MEMORY = -4, (-2, -9)  # its codes for a pivot that is not positive, and for want of memory
_ONE_AT_A_TIME = Lock()
_THREAD = local()

Solver = Callable[[np.ndarray], np.ndarray]  # from loads (n,) or (n, s) to solutions of the same shape


class SingularError(ArithmeticError):
    """The matrix is not positive definite."""


def solve_symmetric(matrix: sparse.csr_array, loads: np.ndarray, free: np.ndarray) -> np.ndarray:
    """Solutions (s, n), zero outside `free`, of all loads (s, n) on one factorisation.

    Blocks of the matrix that no load reaches, such as the membrane of a flat slab, are left out.
    """
    _, block = connected_components(matrix, connection="strong")
    loaded = np.bincount(block, loads.any(axis=0) & free) > 0
    solutions = np.zeros_like(loads)
    if len(active := np.flatnonzero(free & loaded[block])):
        with factorised(matrix[active][:, active], once=True) as solve:
            solutions[:, active] = solve(loads[:, active].T).T
    return solutions


@contextmanager
def factorised(matrix: sparse.csr_array, *, once: bool = False) -> Iterator[Solver]:
    """A factorisation for any number of solves. A thread may have only one open, since PARDISO keeps only one.

    A matrix that is not positive definite raises SingularError. `once` saves that check, and a copy of the matrix.
    """
    if getattr(_THREAD, "is_open", False):  # with SciPy too, or only large models would show the fault
        raise RuntimeError("a factorisation is open already: close it before making another")
    if not (matrix.diagonal() > 0).all():
        raise SingularError
    wanted = os.environ.get("PLITA_SOLVER", "pardiso" if matrix.shape[0] > SMALL else "scipy")
    _THREAD.is_open = True
    try:
        if wanted == "pardiso" and _has_pardiso():
            with _pardiso(matrix, once) as solve:
                yield solve
        else:
            yield _scipy(matrix, once)
    finally:
        _THREAD.is_open = False


def _scipy(matrix: sparse.csr_array, once: bool) -> Solver:
    below = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)) - matrix.indices
    return _banded(matrix, below) if below.max(initial=0) <= NARROW else _superlu(matrix, once)


def _banded(matrix: sparse.csr_array, below: np.ndarray) -> Solver:
    """`below` says how far each entry lies below the diagonal."""
    band, lower = np.zeros((below.max(initial=0) + 1, matrix.shape[0]), order="F"), below >= 0
    band[below[lower], matrix.indices[lower]] = matrix.data[lower]
    try:
        factor = linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
    except linalg.LinAlgError as error:
        raise SingularError from error
    return lambda loads: linalg.cho_solve_banded((factor, True), loads, check_finite=False)


def _superlu(matrix: sparse.csr_array, once: bool) -> Solver:
    try:
        options = {"SymmetricMode": True}
        factor = splu(sparse.csc_matrix(matrix.T), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    except RuntimeError as error:
        raise SingularError from error
    if not once and not ((factor.U.diagonal() > 0).all() and (factor.perm_r == factor.perm_c).all()):
        raise SingularError
    return factor.solve


@cache
def _has_pardiso() -> bool:
    # Left to itself, pypardiso searches every installed file for MKL, which takes most of a second.
    for library in (*Path(sys.prefix).glob("lib/libmkl_rt.so*"), *Path(sys.prefix).glob("Library/bin/mkl_rt*.dll")):
        os.environ.setdefault("PYPARDISO_MKL_RT", str(library))
    os.environ.setdefault("KMP_BLOCKTIME", "1")  # ms for which its idle threads keep a core busy
    try:
        import pypardiso  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


@contextmanager
def _pardiso(matrix: sparse.csr_array, once: bool) -> Iterator[Solver]:
    from pypardiso import ps as solver
    from pypardiso.pardiso_wrapper import PyPardisoError

    upper = sparse.csr_matrix(sparse.triu(matrix, format="csr"))
    with _ONE_AT_A_TIME:  # pypardiso allows one solver a process, so we borrow its own
        usual, settings, limit = solver.mtype, solver.iparm.copy(), solver.size_limit_storage
        solver.free_memory(everything=True)
        solver.set_matrix_type(2)
        solver.iparm[:] = 0  # among others, no iterative refinement, which would triple the cost of each solve
        solver.iparm[:2] = 1, 2 if matrix.shape[0] > LARGE else 0
        solver.size_limit_storage = np.inf  # or it would hash a large matrix at every solve
        try:
            if not once:
                solver.factorize(upper)
            yield lambda loads: solver.solve(upper, np.asfortranarray(loads)).reshape(loads.shape)
        except PyPardisoError as error:
            if error.value == PARDISO_PIVOT:
                raise SingularError from error
            if error.value in PARDISO_MEMORY:
                raise MemoryError from error
            cure = "Set the environment variable PLITA_SOLVER=scipy to solve without it."
            raise SolverError(f"the solver PARDISO failed with its error {error.value}. {cure}") from error
        finally:
            solver.free_memory(everything=True)
            solver.set_matrix_type(usual)
            solver.iparm[:], solver.size_limit_storage = settings, limit
