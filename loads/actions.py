"""Loads on points and lines, weight, and imposed strains and movements. `key` is where the user wrote each."""

from dataclasses import dataclass

import numpy as np

from plita.loads.areas import AreaLoad
from plita.loads.earthquake import Earthquake

Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class PointLoad:
    key: str
    at: Vector
    force: Vector = ZERO
    moment: Vector = ZERO
    on: tuple[str, ...] = ()


@dataclass(frozen=True)
class LineLoad:
    """Force and moment per metre along straight pieces."""

    key: str
    points: tuple[Vector, ...]
    force: Vector = ZERO
    moment: Vector = ZERO
    on: tuple[str, ...] = ()


@dataclass(frozen=True)
class RingLoad:
    """Force and moment per metre round a circle about global Z, as (outward, anticlockwise, up)."""

    key: str
    radius: float
    level: float
    force: Vector = ZERO
    moment: Vector = ZERO


@dataclass(frozen=True)
class Patch:
    """A total force spread on a rectangle whose sides follow the surface's x and y. It pushes on the top face."""

    key: str
    on: tuple[str, ...]
    centre: Vector
    size: tuple[float, float]
    total: float


@dataclass(frozen=True)
class SelfWeight:
    key: str
    on: tuple[str, ...] = ()  # surfaces and beams; none means all


@dataclass(frozen=True)
class FreeStrain:
    """Heating, with `difference` the top face less the bottom, and a strain of any other cause."""

    key: str
    on: tuple[str, ...]
    mean: float = 0
    difference: float = 0
    strain: float = 0


@dataclass(frozen=True)
class Settlement:
    """A named support moves: six global displacements and rotations, in m and rad."""

    key: str
    support: str
    motion: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class NodalLoads:
    """For a model that comes with its mesh."""

    key: str
    nodes: np.ndarray  # (n,) indices
    actions: np.ndarray  # (n, 6) forces and moments


@dataclass(frozen=True, eq=False)
class CellLoads:
    """For a model that comes with its mesh: global force per area, linear between each cell's corners."""

    key: str
    cells: np.ndarray  # (n,) indices
    tractions: np.ndarray  # (n, 4, 3)


@dataclass(frozen=True, eq=False)
class BarLoads:
    """For a model that comes with its mesh: global forces and moments at shares of bars' lengths."""

    key: str
    bars: np.ndarray  # (n,) indices
    along: np.ndarray  # (n,)
    actions: np.ndarray  # (n, 6)


MeshLoad = BarLoads | NodalLoads | CellLoads
Imposed = FreeStrain | Settlement | Earthquake
Load = MeshLoad | AreaLoad | PointLoad | LineLoad | RingLoad | Patch | SelfWeight | Imposed


def tendon(
    key: str, on: tuple[str, ...], ends: np.ndarray, normal: np.ndarray, force: float, eccentricity: Vector
) -> list[Load]:
    """What a tendon does to the concrete. It follows a parabola through its three offsets along `normal`."""
    length = float(np.linalg.norm(ends[1] - ends[0]))
    along = (ends[1] - ends[0]) / length
    first, middle, last = eccentricity
    curvature = 4 * (first - 2 * middle + last) / length**2
    loads: list[Load] = [LineLoad(key, tuple(map(tuple, ends)), tuple(force * curvature * normal), on=on)]
    for end, offset, sense in ((ends[0], first, 1), (ends[1], last, -1)):
        slope = (last - first) / length - sense * curvature * length / 2
        push = sense * force * (along + slope * normal)
        loads.append(PointLoad(key, tuple(end), tuple(push), tuple(np.cross(offset * normal, push)), on))
    return loads
