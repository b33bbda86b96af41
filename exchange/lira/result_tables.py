"""Our results in the layout, signs and units of LIRA's tables."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.headings import unit_size
from plita.exchange.lira.load_names import static_names
from plita.exchange.lira.numbering import load_numbers, true_nodes
from plita.exchange.lira.quantities import COLUMNS, KIND, Target, as_lira
from plita.fem.results import AnalysisResults

MOST_ROWS = 1_048_576  # of a worksheet
MOST_COMBINED = 100_000  # rows of combinations in a workbook, which is slow to write
_TITLES: dict[Target, tuple[str, str, list[str]]] = {
    "nodes": ("Перемещения", "Таблица перемещений", ["№ узла"]),
    "cells": ("Пластины", "Таблица усилий (пластины)", ["№ элем"]),
    "bars": ("Стержни", "Таблица усилий (стержни)", ["№ элем", "№ сечен"]),
}


@dataclass(frozen=True, eq=False)
class Printed:
    sheet: str
    top: list[list[str]]  # the title, a blank row and the headings
    numbers: np.ndarray


def printed_loads(fields: AnalysisResults, workbook: bool) -> tuple[list[dict[str, int]], list[str]]:
    """The numbers of the cases and of the combinations that go into the tables, and remarks on the others."""
    model, mesh, static = fields.model, fields.mesh, static_names(fields.solution)
    every = [load_numbers(model.cases), load_numbers(model.combinations)]
    loads = [{name: number for name, number in own.items() if name in static} for own in every]
    remarks = []
    if missing := [name for own in every for name in own if name not in static]:
        remarks.append(f"{len(missing)} loads have no static results, and are left out. The first is {missing[0]!r}.")
    if workbook and (rows := len(loads[1]) * (len(mesh.nodes) + len(mesh.cells))) > MOST_COMBINED:
        remarks.append(f"combinations: their {rows:,} rows are left out of the workbook. A .csv file takes them.")
        loads[1] = {}
    return loads, remarks


def result_tables(fields: AnalysisResults, printed: list[dict[str, int]], force: str) -> Iterator[Printed]:
    """The cases' tables, then the combinations' (РСН). `force` is "т" or "кН"."""
    mesh, nodes = fields.mesh, true_nodes(fields.mesh, fields.structure.ties.original)
    for loads, heading, suffix in zip(printed, ("№ загруж", "№ РСН"), ("", " РСН"), strict=True):
        for target, (sheet, title, first) in _TITLES.items():
            labels = mesh.numbered(target)[:, None]
            if target == "bars":
                labels = np.c_[np.repeat(labels, 2), np.tile([1, 2], len(labels))]
            order = nodes if target == "nodes" else np.argsort(labels[:, 0], kind="stable")
            if not (loads and len(order)):
                continue
            kinds = [KIND[target, name] for name in COLUMNS[target]]
            units = [kind.unit.format(force) for kind in kinds]
            blocks = []
            for name, number in loads.items():
                values = as_lira(fields, target, fields.solution.weights(name))
                values *= np.abs(values) > [1e-4 * kind.negligible for kind in kinds]
                shown = values / [unit_size(unit)[0] for unit in units] + 0.0
                blocks.append(np.c_[labels, shown, np.full(len(labels), number)][order])
            named = [f"{name} ({unit})" for name, unit in zip(COLUMNS[target], units, strict=True)]
            yield Printed(sheet + suffix, [[title + suffix], [], [*first, *named, heading]], np.concatenate(blocks))


def write_csv(path: Path, tables: Iterator[Printed]) -> None:
    """One table under another, with semicolons and decimal commas, as a Russian or Ukrainian Excel expects."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        for table in tables:
            csv.writer(file, delimiter=";").writerows(table.top)
            line = ";".join(["%.7g"] * table.numbers.shape[1]) + "\r\n"
            file.writelines((line % tuple(row)).replace(".", ",") for row in table.numbers.tolist())
            file.write("\r\n")


def write_xlsx(path: Path, tables: Iterator[Printed]) -> None:
    import xlsxwriter

    listed = list(tables)
    if (rows := max((len(table.numbers) for table in listed), default=0)) + 3 > MOST_ROWS:
        raise InputError("", f"a table has {rows:,} rows, more than a worksheet holds", "Write a .csv file.")
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        for table in listed:
            sheet = book.add_worksheet(table.sheet)
            sheet.freeze_panes(len(table.top), 0)
            sheet.set_column(0, table.numbers.shape[1], 16)
            for index, row in enumerate((*table.top, *table.numbers.tolist())):
                sheet.write_row(index, 0, row)
