"""One whole run: analysis, design and every check."""

from contextlib import nullcontext

from plita.checking.dynamics import review_dynamics
from plita.checking.outcome import Outcome
from plita.checking.results import CheckKind, CheckResult
from plita.checking.slender import review_slenderness
from plita.design.working import MOST_USED
from plita.fem.analysis import analyse
from plita.files.model import Project


def run_project(project: Project) -> Outcome:
    with project.template.explaining() if project.template else nullcontext():
        return _run(project)


def _run(project: Project) -> Outcome:
    if project.design or project.soil or project.checks.model_fields_set:
        from plita.checking import reviewing  # a plain analysis starts sooner without it

        reviewing.vet(project)
        outcome = reviewing.review(project, _analysed(project))
    else:
        outcome = _analysed(project)
    outcome = review_dynamics(outcome)
    return review_slenderness(project.template.review(outcome) if project.template else outcome)


def _analysed(project: Project) -> Outcome:
    analysis, verdicts = analyse(project.model), []
    if wanted := project.model.meshing.accuracy:
        error = analysis.mesh_error
        verdicts.append(CheckResult(CheckKind.MESH_ACCURACY, "", MOST_USED if error is None else error / wanted))
    warnings = (*project.warnings, *analysis.warnings)
    return Outcome(analysis, None, tuple(verdicts), warnings, workings=project.workings)
