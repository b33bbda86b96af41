# Made by tests/inputs/key_types.py from the tables that validate a model file. Do not edit.

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Required, Self, TypeAlias, TypedDict

from numpy.typing import NDArray

Quantity: TypeAlias = float | str
Quantities: TypeAlias = Sequence[Quantity] | NDArray[Any]
Points: TypeAlias = Sequence[Quantities] | NDArray[Any]
Rule: TypeAlias = Literal["en-1990", "en-1990-ab", "snip-2.01.07-85", "sp-20"]

class Bars(TypedDict, total=False):
    all: str | Layer | None
    bottom: str | Layer | None
    top: str | Layer | None
    bottom_x: str | Layer | None
    bottom_y: str | Layer | None
    top_x: str | Layer | None
    top_y: str | Layer | None

class BeamDesign(TypedDict, total=False):
    cover: Quantity | None
    bars: Sequence[int] | None
    length_factor: Quantity | None
    effective_length: Quantity | None
    creep: Quantity | None

class Beam(TypedDict, total=False):
    line: Points | None
    ring: Ring | None
    material: Required[str]
    width: Quantity | None
    height: Quantity | None
    section: Section | None
    offset: Quantity | None
    up: Quantities | None
    hinges: Literal["none", "start", "end", "both"] | None

class Bearing(TypedDict, total=False):
    limit: Quantity | None
    embedment: Quantity | None
    length_to_height: Quantity | None
    tested: bool | None

class BulkLoad(TypedDict, total=False):
    type: Required[Literal["bulk"]]
    on: Required[str | Sequence[str]]
    level: Required[Quantity]
    unit_weight: Required[Quantity]
    friction_angle: Quantity | None
    k: Quantity | None
    face: Literal["top", "bottom"] | None
    wall_friction: Quantity | None
    hydraulic_radius: Quantity | None
    transition: Quantity | None
    discharge: Quantity | None

class Case(TypedDict, total=False):
    unfavourable: Quantity | None
    favourable: Quantity | None
    psi0: Quantity | None
    psi1: Quantity | None
    long_term: Quantity | None
    groups: str | Sequence[str] | None
    only_with: str | Sequence[str] | None
    reversible: bool | None
    optional: bool | None
    source: str | None
    loads: Sequence[Load] | None
    kind: (
        Literal[
            "weight",
            "finishes",
            "soil",
            "fill",
            "prestress",
            "liquid",
            "liquid_temperature",
            "groundwater",
            "shrinkage",
            "storage",
            "test_liquid",
            "live",
            "crowd",
            "cars",
            "trucks",
            "surcharge",
            "roof",
            "snow",
            "high_snow",
            "wind",
            "temperature",
            "accidental",
            "seismic",
        ]
        | None
    )

class Checks(TypedDict, total=False):
    flotation: Flotation | None
    sliding: Sliding | None
    overturning: Overturning | None
    bearing: Bearing | None
    settlement: SettlementLimit | None
    as_typed: str | Sequence[str] | None
    dry: bool | None
    deflection: Sequence[Deflection] | None

class Combination(TypedDict, total=False):
    factors: Required[Mapping[str, Quantity]]
    kind: Literal["ultimate", "long_term", "total"] | None

class CoveringLoad(TypedDict, total=False):
    type: Required[Literal["covering"]]
    on: Required[str | Sequence[str]]
    value: Required[Quantity]

class Covers(TypedDict, total=False):
    bottom: Required[Quantity]
    top: Required[Quantity]

class Cut(TypedDict, total=False):
    line: Required[Points]
    on: str | Sequence[str] | None

class Deflection(TypedDict, total=False):
    on: Required[str | Sequence[str]]
    span: Required[Quantity]
    ratio: Quantity | None
    creep: Quantity | None
    humidity: Literal["wet", "normal", "dry"] | None

class Diameters(TypedDict, total=False):
    bottom: Required[Quantity]
    top: Required[Quantity]

class EarthLoad(TypedDict, total=False):
    type: Required[Literal["earth"]]
    on: Required[str | Sequence[str]]
    level: Required[Quantity]
    unit_weight: Required[Quantity]
    friction_angle: Quantity | None
    k: Quantity | None
    surcharge: Quantity | None
    face: Literal["top", "bottom"] | None
    water_level: Quantity | None
    submerged_weight: Quantity | None

