"""A surface's verdicts: each check at its worst point, and for a failure where it fails and what would mend it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checks.results import Change, CheckKind, CheckResult, Remedy
from plita.checks.surfaces.bar_layout import OF_THE_CONCRETE, Laid
from plita.checks.surfaces.demand import Demand, bars_at
from plita.checks.surfaces.faces import Faces, site_names
from plita.design.calculation import SLACK
from plita.design.notes import FAILURES, TIGHTNESS, beyond_steel
from plita.design.plate import PlateDesign
from plita.design.strips import LAYERS
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import show
from plita.messages import Message, joined

WORST_POINTS = 8  # of each zone, at which a thickness that would serve is sought
MOST_POINTS = 160
THICKENINGS = np.geomspace(1.015, 3, 45)
CRUSHING = ("buckling", "compression zone", "twist")
ROOMY = 0.015  # the ratio of steel in a layer that bars can still be chosen for


def judge(
    fields: AnalysisResults, name: str, own: np.ndarray, demand: Demand, needed: PlateDesign, laid: Laid
) -> Iterator[CheckResult]:
    """`own` are the surface's result points."""
    at_worst = {check: int(np.round(found.utilisation, 9).argmax()) for check, found in laid.checked.checks.items()}
    explained, faces = demand.explain(laid.basis, laid.bars, at_worst), site_names(fields.structure)[name]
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
        remedies = () if found.ok else _remedies_for(check, fields, name, own, demand, needed, laid)
        yield CheckResult(CheckKind(check), name, used, at, combination, advice, workings, remedies=remedies, face=face)


def _where(fields: AnalysisResults, failing: np.ndarray) -> str:
    positions, area = fields.points.position[failing], float(f"{fields.points.area[failing].sum():.2g}")
    if not np.ptp(positions, axis=0).any():
        return Message("It fails at this point alone.")
    low, high = show(positions.min(0)), show(positions.max(0))
    return Message("It fails over {area:g} m², between {low} and {high}.", area=area, low=low, high=high)


def _cure(check: str, worst: int, layer: int, faces: Faces, needed: PlateDesign, laid: Laid) -> str:
    if _steel_serves(check, needed)[worst]:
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


def _steel_serves(check: str, needed: PlateDesign) -> np.ndarray:
    """(n,): where enough steel would mend the check."""
    met = needed.checks[check].utilisation <= SLACK if check in needed.checks else True
    return met & ~needed.too_thin & (check not in OF_THE_CONCRETE)


def _remedies_for(
    check: str, fields: AnalysisResults, name: str, own: np.ndarray, demand: Demand, needed: PlateDesign, laid: Laid
) -> tuple[Remedy, ...]:
    """More of the user's own bars where they serve, and elsewhere more thickness."""
    found, checked, remedies = laid.checked.checks[check], laid.checked, []
    assert checked.provided is not None
    short = (found.by_layer > SLACK) & _steel_serves(check, needed)[:, None] & np.array(laid.given)
    for column in np.flatnonzero(short.any(axis=0)).tolist():
        rows, layout = short[:, column], laid.layouts[column]
        has = checked.provided[rows, column]
        lack = np.maximum(checked.required[rows, column] - has, 0.05 * has).max()
        area = (layout.base.area if layout else 0) + float(lack)
        remedies.append(Remedy(Change.BARS, name, area, layer=LAYERS[column]))
    cells = fields.points.cell[own]
    thin = np.flatnonzero((found.utilisation > SLACK) & ~short.any(axis=1))
    if len(rows := _worst(thin, found.utilisation, fields.mesh.zone[cells], demand.thickness)):
        inside = 0.99 * fields.points.position[own[rows]] + 0.01 * fields.mesh.centres[cells[rows]]
        for at, thickness in zip(inside, _thickness(check, rows, demand, needed, laid).tolist(), strict=True):
            remedies += [Remedy(Change.THICKNESS, name, thickness, at)] * bool(np.isfinite(thickness))
    return tuple(remedies)


def _worst(rows: np.ndarray, used: np.ndarray, zone: np.ndarray, thickness: np.ndarray) -> np.ndarray:
    """The worst of the failing rows in each zone, and in each quarter of a taper."""
    rows = rows[np.argsort(-used[rows].round(9), kind="stable")]
    quarter = (3.999 * (thickness[rows] - thickness.min()) / max(np.ptp(thickness), 1e-6)).astype(int)
    group = 4 * zone[rows] + quarter
    order = np.argsort(group, kind="stable")
    rank = np.empty(len(rows), dtype=int)
    rank[order] = np.arange(len(rows)) - np.searchsorted(group[order], group[order])
    return rows[np.argsort(rank, kind="stable")[: min(MOST_POINTS, int((rank < WORST_POINTS).sum()))]]


def _thickness(check: str, rows: np.ndarray, demand: Demand, needed: PlateDesign, laid: Laid) -> np.ndarray:
    """The least with which each point can be designed, or NaN. A check of the concrete always yields in the end."""
    tiled = np.tile(rows, len(THICKENINGS))
    trials = np.outer(THICKENINGS, demand.thickness[rows])
    many = replace(demand[tiled], thickness=trials.ravel())
    design = many.design(laid.basis)
    spared = (design.reason == "shear") & all(laid.given)  # the user's own bars resist it, and not the required ones
    holds = (~design.too_thin | spared) & (design.required.max(axis=1) <= ROOMY * many.thickness)
    same_bars = _steel_serves(check, needed)[tiled] | (check in OF_THE_CONCRETE and check != "maximum steel")
    if same_bars.any() or check == "maximum steel":
        used = many.design(laid.basis, bars_at(laid.bars, tiled)).checks[check].utilisation
        holds &= (used <= SLACK) | ~(same_bars | (check == "maximum steel" and any(laid.given)))
    holds = holds.reshape(trials.shape)
    crushed = np.isin(needed.reason[rows], CRUSHING)
    holds[-1] |= (check in OF_THE_CONCRETE and check != "maximum steel") | (crushed & (check == "strength"))
    return np.where(holds.any(axis=0), trials[holds.argmax(axis=0), np.arange(len(rows))], np.nan)
