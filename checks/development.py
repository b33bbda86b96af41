"""A surface laid flat, so that its bars can be drawn in rectangles."""

from dataclasses import dataclass

import numpy as np
import shapely

from plita.checks.design_report import Unfolding
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import Flat, Revolved
from plita.meshes.segments import chain, lengths, project


@dataclass(frozen=True, eq=False)
class Unfolded:
    kind: Unfolding
    xy: np.ndarray  # (n, 2)
    extents: np.ndarray  # (n, 4): the bounds of the elements round each point
    outline: shapely.Geometry


def unfold(fields: AnalysisResults, surface: int, own: np.ndarray) -> Unfolded:
    """`own` are the surface's result points."""
    points, shape = fields.points, fields.model.surfaces[surface].shape
    cells = np.searchsorted(own, points.cells[fields.mesh.surface == surface])
    kind: Unfolding = "revolved" if isinstance(shape, Revolved) else "flat"
    if isinstance(shape, Flat):
        xy, outline = place(fields, surface, points.position[own]), shape.polygon
    elif isinstance(shape, Revolved):
        xy = place(fields, surface, points.position[own])
        along, half = _stations(shape), np.radians(np.ptp(shape.sweep)) * shape.profile[:, 0] / 2
        outline = shapely.Polygon([*np.c_[half, along], *np.c_[-half, along][::-1]]).buffer(0)
    elif np.abs(points.axes[own] - points.axes[own[0]]).max() < 1e-3:  # a flat mesh
        xy = place(fields, surface, points.position[own])
        outline = shapely.union_all(shapely.polygons(xy[cells]))
    else:
        side = float(np.sqrt(points.area[own].sum()))
        kind, xy, outline = "none", np.full((len(own), 2), side / 2), shapely.box(0, 0, side, side)
    low, high = xy.copy(), xy.copy()
    np.minimum.at(low, cells, xy[cells].min(axis=1)[:, None])
    np.maximum.at(high, cells, xy[cells].max(axis=1)[:, None])
    if kind == "revolved":
        low[:, 0], high[:, 0] = outline.bounds[0], outline.bounds[2]
    return Unfolded(kind, xy, np.c_[low, high], outline)


def place(fields: AnalysisResults, surface: int, positions: np.ndarray) -> np.ndarray:
    """(n, 2) in the unfolded surface.

    A surface of revolution is cut along its first meridian: x is the hoop length from the middle of the sweep,
    and y the length along the profile. A flat mesh has its origin where the global one falls on it.
    """
    shape = fields.model.surfaces[surface].shape
    if isinstance(shape, Flat):
        return shape.to_local(positions)[:, :2]
    if not isinstance(shape, Revolved):
        return positions @ fields.points.axes[(fields.points.surface == surface).argmax(), :2].T
    radius, pieces = np.hypot(positions[:, 0], positions[:, 1]), chain(shape.profile)
    circles, circle = np.unique(np.c_[radius, positions[:, 2]].round(9), axis=0, return_inverse=True)
    share, distance = project(circles[:, None], pieces)
    piece = distance.argmin(axis=1)
    along = _stations(shape)[piece] + share[np.arange(len(piece)), piece] * lengths(pieces)[piece]
    turn = np.radians(np.mean(shape.sweep)) - np.arctan2(positions[:, 1], positions[:, 0])
    half = np.radians(np.ptp(shape.sweep)) / 2
    x = np.clip((turn + np.pi) % (2 * np.pi) - np.pi, -half, half) * np.minimum(radius, shape.profile[:, 0].max())
    return np.c_[x, along[circle.ravel()]]


def _stations(shape: Revolved) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths(chain(shape.profile)))])
