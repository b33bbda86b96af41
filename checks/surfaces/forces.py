"""Makes the demand at any points of one mesh."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from scipy import sparse

from plita.checks.combinations import Situations, cleaned, liquid_levels
from plita.checks.punching.areas import Loaded
from plita.checks.punching.survey import punched
from plita.checks.shear.demand import shear_demand
from plita.checks.shear.edges import MEMBRANE
from plita.checks.surfaces.demand import Demand
from plita.design.settings import DesignSettings
from plita.fem.recovery import FORCES
from plita.fem.results import AnalysisResults
from plita.fem.tendons import Places, prestressed_parts

LATTICE = 8  # spacings to an effective length; a mean then runs over about a quarter of it
USUAL_LENGTH = 16  # thicknesses, where no effective length is given


class SurfaceForces:
    def __init__(self, fields: AnalysisResults, bases: Mapping[int, DesignSettings], posts: Sequence[Loaded]) -> None:
        self.fields, self.bases = fields, bases
        self.situations, self.levels = Situations.of(fields), liquid_levels(fields.model)
        points, edge = fields.points, np.full(len(fields.model.surfaces), np.nan)
        for index, basis in bases.items():
            edge[index] = np.mean(basis.cover) + np.mean(basis.bar)
        depth = np.nan_to_num(np.maximum(points.thickness - edge[points.surface], 0.3 * points.thickness))

        def is_punched(positions: np.ndarray, beside: np.ndarray) -> np.ndarray:
            found = np.zeros(len(beside), bool)
            for index in np.unique(points.surface[beside]).tolist():
                own = points.surface[beside] == index
                found[own] = punched(posts, self.situations, index, positions[own]).sum(axis=1) > 0
            return found

        critical = max((basis.code.critical_section for basis in bases.values()), default=1)
        self.shear = shear_demand(fields, depth, critical, is_punched)

    def of(self, surface: int) -> Demand:
        """At all of a surface's result points."""
        points = self.fields.points
        rows = np.flatnonzero(points.surface == surface)
        level = self.levels.get(self.fields.model.surfaces[surface].name, -np.inf)
        places = Places(points.surface[rows], points.position[rows])
        return Demand(
            self.situations,
            cleaned(self.fields.smoothed[:, rows, FORCES]),
            points.thickness[rows],
            np.maximum(level - points.position[rows, 2], 0),
            self.shear[rows],
            cleaned(self._spread(surface, rows)),
            tendons=(self.fields.solution, places) if prestressed_parts(self.fields.model) else None,
        )

    def at(self, whole: Demand, surface: int, at: np.ndarray, thickness: np.ndarray, solved: np.ndarray) -> Demand:
        """At one place with its own forces. Its shear is that of the nearest point of the `whole` surface."""
        points = self.fields.points
        nearest = np.linalg.norm(points.position[points.surface == surface] - at, axis=1).argmin(keepdims=True)
        level = self.levels.get(self.fields.model.surfaces[surface].name, -np.inf)
        tendons = whole.tendons and (whole.tendons[0], Places(np.array([surface]), at))
        own = cleaned(solved), thickness, np.maximum(level - at[:, 2], 0), whole.shear[nearest]
        return Demand(self.situations, *own, whole.spread[:, nearest], whole.member, tendons)

    def _spread(self, surface: int, rows: np.ndarray) -> np.ndarray:
        """The membrane forces, gathered to a lattice by linear weights and read back by them."""
        points, membrane = self.fields.points, self.fields.smoothed[:, rows, MEMBRANE]
        if not membrane.any():
            return membrane
        lengths = [length for length in self.bases[surface].effective_length if length]
        spacing = min(lengths, default=USUAL_LENGTH * float(points.thickness[rows].mean())) / LATTICE
        places = points.position[rows] @ points.axes[rows[0]].T
        places = (places - (places.min(axis=0) + places.max(axis=0)) / 2) / spacing
        corners = np.floor(places.round(9))[:, None] + list(product((0, 1), repeat=3))
        weights = np.maximum(1 - np.abs(places[:, None] - corners), 0).prod(axis=2)
        corners = (corners - corners.min(axis=(0, 1))).astype(np.int64)
        keys = np.ravel_multi_index(corners.reshape(-1, 3).T, corners.max(axis=(0, 1)) + 1)
        node = np.unique(keys, return_inverse=True)[1]
        read = sparse.csr_array((weights.ravel(), node, 8 * np.arange(len(rows) + 1)))
        gather = read.T * points.area[rows]
        totals = np.maximum(gather.sum(axis=1), 1e-30)[:, None]
        flat = np.moveaxis(membrane, 1, 0).reshape(len(rows), -1)
        return np.moveaxis((read @ (gather @ flat / totals)).reshape(len(rows), -1, 3), 0, 1)
