"""The clauses of EN 1992-1-1:2004 for strips without prestress."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self, cast

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.en1992 import cracks, materials, restraint, tightness
from plita.design.codes.en1992.materials import RECOMMENDED, TITLE, National, plain_strength, strut_factor
from plita.design.codes.en1992.soil import En1997
from plita.design.elastic import uncracked
from plita.design.materials import MPA, Concrete, Steel
from plita.design.settings import Block, Code, Crack, DesignSettings, Leakage, Position, Reliability, Shear, Stressing
from plita.design.strips import Array, Mask, Strips
from plita.messages import Message

CRACK_KEYS = ("creep", "kt", "tightness", "head", "strain_range", "limit_concrete_stress")
USUAL_CREEP = 2.0  # φef for slenderness, if the creep given for cracks is less


def least_ratio(basis: DesignSettings, national: National) -> float:
    """(9.1N), of b·d."""
    return max(0.26 * basis.concrete.fct_ser / basis.steel.fyk, national.min_ratio)


@dataclass(frozen=True)
class En1992(Code):
    """With EN 1992-3 for tightness and restraint."""

    national: National = RECOMMENDED

    name = "en-1992"
    title = TITLE
    critical_section = 1
    class_letter = "C"
    diameters = (8, 10, 12, 14, 16, 20, 25, 28, 32)
    keys = (*CRACK_KEYS, "restraint", "national", "fcd", "fyd")
    parts: ClassVar = {part: f"{__package__}.{part}:{part.title()}" for part in ("members", "punching", "deflection")}
    load_rule, soil = "en-1990", En1997()
    reliability = Reliability(
        lambda factor: Message(
            "Unfavourable actions in ultimate combinations are multiplied by KFI = {factor:g} (reliability_factor).",
            factor=factor,
        ),
        on_actions=True,
    )
    notation: ClassVar = {"fc": "fcd", "fct": "fctd", "fy": "fyd", "Ec": "Ecm", "α": "αe", "αm": "μ", "w": "wk"}
    clauses: ClassVar = {
        "bending": "6.1",
        "tension": "6.1",
        "compression": "6.1",
        "limit": "6.1",
        "slenderness": "5.8.7.3",
        "twist": Message("6.2.2 (6.6N), Annex F"),
        "minimum": "7.3.2, 9.3.1.1",
        "crack width": "7.3.1",
        "steel stress": "7.2 (5)",
        "concrete stress": "7.2 (2)",
    }

    @classmethod
    def from_keys(cls, given: Mapping[str, Any]) -> Self:
        return cls(materials.national_values(given["national"]))

    def concrete(self, name: str) -> Concrete:
        return materials.concrete(name, self.national)

    def steel(self, name: str, bar: float) -> Steel:
        return materials.steel(name, self.national)

    def block(self, basis: DesignSettings, sheet: Sheet = BLANK) -> Block:
        """3.1.7 and Table 3.1."""
        fck, steel = basis.concrete.fck / MPA, basis.steel
        above = max(fck - 50, 0)
        strain = 0.0026 + 0.035 * ((90 - fck) / 100) ** 4 if above else 0.0035
        depth, stress = 0.8 - above / 400, (1 - above / 200) * basis.concrete.fc
        sheet.given("", λ=depth)
        sheet.given("‰", εcu=strain)
        sheet.step("Block stress, reduced above C50/60", "fc", stress, "MPa", "3.1.7 (3.22)", above > 0)
        limit = depth * strain / (strain + steel.fy / steel.E)
        sheet.step("Limiting depth of the stress block", "ξR = {λ}·{εcu}/({εcu} + {fy}/{Es})", limit, "", "3.1.7")
        nu = strut_factor(basis.concrete)
        return Block(stress, limit, depth, strain, nu, nu / 8)

    def least_moment(self, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """5.2 (9) and 6.1 (4)."""
        least = np.maximum(strips.h / 30, 0.02)
        sheet.step("Least eccentricity", "e0 = max({h}/30, 20 mm)", least, "mm", "6.1 (4)")
        moment = np.maximum(M + P * (strips.length / 400), P * least)
        formula = "M = max({M} + {P}·{l0}/400, {P}·{e0})"
        return sheet.step("First-order moment", formula, moment, "kN·m/m", "5.2 (9)")

    def buckling_force(self, basis: DesignSettings, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """By the nominal stiffness of 5.8.7.2."""
        h, concrete, length = strips.h, basis.concrete, np.maximum(strips.length, 1e-6)
        n = sheet.step("Relative force", "n = {P}/({b}·{h}·{fc})", np.maximum(P / (h * concrete.fc), 1e-12))
        ratio = sheet.step("Slenderness", "λ0 = √12·{l0}/{h}", np.sqrt(12) * length / h)
        creep = sheet.step("Effective creep", "φef", max(basis.cracks.creep, USUAL_CREEP))
        kc = np.sqrt(concrete.fck / (20 * MPA)) * np.minimum(n * ratio / 170, 0.2) / (1 + creep)
        formula = "Kc = √({fck}/20)·min({n}·{λ0}/170, 0.2)/(1 + {φef})"
        sheet.step("Share of the concrete's stiffness", formula, kc, "", "5.8.7.2")
        # 5.8.7.2 presumes 0.2 % of steel, which 9.6.2 gives every wall.
        least = self.national.wall_ratio * h / 2
        bars = sum(
            np.maximum(area, least * (strips.spacing == 0)) * (h / 2 - a) ** 2
            for area, a in ((strips.area, strips.a), (strips.area2, strips.a2))
        )
        sheet.step("Second moment of the bars", "Is", bars, "mm⁴")
        force = np.pi**2 * (kc * concrete.E / 1.2 * h**3 / 12 + basis.steel.E * bars) / length**2
        formula = "Ncr = π²/{l0}²·({Kc}·{Ec}/1.2·{b}·{h}³/12 + {Es}·{Is})"
        return np.where(strips.length > 0, sheet.step("Critical force", formula, force, "kN/m", "5.8.7.3"), np.inf)

    def is_slender(self, basis: DesignSettings, strips: Strips, P: Array, sheet: Sheet = BLANK) -> Mask:
        """5.8.3.1 with A = C = 0.7 and B = 1.1."""
        limit = 10.78 / np.sqrt(np.maximum(P / (strips.h * basis.concrete.fc), 1e-12))
        sheet.step("Limit of the slenderness", "λlim = 10.78/√{n}", limit, "", "5.8.3.1")
        return strips.slenderness > limit

    def minimum(self, basis: DesignSettings, strips: Strips, stressing: Stressing, sheet: Sheet = BLANK) -> Array:
        """The greatest of 9.3.1.1, 9.6.2, 7.3.2 and the steel for restraint."""
        sheet.given("MPa", fyk=basis.steel.fyk)
        sheet.given("%", ρmin=self.national.min_ratio, ρv=self.national.wall_ratio)
        slab = least_ratio(basis, self.national) * strips.d
        formula = "As,9.1 = max(0.26·{fctm}/{fyk}, {ρmin})·{b}·{d}"
        sheet.step("Minimum of a slab", formula, slab, "mm²/m", "9.3.1.1 (9.1N)", stressing.pulled)
        wall = self.national.wall_ratio * strips.h / 2
        sheet.step("Minimum of a wall", "As,v = {ρv}·{b}·{h}/2", wall, "mm²/m", "9.6.2", stressing.pressed)
        areas = [
            slab * stressing.pulled,
            wall * stressing.pressed,
            cracks.minimum(basis, strips, stressing.M, stressing.N, basis.steel.fyk, sheet),
            restraint.minimum(basis, strips, sheet),
        ]
        return sheet.step("Minimum steel", "As,min", np.max(areas, axis=0), "mm²/m")

    def secondary(self, strips: Strips, main: Array, pressed: Mask, sheet: Sheet = BLANK) -> Array:
        """9.3.1.1 (2) for slabs and 9.6.3 for walls."""
        area = np.where(pressed, np.maximum(0.25 * np.minimum(main, 0.02 * strips.h), 0.0005 * strips.h), 0.2 * main)
        return sheet.step("Minimum across the main bars", "As,sec", area, "mm²/m", "9.3.1.1 (2), 9.6.3", area > 0)

    def cracking(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
        """7.1 (2): the stress in the uncracked, transformed section against fctm."""
        section = uncracked(strips, basis.steel.E / basis.concrete.E)
        sheet.step("Transformed area", "Ai", section.area, "mm²")
        sheet.step("Transformed section modulus", "Wi", section.modulus, "mm³")
        central = sheet.step("Moment about the centroid", "M0", M + N * section.shift, "kN·m/m")
        stress = N / section.area + central / section.modulus
        sheet.step("Stress at the face", "σct = {N}/{Ai} + {M0}/{Wi}", stress, "MPa", "7.1 (2)")
        return stress / basis.concrete.fct_ser

    def crack(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Crack:
        """7.3.4."""
        return cracks.crack(basis, self.national, strips, M, N, sheet)

    def shear(self, basis: DesignSettings, shear: Shear, sheet: Sheet = BLANK) -> Array:
        """6.2.2. Within d of a support, where 6.2.1 (8) asks for no check, β of 6.2.2 (6) is used."""
        national, concrete = self.national, basis.concrete
        Q, d, area, N = shear.resultant(sheet)
        sheet.step("Steel in tension in its direction", "Asl", area, "mm²/m")
        sigma = np.minimum(-N / shear.h, 0.2 * concrete.fc)
        sheet.step("Mean compression", "σcp = min(−{N}/({b}·{h}), 0.2·{fc})", sigma, "MPa")
        sheet.given("", k1=national.shear_k1)
        stress = plain_strength(national, concrete, d, area / d, sheet) + national.shear_k1 * sigma
        formula = "VRd,c = max({vc} + {k1}·{σcp}, 0)·{b}·{d}"
        resisted = sheet.step("Shear that the concrete carries", formula, np.maximum(stress, 0) * d, "kN/m", "6.2.2")
        relieved = shear.direct > 0
        sheet.step("Clear span to the support", "av", shear.span, "mm", when=relieved)
        sheet.step("Share of the shear from loads within that span", "r", shear.direct, when=relieved)
        beta = 1 - shear.direct * (1 - np.clip(shear.span / (2 * d), 0.25, 1))
        formula = "β = 1 − {r}·(1 − min(max({av}/(2·{d}), 0.25), 1))" if np.all(relieved) else "β"
        sheet.step("Factor for the distance to the support", formula, beta, "", "6.2.1 (8), 6.2.2 (6)")
        sheet.step("Design shear", "VEd = {β}·{Q}", beta * Q, "kN/m")
        sheet.check("Shear without stirrups", "VEd", "VRd,c", "6.2.2 (6.2)")
        strut = 0.5 * strut_factor(concrete, sheet) * concrete.fc * d
        sheet.step("Shear that crushes the web", "Vmax = 0.5·{ν}·{fc}·{b}·{d}", strut, "kN/m")
        sheet.check("Web", "Q", "Vmax", "6.2.2 (6.5)")
        return np.maximum(utilisation(beta * Q, resisted), utilisation(Q, strut))

    def widest_spacing(self, h: Array) -> Array:
        """9.3.1.1 (3), where the moment is greatest."""
        return np.minimum(2 * h, 0.25)

    def least_gap(self, position: Position) -> float:
        """8.2: 5 mm more than an aggregate of 20 mm."""
        return 0.025

    def anchorage(self, concrete: Concrete, steel: Steel, bar: float, h: float, position: Position) -> float:
        """8.4, plus the shift of 9.2.1.3, taken as the thickness."""
        poor_bond = position == "wall" or (position == "top" and h > 0.25)
        eta = (0.7 if poor_bond else 1.0) * min(1.0, 1.32 - 10 * bar)
        fctd = concrete.fct * min(1.0, 4355 / concrete.fct_ser)  # no more than C60/75's
        return max(bar * steel.fy / (4 * 2.25 * eta * fctd), 10 * bar, 0.1) + h

    def most_steel(self) -> float:
        """9.2.1.1 (3) and 9.6.2."""
        return self.national.max_ratio

    def stress_limits(self, basis: DesignSettings) -> dict[str, float]:
        """7.2. The concrete's limit binds only in exposure classes XD, XF and XS."""
        national, fck = self.national, basis.concrete.fck
        concrete = "concrete stress" if basis.cracks.limit_concrete_stress else "concrete stress, advisory"
        steel = national.stress_k3 * basis.steel.fyk
        return {"steel stress": steel, concrete: national.stress_k1 * fck, "linear creep": national.stress_k2 * fck}

    def restraint_cracks(self, basis: DesignSettings, strips: Strips) -> tuple[Mask, Mask]:
        """Self-stress cracks the faces alone."""
        through = restraint.through_cracking(basis, strips) > 1
        internal = basis.restraint.axes if basis.restraint and basis.restraint.kind == "internal" else ()
        return through | np.isin(strips.axis, internal), through

    def crack_limit(self, basis: DesignSettings, strips: Strips, leakage: Leakage, sheet: Sheet = BLANK) -> Array:
        """7.3.1 of both parts."""
        return tightness.crack_limit(basis.cracks, self.national, strips.h, leakage, sheet)

    def own_checks(
        self, basis: DesignSettings, strips: Strips, leakage: Leakage, sheet: Sheet = BLANK
    ) -> dict[str, Array]:
        """EN 1992-3: cracks from restraint, and tightness classes 2 and 3."""
        checks = {}
        if basis.restraint:
            checks["restraint crack width"] = restraint.crack_use(basis, self.national, strips, leakage.head, sheet)
        if basis.cracks.tightness >= 2:
            through = restraint.through_cracking(basis, strips)
            checks["tightness"] = tightness.use(basis.cracks, self.national, strips.h, leakage, through, sheet)
        return checks

    def tightness_limits(self, h: Array, head: Array) -> dict[str, Array]:
        return {"wk1": tightness.healing_width(head, h), "xmin": tightness.least_zone(self.national, h)}


def national_of(basis: DesignSettings) -> National:
    return cast(En1992, basis.code).national
