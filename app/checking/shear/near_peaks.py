"""Sections round columns, piles, concentrated loads, wall ends and corners, where shear has no finite value."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from plita.checking.shear.edges import ACROSS, LYING, Edges
from plita.checking.shear.sections import Relief, Sections, Table, section_axes
from plita.fem.peaks import Peak
from plita.fem.results import Fields
from plita.meshes.geometry import unit
from plita.meshes.joining import within

GAPS = np.array([0, 1, 2, 3, 5, 7])  # from the face, in effective depths
NARROW, WIDE = 4, 8  # depths: the width of a section at a corner, and what one at a post adds to the post's
POSTS = ("column", "point support", "point load", "patch load")
ANGLES = np.radians(np.arange(0, 360, 45))


@dataclass(frozen=True, eq=False)
class Zones(Table):
    """Each peak in each sheet that it touches."""

    at: np.ndarray
    axes: np.ndarray  # (n, 3, 3) of the loaded area; z is the surface's
    half: np.ndarray  # (n, 2)
    sheet: np.ndarray
    depth: np.ndarray
    reach: np.ndarray  # from the face: where sections stand in for the shear at points
    post: np.ndarray  # it carries a concentrated force, and is no mere corner
    on_line: np.ndarray  # it lies on a line support
    bears: np.ndarray  # (n, 2)

    def nearest(self, positions: np.ndarray, sheet: np.ndarray) -> np.ndarray:
        """The zone that holds each position, or −1. Posts come before corners."""
        found = np.full(len(sheet), -1)
        if len(sheet) and len(self.sheet):
            radii = np.linalg.norm(self.half, axis=1) + self.reach
            zone, place = within(KDTree(positions, balanced_tree=False, compact_nodes=False), self.at, radii)
            local = np.abs(np.einsum("nab,nb->na", self.axes[zone, :2], positions[place] - self.at[zone]))
            gap = np.linalg.norm(np.maximum(local - self.half[zone], 0), axis=1)
            inside = np.flatnonzero((gap <= self.reach[zone] + 1e-6) & (sheet[place] == self.sheet[zone]))
            order = inside[np.lexsort((gap[inside], ~self.post[zone[inside]]))]
            held, first = np.unique(place[order], return_index=True)
            found[held] = zone[order[first]]
        return found


def find_zones(fields: Fields, edges: Edges, depth: np.ndarray, critical: float) -> Zones:
    """`depth` is each result point's effective depth, 0 if it is not designed. `critical` counts in depths."""
    peaks, points = fields.peaks.found, fields.points
    at, axes = np.reshape([p.at for p in peaks], (-1, 3)), np.reshape([p.axes for p in peaks], (-1, 3, 3))
    half, kinds = np.reshape([p.half for p in peaks], (-1, 2)), np.array([p.kind for p in peaks], dtype=str)
    peak, point = _touching(fields, edges, at, depth)
    z = points.axes[point, 2]
    crosses = np.abs(np.sum(z * axes[peak, 2], axis=1)) > ACROSS
    side, distance, _ = edges.supports.nearest(at[peak], edges.sheet[point])
    on_line = edges.held[point] & (distance <= np.linalg.norm(half[peak], axis=1) + 0.1 * depth[point])
    is_post = np.isin(kinds[peak], POSTS) & crosses
    wall_end = on_line & ~is_post & np.isin(kinds[peak], ("re-entrant corner", "end of a support"))

    up = np.c_[z[:, 2] > LYING, z[:, 2] < -LYING]  # which face is the lower one
    bears = np.zeros((len(peak), 2), bool)
    for kind, faces in (("point support", up), ("point load", up[:, ::-1]), ("patch load", [False, True])):
        bears |= (kinds[peak] == kind)[:, None] & faces
    for row in np.flatnonzero(kinds[peak] == "column").tolist():
        bears[row] = _column_faces(fields, peaks[peak[row]], z[row])
    bears[wall_end] = edges.bears[side[wall_end]]
    half = half[peak] * is_post[:, None]
    half[wall_end] = edges.face[side[wall_end], None]
    x = np.where(is_post[:, None], axes[peak, 0], points.axes[point, 0])
    x[wall_end] = edges.supports.inward[side[wall_end]]
    post = is_post | wall_end | (kinds[peak] == "end of a beam") & ~on_line
    reach = np.where(post, max(5, 2.5 * critical), NARROW) * depth[point]
    return Zones(at[peak], section_axes(x, z), half, edges.sheet[point], depth[point], reach, post, on_line, bears)


