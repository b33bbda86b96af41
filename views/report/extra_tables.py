"""The report's tables of what a template or a further analysis adds."""

from collections.abc import Iterator, Sequence

import numpy as np

from plita.checks.design_report import DesignReport
from plita.messages import terms
from plita.views.languages import Words
from plita.views.report.blocks import Cell, Table, given, number, table


def particulars(outcome: DesignReport, words: Words) -> list[Table]:
    """Hand formulas, and the tables that a kind of structure or of analysis adds."""
    references = [
        (
            words(item.label),
            words.formula(item.formula),
            number(item.hand, scale),
            number(item.ours, scale),
            words(item.unit),
            number(100 * (item.ours / item.hand - 1), 10, 3) if item.hand else "–",
        )
        for item in outcome.references
        for scale in [max(abs(item.hand), abs(item.ours))]
    ]
    headings = terms("quantity", "formula", "by formula", "finite elements", "unit", "difference (%)")
    tables = table(words, "Hand formulas beside the finite elements", headings, references)

    def column(values: Sequence[str | float]) -> Iterator[Cell]:
        """Numbers of like size share their decimals."""
        numbers = [abs(value) for value in values if not isinstance(value, str) and np.isfinite(value)]
        whole, largest = all(float(value).is_integer() for value in numbers), max([1e-3, *numbers])
        for value in values:
            if isinstance(value, str):
                yield value
            else:
                yield given(value) if whole else number(value, min(largest, max(30 * abs(value), largest / 1e3)))

    for listing in outcome.listings:
        filled = zip(*map(column, zip(*listing.rows, strict=True)), strict=True)
        tables += table(words, listing.title, listing.headings, filled, most=30)
    return tables
