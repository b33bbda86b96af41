"""Lift-off under many loads at once.

A load's displacements are those with all of the subgrade in contact, which add up from the cases, plus the response
to the pull that the soil cannot give. These responses differ little from load to load, so a few shapes span them all
(a reduced basis). Each load is solved in that basis by Newton's method, and the basis grows by what is left
unbalanced until every load is within TOLERANCE. The stiffness is factorised once, and only the shapes are stored.
"""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from plita.fem.equations import Equations
from plita.fem.solvers import Solver
from plita.progress import step

FEW = 6  # up to this many loads, each is solved by itself
TOLERANCE = 3e-4  # of the displacements, in the energy norm
BLOCK = 48  # loads that are solved together
TRIALS = 12  # mixes of a block's unbalanced forces that are tried as new shapes
MOST_STEPS = 25  # of Newton's method
MOST_ROUNDS = 25  # of adding shapes for one block
VALUES_AT_ONCE = 4_000_000

Whole = Callable[[int], np.ndarray]  # the displacements under one of the loads, by Newton's method on all unknowns


def lifting(equations: Equations, displacements: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Whether a subgrade that stayed in contact would pull, under each row of factors on the cases' displacements."""
    gaps = displacements @ equations.ground.contact.deflection.T
    parts = np.array_split(factors, 1 + len(factors) * gaps.shape[1] // VALUES_AT_ONCE)
    noise = 1e-9 * np.abs(factors) @ np.abs(gaps).max(axis=1)
    return np.concatenate([(part @ gaps).max(axis=1) for part in parts]) > noise


def releases(
    equations: Equations, displacements: np.ndarray, factors: np.ndarray, whole: Whole
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """What lift-off adds to the displacements under each row of factors, all of which have an equilibrium.

    Returns shapes (m, dofs), the nodal forces of the released pull that give them, and weights (loads, m).
    """
    contact = equations.ground.contact
    if len(factors) <= FEW:
        solved = np.reshape([whole(row) for row in range(len(factors))], (-1, displacements.shape[1]))
        released = (np.maximum(solved @ contact.deflection.T, 0) * contact.springs) @ contact.deflection
        return solved - factors @ displacements, released, np.eye(len(factors))
    with equations.in_contact() as respond:
        basis = _Basis(equations, displacements, respond)
        found: dict[int, np.ndarray] = {}
        order = KDTree(factors * np.sqrt(basis.energy.diagonal()), leafsize=2).indices  # like loads side by side
        for start in range(0, len(order), BLOCK):
            step(f"Finding the contact with the soil, load {start + 1} of {len(order)}")
            rows = order[start : start + BLOCK]
            weights, settled = basis.solve(factors[rows])
            found |= dict(zip(rows[settled].tolist(), weights[settled], strict=True))
    weights = np.zeros((len(factors), len(basis.shapes)))
    for row, own in found.items():
        weights[row, : len(own)] = own
    size = np.abs(weights).max(axis=0, initial=0)
    used = size > 0
    shapes, released = (values[used] * size[used, None] for values in (basis.shapes, basis.released))
    weights = weights[:, used] / size[used]
    for row in sorted({*range(len(factors))} - {*found}):
        alone = releases(equations, displacements, factors[[row]], lambda _, row=row: whole(row))  # type: ignore[misc]
        shapes, released = np.r_[shapes, alone[0]], np.r_[released, alone[1]]
        weights = np.c_[weights, np.arange(len(factors)) == row]
    return shapes, released, weights


class _Basis:
    """Shapes that are orthonormal in the stiffness with full contact.

    Gaps are the upward deflections of the springs times the roots of their stiffnesses, so that squares are energies.
    """

    def __init__(self, equations: Equations, displacements: np.ndarray, respond: Solver) -> None:
        contact, self.respond = equations.ground.contact, respond
        self.to_gaps = (contact.deflection * np.sqrt(contact.springs)[:, None]).tocsr()
        self.gaps = self.to_gaps @ displacements.T  # (points, cases and then shapes)
        self.rough = self.gaps.astype(np.float32)  # enough to tell what lifts, and twice as quick
        self.energy = self.gaps.T @ self.gaps  # (cases, cases)
        self.shapes = self.released = np.empty((0, displacements.shape[1]))
        self.lifted = np.zeros(len(contact.springs), dtype=bool)  # under the last load that was solved
        self.sums = np.zeros_like(self.energy)  # the products of the gaps' columns, summed over those springs
        self.random = np.random.default_rng(0)
        # With the rigid motions among the shapes, the soil's true pressure balances every load exactly.
        free = equations.free_motions(np.zeros(len(contact.springs), dtype=bool))
        self._add(*self._candidates((self.to_gaps @ free).T))

    def solve(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Weights (loads, shapes), and whether each load has settled."""
        allowed = TOLERANCE * np.sqrt(np.sum(factors @ self.energy * factors, axis=1))
        lifted = np.tile(self.lifted, (len(factors), 1))
        going = np.ones(len(factors), dtype=bool)
        sums = np.tile(self.sums, (len(factors), 1, 1))
        for _ in range(MOST_ROUNDS):
            weights, gaps, settled = self._newton(factors, lifted, sums, allowed, going)
            going &= settled
            pull, relative = np.maximum(gaps, 0, out=gaps), going / allowed
            mixes = self.random.standard_normal((TRIALS, len(pull))) if len(pull) > TRIALS else np.eye(len(pull))
            shapes, released = self._candidates((mixes * relative).astype(np.float32) @ pull)
            misses = (pull @ (self.to_gaps @ shapes.T).astype(np.float32)).T * relative
            settled = going & (np.linalg.norm(misses, axis=0) <= 1)
            if (settled == going).all():
                break
            directions, sizes, _ = np.linalg.svd(misses, full_matrices=False)
            wanted = directions[:, sizes > 0.7].T
            self._add(wanted @ shapes, wanted @ released)
            sums = self._widened(sums, lifted)
        if settled.any():
            self.lifted, self.sums = lifted[settled][-1], sums[settled][-1]
        return weights, settled

    def _newton(
        self, factors: np.ndarray, lifted: np.ndarray, sums: np.ndarray, allowed: np.ndarray, going: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Weights, gaps, and whether they agree with the lifted springs. Those and their sums are updated in place."""
        cases, count, gaps = len(self.energy), len(self.shapes), np.zeros(lifted.shape, np.float32)
        weights, active = np.zeros((len(factors), count)), np.flatnonzero(going)
        for _ in range(MOST_STEPS):
            stiffness = np.eye(count) * (1 + 1e-12) - sums[active, cases:, cases:]
            loads = sums[active, cases:, :cases] @ factors[active, :, None]
            weights[active] = np.linalg.solve(stiffness, loads)[..., 0]
            gaps[active] = np.c_[factors, weights][active].astype(np.float32) @ self.rough.T
            unsettled: list[int] = []
            for row in active.tolist():
                now = gaps[row] > 0
                if np.linalg.norm(gaps[row, now != lifted[row]]) > allowed[row] / 3:
                    nearest = min([row, *unsettled[-3:]], key=lambda other: np.count_nonzero(now != lifted[other]))
                    sums[row] = sums[nearest] + self._over(now > lifted[nearest]) - self._over(now < lifted[nearest])
                    lifted[row] = now
                    unsettled.append(row)
            if not len(active := np.array(unsettled, dtype=int)):
                break
        return weights, gaps, ~np.isin(np.arange(len(factors)), active)

    def _over(self, points: np.ndarray) -> np.ndarray:
        own = self.gaps.take(np.flatnonzero(points), axis=0)
        return own.T @ own

    def _widened(self, sums: np.ndarray, lifted: np.ndarray) -> np.ndarray:
        """The sums, with rows and columns for the new shapes."""
        old, total, before = sums.shape[1], 0.0, np.zeros_like(self.lifted)
        sums = np.pad(sums, [(0, 0)] + [(0, self.gaps.shape[1] - old)] * 2)
        for own, now in zip(sums, lifted, strict=True):
            points = np.flatnonzero(now != before)
            changed, before = self.gaps.take(points, axis=0), now
            total = total + changed[:, old:].T * np.where(now[points], 1.0, -1.0) @ changed
            own[old:], own[:, old:] = total, np.transpose(total)
        return sums

    def _candidates(self, pull: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The responses to rows of released pull, made orthonormal to the shapes and to each other."""
        released = pull @ self.to_gaps
        shapes = self.respond(released)
        noise = 1e-13 * np.sum(shapes * released, axis=1).max(initial=0)
        for _ in range(2):  # twice, against round-off
            known = shapes @ self.released.T
            shapes, released = shapes - known @ self.shapes, released - known @ self.released
        sizes, directions = np.linalg.eigh((shapes @ released.T + released @ shapes.T) / 2)
        kept = sizes > max(noise, 1e-8 * sizes.max(initial=0))
        turn = (directions[:, kept] / np.sqrt(sizes[kept])).T
        return turn @ shapes, turn @ released

    def _add(self, shapes: np.ndarray, released: np.ndarray) -> None:
        self.shapes, self.released = np.r_[self.shapes, shapes], np.r_[self.released, released]
        self.gaps = np.hstack([self.gaps, self.to_gaps @ shapes.T])
        self.rough = self.gaps.astype(np.float32)
        self.sums = self._widened(self.sums[None], self.lifted[None])[0]
