"""The bar schedule of a surface: how many bars each base mesh and each zone has, their mass, and how they end."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from plita.checks.design_report import LAYERS, SurfaceDesign
from plita.design.bars import BarSet, Layout, Zone
from plita.design.bars.layout import DENSITY
from plita.messages import terms

STRAIGHT, BENT, HOOPS = terms("straight", "anchor beyond the edge", "hoops")


@dataclass(frozen=True)
class BarGroup:
    layer: str
    given: bool  # by the user
    zone: int  # 0 for the base mesh
    bars: BarSet
    count: int
    x: list[float]  # the ranges that the bars take on the unfolded surface
    y: list[float]
    mass: float  # kg
    area: float  # m²/m, with the base mesh
    anchorage: float = 0.0
    ends: str = ""

    @property
    def length(self) -> float:
        """Of all its bars together."""
        return self.mass / (DENSITY * self.bars.area * self.bars.spacing)


def ranges(layout: Layout, zone: Zone, outline: shapely.Geometry) -> tuple[list[float], list[float]]:
    """The x and the y that a zone's bars take, anchorage included."""
    footprint = layout.footprint(zone, outline)
    x0, y0, x1, y1 = (np.round(zone.box if footprint.is_empty else footprint.bounds, 6) + 0.0).tolist()
    return [x0, x1], [y0, y1]


def bar_schedule(surface: SurfaceDesign) -> Iterator[BarGroup]:
    outline, (x0, y0, x1, y1) = surface.outline, np.round(surface.outline.bounds, 6).tolist()
    for layer, layout, given in zip(LAYERS, surface.layouts, surface.given, strict=True):
        if layout is None:
            continue
        base, hoops = layout.base, surface.unfolding == "revolved" and layout.direction == "x"
        count, base_mass = layout.count(Zone(base, (x0, y0, x1, y1), 0.0)), Layout(layout.direction, base).mass(outline)
        yield BarGroup(layer, given, 0, base, count, [x0, x1], [y0, y1], base_mass, base.area)
        for number, zone in enumerate(layout.zones, 1):
            mass, area = Layout(layout.direction, base, (zone,)).mass(outline) - base_mass, base.area + zone.bars.area
            ends = HOOPS if hoops else BENT if layout.needs_bends(zone, outline) else STRAIGHT
            x, y = ranges(layout, zone, outline)
            yield BarGroup(layer, given, number, zone.bars, layout.count(zone), x, y, mass, area, zone.anchorage, ends)
