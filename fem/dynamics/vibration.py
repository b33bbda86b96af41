"""Natural modes: the lowest ones, or those that a motion of the ground excites."""

from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.fem.dynamics.inertia import Inertia
from plita.fem.dynamics.system import ConvergenceError, System, largest
from plita.fem.equations import refusing_singular
from plita.fem.solvers import factorised

SPARE = 2  # modes beyond those asked for, so that none of a pair is missed
RITZ_VECTORS = 48


@dataclass(frozen=True, eq=False)
class Vibration:
    periods: np.ndarray  # (m,) falling
    shapes: np.ndarray  # (dofs, m), each of unit modal mass
    participation: np.ndarray  # (m, 3); the squares are the effective masses along X, Y and Z


def _vibration(inertia: Inertia, values: np.ndarray, shapes: np.ndarray) -> Vibration:
    """From 1/ω², falling, and shapes of unit modal stiffness. Freedoms without mass give no mode."""
    real = values > 1e-13 * values.max(initial=0)
    shapes = shapes[:, real] / np.sqrt(values[real])
    return Vibration(2 * np.pi * np.sqrt(values[real]), shapes, shapes.T @ (inertia.matrix @ inertia.shifts))


def lowest_modes(system: System, inertia: Inertia, count: int) -> Vibration:
    stiffness, (expand, mass) = system.reduce(system.stiffness), inertia.elastic(system)
    if not stiffness.shape[0] or not (mass @ np.ones(stiffness.shape[0])).any():
        return _vibration(inertia, np.empty(0), np.empty((len(system.free), 0)))
    try:
        with refusing_singular(), factorised(stiffness) as solve:
            values, vectors = largest(mass, stiffness, solve, count + SPARE, 1e-9, needed=count)
    except ConvergenceError:
        raise InputError("modes.count", "the natural modes do not converge", "Ask for fewer.") from None
    return _vibration(inertia, values[:count], expand @ vectors[:, :count])


def excited_modes(system: System, inertia: Inertia, axes: tuple[int, ...]) -> list[Vibration]:
    """For each axis, modes from Ritz vectors that start at the static deflection under a uniform acceleration.

    A shell has hundreds of low modes that the ground cannot excite. These vectors pass them by.
    """
    stiffness, (expand, mass) = system.reduce(system.stiffness), inertia.elastic(system)
    found = []
    with refusing_singular(), factorised(stiffness) as solve:
        for axis in axes:
            vectors, count = np.empty((RITZ_VECTORS, stiffness.shape[0])), 0
            load = system.basis.T @ (inertia.matrix @ inertia.shifts[:, axis])
            while count < RITZ_VECTORS:
                vector = solve(load)
                whole = vector @ load
                for _ in range(2):
                    vector -= (vectors[:count] @ (stiffness @ vector)) @ vectors[:count]
                if (new := vector @ (stiffness @ vector)) <= 1e-14 * whole:
                    break
                vectors[count] = vector / np.sqrt(new)
                load, count = mass @ vectors[count], count + 1
            if not count:
                found.append(_vibration(inertia, np.empty(0), np.empty((len(system.free), 0))))
                continue
            values, mixes = np.linalg.eigh(vectors[:count] @ (mass @ vectors[:count].T))
            found.append(_vibration(inertia, values[::-1], expand @ (vectors[:count].T @ mixes[:, ::-1])))
    return found
