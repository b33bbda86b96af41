"""The governing values of every surface, and their mesh error, estimated from a second mesh."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from plita.errors import InputError
from plita.fem.model import Model
from plita.fem.peaks import Peak
from plita.fem.results import AnalysisResults, Envelope
from plita.fem.solving import solve_mesh
from plita.fem.structure import Structure
from plita.meshes.geometry import Given

# Fields of one family share a scale, so that an error in a small one is not blown up.
FAMILIES = (("w",), ("Mx", "My", "Mxy"), ("Nx", "Ny", "Nxy"), ("Qx", "Qy"), ("p",))
SMALL_MESH = 2500  # elements; up to here the second mesh is the finer one
LARGEST_SECOND_MESH = 60_000
# Halving the elements cuts a smooth error four times. Three is assumed, which errs on the safe side.
GAIN = 3


@dataclass(frozen=True, eq=False)
class Extreme:
    """The least or the greatest value of a field on a surface, with peaks averaged."""

    surface: str
    field: str
    sense: str  # "min" or "max"
    value: float
    name: str  # the case or combination
    point: int  # among the result points
    at: np.ndarray
    peak: Peak | None  # the peak whose averaging gave the value
    scale: float  # the largest value of its family in the model
    error: float | None  # estimated, in the value's unit
    error_at: np.ndarray  # where the larger of the two meshes' values lies


@dataclass(frozen=True, eq=False)
class Comparison:
    """The same model on a mesh twice as fine or twice as coarse."""

    fields: AnalysisResults
    finer: bool

    def error(self, ours: np.ndarray | float, theirs: np.ndarray | float) -> np.ndarray:
        """Richardson's estimate of the error in our values."""
        return np.abs(np.subtract(ours, theirs)) * (GAIN if self.finer else 1) / (GAIN - 1)


def compare(structure: Structure, fineness: float = 1) -> Comparison | None:
    """A second mesh for the estimate; none if it could be neither coarser nor affordably finer."""
    model, count = structure.model, len(structure.mesh.cells)
    if model.mesh:
        return None
    if count > SMALL_MESH and (fineness > 1 or not any(isinstance(shape, Given) for shape in structure.mesh.shapes)):
        coarser = _attempt(model, fineness / 2)
        if coarser and len(coarser.mesh.cells) < 0.4 * count:
            return Comparison(coarser, finer=False)
    finer = _attempt(model, fineness * 2) if 4 * count <= LARGEST_SECOND_MESH else None
    return Comparison(finer, finer=True) if finer else None


def _attempt(model: Model, fineness: float) -> AnalysisResults | None:
    try:
        other = solve_mesh(model, fineness)
    except InputError:
        return None
    _ = other.smoothed  # worked out here, while the first mesh is still being solved
    return other


def find_extremes(fields: AnalysisResults, comparison: Comparison | None) -> tuple[Extreme, ...]:
    found = []
    for family in FAMILIES:
        names = fields.governing(family[0])
        envelope = fields.field_envelope(family, names)
        scale = float(max(-envelope.least.min(), envelope.greatest.max()))
        if scale <= _noise(fields, family[0]):
            continue
        other = comparison.fields if comparison else fields
        second = other.field_envelope(family, names) if comparison else envelope
        for (index, surface), sense in product(enumerate(fields.model.surfaces), ("min", "max")):
            ours = _worst(envelope, np.flatnonzero(fields.points.surface == index), sense, scale)
            rivals = np.flatnonzero(other.points.surface == index)
            theirs = _worst(second, rivals, sense, scale)
            if family[0] == "Qx":  # compared in place, or a singular corner of the finer mesh would stand in for it
                near = [_around(other, rivals, fields.points.position[point]) for point, _, _ in ours]
                theirs = [_worst(second, own, sense, scale)[column] for column, own in enumerate(near)]
            for field, (point, value, name), (their_point, their_value, _) in zip(family, ours, theirs, strict=True):
                number, at = fields.peaks.near[point], fields.points.position[point]
                peak = fields.peaks.found[number] if number >= 0 and field not in ("w", "p") else None
                error = float(comparison.error(value, their_value)) if comparison else None
                error_at = other.points.position[their_point] if abs(their_value) > abs(value) else at
                found.append(Extreme(surface.name, field, sense, value, name, point, at, peak, scale, error, error_at))
    return tuple(found)


def _around(fields: AnalysisResults, own: np.ndarray, place: np.ndarray) -> np.ndarray:
    """Those of the points that lie within about two cells of a place."""
    distance = np.linalg.norm(fields.points.position[own] - place, axis=1)
    return own[distance <= distance.min() + 3 * fields.mesh.radii[fields.points.cell[own[distance.argmin()]]]]


def _worst(envelope: Envelope, own: np.ndarray, sense: str, scale: float) -> list[tuple[int, float, str]]:
    """For each column of the envelope: one of the points, its value and its load. Of equal values, the first."""
    least = sense == "min"
    values, by = (envelope.least, envelope.least_by) if least else (envelope.greatest, envelope.greatest_by)
    points = own[np.round(values[own] / (-scale if least else scale), 9).argmax(axis=0)].tolist()
    return [(point, float(values[point, at]), envelope.names[by[point, at]]) for at, point in enumerate(points)]


def _noise(fields: AnalysisResults, field: str) -> float:
    """Below this a family is round-off, such as the membrane forces of a sloping slab under pressure."""
    solution = fields.solution
    force = np.abs(solution.loading.forces).sum() + np.abs(solution.reactions).sum()
    extent = max(map(np.ptp, fields.mesh.nodes.T))
    floors = {"w": 1e-12 * extent, "Mx": 1e-7 * force, "p": 1e-7 * force / extent**2}
    return float(floors.get(field, 1e-7 * force / extent))


def worst_error(fields: AnalysisResults, extremes: tuple[Extreme, ...]) -> tuple[Extreme, float] | None:
    """The extreme with the largest error, and that error as a share of the largest value of its kind.

    M and N are one kind, compared by the stress that they give. Shear is left out: at corners it may never settle.
    """

    def weight(item: Extreme) -> float:
        thickness = float(fields.points.thickness[item.point])
        return {"M": 6 / thickness**2, "N": 1 / thickness}.get(item.field[0], 0.0)

    stress = max((abs(item.value) * weight(item) for item in extremes), default=0)
    shares = [
        (item, item.error * weight(item) / stress if weight(item) else item.error / item.scale)
        for item in extremes
        if item.error is not None and item.field[0] != "Q"
    ]
    return max(shares, key=lambda pair: pair[1], default=None)
