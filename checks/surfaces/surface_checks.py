"""A surface's verdicts: each check at its worst point, and for a failure where it fails and what would mend it."""

from dataclasses import replace

import numpy as np

from plita.checks.results import CheckKind, CheckResult
from plita.checks.surfaces.bar_layout import OF_THE_CONCRETE, Laid
from plita.checks.surfaces.demand import Demand
from plita.checks.surfaces.estimates import remedies_for, steel_serves
from plita.checks.surfaces.faces import Faces, site_names
from plita.design.calculation import SLACK
from plita.design.notes import FAILURES, TIGHTNESS, beyond_steel
from plita.design.plate import PlateDesign
from plita.design.strips import LAYERS
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import show
from plita.messages import Message, joined


def judge(
    fields: AnalysisResults, name: str, own: np.ndarray, demand: Demand, needed: PlateDesign, laid: Laid
) -> list[CheckResult]:
    """`own` are the surface's result points."""
    at_worst = {check: int(np.round(found.utilisation, 9).argmax()) for check, found in laid.checked.checks.items()}
    verdicts, explained = [], demand.explain(laid.basis, laid.bars, at_worst)
    faces = site_names(fields.structure)[name]
    for check, worst in at_worst.items():
        found = laid.checked.checks[check]
        layer, advice = int(found.by_layer[worst].argmax()), ""
        if not found.ok:
            said = [_where(fields, own[found.utilisation > SLACK]), _cure(check, worst, layer, faces, needed, laid)]
            if (peak := fields.peaks.near[own[worst]]) >= 0 and check != "shear":
                kind = fields.peaks.found[peak].kind
                said.append(Message("The worst point is at a peak ({kind}), whose forces are smoothed.", kind=kind))
            advice = joined(said)
        combination = demand.situations.names[found.combination[worst]] if found.combination[worst] >= 0 else ""
        at = fields.points.position[own[worst]]
        workings = tuple(
            replace(item, subject=faces.label(item.subject)) if item.subject in LAYERS else item
            for item in explained[check]
        )
        used = float(found.utilisation.max())
        face = faces.label(LAYERS[layer]) if used and check not in OF_THE_CONCRETE else ""
        remedies = () if found.ok else remedies_for(check, fields, name, own, demand, needed, laid)
        verdicts.append(
            CheckResult(CheckKind(check), name, used, at, combination, advice, workings, remedies=remedies, face=face)
        )
    return verdicts


def _where(fields: AnalysisResults, failing: np.ndarray) -> str:
    positions, area = fields.points.position[failing], fields.points.area[failing].sum()
    if not np.ptp(positions, axis=0).any():
        return Message("It fails at this point alone.")
    return Message(
        "It fails over {area:g} m², between {low} and {high}.",
        area=float(f"{area:.2g}"),
        low=show(positions.min(0)),
        high=show(positions.max(0)),
    )


def _cure(check: str, worst: int, layer: int, faces: Faces, needed: PlateDesign, laid: Laid) -> str:
    if steel_serves(check, needed)[worst]:
        assert laid.checked.provided is not None
        has, needs = (1e6 * areas[worst, layer] for areas in (laid.checked.provided, laid.checked.required))
        areas = Message(
            "The layer {layer} has {has:.0f} mm²/m there, and needs {needs:.0f} with bars of that size.",
            layer=faces.label(LAYERS[layer]),
            has=has,
            needs=needs,
        )
        if laid.given[layer]:
            return joined([areas, Message("Add bars.")])
        return joined([areas, Message("No allowed bars fit: allow other diameters or spacings, or make it thicker.")])
    if check == "tightness":
        return TIGHTNESS[laid.basis.cracks.tightness]
    return FAILURES.get(needed.reason[worst] if check == "strength" else check) or beyond_steel(check)
