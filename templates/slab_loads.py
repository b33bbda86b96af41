"""The loads that move over a slab on grade, and the positions that are tried for each.

The panel runs from (0, 0) to its size. It is symmetric, so the loads start at that corner and move towards the middle.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Annotated

import numpy as np

from plita.errors import InputError
from plita.inputs.quantities import Size, quantity
from plita.inputs.validation import Table
from plita.templates.parameters import Checked

Weight = Annotated[float, quantity("kN", above=0, usual=(1, 1500), slips=("N", "kgf"))]
Contact = Annotated[float, quantity("m", least=0.02, usual=(0.04, 1.5), slips=("mm", "cm"))]
Gap = Annotated[float, quantity("m", above=0, usual=(0.05, 20), slips=("mm",))]

ZONES = ("interior", "edge", "corner")
STEPS = np.array([0, 0.5, 1, 1.5, 2.25, 3, 4])  # from an edge, in radii of stiffness
CLEARANCE = 0.15  # m, from a wheel to a base plate or a stack
SLIVER = 2e-3  # m


@dataclass(frozen=True, eq=False)
class Floor:
    """One panel, alone or in the middle of eight like it."""

    size: np.ndarray  # (2,)
    radius: float  # of relative stiffness, (D/C1)^¼
    jointed: bool

    @property
    def cell(self) -> float:
        """The size of the elements."""
        return float(min(self.radius / 4, self.size.min() / 8))

    @property
    def bounds(self) -> np.ndarray:
        """(2, 2) the corners of where loads stand. They keep away from the neighbours' far edges, which are free."""
        return np.outer([-0.5, 1.5] if self.jointed else [0, 1], self.size)

    def steps(self, axis: int, first: float) -> np.ndarray:
        """Places along an axis, from `first` to the middle or to where the edge is no longer felt."""
        return np.minimum(first + STEPS * self.radius, max(self.size[axis] / 2, first))

    def gaps(self, patches: np.ndarray) -> np.ndarray:
        """(n, 2) from patches to the nearest edge or joint across x and y; negative where one lies over it."""
        middle = patches.mean(axis=1) % self.size
        return np.minimum(middle, self.size - middle) - (patches[:, 1] - patches[:, 0]) / 2


@dataclass(frozen=True, eq=False)
class Position:
    """A load in one place. Rectangles are (n, 2 corners, 2)."""

    load: str
    zone: str  # one of ZONES
    patches: np.ndarray
    pressure: float
    taken: np.ndarray  # rectangles that a wheel cannot enter


def _rectangles(xs: np.ndarray, ys: np.ndarray, size: np.ndarray) -> np.ndarray:
    middles = np.array(list(product(xs, ys)))
    return np.stack([middles - size / 2, middles + size / 2], axis=1)


def _place(
    floor: Floor, load: str, axis: int, patches: np.ndarray, pressure: float, taken: np.ndarray, margin: float = -np.inf
) -> Iterator[Position]:
    """Turns rectangles that run along x to run along `axis`, and keeps what stands on the floor."""
    if axis:
        patches, taken = patches[..., ::-1], taken[..., ::-1]
    patches = np.clip(patches[(floor.gaps(patches) >= margin - 1e-9).all(axis=1)], *floor.bounds)
    patches = patches[(patches[:, 1] - patches[:, 0] > SLIVER).all(axis=1)]
    if len(patches):
        near = floor.gaps(patches) < floor.radius - 1e-9
        if load == "goods":
            near[:, axis] = False  # a stack always runs from edge to edge
        yield Position(load, ZONES[near.sum(axis=1).max()], patches, pressure, taken)


def _offsets(*places: np.ndarray) -> np.ndarray:
    return np.unique(np.concatenate(places).round(6))


