"""The governing values of a run, and the numbers by which the terminal and the report cite combinations."""

from collections.abc import Iterable

from plita.fem.extremes import Extreme
from plita.fem.model import Model
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults

MOST_COMBINATIONS = 20  # with more, the large tables hold the cases alone, and the envelope stands for the rest
SMALL = 0.02  # of the largest of its family; a value below this is left out
EITHER_SIGN = ("Mxy", "Nxy", "Qx", "Qy")


def governing_values(extremes: Iterable[Extreme]) -> list[Extreme]:
    """The least and the greatest of each field, or the larger one where the sign does not matter."""
    worst: dict[tuple[str, str], Extreme] = {}
    for item in sorted(extremes, key=lambda item: abs(item.value)):
        if (item.value if item.sense == "max" else -item.value) > SMALL * item.scale:
            worst[item.field, "" if item.field in EITHER_SIGN else item.sense] = item
    return sorted(worst.values(), key=lambda item: (FIELDS.index(item.field), item.value))


def combination_numbers(model: Model) -> dict[str, str]:
    """What stands for each combination where its name is too long for a column."""
    return {item.name: f"#{number}" for number, item in enumerate(model.combinations, 1)}


def listed_results(fields: AnalysisResults) -> tuple[str, ...]:
    """The cases and combinations that the large tables hold."""
    if len(fields.model.combinations) <= MOST_COMBINATIONS:
        return fields.names
    return tuple(case.name for case in fields.model.cases if case.name in fields.names)
