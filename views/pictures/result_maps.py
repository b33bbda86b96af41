"""Sketches of results: a field on the surfaces, and a deformed shape."""

from dataclasses import replace

import numpy as np

from plita.fem.results import AnalysisResults
from plita.meshes.mesh import Mesh
from plita.messages import Message, joined
from plita.units import figure
from plita.views.pictures.cameras import EYE
from plita.views.pictures.model_sketch import extent, skeleton
from plita.views.pictures.sketch import GHOST, Label, Marks, Scale, Sketch

SWAY = 0.05  # the largest displacement is drawn as this share of the model's size


def magnification(mesh: Mesh, displacements: np.ndarray) -> float:
    """A round factor that makes displacements (N, 3) plain to see."""
    largest = float(np.linalg.norm(displacements, axis=1).max())
    return float(f"{SWAY * extent(mesh) / largest:.1g}") if largest else 1.0


def field_sketch(
    fields: AnalysisResults,
    values: np.ndarray,
    scale: Scale,
    moved: np.ndarray | None = None,
    pins: tuple[str, ...] = (),
) -> Sketch:
    """Values (P,) at the result points, with the nodes moved by (N, 3). `pins` marks the "min" and the "max"."""
    mesh, points = fields.mesh, fields.points
    nodes = mesh.nodes if moved is None else mesh.nodes + moved
    marks = tuple(replace(item, meaning="") for item in skeleton(mesh, nodes))
    if moved is not None:
        marks += (Marks(skeleton(mesh)[0].points, GHOST, 0.8),)
    return pinned(Sketch(nodes[points.node], points.cells, values, scale, marks), pins)


def pinned(sketch: Sketch, senses: tuple[str, ...]) -> Sketch:
    """With labels at the "min" and the "max" of what it shows, unless they are next to nothing.

    Of equal values the nearest and the farthest get one, so that a picture can keep that which is in sight.
    """
    values, labels = sketch.values[sketch.cells].ravel(), []
    largest, points = float(np.abs(values).max(initial=0)), sketch.points[sketch.cells].reshape(-1, 3)
    for sense in senses if largest else ():
        shares = values / largest * (1 if sense == "max" else -1)
        equal = np.flatnonzero(shares > shares.max() - 1e-4)
        if abs(shares.max()) > 0.01 or len(senses) == 1:
            value = figure(values[shares.argmax()], largest).replace("-", "−")
            text = joined([Message("max" if sense == "max" else "min"), value])
            nearness = points[equal] @ EYE
            ends = dict.fromkeys(equal[[nearness.argmax(), nearness.argmin()]].tolist())
            labels += [Label(points[index], text, index // 4, pin=True) for index in ends]
    return replace(sketch, labels=tuple(labels))
