"""From [study] to the variants of a model."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

from plita.errors import InputError, suggest
from plita.inputs.key_paths import Steps, steps_of, text, with_value
from plita.inputs.units import parse_quantity

MOST_VARIANTS = 10_000
_AMOUNT = re.compile(r"\s*([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_EXAMPLE = '"surfaces.wall.thickness" = ["200 mm", "250 mm"]'


@dataclass(frozen=True)
class Axis:
    """A key of the model, and the values to try."""

    key: str
    steps: Steps
    values: tuple[Any, ...]

    def numbers(self, unit: str) -> list[float] | None:
        """The values in `unit`, which bare numbers are taken to be in; none unless all are such quantities."""
        try:
            return [_number(value, unit) for value in self.values]
        except ValueError:
            return None


@dataclass(frozen=True)
class Plan:
    model: Mapping[str, Any]  # without [study]
    axes: tuple[Axis, ...]

    def mixes(self) -> list[tuple[int, ...]]:
        """Which value of each axis every variant takes. The last axis runs fastest."""
        return list(product(*(range(len(axis.values)) for axis in self.axes)))

    def series(self, axis: int) -> dict[str, list[int]]:
        """The variants that differ along one axis alone, by what the other axes hold."""
        found: dict[str, list[int]] = {}
        for variant, mix in enumerate(self.mixes()):
            others = [f"{own.key} = {text(own.values[mix[n]])}" for n, own in enumerate(self.axes) if n != axis]
            found.setdefault(", ".join(others), []).append(variant)
        return found

    def variant(self, mix: tuple[int, ...]) -> dict[str, Any]:
        data = self.model
        for axis, index in zip(self.axes, mix, strict=True):
            data = with_value(data, axis.steps, axis.values[index], f"study.{axis.key}")
        return dict(data)

    def misspelling(self) -> str:
        """A hint about a studied key that leads through a table which the file does not have."""
        for axis in self.axes:
            table: Any = self.model
            for step in axis.steps[:-1]:
                if isinstance(step, str) and step not in table:
                    if table is not self.model and (hint := suggest(step, table)).startswith("Did"):
                        return f' Note that "{step}" of study.{axis.key} is not in the file. {hint}'
                    break
                table = table[step]
        return ""


def unit_of(value: Any) -> str:
    """The unit that a value is written with, if any."""
    return found[2] if isinstance(value, str) and (found := _AMOUNT.fullmatch(value)) else ""


def read_plan(data: Mapping[str, Any]) -> Plan:
    table = data.get("study")
    if not isinstance(table, Mapping) or not table:
        raise InputError("study", "is missing, empty or no table", f"Add [study] with a line like {_EXAMPLE}.")
    axes = tuple(_axes(table, ""))
    _check_count("study", math.prod(len(axis.values) for axis in axes))
    for one, other in combinations(axes, 2):
        if one.steps[: len(other.steps)] == other.steps[: len(one.steps)]:
            raise InputError(f"study.{other.key}", f"sets the same value as {one.key}", "Keep one of them.")
    plan = Plan({key: value for key, value in data.items() if key != "study"}, axes)
    plan.variant((0,) * len(axes))
    return plan


def _check_count(key: str, count: float) -> None:
    if count > MOST_VARIANTS:
        shown = f"{count:,.0f}" if count < 1e12 else "countless"
        raise InputError(key, f"asks for {shown} variants, and the limit is {MOST_VARIANTS:,}", "Try fewer values.")


def _axes(table: Mapping[str, Any], start: str) -> Iterator[Axis]:
    """A key that is written without quotes arrives as nested tables."""
    for name, given in table.items():
        key = f"{start}{name}"
        if isinstance(given, Mapping) and given and not given.keys() & {"from", "to", "step"}:
            yield from _axes(given, f"{key}.")
            continue
        values = _range(f"study.{key}", given) if isinstance(given, Mapping) else given
        if not isinstance(values, list | tuple) or not values:
            raise InputError(f"study.{key}", "is no list of values", f"Give one or more, as in {_EXAMPLE}.")
        if len({text(value) for value in values}) < len(values):
            raise InputError(f"study.{key}", "has a value twice", "List each once.")
        if not (steps := steps_of(key)) or steps[0] == "study":
            raise InputError(f"study.{key}", "is no key of a model", 'Write it like "cases.water.loads[1].level".')
        yield Axis(key, steps, tuple(values))


def _number(value: Any, unit: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError("must be a number, or a quantity with its unit")
    number = parse_quantity(value, unit) if isinstance(value, str) else value
    if not abs(number) < 1e15:
        raise ValueError(f"{value} is out of range")
    return float(number)


def _range(key: str, given: Mapping[str, Any]) -> list[Any]:
    cure = 'Write it like { from = "150 mm", to = "300 mm", step = "10 mm" }.'
    if given.keys() != {"from", "to", "step"}:
        raise InputError(key, "a range takes from, to and step, and nothing else", cure)
    ends, unit = [given[name] for name in ("from", "to", "step")], unit_of(given["from"])
    if len({bool(unit_of(value)) for value in ends}) > 1:
        raise InputError(key, "has values both with a unit and without", cure)
    try:
        first, last, step = (_number(value, unit) for value in ends)
    except ValueError as error:
        raise InputError(key, str(error), cure) from None
    if step <= 0 or last < first:
        raise InputError(key, "does not rise", cure)
    _check_count(key, (last - first) / step + 1)
    values = [f"{first + step * index:.12g}" for index in range(int((last - first) / step + 1e-9) + 1)]
    if unit:
        return [f"{value} {unit}" for value in values]
    return [round(float(value)) if all(isinstance(end, int) for end in ends) else float(value) for value in values]
