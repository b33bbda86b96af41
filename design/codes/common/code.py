"""The clauses for strips that SNiP and SP share."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.materials import GPA, MPA, Concrete, Steel, find_class
from plita.design.settings import Block, Code, Conditions, Default, DesignSettings, Position, Practice, Stressing
from plita.design.strips import NO_STRESS, Array, Mask, Strips
from plita.messages import Message

NOTATION = {"fc": "Rb", "fct": "Rbt", "fy": "Rs", "fck": "Rb,ser", "fctm": "Rbt,ser", "Ec": "Eb", "d": "h0"}
NOTATION |= {"w": "acrc", "wlim": "acrc,ult"}
KEYS = ("short_limit", "short_crack_limit", "working_factor", "casting_factor", "Rb", "Rbt", "Rs")
STOCKY = 14  # l0/i
SUSTAINED = 2.0  # φl, with all of the load taken as sustained
SUSTAINED_STRENGTH = 0.9
WET_LIMIT = Default(2e-4, Message("Under the pressure of a liquid, long-term cracks are kept to 0.2 mm (crack_limit)."))
_TALL_POUR = Default(
    0.85, Message("Columns over 1.5 m high are taken as cast in one lift: γb3 = 0.85 (casting_factor).")
)
_LOW_POUR = Default(
    1.0, Message("Walls and slabs are taken as cast in layers of 1.5 m at most: γb3 = 1 (casting_factor).")
)
BETWEEN = {"B22.5": ("B20", "B25"), "B27.5": ("B25", "B30")}


@dataclass(frozen=True)
class Strut:
    """A strip or a column that may buckle."""

    depth: Array
    length: Array
    eccentricity: Array
    inertia: Array  # of the concrete
    bars: Array  # their second moment
    slender: Mask
    unit: str  # of its force

    def describe(self, sheet: Sheet) -> None:
        sheet.step("Depth in the plane of bending", "hc", self.depth, "mm", when=self.slender)
        sheet.step("Eccentricity", "e0", self.eccentricity, "mm", when=self.slender)
        sheet.step("Second moment", "I", self.inertia, "mm⁴", when=self.slender)
        sheet.step("Second moment of the bars", "Is", self.bars, "mm⁴", when=self.slender)
        sheet.step("Long-term factor", "φl", SUSTAINED, when=self.slender)


@dataclass(frozen=True)
class RussianCode(Code):
    """`gamma_b` is the working-condition factor on Rb and Rbt, and `casting` is γb3 on Rb."""

    gamma_b: float = 1.0
    casting: float = 1.0

    concretes: ClassVar[Mapping[str, tuple[float, ...]]]  # Rb, Rbt, Rb,ser, Rbt,ser in MPa; Eb in GPa
    steels: ClassVar[Mapping[str, Steel]]
    working_symbol: ClassVar[str]
    sustained_note: ClassVar[str]  # that the working-condition factor is that for sustained load
    class_letter = "B"
    keys: ClassVar[tuple[str, ...]] = KEYS
    notation = NOTATION
    practice = Practice(bulk_factor=1.3, tunnel_factors=(1.2, 1.4), silo_steel=0.004, silo_fatigue=12)
    has_short_term_width = True
    brittle_margin = 1.15

    @classmethod
    def from_keys(cls, given: Mapping[str, Any]) -> Self:
        return cls(given["working_factor"], given["casting_factor"])

    @classmethod
    def defaults(cls, conditions: Conditions) -> dict[str, Default]:
        """SNiP Tables 1 and 15; SP 6.1.12 and 8.2.6."""
        casting = {"casting_factor": _TALL_POUR if conditions.tall_pour else _LOW_POUR}
        return cls.working_defaults(conditions) | casting | ({"crack_limit": WET_LIMIT} if conditions.wet else {})

    @classmethod
    def working_defaults(cls, conditions: Conditions) -> dict[str, Default]:
        """The factor for sustained load is kept under all loads, so one design answers for both."""
        working = Default(SUSTAINED_STRENGTH, cls.sustained_note) if conditions.sustained else Default(1.0)
        return {"working_factor": working}

    def concrete(self, name: str) -> Concrete:
        """The classes of `BETWEEN` are interpolated."""
        classes = sorted([*self.concretes, *BETWEEN], key=lambda b: float(b[1:]))
        known = find_class(name, classes, "concrete", self.title)
        rows = [self.concretes[each] for each in BETWEEN.get(known, (known,))]
        rb, rbt, rb_ser, rbt_ser, modulus = np.mean(rows, axis=0).tolist()
        fc, fct = self.gamma_b * rb * MPA * self.casting, self.gamma_b * rbt * MPA
        return Concrete(known, fc, fct, rb_ser * MPA, rbt_ser * MPA, modulus * GPA)

    def steel(self, name: str, bar: float) -> Steel:
        return self.steels[find_class(name, self.steels, "steel", self.title)]

    def factors(self, sheet: Sheet) -> None:
        clause, casting = self.clauses["factors"], self.casting
        title = Message("Working-condition factor, held in Rb and Rbt (working_factor)")
        sheet.step(title, self.working_symbol, self.gamma_b, "", clause)
        sheet.step("Factor for upright casting, held in Rb (casting_factor)", "γb3", casting, "", clause, casting != 1)

    @abstractmethod
    def critical_force(self, basis: DesignSettings, strut: Strut, sheet: Sheet = BLANK) -> Array:
        """With all of the load taken as sustained."""

    def buckling_force(self, basis: DesignSettings, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        h, slender = strips.h, strips.slenderness > STOCKY
        bars = strips.area * (h / 2 - strips.a) ** 2 + strips.area2 * (h / 2 - strips.a2) ** 2
        strut = Strut(h, strips.length, M / np.maximum(P, 1e-9), h**3 / 12, bars, slender, "kN/m")
        return np.where(slender, self.critical_force(basis, strut, sheet), np.inf)

    def widest_spacing(self, h: Array) -> Array:
        """SNiP 5.20 with the 400 mm of 5.18; SP 10.3.8."""
        return np.where(h <= 0.15, 0.2, np.minimum(1.5 * h, 0.4))

    def least_gap(self, position: Position) -> float:
        """SNiP 5.12; SP 10.3.5."""
        return {"bottom": 0.025, "top": 0.03, "wall": 0.05}[position]

    def most_steel(self) -> float:
        return 0.04

    def stress_limits(self, basis: DesignSettings) -> dict[str, float]:
        return {"steel stress": basis.steel.fyk}


def stress_block(fc: float, limit: float) -> Block:
    """With the strains of SP 8.1.6, and its limits on twist and in-plane shear."""
    return Block(fc, limit, depth=0.8, strain=0.0035, cracked=0.6, twist=0.1)


def least_area(
    plain: float, compressed: Array, strips: Strips, stressing: Stressing, clause: str, sheet: Sheet
) -> Array:
    """The `plain` ratio of b·h0, or of b·h if all is in tension; or a `compressed` member's ratio of b·h0."""
    ratio = np.where(stressing.pressed, compressed, plain)
    whole = stressing.stretched & (plain * strips.h > ratio * strips.d)
    ratio = np.where(whole, plain, ratio)
    area = ratio * np.where(whole, strips.h, strips.d) * (stressing.pulled | stressing.pressed)
    sheet.step("Least ratio", "μmin", ratio, "%", clause)
    sheet.step("Minimum steel", "As,min = {μmin}·{b}·{h}", area, "mm²/m", when=whole)
    return sheet.step("Minimum steel", "As,min = {μmin}·{b}·{d}", area, "mm²/m", when=~whole)


def tension_factor(basis: DesignSettings, stress: Array) -> Array:
    """1.2 for a member in tension. It comes in over the first 2 % of Rbt,ser, lest noise in N make a step."""
    return np.interp(stress, [NO_STRESS, 0.02 * basis.concrete.fct_ser], [1.0, 1.2])
