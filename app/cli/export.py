"""plita export."""

from pathlib import Path
from typing import Annotated

import typer

from plita.cli._messages import warn
from plita.errors import InputError


def export(
    model: Annotated[Path, typer.Argument(help="A model file (.toml) or a LIRA text task (.txt).")],
    file: Annotated[Path, typer.Argument(help="What to write: a LIRA task (.txt), or result tables (.xlsx, .csv).")],
    force: Annotated[str, typer.Option(help="The tables' unit of force: tf or kN. A task is always in tf.")] = "tf",
) -> None:
    """Write a model as a LIRA text task, or its results as LIRA's tables."""
    from plita.exchange.lira.export import write_task
    from plita.exchange.lira.numbering import load_numbers
    from plita.exchange.lira.result_tables import printed_loads, result_tables, write_csv, write_xlsx
    from plita.interchange import solve_file, writing

    suffix, unit = file.suffix.lower(), {"tf": "т", "kn": "кН"}.get(force.lower())
    if suffix not in (".txt", ".xlsx", ".csv"):
        raise InputError("", "has an unknown ending", "Use .txt for a task, and .xlsx or .csv for tables.", str(file))
    if not unit or (suffix == ".txt" and unit != "т"):
        raise InputError("--force", f"is {force!r}", "Use tf, or for tables kN.")
    solved = solve_file(model)
    with writing(file, model, solved.task) as draft:
        if suffix == ".txt":
            loads = [load_numbers(solved.fields.model.cases)]
            text, remarks = write_task(solved.fields.solution)
            draft.write_text(text, "utf-8-sig", newline="\r\n")
        else:
            loads, remarks = printed_loads(solved.fields, workbook=suffix == ".xlsx")
            (write_csv if suffix == ".csv" else write_xlsx)(draft, result_tables(solved.fields, loads, unit))
    warn(model, (*solved.warnings, *remarks))
    for title, numbers in zip(("Cases", "Combinations (РСН)"), loads, strict=False):
        if listed := [f"{number} = {name!r}" for name, number in numbers.items() if name != str(number)]:
            typer.echo(f"{title}: {', '.join(listed)}")
    typer.echo(f"Written: {file}")
