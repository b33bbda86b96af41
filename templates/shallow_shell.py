"""An elliptic paraboloid of equal curvatures over a rectangle, with a tied arch on each side, on four columns."""

from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parts.grids import Divisions, edges, graded, grid
from plita.templates.parts.thin_roofs import Rib, Roof, TieArea, add_tie, stand_on_corners
from plita.templates.review import Review

TITLE = Message("Shallow shell")
THICKENED = 0.6  # of the rise: the corners, and the rim less and less towards the middle of a side


class Parameters(Roof):
    length: Size
    width: Size
    arch: Rib
    tie: TieArea | None = None
    divisions: Divisions = (36, 36)

    def check(self) -> None:
        super().check()
        self.check_plan(self.length, self.width)
        self.check_ribs(min(self.length, self.width), arch=self.arch)

    @property
    def radius(self) -> float:
        """Of curvature at the crown."""
        return (self.length**2 + self.width**2) / (8 * self.rise)


def build(shell: Parameters, model: TemplateModel) -> None:
    x, y = graded(shell.length, shell.divisions[0], 0.25), graded(shell.width, shell.divisions[1], 0.25)[:, None]
    points = grid(x, y, shell.rise - (x**2 + y**2) / (2 * shell.radius))
    model.add_part("shell", tapered(shell.thickness, THICKENED * shell.rise), grid=points)
    for side, line in edges(points).items():
        model.add_member(Message("arch {side}", side=side), shell.arch, line)
    for side, line in edges(points).items():
        add_tie(model, Message("tie {side}", side=side), line[[0, -1]], shell.tie)
    stand_on_corners(model, points, thrust=[] if shell.tie else ["ux", "uy"])
    shell.complete(model, ["+x", "-x", "+y", "-y"], rib=shell.arch[0])


def review(shell: Parameters, review: Review) -> None:
    if shell.snow:  # membrane theory at the crown, where the two curvatures share the load
        ours = sum(review.value(field, "snow", "shell", (0, 0, shell.rise)) for field in ("Nx", "Ny")) / 2
        label, formula = Message("Mean of Nx and Ny at the crown, snow"), Message("membrane: −sR/2")
        review.add_reference(label, formula, -shell.snow * shell.radius / 2, ours, "kN/m")
    short, long = sorted((shell.length, shell.width))
    review.proportion("rise", Message("the short side over the rise"), short / shell.rise, 5, 10)
    review.proportion("length", Message("the long side over the short one"), long / short, 1, 2)
    review.proportion("thickness", Message("radius over thickness"), shell.radius / shell.shell, 20, 800)
    shell.review(review, Message("The arches are centred on the shell."))
