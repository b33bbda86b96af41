"""Columns that several result tables have. Headings are messages, since the workbook translates them."""

from collections.abc import Iterable
from types import EllipsisType

import numpy as np

from plita.fem.results import Envelope
from plita.messages import Message, joined, terms, with_unit

Columns = dict[str, np.ndarray]  # by heading; text columns have the dtype object


def under(load: str, labels: Columns, headings: Iterable[str], values: np.ndarray) -> Columns:
    """A block of rows (rows, headings) under one case or combination."""
    own = dict(zip(headings, values.T + 0.0, strict=True))
    return {Message("load"): np.full(len(values), load, object), **labels, **own}


def places(points: np.ndarray) -> Columns:
    return {with_unit(axis, "m"): values.round(6) + 0.0 for axis, values in zip("XYZ", points.T, strict=True)}


def envelope_columns(
    name: str, unit: str, envelope: Envelope, scale: float = 1.0, column: int | EllipsisType = ...
) -> Columns:
    """The least and the greatest values of a quantity, each with the load that gives it."""
    columns: Columns = {}
    sides = (envelope.least, envelope.least_by), (envelope.greatest, envelope.greatest_by)
    for sense, (values, by) in zip(terms("min", "max"), sides, strict=True):
        columns[with_unit(joined([name, sense]), unit)] = values[:, column] * scale + 0.0
        columns[joined([name, sense, Message("under")])] = np.array(envelope.names, object)[by[:, column]]
    return columns
