"""The load combinations as the checks take them: in order of their kinds, and with the cases that act in them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from plita.design.calculation import ROUND_OFF
from plita.fem.model import Model
from plita.fem.results import AnalysisResults
from plita.loads.actions import Load
from plita.loads.areas import Liquid
from plita.loads.cases import Combination, CombinationKind

KINDS: tuple[CombinationKind, ...] = ("ultimate", "long_term", "total")


@dataclass(frozen=True, eq=False)
class Situations:
    """The combinations in the designer's order: ultimate, long-term, total."""

    names: tuple[str, ...]
    mix: np.ndarray  # (names, solved)
    factors: np.ndarray  # (names, cases)
    ultimate: slice
    long_term: slice
    total: slice

    @staticmethod
    def of(results: AnalysisResults) -> "Situations":
        model, row = results.model, {name: index for index, name in enumerate(results.names)}
        ordered = [item for kind in KINDS for item in model.combinations if item.kind == kind]
        first, second, _ = np.cumsum([len(results.of_kind(kind)) for kind in KINDS]).tolist()
        names = tuple(item.name for item in ordered)
        mix = results.solution.mix[[row[name] for name in names]]
        factors = [[item.factors.get(case.name, 0.0) for case in model.cases] for item in ordered]
        by_kind = slice(0, first), slice(first, second), slice(second, len(names))
        return Situations(names, mix, np.reshape(factors, (len(names), len(model.cases))), *by_kind)


def cleaned(forces: np.ndarray) -> np.ndarray:
    """Without the analysis's round-off, which would take a worked calculation down needless branches."""
    return np.where(np.abs(forces) < ROUND_OFF, 0.0, forces)


def acting_cases(combinations: Iterable[Combination]) -> set[str]:
    return {name for item in combinations for name, factor in item.factors.items() if factor}


def acting_loads(model: Model, combinations: Iterable[Combination]) -> list[Load]:
    acting = acting_cases(combinations)
    return [load for case in model.cases if case.name in acting for load in case.loads]


def liquid_levels(model: Model) -> dict[str, float]:
    """The highest level of liquid against each wetted surface.

    It is that of the long-term combinations, under which tightness is judged, so a test filling does not count.
    Without them it is that of the total ones, and failing those of the ultimate ones.
    """
    for kind in ("long_term", "total", "ultimate"):
        loads = acting_loads(model, (item for item in model.combinations if item.kind == kind))
        if liquids := sorted((load for load in loads if isinstance(load, Liquid)), key=lambda load: load.level):
            return {name: load.level for load in liquids for name in load.on}
    return {}
