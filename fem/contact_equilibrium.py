"""Whether loads have an equilibrium on a subgrade that cannot pull, and what to do where uplift leaves none."""

from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.fem.equations import Equations
from plita.fem.mechanisms import LOADED

RESERVE = 1.02  # on the uplift; it keeps the soil's reaction from shrinking to a point
STEP = 0.005  # in which the holding loads are raised


@dataclass(frozen=True, eq=False)
class Footing:
    """The rigid motions that only the soil's pressure resists, and the work that it and the cases do in them."""

    equations: Equations
    free: np.ndarray  # (dofs, m)
    corners: np.ndarray  # (m, n): the work of a unit pressure at the outermost springs
    work: np.ndarray  # (cases, m)
    sizes: np.ndarray  # (cases,) sums of all forces
    weights: np.ndarray  # (cases,) the force that presses the subgrade; negative if it lifts

    @classmethod
    def of(cls, equations: Equations, forces: np.ndarray, displacements: np.ndarray) -> "Footing":
        contact = equations.ground.contact
        free = equations.free_motions(np.zeros(len(contact.springs), dtype=bool))
        rises = contact.deflection @ free
        directions = np.random.default_rng(0).standard_normal((free.shape[1], 16, free.shape[1]))
        directions = np.concatenate([directions / np.abs(rises).max(axis=0).clip(1e-9), directions[:, ::-1] ** 3])
        outermost = np.unique([(some @ rises.T).argmax(axis=1) for some in directions]).astype(int)
        sizes = np.abs(forces / equations.parts.scale).sum(axis=1)
        pressing = -(displacements @ contact.deflection.T) @ contact.springs
        return cls(equations, free, rises[outermost].T, forces @ free, sizes, pressing)

    def stands(self, factors: np.ndarray) -> bool:
        """Whether some pressure under the base balances the cases with these factors."""
        return self._escape(factors, self.corners) is None

    def refusal(self, key: str, factors: np.ndarray, forces: np.ndarray) -> InputError | None:
        """As `stands`, on every spring."""
        if self.stands(factors):
            return None
        escape = self._escape(factors, (self.equations.ground.contact.deflection @ self.free).T)
        if escape is None:
            return None
        if factors @ self.weights < 0:
            excess = f"the uplift exceeds the weight by {-factors @ self.weights:.0f} kN"
            problem = f"lifts the structure off its subgrade: {excess}"
            return InputError(key, problem, "Add weight or anchor it, or lower the groundwater.")
        motion = (self.free @ escape)[:, None]
        how = self.equations.parts.driven(motion / np.abs(motion).max(), factors @ forces)
        problem = f"overturns or lifts the structure off its subgrade{': ' * bool(how)}{how}"
        return InputError(key, problem, "Widen the base, add weight or anchor it.")

    def held_down(self, factors: np.ndarray, buoyant: np.ndarray) -> np.ndarray:
        """The factors of a strength combination, raised on what holds it down if the factored uplift would float it.

        If it floats or overturns even with the groundwater unfactored, those factors are given, to be refused.
        """
        uplift = factors[buoyant].max(initial=0)
        reserve = np.where(buoyant & (self.weights < 0), RESERVE, 1)
        if uplift <= 1 or self.stands(factors * reserve):
            return factors
        if not self.stands(unfactored := np.where(buoyant, np.minimum(factors, 1), factors)):
            return unfactored
        lasting = ~buoyant & (factors * self.weights > 1e-6 * self.sizes) & (np.abs(factors) <= 1)
        for raised in (lasting, ~buoyant):
            low, high = 0, int((uplift * RESERVE - 1) / STEP) + 1
            if self.stands(factors * reserve * (1 + raised * high * STEP)):
                while high - low > 1:
                    middle = (low + high) // 2
                    holds = self.stands(factors * reserve * (1 + raised * middle * STEP))
                    low, high = (low, middle) if holds else (middle, high)
                return np.round(factors * (1 + raised * high * STEP), 5)
        return factors

    def _escape(self, factors: np.ndarray, rises: np.ndarray) -> np.ndarray | None:
        """A motion that the load drives and that presses no spring, if there is one."""
        from scipy.optimize import nnls

        if not rises.size:
            return None
        work = factors @ self.work
        left = work + rises @ nnls(rises, -work)[0]
        return left if np.abs(left).max() > LOADED * np.abs(factors) @ self.sizes else None
