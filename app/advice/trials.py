"""Runs the changed model, and changes it further until it holds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from plita import progress
from plita.advice.bars import with_own_bars
from plita.advice.changes import Changes, failures_of, step_of
from plita.advice.measures import measures_for, same_check
from plita.advice.sizes import Keys, metres
from plita.checks.advice import Advice, Proof
from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult
from plita.checks.run import run_project
from plita.errors import InputError
from plita.inputs.key_paths import Steps, value_at, with_value
from plita.projects import project_from

BOLDNESS = (1.0, 1.0, 1.3, 1.7, 2.2)  # of each round's steps
MOST_RUNS, MOST_TRIMS = 6, 2
MOST_COUNTED = 3  # of a utilisation, when trials that fail are compared
BUDGET = 6_000_000  # of all trials together, in elements times combinations
ANALYSIS = 25  # what solving costs, in combinations
MEMBER = 50_000  # what the design of a column or a rib costs
LIFT_OFF = 2  # what each load that is solved by iteration costs, in combinations
LEAP = 1.2  # a size that grew by more than this in one round may have overshot
SNUG = 0.8  # unless a check that called for it, and that chosen bars do not keep near 1, is used to this
OF_SIZE = (
    CheckKind.SHEAR,
    CheckKind.PUNCHING,
    CheckKind.DEFLECTION,
    CheckKind.FLOTATION,
    CheckKind.SHELL_BUCKLING,
    CheckKind.BUCKLING,
    CheckKind.TWIST,
    CheckKind.CONCRETE_STRESS,
)


@dataclass(frozen=True, eq=False)
class Draft:
    tables: Mapping[str, Any]
    reasons: Mapping[Steps, tuple[CheckResult, ...]] = field(default_factory=dict)  # the failures behind each key
    too_small: Mapping[Steps, float] = field(default_factory=dict)  # the last value that each size failed with

    def changed(self, changes: Changes) -> "Draft":
        tables, reasons = self.tables, dict(self.reasons)
        for key, value in changes.values.items():
            tables = with_value(with_own_bars(tables, key), key, value)
            reasons[key] = (*reasons.get(key, ()), *changes.reasons[key])
        before = {key: metres(value_at(self.tables, key) or 0) for key in changes.values if key[0] != "design"}
        return Draft(tables, reasons, {**self.too_small, **before})

    def trimmed(self, outcome: DesignReport) -> "Draft | None":
        """With each size that may have overshot halfway back. `outcome` is this draft's own."""
        used, tables = {same_check(item): item.utilisation for item in outcome.verdicts}, self.tables
        for key, low in self.too_small.items():
            high, step = metres(value_at(tables, key)), step_of(key)
            snug = any(used.get(same_check(item), 0) > SNUG for item in self.reasons[key] if item.check in OF_SIZE)
            middle = step * math.ceil((low + high) / 2 / step - 1e-4)
            if high > LEAP * low and middle < high - 1e-6 and not snug:
                tables = with_value(tables, key, f"{1e3 * middle:.0f} mm")
        before, after = Keys(self.tables), Keys(tables)
        recessed = not after.template and len(after.thickenings()) < len(before.thickenings())  # a template refuses it
        return None if tables is self.tables or recessed else replace(self, tables=tables)


def estimate(tables: Mapping[str, Any], outcome: DesignReport, proof: Proof = "not tried") -> Advice:
    """Under the same forces. Nothing is solved."""
    draft, failures = Draft(tables).changed(Changes(tables, outcome, 1, patient=False)), failures_of(outcome)
    return Advice(measures_for(draft.tables, draft.reasons, failures, failures), proof)


