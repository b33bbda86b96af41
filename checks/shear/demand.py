"""The shear that each result point answers for: its own, and that of the sections beside it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from plita.checks.shear.critical import Punched, critical_sections, extrapolate
from plita.checks.shear.edges import Edges, Table, find_edges
from plita.checks.shear.near_supports import line_relief
from plita.checks.shear.sections import Sections, mean_forces
from plita.checks.shear.zones import find_zones
from plita.design.shear import ShearSections
from plita.fem.means import inward, turned
from plita.fem.results import AnalysisResults

FAR = 1e3  # m: the span of a section at the critical distance or beyond, whatever the bars' real depth
PUSHES = 0.25  # of the shear: the least compression in a member that counts as pushing, if another one faces it


@dataclass(frozen=True, eq=False)
class _Entries(Table):
    point: np.ndarray
    section: np.ndarray  # −1 for the point's own forces
    normal: np.ndarray  # (m, 2) the section's x in the point's axes
    scale: np.ndarray  # the point's thickness over the section's
    span: np.ndarray
    direct: np.ndarray
    bears: np.ndarray
    side: np.ndarray
    past: np.ndarray  # (m, 2) sections, or −1
    square: np.ndarray  # only the shear across it counts: that along a support goes straight into it


@dataclass(frozen=True, eq=False)
class ShearDemand:
    entries: _Entries  # in order of their points
    count: int  # of points
    solved: np.ndarray  # (solved, sections, 8) in the sections' axes
    widths: np.ndarray  # (sections,)
    thrust: np.ndarray  # (solved, line supports, 2)

    def __getitem__(self, rows: np.ndarray | slice) -> "ShearDemand":
        starts = np.searchsorted(self.entries.point, np.arange(self.count + 1))
        first, counts = starts[:-1][rows], np.diff(starts)[rows]
        point = np.repeat(np.arange(len(first)), counts)
        entries = self.entries[first[point] + np.arange(len(point)) - (np.cumsum(counts) - counts)[point]]
        return replace(self, entries=replace(entries, point=point), count=len(first))

    def sections(self, mix: np.ndarray, ultimate: np.ndarray) -> ShearSections:
        """`ultimate` are the points' own forces under the combinations that `mix` makes."""
        own = self.entries
        forces, cut = ultimate[:, own.point], np.flatnonzero(own.section >= 0)
        on_sections = np.tensordot(mix, self.solved[:, own.section[cut]], axes=1)
        forces[:, cut] = turned(on_sections, *(own.normal[cut] * [1, -1]).T)
        forces[:, cut, 3:] *= own.scale[cut, None]
        shear = np.sum(forces[..., 6:] * own.normal, axis=2)  # positive if the support acts along +z
        forces[:, own.square, 6:] = shear[:, own.square, None] * own.normal[own.square]
        pushes = np.where(shear > 0, own.bears[:, 0], own.bears[:, 1])
        faced = np.flatnonzero(own.side >= 0)
        faced = faced[~np.isnan(self.thrust[0, own.side[faced], 0])]
        thrust, acting = np.tensordot(mix, self.thrust[:, own.side[faced]], axes=1), shear[:, faced]
        pushes[:, faced] &= np.where(acting > 0, thrust[..., 0], thrust[..., 1]) >= PUSHES * np.abs(acting)

        direct, short = pushes * own.direct * 1.0, np.flatnonzero((own.past >= 0).any(axis=1))
        passing = np.tensordot(mix, self.solved[:, own.past[short], 6] * (own.past[short] >= 0), axes=1)
        within = shear[:, short, None] / own.scale[short, None]
        direct[:, short] *= 1 - np.clip((passing * within / np.maximum(within**2, 1e-12)).max(axis=2, initial=0), 0, 1)
        widths = np.append(self.widths, 0)[own.section]
        return ShearSections(own.point, forces, np.where(pushes, own.span, np.inf), direct, widths)


