"""One whole run: analysis, design and every check."""

from contextlib import nullcontext
from dataclasses import replace

from plita.checks.coverage import gaps_without_design
from plita.checks.design_report import DesignReport
from plita.checks.dynamics.earthquakes import review_earthquakes
from plita.checks.dynamics.modes import review_modes
from plita.checks.dynamics.second_order import review_second_order
from plita.checks.ground.face_down import blaming_face_down, warn_face_down
from plita.checks.mesh_error import with_errors
from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.checks.surfaces.slenderness import review_slenderness
from plita.fem.analysis import analyse
from plita.messages import Message


def run_project(project: Project) -> DesignReport:
    with project.template.explaining() if project.template else nullcontext():
        return _run(project)


def _run(project: Project) -> DesignReport:
    """Each step adds to the report, and reads only what those before it have found."""
    if project.is_checked:
        from plita.checks.review import review_parts, vet  # a plain analysis is spared the import

        vet(project)
        outcome = review_parts(project, _analysed(project))
    else:
        outcome = _analysed(project)
    outcome = review_earthquakes(review_second_order(review_modes(outcome)))
    outcome = replace(outcome, warnings=tuple(dict.fromkeys(outcome.warnings)))  # several of them weigh the same mass
    outcome = project.template.review(outcome) if project.template else outcome
    outcome = review_slenderness(outcome)
    if project.is_checked or project.has_water:
        from plita.checks.ground.foundation import review_foundation

        outcome = review_foundation(project, outcome)
    if outcome.verdicts and not project.design:
        outcome = outcome.adding(checks=gaps_without_design(project.model))
    return with_errors(outcome)


def _analysed(project: Project) -> DesignReport:
    with blaming_face_down(project):
        analysis, verdicts = analyse(project.model), []
    if wanted := project.model.meshing.accuracy:
        if (error := analysis.mesh_error) is None:
            why = Message("No second mesh of a workable size could be made.")
            cure = Message("Compare the results of two sizes of mesh.")
            verdicts.append(CheckResult.not_checked(CheckKind.MESH_ACCURACY, "", why, cure))
        else:
            verdicts.append(CheckResult(CheckKind.MESH_ACCURACY, "", error / wanted))
    warnings = (*project.warnings, *warn_face_down(project, analysis.fields), *analysis.warnings)
    model = analysis.fields.model
    named = (item.name for items in (model.combinations, model.surfaces, model.beams, model.supports) for item in items)
    labels = {str(name): name for name in named if isinstance(name, Message)}  # the generated ones
    notes = analysis.fields.solution.notes
    return DesignReport(analysis, None, tuple(verdicts), warnings, notes, workings=project.workings, labels=labels)
