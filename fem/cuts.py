"""Forces along a line across the surfaces, turned into the line's own axes, and their sums."""

from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.fem.fitting import turn_tensor
from plita.fem.model import Cut
from plita.fem.recovery import FIELDS, FORCES
from plita.fem.results import Fields
from plita.meshes.locating import crossings
from plita.meshes.segments import at, lengths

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

    def under(self, fields: Fields, name: str) -> np.ndarray:
        """(n, CUT_FIELDS) of a case or combination."""
        return fields.pressing(fields.combine(self.values, name), self.cells)

    @property
    def resultants(self) -> np.ndarray:
        """(solved, RESULTANTS): integrals along the cut, in kN·m and kN."""
        return self.weight @ self.values[..., [CUT_FIELDS.index(name) for name in RESULTANTS]]


def draw_cut(fields: Fields, cut: Cut) -> Diagram:
    """A cut along a crease reads the side on its left."""
    structure, mesh = fields.structure, fields.mesh
    reach = float(structure.thickness.max()) / 2 + mesh.tolerance
    pieces, distances, start = [], [], 0.0
    for segment in cut.line.segments:
        breaks = crossings(mesh, segment, reach)
        shares = np.c_[breaks[:-1], (breaks[:-1] + breaks[1:]) / 2, breaks[1:]]
        pieces.append(at(segment, shares))
        distances.append(start + shares * lengths(segment))
        start += lengths(segment)
    stations, distance = np.concatenate(pieces), np.concatenate(distances)
    hits = structure.locate(stations[:, 1], cut.on)
    along = np.einsum("nab,nb->na", mesh.axes[hits.cell], (stations[:, 2] - stations[:, 0])[hits.point])
    lying = np.abs(along[:, 2]) < 0.5 * np.linalg.norm(along, axis=1)
    on_right = along[:, 0] * hits.xy[:, 1] > along[:, 1] * hits.xy[:, 0]
    order = np.lexsort(
        (on_right, mesh.surface[hits.cell], np.round((hits.above + hits.beside) / mesh.tolerance), hits.point)
    )
    hits = hits[order[lying[order]]].nearest()
    if not len(hits.cell):
        raise InputError(
            f"cuts.{cut.name}.line", f"does not run along {', '.join(cut.on) or 'any surface'}", "Move it."
        )
    stations, distance, cells = stations[hits.point], distance[hits.point], np.repeat(hits.cell, 3)
    xy = np.einsum("nab,nb->na", mesh.axes[cells, :2], stations.reshape(-1, 3) - mesh.centres[cells])
    values = fields.recovery.anywhere(cells, xy)
    tangent = np.einsum(
        "nab,nb->na",
        fields.recovery.axes_at(cells, xy),
        np.repeat(stations[:, 2] - stations[:, 0], 3, axis=0),
    )
    angle = np.arctan2(-tangent[:, 0], tangent[:, 1])
    cos, sin, forces = np.cos(angle), np.sin(angle), values[..., FORCES]
    shears = np.stack(
        [cos * forces[..., 6] + sin * forces[..., 7], cos * forces[..., 7] - sin * forces[..., 6]], axis=-1
    )
    tensors = [turn_tensor(forces[..., part : part + 3], cos, sin) for part in (0, 3)]
    turned = np.concatenate([values[..., [FIELDS.index("w")]], *tensors, shears, values[..., -1:]], axis=-1)
    weight = np.outer(distance[:, 2] - distance[:, 0], _SIMPSON)
    return Diagram(cut, distance.ravel(), stations.reshape(-1, 3), weight.ravel(), turned, cells)
