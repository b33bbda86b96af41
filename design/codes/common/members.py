"""Columns and ribs, as far as SNiP and SP agree."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, cast

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.common.code import STOCKY, RussianCode, Strut
from plita.design.members.rules import TINY, Failure, MemberRules, Rows, Truss
from plita.design.members.sections import Forces, Section
from plita.design.settings import Stressing
from plita.design.strips import Array

BUCKLED = 1e6  # the magnifier at and past the critical force
MOST_SLENDER = 120.0  # SNiP 5.3, SP 10.2.2


class RussianMembers(MemberRules):
    """Its clauses also name those of "slenderness", "struts", "shear" and "torsion"."""

    holding_pitch = 15  # SNiP 5.22, SP 10.3.14
    concrete_share: ClassVar[float]  # of Rbt: the least shear stress that the concrete carries

    @abstractmethod
    def shear_factors(self, section: Section, n: Array) -> tuple[Array, Array | float]:
        """On what the concrete carries under an axial force, and on the struts."""

    @abstractmethod
    def stirrup_force(self, shear: Array, width: Array, depth: Array, phi: Array) -> tuple[Array, Array, str]:
        """Per metre, for their share of the shear; the least that counts; and its formula, with @ for symbols."""

    def bar_stress(self, law: Failure, x: Array, depth: Array, h: Array, outer: bool) -> Array:
        """SNiP (39) and SP (8.13) for the outer rows; SNiP (67) for the others."""
        if outer:
            return (2 * (1 - x / depth) / (1 - law.limit) - 1) * self.steel.fy
        return law.ultimate * (depth / (x / law.share) - 1)

    def squash_stress(self, law: Failure) -> float:
        return self.steel.fyc

    def least_in_face(self, section: Section, n: Array) -> Array:
        """SNiP Table 38; SP 10.3.6."""
        stressing = Stressing(pulled=n >= 0, stretched=n > 0, pressed=n < 0, M=n, N=n)
        return section.width * self.basis.code.minimum(self.basis, section.strips(), stressing)

    def least_in_column(self, section: Section, n: Array, bars: tuple[int, int]) -> Array:
        """So that each face has its own least."""
        shares = self.least_in_face(section, n) / bars[0], self.least_in_face(section.turned, n) / bars[1]
        return np.maximum(*shares) * (2 * sum(bars) - 4)

    def design_moments(
        self, section: Section, rows: Rows, press: Array, m: Array, least: Array, creep: float, sheet: Sheet
    ) -> tuple[Array, Array]:
        bars, first = section.inertia_of(rows), np.maximum(m, least)
        plain = m * self._magnifier(section, bars, press, m, sheet)
        sheet.step("Moment with the deflection", "M1 = {η}·{M0}", plain, "kN·m")
        imperfect = first * self._magnifier(section, bars, press, first, sheet if np.all(least > m) else BLANK)
        return plain, sheet.step("With the least eccentricity", "M2 = {η}·max({M0}, {Nc}·{ea})", imperfect, "kN·m")

    def _magnifier(self, section: Section, bars: Array, press: Array, moment: Array, sheet: Sheet) -> Array:
        """η of SNiP 3.24 (58) and SP 8.1.15."""
        h, clause = section.depth, self.basis.code.clauses["slenderness"]
        slender, eccentricity = (section.slenderness > STOCKY) & (press > 0), moment / np.maximum(press, TINY)
        strut = Strut(h, section.length, eccentricity, section.area * h**2 / 12, bars, slender, "kN")
        critical = cast(RussianCode, self.basis.code).critical_force(self.basis, strut, sheet)
        sheet.check("Buckling", "Nc", "Ncr", clause, slender)
        eta = np.where(slender, 1 / np.maximum(1 - press / critical, 1 / BUCKLED), 1.0)
        sheet.step("Magnifier", "η = 1/(1 − {Nc}/{Ncr})", eta, "", clause, slender)
        return sheet.step("Magnifier of a stocky or stretched member", "η", eta, "", clause, ~slender)

    def biaxial(self, section: Section, n: Array, area: Array, uses: Sequence[Array], sheet: Sheet) -> Array:
        """The planes are joined by a straight line. A column that is too slender fails whatever its force."""
        plain, imperfect, side_plain, side_imperfect = uses
        used = np.maximum(np.maximum(imperfect, side_imperfect), plain + side_plain)
        sheet.step("Both planes, with the imperfection in either", "u = max({u2}, {us2}, {u1} + {us1})", used)
        sheet.step("Its limit", "umax", 1.0)
        sheet.check("Bending with axial force", "u", "umax")
        lam = np.maximum(section.slenderness, section.turned.slenderness)
        too_slender = (lam > MOST_SLENDER) & (n < 0)
        sheet.step("Greatest slenderness", "λ", lam, when=too_slender)
        sheet.step("Its limit", "λmax", MOST_SLENDER, when=too_slender)
        sheet.check("Slenderness", "λ", "λmax", self.clauses["slenderness"], too_slender)
        return np.maximum(used, too_slender * lam / MOST_SLENDER)

    def truss(self, section: Section, forces: Forces, sheet: Sheet = BLANK) -> Truss:
        """SNiP 3.30 to 3.32 or SP 8.1.32 to 8.1.34. The torque is carried by a 45° truss through the bars."""
        b, h, a, concrete = section.width, section.depth, section.edge, self.concrete
        v, side, t = abs(forces.v), abs(forces.v_side), abs(forces.t)
        clause, strut_clause = self.clauses["shear"], self.clauses["struts"]
        stress = v / (b * (h - a)) + side / (h * (b - a))
        sheet.step("Shear stress", "τ = {V}/({b}·{h0}) + {Vs}/({h}·{b0})", stress, "MPa")
        phi, crushing = self.shear_factors(section, forces.n)
        sheet.step("Factor for the axial force", "φn", phi, "", clause)
        sheet.step("Strut factor", "φb", crushing)
        twisting = 0.1 * concrete.fc * b * h * np.minimum(b, h)
        sheet.step("Torque that crushes the struts", "T0", twisting, "kN·m")
        struts = utilisation(stress, 0.3 * crushing * concrete.fc) + t / twisting
        sheet.step("Use of the struts", "u = {τ}/(0.3·{φb}·{fc}) + {T}/{T0}", struts, "", strut_clause)
        sheet.step("Its limit", "umax", 1.0)
        sheet.check("Struts", "u", "umax", strut_clause)
        alone = self.concrete_share * phi * concrete.fct
        formula = f"τb = {self.concrete_share}·{{φn}}·{{fct}}"
        sheet.step("Stress that the concrete carries", formula, alone, "MPa", clause)
        held = alone / np.maximum(stress, TINY)
        rest = np.maximum(1 - held, 0.0)
        sheet.step("Share left to the stirrups", "r = max(1 − {τb}/{τ}, 0)", rest)
        flows = []
        for force, width, depth, names in ((v, b, h - a, "V b h0 q"), (side, h, b - a, "Vs h b0 qs")):
            flow, least, formula = self.stirrup_force(rest * force, width, depth, phi)
            for i, name in enumerate(names.split(), 1):
                formula = formula.replace(f"@{i}", name)
            active = (rest > 0) & (force / (width * depth) > 0.01 * stress)
            flows.append(np.where(active, np.maximum(flow, least), flow))
            sheet.step("Force in the stirrups", formula, flows[-1], "kN/m", clause, active)
            sheet.step("Force in the stirrups", names.split()[-1], flows[-1], "kN/m", clause, ~active)
        core = sheet.step("Area inside the bars", "Ak = ({b} − 2·{a})·({h} − 2·{a})", (b - 2 * a) * (h - 2 * a), "m²")
        shared = np.maximum(*(_sharing(q / d, held * q / d, t / core) for q, d in ((v, h - a), (side, b - a))))
        sheet.step("Added so that T/Tu + Q/Qu ≤ 1", "Δq", shared, "kN/m", self.clauses["torsion"])
        leg = (np.maximum(*flows) + t / core + shared) / (2 * self.steel.fyw)
        sheet.step("One leg of the stirrups", "Asw = (max({q}, {qs}) + {T}/{Ak} + {Δq})/(2·{fyw})", leg, "mm²/m")
        bars = t * (b + h - 4 * a) / (core * self.steel.fy)
        sheet.step("Bars for the torque", "Asl = {T}·({b} + {h} − 4·{a})/({Ak}·{fy})", bars, "mm²")
        return Truss(struts, leg, bars)


def _sharing(shear: np.ndarray, concrete: np.ndarray, torque: np.ndarray) -> np.ndarray:
    """How far q with torque/q + shear/(concrete + q) = 1 exceeds the two needs' sum. All are per metre."""
    half = (shear - concrete - torque) / 2
    more = half + np.sqrt(half**2 + shear * torque) - np.maximum(shear - concrete, 0)
    return np.where(torque > 0, np.maximum(more, 0), 0.0)
