"""A model file's earthquake."""

from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from plita.errors import InputError
from plita.inputs.quantities import quantity
from plita.inputs.special_loads import Shapes
from plita.inputs.validation import Table, listed
from plita.loads.actions import Load
from plita.loads.earthquake import Earthquake, EurocodeSpectrum, SnipSpectrum

Masses = dict[str, Annotated[float, quantity("", least=0, usual=(0, 1.5))]]
Axes = Annotated[list[Literal["x", "y", "z"]], Field(min_length=1)]
Factor = Annotated[float, quantity("", above=0, usual=(0.1, 4))]


class EurocodeTable(Table):
    type: Literal["en-1998"]
    ag: Annotated[float, quantity("", above=0, below=1.5, usual=(0.01, 0.7))]
    ground: Literal["A", "B", "C", "D", "E"]
    shape: Literal[1, 2] = 1
    q: Annotated[float, quantity("", least=1, usual=(1, 6.5))]

    def value(self) -> EurocodeSpectrum:
        return EurocodeSpectrum(self.ag, self.ground, self.shape, self.q)


class SnipTable(Table):
    type: Literal["snip"]
    intensity: Literal[7, 8, 9]
    k1: Factor
    k2: Factor = 1
    k3: Factor = 1
    periods: Annotated[list[Annotated[float, quantity("", least=0)]], Field(min_length=1)]
    beta: list[Factor]
    sloshing: Factor | None = None

    def value(self) -> SnipSpectrum:
        if len(self.periods) != len(self.beta) or self.periods[0] or (np.diff(self.periods) <= 0).any():
            raise InputError("spectrum.periods", "must rise from 0, and pair with beta", "Give a beta for each period.")
        factor = self.k1 * self.k2 * self.k3
        return SnipSpectrum(self.intensity, factor, tuple(self.periods), tuple(self.beta), self.sloshing)


class EarthquakeTable(Table):
    type: Literal["earthquake"]
    direction: Annotated[Axes, BeforeValidator(listed, json_schema_input_type=str | list[str])]
    spectrum: Annotated[EurocodeTable | SnipTable, Field(discriminator="type")]
    mass: Masses = {}
    rule: Literal["cqc", "srss"] = "cqc"

    def loads(self, key: str, shapes: Shapes) -> list[Load]:
        axes = tuple(sorted({"xyz".index(name) for name in self.direction}))
        return [Earthquake(key, axes, self.spectrum.value(), self.mass, self.rule)]
