"""Solves every case and combination of a model, and checks the balance of each."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from plita.fem.equations import ILL_CONDITIONED, Equations, equations_of
from plita.fem.lift_off import with_lift_off
from plita.fem.nodal_loads import Loading, apply_cases
from plita.fem.structure import Structure
from plita.fem.supports import Supports, place_supports
from plita.progress import step

WORST_IMBALANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Solution:
    """Displacements and reactions of the loads that were solved, and how each named result adds up from them.

    The first are the cases, in full contact with the soil. With lift-off the shapes that it adds follow.
    """

    structure: Structure
    supports: Supports
    names: tuple[str, ...]  # cases, then combinations
    mix: np.ndarray  # (names, solved)
    loading: Loading
    displacements: np.ndarray  # (solved, dofs)
    reactions: np.ndarray  # (solved, dofs) of supports and springs
    soil_forces: np.ndarray  # (solved, dofs) forces of the soil
    applied: np.ndarray  # (cases, 3), also of cases that have no result of their own
    imbalance: np.ndarray  # (solved,) of forces, moments and the equations, as a share of the forces at play
    warnings: tuple[str, ...]
    first_mix: np.ndarray | None = None
    notes: tuple[str, ...] = ()

    @cached_property
    def rows(self) -> dict[str, int]:
        """Of `mix`, by name."""
        return {name: row for row, name in enumerate(self.names)}

    @cached_property
    def sums(self) -> tuple[np.ndarray, np.ndarray]:
        """(names, 3) each: of the loads, and of the forces of supports and soil."""
        return self.mix @ resultant(self.loading.forces), self.mix @ resultant(self.reactions + self.soil_forces)

    def weights(self, name: str) -> np.ndarray:
        return self.mix[self.rows[name]]

    def first_order(self, name: str) -> np.ndarray:
        """The weights that a name had before any was solved again to the second order."""
        if self.first_mix is None:
            return self.weights(name)
        return np.pad(self.first_mix[self.names.index(name)], (0, self.mix.shape[1] - self.first_mix.shape[1]))

    def extended(self, other: "Solution", mix: np.ndarray) -> "Solution":
        """With another's solved loads after its own."""
        arrays = ("displacements", "reactions", "soil_forces", "imbalance")
        longer: dict[str, Any] = {name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in arrays}
        return replace(self, mix=mix, loading=self.loading.extended(other.loading), **longer)


def resultant(forces: np.ndarray) -> np.ndarray:
    return (np.ones(forces.shape[1] // 6) @ forces.reshape(len(forces), -1, 6))[:, :3]


def balanced(equations: Equations, loading: Loading, displacements: np.ndarray) -> Solution:
    """A solution of further loads, which have no names."""
    reactions, soil_forces, imbalance = _reactions(equations, loading, displacements)
    mix, applied = np.empty((0, len(displacements))), resultant(loading.forces)
    states = displacements, reactions, soil_forces, applied, imbalance
    return Solution(equations.structure, equations.supports, (), mix, loading, *states, ())


def solve(structure: Structure) -> Solution:
    model = structure.model
    step(f"Assembling {len(structure.mesh.cells):,} elements")
    supports = place_supports(structure)
    loading, warnings = apply_cases(structure, supports, model.cases)
    equations = equations_of(structure, supports)
    names = tuple(item.name for items in (model.cases, model.combinations) for item in items)
    factors = [[item.factors.get(case.name, 0.0) for case in model.cases] for item in model.combinations]
    mix, applied = np.vstack([np.eye(len(model.cases)), *factors]), resultant(loading.forces)
    step("Solving")
    displacements = equations.solve([f"cases.{case.name}" for case in model.cases], loading.forces, loading.moved)
    released, notes = np.zeros_like(displacements), tuple[str, ...]()
    if len(equations.ground.contact.springs):
        found = with_lift_off(equations, loading, displacements, mix)
        structure, names, mix = replace(structure, model=found.model), found.names, found.mix
        loading = loading.combined(np.eye(mix.shape[1], len(model.cases)))
        displacements, released = np.r_[displacements, found.shapes], np.r_[released, found.released]
        warnings, notes = [*warnings, *found.warnings], found.notes
    reactions, soil_forces, imbalance = _reactions(equations, loading, displacements, released)
    if not imbalance.max() <= WORST_IMBALANCE:
        raise ILL_CONDITIONED
    states = displacements, reactions, soil_forces, applied, imbalance
    return Solution(structure, supports, names, mix, loading, *states, (*supports.warnings, *warnings), None, notes)


def _reactions(
    equations: Equations, loading: Loading, displacements: np.ndarray, released: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Forces of supports and of the soil, worked out from the displacements, and what they leave unbalanced."""
    ground, parts, supports = equations.ground, equations.parts, equations.supports
    contact = ground.contact.forces(displacements, released)
    internal = displacements @ equations.stiffness - contact
    residual = (internal - loading.forces) @ equations.structure.ties.absolute
    reactions = residual * supports.fixed.ravel() - displacements * supports.springs.ravel()
    soil_forces = ground.forces(displacements) + contact
    nodes, scale = equations.structure.mesh.nodes, parts.scale
    net = ((loading.forces + reactions + soil_forces) / scale).reshape(len(displacements), -1, 6)
    moments = np.cross((nodes - nodes.mean(axis=0)) / parts.extent, net[..., :3]) + net[..., 3:]
    misses = np.c_[net[..., :3].sum(axis=1), moments.sum(axis=1), residual / scale * ~equations.fixed]
    at_play = np.abs(loading.forces / scale).sum(axis=1)
    at_play += np.abs(loading.moved * equations.stiffness.diagonal() / scale).sum(axis=1)
    if released is not None and released.any():  # a shape of lift-off has no load of its own
        at_play += np.abs(released / scale).sum(axis=1) + (at_play == 0) * at_play.max()
    return reactions, soil_forces, np.abs(misses).max(axis=1) / np.maximum(at_play, 1e-300)
