"""Control perimeters round a loaded area of any convex shape, cut at the slab's free edges and openings."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely

from plita.errors import InputError
from plita.messages import Message

Way = tuple[int, ...]  # the free edges that a perimeter is run out to: none, one, or two at a corner
INNER, EDGE, CORNER, END = Message("inner"), Message("edge"), Message("corner"), Message("end")
ARC = 24  # chords to a quarter circle
NEAR = 1e-6
ORIGIN = shapely.Point(0, 0)
SAME_EDGE = np.cos(np.radians(40))
LONGER = 1.5  # a perimeter this much longer than the shortest cannot govern; its moments fade on the way there
SHADED, UNSHADED = 6.0, 7.5  # depths from the face: an opening's effect fades between these


@dataclass(frozen=True, eq=False)
class LoadedArea:
    """A column, post, drop panel, wall end or group of these, in m. Its centre is the origin of the slab's plane.

    depth: the slab's mean effective depth at the control perimeter.
    ratio: √(ρx·ρy) of the bars on the stretched face; only EN uses it.
    core: of a drop panel or a group, its largest column.
    deeper: how much deeper the concrete is at the face; infinite where the face is only a step in thickness.
    compact: how far it is one body that transfers a moment; 0 for columns that stand well apart.
    walls: of a wall's end or corner, the vectors along its walls to where the perimeter stops.
    """

    face: shapely.Polygon
    thickness: float
    depth: float
    ratio: float = 0.0
    core: shapely.Polygon | None = None
    deeper: float = 0.0
    walls: tuple[np.ndarray, ...] = ()
    compact: float = 1.0

    def __post_init__(self) -> None:
        if not (self.face.area > 0 and 0 < self.depth < self.thickness and self.ratio >= 0):
            cure = "Give a size above zero, and an effective depth inside the slab."
            raise InputError("size", "of a loaded area or of its slab is impossible", cure)


@dataclass(frozen=True, eq=False)
class Perimeter:
    """A control line. Pairs are along the rows of `axes`; those that point at a free edge come first."""

    distance: float
    axes: np.ndarray
    length: float
    centroid: np.ndarray
    plastic: np.ndarray  # ∫|e|·dl, the W of EN (6.40)
    elastic: np.ndarray  # ∫e²·dl over the greatest e, the W of SP 8.1.49
    sides: np.ndarray  # of the loaded area
    outward: np.ndarray  # 1 or −1 where the perimeter is open to an edge on that side, else 0
    overhang: np.ndarray  # of the slab beyond the face, on the open sides
    legs: np.ndarray  # how many of its ends run out to each edge
    core: np.ndarray  # the column's sides, as far as they lie on the slab
    round: bool  # the area has no axes of its own
    weight: float  # of its moments: 1 for the shortest perimeter


def rectangle(size: tuple[float, float] | float) -> shapely.Polygon:
    """Centred on the origin; a circle if the size is one number."""
    if isinstance(size, tuple):
        return shapely.box(-size[0] / 2, -size[1] / 2, size[0] / 2, size[1] / 2)
    return ORIGIN.buffer(size / 2, ARC)


def segments(line: shapely.Geometry) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends of a line's straight pieces."""
    points, part = shapely.get_coordinates(shapely.get_parts(line), return_index=True)
    joined = part[1:] == part[:-1]
    return points[:-1][joined], points[1:][joined]


def own_axes(face: shapely.Polygon) -> tuple[np.ndarray, bool]:
    """A rectangle's sides, or else the outline's principal axes; and whether all axes are alike."""
    start, end = segments(face.exterior)
    run = end - start
    length = np.hypot(*run.T)
    turn = (run[:, 0] + 1j * run[:, 1]) / np.maximum(length, 1e-30)
    square = length @ turn**4 / length.sum()
    if abs(square) > 1 - NEAR:
        angle, alike = np.angle(square) / 4, False
    else:
        a, b = ((xy - length @ (start + end) / 2 / length.sum()) @ [1, 1j] for xy in (start, end))
        spread = length @ (a * a + a * b + b * b) / (length @ (abs(a) ** 2 + (a * b.conj()).real + abs(b) ** 2))
        angle, alike = np.angle(spread) / 2, bool(abs(spread) < 0.02)
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]), alike


