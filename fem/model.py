"""A structure and what acts on it, in kN and m, before it is meshed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.elements.beam import rectangle_torsion
from plita.loads.actions import LineLoad, Load, RingLoad
from plita.loads.cases import Case, Combination
from plita.loads.earthquake import Earthquake
from plita.meshes.geometry import Line, Place, Refinement, Ring, Shape, Vector, axes_from, unit
from plita.meshes.mesh import Mesh

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")


@dataclass(frozen=True)
class Material:
    name: str
    E: float
    nu: float = 0.2
    unit_weight: float = 25
    alpha: float = 1e-5
    grade: str = ""  # its class in a design code


@dataclass(frozen=True)
class Subgrade:
    c1: float = 0
    c2: float = 0
    horizontal: float = 0
    lift_off: bool = False
    beyond_edge: bool = False


@dataclass(frozen=True)
class Zone:
    """The make-up of a surface or of a part of it. Thickness is linear between `levels`, or uniform."""

    thickness: tuple[float, ...]
    subgrade: Subgrade = Subgrade()
    levels: tuple[float, ...] = (0,)

    def thickness_at(self, points: np.ndarray) -> np.ndarray:
        return np.interp(points[:, 2], self.levels, self.thickness)


@dataclass(frozen=True)
class Surface:
    shape: Shape
    material: Material
    zones: tuple[Zone, ...]  # those of the shape, and last the rest of the surface
    closed_openings: bool = False  # loads act on the openings too, and pass to their borders

    @property
    def name(self) -> str:
        return self.shape.name


@dataclass(frozen=True)
class Section:
    """Of a beam. Iy resists deflection along z, the height. Width and height are 0 unless it is a rectangle."""

    area: float
    Iy: float
    Iz: float
    J: float
    width: float = 0
    height: float = 0

    @classmethod
    def rectangle(cls, width: float, height: float) -> "Section":
        area = width * height
        return cls(area, area * height**2 / 12, area * width**2 / 12, rectangle_torsion(width, height), width, height)

    @property
    def outline(self) -> tuple[float, float]:
        """Width and height; of any other shape, those of the rectangle with its radii of gyration."""
        return self.width or (12 * self.Iz / self.area) ** 0.5, self.height or (12 * self.Iy / self.area) ** 0.5


@dataclass(frozen=True)
class Beam:
    """A beam, column, rib or ring."""

    name: str
    path: Line | Ring
    section: Section
    material: Material
    offset: float = 0  # of the centroid from the path, along the section's z
    up: Vector = (0, 0, 1)  # the section's z is as near this as can be; in a column, global Y
    hinges: tuple[bool, bool] = (False, False)  # at the start and at the end

    def axes(self, segments: np.ndarray) -> np.ndarray:
        """Rows x, y, z for pieces (n, 2, 3) of the path."""
        z, minus_y, x = np.moveaxis(axes_from(unit(segments[:, 1] - segments[:, 0]), np.array(self.up)), 1, 0)
        return np.stack([x, -minus_y, z], axis=1)


@dataclass(frozen=True)
class Support:
    key: str
    place: Place
    fixed: tuple[bool, ...] = (False,) * 6
    springs: tuple[float, ...] = (0,) * 6  # of a point, or per metre of a line
    name: str = ""


@dataclass(frozen=True)
class Joint:
    """The surfaces `free` can turn against `base` where they touch, and if `sliding` move along their own z."""

    key: str
    free: tuple[str, ...]
    base: tuple[str, ...]
    sliding: bool = False
    shear: float | None = None  # of a sliding joint with dowels: kN/m per metre along that z


@dataclass(frozen=True)
class Probe:
    name: str
    at: Vector
    on: tuple[str, ...] = ()
    raw: bool = False


@dataclass(frozen=True)
class Cut:
    name: str
    line: Line
    on: tuple[str, ...] = ()


@dataclass(frozen=True)
class Post:
    """A small loaded area, whose size design takes into account."""

    at: Vector
    size: tuple[float, float]  # along the surface's x and y
    patch: bool = False  # the analysis has the force on that area, and not at a point


@dataclass(frozen=True)
class Meshing:
    size: float
    thick: bool = False
    refinements: tuple[Refinement, ...] = ()
    estimate: bool = True  # of the mesh error, from a second mesh
    accuracy: float | None = None  # refine until that estimate is below this share


@dataclass(frozen=True)
class Modes:
    count: int  # of natural modes
    mass: Mapping[str, float]  # cases whose weight moves with the structure, and the share of each
    buckling: tuple[str, ...] = ()  # cases and combinations
    reduction: float | None = None  # of the buckling factors


@dataclass(frozen=True)
class SecondOrder:
    combinations: tuple[str, ...] = ()  # none means the ultimate ones without an earthquake
    tilt: tuple[float, float] = (0, 0)  # an initial lean towards X and Y, in m per m of height

    def among(self, model: "Model") -> tuple[str, ...]:
        usual = (item.name for item in model.combinations if item.kind == "ultimate" and not model.shakes(item))
        return self.combinations or tuple(usual)


@dataclass(frozen=True)
class Model:
    title: str
    surfaces: tuple[Surface, ...]
    meshing: Meshing
    cases: tuple[Case, ...]
    combinations: tuple[Combination, ...] = ()
    supports: tuple[Support, ...] = ()
    beams: tuple[Beam, ...] = ()
    joints: tuple[Joint, ...] = ()
    probes: tuple[Probe, ...] = ()
    cuts: tuple[Cut, ...] = ()
    averaging: float | None = None  # width over which peaks are averaged; 0 for none; by default from their size
    mesh: Mesh | None = None  # made by another program, and then used as it is
    modes: Modes | None = None
    second_order: SecondOrder | None = None
    posts: tuple[Post, ...] = ()

    @cached_property
    def earthquakes(self) -> Mapping[str, Earthquake]:
        """By the names of their cases."""
        return {case.name: load for case in self.cases for load in case.loads if isinstance(load, Earthquake)}

    def shakes(self, combination: Combination) -> bool:
        return any(combination.factors.get(case) for case in self.earthquakes)

    def acting(self, name: str) -> Iterator[tuple[Case, float]]:
        """The cases in a case or combination, with their factors."""
        factors = next((item.factors for item in self.combinations if item.name == name), {name: 1.0})
        return ((case, factors[case.name]) for case in self.cases if factors.get(case.name))

    @property
    def loads(self) -> Iterator[Load]:
        return (load for case in self.cases for load in case.loads)

    @property
    def loaded_lines(self) -> list[Place]:
        lines: list[Place] = [Line(load.points) for load in self.loads if isinstance(load, LineLoad)]
        lines += [Ring(load.radius, load.level) for load in self.loads if isinstance(load, RingLoad)]
        return list(dict.fromkeys(lines))
