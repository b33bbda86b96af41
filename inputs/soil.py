"""A model file's [soil]: a borehole, and the bedding that follows from it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
import shapely
from pydantic import Field, StrictBool, model_validator

from plita.design.calculation import Calculation
from plita.design.soil import Bedding, Borehole, Footing, Layer, bedding
from plita.errors import InputError, under_key
from plita.fem.model import Surface
from plita.inputs.design import CodeName
from plita.inputs.footings import BasePlan, Part, base_plans, bedded_parts
from plita.inputs.quantities import Length, Size, UnitWeight, quantity
from plita.inputs.surfaces import SurfaceTable
from plita.inputs.validation import Table

STRIP = 10  # a base this many times as long as wide acts as an endless one


class SoilLayerTable(Table):
    thickness: Size
    unit_weight: UnitWeight
    E: Annotated[float, quantity("kPa", above=0, usual=(1e3, 5e6), slips=("MPa",))]
    nu: Annotated[float, quantity("", least=0, below=0.5)] = 0.3
    friction_angle: Annotated[float, quantity("deg", least=0, below=50, usual=(3, 50), slips=("rad",))] = 0
    cohesion: Annotated[float, quantity("kPa", least=0, usual=(0.5, 500), slips=("MPa",))] = 0
    soil: str = "other"

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        self.value()
        return self

    def value(self) -> Layer:
        return Layer(self.thickness, self.unit_weight, self.E, self.nu, self.friction_angle, self.cohesion, self.soil)


class SoilTable(Table):
    level: Length
    layers: Annotated[list[SoilLayerTable], Field(min_length=1, max_length=200)]
    water_level: Length | None = None
    rock: StrictBool = False
    code: CodeName | None = None
    pressure: Annotated[float, quantity("kPa", above=0, usual=(2, 3000), slips=("MPa",))] | None = None
    strip: Literal["x", "y"] | None = None

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        self.borehole()
        return self

    def borehole(self) -> Borehole:
        water = np.inf if self.water_level is None else self.level - self.water_level
        return Borehole(tuple(layer.value() for layer in self.layers), water, self.rock)

    def bases(self, parts: Sequence[Part]) -> list[BasePlan]:
        if not (found := base_plans(parts)):
            raise InputError("soil", "has no base to carry", "Give bedding to a surface that is not upright.")
        return found

    def footing(self, base: BasePlan, underside: float) -> Footing:
        """A base as if all of it lay at one of its levels."""
        if min(base.levels) > self.level + 1:
            problem = f"is {min(base.levels) - self.level:.3g} m below the base"
            raise InputError("soil.level", problem, "Give the Z of the ground surface, with any fill as a layer.")
        return Footing(*base.sides(self.strip, STRIP), max(self.level - underside, 0))


def bed_on_soil(
    table: SoilTable | None, code: str | None, given: Sequence[SurfaceTable], surfaces: Sequence[Surface]
) -> tuple[list[Surface], tuple[Calculation, ...]]:
    """The surfaces with the moduli that the borehole gives them, and the calculation for each base and level."""
    base = [surface for surface, own in zip(surfaces, given, strict=True) if any(own.from_soil)]
    if not base:
        return list(surfaces), ()
    if table is None:
        raise InputError("soil", f'is missing, and the bedding of "{base[0].name}" needs it', "Add the borehole.")
    if table.pressure is None:
        cure = "Give the expected mean pressure under the base: it sets the compressible depth."
        raise InputError("soil.pressure", "is missing, and bedding from the soil needs it", cure)
    parts, code = bedded_parts(surfaces, [own.from_soil for own in given]), needed_code("bedding from the soil", code)
    bases, ways = (
        table.bases(parts),
        {surface.name: own.from_soil for surface, own in zip(surfaces, given, strict=True)},
    )
    zones = {surface.name: list(surface.zones) for surface in surfaces}
    found: dict[tuple[Footing, str], Bedding] = {}
    for part in parts:
        if way := ways[name := part.surface.name][part.zone]:
            plan = _base_of(part, bases)
            footing = table.footing(plan, plan.level_of(part))
            if (footing, way) not in found:
                with under_key("soil"):
                    moduli = bedding(code, table.borehole(), footing, table.pressure, way)
                found[footing, way] = replace(moduli, working=replace(moduli.working, subject=name * bool(found)))
            zone, moduli = zones[name][part.zone], found[footing, way]
            zones[name][part.zone] = replace(zone, bedding=replace(zone.bedding, c1=moduli.c1, c2=moduli.c2))
    bedded = [replace(surface, zones=tuple(zones[surface.name])) for surface in surfaces]
    return bedded, tuple(one.working for one in found.values())


def _base_of(part: Part, bases: list[BasePlan]) -> BasePlan:
    """A wall or a roof takes the moduli of the nearest."""
    outline = shapely.multipoints(part.surface.shape.points[:, :2])
    return min(bases, key=lambda base: (part not in base.parts, base.plan.distance(outline)))


def needed_code(by: str, code: str | None) -> str:
    if code is None:
        raise InputError("soil.code", f"is missing, and {by} needs it", 'Give one, such as "sp-63"; or add [design].')
    return code