class EarthquakeLoad(TypedDict, total=False):
    type: Required[Literal["earthquake"]]
    direction: Required[str | Sequence[str]]
    spectrum: Required[EurocodeSpectrum | SnipSpectrum]
    mass: Mapping[str, Quantity] | None
    rule: Literal["cqc", "srss"] | None

class EurocodeSpectrum(TypedDict, total=False):
    type: Required[Literal["en-1998"]]
    ag: Required[Quantity]
    ground: Required[Literal["A", "B", "C", "D", "E"]]
    shape: Literal[1, 2] | None
    q: Required[Quantity]

class ExtraBars(TypedDict, total=False):
    bars: Required[str]
    x: Quantities | None
    y: Quantities | None

class Flotation(TypedDict, total=False):
    holding: Required[Mapping[str, float] | Sequence[str]]
    lifting: Required[Mapping[str, float] | Sequence[str]]
    safety: Quantity | None

class Joint(TypedDict, total=False):
    between: Required[Sequence[str | Sequence[str]]]
    type: Required[Literal["hinged", "sliding"]]
    shear: Quantity | None

class Layer(TypedDict, total=False):
    bars: Required[str]
    zones: Sequence[ExtraBars] | None

class Lengths(TypedDict, total=False):
    x: Quantity | None
    y: Quantity | None

class LineLoad(TypedDict, total=False):
    type: Required[Literal["line"]]
    line: Required[Points]
    force: Quantities | None
    moment: Quantities | None
    on: str | Sequence[str] | None

class LiquidLoad(TypedDict, total=False):
    type: Required[Literal["hydrostatic", "groundwater"]]
    on: Required[str | Sequence[str]]
    level: Required[Quantity]
    unit_weight: Quantity | None
    face: Literal["top", "bottom"] | None

class Material(TypedDict, total=False):
    E: Quantity | None
    nu: Quantity | None
    unit_weight: Quantity | None
    alpha: Quantity | None

class Mesh(TypedDict, total=False):
    size: Quantity | None
    theory: Literal["thin", "thick"] | None
    refine: Sequence[Refine] | None
    estimate: bool | None
    accuracy: Quantity | None

class Design(TypedDict, total=False):
    assume_cracked: bool | None
    moisture: Literal["natural", "saturated", "alternating"] | None
    creep: Quantity | None
    kt: Quantity | None
    limit_concrete_stress: bool | None
    tightness: int | None
    head: Quantity | None
    strain_range: Quantity | None
    code: Literal["snip-2.03.01-84", "sp-63", "en-1992"] | None
    steel: str | Steel | None
    working_factor: Quantity | None
    casting_factor: Quantity | None
    national: Mapping[str, Quantity] | None
    restraint: Restraint | None
    cover: Quantity | Covers | None
    bar: Quantity | Diameters | None
    outer: Literal["x", "y"] | None
    method: Literal["wood-armer", "sandwich"] | None
    crack_limit: Quantity | None
    short_crack_limit: Quantity | None
    effective_length: Quantity | Lengths | None
    bars: Bars | None
    diameters: Quantities | None
    spacings: Quantities | None
    most_zones: int | None
    on: str | Sequence[str] | None
    reliability_factor: Quantity | None
    averaging: Quantity | None
    surfaces: Mapping[str, SurfaceDesign] | None
    beams: Mapping[str, BeamDesign] | None
    posts: Sequence[Post] | None

class Modes(TypedDict, total=False):
    count: int | None
    mass: Mapping[str, Quantity] | None
    buckling: bool | str | Sequence[str] | None
    reduction: Quantity | None

class Overturning(TypedDict, total=False):
    holding: Required[Mapping[str, float] | Sequence[str]]
    tipping: Required[Mapping[str, float] | Sequence[str]]
    safety: Quantity | None

class PatchLoad(TypedDict, total=False):
    type: Required[Literal["patch"]]
    on: Required[str | Sequence[str]]
    center: Required[Quantities]
    size: Required[Quantities]
    total: Required[Quantity]

class Plane(TypedDict, total=False):
    x: Quantity | None
    y: Quantity | None
    z: Quantity | None

