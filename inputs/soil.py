"""A model file's [soil]: a borehole."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field, StrictBool

from plita.checks.settings import Soil
from plita.design.soil import Borehole, Layer
from plita.inputs.design import CodeName
from plita.inputs.quantities import Length, Size, UnitWeight, quantity
from plita.inputs.validation import EagerTable


class SoilLayerTable(EagerTable):
    thickness: Size
    unit_weight: UnitWeight
    E: Annotated[float, quantity("kPa", above=0, usual=(1e3, 5e6), slips=("MPa",))]
    nu: Annotated[float, quantity("", least=0, below=0.5)] = 0.3
    friction_angle: Annotated[float, quantity("deg", least=0, below=50, usual=(3, 50), slips=("rad",))] = 0
    cohesion: Annotated[float, quantity("kPa", least=0, usual=(0.5, 500), slips=("MPa",))] = 0
    soil: str = "other"

    def value(self) -> Layer:
        return Layer(self.thickness, self.unit_weight, self.E, self.nu, self.friction_angle, self.cohesion, self.soil)


class SoilTable(EagerTable):
    level: Length
    layers: Annotated[list[SoilLayerTable], Field(min_length=1, max_length=200)]
    water_level: Length | None = None
    rock: StrictBool = False
    code: CodeName | None = None
    pressure: Annotated[float, quantity("kPa", above=0, usual=(2, 3000), slips=("MPa",))] | None = None
    strip: Literal["x", "y"] | None = None

    def value(self) -> Soil:
        water = np.inf if self.water_level is None else self.level - self.water_level
        borehole = Borehole(tuple(layer.value() for layer in self.layers), water, self.rock)
        return Soil(borehole, self.level, self.water_level, self.pressure, self.strip)