def _touching(fields: Fields, edges: Edges, at: np.ndarray, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a peak and its nearest result point in each designed sheet."""
    if not len(at):
        return np.empty(0, int), np.empty(0, int)
    points, hits = fields.points, fields.structure.locate(at)
    peak, point = np.repeat(hits.point, 4), points.cells[hits.cell].ravel()
    order = np.lexsort((-depth[point], np.linalg.norm(points.position[point] - at[peak], axis=1).round(6)))
    order = order[depth[point[order]] > 0]
    first = np.unique(np.c_[peak, edges.sheet[point]][order], axis=0, return_index=True)[1]
    return peak[order[first]], point[order[first]]


def _column_faces(fields: Fields, column: Peak, z: np.ndarray) -> np.ndarray:
    """Whether a column stands against the bottom face, and against the top."""
    nodes, bars = fields.mesh.nodes, fields.structure.ties.original[fields.mesh.bars]
    node = bars[column.bar, np.linalg.norm(nodes[bars[column.bar]] - column.at, axis=1).argmin()]
    rises = unit(nodes[bars[:, ::-1][bars == node]] - nodes[node]) @ z
    return np.array([(rises < -ACROSS).any(), (rises > ACROSS).any()])


def fans(edges: Edges, zones: Zones, depth: np.ndarray, critical: float) -> tuple[Sections, Relief, np.ndarray]:
    """Sections that face each zone from all sides, with their effective depths.

    Each keeps to the ground that is nearer to its own post than to any other. A short span to the next post or line
    support gets one at its middle, with the whole span.
    """
    one, other = _neighbours(zones)
    normal, wanted = _directions(zones, one, other)
    count = normal.shape[1]
    axes = section_axes(normal, zones.axes[:, None, 2])
    extent = _extent(axes, zones.axes[:, None], zones.half[:, None])  # (n, directions, 2)
    d = np.repeat(zones.depth[:, None], count, axis=1)
    rays = np.repeat(zones.at, count, axis=0), *(axes[:, :, i].reshape(-1, 3) for i in (0, 1))
    sheet, far = np.repeat(zones.sheet, count), (extent[..., 0] + zones.reach[:, None]).ravel()

    # The other posts, in each direction's axes: the clear distances to their two faces.
    local = np.einsum("pkab,pb->pka", axes[one, :, :2], zones.at[other] - zones.at[one])
    size = _extent(axes[one], zones.axes[other, None], zones.half[other, None])
    front, back = (local[..., 0] + sense * size[..., 0] - extent[one, :, 0] for sense in (-1, 1))
    aside = np.abs(local[..., 1]) - size[..., 1] - extent[one, :, 1]

    gap = GAPS * d[..., None]
    spread = np.where(zones.post[:, None, None], np.maximum(WIDE / 2, 2 + GAPS), NARROW / 2) * d[..., None]
    valid = wanted[..., None] & (gap <= zones.reach[:, None, None] + 1e-9) & (zones.post[:, None, None] | (GAPS > 0))
    nearer = (
        np.maximum(front[..., None] - gap[one], gap[one] - back[..., None])
        < np.maximum(gap[one], d[one, :, None] / 2) - 1e-6
    )
    nearer &= (aside[..., None] < spread[one]) & (back[..., None] > 0.5 * d[one, :, None])
    np.logical_and.at(valid, one, ~nearer)
    side, distance, _ = edges.steps.crossings(*rays, sheet, far)
    stepped = (side >= 0).reshape(-1, count) & zones.post[:, None]
    step = distance.reshape(-1, count) - extent[..., 0]
    valid &= ~stepped[..., None] | (gap < step[..., None])

    # The span to the next post or line support.
    ahead = np.where((front > 0) & (aside < WIDE / 2 * d[one]), front, np.inf)
    span, past = np.full(d.shape, np.inf), np.full(d.shape, np.nan)
    np.minimum.at(span, one, ahead)
    np.fmax.at(past, one, np.where(np.isfinite(ahead) & (ahead <= span[one] + 0.5 * d[one]), back, np.nan))
    line, distance, _ = edges.supports.crossings(*rays, sheet, far)
    square = np.sum(np.vstack([edges.supports.inward, [0, 0, 0]])[line] * rays[1], axis=1) < -0.9
    faces = np.where(square, np.append(edges.face, np.nan)[line], np.nan).reshape(-1, count)
    clear = distance.reshape(-1, count) - extent[..., 0] - faces
    past, span = np.where(clear < span, clear + 2 * faces, past), np.fmin(span, clear)
    short = (
        wanted & zones.post[:, None] & (span > 0.05 * d) & (span < (2 * critical + 1) * d) & ~(stepped & (step < span))
    )
    valid &= ~(short & (span < 2 * d))[..., None] | (gap > past[..., None]) | (GAPS == 0) & (span > d)[..., None]

    def listed(chosen: np.ndarray, *columns: np.ndarray | float) -> list[np.ndarray]:
        index = np.nonzero(chosen)
        return [index[0], index[1], *(np.broadcast_to(column, chosen.shape)[index] for column in columns)]

    offset, width, d3 = extent[..., :1], 2 * extent[..., 1:], d[..., None]
    thin = np.append(depth[edges.beyond], 0)[side].reshape(-1, count, 1)
    outside, more = offset + step[..., None], GAPS * thin
    middle = offset + np.where(short, span, 0)[..., None] / 2
    zone, way, offset, width, span, d, direct, behind, beyond = map(
        np.concatenate,
        zip(
            listed(valid, np.maximum(offset + gap, d3 / 2), width + 2 * spread, gap, d3, GAPS == 0, np.nan, np.nan),
            listed(
                (wanted & stepped)[..., None]
                & (GAPS > 0)
                & (critical + 2 >= GAPS)
                & (more + step[..., None] < span[..., None] / 2),
                *(
                    outside + more,
                    2 * outside + 2 * np.maximum(WIDE / 2, 2 + GAPS) * thin,
                    more,
                    thin,
                    False,
                    np.nan,
                    np.nan,
                ),
            ),
            listed(
                short[..., None],
                *(middle, width + WIDE * d3, span[..., None], d3, True),
                *(-middle - offset - d3, offset + past[..., None] + d3 - middle),
            ),
            strict=True,
        ),
    )
    centre = zones.at[zone] + offset[:, None] * axes[zone, way, 0]
    sections = Sections(centre, axes[zone, way], zones.sheet[zone], width, ~zones.post[zone])
    return sections, Relief(span, direct, zones.bears[zone], np.full(len(zone), -1), np.c_[behind, beyond]), d


def _extent(axes: np.ndarray, own: np.ndarray, half: np.ndarray) -> np.ndarray:
    """Half of a rectangle, with its own axes, along the x and y of others."""
    return np.sum(np.abs(axes[..., :2, :] @ own[..., :2, :].mT) * half[..., None, :], axis=-1)


def _neighbours(zones: Zones) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a zone and another that is a post, in order of their distance."""
    if not len(zones.sheet):
        return np.empty(0, int), np.empty(0, int)
    one, other = within(KDTree(zones.at), zones.at, 2.2 * zones.reach + 3 * zones.half.max())
    kept = (one != other) & (zones.sheet[one] == zones.sheet[other]) & zones.post[other]
    order = np.argsort(np.linalg.norm(zones.at[one] - zones.at[other], axis=1)[kept].round(6), kind="stable")
    return one[kept][order], other[kept][order]


def _directions(zones: Zones, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(n, 12, 3) and which count: eight of the post's own, and four square to a skew row of posts."""
    near, first = np.unique(one, return_index=True)
    x, y = np.einsum("nab,nb->an", zones.axes[near, :2], zones.at[other[first]] - zones.at[near])
    turn = np.zeros(len(zones.sheet))
    turn[near] = np.arctan2(y, x) * (np.hypot(x, y) < zones.reach[near] + 2 * zones.half[near].max(axis=1))
    angles = np.c_[np.tile(ANGLES, (len(turn), 1)), turn[:, None] + ANGLES[::2]]
    wanted = np.c_[np.ones((len(turn), 8), bool), np.repeat(np.abs(np.sin(4 * turn))[:, None] > 0.1, 4, axis=1)]
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1) @ zones.axes[:, :2], wanted