class PointLoad(TypedDict, total=False):
    type: Required[Literal["point"]]
    at: Required[Quantities]
    force: Quantities | None
    moment: Quantities | None
    on: str | Sequence[str] | None

class Post(TypedDict, total=False):
    at: Required[Quantities]
    size: Required[Any]

class PressureLoad(TypedDict, total=False):
    type: Required[Literal["pressure"]]
    on: Required[str | Sequence[str]]
    value: Quantity | None
    levels: Quantities | None
    values: Quantities | None

class PrestressLoad(TypedDict, total=False):
    type: Required[Literal["hoop_prestress"]]
    on: Required[str | Sequence[str]]
    value: Quantity | None
    levels: Quantities | None
    values: Quantities | None

class Probe(TypedDict, total=False):
    at: Required[Quantities]
    on: str | Sequence[str] | None
    raw: bool | None

class Refine(TypedDict, total=False):
    at: Quantities | None
    near: Literal["columns", "openings"] | None
    size: Required[Quantity]
    reach: Quantity | None

class Restraint(TypedDict, total=False):
    kind: Required[Literal["edge", "end", "internal"]]
    direction: Literal["x", "y", "both"] | None
    cooling: Quantity | None
    shrinkage: Quantity | None
    factor: Quantity | None
    age: Quantity | None
    cement: Literal["S", "N", "R"] | None

class RingLoad(TypedDict, total=False):
    radius: Required[Quantity]
    z: Required[Quantity]
    type: Required[Literal["ring"]]
    force: Quantities | None
    moment: Quantities | None

class Ring(TypedDict, total=False):
    radius: Required[Quantity]
    z: Required[Quantity]

class SecondOrder(TypedDict, total=False):
    combinations: str | Sequence[str] | None
    tilt: Quantities | None

class Section(TypedDict, total=False):
    area: Required[Quantity]
    Iy: Required[Quantity]
    Iz: Required[Quantity]
    J: Required[Quantity]

class SelfWeightLoad(TypedDict, total=False):
    type: Required[Literal["self_weight"]]
    on: str | Sequence[str] | None

class SettlementLimit(TypedDict, total=False):
    limit: Required[Quantity]

class SettlementLoad(TypedDict, total=False):
    type: Required[Literal["settlement"]]
    support: Required[str]
    displacement: Quantities | None
    rotation: Quantities | None

class ShrinkageLoad(TypedDict, total=False):
    type: Required[Literal["shrinkage"]]
    on: str | Sequence[str] | None
    strain: Required[Quantity]

class Sliding(TypedDict, total=False):
    holding: Required[Mapping[str, float] | Sequence[str]]
    pushing: Required[Mapping[str, float] | Sequence[str]]
    safety: Quantity | None
    friction_angle: Required[Quantity]

class SnipSpectrum(TypedDict, total=False):
    type: Required[Literal["snip"]]
    intensity: Required[Literal[7, 8, 9]]
    k1: Required[Quantity]
    k2: Quantity | None
    k3: Quantity | None
    periods: Required[Quantities]
    beta: Required[Quantities]
    sloshing: Quantity | None

class SnowLoad(TypedDict, total=False):
    type: Required[Literal["snow"]]
    on: Required[str | Sequence[str]]
    value: Quantity | None
    side: Literal["+x", "-x", "+y", "-y"] | None
    divide: Quantity | None
    along: Literal["x", "y"] | None
    positions: Quantities | None
    values: Quantities | None
    slopes: Quantities | None

class SoilLayer(TypedDict, total=False):
    thickness: Required[Quantity]
    unit_weight: Required[Quantity]
    E: Required[Quantity]
    nu: Quantity | None
    friction_angle: Quantity | None
    cohesion: Quantity | None
    soil: str | None

class Soil(TypedDict, total=False):
    level: Required[Quantity]
    layers: Required[Sequence[SoilLayer]]
    water_level: Quantity | None
    rock: bool | None
    code: Literal["snip-2.03.01-84", "sp-63", "en-1992"] | None
    pressure: Quantity | None
    strip: Literal["x", "y"] | None

Steel = TypedDict("Steel", {"class": Required[str], "fyd": Quantity | None, "Rs": Quantity | None}, total=False)

