"""Forces along a line across the surfaces, turned into the line's own axes, and their sums."""

from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.fem.cut_statics import Run, out_of_balance
from plita.fem.means import turned
from plita.fem.model import Cut
from plita.fem.recovery import FIELDS, FORCES
from plita.fem.results import AnalysisResults
from plita.meshes.mesh import Mesh
from plita.meshes.segments import at, distinct, lengths, meetings, project

# t runs along the cut and n across it, to the right as seen from the top face, so that n, t, z are right-handed.
CUT_FIELDS = ("w", "Mn", "Mt", "Mnt", "Nn", "Nt", "Nnt", "Qn", "Qt", "p")
RESULTANTS = ("Mn", "Mnt", "Nn", "Nnt", "Qn")
_SIMPSON = np.array([1, 4, 1]) / 6


@dataclass(frozen=True, eq=False)
class Diagram:
    """Three stations in every element that the cut crosses, so that jumps show."""

    cut: Cut
    distance: np.ndarray  # (n,) from the cut's start
    position: np.ndarray  # (n, 3)
    weight: np.ndarray  # (n,) metres that each station stands for; openings have no stations
    values: np.ndarray  # (solved, n, CUT_FIELDS)
    cells: np.ndarray  # (n,)
    resultants: np.ndarray  # (solved, RESULTANTS) in kN·m and kN; they balance what lies to one side

    def under(self, fields: AnalysisResults, name: str) -> np.ndarray:
        """(n, CUT_FIELDS) of a case or combination."""
        return fields.pressing(fields.combine(self.values, name), self.cells)


def _breaks(mesh: Mesh, segment: np.ndarray, reach: float) -> np.ndarray:
    """Shares of a segment's length where it passes over an edge. It may lie off a curved surface by `reach`."""
    edges = mesh.nodes[mesh.edges.nodes]
    edges = edges[project(edges.mean(axis=1), segment)[1] <= lengths(edges) / 2 + reach]
    run, sides = segment[1] - segment[0], edges[:, 1] - edges[:, 0]
    across = sides - np.outer(sides @ run, run) / (run @ run)
    aslant = np.sum(across**2, axis=1) > 0.01 * np.sum(sides**2, axis=1)
    share = np.sum((segment[0] - edges[aslant, 0]) * across[aslant], axis=1) / np.sum(across[aslant] ** 2, axis=1)
    passing, miss = project(at(edges[aslant], share), segment)
    passing = passing[(np.abs(share - 0.5) < 0.5 + 1e-6) & (miss <= reach)]
    found, step = np.r_[meetings(segment, edges, mesh.tolerance), passing], mesh.tolerance / lengths(segment)
    return np.r_[0, distinct(found[np.minimum(found, 1 - found) > step], step), 1]


def draw_cut(fields: AnalysisResults, cut: Cut) -> Diagram:
    """A cut along a crease reads the side on its left."""
    structure, mesh = fields.structure, fields.mesh
    reach = float(structure.thickness.max()) / 2 + mesh.tolerance
    pieces, distances, start = [], [], 0.0
    for segment in cut.line.segments:
        breaks = _breaks(mesh, segment, reach)
        shares = np.c_[breaks[:-1], (breaks[:-1] + breaks[1:]) / 2, breaks[1:]]
        pieces.append(at(segment, shares))
        distances.append(start + shares * lengths(segment))
        start += lengths(segment)
    stations, distance = np.concatenate(pieces), np.concatenate(distances)
    segments = np.repeat(np.arange(len(pieces)), [len(own) for own in pieces])
    hits = structure.locate(stations[:, 1], cut.on)
    along = np.einsum("nab,nb->na", mesh.axes[hits.cell], (stations[:, 2] - stations[:, 0])[hits.point])
    lying = np.abs(along[:, 2]) < 0.5 * np.linalg.norm(along, axis=1)
    on_right = along[:, 0] * hits.xy[:, 1] > along[:, 1] * hits.xy[:, 0]
    gap = np.round((hits.above + hits.beside) / mesh.tolerance)
    order = np.lexsort((on_right, mesh.surface[hits.cell], gap, hits.point))
    hits = hits[order[lying[order]]].nearest()
    if not len(hits.cell):
        problem = f"does not run along {', '.join(cut.on) or 'any surface'}"
        raise InputError(f"cuts.{cut.name}.line", problem, "Move it.")
    stations, distance, cells = stations[hits.point], distance[hits.point], np.repeat(hits.cell, 3)
    xy = np.einsum("nab,nb->na", mesh.axes[cells, :2], stations.reshape(-1, 3) - mesh.centres[cells])
    values = fields.recovery.anywhere(cells, xy)
    axes = fields.recovery.axes_at(cells, xy)
    tangent = np.einsum("nab,nb->na", axes, np.repeat(stations[:, 2] - stations[:, 0], 3, axis=0))
    angle = np.arctan2(-tangent[:, 0], tangent[:, 1])
    cos, sin = np.cos(angle), np.sin(angle)
    values = np.dstack([values[..., FIELDS.index("w")], turned(values[..., FORCES], cos, sin), values[..., -1]])
    weight = np.outer(distance[:, 2] - distance[:, 0], _SIMPSON)
    integrands = values[..., [CUT_FIELDS.index(name) for name in RESULTANTS]] * weight.reshape(-1, 1)
    across = cos[:, None] * axes[:, 0] + sin[:, None] * axes[:, 1]
    places = structure.position(cells, xy).reshape(-1, 3, 3)
    run = Run(hits.cell, segments[hits.point], places, across, axes[:, 2], integrands)
    resultants = integrands.sum(axis=1) + out_of_balance(fields.recovery, cut.line.segments, run)
    return Diagram(cut, distance.ravel(), stations.reshape(-1, 3), weight.ravel(), values, cells, resultants)
