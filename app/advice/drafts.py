"""The user's tables with the changes so far."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from plita.advice.bars import with_own_bars
from plita.advice.changes import Changes, step_of
from plita.advice.measures import same_check
from plita.advice.sizes import Keys, metres
from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult
from plita.inputs.key_paths import Steps, value_at, with_value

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
