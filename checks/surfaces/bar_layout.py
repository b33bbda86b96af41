"""The real bars of one surface: given or chosen, and then checked at every point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from plita.checks.development import Unfolded
from plita.checks.settings import LayerBars, SurfaceSettings
from plita.checks.surfaces.demand import Demand, bars_at, merged
from plita.design import bars as real
from plita.design.bars.layout import TOUCH, Direction
from plita.design.calculation import SLACK
from plita.design.notes import TOO_THIN
from plita.design.plate import PlateDesign
from plita.design.settings import DesignSettings, Position, ProvidedRebar
from plita.design.strips import LAYERS
from plita.errors import InputError, under_key
from plita.messages import Message

DIRECTIONS: tuple[Direction, ...] = ("x", "y", "x", "y")
CLOSE = 0.075  # a spacing that is tried only when no usual one serves
ROUNDS = 8
# More steel in the failing layer does not mend these.
OF_THE_CONCRETE = (*TOO_THIN, "concrete stress")


@dataclass(frozen=True, eq=False)
class Laid:
    layouts: tuple[real.Layout | None, ...]
    given: tuple[bool, ...]
    bars: ProvidedRebar
    basis: DesignSettings  # with the steel of the thinnest bar that may be used
    checked: PlateDesign
    breaches: tuple[tuple[str, str], ...]  # each with its layer


def lay_bars(
    asked: SurfaceSettings, basis: DesignSettings, demand: Demand, needed: PlateDesign, flat: Unfolded, up: np.ndarray
) -> Laid:
    """`needed` is the design for the basis's own bar, and `up` the Z of each point's normal.

    A chosen layer that fails its check is chosen again with a greater need at the failing points.
    """
    rules = [_rules(asked, basis, demand.thickness, up * sense) for sense in (-1, -1, 1, 1)]
    free = np.array([layer.bars == "choose" for layer in asked.layers])
    chooser = _Chooser(asked, basis, demand, needed, flat, rules)
    layouts: list[real.Layout | None] = []
    for column, layer in enumerate(asked.layers):
        with under_key(f"bars.{layer.key}"):
            own = _given(layer, column, basis, demand, flat, up)
        layouts.append(chooser.choose(column) if free[column] else own)
    sizes = [bars.diameter for one in layouts if one for bars in (one.base, *(zone.bars for zone in one.zones))]
    basis = replace(basis, steel=asked.steel_for(min(*basis.bar, *sizes, *rules[0].diameters[: int(free.any())])))
    bars = provided(layouts, flat.xy)
    checked = demand.design(basis, bars)
    for _ in range(ROUNDS):
        short = _shortfall(checked, needed) * free
        before = list(layouts)
        for column in np.flatnonzero(short.any(axis=0)).tolist():
            layouts[column] = chooser.choose(column, short[:, column])
        if layouts == before:
            break
        old, bars = bars, provided(layouts, flat.xy)
        changed = np.any([getattr(old, key) != values for key, values in vars(bars).items()], axis=(0, 2))
        if len(rows := np.flatnonzero(changed)):
            checked = _patched(checked, rows, demand[rows].design(basis, bars_at(bars, rows)))
    breaches = []
    for column, layout in enumerate(layouts):
        if layout and not free[column]:
            breaches += [(LAYERS[column], breach) for breach in rules[column].breaches(layout)]
    for column, cover in zip(np.array([0, 2]) + "xy".index(basis.outer), basis.cover, strict=True):
        if (thickest := bars.diameter[:, column].max()) > cover + TOUCH:
            breach = Message("Ø{bar:g}: the cover is less than the diameter", bar=1e3 * float(thickest))
            breaches.append((LAYERS[column], breach))
    return Laid(tuple(layouts), tuple((~free).tolist()), bars, basis, checked, tuple(breaches))


def provided(layouts: Sequence[real.Layout | None], xy: np.ndarray) -> ProvidedRebar:
    """The bars at points. Of two diameters together the thicker counts, for the depth and for cracks alike."""
    values = np.zeros((3, len(xy), len(LAYERS)))
    for column, layout in enumerate(layouts):
        if layout:
            here = layout.provided(xy)
            values[:, :, column] = here.largest, here.spacing, here.area
    return ProvidedRebar(*values)


def with_needs(checked: PlateDesign, needed: PlateDesign) -> PlateDesign:
    """The checks of the real bars, with the steel that the basis's own bar needs, as far as the two agree.

    That need ignores what only real bars show: their size, and their share in the stiffness. So a layer that holds
    never needs more than it has, and one that fails needs what its own bars call for.
    """
    assert checked.provided is not None
    used = np.max([check.by_layer for name, check in checked.checks.items() if name not in OF_THE_CONCRETE], axis=0)
    holds, has = used <= SLACK, checked.provided
    at_least = np.maximum(checked.required, has * np.minimum(used, 1.01))
    real = np.where(holds, np.minimum(checked.required, has), at_least)
    differs = np.where(holds, (needed.required > has * SLACK) & (has > 0), needed.required <= has)
    required = np.where(differs, real, needed.required)
    causes = {key: np.where(differs, getattr(checked, key), getattr(needed, key)) for key in ("governs", "combination")}
    parts = {name: np.minimum(getattr(needed, name), required) for name in ("strength", "minimum")}
    beyond = needed.too_thin & ~np.all([check.utilisation <= 1 for check in checked.checks.values()], axis=0)
    reason = np.where(beyond & ~checked.too_thin, needed.reason, checked.reason)
    return replace(checked, required=required, **causes, **parts, reason=reason, too_thin=reason != "")


def _patched(whole: PlateDesign, rows: np.ndarray, part: PlateDesign) -> PlateDesign:
    def put(pair: list[np.ndarray]) -> np.ndarray:
        values = pair[0].copy()
        values[rows] = pair[1]
        return values

    return merged([whole, part], put)


def _shortfall(checked: PlateDesign, needed: PlateDesign) -> np.ndarray:
    """(n, 4): the area to ask for where the bars fail a check that the required steel passes, else 0."""
    used = np.zeros_like(needed.required)
    for name, check in checked.checks.items():
        if name not in OF_THE_CONCRETE:
            mendable = needed.checks[name].by_layer <= SLACK if name in needed.checks else True
            used = np.maximum(used, check.by_layer * mendable)
    assert checked.provided is not None
    return np.where((used > SLACK) & ~_beyond_steel(needed), checked.provided * np.clip(used, 1.01, 1.5) ** 0.7, 0)


def _beyond_steel(plate: PlateDesign) -> np.ndarray:
    """(n, 1): where the section is too thin in a way that makes its required steel meaningless."""
    return (plate.too_thin & ~np.isin(plate.reason, ("shear", "twist", "tightness")))[:, None]


def _position(up: np.ndarray) -> Position:
    """Of a face whose outward normals have this Z."""
    return "wall" if (np.abs(up) < 0.5).any() else "top" if up.mean() > 0 else "bottom"


def _rules(asked: SurfaceSettings, basis: DesignSettings, thickness: np.ndarray, up: np.ndarray) -> real.Detailing:
    """The code's diameters with the file's own bar, less those that two meshes have no room for."""
    rules = partial(real.detailing, basis.code, basis.concrete, basis.steel, position=_position(up))
    least = rules(thickness=(thinnest := float(thickness.min())), diameters=asked.diameters)
    room = max((thinnest - sum(basis.cover)) / 4, min(basis.bar))
    sizes = {round(d, 6) for d in (*least.diameters, *(() if asked.diameters else basis.bar))}
    if not (fitting := sorted(d for d in sizes if d <= room + TOUCH)):
        raise InputError("diameters", "leave no room for two meshes in the section", "Add a thinner bar.")
    spacings = asked.spacings or least.spacings
    if not asked.spacings and least.greatest_spacing < spacings[0]:
        spacings = (np.floor(least.greatest_spacing * 100 + TOUCH) / 100,)
    most = rules(thickness=float(thickness.max()), diameters=fitting)
    return replace(most, greatest_spacing=least.greatest_spacing, spacings=tuple(sorted(set(spacings))))


def _given(
    layer: LayerBars, column: int, basis: DesignSettings, demand: Demand, flat: Unfolded, up: np.ndarray
) -> real.Layout | None:
    if isinstance(layer.bars, str):
        return None
    zones, (x0, y0, x1, y1) = [], flat.outline.bounds
    h, position = float(demand.thickness.max()), _position(up if column > 1 else -up)
    for index, zone in enumerate(layer.zones, 1):
        with under_key(f"zones[{index}]"):
            if flat.kind == "none":
                raise InputError("", "cannot be placed on a curved mesh", "Split the surface by its groups.")
            if flat.kind == "revolved" and zone.x:
                raise InputError("x", "does not apply to a surface of revolution", "Give y alone: zones are rings.")
            x, y = sorted(zone.x or (x0, x1)), sorted(zone.y or (y0, y1))
            if x[0] >= x1 or x[1] <= x0 or y[0] >= y1 or y[1] <= y0:
                cure = f"In its own axes x runs from {x0:.4g} to {x1:.4g}, and y from {y0:.4g} to {y1:.4g}."
                raise InputError("", "lies off the surface", cure)
            box, bar = (max(x[0], x0), max(y[0], y0), min(x[1], x1), min(y[1], y1)), zone.bars.diameter
            run = real.anchorage(basis.code, basis.concrete, basis.steel, bar, thickness=h, position=position)
            zones.append(real.drawn_zone(zone.bars, box, DIRECTIONS[column], run, flat.outline))
    return real.Layout(DIRECTIONS[column], layer.bars, tuple(zones))


@dataclass(eq=False)
class _Chooser:
    """Chooses layers from bars up to the basis's own. Thicker ones, then closer ones, come in where those fail."""

    asked: SurfaceSettings
    basis: DesignSettings
    demand: Demand
    needed: PlateDesign
    flat: Unfolded
    rules: list[real.Detailing]

    def __post_init__(self) -> None:
        needed, self.hopeless = self.needed, _beyond_steel(self.needed)
        sound = np.where(self.hopeless, 0, needed.required)
        ceiling = np.maximum(sound.max(axis=0), needed.minimum)
        self.own = np.where(self.hopeless, np.minimum(needed.required, ceiling), sound)
        self.thicker: dict[float, np.ndarray] = {}
        self.keys: list[list[float]] = [[] for _ in LAYERS]  # the thicker bars that each layer has called for
        self.raised = np.zeros_like(self.own)
        self.zones = 0 if self.flat.kind == "none" else self.asked.most_zones

    def choose(self, column: int, at_least: np.ndarray | float = 0.0) -> real.Layout:
        self.raised[:, column] = np.maximum(self.raised[:, column], at_least)
        rules, own, keys = self.rules[column], self.basis.bar[column // 2], self.keys[column]
        while True:
            needs = {own: self.own} | {key: self._need(key) for key in keys}
            need = {key: np.maximum(areas[:, column], self.raised[:, column]) for key, areas in needs.items()}
            peak = float(need[max(need)].max())
            if peak <= self._most(rules, max(need)):
                choice = self._choice(column, need)
                if not choice.uncovered.any():
                    return choice.layout
            if thicker := [d for d in rules.diameters if d > max(need) + TOUCH]:
                keys.append(next((d for d in thicker if self._most(rules, d) >= 1.1 * peak), thicker[-1]))
            elif not self.asked.spacings and rules.spacings[0] > CLOSE:
                self.rules[column] = rules = replace(rules, spacings=(CLOSE, *rules.spacings))
            else:  # the heaviest bars there are; the check then shows where they fall short
                most = self._most(rules, max(need))
                return self._choice(column, {key: np.minimum(areas, most) for key, areas in need.items()}).layout

    def _need(self, diameter: float) -> np.ndarray:
        """The need with a thicker bar."""
        if diameter not in self.thicker:
            plate = self.demand.design(replace(self.basis, bar=(diameter, diameter)))
            lost = _beyond_steel(plate)
            self.thicker[diameter] = np.where(self.hopeless | lost, self.own, plate.required)
        return self.thicker[diameter]

    def _most(self, rules: real.Detailing, diameter: float) -> float:
        """The greatest area that bars up to a diameter can give."""
        spacings = [s for s in rules.spacings if s <= rules.greatest_spacing + TOUCH]
        meshes = [real.BarSet(d, s) for d in rules.diameters for s in spacings if d <= diameter + TOUCH and d < s]
        zones = self.zones > 0
        return max((m.area * (1 + (zones and rules.fits(m, m))) for m in meshes if rules.fits(m)), default=-1.0)

    def _choice(self, column: int, need: dict[float, np.ndarray]) -> real.Choice:
        flat, rules, direction = self.flat, self.rules[column], DIRECTIONS[column]
        xy = flat.xy * [0, 1] if flat.kind == "revolved" else flat.xy
        with under_key("spacings"):
            return real.choose_bars(
                xy, flat.extents, need, direction=direction, outline=flat.outline, rules=rules, most_zones=self.zones
            )
