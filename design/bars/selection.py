"""The base mesh and zones that cover a layer's need with the least steel."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plita.design.bars.detailing import Detailing
from plita.design.bars.layout import TOUCH, BarSet, Direction, Layout, Zone
from plita.design.bars.zones import Zoning
from plita.errors import InputError

CELLS = 12  # the most cells along each side, for the search; the zones' own edges follow the points


@dataclass(frozen=True)
class Choice:
    """A layout with its mass in kg. `uncovered` marks the points that it does not serve: a failed check."""

    layout: Layout
    mass: float
    uncovered: np.ndarray


def choose_bars(
    points: ArrayLike,
    extents: ArrayLike,
    need: Mapping[float, ArrayLike],
    *,
    direction: Direction,
    outline: shapely.Polygon,
    rules: Detailing,
    most_zones: int = 8,
    worth: float = 0.02,
) -> Choice:
    """Choose the bars of one layer.

    points (n, 2): places in the surface's axes.
    extents (n, 4): least x, least y, greatest x, greatest y of the patch that each point stands for.
    need: {diameter: (n,) m²/m needed with bars up to that diameter}, infinite where they cannot serve.
        Nothing thicker than the greatest key is used, so a single key is a limit on the diameter.
    worth: a zone must save this share of the steel that the need alone would weigh.
    """
    xy, patches = np.asarray(points, dtype=float), np.asarray(extents, dtype=float)
    if not len(xy) or not ((patches[:, :2] <= xy + TOUCH) & (xy <= patches[:, 2:] + TOUCH)).all():
        raise ValueError("Each point must lie in its own extent")
    needs = _Needs(need, rules, len(xy))
    bases = [
        bars
        for spacing in reversed(rules.spacings)
        for d in needs.diameters
        if d < spacing <= rules.greatest_spacing + TOUCH and rules.fits(bars := BarSet(d, spacing))
    ]
    if not bases:
        limits = f"Ø{1e3 * max(need):g} or less at {1e3 * rules.greatest_spacing:g} mm or less"
        raise InputError("", f"no listed bars fit: they must be {limits}", "List other sizes or spacings.")
    short, allowed = map(np.array, zip(*(needs.options(b, most_zones > 0) for b in bases), strict=True))
    hopeless = short & (allowed == 0)
    short &= ~hopeless
    allowed[hopeless] = -1
    base_cost = outline.area * np.array([base.area for base in bases])
    keep = hopeless.sum(axis=1) == hopeless.sum(axis=1).min()
    plain = keep & ~short.any(axis=1)
    ideal = needs.ideal(patches, min(base.area for base in bases)) * outline.area
    penalty = max(worth, 1e-9) * ideal
    keep &= base_cost + penalty * ~plain <= base_cost[plain].min(initial=np.inf)
    bases, base_cost = [base for base, kept in zip(bases, keep, strict=True) if kept], base_cost[keep]
    served = ~hopeless[keep]
    if plain[keep].all():
        return needs.choice(Layout(direction, bases[0]), xy, outline)

    order = [0, 1, 2, 3] if direction == "x" else [1, 0, 3, 2]
    bounds = np.array(outline.bounds)[order]
    zoning = Zoning(
        *_cells(xy[:, order[:2]], patches[:, order], short[keep], allowed[keep]),
        spacings=np.array([base.spacing for base in bases]),
        diameters=np.array(needs.diameters),
        anchorages=np.array(rules.anchorages),
        ends=(bounds[0], bounds[2]),
    )
    while penalty < 1e4 * ideal:
        best = zoning.best(penalty)
        totals = base_cost + best[zoning.size][0, 0]
        for index in np.argsort(totals, kind="stable")[: np.isfinite(totals).sum()]:
            zones = tuple(
                Zone(BarSet(needs.diameters[k], bases[index].spacing), tuple(box[order].tolist()), rules.anchorages[k])
                for box, k in zoning.zones(best, penalty, int(index))
            )
            if len(zones) > most_zones:
                break
            layout = Layout(direction, bases[index], zones)
            uncovered = needs.uncovered(layout, xy)
            if not (uncovered & served[index]).any():
                return Choice(layout, layout.mass(outline), uncovered)
        penalty = max(1.5 * penalty, 0.005 * ideal)
    layout = min((Layout(direction, base) for base in bases), key=lambda one: needs.uncovered(one, xy).sum())
    return needs.choice(layout, xy, outline)


class _Needs:
    """The need of every point for each usable diameter."""

    def __init__(self, need: Mapping[float, ArrayLike], rules: Detailing, size: int) -> None:
        self.rules = rules
        self.diameters = [d for d in rules.diameters if d <= max(need) + TOUCH]
        keys = [min(key for key in need if key >= d - TOUCH) for d in self.diameters]
        areas = np.array([np.broadcast_to(need[key], size) for key in keys], dtype=float)
        self.areas = np.where(np.isnan(areas), np.inf, areas * (1 - TOUCH))

    def mixed(self, one: float, other: float) -> np.ndarray:
        """The need with two diameters: the thicker's, or the thinner's where that is finite and greater."""
        thin, thick = (self.areas[self.diameters.index(d)] for d in sorted((one, other)))
        return np.maximum(thick, np.where(np.isfinite(thin), thin, 0.0))

    def options(self, base: BarSet, with_extra: bool) -> tuple[np.ndarray, np.ndarray]:
        """Where the base alone falls short, and a bit for each extra diameter that serves each point."""
        allowed = np.zeros(self.areas.shape[1], dtype=np.int32)
        for k, d in enumerate(self.diameters):
            if with_extra and d < base.spacing and self.rules.fits(base, extra := BarSet(d, base.spacing)):
                allowed |= (self.mixed(base.diameter, d) <= base.area + extra.area).astype(np.int32) << k
        return self.mixed(base.diameter, base.diameter) > base.area, allowed

    def ideal(self, patches: np.ndarray, lightest: float) -> float:
        """The mean area if every point got just what it needs."""
        least = self.areas.min(axis=0)
        weights = np.prod(patches[:, 2:] - patches[:, :2], axis=1) + TOUCH
        return float(np.average(np.where(np.isfinite(least), least, 0).clip(lightest), weights=weights))

    def choice(self, layout: Layout, xy: np.ndarray, outline: shapely.Polygon) -> Choice:
        return Choice(layout, layout.mass(outline), self.uncovered(layout, xy))

    def uncovered(self, layout: Layout, xy: np.ndarray) -> np.ndarray:
        provided, base = layout.provided(xy), layout.base.diameter
        extras = [*(zone.bars.diameter for zone in layout.zones), base]
        need = np.array([self.mixed(base, d) for d in extras])[provided.zone, np.arange(len(xy))]
        return need > provided.area


def _cells(
    xy: np.ndarray, patches: np.ndarray, short: np.ndarray, allowed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Gather the points into a grid of cells, as `Zoning` takes them."""
    ranks = [np.unique(values.round(6), return_inverse=True)[1] for values in xy.T]
    i, j = (rank * min(CELLS, rank.max() + 1) // (rank.max() + 1) for rank in ranks)
    nx, ny = i.max() + 1, j.max() + 1
    order = np.argsort(i * ny + j, kind="stable")
    filled, starts = np.unique((i * ny + j)[order], return_index=True)
    boxes = np.full((nx * ny, 4, len(short)), np.inf)
    bits = np.full((nx * ny, len(short)), -1, dtype=np.int32)
    short = short[:, order]
    for side, values in enumerate((patches[order] * [1, 1, -1, -1]).T):
        boxes[filled, side] = np.minimum.reduceat(np.where(short, values, np.inf), starts, axis=1).T
    bits[filled] = np.bitwise_and.reduceat(allowed[:, order], starts, axis=1).T
    return boxes.reshape(nx, ny, 4, -1), bits.reshape(nx, ny, -1)
