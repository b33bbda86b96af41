"""What is to be meshed: surfaces, members, and the places where the mesh must have nodes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from plita.errors import InputError

Vector = tuple[float, float, float]
MAX_ELEMENTS = 500_000


def unit(vectors: np.ndarray) -> np.ndarray:
    """Vectors of length 1. Round-off is cleared from them, so that matrices keep their exact zeros."""
    scaled = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
    return np.where(np.abs(scaled) < 1e-13, 0.0, scaled)


def axes_from(normals: np.ndarray, wanted_x: np.ndarray) -> np.ndarray:
    """Axes (n, 3, 3) with x as near `wanted_x` as the normals allow, or else near global Y, or X."""
    x = np.zeros_like(normals)
    for wish in (np.eye(3)[0], np.eye(3)[1], wanted_x):
        along = wish - np.sum(wish * normals, axis=-1, keepdims=True) * normals
        x = np.where(np.linalg.norm(along, axis=-1, keepdims=True) > 0.02, along, x)
    x = unit(x)
    return np.stack([x, unit(np.cross(normals, x)), normals], axis=-2)


@dataclass(frozen=True, eq=False)
class Flat:
    """A flat polygon. Its x runs from the first corner to the second; z is the corners' right-hand normal."""

    name: str
    corners: np.ndarray
    openings: tuple[np.ndarray, ...] = ()
    zones: tuple[np.ndarray, ...] = ()
    divisions: tuple[int, int] | None = None
    size: float | None = None

    @cached_property
    def axes(self) -> np.ndarray:
        spokes = self.corners - self.corners[0]
        return axes_from(unit(np.cross(spokes[:-1], spokes[1:]).sum(axis=0)), unit(spokes[1]))

    def to_local(self, points: np.ndarray) -> np.ndarray:
        return (points - self.corners[0]) @ self.axes.T

    def to_global(self, xy: np.ndarray) -> np.ndarray:
        return self.corners[0] + xy @ self.axes[:2]

    def ring(self, points: np.ndarray) -> shapely.Polygon:
        return shapely.Polygon(self.to_local(points)[:, :2])

    @cached_property
    def polygon(self) -> shapely.Geometry:
        """The surface in its own axes, less its openings."""
        return self.ring(self.corners).difference(shapely.union_all([self.ring(hole) for hole in self.openings]))

    @property
    def area(self) -> float:
        return float(self.polygon.area)

    @property
    def points(self) -> np.ndarray:
        return self.corners

    def axes_at(self, points: np.ndarray, normals: np.ndarray, near_x: np.ndarray | None = None) -> np.ndarray:
        return np.broadcast_to(self.axes, (len(points), 3, 3))


