"""What a picture shows, as plain data that any renderer can draw."""

from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from plita.design.calculation import SLACK

CONCRETE, INK, MESH, GHOST = "#dcdfe3", "#20262e", "#8d96a1", "#a9b1ba"
MOST_BANDS = 12


@dataclass(frozen=True, eq=False)
class Scale:
    """Bands of colour between evenly spaced levels."""

    levels: np.ndarray
    colours: tuple[str, ...]
    unit: str


def round_levels(low: float, high: float, most: int) -> np.ndarray:
    """Even, round steps that reach from `low` to `high`."""
    from matplotlib.ticker import MaxNLocator

    return np.asarray(MaxNLocator(most, steps=[1, 1.5, 2, 2.5, 3, 4, 5, 10]).tick_values(low, high))


def scale_of(values: np.ndarray, unit: str, *, signed: bool = False, pale: bool = False) -> Scale:
    """Round levels that hold the values. A signed scale diverges from zero; a pale one starts at the least value."""
    from matplotlib import colormaps, colors

    top = float(np.abs(values).max()) or 1.0
    bottom = float(values.min()) if pale and np.ptp(values) > 1e-6 * top else 0.0
    levels = round_levels(bottom, top * (1 - 1e-9), MOST_BANDS // 2 if signed else MOST_BANDS - 2)
    if signed:
        levels = np.concatenate([-levels[:0:-1], levels])
    shares = (np.arange(len(levels) - 1) + 0.5) / (len(levels) - 1)
    shades = colormaps["RdBu_r"](shares) if signed else colormaps["YlGnBu"](0.02 + (0.5 if pale else 0.86) * shares)
    return Scale(levels, tuple(map(colors.to_hex, shades)), unit)


def utilisation_scale() -> Scale:
    """Blue up to 100 %, and red for all that is beyond."""
    return Scale(np.linspace(0, 110, 12), (*scale_of(np.array([100.0]), "").colours, "#d7191c"), "%")


def banded(used: np.ndarray) -> np.ndarray:
    """Utilisation in %, moved clear of 100 so that round-off neither reddens what holds nor hides what fails."""
    return np.where(used > 100 * SLACK, np.clip(used, 101, 110), np.minimum(used, 99.9))


@dataclass(frozen=True, eq=False)
class Marks:
    """Dots (n, 1, 3), lines (n, 2, 3) or plain faces (n, 4, 3). Those with a `meaning` stand in the picture's key."""

    points: np.ndarray
    colour: str
    width: float  # pixels
    meaning: str = ""
    cell: np.ndarray | None = None  # (n,) they vanish with these cells
    ghost: bool = False  # or else only fade


@dataclass(frozen=True, eq=False)
class Label:
    at: np.ndarray
    text: str
    cell: int = -1  # that it belongs to
    pin: bool = False  # the point itself is marked
    colour: str = INK


@dataclass(frozen=True, eq=False)
class Sketch:
    points: np.ndarray  # (P, 3)
    cells: np.ndarray  # (E, 4); a triangle repeats its last point
    values: np.ndarray = field(default_factory=lambda: np.empty(0))  # (P,), if there is a scale
    scale: Scale | None = None
    marks: tuple[Marks, ...] = ()
    labels: tuple[Label, ...] = ()
    meshed: bool = False  # the elements' edges are drawn

    @property
    def everything(self) -> np.ndarray:
        """All points that must be in view."""
        return np.concatenate([self.points[self.cells.ravel()], *(marks.points.reshape(-1, 3) for marks in self.marks)])

    def only(self, kept: np.ndarray) -> "Sketch":
        """With some cells (E,) and their marks and labels."""
        marks, renumbered = [], np.cumsum(kept) - 1
        labels = [
            item if item.cell < 0 else replace(item, cell=renumbered[item.cell])
            for item in self.labels
            if item.cell < 0 or kept[item.cell]
        ]
        for item in self.marks:
            if item.cell is not None:
                own = kept[item.cell]
                marks += [Marks(item.points[~own], GHOST, 0.8)] * item.ghost
                item = replace(item, points=item.points[own], cell=renumbered[item.cell[own]])
            marks.append(item)
        return replace(self, cells=self.cells[kept], marks=tuple(marks), labels=tuple(labels))

    def close_up(self, kept: np.ndarray) -> "Sketch":
        """Some cells, with no marks but those on them and a little way above, so that they fill the picture."""
        if kept.all():
            return self
        sketch, points = self.only(kept), self.points[self.cells[kept].ravel()]
        size = np.ptp(points, axis=0).max()
        low, high = points.min(axis=0) - 0.01 * size, points.max(axis=0) + size * np.array([0.01, 0.01, 0.7])
        marks = []
        for item in sketch.marks:
            near = ((item.points >= low) & (item.points <= high)).all(axis=(1, 2))
            marks.append(replace(item, points=item.points[near], cell=None if item.cell is None else item.cell[near]))
        return replace(sketch, marks=tuple(marks))


@dataclass(frozen=True, eq=False)
class Shot:
    """A sketch in parallel projection."""

    sketch: Sketch
    axes: np.ndarray  # rows: right, up, towards the eye
    centre: np.ndarray
    zoom: float  # pixels a metre
    size: tuple[int, int]
    square_on: bool

    def pixels(self, points: np.ndarray) -> np.ndarray:
        """(..., 2) from the top left corner."""
        return (points - self.centre) @ self.axes[:2].T * [self.zoom, -self.zoom] + np.array(self.size) / 2

    def hides(self, label: Label) -> bool:
        """Whether a cell stands in front of the label's cell, or of its point if it has none."""
        point = label.at if label.cell < 0 else self.sketch.points[self.sketch.cells[label.cell]].mean(axis=0)
        seen = ((self.sketch.points - point) @ self.axes.T)[self.sketch.cells]
        x, y, following = seen[..., 0], seen[..., 1], np.roll(seen, -1, axis=1)
        turns = x * following[..., 1] - y * following[..., 0]
        over = ((turns >= 0).all(axis=1) | (turns <= 0).all(axis=1)) & (np.abs(turns).sum(axis=1) > 1e-12)
        normals = np.cross(seen[over, 2] - seen[over, 0], seen[over, 3] - seen[over, 1])
        depths = np.sum(normals * seen[over].mean(axis=1), axis=1) / normals[:, 2]
        return bool((depths > 2 / self.zoom).any())


def font_file(bold: bool = False) -> str:
    """The font that comes with matplotlib. Unlike VTK's own it has Cyrillic and Greek."""
    spec = find_spec("matplotlib")
    folder = Path(spec.origin if spec and spec.origin else "").parent / "mpl-data" / "fonts" / "ttf"
    return str(folder / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"))
