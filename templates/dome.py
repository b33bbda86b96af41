"""A spherical dome on a tension ring, closed or with a lantern. The ring bears on a wall and is free to spread."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.inputs.quantities import Size, quantity
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates._common import Tables, arc, beam, beside, proportion, surface
from plita.templates._roofs import Rib, Roof, axial_force, finished

EDGE_ZONE = 2  # times √(Rt): the length in which the ring's disturbance dies away


class Lantern(Table):
    diameter: Size
    ring: Rib
    weight: Annotated[float, quantity("kN", least=0)]


class Parameters(Roof):
    diameter: Size
    ring: Rib
    lantern: Lantern | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.rise > self.diameter / 2:
            raise InputError("rise", "is more than a hemisphere's", f"Give at most {self.diameter / 2:g} m.")
        if self.lantern and self.lantern.diameter > self.diameter / 2:
            raise InputError("lantern.diameter", "is more than half of the dome's", "Give a smaller one.")
        self.check_ribs(self.diameter, ring=self.ring)
        if self.lantern:
            self.check_ribs(self.lantern.diameter, **{"lantern.ring": self.lantern.ring})
        return self

    @property
    def radius(self) -> float:
        return arc(self.diameter / 2, self.rise)[0]

    @property
    def angles(self) -> tuple[float, float]:
        """From the crown to the shell's upper edge and to its lower one."""
        opening = math.asin(self.lantern.diameter / 2 / self.radius) if self.lantern else 0
        return opening, arc(self.diameter / 2, self.rise)[1]

    def point(self, angle: float) -> tuple[float, float, float]:
        return self.radius * math.sin(angle), 0, self.rise - self.radius * (1 - math.cos(angle))


def build(dome: Parameters) -> Tables:
    (first, last), decay = dome.angles, math.sqrt(dome.radius * dome.shell)
    size = min(max(decay / 1.7, dome.diameter / 70), dome.diameter / 24)
    zone = min(EDGE_ZONE * decay / dome.radius, (last - first) / 3)
    inner = np.linspace(first, last - zone, math.ceil(1.3 * dome.radius * (last - zone - first) / size) + 1)
    outer = last - zone * np.linspace(1, 0, 13)[1:] ** 1.4
    profile = [dome.point(angle)[::2] for angle in (*inner, *outer[:-1])] + [(dome.diameter / 2, 0)]
    rim = {"radius": dome.diameter / 2, "z": 0}
    beams = {"ring": beam(dome.ring, ring=rim)}
    more: dict[str, list[Tables]] = {}
    if lantern := dome.lantern:
        eye = {"radius": profile[0][0], "z": profile[0][1]}
        beams["lantern ring"] = beam(lantern.ring, ring=eye)
        on_ring = {
            "weight": lantern.weight / (math.pi * lantern.diameter),
            "snow": dome.snow * lantern.diameter / 4,
            "snow +x": dome.side_snow * lantern.diameter / 4,
        }
        more = {case: [{"type": "ring", **eye, "force": [0, 0, -load]}] for case, load in on_ring.items() if load}
    parts = {
        "mesh": {"size": size},
        "surfaces": {"shell": surface(dome.thickened(dome.point(last - zone)[2]), profile=profile)},
        "beams": beams,
        "supports": [{"name": "wall", "ring": rim, "fix": ["uz"]}],
    }
    return dome.model(Message("Dome"), parts, ["+x"], more=more)  # its bars run all round, so one side stands for all


def _references(dome: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """Membrane theory of a sphere."""
    radius, (first, last) = dome.radius, dome.angles
    angle, unit_weight = (first + last) / 2, outcome.analysis.fields.model.surfaces[0].material.unit_weight
    above = unit_weight * dome.shell * 2 * math.pi * radius**2 * (math.cos(first) - math.cos(angle))
    if lantern := dome.lantern:
        above += lantern.weight + unit_weight * math.prod(lantern.ring) * math.pi * lantern.diameter
    meridian = -above / (2 * math.pi * radius * math.sin(angle) ** 2)
    rows = [
        (
            Message("Meridian force halfway down, weight"),
            Message("−F/(2πR·sin²φ), F the weight above"),
            meridian,
            "Ny",
            "weight",
        )
    ]
    if snow := dome.snow:
        hoop = -snow * radius / 2 * math.cos(2 * angle)
        rows.append((Message("Meridian force halfway down, snow"), "−sR/2", -snow * radius / 2, "Ny", "snow"))
        rows.append((Message("Hoop force halfway down, snow"), "−(sR/2)·cos 2φ", hoop, "Nx", "snow"))
    for label, formula, hand, field, case in rows:
        yield beside(outcome, label, formula, hand, field=field, case=case, on="shell", at=dome.point(angle))
    if snow:
        hand, ours = snow * dome.diameter**2 / 8 / math.tan(last), axial_force(outcome, "ring", "snow", (0, 0, 0))
        yield Reference(
            Message("Tension in the ring, snow"), Message("with no help from the shell: F·cot φ/(2π)"), hand, ours, "kN"
        )


def review(dome: Parameters, outcome: DesignReport) -> DesignReport:
    warnings = proportion("dome.rise", Message("diameter over rise"), dome.diameter / dome.rise, (5, 10))
    warnings += proportion(
        "dome.thickness", Message("radius of curvature over thickness"), dome.radius / dome.shell, (20, 800)
    )
    notes = [
        Message("The ring is centred on the shell's edge, and slides on its wall. The shell's edge shares its tension.")
    ]
    return finished(dome, outcome, _references(dome, outcome), warnings, notes)
