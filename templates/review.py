"""What a template adds to the report of a run: hand formulas, warnings, notes and checks."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from plita.checks.design_report import DesignReport, Reference
from plita.checks.results import CheckKind, CheckResult
from plita.fem.model import Probe
from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS
from plita.meshes.geometry import Flat
from plita.messages import Message
from plita.units import SCALE, UNIT

SMALL = 0.01  # of a surface's area
REACH = 2  # times an opening's size: how far it disturbs the forces
UNUSUAL = Message("{key}: {what} is {value:.3g}, outside the usual {least:g} to {most:g}. It was used as given.")
At = Sequence[float]


def filled(text: Message, /, **values: Any) -> Message:
    return Message(text.text, **values)


class Review:
    """Each call adds to `report`."""

    def __init__(self, kind: str, report: DesignReport) -> None:
        self.kind, self.report = kind, report
        self.fields, self.model = report.analysis.fields, report.analysis.fields.model

    def add(self, **more: Iterable[Any]) -> None:
        """Checks, listings and the like, by the names of the report's fields."""
        self.report = self.report.adding(**more)

    def note(self, *notes: str) -> None:
        self.add(notes=notes)

    def warn(self, key: str, text: Message, /, **values: Any) -> None:
        """`text` is still to be filled: with the `values`, and with that key of the template's table as {key}."""
        self.add(warnings=[filled(text, key=f"{self.kind}.{key}", **values)])

    def drop_warnings(self, answered: Callable[[Message], bool]) -> None:
        kept = (said for said in self.report.warnings if not (isinstance(said, Message) and answered(said)))
        self.report = replace(self.report, warnings=tuple(kept))

    def proportion(self, key: str, what: Message, value: float, least: float, most: float) -> None:
        """Warns under a key of the template if a proportion, such as height over thickness, leaves its usual range."""
        if not least <= value <= most:
            self.warn(key, UNUSUAL, what=what, value=value, least=least, most=most)

    def not_checked(self, check: CheckKind, subject: str, why: Message, cure: Message) -> None:
        self.add(checks=[CheckResult.not_checked(check, subject, why, cure)])

    def add_reference(self, label: Message, formula: str, hand: float, ours: float, unit: str) -> None:
        """A hand value beside ours, unless ours is NaN."""
        if not math.isnan(ours):
            self.add(references=[Reference(label, formula, hand, ours, unit)])

    def compare(self, label: Message, formula: str, hand: float, field: str, case: str, on: str, at: At) -> None:
        """A hand value, in kN and m and with the field's sign, beside the finite-element value at a point."""
        ours = self.value(field, case, on, at)
        self.add_reference(label, formula, hand * SCALE[field], ours * SCALE[field], UNIT[field])

    def value(self, field: str, case: str, on: str, at: At) -> float:
        """NaN where an opening spoils hand formulas, or the case has no result of its own, as when it lifts off."""
        fields, (x, y, z) = self.fields, at
        on_it = len(fields.structure.locate(np.array([at], float), (on,)).cell)
        if not on_it or case not in fields.names or self.pierced([on], at):
            return math.nan
        return float(fields.probed(Probe("", (x, y, z), (on,)))[fields.solution.rows[case], FIELDS.index(field)])

    def axial_force(self, beam: str, case: str, at: At) -> float:
        """At the beam's node that is nearest to a point."""
        mesh = self.fields.mesh
        own = mesh.member == [item.name for item in self.model.beams].index(beam)
        distance = np.linalg.norm(mesh.nodes[mesh.bars[own]] - at, axis=-1)
        forces = self.fields.in_bars(case)[own][..., BAR_FIELDS.index("N")]
        return float(forces[distance <= distance.min() + 1e-6].mean())

    def pierced(self, names: Sequence[str], at: At | None = None) -> bool:
        """Whether any of the surfaces has openings that are large, or near a point. Hand formulas presume none."""
        for shape in (surface.shape for surface in self.model.surfaces if surface.name in names):
            if isinstance(shape, Flat) and shape.openings:
                if shape.area < (1 - SMALL) * shape.ring(shape.corners).area:
                    return True
                for hole in map(shape.ring, shape.openings) if at is not None else ():
                    point = shapely.Point(shape.to_local(np.array(at, float))[:2])
                    if hole.distance(point) < REACH * 2 * shapely.minimum_bounding_radius(hole):
                        return True
        return False
