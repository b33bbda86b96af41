"""The list of what would mend a model's failures, as the views show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from plita.checks.results import CheckResult

Value = str | list[str] | dict[str, str]  # as it is typed in a file
Proof = Literal["proved", "still fails", "too large", "refused", "not tried"]


@dataclass(frozen=True, eq=False)
class Measure:
    """Changes of one kind to the user's file, or where no key serves, the advice in words."""

    changes: Mapping[str, Value]  # by key
    mends: tuple[CheckResult, ...]  # the worst first
    follows: bool = False  # its checks hold now, and would fail after the other changes
    words: str = ""
    bars: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # by key: its surface ("" for any), and its side


@dataclass(frozen=True, eq=False)
class Advice:
    measures: tuple[Measure, ...]  # that of the worst failure first
    proof: Proof
    runs: int = 0  # of changed models
    remaining: tuple[CheckResult, ...] = ()  # what still failed, or could no longer be checked, with the changes

    @property
    def changes(self) -> dict[str, Value]:
        return {key: value for measure in self.measures for key, value in measure.changes.items()}
