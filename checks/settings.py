"""What a project asks of design and of the checks, as plain values in kN and m."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from plita.checks.results import CheckKind
from plita.design.bars import BarSet
from plita.design.materials import Steel
from plita.design.settings import Code, Conditions, DesignSettings
from plita.design.soil import Borehole

Cases = Mapping[str, float] | tuple[str, ...]  # with their factors, or names for the code's


@dataclass(frozen=True)
class ExtraBars:
    """Bars between the base ones, from end to end of a rectangle in the surface's axes."""

    bars: BarSet
    x: tuple[float, float] | None
    y: tuple[float, float] | None


@dataclass(frozen=True)
class LayerBars:
    key: str  # that gives them
    bars: BarSet | Literal["none", "choose"]
    zones: tuple[ExtraBars, ...] = ()


@dataclass(frozen=True, eq=False)
class SurfaceSettings:
    key: str  # where they stand in the file
    basis: Callable[[str, Conditions], DesignSettings]  # for a class of concrete
    defaults_taken: Callable[[Conditions], list[str]]  # notes on the code's values that the basis then has
    steel_for: Callable[[float], Steel]  # by the thinnest bar
    layers: tuple[LayerBars, ...]
    diameters: list[float] | None
    spacings: list[float] | None
    most_zones: int


@dataclass(frozen=True)
class BeamSettings:
    cover: float | None = None
    bars: tuple[int, int] | None = None
    length_factor: float | None = None
    effective_length: float | None = None
    creep: float = 2.0


@dataclass(frozen=True)
class PostSize:
    """The real size of a point support or a point load: along the surface's x and y, or a diameter."""

    at: tuple[float, float, float]
    size: tuple[float, float] | float


@dataclass(frozen=True, eq=False)
class DesignBrief:
    """Which parts are designed, and how. Beams take their materials from the common settings."""

    code: Code
    common: SurfaceSettings
    surfaces: Mapping[str, SurfaceSettings]  # those with settings of their own
    beams: Mapping[str, BeamSettings]
    posts: tuple[PostSize, ...]
    on: tuple[str, ...] | None  # None: every part
    reliability_factor: float

    def covers(self, name: str) -> bool:
        return self.on is None or name in self.on

    def of(self, surface: str) -> SurfaceSettings:
        return self.surfaces.get(surface, self.common)


@dataclass(frozen=True, eq=False)
class Soil:
    borehole: Borehole
    level: float  # the Z of the ground surface
    water_level: float | None
    pressure: float | None  # the expected mean one under the base
    strip: Literal["x", "y"] | None  # the model is a slice of a base that is endless that way


@dataclass(frozen=True, eq=False)
class Stability:
    """The cases that hold the structure and those that disturb it."""

    check: CheckKind
    holding: Cases
    disturbing: Cases
    safety: float | None = None
    friction_angle: float = 0.0  # under the base, for sliding

    @property
    def cases(self) -> list[str]:
        return list(dict.fromkeys([*self.holding, *self.disturbing]))


@dataclass(frozen=True)
class Bearing:
    """A limit on the greatest subgrade pressure, or else what the soil code needs beside the borehole."""

    limit: float | None
    embedment: float | None
    length_to_height: float | None
    tested: bool
    given: tuple[str, ...]  # the keys that were typed


@dataclass(frozen=True)
class Deflection:
    on: tuple[str, ...]
    span: float
    ratio: float
    creep: float | None
    humidity: Literal["wet", "normal", "dry"]
    given: tuple[str, ...]  # the keys that were typed


@dataclass(frozen=True, eq=False)
class CheckSettings:
    asked: bool = False  # the file has any of these
    stability: Mapping[str, Stability] = field(default_factory=dict)  # by check
    bearing: Bearing | None = None
    settlement: float | None = None  # its limit
    deflection: tuple[Deflection, ...] = ()
    as_typed: tuple[str, ...] = ()  # cases whose loads allow for the real outline already
    dry: bool = False  # groundwater never reaches the base, so flotation does not apply
