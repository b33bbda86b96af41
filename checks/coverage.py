"""The checks of surfaces that apply to a structure and were not made."""

from collections.abc import Iterator, Sequence

from plita.checks.combinations import acting_loads, liquid_levels
from plita.checks.conditions import wet_surfaces
from plita.checks.design_report import SurfaceDesign
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import DesignBrief
from plita.design.notes import NO_HEAD, UNBRACED, Omission
from plita.fem.model import Model
from plita.messages import Message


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
    yield from _undesigned(
        model, left, Message("It is left out by design.on."), Message("Name it there, or design it elsewhere.")
    )


def gaps_without_design(model: Model) -> Iterator[CheckResult]:
    """A plain analysis gives no verdict. Once it has any check, the lack of the others must show."""
    names = [surface.name for surface in model.surfaces]
    return _undesigned(
        model, names, Message("The model has no [design]."), Message("Add it, with a code, steel and cover.")
    )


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
