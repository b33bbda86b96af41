"""The structure against the ground: every check that applies to it is made, or listed as not made."""

from collections.abc import Iterator

import numpy as np

from plita.checks.design_report import DesignReport
from plita.checks.ground.bearing import bearing_combinations, check_ground, doubt_pressure
from plita.checks.ground.face_down import upright
from plita.checks.ground.flotation import check_flotation
from plita.checks.ground.real_loads import RealLoads
from plita.checks.ground.stability import check_stability
from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.fem.subgrade_faces import base_cells
from plita.loads.areas import Earth
from plita.loads.granular import Wheel
from plita.messages import Message, joined, terms

PUSH = 0.03  # a net horizontal load below this share of the weight needs no check of sliding
TILT = 0.1  # nor does a moment below this share of the weight's about the nearest edge, of overturning
UNASKED = Message("The file does not ask for it.")
SERVICE = Message('It needs a combination of kind "total".')
PUSHING = Message("Give [checks.sliding] the base's friction_angle, the cases in holding, and this one in pushing.")
TIPPING = Message("Give [checks.overturning] the cases in holding, and this one in tipping.")


def review_foundation(project: Project, outcome: DesignReport) -> DesignReport:
    if not project.is_checked:
        return outcome.adding(checks=check_flotation(RealLoads(project, outcome.analysis.fields)))
    base = upright(project, outcome.analysis.fields)
    real, asked = RealLoads(project, base.fields), project.checks.stability
    results = [*check_ground(project, base.fields), *check_flotation(real)]
    results += [check_stability(real, one) for check, one in asked.items() if check != "flotation"]
    cells = base_cells(base.fields.structure, base.fields.solution.supports)
    if cells.any():
        results += _unasked(real, {result.check for result in (*outcome.checks, *results)})
        results += _sideways(real, cells)
    return outcome.adding(checks=map(base.judged, results), warnings=doubt_pressure(project, base.fields))


def _unasked(real: RealLoads, made: set[CheckKind]) -> Iterator[CheckResult]:
    """A limit on the pressure stands for the settlement too. A borehole's resistance does not."""
    project, model = real.project, real.fields.model
    by_limit = project.checks.bearing and project.checks.bearing.limit
    service = "" if any(item.kind != "ultimate" for item in model.combinations) else SERVICE
    if CheckKind.BEARING not in made:
        cure = joined([Message("Add [checks.bearing] with a limit, or with a borehole in [soil]."), service])
        yield CheckResult.not_checked(CheckKind.BEARING, "", UNASKED, cure)
    elif model.earthquakes and not any(map(model.shakes, bearing_combinations(project))):
        why, cure = terms("No combination that it takes has an earthquake.", 'Add one that has, with kind = "total".')
        yield CheckResult.not_checked(CheckKind.BEARING, Message("earthquake"), why, cure)
    if project.soil and not by_limit and CheckKind.SETTLEMENT not in made:
        cure = joined([Message("Add [checks.settlement] with a limit."), service])
        yield CheckResult.not_checked(CheckKind.SETTLEMENT, "", UNASKED, cure)


def _sideways(real: RealLoads, cells: np.ndarray) -> Iterator[CheckResult]:
    """Sliding and overturning, where a combination is out of balance by cases that those checks do not list."""
    fields, mesh, names = real.fields, real.fields.mesh, list(real.loads)
    supports, nodes = fields.solution.supports, np.unique(mesh.cells[cells])
    held = supports.fixed | (supports.springs > 0)
    if held[:, 2].any():  # piles or bearings hold it
        return
    propped = held[mesh.nodes[:, 2] > mesh.nodes[nodes, 2].max() + fields.structure.thickness.max(), :2].any(axis=0)
    free = ~(propped | (held[:, :2] & held[:, [4, 3]] & held[:, 5:]).any(axis=0))  # nor across a plane of symmetry
    forces = np.array([real.modelled(name) for name in names])
    down, push = -forces[..., 2].sum(axis=1), forces[..., :2].sum(axis=1) * free
    heights = mesh.nodes[:, 2] - np.average(mesh.centres[cells, 2], weights=mesh.areas[cells])
    tilt = (heights @ forces[..., :2] + forces[..., 3:5].sum(axis=1)[:, ::-1] * [1, -1]) * free
    plan = mesh.nodes[nodes, :2] - mesh.nodes[nodes, :2].mean(axis=0)
    ways = np.linalg.eigh(plan.T @ plan)[1]
    tilt = tilt @ ways / (np.ptp(plan @ ways, axis=0) / 2)
    rows = [[item.factors.get(name, 0) for name in names] for item in fields.model.combinations]
    factors = np.array(rows or [[1] * len(names)], dtype=float)
    weight, counts = np.maximum(factors @ down, 0), ~_embedded(real, forces, push)
    noise = 1e-4 * (np.abs(factors) @ np.abs(forces[..., :3]).sum(axis=(1, 2)))
    for check, effects, least in ((CheckKind.SLIDING, push, PUSH), (CheckKind.OVERTURNING, tilt, TILT)):
        asked = real.project.checks.stability.get(check)
        listed = np.isin(names, asked.cases if asked else [])
        listed |= _stood_for(real, listed, effects)
        sums = factors @ (effects * (counts & ~listed)[:, None])
        excess = np.hypot(*sums.T) - least * weight - noise
        if excess.max() > 0:
            shares = factors[excess.argmax()] * (effects @ sums[excess.argmax()]) * (counts & ~listed)
            case = names[shares.argmax()]
            if check is CheckKind.SLIDING:
                why = Message('The case "{case}" pushes the structure sideways.', case=case)
                yield CheckResult.not_checked(check, "", why, PUSHING)
            else:
                why = Message('The case "{case}" tilts the structure.', case=case)
                yield CheckResult.not_checked(check, "", why, TIPPING)


def _stood_for(real: RealLoads, listed: np.ndarray, effects: np.ndarray) -> np.ndarray:
    """The cases that do no more than a listed one which they exclude."""
    groups = [set(real.project.cases[name].groups) if name in real.project.cases else set() for name in real.loads]
    sizes = np.hypot(*effects.T)
    rivals = np.array([[bool(own & other) for other in groups] for own in groups]) & listed
    return (rivals & (effects @ effects.T >= 0.99 * sizes[:, None] ** 2)).any(axis=1)


def _embedded(real: RealLoads, forces: np.ndarray, push: np.ndarray) -> np.ndarray:
    """The cases of traffic on the fill, if that fill is even all round: its far side then holds them."""
    by_soil = np.array([any(isinstance(load, Earth | Wheel) for load in own) for own in real.loads.values()])
    brief = np.isin(list(real.loads), real.project.short_term)
    gross = np.abs(forces[by_soil & ~brief, :, :2]).sum()
    return by_soil & brief & (np.hypot(*push[by_soil & ~brief].sum(axis=0)) < 0.02 * gross)
