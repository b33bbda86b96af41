"""The report's tables of the analysis: balance, accuracy, governing values, probes, cuts, beams and further results."""

from collections.abc import Iterator, Sequence

import numpy as np

from plita.checks.design_report import DesignReport
from plita.fem.analysis import Analysis
from plita.fem.cuts import RESULTANTS
from plita.fem.extremes import Extreme
from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS, AnalysisResults
from plita.messages import Message, terms, with_unit
from plita.units import BAR_UNITS, SCALE, UNIT, figure
from plita.views.governing import MOST_COMBINATIONS, governing_values, listed_results
from plita.views.languages import Words
from plita.views.report.blocks import Block, Cell, Number, Table, given, mesh_error, number, place, places, table


def balance(fields: AnalysisResults, words: Words) -> list[Block]:
    solution = fields.solution
    applied, reactions = solution.sums
    scale = max(float(np.abs(applied).max()), 1.0)
    rows = []
    for name, sums, mix in zip(fields.names, np.hstack([applied, reactions]), solution.mix, strict=True):
        imbalance = max(solution.imbalance[mix != 0].max(initial=0), 1e-16)
        rows.append((name, *(number(value, scale, 5) for value in sums), f"{imbalance:.0e}"))
    cases = sum(case.name in fields.names for case in fields.model.cases)
    rows[cases:] = sorted(rows[cases:], key=lambda row: -float(str(row[-1])))
    forces = (with_unit(f"Σ{kind}{axis}", "kN") for kind in "FR" for axis in "xyz")
    headings = (Message("under"), *forces, Message("imbalance"))
    note = words(
        "F is the load. R is what supports and subgrade give, computed from the solution. "
        "The imbalance of forces and moments is a share of the forces at play."
    )
    note += f" {words('The least balanced combinations come first.')}" * (len(rows) > cases + 1)
    return [*table(words, "Loads and reactions", headings, rows, note, most=min(cases, 30) + 4)]


def _governing(extremes: Sequence[Extreme], words: Words) -> Iterator[tuple[Cell, ...]]:
    for item in governing_values(extremes):
        factor, peak = SCALE[item.field], ""
        if item.peak:
            width = words("averaged over {width:.3g} m", width=item.peak.width)
            width = width if item.peak.width else words("not averaged")
            width += f", {words('at its face')}" * (item.peak.bar >= 0)
            peak = f"{words(item.peak.kind)}: {width}"
        value = number(factor * item.value, factor * item.scale)
        error = "–" if item.error is None else number(factor * item.error, factor * item.scale)
        yield item.field, value, error, words(UNIT[item.field]), item.surface, place(item.at), item.name, peak


def _by_surface(extremes: Sequence[Extreme], words: Words) -> list[Table]:
    rows: dict[tuple[str, str], dict[str, Cell]] = {}
    for item in extremes:
        value, scale = SCALE[item.field] * item.value, SCALE[item.field] * item.scale
        text = "*" * bool(item.peak) + figure(value, scale, 3).replace("-", "−")
        rows.setdefault((item.surface, item.sense), {})[item.field] = Number(value, text)
    shown = list(dict.fromkeys(item.field for item in extremes))
    headings = (*terms("surface", ""), *(with_unit(field, UNIT[field]) for field in shown))
    note = words("* marks a peak. Errors, places and combinations are in results.xlsx.")
    cells = ((surface, words(sense), *(row[field] for field in shown)) for (surface, sense), row in rows.items())
    return table(words, "Extremes of each surface", headings, cells, note)


