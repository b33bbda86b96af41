"""What a report is made of. All text in them is ready to show, in the report's language."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from plita.units import figure
from plita.views.languages import Words
from plita.views.pictures.annotation import Picture

MOST_POINTS = 6


@dataclass(frozen=True)
class Number:
    """The page shows the text, and the workbook keeps the value."""

    value: float
    text: str


@dataclass(frozen=True)
class Flag:
    ok: bool
    text: str


@dataclass(frozen=True)
class Link:
    text: str
    anchor: str
    hint: str = ""


@dataclass(frozen=True)
class Used:
    """A utilisation in a grid of them."""

    text: str
    ok: bool
    anchor: str


Cell = str | Number | Flag | Link | Used


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""
    most: int = 60  # rows on the page; the workbook has them all. With 0 the table is in the workbook alone
    glossary: bool = False  # it lists the combinations that the others cite
    saved: bool = True  # in the workbook

    @property
    def numeric(self) -> list[bool]:
        return [any(isinstance(cell, Number | Used) for cell in column) for column in zip(*self.rows, strict=True)]


@dataclass(frozen=True)
class Gallery:
    title: str
    pictures: tuple[Picture, ...]
    note: str = ""


Block = Table | Gallery | str


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: tuple[Block, ...]


def table(
    words: Words, title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], note: str = "", most: int = 60
) -> list[Table]:
    """Translates its title, headings and cells. Empty columns are left out, and a table without rows gives none."""
    cells = [[words.name(cell) for cell in row] for row in rows]
    kept = [index for index in range(len(headings)) if any(row[index] != "" for row in cells)]
    filled = tuple(tuple(row[index] for index in kept) for row in cells)
    own = tuple(words.name(headings[index]) for index in kept)
    return [Table(words(title), own, filled, note, most)] if cells else []


def number(value: float, scale: float | None = None, digits: int = 4) -> Cell:
    """A result. `scale` is the largest of its kind, which sets the decimals."""
    if not math.isfinite(value):
        return "–"
    return Number(float(value), figure(value, scale, digits).replace("-", "−"))


def given(value: float) -> Cell:
    """An input or a count, without trailing zeros."""
    return Number(float(value), short(value)) if math.isfinite(value) else "–"


def short(value: float) -> str:
    return np.format_float_positional(value + 0.0, 7, fractional=False, trim="-").replace("-", "−").replace("inf", "∞")


def place(point: "np.ndarray | Sequence[float] | None") -> str:
    """Coordinates to the millimetre, kept on one line."""
    return "" if point is None else ",\u00a0".join(f"{round(float(x), 3) + 0:.10g}" for x in point).replace("-", "−")


def places(points: "np.ndarray | Sequence[np.ndarray]") -> str:
    return " ".join(f"({place(point)})" for point in points[:MOST_POINTS]) + " …" * (len(points) > MOST_POINTS)


def mesh_error(share: float) -> str:
    return (f"≈ {100 * share:.1f} %" if share >= 0.001 else "< 0.1 %").replace(" ", "\u00a0")


def flag(ok: bool, words: Words) -> Flag:
    return Flag(bool(ok), words("holds") if ok else words("FAILS"))
