"""A model file's loads."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from plita.errors import InputError
from plita.inputs.earthquake import EarthquakeTable
from plita.inputs.members import Polyline, RingTable, to_line
from plita.inputs.quantities import Force, Length, LineForce, LineMoment, Point, Pressure, Size, UnitWeight, quantity
from plita.inputs.special_loads import SIGN, EarthTable, Face, Shapes, SpecialTable
from plita.inputs.surfaces import check_levels
from plita.inputs.validation import Names, Table, any_of, one_of
from plita.loads import actions, areas
from plita.loads.actions import ZERO, Load
from plita.meshes.geometry import Flat, Revolved

Moment = Annotated[float, quantity("kN*m")]
Temperature = Annotated[float, quantity("°C", usual=(0, 200))]
Shift = Annotated[float, quantity("m", usual=(0, 0.5), slips=("mm",))]
Turn = Annotated[float, quantity("deg", usual=(0, 1.2), slips=("mrad",))]
WATER = 10.0  # kN/m³


def _by_level(table: "PressureTable | PrestressTable") -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Values, and their levels if there are any."""
    one_of(table, "value", "values")
    if table.value is not None:
        return check_levels(table.levels, [table.value] * 2)[::-1] if table.levels else ((table.value,), ())
    return check_levels(table.levels, table.values or [])[::-1]


class PressureTable(Table):
    type: Literal["pressure"]
    on: Names
    value: Pressure | None = None
    levels: list[Length] = []
    values: list[Pressure] | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        return [areas.Pressure(key, self.on, *_by_level(self))]


class LiquidTable(Table):
    """A stored liquid presses on the top face, and groundwater on the bottom, unless `face` says otherwise."""

    type: Literal["hydrostatic", "groundwater"]
    on: Names
    level: Length
    unit_weight: UnitWeight = WATER
    face: Face | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        face = self.face or ("top" if self.type == "hydrostatic" else "bottom")
        return [areas.Liquid(key, self.on, self.level, self.unit_weight, SIGN[face], self.type == "groundwater")]


class PatchTable(Table):
    type: Literal["patch"]
    on: Names
    center: Point
    size: tuple[Size, Size]
    total: Force

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        if min(self.size) < 1e-3:
            raise InputError("size", "is under 1 mm", "Give the real size, or use a point load.")
        return [actions.Patch(key, self.on, self.center, self.size, self.total)]


class PointTable(Table):
    type: Literal["point"]
    at: Point
    force: tuple[Force, Force, Force] = ZERO
    moment: tuple[Moment, Moment, Moment] = ZERO
    on: Names | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        any_of(self, "force", "moment")
        return [actions.PointLoad(key, self.at, self.force, self.moment, self.on or ())]


class LineTable(Table):
    type: Literal["line"]
    line: Polyline
    force: tuple[LineForce, LineForce, LineForce] = ZERO
    moment: tuple[LineMoment, LineMoment, LineMoment] = ZERO
    on: Names | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        any_of(self, "force", "moment")
        return [actions.LineLoad(key, to_line(self.line).points, self.force, self.moment, self.on or ())]


class RingLoadTable(RingTable):
    """Force and moment are given as outward, anticlockwise and up."""

    type: Literal["ring"]
    force: tuple[LineForce, LineForce, LineForce] = ZERO
    moment: tuple[LineMoment, LineMoment, LineMoment] = ZERO

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        any_of(self, "force", "moment")
        return [actions.RingLoad(key, self.radius, self.z, self.force, self.moment)]


class SelfWeightTable(Table):
    type: Literal["self_weight"]
    on: Names | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        return [actions.SelfWeight(key, self.on or ())]


class TemperatureTable(Table):
    type: Literal["temperature"]
    on: Names | None = None
    mean: Temperature = 0
    difference: Temperature = 0

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        any_of(self, "mean", "difference")
        return [actions.FreeStrain(key, self.on or (), self.mean, self.difference)]


class ShrinkageTable(Table):
    type: Literal["shrinkage"]
    on: Names | None = None
    strain: Annotated[float, quantity("", least=0, usual=(0, 2e-3), slips=("‰", "%"))]

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        return [actions.FreeStrain(key, self.on or (), strain=-self.strain)]


class PrestressTable(Table):
    """Hoop tendons, by their force after losses per metre of the profile."""

    type: Literal["hoop_prestress"]
    on: Names
    value: Annotated[float, quantity("kN/m", least=0)] | None = None
    levels: list[Length] = []
    values: list[Annotated[float, quantity("kN/m", least=0)]] | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        if not all(isinstance(shapes[name], Revolved) for name in self.on):
            raise InputError("on", "must name surfaces of revolution", 'On a flat surface use type = "tendon".')
        return [areas.HoopPrestress(key, self.on, *_by_level(self))]


class TendonTable(Table):
    """Straight in plan, and a parabola through its offsets along the surface's z at start, middle and end."""

    type: Literal["tendon"]
    on: Names
    line: tuple[Point, Point]
    force: Annotated[float, quantity("kN", above=0)]
    eccentricity: tuple[Shift, Shift, Shift] = ZERO

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        if not isinstance(shape := shapes[self.on[0]], Flat):
            raise InputError("on", "must name a flat surface", 'Round a tank use type = "hoop_prestress".')
        ends = np.array(to_line(list(self.line)).points)
        return actions.tendon(key, self.on, ends, shape.axes[2], self.force, self.eccentricity)


class SettlementTable(Table):
    type: Literal["settlement"]
    support: str
    displacement: tuple[Shift, Shift, Shift] = ZERO
    rotation: tuple[Turn, Turn, Turn] = ZERO

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        any_of(self, "displacement", "rotation")
        return [actions.Settlement(key, self.support, (*self.displacement, *map(math.radians, self.rotation)))]


ON_BEAMS_TOO = (PointTable, LineTable, SelfWeightTable, TemperatureTable, ShrinkageTable)
_Spread = PressureTable | LiquidTable | EarthTable
_Local = PatchTable | PointTable | LineTable | RingLoadTable
_Inherent = SelfWeightTable | TemperatureTable | ShrinkageTable | PrestressTable | TendonTable | SettlementTable
LoadTable = Annotated[_Spread | _Local | _Inherent | SpecialTable | EarthquakeTable, Field(discriminator="type")]