class Forklift(Checked):
    """The loaded axle."""

    axle: Weight
    track: Gap
    contact: tuple[Contact, Contact]  # of a tyre: along the axle, and across it
    impact: Annotated[float, quantity("", least=1, usual=(1, 2.5))] = 1.4

    def check(self) -> None:
        if self.track < self.contact[0]:
            raise InputError("track", "is less than a wheel's width", "Give it between the wheels' centres.")

    @property
    def force(self) -> float:
        """On one wheel."""
        return self.impact * self.axle / 2

    def positions(self, floor: Floor) -> Iterator[Position]:
        wheel = np.array(self.contact)
        for axis in (0, 1):
            xs = _offsets(floor.steps(axis, wheel[0] / 2), wheel[:1] / 2 - self.track)
            for x, y in product(xs, _offsets(floor.steps(1 - axis, wheel[1] / 2))):
                wheels = _rectangles(np.array([x, x + self.track]), np.array([y]), wheel)
                yield from _place(floor, "forklift", axis, wheels, self.force / wheel.prod(), wheels)


class Racks(Checked):
    """Rows of pallet racks, single or back to back, on both sides of an aisle."""

    post: Weight
    plate: tuple[Contact, Contact]  # along the row, and across it
    bay: Gap
    depth: Gap
    back_to_back: Gap | None = None
    aisle: Gap
    margin: Annotated[float, quantity("m", least=0, usual=(0, 3), slips=("mm",))] = 0

    def check(self) -> None:
        for key, side in (("bay", 0), ("depth", 1), ("back_to_back", 1), ("aisle", 1)):
            if (getattr(self, key) or np.inf) < self.plate[side]:
                raise InputError(key, "is so small that the base plates overlap", "Give it between the posts' centres.")

    def positions(self, floor: Floor, forklift: Forklift | None) -> Iterator[Position]:
        """One frame alone, as where the bays nearby are empty, and full rows on both sides of an aisle."""
        plate = np.array(self.plate)
        frame = np.cumsum([0, self.depth, *([self.back_to_back, self.depth] if self.back_to_back else [])])
        lines = self.bay * np.arange(min(2 * np.ceil(3 * floor.radius / self.bay) + 1, 15))
        first = plate / 2 + self.margin

        def steps(axis: int, side: int) -> np.ndarray:
            if not forklift:
                return floor.steps(axis, first[side])
            along, across = forklift.contact  # the places let a wheel come right up to the posts, and in line with them
            beside = floor.steps(axis, across / 2) + (across + plate[side]) / 2 + CLEARANCE
            in_line = floor.steps(axis, along / 2)[4] - (frame.mean() if side and self.back_to_back else 0)
            return np.append(beside[beside > first[side]], [first[side], in_line])

        for axis in (0, 1):
            places = product(_offsets(steps(axis, 0)), _offsets(steps(1 - axis, 1), first[1] - frame))
            for (x, y), full in product(places, (False, True)):
                starts = y + np.array([0, frame[-1] + self.aisle] if full else [0])
                posts = _rectangles(x + (lines if full else lines[:1]), (starts[:, None] + frame).ravel(), plate)
                extent = np.array([lines[-1], frame[-1]])
                rows = _rectangles(x + extent[:1] / 2, starts + extent[1] / 2, extent + plate)
                yield from _place(floor, "racks", axis, posts, self.post / plate.prod(), rows, self.margin)


class Goods(Table):
    """Long stacks on the floor. Without widths, those are taken that bend the slab most."""

    load: Annotated[float, quantity("kPa", above=0, usual=(1, 500), slips=("Pa", "kgf/m2"))]
    width: Size | None = None
    aisle: Gap | None = None

    def positions(self, floor: Floor) -> Iterator[Position]:
        """One stack alone, which bends the slab down most, and two with an aisle, which bend it up most."""
        worst = np.pi * floor.radius / np.sqrt(2)  # π/2λ of a beam on springs
        aisle = self.aisle or worst
        for axis, (count, width) in product((0, 1), ((1, self.width or worst), (2, self.width or 2 * worst))):
            reach = min(floor.size[1 - axis] / 2, 4 * floor.radius)
            steps = np.linspace(0, reach, 17)
            for y in _offsets(steps, steps - width):
                middles = y + width / 2 + (width + aisle) * np.arange(count)
                stacks = _rectangles(floor.size[[axis]] / 2, middles, np.array([2 * floor.size[axis], width]))
                yield from _place(floor, "goods", axis, stacks, self.load, stacks)
