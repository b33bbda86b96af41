"""Straight sections through a surface, and the mean forces across them."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from plita.checks.shear.edges import Edges, Table
from plita.fem.means import Means, interpolation
from plita.fem.recovery import FIELDS, FORCES
from plita.fem.results import AnalysisResults

NARROW = 4  # effective depths: the width of a section at a corner or an edge
TO_EDGE = 6  # depths: a section this near to a free edge runs on to it
SAMPLES = 16  # along a section


@dataclass(frozen=True, eq=False)
class Relief(Table):
    """What the allowance near a support rests on."""

    span: np.ndarray  # from the support's face; or the whole clear span, if a load or another support ends it
    direct: np.ndarray  # whether loads go straight to the support
    bears: np.ndarray  # (m, 2): whether the support can push on the bottom face, and on the top
    side: np.ndarray  # among the line supports, or −1
    past: np.ndarray  # (m, 2) offsets to sections past both ends of a short span; NaN if there is none

    @staticmethod
    def none(count: int) -> "Relief":
        never = np.zeros((count, 2), bool)
        return Relief(np.full(count, np.inf), never[:, 0], never, np.full(count, -1), np.full((count, 2), np.nan))


@dataclass(frozen=True, eq=False)
class Sections(Table):
    centre: np.ndarray  # (m, 3)
    axes: np.ndarray  # (m, 3, 3): x crosses the section, away from its support, and z is the surface's
    sheet: np.ndarray
    width: np.ndarray  # 0 for a single point
    slides: np.ndarray  # one that is cut short at one end makes up its width at the other, and runs on to a near edge


Found = tuple[Sections, Relief, np.ndarray]


def together(*found: Found) -> Found:
    sections, reliefs, values = zip(*found, strict=True)
    return reduce(Sections.plus, sections), reduce(Relief.plus, reliefs), np.concatenate(values)


def section_axes(normal: np.ndarray, z: np.ndarray) -> np.ndarray:
    y = np.cross(z, normal)
    y /= np.maximum(np.linalg.norm(y, axis=-1, keepdims=True), 1e-12)
    return np.stack([np.cross(y, z), y, np.broadcast_to(z, y.shape)], axis=-2)


def nearest_points(fields: AnalysisResults, edges: Edges, sections: Sections) -> np.ndarray:
    """The result point beside each section's centre, or −1 if that is off its sheet."""
    found, corners, weights = interpolation(fields.recovery, sections.centre, edges.sheet, sections.sheet)
    point = np.full(len(sections.sheet), -1)
    point[found] = corners[np.arange(len(found)), weights.round(6).argmax(axis=1)]
    return point


def mean_forces(
    fields: AnalysisResults, edges: Edges, sections: Sections, thickness: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(solved, m, 8) in the sections' axes, and their lengths.

    A thin plate carries shear along a free edge as its twisting moment there, which is counted. Where a section
    crosses a step, its shear is that of the mean stress at `thickness`.
    """
    points, (x, y) = fields.points, np.moveaxis(sections.axes[:, :2], 1, 0)
    wide = np.flatnonzero(sections.width > 0)
    reach = sections.width[wide] * np.where(sections.slides[wide], TO_EDGE / NARROW, 0.5)
    centre, sheet = sections.centre[wide], sections.sheet[wide]
    ends = [edges.bounds.crossings(centre, sense * y[wide], x[wide], sheet, reach) for sense in (-1, 1)]
    (_, behind, _), (_, ahead, _), half = *ends, sections.width[wide] / 2
    extent = [np.minimum(own, np.maximum(half, 2 * half - other)) for own, other in ((behind, ahead), (ahead, behind))]
    for own, (side, distance, _) in zip(extent, ends, strict=True):  # the reaction is concentrated at a free corner
        snaps = sections.slides[wide] & np.append(edges.free, False)[side]
        own[snaps] = distance[snaps]
    length = np.zeros(len(x))
    length[wide] = extent[0] + extent[1]

    steps = length[wide, None] * (np.arange(SAMPLES) + 0.5) / SAMPLES - extent[0][:, None]
    single = np.flatnonzero(sections.width == 0)
    row = np.r_[np.repeat(wide, SAMPLES), single]
    places = sections.centre[row] + np.r_[steps.ravel(), np.zeros(len(single))][:, None] * y[row]
    found, corners, weights = interpolation(fields.recovery, places, edges.sheet, sections.sheet[row])
    row = row[found]
    count = np.maximum(np.bincount(row, minlength=len(x)), 1)
    means = Means.of(points, sections.axes, np.repeat(row, 4), corners.ravel(), (weights / count[row, None]).ravel())
    depth = np.bincount(row, np.sum(points.thickness[corners] * weights, axis=1), len(x)) / count
    scale = np.where(length > 0, thickness / np.maximum(depth, 1e-9), 1)

    twists, cut = [], np.zeros(len(x), bool)
    for sense, (side, distance, share), reached in zip((1, -1), ends, extent, strict=True):
        met = (side >= 0) & (distance <= reached + 1e-9)
        cut[wide[met]] = True
        met[met] = edges.free[side[met]]
        rows, side, share = wide[met], side[met], share[met]
        along = np.diff(edges.bounds.segments[side], axis=1)[:, 0]
        axes = sections.axes.copy()
        axes[rows] = section_axes(along, sections.axes[rows, 2])
        terms = sense * np.c_[1 - share, share] / np.maximum(length[rows, None], 1e-9)
        twists.append(Means.of(points, axes, np.repeat(rows, 2), edges.bounds.ends[side].ravel(), terms.ravel()))

    def read(source: AnalysisResults) -> np.ndarray:
        recovered = source.recovery.at_points[..., FORCES]
        forces = means(recovered)
        forces[..., 6] += sum(twist(recovered)[..., 2] for twist in twists)
        forces[:, cut, 7] = 0  # it would have cancelled over the whole width
        forces[..., 3:] *= scale[:, None]
        return forces

    return fields.derived(read, FIELDS[FORCES]), length
