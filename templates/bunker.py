"""A rectangular bunker with a pyramidal hopper, on four corner columns that are clamped at Z = 0."""

import math
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.fem.cuts import RESULTANTS, draw_cut
from plita.fem.model import Cut
from plita.inputs.members import to_line
from plita.inputs.quantities import Size, Thickness
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates._common import (
    WEIGHT,
    Reinforced,
    Tables,
    affordable,
    beam,
    beside,
    cases,
    proportion,
    reviewed,
    surface,
)
from plita.templates._openings import pierced
from plita.templates._slenderness import by_surface
from plita.templates._solids import STORED, Raised, Solid, solid_actions
from plita.templates.names import label

SIDES = ("south", "east", "north", "west")
HOPPER = tuple(Message("hopper_{side}", side=label(side)) for side in SIDES)
SWAY = 1.2  # effective length of a column that sways between two all but clamped ends


class Dumped(Solid):
    impact: Raised = 1


class Hopper(Table):
    depth: Size
    outlet: tuple[Size, Size]
    thickness: Thickness


class Columns(Table):
    height: Size  # up to the hopper's rim
    size: Thickness


class Parameters(Reinforced):
    length: Size
    width: Size
    height: Size
    wall: Thickness
    hopper: Hopper
    columns: Columns
    solid: Dumped

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        least = min(self.length, self.width)
        parts = {"wall": self.wall, "hopper.thickness": self.hopper.thickness, "columns.size": self.columns.size}
        for key, thickness in parts.items():
            self.check_room(key, thickness)
            if 3 * thickness > least:
                raise InputError(key, "leaves no room inside the bunker", "Check its unit, and the bunker's sizes.")
        for key, size in (("height", self.height), ("hopper.depth", self.hopper.depth)):
            if size < 2 * self.wall:
                raise InputError(key, "is under twice the wall's thickness", "Check both units.")
        for outlet, side in zip(self.hopper.outlet, (self.length, self.width), strict=True):
            if not side / 50 <= outlet <= 0.8 * side:
                cure = f"Along a side of {side:g} m, give between {side / 50:g} and {0.8 * side:g} m."
                raise InputError("hopper.outlet", f"is {outlet:g} m", cure)
        if self.columns.height <= self.hopper.depth:
            raise InputError("columns.height", "leaves no room for the hopper", "Give more than the hopper's depth.")
        return self

    def outline(self, level: float) -> list[list[float]]:
        """The corners at a level, anticlockwise from the south-west. The bunker is centred on global Z."""
        down = max(self.columns.height - level, 0) / self.hopper.depth
        x, y = ((1 - down) * np.array([self.length, self.width]) + down * np.array(self.hopper.outlet)) / 2
        return np.array([[-x, -y, level], [x, -y, level], [x, y, level], [-x, y, level]]).round(9).tolist()

    def area(self, level: float) -> float:
        return 4 * math.prod(self.outline(level)[2][:2])

    @property
    def levels(self) -> tuple[float, float, float]:
        """Of the outlet, the hopper's rim and the walls' top."""
        rim = self.columns.height
        return rim - self.hopper.depth, rim, rim + self.height

    @property
    def slopes(self) -> list[float]:
        """Of the hopper's plates, in the order of SIDES."""
        runs = (self.width - self.hopper.outlet[1]) / 2, (self.length - self.hopper.outlet[0]) / 2
        return [math.atan2(self.hopper.depth, run) for run in runs * 2]


def _plates(names: Sequence[str], lower: list[list[float]], upper: list[list[float]], thickness: float) -> Tables:
    """Their x is level, and their z points at the solid."""
    return {
        name: surface(thickness, corners=[lower[(n + 1) % 4], lower[n], upper[n], upper[(n + 1) % 4]])
        for n, name in enumerate(names)
    }


