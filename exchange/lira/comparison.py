"""Sets each number of a LIRA table beside ours."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import Document
from plita.exchange.lira.headings import unit_size
from plita.exchange.lira.load_names import weights_of
from plita.exchange.lira.numbering import true_nodes
from plita.exchange.lira.quantities import COLUMNS, KIND, Kind, Target, as_lira
from plita.exchange.lira.tables import Column, LoadName, Row, Table
from plita.fem.results import AnalysisResults
from plita.inputs.units import Dimension

PARTNERS = {"X": "Y", "UX": "UY", "Nx": "Ny", "Mx": "My", "Qx": "Qy"}
PARTNERS |= {other: one for one, other in PARTNERS.items()}
_BAR_PARTNERS = {"My": "Mz", "Mz": "My", "Qy": "Qz", "Qz": "Qy"}
_PER_METRE = Dimension(force=1, length=-1)

Found = list[tuple[Row, int, float]]  # a column's rows, each with its place among our rows and its value
Key = tuple[Target, Column]


@dataclass(frozen=True, eq=False)
class Series:
    """One column of the table beside our values, both in the table's unit."""

    kind: Kind
    quantity: str
    unit: str
    size: float  # of the unit, in kN, m and rad
    rows: list[Row]
    index: np.ndarray  # of the node, cell or bar in the mesh
    theirs: np.ndarray
    ours: np.ndarray
    partner: np.ndarray  # ours along the other axis
    thickness: np.ndarray


@dataclass(frozen=True, eq=False)
class Comparison:
    fields: AnalysisResults
    series: tuple[Series, ...]
    tolerance: float
    unmatched: dict[str, list[Row]]  # by the reason
    warnings: tuple[str, ...]

    @cached_property
    def scales(self) -> dict[Kind, float]:
        """The table's largest value of each kind, in kN, m and rad."""
        scales: dict[Kind, float] = {}
        for own in self.series:
            scales[own.kind] = max(scales.get(own.kind, own.kind.negligible), np.abs(own.theirs).max() * own.size)
        return scales

    def shares(self, series: Series) -> np.ndarray:
        """Ours less theirs, as shares of the largest value of the kind."""
        real = np.maximum(np.abs(series.ours), np.abs(series.theirs)) * series.size > series.kind.negligible
        return (series.ours - series.theirs) * real * series.size / self.scales[series.kind]

    def misses(self, series: Series) -> int:
        return int((np.abs(self.shares(series)) > self.tolerance).sum())

    @property
    def ok(self) -> bool:
        return not any(map(self.misses, self.series))


def compare(fields: AnalysisResults, table: Table, tolerance: float, rules: Document | None = None) -> Comparison:
    """`rules` is the task's document 8. A table with nothing to compare is refused."""
    rows, mesh, nodes = table.rows, fields.mesh, true_nodes(fields.mesh, fields.structure.ties.original)
    places: dict[Target, dict[int, int]] = {
        "nodes": dict(zip(mesh.numbered("nodes")[nodes].tolist(), nodes.tolist(), strict=True)),
        "cells": {number: index for index, number in enumerate(mesh.numbered("cells").tolist())},
        "bars": {number: index for index, number in enumerate(mesh.numbered("bars").tolist())},
    }
    last: dict[int, int] = defaultdict(lambda: 2)  # the number of the section at each bar's end
    for row in rows:
        if row.section.isdecimal():
            last[row.number] = max(last[row.number], int(row.section[:9]))
    weights = cache(lambda load: weights_of(load, fields.solution, rules))
    found: dict[Key, Found] = defaultdict(list)
    unmatched: dict[str, list[Row]] = defaultdict(list)
    left_out: set[str] = set()
    for row in rows:
        of_node = all(column.quantity in COLUMNS["nodes"] for column in row.values)
        target: Target = "nodes" if of_node else "bars" if row.number in places["bars"] else "cells"
        named = row.values
        if target == "bars":  # standard tables call a bar's torque MX
            named = {
                own._replace(quantity="Mk") if own.quantity == "Mx" else own: value for own, value in named.items()
            }
        values = {column: value for column, value in named.items() if column.quantity in COLUMNS[target]}
        ends = {"1": 0, str(last.get(row.number, 2)): 1}
        if row.number < 0:
            unmatched["no number of a node or element, or no known heading"].append(row)
        elif row.number not in places[target] or not values:
            unmatched[f"the model has no such {'node' if of_node else 'plate or bar'}"].append(row)
        elif row.section.upper() not in (ends if target == "bars" else ("", "-", "0", "1", "C", "С", "Ц")):
            unmatched["neither a plate's centre nor a bar's end"].append(row)
        elif weights(row.load) is None:
            unmatched["the model has no such case or combination"].append(row)
        else:
            index = places[target][row.number]
            left_out |= {column.quantity for column in named.keys() - values.keys() if named[column]}
            for column, value in values.items():
                found[target, column].append((row, 2 * index + ends[row.section] if target == "bars" else index, value))
    if not found:
        reason, own = max(unmatched.items(), key=lambda item: len(item[1]))
        problem = f"{reason}, and none of the table's {len(rows)} rows can be compared"
        raise InputError(own[0].where, problem, "Give the table of this model, with LIRA's numbers.")
    warnings = [
        f"{name}: does not belong to the elements that it is given for, and was left out." for name in sorted(left_out)
    ]
    warnings += [
        f"{where}: {heading[:40]!r} is no quantity that Plita gives, and was not compared. See --column."
        for heading, where in table.ignored.items()
    ]
    if blanks := table.blanks:
        warnings.append(f"blank values were not compared, in {len(blanks):,} of the rows (first: {blanks[0]}).")
    loads = {row.load for items in found.values() for row, _, _ in items}
    ours = _our_rows(fields, found, {load: mix for load in loads if (mix := weights(load)) is not None})
    series = [_series(fields, key, items, ours[key], warnings) for key, items in found.items()]
    return Comparison(fields, tuple(series), tolerance, dict(unmatched), tuple(dict.fromkeys(warnings)))


