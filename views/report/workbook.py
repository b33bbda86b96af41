"""results.xlsx: the report's tables in full, then the CSV tables, the smallest first, each whole or not at all."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from plita.views.columns import Columns
from plita.views.languages import Words
from plita.views.report.blocks import Cell, Number, Table

MOST_CELLS = 80_000  # of the CSV tables together
MOST_ROWS = 20_000  # of each of the report's
Row = Sequence[str | float]


def write_workbook(
    path: Path, title: str, verdict: str, tables: Sequence[Table], large: Mapping[str, Iterator[Columns]], words: Words
) -> None:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#eef0f3"})
        front = book.add_worksheet(words("Contents"))
        contents: list[Row] = []
        rows: list[Row]
        for table in tables:
            rows = [[_value(cell) for cell in row] for row in table.rows[:MOST_ROWS]]
            cut = words("Only the first {count} rows.", count=MOST_ROWS) * (len(table.rows) > MOST_ROWS)
            contents.append((_sheet(book, table.title, table.headings, rows, bold), len(rows), cut or table.note))
        room = MOST_CELLS
        gathered = {name: _gathered(blocks) for name, blocks in large.items()}
        for name, (blocks, cells) in sorted(gathered.items(), key=lambda item: item[1][1]):
            csv = f"{name}.csv"
            if cells > room:
                contents.append((csv, "", words("Too large for this workbook: see {file}.", file=csv)))
            elif blocks:
                room -= cells
                rows = [row for block in blocks for row in zip(*(_said(c, words) for c in block.values()), strict=True)]
                headings = [words.name(heading) for heading in blocks[0]]
                contents.append((_sheet(book, csv, headings, rows, bold), len(rows), ""))
        front.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
        front.write_string(1, 0, verdict, book.add_format({"bold": True}))
        _fill(front, (words("sheet"), words("rows"), words("note")), contents, bold, 2)
    path.write_bytes(file.getvalue())


def _value(cell: Cell) -> str | float:
    return cell if isinstance(cell, str) else cell.value if isinstance(cell, Number) else cell.text


def _said(column: np.ndarray, words: Words) -> list[Any]:
    if column.dtype != object or words.language == "en":
        return column.tolist()
    return list(map(lru_cache(None, typed=True)(words.name), column))


def _gathered(blocks: Iterator[Columns]) -> tuple[list[Columns], int]:
    """A table's blocks and its number of cells, as far as it takes to tell that it is too large."""
    kept, cells = [], 0
    for columns in blocks:
        cells += sum(map(len, columns.values()))
        if cells > MOST_CELLS:
            return [], cells
        kept.append(columns)
    return kept, cells


def _sheet(book: Any, title: str, headings: Sequence[str], rows: Sequence[Row], bold: Any) -> str:
    """Adds a sheet under the nearest name that Excel allows, and returns that name."""
    name = stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title)[:31].strip() or "_"
    taken = {"history", *(sheet.name.lower() for sheet in book.worksheets())}
    while name.lower() in taken:
        name = f"{stem[:27]} {len(taken)}"
        stem = stem[:-1]
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    _fill(sheet, headings, rows, bold, 0)
    return name


def _fill(sheet: Any, headings: Sequence[str], rows: Sequence[Row], bold: Any, top: int) -> None:
    """Text goes in as text, so that no name becomes a formula, a link or a number."""
    for column, heading in enumerate(headings):
        sheet.write_string(top, column, heading, bold)
        longest = max((len(text) for row in rows[:200] if isinstance(text := row[column], str)), default=0)
        sheet.set_column(column, column, min(max(longest + 2, 13), 70))
    for number, row in enumerate(rows, top + 1):
        for column, value in enumerate(row):
            if not isinstance(value, str):
                sheet.write_number(number, column, value)
            elif value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would pass it on as markup
                sheet.write_string(number, column, value + " ")
            elif value:
                sheet.write_string(number, column, value)
