"""plita run."""

from pathlib import Path
from typing import Annotated

import typer

from plita.cli._messages import warn
from plita.cli._progress import showing_progress
from plita.cli._starting import defer_numpys_tools
from plita.errors import InputError, joined
from plita.progress import step


def run(
    model: Annotated[Path, typer.Argument(help="A model file (.toml) or a LIRA text task (.txt).")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The folder for results. Default: MODEL-results.")
    ] = None,
    report: Annotated[
        bool, typer.Option(help="Write report.html with its pictures, results.xlsx and bars.dxf.")
    ] = True,
    language: Annotated[str, typer.Option(help="Of the report: en, ru or uk.")] = "en",
) -> None:
    """Analyse a model, design it if it asks for that, and write the results."""
    defer_numpys_tools()
    from rich.console import Console

    from plita.api import load
    from plita.views.languages import Words
    from plita.views.terminal import print_advice, print_summary

    Words(language)  # an unknown one is refused before anything is solved
    folder = output or model.parent / f"{model.stem}-results"
    loaded = load(model)
    with showing_progress():
        try:
            results = loaded.run()
        except InputError as error:  # a slip of units is the usual cause of a puzzling refusal
            hint = f" Note also {loaded.warnings[0]}" if loaded.warnings else ""
            raise joined([InputError(error.key, error.problem, error.cure + hint, error.file), error]) from None
    console = Console(highlight=False, soft_wrap=False)
    if not results.ok:  # trying the advice takes a while, and the verdict need not wait for it
        print_summary(console, results._outcome)
    with showing_progress():
        results.advice()
        step("Writing the results and the report" if report else "Writing the results")
        remarks = results.write(folder, report=report, language=language)
    if results.ok:
        print_summary(console, results._outcome)
    print_advice(console, results._outcome)
    warn(model, (*results.warnings, *remarks))
    typer.echo(f"Report: {folder / 'report.html'}" if report else f"Results: {folder}")
    raise typer.Exit(0 if results.ok else 1)
