"""The short summary of a run, for a terminal."""

from rich import box
from rich.console import Console, Group
from rich.table import Column, Table
from rich.text import Text

from plita.checks.design_report import LAYERS, DesignReport, Reinforcement
from plita.checks.results import CheckResult
from plita.checks.surfaces.faces import site_names
from plita.fem.analysis import Analysis
from plita.meshes.geometry import show
from plita.units import SCALE, UNIT, figure
from plita.views.advice import proof, purpose, typed
from plita.views.governing import combination_numbers, governing_values
from plita.views.verdict import gaps, headline, percent, plus_minus, some

LONGEST_NAME = 16
STYLES = {"holds": "bold green", "fails": "bold red", "incomplete": "bold yellow", "none": "bold"}


def print_summary(console: Console, outcome: DesignReport) -> None:
    analysis = outcome.analysis
    mesh, solution = analysis.fields.mesh, analysis.fields.solution
    console.print(Text(analysis.fields.model.title or "Model", style="bold"))
    share = analysis.mesh_error
    error = "not estimated" if share is None else "below 0.1%" if share < 0.001 else f"about {share:.1%}"
    console.print(f"{len(mesh.cells):,} elements, {len(mesh.nodes):,} nodes; mesh error {error}.")
    console.print(f"Loads and reactions balance to {max(solution.imbalance.max(), 1e-16):.0e} of the load.")
    console.print(Group("", _largest_values(analysis), ""), crop=False)
    if reinforcement := outcome.reinforcement:
        steel = _steel(reinforcement, analysis) if reinforcement.surfaces else _members(reinforcement)
        console.print(Group(steel, ""))
    _print_verdict(console, outcome)


def _print_verdict(console: Console, outcome: DesignReport) -> None:
    failures = sorted((item for item in outcome.verdicts if not item.ok), key=lambda item: -item.utilisation)
    for check in dict.fromkeys(item.check for item in failures):
        worst, *others = (item for item in failures if item.check == check)
        also = f" It fails in {some(tuple(item.subject for item in others))} too." if others else ""
        console.print(Text.assemble(("FAILS ", "bold red"), f"{describe(worst)}.{also}"))
    for gap in gaps(outcome):
        console.print(Text.assemble(("NOT CHECKED ", "bold yellow"), str(gap)))
    mood, more = outcome.conclusion, []
    if outcome.governing and mood in ("holds", "incomplete"):
        more += ["None of those that were made fails."] * (mood == "incomplete")
        more += [f"Governing: {describe(outcome.governing)}."]
    more += ["The reinforcement was not designed."] * (mood != "none" and not outcome.reinforcement)
    console.print(Text.assemble((f"{headline(outcome)}.", STYLES[mood]), *(f" {text}" for text in more)))


def print_advice(console: Console, outcome: DesignReport) -> None:
    if not (advice := outcome.advice):
        return
    console.print(Text("\nWhat would mend it", style="bold"))
    for number, measure in enumerate(advice.measures, 1):
        lines = [*(Text(line, style="bold") for line in typed(measure, outcome)), Text(purpose(measure))]
        grid = Table.grid(Column(), Column(overflow="fold"), padding=(0, 1))
        grid.add_row(f"{number}.", Group(*lines, *[Text(measure.words)] * bool(measure.words)))
        console.print(grid)
    if said := proof(advice):
        console.print(Text(said, style="green" if advice.proof == "proved" else "yellow"))


def describe(verdict: CheckResult) -> str:
    parts = [
        verdict.check,
        f'of "{verdict.subject}"' if verdict.subject else "",
        f"[{verdict.face}]" if verdict.face else "",
        "" if verdict.at is None else f"at {show(verdict.at)}",
        f'under "{verdict.combination}"' if verdict.combination else "",
    ]
    return " ".join(filter(None, parts)) + f", used to {percent(verdict)}{plus_minus(verdict)}%"


def _table(*headings: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 1, 0, 0), show_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold", justify="right" if heading in ("value", "±", "mm²/m") else "left")
    return table


def _largest_values(analysis: Analysis) -> Group:
    rows = governing_values(analysis.extremes)
    used = {item.name for item in rows if len(item.name) > LONGEST_NAME}
    codes = {name: code for name, code in combination_numbers(analysis.fields.model).items() if name in used}
    notes = [f"{code} {name}" for name, code in codes.items()]
    notes += ["* averaged round a peak, or taken at a column's face"] * any(item.peak for item in rows)
    table = _table("largest", "value", "±", "", "on", "at (m)", "under")
    for item in rows:
        scale = SCALE[item.field]
        error = "" if item.error is None else figure(item.error * scale, item.scale * scale)
        value = figure(item.value * scale, item.scale * scale)
        field, load = item.field + "*" * bool(item.peak), codes.get(item.name, item.name)
        table.add_row(*map(Text, (field, value, error, UNIT[item.field], item.surface, show(item.at), load)))
    return Group(table, *(Text(note, style="dim", no_wrap=True, overflow="ignore") for note in notes))


def _members(reinforcement: Reinforcement) -> Table:
    table = _table("member", "bars", "stirrups")
    for member in reinforcement.members:
        table.add_row(*map(Text, (member.name, member.bars, member.stirrups)))
    return table


def _steel(reinforcement: Reinforcement, analysis: Analysis) -> Table:
    table = _table("most steel", "mm²/m", "on", "face and bars", "at (m)", "set by")
    required, governs = reinforcement.at_points("required"), reinforcement.at_points("governs")
    points, surfaces = analysis.fields.points, analysis.fields.model.surfaces
    for column, (layer, point) in enumerate(zip(LAYERS, required.argmax(axis=0), strict=True)):
        area, surface = f"{required[point, column] * SCALE['steel']:.0f}", surfaces[points.surface[point]].name
        site, at = ", ".join(site_names(analysis.fields.structure)[surface].names(layer)), show(points.position[point])
        table.add_row(*map(Text, (layer, area, surface, site, at, str(governs[point, column]))))
    return table
