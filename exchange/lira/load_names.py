"""From the way a table names a load to a mix of the solved ones."""

import re

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import Document
from plita.exchange.lira.numbering import load_numbers
from plita.exchange.lira.tables import LoadName
from plita.fem.static import Solution


def static_names(solution: Solution) -> set[str]:
    """The solved cases and combinations, but for earthquakes, whose results have no sign."""
    model = solution.structure.model
    return set(solution.names) - {*model.earthquakes, *(item.name for item in model.combinations if model.shakes(item))}


def weights_of(load: LoadName, solution: Solution, rules: Document | None) -> np.ndarray | None:
    """None for a load that the model lacks. `rules` is the task's document 8, which РСУ rows need."""
    model, static = solution.structure.model, static_names(solution)
    cases, combinations = load_numbers(model.cases), load_numbers(model.combinations)
    if load.cases:
        lifts = any(zone.subgrade.lift_off for surface in model.surfaces for zone in surface.zones)
        factors = None if lifts else _factors(load, rules)
        if not factors or not static.issuperset(names := [_find(str(case), cases) for case in factors]):
            return None
        return np.array(list(factors.values())) @ np.array([solution.weights(name) for name in names])
    if not load.name:
        if len(cases) > 1:
            raise InputError("", f"names no load case, and the model has {len(cases)}", "Say which with --case.")
        name = next(iter(cases))
    elif load.combined or (load.name in combinations and not load.name.isdecimal()):
        name = _find(load.name, combinations)
    else:
        name = _find(load.name, cases)
    return solution.weights(name) if name in static else None


def _find(given: str, numbers: dict[str, int]) -> str:
    """By name, or else by the number that it has in an exported task."""
    by_name = {name.lower(): name for name in numbers} | {name: name for name in numbers}
    if name := by_name.get(given) or by_name.get(given.lower()):
        return name
    found = re.fullmatch(r"(?:[^\W\d]{1,20}[\s.№#]{0,9}){0,2}([0-9]{1,9})(?:[.,]0+)?(?:[.:]?\s.*|[-.:]\D.*)?", given)
    return next((name for name, number in numbers.items() if found and number == int(found[1])), "")


def _factors(load: LoadName, rules: Document | None) -> dict[int, float] | None:
    """Each listed case with its column's factor, reversed if negative, and over γf in a group ending in 2."""
    factors: dict[int, float] = {}
    for item in re.split(r"[\s,;]+", load.cases.strip(" ,;")):
        if not (found := re.fullmatch(r"(-?)([0-9]{1,3})(?:-([0-9]{1,3}))?", item)):
            return None
        factors |= dict.fromkeys(range(int(found[2]), int(found[3] or found[2]) + 1), -1.0 if found[1] else 1.0)
    column = int(load.column) if re.fullmatch("[0-9]{1,3}", load.column) else 1
    characteristic = load.group.endswith("2")
    if rules is None or not len(rules):
        return factors if column == 1 and not characteristic else None
    for case in factors:
        if not (0 < case <= len(rules) and 8 + column < rules.values.shape[1]):
            return None
        safety, share = rules.values[case - 1, [7, 8 + column]]
        if not (safety > 0 and np.isfinite(share)):
            return None
        factors[case] *= share / (safety if characteristic else 1)
    return factors
