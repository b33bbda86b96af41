"""The rows of the bar schedule, and of the list of members."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from plita.checks.design_report import LAYERS, Reinforcement
from plita.checks.surfaces.faces import Faces
from plita.design.bars import BarSet, Layout, Zone
from plita.design.bars.layout import DENSITY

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
            labels: Row = {"surface": surface.name, "layer": layer, "origin": "given" if given else "chosen"}
            site: Row = {"face": faces[surface.name].face(layer), "direction": faces[surface.name].direction(layer)}
            whole = Zone(layout.base, (x0, y0, x1, y1), 0.0)
            base = Layout(layout.direction, layout.base).mass(outline)
            ranges = {"x": [x0, x1], "y": [y0, y1]}
            yield labels | _bars("base", layout.base, layout.count(whole), ranges, base, "") | site
            for number, zone in enumerate(layout.zones, 1):
                mass = Layout(layout.direction, layout.base, (zone,)).mass(outline) - base
                ends = "anchor beyond the edge" if layout.needs_bends(zone, outline) else "straight"
                if surface.unfolding == "revolved" and layout.direction == "x":
                    ends = "hoops"
                ranges = drawn(layout, zone, outline)
                yield labels | _bars(f"zone {number}", zone.bars, layout.count(zone), ranges, mass, ends) | site


def _bars(part: str, bars: BarSet, count: int, ranges: dict[str, list[float]], mass: float, ends: str) -> Row:
    return {
        "part": part,
        "diameter (mm)": 1e3 * bars.diameter,
        "spacing (mm)": 1e3 * bars.spacing,
        **{f"{axis} {end} (m)": pair[i] for axis, pair in ranges.items() for i, end in enumerate(("from", "to"))},
        "bars": count,
        "total length (m)": round(mass / (DENSITY * bars.area * bars.spacing), 2),
        "mass (kg)": mass,
        "ends": ends,
    }


def member_rows(reinforcement: Reinforcement) -> Iterator[Row]:
    for member in reinforcement.members:
        required = (
            f"{name} {1e6 * area:.0f}" if np.isfinite(area) else f"{name}: the section is too small"
            for name, area in member.required.items()
        )
        yield {
            "beam": member.name,
            "kind": member.kind,
            "required (mm²)": ", ".join(required),
            "bars": member.bars,
            "links": member.links,
            "mass (kg)": member.mass,
        }
