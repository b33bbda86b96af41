"""What round containers share: their roof, and the reach of a shell's edge bending."""

import math
from typing import Annotated

import numpy as np

from plita.checks.design_report import DesignReport
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs.quantities import Thickness, quantity
from plita.messages import Message
from plita.templates._common import Tables, arc, beam, proportion, reviewed, surface, unchecked_sag
from plita.templates._slenderness import of_disc, of_shell, shell_buckling
from plita.templates._vessel import Roof


def reach(radius: float, thickness: float) -> float:
    """s: the length in which a cylinder's edge bending decays by e."""
    return math.sqrt(radius * thickness / math.sqrt(3 * (1 - Material.nu**2)))


class RoundRoof(Roof):
    """Flat or domed, on the surface "wall"."""

    rise: Annotated[float, quantity("m", least=0)] = 0  # of a spherical dome
    ring: tuple[Thickness, Thickness] | None = None  # width and height of a beam on the wall's top

    def check_on(self, radius: float) -> None:
        if self.rise > radius:
            raise InputError("roof.rise", "is more than a hemisphere's", f"Give at most {radius:g} m.")

    def surface(self, radius: float, level: float, size: float) -> Tables:
        """Drawn from the rim to the crown, so that z points down."""
        points = [[0, level]]
        if self.rise:
            curvature, angle = arc(radius, self.rise)
            turns = np.linspace(angle, 0, max(math.ceil(curvature * angle / size), 12) + 1)[1:]
            points = np.c_[curvature * np.sin(turns), level + self.rise - curvature * (1 - np.cos(turns))].tolist()
        return surface(self.thickness, profile=[[radius, level], *points])

    def beams(self, radius: float, level: float) -> Tables:
        return {"ring": beam(self.ring, ring={"radius": radius, "z": level})} if self.ring else {}

    def joints(self) -> list[Tables]:
        return [{"between": [["wall"], ["roof"]], "type": "hinged"}] * (self.joint == "hinged")

    def effective_length(self, radius: float) -> float:
        return min(of_shell(arc(radius, self.rise)[0], self.thickness) if self.rise else math.inf, of_disc(radius))

    def review(self, kind: str, radius: float, outcome: DesignReport) -> DesignReport:
        thickness = f"{kind}.roof.thickness"
        if not self.rise:
            warnings = proportion(thickness, Message("span over thickness"), 2 * radius / self.thickness, (5, 45))
            return reviewed(outcome, warnings=warnings, verdicts=unchecked_sag(outcome))
        curvature = arc(radius, self.rise)[0]
        warnings = proportion(f"{kind}.roof.rise", Message("diameter over rise"), 2 * radius / self.rise, (2, 12))
        warnings += proportion(
            thickness, Message("radius of curvature over thickness"), curvature / self.thickness, (20, 800)
        )
        return reviewed(outcome, warnings=warnings, verdicts=[shell_buckling(outcome, "roof", curvature)])
