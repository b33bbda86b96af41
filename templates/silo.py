"""A round silo with a conical hopper. Its wall runs on below the hopper's rim, as a skirt, to the ground at Z = 0."""

import math
from typing import Annotated

from plita.checks.results import CheckKind
from plita.design.codes import CODES
from plita.errors import InputError
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.messages import Message, terms
from plita.templates.model import WEIGHT, TemplateModel
from plita.templates.parts.bulk_solids import STORED, Raised, Solid, solid_actions
from plita.templates.parts.standing_shells import Shell, Standing
from plita.templates.review import Review, filled

TITLE = Message("Silo")
LIGHT_VERTICALS = Message(
    "{key}: its vertical bars are {share:.2f} % of the section, and SNiP practice asks for {least:g} %. "
    "Give bars in [design.surfaces.wall]."
)
NOTES = terms(
    "The solid fills the silo to its roof and flows evenly: eccentric discharge and patch loads are not included.",
    "Discharge raises the horizontal pressure alone, not the wall friction or the vertical pressure in the hopper.",
)
FATIGUE = Message("SNiP practice asks for it up to a diameter of {diameter} m, and it is outside Plita's scope.")


class Rubbing(Solid):
    wall_friction: Annotated[float, quantity("", above=0, usual=(0.1, 1))]
    discharge: Raised


class Hopper(Table):
    slope: Annotated[float, quantity("deg", least=10, below=85, slips=("rad",))]
    outlet: Size  # its diameter
    thickness: Thickness


class Skirt(Table):
    height: Size
    thickness: Thickness


class Parameters(Standing):
    diameter: Size
    height: Size  # from the hopper's rim to the roof
    wall: Thickness
    hopper: Hopper
    skirt: Skirt
    solid: Rubbing

    def check(self) -> None:
        walls = {"wall": self.wall, "hopper.thickness": self.hopper.thickness, "skirt.thickness": self.skirt.thickness}
        for key, thickness in walls.items():
            self.check_room(key, thickness)
            if 5 * thickness > self.diameter:
                raise InputError(key, "is too thick for a shell of this diameter", "Check both units.")
        if not self.diameter / 100 <= self.hopper.outlet <= self.diameter / 2:
            cure = f"Give between {self.diameter / 100:g} and {self.diameter / 2:g} m."
            raise InputError("hopper.outlet", f"is {self.hopper.outlet:g} m", cure)
        if (outlet := self.shells["hopper"].start[1]) <= (floor := self.raft.thickness if self.raft else 0):
            cure = f"Give more than {self.skirt.height - outlet + floor:.3g} m."
            raise InputError("skirt.height", "leaves no room for the hopper", cure)
        self.check_standing(self.shells)

    @property
    def shells(self) -> dict[str, Shell]:
        radius, outlet, rim = self.diameter / 2, self.hopper.outlet / 2, self.skirt.height
        depth = (radius - outlet) * math.tan(math.radians(self.hopper.slope))
        return {
            "skirt": Shell((radius, 0), (radius, rim), self.skirt.thickness),
            "hopper": Shell((outlet, rim - depth), (radius, rim), self.hopper.thickness, in_wind=False),
            "wall": Shell((radius, rim), (radius, rim + self.height), self.wall),
        }

    def janssen(self, depth: float) -> float:
        """The horizontal pressure at rest."""
        solid, radius = self.solid, self.diameter / 4
        decay = math.exp(-solid.ratio * solid.wall_friction * depth / radius)
        return solid.unit_weight * radius / solid.wall_friction * (1 - decay)


def build(silo: Parameters, model: TemplateModel) -> None:
    shells, solid = silo.shells, silo.solid
    (outlet, lowest), top = shells["hopper"].start, shells["wall"].end[1]
    silo.add_structure(model, shells)
    law = {"wall_friction": solid.wall_friction, "hydraulic_radius": silo.diameter / 4, "transition": silo.skirt.height}
    actions = solid_actions(silo.code, "discharge" if solid.discharge > 1 else None)
    for action, factor in zip(actions, (1, solid.discharge), strict=False):
        case = model.case(action.name)
        pressure = solid.press(case, ["wall", "hopper"], top, lowest, scale=1, discharge=factor, **law)
        case.add_ring(radius=outlet, z=lowest, force=[0, 0, -pressure * outlet / 2])
    silo.add_wind(model, shells)
    empty = [WEIGHT, *silo.outer_actions()]
    silo.combine(model, {Message("empty"): empty, Message("full"): [*empty, *actions]}, STORED)


def _compare(silo: Parameters, review: Review) -> None:
    """Janssen's pressures and membrane theory, clear of the edge zones."""
    solid, radius, depth = silo.solid, silo.diameter / 2, 0.75 * silo.height
    weight, k, pressure, at = solid.unit_weight, solid.ratio, silo.janssen(depth), silo.shells["wall"].at(0.25)
    label = Message("Hoop force {depth:.3g} m down, solid", depth=depth)
    review.compare(label, "ph·r, ph = (γρ/μ)(1 − exp(−kμy/ρ))", pressure * radius, "Nx", STORED, "wall", at)
    label = Message("Vertical force {depth:.3g} m down, solid", depth=depth)
    review.compare(label, "−ρ(γy − pv)", -radius / 2 * (weight * depth - pressure / k), "Ny", STORED, "wall", at)
    hopper = silo.shells["hopper"]
    (r, _, z), (outlet, lowest), sine = (at := hopper.at(0.25)), hopper.start, math.sin(hopper.slope)
    vertical = silo.janssen(silo.height) / k + weight * (silo.skirt.height - z)
    hung = math.pi * (vertical * r**2 + weight * (z - lowest) * (r**2 + r * outlet + outlet**2) / 3)
    label, hand = Message("Meridian force a quarter of the way up the hopper, solid"), hung / (2 * math.pi * r * sine)
    review.compare(label, Message("F/(2πr·sin α), F the load below"), hand, "Ny", STORED, "hopper", at)
    label = Message("Hoop force a quarter of the way up the hopper, solid")
    normal = vertical * (1 - sine**2 + k * sine**2)
    review.compare(label, "pn·r/sin α, pn = pv·cos²α + ph·sin²α", normal * r / sine, "Nx", STORED, "hopper", at)


def _review_practice(silo: Parameters, review: Review) -> None:
    practice = CODES[silo.code].practice
    for wall in review.report.reinforcement.surfaces if review.report.reinforcement else ():
        if wall.name == "wall" and wall.plate.provided is not None:
            share = float(wall.plate.provided[:, 1::2].sum(axis=1).min()) / silo.wall
            if share < practice.silo_steel:
                review.warn("wall", LIGHT_VERTICALS, share=100 * share, least=100 * practice.silo_steel)
    if silo.diameter <= practice.silo_fatigue:
        why = filled(FATIGUE, diameter=practice.silo_fatigue)
        cure = Message("Check the hoop bars separately for the cycles of filling and emptying.")
        review.not_checked(CheckKind.FATIGUE, "wall", why, cure)


def review(silo: Parameters, review: Review) -> None:
    _compare(silo, review)
    review.proportion("height", Message("height over diameter"), silo.height / silo.diameter, 1.33, 10)
    review.proportion("wall", Message("diameter over thickness"), silo.diameter / silo.wall, 15, 100)
    silo.solid.review_hopper("hopper.slope", silo.shells["hopper"].slope, review)
    _review_practice(silo, review)
    review.note(*NOTES)
    silo.review(silo.shells, review)
