"""Straight segments (n, 2, dimensions): where points lie on them, where they cross, and how they are divided."""

import numpy as np
import shapely


def project(points: np.ndarray, segments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For points and segments that broadcast: the nearest place as a share of the length, and its distance."""
    start, side = segments[..., 0, :], segments[..., 1, :] - segments[..., 0, :]
    along = np.sum((points - start) * side, axis=-1) / np.maximum(np.sum(side * side, axis=-1), 1e-300)
    along = np.clip(along, 0, 1)
    return along, np.linalg.norm(start + along[..., None] * side - points, axis=-1)


def lengths(segments: np.ndarray) -> np.ndarray:
    return np.linalg.norm(segments[..., 1, :] - segments[..., 0, :], axis=-1)


def at(segments: np.ndarray, along: np.ndarray) -> np.ndarray:
    return segments[..., 0, :] + along[..., None] * (segments[..., 1, :] - segments[..., 0, :])


def chain(points: np.ndarray) -> np.ndarray:
    """The segments between consecutive points."""
    return np.stack([points[:-1], points[1:]], axis=1)


def outline(polygon: shapely.Geometry) -> np.ndarray:
    """The segments of a polygon's outer and inner boundaries."""
    rings = shapely.get_rings(shapely.get_parts(polygon))
    return np.concatenate([np.empty((0, 2, 2)), *(chain(shapely.get_coordinates(ring)) for ring in rings)])


def divide(lengths: np.ndarray, size: float | np.ndarray, fineness: float) -> np.ndarray:
    """Into how many elements each length is cut. Floats, so that an absurd number cannot overflow."""
    return np.ceil(np.maximum(np.ceil(lengths / size - 1e-3), 1) * fineness - 1e-9)


def stations(breaks: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The breaks, with each gap between them cut into its count of equal parts."""
    ends = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(ends[-1] + 1), ends, breaks)


def distinct(values: np.ndarray, tolerance: float) -> np.ndarray:
    """Sorted values, less those that repeat the one before."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > tolerance]


def meetings(segment: np.ndarray, others: np.ndarray, tolerance: float) -> np.ndarray:
    """Shares of a segment's length at which others cross it or end on it, with 0 and 1, in order."""
    along, gap = project(others, segment)
    side, sides = segment[1] - segment[0], others[:, 1] - others[:, 0]
    length = float(lengths(segment))
    across = sides - np.outer(sides @ side, side) / length**2
    offset = segment[0] - others[:, 0]
    share = np.sum(offset * across, axis=1) / np.maximum(np.sum(across**2, axis=1), 1e-300)
    crossing, miss = project(at(others, np.clip(share, 0, 1)), segment)
    found = np.concatenate([along[gap <= tolerance], crossing[(miss <= tolerance) & (gap > tolerance).all(axis=1)]])
    inner = found[np.minimum(found, 1 - found) * length > tolerance]
    return np.concatenate([[0], distinct(inner, tolerance / length), [1]])


def clip(segment: np.ndarray, polygon: shapely.Geometry, tolerance: float) -> np.ndarray:
    """The pieces of a plane segment that lie in a polygon or on its boundary."""
    pieces = chain(at(segment, meetings(segment, outline(polygon), tolerance)))
    return pieces[shapely.dwithin(polygon, shapely.points(pieces.mean(axis=1)), tolerance)]


def split(segments: np.ndarray, points: np.ndarray, tolerance: float) -> np.ndarray:
    """Plane segments cut wherever they meet each other or one of the points."""
    cutters = np.concatenate([segments, np.stack([points, points], axis=1)])
    tree = shapely.STRtree(shapely.linestrings(cutters))
    pieces = [np.empty((0, 2, 2))]
    for segment in segments[lengths(segments) > tolerance]:
        near = tree.query(shapely.LineString(segment).buffer(2 * tolerance, quad_segs=1))
        pieces.append(chain(at(segment, meetings(segment, cutters[near], tolerance))))
    return np.concatenate(pieces)
