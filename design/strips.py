"""Strips one metre wide, each seen from one layer of bars, and the forces on them.

Every point has four strips, one for each layer. An array of strips holds all points of the first layer,
then those of the second, and so on. A strip's moment is positive when it stretches the layer's own face,
so no formula has to tell top from bottom. Forces have the shape (combinations, strips).
"""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]

LAYERS = ("bottom_x", "bottom_y", "top_x", "top_y")
NO_STEEL = 5e-7  # m²/m: a smaller need is the analysis's rounding
NO_STRESS = 3.0  # kPa in the concrete, likewise


@dataclass(frozen=True)
class Strips:
    """Geometry and bars. A 2 marks what belongs to the opposite face."""

    h: Array
    a: Array  # from the face to the bars' centre
    a2: Array
    bar: Array
    area: Array
    area2: Array
    spacing: Array  # 0 while the bars are not chosen
    length: Array  # effective length for buckling, 0 if not given
    axis: Array  # 0 for bars along x, 1 along y

    @property
    def d(self) -> Array:
        """The effective depth."""
        return self.h - self.a

    @property
    def lever(self) -> Array:
        """The distance between the bars of the two faces."""
        return self.h - self.a - self.a2

    @property
    def slenderness(self) -> Array:
        """l0/i."""
        return self.length * np.sqrt(12) / self.h

    def face_stress(self, M: Array, N: Array) -> Array:
        """The stress at the layer's face in the plain, uncracked section; tension is positive."""
        return (N + M * (6 / self.h)) / self.h

    def both_in_tension(self, M: Array, N: Array) -> Mask:
        """Where a tensile force lies between the bars of the two faces."""
        half = self.h / 2
        return (NO_STRESS * self.h < N) & (N * (half - self.a) > M) & (N * (self.a2 - half) < M)

    def take(self, rows: Index) -> "Strips":
        """Some of the strips."""
        return Strips(*(getattr(self, field.name)[rows] for field in fields(self)))

    def with_steel(self, area: Array) -> "Strips":
        """All strips of their points, with other areas."""
        return replace(self, area=area, area2=opposite(area))


@dataclass(frozen=True)
class Forces:
    """Bending and axial force along each strip, and the twist and in-plane shear at its point."""

    M: Array
    N: Array
    Mxy: Array
    Nxy: Array
    Nb: Array  # the axial force that can buckle the strip

    @classmethod
    def on_strips(cls, forces: Array, buckling: Array | None = None) -> "Forces":
        """From (combinations, points, 8) in the order Mx My Mxy Nx Ny Nxy Qx Qy, and (combinations, points, 2)."""
        mx, my, mxy, nx, ny, nxy = np.ascontiguousarray(np.moveaxis(forces[..., :6], -1, 0))
        parts = ([mx, my, -mx, -my], [nx, ny] * 2, [mxy, mxy, -mxy, -mxy], [nxy] * 4)
        M, N, Mxy, Nxy = (np.concatenate(part, axis=1) for part in parts)
        Nb = N if buckling is None else np.concatenate([buckling[..., 0], buckling[..., 1]] * 2, axis=1)
        return cls(M, N, Mxy, Nxy, Nb)

    def pick(self, combination: int, row: int) -> "Forces":
        """One strip under one combination."""
        return Forces(*(getattr(self, field.name)[combination, [row]] for field in fields(self)))


def opposite(values: NDArray[Any]) -> NDArray[Any]:
    """For each strip, the value of the same direction on the other face."""
    return np.roll(values, values.shape[-1] // 2, axis=-1)


def across(values: NDArray[Any]) -> NDArray[Any]:
    """For each strip, the value of the other direction on the same face."""
    split = values.reshape(*values.shape[:-1], 2, 2, values.shape[-1] // 4)
    return split[..., ::-1, :].reshape(values.shape)


def by_point(values: NDArray[Any]) -> NDArray[Any]:
    """From (strips,) to (points, 4)."""
    return values.reshape(4, -1).T


def ever(flags: Mask) -> Mask:
    """Where something is so under any combination."""
    return np.asarray(flags.any(axis=0))


def worst(values: Array) -> tuple[Array, Index]:
    """The greatest value over the combinations, at least 0, and its combination (−1 where it is 0)."""
    if not len(values):
        return np.zeros(values.shape[1]), np.full(values.shape[1], -1)
    greatest = values.max(axis=0)
    return np.maximum(greatest, 0), np.where(greatest > 0, (values == greatest).argmax(axis=0), -1)


def under(values: Array, combination: Index) -> Array:
    """Each strip's value under its own combination, and 0 where that is −1."""
    if not len(values):
        return np.zeros(values.shape[1])
    return np.where(combination >= 0, values[combination, np.arange(values.shape[1])], 0.0)
