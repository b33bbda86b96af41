"""What a design rests on, and the interface that every code fills in."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.materials import Concrete, Steel
from plita.design.soil import SoilCode
from plita.design.strips import Array, Mask, Strips

Position = Literal["bottom", "top", "wall"]  # of bars, as the concrete is poured


@dataclass(frozen=True)
class CrackRules:
    """How cracks are judged. Widths are in m."""

    limit: float = 3e-4  # long-term
    short_limit: float = 4e-4  # SNiP and SP
    assume_cracked: bool = False
    moisture: Literal["natural", "saturated", "alternating"] = "natural"  # SNiP
    creep: float = 0.0  # EN, as are the rest
    kt: float = 0.4
    limit_concrete_stress: bool = False
    tightness: int = 0
    head: float | None = None  # the same at every point, in place of the caller's
    strain_range: float | None = None


@dataclass(frozen=True)
class Restraint:
    """Restraint of the strain from the heat of hydration and from shrinkage (EN 1992-3)."""

    kind: Literal["edge", "end", "internal"]
    axes: tuple[int, ...] = (0,)  # of the bars that control it
    age: float = 3.0  # days, at cracking
    cement: Literal["S", "N", "R"] = "N"
    strain: float | None = None  # free strain without autogenous shrinkage; None: taken as cracked
    factor: float = 0.5


@dataclass(frozen=True)
class Conditions:
    """What is known of the way a part works. The codes choose their defaults by it."""

    wet: bool = False  # a liquid stands against it
    sustained: bool = True  # some of its load lasts
    tall_pour: bool = False  # a column that is cast upright, over 1.5 m at a time


@dataclass(frozen=True)
class Default:
    """The value that a code asks for where the file gives none, and the sentence that tells the reader."""

    value: Any
    note: str = ""


@dataclass(frozen=True)
class Reliability:
    """What a code's factor for the consequences of failure multiplies."""

    note: Callable[[float], str]  # from the factor
    in_service: bool = False  # the service combinations too
    on_actions: bool = False  # the unfavourable actions of fundamental combinations alone, not the whole effect


@dataclass(frozen=True)
class Practice:
    """What is usual for some structures under a code. A factor of None is the load rule's own."""

    bulk_factor: float | None = None  # on a stored solid
    tunnel_factors: tuple[float | None, float | None] = (None, None)  # on the fill and on the traffic
    silo_steel: float = 0.0  # the least vertical bars, over the wall's section
    silo_fatigue: float = 0.0  # the diameter up to which fatigue is to be checked


@dataclass(frozen=True)
class DesignSettings:
    """Code, materials, bars and settings. Pairs are (bottom, top) in m."""

    code: "Code"
    concrete: Concrete
    steel: Steel
    cover: tuple[float, float]  # to the outer bars' surface
    bar: tuple[float, float]
    outer: Literal["x", "y"] = "x"
    cracks: CrackRules = CrackRules()
    restraint: Restraint | None = None
    effective_length: tuple[float, float] = (0.0, 0.0)  # along x and y; 0 if not given
    method: Literal["wood-armer", "sandwich"] = "wood-armer"
    one_way: bool = False  # a single section: only the bars along x exist


@dataclass(frozen=True)
class ProvidedRebar:
    """Real bars, (points, 4) in m and m²/m. Give the spacing, the area or both; 0 means no bars."""

    diameter: Array
    spacing: Array | None = None
    area: Array | None = None


@dataclass(frozen=True)
class Block:
    """A code's rectangular stress block."""

    stress: float
    limit: float  # the greatest depth over d at which the tension bars still yield
    depth: float  # over the depth of the neutral axis
    strain: float
    cracked: float  # the share of the strength left to struts between skew cracks
    twist: float  # the greatest Mxy over fc·h²


@dataclass(frozen=True)
class Stressing:
    """How each strip is stressed under any combination, which decides its minimum steel."""

    pulled: Mask  # its face is in tension
    stretched: Mask  # the bars of both faces are
    pressed: Mask  # it is part of a member in compression
    M: Array  # in service, (combinations, strips)
    N: Array


@dataclass(frozen=True)
class Crack:
    """A cracked strip under one set of forces."""

    width: Array  # if the forces are sustained
    brief_width: Array  # if they are not
    steel_stress: Array
    concrete_stress: Array
    x: Array  # depth of the compression zone
    spacing: Array  # 0 where the code has none


@dataclass(frozen=True)
class Leakage:
    """What decides whether a strip lets liquid through."""

    head: Array
    x: Array  # the least compression zone under long-term forces; h if no crack is open
    cracked: Mask
    from_both_faces: Mask
    tension: Array  # the greatest stress at the face


@dataclass(frozen=True)
class Shear:
    """Transverse shear at points, with what resists it. Pairs are (x, y) on the first axis."""

    h: Array
    d: Array
    area: Array  # of the bars in tension
    Q: Array
    N: Array  # Nx, Ny, Nxy
    span: Array  # to a support that pushes; infinite if there is none
    on_section: Mask  # the forces are those across one section, and not those at a point
    direct: Array  # the share of the shear that comes from loads within that span

    def resultant(self, sheet: Sheet = BLANK) -> tuple[Array, Array, Array, Array]:
        """The greatest shear, and the depth, steel and axial force in its direction."""
        Q = sheet.step("Resultant shear", "Q = √({Qx}² + {Qy}²)", np.hypot(*self.Q), "kN/m")
        c, s = self.Q / np.maximum(Q, 1e-30)
        cc = np.where(Q > 0, c * c, 1.0)
        d, area, N = (cc * pair[0] + (1 - cc) * pair[1] for pair in (self.d, self.area, self.N))
        sheet.step("Effective depth in its direction", "d", d, "mm")
        return Q, d, area, sheet.step("Axial force in its direction", "N", N + 2 * c * s * self.N[2], "kN/m")


