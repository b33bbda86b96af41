"""An elliptic paraboloid of equal curvatures over a rectangle, with a tied arch on each side, on four columns."""

from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates._common import Tables, beside, proportion, surface
from plita.templates._roofs import Divisions, Rib, Roof, TieArea, edges, finished, graded, grid, on_corners, rib, tie

THICKENED = 0.6  # of the rise: the corners, and the rim less and less towards the middle of a side


class Parameters(Roof):
    length: Size
    width: Size
    arch: Rib
    tie: TieArea | None = None
    divisions: Divisions = (36, 36)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.check_plan(self.length, self.width)
        self.check_ribs(min(self.length, self.width), arch=self.arch)
        return self

    @property
    def radius(self) -> float:
        """Of curvature at the crown."""
        return (self.length**2 + self.width**2) / (8 * self.rise)


def build(shell: Parameters) -> Tables:
    x, y = graded(shell.length, shell.divisions[0], 0.25), graded(shell.width, shell.divisions[1], 0.25)[:, None]
    points = grid(x, y, shell.rise - (x**2 + y**2) / (2 * shell.radius))
    beams = {Message("arch {side}", side=side): rib(line, shell.arch) for side, line in edges(points).items()}
    if shell.tie:
        beams |= {
            Message("tie {side}", side=side): tie(line[[0, -1]], shell.tie) for side, line in edges(points).items()
        }
    parts = {
        "surfaces": {"shell": surface(shell.thickened(THICKENED * shell.rise), grid=points.tolist())},
        "beams": beams,
        "design": shell.joint(shell.arch[0]),
        "supports": on_corners(points, thrust=[] if shell.tie else ["ux", "uy"]),
    }
    return shell.model(Message("Shallow shell"), parts, ["+x", "-x", "+y", "-y"])


def _references(shell: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """Membrane theory at the crown, where the two curvatures share the load."""
    if shell.snow:
        label, formula = Message("Mean of Nx and Ny at the crown, snow"), Message("membrane: −sR/2")
        hand, crown = -shell.snow * shell.radius / 2, (0, 0, shell.rise)
        x, y = (beside(outcome, label, formula, hand, field=f, case="snow", on="shell", at=crown) for f in ("Nx", "Ny"))
        yield Reference(label, formula, x.hand, (x.ours + y.ours) / 2, x.unit)


def review(shell: Parameters, outcome: DesignReport) -> DesignReport:
    short, long = sorted((shell.length, shell.width))
    warnings = proportion("shallow-shell.rise", Message("the short side over the rise"), short / shell.rise, (5, 10))
    warnings += proportion("shallow-shell.length", Message("the long side over the short one"), long / short, (1, 2))
    warnings += proportion(
        "shallow-shell.thickness", Message("radius over thickness"), shell.radius / shell.shell, (20, 800)
    )
    return finished(
        shell, outcome, _references(shell, outcome), warnings, [Message("The arches are centred on the shell.")]
    )
