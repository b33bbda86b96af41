"""A borehole, a footing on it, and the stresses in the soil."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import SLACK, Calculation
from plita.errors import InputError, suggest

WATER = 10.0  # kN/m³
SOILS = {  # SP 22 Table 5.4: γc1, then γc2 of a rigid structure with L/H ≥ 4 and with L/H ≤ 1.5
    "coarse_sand": (1.4, 1.2, 1.4),  # gravel and medium sand too
    "fine_sand": (1.3, 1.1, 1.3),
    "silty_sand": (1.25, 1.0, 1.2),
    "wet_silty_sand": (1.1, 1.0, 1.2),
    "stiff_clay": (1.25, 1.0, 1.1),  # IL ≤ 0.25
    "firm_clay": (1.2, 1.0, 1.1),  # IL ≤ 0.5
    "soft_clay": (1.1, 1.0, 1.0),
    "other": (1.0, 1.0, 1.0),  # loose sand, or not known
}


@dataclass(frozen=True)
class Verdict:
    """A check: demand over capacity, the capacity, and how both were found."""

    utilisation: float
    capacity: float
    working: Calculation

    @property
    def holds(self) -> bool:
        return self.utilisation <= SLACK


@dataclass(frozen=True)
class Layer:
    """One soil. Below the groundwater it weighs `unit_weight` less that of water."""

    thickness: float
    unit_weight: float
    modulus: float  # of deformation, E
    poisson: float = 0.3
    friction: float = 0.0  # degrees
    cohesion: float = 0.0
    soil: str = "other"

    def __post_init__(self) -> None:
        for key in ("thickness", "unit_weight", "modulus"):
            if not 0 < getattr(self, key) < math.inf:
                raise InputError(key, f"is {getattr(self, key):g}", "Give a value above zero.")
        for key, end in (("poisson", 0.5), ("friction", 50), ("cohesion", 1e4)):
            if not 0 <= getattr(self, key) < end:
                raise InputError(key, f"is {getattr(self, key):g}", f"Give a value from 0 to below {end:g}.")
        if self.soil not in SOILS:
            raise InputError("soil", f'"{self.soil}" is not known', suggest(self.soil, SOILS))


@dataclass(frozen=True)
class Borehole:
    """Layers from the ground surface down. `rock` says that nothing below the last one compresses."""

    layers: tuple[Layer, ...]
    groundwater: float = math.inf  # its depth
    rock: bool = False

    def __post_init__(self) -> None:
        if not self.layers:
            raise InputError("layers", "is empty", "Give the layers from the ground surface down.")
        for number, (layer, bottom) in enumerate(zip(self.layers, self.levels[1:], strict=True), 1):
            if bottom > self.groundwater and layer.unit_weight <= WATER:
                key = f"layers[{number}].unit_weight"
                raise InputError(key, "is no more than water's", "Give the saturated, not the buoyant, weight.")

    @property
    def levels(self) -> np.ndarray:
        """The depths of the layers' faces, from 0."""
        return np.cumsum([0.0, *(layer.thickness for layer in self.layers)])

    def overburden(self, depth: ArrayLike) -> np.ndarray:
        """The effective vertical stress σzg."""
        weights = np.cumsum([0.0, *(layer.thickness * layer.unit_weight for layer in self.layers)])
        z = np.minimum(depth, self.levels[-1])
        return np.interp(z, self.levels, weights) - WATER * np.maximum(z - max(self.groundwater, 0.0), 0.0)

    def mean_weight(self, top: float, bottom: float) -> float:
        return float(self.overburden(bottom) - self.overburden(top)) / max(bottom - top, 1e-9)

    def between(self, top: float, bottom: float) -> list[tuple[Layer, float, float]]:
        """The layers in a range of depths, each with its top and bottom in that range."""
        levels = self.levels
        if top >= levels[-1] or (bottom > levels[-1] + 1e-9 and not self.rock):
            problem = f"end {levels[-1]:g} m down, and the soil that matters reaches {bottom:.1f} m or more"
            raise InputError("layers", problem, "Add the deeper layers, or say that rock lies below.")
        cut = np.clip(levels, top, bottom).tolist()
        return [part for part in zip(self.layers, cut, cut[1:], strict=False) if part[2] - part[1] > 1e-9]


@dataclass(frozen=True)
class Footing:
    """A base `depth` below the ground: a rectangle, or without `length` a circle of diameter `width`."""

    width: float
    length: float | None
    depth: float

    def __post_init__(self) -> None:
        if not (self.width > 0 and (self.length is None or self.length > 0) and self.depth >= 0):
            raise InputError("", "the base's size or depth is impossible", "Give sizes above zero.")

    @property
    def area(self) -> float:
        return math.pi * self.width**2 / 4 if self.length is None else self.width * self.length

    @property
    def sides(self) -> tuple[float, float]:
        """The shorter and the longer side; for a circle, those of the square of its area."""
        if self.length is None:
            return math.sqrt(self.area), math.sqrt(self.area)
        return min(self.width, self.length), max(self.width, self.length)

    def spread(self, below: ArrayLike) -> np.ndarray:
        """α: the share of an even pressure that reaches a depth below the base's centre (Boussinesq)."""
        z = np.asarray(below, dtype=float)
        if self.length is None:
            return 1 - (z / np.hypot(z, self.width / 2)) ** 3
        m, n = 2 * z / self.width, self.length / self.width
        r = np.sqrt(1 + m**2 + n**2)
        rest = m * n * (1 + n**2 + 2 * m**2) / ((1 + m**2) * (n**2 + m**2) * r)
        return 2 / np.pi * (np.arctan2(n, m * r) + rest)
