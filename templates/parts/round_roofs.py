"""What round containers share: their roof, and the reach of a shell's edge bending."""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np

from plita.checks.surfaces.shell_buckling import shell_buckling
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs import keys
from plita.inputs.quantities import Thickness, quantity
from plita.messages import Message
from plita.templates.model import TemplateModel, arc
from plita.templates.parts.effective_lengths import of_disc, of_shell
from plita.templates.parts.vessels import Roof
from plita.templates.review import Review

Profile = Sequence[Sequence[float]]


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

    def add_to(self, model: TemplateModel, radius: float, level: float, size: float, flat: Profile = ()) -> None:
        """Drawn from the rim to the crown, so that z points down. `flat` is a closer profile for a flat roof."""
        profile, length = flat or [[radius, level], [0, level]], of_disc(radius)
        if self.rise:
            curvature, angle = arc(radius, self.rise)
            turns = np.linspace(angle, 0, max(math.ceil(curvature * angle / size), 12) + 1)[1:]
            points = np.c_[curvature * np.sin(turns), level + self.rise - curvature * (1 - np.cos(turns))]
            profile, length = [[radius, level], *points], min(of_shell(curvature, self.thickness), length)
        model.add_part("roof", self.thickness, length, profile=profile)
        if self.ring:
            model.add_member("ring", self.ring, keys.Ring(radius=radius, z=level))
        if self.joint == "hinged":
            model.add_joint(between=[["wall"], ["roof"]], type="hinged")

    def review(self, radius: float, review: Review) -> None:
        if not self.rise:
            self.review_flat(2 * radius, review)
            return
        curvature = arc(radius, self.rise)[0]
        review.proportion("roof.rise", Message("diameter over rise"), 2 * radius / self.rise, 2, 12)
        slenderness = curvature / self.thickness
        review.proportion("roof.thickness", Message("radius of curvature over thickness"), slenderness, 20, 800)
        review.add(checks=[shell_buckling(review.fields, "roof", curvature)])
