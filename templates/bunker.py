"""A rectangular bunker with a pyramidal hopper, on four corner columns that are clamped at Z = 0."""

import math

import numpy as np

from plita.errors import InputError
from plita.fem.cuts import RESULTANTS, draw_cut
from plita.fem.model import Cut
from plita.inputs import keys
from plita.inputs.members import to_line
from plita.inputs.quantities import Size, Thickness
from plita.inputs.validation import Table
from plita.messages import Message, terms
from plita.templates.model import WEIGHT, TemplateModel, affordable
from plita.templates.names import label
from plita.templates.parameters import Reinforced
from plita.templates.parts.bulk_solids import STORED, Raised, Solid, solid_actions
from plita.templates.parts.standing_shells import CLAMPED
from plita.templates.parts.wall_strips import closed_frame
from plita.templates.review import Review

TITLE = Message("Bunker")
SIDES = ("south", "east", "north", "west")
HOPPER = tuple(Message("hopper_{side}", side=label(side)) for side in SIDES)
SWAY = 1.2  # effective length of a column that sways between two all but clamped ends
NOTES = terms(
    "The closed frame holds for tall walls. The hopper pulls low ones inward, and may put them in compression.",
    "The solid lies level with the walls' top, and does not rub on them.",
    "Wind, earthquake and loads from above act only if the file adds them.",
)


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

    def check(self) -> None:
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


def build(bunker: Parameters, model: TemplateModel) -> None:
    """The plates' x is level, and their z points at the solid."""
    (lowest, _, top), solid, size = bunker.levels, bunker.solid, bunker.columns.size
    outlet, rim, brim = map(bunker.outline, bunker.levels)
    tiers = (SIDES, rim, brim, bunker.wall), (HOPPER, outlet, rim, bunker.hopper.thickness)
    for names, lower, upper, thickness in tiers:
        for n, name in enumerate(names):
            corners = [lower[(n + 1) % 4], lower[n], upper[n], upper[(n + 1) % 4]]
            model.add_part(name, thickness, math.dist(*corners[2:]), corners=corners)  # it spans between the folds
    for n, (at, head) in enumerate(zip(rim, brim, strict=True), 1):
        model.add_member(Message("column_{number}", number=n), (size, size), [[*at[:2], 0], at, head])
        model.add_support(point=[*at[:2], 0], fix="clamped")
    swaying = dict.fromkeys(model.members, keys.BeamDesign(length_factor=SWAY))
    model.set_design(beams=swaying, averaging=size + 2 * bunker.wall)
    area = 2 * (bunker.length + bunker.width) * (top - lowest) + bunker.area(top)
    model.set_mesh(size=affordable(min(bunker.length, bunker.width) / 32, area))
    model.set_mesh(refine=[keys.Refine(at=at, size=size / 5, reach=1.5 * size) for at in rim])
    model.case("weight").add_self_weight()
    actions = solid_actions(bunker.code, "filling" if solid.impact > 1 else None)
    gate = bunker.area(lowest) / (2 * sum(bunker.hopper.outlet))  # per metre of its rim
    for action, factor in zip(actions, (1, solid.impact), strict=False):
        pressure = solid.press(case := model.case(action.name), model.surfaces, top, lowest, factor)
        case.add_line(line=[*outlet, outlet[0]], force=[0, 0, -pressure * gate])
    model.combine({"": [WEIGHT, *actions]})


def _tear_off(bunker: Parameters, review: Review) -> None:
    """All that hangs below the hopper's mid-depth, against the vertical force in its four plates there."""
    fields, (lowest, rim, top) = review.fields, bunker.levels
    level, ours = (lowest + rim) / 2, 0.0
    corners = [(x, y, z) for x, y, z in bunker.outline(level)]
    for n, (plate, slope) in enumerate(zip(HOPPER, bunker.slopes, strict=True)):
        cut = Cut("", to_line([corners[n], corners[(n + 1) % 4]]), (plate,))
        sums = dict(zip(RESULTANTS, fields.combine(draw_cut(fields, cut).resultants, STORED).tolist(), strict=True))
        ours += sums["Nn"] * math.sin(slope) - sums["Qn"] * math.cos(slope)
    below = (level - lowest) / 6 * (bunker.area(lowest) + 4 * bunker.area((lowest + level) / 2) + bunker.area(level))
    hand = bunker.solid.unit_weight * ((top - level) * bunker.area(level) + below)
    review.add_reference(Message("Force that tears off the hopper's lower half, solid"), "pv·A + γV", hand, ours, "kN")


def review(bunker: Parameters, review: Review) -> None:
    """The closed frame holds for tall walls. Lower ones hand part of their load to the hopper."""
    a, b = bunker.length, bunker.width
    pressure = bunker.solid.ratio * bunker.solid.unit_weight * bunker.height / 2
    at = 0, -b / 2, sum(bunker.levels[1:]) / 2
    title, formula = Message("Tension in the south wall at half height, solid"), closed_frame("ph·b/2")
    review.compare(title, formula, pressure * b / 2, "Nx", STORED, "south", at)
    title = Message("Span moment in the south wall at half height, solid")
    hand = pressure * a**2 / 8 - pressure * (a**3 + b**3) / (12 * (a + b))
    review.compare(title, closed_frame("ph·a²/8 − ph(a³ + b³)/(12(a + b))"), hand, "Mx", STORED, "south", at)
    if not review.pierced(HOPPER):
        _tear_off(bunker, review)
    review.proportion("height", Message("height over the longer side"), bunker.height / max(a, b), 0, 1.5)
    review.proportion("wall", Message("span over thickness"), max(a, b) / bunker.wall, 8, 45)
    bunker.solid.review_hopper("hopper.depth", min(bunker.slopes), review)
    review.note(*NOTES, CLAMPED)
