"""The whole structure against floating, sliding and overturning, from the resultants of its cases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
import shapely

from plita.checks.combinations import acting_cases
from plita.checks.ground.real_loads import AS_MODELLED, RealCase, RealLoads
from plita.checks.ground.subgrade import needed_code
from plita.checks.project import Project
from plita.checks.results import Change, CheckKind, CheckResult, Remedy
from plita.checks.settings import Cases, Stability
from plita.design import soil
from plita.design.calculation import Step, Value
from plita.errors import InputError
from plita.fem.model import Model
from plita.fem.results import AnalysisResults
from plita.fem.subgrade_faces import base_cells
from plita.messages import Message, terms

Tried = tuple[soil.Verdict, list[Step], np.ndarray | None]  # a check, the terms of its sums, and its place
MOST_REVERSIBLE = 6
AS_TYPED = Message("A plain pressure is taken as that on the real underside: no depth is added to it")
HOLDING, DISTURBING = terms("Holding case", "Disturbing case")
ADVICE = {
    "flotation": Message("Add weight, a toe that carries soil, or anchors."),
    "sliding": Message("Widen the base, add weight, or add a key."),
    "overturning": Message("Widen the base, or add weight."),
}


def factors_for(project: Project, asked: Stability) -> soil.Safety:
    """The code's, unless the cases come with their own. A reliability factor above 1 raises what disturbs."""
    check, raised = asked.check, max(project.design.reliability_factor, 1.0) if project.design else 1.0
    if isinstance(asked.holding, Mapping):
        return soil.Safety(1.0, raised, raised, asked.safety or 1.0)
    factors = needed_code(f"checks.{check} without factors", project.soil_code).safety[check]
    factors = replace(factors, permanent=raised * factors.permanent, variable=raised * factors.variable)
    return replace(factors, resistance=asked.safety or factors.resistance)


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
        for title, factors, values in ((HOLDING, self.holding, holds), (DISTURBING, against, disturbs)):
            for name, factor, value in zip(self.names, factors.tolist(), values.tolist(), strict=True):
                if factor and abs(value) > noise:
                    numbers = "" if factor == 1 else f"{factor:g}·{Value('', value, unit).text}"
                    steps.append(Step(title, numbers=numbers, result=Value(name, factor * value, unit)))
        permanent, variable = (max(float(against * disturbs @ which), 0.0) for which in (~self.brief, self.brief))
        return float(self.holding @ holds), permanent, variable, steps


def check_stability(real: RealLoads, asked: Stability) -> CheckResult:
    check, fields, model, factors = asked.check, real.fields, real.fields.model, factors_for(real.project, asked)
    tried = (
        (*one, sums)
        for cases, sums in (_cases(real, own) for own in _situations(model, asked))
        for way in _both_ways(model, check, cases)
        for one in _tried(fields, way, asked, factors)
    )
    found, steps, at, sums = max(tried, key=lambda one: one[0].utilisation)
    working = replace(found.working, steps=(*sums, *steps, *found.working.steps))
    result = CheckResult(check, "", found.utilisation, at, "", "" if found.holds else ADVICE[check], (working,))
    if check is not CheckKind.FLOTATION or found.holds or found.capacity <= 0:
        return result
    least = min(asked.holding.values()) if isinstance(asked.holding, Mapping) else factors.holding
    gain = least / factors.resistance  # of each kN added
    return replace(result, remedies=(Remedy(Change.WEIGHT, "", found.capacity * (found.utilisation - 1) / gain),))


def _situations(model: Model, asked: Stability) -> Iterator[Stability]:
    """An earthquake acts with the cases that it is combined with, and what it shakes in full helps to hold."""

    def only(side: Cases, names: Sequence[str]) -> Cases:
        return {name: side.get(name, min(side.values())) for name in names} if isinstance(side, Mapping) else (*names,)

    still = [name for name in asked.disturbing if name not in model.earthquakes]
    yield replace(asked, disturbing=only(asked.disturbing, still))
    for name in (name for name in asked.disturbing if name in model.earthquakes):
        mixes = [item for item in model.combinations if item.factors.get(name)]
        apart = acting_cases(model.combinations) - acting_cases(mixes)
        beside = [other for other in asked.disturbing if not mixes or other not in apart]
        shaken = [other for other, share in model.earthquakes[name].mass.items() if share >= 1 and other not in beside]
        holding = only(asked.holding, [*asked.holding, *shaken])
        yield replace(asked, holding=holding, disturbing=only(asked.disturbing, beside))


def _both_ways(model: Model, check: str, cases: _Cases) -> Iterator[_Cases]:
    """An earthquake acts either way, and so does a case that any combination reverses."""
    reversed_ = {name for item in model.combinations for name, factor in item.factors.items() if factor < 0}
    signs = [(1, -1) if name in reversed_ or name in model.earthquakes else (1,) for name in cases.names]
    if sum(len(pair) > 1 for pair in signs) > MOST_REVERSIBLE:
        raise InputError(f"checks.{check}", "has too many cases that act both ways", f"List {MOST_REVERSIBLE} at most.")
    return (replace(cases, forces=cases.forces * np.reshape(way, (-1, 1, 1))) for way in product(*signs))


