"""A spherical dome on a tension ring, closed or with a lantern. The ring bears on a wall and is free to spread."""

import math
from typing import Annotated

import numpy as np

from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.quantities import Size, quantity
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates.model import TemplateModel, arc, tapered
from plita.templates.parts.thin_roofs import Rib, Roof
from plita.templates.review import Review

TITLE = Message("Dome")
EDGE_ZONE = 2  # times √(Rt): the length in which the ring's disturbance dies away
NOTE = Message("The ring is centred on the shell's edge, and slides on its wall. The shell's edge shares its tension.")


class Lantern(Table):
    diameter: Size
    ring: Rib
    weight: Annotated[float, quantity("kN", least=0)]


class Parameters(Roof):
    diameter: Size
    ring: Rib
    lantern: Lantern | None = None

    def check(self) -> None:
        super().check()
        if self.rise > self.diameter / 2:
            raise InputError("rise", "is more than a hemisphere's", f"Give at most {self.diameter / 2:g} m.")
        if self.lantern and self.lantern.diameter > self.diameter / 2:
            raise InputError("lantern.diameter", "is more than half of the dome's", "Give a smaller one.")
        self.check_ribs(self.diameter, ring=self.ring)
        if self.lantern:
            self.check_ribs(self.lantern.diameter, **{"lantern.ring": self.lantern.ring})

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


def build(dome: Parameters, model: TemplateModel) -> None:
    (first, last), decay = dome.angles, math.sqrt(dome.radius * dome.shell)
    size = min(max(decay / 1.7, dome.diameter / 70), dome.diameter / 24)
    zone = min(EDGE_ZONE * decay / dome.radius, (last - first) / 3)
    inner = np.linspace(first, last - zone, math.ceil(1.3 * dome.radius * (last - zone - first) / size) + 1)
    outer = last - zone * np.linspace(1, 0, 13)[1:] ** 1.4
    profile = [dome.point(angle)[::2] for angle in (*inner, *outer[:-1])] + [(dome.diameter / 2, 0)]
    rim = keys.Ring(radius=dome.diameter / 2, z=0)
    model.set_mesh(size=size)
    model.add_part("shell", tapered(dome.thickness, dome.point(last - zone)[2]), profile=profile)
    model.add_member("ring", dome.ring, rim)
    model.add_support("wall", ring=rim, fix=["uz"])
    dome.complete(model, ["+x"])  # its bars run all round, so one side stands for all
    if lantern := dome.lantern:
        eye = keys.Ring(radius=profile[0][0], z=profile[0][1])
        model.add_member("lantern ring", lantern.ring, eye)
        on_ring = {"weight": lantern.weight / (math.pi * lantern.diameter)}
        on_ring |= {"snow": dome.snow * lantern.diameter / 4, "snow +x": dome.side_snow * lantern.diameter / 4}
        for case in filter(on_ring.get, on_ring):
            model.case(case).add_ring(**eye, force=[0, 0, -on_ring[case]])


def review(dome: Parameters, review: Review) -> None:
    """Membrane theory of a sphere."""
    radius, (first, last) = dome.radius, dome.angles
    angle, unit_weight = (first + last) / 2, review.model.surfaces[0].material.unit_weight
    above = unit_weight * dome.shell * 2 * math.pi * radius**2 * (math.cos(first) - math.cos(angle))
    if lantern := dome.lantern:
        above += lantern.weight + unit_weight * math.prod(lantern.ring) * math.pi * lantern.diameter
    hand, at = -above / (2 * math.pi * radius * math.sin(angle) ** 2), dome.point(angle)
    label, formula = Message("Meridian force halfway down, weight"), Message("−F/(2πR·sin²φ), F the weight above")
    review.compare(label, formula, hand, "Ny", "weight", "shell", at)
    if snow := dome.snow:
        meridian, hoop = -snow * radius / 2, -snow * radius / 2 * math.cos(2 * angle)
        review.compare(Message("Meridian force halfway down, snow"), "−sR/2", meridian, "Ny", "snow", "shell", at)
        review.compare(Message("Hoop force halfway down, snow"), "−(sR/2)·cos 2φ", hoop, "Nx", "snow", "shell", at)
        hand, ours = snow * dome.diameter**2 / 8 / math.tan(last), review.axial_force("ring", "snow", (0, 0, 0))
        label, formula = Message("Tension in the ring, snow"), Message("with no help from the shell: F·cot φ/(2π)")
        review.add_reference(label, formula, hand, ours, "kN")
    review.proportion("rise", Message("diameter over rise"), dome.diameter / dome.rise, 5, 10)
    review.proportion("thickness", Message("radius of curvature over thickness"), dome.radius / dome.shell, 20, 800)
    dome.review(review, NOTE)
