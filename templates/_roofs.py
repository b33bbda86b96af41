"""What thin roofs share: their loads, combinations and buckling check, their ribs, and their steel ties.

A roof is centred on global Z with its springings at Z = 0, and its surfaces' z points at the sky.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, StrictInt, model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet, utilisation
from plita.errors import InputError
from plita.fem.model import Beam
from plita.fem.results import BAR_FIELDS
from plita.inputs.design import DesignTable
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.special_loads import Weather
from plita.messages import Message
from plita.templates._common import MATERIAL, Reinforced, Tables, Taper, beam, reviewed, tapered

Rib = tuple[Thickness, Thickness]  # width and height
Count = Annotated[StrictInt, Field(ge=12, le=120)]
Divisions = tuple[Count, Count]  # elements along X and along Y
TieArea = Annotated[float, quantity("m2", above=0, usual=(1e-4, 0.05), slips=("cm2", "mm2"))]
TIE_STEEL, TIE_MODULUS = "tie steel", 2e8
GROWTH = 1.4  # from one element to the next
NOTES = (
    Message("Wind, temperature, shrinkage and snow drifts act only if the file adds them. Snow lies on every slope."),
    Message("Forces are those of the uncracked roof. The columns, walls and abutments under it are not designed."),
)


class Roof(Reinforced):
    """The keys of every roof."""

    rise: Size
    thickness: Taper  # at the springings and elsewhere
    finishes: Annotated[float, quantity("kPa", least=0, usual=(0, 10), slips=("Pa", "kgf/m2"))]
    snow: Weather
    one_sided_snow: Weather | None = None

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        self.check_room("thickness", min(self.thickness))
        if max(self.thickness) > self.rise / 2:
            raise InputError("rise", "is under twice the thickness, so this is no shell", "Check both units.")
        return self

    @property
    def shell(self) -> float:
        """The thickness away from the springings."""
        return self.thickness[1]

    @property
    def side_snow(self) -> float:
        return self.snow if self.one_sided_snow is None else self.one_sided_snow

    def thickened(self, level: float) -> float | Tables:
        """The shell's thickness, which changes from Z = 0 up to `level`."""
        return tapered(self.thickness, level)

    def joint(self, width: float) -> Tables:
        """Design settings that average the peak where ribs meet: over their width and two thicknesses each side."""
        return {"averaging": width + 4 * self.thickness[0]}

    def check_ribs(self, span: float, **ribs: Rib) -> None:
        for key, rib in ribs.items():
            self.check_room(key, min(rib), meshes=1)
            if max(rib) > span / 3:
                raise InputError(
                    key, f"is over a third of its span of {span:g} m, so it is no beam", "Check the units."
                )

    def check_plan(self, length: float, width: float) -> None:
        """Of a shell of double curvature."""
        if max(length, width) > 4 * min(length, width):
            raise InputError("length", "and width differ more than four times", "Check both, or use a barrel.")
        if self.rise > min(length, width):
            raise InputError("rise", "is more than the plan's short side", f"Give at most {min(length, width):g} m.")

    def model(
        self,
        title: str,
        parts: Tables,
        sides: Sequence[str],
        *,
        covered: Sequence[str] = ("shell",),
        more: Mapping[str, Sequence[Tables]] = {},
    ) -> Tables:
        """The whole model from its surfaces, beams and supports. One-sided snow lies on each of `sides` in turn.

        `more` adds loads to cases. The cases have kinds, so those that a file adds are combined with them.
        """
        on = list(covered)
        cases: Tables = {"weight": {"kind": "weight", "loads": [{"type": "self_weight"}]}}
        if self.finishes:
            cases["finishes"] = {"kind": "finishes", "loads": [{"type": "covering", "on": on, "value": self.finishes}]}
        snows: Tables = {"snow": {"value": self.snow}}
        snows |= {
            Message("snow {side}", side=side): {"value": self.side_snow, "side": side, "divide": 0} for side in sides
        }
        for name, snow in snows.items():
            if snow["value"]:
                cases[name] = {"kind": "snow", "groups": ["snow"], "loads": [{"type": "snow", "on": on, **snow}]}
        for name in cases.keys() & more.keys():
            cases[name]["loads"] += more[name]
        tables = self.tables(**parts.get("design", {}))
        if any(own["material"] == TIE_STEEL for own in parts["beams"].values()):
            tables["materials"][TIE_STEEL] = {"E": TIE_MODULUS, "nu": 0.3, "unit_weight": 0}
            concrete = parts["surfaces"] | parts["beams"]
            tables["design"]["on"] = [name for name, part in concrete.items() if part["material"] == MATERIAL]
        return {"title": title, **parts, **tables, "cases": cases, "modes": {"buckling": True}}


def graded(length: float, count: int, least: float) -> np.ndarray:
    """Stations about 0. Their steps are even in the middle, and shrink to the share `least` at both ends."""
    steps = np.minimum(1, least * GROWTH ** np.minimum(np.arange(count), np.arange(count)[::-1]))
    return length * (np.append(0, np.cumsum(steps)) / steps.sum() - 0.5)


