"""Draws sketches with pyvista.

Without OpenGL, VTK may end the process that calls it. So the report runs this module as a program of its own,
which reads shots from its standard input and saves each as a picture in the folder that it is given.
"""

import pickle
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from PIL import Image

from plita.views.pictures.sketch import CONCRETE, MESH, Shot, Sketch

FINER = 2  # pictures are drawn this much larger and then reduced, which smooths the borders of bands too
LIFT = 3  # pixels by which marks come forward, so that the surface under them hides no part of them


def add_sketch(plotter: Any, sketch: Sketch, *, shaded: bool = True, scalar_bar: dict[str, Any] | None = None) -> Any:
    """Adds the surfaces and the marks, but no text. Returns the surfaces' actor."""
    corners = 4 - (sketch.cells[:, 2] == sketch.cells[:, 3])
    faces = np.c_[corners, sketch.cells][np.arange(5) <= corners[:, None]]
    colouring: dict[str, Any] = {"color": CONCRETE}
    if scale := sketch.scale:
        colouring = {
            "scalars": sketch.values,
            "cmap": list(scale.colours),
            "clim": (scale.levels[0], scale.levels[-1]),
            "show_scalar_bar": scalar_bar is not None,
            "scalar_bar_args": scalar_bar,
        }
    actor = plotter.add_mesh(
        pv.PolyData(sketch.points, faces),
        show_edges=sketch.meshed,
        edge_color=MESH,
        lighting=shaded,
        ambient=0.8,  # high, so that colours stay those of the scale
        diffuse=0.25,
        render=False,
        **colouring,
    )
    actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
    for marks in sketch.marks:
        count, size = marks.points.shape[:2]
        if count:
            cells = np.c_[np.full(count, size), np.arange(count * size).reshape(count, size)].ravel()
            points = marks.points.reshape(-1, 3).astype(float)
            data = pv.PolyData(points, **{{1: "verts", 2: "lines", 4: "faces"}[size]: cells})
            style = {"line_width": marks.width, "point_size": marks.width, "ambient": 0.6, "diffuse": 0.5}
            style["opacity"] = pv.Color(marks.colour).float_rgba[3]
            plotter.add_mesh(data, color=marks.colour, lighting=size == 4, render=False, **style)
    return actor


def _take(plotter: Any, shot: Shot) -> np.ndarray:
    plotter.clear_actors()
    plotter.window_size = [FINER * side for side in shot.size]
    lift = LIFT / shot.zoom * shot.axes[2]
    marks = tuple(
        replace(item, points=item.points + lift * (item.points.shape[1] < 4), width=FINER * item.width)
        for item in shot.sketch.marks
    )
    add_sketch(plotter, replace(shot.sketch, marks=marks), shaded=not shot.square_on)
    reach = float(np.linalg.norm(shot.sketch.everything - shot.centre, axis=1).max())
    camera = plotter.camera
    camera.focal_point, camera.position, camera.up = shot.centre, shot.centre + 3 * reach * shot.axes[2], shot.axes[1]
    camera.parallel_scale, camera.clipping_range = shot.size[1] / 2 / shot.zoom, (1.5 * reach, 4.5 * reach)
    plotter.camera_set = True
    plotter.render()
    return np.asarray(Image.fromarray(plotter.screenshot()).reduce(FINER))


def main(folder: Path) -> None:
    plotter: Any = pv.Plotter(off_screen=True, lighting="none")
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    plotter.disable_anti_aliasing()
    plotter.add_light(pv.Light(light_type="headlight"))
    for index in range(pickle.load(sys.stdin.buffer)):
        image = _take(plotter, pickle.load(sys.stdin.buffer))
        if not np.ptp(image):  # a window without OpenGL is blank
            sys.exit(1)
        np.save(folder / f"{index}.npy", image)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
