"""A hyperboloid on V-shaped columns, with a ring at each edge."""

from typing import Annotated

import numpy as np
from pydantic import Field, StrictInt

from plita.errors import InputError, under_key
from plita.fem.model import Material
from plita.fem.results import BAR_FIELDS
from plita.inputs import keys
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.messages import Message, terms
from plita.templates.model import TemplateModel
from plita.templates.parameters import Reinforced, Taper
from plita.templates.parts.towers import NOTES, Faces, Wind, above, compare_wind, stations
from plita.templates.review import Review

TITLE = Message("Cooling tower")
THICKENED = 0.15  # the share of the shell's height over which its lower edge thickens
REDUCTION = 0.2  # of the linear buckling factor
MERIDIANS = 90  # at least
OWN_NOTES = terms(
    "Cooling towers are customarily held to a linear buckling factor of 5. Here it applies to factored loads.",
    "Wind on the columns, and the effect of neighbouring towers, act only if the file adds them.",
)


class Throat(Table):
    level: Size
    diameter: Size


class Columns(Table):
    height: Size
    pairs: Annotated[StrictInt, Field(ge=12, le=72)]
    size: Thickness


class TowerWind(Wind):
    inside: Annotated[float, quantity("", below=1e-9, usual=(0, 1))]  # on the pressure at the top; a suction


class Parameters(Reinforced):
    height: Size
    diameter: Size  # at the shell's lower edge
    throat: Throat
    thickness: Taper  # at the lower edge and above it
    top_ring: tuple[Size, Thickness]
    lower_ring: tuple[Thickness, Thickness]
    columns: Columns
    temperature: Faces
    wind: TowerWind

    def check(self) -> None:
        throat, columns = self.throat, self.columns
        parts = {"thickness": self.thickness, "top_ring": self.top_ring, "lower_ring": self.lower_ring}
        for key, sizes in parts.items():
            self.check_room(key, min(sizes))
            if max(sizes) > throat.diameter / (20 if key == "thickness" else 8):
                raise InputError(key, "is too large beside the throat's diameter", "Check both units.")
        self.check_room("columns.size", columns.size)
        if columns.height > self.height / 3:
            raise InputError("columns.height", "is more than a third of the tower's", "Give that of the air inlet.")
        if not self.height / 2 <= throat.level <= self.height:
            raise InputError("throat.level", "is not in the tower's upper half", "Give it from the ground.")
        if throat.diameter >= self.diameter:
            raise InputError("throat.diameter", "is not less than the diameter at the base", "Give a smaller one.")
        if self.diameter > 2 * self.height:
            raise InputError("diameter", "is more than twice the height, so this is no tower", "Check both units.")
        if columns.size > min(np.pi * self.diameter / columns.pairs / 2, columns.height / 2):
            raise InputError("columns.size", "leaves no room between the columns", "Give smaller or fewer ones.")
        with under_key("wind"):
            self.wind.by_level(columns.height, self.height)

    @property
    def axis(self) -> float:
        """b of the hyperbola r = a·√(1 + z²/b²)."""
        return (self.throat.level - self.columns.height) / np.sqrt((self.diameter / self.throat.diameter) ** 2 - 1)

    def radius(self, z: np.ndarray) -> np.ndarray:
        return self.throat.diameter / 2 * np.hypot(1, (z - self.throat.level) / self.axis)

    def slope(self, z: np.ndarray) -> np.ndarray:
        """dr/dz."""
        return (self.throat.diameter / 2 / self.axis) ** 2 * (z - self.throat.level) / self.radius(z)

    @property
    def thickened(self) -> list[float]:
        """The levels between which the thickness changes."""
        return [self.columns.height, self.columns.height + THICKENED * (self.height - self.columns.height)]

    @property
    def overlap(self) -> float:
        """The section that the shell and the lower ring share."""
        return min(self.thickness[0], self.lower_ring[0]) * self.lower_ring[1] / 2

    def zigzag(self) -> np.ndarray:
        """The columns' heads and feet in turn. They carry on the meridian's slope."""
        level, turn = np.array(self.columns.height), np.linspace(0, 2 * np.pi, 2 * self.columns.pairs + 1)
        foot = np.arange(len(turn)) % 2
        radius = self.diameter / 2 - foot * self.slope(level) * level
        return np.c_[radius * np.cos(turn), radius * np.sin(turn), (1 - foot) * level].round(9)