@dataclass(frozen=True, eq=False)
class Revolved:
    """A profile of (r, Z) points turned about global Z. x is the hoop direction, y runs along the profile."""

    name: str
    profile: np.ndarray
    sweep: tuple[float, float] = (0.0, 360.0)  # degrees from global X
    size: float | None = None
    openings: tuple[np.ndarray, ...] = ()  # polygons of points on it, or near it

    def unrolled(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The nearest places (n, 2), as an angle in radians and a length along the profile; and those points."""
        start, run = self.profile[:-1], np.diff(self.profile, axis=0)
        spans = np.linalg.norm(run, axis=1)
        given = np.c_[np.hypot(points[:, 0], points[:, 1]), points[:, 2]][:, None]
        share = np.clip(np.sum((given - start) * run, axis=2) / spans**2, 0, 1)
        nearest = start + share[..., None] * run
        best = np.arange(len(points)), np.linalg.norm(nearest - given, axis=2).argmin(axis=1)
        angle, (r, z) = np.arctan2(points[:, 1], points[:, 0]), nearest[best].T
        along = (np.cumsum(spans) - spans * (1 - share))[best]
        return np.c_[angle, along], np.c_[r * np.cos(angle), r * np.sin(angle), z]

    def ring(self, points: np.ndarray) -> shapely.Polygon:
        """A polygon in those places. Each side takes the short way round."""
        angle, along = self.unrolled(points)[0].T
        return shapely.Polygon(np.c_[np.unwrap(angle), along])

    @property
    def area(self) -> float:
        lengths = np.linalg.norm(np.diff(self.profile, axis=0), axis=1)
        return float(np.radians(np.ptp(self.sweep)) * lengths @ (self.profile[1:, 0] + self.profile[:-1, 0]) / 2)

    @property
    def points(self) -> np.ndarray:
        r, z = self.profile.T
        return np.concatenate([np.c_[r, r, z], np.c_[-r, -r, z]])

    def axes_at(self, points: np.ndarray, normals: np.ndarray, near_x: np.ndarray | None = None) -> np.ndarray:
        hoop = np.cross(points, [0, 0, 1.0])
        on_axis = np.linalg.norm(hoop, axis=1, keepdims=True) < 1e-9
        return axes_from(normals, np.where(on_axis, [0, -1.0, 0], unit(hoop)))


@dataclass(frozen=True, eq=False)
class Given:
    """A surface that comes with its mesh. A triangle repeats its last node."""

    name: str
    nodes: np.ndarray
    cells: np.ndarray  # (n, 4)
    x_axes: np.ndarray  # (n, 3): each cell's x is as near this as its plane allows
    groups: Mapping[str, np.ndarray] = field(default_factory=dict)  # named edges (n, 2); a point repeats its node

    @property
    def area(self) -> float:
        return float(np.linalg.norm(area_vectors(self.nodes, self.cells), axis=1).sum())

    @property
    def points(self) -> np.ndarray:
        return self.nodes

    def axes_at(self, points: np.ndarray, normals: np.ndarray, near_x: np.ndarray | None = None) -> np.ndarray:
        return axes_from(normals, self.x_axes if near_x is None else near_x)


Shape = Flat | Revolved | Given


def area_vectors(nodes: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Each cell's normal times its area."""
    return np.cross(nodes[cells[:, 2]] - nodes[cells[:, 0]], nodes[cells[:, 3]] - nodes[cells[:, 1]]) / 2


@dataclass(frozen=True)
class Spot:
    at: Vector


@dataclass(frozen=True)
class Line:
    """Straight pieces through two or more points."""

    points: tuple[Vector, ...]

    @property
    def segments(self) -> np.ndarray:
        return np.stack([np.array(self.points[:-1]), np.array(self.points[1:])], axis=1).astype(float)


@dataclass(frozen=True)
class Plane:
    axis: int
    level: float


@dataclass(frozen=True)
class Ring:
    """A circle about global Z."""

    radius: float
    level: float


@dataclass(frozen=True)
class Group:
    """A named group of a mesh file."""

    name: str


Place = Spot | Line | Plane | Ring | Group


@dataclass(frozen=True)
class Refinement:
    """Smaller elements within `reach` of some points' bounding box."""

    points: tuple[Vector, ...]
    reach: float
    size: float


@dataclass(frozen=True, eq=False)
class Geometry:
    shapes: tuple[Shape, ...]
    size: float
    members: tuple[Line | Ring, ...] = ()
    marks: tuple[Place, ...] = ()  # the mesh must have nodes and edges here
    guides: tuple[Place, ...] = ()  # and here too, on surfaces whose divisions are not prescribed
    refinements: tuple[Refinement, ...] = ()

    @cached_property
    def tolerance(self) -> float:
        """Points closer than this are one point: 1 mm, or less in a very small model."""
        return tolerance_of(self.shapes)

    def places(self, kind: type, guides: bool = True) -> list:  # type: ignore[type-arg]
        everything = (*self.members, *self.marks, *(self.guides if guides else ()))
        return [place for place in everything if isinstance(place, kind)]


def tolerance_of(shapes: tuple[Shape, ...]) -> float:
    return min([1.001e-3, *(1e-3 * float(np.ptp(shape.points, axis=0).max()) for shape in shapes)])


def check_count(count: float, key: str = "mesh.size") -> None:
    """Refuse a mesh that is too large, before memory is spent on it."""
    if count > MAX_ELEMENTS:
        problem = f"gives about {count:,.0f} elements, and the limit is {MAX_ELEMENTS:,}"
        raise InputError(key, problem, "Use a larger size or fewer divisions.")


def show(point: "np.ndarray | Vector") -> str:
    """A point for a message, to the millimetre."""
    return "(" + ", ".join(f"{round(float(value), 3) + 0:.10g}" for value in point) + ")"
