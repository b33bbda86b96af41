"""plita view."""

from pathlib import Path
from typing import Annotated

import typer

from plita.cli._messages import warn


def view(
    source: Annotated[Path, typer.Argument(help="A folder of results, its results.vtu, or a model file.")],
    load: Annotated[
        str | None,
        typer.Option(
            help='A case or combination, "envelope min", "envelope max", or "mode 1". Default: the one that governs.'
        ),
    ] = None,
    field: Annotated[str | None, typer.Option(help="Such as w, Mx, required.top_x or utilisation.")] = None,
    screenshot: Annotated[Path | None, typer.Option(help="Save a PNG file, and open no window.")] = None,
) -> None:
    """Show saved results, or a model before it is run, in a 3D window."""
    from plita.output import settle
    from plita.views.viewer.display import show
    from plita.views.viewer.slides import result_slides
    from plita.views.vtu import FILE, read_vtu

    if source.is_dir():
        settle(source)
        source /= FILE
    if source.suffix.lower() == ".vtu":
        show(result_slides(read_vtu(source)), load, field, screenshot)
    else:
        from plita import api

        model = api.load(source)
        warn(source, model.warnings)
        show(model._slides, load, field, screenshot)
