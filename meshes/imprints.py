"""What other surfaces, members and supports leave on a flat surface: lines and points that its mesh must follow."""

from dataclasses import dataclass

import numpy as np
import shapely

from plita.errors import InputError
from plita.meshes.geometry import Flat, Geometry, Line, Plane, Spot
from plita.meshes.mesh import Part, find_edges
from plita.meshes.segments import at, clip, lengths, outline, split


@dataclass(frozen=True, eq=False)
class Drawing:
    """Lines that meet only at their ends, and single points, in a flat surface's own axes."""

    segments: np.ndarray
    points: np.ndarray


def imprint(flat: Flat, segments: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """Of segments in space: the pieces that lie in the surface, and the points where others touch or pierce it."""
    local = flat.to_local(segments)
    height = np.where(np.abs(local[..., 2]) <= tolerance, 0.0, local[..., 2])
    lying = (height == 0).all(axis=1) & (lengths(local) > tolerance)
    pieces = [clip(segment, flat.polygon, tolerance) for segment in local[lying, :, :2]]
    piercing = ~lying & (height.prod(axis=1) <= 0)
    first, last = height[piercing].T
    points = at(local[piercing], first / np.where(first == last, 1, first - last))[:, :2]
    points = np.concatenate([points, local[lying, :, :2].reshape(-1, 2)])  # a lying one may just end on an edge
    inside = shapely.dwithin(flat.polygon, shapely.points(points), tolerance)
    return np.concatenate([np.empty((0, 2, 2)), *pieces]), points[inside]


def section(flat: Flat, point: np.ndarray, normal: np.ndarray, tolerance: float) -> np.ndarray:
    """Segments in space along which a plane cuts through a surface."""
    heights = (flat.corners - point) @ normal
    if heights.min() >= -tolerance or heights.max() <= tolerance:
        return np.empty((0, 2, 3))
    tilt = flat.axes[:2] @ normal
    foot, along = -heights[0] * tilt / (tilt @ tilt), np.array([-tilt[1], tilt[0]]) / np.linalg.norm(tilt)
    reach = 2 * np.linalg.norm(np.ptp(flat.corners, axis=0))
    return flat.to_global(clip(np.array([foot - reach * along, foot + reach * along]), flat.polygon, tolerance))


def contact(first: Flat, second: Flat, tolerance: float) -> np.ndarray:
    """Segments in space along which two flat surfaces touch or cross."""
    low = np.maximum(first.corners.min(0), second.corners.min(0))
    high = np.minimum(first.corners.max(0), second.corners.max(0))
    if (low - high).max() > tolerance:
        return np.empty((0, 2, 3))
    _refuse_overlap(first, second, tolerance)
    found = []
    for one, other in ((first, second), (second, first)):
        edges = other.to_global(outline(other.polygon))
        lines = np.concatenate([edges, section(other, one.corners[0], one.axes[2], tolerance)])
        found.append(one.to_global(imprint(one, lines, tolerance)[0]))
    return np.concatenate(found)


def _refuse_overlap(first: Flat, second: Flat, tolerance: float) -> None:
    if np.abs(first.to_local(second.corners)[:, 2]).max() <= tolerance:
        moved = shapely.transform(second.polygon, lambda xy: first.to_local(second.to_global(xy))[:, :2])
        if not first.polygon.intersection(moved).buffer(-tolerance).is_empty:
            cure = "Make them meet along an edge; for another thickness inside a surface, give it a zone."
            raise InputError(f"surfaces.{second.name}.corners", f'overlaps the surface "{first.name}"', cure)


def draw(flat: Flat, geometry: Geometry, contacts: list[np.ndarray], meshed: list[Part]) -> Drawing:
    """Everything that the surface's mesh must follow."""
    tolerance, guides = geometry.tolerance, flat.divisions is None
    lines = [*contacts, *(line.segments for line in geometry.places(Line, guides))]
    lines += [np.array([[spot.at, spot.at]]) for spot in geometry.places(Spot, guides)]
    lines += [flat.to_global(outline(flat.ring(zone))) for zone in flat.zones]
    for plane in geometry.places(Plane, guides):
        normal = np.eye(3)[plane.axis]
        lines.append(section(flat, plane.level * normal, normal, tolerance))
    for part in meshed:
        edges = find_edges(part.cells).nodes
        lying = np.abs(flat.to_local(part.nodes)[:, 2]) <= tolerance
        lines.append(part.nodes[edges[lying[edges].all(axis=1)]])
    segments, points = imprint(flat, np.concatenate([np.empty((0, 2, 3)), *lines]), tolerance)
    return Drawing(split(np.concatenate([outline(flat.polygon), segments]), points, tolerance), points)
