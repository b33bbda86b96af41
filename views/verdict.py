"""The verdict of a run in words, the same in every view."""

from dataclasses import dataclass

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import MOST_USED
from plita.views.languages import ENGLISH, Words

MOST_SUBJECTS = 6


@dataclass(frozen=True)
class Gap:
    """Checks of one kind that were not made for one reason."""

    check: CheckKind
    subjects: tuple[str, ...]
    why: str
    cure: str

    def __str__(self) -> str:
        where = f" ({some(self.subjects)})" if self.subjects else ""
        return f"{self.check}{where}. {self.why} {self.cure}"


def headline(outcome: DesignReport, words: Words = ENGLISH) -> str:
    failed, missing = sum(not item.ok for item in outcome.verdicts), len(outcome.unchecked)
    not_made = words("Checks NOT MADE: {count}", count=missing)
    match outcome.conclusion:
        case "fails":
            fail = words("Checks that FAIL: {count} of {all}", count=failed, all=len(outcome.verdicts))
            return f"{fail}. {not_made}" if missing else fail
        case "incomplete":
            return f"{words('The verdict is incomplete')}. {not_made}"
        case "holds":
            return words("Every check holds")
    return words("Analysis only: nothing was checked")


def caveat(outcome: DesignReport, words: Words = ENGLISH) -> str:
    """The headline, where a drawing or a map would mislead without it."""
    return headline(outcome, words) if outcome.conclusion in ("fails", "incomplete") else ""


def gaps(outcome: DesignReport) -> list[Gap]:
    found: dict[tuple[CheckKind, str, str], dict[str, None]] = {}
    for item in outcome.unchecked:
        found.setdefault((item.check, item.why, item.advice), {})[item.subject] = None
    return [Gap(check, tuple(filter(None, subjects)), why, cure) for (check, why, cure), subjects in found.items()]


def some(names: tuple[str, ...], words: Words = ENGLISH) -> str:
    """The first few, and how many others there are."""
    first, more = "; ".join(map(words.name, names[:MOST_SUBJECTS])), len(names) - MOST_SUBJECTS
    return f"{first} {words('and {count} more', count=more)}" if more > 0 else first


def percent(result: CheckResult) -> str:
    """A failure never reads 100."""
    if result.utilisation >= MOST_USED:
        return "∞"
    used = 100 * result.utilisation
    return f"{max(used, 100.1):.1f}" if not result.ok and used < 101 else f"{used:.0f}"


def plus_minus(result: CheckResult) -> str:
    """The mesh error to follow `percent`, if it shows in whole per cent."""
    error = 100 * (result.error or 0)
    return f" ± {error:.0f}" if error > 0.5 and result.utilisation < MOST_USED else ""
