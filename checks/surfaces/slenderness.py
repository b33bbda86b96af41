"""Compressed surfaces without an effective length: whether another analysis has answered for them."""

import numpy as np

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult
from plita.design.notes import UNBRACED
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import Flat
from plita.messages import Message

STOCKY = 80  # a linear buckling factor: cracked, with an eighth of its stiffness, a plate's moments grow by a tenth
FLAT = Message("Give effective_length, or add [second_order].")
CURVED = Message("Give effective_length, or name an ultimate combination in modes.buckling.")
BY_BUCKLING = Message(
    "Compressed surfaces without an effective length are judged by buckling; their moments are not magnified."
)
BY_SECOND_ORDER = Message(
    "Compressed flat surfaces without an effective length are designed for the second-order forces."
)
AS_FLANGE = Message(
    "A floor whose only compression is that of its ribs' flanges has none as a whole, so slenderness does not apply."
)


def review_slenderness(outcome: DesignReport) -> DesignReport:
    """A shell fails by its imperfections, so it needs a reduced buckling load. A plate fails by its growing moments."""
    if not outcome.reinforcement:
        return outcome
    fields = outcome.analysis.fields
    model, ultimate = fields.model, set(fields.of_kind("ultimate"))
    static = {item.name for item in model.combinations if item.name in ultimate and not model.shakes(item)}
    magnified = bool(model.second_order and static <= set(model.second_order.among(model)))
    buckled = bool(model.modes and ultimate & set(model.modes.buckling))
    stocky = buckled and outcome.buckling and (outcome.buckling.factors >= STOCKY).all()
    judged = {verdict.subject for verdict in outcome.verdicts if verdict.check is CheckKind.SHELL_BUCKLING}
    flat = {surface.name for surface in model.surfaces if isinstance(surface.shape, Flat)}
    notes, left = [], dict[str, list[str]]()
    for name in (surface.name for surface in outcome.reinforcement.surfaces if UNBRACED in surface.plate.unchecked):
        if name in flat and _is_flange(fields, name):
            notes.append(AS_FLANGE)
        elif name in flat and magnified:
            notes.append(BY_SECOND_ORDER)
        elif name in judged or (stocky if name in flat else buckled):
            notes.append(BY_BUCKLING)
        else:
            left.setdefault(FLAT if name in flat else CURVED, []).append(name)
    gaps = [CheckResult.not_checked(CheckKind.SLENDERNESS, names, UNBRACED.why, cure) for cure, names in left.items()]
    return outcome.adding(checks=gaps, notes=dict.fromkeys(notes))


def _is_flange(fields: AnalysisResults, name: str) -> bool:
    """A level slab with ribs off its mid-plane, in a structure that only vertical loads act on."""
    mesh, forces = fields.mesh, np.abs(fields.solution.loading.forces.reshape(-1, 6)[:, :3])
    cells = mesh.cells_of((name,))
    ribs = np.isin(mesh.bars, mesh.cells[cells]).all(axis=1) & (fields.structure.bars.offset != 0)
    level, upright = np.abs(mesh.axes[cells, 2, 2]).min() > 0.999, forces[:, :2].sum() <= 1e-6 * forces.sum()
    return bool(level and upright and ribs.any() and not fields.model.earthquakes)
