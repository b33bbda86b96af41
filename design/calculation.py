"""Worked calculations as plain data, written down by the functions that compute the results.

A design function takes a `Sheet`. For whole arrays it gets `BLANK`, which records nothing; for one point
it gets a real one, so the calculation that a checker reads is the one that was made.

    sheet.given("mm", h=h, a=a)
    h0 = sheet.step("Effective depth", "h0 = {h} − {a}", h - a, "mm")
    sheet.check("Shear", "Q", "Qb", "3.32")

Titles are fixed strings without numbers, so that they can be translated. One that is held in a variable is a `Message`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from plita.messages import Message

# What a value in kN and m is multiplied by to be shown in a unit. Other units show it as it is.
SCALES = {"mm": 1e3, "mm²": 1e6, "mm²/m": 1e6, "mm³": 1e9, "mm⁴": 1e12, "MPa": 1e-3, "GPa": 1e-6, "%": 1e2, "‰": 1e3}
SLACK = 1 + 1e-6  # a utilisation up to this holds: the rest is rounding
TITLES = {  # of a check's calculation, by the check's name
    title.id: title
    for title in (
        Message("Strength", id="strength"),
        Message("Compression zone", id="compression zone"),
        Message("Twist", id="twist"),
        Message("Shear", id="shear"),
        Message("Buckling", id="buckling"),
        Message("Minimum steel", id="minimum steel"),
        Message("Maximum steel", id="maximum steel"),
        Message("Steel limits", id="steel limits"),
        Message("Crack formation", id="crack formation"),
        Message("Crack width", id="crack width"),
        Message("Short-term crack width", id="short-term crack width"),
        Message("Restraint crack width", id="restraint crack width"),
        Message("Tightness", id="tightness"),
        Message("Steel stress", id="steel stress"),
        Message("Concrete stress", id="concrete stress"),
    )
}
ROUND_OFF = 1e-6  # a smaller number is shown as 0
_SYMBOL = re.compile(r"\{([^{}]+)\}")
V = TypeVar("V", bound=ArrayLike)


@dataclass(frozen=True)
class Value:
    """A named number, in the unit that it is shown in."""

    symbol: str
    number: float
    unit: str = ""

    @property
    def text(self) -> str:
        """The number to four digits, with its unit."""
        size = abs(self.number)
        number = "0" if size < ROUND_OFF else f"{self.number:.0f}" if 1e4 <= size < 1e7 else f"{self.number:.4g}"
        return f"{number} {self.unit}".strip()

    def __str__(self) -> str:
        return f"{self.symbol} = {self.text}"


@dataclass(frozen=True)
class Step:
    """One line of a calculation: a result, a comparison (`holds` is set) or a remark (a title alone)."""

    title: str
    formula: str = ""  # in symbols
    numbers: str = ""  # the same with the numbers put in
    result: Value | None = None
    clause: str = ""
    holds: bool | None = None

    @property
    def text(self) -> str:
        """The mathematics of the step, without its title, clause and verdict."""
        if self.result is None:
            return ""
        if self.holds is not None:
            return f"{self.formula}: {self.numbers}, {self.result.text}"
        parts = (self.result.symbol, self.formula, self.numbers, self.result.text)
        return " = ".join(dict.fromkeys(filter(None, parts)))


@dataclass(frozen=True)
class Calculation:
    """One worked calculation. `subject` names the layer or place, `combination` where the forces are from."""

    title: str
    subject: str
    combination: str
    given: tuple[Value, ...]
    steps: tuple[Step, ...]

    @property
    def holds(self) -> bool | None:
        """The verdict, or None if nothing was compared."""
        verdicts = [step.holds for step in self.steps if step.holds is not None]
        return all(verdicts) if verdicts else None

    @property
    def text(self) -> str:
        """The calculation as plain text."""
        heading = ", ".join(filter(None, (self.title, self.subject, self.combination)))
        lines = [heading, "-" * len(heading)]
        lines += ["  " + ";  ".join(map(str, self.given[i : i + 4])) for i in range(0, len(self.given), 4)]
        for step in self.steps:
            lines.append(f"  {step.title}" + (f" [{step.clause}]" if step.clause else ""))
            if step.text:
                lines.append(f"      {step.text}" + {None: "", True: ": holds", False: ": FAILS"}[step.holds])
        return "\n".join(lines)


class Sheet:
    """Collects the steps for one point. Values are in kN and m: scalars or arrays of one item."""

    def __init__(self, notation: Mapping[str, str] | None = None, *, recording: bool = True) -> None:
        self.recording = recording
        self._notation = notation or {}  # how a code writes the symbols of shared formulas
        self._known: dict[str, Value] = {}
        self._given: dict[str, Value] = {}
        self._steps: list[Step] = []

    def given(self, unit: str, values: dict[str, ArrayLike] | None = None, /, **more: ArrayLike) -> None:
        """Name input values. Symbols that are no Python names go in the dict."""
        if self.recording:
            for symbol, value in {**(values or {}), **more}.items():
                self._known[symbol] = self._given[symbol] = self._shown(symbol, value, unit)

    def step(self, title: str, formula: str, value: V, unit: str = "", clause: str = "", when: ArrayLike = True) -> V:
        """Record `value` as "x = {a}·{b}" (or just "x") and return it. `when` says if this branch applies."""
        if self.recording and np.all(when):
            symbol, _, right = formula.partition(" = ")
            symbols = _SYMBOL.sub(lambda found: self._known[found[1]].symbol, right)
            numbers = _SYMBOL.sub(self._put_in, right)
            self._known[symbol] = result = self._shown(symbol, value, unit)
            self._steps.append(Step(title, symbols, numbers, result, clause))
        return value

    def check(self, title: str, demand: str, capacity: str, clause: str = "", when: ArrayLike = True) -> None:
        """Compare two values that are already on the sheet, by their symbols."""
        if self.recording and np.all(when):
            left, right = self._known[demand], self._known[capacity]
            used = float(utilisation(left.number, right.number))
            result, numbers = Value(Message("utilisation"), 100 * used, "%"), f"{left.text} ≤ {right.text}"
            self._steps.append(Step(title, f"{left.symbol} ≤ {right.symbol}", numbers, result, clause, used <= SLACK))

    def remark(self, title: str, clause: str = "", when: ArrayLike = True) -> None:
        """Record a statement without numbers."""
        if self.recording and np.all(when):
            self._steps.append(Step(title, clause=clause))

    def done(self, title: str, subject: str = "", combination: str = "") -> Calculation:
        """The finished calculation."""
        return Calculation(title, subject, combination, tuple(self._given.values()), tuple(self._steps))

    def _shown(self, symbol: str, value: ArrayLike, unit: str) -> Value:
        number = float(np.asarray(value).item()) * SCALES.get(unit, 1.0)
        return Value(self._notation.get(symbol, symbol), number, unit)

    def _put_in(self, found: re.Match[str]) -> str:
        value = self._known[found[1]]
        following = found.string[found.end() : found.end() + 1]
        unclear = (following in ("²", "³", "^") and value.unit) or (following == "/" and "/" in value.unit)
        return f"({value.text})" if value.number <= -ROUND_OFF or unclear else value.text


BLANK = Sheet(recording=False)
MOST_USED = 99.0


def utilisation(demand: ArrayLike, capacity: ArrayLike) -> np.ndarray:
    """Demand over capacity, from 0 to `MOST_USED`, which also stands for no capacity at all."""
    return np.clip(np.asarray(demand) / np.maximum(capacity, 1e-30), 0.0, MOST_USED)