def _our_rows(
    fields: AnalysisResults, found: dict[Key, Found], mixes: dict[LoadName, np.ndarray]
) -> dict[Key, np.ndarray]:
    """(n, the target's columns) for each column of the table, worked out one load at a time."""
    numbers = {load: number for number, load in enumerate(mixes)}
    wanted = {key: np.array([(numbers[row.load], index) for row, index, _ in items]).T for key, items in found.items()}
    ours = {key: np.empty((len(items), len(COLUMNS[key[0]]))) for key, items in found.items()}
    for number, mix in enumerate(mixes.values()):
        values = {target: as_lira(fields, target, mix) for target in {target for target, _ in found}}
        for key, (load, index) in wanted.items():
            ours[key][load == number] = values[key[0]][index[load == number]]
    return ours


def _series(fields: AnalysisResults, key: Key, items: Found, ours: np.ndarray, warnings: list[str]) -> Series:
    target, column = key
    kind, names, rows = KIND[target, column.quantity], COLUMNS[target], [row for row, _, _ in items]
    usual = kind.unit.format("т")
    unit = column.unit or dict(column.stated).get("stresses" if column.quantity == "Rz" else kind.name)
    if not unit:
        warnings.append(f"the table gives no unit for {kind.name}, so LIRA's usual {usual} was taken.")
    unit = _unbracketed(unit or usual)
    try:
        size, dimension = unit_size(unit)
    except ValueError:
        size, dimension = 0, Dimension()
    index = np.array([index for _, index, _ in items]) // (2 if target == "bars" else 1)
    thickness = fields.structure.thickness[index] if target == "cells" else np.ones(len(index))
    wanted = unit_size(usual)[1]
    on_a_metre = kind.name in ("moments", "shears") and dimension == wanted._replace(length=wanted.length + 1)
    if kind.name == "stresses" and dimension == _PER_METRE:
        ours = ours * thickness[:, None]
    elif dimension != wanted and not on_a_metre:
        where = f"{rows[0].where}, {column.quantity}"
        raise InputError(where, f"{unit[:30]!r} is not a unit of {kind.name}", f"Write it like {usual}.")
    partner = (_BAR_PARTNERS if target == "bars" else PARTNERS).get(column.quantity, column.quantity)
    own, other = ours[:, [names.index(column.quantity), names.index(partner)]].T / size
    theirs = np.array([value for _, _, value in items])
    return Series(kind, column.quantity, unit, size, rows, index, theirs, own, other, thickness)


def _unbracketed(unit: str) -> str:
    """Without the brackets round the whole of it."""
    inner = unit[1:-1]
    whole = unit[0] + unit[-1] in ("()", "[]") and (")" not in inner or -1 < inner.find("(") < inner.find(")"))
    return inner if whole else unit
