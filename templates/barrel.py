"""One circular barrel along X, with a beam under each straight edge and a tied arch at each end, on four columns."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.inputs.quantities import Size
from plita.messages import Message
from plita.templates._common import Tables, arc, beside, proportion, surface
from plita.templates._roofs import (
    Divisions,
    Rib,
    Roof,
    TieArea,
    axial_force,
    edges,
    finished,
    graded,
    grid,
    on_corners,
    rib,
    tie,
)

THICKENED = 0.6  # of the rise: about the outer fifth of the arc on each side
LONG = 2  # span over width, from which beam theory is shown


class Parameters(Roof):
    span: Size
    width: Size
    edge_beam: Rib
    arch: Rib
    tie: TieArea | None = None
    divisions: Divisions = (36, 24)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.rise >= self.width / 2:
            raise InputError("rise", "is that of half a cylinder or more", f"Give less than {self.width / 2:g} m.")
        self.check_ribs(self.span, edge_beam=self.edge_beam)
        self.check_ribs(self.width, arch=self.arch)
        return self

    @property
    def radius(self) -> float:
        return arc(self.width / 2, self.rise)[0]

    @property
    def angle(self) -> float:
        """From the crown to an edge."""
        return arc(self.width / 2, self.rise)[1]

    def level(self, angles: np.ndarray) -> np.ndarray:
        return self.rise - self.radius * (1 - np.cos(angles))


def build(barrel: Parameters) -> Tables:
    angles = graded(2 * barrel.angle, barrel.divisions[1], 0.4)[:, None]
    points = grid(graded(barrel.span, barrel.divisions[0], 0.1), barrel.radius * np.sin(angles), barrel.level(angles))
    beams: Tables = {}
    for side, line in edges(points).items():
        if side[1] == "y":
            beams[Message("edge beam {side}", side=side)] = rib(
                line[[0, -1]], barrel.edge_beam, -barrel.edge_beam[1] / 2
            )
        else:
            beams[Message("arch {side}", side=side)] = rib(line, barrel.arch)
            if barrel.tie:
                beams[Message("tie {side}", side=side)] = tie(line[[0, -1]], barrel.tie)
    parts = {
        "surfaces": {"shell": surface(barrel.thickened(THICKENED * barrel.rise), grid=points.tolist())},
        "beams": beams,
        "design": barrel.joint(max(barrel.edge_beam[0], barrel.arch[0])),
        "supports": on_corners(points, thrust=[] if barrel.tie else ["uy"]),
    }
    return barrel.model(Message("Barrel roof"), parts, ["+y", "-y"])


def _references(barrel: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """A long barrel is a beam whose section keeps its shape. The crown of a short one is an arch in compression."""
    crown, snow = (0, 0, barrel.rise), barrel.snow
    if not snow:
        return
    if barrel.span < LONG * barrel.width:
        label, hand = Message("Arch force at the crown, snow"), -snow * barrel.radius
        yield beside(outcome, label, Message("membrane: −sR"), hand, field="Ny", case="snow", on="shell", at=crown)
        return
    strips, (width, height) = 200, barrel.edge_beam
    levels = barrel.level((np.arange(strips) + 0.5) / strips * barrel.angle)
    thickness = np.interp(levels, [0, THICKENED * barrel.rise], barrel.thickness)
    areas = 2 * np.append(thickness * barrel.radius * barrel.angle / strips, width * height)
    levels = np.append(levels, -height / 2)
    centroid = float(np.average(levels, weights=areas))
    inertia = float(areas @ (levels - centroid) ** 2) + width * height**3 / 6
    gradient = snow * barrel.width * barrel.span**2 / 8 / inertia
    label, hand = Message("Force along the crown at midspan, snow"), -gradient * (barrel.rise - centroid) * barrel.shell
    yield beside(
        outcome, label, Message("beam: −M·z·t/I, M = s·b·l²/8"), hand, field="Nx", case="snow", on="shell", at=crown
    )
    hand, ours = (
        gradient * (centroid + height / 2) * width * height,
        axial_force(outcome, "edge beam +y", "snow", crown),
    )
    yield Reference(Message("Tension in an edge beam at midspan, snow"), Message("beam: M·z·A/I"), hand, ours, "kN")


def review(barrel: Parameters, outcome: DesignReport) -> DesignReport:
    span, depth, long = barrel.span, barrel.edge_beam[1], barrel.span > barrel.width
    warnings = proportion("barrel.rise", Message("width over rise"), barrel.width / barrel.rise, (5, 8))
    warnings += proportion(
        "barrel.edge_beam", Message("span over its height"), span / depth, (15, 30) if long else (10, 15)
    )
    warnings += proportion(
        "barrel.thickness", Message("radius over thickness"), barrel.radius / barrel.shell, (20, 800)
    )
    if long:
        warnings += proportion(
            "barrel.rise", Message("span over the whole depth"), span / (barrel.rise + depth), (7, 15)
        )
    notes = [
        Message(
            "The barrel stands alone. Its edge beams hang below the shell's edges, and its arches are centred on it."
        )
    ]
    return finished(barrel, outcome, _references(barrel, outcome), warnings, notes)
