"""A model and its results as a notebook displays them: a few short tables."""

from collections.abc import Iterable, Sequence
from html import escape

from plita.checks.advice import Advice
from plita.checks.design_report import DesignReport
from plita.fem.model import Model
from plita.units import SCALE, UNIT, figure
from plita.views.advice import proof, purpose, typed
from plita.views.verdict import gaps, headline

MOST_ROWS = 12
STYLES = {"fails": "color:#d7191c", "incomplete": "color:#b26a00"}


def _text(text: str) -> str:
    """Notebooks read $…$ as mathematics, unless the signs stand in elements of their own."""
    return escape(text).replace("$", "<span>$</span>")


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{_text(cell)}</{tag}>' for cell in cells) + "</tr>"

    more = [[f"and {len(rows) - MOST_ROWS} more"]] if len(rows) > MOST_ROWS else []
    body = "".join(line("td", row) for row in (*rows[:MOST_ROWS], *more))
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>" if rows else ""


def _flagged(kind: str, lines: Iterable[str]) -> str:
    return "".join(f'<p><b style="color:#b26a00">{kind}:</b> {_text(line)}</p>' for line in lines)


def _advice(advice: Advice, outcome: DesignReport) -> str:
    rows = [(" · ".join(typed(measure, outcome)) or measure.words, purpose(measure)) for measure in advice.measures]
    hint = " advice() tries them." * (advice.proof == "not tried" and bool(advice.changes))
    return _table(("What would mend it", "Mends"), rows) + f"<p>{_text(proof(advice) + hint)}</p>"


def model_html(model: Model, warnings: Iterable[str]) -> str:
    surfaces = [
        (
            surface.name,
            ", ".join(dict.fromkeys(f"{1e3 * value:g}" for zone in surface.zones[::-1] for value in zone.thickness)),
            surface.material.grade or surface.material.name,
            f"{surface.zones[-1].subgrade.c1:g}" if surface.zones[-1].subgrade.c1 else "",
        )
        for surface in model.surfaces
    ]
    counts = {"Supports": model.supports, "Beams": model.beams, "Combinations": model.combinations}
    return (
        f"<h4>{_text(model.title or 'Model')}</h4>{_flagged('Warning', warnings)}"
        + _table(("Surface", "Thickness (mm)", "Material", "Bedding C1 (kN/m³)"), surfaces)
        + f"<p>Cases: {_text(', '.join(case.name for case in model.cases))}. "
        + " ".join(f"{name}: {len(items)}." for name, items in counts.items() if items)
        + "</p>"
    )


def results_html(outcome: DesignReport) -> str:
    analysis = outcome.analysis
    checks, extremes = [], []
    for check in sorted(outcome.verdicts, key=lambda verdict: -verdict.utilisation):
        part, verdict = ": ".join(filter(None, (check.subject, check.face))), "holds" if check.ok else "FAILS"
        checks.append((check.check, part, f"{check.utilisation:.3f}", check.combination, verdict))
    largest = {item.field: item for item in sorted(analysis.extremes, key=lambda item: abs(item.value))}
    for field in UNIT:
        if (item := largest.get(field)) and abs(item.value) * SCALE[field] > 1e-6:
            at = ", ".join(f"{round(value, 3) + 0:g}" for value in item.at)
            extremes.append(
                (f"{field} ({UNIT[field]})", figure(item.value * SCALE[field]), item.surface, at, item.name)
            )
    error = "not estimated" if analysis.mesh_error is None else f"about {analysis.mesh_error:.1%}"
    title = f"{_text(analysis.fields.model.title or 'Results')}: {headline(outcome)}"
    return (
        f'<h4 style="{STYLES.get(outcome.conclusion, "")}">{title}</h4>'
        + _flagged("Not checked", map(str, gaps(outcome)))
        + _flagged("Warning", outcome.warnings)
        + (_advice(outcome.advice, outcome) if outcome.advice else "")
        + _table(("Check", "Of", "Utilisation", "Under", "Verdict"), checks)
        + _table(("Largest", "Value", "On", "At (m)", "Under"), extremes)
        + f"<p>{len(analysis.fields.mesh.cells)} elements; mesh error {error}.</p>"
    )
