"""Columns and ribs by EN 1992-1-1."""

import math
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.en1992.code import least_ratio, national_of
from plita.design.codes.en1992.materials import strut_factor
from plita.design.materials import MPA
from plita.design.members.rules import TINY, Failure, MemberRules, Rows, Truss
from plita.design.members.sections import Forces, Section
from plita.design.strips import Array


class Members(MemberRules):
    clauses: ClassVar = {
        "resistance": "6.1",
        "eccentricity": "6.1 (4)",
        "column steel": "9.5.2",
        "rib steel": "9.2.1.1",
    }
    holding_pitch = 20  # 9.5.3

    def bar_stress(self, law: Failure, x: Array, depth: Array, h: Array, outer: bool) -> Array:
        """Figure 6.1, with its pivot C where the whole section is compressed."""
        axis, squashed = x / law.share, self.squash_stress(law)
        about_c = squashed * (depth - axis) / (np.maximum(axis, h) - h * (1 - squashed / law.ultimate))
        return np.where(axis > h, about_c, law.ultimate * (depth / axis - 1))

    def squash_stress(self, law: Failure) -> float:
        """At εc2 of Table 3.1."""
        strain = (2 + 0.085 * math.pow(max(self.concrete.fck / MPA - 50, 0), 0.53)) * 1e-3
        return min(strain * self.steel.E, law.ultimate)

    def least_in_face(self, section: Section, n: Array) -> Array:
        """(9.1N)."""
        return least_ratio(self.basis, national_of(self.basis)) * section.width * (section.depth - section.edge)

    def least_in_column(self, section: Section, n: Array, bars: tuple[int, int]) -> Array:
        """(9.12N)."""
        return np.maximum(-0.1 * n / self.steel.fy, 0.002 * section.area)

    def design_moments(
        self, section: Section, rows: Rows, press: Array, m: Array, least: Array, creep: float, sheet: Sheet
    ) -> tuple[Array, Array]:
        plain = m + press * self._deflection(section, rows, press, creep, sheet)
        sheet.step("Moment with the deflection", "M1 = {M0} + {Nc}·{e2}", plain, "kN·m", "5.8.8.2")
        imperfect = np.maximum(plain + press * section.length / 400, least)
        formula = "M2 = max({M1} + {Nc}·{l0}/400, {Nc}·{ea})"
        return plain, sheet.step("With the imperfection too", formula, imperfect, "kN·m", "5.2 (9)")

    def _deflection(self, section: Section, rows: Rows, press: np.ndarray, creep: float, sheet: Sheet) -> np.ndarray:
        """e2 by the nominal curvature of EN 5.8.8, where the slenderness exceeds (5.13N) with B 1.1 and C 0.7."""
        concrete, steel, lam = self.concrete, self.steel, section.slenderness
        area, inertia = sum((a for _, a in rows), np.zeros(1)), section.inertia_of(rows)
        squash = concrete.fc * section.area
        n = sheet.step("Relative force", "n = {Nc}/({fc}·{b}·{h})", press / squash)
        sheet.step("Effective creep ratio", "φef", creep, "", "5.8.4")
        limit = 15.4 / (1 + 0.2 * creep) / np.sqrt(np.maximum(n, TINY))
        slender = lam > sheet.step("Limit", "λlim = 20·1.1·0.7/((1 + 0.2·{φef})·√{n})", limit, "", "5.8.3.1")
        omega = sheet.step("Mechanical steel ratio", "ω", area * steel.fy / squash, when=slender)
        kr = np.clip((1 + omega - n) / (0.6 + omega), 0, 1)
        sheet.step("Axial factor", "Kr = min((1 + {ω} − {n})/(0.6 + {ω}), 1)", kr, "", "(5.36)", slender)
        k_creep = np.maximum(1 + (0.35 + concrete.fck / MPA / 200 - lam / 150) * creep, 1)
        formula = "Kφ = max(1 + (0.35 + {fck}/200 − {λ}/150)·{φef}, 1)"
        sheet.step("Creep factor", formula, k_creep, "", "(5.37)", slender)
        d = section.depth / 2 + np.sqrt(inertia / np.maximum(area, TINY))
        sheet.step("Effective depth", "d", d, "mm", "(5.35)", slender)
        e2 = np.where(slender, kr * k_creep * steel.fy / steel.E / (0.45 * d) * section.length**2 / 10, 0.0)
        sheet.step("Deflection", "e2 = {Kr}·{Kφ}·{fy}/({Es}·0.45·{d})·{l0}²/10", e2, "mm", "(5.33)", slender)
        return sheet.step("Deflection, ignored below the limit", "e2", e2, "mm", when=~slender)

    def biaxial(self, section: Section, n: Array, area: Array, uses: Sequence[Array], sheet: Sheet) -> Array:
        """(5.39)."""
        plain, imperfect, side_plain, side_imperfect = uses
        power = np.interp(-n / (self.concrete.fc * section.area + self.steel.fy * area), [0.1, 0.7, 1], [1, 1.5, 2])
        sheet.step("Exponent", "k", power, "", "(5.39)")
        used = np.maximum(imperfect**power + side_plain**power, plain**power + side_imperfect**power) ** (1 / power)
        formula = "u = max({u2}^{k} + {us1}^{k}, {u1}^{k} + {us2}^{k})^(1/{k})"
        sheet.step("Both planes, with the imperfection in either", formula, used, "", "5.8.9")
        sheet.step("Its limit", "umax", 1.0)
        sheet.check("Bending with axial force", "u", "umax", "5.8.9")
        return used

    def stirrup_spacing(self, section: Section, h: Array, t: Array) -> Array:
        """9.2.2 and 9.2.3."""
        twisted = np.minimum((section.width + section.depth) / 4, np.minimum(section.width, section.depth))
        return np.minimum(0.75 * (h - section.edge), np.where(t > 1e-3, twisted, np.inf))

    def truss(self, section: Section, forces: Forces, sheet: Sheet = BLANK) -> Truss:
        """6.2.3 and 6.3.2, with the flattest strut that holds. The concrete carries no shear."""
        b, h, a, concrete, steel = section.width, section.depth, section.edge, self.concrete, self.steel
        v, side, t = abs(forces.v), abs(forces.v_side), abs(forces.t)
        nu = strut_factor(concrete, sheet)
        wall = np.minimum(np.maximum(b * h / (2 * (b + h)), 2 * a), np.minimum(b, h) / 2)
        sheet.step("Wall of the equivalent tube", "tef", wall, "mm", "6.3.2")
        core = sheet.step("Area inside it", "Ak = ({b} − {tef})·({h} − {tef})", (b - wall) * (h - wall), "m²")
        stress = v / (0.9 * b * (h - a)) + side / (0.9 * h * (b - a)) + t / (2 * core * wall)
        formula = "τ = {V}/(0.9·{b}·{h0}) + {Vs}/(0.9·{h}·{b0}) + {T}/(2·{Ak}·{tef})"
        sheet.step("Shear stress", formula, stress, "MPa", "(6.29)")
        steepest = sheet.step("Its limit, at 45°", "τmax = {ν}·{fc}/2", nu * concrete.fc / 2, "MPa", "(6.9), (6.30)")
        sheet.check("Struts", "τ", "τmax", "(6.29)")
        spare = np.maximum(steepest / np.maximum(stress, TINY), 1.0)
        cot = sheet.step("Flattest strut that holds", "cotθ", np.minimum(spare + np.sqrt(spare**2 - 1), 2.5))
        leg = (np.maximum(v / (h - a), side / (b - a)) / 1.8 + t / (2 * core)) / (steel.fyw * cot)
        formula = "Asw,V = (max({V}/{h0}, {Vs}/{b0})/1.8 + {T}/(2·{Ak}))/({fyw}·{cotθ})"
        sheet.step("One leg of the stirrups", formula, leg, "mm²/m", "(6.8)")
        least = 0.04 * np.sqrt(concrete.fck / MPA) * MPA / steel.fyk * np.where(side > v, np.maximum(b, h), b)
        sheet.step("Least leg", "Asw,min", least, "mm²/m", "(9.5N)")
        needed = sheet.step("Leg needed", "Asw = max({Asw,V}, {Asw,min})", np.maximum(leg, least), "mm²/m")
        bars = t * (b + h - 2 * wall) * cot / (core * steel.fy)
        formula = "Asl = {T}·({b} + {h} − 2·{tef})·{cotθ}/({Ak}·{fy})"
        sheet.step("Bars for the torque", formula, bars, "mm²", "(6.28)")
        return Truss(utilisation(stress, steepest), needed, bars)
