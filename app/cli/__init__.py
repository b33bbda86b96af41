"""The `plita` command. Each subcommand is a function in its own module, and imports what is heavy when run."""

import io
import sys
from importlib import import_module
from pkgutil import iter_modules

import typer

from plita.cli._starting import tune_process
from plita.errors import InputError, SolverError

app = typer.Typer(
    help="Finite-element analysis and reinforced-concrete design of plates and shells.",
    epilog="Exit status: 0 if no check fails, 1 if one does, 2 if the input is refused.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for name in (module.name for module in iter_modules(__path__)):
    if not name.startswith("_"):
        app.command()(getattr(import_module(f"{__name__}.{name}"), name))


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8")  # a redirected stream on Windows has a legacy code page
    try:
        app(prog_name="plita")
    except (InputError, SolverError) as error:
        typer.echo("\n".join(f"error: {line}" for line in str(error).split("\n")), err=True)
        sys.exit(2)
    except MemoryError:
        typer.echo("error: the model does not fit in memory. Use a larger mesh.size, or fewer cases.", err=True)
        sys.exit(2)
