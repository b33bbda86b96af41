"""The weight of the real concrete, and the vertical forces of water and soil on its real faces.

The analysis puts loads on mid-planes. That loses a strip of uplift half a wall wide and half a floor deep, and
counts concrete and soil twice where surfaces meet. Both errors flatter a buried structure.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from plita.checks.ground.solid import SHAPE, SIDES, Solid, quadrature
from plita.checks.project import Project
from plita.design.soil.borehole import WATER
from plita.fem.nodal_loads import apply_cases
from plita.fem.results import AnalysisResults
from plita.loads.actions import CellLoads, Load, SelfWeight
from plita.loads.areas import UP, AreaLoad, Earth, Liquid, Pressure
from plita.loads.cases import Case
from plita.messages import Message

AS_MODELLED = Message("Vertical force of the case on the mid-planes")
CONCRETE = Message("Added for the real concrete, with each joint counted once")
FACES = Message("Added for water and soil on the real faces")
LEFT_OUT = Message("Added for water on outer faces that no load names")
HYDROSTATIC = 0.9 * WATER, 1.3 * WATER  # a pressure that grows with depth at such a rate is water's


@dataclass(frozen=True, eq=False)
class RealCase:
    forces: np.ndarray  # (nodes, 6)
    terms: dict[str, float]  # the upward forces that they are made of
    by_pressure: bool = False  # it lifts by a plain pressure, whose water level is unknown


@dataclass(frozen=True, eq=False)
class RealLoads:
    project: Project
    fields: AnalysisResults

    @cached_property
    def solid(self) -> Solid:
        return Solid(self.fields.structure)

    @cached_property
    def plain(self) -> Mapping[str, tuple[Load, ...]]:
        return self.project.template.plain_loads(self.fields.model) if self.project.template else {}

    @cached_property
    def loads(self) -> dict[str, tuple[Load, ...]]:
        """By case. A template's allowances for the real outline give way to its plain loads."""
        return {case.name: self.plain.get(case.name, case.loads) for case in self.fields.model.cases}

    def kind(self, name: str) -> str:
        return self.project.cases[name].kind if name in self.project.cases else ""

    @cached_property
    def groundwater(self) -> tuple[str, ...]:
        """The cases that are groundwater's: by their kind, by a load's type, or because a liquid lifts from outside."""

        def is_water(name: str) -> bool:
            liquids = [load for load in self.loads[name] if isinstance(load, Liquid)]
            if self.kind(name) == "groundwater" or any(load.in_ground for load in liquids):
                return True
            return self.lift(liquids) > 0 and bool((self.solid.bulge[self.pressed(liquids)] >= 0).any())

        return tuple(filter(is_water, self.loads))

    def lift(self, loads: Sequence[AreaLoad], among: np.ndarray | None = None) -> float:
        """Roughly, the upward force of loads on the marked cells."""
        mesh, total = self.fields.mesh, 0.0
        for load in loads:
            cells = mesh.cells_of(load.on)
            cells = cells[_within(load, mesh.centres[cells]) & (True if among is None else among[cells])]
            total += float(_upward(load, mesh.centres[cells], mesh.axes[cells, 2]) @ mesh.areas[cells])
        return round(total, 6)

    def modelled(self, name: str) -> np.ndarray:
        """A case's nodal forces (nodes, 6) on the mid-planes."""
        solution = self.fields.solution
        if name in self.plain:
            return self._nodal(self.loads[name])
        if name in self.fields.model.earthquakes:
            return (solution.weights(name) @ solution.loading.forces).reshape(-1, 6)
        return solution.loading.forces[list(self.loads).index(name)].reshape(-1, 6)

    def cases(self, names: Sequence[str], water: Collection[str]) -> list[RealCase]:
        """Cases that act together. Those in `water` are groundwater's."""
        as_typed = set(self.project.checks.as_typed) - set(self.plain)
        loads = {name: [] if name in as_typed else list(self.loads[name]) for name in names}
        loads |= {name: self._as_water(own) for name, own in loads.items() if name in water}
        wet = [(name, load) for name in names for load in loads[name] if name in water and isinstance(load, Liquid)]
        soil = [load for own in self.loads.values() for load in own if isinstance(load, Earth)]
        buried = self.skins([*soil, *(load for _, load in wet)])
        found = []
        for name in names:
            parts = {title: np.zeros((len(self.fields.mesh.nodes), 6)) for title in (CONCRETE, FACES, LEFT_OUT)}
            for load in loads[name]:
                if isinstance(load, SelfWeight):
                    parts[CONCRETE] += self._concrete(load)
                elif isinstance(load, CellLoads) and name in water:
                    parts[FACES] += self._under_cells(load)
                elif isinstance(load, Liquid | Earth | Pressure):
                    anywhere = name in water or self.kind(name) in ("soil", "fill") or not isinstance(load, Pressure)
                    parts[FACES] += self._on_faces(load, buried | anywhere)
            if wet and name == wet[0][0]:
                parts[LEFT_OUT] = self._left_out([load for _, load in wet], names, water)
            parts = {AS_MODELLED: self.modelled(name)} | parts
            terms: dict[str, float] = {title: float(part[:, 2].sum()) for title, part in parts.items()}
            by_pressure = name in water and name not in as_typed and not any(own == name for own, _ in wet)
            found.append(RealCase(np.sum(list(parts.values()), axis=0), terms, by_pressure))
        return found

    def _nodal(self, loads: Sequence[Load]) -> np.ndarray:
        structure, supports = self.fields.structure, self.fields.solution.supports
        return apply_cases(structure, supports, (Case("", tuple(loads)),))[0].forces[0].reshape(-1, 6)

    def _as_water(self, loads: list[Load]) -> list[Load]:
        """With pressures that are hydrostatic in all but name made into water's."""
        loads = [_by_depth(load) if isinstance(load, Pressure) else load for load in loads]
        liquids, mesh = [load for load in loads if isinstance(load, Liquid)], self.fields.mesh

        def matched(load: Pressure) -> Load:
            z, value = mesh.centres[mesh.cells_of(load.on), 2], load.values[0]
            for liquid in liquids if len(load.values) == 1 else ():
                if np.allclose(liquid.unit_weight * (liquid.level - z), abs(value), rtol=0.005):
                    return replace(liquid, on=load.on, face=_face(load))
            return load

        return [matched(load) if isinstance(load, Pressure) else load for load in loads]

    def pressed(self, loads: Sequence[Liquid | Earth | Pressure]) -> np.ndarray:
        """(E, 2): the faces that loads press on."""
        pressed = np.zeros(self.solid.skin.shape, dtype=bool)
        for load in loads:
            pressed[self.fields.mesh.cells_of(load.on), int(_face(load) > 0)] = True
        return pressed

    def skins(self, loads: Sequence[Liquid | Earth | Pressure]) -> np.ndarray:
        """(E, 2): those faces, and all that join them."""
        return np.isin(self.solid.skin, self.solid.skin[self.pressed(loads)])

    def _carried(self, cells: np.ndarray, upward: np.ndarray) -> np.ndarray:
        """Nodal forces (nodes, 6) of vertical ones (n, 4) at the Gauss points of cells."""
        mesh = self.fields.mesh
        return np.outer(np.bincount(mesh.cells[cells].ravel(), (upward @ SHAPE).ravel(), len(mesh.nodes)), np.eye(6)[2])

    def _concrete(self, load: SelfWeight) -> np.ndarray:
        structure, mesh, beams = self.fields.structure, self.fields.mesh, self.fields.model.beams
        cells = mesh.cells_of(load.on) if load.on else np.arange(len(mesh.cells))
        weights = structure.per_cell(lambda surface, _: surface.material.unit_weight) * self.solid.volumes
        areas = np.linalg.norm(quadrature(mesh.nodes[mesh.cells[cells]])[1], axis=2)
        forces = self._carried(cells, -weights[cells, None] * areas / areas.sum(axis=1, keepdims=True))
        rows = [(own.material.unit_weight * (not load.on or own.name in load.on), own.section.area) for own in beams]
        unit_weight, area = np.reshape(rows, (-1, 2))[mesh.member].T
        weights = unit_weight * (area * structure.bars.length - self.solid.ribs[0])
        forces[:, 2] -= np.bincount(mesh.bars.ravel(), np.repeat(weights / 2, 2), len(mesh.nodes))
        return forces - self._nodal([load])

    def _on_faces(self, load: Liquid | Earth | Pressure, where: np.ndarray) -> np.ndarray:
        """What the load gains by acting on the real faces, among those (E, 2) marked."""
        mesh, face = self.fields.mesh, int(_face(load) > 0)
        cells = mesh.cells_of(load.on)
        cells = cells[where[cells, face]]
        (middle, flat), (real, areas) = map(quadrature, (mesh.nodes[mesh.cells[cells]], self.solid.faces[cells, face]))
        within = _within(load, middle)
        if isinstance(load, Pressure):  # it has no depth to it
            upward = _upward(load, middle, areas) * within
        else:
            below = np.minimum(real, [np.inf, np.inf, load.level])
            upward = _upward(load, below, areas) * (within | _within(load, real))
            deeper = np.abs(_upward(load, below - 0.01 * UP, UP) - _upward(load, below, UP))
            upward += 100 * deeper * within * self.solid.ribs[1][cells, face, None] / 4  # what ribs displace
        return self._carried(cells, upward - _upward(load, middle, flat) * within)

    def _under_cells(self, load: CellLoads) -> np.ndarray:
        """What another program's uplift gains on the real undersides."""
        mesh, lift = self.fields.mesh, np.maximum(load.tractions[..., 2] @ SHAPE.T, 0)
        normal = mesh.axes[load.cells, 2, 2]
        corners = self.solid.faces[load.cells, (normal < 0).astype(int)], mesh.nodes[mesh.cells[load.cells]]
        real, flat = (quadrature(own)[1][..., 2] for own in corners)
        return self._carried(load.cells, lift * (real - flat) * np.sign(normal)[:, None])

    def _left_out(self, wet: list[Liquid], names: Sequence[str], water: Collection[str]) -> np.ndarray:
        """Groundwater reaches every face that joins those it is put on.

        Its push from above is added only outside the walls, and only where no other load may stand for it.
        """
        solid, mesh = self.solid, self.fields.mesh
        typed = [load for name in names if name in water for load in self.loads[name] if isinstance(load, Pressure)]
        bare = self.skins(wet) & (solid.bulge >= 0) & ~self.pressed([*wet, *typed])
        lowest = min(wet, key=lambda load: load.level)
        points, areas = quadrature(solid.faces)
        upward = -lowest.unit_weight * np.maximum(lowest.level - points[..., 2], 0) * areas[..., 2] * SIDES[:, None]
        upward *= bare[..., None]
        sums = upward.sum(axis=2)
        if (sums < -1e-9).any():
            others = [load for name in names for load in self.loads[name] if not isinstance(load, SelfWeight | Liquid)]
            loaded = (np.abs(self._nodal(others)[:, 2]) > 1e-9)[mesh.cells].any(axis=1)
            patch = solid.skin * len(mesh.shapes) + mesh.surface[:, None]
            covered = np.isin(patch, patch[loaded[:, None] & (sums < -1e-9)]) | (solid.bulge == 0)
            upward *= ((sums > 0) | ~covered | (sums.sum(axis=1) > 0)[:, None])[..., None]
        return self._carried(np.arange(len(mesh.cells)), upward.sum(axis=1))