def build(bunker: Parameters) -> Tables:
    (lowest, _, top), solid, size = bunker.levels, bunker.solid, bunker.columns.size
    outlet, rim, brim = map(bunker.outline, bunker.levels)
    surfaces = _plates(SIDES, rim, brim, bunker.wall) | _plates(HOPPER, outlet, rim, bunker.hopper.thickness)
    lengths = {name: math.dist(*plate["corners"][2:]) for name, plate in surfaces.items()}  # between the folds
    columns = {
        Message("column_{number}", number=n): beam((size, size), line=[[*at[:2], 0], at, head])
        for n, (at, head) in enumerate(zip(rim, brim, strict=True), 1)
    }
    gate = lowest, bunker.area(lowest) / (2 * sum(bunker.hopper.outlet))
    passing = "filling" if solid.impact > 1 else None
    loads = {"weight": [{"type": "self_weight"}]} | {
        case: solid.loads(list(surfaces), top, {"type": "line", "line": [*outlet, outlet[0]]}, gate=gate, scale=factor)
        for case, factor in ((STORED, 1), (passing, solid.impact))
        if case
    }
    area = 2 * (bunker.length + bunker.width) * (top - lowest) + bunker.area(top)
    return {
        "title": Message("Bunker"),
        **bunker.tables(
            surfaces=by_surface(lengths),
            beams={name: {"length_factor": SWAY} for name in columns},
            averaging=size + 2 * bunker.wall,
        ),
        "mesh": {
            "size": affordable(min(bunker.length, bunker.width) / 32, area),
            "refine": [{"at": at, "size": size / 5, "reach": 1.5 * size} for at in rim],
        },
        "surfaces": surfaces,
        "beams": columns,
        "supports": [{"point": [*at[:2], 0], "fix": "clamped"} for at in rim],
        "cases": cases(loads),
        "combinations": bunker.combinations({"": [WEIGHT, *solid_actions(bunker.code, passing)]}),
    }


def _tear_off(bunker: Parameters, outcome: DesignReport) -> Reference:
    """All that hangs below the hopper's mid-depth, against the vertical force in its four plates there."""
    fields, (lowest, rim, top) = outcome.analysis.fields, bunker.levels
    level, ours = (lowest + rim) / 2, 0.0
    corners = [(x, y, z) for x, y, z in bunker.outline(level)]
    for n, (plate, slope) in enumerate(zip(HOPPER, bunker.slopes, strict=True)):
        cut = Cut("", to_line([corners[n], corners[(n + 1) % 4]]), (plate,))
        sums = dict(zip(RESULTANTS, fields.combine(draw_cut(fields, cut).resultants, STORED).tolist(), strict=True))
        ours += sums["Nn"] * math.sin(slope) - sums["Qn"] * math.cos(slope)
    below = (level - lowest) / 6 * (bunker.area(lowest) + 4 * bunker.area((lowest + level) / 2) + bunker.area(level))
    hand = bunker.solid.unit_weight * ((top - level) * bunker.area(level) + below)
    return Reference(Message("Force that tears off the hopper's lower half, solid"), "pv·A + γV", hand, ours, "kN")


def _references(bunker: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """The closed frame holds for tall walls. Lower ones hand part of their load to the hopper."""
    a, b, level = bunker.length, bunker.width, sum(bunker.levels[1:]) / 2
    pressure = bunker.solid.ratio * bunker.solid.unit_weight * bunker.height / 2
    corner = pressure * (a**3 + b**3) / (12 * (a + b))
    for title, formula, hand, field in (
        (Message("Tension in the south wall at half height, solid"), "ph·b/2", pressure * b / 2, "Nx"),
        (
            Message("Span moment in the south wall at half height, solid"),
            "ph·a²/8 − ph(a³ + b³)/(12(a + b))",
            pressure * a**2 / 8 - corner,
            "Mx",
        ),
    ):
        formula, at = Message("closed frame: {formula}", formula=formula), (0, -b / 2, level)
        yield beside(outcome, title, formula, hand, field=field, case=STORED, on="south", at=at)
    if not pierced(outcome.analysis.fields.model, HOPPER):
        yield _tear_off(bunker, outcome)


def review(bunker: Parameters, outcome: DesignReport) -> DesignReport:
    longer = max(bunker.length, bunker.width)
    warnings = proportion("bunker.height", Message("height over the longer side"), bunker.height / longer, (0, 1.5))
    warnings += proportion("bunker.wall", Message("span over thickness"), longer / bunker.wall, (8, 45))
    warnings += bunker.solid.sticking("bunker.hopper.depth", min(bunker.slopes))
    notes = [
        Message(
            "The closed frame holds for tall walls. The hopper pulls low ones inward, and may put them in compression."
        ),
        Message("The solid lies level with the walls' top, and does not rub on them."),
        Message("Wind, earthquake and loads from above act only if the file adds them."),
        Message("The base is clamped. Its foundation is no part of the model: design it for the reactions."),
    ]
    return reviewed(outcome, _references(bunker, outcome), warnings, notes)
