"""The report's tables of reactions."""

from collections.abc import Sequence

import numpy as np

from plita.fem.reactions import Reactions
from plita.fem.results import AnalysisResults
from plita.messages import terms
from plita.views.languages import Words
from plita.views.reactions import PER_METRE, TOTALS, extremes
from plita.views.report.blocks import Cell, Table, number, place, table

SLIGHT = 1e-3  # of the largest reaction of its table; smaller ones are left out


def support_tables(fields: AnalysisResults, supports: Sequence[Reactions], words: Words) -> list[Table]:
    if not supports:
        return []
    envelope = fields.envelope(np.stack([each.total for each in supports], axis=1), fields.governing())
    scale = max(float(np.abs([envelope.least, envelope.greatest]).max()), 1e-3)
    rows = [
        (each.name, place(each.centre), words(sense), *(number(value, scale, 5) for value in values[row]))
        for row, each in enumerate(supports)
        for sense, values in (("min", envelope.least), ("max", envelope.greatest))
    ]
    note = words("In global axes, with moments about the centre. The extremes need not act together.")
    apart = words("A thin plate also has these forces at its corners. They are not in the values per metre.")
    headings = terms("support", "", "min", "at (m)", "under", "max", "at (m)", "under")
    return [
        *table(words, "Reactions of supports", (*terms("support", "centre (m)", ""), *TOTALS), rows, note),
        *table(words, "Reactions per metre", headings, _along(fields, supports, "per_metre", PER_METRE, words)),
        *table(words, "Corner forces", headings, _along(fields, supports, "corners", TOTALS, words), apart),
    ]


def _along(
    fields: AnalysisResults, supports: Sequence[Reactions], key: str, names: Sequence[str], words: Words
) -> list[list[Cell]]:
    found = [(line, list(extremes(fields, getattr(line, key)))) for line in supports if len(line.nodes)]
    scale = max((abs(item[2]) for _, own in found for item in own), default=0)
    rows: list[list[Cell]] = []
    for line, own in found:
        for pair in zip(own[::2], own[1::2], strict=True):
            if max(abs(item[2]) for item in pair) > max(SLIGHT * scale, 0.01):
                rows.append([line.name, words(names[pair[0][0]])])
                for _, _, value, row, name in pair:
                    rows[-1] += [number(value, scale), place(fields.mesh.nodes[line.nodes[row]]), name]
    return rows
