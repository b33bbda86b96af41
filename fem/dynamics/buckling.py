"""Linear buckling: the lowest positive factors on a load at which the structure loses its stiffness."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.errors import InputError
from plita.fem.area_loads import spread
from plita.fem.dynamics.geometric_stiffness import Geometric, Stress, concrete_stress_under, stress_under
from plita.fem.dynamics.system import ConvergenceError, build_system, largest
from plita.fem.equations import Equations, refusing_singular
from plita.fem.recovery import Recovery
from plita.fem.solvers import SingularError, factorised
from plita.fem.structure import Structure
from plita.fem.tendons import prestressed_parts
from plita.loads.areas import HoopPrestress, Pressure
from plita.messages import Message

LARGEST_STRAIN = 0.1  # a factor that would compress the material further is no buckling
STEP = 4
MOST_HALVINGS = 30
MISMATCH = 0.05  # between a pressure's work and that of its membrane forces, on a coarse mesh


@dataclass(frozen=True, eq=False)
class Buckling:
    name: str
    factors: np.ndarray  # (m,) rising; none if nothing buckles
    shapes: np.ndarray  # (dofs, m)
    topples: str = ""  # an unrestrained rigid motion that the load would drive, once disturbed
    stalled: bool = False  # higher factors were asked for, and did not converge


@refusing_singular()
def buckle(equations: Equations, geometric: Geometric, recovery: Recovery, name: str, count: int) -> Buckling:
    """Where tension dominates, the factors of the reversed load are the smaller and would hide those wanted.

    So compression alone first gives a lower bound. The problem is shifted from there to just under its lowest
    factor, which is where the stiffness is still positive definite.
    """
    solution, stress = recovery.solution, stress_under(recovery, name)
    nothing = Buckling(name, np.empty(0), np.empty((equations.structure.size, 0)))
    squeezed = stress.compression()
    system = build_system(equations, solution.weights(name) @ solution.displacements)
    if not (strain := _strain(recovery, squeezed, name)) or not system.basis.shape[1]:
        return nothing
    whole, limit = geometric.stiffness(stress), LARGEST_STRAIN / strain
    stiffness, stiffening = system.reduce(system.stiffness), system.reduce(whole)
    softening = -system.reduce(geometric.stiffness(squeezed))
    if not softening.count_nonzero():
        return nothing
    try:
        if (shift := _shift(stiffness, stiffening, softening, limit)) is None:
            return nothing
        shift, values, vectors = _shifted_modes(stiffness, stiffening, shift, count)
    except ConvergenceError:
        cure = "Try another mesh size."
        raise InputError("modes.buckling", f'the factors of "{name}" do not converge', cure) from None
    stalled = len(values) < min(count, stiffness.shape[0]) and (values[-1] - 1) * limit > shift * values[-1]
    values = values[:count][(values[:count] - 1) * limit > shift * values[:count]]
    shapes = system.basis @ vectors[:, : len(values)]
    if system.free.size and prestressed_parts(equations.structure.model):
        whole = geometric.stiffness(concrete_stress_under(recovery, name))  # these balance the loads
    topples = _toppling(equations, system.free, whole, name) if system.free.size else ""
    return Buckling(name, shift * values / (values - 1), shapes, topples, bool(stalled))


def _shift(
    stiffness: sparse.csr_array, stiffening: sparse.csr_array, softening: sparse.csr_array, limit: float
) -> float | None:
    """A factor a little under the lowest, or None if nothing buckles up to `limit`."""
    with factorised(stiffness) as solve:
        bound, shape = largest(softening, stiffness, solve, 1, 0.02)
    if bound[0] * limit < 1:
        return None
    shift, work = 0.9 / bound[0], -shape[:, 0] @ stiffening @ shape[:, 0]
    while work * STEP * shift < 1 and _stands(stiffness + STEP * shift * stiffening):  # 1 / work is an upper bound
        if (shift := shift * STEP) > limit:
            return None
    return shift


def _shifted_modes(
    stiffness: sparse.csr_array, stiffening: sparse.csr_array, shift: float, count: int
) -> tuple[float, np.ndarray, np.ndarray]:
    """The shift, halved until the structure stands under it, and the eigenpairs from there."""
    for trial in shift / 2.0 ** np.arange(MOST_HALVINGS):
        shifted = stiffness + trial * stiffening
        with suppress(SingularError), factorised(shifted) as solve:
            return trial, *largest(stiffness, shifted, solve, count + 1, 1e-7)
    raise ConvergenceError


def _stands(stiffness: sparse.csr_array) -> bool:
    try:
        with factorised(stiffness):
            return True
    except SingularError:
        return False


def _strain(recovery: Recovery, squeezed: Stress, name: str) -> float:
    """The greatest compressive strain; 0 if it is round-off."""
    solution = recovery.solution
    structure, weights = solution.structure, solution.weights(name)
    membrane, axial = -squeezed.membrane[:, :2].sum(axis=1), -squeezed.axial.min(axis=1)
    force = max((membrane * structure.mesh.radii).max(), axial.max(initial=0))
    if force <= 1e-9 * (np.abs(weights @ solution.loading.forces).sum() + np.abs(weights @ solution.reactions).sum()):
        return 0
    rigidity = structure.per_cell(lambda surface, _: surface.material.E) * structure.thickness
    return float(max((membrane / rigidity).max(), (axial / structure.bars.EA).max(initial=0)))


def _following(structure: Structure, free: np.ndarray, name: str) -> np.ndarray:
    """(m, m): the work in the free motions of pressures and tendons, which turn with the structure."""
    forces = np.zeros(structure.size)
    for case, factor in structure.model.acting(name):
        for load in case.loads:
            if isinstance(load, Pressure | HoopPrestress):
                forces += factor * spread(structure, load)
    motions = free.T.reshape(free.shape[1], -1, 6)
    turned = np.cross(motions[..., 3:], forces.reshape(-1, 6)[:, :3])
    work = np.tensordot(turned, motions[..., :3], axes=([1, 2], [1, 2]))
    return (work + work.T) / 2


def _toppling(equations: Equations, free: np.ndarray, geometric: sparse.csr_array, name: str) -> str:
    """Spinning about a vertical axis does not count: friction, which models leave out, stops that."""
    following = _following(equations.structure, free, name)
    work, mixes = np.linalg.eigh(free.T @ (geometric @ free) - following)
    noise = 1e-9 * np.abs(geometric.diagonal()).sum() + MISMATCH * np.abs(np.diag(mixes.T @ following @ mixes))
    for motion in (free @ mixes[:, work < -noise]).T:
        turns = np.abs(motion.reshape(-1, 6)[:, 3:]).max(axis=0)
        if turns[:2].max() > 0.01 * turns[2]:
            return equations.parts.driven(free, motion) or Message("a part can turn freely")
    return ""
