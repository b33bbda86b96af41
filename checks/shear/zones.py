"""The zones round columns, piles, concentrated loads, wall ends and corners, where shear has no finite value."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from plita.checks.shear.edges import ACROSS, LYING, Edges, Table
from plita.checks.shear.sections import NARROW, TO_EDGE, section_axes
from plita.fem.peaks import Peak
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import unit
from plita.meshes.merge import within

POSTS = ("column", "point support", "point load", "patch load")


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


def find_zones(fields: AnalysisResults, edges: Edges, depth: np.ndarray, critical: float) -> Zones:
    """`depth` is each result point's effective depth, 0 if it is not designed. `critical` counts in depths."""
    peaks, points = fields.peaks.found, fields.points
    at, axes = np.reshape([p.at for p in peaks], (-1, 3)), np.reshape([p.axes for p in peaks], (-1, 3, 3))
    half, kinds = np.reshape([p.half for p in peaks], (-1, 2)), np.array([p.kind for p in peaks], dtype=str)
    corners = np.unique(edges.corners(points, fields.model.meshing.thick), axis=0)
    if len(at) and len(corners):
        corners = corners[KDTree(at).query(corners)[0] > 1.5 * fields.mesh.tolerance]
    at, kinds = np.concatenate([at, corners]), np.r_[kinds, ["corner"] * len(corners)]
    axes, half = np.concatenate([axes, np.zeros((len(corners), 3, 3))]), np.pad(half, ((0, len(corners)), (0, 0)))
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
    reach = np.select([post, kinds[peak] == "end of a fixed edge"], [max(5, 2.5 * critical), TO_EDGE], NARROW)
    reach = reach * depth[point]
    return Zones(at[peak], section_axes(x, z), half, edges.sheet[point], depth[point], reach, post, on_line, bears)


def _touching(
    fields: AnalysisResults, edges: Edges, at: np.ndarray, depth: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a peak and its nearest result point in each designed sheet."""
    if not len(at):
        return np.empty(0, int), np.empty(0, int)
    points, hits = fields.points, fields.structure.locate(at)
    peak, point = np.repeat(hits.point, 4), points.cells[hits.cell].ravel()
    order = np.lexsort((-depth[point], np.linalg.norm(points.position[point] - at[peak], axis=1).round(6)))
    order = order[depth[point[order]] > 0]
    first = np.unique(np.c_[peak, edges.sheet[point]][order], axis=0, return_index=True)[1]
    return peak[order[first]], point[order[first]]


def _column_faces(fields: AnalysisResults, column: Peak, z: np.ndarray) -> np.ndarray:
    """Whether a column stands against the bottom face, and against the top."""
    nodes, bars = fields.mesh.nodes, fields.structure.ties.original[fields.mesh.bars]
    node = bars[column.bar, np.linalg.norm(nodes[bars[column.bar]] - column.at, axis=1).argmin()]
    rises = unit(nodes[bars[:, ::-1][bars == node]] - nodes[node]) @ z
    return np.array([(rises < -ACROSS).any(), (rises > ACROSS).any()])
