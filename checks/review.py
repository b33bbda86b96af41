"""All that [design], [checks] and [soil] ask for."""

from collections.abc import Iterator

from plita.checks.conditions import design_bases
from plita.checks.deflection import check_deflection, vet_deflection
from plita.checks.design_report import DesignReport
from plita.checks.ground.bearing import vet_ground
from plita.checks.ground.stability import factors_for
from plita.checks.load_cases import unplaced_cases
from plita.checks.project import Project
from plita.checks.reinforcement import review_design
from plita.messages import Message


def review_parts(project: Project, outcome: DesignReport) -> DesignReport:
    """Surfaces and beams: their design, the load cases that it left out, and their deflections."""
    outcome = outcome.adding(warnings=_brief_holders(project))
    outcome = review_design(outcome, project.design) if project.design else outcome
    checks = list(unplaced_cases(project))
    if steel := outcome.reinforcement:
        for deflection in project.checks.deflection:
            checks += check_deflection(outcome.analysis.fields, steel, deflection)
    return outcome.adding(checks=checks)


def vet(project: Project) -> None:
    """Refuse what can be refused before the model is solved."""
    if project.design:
        design_bases(project.model, project.design)
    for asked in project.checks.stability.values():
        factors_for(project, asked)
    vet_ground(project)
    vet_deflection(project)


def _brief_holders(project: Project) -> Iterator[str]:
    for check, asked in project.checks.stability.items():
        for name in (name for name in asked.holding if name in project.short_term):
            yield Message(
                '{key}: counts on "{case}", a load that may be absent.', key=f"checks.{check}.holding", case=name
            )
