"""First-order and second-order displacements side by side."""

from dataclasses import replace

import numpy as np

from plita.checks.combinations import acting_loads
from plita.checks.design_report import DesignReport, Listing, Sway
from plita.checks.results import CheckKind, CheckResult
from plita.fem.model import SecondOrder
from plita.fem.results import AnalysisResults
from plita.loads.areas import Liquid
from plita.loads.granular import Bulk
from plita.messages import Message, terms

RAISED = 0.5  # of the contents' depth, above the structure's foot
UNSHIFTED = Message(
    "{key}: the pressures of stored contents do not follow the lean, so the overturning moment is too low. "
    "Raise the tilt to make up for it, as the water-tower template does.",
    key="second_order.tilt",
)


def review_second_order(outcome: DesignReport) -> DesignReport:
    """Sets each combination's greatest sway beside the one that its cases add up to."""
    fields, solution = outcome.analysis.fields, outcome.analysis.fields.solution
    if not (wanted := fields.model.second_order):
        return outcome

    def greatest(weights: np.ndarray) -> float:
        return float(np.linalg.norm((weights @ solution.displacements).reshape(-1, 6)[:, :3], axis=1).max())

    names = wanted.among(fields.model)
    sways = {name: Sway(greatest(solution.first_order(name)), greatest(solution.weights(name))) for name in names}
    notes = [Message("Second-order forces use E as given. Lower E to allow for cracking and creep.")]
    if any(wanted.tilt):
        notes.append(Message("They include an initial tilt of {tilt:.3g}.", tilt=float(np.hypot(*wanted.tilt))))
    why = Message("Combinations with an earthquake are of the first order.")
    cure = Message("Check separately that the weight times the sway adds under a tenth to their moments.")
    gaps = [CheckResult.not_checked(CheckKind.SLENDERNESS, name, why, cure) for name in fields.model.earthquakes]
    warnings = [UNSHIFTED] * _contents_lean(fields, wanted)
    headings = terms("Combination", "Greatest displacement, first order, mm", "Second order, mm")
    rows = [(name, 1e3 * first, 1e3 * second) for name, (first, second) in sways.items()]
    listing = Listing(Message("Second-order effects"), headings, tuple(rows))
    return replace(outcome, second_order=sways).adding(listings=[listing], notes=notes, warnings=warnings, checks=gaps)


def _contents_lean(fields: AnalysisResults, wanted: SecondOrder) -> bool:
    """Whether a liquid or a bulk solid is tilted, or stands high enough to sway."""
    model, mesh, names = fields.model, fields.mesh, wanted.among(fields.model)
    for load in acting_loads(model, (item for item in model.combinations if item.name in names)):
        if isinstance(load, Liquid | Bulk):
            floor = mesh.nodes[mesh.cells[mesh.cells_of(load.on)], 2].min()
            if any(wanted.tilt) or floor - mesh.nodes[:, 2].min() > RAISED * (load.level - floor):
                return True
    return False