def accuracy(analysis: Analysis, words: Words) -> list[Block]:
    fields, model, mesh = analysis.fields, analysis.fields.model, analysis.fields.mesh
    theory = words("thick-plate theory") if model.meshing.thick else words("thin-plate theory")
    text = words(
        "Elements: {cells}; nodes: {nodes}; {theory}.", cells=len(mesh.cells), nodes=len(mesh.nodes), theory=theory
    )
    if analysis.comparison and analysis.mesh_error is not None:
        text += " " + words(
            "The error is estimated from a second mesh of {count} elements. It comes to {error} of the largest "
            "value of its kind. That figure leaves out shear, which may never settle at corners.",
            count=len(analysis.comparison.fields.mesh.cells),
            error=mesh_error(analysis.mesh_error),
        )
    else:
        text += " " + words("The mesh error was not estimated.")
    headings = terms("field", "value", "± error", "unit", "surface", "at (m)", "under", "peak")
    blocks: list[Block] = [text, *table(words, "Governing values", headings, _governing(analysis.extremes, words))]
    if len(model.surfaces) > 1:
        own = ([item for item in analysis.extremes if item.surface == surface.name] for surface in model.surfaces)
        rows = (row for items in own for row in _governing(items, words))
        blocks += table(words, "Governing values of each surface", headings, rows, most=0)
        blocks += _by_surface(analysis.extremes, words)
    kinds: dict[tuple[str, float], list[np.ndarray]] = {}
    for peak in fields.peaks.found:
        kinds.setdefault((peak.kind, round(peak.width, 3)), []).append(peak.at)
    peaks = [
        (words(kind), given(len(at)), given(width) if width else words("not averaged"), places(at))
        for (kind, width), at in kinds.items()
    ]
    note = words("Forces here grow without end as the mesh is refined. Maps and design use them averaged as stated.")
    return [*blocks, *table(words, "Peaks", terms("kind", "count", "averaging width (m)", "at (m)"), peaks, note)]


def probes(analysis: Analysis, words: Words) -> list[Table]:
    fields = analysis.fields
    scales = {item.field: item.scale for item in analysis.extremes}
    shown = [name for name in FIELDS if name in scales]
    rows = []
    for probe in fields.model.probes:
        probed = fields.probed(probe)
        for name in listed_results(fields):
            values = dict(zip(FIELDS, probed[fields.solution.rows[name]], strict=True))
            rows.append((probe.name, name, *(number(SCALE[x] * values[x], SCALE[x] * scales[x]) for x in shown)))
    headings = (*terms("probe", "under"), *(with_unit(name, UNIT[name]) for name in shown))
    return table(words, "Probes", headings, rows, most=40)


def cut_resultants(analysis: Analysis, words: Words) -> list[Table]:
    fields, rows = analysis.fields, []
    names = fields.names if len(fields.names) <= MOST_COMBINATIONS // 2 else fields.governing()
    for diagram in analysis.cuts:
        sums = np.array([fields.combine(diagram.resultants, name) for name in names])
        chosen = np.arange(len(names)) if names == fields.names else np.union1d(sums.argmin(0), sums.argmax(0))
        scale = max(float(np.abs(sums).max()), 1e-3)
        rows += [
            (diagram.cut.name, number(diagram.weight.sum()), names[row], *(number(x, scale) for x in sums[row]))
            for row in chosen
        ]
    headings = terms("cut", "length (m)", "under")
    headings += tuple(with_unit(f"∫{name}", UNIT[name].removesuffix("/m")) for name in RESULTANTS)
    note = words("t runs along the cut and n across it. Of many combinations, those that give an extreme are listed.")
    return table(words, "Resultants of cuts", headings, rows, note)


def beam_forces(fields: AnalysisResults, words: Words) -> list[Table]:
    if not fields.model.beams:
        return []
    envelope = fields.envelope(fields.bars, fields.governing("N"))
    scale = max(float(-envelope.least.min()), float(envelope.greatest.max()), 1e-3)
    rows = []
    for index, beam in enumerate(fields.model.beams):
        own = fields.mesh.member == index
        for sense, values in (("min", envelope.least[own].min((0, 1))), ("max", envelope.greatest[own].max((0, 1)))):
            rows.append((beam.name, words(sense), *(number(value, scale, 5) for value in values)))
    headings = (*terms("beam", ""), *map(with_unit, BAR_FIELDS, BAR_UNITS))
    note = words("The extremes of each force need not act together. N is positive in tension.")
    return table(words, "Forces in beams and columns", headings, rows, note)


def particulars(outcome: DesignReport, words: Words) -> list[Table]:
    """Hand formulas, and the tables that a kind of structure or of analysis adds."""
    references = []
    for item in outcome.references:
        values = (number(value, max(abs(item.hand), abs(item.ours))) for value in (item.hand, item.ours))
        difference = number(100 * (item.ours / item.hand - 1), 10, 3) if item.hand else "–"
        references.append((words(item.label), words.formula(item.formula), *values, words(item.unit), difference))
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
