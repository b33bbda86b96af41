"""The results of one mesh, by the name of the case or combination. All values are in kN, m and rad."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.errors import InputError
from plita.fem.model import Model, Probe
from plita.fem.peaks import Peaks
from plita.fem.points import ResultPoints
from plita.fem.recovery import FIELDS, FORCES, Recovery, bar_forces
from plita.fem.static import Solution
from plita.fem.structure import Structure
from plita.loads.cases import CombinationKind
from plita.meshes.geometry import show
from plita.meshes.mesh import Mesh
from plita.meshes.search import Hits

BAR_FIELDS = ("N", "Qy", "Qz", "T", "My", "Mz")
VALUES_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Envelope:
    """The least and the greatest of some results, and the index in `names` of the one that gives each."""

    names: tuple[str, ...]
    least: np.ndarray
    greatest: np.ndarray
    least_by: np.ndarray
    greatest_by: np.ndarray


@dataclass(frozen=True, eq=False)
class AnalysisResults:
    solution: Solution
    recovery: Recovery
    peaks: Peaks

    @property
    def structure(self) -> Structure:
        return self.solution.structure

    @property
    def model(self) -> Model:
        return self.structure.model

    @property
    def mesh(self) -> Mesh:
        return self.structure.mesh

    @property
    def points(self) -> ResultPoints:
        return self.recovery.points

    @property
    def names(self) -> tuple[str, ...]:
        """Cases, then combinations."""
        return self.solution.names

    def of_kind(self, kind: CombinationKind) -> tuple[str, ...]:
        return tuple(item.name for item in self.model.combinations if item.kind == kind)

    def governing(self, field: str = "Mx") -> tuple[str, ...]:
        """What a field's envelope runs over: ultimate combinations for forces, service ones for movement and soil.

        Failing those it takes the other combinations, and failing them the cases.
        """
        ultimate, service = self.of_kind("ultimate"), self.of_kind("long_term") + self.of_kind("total")
        first, second = (ultimate, service) if field in (*FIELDS[FORCES], *BAR_FIELDS) else (service, ultimate)
        return first or second or self.names

    def combine(self, solved: np.ndarray, name: str) -> np.ndarray:
        """A case or combination of any array whose first axis counts the solved loads."""
        return np.tensordot(self.solution.weights(name), solved, axes=1)

    @cached_property
    def least_pressure(self) -> np.ndarray:
        """(E,): 0 where the subgrade cannot pull, else −∞. Solved rows hold p as if it could, so that they add up."""
        return np.where(self.structure.per_cell(lambda _, zone: zone.subgrade.lift_off), 0.0, -np.inf)

    def pressing(self, values: np.ndarray, cells: np.ndarray) -> np.ndarray:
        """Combined values (..., cells, fields), the last field being p, with no pull where the soil lifts off."""
        values[..., -1] = np.maximum(values[..., -1], self.least_pressure[cells])
        return values

    def at_points(self, name: str) -> np.ndarray:
        """(P, FIELDS) recovered at the result points."""
        return self.pressing(self.combine(self.recovery.at_points, name), self.points.cell)

    def at_centres(self, name: str) -> np.ndarray:
        """(E, FIELDS) of the elements themselves."""
        return self.pressing(self.combine(self.recovery.at_centres, name), np.arange(len(self.mesh.cells)))

    def in_bars(self, name: str) -> np.ndarray:
        """(B, 2 ends, BAR_FIELDS)."""
        return self.combine(self.bars, name)

    def reactions(self, name: str) -> np.ndarray:
        """(N, 6) of supports and springs."""
        return self.combine(self.derived(lambda source: source.solution.reactions), name).reshape(-1, 6)

    def derived(self, read: Callable[["AnalysisResults"], np.ndarray], names: Sequence[str] = ("",)) -> np.ndarray:
        """Any array (solved, ...) that is linear in the results, such as a sum of reactions.

        Read this way, it is also right for earthquakes, whose maxima cannot be added or turned afterwards.
        `names` are the fields along its last axis, if it has such.
        """
        return read(self)

    @cached_property
    def bars(self) -> np.ndarray:
        """(solved, B, 2 ends, BAR_FIELDS)."""
        return bar_forces(self.solution)

    @cached_property
    def smoothed(self) -> np.ndarray:
        """(solved, P, FIELDS) with the forces at peaks averaged, or taken at the column's face: what design uses."""
        values = self.recovery.at_points
        if averaging := self.peaks.averaging:
            values = values.copy()
            values[:, averaging.rows, FORCES] = averaging(values[..., FORCES])
        return values

    def envelope(self, solved: np.ndarray, names: Sequence[str], floor: np.ndarray | float = -np.inf) -> Envelope:
        """Of any array whose first axis counts the solved loads. No value is less than `floor`."""
        mix, flat = self.solution.mix[[self.solution.rows[name] for name in names]], solved.reshape(len(solved), -1)
        values, by = np.empty((2, flat.shape[1])), np.empty((2, flat.shape[1]), dtype=np.int32)
        width = max(VALUES_AT_ONCE // len(names), 1)
        for start in range(0, flat.shape[1], width):
            part = flat[:, start : start + width].T @ mix.T
            by[:, start : start + width] = picked = np.array([part.argmin(axis=1), part.argmax(axis=1)])
            values[:, start : start + width] = part[np.arange(len(part)), picked]
        least, greatest = np.maximum(values.reshape(2, *solved.shape[1:]), floor)
        return Envelope(tuple(names), least, greatest, *by.reshape(2, *solved.shape[1:]))

    def field_envelope(self, fields: str | Sequence[str], names: Sequence[str]) -> Envelope:
        """(P,) of one field or (P, fields) at the result points, with peaks averaged."""
        columns = np.vectorize(FIELDS.index)(fields)
        floor = np.full((len(self.points.cell), len(FIELDS)), -np.inf)
        return self.envelope(self.smoothed[..., columns], names, self.pressing(floor, self.points.cell)[:, columns])

    def probed(self, probe: Probe) -> np.ndarray:
        """(names, FIELDS) at a point."""
        return self.pressing(self.solution.mix @ self.probe(probe), locate_probe(self.structure, probe).cell[0])

    def probe(self, probe: Probe) -> np.ndarray:
        """(solved, FIELDS) at a point."""
        hit = locate_probe(self.structure, probe)
        return (self.recovery.in_elements if probe.raw else self.recovery.anywhere)(hit.cell, hit.xy)[:, 0]


def locate_probe(structure: Structure, probe: Probe) -> Hits:
    """The one cell that a probe reads. Where surfaces meet, that of the first in the model."""
    hits = structure.locate(np.array([probe.at], dtype=float), probe.on)
    if not len(hits.cell):
        problem = f"{show(probe.at)} is not on {', '.join(probe.on) or 'any surface'}"
        raise InputError(f"probes.{probe.name}.at", problem, "Move the point onto it.")
    distance = hits.above + hits.beside
    ties = np.flatnonzero(distance <= distance[0] + structure.mesh.tolerance)
    return hits[ties[[structure.mesh.surface[hits.cell[ties]].argmin()]]]
