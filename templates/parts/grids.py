"""Grids of points for shells of any curvature."""

from typing import Annotated

import numpy as np
from pydantic import Field, StrictInt

Count = Annotated[StrictInt, Field(ge=12, le=120)]
Divisions = tuple[Count, Count]  # elements along X and along Y
GROWTH = 1.4  # from one element to the next


def graded(length: float, count: int, least: float) -> np.ndarray:
    """Stations about 0. Their steps are even in the middle, and shrink to the share `least` at both ends."""
    steps = np.minimum(1, least * GROWTH ** np.minimum(np.arange(count), np.arange(count)[::-1]))
    return length * (np.append(0, np.cumsum(steps)) / steps.sum() - 0.5)


def grid(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Rows of points from coordinates that broadcast to (rows, points)."""
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1).round(9)


def edges(points: np.ndarray) -> dict[str, np.ndarray]:
    """Of a grid whose rows run along X."""
    return {"-y": points[0], "+y": points[-1], "-x": points[:, 0], "+x": points[:, -1]}
