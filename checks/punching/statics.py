"""The force and the moments across a control perimeter, from all that acts inside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from plita.checks.combinations import Situations
from plita.checks.punching.areas import Loaded
from plita.checks.punching.sheets import Trace
from plita.checks.punching.slabs import Slab, total
from plita.design.members.perimeters import segments
from plita.design.members.punching_rules import PunchingForces
from plita.fem.area_loads import SLACK
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.loads.actions import CellLoads, Load, SelfWeight
from plita.loads.areas import AreaLoad

_GAUSS = np.array([[4, 1], [1, 4], [1, 1]]) / 6  # in a triangle, from its apex towards its other corners


class Pressures:
    """Loads on areas and the subgrade's pressure, along each surface's z, and the stress in its plane."""

    def __init__(self, fields: AnalysisResults) -> None:
        self.fields, situations = fields, Situations.of(fields)
        self.mix, self.factors = situations.mix[situations.ultimate], situations.factors[situations.ultimate]

    @cached_property
    def _table(self) -> np.ndarray:
        """(P, cases + 2·solved)."""
        fields, values = self.fields, self.fields.smoothed
        loads = np.zeros((len(fields.model.cases), len(fields.points.node)))
        for row, case in zip(loads, fields.model.cases, strict=True):
            for load in case.loads:
                self._add(row, load)
        stress = (values[..., FIELDS.index("Nx")] + values[..., FIELDS.index("Ny")]) / (2 * fields.points.thickness)
        return np.concatenate([loads, values[..., FIELDS.index("p")], stress]).T.copy()

    @cached_property
    def _planes(self) -> np.ndarray:
        """(E, 4, 4): from a cell's corner values to its mean value and its gradient in space."""
        mesh = self.fields.mesh
        terms = mesh.local_corners(np.arange(len(mesh.cells)))[..., [2, 0, 1]] * [0, 1, 1] + [1, 0, 0]
        fit = np.linalg.solve(terms.mT @ terms, terms.mT)
        return np.concatenate([fit[:, :1], mesh.axes[:, :2].mT @ fit[:, 1:]], axis=1)

    def on(self, slab: Slab, region: shapely.Polygon, centre: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Their resultant (3, ultimate) about a centre, and the mean stress. Each part is integrated by itself."""
        mesh, sums, area = self.fields.mesh, np.zeros((4, self._table.shape[1])), 1e-30
        pulled = np.zeros((3, len(self.mix)))
        for index in np.flatnonzero(shapely.intersects(slab.polygons, region)):
            part = slab.parts[index]
            piece = region if part.polygon.contains(region) else region.intersection(part.polygon)
            xy, weights = _quadrature(piece)
            if not len(xy):
                continue
            cells = part.cells[part.tree.query(xy)[1]]
            planes, offsets = self._planes[cells], slab.place(xy) - mesh.centres[cells]
            corners = planes[:, 0] + (offsets[:, None] @ planes[:, 1:])[:, 0]
            facing = np.sign(mesh.axes[cells, 2] @ slab.axes[2])
            terms = weights * np.array([facing, *(facing * (xy - centre).T), np.ones(len(xy))])
            sums += (terms[:, :, None] * corners).reshape(4, -1) @ self._table[self.fields.points.cells[cells].ravel()]
            pulled += self._pull(cells, terms[:3, :, None] * corners)
            area += weights.sum()
        cases, solved = self.factors.shape[1], self.mix.shape[1]
        resultant = sums[:3, :cases] @ self.factors.T + sums[:3, cases : cases + solved] @ self.mix.T
        return resultant - pulled, self.mix @ sums[3, cases + solved :] / area

    def _pull(self, cells: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """(3, ultimate) from weights (3, cells, 4): the pull in the solved p that lifted soil does not give."""
        lifts = self.fields.least_pressure[cells] == 0
        points, same = np.unique(self.fields.points.cells[cells[lifts]].ravel(), return_inverse=True)
        shares = np.array([np.bincount(same, own[lifts].ravel()) for own in weights])
        return shares @ np.minimum(self.mix @ self.fields.smoothed[:, points, FIELDS.index("p")], 0).T

    def _add(self, row: np.ndarray, load: Load) -> None:
        points, surfaces = self.fields.points, self.fields.model.surfaces
        if isinstance(load, AreaLoad):
            own = np.array([surface.name in load.on for surface in surfaces])[points.surface]
            for side, limit in load.bounds():
                own &= points.position @ side <= limit + SLACK
            row[own] += np.sum(load.traction(points.position[own], points.axes[own, 2]) * points.axes[own, 2], axis=1)
        elif isinstance(load, SelfWeight):
            weights = [one.material.unit_weight * (one.name in load.on or not load.on) for one in surfaces]
            row -= np.array(weights)[points.surface] * points.thickness * points.axes[:, 2, 2]
        elif isinstance(load, CellLoads):
            across = np.einsum("nka,na->nk", load.tractions, self.fields.mesh.axes[load.cells, 2])
            sums = np.bincount(points.cells[load.cells].ravel(), across.ravel(), len(row))
            row += sums / np.bincount(points.cells.ravel())


@dataclass(frozen=True, eq=False)
class FreeBody:
    """The slab round one loaded area, in the combinations that push it one way."""

    area: Loaded
    pressures: Pressures
    rows: np.ndarray  # of the ultimate combinations
    sense: float  # along the slab's z

    @cached_property
    def _neighbours(self) -> tuple[np.ndarray, np.ndarray]:
        """The sources nearby that push against it, and in which combinations. Those that push with it form groups."""
        area, slab = self.area, self.area.slab
        near = slab.tree.query(area.face, "dwithin", 6 * area.thickness)
        near = near[~area.linked[near] & ~slab.spread[near] & ~self._on_lines[near]]
        apart = ~np.isin(slab.stacks[near], slab.stacks[area.linked])
        net = np.where(apart[:, None], slab.net[near], slab.forces[near, 0])
        against = -self.sense * net[:, self.rows]
        return near[(against > 0).any(axis=1)], against[(against > 0).any(axis=1)]

    @cached_property
    def opposed(self) -> Sequence[shapely.Geometry]:
        return [self.area.centred(shape) for shape in self.area.slab.shapes[self._neighbours[0]]]

    @cached_property
    def _traces(self) -> list[tuple[Trace, np.ndarray]]:
        """Every rib, and the walls that touch the area; with the nodes of each that count."""
        area, slab = self.area, self.area.slab
        found = (slab.ribs, np.ones(len(slab.ribs.xy), bool)), (slab.walls, np.isin(slab.walls.run, area.backing))
        return [(trace, nodes) for trace, nodes in found if nodes.any() and not area.walls]

    @cached_property
    def _riders(self) -> list[np.ndarray]:
        """For each trace, the pairs (2, n) of a source and the node that it stands on."""
        slab, found = self.area.slab, []
        for trace, nodes in self._traces:
            node, source = slab.tree.query(shapely.points(trace.xy[nodes]), "dwithin", 1e-3)
            node = np.flatnonzero(nodes)[node]
            centred = np.linalg.norm(trace.xy[node] - slab.centres[source], axis=1)
            order = np.argsort(centred)
            first = order[np.unique(source[order], return_index=True)[1]]
            first = first[~self.area.linked[source[first]] & ~slab.spread[source[first]]]
            found.append(np.array([source[first], node[first]]))
        return found

    @cached_property
    def _on_lines(self) -> np.ndarray:
        riders = np.concatenate([np.empty(0, int), *(sources for sources, _ in self._riders)])
        return np.bincount(riders, minlength=len(self.area.linked)) > 0

    def within(self, region: shapely.Polygon) -> PunchingForces:
        area, slab, rows = self.area, self.area.slab, self.rows
        region = shapely.transform(region, lambda xy: xy + area.centre)
        spread, tension = self.pressures.on(slab, region, area.centre)
        direct = area.direct + sum(self._along_lines(region))
        near = slab.tree.query(region) if slab.spread.any() or not slab.sized.all() else np.empty(0, dtype=int)
        near = near[~area.linked[near] & (slab.spread[near] | ~slab.sized[near]) & ~self._on_lines[near]]
        if len(near):
            shares, levers = self._shares(near, region)
            loose = slab.spread[near, None] | (self.sense * slab.net[near] >= 0)  # the others are neighbours
            spread = spread + total(slab.forces[near], levers, shares[:, None] * loose)
        beside, blocked, (near, against) = np.zeros((3, len(rows))), np.zeros(len(rows), bool), self._neighbours
        if len(near):
            shares, levers = self._shares(near, region)
            beside = total(slab.forces[near][..., rows], levers, shares[:, None] * (against > 0))
            force = np.abs(area.direct[0, rows])
            blocked = ((shares[:, None] > 1e-3) & (against > force)).any(axis=0)
            left = np.maximum(self.sense * (direct[0, rows] + spread[0, rows]), 0)
            beside *= np.minimum(left / np.maximum(np.abs(beside[0]), 1e-9), 1)  # they relieve it, and no more
        direct, beside, spread = (self.sense * values for values in (direct[:, rows], beside, spread[:, rows]))
        return PunchingForces(direct, beside, spread, tension[rows], blocked)

    def _shares(self, sources: np.ndarray, region: shapely.Polygon) -> tuple[np.ndarray, np.ndarray]:
        """How much of each lies in a region, and where."""
        slab = self.area.slab
        shapes, levers = slab.shapes[sources], slab.centres[sources] - self.area.centre
        shares = shapely.intersects(shapes, region).astype(float)
        if (cut := (shares > 0) & (shapely.length(shapes) > 0)).any():
            pieces, sized = shapely.intersection(shapes[cut], region), slab.sized[sources[cut]]
            inside, whole = (np.where(sized, shapely.area(one), shapely.length(one)) for one in (pieces, shapes[cut]))
            shares[cut] = inside / whole
            levers[cut] = shapely.get_coordinates(shapely.centroid(pieces)) - self.area.centre
        return shares, levers

    def _along_lines(self, region: shapely.Polygon) -> Iterator[np.ndarray]:
        """Ribs and walls are free bodies of their own: what they carry out of the region does not cross the slab."""
        area, slab = self.area, self.area.slab
        for (trace, nodes), (riders, node) in zip(self._traces, self._riders, strict=True):
            shares = trace.shares(region) * nodes
            some = np.flatnonzero(shares)
            shares[some[shapely.dwithin(area.face, shapely.points(trace.xy[some]), 1e-4)]] = 1
            yield total(trace.forces[some], trace.xy[some] - area.centre, shares[some])
            yield total(slab.forces[riders], slab.centres[riders] - area.centre, shares[node])


def free_bodies(area: Loaded, pressures: Pressures) -> Iterator[FreeBody]:
    """One for each way that it pushes. Where a greater force stands against it, that one's area is checked."""
    force, acts = area.own[0], area.own.any(axis=0)
    if not area.members and not area.walls:  # a step with only pressures on it
        force = pressures.on(area.slab, area.face, area.centre)[0][0]
        acts = force != 0
    acts &= force * area.direct[0] >= -1e-6 * force**2
    for sense in (1.0, -1.0):
        if len(rows := np.flatnonzero(acts & (sense * force >= 0))):
            yield FreeBody(area, pressures, rows, sense)


def _quadrature(piece: shapely.Geometry) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights of a fan of signed triangles, exact for a quadratic."""
    if not piece.area:
        return np.empty((0, 2)), np.empty(0)
    start, end = segments(shapely.get_rings(shapely.get_parts(shapely.orient_polygons(piece))))
    apex = shapely.get_coordinates(piece.centroid)[0]
    a, b = start - apex, end - apex
    weights = np.repeat(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0], 3) / 6
    return apex + (_GAUSS @ np.stack([a, b], axis=1)).reshape(-1, 2), weights
