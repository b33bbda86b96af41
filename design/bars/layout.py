"""One layer of bars in a surface's own axes: what it provides at a point, and what it weighs."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plita.errors import InputError

DENSITY = 7850.0  # kg/m³
TOUCH = 1e-9
Direction = Literal["x", "y"]
Box = tuple[float, float, float, float]  # least x, least y, greatest x, greatest y


@dataclass(frozen=True)
class BarSet:
    """Equal bars at an even spacing, in m."""

    diameter: float
    spacing: float

    def __post_init__(self) -> None:
        if not 0 < self.diameter < self.spacing < math.inf:
            raise InputError("", f"{self} cannot be laid", "Give a spacing greater than the diameter.")

    @property
    def area(self) -> float:
        """m²/m."""
        return math.pi * self.diameter**2 / 4 / self.spacing

    def __str__(self) -> str:
        return f"Ø{1e3 * self.diameter:g}/{1e3 * self.spacing:g}"


@dataclass(frozen=True)
class Zone:
    """Extra bars that count inside `box`, and run on by `anchorage` past both its ends."""

    bars: BarSet
    box: Box
    anchorage: float


@dataclass(frozen=True)
class Provided:
    """The bars at each point: area in m²/m, the rest in m."""

    area: np.ndarray
    largest: np.ndarray  # diameter
    spacing: np.ndarray  # the mean, of base and extra bars together
    zone: np.ndarray  # index in `Layout.zones`, or −1


@dataclass(frozen=True)
class Layout:
    """Bars along `direction`: `base` everywhere, and zones. Where zones overlap, only the heaviest counts."""

    direction: Direction
    base: BarSet
    zones: tuple[Zone, ...] = ()

    def provided(self, points: ArrayLike) -> Provided:
        """The bars at points (n, 2). A bar counts for nothing along its anchorage."""
        xy = np.asarray(points, dtype=float).reshape(-1, 2)
        index = np.full(len(xy), -1)
        for i, zone in sorted(enumerate(self.zones), key=lambda item: item[1].bars.area):
            box = np.array(zone.box)
            index[((xy >= box[:2] - TOUCH) & (xy <= box[2:] + TOUCH)).all(axis=1)] = i
        extra = np.array([*(zone.bars.diameter for zone in self.zones), 0.0])[index]
        number = np.array([*(1 / zone.bars.spacing for zone in self.zones), 0.0])[index]
        base, base_number = self.base.diameter, 1 / self.base.spacing
        squares = base_number * base**2 + number * extra**2
        return Provided(np.pi / 4 * squares, np.maximum(base, extra), 1 / (base_number + number), index)

    def count(self, zone: Zone) -> int:
        """The number of bars in a zone."""
        return max(1, math.ceil(self._width(zone) / zone.bars.spacing - TOUCH))

    def footprint(self, zone: Zone, outline: shapely.Polygon) -> shapely.Geometry:
        """Where a zone's bars lie, anchorage included: what a drawing shows."""
        return _stretched(zone.box, self.direction, zone.anchorage).intersection(outline)

    def needs_bends(self, zone: Zone, outline: shapely.Polygon) -> bool:
        """Whether an edge or opening cuts the anchorage short, so that the bars must bend or run on."""
        whole = _stretched(zone.box, self.direction, zone.anchorage)
        return bool(whole.area - self.footprint(zone, outline).area > TOUCH)

    def mass(self, outline: shapely.Polygon) -> float:
        """kg of straight bars inside the outline, without laps and bends."""
        volume = self.base.area * outline.area
        for zone in self.zones:
            length = self.footprint(zone, outline).area / max(self._width(zone), TOUCH)
            volume += self.count(zone) * zone.bars.area * zone.bars.spacing * length
        return DENSITY * volume

    def _width(self, zone: Zone) -> float:
        x0, y0, x1, y1 = zone.box
        return y1 - y0 if self.direction == "x" else x1 - x0


def drawn_zone(bars: BarSet, box: Box, direction: Direction, anchorage: float, outline: shapely.Polygon) -> Zone:
    """The zone of bars drawn from end to end of `box`. An end that reaches an edge is taken as anchored."""
    along, core = "xy".index(direction), list(box)
    for end, inward in ((along, 1), (along + 2, -1)):
        beyond = list(box)
        beyond[along] = beyond[along + 2] = box[end] - inward * 1e-6
        if not outline.intersects(shapely.LineString([beyond[:2], beyond[2:]])):
            continue
        core[end] += inward * anchorage
    if core[0] >= core[2] or core[1] >= core[3]:
        cure = f"Lengthen them: each end inside the surface needs {1e3 * anchorage:g} mm to anchor."
        raise InputError("", f"the extra bars {bars} count nowhere", cure)
    return Zone(bars, (core[0], core[1], core[2], core[3]), anchorage)


def _stretched(box: Box, direction: Direction, by: float) -> shapely.Polygon:
    dx, dy = (by, 0.0) if direction == "x" else (0.0, by)
    return shapely.box(box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy)
