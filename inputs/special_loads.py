"""A model file's coverings, snow, wind, earth, bulk solids and wheels."""

import math
from collections.abc import Mapping
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from plita.errors import InputError
from plita.inputs.quantities import Angle, Force, FrictionAngle, Length, Pressure, Size, UnitWeight, quantity
from plita.inputs.surfaces import check_levels
from plita.inputs.validation import Names, Table, one_of, together
from plita.loads.actions import Load
from plita.loads.areas import Earth
from plita.loads.granular import Bulk, Wheel
from plita.loads.weather import Covering, Snow, Wind
from plita.meshes.geometry import Flat, Revolved, Shape

Shapes = Mapping[str, Shape]
Face = Literal["top", "bottom"]
SIGN = {"top": 1, "bottom": -1}
Weather = Annotated[float, quantity("kPa", least=0, usual=(0, 20), slips=("Pa", "kgf/m2"))]
Coefficient = Annotated[float, quantity("", usual=(0, 4))]
Slope = Annotated[float, quantity("deg", least=0, below=90.001)]
LateralRatio = Annotated[float, quantity("", least=0, usual=(0.1, 6))]


def lateral_ratio(friction_angle: float | None, k: float | None) -> float:
    """As given, or Rankine's active one."""
    return math.tan(math.radians(45 - (friction_angle or 0) / 2)) ** 2 if k is None else k


