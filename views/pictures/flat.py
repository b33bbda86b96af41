"""Draws a shot with matplotlib, which needs no OpenGL. Cells are painted from the back to the front."""

from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from plita.meshes.geometry import area_vectors, unit
from plita.views.pictures.sketch import CONCRETE, MESH, Marks, Shot

TILES = 15_000  # cells are cut into about this many tiles of one colour each


def draw_flat(shot: Shot) -> np.ndarray:
    figure = Figure(figsize=((shot.size[0] + 0.01) / 72, (shot.size[1] + 0.01) / 72), dpi=72)
    canvas, axes = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, shot.size[0]), ylim=(shot.size[1], 0))
    axes.set_axis_off()
    (_square_on if shot.square_on else _painted)(axes, shot)
    canvas.draw()  # type: ignore[no-untyped-call]
    return np.array(canvas.buffer_rgba())[..., :3]  # type: ignore[no-untyped-call]


def _marks(shot: Shot) -> list[Marks]:
    sketch = shot.sketch
    sides = np.stack([sketch.cells, np.roll(sketch.cells, -1, axis=1)], axis=-1).reshape(-1, 2)
    return [*([Marks(sketch.points[sides], MESH, 0.6)] if sketch.meshed else []), *sketch.marks]


def _square_on(axes: Axes, shot: Shot) -> None:
    sketch, xy = shot.sketch, shot.pixels(shot.sketch.points)
    quads = sketch.cells[sketch.cells[:, 2] != sketch.cells[:, 3]]
    triangles = Triangulation(xy[:, 0], xy[:, 1], np.concatenate([sketch.cells[:, :3], quads[:, [0, 2, 3]]]))
    if scale := sketch.scale:
        slack = 1e-6 * np.ptp(scale.levels)
        values = np.clip(sketch.values, scale.levels[0] + slack, scale.levels[-1] - slack)
        axes.tricontourf(triangles, values, levels=scale.levels, colors=scale.colours)
    else:
        axes.add_collection(PolyCollection(xy[sketch.cells], facecolors=CONCRETE, antialiased=False))
    for marks in _marks(shot):
        places = shot.pixels(marks.points)
        if places.shape[1] == 2:
            axes.add_collection(LineCollection(list(places), colors=marks.colour, linewidths=marks.width))
        else:
            x, y = places[:, 0].T
            axes.scatter(x, y, s=marks.width**2, c=marks.colour, marker="s", linewidths=0, zorder=3)


def _painted(axes: Axes, shot: Shot) -> None:
    """Marks become thin tiles too, so that a wall in front hides them."""
    sketch = shot.sketch
    parts = int(np.clip(np.sqrt(TILES / len(sketch.cells)), 1, 40))
    steps = np.stack(np.meshgrid(np.arange(parts), np.arange(parts)), axis=-1).reshape(-1, 1, 2)
    u, v = np.moveaxis((steps + np.array([[0, 0], [1, 0], [1, 1], [0, 1]])) / parts, -1, 0)
    weights = np.stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v], axis=-1)
    tiles = (weights @ sketch.points[sketch.cells][:, None]).reshape(-1, 4, 3)
    if scale := sketch.scale:
        values = (sketch.values[sketch.cells] @ weights.mean(axis=1).T).ravel()
        fill = to_rgba_array(list(scale.colours))[np.searchsorted(scale.levels[1:-1], values)]
    else:
        fill = to_rgba_array([CONCRETE]).repeat(len(tiles), axis=0)
    facing = np.abs(unit(area_vectors(sketch.points, sketch.cells)) @ shot.axes[2])
    fill[:, :3] *= np.repeat(0.84 + 0.16 * facing, parts**2)[:, None]
    shapes, fills, depths = [shot.pixels(tiles)], [fill], [tiles.mean(axis=1) @ shot.axes[2]]
    lift = 1.5 * float(np.median(np.linalg.norm(tiles[:, 2] - tiles[:, 0], axis=1)))
    for marks in _marks(shot):
        ends, face = shot.pixels(marks.points[:, [0, -1]]), marks.points.shape[1] == 4
        along = unit(ends[:, 1] - ends[:, 0] + [1e-6, 0]) * max(marks.width, 1) / 2
        across = along[:, ::-1] * [1, -1]
        start, end = ends[:, 0] - along, ends[:, 1] + along
        strokes = np.stack([start - across, end - across, end + across, start + across], axis=1)
        shapes.append(shot.pixels(marks.points) if face else strokes)
        fills.append(to_rgba_array([marks.colour]).repeat(len(ends), axis=0))
        depths.append((marks.points @ shot.axes[2]).max(axis=1) + lift * (not face))
    order = np.argsort(np.concatenate(depths))
    polygons, colours = cast(Any, np.concatenate(shapes)[order]), np.concatenate(fills)[order]
    axes.add_collection(PolyCollection(polygons, facecolors=colours, linewidths=0, antialiased=False))
