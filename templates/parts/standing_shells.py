"""What a silo and a water tower share: a stack of shells about global Z on a raft, in wind and earthquake."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from plita.checks.results import CheckKind
from plita.checks.surfaces.shell_buckling import shell_buckling
from plita.errors import InputError, under_key
from plita.fem.model import Probe
from plita.fem.recovery import FIELDS
from plita.inputs import keys
from plita.inputs.earthquake import EurocodeTable, SnipTable
from plita.inputs.quantities import FrictionAngle
from plita.loads import weather
from plita.loads.cases import Combination
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates.model import TemplateModel, affordable
from plita.templates.parameters import Reinforced
from plita.templates.parts.effective_lengths import of_disc, of_hoop, of_shell
from plita.templates.parts.round_roofs import RoundRoof, reach
from plita.templates.parts.towers import Wind, stations
from plita.templates.parts.vessels import Floor
from plita.templates.review import Review

SIDEWAYS = 0.7  # the soil's horizontal modulus over c1, unless it is given
CLAMPED = Message("The base is clamped. Its foundation is no part of the model: design it for the reactions.")
Spot = tuple[float, float]  # r and Z
Disc = tuple[float, float, float]  # radius, level and thickness


@dataclass(frozen=True)
class Shell:
    """A cylinder or a cone, drawn upward, so that z points at the contents."""

    start: Spot
    end: Spot
    thickness: float
    in_wind: bool = True

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def slope(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])

    @property
    def curvature(self) -> float:
        """The greatest radius across the meridian."""
        return self.end[0] / math.sin(self.slope)

    def at(self, share: float) -> tuple[float, float, float]:
        (r, z), (to_r, to_z) = self.start, self.end
        return r + share * (to_r - r), 0, z + share * (to_z - z)

    def add_to(self, model: TemplateModel, name: str, size: float) -> None:
        """Its circles close up towards both ends, where it bends."""
        radius, thickness = self.curvature, self.thickness
        first, last = (reach(r / math.sin(self.slope), thickness) / 14 for r, _ in (self.start, self.end))
        if self.start[0] != self.end[0]:  # long facets of a cone would bend between their corners
            size = min(size, reach(radius, thickness) / 2)
        shares = stations(self.length, size, first, last) / self.length
        profile = [self.at(share)[::2] for share in shares.tolist()]
        # Hoops are pressed only in the edge zones, which the folds there keep round.
        zone = min(self.length, 2 * math.pi * reach(radius, thickness))
        lengths = keys.Lengths(x=of_hoop(radius, thickness, zone), y=of_shell(radius, thickness))
        model.add_part(name, thickness, lengths, profile=profile)


def _across(radius: float, level: float, size: float) -> list[list[float]]:
    """The profile of a disc, which bends most at its rim."""
    return [[r, level] for r in stations(radius, min(size, radius / 6), size, radius / 30).tolist()]


def _moment_above(wind: Wind, shells: Iterable[Shell], level: float) -> float:
    """Of the wind above a level, about it. The pressure on a cone acts where its normal meets the axis."""
    moment = 0.0
    for shell in shells:
        if shell.in_wind and shell.end[1] > level:
            z = np.linspace(max(shell.start[1], level), shell.end[1], 201)
            r = shell.start[0] + (z - shell.start[1]) / math.tan(shell.slope)
            moment += float(np.trapezoid(wind.pressure(z) * 2 * r * (z + r / math.tan(shell.slope) - level), z))
    return wind.drag * moment


class Raft(Floor):
    friction_angle: FrictionAngle | None = None  # under it, which adds the check of sliding in wind


class Standing(Reinforced):
    """The keys of both. Their `shells` start with the one on the ground, and end with "wall", under the roof."""

    roof: RoundRoof
    raft: Raft | None = None
    wind: Wind | None = None
    earthquake: Annotated[EurocodeTable | SnipTable, Field(discriminator="type")] | None = None

    def check_standing(self, shells: Mapping[str, Shell]) -> None:
        radius, top = shells["wall"].end
        self.roof.check_on(radius)
        for name, part in (("roof", self.roof), ("raft", self.raft)):
            if part:
                self.check_room(f"{name}.thickness", part.thickness)
        if self.raft and self.raft.toe > top:
            raise InputError("raft.toe", "juts out further than the structure is high", "Check its unit.")
        if self.wind:
            with under_key("wind"):
                self.wind.by_level(0, top)
        if self.earthquake:
            try:
                self.earthquake.value()
            except InputError as error:
                raise InputError(error.key.replace("spectrum", "earthquake"), error.problem, error.cure) from None
            if self.raft and self.raft.bedding.lift_off:
                raise InputError("raft.bedding.lift_off", "cannot be used with an earthquake", "Leave it out.")

    def outer_actions(self) -> list[Action]:
        return [*self.roof.actions(), *[Action("wind", "wind")] * bool(self.wind)]

    def add_structure(self, model: TemplateModel, shells: Mapping[str, Shell], **discs: Disc) -> None:
        """With its weight and the roof's loads. `discs` are floors."""
        (radius, top), foot = shells["wall"].end, next(iter(shells.values()))
        rim = foot.start[0] + (foot.thickness / 2 + self.raft.toe if self.raft else 0)
        size = affordable(radius / 4, 2 * math.pi * max(radius, rim) * (top + radius + rim))
        model.set_mesh(size=size)
        for name, shell in shells.items():
            shell.add_to(model, name, size)
        for name, (r, z, thickness) in discs.items():
            model.add_part(name, thickness, of_disc(r), profile=_across(r, z, size))
        self.roof.add_to(model, radius, top, size / 3, flat=_across(radius, top, size)[::-1])
        if raft := self.raft:
            inner = foot.start[0]
            beyond = [[inner + r, 0] for r in stations(rim - inner, size / 2, inner / 20, size).tolist()[1:]]
            raft.add_to(model, "raft", SIDEWAYS * raft.bedding.c1, profile=_across(inner, 0, size) + beyond)
        else:
            model.add_support("base", ring=keys.Ring(radius=rim, z=0), fix="clamped")
        model.case("weight").add_self_weight()
        self.roof.add_loads(model)

    def add_wind(self, model: TemplateModel, shells: Mapping[str, Shell]) -> None:
        if not self.wind:
            return
        self.wind.blow(model.case("wind"), [name for name, shell in shells.items() if shell.in_wind])
        if self.raft:
            model.set_checks(overturning=keys.Overturning(holding=["weight"], tipping=["wind"]))
            if angle := self.raft.friction_angle:
                model.set_checks(sliding=keys.Sliding(holding=["weight"], pushing=["wind"], friction_angle=angle))

    def combine(self, model: TemplateModel, situations: dict[str, list[Action]], stored: str) -> list[Combination]:
        """With any earthquake, empty and full. The case `stored` moves in it."""
        for name, actions in situations.items():
            full = any(action.name == stored for action in actions)
            if self.earthquake and (full or name == "empty"):
                case = "earthquake_full" if full else "earthquake_empty"
                mass = {stored: 1.0} if full else {}
                mass |= {action.name: 1 if action.kind == "finishes" else 0.5 for action in self.roof.actions()}
                spectrum: Any = self.earthquake.model_dump(exclude_unset=True)
                if case not in model.loaded:
                    model.case(case).add_earthquake(direction="x", spectrum=spectrum, mass=mass)
                actions.append(Action(case, "seismic", only_with=(stored,) * full))
        return model.combine(situations)

    def review(self, shells: Mapping[str, Shell], review: Review) -> None:
        fields, (name, foot) = review.fields, next(iter(shells.items()))
        if self.wind and "wind" in fields.names:  # on a subgrade that lifts off, it does not stand alone
            (radius, _, level), turns = foot.at(0.5), np.radians(np.arange(0, 360, 15))
            probes = [Probe("", (-radius * math.cos(a), radius * math.sin(a), level), (name,)) for a in turns]
            forces = [fields.combine(fields.probe(probe), "wind")[FIELDS.index("Ny")] for probe in probes]
            hand = _moment_above(self.wind, shells.values(), level) / (math.pi * radius**2)  # a tube in bending
            label = Message("Vertical force at {level:.3g} m, wind: its cos θ part", level=level)
            review.add_reference(label, "M/(πr²)", hand, 2 * float(np.mean(forces * np.cos(turns))), "kN/m")
        review.note(Message("Openings, temperature and shrinkage are not included."))
        if self.wind:
            review.note(Message("The wind is static, and as given: with its gusts, and with no load on the roof."))
        if not self.raft:
            review.note(CLAMPED)
        if self.earthquake:
            review.note(Message("The earthquake is horizontal. Half of the snow moves with it."))
        review.add(checks=[shell_buckling(fields, name, shell.curvature, ["Ny"]) for name, shell in shells.items()])
        if not any(isinstance(load, weather.Wind) for load in review.model.loads):
            why = Message("The structure stands in the open, and no wind is given.")
            review.not_checked(CheckKind.LOAD_CASE, "wind", why, Message("Add [{kind}.wind].", kind=review.kind))
        self.roof.review(shells["wall"].end[0], review)
