"""Lays the report out as HTML."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined

from plita.checks.design_report import DesignReport
from plita.views.advice import proof, purpose, typed
from plita.views.languages import Words
from plita.views.report import checks
from plita.views.report.blocks import Block, Cell, Link, Section, Table, mesh_error, place
from plita.views.report.loads import LONGEST_NAME, combination_codes
from plita.views.verdict import gaps, headline, percent, plus_minus, some

TONES = {"holds": "good", "fails": "bad", "incomplete": "open", "none": "none"}  # the banner's styles


def title_of(outcome: DesignReport, words: Words) -> str:
    return words.name(outcome.analysis.fields.model.title) or words("Model")


def _facts(outcome: DesignReport, words: Words) -> list[str]:
    analysis, model = outcome.analysis, outcome.analysis.fields.model
    error = words("not estimated") if analysis.mesh_error is None else mesh_error(analysis.mesh_error)
    return [
        *dict.fromkeys(words.clause(surface.basis.code.title) for surface in outcome.designed_surfaces),
        f"{words('elements')}: {len(analysis.fields.mesh.cells)}",
        f"{words('load cases')}: {len(model.cases)}",
        f"{words('combinations')}: {len(model.combinations)}",
        f"{words('mesh error')}: {error}",
    ]


def _abridged(block: Block, codes: Mapping[str, str], cited: set[Cell]) -> Block:
    """Long names of combinations give way to numbers. Of many combinations, all that are cited are listed."""
    if not isinstance(block, Table) or not block.saved:
        return block
    if block.glossary:
        named = [row for row in block.rows if row[bool(codes)] in cited]
        if len(block.rows) <= block.most or not named:
            return block
        others = (row for row in block.rows if row[bool(codes)] not in cited)
        return replace(block, rows=(*named, *others), most=len(named))
    links: dict[Cell, Cell] = {
        name: Link(code, "combinations", name) for name, code in codes.items() if len(name) > LONGEST_NAME // 2
    }
    return replace(block, rows=tuple(tuple(links.get(cell, cell) for cell in row) for row in block.rows))


def page_html(
    outcome: DesignReport,
    opening: Sequence[Table],
    sections: Sequence[Section],
    viewer: str,
    remarks: Sequence[str],
    words: Words,
) -> str:
    """All but `viewer`, which is HTML, is escaped."""
    environment = Environment(
        loader=FunctionLoader(lambda name: (files(__package__) / name).read_text("utf-8")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "base64": lambda data: b64encode(data).decode(),
        "sentence": lambda text: text[:1].upper() + text[1:],
        "css": lambda text: "".join(f"\\{ord(char):06x}" for char in " ".join(text.split())[:90]),
    }
    codes = combination_codes(outcome.analysis.fields.model, words)
    tables = [*opening, *(block for section in sections for block in section.blocks if isinstance(block, Table))]
    cited = {cell for item in tables if not item.glossary for row in item.rows[: item.most] for cell in row}
    cited |= {words.name(working.combination) for verdict in outcome.verdicts for working in verdict.workings}
    return environment.get_template("report.html").render(
        title=title_of(outcome, words),
        version=version("plita"),
        date=date.today().isoformat(),
        facts=_facts(outcome, words),
        outcome=outcome,
        tone=TONES[outcome.conclusion],
        headline=headline(outcome, words),
        gaps=gaps(outcome),
        some=lambda subjects: some(subjects, words),
        warnings=outcome.warnings,
        opening=opening,
        typed=lambda measure: typed(measure, outcome, words),
        purpose=lambda measure: purpose(measure, words),
        proof=proof(outcome.advice, words) if outcome.advice else "",
        sections=sections,
        numbered=bool(codes),
        abridged=lambda block: _abridged(block, codes, cited),
        calculations=checks.calculations(outcome),
        viewer=viewer,
        remarks=remarks,
        words=words,
        mathematics=lambda step: checks.mathematics(step, words),
        percent=percent,
        error=plus_minus,
        place=place,
    )
