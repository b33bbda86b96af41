"""The report's verdicts, and the worked calculations behind them."""

from dataclasses import dataclass, replace

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckResult
from plita.design.calculation import Step
from plita.messages import Message, terms
from plita.views.advice import proof, purpose, typed
from plita.views.languages import Words
from plita.views.report.blocks import Cell, Link, Number, Table, Used, flag, given, number, place, table
from plita.views.verdict import percent, plus_minus

MOST_FAILURES = 12  # beside the worst of each check, on the first page and among the printed calculations
MOST_CALCULATIONS = 300
WHOLE = Message("whole structure")


@dataclass(frozen=True)
class NumberedCalculation:
    number: int
    verdict: CheckResult
    printed: bool  # the others are folded away


def leading(outcome: DesignReport) -> list[CheckResult]:
    """The worst verdict of each check and the worst failures, the most used first."""
    ranked = sorted(outcome.verdicts, key=lambda verdict: -verdict.utilisation)
    worst = {verdict.check: verdict for verdict in reversed(ranked)}
    return [v for rank, v in enumerate(ranked) if worst[v.check] is v or (not v.ok and rank < MOST_FAILURES)]


def calculations(outcome: DesignReport) -> list[NumberedCalculation]:
    first = leading(outcome)
    others = sorted((item for item in outcome.verdicts if item not in first), key=lambda item: -item.utilisation)
    worked = [verdict for verdict in first + others if verdict.workings][:MOST_CALCULATIONS]
    return [NumberedCalculation(rank, verdict, verdict in first) for rank, verdict in enumerate(worked, 1)]


def mathematics(step: Step, words: Words) -> str:
    """A case's share in a sum has that case's name for its symbol."""
    result = step.result and replace(step.result, symbol=words.name(step.result.symbol))
    return words.formula(replace(step, result=result).text)


def _verdict_table(title: str, outcome: DesignReport, words: Words, *, shown: bool) -> list[Table]:
    """The leading ones if `shown` on the page. The workbook has all, with the mesh error in a column of its own."""
    worked = calculations(outcome)
    links = {item.verdict: Link(f"{words('No.')}\u00a0{item.number}", f"calculation-{item.number}") for item in worked}
    rows: list[tuple[Cell, ...]] = [
        (
            verdict.check,
            verdict.subject,
            verdict.face,
            Number(100 * verdict.utilisation, percent(verdict) + plus_minus(verdict)),
            "" if verdict.error is None or shown else number(100 * verdict.error, 100),
            flag(verdict.ok, words),
            place(verdict.at) if verdict.utilisation else "",
            verdict.combination,
            links.get(verdict, ""),
        )
        for verdict in (leading(outcome) if shown else outcome.verdicts)
    ]
    headings = terms(
        "check", "part", "layer", "utilisation (%)", "± error", "verdict", "at (m)", "under", "calculation"
    )
    return table(words, title, headings, rows, most=120 * shown)


def overview(outcome: DesignReport, words: Words) -> list[Table]:
    """A grid of parts and checks for each kind of part. The workbook has the full list as well."""
    anchors = {item.verdict: f"calculation-{item.number}" for item in calculations(outcome)}
    parts: dict[str, dict[str, Cell]] = {}
    for verdict in sorted(outcome.verdicts, key=lambda verdict: verdict.utilisation):
        cell = Used(percent(verdict), verdict.ok, anchors.get(verdict, ""))
        parts.setdefault(verdict.subject, {})[verdict.check] = cell
    kinds: list[tuple[dict[str, None], list[str]]] = []  # the checks and the parts of each grid
    for subject in dict.fromkeys(verdict.subject for verdict in outcome.verdicts):
        own = dict.fromkeys(reversed(parts[subject]))
        kind = next((kind for kind in kinds if 2 * len(kind[0].keys() & own) > max(len(own), len(kind[0]))), None)
        if not kind:
            kinds.append(kind := ({}, []))
        kind[0].update(own)
        kind[1].append(subject)
    grids = [
        Table(
            words("Utilisation (%)") * (index == 0),
            (words("part"), *map(words, names)),
            tuple((words.name(part or WHOLE), *(parts[part].get(name, "") for name in names)) for part in own),
            words("A figure leads to its calculation. Places and combinations are in results.xlsx.")
            * (index == len(kinds) - 1),
            most=200,
            saved=False,
        )
        for index, (names, own) in enumerate(kinds)
    ]
    return [*grids, *_verdict_table(Message("Checks of every part"), outcome, words, shown=False)]


def _advice_table(outcome: DesignReport, words: Words) -> list[Table]:
    """For the workbook, with a row for each key. The page has it as a list."""
    if not outcome.advice:
        return []
    rows = [
        (given(rank), change, purpose(measure, words))
        for rank, measure in enumerate(outcome.advice.measures, 1)
        for change in typed(measure, outcome, words) or [words(measure.words)]
    ]
    note = proof(outcome.advice, words)
    return table(words, "What would mend it", terms("No.", "change", "mends"), rows, note, most=0)


def opening(outcome: DesignReport, words: Words) -> list[Table]:
    """The checks not made are listed for the workbook. The page groups them by their reasons."""
    rows = [(item.check, item.subject or WHOLE, place(item.at), item.why, item.advice) for item in outcome.unchecked]
    unchecked = table(words, "Checks not made", terms("check", "part", "at (m)", "reason", "cure"), rows, most=0)
    governing = _verdict_table(Message("Governing checks"), outcome, words, shown=True)
    return [*unchecked, *_advice_table(outcome, words), *governing]
