"""What a silo and a water tower share: a stack of shells about global Z on a raft, in wind and earthquake."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from plita.checks.design_report import DesignReport, Reference
from plita.checks.results import CheckKind, CheckResult
from plita.errors import InputError, under_key
from plita.fem.model import Probe
from plita.fem.recovery import FIELDS
from plita.inputs.earthquake import EurocodeTable, SnipTable
from plita.inputs.quantities import FrictionAngle
from plita.loads import weather
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates._common import Reinforced, Tables, affordable, cases, reviewed, surface
from plita.templates._round import RoundRoof, reach
from plita.templates._slenderness import by_surface, of_disc, of_hoop, of_shell, shell_buckling
from plita.templates._towers import Wind, stations
from plita.templates._vessel import Floor, Loads

SIDEWAYS = 0.7  # the soil's horizontal modulus over c1, unless it is given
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

    def surface(self, size: float) -> Tables:
        """Its circles close up towards both ends, where it bends."""
        first, last = (reach(r / math.sin(self.slope), self.thickness) / 14 for r, _ in (self.start, self.end))
        if self.start[0] != self.end[0]:  # long facets of a cone would bend between their corners
            size = min(size, reach(self.curvature, self.thickness) / 2)
        shares = stations(self.length, size, first, last) / self.length
        return surface(self.thickness, profile=[self.at(share)[::2] for share in shares.tolist()])

    def effective_length(self) -> Tables:
        """Hoops are pressed only in the edge zones, which the folds there keep round."""
        zone = min(self.length, 2 * math.pi * reach(self.curvature, self.thickness))
        return {"x": of_hoop(self.curvature, self.thickness, zone), "y": of_shell(self.curvature, self.thickness)}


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

    def model(
        self, shells: Mapping[str, Shell], contents: Loads, situations: dict[str, list[Action]], **discs: Disc
    ) -> Tables:
        """The first of `contents` is the one that moves in an earthquake. `discs` are floors."""
        (radius, top), foot, stored = shells["wall"].end, next(iter(shells.values())), next(iter(contents))
        rim = foot.start[0] + (foot.thickness / 2 + self.raft.toe if self.raft else 0)
        area = 2 * math.pi * max(radius, rim) * (top + radius + rim)
        size = affordable(radius / 4, area)
        surfaces = {name: shell.surface(size) for name, shell in shells.items()}
        surfaces |= {name: surface(t, profile=_across(r, z, size)) for name, (r, z, t) in discs.items()}
        surfaces["roof"] = self.roof.surface(radius, top, size / 3)
        if not self.roof.rise:
            surfaces["roof"]["profile"] = _across(radius, top, size)[::-1]
        lengths: dict[str, float | Tables] = {name: shell.effective_length() for name, shell in shells.items()}
        lengths |= {name: of_disc(r) for name, (r, _, _) in discs.items()}
        lengths["roof"] = self.roof.effective_length(radius)
        tables: Tables = {"supports": [{"name": "base", "ring": {"radius": rim, "z": 0}, "fix": "clamped"}]}
        if raft := self.raft:
            inner, toe = foot.start[0], rim - foot.start[0]
            beyond = [[inner + r, 0] for r in stations(toe, size / 2, inner / 20, size).tolist()[1:]]
            surfaces["raft"] = raft.surface(profile=_across(inner, 0, size) + beyond)
            surfaces["raft"]["bedding"]["horizontal"] = raft.bedding.horizontal or SIDEWAYS * raft.bedding.c1
            lengths["raft"] = raft.effective_length(self)
            tables = {"checks": {"overturning": {"holding": ["weight"], "tipping": ["wind"]}}} if self.wind else {}
            if self.wind and raft.friction_angle:
                sliding = {"holding": ["weight"], "pushing": ["wind"], "friction_angle": raft.friction_angle}
                tables["checks"]["sliding"] = sliding
        loads: Loads = {"weight": [{"type": "self_weight"}], **self.roof.loads(), **contents}
        if self.wind:
            exposed = [name for name, shell in shells.items() if shell.in_wind]
            loads["wind"] = [self.wind.load() | {"on": exposed}]
        for name, actions in situations.items() if self.earthquake else ():
            full = any(action.name == stored for action in actions)
            if self.earthquake and (full or name == "empty"):
                case = "earthquake_full" if full else "earthquake_empty"
                mass = {stored: 1.0} if full else {}
                mass |= {action.name: 1 if action.kind == "finishes" else 0.5 for action in self.roof.actions()}
                spectrum = self.earthquake.model_dump(exclude_unset=True)
                loads[case] = [{"type": "earthquake", "direction": "x", "spectrum": spectrum, "mass": mass}]
                actions.append(Action(case, "seismic", only_with=(stored,) * full))
        return tables | {
            **self.tables(surfaces=by_surface(lengths)),
            "mesh": {"size": size},
            "surfaces": surfaces,
            "beams": self.roof.beams(radius, top),
            "joints": self.roof.joints(),
            "cases": cases(loads),
            "combinations": self.combinations(situations),
        }

    def _in_wind(self, shells: Mapping[str, Shell], outcome: DesignReport) -> Iterator[Reference]:
        """Of the vertical force round the lowest shell, the part that a tube's bending gives."""
        fields, (name, foot) = outcome.analysis.fields, next(iter(shells.items()))
        if self.wind and "wind" in fields.names:  # on bedding that lifts off, it does not stand alone
            (radius, _, level), turns = foot.at(0.5), np.radians(np.arange(0, 360, 15))
            probes = [Probe("", (-radius * math.cos(a), radius * math.sin(a), level), (name,)) for a in turns]
            forces = [fields.combine(fields.probe(probe), "wind")[FIELDS.index("Ny")] for probe in probes]
            hand = _moment_above(self.wind, shells.values(), level) / (math.pi * radius**2)
            label = Message("Vertical force at {level:.3g} m, wind: its cos θ part", level=level)
            yield Reference(label, "M/(πr²)", hand, 2 * float(np.mean(forces * np.cos(turns))), "kN/m")

    def review(self, kind: str, shells: Mapping[str, Shell], outcome: DesignReport) -> DesignReport:
        notes = [Message("Openings, temperature and shrinkage are not included.")]
        if self.wind:
            notes.append(Message("The wind is static, and as given: with its gusts, and with no load on the roof."))
        if not self.raft:
            notes.append(
                Message("The base is clamped. Its foundation is no part of the model: design it for the reactions.")
            )
        if self.earthquake:
            notes.append(Message("The earthquake is horizontal. Half of the snow moves with it."))
        verdicts = [shell_buckling(outcome, name, shell.curvature, ["Ny"]) for name, shell in shells.items()]
        if not any(isinstance(load, weather.Wind) for load in outcome.analysis.fields.model.loads):
            why, cure = (
                Message("The structure stands in the open, and no wind is given."),
                Message("Add [{kind}.wind].", kind=kind),
            )
            verdicts.append(CheckResult.not_checked(CheckKind.LOAD_CASE, "wind", why, cure))
        outcome = reviewed(outcome, self._in_wind(shells, outcome), notes=notes, verdicts=verdicts)
        return self.roof.review(kind, shells["wall"].end[0], outcome)
