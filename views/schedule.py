"""The rows of the bar schedule, and of the list of members."""

from collections.abc import Iterator, Mapping

import numpy as np

from plita.checks.design_report import Reinforcement
from plita.checks.surfaces.faces import Faces
from plita.checks.surfaces.schedule import bar_schedule
from plita.messages import Message, joined, terms

Row = tuple[str | float, ...]
BAR_HEADINGS = (
    *terms("surface", "layer", "origin", "part", "diameter (mm)", "spacing (mm)"),
    *terms("x from (m)", "x to (m)", "y from (m)", "y to (m)"),
    *terms("bars", "total length (m)", "mass (kg)", "ends", "face", "direction"),
)
STEEL = {str(name): name for name in terms("total", "bottom", "top")}
MEMBER_HEADINGS = terms("beam", "kind", "required (mm²)", "bars", "links", "mass (kg)")


def bar_rows(reinforcement: Reinforcement, faces: Mapping[str, Faces]) -> Iterator[Row]:
    for surface in reinforcement.surfaces:
        for group in bar_schedule(surface):
            part = Message("zone {number}", number=group.zone) if group.zone else Message("base", id="bars")
            which = surface.name, group.layer, Message("given" if group.given else "chosen"), part
            sizes = 1e3 * group.bars.diameter, 1e3 * group.bars.spacing, *group.x, *group.y
            site = faces[surface.name].face(group.layer), faces[surface.name].direction(group.layer)
            yield *which, *sizes, group.count, round(group.length, 2), group.mass, group.ends, *site


def member_rows(reinforcement: Reinforcement) -> Iterator[Row]:
    for member in reinforcement.members:
        required = (
            joined([STEEL[name], f"{1e6 * area:.0f}"])
            if np.isfinite(area)
            else Message("{steel}: the section is too small", steel=STEEL[name])
            for name, area in member.required.items()
        )
        yield member.name, member.kind, joined(required, ", "), member.bars, member.stirrups, member.mass
