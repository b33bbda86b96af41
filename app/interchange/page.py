"""A comparison as one self-contained page, with a scatter plot and a map of the differences for each kind."""

import base64
import io
from importlib import resources
from typing import Any

import jinja2
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from plita.exchange.lira.comparison import Comparison, Series
from plita.exchange.lira.findings import differences, findings, remarks, verdict
from plita.exchange.lira.quantities import Kind
from plita.meshes.geometry import unit
from plita.meshes.mesh import Mesh

MOST_LISTED = 100


def comparison_page(comparison: Comparison, model: str, table: str, warnings: tuple[str, ...]) -> str:
    loaded = [series.kind for series in comparison.series if series.theirs.any() or comparison.shares(series).any()]
    template = resources.files(__package__).joinpath("page.html").read_text("utf-8")
    return jinja2.Template(template, autoescape=True).render(
        model=model,
        table=table,
        ok=comparison.ok,
        tolerance=comparison.tolerance,
        verdict=verdict(comparison),
        remarks=[*remarks(comparison), *warnings],
        findings=findings(comparison),
        pictures={kind.name: _picture(comparison, kind) for kind in dict.fromkeys(loaded)},
        listed=differences(comparison, list(comparison.series), MOST_LISTED),
        count=sum(len(series.rows) for series in comparison.series),
    )


def _picture(comparison: Comparison, kind: Kind) -> str:
    among = [series for series in comparison.series if series.kind == kind]
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[2, 3])
    _scatter(left, comparison, among)
    figure.colorbar(_map(right, comparison, among), label="Plita − LIRA, % of the largest value", shrink=0.85)
    figure.savefig(picture := io.BytesIO(), format="png", dpi=130)
    return base64.b64encode(picture.getvalue()).decode()


def _scatter(axes: Any, comparison: Comparison, among: list[Series]) -> None:
    size, scale = among[0].size, comparison.scales[among[0].kind]
    for series, marker in zip(among, "os^" * len(among), strict=False):
        theirs, ours = series.theirs * series.size / size, series.ours * series.size / size
        axes.plot(theirs, ours, marker, markersize=4, alpha=0.7, label=series.quantity)
    limits = [*axes.get_xlim(), *axes.get_ylim(), -0.05 * scale / size, 0.05 * scale / size]
    line, band = np.array([min(limits), max(limits)]), comparison.tolerance * scale / size
    axes.fill_between(line, line - band, line + band, color="0.75", zorder=0, label="tolerance")
    axes.set(xlim=line, ylim=line, aspect="equal", xlabel=f"LIRA, {among[0].unit}", ylabel=f"Plita, {among[0].unit}")
    axes.set_title("Each number beside ours")
    axes.legend(loc="upper left", fontsize="small")
    axes.locator_params(nbins=5)
    axes.grid(color="0.92")


def _map(axes: Any, comparison: Comparison, among: list[Series]) -> Any:
    """The worst difference of each node or element over all columns and loads."""
    mesh, target = comparison.fields.mesh, among[0].kind.target
    index = np.concatenate([series.index for series in among])
    shares = 100 * np.concatenate([comparison.shares(series) for series in among])
    order = np.argsort(-np.abs(shares))
    index, first = np.unique(index[order], return_index=True)
    shares = shares[order[first]]
    limit = max(np.abs(shares).max(), 100 * comparison.tolerance)
    view, names = _view(mesh)
    seen = mesh.nodes @ view.T
    width = 0.3 if len(mesh.cells) < 5000 else 0
    style: dict[str, Any] = {"cmap": "coolwarm", "norm": Normalize(-limit, limit), "edgecolors": "0.5"}
    axes.add_collection(PolyCollection(list(seen[mesh.cells]), facecolors="white", edgecolors="0.8", linewidths=width))
    if len(mesh.bars):
        axes.add_collection(PolyCollection(list(seen[mesh.bars]), edgecolors="0.5", linewidths=1, zorder=2))
    worst_on_top = np.argsort(np.abs(shares))
    index, shares = index[worst_on_top], shares[worst_on_top]
    points = {"nodes": seen, "cells": mesh.centres @ view.T, "bars": seen[mesh.bars].mean(axis=1)}[target][index]
    if target == "cells":
        cells = list(seen[mesh.cells[index]])
        shown = axes.add_collection(PolyCollection(cells, array=shares, linewidths=width, **style))
    else:
        size = float(np.clip(15000 / len(index), 3, 50))
        shown = axes.scatter(*points.T, c=shares, s=size, linewidths=width, zorder=3, **style)
    axes.plot(*points[-1], "o", markersize=14, markerfacecolor="none", markeredgecolor="black", zorder=4)
    worst = f"{'node' if target == 'nodes' else 'element'} {mesh.numbered(target)[index[-1]]}"
    axes.set(aspect="equal", title=f"Where they differ (ringed: {worst})", xlabel=names[0], ylabel=names[1])
    axes.autoscale_view()
    if not names[0]:
        axes.set_axis_off()
    return shown


def _view(mesh: Mesh) -> tuple[np.ndarray, list[str]]:
    """The two directions of the picture: square on to a structure in a plane of the axes, or else from above."""
    spans = np.ptp(mesh.nodes, axis=0)
    if spans.min() < mesh.tolerance:
        kept = np.delete(np.arange(3), spans.argmin())
        return np.eye(3)[kept], [f"{'XYZ'[axis]}, m" for axis in kept]
    return unit(np.array([[0.85, 0.53, 0], [-0.265, 0.425, 0.866]])), ["", ""]
