"""Meshes of surfaces of revolution. All share their meridians, so they join wherever their profiles touch."""

import numpy as np
import shapely

from plita.errors import InputError
from plita.meshes.geometry import Flat, Geometry, Line, Plane, Revolved, Ring, Spot, check_count, unit
from plita.meshes.mesh import Part, cell_centres, drop_unused, grid_cells
from plita.meshes.segments import at, chain, distinct, divide, lengths, meetings, project, stations
from plita.meshes.triangles import halves

WIDEST_FACET = 7.5  # degrees


def _anchors(geometry: Geometry) -> np.ndarray:
    """Points of supports, members, openings and flat surfaces: on a surface of revolution they need a node."""
    points = [np.array([spot.at]) for spot in geometry.places(Spot)]
    points += [np.array(line.points) for line in geometry.places(Line)]
    points += [shape.corners for shape in geometry.shapes if isinstance(shape, Flat)]
    for shape in (shape for shape in geometry.shapes if isinstance(shape, Revolved)):
        points += [shape.unrolled(opening)[1] for opening in shape.openings]
    return np.concatenate([np.empty((0, 3)), *points])


def _to_profile(points: np.ndarray) -> np.ndarray:
    return np.c_[np.hypot(points[:, 0], points[:, 1]), points[:, 2]]


def meridians(geometry: Geometry, fineness: float) -> np.ndarray:
    """Angles in degrees of all meridians, within one turn."""
    shapes = [shape for shape in geometry.shapes if isinstance(shape, Revolved)]
    rings = np.array([(ring.radius, ring.level) for ring in geometry.places(Ring)]).reshape(-1, 2)
    curves = np.concatenate([np.stack([rings, rings], axis=1), *(chain(shape.profile) for shape in shapes)])
    if not len(curves):
        return np.empty(0)
    anchors = _anchors(geometry)
    places = _to_profile(anchors)
    on_surface = (project(places[:, None], curves)[1] <= geometry.tolerance).any(axis=1)
    anchors = anchors[on_surface & (places[:, 0] > geometry.tolerance)]
    angles = [*np.degrees(np.arctan2(anchors[:, 1], anchors[:, 0]))]
    angles += [angle for shape in shapes if np.ptp(shape.sweep) < 360 for angle in shape.sweep]
    if not angles or any(plane.axis < 2 for plane in geometry.places(Plane)):
        angles += [0, 90, 180, 270]
    least = np.degrees(geometry.tolerance / curves[..., 0].max())
    breaks = distinct((np.array(angles) + least) % 360 - least, least)
    breaks = np.append(breaks, breaks[0] + 360)
    facets = [(shape.size or geometry.size) / shape.profile[:, 0].max() for shape in shapes]
    facets += [geometry.size / radius for radius in rings[:, 0]]
    counts = divide(np.diff(breaks), min(WIDEST_FACET, np.degrees(min(facets))), fineness)
    check_count(counts.sum())
    return stations(breaks, counts)[:-1]


def circle(radius: np.ndarray | float, level: np.ndarray | float, angles: np.ndarray) -> np.ndarray:
    """Points (..., angles, 3) on circles about global Z."""
    turn = np.round([np.cos(np.radians(angles)), np.sin(np.radians(angles))], 15)
    r, z = np.asarray(radius)[..., None], np.asarray(level)[..., None]
    return np.stack(np.broadcast_arrays(r * turn[0], r * turn[1], z), axis=-1)


def _parallels(shape: Revolved, geometry: Geometry, fineness: float) -> np.ndarray:
    """The (r, Z) of the mesh's circles, along the profile."""
    rings = [(ring.radius, ring.level) for ring in geometry.places(Ring)]
    points = np.concatenate([_to_profile(_anchors(geometry)), np.reshape(rings, (-1, 2))])
    levels = [plane.level for plane in geometry.places(Plane) if plane.axis == 2]
    flats = [other for other in geometry.shapes if isinstance(other, Flat)]
    levels += [flat.corners[0, 2] for flat in flats if np.ptp(flat.corners[:, 2]) <= geometry.tolerance]
    cutters = [np.stack([points, points], axis=1)]
    cutters += [np.array([[[-1, level], [shape.profile[:, 0].max() + 1, level]]]) for level in levels]
    cutters += [chain(other.profile) for other in geometry.shapes if isinstance(other, Revolved) and other is not shape]
    rows = [shape.profile[:1]]
    for segment in chain(shape.profile):
        breaks = meetings(segment, np.concatenate(cutters), geometry.tolerance)
        counts = divide(np.diff(breaks) * lengths(segment), shape.size or geometry.size, max(fineness, 1))
        check_count(counts.sum())
        rows.append(at(segment, stations(breaks, counts)[1:]))
    parallels = np.concatenate(rows)
    return parallels if fineness >= 1 else _every_other(parallels, np.concatenate(cutters), geometry.tolerance)


def _every_other(parallels: np.ndarray, cutters: np.ndarray, tolerance: float) -> np.ndarray:
    """Half of the circles, so that a curve drawn with many points gets coarser too. Folds and contacts stay."""
    along = unit(np.diff(parallels, axis=0))
    folds = np.sum(along[1:] * along[:-1], axis=1) < np.cos(np.radians(WIDEST_FACET))
    needed = np.concatenate([[True], folds, [True]]) | (project(parallels[:, None], cutters)[1] <= tolerance).any(1)
    index = np.arange(len(parallels))
    return parallels[(index - np.maximum.accumulate(index * needed)) % 2 == 0]


def mesh_revolved(shape: Revolved, geometry: Geometry, angles: np.ndarray, fineness: float) -> Part:
    start, span = shape.sweep[0], np.ptp(shape.sweep)
    slack = np.degrees(geometry.tolerance / shape.profile[:, 0].max())
    turned = np.sort((angles - start + slack) % 360 - slack)
    angles = start + (np.append(turned, turned[0]) if span >= 360 else turned[turned <= span + slack])[::-1]
    r, z = _parallels(shape, geometry, fineness).T
    check_count(len(angles) * len(r))
    number = np.arange(len(r) * len(angles)).reshape(len(r), -1)
    if span >= 360:
        number[:, -1] = number[:, 0]
    on_axis = r <= geometry.tolerance
    number[on_axis] = number[on_axis, :1]
    cells = number.ravel()[grid_cells(len(angles) - 1, len(r) - 1)]
    apex_first = cells[:, 0] == cells[:, 1]
    cells[apex_first] = cells[apex_first][:, [2, 3, 0, 1]]
    nodes = circle(np.where(on_axis, 0, r), z, angles).reshape(-1, 3)
    removed = _in_openings(shape, cell_centres(nodes, cells))
    kept = drop_unused(nodes, cells[~removed])
    return Part(*kept, np.full(len(kept[1]), -1), halves(nodes[cells[removed]]))


def _in_openings(shape: Revolved, centres: np.ndarray) -> np.ndarray:
    """Meridians and circles run through an opening's corners. A skew side becomes steps."""
    removed = np.zeros(len(centres), dtype=bool)
    angle, along = shape.unrolled(centres if shape.openings else centres[:0])[0].T
    for index, opening in enumerate(shape.openings, 1):
        ring = shape.ring(opening)
        inside = shapely.contains_xy(ring, ring.bounds[0] + (angle - ring.bounds[0]) % (2 * np.pi), along)
        removed |= inside
        if not inside.any() or removed.all():
            problem = "leaves nothing of the surface" if inside.any() else "holds no element of the surface"
            raise InputError(f"surfaces.{shape.name}.openings[{index}]", problem, "Check its corners.")
    return removed
