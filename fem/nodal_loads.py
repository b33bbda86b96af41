"""Turns a load case into nodal forces, free strains and support movements."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from plita.errors import InputError
from plita.fem.area_loads import over_corners, over_whole_cells, spread
from plita.fem.model import DOFS
from plita.fem.shells import add_at, dofs_of
from plita.fem.structure import Structure
from plita.fem.supports import Supports, base_edges
from plita.loads.actions import (
    BarLoads,
    CellLoads,
    FreeStrain,
    LineLoad,
    Load,
    NodalLoads,
    Patch,
    PointLoad,
    RingLoad,
    SelfWeight,
    Settlement,
)
from plita.loads.areas import UP, AreaLoad, Footprint
from plita.loads.cases import Case
from plita.meshes.geometry import Flat, Line, Ring, show, unit
from plita.meshes.merge import within
from plita.meshes.search import crossings
from plita.meshes.segments import at, chain, lengths, project
from plita.messages import Message, joined

_ALONG, _WEIGHTS = (np.polynomial.legendre.leggauss(3) + np.array([[1], [0]])) / 2
Names = tuple[str, ...]  # of the surfaces and beams that a load is on; none means all
_ARRAYS = ("forces", "moved", "strain", "on_bars", "factors")


@dataclass(frozen=True, eq=False)
class Trace:
    """Where one case's loads lie on the cells, for the statics of parts of cells."""

    areas: list[tuple[AreaLoad, float]] = field(default_factory=list)  # each with a factor
    tractions: list[tuple[np.ndarray, np.ndarray]] = field(default_factory=list)  # cells, and (n, 4 or 1, 3)
    # Cells, places (n, 2), actions (n, 6), and the ends (n, 2, 3) of the length of line that each stands for.
    spots: list[tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Loading:
    """The actions of some loads. Every array's first axis counts them."""

    forces: np.ndarray  # (s, dofs), with those that stand for free strains and for loads on bars
    moved: np.ndarray  # (s, dofs) displacements of supports
    strain: np.ndarray  # (s, E, 2) free strain and free curvature
    on_bars: np.ndarray  # (s, B, 12) the bars' share of the forces, in their own axes
    factors: np.ndarray  # (s, cases) of the cases that each holds
    traces: tuple[Trace, ...]  # of the cases

    def combined(self, factors: np.ndarray) -> "Loading":
        arrays: dict[str, Any] = {name: np.tensordot(factors, getattr(self, name), axes=1) for name in _ARRAYS}
        return replace(self, **arrays)

    def extended(self, other: "Loading") -> "Loading":
        arrays: dict[str, Any] = {name: np.r_[getattr(self, name), getattr(other, name)] for name in _ARRAYS}
        return replace(self, **arrays)


def apply_cases(structure: Structure, supports: Supports, cases: tuple[Case, ...]) -> tuple[Loading, list[str]]:
    mesh, count = structure.mesh, len(cases)
    shapes = [(structure.size,), (structure.size,), (len(mesh.cells), 2), (len(mesh.bars), 12)]
    forces, moved, strain, on_bars = (np.zeros((count, *shape)) for shape in shapes)
    loading = Loading(forces, moved, strain, on_bars, np.eye(count), tuple(Trace() for _ in cases))
    warnings = []
    for index, case in enumerate(cases):
        sink = _Sink(structure, supports, loading, index)
        sink.add_points([load for load in case.loads if isinstance(load, PointLoad)])
        warnings += [warning for load in case.loads for warning in sink.add(load)]
        sink.finish()
    return loading, warnings


class _Sink:
    """Collects one case's loads into its row of a Loading."""

    def __init__(self, structure: Structure, supports: Supports, loading: Loading, row: int) -> None:
        self.structure, self.supports = structure, supports
        self.mesh, self.model = structure.mesh, structure.model
        self.forces, self.moved = loading.forces[row], loading.moved[row]
        self.strain, self.on_bars = loading.strain[row], loading.on_bars[row]
        self.trace = loading.traces[row]

    def add(self, load: Load) -> list[str]:
        """Adds any load but a point load, and returns warnings."""
        match load:
            case AreaLoad():
                forces = spread(self.structure, load)
                self.forces += forces
                self.trace.areas.append((load, 1.0))
                if not forces.any():
                    on = joined(load.on, ", ")
                    return [Message("{key}: puts no force on {on}. Check its levels and values.", key=load.key, on=on)]
            case NodalLoads():
                add_at(self.forces, dofs_of(load.nodes[:, None]), load.actions)
            case CellLoads():
                self.forces += over_corners(self.structure, load.cells, load.tractions)
                self.trace.tractions.append((load.cells, load.tractions))
            case BarLoads():
                self._on_bars(load.bars, load.along, load.actions)
            case Patch():
                self._patch(load)
            case LineLoad():
                self._line(load)
            case RingLoad():
                self._ring(load)
            case SelfWeight():
                self._weight(load)
            case FreeStrain():
                self._free_strain(load)
            case Settlement():
                self._settlement(load)
        return []

    def add_points(self, loads: list[PointLoad]) -> None:
        for on in dict.fromkeys(load.on for load in loads):
            own = [load for load in loads if load.on == on]
            actions = np.array([(*load.force, *load.moment) for load in own], dtype=float)
            points = np.array([load.at for load in own], dtype=float)
            self._at_points(points, actions, on, [load.key for load in own])
            self.forces += self.structure.through_joints(points, actions)

    def finish(self) -> None:
        if self.strain.any():
            for group in self.structure.groups:
                forces = group.times(group.shells.strain_loads(), self.strain[None, group.cells])
                add_at(self.forces, group.dofs, forces)
        self.forces += (self.on_bars[:, None] @ self.structure.bars.to_local).ravel() @ self.structure.bar_ends

    def _at_points(
        self, points: np.ndarray, actions: np.ndarray, on: Names, keys: list[str], pieces: np.ndarray | None = None
    ) -> None:
        """Forces and moments (n, 6). Those off a mid-plane are carried onto it with their moment.

        `pieces` are the lines whose integration points these are.
        """
        hits = self.structure.locate(points, on).nearest()
        left, bar, along = self._find_bars(points, on)
        hits = hits[(hits.above + hits.beside <= 1.5 * self.mesh.tolerance) | ~np.isin(hits.point, left)]
        lever = points[hits.point] - self.structure.position(hits.cell, hits.xy)
        carried = actions[hits.point] + np.pad(np.cross(lever, actions[hits.point, :3]), ((0, 0), (3, 0)))
        self.forces += carried.ravel() @ self.structure.motion(hits.cell, hits.xy)
        ends = np.stack([points] * 2, axis=1)
        if pieces is not None:
            shares = np.cumsum(_WEIGHTS)[:, None] - np.outer(_WEIGHTS, [1, 0])
            ends = at(pieces[:, None], shares.ravel()).reshape(-1, 2, 3)
        self.trace.spots.append((hits.cell, hits.xy, carried, ends[hits.point]))
        free = ~np.isin(left, hits.point)
        self._on_bars(bar[free], along[free], actions[left[free]])
        if len(lost := np.setdiff1d(np.arange(len(points)), np.concatenate([hits.point, left]))):
            target = ", ".join(on) or "the structure"
            raise InputError(keys[lost[0]], f"{show(points[lost[0]])} is not on {target}", "Move the load onto it.")

    def _find_bars(self, points: np.ndarray, on: Names) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The points that lie on a bar, that bar, and the share of its length."""
        bars = self._bars_of(on)
        segments, reach = self.mesh.nodes[self.mesh.bars[bars]], 1.5 * self.mesh.tolerance
        bar, point = within(KDTree(points), segments.mean(axis=1), lengths(segments) / 2 + reach)
        along, gap = project(points[point], segments[bar])
        point, first = np.unique(point[gap <= reach], return_index=True)
        return point, bars[bar[gap <= reach][first]], along[gap <= reach][first]

    def _bars_of(self, on: Names) -> np.ndarray:
        return np.flatnonzero(np.array([not on or beam.name in on for beam in self.model.beams])[self.mesh.member])

    def _on_bars(self, bar: np.ndarray, along: np.ndarray, actions: np.ndarray) -> None:
        bars = self.structure.bars[bar]
        at_node = np.minimum(along, 1 - along) * bars.length < 1e-7  # there a load is outside the bar
        node = self.mesh.bars[bar, np.round(along).astype(int)]
        add_at(self.forces, dofs_of(node[at_node, None]), actions[at_node])
        local = (actions.reshape(-1, 2, 3) @ bars.axes.mT).reshape(-1, 1, 6)
        np.add.at(self.on_bars, bar[~at_node], (local @ bars.local_motion(along))[~at_node, 0])

    def _along(self, pieces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Integration points (3n, 3) of straight pieces, and the metres (3n, 1) that each stands for."""
        return at(pieces[:, None], _ALONG).reshape(-1, 3), np.outer(lengths(pieces), _WEIGHTS).reshape(-1, 1)

    def _line(self, load: LineLoad) -> None:
        reach = float(self.structure.thickness.max()) / 2 + self.mesh.tolerance
        lines = Line(load.points).segments
        pieces = np.concatenate([chain(at(line, crossings(self.mesh, line, reach))) for line in lines])
        points, metres = self._along(pieces)
        self._at_points(points, metres * (*load.force, *load.moment), load.on, [load.key] * len(points), pieces)

    def _ring(self, load: RingLoad) -> None:
        edges = base_edges(self.structure, Ring(load.radius, load.level))
        if not len(edges):
            raise InputError(load.key, "this ring is not on the structure", "Put it on a surface of revolution.")
        chords = self.mesh.nodes[edges]
        points, metres = self._along(chords)
        half_angle = np.repeat(np.arcsin(lengths(chords) / (2 * load.radius)), 3)[:, None]
        outward = unit(points * [1, 1, 0])
        axes = np.stack([outward, np.cross(UP, outward), np.broadcast_to(UP, outward.shape)], axis=1)
        actions = (np.array([load.force, load.moment]) @ axes).reshape(-1, 6)
        on_arcs = actions * metres * half_angle / np.sin(half_angle)
        self._at_points(points, on_arcs, (), [load.key] * len(points), chords)

    def _patch(self, load: Patch) -> None:
        centre = np.array([load.centre], dtype=float)
        hits = self.structure.locate(centre, load.on).nearest()
        if not len(hits.cell):
            problem = f"{show(load.centre)} is not on {', '.join(load.on)}"
            raise InputError(f"{load.key}.center", problem, "Move the patch onto it.")
        axes, middle = self.mesh.axes[hits.cell[0]], self.structure.position(hits.cell, hits.xy)[0]
        footprint = Footprint(load.key, load.on, middle, axes, load.size, 1 / np.prod(load.size).item())
        unit_forces = spread(self.structure, footprint)
        share = -unit_forces.reshape(-1, 6)[:, :3].sum(axis=0) @ axes[2]
        flat = isinstance(self.mesh.shapes[self.mesh.surface[hits.cell[0]]], Flat)
        if abs(share - 1) > (0.005 if flat else 0.05):
            problem = f"{share:.0%} of this patch lies on {', '.join(load.on)}"
            cure = "Move it clear of edges and openings, or give only the part that bears."
            raise InputError(load.key, problem, cure)
        self.forces += unit_forces * load.total / share
        self.trace.areas.append((footprint, load.total / share))

    def _cells_of(self, on: Names) -> np.ndarray:
        return self.mesh.cells_of(on) if on else np.arange(len(self.mesh.cells))

    def _weight(self, load: SelfWeight) -> None:
        weight = self.structure.per_cell(lambda surface, _: surface.material.unit_weight) * self.structure.thickness
        own = self._cells_of(load.on)
        self.forces += over_whole_cells(self.structure, own, lambda cells, _: -weight[cells, None] * UP)
        self.trace.tractions.append((own, -weight[own, None, None] * UP))
        bars = self._bars_of(load.on)
        per_metre = np.array([beam.material.unit_weight * beam.section.area for beam in self.model.beams])
        shares = np.outer((per_metre[self.mesh.member] * self.structure.bars.length)[bars], _WEIGHTS)
        self._on_bars(np.repeat(bars, 3), np.tile(_ALONG, len(bars)), -shares.reshape(-1, 1) * np.eye(6)[2])

    def _free_strain(self, load: FreeStrain) -> None:
        def strain(alpha: np.ndarray, depth: np.ndarray) -> np.ndarray:
            return np.c_[alpha * load.mean + load.strain, -alpha * load.difference / depth]

        cells, bars = self._cells_of(load.on), self._bars_of(load.on)
        alpha = self.structure.per_cell(lambda surface, _: surface.material.alpha)
        self.strain[cells] += strain(alpha[cells], self.structure.thickness[cells])
        beams = [(beam.material.alpha, np.sqrt(12 * beam.section.Iy / beam.section.area)) for beam in self.model.beams]
        alpha, depth = np.reshape(beams, (-1, 2))[self.mesh.member[bars]].T
        self.on_bars[bars] += (self.structure.bars[bars].strain_loads() @ strain(alpha, depth)[..., None])[..., 0]

    def _settlement(self, load: Settlement) -> None:
        moving = np.zeros(len(self.mesh.nodes), dtype=bool)
        for support, nodes in zip(self.model.supports, self.supports.nodes, strict=True):
            if support.name == load.support:
                moving[nodes] = True
                for name, value, fixed in zip(DOFS, load.motion, support.fixed, strict=True):
                    if value and not fixed:
                        problem = f'moves {name}, which "{load.support}" does not fix'
                        raise InputError(load.key, problem, f"Fix {name} there.")
        motion, moved = np.array(load.motion), self.moved.reshape(-1, 6)
        new = moving[:, None] & (motion != 0)
        if (new & (moved != 0) & (moved != motion)).any():
            raise InputError(load.key, "moves a node that another settlement moves differently", "Give one of them.")
        moved[:] = np.where(new, motion, moved)