def _tried(fields: AnalysisResults, cases: _Cases, asked: Stability, factors: soil.Safety) -> Iterator[Tried]:
    total = cases.forces[..., :3].sum(axis=1)
    up = np.maximum(total[:, 2], 0) * (cases.disturbing > 0)
    down = np.where(up > 0, 0.0, -total[:, 2])
    if asked.check is CheckKind.SLIDING:
        angles = np.r_[np.arctan2(total[:, 1], total[:, 0]), np.radians(np.arange(0, 360, 2))]
        for direction in np.c_[np.cos(angles), np.sin(angles)]:  # that of each case, and every second degree
            weight, permanent, variable, steps = cases.terms(down, total[:, :2] @ direction, "kN")
            sums = {"permanent": permanent, "variable": variable, "uplift": float(cases.disturbing @ up)}
            yield soil.sliding(factors, weight=weight, friction=asked.friction_angle, **sums), steps, None
    elif asked.check is CheckKind.FLOTATION:
        weight, permanent, variable, steps = cases.terms(down, up, "kN")
        yield soil.flotation(factors, weight=weight, permanent=permanent, variable=variable), steps, None
    else:
        yield from _overturning(fields, cases, factors)


def _cases(real: RealLoads, asked: Stability) -> tuple[_Cases, list[Step]]:
    """The cases on the real solid, and the lines that lead to them from the mid-planes."""
    names = asked.cases

    def factors(side: Cases) -> np.ndarray:
        return np.array([side.get(name, 0.0) if isinstance(side, Mapping) else float(name in side) for name in names])

    lifting = [name for name in asked.disturbing if name not in asked.holding and asked.check is CheckKind.FLOTATION]
    found = real.cases(names, {*real.groundwater, *lifting})
    steps = [step for name, case in zip(names, found, strict=True) for step in _terms(name, case)]
    steps += [Step(AS_TYPED)] * any(case.by_pressure for case in found)
    brief, nodal = np.isin(names, real.project.short_term), np.array([case.forces for case in found])
    return _Cases(names, factors(asked.holding), factors(asked.disturbing), brief, nodal), steps


def _terms(name: str, case: RealCase) -> list[Step]:
    """Counted in the sense in which the case acts."""
    total = sum(case.terms.values())
    added = {title: value for title, value in case.terms.items() if abs(value) > 1e-4 * abs(total) + 1e-3}
    terms = {AS_MODELLED: case.terms[AS_MODELLED]} | added
    steps = [Step(title, result=Value(name, value * np.sign(total), "kN")) for title, value in terms.items()]
    return steps * (len(steps) > 1)


def _overturning(fields: AnalysisResults, cases: _Cases, factors: soil.Safety) -> Iterator[Tried]:
    """About each edge of the base's convex outline, at its underside there."""
    structure, mesh, supports = fields.structure, fields.mesh, fields.solution.supports
    cells = np.flatnonzero(base_cells(structure, supports))
    held = np.flatnonzero(supports.fixed[:, 2] | (supports.springs[:, 2] > 0))
    base = mesh.nodes[np.unique(mesh.cells[cells]) if len(cells) else held]
    hull = shapely.multipoints(base[:, :2]).convex_hull.simplify(mesh.tolerance)
    if not len(base) or hull.area < mesh.tolerance**2:
        raise InputError("checks.overturning", "has no base to tip about", "Give bedding to the base slab.")
    undersides = np.full(len(mesh.nodes), np.inf)
    np.minimum.at(undersides, mesh.cells[cells], (mesh.centres[cells, 2] - structure.thickness[cells] / 2)[:, None])
    undersides = undersides[np.isfinite(undersides)] if len(cells) else base[:, 2]
    corners, forces = shapely.get_coordinates(shapely.orient_polygons(hull)), cases.forces
    pushes, turning = forces[..., :2].sum(axis=1), np.einsum("cna,n->ca", forces[..., :2], mesh.nodes[:, 2])
    turning += forces[..., 3:5].sum(axis=1)[:, ::-1] * [1, -1]
    vertical, about_origin = forces[..., 2].sum(axis=1), forces[..., 2] @ mesh.nodes[:, :2]
    for start, end in pairwise(corners):
        outward = (end - start)[::-1] * [1, -1] / np.hypot(*(end - start))
        level = undersides[(base[:, :2] - start) @ outward > -2 * mesh.tolerance].min()  # a pit elsewhere is no pivot
        sideways = turning - level * pushes
        righting = about_origin @ outward - vertical * (start @ outward)
        tips = np.maximum(-righting, 0) * (cases.disturbing > 0)
        holding, permanent, variable, steps = cases.terms(righting + tips, sideways @ outward + tips, "kN·m")
        verdict = soil.overturning(factors, holding=holding, permanent=permanent, variable=variable)
        yield verdict, steps, np.array([*(start + end) / 2, level])
