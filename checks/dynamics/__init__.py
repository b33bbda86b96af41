"""What modes, buckling, second-order forces and earthquakes add to an outcome. A static run imports none of it."""

from plita.checks.design_report import DesignReport
from plita.progress import step


def review_dynamics(outcome: DesignReport) -> DesignReport:
    model = outcome.analysis.fields.model
    if not (model.modes or model.second_order or model.earthquakes):
        return outcome
    from plita.checks.dynamics import buckling, common, earthquakes, second_order, vibration

    if model.modes:
        meshes = common.both_meshes(outcome)
        if model.modes.count:
            step("Finding the natural modes")
            outcome = vibration.review_vibration(outcome, model.modes, meshes)
        if model.modes.buckling:
            step("Finding the buckling factors")
            outcome = buckling.review_buckling(outcome, model.modes, meshes)
    if model.second_order:
        outcome = second_order.review_second_order(outcome, model.second_order)
    return earthquakes.review_earthquakes(outcome)