def build(tower: Parameters, model: TemplateModel) -> None:
    columns, (lowest, shell), (width, depth) = tower.columns, tower.thickness, tower.top_ring
    size = 1.001 * np.pi * tower.diameter / columns.pairs / np.ceil(MERIDIANS / columns.pairs)
    decay = np.sqrt(np.array([tower.diameter * lowest, tower.throat.diameter * shell]) / 2)
    levels = columns.height + stations(tower.height - columns.height, 0.9 * size, decay[0] / 2, decay[1] / 5)
    profile = np.c_[tower.radius(levels), levels].tolist()
    (rim, top), edge = profile[-1], keys.Ring(radius=tower.diameter / 2, z=columns.height)
    model.add_part("shell", keys.Taper(levels=tower.thickened, values=tower.thickness), profile=profile)
    model.add_part("top ring", depth, profile=[[rim - width * share, top] for share in (1, 2 / 3, 1 / 3, 0)])
    model.add_member("columns", (columns.size, columns.size), tower.zigzag())
    model.add_member("lower ring", tower.lower_ring, edge)
    model.add_support("foundation", plane=keys.Plane(z=0), fix="clamped")
    model.set_mesh(size=size)
    model.set_design(beams={"columns": keys.BeamDesign(length_factor=1)})
    weight = model.case("weight", kind="weight").add_self_weight()
    weight.add_ring(**edge, force=[0, 0, Material.unit_weight * tower.overlap])  # it was counted twice
    tower.wind.blow(model.case("wind", kind="wind"))
    if suction := tower.wind.inside * float(tower.wind.pressure(levels)[-1]):
        model.case("wind").add_pressure(on="shell", value=suction)
    tower.temperature.heat(model)
    model.set_modes(count=2, buckling=True, reduction=REDUCTION)


def _compare(tower: Parameters, review: Review) -> None:
    """Membrane theory, halfway up the shell."""
    z, half, width = np.linspace(tower.columns.height, tower.height, 401), 200, tower.top_ring[0]
    radius, slope, thickness = tower.radius(z), tower.slope(z), np.interp(z, tower.thickened, tower.thickness)
    slant, weight = np.hypot(1, slope), Material.unit_weight * thickness
    ring = Material.unit_weight * tower.top_ring[1] * np.pi * width * (2 * radius[-1] - width)
    carried = ring + above(2 * np.pi * radius * slant * weight, z)
    meridian = -carried * slant / (2 * np.pi * radius)
    curvature = (tower.throat.diameter / 2) ** 4 / tower.axis**2 / (radius * slant) ** 3
    hoop, at = radius * (weight * slope + meridian * curvature * slant), (radius[half], 0, z[half])
    label = Message("Meridian force at half height, weight")
    review.compare(label, "−G/(2πr·sin φ)", meridian[half], "Ny", "weight", "shell", at)
    label = Message("Hoop force at half height, weight")
    review.compare(label, "N1/r1 + N2/r2 = −qn", hoop[half], "Nx", "weight", "shell", at)
    fields, leg = review.fields, float(np.linalg.norm(np.diff(tower.zigzag()[:2], axis=0)))
    legs = 2 * tower.columns.pairs
    total = carried[0] + Material.unit_weight * np.pi * tower.diameter * (np.prod(tower.lower_ring) - tower.overlap)
    hand = -(total / legs + Material.unit_weight * tower.columns.size**2 * leg / 2) * leg / tower.columns.height
    ours = float(fields.in_bars("weight")[fields.mesh.member == 0][..., BAR_FIELDS.index("N")].mean())
    review.add_reference(Message("Force in a column, weight"), "−G·l/(n·h)", hand, ours, "kN")
    push = 2 * radius * tower.wind.drag * tower.wind.pressure(z)
    compare_wind(review, "∫cf·q·d·(z + r·dr/dz) dz", float(np.trapezoid(push * (z + radius * slope), z)))
    tower.temperature.review(review, thickness[half], at)


def review(tower: Parameters, review: Review) -> None:
    _compare(tower, review)
    review.proportion("height", Message("the height"), tower.height, 55, 150)
    review.proportion("throat.level", Message("its share of the height"), tower.throat.level / tower.height, 0.75, 0.87)
    review.proportion("thickness", Message("the thickness at the lower edge"), tower.thickness[0], 0.25, 0.6)
    review.proportion("thickness", Message("the thickness of the shell"), tower.thickness[1], 0.14, 0.6)
    review.proportion("columns.height", Message("the height of V-shaped columns"), tower.columns.height, 0, 12)
    review.note(*OWN_NOTES, *NOTES)
