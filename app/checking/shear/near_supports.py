"""The allowance near line supports, and sections at the distances from them that the codes name."""

import numpy as np

from plita.checking.shear.edges import Edges
from plita.checking.shear.sections import Relief, Sections, section_axes
from plita.fem.means import inward
from plita.fem.results import Fields


def line_relief(
    edges: Edges, positions: np.ndarray, z: np.ndarray, sheet: np.ndarray, depth: np.ndarray, critical: float
) -> tuple[Relief, np.ndarray, np.ndarray]:
    """At any positions: the relief, axes whose x points away from the support, and the gap to its face."""
    side, distance, away = edges.supports.nearest(positions, sheet)
    face = np.append(edges.face, 0)
    gap, axes = distance - face[side], section_axes(away, z)
    span, direct, past = np.maximum(gap, 0), gap < 0.999 * depth, np.full((len(gap), 2), np.nan)

    near = np.flatnonzero(gap < critical * depth)
    reach = 2 * critical * depth[near] + face.max()
    facing, ahead, _ = edges.supports.crossings(positions[near], axes[near, 0], axes[near, 1], sheet[near], reach)
    clear = span[near] + np.maximum(ahead - face[facing], 0)
    short = (facing >= 0) & (clear < 2 * critical * depth[near]) & (ahead > 1e-3)
    short[short] = np.sum(edges.supports.inward[facing[short]] * axes[near[short], 0], axis=1) < -0.9
    rows, margin = near[short], depth[near[short]] / 2
    span[rows], direct[rows] = clear[short], True
    past[rows] = np.c_[-distance[rows] - face[side[rows]] - margin, ahead[short] + face[facing[short]] + margin]
    bears = np.vstack([edges.bears, [False, False]])[side]
    return Relief(span, direct, bears, side, past), axes, gap


def stations(fields: Fields, edges: Edges, depth: np.ndarray, critical: float) -> tuple[Sections, np.ndarray]:
    """Single points opposite each node of a line support, from its face to the critical distance; and those nodes."""
    points, supports = fields.points, edges.supports
    side = np.repeat(np.arange(len(edges.face)), 2)
    point = supports.ends.ravel()
    keys = np.c_[point, np.round(supports.inward[side] * 3)]  # a corner has one row for each of its sides
    first = np.unique(keys, axis=0, return_index=True)[1]
    first = first[depth[point[first]] > 0]
    side, point = side[first], point[first]
    axes = section_axes(supports.inward[side], points.axes[point, 2])
    gaps = np.unique(np.minimum([0, 1, 2, 3], critical))
    offsets = edges.face[side, None] + gaps * depth[point, None]
    start = points.position[point] + inward(fields.recovery, point)
    centre = (start[:, None] + offsets[..., None] * axes[:, None, 0]).reshape(-1, 3)
    point, axes = np.repeat(point, len(gaps)), np.repeat(axes, len(gaps), axis=0)
    return Sections(centre, axes, edges.sheet[point], np.zeros(len(point)), np.ones(len(point), bool)), point
