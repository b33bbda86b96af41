"""What the viewers show of a run: plain arrays, in the units that results are shown in.

Values belong to places: the result points, and after them both ends of every bar.
"""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, Mode, Reinforcement
from plita.checks.surfaces.faces import Faces
from plita.errors import InputError, suggest
from plita.fem.recovery import FIELDS, FORCES
from plita.fem.results import BAR_FIELDS
from plita.meshes.geometry import area_vectors, axes_from, unit
from plita.meshes.mesh import Mesh
from plita.messages import Message
from plita.units import BAR_UNITS, SCALE, UNIT, shown
from plita.views.faces import designed_faces
from plita.views.pictures.model_sketch import SIDES, boxes, section_corners
from plita.views.verdict import caveat

MOVES = FIELDS[:3]
BEAM_FIELDS = tuple(f"beam.{name}" for name in BAR_FIELDS)
ENVELOPES = {"envelope min": Message("Envelope: least"), "envelope max": Message("Envelope: greatest")}
MAPS = {  # the title and unit of each kind of field that no load changes
    "thickness": (Message("Thickness"), "mm"),
    "required": (Message("Required steel"), UNIT["steel"]),
    "strength": (Message("Steel for strength"), UNIT["steel"]),
    "provided": (Message("Provided steel"), UNIT["steel"]),
    "crack_width": (Message("Crack width"), UNIT["crack_width"]),
    "utilisation": (Message("Utilisation"), ""),
    "too_thin": (Message("Too thin"), ""),
}
VALUES_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class Snapshot:
    title: str
    parts: tuple[str, ...]  # surfaces, then beams
    names: tuple[str, ...]  # cases, then combinations
    for_forces: tuple[str, ...]  # what the envelopes of forces run over
    for_movement: tuple[str, ...]  # and those of movement and soil pressure
    mix: np.ndarray  # (names, solved)
    positions: np.ndarray  # (P, 3)
    cells: np.ndarray  # (E, 4); a triangle repeats its last point
    surface: np.ndarray  # (E,) index into parts
    at_points: np.ndarray  # (solved, P, FIELDS)
    peaks: np.ndarray  # (K,) the points whose forces design averages
    at_peaks: np.ndarray  # (solved, K, 8) those averages
    bars: np.ndarray  # (B, 2, 3)
    beam: np.ndarray  # (B,) index into parts
    outlines: np.ndarray  # (B, 4, 3) the corners of each section, from the bar's axis
    in_bars: np.ndarray  # (solved, 2B, MOVES and BEAM_FIELDS)
    lifts: np.ndarray  # the points on bedding that cannot pull, where the solved p is as if it could
    maps: Mapping[str, np.ndarray]  # (P,) by a key such as "required.top_x"; NaN where there is no value
    modes: tuple[Mode, ...]  # with displacements at the places
    caveat: str = ""  # the verdict, if a check fails or was not made: no map of utilisation shows them all
    sites: Mapping[str, Faces] = dataclasses.field(default_factory=dict)  # of the designed surfaces

    @property
    def places(self) -> np.ndarray:
        return np.concatenate([self.positions, self.bars.reshape(-1, 3)])

    @property
    def fields(self) -> tuple[str, ...]:
        """Those that depend on the load."""
        return FIELDS + (BEAM_FIELDS if len(self.bars) else ())

    @property
    def loads(self) -> tuple[str, ...]:
        """Cases, combinations, envelopes and modes."""
        return (*self.names, *ENVELOPES, *(f"mode {number + 1}" for number in range(len(self.modes))))

    @property
    def mesh(self) -> Mesh:
        """As much of a mesh as cameras and outlines need. Its nodes are the places."""
        axes = axes_from(unit(area_vectors(self.positions, self.cells)), np.eye(3)[0])
        bars = len(self.positions) + np.arange(2 * len(self.bars)).reshape(-1, 2)
        tolerance = 1e-5 * float(np.ptp(self.positions, axis=0).max())
        return Mesh((), self.places, self.cells, self.surface, 0 * self.surface, axes, bars, self.beam, {}, tolerance)

    def solved(self, field: str, *, averaged: bool = False) -> np.ndarray:
        """(solved, places), with NaN at the places that have no such field."""
        if field not in self.fields:
            raise InputError("field", f'"{field}" is not known', suggest(field, [*self.fields, *self.maps]))
        count = len(self.positions)
        values = np.full((len(self.at_points), count + 2 * len(self.bars)), np.nan)
        if field in FIELDS:
            values[:, :count] = self.at_points[..., FIELDS.index(field)]
        if field in MOVES + BEAM_FIELDS:
            values[:, count:] = self.in_bars[..., (MOVES + BEAM_FIELDS).index(field)]
        if averaged and field in FIELDS[FORCES]:
            values[:, self.peaks] = self.at_peaks[..., FIELDS[FORCES].index(field)]
        return values

    def values(self, field: str, load: str = "") -> np.ndarray:
        """(places,) of a map, or of a field under a case, a combination or an envelope."""
        if field in self.maps:
            return np.concatenate([self.maps[field], np.full(2 * len(self.bars), np.nan)])
        solved = self.solved(field)
        if load in self.names:
            return self.pressing(field, self.mix[self.names.index(load)] @ solved)
        if load in ENVELOPES:
            return self.envelope(field, load)[0]
        problem = f'"{load}" is not defined' if load else "is missing"
        raise InputError("load", problem, suggest(load, [*self.names, *ENVELOPES]))

    def envelope(self, field: str, sense: str) -> tuple[np.ndarray, np.ndarray]:
        """One of ENVELOPES at the places, as envelope.csv has it, and the index in `names` of what gives each."""
        over = self.for_forces if field in (*FIELDS[FORCES], *BEAM_FIELDS) else self.for_movement
        row = {name: index for index, name in enumerate(self.names)}
        rows, solved = np.array([row[name] for name in over]), self.solved(field, averaged=True)
        pick = np.argmin if sense == "envelope min" else np.argmax
        pieces = np.array_split(solved.T, 1 + len(rows) * solved.shape[1] // VALUES_AT_ONCE)
        by = rows[np.concatenate([pick(piece @ self.mix[rows].T, axis=1) for piece in pieces])]
        return self.pressing(field, np.einsum("ps,sp->p", self.mix[by], solved)), by

    def pressing(self, field: str, values: np.ndarray) -> np.ndarray:
        """A field's combined values, with no pull where the soil lifts off."""
        if field == "p":
            values[self.lifts] = np.maximum(values[self.lifts], 0)
        return values

    def worst(self, field: str) -> str:
        """The case or combination, among those of the envelopes, that gives a field its largest size."""
        if field in self.maps:
            field = "w"
        peaks = [
            (abs(values[place]), by[place])
            for values, by in (self.envelope(field, sense) for sense in ENVELOPES)
            for place in [np.nan_to_num(np.abs(values)).argmax()]
        ]
        return self.names[max(peaks)[1]]

    def faces(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """What is drawn, with bars as boxes: vertices (V, 3), the place of each, faces (n, 4), the part of each."""
        count, bars = len(self.positions), len(self.bars)
        return (
            np.concatenate([self.positions, boxes(self.bars, self.outlines).reshape(-1, 3)]),
            np.concatenate([np.arange(count), count + np.arange(8 * bars) // 4]),
            np.concatenate([self.cells, (count + 8 * np.arange(bars)[:, None, None] + SIDES).reshape(-1, 4)]),
            np.concatenate([self.surface, np.repeat(self.beam, 4)]),
        )


def caption(field: str) -> tuple[str, str, str]:
    """A field's title, what narrows it down (or ""), and its unit."""
    kind, _, detail = field.partition(".")
    if kind == "beam":
        return Message("Beams"), detail, BAR_UNITS[BAR_FIELDS.index(detail)]
    title, measure = MAPS.get(kind) or (field, UNIT[field])
    return title, detail.replace("_", " "), measure


def take_snapshot(outcome: DesignReport) -> Snapshot:
    fields = outcome.analysis.fields
    model, mesh, points = fields.model, fields.mesh, fields.points
    ends, peaks = mesh.bars.ravel(), np.flatnonzero(fields.peaks.near >= 0)
    solved = len(fields.solution.displacements)
    moved = fields.solution.displacements.reshape(solved, -1, 6)[:, ends, :3]
    maps = {"thickness": points.thickness * 1e3}
    if outcome.reinforcement:
        maps |= _design_maps(outcome.reinforcement, len(points.node))
    return Snapshot(
        model.title,
        (*(surface.name for surface in model.surfaces), *(beam.name for beam in model.beams)),
        fields.names,
        fields.governing("Mx"),
        fields.governing("w"),
        fields.solution.mix,
        points.position,
        points.cells,
        mesh.surface,
        shown(fields.recovery.at_points, FIELDS),
        peaks,
        fields.smoothed[:, peaks, FORCES],
        mesh.nodes[mesh.bars],
        mesh.member + len(model.surfaces),
        section_corners(fields.structure),
        np.concatenate([shown(moved, MOVES), fields.bars.reshape(solved, len(ends), 6)], axis=2),
        np.flatnonzero(fields.least_pressure[points.cell] == 0),
        maps,
        tuple(Mode(mode.title, mode.value, mode.displacements[np.r_[points.node, ends]]) for mode in outcome.modes),
        caveat(outcome),
        designed_faces(outcome),
    )


def _design_maps(reinforcement: Reinforcement, count: int) -> dict[str, np.ndarray]:
    maps: dict[str, np.ndarray] = {}
    for surface in reinforcement.surfaces:
        plate, own = surface.plate, dict[str, np.ndarray]()
        for kind in ("required", "strength", "provided", "crack_width"):
            if (values := getattr(plate, kind)) is not None:
                columns = values.T * SCALE.get(kind, SCALE["steel"])
                own |= {f"{kind}.{layer}": column for layer, column in zip(LAYERS, columns, strict=True)}
        used = {f"utilisation.{name.replace(' ', '_')}": check.utilisation for name, check in plate.checks.items()}
        if used:
            own |= {"utilisation": np.max(list(used.values()), axis=0), **used}
        for key, values in (own | {"too_thin": plate.too_thin}).items():
            if key not in maps:
                maps[key] = np.full(count, np.nan)
            maps[key][surface.points] = values
    return dict(sorted(maps.items(), key=lambda item: list(MAPS).index(item[0].partition(".")[0])))
