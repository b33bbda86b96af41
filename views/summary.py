"""summary.json."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, MemberDesign, Reinforcement, SurfaceDesign
from plita.checks.results import CheckResult
from plita.checks.surfaces.faces import site_names
from plita.fem.analysis import Analysis
from plita.fem.cuts import RESULTANTS
from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS
from plita.units import SCALE, UNIT, shown
from plita.views.advice import advice_summary
from plita.views.governing import listed_results
from plita.views.reactions import support_envelopes, support_results

if TYPE_CHECKING:
    import shapely

    from plita.design.bars import Layout
    from plita.design.plate import PlateDesign

FORMAT = 1


def summarise(outcome: DesignReport) -> dict[str, Any]:
    analysis = outcome.analysis
    fields, mesh = analysis.fields, analysis.fields.mesh
    summary = {
        "format": FORMAT,
        "title": fields.model.title,
        "ok": outcome.ok,
        "warnings": list(outcome.warnings),
        "notes": list(outcome.notes),
        "checks": [_verdict(verdict) for verdict in outcome.verdicts],
        "unchecked": unchecked(outcome),
        "advice": advice_summary(outcome.advice),
        "mesh": {
            "nodes": len(mesh.nodes),
            "elements": len(mesh.cells),
            "bars": len(mesh.bars),
            "error": analysis.mesh_error,
            "peaks": [{"kind": peak.kind, "at": peak.at.tolist(), "width": peak.width} for peak in fields.peaks.found],
        },
        "extremes": _extremes(analysis),
        "results": _results(analysis),
    }
    if analysis.reactions:
        summary["supports"] = support_envelopes(fields, analysis.reactions)
    if outcome.references:
        summary["references"] = [vars(reference) for reference in outcome.references]
    if outcome.reinforcement:
        summary["design"] = {"ok": outcome.ok, **_design(outcome.reinforcement, analysis)}
    return summary | _dynamics(outcome) | dict(outcome.extra)


def unchecked(outcome: DesignReport) -> list[dict[str, str]]:
    return [
        {"check": str(item.check), "subject": item.subject, "why": item.why, "cure": item.advice}
        for item in outcome.unchecked
    ]


def _named(names: Sequence[str], values: np.ndarray) -> dict[str, Any]:
    return dict(zip(names, values.tolist(), strict=True))


def _verdict(verdict: CheckResult) -> dict[str, Any]:
    return {
        "check": str(verdict.check),
        "subject": verdict.subject,
        "ok": bool(verdict.ok),
        "utilisation": verdict.utilisation,
        "error": verdict.error,
        "at": None if verdict.at is None else verdict.at.tolist(),
        "combination": verdict.combination,
        "advice": verdict.advice,
        "face": verdict.face,
    }


def _extremes(analysis: Analysis) -> dict[str, Any]:
    surfaces: dict[str, Any] = {}
    for item in analysis.extremes:
        surfaces.setdefault(item.surface, {}).setdefault(item.field, {"unit": UNIT[item.field]})[item.sense] = {
            "value": item.value * SCALE[item.field],
            "error": None if item.error is None else item.error * SCALE[item.field],
            "at": item.at.tolist(),
            "under": item.name,
            "peak": item.peak.kind if item.peak else None,
        }
    return surfaces


def _results(analysis: Analysis) -> dict[str, Any]:
    fields, results = analysis.fields, {}
    solution, model, listed = fields.solution, fields.model, listed_results(fields)
    errors = {probe.name: error for probe in model.probes if (error := analysis.probe_error(probe)) is not None}
    probes = {probe.name: shown(fields.probed(probe), FIELDS) for probe in model.probes}
    for row, name in enumerate(fields.names):
        result = {
            "applied": solution.sums[0][row].tolist(),
            "reaction": solution.sums[1][row].tolist(),
            "imbalance": float(solution.imbalance[solution.mix[row] != 0].max(initial=0)),
            "probes": {probe: _named(FIELDS, values[row]) for probe, values in probes.items()},
            "probe_errors": {probe: _named(FIELDS, shown(error[row], FIELDS)) for probe, error in errors.items()},
        }
        if analysis.reactions and name in listed:
            result["supports"] = support_results(fields, analysis.reactions, name)
        if analysis.cuts:
            result["cuts"] = {
                cut.cut.name: _named(RESULTANTS, fields.combine(cut.resultants, name)) for cut in analysis.cuts
            }
        if model.beams:
            forces = fields.in_bars(name)
            result["beams"] = {
                beam.name: _range(forces[fields.mesh.member == index]) for index, beam in enumerate(model.beams)
            }
        results[name] = result
    return results


def _range(forces: np.ndarray) -> dict[str, Any]:
    return {"min": _named(BAR_FIELDS, forces.min(axis=(0, 1))), "max": _named(BAR_FIELDS, forces.max(axis=(0, 1)))}


def _design(reinforcement: Reinforcement, analysis: Analysis) -> dict[str, Any]:
    return {
        "code": reinforcement.code,
        "steel_mass": reinforcement.mass,
        "concrete_volume": reinforcement.volume,
        "surfaces": {surface.name: _surface(surface, reinforcement, analysis) for surface in reinforcement.surfaces},
        "members": {member.name: _member(member) for member in reinforcement.members},
        "probes": {name: _point(plate) for name, plate in reinforcement.probes.items()},
    }


def _surface(surface: SurfaceDesign, reinforcement: Reinforcement, analysis: Analysis) -> dict[str, Any]:
    """The most steel that each layer needs, and its bars."""
    plate, positions = surface.plate, analysis.fields.points.position[surface.points]
    faces = site_names(analysis.fields.structure)[surface.name]
    return {
        layer: {
            "face": faces.face(layer),
            "direction": faces.direction(layer),
            "required": plate.required[point, column] * SCALE["steel"],
            "error": None if surface.error is None else surface.error[column] * SCALE["steel"],
            "at": positions[point].tolist(),
            "governs": str(plate.governs[point, column]),
            "combination": reinforcement.combination(plate.combination[point, column]),
            "given": surface.given[column],
            **_layout(surface.layouts[column], surface.outline),
        }
        for column, (layer, point) in enumerate(zip(LAYERS, plate.required.argmax(axis=0), strict=True))
    }


def _layout(layout: Layout | None, outline: shapely.Geometry) -> dict[str, Any]:
    from plita.checks.surfaces.schedule import ranges

    if layout is None:
        return {"bars": None, "zones": [], "mass": 0.0}
    zones = [
        {"bars": str(zone.bars), "x": x, "y": y} for zone in layout.zones for x, y in [ranges(layout, zone, outline)]
    ]
    return {"bars": str(layout.base), "zones": zones, "mass": layout.mass(outline)}


def _member(member: MemberDesign) -> dict[str, Any]:
    required = {name: area * 1e6 if np.isfinite(area) else None for name, area in member.required.items()}
    return {
        "kind": member.kind,
        "required": required,
        "bars": member.bars,
        "links": member.stirrups,
        "mass": member.mass,
    }


def _point(plate: PlateDesign) -> dict[str, Any]:
    names = ("strength", "minimum", "required", "provided")
    steel = {name: _named(LAYERS, getattr(plate, name)[0] * SCALE["steel"]) for name in names}
    return {**steel, "crack_width": _named(LAYERS, plate.crack_width[0] * SCALE["crack_width"]), "ok": plate.ok}


def _dynamics(outcome: DesignReport) -> dict[str, Any]:
    """Modes, buckling, second-order sway and earthquakes."""
    modes: dict[str, Any] = {}
    if natural := outcome.vibration:
        modes |= {
            "frequencies": natural.frequencies.tolist(),
            "frequency_error": natural.error,
            "effective_masses": natural.effective_masses.tolist(),
            "mass": natural.mass.tolist(),
            "rigid": natural.rigid,
        }
    if buckling := outcome.buckling:
        modes |= {
            "buckling_factors": buckling.factors.tolist(),
            "buckling_error": buckling.error,
            "buckling_load": buckling.load,
            "reduction": buckling.reduction,
            "reduced_factors": (buckling.reduction * buckling.factors).tolist(),
        }
    sways = {name: {key: 1e3 * x for key, x in sway._asdict().items()} for name, sway in outcome.second_order.items()}
    quakes: dict[str, Any] = {}
    for response in outcome.earthquakes:
        keys = "label", "period", "mass", "acceleration"
        quakes.setdefault(response.case, {})["xyz"[response.axis]] = {
            "base_shear": response.base_shear,
            "wave_heights": {part.liquid: part.wave for part in response.parts if part.wave is not None},
            "parts": [{key: getattr(part, key) for key in keys} for part in response.parts],
        }
    return {key: table for key, table in (("modes", modes), ("second_order", sways), ("earthquakes", quakes)) if table}
