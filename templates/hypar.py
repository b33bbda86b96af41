"""A saddle over a rectangle, with straight edge beams. Two corners are low and take the thrust; two are high."""

import math

from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parts.grids import Divisions, edges, graded, grid
from plita.templates.parts.thin_roofs import Rib, Roof, TieArea, add_tie
from plita.templates.review import Review

TITLE = Message("Hypar")
THICKENED = 0.4  # of the rise: round the low corners, as the centre is at half of it
NOTE = Message("The edge beams are centred on the shell. The posts under the high corners can also pull.")


class Parameters(Roof):
    length: Size
    width: Size
    edge_beam: Rib
    tie: TieArea | None = None
    divisions: Divisions = (30, 30)

    def check(self) -> None:
        super().check()
        self.check_plan(self.length, self.width)
        self.check_ribs(min(self.length, self.width), edge_beam=self.edge_beam)

    @property
    def twist(self) -> float:
        return 2 * self.rise / (self.length * self.width)


def build(hypar: Parameters, model: TemplateModel) -> None:
    x, y = graded(hypar.length, hypar.divisions[0], 0.1), graded(hypar.width, hypar.divisions[1], 0.1)[:, None]
    points = grid(x, y, hypar.rise / 2 - hypar.twist * x * y)
    low, high = points[[0, -1], [0, -1]], points[[0, -1], [-1, 0]]
    model.add_part("shell", tapered(hypar.thickness, THICKENED * hypar.rise), grid=points)
    for side, line in edges(points).items():
        model.add_member(Message("edge beam {side}", side=side), hypar.edge_beam, line[[0, -1]])
    add_tie(model, "tie", low, hypar.tie)
    model.add_support(point=low[0], fix=["ux", "uy", "uz"])
    model.add_support(point=low[1], fix=["uy", "uz"] if hypar.tie else ["ux", "uy", "uz"])
    for corner in high:
        model.add_support(point=corner, fix=["uz"])
    hypar.complete(model, ["+x", "-x", "+y", "-y"], rib=hypar.edge_beam[0])


def review(hypar: Parameters, review: Review) -> None:
    """Membrane theory: the shell is in pure shear, which the edge beams carry down to the low corners."""
    if hypar.snow:
        shear, centre = hypar.snow / (2 * hypar.twist), (0, 0, hypar.rise / 2)
        label, formula = Message("Shear at the centre, snow"), Message("membrane: −s·a·b/(4f)")
        review.compare(label, formula, -shear, "Nxy", "snow", "shell", centre)
        if hypar.tie:
            hand, ours = shear * math.hypot(hypar.length, hypar.width), review.axial_force("tie", "snow", centre)
            label, formula = Message("Tension in the tie, snow"), Message("membrane: |Nxy|·√(a² + b²)")
            review.add_reference(label, formula, hand, ours, "kN")
    short, long = sorted((hypar.length, hypar.width))
    review.proportion("rise", Message("the short side over the rise"), short / hypar.rise, 1.5, 5)
    review.proportion("length", Message("the long side over the short one"), long / short, 1, 2)
    review.proportion("thickness", Message("rise over thickness"), hypar.rise / hypar.shell, 20, 200)
    hypar.review(review, NOTE)
