"""Loads spread over surfaces. Each gives its traction at any points, and the planes where it starts or bends."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

UP = np.array([0.0, 0.0, 1.0])
HalfSpace = tuple[np.ndarray, float]  # the points x with normal · x ≤ limit


@dataclass(frozen=True, eq=False)
class AreaLoad(ABC):
    key: str  # where the user wrote it
    on: tuple[str, ...]

    def bounds(self) -> list[HalfSpace]:
        """The load acts only within all of these."""
        return []

    def kinks(self) -> list[HalfSpace]:
        """Planes across which the load is not smooth."""
        return []

    @abstractmethod
    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        """Force per area (n, 3) at points (n, 3) within the bounds, where the surface's z is `normals`."""


@dataclass(frozen=True, eq=False)
class ByLevel(AreaLoad):
    """An intensity that is linear between rising levels and zero outside them; uniform if there are none."""

    values: tuple[float, ...]
    levels: tuple[float, ...] = ()

    def bounds(self) -> list[HalfSpace]:
        return [(-UP, -self.levels[0]), (UP, self.levels[-1])] if self.levels else []

    def kinks(self) -> list[HalfSpace]:
        return [(UP, level) for level in self.levels[1:-1]]

    def intensity(self, points: np.ndarray) -> np.ndarray:
        return np.interp(points[:, 2:], self.levels or [0], self.values)


class Pressure(ByLevel):
    """Positive when it pushes on the top face."""

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        return -self.intensity(points) * normals


class HoopPrestress(ByLevel):
    """Tendons round global Z, given by their force per metre of the profile."""

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        outward = points * [1, 1, 0]
        return -self.intensity(points) * outward / np.sum(outward**2, axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Liquid(AreaLoad):
    level: float
    unit_weight: float
    face: int = 1  # 1 for the top face, −1 for the bottom
    in_ground: bool = False  # it was typed as groundwater

    def bounds(self) -> list[HalfSpace]:
        return [(UP, self.level)]

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        return -self.face * self.unit_weight * (self.level - points[:, 2:]) * normals


@dataclass(frozen=True, eq=False)
class Earth(AreaLoad):
    """Rankine's state under level ground: the overburden vertically, and k times it horizontally.

    Below `water_level` the soil weighs `submerged_weight`. The water's own pressure is a separate load.
    """

    level: float
    unit_weight: float
    k: float
    surcharge: float = 0
    face: int = -1
    water_level: float | None = None
    submerged_weight: float = 0

    def bounds(self) -> list[HalfSpace]:
        return [(UP, self.level)]

    def kinks(self) -> list[HalfSpace]:
        return [] if self.water_level is None else [(UP, self.water_level)]

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        z = points[:, 2:]
        wet = 0 if self.water_level is None else np.maximum(min(self.water_level, self.level) - z, 0)
        vertical = self.surcharge + self.unit_weight * (self.level - z - wet) + self.submerged_weight * wet
        return -self.face * vertical * normals * [self.k, self.k, 1]


@dataclass(frozen=True, eq=False)
class Footprint(AreaLoad):
    """A uniform pressure on a rectangle with the given axes, acting along their −z."""

    centre: np.ndarray
    axes: np.ndarray
    size: tuple[float, float]
    pressure: float

    def bounds(self) -> list[HalfSpace]:
        halves = (self.size[0] / 2, self.size[1] / 2, max(self.size) / 2)
        return [
            (sense * axis, float(sense * axis @ self.centre) + half)
            for axis, half in zip(self.axes, halves, strict=True)
            for sense in (1, -1)
        ]

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        return -self.pressure * np.abs(normals @ self.axes[2])[:, None] * self.axes[2]