def grid(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Rows of points from coordinates that broadcast to (rows, points)."""
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1).round(9)


def edges(points: np.ndarray) -> dict[str, np.ndarray]:
    """Of a grid whose rows run along X."""
    return {"-y": points[0], "+y": points[-1], "-x": points[:, 0], "+x": points[:, -1]}


def rib(line: np.ndarray, section: Rib, offset: float = 0) -> Tables:
    return beam(section, line=line.tolist(), offset=offset)


def tie(ends: np.ndarray, area: float) -> Tables:
    """Steel bars that hangers keep straight, so with no weight of their own."""
    inertia = area**2 / (4 * np.pi)
    section = {"area": area, "Iy": inertia, "Iz": inertia, "J": 2 * inertia}
    return {"line": ends.tolist(), "material": TIE_STEEL, "section": section}


def on_corners(points: np.ndarray, *, thrust: Sequence[str] = ()) -> list[Tables]:
    """Supports under a grid's corners. They take the `thrust` freedoms, and else only stop it drifting."""
    corners = points[0, 0], points[0, -1], points[-1, 0], points[-1, -1]
    held: list[list[str]] = [["ux", "uy"], ["uy"], [], []]
    return [
        {"point": corner.tolist(), "fix": sorted({"uz", *thrust, *own})}
        for corner, own in zip(corners, held, strict=True)
    ]


def axial_force(outcome: DesignReport, name: str, case: str, at: Sequence[float]) -> float:
    """In a beam, at the node nearest to a point."""
    fields = outcome.analysis.fields
    own = fields.mesh.member == [item.name for item in fields.model.beams].index(name)
    distance = np.linalg.norm(fields.mesh.nodes[fields.mesh.bars[own]] - at, axis=-1)
    return float(fields.in_bars(case)[own][..., BAR_FIELDS.index("N")][distance <= distance.min() + 1e-6].mean())


def _tie_verdict(roof: Roof, outcome: DesignReport, index: int) -> CheckResult:
    fields = outcome.analysis.fields
    own, bar, names = fields.model.beams[index], int((fields.mesh.member == index).argmax()), fields.governing("N")
    forces = [float(fields.combine(fields.bars[:, bar, 0, BAR_FIELDS.index("N")], name)) for name in names]
    force, name = max(zip(forces, names, strict=True))
    strength = DesignTable.model_validate(roof.tables()["design"]).steel_for(roof.bar).fy
    sheet = Sheet()
    sheet.given("kN", N=force)
    sheet.given("mm²", As=own.section.area)
    sheet.given("MPa", fyd=strength)
    capacity = sheet.step("Resistance", "Nu = {As}·{fyd}", own.section.area * strength, "kN")
    sheet.check("Tension", "N", "Nu")
    at = np.mean(fields.mesh.nodes[fields.mesh.bars[fields.mesh.member == index]], axis=(0, 1))
    advice = (
        Message("It needs {area:.1f} cm² under this force.", area=1e4 * force / strength) if force > capacity else ""
    )
    used = float(utilisation(force, capacity))
    if min(forces) < -1e-3 * capacity:
        length = float(fields.structure.bars.length[fields.mesh.member == index].sum())
        pressed = _pressed_tie(own, length, -min(forces), at, names[int(np.argmin(forces))])
        if pressed.utilisation > used:
            return pressed
    return CheckResult(CheckKind.TENSION, own.name, used, at, name, advice, (sheet.done("Tension", own.name, name),))


def _pressed_tie(tie: Beam, length: float, force: float, at: np.ndarray, combination: str) -> CheckResult:
    """Euler's force of a solid round bar, with no help from its hangers."""
    sheet, area = Sheet(), tie.section.area
    sheet.given("kN", N=force)
    sheet.given("mm²", As=area)
    sheet.given("MPa", Es=tie.material.E)
    sheet.given("m", l=length)
    critical = np.pi * tie.material.E * area**2 / (4 * length**2)
    sheet.step("Critical force", "Ncr = π·{Es}·{As}²/(4·{l}²)", critical, "kN")
    sheet.check("Compression", "N", "Ncr")
    advice = Message("The tie is in compression, which it cannot carry. Use abutments.") if force > critical else ""
    workings = (sheet.done("Buckling", tie.name, combination),)
    used = float(utilisation(force, critical))
    return CheckResult(CheckKind.BUCKLING, tie.name, used, at, combination, advice, workings)


def _by_divisions(warning: str) -> str:
    if not (
        isinstance(warning, Message) and warning.id == "coarse-mesh" and warning.values["cure"].id == "smaller-size"
    ):
        return warning
    cure = Message('Give the template more divisions, or set accuracy = "2%".')
    return Message(warning.text, id=warning.id, **{**warning.values, "cure": cure})


def finished(
    roof: Roof,
    outcome: DesignReport,
    references: Iterable[Reference],
    warnings: Iterable[str],
    notes: Iterable[str] = (),
) -> DesignReport:
    """The outcome with the ties' verdicts, and a roof's hand formulas, warnings and notes."""
    beams = outcome.analysis.fields.model.beams
    ties = [_tie_verdict(roof, outcome, index) for index, own in enumerate(beams) if own.material.name == TIE_STEEL]
    about_ties = [
        Message("A tie is bare steel, checked in tension. Its weight, hangers and anchors are left out.")
    ] * bool(ties)
    if hasattr(roof, "divisions"):  # its grid of points takes no notice of mesh.size
        outcome = replace(outcome, warnings=tuple(map(_by_divisions, outcome.warnings)))
    return reviewed(outcome, references, warnings, [*notes, *about_ties, *NOTES], ties)