class Code(ABC):
    """A design code. Forces are per metre, N is positive in tension and M stretches the strip's face."""

    name: ClassVar[str]
    title: ClassVar[str]
    notation: ClassVar[Mapping[str, str]]  # its own symbols for those of the shared formulas
    clauses: ClassVar[Mapping[str, str]]  # its clauses for the shared steps
    critical_section: ClassVar[float]  # effective depths from a support, where its allowance for shear ends
    class_letter: ClassVar[str]  # that its classes of concrete start with
    diameters: ClassVar[tuple[int, ...]]  # of the bars of slabs and walls, in mm
    keys: ClassVar[tuple[str, ...]] = ()  # of the file, among those that not every code takes
    parts: ClassVar[Mapping[str, str]] = {}  # "module:class" of its "members", "punching" and "deflection"; see `Rules`
    load_rule: ClassVar[str | None] = None
    soil: ClassVar[SoilCode | None] = None
    practice: ClassVar[Practice] = Practice()
    has_short_term_width: ClassVar[bool] = False
    reliability: ClassVar[Reliability]
    brittle_margin: ClassVar[float] = 1.0  # on the steel of a section that is weaker than its cracking force

    @classmethod
    def from_keys(cls, given: Mapping[str, Any]) -> Self:
        """With the parameters that the file gives it."""
        return cls()

    @classmethod
    def defaults(cls, conditions: Conditions) -> dict[str, Default]:
        """By the key of the file that overrides each."""
        return {}

    @abstractmethod
    def concrete(self, name: str) -> Concrete:
        """A class, with this code's factors."""

    @abstractmethod
    def steel(self, name: str, bar: float) -> Steel:
        """A class, for the thinnest bar used."""

    @abstractmethod
    def block(self, basis: DesignSettings, sheet: Sheet = BLANK) -> Block:
        """The stress block and its limiting depth."""

    @abstractmethod
    def least_moment(self, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """The first-order moment with the accidental eccentricity of the compression P."""

    @abstractmethod
    def buckling_force(self, basis: DesignSettings, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """The critical force that magnifies the moment; infinite where the strip is stocky."""

    @abstractmethod
    def minimum(self, basis: DesignSettings, strips: Strips, stressing: Stressing, sheet: Sheet = BLANK) -> Array:
        """The least steel of the layer."""

    @abstractmethod
    def cracking(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
        """The forces over those that crack the face."""

    @abstractmethod
    def crack(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Crack:
        """Stresses and crack width of the cracked strip."""

    @abstractmethod
    def shear(self, basis: DesignSettings, shear: Shear, sheet: Sheet = BLANK) -> Array:
        """The utilisation in transverse shear without stirrups."""

    @abstractmethod
    def widest_spacing(self, h: Array) -> Array:
        """Of the main bars."""

    @abstractmethod
    def least_gap(self, position: Position) -> float:
        """Between the bars of one layer."""

    @abstractmethod
    def anchorage(self, concrete: Concrete, steel: Steel, bar: float, h: float, position: Position) -> float:
        """How far a straight, fully stressed bar runs past the last point that needs it."""

    @abstractmethod
    def most_steel(self) -> float:
        """The greatest ratio of both faces' steel to the section."""

    @abstractmethod
    def stress_limits(self, basis: DesignSettings) -> dict[str, float]:
        """In service, by the name of the check."""

    def factors(self, sheet: Sheet) -> None:
        """Writes down the working-condition factors that the concrete's design strengths hold."""
        return

    def is_slender(self, basis: DesignSettings, strips: Strips, P: Array, sheet: Sheet = BLANK) -> Mask:
        """Whether this compression is enough for the moment to be magnified."""
        return P > 0

    def secondary(self, strips: Strips, main: Array, pressed: Mask, sheet: Sheet = BLANK) -> Array:
        """The least steel across the `main` bars of the same face."""
        return np.zeros_like(main)

    def restraint_cracks(self, basis: DesignSettings, strips: Strips) -> tuple[Mask, Mask]:
        """The faces that restraint has cracked before any load acts, and those of them whose cracks pass through."""
        none = np.zeros(len(strips.h), bool)
        return none, none

    def crack_limit(self, basis: DesignSettings, strips: Strips, leakage: Leakage, sheet: Sheet = BLANK) -> Array:
        """The long-term width that is allowed."""
        return np.full_like(strips.h, basis.cracks.limit)

    def own_checks(
        self, basis: DesignSettings, strips: Strips, leakage: Leakage, sheet: Sheet = BLANK
    ) -> dict[str, Array]:
        """Utilisations in service that only this code has."""
        return {}

    def tightness_limits(self, h: Array, head: Array) -> dict[str, Array]:
        """The lengths that decide whether a section is tight, by their symbols."""
        return {}
