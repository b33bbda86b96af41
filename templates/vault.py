"""One inner wave of a corrugated vault: a two-hinged parabolic arch along X, on a tie or on abutments."""

import numpy as np

from plita.errors import InputError
from plita.fem.analysis import diagram
from plita.fem.cuts import CUT_FIELDS
from plita.fem.model import Cut
from plita.fem.results import AnalysisResults
from plita.inputs import keys
from plita.inputs.members import to_line
from plita.inputs.quantities import Size, Thickness
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parts.grids import Divisions, graded, grid
from plita.templates.parts.thin_roofs import TIE_MODULUS, Rib, Roof, TieArea, add_tie
from plita.templates.review import Review

TITLE = Message("Vault")
THICKENED = 0.4  # of the rise: about the outer ninth of the span on each side
NOTE = Message("This is one inner wave of many, and all of them bend and buckle alike. An end wave is not covered.")


class Parameters(Roof):
    span: Size
    wave: tuple[Size, Size]  # width and depth
    support_beam: Rib  # along each springing; its width lies along the arch's axis
    diaphragm: Thickness  # of the plate that closes the wave's end
    tie: TieArea | None = None
    divisions: Divisions = (56, 20)

    def check(self) -> None:
        super().check()
        self.check_room("diaphragm", self.diaphragm)
        if self.wave[1] > min(self.wave[0], self.rise, self.span**2 / (8 * self.rise)):
            problem = "is deeper than it is wide, or than the arch's rise or radius"
            raise InputError("wave", problem, "Give its width, then its depth.")
        self.check_ribs(self.wave[0], support_beam=self.support_beam)

    def axis(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points of the arch's axis at Y = 0, and its upward normals."""
        slope = np.arctan(-8 * self.rise * x / self.span**2)
        return grid(x, 0 * x, self.rise * (1 - (2 * x / self.span) ** 2)), grid(-np.sin(slope), 0 * x, np.cos(slope))

    def section(self) -> np.ndarray:
        """Y, and the height above the axis, from valley to valley."""
        share = np.linspace(-0.5, 0.5, self.divisions[1] + 1)
        return np.c_[self.wave[0] * share, self.wave[1] / 2 * np.cos(2 * np.pi * share)]

    def points(self, x: np.ndarray, section: np.ndarray) -> np.ndarray:
        (axis, normal), (y, height) = self.axis(x), section.T[..., None, None]
        return axis + height * normal + y * [0, 1, 0]


def build(vault: Parameters, model: TemplateModel) -> None:
    x = graded(vault.span, vault.divisions[0], 0.2)
    side, size = vault.wave[0] / 2, vault.wave[0] / vault.divisions[1] / 1.5
    height = vault.wave[1] + 2 * max(2 * size, vault.thickness[0])  # of a diaphragm
    outline = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [side, height / 2]
    model.set_mesh(size=size)
    model.add_part("shell", tapered(vault.thickness, THICKENED * vault.rise), grid=vault.points(x, vault.section()))
    add_tie(model, "tie", vault.axis(x[[0, -1]])[0], vault.tie)
    for y in (-side, side):
        model.add_support(plane=keys.Plane(y=y), fix=["uy", "rx", "rz"])
    for end, name in ((x[:1], "-x"), (x[-1:], "+x")):
        corners, hinge = vault.points(end, outline)[:, 0], [[end[0], y, 0] for y in (-side, side)]
        model.add_part(Message("diaphragm {side}", side=name), vault.diaphragm, height, corners=corners)
        model.add_member(Message("support beam {side}", side=name), vault.support_beam, hinge, up=vault.axis(end)[1][0])
        model.add_support(Message("springing {side}", side=name), line=hinge, fix=["uz"] if vault.tie else ["ux", "uz"])
    vault.complete(model, ["+x", "-x"])


def _section_forces(vault: Parameters, fields: AnalysisResults, case: str, x: float) -> tuple[float, float]:
    """The wave's axial force, and its moment about the axis: positive if it stretches the valleys."""
    where = np.array([x])
    cut = diagram(fields, Cut("", to_line(vault.points(where, vault.section())[:, 0].tolist()), ("shell",)))
    values, (axis, normal) = fields.combine(cut.values, case), vault.axis(where)
    force, moment = values[:, CUT_FIELDS.index("Nn")], values[:, CUT_FIELDS.index("Mn")]
    across, along = (np.ptp(each.reshape(-1, 3), axis=1) for each in (cut.position[:, 1], cut.distance))
    level, lever = np.repeat(across / along, 3), (cut.position - axis) @ normal[0]  # a piece has three points
    return float(cut.weight @ force), float(cut.weight @ (moment * level - force * lever))


def review(vault: Parameters, review: Review) -> None:
    """The hand formulas are those of a two-hinged parabolic arch."""
    (width, depth), span, rise, fields = vault.wave, vault.span, vault.rise, review.fields
    if vault.snow:
        area = vault.shell * float(np.linalg.norm(np.diff(vault.section(), axis=0), axis=1).sum())
        modulus, gyration = review.model.surfaces[0].material.E, depth**2 / 8
        stretch = 1 + (modulus * area / (TIE_MODULUS * vault.tie) if vault.tie else 0)
        share = 1 / (1 + 15 * gyration * stretch / (8 * rise**2))
        hand, ours = share * vault.snow * width * span**2 / (8 * rise), -_section_forces(vault, fields, "snow", 0)[0]
        review.add_reference(Message("Thrust of a wave, snow"), f"k·s·b·l²/(8f), k = {share:.3f}", hand, ours, "kN")
    if vault.side_snow:
        near, far = (_section_forces(vault, fields, "snow +x", x)[1] for x in (span / 4, -span / 4))
        label = Message("Moment at the quarter points, half their difference, one-sided snow")
        review.add_reference(label, "s·b·l²/64", vault.side_snow * width * span**2 / 64, (near - far) / 2, "kN·m")
    review.proportion("rise", Message("span over rise"), span / rise, 2, 10)
    review.proportion("wave", Message("span over its depth"), span / depth, 30, 60)
    review.proportion("wave", Message("its width over its depth"), width / depth, 2, 8)
    vault.review(review, NOTE)
