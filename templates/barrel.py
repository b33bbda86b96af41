"""One circular barrel along X, with a beam under each straight edge and a tied arch at each end, on four columns."""

import numpy as np

from plita.errors import InputError
from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates.model import TemplateModel, arc, tapered
from plita.templates.parts.grids import Divisions, edges, graded, grid
from plita.templates.parts.thin_roofs import Rib, Roof, TieArea, add_tie, stand_on_corners
from plita.templates.review import Review

TITLE = Message("Barrel roof")
THICKENED = 0.6  # of the rise: about the outer fifth of the arc on each side
LONG = 2  # span over width, from which beam theory is shown
NOTE = Message(
    "The barrel stands alone. Its edge beams hang below the shell's edges, and its arches are centred on it."
)


class Parameters(Roof):
    span: Size
    width: Size
    edge_beam: Rib
    arch: Rib
    tie: TieArea | None = None
    divisions: Divisions = (36, 24)

    def check(self) -> None:
        super().check()
        if self.rise >= self.width / 2:
            raise InputError("rise", "is that of half a cylinder or more", f"Give less than {self.width / 2:g} m.")
        self.check_ribs(self.span, edge_beam=self.edge_beam)
        self.check_ribs(self.width, arch=self.arch)

    @property
    def radius(self) -> float:
        return arc(self.width / 2, self.rise)[0]

    @property
    def angle(self) -> float:
        """From the crown to an edge."""
        return arc(self.width / 2, self.rise)[1]

    def level(self, angles: np.ndarray) -> np.ndarray:
        return self.rise - self.radius * (1 - np.cos(angles))


def build(barrel: Parameters, model: TemplateModel) -> None:
    angles = graded(2 * barrel.angle, barrel.divisions[1], 0.4)[:, None]
    points = grid(graded(barrel.span, barrel.divisions[0], 0.1), barrel.radius * np.sin(angles), barrel.level(angles))
    model.add_part("shell", tapered(barrel.thickness, THICKENED * barrel.rise), grid=points)
    for side, line in edges(points).items():
        if side[1] == "y":
            name = Message("edge beam {side}", side=side)
            model.add_member(name, barrel.edge_beam, line[[0, -1]], offset=-barrel.edge_beam[1] / 2)
        else:
            model.add_member(Message("arch {side}", side=side), barrel.arch, line)
            add_tie(model, Message("tie {side}", side=side), line[[0, -1]], barrel.tie)
    stand_on_corners(model, points, thrust=[] if barrel.tie else ["uy"])
    barrel.complete(model, ["+y", "-y"], rib=max(barrel.edge_beam[0], barrel.arch[0]))


def _compare(barrel: Parameters, review: Review) -> None:
    """A long barrel is a beam whose section keeps its shape. The crown of a short one is an arch in compression."""
    crown, snow = (0, 0, barrel.rise), barrel.snow
    if barrel.span < LONG * barrel.width:
        label = Message("Arch force at the crown, snow")
        review.compare(label, Message("membrane: −sR"), -snow * barrel.radius, "Ny", "snow", "shell", crown)
        return
    strips, (width, height) = 200, barrel.edge_beam
    levels = barrel.level((np.arange(strips) + 0.5) / strips * barrel.angle)
    thickness = np.interp(levels, [0, THICKENED * barrel.rise], barrel.thickness)
    areas = 2 * np.append(thickness * barrel.radius * barrel.angle / strips, width * height)
    levels = np.append(levels, -height / 2)
    centroid = float(np.average(levels, weights=areas))
    inertia = float(areas @ (levels - centroid) ** 2) + width * height**3 / 6
    gradient = snow * barrel.width * barrel.span**2 / 8 / inertia
    label, formula = Message("Force along the crown at midspan, snow"), Message("beam: −M·z·t/I, M = s·b·l²/8")
    review.compare(label, formula, -gradient * (barrel.rise - centroid) * barrel.shell, "Nx", "snow", "shell", crown)
    hand, ours = gradient * (centroid + height / 2) * width * height, review.axial_force("edge beam +y", "snow", crown)
    label = Message("Tension in an edge beam at midspan, snow")
    review.add_reference(label, Message("beam: M·z·A/I"), hand, ours, "kN")


def review(barrel: Parameters, review: Review) -> None:
    span, depth, long = barrel.span, barrel.edge_beam[1], barrel.span > barrel.width
    if barrel.snow:
        _compare(barrel, review)
    review.proportion("rise", Message("width over rise"), barrel.width / barrel.rise, 5, 8)
    review.proportion("edge_beam", Message("span over its height"), span / depth, *((15, 30) if long else (10, 15)))
    review.proportion("thickness", Message("radius over thickness"), barrel.radius / barrel.shell, 20, 800)
    if long:
        review.proportion("rise", Message("span over the whole depth"), span / (barrel.rise + depth), 7, 15)
    barrel.review(review, NOTE)
