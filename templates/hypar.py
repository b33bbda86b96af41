"""A saddle over a rectangle, with straight edge beams. Two corners are low and take the thrust; two are high."""

import math
from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates._common import Tables, beside, proportion, surface
from plita.templates._roofs import Divisions, Rib, Roof, TieArea, axial_force, edges, finished, graded, grid, rib, tie

THICKENED = 0.4  # of the rise: round the low corners, as the centre is at half of it


class Parameters(Roof):
    length: Size
    width: Size
    edge_beam: Rib
    tie: TieArea | None = None
    divisions: Divisions = (30, 30)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.check_plan(self.length, self.width)
        self.check_ribs(min(self.length, self.width), edge_beam=self.edge_beam)
        return self

    @property
    def twist(self) -> float:
        return 2 * self.rise / (self.length * self.width)


def build(hypar: Parameters) -> Tables:
    x, y = graded(hypar.length, hypar.divisions[0], 0.1), graded(hypar.width, hypar.divisions[1], 0.1)[:, None]
    points = grid(x, y, hypar.rise / 2 - hypar.twist * x * y)
    low, high = points[[0, -1], [0, -1]], points[[0, -1], [-1, 0]]
    beams: Tables = {
        Message("edge beam {side}", side=side): rib(line[[0, -1]], hypar.edge_beam)
        for side, line in edges(points).items()
    }
    if hypar.tie:
        beams["tie"] = tie(low, hypar.tie)
    held: list[list[str]] = [["ux", "uy"], ["uy"] if hypar.tie else ["ux", "uy"], [], []]
    parts = {
        "surfaces": {"shell": surface(hypar.thickened(THICKENED * hypar.rise), grid=points.tolist())},
        "beams": beams,
        "design": hypar.joint(hypar.edge_beam[0]),
        "supports": [{"point": at.tolist(), "fix": [*own, "uz"]} for at, own in zip((*low, *high), held, strict=True)],
    }
    return hypar.model(Message("Hypar"), parts, ["+x", "-x", "+y", "-y"])


def _references(hypar: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """Membrane theory: the shell is in pure shear, which the edge beams carry down to the low corners."""
    if not hypar.snow:
        return
    shear, centre = hypar.snow / (2 * hypar.twist), (0, 0, hypar.rise / 2)
    label = Message("Shear at the centre, snow")
    yield beside(
        outcome, label, Message("membrane: −s·a·b/(4f)"), -shear, field="Nxy", case="snow", on="shell", at=centre
    )
    if hypar.tie:
        hand, ours = shear * math.hypot(hypar.length, hypar.width), axial_force(outcome, "tie", "snow", centre)
        yield Reference(Message("Tension in the tie, snow"), Message("membrane: |Nxy|·√(a² + b²)"), hand, ours, "kN")


def review(hypar: Parameters, outcome: DesignReport) -> DesignReport:
    short, long = sorted((hypar.length, hypar.width))
    warnings = proportion("hypar.rise", Message("the short side over the rise"), short / hypar.rise, (1.5, 5))
    warnings += proportion("hypar.length", Message("the long side over the short one"), long / short, (1, 2))
    warnings += proportion("hypar.thickness", Message("rise over thickness"), hypar.rise / hypar.shell, (20, 200))
    notes = [Message("The edge beams are centred on the shell. The posts under the high corners can also pull.")]
    return finished(hypar, outcome, _references(hypar, outcome), warnings, notes)
