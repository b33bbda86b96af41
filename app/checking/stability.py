"""The whole structure against floating, sliding and overturning, from the resultants of its cases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
import shapely

from plita.checking.results import CheckKind, CheckResult
from plita.design import soil
from plita.design.working import Step, Value
from plita.errors import InputError
from plita.fem.loading import apply_cases
from plita.fem.results import Fields
from plita.files.checks import SlidingTable, StabilityTable
from plita.files.model import Project
from plita.files.soil import needed_code

Tried = tuple[soil.Verdict, list[Step], np.ndarray | None]  # a check, the terms of its sums, and its place
MOST_REVERSIBLE = 6
ADVICE = {
    "flotation": "Add weight, a toe that carries soil, or anchors.",
    "sliding": "Widen the base, add weight, or add a key.",
    "overturning": "Widen the base, or add weight.",
}


def factors_for(project: Project, check: str, table: StabilityTable) -> soil.Safety:
    """The code's, unless the cases come with their own."""
    if isinstance(table.holding, Mapping):
        return soil.Safety(1.0, 1.0, 1.0, table.safety or 1.0)
    factors = soil.safety_of(check, needed_code(f"checks.{check} without factors", project.soil_code))
    return replace(factors, resistance=table.safety or factors.resistance)


@dataclass(frozen=True, eq=False)
class _Cases:
    """The cases of one check. A factor is 0 on the side that does not list the case."""

    names: list[str]
    holding: np.ndarray
    disturbing: np.ndarray
    brief: np.ndarray
    forces: np.ndarray  # (cases, nodes, 6)

    def terms(self, holds: np.ndarray, disturbs: np.ndarray, unit: str) -> tuple[float, float, float, list[Step]]:
        """The holding, permanent and variable sums of each case's two effects, and a line for each term.

        A case that is listed as holding alone still counts where it disturbs. A brief one never relieves.
        """
        against = np.where(self.disturbing > 0, self.disturbing, self.holding * (disturbs > 0))
        against = against * ~(self.brief & (disturbs < 0))
        steps, noise = [], 1e-9 * np.abs(np.r_[holds, disturbs]).max()
        for title, factors, values in (("Holding case", self.holding, holds), ("Disturbing case", against, disturbs)):
            for name, factor, value in zip(self.names, factors.tolist(), values.tolist(), strict=True):
                if factor and abs(value) > noise:
                    numbers = "" if factor == 1 else f"{factor:g}·{Value('', value, unit).text}"
                    steps.append(Step(title, numbers=numbers, result=Value(name, factor * value, unit)))
        permanent, variable = (max(float(against * disturbs @ which), 0.0) for which in (~self.brief, self.brief))
        return float(self.holding @ holds), permanent, variable, steps


def check_stability(project: Project, fields: Fields, check: str, table: StabilityTable) -> CheckResult:
    """An earthquake acts either way, and so does a case that any combination reverses."""
    factors, cases, model = factors_for(project, check, table), _cases(project, fields, table), fields.model
    reversed_ = {name for item in model.combinations for name, factor in item.factors.items() if factor < 0}
    signs = [(1, -1) if name in reversed_ or name in model.earthquakes else (1,) for name in cases.names]
    if sum(len(pair) > 1 for pair in signs) > MOST_REVERSIBLE:
        raise InputError(f"checks.{check}", "has too many cases that act both ways", f"List {MOST_REVERSIBLE} at most.")
    ways = (replace(cases, forces=cases.forces * np.reshape(way, (-1, 1, 1))) for way in product(*signs))
    tried = (one for way in ways for one in _tried(fields, way, check, table, factors))
    found, steps, at = max(tried, key=lambda one: one[0].utilisation)
    working = replace(found.working, steps=(*steps, *found.working.steps))
    return CheckResult(
        CheckKind(check), "", found.utilisation, at, "", "" if found.holds else ADVICE[check], (working,)
    )


