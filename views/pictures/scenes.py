"""Adds the sketch of a model or of a result to a pyvista Plotter, with its title, scale and labels."""

from typing import Any

import numpy as np

from plita.meshes.mesh import Mesh
from plita.views.pictures.cameras import is_flat, oblique_axes, square_axes
from plita.views.pictures.sketch import INK, Sketch, font_file
from plita.views.pictures.vtk import add_sketch


def aim(plotter: Any, mesh: Mesh, *, oblique: bool = False) -> None:
    """Looks at a flat model square on, and at any other from above."""
    _, up, eye = square_axes(mesh) if is_flat(mesh) and not oblique else oblique_axes(mesh)
    plotter.enable_parallel_projection()
    plotter.view_vector(eye, up)


def _plain(text: str) -> str:
    """VTK reads $…$ as mathematics and | as a column break."""
    return text.replace("$", r"\$").replace("|", "¦")


def add_scene(plotter: Any, sketch: Sketch, title: str) -> Any:
    """Any sketch, with its title, scale, key and labels."""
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
