"""What thin roofs share: their loads, combinations and buckling check, their ribs, and their steel ties.

A roof is centred on global Z with its springings at Z = 0, and its surfaces' z points at the sky.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from plita.checks.members.ties import check_tie
from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.special_loads import Weather
from plita.messages import Message, terms
from plita.templates.model import TemplateModel
from plita.templates.parameters import Reinforced, Taper
from plita.templates.review import Review

Rib = tuple[Thickness, Thickness]  # width and height
TieArea = Annotated[float, quantity("m2", above=0, usual=(1e-4, 0.05), slips=("cm2", "mm2"))]
Held = Literal["ux", "uy"]
Side = Literal["+x", "-x", "+y", "-y"]
TIE_STEEL, TIE_MODULUS = "tie steel", 2e8
NOTES = terms(
    "Wind, temperature, shrinkage and snow drifts act only if the file adds them. Snow lies on every slope.",
    "Forces are those of the uncracked roof. The columns, walls and abutments under it are not designed.",
)
BARE_TIE = Message("A tie is bare steel, checked in tension. Its weight, hangers and anchors are left out.")


class Roof(Reinforced):
    """The keys of every roof."""

    rise: Size
    thickness: Taper  # at the springings and elsewhere
    finishes: Annotated[float, quantity("kPa", least=0, usual=(0, 10), slips=("Pa", "kgf/m2"))]
    snow: Weather
    one_sided_snow: Weather | None = None

    def check(self) -> None:
        self.check_room("thickness", min(self.thickness))
        if max(self.thickness) > self.rise / 2:
            raise InputError("rise", "is under twice the thickness, so this is no shell", "Check both units.")

    @property
    def shell(self) -> float:
        """The thickness away from the springings."""
        return self.thickness[1]

    @property
    def side_snow(self) -> float:
        return self.snow if self.one_sided_snow is None else self.one_sided_snow

    def check_ribs(self, span: float, **ribs: Rib) -> None:
        for key, rib in ribs.items():
            self.check_room(key, min(rib), meshes=1)
            if max(rib) > span / 3:
                problem = f"is over a third of its span of {span:g} m, so it is no beam"
                raise InputError(key, problem, "Check the units.")

    def check_plan(self, length: float, width: float) -> None:
        """Of a shell of double curvature."""
        if max(length, width) > 4 * min(length, width):
            raise InputError("length", "and width differ more than four times", "Check both, or use a barrel.")
        if self.rise > min(length, width):
            raise InputError("rise", "is more than the plan's short side", f"Give at most {min(length, width):g} m.")

    def complete(self, model: TemplateModel, sides: list[Side], on: Sequence[str] = ("shell",), rib: float = 0) -> None:
        """Adds the loads, the buckling check and the ties' steel. One-sided snow lies on each of `sides` in turn.

        The cases have kinds, so those that a file adds are combined with them.
        """
        if rib:  # the peak where ribs meet is averaged over their width and two thicknesses each side
            model.set_design(averaging=rib + 4 * self.thickness[0])
        model.case("weight", kind="weight").add_self_weight()
        if self.finishes:
            model.case("finishes", kind="finishes").add_covering(on=on, value=self.finishes)
        if self.snow:
            model.case("snow", kind="snow", groups=["snow"]).add_snow(on=on, value=self.snow)
        for side in sides if self.side_snow else ():
            case = model.case(Message("snow {side}", side=side), kind="snow", groups=["snow"])
            case.add_snow(on=on, value=self.side_snow, side=side, divide=0)
        if getattr(self, "tie", None):
            model.add_material(TIE_STEEL, E=TIE_MODULUS, nu=0.3, unit_weight=0)
            model.set_design(on=model.surfaces + model.members)
        model.set_modes(buckling=True)

    def review(self, review: Review, note: Message) -> None:
        """Checks the ties, and adds the roof's own note and those of all roofs."""
        review.note(note)
        if ties := [index for index, beam in enumerate(review.model.beams) if beam.material.name == TIE_STEEL]:
            strength = self.design_table().steel_for(self.bar).fy
            review.add(checks=[check_tie(review.fields, index, strength) for index in ties], notes=[BARE_TIE])
        review.note(*NOTES)
        if hasattr(self, "divisions"):  # its grid of points takes no notice of mesh.size
            review.report = replace(review.report, warnings=tuple(map(_by_divisions, review.report.warnings)))


def add_tie(model: TemplateModel, name: str, ends: np.ndarray, area: float | None) -> None:
    """Steel bars that hangers keep straight, so with no weight of their own. With no area there is no tie."""
    if area:
        inertia = area**2 / (4 * np.pi)
        section = keys.Section(area=area, Iy=inertia, Iz=inertia, J=2 * inertia)
        model.add_beam(name, line=ends, material=TIE_STEEL, section=section)


def stand_on_corners(model: TemplateModel, points: np.ndarray, thrust: Sequence[Held]) -> None:
    """Supports under a grid's corners. They take the `thrust`, and else only stop it drifting."""
    held: list[list[Held]] = [["ux", "uy"], ["uy"], [], []]
    for corner, own in zip(points[[0, 0, -1, -1], [0, -1, 0, -1]], held, strict=True):
        model.add_support(point=corner, fix=[*sorted({*thrust, *own}), "uz"])


def _by_divisions(said: str) -> str:
    if not (isinstance(said, Message) and said.id == "coarse-mesh" and said.values["cure"].id == "smaller-size"):
        return said
    cure = Message('Give the template more divisions, or set accuracy = "2%".')
    return Message(said.text, id=said.id, **{**said.values, "cure": cure})