def _paired(key: str, places: list[float], values: list[float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    if len(places) < 2 or len(places) != len(values) or (np.diff(places) <= 0).any():
        raise InputError(key, "must rise, and pair with their values", "Give two or more, and a value for each.")
    return tuple(places), tuple(values)


class CoveringTable(Table):
    type: Literal["covering"]
    on: Names
    value: Annotated[float, quantity("kPa", least=0, usual=(0, 60), slips=("Pa", "kgf/m2"))]

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        return [Covering(key, self.on, (self.value,))]


class SnowTable(Table):
    type: Literal["snow"]
    on: Names
    value: Weather | None = None
    side: Literal["+x", "-x", "+y", "-y"] | None = None
    divide: Length = 0
    along: Literal["x", "y"] = "x"
    positions: list[Length] = []
    values: list[Weather] | None = None
    slopes: tuple[Slope, Slope] | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        one_of(self, "value", "values")
        together(self, "values", "positions", "along")
        together(self, "side", "divide")
        if self.slopes and self.slopes[0] >= self.slopes[1]:
            raise InputError("slopes", "must rise", "Give the steepest slope with full snow, then the first with none.")
        if self.value is None:
            one_of(self, "values", "side")
            positions, values = _paired("positions", self.positions, self.values or [])
            return [Snow(key, self.on, values, "xy".index(self.along), positions, self.slopes)]
        if self.side is None:
            return [Snow(key, self.on, (self.value,), slopes=self.slopes)]
        half = (self.divide, math.inf) if self.side[0] == "+" else (-math.inf, self.divide)
        return [Snow(key, self.on, (self.value,), "xy".index(self.side[1]), half, self.slopes)]


class WindProfile(Table):
    """The velocity pressure by level, and the pressure coefficient round a shell."""

    value: Weather | None = None
    levels: list[Length] = []
    values: list[Weather] | None = None
    fourier: Annotated[list[Coefficient], Field(min_length=1, max_length=50)] | None = None
    angles: list[Angle] = []
    coefficients: list[Coefficient] | None = None

    def by_level(self, bottom: float, top: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The pressures, and their levels if there are any. They must cover all from `bottom` to `top`."""
        one_of(self, "value", "values")
        together(self, "values", "levels")
        if self.value is not None:
            return (self.value,), ()
        levels, values = check_levels(self.levels, self.values or [])
        if top > levels[-1] + 1e-3:
            raise InputError("levels", f"end below the top of the surface, at {top:g} m", "Carry them up to it.")
        if bottom < levels[0] - 1e-3:
            cure = "Carry them down to it, with values of 0 where it is sheltered."
            raise InputError("levels", f"start above the foot of the surface, at {bottom:g} m", cure)
        return values, levels

    def by_angle(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The coefficients, and their angles unless they are Fourier's."""
        one_of(self, "fourier", "coefficients")
        together(self, "coefficients", "angles")
        if self.fourier:
            return tuple(self.fourier), ()
        angles, coefficients = _paired("angles", self.angles, self.coefficients or [])
        if (angles[0], angles[-1]) != (0, 180):
            raise InputError("angles", "must run from 0 to 180", "Count them from the windward meridian.")
        return coefficients, angles


class WindTable(WindProfile):
    type: Literal["wind"]
    on: Names
    coefficient: Coefficient | None = None
    direction: Angle = 0
    face: Face | None = None

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        own = [shapes[name] for name in self.on]
        heights = np.concatenate([shape.points[:, 2] for shape in own])
        by_level = self.by_level(heights.min(), heights.max())
        form = one_of(self, "coefficient", "fourier", "coefficients")
        together(self, "coefficients", "angles")
        if form != "coefficient" and any(isinstance(shape, Flat) for shape in own):
            raise InputError(form, "is for shells round global Z", "Give each flat wall one coefficient and its face.")
        if form == "coefficient" and "direction" in self.model_fields_set:
            raise InputError("direction", "does nothing beside one coefficient", "Remove it: the pressure is normal.")
        if self.face is None and not all(isinstance(shape, Revolved) for shape in own):
            raise InputError("face", "is missing", 'Say which face is in the wind: "top" or "bottom".')
        by_angle = self.by_angle() if self.coefficient is None else ((self.coefficient,), ())
        return [Wind(key, self.on, *by_level, *by_angle, self.direction, SIGN[self.face] if self.face else 0)]


class EarthTable(Table):
    type: Literal["earth"]
    on: Names
    level: Length
    unit_weight: UnitWeight
    friction_angle: FrictionAngle | None = None
    k: LateralRatio | None = None
    surcharge: Pressure = 0
    face: Face = "bottom"
    water_level: Length | None = None
    submerged_weight: UnitWeight = 10

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        one_of(self, "friction_angle", "k")
        k = lateral_ratio(self.friction_angle, self.k)
        soil = self.level, self.unit_weight, k, self.surcharge, SIGN[self.face]
        return [Earth(key, self.on, *soil, self.water_level, self.submerged_weight)]


class BulkTable(Table):
    type: Literal["bulk"]
    on: Names
    level: Length
    unit_weight: UnitWeight
    friction_angle: FrictionAngle | None = None
    k: Annotated[float, quantity("", above=0, usual=(0.1, 1))] | None = None
    face: Face = "top"
    wall_friction: Annotated[float, quantity("", above=0, usual=(0.1, 1))] = 0
    hydraulic_radius: Size = 1
    transition: Length = 0
    discharge: Annotated[float, quantity("", least=1, usual=(1, 3))] = 1

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        one_of(self, "friction_angle", "k")
        together(self, "wall_friction", "hydraulic_radius", "transition")
        solid = self.level, self.unit_weight, lateral_ratio(self.friction_angle, self.k), SIGN[self.face]
        return [Bulk(key, self.on, *solid, self.wall_friction, self.hydraulic_radius, self.transition, self.discharge)]


class WheelsTable(Table):
    type: Literal["wheels"]
    on: Names
    level: Length
    at: Annotated[list[tuple[Length, Length]], Field(min_length=1, max_length=200)]
    force: Force
    contact: tuple[Size, Size]
    spread: Annotated[float, quantity("deg", least=0, below=45.001, usual=(3, 46), slips=("rad",))] = 30
    paving: Annotated[float, quantity("m", least=0, usual=(0, 2), slips=("mm", "cm"))] = 0
    k: LateralRatio = 0
    face: Face = "bottom"

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        if self.force <= 0:
            raise InputError("force", f"is {self.force:g}", "Give the weight on one wheel, as a positive number.")
        upright = [n for n in self.on if isinstance(flat := shapes[n], Flat) and abs(flat.axes[2, 2]) < 1e-6]
        if upright and not self.k:
            problem = f'is missing or 0, so the wall "{upright[0]}" would get no load'
            raise InputError("k", problem, "Give the ratio of horizontal to vertical pressure.")
        fill = math.tan(math.radians(self.spread)), self.paving, self.k, SIGN[self.face]
        return [
            Wheel(f"{key}.at[{number}]", self.on, centre, self.level, self.force, self.contact, *fill)
            for number, centre in enumerate(self.at, 1)
        ]


SpecialTable = CoveringTable | SnowTable | WindTable | BulkTable | WheelsTable
