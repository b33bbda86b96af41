"""Long-term stiffness by EN 1992-1-1 7.4.3, (7.18) to (7.20)."""

import numpy as np

from plita.design.calculation import Sheet
from plita.design.members.deflection import DeflectionRules, Humidity, Spans
from plita.design.strips import Array


class Deflection(DeflectionRules):
    keys = ("creep",)
    limit_clause, cracking_clause = "7.4.1", "7.1"

    def stiffness(self, at: Spans, creep: float, humidity: Humidity, sheet: Sheet) -> Array:
        sheet.given("", φ=creep)
        concrete, steel = self.concrete, self.steel
        modulus = sheet.step("Effective modulus", "Eeff = {Ec}/(1 + {φ})", concrete.E / (1 + creep), "GPa", "(7.20)")
        cracking = self.cracking_moment(at, sheet)
        whole = sheet.step("Second moment, uncracked", "I1", at.uncracked_inertia(steel.E / modulus), "mm⁴")
        broken = sheet.step("Second moment, cracked", "I2", at.cracked_inertia(steel.E / modulus), "mm⁴")
        cracks = at.greatest > cracking
        zeta = np.where(cracks, 1 - 0.5 * (cracking / at.greatest) ** 2, 0.0)
        sheet.step("Cracked share", "ζ = 1 − 0.5·({Mcr}/{M})²", zeta, "", "(7.19)", cracks)
        sheet.step("Cracked share", "ζ", zeta, "", "(7.19)", ~cracks)
        stiffness = modulus / (zeta / np.maximum(broken, 1e-30) + (1 - zeta) / whole)
        return sheet.step("Stiffness", "B = {Eeff}/({ζ}/{I2} + (1 − {ζ})/{I1})", stiffness, "kN·m²", "(7.18)")