class Surroundings:
    """The slab round one loaded area. Every edge and opening of `outline` is free.

    rounded: perimeters have round corners. basic: the basic perimeter's distance from the face.
    shade: the depth that an opening's distance is measured in.
    """

    def __init__(self, area: LoadedArea, outline: shapely.Polygon, rounded: bool, basic: float, shade: float) -> None:
        self.area, self.slab, self.rounded, self.basic = area, outline, rounded, basic
        if not outline.intersects(area.face):
            raise InputError("", "the loaded area is off the slab", "Move it onto the slab.")
        self.solid = shapely.Polygon(outline.exterior)
        shapely.prepare(self.solid)
        self.corners = shapely.get_coordinates(area.face)
        self.axes, self.round = own_axes(area.face)
        self.limit = area.face.length / 2 + 4 * basic  # no perimeter that runs further to an edge can govern
        self.towards, self.runs = self._edges()
        rings = shapely.get_rings(outline)[1:]
        shares = (UNSHADED - shapely.distance(rings, area.face) / shade) / (UNSHADED - SHADED)
        if area.core is not None:
            shares[shapely.intersects(rings, area.face) & ~shapely.dwithin(rings, area.core, SHADED * shade)] = 0
        shadows = [self._shadow(ring, min(share, 1)) for ring, share in zip(rings, shares, strict=True) if share > NEAR]
        self.shadow = shapely.union_all(shadows) if shadows else shapely.Polygon()
        self._shapes: dict[tuple[float, Way], shapely.Polygon] = {}
        self._measured: dict[float, dict[Way, float]] = {}
        self._lines: dict[tuple[float, Way], shapely.Geometry] = {}

    @cached_property
    def _open_ways(self) -> list[Way]:
        count = range(len(self.towards))
        corners = [(i, j) for i, j in combinations(count, 2) if self.towards[i] @ self.towards[j] > -SAME_EDGE]
        return [*((i,) for i in count), *corners]

    def ways(self, distance: float) -> list[Way]:
        """The ways to draw the perimeter, shortest first. A line that cuts across the slab is a one-way section."""
        lengths = self._lengths(distance)
        found = [way for way, length in lengths.items() if length < LONGER * min(lengths.values())]
        return sorted(found, key=lambda way: round(lengths[way], 5))

    def _lengths(self, distance: float) -> dict[Way, float]:
        if distance not in self._measured:
            self._measured[distance] = self._measure(distance)
        return self._measured[distance]

    def _measure(self, distance: float) -> dict[Way, float]:
        if self.area.walls:
            way = tuple(range(len(self.towards)))
            return {way: length} if (length := self._line(distance, way).length) > distance else {}
        lengths = {way: self._line(distance, way).length for way in self._open_ways if self._runs_out(distance, way)}
        closed = self._line(distance, ())
        if closed.is_closed or (self._bends(closed) and closed.length < min([np.inf, *lengths.values()]) - 1e-4):
            lengths[()] = closed.length
        return lengths

    def gap(self, other: shapely.Geometry) -> float:
        """The distance from the face at which a perimeter first meets a shape."""
        if self.rounded or self.round:
            return float(self.area.face.distance(other))
        start, end = segments(shapely.orient_polygons(self.area.face).exterior)
        normal = (end - start)[:, ::-1] * [1, -1] / np.maximum(np.hypot(*(end - start).T), 1e-30)[:, None]
        beyond = (shapely.get_coordinates(other) @ normal.T).min(axis=0) - np.sum(start * normal, axis=1)
        return max(float(beyond.max()), 0.0)

    def position(self, way: Way) -> str:
        if self.area.walls:
            return (END, CORNER)[len(way) - 1]
        return (INNER if self._line(self.basic, ()).is_closed else EDGE, EDGE, CORNER)[len(way)]

    def perimeter(self, distance: float, way: Way) -> Perimeter:
        """The line at a distance from the face, less what openings hide."""
        line, axes, towards = self._line(distance, way), self.axes, self.towards[list(way)]
        outward, overhang, legs = np.zeros((3, 2))
        if way:
            axes = np.array([towards[0], [-towards[0, 1], towards[0, 0]]])
            outward[: len(way)] = np.sign(np.sum(towards * axes[: len(way)], axis=1))
            overhang[: len(way)] = self.runs[list(way)] - (self.corners @ towards.T).max(axis=0)
            legs[: len(way)] = 2 / len(way)
        sides = np.ptp(self.corners @ axes.T, axis=0)
        core = sides if self.area.core is None else np.ptp(shapely.get_coordinates(self.area.core) @ axes.T, axis=0)
        core = np.minimum(core, sides + np.minimum(overhang, 0))
        line = line if self.shadow.is_empty else line.difference(self.shadow)
        start, end = (xy @ axes.T for xy in segments(line))
        lengths = np.hypot(*(end - start).T)
        centroid = lengths @ (start + end) / 2 / max(lengths.sum(), 1e-30)
        a, b = start - centroid, end - centroid
        plastic = lengths @ np.where(a * b < 0, (a**2 + b**2) / np.maximum(abs(a - b), 1e-30), abs(a + b)) / 2
        elastic = lengths @ (a**2 + a * b + b**2) / 3 / np.maximum(abs(a), abs(b)).max(axis=0, initial=1e-30)
        longer = self._line(distance, way).length / min(self._lengths(distance).values(), default=np.inf)
        weight = float(np.clip((LONGER - longer) / (LONGER - 1), 0, 1)) if way else 1.0
        rest = sides, outward, np.maximum(overhang, 0), legs, core, self.round and not way, weight
        return Perimeter(distance, axes, float(lengths.sum()), centroid, plastic, elastic, *rest)

    def inside(self, distance: float, way: Way) -> shapely.Polygon:
        """The piece of slab within the line."""
        shape = self._shape(distance, way)
        if not self.area.walls and self.slab.contains_properly(shape):
            return shape
        return self._piece(shape.intersection(self._bounded(self.slab)))

    def _piece(self, region: shapely.Geometry) -> shapely.Polygon:
        parts = shapely.get_parts(region)
        return parts[np.argmax(shapely.area(shapely.intersection(parts, self.area.face))) if len(parts) > 1 else 0]

    def _bounded(self, slab: shapely.Polygon) -> shapely.Geometry:
        """At a wall's end or corner, only as far along the walls as the perimeter goes."""
        for wall in self.area.walls:
            back, side = wall / np.hypot(*wall) * 4 * self.limit, np.array([-wall[1], wall[0]])
            side *= 4 * self.limit / np.hypot(*side)
            slab = slab.intersection(shapely.Polygon([wall + side, wall - side, -back - side, -back + side]))
        return slab

    def _shape(self, distance: float, way: Way) -> shapely.Polygon:
        if (distance, way) not in self._shapes:
            face = self.area.face
            if way:
                steps = self.towards[list(way)] * (self.runs[list(way), None] + self.limit)
                moved = self.corners + np.array([(0, 0), *steps, steps.sum(axis=0)])[:, None]
                face = shapely.multipoints(moved.reshape(-1, 2)).convex_hull
            join = "round" if self.rounded else "mitre"
            self._shapes[distance, way] = face.buffer(max(distance, NEAR), ARC, join_style=join, mitre_limit=1.5)
        return self._shapes[distance, way]

    def _line(self, distance: float, way: Way) -> shapely.Geometry:
        if (distance, way) not in self._lines:
            shape = self._shape(distance, way)
            line = shape.exterior
            if self.area.walls or not self.solid.contains_properly(shape):
                within = self._piece(shape.intersection(self._bounded(self.solid))).exterior
                start, end = segments(within)
                own = shapely.dwithin(shapely.points((start + end) / 2), line, 1e-9)
                own &= ~shapely.dwithin(shapely.points((start + end) / 2), self.solid.exterior, 1e-5)
                line = shapely.line_merge(shapely.multilinestrings(np.stack([start, end], axis=1)[own]))
            self._lines[distance, way] = line
        return self._lines[distance, way]

    def _runs_out(self, distance: float, way: Way) -> bool:
        """Whether the line is in one piece, and both its ends lie on its legs."""
        line = self._line(distance, way)
        if line.geom_type != "LineString" or line.is_empty or line.is_closed:
            return False
        towards = self.towards[list(way)].T
        beyond = shapely.get_coordinates(line)[[0, -1]] @ towards > (self.corners @ towards).min(axis=0) + 1e-4
        return bool(beyond.any(axis=0).all() and beyond.any(axis=1).all())

    @staticmethod
    def _bends(line: shapely.Geometry) -> bool:
        """Whether a line that edges cut still goes more than half way round, as at a re-entrant corner."""
        if line.geom_type != "LineString" or line.is_empty:
            return False
        angles = np.unwrap(np.angle(shapely.get_coordinates(line) @ [1, 1j]))
        return bool(np.ptp(angles) > np.pi)

    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The directions (n, 2) of the near free edges, and their distances from the centre."""
        if self.area.walls:
            runs = np.hypot(*np.transpose(self.area.walls))
            return np.array(self.area.walls) / runs[:, None], runs
        start, end = segments(self.solid.exterior)
        length = np.maximum(np.hypot(*(end - start).T), 1e-30)
        along = (end - start) / length[:, None]
        normal = along[:, ::-1] * [1, -1] * (1 if self.solid.exterior.is_ccw else -1)
        run, seen = np.sum(start * normal, axis=1), self.corners @ along.T - np.sum(start * along, axis=1)
        near = (run > -1e-3) & (run - (self.corners @ normal.T).max(axis=0) < self.limit)
        near &= (seen.max(axis=0) > 1e-4) & (seen.min(axis=0) < length - 1e-4)
        kept: list[int] = []
        for edge in np.flatnonzero(near)[np.argsort(run[near].round(6), kind="stable")]:
            if (normal[kept] @ normal[edge] < SAME_EDGE).all():
                kept.append(edge)
        return normal[kept], run[kept]

    def _shadow(self, ring: shapely.LinearRing, share: float) -> shapely.Polygon:
        """The wedge between the tangents to an opening; EN Figure 6.14 widens one that is long radially."""
        middle = shapely.get_coordinates(ring.centroid)[0]
        points = middle + share * (shapely.get_coordinates(ring) - middle)
        if self.rounded and middle.any():
            radial = middle / np.hypot(*middle)
            across = np.array([-radial[1], radial[0]])
            long, wide = np.ptp(points @ radial), np.ptp(points @ across)
            if long > wide:
                front, half = radial * max((points @ radial).min(), 1e-3), across * np.sqrt(long * wide) / 2
                points = np.vstack([points, front + half, front - half])
        rays = points / np.maximum(np.hypot(*points.T), 1e-12)[:, None] * 100 * self.solid.length
        return shapely.MultiPoint(np.vstack([[0, 0], rays])).convex_hull
