"""plita study."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from plita.cli._messages import warn

if TYPE_CHECKING:
    from rich.console import Console

    from plita.studies.study import Study

MOST_SHOWN = 30


def study(
    model: Annotated[Path, typer.Argument(help="A model file (.toml) with a [study] table.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The folder for results. Default: MODEL-study.")
    ] = None,
    workers: Annotated[int | None, typer.Option(help="How many processes run. Default: one for each core.")] = None,
    cluster: Annotated[str | None, typer.Option(help="The address of a Dask scheduler to run on.")] = None,
) -> None:
    """Run every mix of the values under [study], and find the least thickness that passes."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from plita.studies.study import run_study

    folder, errors = output or model.parent / f"{model.stem}-study", Console(stderr=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    try:
        with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as bar:
            task = bar.add_task("Variants", total=None)
            show = lambda done, total: bar.update(task, completed=done, total=total)  # noqa: E731
            result = run_study(model, folder, workers=workers, cluster=cluster, progress=show)
    except KeyboardInterrupt:
        typer.echo("Interrupted. The same command goes on from here.", err=True)
        raise typer.Exit(130) from None
    _print(Console(highlight=False, markup=False, emoji=False), result)
    said = [f"variant {row['variant']}: {row['message']}" for row in result.rows if row["message"]]
    warn(model, [*said[:5], *[f"{len(said) - 5} more variants have a message in study.csv."] * (len(said) > 5)])
    typer.echo(f"Table: {folder / 'study.csv'}")
    raise typer.Exit(0 if result.ok else 1)


def _status(row: Mapping[str, Any]) -> str:
    from plita.studies.variant import UNCHECKED

    return "incomplete" if row["status"] == "ok" and row[UNCHECKED] else str(row["status"])


def _print(console: "Console", result: "Study") -> None:
    from rich.table import Column, Table

    from plita.inputs.key_paths import text
    from plita.studies.variant import UNCHECKED, heaviest_steel

    def line(words: str) -> None:
        console.print("".join(letter if letter.isprintable() else " " for letter in words), soft_wrap=True)

    if len(result.rows) <= MOST_SHOWN:
        keys = (key.replace(".", ".\n") for key in result.keys)
        headings = ("", *keys, "status", "utilisation", "check", "steel, mm²/m")
        table = Table(*(Column(heading, overflow="fold") for heading in headings), box=None, pad_edge=False)
        for row in result.rows:
            used, steel = row.get("utilisation"), heaviest_steel(row)
            cells = [text(row[key]) for key in ("variant", *result.keys)] + [_status(row)]
            cells += ["" if used is None else f"{used:.2f}", row.get("check", ""), f"{steel:.0f}" if steel else ""]
            table.add_row(*cells, style="red" if row["status"] != "ok" else "yellow" if row[UNCHECKED] else None)
        console.print(table)
    counts = ", ".join(f"{count} {status}" for status, count in Counter(map(_status, result.rows)).items())
    line(f"{len(result.rows)} variants: {counts}." + f" {result.resumed} were done before." * bool(result.resumed))
    if missing := dict.fromkeys(kind for row in result.rows for kind in row.get(UNCHECKED, "").split(", ") if kind):
        line(f"NOT CHECKED in some variants: {', '.join(missing)}. Run one with plita run for the reasons and cures.")
    if not any("utilisation" in row for row in result.rows):
        line("Analysis only: nothing was checked.")
    for least in result.least[:MOST_SHOWN]:
        value = "" if least.thickness is None else f" {least.thickness:g} mm."
        line(f"Least {least.key}{f' with {least.others}' * bool(least.others)}:{value} {least.remark}".strip())
    if len(result.least) > MOST_SHOWN:
        line("The others are in least-thickness.csv.")
