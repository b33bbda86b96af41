"""Folds side by side that span along X, with a beam under each outer edge and a solid diaphragm on each end wall."""

import math
from itertools import pairwise
from typing import Annotated

from pydantic import Field, StrictInt

from plita.errors import InputError
from plita.inputs.quantities import Size, Thickness
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parts.thin_roofs import Rib, Roof
from plita.templates.review import Review

TITLE = Message("Folded plate")
ACROSS = 4, 8  # the fewest and the most elements across a slope
ELEMENTS = 4000  # in all the slopes, where ACROSS allows
NOTE = Message(
    "The edge beams are upright plates. The diaphragms are as deep, on walls that do not hold them sideways."
)


class Parameters(Roof):
    span: Size
    width: Size  # of one fold, from valley to valley
    folds: Annotated[StrictInt, Field(ge=1, le=20)]
    edge_beam: Rib
    diaphragm: Thickness

    def check(self) -> None:
        super().check()
        self.check_room("edge_beam", min(self.edge_beam))
        self.check_room("diaphragm", self.diaphragm)
        self.check_ribs(self.span, edge_beam=self.edge_beam)
        if not 0.5 <= (ratio := self.span / self.slant) <= 40:
            raise InputError("span", f"is {ratio:.3g} times a slope's width", "Keep that from 0.5 to 40.")

    @property
    def slant(self) -> float:
        return math.hypot(self.width / 2, self.rise)

    @property
    def creases(self) -> list[tuple[float, float]]:
        """Y and Z of the valleys and ridges."""
        return [((index - self.folds) * self.width / 2, index % 2 * self.rise) for index in range(2 * self.folds + 1)]


def build(roof: Parameters, model: TemplateModel) -> None:
    end, creases, (thickness, below) = roof.span / 2, roof.creases, roof.edge_beam
    for number, (a, b) in enumerate(pairwise(creases), 1):
        corners = [[-end, *a], [end, *a], [end, *b], [-end, *b]]
        model.add_part(Message("slope {number}", number=number), tapered(roof.thickness, roof.rise), corners=corners)
    slopes, edge = list(model.surfaces), creases[-1][0]
    for sign, side in ((-1, "-"), (1, "+")):
        foot = [[sign * end, -edge, -below], [sign * end, edge, -below]]
        corners = [*foot, *([sign * end, *crease] for crease in creases[::-1])]
        model.add_part(Message("diaphragm {side}", side=f"{side}x"), roof.diaphragm, corners=corners)
        model.add_support(Message("wall {side}", side=f"{side}x"), line=foot, fix=["uz"])
        hanging = [[x, sign * edge, z] for x, z in ((-end, -below), (end, -below), (end, 0), (-end, 0))]
        model.add_part(Message("edge beam {side}", side=f"{side}y"), thickness, corners=hanging)
    across = math.sqrt(ELEMENTS * roof.slant / (2 * roof.folds * roof.span))
    model.set_mesh(size=roof.slant / min(max(across, ACROSS[0]), ACROSS[1]))
    roof.complete(model, ["+y", "-y"], slopes, rib=roof.diaphragm)


def review(roof: Parameters, review: Review) -> None:
    """An inner fold of many is a beam along the span, and a continuous slab across it."""
    if roof.snow:
        number = roof.folds + roof.folds % 2  # the slope that falls to the valley nearest the middle
        on, (ridge, valley) = f"slope {number}", ((0, *crease) for crease in roof.creases[number - 1 : number + 1])
        force = 3 * (roof.snow * roof.width * roof.span**2 / 8) / (roof.slant * roof.rise)
        label, formula = Message("Force along a ridge at midspan, snow"), Message("inner fold: −3M/(b·f), M = s·w·l²/8")
        review.compare(label, formula, -force, "Nx", "snow", on, ridge)
        label, formula = Message("Force along a valley at midspan, snow"), Message("inner fold: 3M/(b·f)")
        review.compare(label, formula, force, "Nx", "snow", on, valley)
        label, formula = Message("Moment across a ridge, snow"), Message("continuous slab: −qn·b²/12")
        review.compare(label, formula, -roof.snow * (roof.width / 2) ** 2 / 12, "My", "snow", on, ridge)
    review.proportion("rise", Message("span over rise"), roof.span / roof.rise, 5, 15)
    review.proportion("width", Message("a fold's width over its rise"), roof.width / roof.rise, 2, 5)
    review.proportion("thickness", Message("a slope's width over its thickness"), roof.slant / roof.shell, 10, 40)
    roof.review(review, NOTE)
