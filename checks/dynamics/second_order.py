"""First-order and second-order displacements side by side."""

import numpy as np

from plita.checks.design_report import DesignReport, Listing
from plita.checks.dynamics.common import adding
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


def review_second_order(outcome: DesignReport, wanted: SecondOrder) -> DesignReport:
    """Sets each combination's greatest sway beside the one that its cases add up to."""
    fields = outcome.analysis.fields
    names, rows = wanted.among(fields.model), []
    for name in names:
        first, second = (
            1e3 * float(np.linalg.norm((weights @ fields.solution.displacements).reshape(-1, 6)[:, :3], axis=1).max())
            for weights in (fields.solution.first_order(name), fields.solution.weights(name))
        )
        rows.append((name, first, second))
    notes = [Message("Second-order forces use E as given. Lower E to allow for cracking and creep.")]
    notes += [Message("They include an initial tilt of {tilt:.3g}.", tilt=float(np.hypot(*wanted.tilt)))] * any(
        wanted.tilt
    )
    why = Message("Combinations with an earthquake are of the first order.")
    cure = Message("Check separately that the weight times the sway adds under a tenth to their moments.")
    gaps = [CheckResult.not_checked(CheckKind.SLENDERNESS, name, why, cure) for name in fields.model.earthquakes]
    warnings = [UNSHIFTED] * _contents_lean(fields, wanted)
    headings = terms("Combination", "Greatest displacement, first order, mm", "Second order, mm")
    summary = {name: {"first_order": first, "second_order": second} for name, first, second in rows}
    listing = Listing(Message("Second-order effects"), headings, tuple(rows))
    return adding(outcome, {"second_order": summary}, listings=[listing], notes=notes, warnings=warnings, checks=gaps)


def _contents_lean(fields: AnalysisResults, wanted: SecondOrder) -> bool:
    """Whether a liquid or a bulk solid is tilted, or stands high enough to sway."""
    model, mesh, names = fields.model, fields.mesh, wanted.among(fields.model)
    acting = {case for item in model.combinations if item.name in names for case, f in item.factors.items() if f}
    for load in (load for case in model.cases if case.name in acting for load in case.loads):
        if isinstance(load, Liquid | Bulk):
            floor = mesh.nodes[mesh.cells[mesh.cells_of(load.on)], 2].min()
            if any(wanted.tilt) or floor - mesh.nodes[:, 2].min() > RAISED * (load.level - floor):
                return True
    return False
