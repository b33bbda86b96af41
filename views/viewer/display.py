"""Shows slides where the user is: in a file if one is named, else in the notebook that is running, else in a window."""

import sys
from html import escape
from os import PathLike
from pathlib import Path

import numpy as np

from plita.errors import InputError
from plita.views.languages import ENGLISH
from plita.views.pictures.annotation import frame
from plita.views.pictures.cameras import Cameras
from plita.views.pictures.flat import draw_flat
from plita.views.pictures.renderer import rendering
from plita.views.viewer.page import snapshot_html
from plita.views.viewer.slides import Slides
from plita.views.viewer.window import open_window


def show(slides: Slides, load: str | None, field: str | None, screenshot: str | PathLike[str] | None) -> None:
    load, field = slides.choose(load, field)
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if screenshot is not None:
        _save(Path(screenshot), slides, load, field)
    elif not hasattr(shell, "kernel"):
        open_window(slides, load, field)
    elif slides.snapshot:
        page = "<!doctype html><meta charset=utf-8>" + snapshot_html(slides.snapshot, field=field, load=load)
        _display("text/html", f'<iframe srcdoc="{escape(page)}" style="width:100%;height:720px;border:0"></iframe>')
    else:
        _display("image/png", picture(slides, load, field))


def _display(kind: str, content: str | bytes) -> None:
    sys.modules["IPython"].display.display({kind: content, "text/plain": "<Plita 3D view>"}, raw=True)


def picture(slides: Slides, load: str, field: str) -> bytes:
    """A PNG like the report's. It needs no display, and no OpenGL."""
    slide, cameras = slides.make(load, field, True), Cameras(slides.mesh, (960, 580))
    if cameras.inside is not None:
        on_beam = slide.cell < 0
        cameras.inside = None if on_beam.all() else np.where(on_beam, True, cameras.inside[slide.cell])
    shots = cameras.shots(slide.sketch, oblique=bool(len(slides.mesh.bars)) or not slides.snapshot or slide.mode)
    with rendering(shots) as wait:
        images = wait() or [draw_flat(shot) for shot in shots]
    return frame(slide.title, slide.subtitle, shots, images, ENGLISH).png


def _save(path: Path, slides: Slides, load: str, field: str) -> None:
    if path.suffix.lower() != ".png":
        raise InputError("screenshot", f'"{path}" is no name for a PNG file', "End it with .png.")
    png = picture(slides, load, field)
    try:
        path.write_bytes(png)
    except OSError as error:
        raise InputError("", f"cannot be written: {error.strerror}", "Check the path.", str(path)) from None
