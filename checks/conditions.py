"""Each part's design basis, by the conditions that it works in, and notes on the defaults that were taken."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from plita.checks.combinations import acting_cases, liquid_levels
from plita.checks.design_report import SurfaceDesign
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import DesignBrief, SurfaceSettings
from plita.design.settings import Conditions, DesignSettings
from plita.errors import InputError, under_key
from plita.fem.model import Material, Model
from plita.fem.results import AnalysisResults
from plita.fem.tendons import prestressed_parts
from plita.loads.actions import FreeStrain, Load
from plita.loads.areas import Liquid
from plita.messages import Message, joined

TALL_POUR = 1.5  # m
BONDED = Message(
    "Tendons are taken as bonded: their compression neither buckles their own part nor magnifies its moments."
)


def basis_for(settings: SurfaceSettings, material: Material, conditions: Conditions) -> DesignSettings:
    with under_key(f"materials.{material.name}.class"):
        if not material.grade:
            raise InputError("", "is missing, and [design] needs it", 'Give one, such as "B25" or "C30/37".')
        return settings.basis(material.grade, conditions)


def design_bases(model: Model, brief: DesignBrief) -> dict[int, DesignSettings]:
    """The basis of each designed surface. It needs no results, so a model is refused before it is solved."""
    if not model.combinations:
        cure = 'Give each case a kind, as in kind = "liquid"; or add [combinations.uls] with factors.'
        raise InputError("combinations", "are missing, and [design] needs them", cure)
    bases, dry, wet = {}, not liquid_levels(model), wet_surfaces(model.loads)
    for index, surface in enumerate(model.surfaces):
        if brief.covers(surface.name):
            own = brief.of(surface.name)
            bases[index] = basis = basis_for(own, surface.material, Conditions(surface.name in wet))
            if basis.cracks.tightness and basis.cracks.head is None and dry:
                problem = "is missing, and the tightness class needs it: no combination holds a liquid"
                raise InputError(f"{own.key}.head", problem, "Give the depth of liquid.")
    for beam in model.beams:
        if brief.covers(beam.name) and beam.section.width and beam.material.grade:
            basis_for(brief.common, beam.material, Conditions())
    return bases


def wet_surfaces(loads: Iterable[Load]) -> set[str]:
    """Those that a liquid or groundwater stands against."""
    return {name for load in loads if isinstance(load, Liquid) for name in load.on}


def member_conditions(fields: AnalysisResults, beam: int) -> Conditions:
    """Of a beam, by its index. One that is steeper than 45° is cast as a column."""
    bars = np.flatnonzero(fields.mesh.member == beam)
    upright = np.abs(fields.structure.bars.axes[bars, 0, 2]).min() > 0.7
    return Conditions(tall_pour=bool(upright and np.ptp(fields.mesh.nodes[fields.mesh.bars[bars], 2]) > TALL_POUR))


def notes_on_defaults(fields: AnalysisResults, brief: DesignBrief, surfaces: Sequence[SurfaceDesign]) -> list[str]:
    wet = wet_surfaces(fields.model.loads)
    notes = [note for item in surfaces for note in brief.of(item.name).defaults_taken(Conditions(item.name in wet))]
    for index, beam in enumerate(fields.model.beams):
        if brief.covers(beam.name) and beam.material.grade and beam.section.width:
            notes += brief.common.defaults_taken(member_conditions(fields, index))
    notes.append(brief.code.reliability.note(brief.reliability_factor))
    notes += [BONDED] * bool(prestressed_parts(fields.model))
    return list(dict.fromkeys(notes))


def unchecked_tendons(model: Model) -> list[CheckResult]:
    """Tendons are a load after losses, and no more."""
    why = Message("The tendons, their anchorages, and the concrete before the losses are outside Plita's scope.")
    parts = prestressed_parts(model)
    return [CheckResult.not_checked(CheckKind.PRESTRESS, parts, why, Message("Check them separately."))] * bool(parts)


def unfelt_strains(model: Model) -> Iterator[str]:
    """Warnings of temperature and shrinkage that are in no long-term combination, and so widen no long-term crack."""
    long_term, total = (acting_cases(c for c in model.combinations if c.kind == k) for k in ("long_term", "total"))
    for case in model.cases:
        strains = [load for load in case.loads if isinstance(load, FreeStrain)]
        if strains and case.name not in long_term:
            heats = any(load.mean or load.difference for load in strains)
            problem = Message(
                "{key}: this {strain} is in no long-term combination, so it adds nothing to the long-term crack width.",
                key=f"cases.{case.name}",
                strain=Message("temperature") if heats else Message("shrinkage"),
            )
            stays = Message("What it cracks stays cracked.") if case.name in total else ""
            cure = Message("To count it, give the case a kind and long_term = 0.5, or add it to such a combination.")
            yield joined([problem, stays, cure])