class Subgrade(TypedDict, total=False):
    c1: Quantity | None
    from_soil: Literal["layers", "winkler"] | None
    c2: Quantity | None
    horizontal: Quantity | None
    lift_off: bool | None
    beyond_edge: bool | None

class Support(TypedDict, total=False):
    point: Quantities | None
    line: Points | None
    plane: Plane | None
    ring: Ring | None
    group: str | None
    fix: (
        Literal["clamped", "pinned", "ux", "uy", "uz", "rx", "ry", "rz"]
        | Sequence[Literal["ux", "uy", "uz", "rx", "ry", "rz"]]
        | None
    )
    springs: Mapping[str, Any] | None

class SurfaceDesign(TypedDict, total=False):
    assume_cracked: bool | None
    moisture: Literal["natural", "saturated", "alternating"] | None
    creep: Quantity | None
    kt: Quantity | None
    limit_concrete_stress: bool | None
    tightness: int | None
    head: Quantity | None
    strain_range: Quantity | None
    code: Literal["snip-2.03.01-84", "sp-63", "en-1992"] | None
    steel: str | Steel | None
    working_factor: Quantity | None
    casting_factor: Quantity | None
    national: Mapping[str, Quantity] | None
    restraint: Restraint | None
    cover: Quantity | Covers | None
    bar: Quantity | Diameters | None
    outer: Literal["x", "y"] | None
    method: Literal["wood-armer", "sandwich"] | None
    crack_limit: Quantity | None
    short_crack_limit: Quantity | None
    effective_length: Quantity | Lengths | None
    bars: Bars | None
    diameters: Quantities | None
    spacings: Quantities | None
    most_zones: int | None

class Surface(TypedDict, total=False):
    thickness: Required[Quantity | Taper]
    material: Required[str]
    bedding: Subgrade | None
    size: Quantity | None
    corners: Points | None
    openings: Sequence[Points] | None
    closed_openings: bool | None
    zones: Sequence[Zone] | None
    divisions: Sequence[int] | None
    profile: Points | None
    sweep: Quantities | None
    file: str | PathLike[str] | None
    group: str | None
    unit: Literal["m", "cm", "mm"] | None
    x_axis: Quantities | None
    flip: bool | None
    grid: Sequence[Points] | None

class Taper(TypedDict, total=False):
    levels: Required[Quantities]
    values: Required[Quantities]

class TemperatureLoad(TypedDict, total=False):
    type: Required[Literal["temperature"]]
    on: str | Sequence[str] | None
    mean: Quantity | None
    difference: Quantity | None

class TendonLoad(TypedDict, total=False):
    type: Required[Literal["tendon"]]
    on: Required[str | Sequence[str]]
    line: Required[Points]
    force: Required[Quantity]
    eccentricity: Quantities | None

class WheelsLoad(TypedDict, total=False):
    type: Required[Literal["wheels"]]
    on: Required[str | Sequence[str]]
    level: Required[Quantity]
    at: Required[Points]
    force: Required[Quantity]
    contact: Required[Quantities]
    spread: Quantity | None
    paving: Quantity | None
    k: Quantity | None
    face: Literal["top", "bottom"] | None

class WindLoad(TypedDict, total=False):
    value: Quantity | None
    levels: Quantities | None
    values: Quantities | None
    fourier: Quantities | None
    angles: Quantities | None
    coefficients: Quantities | None
    type: Required[Literal["wind"]]
    on: Required[str | Sequence[str]]
    coefficient: Quantity | None
    direction: Quantity | None
    face: Literal["top", "bottom"] | None

class Zone(TypedDict, total=False):
    corners: Required[Points]
    thickness: Quantity | Taper | None
    bedding: Subgrade | None

Load: TypeAlias = (
    BulkLoad
    | CoveringLoad
    | EarthLoad
    | EarthquakeLoad
    | LiquidLoad
    | PrestressLoad
    | LineLoad
    | PatchLoad
    | PointLoad
    | PressureLoad
    | RingLoad
    | SelfWeightLoad
    | SettlementLoad
    | ShrinkageLoad
    | SnowLoad
    | TemperatureLoad
    | TendonLoad
    | WheelsLoad
    | WindLoad
)

