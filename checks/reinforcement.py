"""All that [design] asks for: surfaces, punching, columns and ribs, and what was left unchecked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from plita.checks.combinations import Situations
from plita.checks.conditions import design_bases, notes_on_defaults, unchecked_tendons, unfelt_strains
from plita.checks.coverage import gaps_in_design
from plita.checks.design_report import LAYERS, DesignReport, Reinforcement, SurfaceDesign
from plita.checks.members.design import design_members
from plita.checks.mesh_error import RESOLUTION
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


def review_design(outcome: DesignReport, brief: DesignBrief) -> DesignReport:
    fields = outcome.analysis.fields
    bases = design_bases(fields.model, brief)
    posts, unpunched = find_loaded_areas(fields, brief, bases)
    plates = reinforce(outcome.analysis, brief, bases, posts)
    punching, listings = check_punching(fields, posts, plates.surfaces)
    if punching and (comparison := outcome.analysis.comparison):
        punching = _with_errors(punching, comparison, brief, plates.surfaces)
    members = design_members(fields, brief, plates.surfaces)
    names, size = Situations.of(fields).names, len(fields.points.node)
    notes = notes_on_defaults(fields, brief, plates.surfaces) + _notes(plates.surfaces)
    warnings = [*plates.breaches, *_rough(plates.surfaces, site_names(fields.structure))]
    warnings += unfelt_strains(fields.model)
    gaps = gaps_in_design(fields.model, brief, plates.surfaces)
    notes += [AT_PEAKS] * bool(fields.peaks.found) + members.notes
    checks = [*plates.verdicts, *punching, *unpunched, *members.checks, *gaps, *unchecked_tendons(fields.model)]
    steel = Reinforcement(brief.code.name, names, plates.surfaces, plates.probes, size, members.designs)
    return replace(outcome, reinforcement=steel).adding(
        checks=checks, warnings=warnings, notes=notes, listings=listings
    )


def _with_errors(
    punching: list[CheckResult],
    comparison: Comparison,
    brief: DesignBrief,
    surfaces: Sequence[SurfaceDesign],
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
