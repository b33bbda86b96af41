"""The design of surfaces and beams with all its checks, and what is refused before the model is solved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from plita.checks.conditions import design_bases, notes_on_defaults, unchecked_tendons, unfelt_strains
from plita.checks.coverage import gaps_in_design, unplaced_cases
from plita.checks.deflection import check_deflection, vet_deflection
from plita.checks.design_report import LAYERS, DesignReport, SurfaceDesign
from plita.checks.ground.bearing import vet_ground
from plita.checks.ground.stability import factors_for
from plita.checks.members.design import design_members
from plita.checks.mesh_error import RESOLUTION
from plita.checks.project import Project
from plita.checks.punching.survey import find_loaded_areas
from plita.checks.punching.verdicts import check_punching
from plita.checks.results import CheckResult
from plita.checks.settings import DesignBrief
from plita.checks.surfaces.design import reinforce
from plita.checks.surfaces.faces import Faces, site_names
from plita.design.notes import FAILURES, FAR_APART, TIGHTNESS, TOO_CLOSE
from plita.design.service import ADVISORY
from plita.fem.extremes import Comparison
from plita.messages import Message, joined

ROUGH = 0.1  # a mesh error above this share of a surface's greatest steel gets a warning
MOST_NAMED = 6
AT_PEAKS = Message("Near columns, concentrated forces and corners, one-way shear is the mean across straight sections.")


def review_parts(project: Project, outcome: DesignReport) -> DesignReport:
    """Surfaces and beams: their design, the load cases that it left out, and their deflections."""
    outcome = outcome.adding(warnings=_brief_holders(project))
    outcome = review_design(outcome, project.design) if project.design else outcome
    checks = list(unplaced_cases(project))
    if steel := outcome.reinforcement:
        for deflection in project.checks.deflection:
            checks += check_deflection(outcome.analysis.fields, steel, deflection)
    return outcome.adding(checks=checks)


def vet(project: Project) -> None:
    """Refuse what can be refused before the model is solved."""
    if project.design:
        design_bases(project.model, project.design)
    for asked in project.checks.stability.values():
        factors_for(project, asked)
    vet_ground(project)
    vet_deflection(project)


def _brief_holders(project: Project) -> Iterator[str]:
    for check, asked in project.checks.stability.items():
        key = f"checks.{check}.holding"
        for name in (name for name in asked.holding if name in project.short_term):
            yield Message('{key}: counts on "{case}", a load that may be absent.', key=key, case=name)


def review_design(outcome: DesignReport, brief: DesignBrief) -> DesignReport:
    fields = outcome.analysis.fields
    bases = design_bases(fields.model, brief)
    posts, unpunched = find_loaded_areas(fields, brief, bases)
    steel, verdicts, breaches = reinforce(outcome.analysis, brief, bases, posts)
    surfaces = steel.surfaces
    punching, listings = check_punching(fields, posts, surfaces)
    if punching and (comparison := outcome.analysis.comparison):
        punching = _with_errors(punching, comparison, brief, surfaces)
    members, member_checks, member_notes = design_members(fields, brief, surfaces)
    notes = notes_on_defaults(fields, brief, surfaces) + _notes(surfaces)
    notes += [AT_PEAKS] * bool(fields.peaks.found) + member_notes
    warnings = [*breaches, *_rough(surfaces, site_names(fields.structure)), *unfelt_strains(fields.model)]
    gaps = gaps_in_design(fields.model, brief, surfaces)
    checks = [*verdicts, *punching, *unpunched, *member_checks, *gaps, *unchecked_tendons(fields.model)]
    outcome = replace(outcome, reinforcement=replace(steel, members=members))
    return outcome.adding(checks=checks, warnings=warnings, notes=notes, listings=listings)


def _with_errors(
    punching: list[CheckResult], comparison: Comparison, brief: DesignBrief, surfaces: Sequence[SurfaceDesign]
) -> list[CheckResult]:
    """The governing loaded areas are checked again on the second mesh."""
    second, places = comparison.fields, np.array([result.at for result in punching])
    areas, _ = find_loaded_areas(second, brief, design_bases(second.model, brief))
    areas = [area for area in areas if np.linalg.norm(places - area.at, axis=1).min() < area.thickness]
    used = {result.subject: result.utilisation for result in check_punching(second, areas, surfaces)[0]}
    errors = [float(comparison.error(one.utilisation, used.get(one.subject, one.utilisation))) for one in punching]
    return [replace(one, error=max(e, RESOLUTION * one.utilisation)) for one, e in zip(punching, errors, strict=True)]


def _notes(surfaces: Sequence[SurfaceDesign]) -> list[str]:
    """The designer's notes. Failures have their verdicts, and breaches of detailing their warnings."""
    said = {text for name, text in FAILURES.items() if name not in ADVISORY} | {*TIGHTNESS.values()}
    said |= {FAR_APART, TOO_CLOSE}
    return list(dict.fromkeys(note for surface in surfaces for note in surface.plate.notes if note not in said))


def _rough(surfaces: Sequence[SurfaceDesign], faces: Mapping[str, Faces]) -> Iterator[str]:
    """One warning for all the surfaces whose steel depends on the mesh."""
    rough = []
    for surface in surfaces:
        if surface.error is not None and not surface.plate.too_thin.any():
            most = surface.plate.required.max(axis=0)
            share = surface.error / np.maximum(most, max(most.max() / 2, 1e-3 * surface.volume / surface.outline.area))
            if share[layer := int(share.argmax())] > ROUGH:
                rough.append((share[layer], surface.name, LAYERS[layer], 1e6 * most[layer], 1e6 * surface.error[layer]))
    if rough:
        (_, name, layer_name, area, error), *others = sorted(rough, reverse=True)
        problem = Message(
            '{key}: the {area:.0f} mm²/m of {layer} in "{surface}" may be off by {error:.0f}.',
            key="mesh",
            area=area,
            layer=faces[name].label(layer_name),
            surface=name,
            error=error,
        )
        names = joined([Message('"{name}"', name=other[1]) for other in others[:MOST_NAMED]], ", ")
        if len(others) > MOST_NAMED:
            names = Message("{names} and {count} more", names=names, count=len(others) - MOST_NAMED)
        also = Message("The steel of {surfaces} is rough too.", surfaces=names) if others else ""
        yield joined([problem, also, Message("Refine there; if it does not settle, it is a peak at a corner.")])
