"""From a workbook, a web page or delimited text to rows of cells. A file's content, not its name, tells which."""

import csv
import io
import re
import warnings
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from plita.errors import InputError
from plita.exchange.lira.headings import quantity, role
from plita.inputs.validation import read_text

MOST_CELLS = 20_000_000
_BLOCKS = ("table", "pre", "style", "script")
_SAVE_AGAIN = "Save it again as .xlsx or .csv."

Sheet = tuple[str, list[list[str]]]  # its name and its rows


def read_sheets(path: Path) -> list[Sheet]:
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError("", f"cannot be read: {error.strerror}", "Check the path.") from None
    if start in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        try:
            return _new_workbook(path) if start.startswith(b"PK") else _old_workbook(path)
        except (InputError, ImportError):
            raise
        except Exception:  # the readers fail in many ways on a damaged file
            raise InputError("", "cannot be read as a workbook", _SAVE_AGAIN) from None
    text = read_text(path).lstrip("\ufeff").rstrip("\x1a")
    if re.search(r"<(\w+:)?(table|pre)\b", text, re.IGNORECASE):
        page = _Page()
        try:
            page.feed(text)
            page.close()
        except AssertionError:  # how the parser rejects a damaged declaration
            raise InputError("", "cannot be read as a web page", _SAVE_AGAIN) from None
        return [("", page.rows)]
    return [("", _delimited(text))]


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def _check_count(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError("", f"has more than {MOST_CELLS:,} cells", "Export fewer elements or cases at a time.")


def _new_workbook(path: Path) -> list[Sheet]:
    import openpyxl

    sheets, count = [], 0
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):  # they are about styles
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some writers state a wrong size
            rows = []
            for row in sheet.iter_rows(values_only=True):
                _check_count(count := count + len(row) + 1)
                rows.append([_text(cell) for cell in row])
            sheets.append((sheet.title, rows))
    return sheets


def _old_workbook(path: Path) -> list[Sheet]:
    import xlrd

    def text(cell: Any) -> str:
        return {xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_ERROR: "#ERROR"}.get(cell.ctype) or _text(cell.value)

    book = xlrd.open_workbook(path, logfile=io.StringIO(), ragged_rows=True)
    return [(sheet.name, [[text(cell) for cell in row] for row in sheet.get_rows()]) for sheet in book.sheets()]


def _delimited(text: str) -> list[list[str]]:
    """Split at the mark that parts the headings, or that most lines of numbers have, or else at blanks."""
    if said := re.match(r'"?sep=(.)"?\n', text):
        marks, text = [said[1]], text[said.end() - 1 :]
    elif not (marks := _between_headings(text)):
        lines = [line for line in text.split("\n", 500)[:500] if re.search("[0-9]", line)]
        marks = [mark for mark in ";\t|" if sum(line.count(mark) for line in lines) > len(lines) / 2]
        marks.sort(key=lambda mark: -sum(line.count(mark) for line in lines))
        if not marks and re.search(r"[^\W\d]\W*,(?! [тмкрtkmr])|[^\W\d]\W*, \S+,", text):  # commas between headings
            marks = [","]
    if not marks:
        return [_words(line) for line in text.split("\n")]
    try:
        reader = csv.reader(io.StringIO(text), delimiter=marks[0], skipinitialspace=True)
        rows = [[cell.strip() for cell in row] for row in reader]
    except (csv.Error, ValueError) as error:
        raise InputError("", f"cannot be read as a table: {error}", _SAVE_AGAIN) from None
    if marks[0] == "|":  # a printed table: the bars are its frame, and blanks part the values
        rows = [[word for cell in row for word in _words(cell) or [""]] for row in (row[1:-1] or row for row in rows)]
    return rows


def _between_headings(text: str) -> list[str]:
    for line in text.split("\n", 50)[:50]:
        for mark in ";\t,":
            cells = [cell.strip('" ')[:100] for cell in line.split(mark, 50)]
            if {"node", "element"} & set(map(role, cells)) and any(map(quantity, cells)):
                return [mark]
    return []


def _words(line: str) -> list[str]:
    """The cells of a line that blanks alone part. Units, number signs and "12 - C" stay with their neighbours."""
    line = re.sub(r"(?<=[0-9]) - ?(?=[0-9CС]\b(?![.,]))", "-", " ".join(line.split()))
    return re.findall(r"(?:[№#]+ |[Ll]oad )?\S+(?: [(\[]\S*)?", line)


class _Page(HTMLParser):
    """The rows of a page's tables, and each line of text outside them as a row. It reads Excel's XML too."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[]]
        self._tag, self._words, self._span, self._count = "", list[str](), (1, 1), 0
        self._covered: dict[int, int] = {}  # column: the last row that a cell above reaches

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs}

        def count(name: str, default: int) -> int:
            return int(given[name]) if re.fullmatch("[0-9]{1,4}", given.get(name, "")) else default

        if tag in ("tr", "row"):
            self._flush()
            self.rows.append([])
        elif tag in ("td", "th", "cell"):
            self._flush()
            row = self.rows[-1]
            while self._covered.get(len(row), 0) >= len(self.rows) or len(row) < count("index", 1) - 1:
                row.append("")
            self._tag, self._span = "td", (count("colspan", count("mergeacross", 0) + 1), count("rowspan", 1))
        elif self._tag == "pre" and tag == "br":
            self._words.append("\n")
        elif tag in _BLOCKS or (self._tag != "td" and tag in ("p", "br", "div", "h1", "h2", "h3")):
            self._flush()
            self._tag, self._covered = tag, {}
        elif tag in ("br", "p", "div"):
            self._words.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "title", *_BLOCKS):
            self._flush()

    def handle_data(self, data: str) -> None:
        self._words.append(data)

    def close(self) -> None:
        super().close()
        self._flush()

    def _flush(self) -> None:
        text, row = "".join(self._words).strip(), self.rows[-1]
        if self._tag == "td":
            across, down = self._span
            self._covered |= dict.fromkeys(range(len(row), len(row) + across), len(self.rows) + down - 1)
            row += [text, *[""] * (across - 1)]
        elif text and self._tag == "pre":
            for line in text.split("\n"):
                self.rows.append([line] if ":" in line else _delimited(line + "\n")[0] if "|" in line else _words(line))
        elif text and self._tag not in ("style", "script"):
            self.rows += [[line] for line in text.split("\n")]
        _check_count(self._count + len(row))
        self._count += self._span[0] + 1
        self._tag, self._words, self._span = "", [], (1, 1)
