"""What would mend a failed check of a surface, if its forces stayed as they are."""

from dataclasses import replace

import numpy as np

from plita.checks.results import Change, Remedy
from plita.checks.surfaces.bar_layout import OF_THE_CONCRETE, Laid
from plita.checks.surfaces.demand import Demand, bars_at
from plita.design.calculation import SLACK
from plita.design.plate import PlateDesign
from plita.design.strips import LAYERS
from plita.fem.results import AnalysisResults

WORST_POINTS = 8  # of each zone, at which a thickness that would serve is sought
MOST_POINTS = 160
THICKENINGS = np.geomspace(1.015, 3, 45)
CRUSHING = ("buckling", "compression zone", "twist")
ROOMY = 0.015  # the ratio of steel in a layer that bars can still be chosen for


def steel_serves(check: str, needed: PlateDesign) -> np.ndarray:
    """(n,): where enough steel would mend the check."""
    met = needed.checks[check].utilisation <= SLACK if check in needed.checks else True
    return met & ~needed.too_thin & (check not in OF_THE_CONCRETE)


def remedies_for(
    check: str, fields: AnalysisResults, name: str, own: np.ndarray, demand: Demand, needed: PlateDesign, laid: Laid
) -> tuple[Remedy, ...]:
    """More of the user's own bars where they serve, and elsewhere more thickness."""
    found, checked, remedies = laid.checked.checks[check], laid.checked, []
    assert checked.provided is not None
    short = (found.by_layer > SLACK) & steel_serves(check, needed)[:, None] & np.array(laid.given)
    for column in np.flatnonzero(short.any(axis=0)).tolist():
        rows, layout = short[:, column], laid.layouts[column]
        has = checked.provided[rows, column]
        lack = np.maximum(checked.required[rows, column] - has, 0.05 * has).max()
        remedies.append(
            Remedy(Change.BARS, name, (layout.base.area if layout else 0) + float(lack), layer=LAYERS[column])
        )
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
    same_bars = steel_serves(check, needed)[tiled] | (check in OF_THE_CONCRETE and check != "maximum steel")
    if same_bars.any() or check == "maximum steel":
        used = many.design(laid.basis, bars_at(laid.bars, tiled)).checks[check].utilisation
        holds &= (used <= SLACK) | ~(same_bars | (check == "maximum steel" and any(laid.given)))
    holds = holds.reshape(trials.shape)
    crushed = np.isin(needed.reason[rows], CRUSHING)
    holds[-1] |= (check in OF_THE_CONCRETE and check != "maximum steel") | (crushed & (check == "strength"))
    return np.where(holds.any(axis=0), trials[holds.argmax(axis=0), np.arange(len(rows))], np.nan)