def _tried(fields: Fields, cases: _Cases, check: str, table: StabilityTable, factors: soil.Safety) -> Iterator[Tried]:
    total = cases.forces[..., :3].sum(axis=1)
    up = np.maximum(total[:, 2], 0) * (cases.disturbing > 0)
    down = np.where(up > 0, 0.0, -total[:, 2])
    if isinstance(table, SlidingTable):
        for direction in _directions(total[:, :2]):
            weight, permanent, variable, steps = cases.terms(down, total[:, :2] @ direction, "kN")
            sums = {"permanent": permanent, "variable": variable, "uplift": float(cases.disturbing @ up)}
            yield soil.sliding(factors, weight=weight, friction=table.friction_angle, **sums), steps, None
    elif check == "flotation":
        weight, permanent, variable, steps = cases.terms(down, up, "kN")
        yield soil.flotation(factors, weight=weight, permanent=permanent, variable=variable), steps, None
    else:
        yield from _overturning(fields, cases, factors)


def _directions(pushes: np.ndarray) -> np.ndarray:
    """That of each case, and every second degree."""
    angles = np.r_[np.arctan2(pushes[:, 1], pushes[:, 0]), np.radians(np.arange(0, 360, 2))]
    return np.c_[np.cos(angles), np.sin(angles)]


def _cases(project: Project, fields: Fields, table: StabilityTable) -> _Cases:
    names, solution = list(dict.fromkeys([*table.holding, *table.disturbing])), fields.solution

    def factors(side: Mapping[str, float] | Sequence[str]) -> np.ndarray:
        return np.array([side.get(name, 0.0) if isinstance(side, Mapping) else float(name in side) for name in names])

    def forces(name: str) -> np.ndarray:
        if name in fields.names:
            return solution.first_order(name) @ solution.loading.forces
        case = tuple(case for case in fields.model.cases if case.name == name)  # alone, it lifts off the bedding
        return apply_cases(fields.structure, solution.supports, case)[0].forces[0]

    brief = np.array([name in project.short_term for name in names])
    nodal = np.array([forces(name).reshape(-1, 6) for name in names])
    return _Cases(names, factors(table.holding), factors(table.disturbing), brief, nodal)


def _overturning(fields: Fields, cases: _Cases, factors: soil.Safety) -> Iterator[Tried]:
    """About each edge of the base's convex outline, at its underside."""
    structure, mesh, supports = fields.structure, fields.mesh, fields.solution.supports
    cells = np.flatnonzero((structure.per_cell(lambda _, zone: zone.bedding.c1) > 0) & (abs(mesh.axes[:, 2, 2]) > 0.1))
    held = np.flatnonzero(supports.fixed[:, 2] | (supports.springs[:, 2] > 0))
    base = mesh.nodes[np.unique(mesh.cells[cells]) if len(cells) else held]
    hull = shapely.multipoints(base[:, :2]).convex_hull.simplify(mesh.tolerance)
    if not len(base) or hull.area < mesh.tolerance**2:
        raise InputError("checks.overturning", "has no base to tip about", "Give bedding to the base slab.")
    level = (mesh.centres[cells, 2] - structure.thickness[cells] / 2).min() if len(cells) else base[:, 2].min()
    corners, forces = shapely.get_coordinates(shapely.orient_polygons(hull)), cases.forces
    sideways = np.einsum("cna,n->ca", forces[..., :2], mesh.nodes[:, 2] - level)
    sideways += forces[..., 3:5].sum(axis=1)[:, ::-1] * [1, -1]
    vertical, about_origin = forces[..., 2].sum(axis=1), forces[..., 2] @ mesh.nodes[:, :2]
    for start, end in pairwise(corners):
        outward = (end - start)[::-1] * [1, -1] / np.hypot(*(end - start))
        righting = about_origin @ outward - vertical * (start @ outward)
        tips = np.maximum(-righting, 0) * (cases.disturbing > 0)
        holding, permanent, variable, steps = cases.terms(righting + tips, sideways @ outward + tips, "kN·m")
        verdict = soil.overturning(factors, holding=holding, permanent=permanent, variable=variable)
        yield verdict, steps, np.array([*(start + end) / 2, level])
