"""The rows of the bar schedule, and of the list of members."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from plita.checks.design_report import LAYERS, Reinforcement
from plita.checks.surfaces.faces import Faces
from plita.design.bars import BarSet, Layout, Zone
from plita.design.bars.layout import DENSITY
from plita.messages import Message, joined, terms

Row = dict[str, str | float]


def drawn(layout: Layout, zone: Zone, outline: shapely.Geometry) -> dict[str, list[float]]:
    """The ranges of x and y that a zone's bars take, anchorage included."""
    footprint = layout.footprint(zone, outline)
    x0, y0, x1, y1 = (np.round(zone.box if footprint.is_empty else footprint.bounds, 6) + 0.0).tolist()
    return {"x": [x0, x1], "y": [y0, y1]}


def bar_rows(reinforcement: Reinforcement, faces: Mapping[str, Faces]) -> Iterator[Row]:
    """A row for each base mesh and each zone, in the axes of the unfolded surface."""
    for surface in reinforcement.surfaces:
        outline, (x0, y0, x1, y1) = surface.outline, np.round(surface.outline.bounds, 6).tolist()
        for layer, layout, given in zip(LAYERS, surface.layouts, surface.given, strict=True):
            if layout is None:
                continue
            labels: Row = {
                Message("surface"): surface.name,
                Message("layer"): layer,
                Message("origin"): Message("given" if given else "chosen"),
            }
            site: Row = {
                Message("face"): faces[surface.name].face(layer),
                Message("direction"): faces[surface.name].direction(layer),
            }
            whole = Zone(layout.base, (x0, y0, x1, y1), 0.0)
            base = Layout(layout.direction, layout.base).mass(outline)
            ranges = {"x": [x0, x1], "y": [y0, y1]}
            yield labels | _bars(Message("base", id="bars"), layout.base, layout.count(whole), ranges, base, "") | site
            for number, zone in enumerate(layout.zones, 1):
                mass = Layout(layout.direction, layout.base, (zone,)).mass(outline) - base
                ends = Message("anchor beyond the edge" if layout.needs_bends(zone, outline) else "straight")
                if surface.unfolding == "revolved" and layout.direction == "x":
                    ends = Message("hoops")
                ranges = drawn(layout, zone, outline)
                yield (
                    labels
                    | _bars(Message("zone {number}", number=number), zone.bars, layout.count(zone), ranges, mass, ends)
                    | site
                )


def _bars(part: str, bars: BarSet, count: int, ranges: dict[str, list[float]], mass: float, ends: str) -> Row:
    return {
        Message("part"): part,
        Message("diameter (mm)"): 1e3 * bars.diameter,
        Message("spacing (mm)"): 1e3 * bars.spacing,
        **dict(zip(terms("x from (m)", "x to (m)", "y from (m)", "y to (m)"), ranges["x"] + ranges["y"], strict=True)),
        Message("bars"): count,
        Message("total length (m)"): round(mass / (DENSITY * bars.area * bars.spacing), 2),
        Message("mass (kg)"): mass,
        Message("ends"): ends,
    }


def member_rows(reinforcement: Reinforcement) -> Iterator[Row]:
    for member in reinforcement.members:
        required = (
            joined([Message(name), f"{1e6 * area:.0f}"])
            if np.isfinite(area)
            else Message("{steel}: the section is too small", steel=Message(name))
            for name, area in member.required.items()
        )
        yield {
            Message("beam"): member.name,
            Message("kind"): Message(member.kind),
            Message("required (mm²)"): joined(required, ", "),
            Message("bars"): member.bars,
            Message("links"): member.links,
            Message("mass (kg)"): member.mass,
        }
