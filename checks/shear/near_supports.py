"""The allowance near line supports, sections at the distances that the codes name, and sections at free edges."""

import numpy as np

from plita.checks.shear.edges import Edges
from plita.checks.shear.sections import NARROW, Relief, Sections, section_axes
from plita.fem.means import inward
from plita.fem.results import AnalysisResults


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


def stations(fields: AnalysisResults, edges: Edges, depth: np.ndarray, critical: float) -> tuple[Sections, np.ndarray]:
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


def edge_sections(fields: AnalysisResults, edges: Edges, depth: np.ndarray) -> tuple[Sections, np.ndarray]:
    """Square to each free side of a cell, from its middle inward; and a result point of that side."""
    free = edges.bounds[edges.free & (depth[edges.bounds.ends[:, 0]] > 0)]
    point = free.ends[:, 0]
    axes = section_axes(free.segments[:, 1] - free.segments[:, 0], fields.points.axes[point, 2])
    centre = free.segments.mean(axis=1) + 0.05 * depth[point, None] * free.inward
    return Sections(centre, axes, free.sheet, NARROW * depth[point], np.ones(len(point), bool)), point


def step_sections(fields: AnalysisResults, edges: Edges, depth: np.ndarray) -> tuple[Sections, np.ndarray]:
    """Along each step in thickness, on its thinner side; and a result point of that side.

    They are wide, since Poisson's ratio puts a force at the step's end that only its neighbourhood balances.
    """
    steps, point = edges.steps[depth[edges.beyond] > 0], edges.beyond[depth[edges.beyond] > 0]
    axes = section_axes(-steps.inward, fields.points.axes[point, 2])
    centre = steps.segments.mean(axis=1) + 0.01 * depth[point, None] * axes[:, 0]
    return Sections(centre, axes, steps.sheet, 3 * NARROW * depth[point], np.ones(len(point), bool)), point
