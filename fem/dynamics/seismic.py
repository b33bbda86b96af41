"""Results with earthquakes.

An earthquake's results are maxima without a sign, and no two of them need occur together. Each is formed last,
from the independent loads' finished values: after recovery, averaging, turning into a cut's axes and summing.

It then takes four solved rows, each holding the fields of one sign group. A combination weighs them by
±(1, a, b, ab), with a and b each ±1. Its eight variants pair M with N, and both with the twisting and shearing
forces, in every way that can govern, and all that reads results by `Solution.mix` stays linear.

The Solution itself holds one real state in balance: the one most likely at the moment of the greatest base shear.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, product

import numpy as np

from plita.fem.cuts import CUT_FIELDS, RESULTANTS, Diagram, draw_cut
from plita.fem.dynamics.response import Response, respond
from plita.fem.equations import ILL_CONDITIONED, equations_of
from plita.fem.model import Cut, Model
from plita.fem.peaks import find_peaks
from plita.fem.recovery import FIELDS, Recovery, recover
from plita.fem.results import BAR_FIELDS, AnalysisResults
from plita.fem.static import WORST_IMBALANCE, Solution, balanced, resultant
from plita.loads.cases import Combination
from plita.messages import joined
from plita.progress import step

# Fields that are not named take the combination's own sign.
_GROUPS = (("Nx", "Ny", "Nn", "Nt", "N"), ("Mxy", "Mnt", "Qx", "Qn", "Mz", "T"), ("Nxy", "Nnt"))


def _joined(still: np.ndarray, quakes: Sequence[np.ndarray], names: Sequence[str]) -> np.ndarray:
    """Solved rows, from the static ones and those of each earthquake's loads. `names` are of the last axis."""
    group = np.array([next((n for n, own in enumerate(_GROUPS, 1) if name in own), 0) for name in names])
    maxima = [np.linalg.norm(values, axis=0) for values in quakes]
    return np.concatenate([still, [values * (group == row) for values in maxima for row in range(4)]])


@dataclass(frozen=True, eq=False)
class _Recovery(Recovery):
    sources: tuple[Recovery, ...]  # of the static loads, then of each earthquake

    def _read(self, read: Callable[[Recovery], np.ndarray]) -> np.ndarray:
        return _joined(read(self.sources[0]), [read(source) for source in self.sources[1:]], FIELDS)

    @cached_property
    def at_points(self) -> np.ndarray:
        return self._read(lambda source: source.at_points)

    @cached_property
    def at_centres(self) -> np.ndarray:
        return self._read(lambda source: source.at_centres)

    def in_elements(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        return self._read(lambda source: source.in_elements(cells, xy))

    def anywhere(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        return self._read(lambda source: source.anywhere(cells, xy))


@dataclass(frozen=True, eq=False)
class ShakenFields(AnalysisResults):
    sources: tuple[AnalysisResults, ...]  # of the static loads, then of each earthquake
    responses: tuple[Response, ...]

    def derived(self, read: Callable[[AnalysisResults], np.ndarray], names: Sequence[str] = ("",)) -> np.ndarray:
        return _joined(read(self.sources[0]), [read(source) for source in self.sources[1:]], names)

    @cached_property
    def bars(self) -> np.ndarray:
        return self.derived(lambda source: source.bars, BAR_FIELDS)

    @cached_property
    def smoothed(self) -> np.ndarray:
        return self.derived(lambda source: source.smoothed, FIELDS)

    def diagram(self, cut: Cut) -> Diagram:
        still, *quakes = (draw_cut(source, cut) for source in self.sources)
        values = _joined(still.values, [quake.values for quake in quakes], CUT_FIELDS)
        sums = _joined(still.resultants, [quake.resultants for quake in quakes], RESULTANTS)
        return replace(still, values=values, resultants=sums)


def with_signs(model: Model) -> Model:
    """Adds the missing variants of each combination that has an earthquake, as "name (2)" and so on."""

    def identity(item: Combination) -> tuple[object, ...]:
        factors = {case: abs(f) if case in model.earthquakes else f for case, f in item.factors.items() if f}
        return item.kind, frozenset(factors.items()), _sign(model, item), item.signs

    seen, combinations = {identity(item) for item in model.combinations}, []
    taken = {item.name for item in model.combinations} | {case.name for case in model.cases}
    for item in model.combinations:
        combinations.append(item)
        for sense, a, b in product((1, -1), repeat=3) if model.shakes(item) else ():
            factors = {case: f * sense if case in model.earthquakes else f for case, f in item.factors.items()}
            variant = replace(item, factors=factors, signs=(a, b))
            if identity(variant) not in seen:
                name = next(name for number in count(2) if (name := joined([item.name, f"({number})"])) not in taken)
                seen.add(identity(variant))
                taken.add(name)
                combinations.append(replace(variant, name=name))
    return replace(model, combinations=tuple(combinations))


def _sign(model: Model, item: Combination) -> float:
    """That of the first earthquake. Others in the combination add to it, and never cancel it."""
    return next((float(np.sign(item.factors[case])) for case in model.earthquakes if item.factors.get(case)), 0.0)


def shake(still: Solution) -> ShakenFields:
    """`still` has the static loads, with nothing in the earthquakes' cases."""
    step("Finding the response to the earthquake")
    model, equations = still.structure.model, equations_of(still.structure, still.supports)
    solution, solutions, responses = still, [still], []
    for case, quake in model.earthquakes.items():
        own = respond(equations, case, quake)
        forces = np.concatenate([response.forces for response in own])
        loading = replace(still.loading.combined(np.zeros((len(forces), len(still.displacements)))), forces=forces)
        displacements = equations.solve([quake.key] * len(forces), forces, loading.moved)
        likely = np.zeros((4, len(forces)))
        likely[0] = np.concatenate([response.shears / max(response.base_shear, 1e-30) for response in own])
        state = balanced(equations, loading.combined(likely), likely @ displacements)
        if not state.imbalance.max() <= WORST_IMBALANCE:
            raise ILL_CONDITIONED
        weights = [np.full(4, float(other.name == case)) for other in model.cases] + [
            _sign(model, item) * abs(item.factors.get(case, 0)) * np.kron([1, item.signs[1]], [1, item.signs[0]])
            for item in model.combinations
        ]
        of_cases = np.array(weights)[: len(model.cases), 0]
        applied = solution.applied + np.outer(of_cases, resultant(state.loading.forces)[0])
        warnings = dict.fromkeys([*solution.warnings, *(warning for item in own for warning in item.warnings)])
        solution = solution.extended(state, np.c_[solution.mix, weights])
        solution = replace(solution, applied=applied, warnings=tuple(warnings))
        solutions.append(balanced(equations, loading, displacements))
        responses += own
    plain = recover(solution)
    peaks, sources = find_peaks(plain), tuple(recover(each) for each in solutions)
    recovery = _Recovery(solution, plain.points, plain.places, plain.moments, plain.membrane, sources)
    fields = tuple(AnalysisResults(source.solution, source, peaks) for source in sources)
    return ShakenFields(solution, recovery, peaks, fields, tuple(responses))
