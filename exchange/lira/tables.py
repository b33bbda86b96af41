"""The numbers of LIRA's result tables, flat or transposed, each with its node or element, load and unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from plita.errors import InputError
from plita.exchange.lira import headings
from plita.exchange.lira.headings import number, tidy
from plita.exchange.lira.quantities import COLUMNS
from plita.exchange.lira.sheets import read_sheets

_LABEL = re.compile(r"([0-9]{1,9})(?:[.,]0+)?(?:\s*-\s*(\w{1,9}))?")  # 12, 12-1 or 12-C
_NOTHING = re.compile(r"[-–—_=*.\s]*|n/?a|none|null", re.IGNORECASE)


class LoadName(NamedTuple):
    """How a row names its load: a case or combination, or the cases, group and column of an РСУ row."""

    name: str = ""
    combined: bool = False
    cases: str = ""
    group: str = ""
    column: str = ""

    @property
    def label(self) -> str:
        if self.cases:
            return " ".join(filter(None, ["РСУ", self.group, f"({' '.join(self.cases.split())})"]))
        return f"РСН {self.name}" if self.combined else self.name or "1"


class Column(NamedTuple):
    quantity: str
    unit: str  # as the heading gives it, if it does
    stated: tuple[tuple[str, str], ...]  # the units of the kinds, from the lines above the table


class Row(NamedTuple):
    """The values of one node or element under one load."""

    where: str  # in the file
    number: int  # −1 if the row names none
    section: str
    load: LoadName
    values: dict[Column, float]


class Table(NamedTuple):
    rows: list[Row]
    ignored: dict[str, str]  # headings over numbers that are not compared, and where each is first
    blanks: list[str]  # the rows that leave a value out, with no dash in its place


def read_table(path: Path, renamed: Mapping[str, str] | None = None) -> Table:
    """`renamed` puts headings that we know in the place of a table's own."""
    names = {tidy(own).lower(): ours for own, ours in (renamed or {}).items()}
    table = Table([], {}, [])
    for sheet, rows in read_sheets(path):
        reader = _Reader(sheet, *table, headings.opened_load(sheet) or "", headings.is_combined(sheet))
        for index, cells in enumerate(rows, 1):
            reader.read(index, [names.get(tidy(cell).lower(), cell) for cell in cells] if names else cells)
    if not any(row.values for row in table.rows):
        cure = 'It needs a heading such as "№ элем" or "Node" beside some such as "Mx" or "Z"; see --column for others.'
        raise InputError("", "holds no displacements or forces that can be compared", cure)
    return table