def prove(tables: Mapping[str, Any], folder: Path, outcome: DesignReport) -> Advice:
    """`outcome` is that of `tables`, whose paths start at `folder`. Of trials that all fail, the nearest is given."""
    if (rounds := affordable_runs(outcome)) < 2:
        return estimate(tables, outcome, "too large")
    trials = _Trials(folder, outcome, rounds)
    try:
        trials.escalate(Draft(tables))
        trials.trim()
    except InputError:
        if not trials.done:
            return estimate(tables, outcome, "refused")
    if not trials.done:
        return estimate(tables, outcome)
    draft, left = trials.best.draft, trials.best.left
    measures = measures_for(draft.tables, draft.reasons, failures_of(outcome), [item for item in left if not item.why])
    return Advice(measures, "still fails" if left else "proved", trials.done, left)


@dataclass(frozen=True, eq=False)
class _Trial:
    draft: Draft
    outcome: DesignReport
    left: tuple[CheckResult, ...]

    @property
    def shortfall(self) -> float:
        return sum(MOST_COUNTED if item.why else min(item.utilisation, MOST_COUNTED) for item in self.left)


class _Trials:
    best: _Trial

    def __init__(self, folder: Path, first: DesignReport, rounds: int) -> None:
        self._folder, self._first, self._rounds = folder, first, rounds
        self.done = 0

    def escalate(self, draft: Draft) -> None:
        last = self._first
        for boldness in BOLDNESS[: self._rounds]:
            changes = Changes(draft.tables, last, boldness, patient=self.done < self._rounds - 2)
            if not changes.values:
                break
            trial = self._try(draft := draft.changed(changes))
            if self.done == 1 or trial.shortfall < self.best.shortfall:
                self.best = trial
            last = trial.outcome

    def trim(self) -> None:
        """Bisects between each size that serves and the last that did not."""
        for _ in range(min(MOST_TRIMS, self._rounds - self.done) if self.done else 0):
            if not (draft := self.best.draft.trimmed(self.best.outcome)):
                break
            trial = self._try(draft)
            if set(map(same_check, trial.left)) <= set(map(same_check, self.best.left)):
                self.best = trial
                continue
            again = draft.changed(Changes(draft.tables, trial.outcome, 1, patient=True))
            too_small = {key: again.too_small[key] for key in draft.too_small}
            if too_small == draft.too_small:
                break
            self.best = replace(self.best, draft=replace(self.best.draft, too_small=too_small))

    def _try(self, draft: Draft) -> _Trial:
        progress.step(f"Trying the advice, run {self.done + 1}")
        outcome = _run(draft.tables, self._folder)
        self.done += 1
        return _Trial(draft, outcome, (*failures_of(outcome), *_lost(self._first, outcome)))


def affordable_runs(outcome: DesignReport) -> int:
    """By the model's size, so that the advice is the same on every machine."""
    fields, model, steel = outcome.analysis.fields, outcome.analysis.fields.model, outcome.reinforcement
    lifts = any(zone.subgrade.lift_off for surface in model.surfaces for zone in surface.zones)
    iterated = len(fields.solution.displacements) * bool(lifts or model.second_order)
    analysis = ANALYSIS * (1 + 3 * bool(model.modes or model.earthquakes)) + LIFT_OFF * iterated
    per_element = (len(model.combinations) * bool(steel) + analysis) * (2 if model.meshing.accuracy else 1)
    work = len(fields.mesh.cells) * per_element + MEMBER * len(steel.members if steel else ())
    return min(BUDGET // work, MOST_RUNS)


def _run(tables: Mapping[str, Any], folder: Path) -> DesignReport:
    """Without the second mesh, unless the first is chosen by it."""
    project = project_from(tables, folder)
    meshing = project.model.meshing
    meshing = meshing if meshing.accuracy else replace(meshing, estimate=False)
    return run_project(replace(project, model=replace(project.model, meshing=meshing)))


def _lost(before: DesignReport, after: DesignReport) -> list[CheckResult]:
    """Checks that the changes put beyond reach. A failure is not mended by going unchecked."""
    known = set(map(same_check, before.unchecked))
    made = {item.check for item in before.verdicts if not item.ok}
    return [item for item in after.unchecked if item.check in made and same_check(item) not in known]
