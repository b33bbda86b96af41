"""A model file's [design] as a whole: what it covers, each surface's own settings, given bars, beams and posts."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, StrictInt, TypeAdapter, model_validator

from plita.checks.settings import BeamSettings, DesignBrief, ExtraBars, LayerBars, PostSize, SurfaceSettings
from plita.design.bars import BarSet
from plita.design.bars.detailing import MOST_SIZES
from plita.design.strips import LAYERS
from plita.errors import InputError
from plita.inputs.design import DesignTable, ReliabilityFactor
from plita.inputs.quantities import BarDiameter, Cover, Length, Point, Ratio, Size, Spacing, quantity
from plita.inputs.validation import EagerTable, Names, Table

_BARS = re.compile(r"[Øø⌀∅dDфФ]?\s*(\d{1,2}(?:[.,]\d)?)\s*[/@]\s*(\d{2,4}(?:[.,]\d)?)")
_REMOVABLE = ("restraint", "effective_length", "head", "bars")


def _bars(given: Any) -> BarSet:
    if isinstance(given, BarSet):
        return given
    if not (found := _BARS.fullmatch(str(given).strip())):
        raise InputError("", f"is {given!r}", 'Give the diameter and the spacing in mm, as in "12/200".')
    return BarSet(*(float(number.replace(",", ".")) / 1e3 for number in found.groups()))


BarsGiven = Annotated[BarSet, PlainValidator(_bars, json_schema_input_type=str)]


class ExtraBarsTable(Table):
    """Bars between the base ones, from end to end of a rectangle in the surface's axes."""

    bars: BarsGiven
    x: tuple[Length, Length] | None = None
    y: tuple[Length, Length] | None = None


class LayerTable(Table):
    bars: BarsGiven
    zones: Annotated[list[ExtraBarsTable], Field(max_length=200)] = []


def _layer(given: Any) -> Any:
    if given in ("none", "choose"):
        return given
    return LayerTable.model_validate(given if isinstance(given, Mapping | LayerTable) else {"bars": _bars(given)})


Layer = LayerTable | Literal["none", "choose"]
LayerGiven = Annotated[Layer | None, PlainValidator(_layer, json_schema_input_type=str | LayerTable)]


class BarsTable(EagerTable):
    """The most specific key wins."""

    all: LayerGiven = None
    bottom: LayerGiven = None
    top: LayerGiven = None
    bottom_x: LayerGiven = None
    bottom_y: LayerGiven = None
    top_x: LayerGiven = None
    top_y: LayerGiven = None

    def value(self) -> tuple[LayerBars, ...]:
        return tuple(map(self.layer, LAYERS))

    def layer(self, layer: str) -> LayerBars:
        for key in (layer, layer[:-2], "all"):
            if isinstance(given := getattr(self, key), LayerTable):
                return LayerBars(key, given.bars, tuple(ExtraBars(**dict(zone)) for zone in given.zones))
            if given:
                return LayerBars(key, given)
        raise InputError(layer, "is missing", 'Give its bars, as in "12/200"; or "none", or "choose".')


class SurfaceDesignTable(DesignTable):
    """The settings of one surface."""

    bars: BarsTable = BarsTable(all="choose")
    diameters: Annotated[list[BarDiameter], Field(min_length=1, max_length=MOST_SIZES - 2)] | None = None
    spacings: Annotated[list[Spacing], Field(min_length=1, max_length=MOST_SIZES)] | None = None
    most_zones: Annotated[StrictInt, Field(ge=0, le=50)] = 8

    def surface_settings(self, key: str) -> SurfaceSettings:
        return SurfaceSettings(
            key,
            lambda grade, conditions: self.under(conditions).basis(grade),
            self.defaults_taken,
            self.steel_for,
            self.bars.value(),
            self.diameters,
            self.spacings,
            self.most_zones,
        )


BarCount = Annotated[StrictInt, Field(ge=2, le=20)]


class BeamDesignTable(Table):
    """A column's or a rib's own settings."""

    cover: Cover | None = None
    bars: tuple[BarCount, BarCount] | None = None
    length_factor: Annotated[float, quantity("", above=0, usual=(0.5, 3))] | None = None
    effective_length: Size | None = None
    creep: Ratio = BeamSettings.creep

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        if self.length_factor and self.effective_length:
            raise InputError("length_factor", "cannot stand beside effective_length", "Keep one of them.")
        return self


def _post_size(given: Any) -> Any:
    return TypeAdapter(tuple[Size, Size] if isinstance(given, list | tuple) else Size).validate_python(given)


class PostTable(Table):
    """The real size of a point support or a point load: along the surface's x and y, or a diameter."""

    at: Point
    size: Annotated[tuple[float, float] | float, PlainValidator(_post_size, json_schema_input_type=Any)]


class ModelDesignTable(SurfaceDesignTable):
    on: Names | None = None
    reliability_factor: ReliabilityFactor = 1.0
    averaging: Annotated[float, quantity("m", least=0, usual=(0, 300), slips=("mm",))] | None = None
    surfaces: dict[str, SurfaceDesignTable] = {}
    beams: dict[str, BeamDesignTable] = {}
    posts: Annotated[list[PostTable], Field(max_length=5000)] = []

    @model_validator(mode="before")
    @classmethod
    def _inherit(cls, given: Any) -> Any:
        """Each surface's table starts from the common one."""
        if not isinstance(given, Mapping) or not isinstance(given.get("surfaces"), Mapping):
            return given
        common = {key: value for key, value in given.items() if key in SurfaceDesignTable.model_fields}
        SurfaceDesignTable.model_validate(common)  # so that its faults are not laid at a surface's door
        surfaces = dict(given["surfaces"])
        for name, own in surfaces.items():
            if isinstance(own, Mapping):
                if "code" in own:
                    raise InputError(f"surfaces.{name}.code", "cannot differ by surface", "Remove it.")
                merged = (common | dict(own)).items()
                surfaces[name] = {key: value for key, value in merged if value is not False or key not in _REMOVABLE}
        return {**given, "surfaces": surfaces}

    def value(self) -> DesignBrief:
        return DesignBrief(
            self.design_code(),
            self.surface_settings("design"),
            {name: own.surface_settings(f"design.surfaces.{name}") for name, own in self.surfaces.items()},
            {name: BeamSettings(**dict(own)) for name, own in self.beams.items()},
            tuple(PostSize(post.at, post.size) for post in self.posts),
            self.on,
            self.reliability_factor,
        )
