"""plita compare."""

from pathlib import Path
from typing import Annotated

import typer

from plita.cli._messages import warn
from plita.errors import InputError, in_file


def compare(
    model: Annotated[Path, typer.Argument(help="A model file (.toml) or a LIRA text task (.txt).")],
    table: Annotated[Path, typer.Argument(help="LIRA's displacements or forces: .xls, .xlsx, .csv or .html.")],
    tolerance: Annotated[str, typer.Option(help="As a share of the table's largest value of each kind.")] = "1%",
    page: Annotated[
        Path | None, typer.Option(help="Write a page (.html) with plots and maps of the differences.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="List every number, not only the worst.")] = False,
    case: Annotated[str, typer.Option(help="The load case of a table that names none.")] = "",
    column: Annotated[
        list[str] | None, typer.Option(help='Rename a heading, as in "Moment X=Mx (kN*m/m)". May be repeated.')
    ] = None,
) -> None:
    """Analyse a model, and set each number of a LIRA result table beside ours."""
    from rich.console import Console

    from plita.exchange.lira import comparison as comparing
    from plita.exchange.lira.findings import remarks
    from plita.exchange.lira.project import open_task
    from plita.exchange.lira.tables import LoadName, read_table
    from plita.interchange import solve_file, writing
    from plita.interchange.terminal import print_comparison

    share = _share(tolerance)
    if not all("=" in given for given in column or []):
        raise InputError("--column", 'has no "="', 'Write it like "Moment X=Mx (kN*m/m)".')
    renamed = {own: ours.strip() for own, _, ours in (given.rpartition("=") for given in column or [])}
    with in_file(table):
        read = read_table(table, renamed)
    rows = [row if row.load.name or row.load.cases else row._replace(load=LoadName(case)) for row in read.rows]
    solved, rules = solve_file(model), None
    if solved.task and any(row.load.cases for row in rows):
        with in_file(solved.task):
            rules = open_task(solved.task).document(8)
    with in_file(table):
        comparison = comparing.compare(solved.fields, read._replace(rows=rows), share, rules)
    if page:
        from plita.interchange.page import comparison_page

        with writing(page, model, table, solved.task) as draft:
            draft.write_text(comparison_page(comparison, model.name, table.name, solved.warnings), "utf-8")
    print_comparison(Console(highlight=False, width=None if Console().is_terminal else 160), comparison, every)
    warn(model, solved.warnings)
    warn(table, remarks(comparison))
    if page:
        typer.echo(f"Page: {page}")
    raise typer.Exit(0 if comparison.ok else 1)


def _share(tolerance: str) -> float:
    from plita.inputs.units import parse_quantity

    try:
        share = parse_quantity(tolerance, "")
    except ValueError:
        share = 0
    if not 0 < share < 1:
        raise InputError("--tolerance", f"is {tolerance!r}", 'Give a share above 0 and below 100%, such as "1%".')
    return share
