"""The supports' reactions, in summary.json and in tables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from plita.fem.reactions import REACTIONS, Reactions
from plita.fem.results import AnalysisResults
from plita.messages import Message, with_unit
from plita.views.columns import Columns, envelope_columns, places, under

UNITS = ("kN",) * 3 + ("kN·m",) * 3
TOTALS = tuple(map(with_unit, REACTIONS, UNITS))
PER_METRE = tuple(with_unit(name, f"{unit}/m") for name, unit in zip(REACTIONS, UNITS, strict=True))
ALONG = PER_METRE + tuple(with_unit(Message("corner {force}", force=name), "kN") for name in REACTIONS[:3])


def extremes(fields: AnalysisResults, values: np.ndarray) -> Iterator[tuple[int, str, float, int, str]]:
    """Of (solved, n, components): each component's index, "min" or "max", the value, its row and its load."""
    envelope = fields.envelope(values, fields.governing())
    step = 1e-9 * max(float(np.abs([envelope.least, envelope.greatest]).max()), 1e-3)  # of equal values, the first
    sides = ("min", -1, envelope.least, envelope.least_by), ("max", 1, envelope.greatest, envelope.greatest_by)
    for column in range(values.shape[2]):
        for sense, sign, own, by in sides:
            row = int(np.round(sign * own[:, column] / step).argmax())
            yield column, sense, float(own[row, column]), row, envelope.names[by[row, column]]


def support_envelopes(fields: AnalysisResults, supports: Sequence[Reactions]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for support in supports:
        own: dict[str, Any] = {"centre": support.centre.tolist(), "length": float(support.metres.sum())}
        kinds = {"total": support.total[:, None], "per_metre": support.per_metre, "corner": support.corners}
        for key, values in kinds.items():
            for column, sense, value, row, name in extremes(fields, values) if values.size else ():
                at = {} if key == "total" else {"at": fields.mesh.nodes[support.nodes[row]].tolist()}
                own.setdefault(key, {}).setdefault(REACTIONS[column], {})[sense] = {"value": value, **at, "under": name}
        found[support.name] = own
    return found


def support_results(fields: AnalysisResults, supports: Sequence[Reactions], name: str) -> dict[str, Any]:
    found = {}
    for support in supports:
        own = {"total": fields.combine(support.total, name)}
        if len(support.nodes):
            along = fields.combine(support.per_metre, name)
            own |= {"min": along.min(axis=0), "max": along.max(axis=0)}
        found[support.name] = {key: dict(zip(REACTIONS, row.tolist(), strict=True)) for key, row in own.items()}
    return found


def _labels(fields: AnalysisResults, supports: Sequence[Reactions]) -> Columns:
    nodes, names = np.concatenate([each.nodes for each in supports]), np.array([each.name for each in supports], object)
    return {
        Message("support"): np.repeat(names, [len(each.nodes) for each in supports]),
        Message("node"): fields.mesh.numbered("nodes")[nodes],
        **places(fields.mesh.nodes[nodes]),
        Message("length (m)"): np.concatenate([each.metres for each in supports]),
    }


def _along(supports: Sequence[Reactions]) -> np.ndarray:
    return np.hstack([np.dstack([each.per_metre, each.corners]) for each in supports])


def _envelope(fields: AnalysisResults, supports: Sequence[Reactions]) -> Iterator[Columns]:
    columns, envelope = _labels(fields, supports), fields.envelope(_along(supports), fields.governing())
    for index, heading in enumerate(ALONG):
        columns |= envelope_columns(heading.values["quantity"], heading.values["unit"], envelope, column=index)
    yield columns


def support_tables(
    fields: AnalysisResults, supports: Sequence[Reactions], listed: Sequence[str]
) -> dict[str, Iterator[Columns]]:
    """`listed` are the loads that large tables hold."""
    labels: Columns = {Message("support"): np.array([each.name for each in supports], object)}
    labels |= places(np.array([each.centre for each in supports]))
    totals = np.stack([each.total for each in supports], axis=1)
    found: dict[str, Iterator[Columns]] = {}
    found["supports"] = (under(name, labels, TOTALS, fields.combine(totals, name)) for name in fields.names)
    if any(len(each.nodes) for each in supports):
        nodes, along = _labels(fields, supports), _along(supports)
        found["line_reactions"] = (under(name, nodes, ALONG, fields.combine(along, name)) for name in listed)
        if len(fields.names) > 1:
            found["line_envelope"] = _envelope(fields, supports)
    return found
