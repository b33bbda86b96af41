"""Diagrams of forces along cuts and beams."""

import warnings
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from plita.fem.cuts import CUT_FIELDS, Diagram
from plita.fem.results import BAR_FIELDS, AnalysisResults, Envelope
from plita.meshes.segments import lengths
from plita.messages import with_unit
from plita.units import BAR_UNITS, SCALE, UNIT, figure
from plita.views.languages import Words
from plita.views.pictures.annotation import GREY, Picture, packed
from plita.views.pictures.sketch import INK

DPI = 120  # a sheet is 12 inches wide
Curves = Mapping[str, tuple[np.ndarray, np.ndarray]]  # the least and the greatest, by heading


def _curve(axes: Axes, along: np.ndarray, least: np.ndarray, greatest: np.ndarray) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.fill_between(along, np.minimum(least, 0), color="#92c5de", linewidth=0, alpha=0.7)
    axes.fill_between(along, np.maximum(greatest, 0), color="#f4a582", linewidth=0, alpha=0.7)
    axes.plot(along, least, along, greatest, color=INK, linewidth=1.1 if len(along) < 200 else 0.5)
    size = float(np.nanmax(np.abs([least, greatest])))
    for values, sign in ((least, -1), (greatest, 1)):
        if sign * values[index := np.nanargmax(sign * values)] > 0.01 * size:
            side = "left" if along[index] < np.nanmean(along) else "right"
            style = {"ha": side, "va": "bottom" if sign > 0 else "top", "size": 11, "weight": "bold"}
            text, at = figure(values[index], size).replace("-", "−"), (along[index], values[index])
            axes.annotate(text, at, (0, 2 * sign), "data", "offset points", **style)  # type: ignore[arg-type]
    axes.margins(0.01, 0.22)
    axes.locator_params(nbins=5)
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)


def _diagram(title: str, along: np.ndarray, curves: Curves, words: Words) -> Picture | None:
    if not (curves := _telling(curves)):
        return None
    columns = 2 if len(curves) in (1, 2, 4) else 3
    rows = -(-len(curves) // columns)
    height = 0.5 + 2.4 * rows
    page, text = Figure(figsize=(12, height), dpi=DPI), " ".join(title.split())[:100]
    page.text(0.008, 1 - 0.08 / height, text, size=14, weight="bold", color=INK, va="top", parse_math=False)
    grid = page.add_gridspec(
        rows, columns, left=0.06, right=0.985, bottom=0.5 / height, top=1 - 0.75 / height, wspace=0.22, hspace=0.5
    )
    for index, (heading, (least, greatest)) in enumerate(curves.items()):
        axes = page.add_subplot(grid[index])
        _curve(axes, along, least, greatest)
        axes.set_title(words(heading), size=12, loc="left", y=1)
        axes.set_xlabel(words("s (m)"), loc="right", labelpad=1)
    canvas = FigureCanvasAgg(page)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas.draw()  # type: ignore[no-untyped-call]
    return Picture(title, packed(Image.fromarray(np.asarray(canvas.buffer_rgba()))), True)  # type: ignore[no-untyped-call]


def cut_diagram(fields: AnalysisResults, diagram: Diagram, title: str, words: Words) -> Picture | None:
    """Envelopes of whatever is not nought along the cut. The curves break at openings."""
    gaps = np.flatnonzero((np.diff(diagram.distance) > fields.mesh.tolerance)[2::3]) * 3 + 3
    curves: dict[str, tuple[np.ndarray, np.ndarray]] = {}
    for index, name in enumerate(CUT_FIELDS):
        floor = fields.least_pressure[diagram.cells] if name == "p" else -np.inf
        envelope = fields.envelope(diagram.values[..., index], fields.governing(name if name in "wp" else "Mx"), floor)
        pair = (np.insert(SCALE[name] * side, gaps, np.nan) for side in (envelope.least, envelope.greatest))
        curves[with_unit(name, UNIT[name])] = (next(pair), next(pair))
    return _diagram(title, np.insert(diagram.distance, gaps, np.nan), curves, words)


def beam_diagram(fields: AnalysisResults, envelope: Envelope, beam: int, title: str, words: Words) -> Picture | None:
    own = fields.mesh.member == beam
    ends = np.cumsum(np.r_[0, lengths(fields.mesh.nodes[fields.mesh.bars[own]])])
    sizes = np.maximum(-envelope.least[own], envelope.greatest[own]).max(axis=(0, 1))
    curves: Curves = {
        with_unit(name, unit): (envelope.least[own, :, index].ravel(), envelope.greatest[own, :, index].ravel())
        for index, (name, unit) in enumerate(zip(BAR_FIELDS, BAR_UNITS, strict=True))
        if sizes[index] > 1e-3 * sizes[0]  # the moments in a tie are noise: those of a millimetre's eccentricity
    }
    return _diagram(title, np.c_[ends[:-1], ends[1:]].ravel(), curves, words)


def _telling(curves: Curves) -> Curves:
    """Less those that are nought, or nothing beside the largest of the same unit."""
    sizes = {heading: float(np.nanmax(np.abs(pair))) for heading, pair in curves.items()}

    def largest(heading: str) -> float:
        return max(size for other, size in sizes.items() if other.split()[1] == heading.split()[1])

    return {heading: curves[heading] for heading, size in sizes.items() if size > max(1e-5, 0.005 * largest(heading))}
