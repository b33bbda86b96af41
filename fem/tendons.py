"""The compression that bonded tendons cause. They move with the concrete, so it does nothing to buckle it."""

from dataclasses import dataclass

import numpy as np

from plita.fem.model import Model
from plita.fem.static import Solution
from plita.loads.areas import HoopPrestress
from plita.loads.cases import Case


def prestressed_parts(model: Model) -> list[str]:
    """The surfaces and beams that hold tendons."""
    held = {name for case in model.cases if case.prestress for name in _holders(model, case)}
    held |= {name for load in model.loads if isinstance(load, HoopPrestress) for name in load.on}
    return [name for name in _parts(model) if name in held]


@dataclass(frozen=True, eq=False)
class Places:
    """Cells or result points."""

    surface: np.ndarray  # (n,)
    position: np.ndarray  # (n, 3)
    axes: np.ndarray | None = None  # (n, 3, 3); by default the surfaces' own, whose x is the hoop

    def __getitem__(self, rows: np.ndarray | slice) -> "Places":
        return Places(self.surface[rows], self.position[rows], None if self.axes is None else self.axes[rows])

    def hoop(self) -> np.ndarray:
        """(n, 3): Nx, Ny, Nxy of a unit hoop force."""
        if self.axes is None:
            return np.broadcast_to([1.0, 0, 0], self.position.shape)
        c, s = np.einsum("nij,nj->in", self.axes[:, :2], np.cross(self.position, [0, 0, 1.0]))
        return np.c_[c * c, s * s, c * s] / np.maximum(c * c + s * s, 1e-30)[:, None]


def without_tendons(solution: Solution, name: str, membrane: np.ndarray, places: Places) -> np.ndarray:
    """(n, 3): Nx, Ny, Nxy of a case or combination, from (solved, n, 3), less what a part's own tendons cause.

    What they do to other parts is real compression, and stays.
    """
    model, forces = solution.structure.model, np.tensordot(solution.weights(name), membrane, axes=1)
    names, pull = np.array([surface.name for surface in model.surfaces]), np.zeros(len(forces))
    for case, factor in model.acting(name):
        if case.prestress:
            own = np.isin(names, _holders(model, case))[places.surface]
            forces[own] -= factor * np.tensordot(_alone(solution, case), membrane[:, own], axes=1)
            continue
        for load in (load for load in case.loads if isinstance(load, HoopPrestress)):  # among other loads
            inside = np.isin(names, load.on)[places.surface]
            for normal, limit in load.bounds():
                inside &= places.position @ normal <= limit + solution.structure.mesh.tolerance
            pull += factor * inside * load.intensity(places.position)[:, 0]
    if pull.any():
        hoop = places.hoop()
        squeeze = np.maximum(-(forces * hoop) @ [1, 1, 2], 0)  # near a support the tendons' pull is not counted on
        forces += np.minimum(pull, squeeze)[:, None] * hoop
    return forces


def bars_without_tendons(solution: Solution, name: str, axial: np.ndarray) -> np.ndarray:
    """The same for the bars' axial forces (solved, B, 2)."""
    model, forces = solution.structure.model, np.tensordot(solution.weights(name), axial, axes=1)
    for case, factor in model.acting(name):
        if case.prestress and model.beams:
            own = np.isin([beam.name for beam in model.beams], _holders(model, case))[solution.structure.mesh.member]
            forces[own] -= factor * np.tensordot(_alone(solution, case), axial[:, own], axes=1)
    return forces


def _alone(solution: Solution, case: Case) -> np.ndarray:
    """The weights of a case in full contact with the soil. Only a model without an earthquake can lift off."""
    model = solution.structure.model
    if model.earthquakes:
        return solution.weights(case.name)
    return np.eye(1, solution.mix.shape[1], [each.name for each in model.cases].index(case.name))[0]


def _parts(model: Model) -> list[str]:
    return [surface.name for surface in model.surfaces] + [beam.name for beam in model.beams]


def _holders(model: Model, case: Case) -> list[str]:
    """The parts that a case's loads name; all of them if one names none."""
    return [name for load in case.loads for name in getattr(load, "on", ()) or _parts(model)]
