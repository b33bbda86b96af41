"""P-Δ: combinations solved whole, on the stiffness that their first-order membrane and axial forces leave."""

from dataclasses import replace

import numpy as np

from plita.errors import InputError
from plita.fem.dynamics.geometric_stiffness import Geometric, build_geometric, stress_under
from plita.fem.dynamics.system import build_system
from plita.fem.equations import MOST_ITERATIONS, Equations, equations_of
from plita.fem.model import SecondOrder
from plita.fem.nodal_loads import Loading
from plita.fem.recovery import Recovery, recover
from plita.fem.solvers import SingularError, factorised
from plita.fem.static import WORST_IMBALANCE, Solution, balanced
from plita.progress import step


def with_second_order(first: Solution, wanted: SecondOrder) -> Solution:
    """The forces of the displaced structure are added to the loads, so balance is that of the displaced structure."""
    step("Solving for the second-order forces")
    structure, recovery = first.structure, recover(first)
    equations, geometric = equations_of(structure, first.supports), build_geometric(structure)
    turn = np.array([-wanted.tilt[1], wanted.tilt[0], 0])
    lean = np.c_[np.cross(turn, structure.mesh.nodes), np.broadcast_to(turn, structure.mesh.nodes.shape)].ravel()
    solution = replace(first, first_mix=first.mix)
    for name in wanted.among(structure.model):
        loading, displacements = _solve(equations, geometric, recovery, name, lean)
        own = balanced(equations, loading, displacements[None])
        if not own.imbalance.max() <= WORST_IMBALANCE:
            raise _unstable(name)
        mix = np.pad(solution.mix, ((0, 0), (0, 1)))
        mix[first.names.index(name)] = np.eye(mix.shape[1])[-1]
        solution = solution.extended(own, mix)
    return solution


def _solve(
    equations: Equations, geometric: Geometric, recovery: Recovery, name: str, lean: np.ndarray
) -> tuple[Loading, np.ndarray]:
    first, stress, contact = recovery.solution, stress_under(recovery, name), equations.ground.contact
    loading = first.loading.combined(first.weights(name)[None])
    displacements = first.weights(name) @ first.displacements
    stiffening = geometric.stiffness(stress)
    for _ in range(MOST_ITERATIONS):
        system, pressed = build_system(equations, displacements), contact.deflection @ displacements <= 0
        unbalanced = loading.forces[0] - system.stiffness @ displacements - stiffening @ (displacements + lean)
        try:
            with factorised(system.reduce(system.stiffness + stiffening)) as solve:
                displacements = displacements + system.basis @ solve(system.basis.T @ unbalanced)
        except SingularError:
            break
        push = -(contact.deflection @ displacements) * contact.springs
        if np.abs(push[pressed != (push >= 0)]).sum() <= 1e-10 * np.abs(push).sum():
            place = displacements + lean
            ends = (first.structure.bar_ends @ place).reshape(-1, 12)
            on_bars = np.einsum("nij,nj->ni", geometric.of_bars(stress), ends)
            forces = loading.forces - stiffening @ place
            return replace(loading, forces=forces, on_bars=loading.on_bars - on_bars), displacements
    raise _unstable(name)


def _unstable(name: str) -> InputError:
    return InputError(
        f"combinations.{name}",
        "is beyond the critical load, so it has no second-order solution",
        f'Stiffen or support the structure. Without [second_order], [modes] buckling = "{name}" shows how it buckles.',
    )
