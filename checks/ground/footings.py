"""The bedded parts of a structure as footings, and the resultants that the soil carries under each."""

from dataclasses import dataclass

import numpy as np
import shapely

from plita.checks.ground.base_plans import BasePlan, base_plans, bedded_parts
from plita.checks.settings import Soil
from plita.fem.model import Model, Surface
from plita.fem.results import AnalysisResults
from plita.fem.subgrade_faces import base_cells


def bedded(model: Model) -> list[Surface]:
    return [surface for surface in model.surfaces if any(zone.subgrade.c1 for zone in surface.zones)]


@dataclass(frozen=True, eq=False)
class Carried:
    """What the soil carries under one combination."""

    name: str
    vertical: float
    horizontal: float
    offset: np.ndarray  # of the resultant from the centroid, across and along the base


def bases_of(fields: AnalysisResults, site: Soil) -> list["Base"]:
    """Each bedded cell goes with the footing that is nearest in plan."""
    mesh, plans = fields.mesh, base_plans(bedded_parts(fields.model.surfaces))
    nearest = np.zeros(len(mesh.cells), dtype=int)
    if len(plans) > 1:
        tree = shapely.STRtree([base.plan for base in plans])
        nearest = tree.query_nearest(shapely.points(mesh.centres[:, :2]), all_matches=False)[1]
    on_soil = fields.structure.per_cell(lambda _, zone: zone.subgrade.c1) > 0
    under = base_cells(fields.structure, fields.solution.supports)
    own = [on_soil & (nearest == index) for index in range(len(plans))]
    return [Base(fields, site, *pair, under) for pair in zip(plans, own, strict=True) if (pair[1] & under).any()]


class Base:
    """One footing, seen from above. Of the horizontal load it takes the share that it takes of the vertical."""

    def __init__(self, fields: AnalysisResults, site: Soil, base: BasePlan, own: np.ndarray, under: np.ndarray) -> None:
        mesh, self.fields = fields.mesh, fields
        self.borehole, self.footings = site.borehole, [base.footing(site, level) for level in base.levels]
        self.name = max(base.parts, key=lambda part: part.plan.area).surface.name
        cells, nodes = np.flatnonzero(own & under), np.unique(mesh.cells[own])
        self.areas, plan = (mesh.areas * np.abs(mesh.axes[:, 2, 2]))[cells], mesh.nodes[mesh.cells[cells], :2]
        self.centre = np.average(mesh.centres[cells], axis=0, weights=self.areas)
        centroid = self.centre[:2]
        hull = shapely.multipoints(np.unique(plan.reshape(-1, 2), axis=0)).oriented_envelope
        across = min(np.diff(shapely.get_coordinates(hull)[:3], axis=0), key=lambda side: np.hypot(*side))
        across = np.eye(2)["yx".index(site.strip)] if site.strip else across / np.hypot(*across)
        axes = np.array([across, across[::-1] * [-1, 1]])
        self.corners = (plan - centroid) @ axes.T
        self.centres = (mesh.centres[cells, :2] - centroid) @ axes.T
        levers = (mesh.nodes[nodes, :2] - centroid) @ axes.T
        below = np.average(fields.structure.thickness[cells], weights=self.areas) / 2  # friction acts on the underside
        below *= mesh.areas[cells].sum() / mesh.areas[under].sum()

        def carried(source: AnalysisResults) -> np.ndarray:
            every, loads = (
                f.reshape(len(f), -1, 6) for f in (source.solution.soil_forces, source.solution.loading.forces)
            )
            soil = every[:, nodes]
            moments = soil[..., 2] @ levers + (soil[..., 3:5].sum(axis=1)[:, ::-1] * [-1, 1]) @ axes.T
            push = loads[..., :2].sum(axis=1)
            return np.c_[soil[..., 2].sum(axis=1), every[..., 2].sum(axis=1), moments + below * push @ axes.T, push]

        self.carried = fields.derived(carried)

    def load(self, name: str) -> Carried:
        sums = self.fields.combine(self.carried, name)
        vertical, total = sums[:2].tolist()
        push = sums[4:] * (np.clip(vertical / total, 0, 1) if total > 0 else 1)
        return Carried(name, vertical, float(np.hypot(*push)), sums[2:4] / max(vertical, 1e-9))

    def mean(self, name: str) -> float:
        return max(self.load(name).vertical / float(self.areas.sum()), 1e-3)

    def peaks(self, load: Carried) -> tuple[float, float]:
        """The pressures at an edge and at a corner if it varies linearly and the soil cannot pull."""
        spots = self.centres[:, None] + (self.corners - self.centres[:, None]) / np.sqrt(3)  # Gauss points
        basis, areas = np.insert(spots.reshape(-1, 2), 0, 1, axis=1), np.repeat(self.areas / 4, 4)
        pressed, wanted = np.ones(len(areas), dtype=bool), max(load.vertical, 0) * np.r_[1, load.offset]
        for _ in range(40):
            plane = np.linalg.lstsq((basis[pressed].T * areas[pressed]) @ basis[pressed], wanted)[0]
            if (pressed == (pressed := basis @ plane >= 0)).all():
                break
        if not np.allclose((basis.T * areas) @ np.maximum(basis @ plane, 0), wanted, atol=1e-3 * wanted[0] + 1e-9):
            return 1e9, 1e9  # the resultant lies outside the base
        rises = self.corners.reshape(-1, 2) * plane[1:]
        corner = float(plane[0] + rises.sum(axis=1).max())
        return corner if self.footings[0].length is None else corner - float(rises.max(axis=0).min()), corner