@dataclass(eq=False)
class _Reader:
    """Goes down one sheet, remembering the headings, the units and the load that are in force."""

    sheet: str
    rows: list[Row]
    ignored: dict[str, str]
    blanks: list[str]
    opened: str
    combined: bool
    coordinates: bool = False
    stated: dict[str, str] = field(default_factory=dict)
    above: list[str] = field(default_factory=list)  # the last row of words
    columns: dict[int, Column] = field(default_factory=dict)  # of a flat table
    roles: dict[str, int] = field(default_factory=dict)
    unknown: dict[int, str] = field(default_factory=dict)  # its other headings
    width: int = 0
    last: dict[str, str] = field(default_factory=dict)  # what a blank cell repeats
    labels: list[str] = field(default_factory=list)  # of a transposed table
    in_header: bool = False
    started: dict[tuple[str, str], Row] = field(default_factory=dict)

    def read(self, index: int, cells: list[str]) -> None:
        if not (filled := [cell for cell in cells if cell]):
            return
        where = f'sheet "{tidy(self.sheet)}", row {index}' if self.sheet else f"row {index}"
        numeric = any(number(cell) is not None for cell in filled)
        if numeric and self.columns and self._flat_row(where, cells):
            return
        if (not numeric and self._flat_header(where, cells)) or self._transposed(where, cells):
            return
        line = " ".join(filled)[:1000]
        if not numeric:
            self.above = cells
        strays = [number(cell) for cell in cells[1:] if cell] if self.labels else []
        if stated := headings.stated_unit(line):
            self.stated[stated[0]] = stated[1]
        elif opened := headings.opened_load(line):
            self.opened, self.in_header = opened, False
            self.combined &= not headings.is_about_cases(line)
            self.last.clear()
        elif numeric and self._is_astray(cells):
            self.rows.append(Row(where, -1, "", LoadName(), {}))
            self.last.clear()
        elif numeric and strays and None not in strays:
            self.ignored.setdefault(tidy(cells[0]), where)
        elif not numeric and not self._units_row(cells):
            self.combined |= headings.is_combined(line)
            self.coordinates |= headings.is_about_coordinates(line)

    def _is_astray(self, cells: list[str]) -> bool:
        """Whether a row has values under our headings but no number, or values under no heading that we know."""
        if self.roles or self.labels:
            return any(number(cells[at]) is not None for at in self.columns if at < len(cells))
        return sum(number(cell) is not None for cell in cells) > max(1, sum(map(bool, cells)) / 2)

    def _flat_header(self, where: str, cells: list[str]) -> bool:
        found = {at: named for at, cell in enumerate(cells) if (named := headings.quantity(cell))}
        merged = [cell or (self.above[at] if at < len(self.above) else "") for at, cell in enumerate(cells)]
        merged += self.above[len(cells) :]
        roles = {name: at for at, cell in reversed(list(enumerate(merged))) if (name := headings.role(cell))}
        if not (found and roles.keys() & {"node", "element"}):
            placed = any(headings.role(cell) in ("node", "element") for cell in cells)
            if sum(map(bool, cells)) > (2 if placed else 1) and (placed or (found and not self.in_header)):
                self.columns, self.roles = {}, {}  # a table of something else, or the upper row of a heading
            return False
        if len(set(found.values())) < len(found):
            raise InputError(where, "has the same heading twice", "Put the tables one under another, a case to a row.")
        if roles != self.roles:
            self.last.clear()
        skipped = self.coordinates and not roles.keys() & {"case", "combination"}
        self.columns = {} if skipped else {at: self._column(*named) for at, named in found.items()}
        self.unknown = {at: tidy(cell) for at, cell in enumerate(cells) if headings.is_strange(cell)}
        self.roles, self.width, self.in_header, self.coordinates = roles, len(merged), True, False
        self.above, self.labels = [], []
        return True

    def _column(self, quantity: str, unit: str) -> Column:
        return Column(quantity, unit, tuple(self.stated.items()))

    def _units_row(self, cells: list[str]) -> bool:
        """Units may stand in a row of their own under the headings."""
        if not (self.in_header and self.columns):
            return False
        for at, column in self.columns.items():
            if at < len(cells) and not column.unit and not _NOTHING.fullmatch(cells[at]):
                self.columns[at] = column._replace(unit=tidy(cells[at]))
        self.in_header = False
        return True

    def _flat_row(self, where: str, cells: list[str]) -> bool:
        cells = cells + [""] * (self.width - len(cells))
        given = {name: _whole(cells[at]) for name, at in self.roles.items() if cells[at]}
        named = self.last | given
        of_nodes = "node" in self.roles and all(column.quantity in COLUMNS["nodes"] for column in self.columns.values())
        own = "node" if "element" not in self.roles or of_nodes else "element"
        if not (label := _LABEL.fullmatch(named.get(own, ""))):
            return False
        if any(cells[self.width :]):
            cure = "Part the cells with semicolons, so that decimal commas do not split them."
            raise InputError(where, "has more cells than the table has headings", cure)
        read = {column: _value(where, column, cells[at]) for at, column in self.columns.items()}
        at_node = own == "element" and "node" in given
        section = f"node {given['node']}" if at_node else label[2] or named.get("section", "")
        load = self._load(named.get("combination") or named.get("case") or self.opened, "combination" in named)
        if "cases" in self.roles or "group" in self.roles:
            listed = given.get("cases") or given.get("case") or "?"
            load = LoadName(cases=listed, group=named.get("group", ""), column=named.get("column", ""))
        for at, heading in self.unknown.items():
            if number(cells[at]):
                self.ignored.setdefault(heading, where)
        if not all(cells[at] for at in self.columns):
            self.blanks.append(where)
        if values := {column: value for column, value in read.items() if value is not None}:
            self.rows.append(Row(where, int(label[1]), section, load, values))
        self.last, self.in_header = named, False
        return True

    def _load(self, name: str, combined: bool = False) -> LoadName:
        bare = name.removeprefix("РСН ")
        return LoadName(tidy(bare), combined or bare != name or (self.combined and "case" not in self.roles))

    def _transposed(self, where: str, cells: list[str]) -> bool:
        """Elements or nodes across, with their nodes beneath; then the quantities down, load by load."""
        if self.labels and (named := headings.quantity(cells[0])):
            column, self.in_header = self._column(*named), False
            if any(cells[len(self.labels) + 1 :]):
                raise InputError(where, "has more cells than the table has headings", "Export the table again.")
            for label, cell in zip(self.labels, cells[1:], strict=False):
                if (found := _LABEL.fullmatch(label)) and (value := _value(where, column, cell)) is not None:
                    row = self.started.get((self.opened, label))
                    if row is None or column in row.values:
                        row = Row(where, int(found[1]), found[2] or "", self._load(self.opened), {})
                        self.started[self.opened, label] = row
                        self.rows.append(row)
                    row.values[column] = value
            return True
        if self.labels and cells[0].isalpha() and not headings.role(cells[0]):
            return False  # a quantity that we lack, though its values may look like labels
        if _LABEL.fullmatch(cells[0]) and not self.in_header and "-" in cells[0]:
            cells = ["", *cells]  # blanks alone part the cells, and the corner is empty
        labels = [_LABEL.fullmatch(cell) for cell in cells[1:] if cell]
        sections = any(label and label[2] for label in labels)
        if not labels or not all(labels) or ((self.columns or cells[0].isdecimal()) and not sections):
            return False
        if not self.in_header or sections:
            if headings.opened_load(" ".join(cells)) and not cells[0].endswith("_"):
                return False
            self.labels, self.columns, self.roles, self.in_header = cells[1:], {}, {}, True
            self.started.clear()
        return True


def _whole(cell: str) -> str:
    """A whole number without the decimals or the exponent that a spreadsheet's format has given it."""
    value = number(cell) if re.fullmatch(r"\d+([.,]\d*)?([eE]\+?\d+)?", cell) else None
    return str(int(value)) if value is not None and value.is_integer() else cell


def _value(where: str, column: Column, cell: str) -> float | None:
    if (value := number(cell)) is None and not _NOTHING.fullmatch(cell):
        cure = "Export the table again; a spreadsheet may have taken the number for a date."
        raise InputError(f"{where}, {column.quantity}", f"{cell[:30]!r} is not a number", cure)
    return value
