"""The subgrade moduli that a borehole gives to the surfaces on it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import shapely

from plita.checks.ground.base_plans import BasePlan, Part, base_plans, bedded_parts
from plita.checks.settings import Soil
from plita.design.calculation import Calculation
from plita.design.codes import CODES
from plita.design.soil import Footing, SoilCode, SubgradeModuli, subgrade_moduli
from plita.errors import InputError, under_key
from plita.fem.model import Surface

Method = Literal["layers", "winkler"] | None


def bed_on_soil(
    soil: Soil | None, code: str | None, methods: Sequence[Sequence[Method]], surfaces: Sequence[Surface]
) -> tuple[list[Surface], tuple[Calculation, ...]]:
    """The surfaces with the moduli that the borehole gives them, and the calculation for each base and level.

    `methods` say, by surface and zone, how its moduli follow from the soil, if they do.
    """
    base = [surface for surface, own in zip(surfaces, methods, strict=True) if any(own)]
    if not base:
        return list(surfaces), ()
    if soil is None:
        raise InputError("soil", f'is missing, and the bedding of "{base[0].name}" needs it', "Add the borehole.")
    if soil.pressure is None:
        cure = "Give the expected mean pressure under the base: it sets the compressible depth."
        raise InputError("soil.pressure", "is missing, and bedding from the soil needs it", cure)
    parts, soil_code = bedded_parts(surfaces, methods), needed_code("bedding from the soil", code)
    bases, ways = base_plans(parts), {surface.name: own for surface, own in zip(surfaces, methods, strict=True)}
    zones = {surface.name: list(surface.zones) for surface in surfaces}
    found: dict[tuple[Footing, str], SubgradeModuli] = {}
    for part in parts:
        if way := ways[name := part.surface.name][part.zone]:
            plan = _base_of(part, bases)
            footing = plan.footing(soil, plan.level_of(part))
            if (footing, way) not in found:
                with under_key("soil"):
                    moduli = subgrade_moduli(soil_code, soil.borehole, footing, soil.pressure, way)
                found[footing, way] = replace(moduli, working=replace(moduli.working, subject=name if found else ""))
            zone, moduli = zones[name][part.zone], found[footing, way]
            zones[name][part.zone] = replace(zone, subgrade=replace(zone.subgrade, c1=moduli.c1, c2=moduli.c2))
    bedded = [replace(surface, zones=tuple(zones[surface.name])) for surface in surfaces]
    return bedded, tuple(one.working for one in found.values())


def _base_of(part: Part, bases: list[BasePlan]) -> BasePlan:
    """A wall or a roof takes the moduli of the nearest."""
    outline = shapely.multipoints(part.surface.shape.points[:, :2])
    return min(bases, key=lambda base: (part not in base.parts, base.plan.distance(outline)))


def needed_code(by: str, code: str | None) -> SoilCode:
    """The soil code that goes with a design code."""
    if code and (found := CODES[code].soil):
        return found
    known = ", ".join(name for name, each in CODES.items() if each.soil)
    cure = f"Give one of {known}." if code else f"Give one of {known}; or add [design]."
    raise InputError("soil.code", f"is missing, and {by} needs it", cure)
