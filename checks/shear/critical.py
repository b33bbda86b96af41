"""The critical sections: which of those along supports, round peaks, at edges and at steps are checked."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from plita.checks.shear.edges import Edges
from plita.checks.shear.near_peaks import fans
from plita.checks.shear.near_supports import edge_sections, line_relief, stations, step_sections
from plita.checks.shear.sections import NARROW, Found, Relief, mean_forces, nearest_points, together
from plita.checks.shear.zones import Zones
from plita.fem.results import AnalysisResults

Punched = Callable[[np.ndarray, np.ndarray], np.ndarray]  # whether punching is checked at positions, by such points


def critical_sections(
    fields: AnalysisResults, edges: Edges, zones: Zones, depth: np.ndarray, critical: float, punched: Punched
) -> Found:
    """With a result point beside each."""
    lines = _along_supports(fields, edges, zones, depth, critical, punched)
    return together(lines, _round_peaks(fields, edges, zones, depth, critical), _at_steps(fields, edges, zones, depth))


def _at_steps(fields: AnalysisResults, edges: Edges, zones: Zones, depth: np.ndarray) -> Found:
    """Only near a corner: elsewhere the points of the step, or a post's sections, answer."""
    sections, point = step_sections(fields, edges, depth)
    kept = np.append(~zones.post, False)[zones.nearest(sections.centre, sections.sheet)]
    return sections[kept], replace(Relief.none(kept.sum()), span=np.zeros(kept.sum())), point[kept]


def _along_supports(
    fields: AnalysisResults, edges: Edges, zones: Zones, depth: np.ndarray, critical: float, punched: Punched
) -> Found:
    """Near a peak the stations are sections along the support. At a wall's end punching stands in for them."""
    sections, source = stations(fields, edges, depth, critical)
    point = nearest_points(fields, edges, sections)
    on = (point >= 0) & (depth[point] > 0)
    sections, point, d = sections[on], point[on], depth[source[on]]
    relief, axes, gap = line_relief(edges, sections.centre, sections.axes[:, 2], sections.sheet, d, critical)
    zone = zones.nearest(sections.centre, sections.sheet)
    posts = zones[zones.post & ~zones.on_line]
    kept = (gap > -0.01 * d) & (replace(posts, reach=posts.depth / 2).nearest(sections.centre, sections.sheet) < 0)
    at_end = np.flatnonzero(np.append(zones.post & zones.on_line, False)[zone])
    kept[at_end] &= ~punched(sections.centre[at_end], point[at_end])
    _span_to_posts(posts, sections.centre, axes, sections.sheet, d, relief)
    wide = (zone >= 0) | (edges.bounds[edges.free].nearest(sections.centre, sections.sheet)[1] < NARROW / 2 * d)
    return replace(sections, axes=axes, width=wide * NARROW * d)[kept], relief[kept], point[kept]


def _span_to_posts(
    posts: Zones, centres: np.ndarray, axes: np.ndarray, sheet: np.ndarray, depth: np.ndarray, relief: Relief
) -> None:
    """A post within 2d of a line support ends a short span, as another line would."""
    zone = replace(posts, reach=3 * posts.depth).nearest(centres, sheet)
    rows = np.flatnonzero((zone >= 0) & ~relief.direct)
    half = posts.half[zone[rows]].max(axis=1, initial=0)
    ahead = np.sum((posts.at[zone[rows]] - centres[rows]) * axes[rows, 0], axis=1)
    span = relief.span[rows] + ahead - half
    short = (ahead > 0) & (span < 2 * depth[rows])
    rows = rows[short]
    relief.span[rows], relief.direct[rows] = span[short], True
    relief.past[rows, 1] = (ahead + half)[short] + depth[rows]


def _round_peaks(fields: AnalysisResults, edges: Edges, zones: Zones, depth: np.ndarray, critical: float) -> Found:
    """And along free edges; without the sections that the stations along a line support answer for."""
    rim, on_rim = edge_sections(fields, edges, depth)
    clear = replace(zones, reach=np.where(zones.post, zones.reach, 2 * zones.depth)).nearest(rim.centre, rim.sheet) < 0
    at_edges = rim[clear], Relief.none(clear.sum()), depth[on_rim[clear]]
    sections, relief, d = together(fans(edges, zones, depth, critical), at_edges)
    point = nearest_points(fields, edges, sections)
    side, distance, away = edges.supports.nearest(sections.centre, sections.sheet)
    gap, aligned = distance - np.append(edges.face, 0)[side], np.abs(np.sum(away * sections.axes[:, 0], axis=1)) > 0.5
    beside = aligned & (gap < critical * d) & np.isnan(relief.past[:, 0])
    kept = (point >= 0) & (depth[point] > 0) & (gap > 0.01 * d) & ~beside
    return sections[kept], relief[kept], point[kept]


def extrapolate(
    fields: AnalysisResults, edges: Edges, zones: Zones, found: Found, thickness: np.ndarray, solved: np.ndarray
) -> None:
    """Beside a corner the shear at a support's face or a step never settles. It is carried on from d and 2d away."""
    sections, relief, depth = found
    at_face = (relief.span < depth / 2) & np.isnan(relief.past[:, 0])
    rows = np.flatnonzero(sections.slides & (sections.width > 0) & at_face)
    posts = zones[zones.post & ~zones.on_line]
    rows = rows[replace(posts, reach=3 * posts.depth).nearest(sections.centre[rows], sections.sheet[rows]) < 0]
    own = sections[rows]
    near, far = (replace(own, centre=own.centre + step * depth[rows, None] * own.axes[:, 0]) for step in (1, 2))
    x, y = near.axes[:, 0], near.axes[:, 1]
    clear = edges.supports.crossings(own.centre, x, y, near.sheet, 2.5 * depth[rows])[0] < 0
    clear &= nearest_points(fields, edges, far) >= 0
    values = mean_forces(fields, edges, near[clear].plus(far[clear]), np.tile(thickness[rows[clear]], 2))[0]
    first, second = np.split(values[..., 6:], 2, axis=1)
    solved[:, rows[clear], 6:] = 2 * first - second
