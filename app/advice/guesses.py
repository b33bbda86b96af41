"""Remedies for the failures whose checks give none, from how a resistance grows with a size."""

from plita.checks.design_report import DesignReport
from plita.checks.results import Change, CheckKind, CheckResult, Remedy
from plita.fem.structure import thickness_at

MOST_AT_ONCE = 1.6
# The power of the utilisation by which a surface must grow.
THICKER = {
    CheckKind.PUNCHING: 0.6,
    CheckKind.DEFLECTION: 0.36,
    CheckKind.SHELL_BUCKLING: 0.55,
    CheckKind.BUCKLING: 0.4,
    CheckKind.SLENDERNESS: 0.4,
}
LARGER = 0.35  # and by which a beam must


def remedies_of(failure: CheckResult, outcome: DesignReport) -> tuple[Remedy, ...]:
    if failure.remedies:
        return failure.remedies
    structure = outcome.analysis.fields.structure
    model, mesh = structure.model, structure.mesh
    if any(beam.name == failure.subject and beam.section.width for beam in model.beams):
        return (Remedy(Change.SECTION, failure.subject, min(failure.utilisation**LARGER, MOST_AT_ONCE)),)
    if failure.check not in THICKER or failure.at is None:
        return ()
    on = tuple(surface.name for surface in model.surfaces if surface.name == failure.subject)
    if not len(cell := structure.locate(failure.at[None], on).cell[:1]):
        return ()
    now = float(thickness_at(model, mesh, cell, failure.at[None])[0])
    factor = min(failure.utilisation ** THICKER[failure.check], MOST_AT_ONCE)
    return (Remedy(Change.THICKNESS, model.surfaces[mesh.surface[cell[0]]].name, now * factor, failure.at),)