def _face(load: Liquid | Earth | Pressure) -> int:
    """1 for the top face, −1 for the bottom. A negative pressure on the top is a push on the bottom."""
    return (1 if sum(load.values) > 0 else -1) if isinstance(load, Pressure) else load.face


def _by_depth(load: Pressure) -> Load:
    if len(load.levels) != 2 or load.values[0] * load.values[1] < 0:
        return load
    low, high = np.abs(load.values).tolist()
    weight = (low - high) / (load.levels[1] - load.levels[0])
    if not HYDROSTATIC[0] <= weight <= HYDROSTATIC[1]:
        return load
    return Liquid(load.key, load.on, load.levels[1] + high / weight, weight, _face(load))


def _within(load: AreaLoad, points: np.ndarray) -> np.ndarray:
    within = np.ones(points.shape[:-1], dtype=bool)
    for normal, limit in load.bounds():
        within &= points @ normal <= limit + 1e-8
    return within


def _upward(load: AreaLoad, points: np.ndarray, areas: np.ndarray) -> np.ndarray:
    """The vertical forces at points (..., 3) on area vectors along the cells' z."""
    normals = np.broadcast_to(areas, points.shape).reshape(-1, 3)
    return load.traction(points.reshape(-1, 3), normals)[:, 2].reshape(points.shape[:-1])
