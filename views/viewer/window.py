"""Slides in a pyvista window, stepped through with the keyboard."""

import ctypes
import sys
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from plita.errors import InputError
from plita.views.pictures.cameras import oblique_axes
from plita.views.pictures.sketch import INK, MESH, Sketch, font_file
from plita.views.viewer.slides import Slides


def has_display() -> bool:
    """Where VTK finds no X server it crashes or draws to nowhere, so ask first."""
    if sys.platform in ("win32", "darwin"):
        return True
    with suppress(OSError):
        x11 = ctypes.CDLL("libX11.so.6")
        x11.XOpenDisplay.restype = ctypes.c_void_p
        if display := x11.XOpenDisplay(None):
            x11.XCloseDisplay(ctypes.c_void_p(display))
            return True
    return False


def _plain(text: str) -> str:
    """VTK reads $…$ as mathematics and | as a column break."""
    return text.replace("$", r"\$").replace("|", "¦")


def _add_scene(plotter: Any, sketch: Sketch, title: str) -> Any:
    """Any sketch, with its title, scale, key and labels."""
    from plita.views.pictures.vtk import add_sketch

    font, bar = font_file(), None
    if scale := sketch.scale:
        title = f"{title} ({scale.unit})"
        blank = " " * (1 + plotter.renderers.active_index)  # bars of one title would share one range
        bar = {"title": blank, "n_labels": len(scale.levels), "fmt": "%.4g", "color": INK, "vertical": True}
        bar |= {"position_x": 0.88, "position_y": 0.15, "height": 0.7, "width": 0.06, "label_font_size": 14}
    actor = add_sketch(plotter, sketch, scalar_bar=bar)
    plotter.add_text(_plain(title), font_size=11, color=INK, font_file=font)
    key = {marks.meaning: marks.colour for marks in sketch.marks if marks.meaning and len(marks.points)}
    for row, (meaning, colour) in enumerate(key.items()):
        plotter.add_text(f"■ {meaning}", position=(10, 10 + 20 * row), font_size=8, color=colour, font_file=font)
    if labels := {label.text: label for label in reversed(sketch.labels)}:
        places, texts = np.array([label.at for label in labels.values()]), [_plain(text) for text in labels]
        style = {"font_size": 14, "text_color": INK, "shape_color": "white", "shape_opacity": 0.7}
        plotter.add_point_labels(places, texts, font_file=font, show_points=False, always_visible=True, **style)
    return actor


class Window:
    """A plotter and what it shows now."""

    def __init__(self, plotter: Any, slides: Slides, load: str, field: str) -> None:
        self.plotter, self.slides = plotter, slides
        self.load, self.field, self.deformed = slides.loads.index(load), slides.fields.index(field), True
        self.hidden: list[int] = []
        keys = {
            "Right": lambda: self.step(1, 0),
            "Left": lambda: self.step(-1, 0),
            "Down": lambda: self.step(0, 1),
            "Up": lambda: self.step(0, -1),
            "d": self.deform,
            "h": self.hide,
            "a": self.show_all,
        }
        for key, action in keys.items():
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, action)
        plotter.set_background("white")
        plotter.add_axes(viewport=(0.74, 0.0, 0.89, 0.2))
        self.draw()
        _, up, eye = oblique_axes(slides.mesh)
        plotter.enable_parallel_projection()
        plotter.view_vector(eye, up)

    def step(self, loads: int, fields: int) -> None:
        self.load = (self.load + loads) % len(self.slides.loads)
        self.field = (self.field + fields) % len(self.slides.fields)
        self.draw()

    def deform(self) -> None:
        self.deformed = not self.deformed
        self.draw()

    def hide(self) -> None:
        """The surface or beam under the pointer."""
        from vtkmodules.vtkRenderingCore import vtkCellPicker

        picker = vtkCellPicker()
        picker.AddPickList(self._actor)
        picker.PickFromListOn()
        x, y = self.plotter.iren.get_event_position()
        if picker.Pick(x, y, 0, self.plotter.renderer):
            self.hidden.append(int(self._parts[picker.GetCellId()]))
            self.draw()

    def show_all(self) -> None:
        self.hidden.clear()
        self.draw()

    def draw(self) -> None:
        plotter, slides = self.plotter, self.slides
        slide = slides.make(slides.loads[self.load], slides.fields[self.field], self.deformed)
        kept = ~np.isin(slide.part, self.hidden)
        kept |= not kept.any()
        plotter.suppress_rendering = True
        plotter.scalar_bars.clear()
        plotter.clear_actors()
        sketch, lines = slide.sketch.only(kept), [slide.subtitle, slide.title]
        if slides.snapshot:  # a pin would show through the walls, and seem to belong to the nearest
            lines[0] += "".join(f"; {label.text}" for label in slide.sketch.labels)
            sketch = replace(sketch, labels=())
        self._actor = _add_scene(plotter, sketch, "\n".join(lines))
        self._parts = slide.part[kept]
        keys = "← → load    " + ("↑ ↓ field    d deform    " if any(slides.fields) else "")
        keys += "h hide at pointer    a show all    q quit"
        plotter.add_text(keys, position=(200, 8), font_size=8, color=MESH, font_file=font_file())
        plotter.suppress_rendering = False
        plotter.render()


def open_window(slides: Slides, load: str, field: str) -> None:
    """Returns when the user closes it."""
    if not has_display():
        cure = "Save a picture instead with --screenshot FILE.png (in Python, screenshot=), or open report.html."
        raise InputError("", "there is no display to open a window on", cure)
    import pyvista as pv

    plotter: Any = pv.Plotter(notebook=False, window_size=[1100, 760], title=f"Plita {slides.title}".strip())
    Window(plotter, slides, load, field)
    plotter.show()