class LoadCase:
    def __init__(self, add: Callable[[Any], None]) -> None: ...
    def add_bulk(
        self,
        *,
        on: str | Sequence[str],
        level: Quantity,
        unit_weight: Quantity,
        friction_angle: Quantity | None = None,
        k: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
        wall_friction: Quantity | None = None,
        hydraulic_radius: Quantity | None = None,
        transition: Quantity | None = None,
        discharge: Quantity | None = None,
    ) -> Self: ...
    def add_covering(self, *, on: str | Sequence[str], value: Quantity) -> Self: ...
    def add_earth(
        self,
        *,
        on: str | Sequence[str],
        level: Quantity,
        unit_weight: Quantity,
        friction_angle: Quantity | None = None,
        k: Quantity | None = None,
        surcharge: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
        water_level: Quantity | None = None,
        submerged_weight: Quantity | None = None,
    ) -> Self: ...
    def add_earthquake(
        self,
        *,
        direction: str | Sequence[str],
        spectrum: EurocodeSpectrum | SnipSpectrum,
        mass: Mapping[str, Quantity] | None = None,
        rule: Literal["cqc", "srss"] | None = None,
    ) -> Self: ...
    def add_groundwater(
        self,
        *,
        on: str | Sequence[str],
        level: Quantity,
        unit_weight: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
    ) -> Self: ...
    def add_hoop_prestress(
        self,
        *,
        on: str | Sequence[str],
        value: Quantity | None = None,
        levels: Quantities | None = None,
        values: Quantities | None = None,
    ) -> Self: ...
    def add_hydrostatic(
        self,
        *,
        on: str | Sequence[str],
        level: Quantity,
        unit_weight: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
    ) -> Self: ...
    def add_line(
        self,
        *,
        line: Points,
        force: Quantities | None = None,
        moment: Quantities | None = None,
        on: str | Sequence[str] | None = None,
    ) -> Self: ...
    def add_patch(self, *, on: str | Sequence[str], center: Quantities, size: Quantities, total: Quantity) -> Self: ...
    def add_point(
        self,
        *,
        at: Quantities,
        force: Quantities | None = None,
        moment: Quantities | None = None,
        on: str | Sequence[str] | None = None,
    ) -> Self: ...
    def add_pressure(
        self,
        *,
        on: str | Sequence[str],
        value: Quantity | None = None,
        levels: Quantities | None = None,
        values: Quantities | None = None,
    ) -> Self: ...
    def add_ring(
        self, *, radius: Quantity, z: Quantity, force: Quantities | None = None, moment: Quantities | None = None
    ) -> Self: ...
    def add_self_weight(self, *, on: str | Sequence[str] | None = None) -> Self: ...
    def add_settlement(
        self, *, support: str, displacement: Quantities | None = None, rotation: Quantities | None = None
    ) -> Self: ...
    def add_shrinkage(self, *, on: str | Sequence[str] | None = None, strain: Quantity) -> Self: ...
    def add_snow(
        self,
        *,
        on: str | Sequence[str],
        value: Quantity | None = None,
        side: Literal["+x", "-x", "+y", "-y"] | None = None,
        divide: Quantity | None = None,
        along: Literal["x", "y"] | None = None,
        positions: Quantities | None = None,
        values: Quantities | None = None,
        slopes: Quantities | None = None,
    ) -> Self: ...
    def add_temperature(
        self, *, on: str | Sequence[str] | None = None, mean: Quantity | None = None, difference: Quantity | None = None
    ) -> Self: ...
    def add_tendon(
        self, *, on: str | Sequence[str], line: Points, force: Quantity, eccentricity: Quantities | None = None
    ) -> Self: ...
    def add_wheels(
        self,
        *,
        on: str | Sequence[str],
        level: Quantity,
        at: Points,
        force: Quantity,
        contact: Quantities,
        spread: Quantity | None = None,
        paving: Quantity | None = None,
        k: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
    ) -> Self: ...
    def add_wind(
        self,
        *,
        value: Quantity | None = None,
        levels: Quantities | None = None,
        values: Quantities | None = None,
        fourier: Quantities | None = None,
        angles: Quantities | None = None,
        coefficients: Quantities | None = None,
        on: str | Sequence[str],
        coefficient: Quantity | None = None,
        direction: Quantity | None = None,
        face: Literal["top", "bottom"] | None = None,
    ) -> Self: ...