def shear_demand(fields: AnalysisResults, depth: np.ndarray, critical: float, punched: Punched) -> ShearDemand:
    """For all result points. `depth` is their effective depth, or 0, and `critical` the code's distance in depths."""
    points, edges = fields.points, find_edges(fields)
    zones = find_zones(fields, edges, depth, critical)
    sections, relief, point = critical_sections(fields, edges, zones, depth, critical, punched)

    rows = np.flatnonzero(depth > 0)
    places = points.position[rows] + inward(fields.recovery, rows)
    own, axes, gap = line_relief(edges, places, points.axes[rows, 2], edges.sheet[rows], depth[rows], critical)
    plain = (zones.nearest(points.position[rows], edges.sheet[rows]) < 0) & (gap > 0.01 * depth[rows])
    layer = 2 * depth[rows]  # of an edge; thick theory shows its flow of shear there, as far as the mesh can
    if fields.model.meshing.thick:
        layer = np.maximum(layer, 3 * fields.mesh.radii[points.cell[rows]])
    plain &= edges.bounds[edges.free].nearest(places, edges.sheet[rows])[1] > layer
    own_sections = Sections(places, axes, edges.sheet[rows], np.zeros(len(rows)), plain)[plain]

    # Sections past the ends of short spans tell the shear that only passes through them.
    every, relief = sections.plus(own_sections), relief.plus(own[plain])
    row, end = np.nonzero(~np.isnan(relief.past))
    moved = replace(every[row], centre=every.centre[row] + relief.past[row, end, None] * every.axes[row, 0])
    moved = replace(moved, sheet=_sheets_at(fields, edges, moved))
    past = np.full(relief.past.shape, -1)
    past[row, end] = np.where(moved.sheet >= 0, len(point) + np.arange(len(row)), -1)
    thickness = points.thickness[np.r_[point, rows[plain]]]
    solved, lengths = mean_forces(fields, edges, sections.plus(moved), np.r_[thickness[: len(point)], thickness[row]])

    extrapolate(fields, edges, zones, (sections, relief[np.arange(len(point))], depth[point]), thickness, solved)

    # A section that only cuts off a corner says nothing. Points without one of their own take the nearest.
    longest = np.zeros(edges.sheet.max() + 1)
    np.maximum.at(longest, sections.sheet, lengths[: len(point)])
    least = np.minimum(depth[point], longest[sections.sheet] / 3)
    kept = np.flatnonzero((sections.width == 0) | (lengths[: len(point)] >= least))
    bare = np.setdiff1d(rows[~plain], point[kept])
    taken = _nearest_sections(fields, sections.centre[kept], point[kept], bare)
    entry = np.r_[kept, kept[taken[taken >= 0]], len(point) + np.arange(plain.sum())]
    at = np.r_[point[kept], bare[taken >= 0], rows[plain]]
    normal = np.einsum("nab,nb->na", points.axes[at, :2], every.axes[entry, 0])
    normal = normal / np.maximum(np.linalg.norm(normal, axis=1), 1e-12)[:, None]
    section, scale = np.where(entry < len(point), entry, -1), points.thickness[at] / thickness[entry]
    square = np.r_[relief.side[: len(point)] >= 0, (gap < layer)[plain]][entry] & fields.model.meshing.thick
    relief = relief[entry]
    span = np.where(~relief.direct & (relief.span > 0.999 * critical * depth[at]), FAR, relief.span)
    entries = _Entries(at, section, normal, scale, span, relief.direct, relief.bears, relief.side, past[entry], square)
    return ShearDemand(entries[np.argsort(at, kind="stable")], len(depth), solved, lengths, edges.thrust)


def _sheets_at(fields: AnalysisResults, edges: Edges, sections: Sections) -> np.ndarray:
    """Of the surface that continues each section's own, or −1."""
    sheet = np.full(len(sections.sheet), -1)
    if len(sheet):
        hits = fields.structure.locate(sections.centre)
        hits = hits[np.sum(fields.mesh.axes[hits.cell, 2] * sections.axes[hits.point, 2], axis=1) > 0.9].nearest()
        sheet[hits.point] = edges.sheet[fields.points.cells[hits.cell, 0]]
    return sheet


def _nearest_sections(fields: AnalysisResults, centres: np.ndarray, beside: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """For result points: the nearest section in the same region, or −1."""
    points = fields.points
    if not len(centres):
        return np.full(len(rows), -1)
    tree = KDTree(np.c_[centres, 1e5 * points.region[beside]])
    found = tree.query(np.c_[points.position[rows], 1e5 * points.region[rows]])[1]
    return np.where(points.region[beside[found]] == points.region[rows], found, -1)
