"""The mesh error of the checks that have not found their own."""

from dataclasses import replace

import numpy as np

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult, State
from plita.fem.analysis import Analysis
from plita.fem.results import AnalysisResults

RESOLUTION = 0.03  # the least error that is stated: a load typed as a sized point and as a patch differs so much
_EXACT = (CheckKind.MESH_ACCURACY, CheckKind.FLOTATION, CheckKind.SLIDING, CheckKind.OVERTURNING)
_RESTS_ON = {
    CheckKind.DEFLECTION: ("w",),
    CheckKind.SETTLEMENT: ("p",),
    CheckKind.BEARING: ("p",),
    CheckKind.SHELL_BUCKLING: ("Nx", "Ny"),
}


def with_errors(outcome: DesignReport) -> DesignReport:
    """They get the error of the forces that they rest on. Those that rest on statics alone have none."""
    analysis = outcome.analysis
    if not (analysis.comparison and outcome.verdicts):
        return outcome
    beams = {beam.name: index for index, beam in enumerate(analysis.fields.model.beams)}
    in_beams = _beam_errors(analysis) if beams else np.zeros(0)

    def share(result: CheckResult) -> float:
        if result.subject in beams:
            return float(in_beams[beams[result.subject]])
        if result.check is CheckKind.BUCKLING:
            return (outcome.buckling and outcome.buckling.error) or 0.0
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
        shear = 10 * np.hypot(qy, qz)  # concrete is ten times weaker in shear
        return np.c_[n + 6 * my / height + 6 * mz / width, shear]

    assert analysis.comparison
    ours, theirs = greatest(analysis.fields), greatest(analysis.comparison.fields)
    return analysis.comparison.error(ours, theirs).max(axis=1) / np.maximum(ours.max(axis=1), 1e-9)
