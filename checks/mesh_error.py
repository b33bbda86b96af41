"""The mesh error of the steel and of the checks, from the second mesh."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult, State
from plita.checks.shear.demand import FAR
from plita.checks.surfaces.bar_layout import Laid, provided, with_needs
from plita.checks.surfaces.demand import Demand
from plita.checks.surfaces.development import Unfolded, place
from plita.checks.surfaces.forces import SurfaceForces
from plita.design.plate import Check, PlateDesign
from plita.design.settings import DesignSettings
from plita.fem.analysis import Analysis
from plita.fem.results import AnalysisResults
from plita.meshes.merge import within

TRIED = 12  # of the worst points of each check and each layer
RESOLUTION = 0.03  # the least error that is stated: a load typed as a sized point and as a patch differs so much
_EXACT = (CheckKind.MESH_ACCURACY, CheckKind.FLOTATION, CheckKind.SLIDING, CheckKind.OVERTURNING)
_RESTS_ON = {
    CheckKind.DEFLECTION: ("w",),
    CheckKind.SETTLEMENT: ("p",),
    CheckKind.BEARING: ("p",),
    CheckKind.SHELL_BUCKLING: ("Nx", "Ny"),
}


def mesh_errors(
    analysis: Analysis,
    second: SurfaceForces,
    surface: int,
    demand: Demand,
    basis: DesignSettings,
    laid: Laid,
    plate: PlateDesign,
    flat: Unfolded,
) -> tuple[np.ndarray, dict[str, float]]:
    """Of each layer's greatest required steel, and of each check's greatest utilisation with the same bars.

    The second mesh is designed round the first one's worst points, and wherever its own forces are extreme.
    """
    assert analysis.comparison
    ours, theirs, whole = analysis.fields.points, second.fields.points, second.of(surface)
    values = np.c_[plate.required, *(check.utilisation for check in plate.checks.values())]
    worst = np.flatnonzero(ours.surface == surface)[np.unique(np.argsort(-values, axis=0, kind="stable")[:TRIED])]
    positions = theirs.position[theirs.surface == surface]
    sizes = analysis.fields.mesh.radii[ours.cell[worst]] * (1.01 if analysis.comparison.finer else 2.5)
    envelope = second.fields.envelope(whole.solved, whole.situations.names)
    extreme = np.r_[envelope.least.argmin(axis=0), envelope.greatest.argmax(axis=0)]
    if "shear" in plate.checks:
        extreme = np.r_[extreme, _most_sheared(whole, plate.checks["shear"])]
    rows = np.union1d(within(KDTree(positions), ours.position[worst], sizes)[1], extreme)

    other = replace(whole[rows], member=demand.member)
    xy = np.repeat(flat.xy[:1], len(rows), 0) if flat.kind == "none" else place(second.fields, surface, positions[rows])
    found = with_needs(other.design(laid.basis, provided(laid.layouts, xy)), other.design(basis))
    error = analysis.comparison.error
    checks = {
        name: max(float(error(used, found.checks[name].utilisation.max())), RESOLUTION * used)
        for name, check in plate.checks.items()
        for used in [float(check.utilisation.max())]
    }
    return error(plate.required.max(axis=0), found.required.max(axis=0)), checks


def _most_sheared(demand: Demand, ours: Check) -> np.ndarray:
    """Points with the greatest shear that no support relieves, under the combination that governs the first mesh."""
    mix = demand.situations.mix[[max(ours.combination[ours.utilisation.argmax()], 0)]]
    sections = demand.shear.sections(mix, np.tensordot(mix, demand.solved, axes=1))
    stress = np.abs(sections.forces[0, :, 6:]).sum(axis=1) / demand.thickness[sections.point]
    return sections.point[np.argsort(-stress * (sections.span[0] >= FAR))[:TRIED]]


def with_errors(outcome: DesignReport) -> DesignReport:
    """The other checks get the error of the forces that they rest on. Those that rest on statics alone have none."""
    analysis = outcome.analysis
    if not analysis.comparison:
        return outcome
    beams = {beam.name: index for index, beam in enumerate(analysis.fields.model.beams)}
    in_beams = _beam_errors(analysis) if beams else np.zeros(0)

    def share(result: CheckResult) -> float:
        if result.subject in beams:
            return float(in_beams[beams[result.subject]])
        if result.check is CheckKind.BUCKLING:
            return outcome.extra["modes"]["buckling_error"] or 0.0
        fields = _RESTS_ON.get(result.check, ())
        own = [item for item in analysis.extremes if item.field in fields and result.subject in ("", item.surface)]
        worst = max(own, key=lambda item: abs(item.value), default=None)
        return (worst.error or 0.0) / abs(worst.value) if worst and worst.value else 0.0

    def stated(result: CheckResult) -> CheckResult:
        if result.error is not None or result.state is State.NOT_CHECKED or result.check in _EXACT:
            return result
        return replace(result, error=result.utilisation * max(share(result), RESOLUTION))

    return replace(outcome, checks=tuple(map(stated, outcome.checks)))


def _beam_errors(analysis: Analysis) -> np.ndarray:
    """(beams,): of the greatest stress from the axial force and both moments, or of the greatest shear."""

    def greatest(fields: AnalysisResults) -> np.ndarray:
        envelope, beams = fields.envelope(fields.bars, fields.governing("N")), fields.model.beams
        forces = np.zeros((len(beams), 6))
        np.maximum.at(forces, fields.mesh.member, np.maximum(envelope.greatest, -envelope.least).max(axis=1))
        width, height = np.transpose([beam.section.outline for beam in beams])
        n, qy, qz, _, my, mz = forces.T
        return np.c_[
            n + 6 * my / height + 6 * mz / width, 10 * np.hypot(qy, qz)
        ]  # concrete is ten times weaker in shear

    assert analysis.comparison
    ours, theirs = greatest(analysis.fields), greatest(analysis.comparison.fields)
    return analysis.comparison.error(ours, theirs).max(axis=1) / np.maximum(ours.max(axis=1), 1e-9)
