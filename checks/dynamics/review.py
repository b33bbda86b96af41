"""What modes, buckling, second-order forces and earthquakes add to a report."""

from dataclasses import replace

from plita.checks.design_report import DesignReport
from plita.checks.dynamics.buckling import review_buckling
from plita.checks.dynamics.common import both_meshes
from plita.checks.dynamics.earthquakes import review_earthquakes
from plita.checks.dynamics.second_order import review_second_order
from plita.checks.dynamics.vibration import review_vibration
from plita.progress import step


def review_dynamics(outcome: DesignReport) -> DesignReport:
    model = outcome.analysis.fields.model
    if model.modes:
        meshes = both_meshes(outcome)
        if model.modes.count:
            step("Finding the natural modes")
            outcome = review_vibration(outcome, model.modes, meshes)
        if model.modes.buckling:
            step("Finding the buckling factors")
            outcome = review_buckling(outcome, model.modes, meshes)
    if model.second_order:
        outcome = review_second_order(outcome, model.second_order)
    outcome = review_earthquakes(outcome)
    return replace(outcome, warnings=tuple(dict.fromkeys(outcome.warnings)))  # several of them weigh the same mass
