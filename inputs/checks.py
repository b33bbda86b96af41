"""A model file's [checks]: the structure as a whole against the ground, and its deflections."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, StrictBool, TypeAdapter, model_validator

from plita.checks.results import CheckKind
from plita.checks.settings import Bearing, CheckSettings, Deflection, Stability
from plita.errors import InputError
from plita.inputs.quantities import FrictionAngle, Ratio, Size, quantity
from plita.inputs.validation import Names, Table

Factors = Annotated[dict[str, Annotated[float, quantity("", least=0, usual=(0, 2))]], Field(min_length=1)]
Margin = Annotated[float, quantity("", least=1, usual=(1, 4))]


def _cases(given: Any) -> Any:
    return TypeAdapter(Factors if isinstance(given, Mapping) else Names).validate_python(given)


Cases = Annotated[
    Mapping[str, float] | tuple[str, ...], PlainValidator(_cases, json_schema_input_type=dict[str, float] | list[str])
]


class StabilityTable(Table):
    """The cases that hold the structure and those that disturb it: with their factors, or names for the code's."""

    holding: Cases
    disturbing: Cases
    safety: Margin | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if isinstance(self.holding, Mapping) != isinstance(self.disturbing, Mapping):
            raise InputError("holding", "differs in form from the other cases", "Give factors to all, or to none.")
        return self


class FlotationTable(StabilityTable):
    disturbing: Cases = Field(alias="lifting")


class SlidingTable(StabilityTable):
    disturbing: Cases = Field(alias="pushing")
    friction_angle: FrictionAngle


class OverturningTable(StabilityTable):
    disturbing: Cases = Field(alias="tipping")


class BearingTable(Table):
    """A limit on the greatest bedding pressure, or else what the soil code needs beside the borehole."""

    limit: Annotated[float, quantity("kPa", above=0, usual=(20, 5000), slips=("MPa",))] | None = None
    embedment: Annotated[float, quantity("m", least=0, usual=(0, 30), slips=("mm",))] | None = None
    length_to_height: Annotated[float, quantity("", above=0)] | None = None
    tested: StrictBool = False

    @model_validator(mode="after")
    def _limit_alone(self) -> Self:
        for key in sorted(self.model_fields_set - {"limit"}) if self.limit else ():
            raise InputError(key, "has no effect beside a limit", "Remove one of them.")
        return self


class SettlementLimitTable(Table):
    limit: Annotated[float, quantity("m", above=0, usual=(0.002, 0.6), slips=("mm", "cm"))]


class DeflectionTable(Table):
    on: Names
    span: Size
    ratio: Annotated[float, quantity("", above=0, usual=(50, 2000))] = 250
    creep: Ratio | None = None
    humidity: Literal["wet", "normal", "dry"] = "normal"


class ChecksTable(Table):
    flotation: FlotationTable | None = None
    sliding: SlidingTable | None = None
    overturning: OverturningTable | None = None
    bearing: BearingTable | None = None
    settlement: SettlementLimitTable | None = None
    as_typed: Names = ()  # cases whose loads allow for the real outline already
    dry: StrictBool = False  # groundwater never reaches the base, so flotation does not apply
    deflection: list[DeflectionTable] = []

    def value(self) -> CheckSettings:
        names = [name for name in ("flotation", "sliding", "overturning") if getattr(self, name)]
        return CheckSettings(
            bool(self.model_fields_set),
            {name: Stability(CheckKind(name), **dict(getattr(self, name))) for name in names},
            Bearing(**_as_given(self.bearing)) if self.bearing else None,
            self.settlement.limit if self.settlement else None,
            tuple(Deflection(**_as_given(table)) for table in self.deflection),
            self.as_typed,
            self.dry,
        )


def _as_given(table: Table) -> dict[str, Any]:
    return dict(table, given=tuple(sorted(table.model_fields_set)))
