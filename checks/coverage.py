"""What applies to a structure and was not checked: surfaces, and load cases that the combinations leave out."""

from collections.abc import Iterator, Sequence

from plita.checks.combinations import acting_loads, liquid_levels
from plita.checks.conditions import wet_surfaces
from plita.checks.design_report import SurfaceDesign
from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import DesignBrief
from plita.design.notes import NO_HEAD, UNBRACED, Omission
from plita.fem.model import Model
from plita.messages import Message, terms

IN_NONE = Message("It is in no combination.")
NOT_IN_ULTIMATE = Message("It is in no ultimate combination, so strength was checked without it.")
NOT_IN_SERVICE = Message("It is in no service combination, so cracks and deflections were checked without it.")
ADD_IT = Message("Give it a kind, or add it to a combination; a factor of 0 leaves it out on purpose.")


def gaps_in_design(model: Model, brief: DesignBrief, surfaces: Sequence[SurfaceDesign]) -> Iterator[CheckResult]:
    """One entry for all the surfaces that lack a check for one reason."""
    lacking: dict[Omission, list[str]] = {}
    wetted = liquid_levels(model)
    tight = {item.name: item.basis.cracks.head for item in surfaces if item.basis.cracks.tightness}
    if tight and not any(name in wetted or head for name, head in tight.items()):
        lacking[NO_HEAD] = list(tight)
    for surface in surfaces:
        for omission in (*surface.plate.unchecked, *_unwetted(model, surface)):
            if omission not in (NO_HEAD, UNBRACED):  # these two are judged for the whole structure
                lacking.setdefault(omission, []).append(surface.name)
    for omission, names in lacking.items():
        yield CheckResult.not_checked(CheckKind(omission.check), names, omission.why, omission.cure)
    left = [surface.name for surface in model.surfaces if not brief.covers(surface.name)]
    left += [beam.name for beam in model.beams if not brief.covers(beam.name) and beam.material.grade]
    why, cure = terms("It is left out by design.on.", "Name it there, or design it elsewhere.")
    yield from _undesigned(model, left, why, cure)


def gaps_without_design(model: Model) -> Iterator[CheckResult]:
    """A plain analysis gives no verdict. Once it has any check, the lack of the others must show."""
    why, cure = terms("The model has no [design].", "Add it, with a code, steel and cover.")
    return _undesigned(model, [surface.name for surface in model.surfaces], why, cure)


def _undesigned(model: Model, names: Sequence[str], why: str, cure: str) -> Iterator[CheckResult]:
    wetted = wet_surfaces(model.loads)
    wet = [name for name in names if name in wetted]
    for check, own in ((CheckKind.STRENGTH, names), (CheckKind.SHEAR, names), (CheckKind.CRACK_WIDTH, wet)):
        if own:
            yield CheckResult.not_checked(check, own, why, cure)


def _unwetted(model: Model, surface: SurfaceDesign) -> Iterator[Omission]:
    """A wet surface whose service combinations all leave its liquid out."""
    service = [item for item in model.combinations if item.kind != "ultimate"]
    wet, in_service = (surface.name in wet_surfaces(loads) for loads in (model.loads, acting_loads(model, service)))
    if wet and not in_service and any(item.kind == "long_term" for item in service):
        why = Message("Its liquid is in no service combination.")
        yield Omission("crack width", why, Message('Add the liquid to a combination of kind "long_term".'))


def unplaced_cases(project: Project) -> Iterator[CheckResult]:
    """A limit state that has no combination at all is listed by the checks that need it, not for each case."""
    model = project.model
    named: dict[bool, set[str]] = {}  # by whether the combinations are ultimate
    for item in model.combinations:
        named.setdefault(item.kind == "ultimate", set()).update(item.factors)
    stability = {name for asked in project.checks.stability.values() for name in asked.cases}
    for case in model.cases if named else ():
        made = bool(project.template and project.template.made(f"cases.{case.name}"))
        action = project.cases.get(case.name)
        missing = [ultimate for ultimate, names in named.items() if case.name not in names]
        if len(missing) == len(named):
            switched_off = action and action.unfavourable == 0
            if not (switched_off or (case.name in stability and (made or not project.design))):
                yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, IN_NONE, ADD_IT)
        elif not project.design or made or (action and action.kind):
            continue
        elif missing == [True]:
            yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, NOT_IN_ULTIMATE, ADD_IT)
        elif missing and case.name not in model.earthquakes:
            yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, NOT_IN_SERVICE, ADD_IT)
