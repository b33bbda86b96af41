"""A base drawn with its z down. The analysis keeps those axes; the checks of the ground must not gain by them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np

from plita.checks.project import Project
from plita.checks.results import CheckResult
from plita.errors import InputError
from plita.fem.results import AnalysisResults
from plita.fem.solving import solve_mesh
from plita.fem.structure import Structure, build_structure
from plita.fem.subgrade_faces import face_down, turned_over
from plita.fem.supports import Supports, place_supports
from plita.loads.actions import Load, Patch
from plita.loads.areas import AreaLoad, Pressure
from plita.loads.weather import Covering, Snow
from plita.messages import Message, joined

PROBLEM = Message("the base is drawn face down, so the soil lies on top of it, and pressures and patches push it up")
CURES = {
    "corners": Message("List its corners anticlockwise, seen from above."),
    "profile": Message("Draw its profile the other way, so that the base runs outward."),
    "file": Message("Turn it over: set flip = true, or remove flip if it is set."),
    "grid": Message("List the rows of its grid in reverse order."),
    "": Message("Turn its elements over in the program that made them."),
}


def _names(structure: Structure, supports: Supports) -> list[str]:
    mesh = structure.mesh
    return [mesh.shapes[index].name for index in np.unique(mesh.surface[face_down(structure, supports)])]


def _key(project: Project, name: str) -> str:
    return f"surfaces.{name}.{project.drawn_by.get(name, '')}".rstrip(".")


def cure_for(project: Project, name: str) -> str:
    return CURES[project.drawn_by.get(name, "")]


def drawn_face_down(name: str) -> str:
    return Message('The base "{surface}" is drawn face down.', surface=name)


def warn_face_down(project: Project, fields: AnalysisResults) -> Iterator[str]:
    """Another program's model is left alone: its loads do not go by faces."""
    for name in _names(fields.structure, fields.solution.supports) if project.drawn_by else ():
        key = _key(project, name)
        yield Message("{key}: {problem}. {cure}", key=key, problem=PROBLEM, cure=cure_for(project, name))


@contextmanager
def blaming_face_down(project: Project) -> Iterator[None]:
    """On bedding that lifts off, such a base falls away from its soil. The refusal then names the cause."""
    try:
        yield
    except InputError as error:
        lifting = [item.name for item in project.model.surfaces if any(zone.subgrade.lift_off for zone in item.zones)]
        solved = [f"cases.{case.name}" for case in project.model.cases]
        solved += [f"combinations.{item.name}" for item in project.model.combinations]
        if lifting and error.key in solved:
            structure = build_structure(project.model)
            for name in (name for name in _names(structure, place_supports(structure)) if name in lifting):
                raise InputError(_key(project, name), PROBLEM, cure_for(project, name)) from None
        raise


@dataclass(frozen=True, eq=False)
class Upright:
    """The results that the ground is checked with."""

    fields: AnalysisResults
    doubtful: str = ""  # a base whose face decides them
    cure: str = ""

    def judged(self, result: CheckResult) -> CheckResult:
        """A failure stands. A pass rests on a guess at what was meant, and does not."""
        if not self.doubtful or result.why:
            return result
        why = drawn_face_down(self.doubtful)
        if result.ok:
            return CheckResult.not_checked(result.check, result.subject, why, self.cure)
        return replace(result, advice=joined([why, self.cure, result.advice]))


def upright(project: Project, fields: AnalysisResults) -> Upright:
    """Solved again with the base turned over, unless its loads have signs that allow for its axes."""
    model, names = fields.model, _names(fields.structure, fields.solution.supports)
    lifts = any(zone.subgrade.lift_off for item in model.surfaces if item.name in names for zone in item.zones)
    loads = [(case.name, load) for case in model.cases for load in case.loads if _goes_by_face(load, names)]
    if not (lifts or loads):
        return Upright(fields)
    water = [name for name, case in project.cases.items() if case.kind == "groundwater"]
    water += floats.disturbing if (floats := project.checks.stability.get("flotation")) else ()
    values = [load.total for _, load in loads if isinstance(load, Patch)]
    values += [sum(load.values) for name, load in loads if isinstance(load, Pressure) and name not in water]
    if model.mesh is None and (lifts or max(values, default=1) > 0):
        with suppress(InputError):
            fields = solve_mesh(turned_over(project.model, names))
    return Upright(fields, names[0], cure_for(project, names[0]))


def _goes_by_face(load: Load, names: list[str]) -> bool:
    return isinstance(load, AreaLoad | Patch) and not isinstance(load, Covering | Snow) and bool({*load.on} & {*names})
