"""What a comparison comes to: each column's worst difference, and its cause where the whole column shares one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plita.exchange.lira.comparison import Comparison, Series
from plita.exchange.lira.tables import Row
from plita.inputs.units import TONNE_FORCE
from plita.meshes.geometry import show

_POWERS = (10, 100, 1000, 1e4, 1e6)


@dataclass(frozen=True)
class Difference:
    quantity: str
    unit: str
    place: str
    at: str
    where: str  # in the table's file
    theirs: float
    ours: float
    share: float


@dataclass(frozen=True, eq=False)
class Finding:
    series: Series
    misses: int
    worst: Difference
    cause: str


def findings(comparison: Comparison) -> list[Finding]:
    found = []
    for series in comparison.series:
        misses = comparison.misses(series)
        worst = differences(comparison, [series], 1)[0]
        found.append(Finding(series, misses, worst, _cause(comparison, series) if misses else ""))
    return found


def verdict(comparison: Comparison) -> str:
    count, misses = sum(len(own.rows) for own in comparison.series), sum(map(comparison.misses, comparison.series))
    limit = f"{100 * comparison.tolerance:g}% of the table's largest value of their kind"
    left = sum(map(len, comparison.unmatched.values()))
    rest = f" Rows that match nothing: {left:,}." if left else ""
    if misses:
        return f"{misses:,} of {count:,} numbers differ by more than {limit}.{rest}"
    return f"All {count:,} compared numbers agree within {limit}.{rest}"


def remarks(comparison: Comparison) -> list[str]:
    """Rows that match nothing, and other warnings."""
    return [
        f"{len(rows):,} {'row matches' if len(rows) == 1 else 'rows match'} nothing: {reason} (first: {rows[0].where})."
        for reason, rows in comparison.unmatched.items()
    ] + list(comparison.warnings)


def differences(comparison: Comparison, among: list[Series], most: int | None = None) -> list[Difference]:
    """The largest first."""
    mesh, found = comparison.fields.mesh, []
    for series in among:
        shares = comparison.shares(series)
        points = {"nodes": mesh.nodes, "cells": mesh.centres, "bars": mesh.nodes[mesh.bars].mean(axis=1)}
        for row in np.argsort(-np.abs(shares), kind="stable")[:most].tolist():
            at = show(points[series.kind.target][series.index[row]])
            ours = series.ours[row] * (abs(series.ours[row]) * series.size > 1e-4 * series.kind.negligible)
            numbers = float(series.theirs[row]), float(ours) + 0, float(shares[row]) + 0
            own = series.rows[row]
            found.append(Difference(series.quantity, series.unit, _place(series, own), at, own.where, *numbers))
    return sorted(found, key=lambda item: -abs(item.share))[:most]


def _place(series: Series, row: Row) -> str:
    """Such as "element 12, load 2"."""
    section = f" section {row.section}" if series.kind.target == "bars" else ""
    return f"{'node' if series.kind.target == 'nodes' else 'element'} {row.number}{section}, load {row.load.label}"


def _cause(comparison: Comparison, series: Series) -> str:
    """The first guess that brings the whole column within the tolerance of its own largest value."""
    largest = np.abs(series.theirs).max()
    if largest * series.size <= series.kind.negligible:
        return "is zero throughout in the table, and not here."
    for guess, words in _guesses(series):
        for sign, also in ((1, ""), (-1, ", and has the opposite sign")):
            if np.abs(sign * guess - series.theirs).max() <= min(max(comparison.tolerance, 1e-3), 0.01) * largest:
                return f"{words}{also}." if words else "has the opposite sign throughout." if sign < 0 else ""
    return ""


def _guesses(series: Series) -> Iterator[tuple[np.ndarray, str]]:
    ours = series.ours
    yield ours, ""
    yield series.partner, "matches our value along the other axis: the axes are swapped"
    if series.kind.name == "stresses":
        yield ours * series.thickness, "is ours times the thickness: a force per metre, not a stress"
    if series.kind.target == "cells":
        yield ours / series.thickness, "is ours over the thickness"
    if series.kind.target != "nodes":
        yield ours * TONNE_FORCE, "is 9.81 times ours: its unit is kN, not tf"
        yield ours / TONNE_FORCE, "is ours over 9.81: its unit is tf, not kN"
        yield ours * TONNE_FORCE / 1000, "is ours over 102: its unit is MN or MPa, not tf"
    for power in _POWERS:
        yield ours * power, f"is {power:,.0f} times ours: check its unit"
        yield ours / power, f"is ours over {power:,.0f}: check its unit"
    if len(ours) > 2 and np.abs(ours).max() * series.size > series.kind.negligible:
        ratio = abs(ours @ series.theirs) / (ours @ ours)
        yield ours * ratio, f"is {ratio:.4g} times ours throughout: check the loads, the stiffness and the unit"
