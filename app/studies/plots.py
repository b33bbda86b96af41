"""A study's results against each of its keys."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from plita.inputs.key_paths import text
from plita.studies.plan import Axis, Plan, unit_of
from plita.studies.variant import PEAKS, Row, heaviest_steel

MOST_NAMED = 10  # lines; more are drawn in grey, without a legend
MOST_USED = 3  # the utilisation's axis ends here


def draw(folder: Path, plan: Plan, rows: Sequence[Row]) -> None:
    """study-N.png for the Nth key, if it varies."""
    panels = {
        "Governing utilisation": [row.get("utilisation") for row in rows],
        "Steel of the heaviest layer (mm²/m)": [heaviest_steel(row) for row in rows],
        "Mass of the bars (kg)": [row.get("steel mass (kg)") for row in rows],
        **{f"Largest {column}": [row.get(column) for row in rows] for column in PEAKS},
        **{f"Lowest {name}": [row.get(name) for row in rows] for name in ("frequency (Hz)", "buckling factor")},
    }
    shown = {title: np.array(values, dtype=float) for title, values in panels.items() if any(values)}
    fails = np.array([row["status"] == "fails" for row in rows])
    with rc_context({"text.parse_math": False, "font.size": 9, "axes.spines.top": False, "axes.spines.right": False}):
        for index, axis in enumerate(plan.axes):
            if len(axis.values) > 1 and shown:
                _figure(axis, plan.series(index), shown, fails).savefig(folder / f"study-{index + 1}.png", dpi=130)


def _figure(axis: Axis, series: dict[str, list[int]], panels: dict[str, np.ndarray], fails: np.ndarray) -> Figure:
    unit = unit_of(axis.values[0])
    numbers = axis.numbers(unit) if len({bool(unit_of(value)) for value in axis.values}) == 1 else None
    order = np.argsort(numbers) if numbers else np.arange(len(axis.values))
    x = np.array(numbers)[order] if numbers else order
    named, columns = len(series) <= MOST_NAMED, min(len(panels), 2 if len(panels) == 4 else 3)
    lines = -(-len(panels) // columns)
    figure = Figure(figsize=(max(3.7 * columns, 7), 2.9 * lines + 0.9), layout="constrained")
    figure.suptitle(f"Results against {axis.key}", fontweight="bold")
    keys: list[Any] = []
    for place, (title, values) in enumerate(panels.items(), 1):
        plot = figure.add_subplot(lines, columns, place)
        for number, (others, variants) in enumerate(series.items()):
            own, colour = np.array(variants)[order], f"C{number}" if named else "0.5"
            y = np.minimum(values[own], MOST_USED) if "utilisation" in title else values[own]
            (line,) = plot.plot(x, y, "o-" if numbers else "o:", color=colour, markersize=4, label=others[:120])
            plot.plot(x[fails[own]], y[fails[own]], "x", color="black", markersize=7)
            keys += [line] * (place == 1 and named and bool(others))
        if "utilisation" in title:
            plot.axhline(1, color="0.3", linestyle="--", linewidth=1)
            title += f" (cut off at {MOST_USED})" * bool(np.nanmax(values) > MOST_USED)
        if not numbers:
            plot.set_xticks(x, [text(value)[:24] for value in axis.values], rotation=20, ha="right")
        plot.set(title=title, xlabel=f"{axis.key} ({unit})" if numbers and unit else axis.key)
        plot.set_ylim(0, 1.08 * plot.dataLim.y1)
        plot.grid(alpha=0.3)
    keys += [Line2D([], [], marker="x", color="black", linestyle="", label="a check fails")] * bool(fails.any())
    if keys:
        wide = max(len(key.get_label()) for key in keys) > 45
        figure.legend(handles=keys, loc="outside lower center", ncols=1 if wide else columns, frameon=False)
        figure.set_figheight(figure.get_figheight() + 0.17 * len(keys) * wide)
    return figure
