"""Heavier bars in place of the user's own."""

from collections.abc import Mapping
from typing import Any

from plita.checks.design_report import LAYERS, SurfaceDesign
from plita.design.bars import BarSet
from plita.inputs.key_paths import Steps, value_at, with_value

COMMON: Steps = ("design", "bars")
DIAMETERS = (8, 10, 12, 14, 16, 20, 25, 28, 32, 40)  # mm
SPACINGS = (200, 150, 125, 100)
# Cracks are wider with thicker bars, and the lever arm is shorter: the area must grow as this power of the diameter.
FOR_CRACKS, FOR_STRENGTH = 0.35, 0.06


def bars_key(tables: Mapping[str, Any], surface: str, layer: str, *, apart: bool) -> Steps:
    """The layer's key in the table that gives the surface its bars. Zones of extra bars stay as they are.

    With `apart` the surface gets a table of its own, if the common one is short enough to be typed again.
    """
    own: Steps = ("design", "surfaces", surface, "bars")
    table = own if value_at(tables, own) is not None else COMMON
    if apart and is_plain(value_at(tables, table)):
        return (*own, layer)
    given = next((*table, key) for key in (layer, layer[:-2], "all") if value_at(tables, (*table, key)) is not None)
    return (*given, "bars") if isinstance(value_at(tables, given), Mapping) else (*table, layer)


def is_plain(table: Any) -> bool:
    """Whether a table of bars has no zones."""
    return isinstance(table, Mapping) and all(isinstance(bars, str) for bars in table.values())


def with_own_bars(tables: Mapping[str, Any], key: Steps) -> Mapping[str, Any]:
    """A surface's table of bars replaces the common one whole, so a new one starts as its copy."""
    if key[:2] == ("design", "surfaces") and value_at(tables, key[:4]) is None:
        return dict(with_value(tables, key[:4], value_at(tables, COMMON)))
    return tables


def serving(surface: SurfaceDesign, layer: str, area: float, thickness: float, *, cracks: bool) -> set[tuple[int, int]]:
    """The diameters and spacings that give the base mesh `area`, fit the section, and are no lighter than now."""
    layout, basis = surface.layouts[column := LAYERS.index(layer)], surface.basis
    now = layout.base if layout else BarSet(basis.bar[column // 2], 0.2)
    least, widest = round(1e3 * now.diameter), round(1e3 * now.spacing)
    most = max(1e3 * min(basis.cover[column // 2], (thickness - sum(basis.cover)) / 4) + 1e-6, least)
    spacings = {widest} if layout and layout.zones else {min(widest, spacing) for spacing in SPACINGS}
    power = FOR_CRACKS if cracks else FOR_STRENGTH
    return {
        (diameter, spacing)
        for diameter in {*DIAMETERS, least}
        for spacing in spacings
        if least <= diameter <= most
        and BarSet(diameter / 1e3, spacing / 1e3).area >= area * (diameter / least) ** power
    }


def lightest(choices: set[tuple[int, int]]) -> tuple[int, int]:
    return min(choices, key=lambda bars: (bars[0] ** 2 / bars[1], bars))
