"""The footings that bedded surfaces make: which of them act as one base, its plan, and the levels that it rests at."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from plita.checks.settings import Soil
from plita.design.soil import Footing
from plita.errors import InputError
from plita.fem.model import Surface
from plita.meshes.geometry import Flat, Revolved, area_vectors
from plita.meshes.merge import components

GAP = 0.5  # m: parts that are closer in plan act as one base
STEP = 0.5  # m: undersides that differ by less are one level
STRIP = 10  # a base this many times as long as wide acts as an endless one
MINOR = 0.2  # a level with a smaller share of its base is a pit or a step, and goes with the main level


@dataclass(frozen=True, eq=False)
class Part:
    """One zone of one surface."""

    surface: Surface
    zone: int
    plan: shapely.Geometry
    underside: float  # its mean Z


@dataclass(frozen=True, eq=False)
class BasePlan:
    parts: tuple[Part, ...]
    plan: shapely.Geometry
    levels: tuple[float, ...]  # of the undersides that count, the largest first

    def level_of(self, part: Part) -> float:
        return next((level for level in self.levels if abs(level - part.underside) < STEP), self.levels[0])

    def footing(self, soil: Soil, underside: float) -> Footing:
        """The base as if all of it lay at one of its levels."""
        if min(self.levels) > soil.level + 1:
            problem = f"is {min(self.levels) - soil.level:.3g} m below the base"
            raise InputError("soil.level", problem, "Give the Z of the ground surface, with any fill as a layer.")
        return Footing(*self._sides(soil.strip), max(soil.level - underside, 0))

    def _sides(self, strip: str | None) -> tuple[float, float | None]:
        """A diameter, or the rectangle of the same area and proportions."""
        if strip:
            width = float(np.ptp(np.reshape(self.plan.bounds, (2, 2))[:, "yx".index(strip)]))
            return width, STRIP * width
        shapes = [part.surface.shape for part in self.parts]
        if all(isinstance(shape, Revolved) and np.ptp(shape.sweep) >= 360 for shape in shapes):
            radii = np.concatenate([np.abs(shape.points[:, 0]) for shape in shapes])
            inner, outer = float(radii.min()), float(radii.max())
            return (2 * outer, None) if inner < 0.2 * outer else (outer - inner, np.pi * (outer + inner))
        sides = np.linalg.norm(np.diff(shapely.get_coordinates(self.plan.oriented_envelope)[:3], axis=0), axis=1)
        return self.plan.area / float(sides.max()), float(sides.max())


def bedded_parts(surfaces: Sequence[Surface], also: Sequence[Sequence[object]] = ()) -> list[Part]:
    """The zones with bedding, and those that `also` marks by surface and zone."""
    parts = []
    for index, surface in enumerate(surfaces):
        if any(marks := [zone.subgrade.c1 or (also and also[index][n]) for n, zone in enumerate(surface.zones)]):
            parts += [part for part in _parts(surface) if marks[part.zone]]
    return parts


def base_plans(parts: Sequence[Part]) -> list[BasePlan]:
    """Walls, and roofs over other bedding, belong to none."""
    lying = [part for part in parts if part.plan.area > 1e-6]
    plans, levels = np.array([part.plan for part in lying]), np.array([part.underside for part in lying])
    if not lying:
        raise InputError("soil", "has no base to carry", "Give bedding to a surface that is not upright.")
    one, other = shapely.STRtree(plans).query(plans, "dwithin", GAP)
    above = levels[one] > levels[other] + STEP
    hidden = shapely.area(shapely.intersection(plans[one[above]], plans[other[above]]))
    roof = np.bincount(one[above], hidden, len(lying)) > 0.5 * shapely.area(plans)
    label = components(len(lying), np.c_[one, other][~roof[one] & ~roof[other]])
    groups = ([lying[index] for index in np.flatnonzero(label == own)] for own in np.unique(label[~roof]))
    return [BasePlan(tuple(own), shapely.union_all([part.plan for part in own]), _levels(own)) for own in groups]


def _levels(parts: list[Part]) -> tuple[float, ...]:
    areas: dict[float, float] = {}
    for part in sorted(parts, key=lambda part: -part.plan.area):
        level = next((level for level in areas if abs(level - part.underside) < STEP), part.underside)
        areas[level] = areas.get(level, 0) + part.plan.area
    main, *others = sorted(areas, key=lambda level: -areas[level])
    return main, *(level for level in others if areas[level] >= MINOR * sum(areas.values()))


def _parts(surface: Surface) -> Iterator[Part]:
    shape, zones = surface.shape, surface.zones
    if isinstance(shape, Flat):
        left = shape.polygon  # the later zone wins
        for index, ring in [*[*enumerate(map(shape.ring, shape.zones))][::-1], (len(zones) - 1, left)]:
            own, left = left.intersection(ring), left.difference(ring)
            if own.area:
                middle = shape.to_global(shapely.get_coordinates(own.centroid))
                plan = shapely.transform(own, lambda xy: shape.to_global(xy)[:, :2]).buffer(0)
                yield Part(surface, index, plan, float(middle[0, 2] - zones[index].thickness_at(middle)[0] / 2))
        return
    if isinstance(shape, Revolved):
        (r, z), angles = shape.profile.T, np.radians(np.linspace(*shape.sweep, 361))
        arc = np.c_[np.cos(angles), np.sin(angles)]
        plan = shapely.Polygon([*(r.max() * arc), *(r.min() * arc[::-1])]).buffer(0)
        areas, levels = np.diff(r**2), (z[1:] + z[:-1]) / 2
    else:
        plan = shapely.union_all(shapely.buffer(shapely.polygons(shape.nodes[shape.cells, :2]), 0))
        areas, levels = area_vectors(shape.nodes, shape.cells)[:, 2], shape.nodes[shape.cells, 2].mean(axis=1)
    ways = [np.maximum(sense * areas, 0) for sense in (1, -1)]  # of a closed shell, the lower half
    level = min((np.average(levels, weights=own) for own in ways if own.sum() > plan.area / 20), default=levels.min())
    yield Part(surface, len(zones) - 1, plan, float(level - zones[-1].thickness_at(np.array([[0, 0, level]]))[0] / 2))
