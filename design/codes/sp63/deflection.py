"""Long-term stiffness by SP 63.13330.2018, 8.2.25 to 8.2.27."""

import numpy as np

from plita.design.calculation import Sheet
from plita.design.members.deflection import DeflectionRules, Humidity, Spans
from plita.design.strips import Array
from plita.messages import Message

STRAIN = {"wet": 0.0024, "normal": 0.0028, "dry": 0.0034}  # εb1,red, Table 6.10


class Deflection(DeflectionRules):
    keys = ("creep", "humidity")
    limit_clause, cracking_clause = "8.2.21", "8.2.11"

    def stiffness(self, at: Spans, creep: float, humidity: Humidity, sheet: Sheet) -> Array:
        sheet.given("", φ=creep)
        concrete, steel = self.concrete, self.steel
        cracking = self.cracking_moment(at, sheet)
        cracks, modulus = at.greatest > cracking, concrete.E / (1 + creep)
        sheet.step("Long-term modulus", "Eb1 = {Ec}/(1 + {φ})", modulus, "GPa", "8.2.26")
        whole = sheet.step("Second moment, uncracked", "I1", at.uncracked_inertia(steel.E / modulus), "mm⁴")
        strain = sheet.step("Reduced strain", "εb", STRAIN[humidity], "", Message("Table 6.10"), cracks)
        reduced = sheet.step("Reduced modulus", "Ered = {fck}/{εb}", concrete.fck / strain, "GPa", "8.2.27", cracks)
        psi = np.maximum(1 - 0.8 * cracking / at.greatest, 0.2)
        sheet.step("Tension stiffening", "ψs = 1 − 0.8·{Mcr}/{M}", psi, "", "8.2.18", cracks)
        broken = at.cracked_inertia(steel.E / reduced, psi)
        sheet.step("Second moment, cracked, with Es/ψs", "I2", broken, "mm⁴", "8.2.27", cracks)
        stiffness = np.where(cracks, np.minimum(reduced * broken, modulus * whole), modulus * whole)
        sheet.step("Stiffness", "B = min({Ered}·{I2}, {Eb1}·{I1})", stiffness, "kN·m²", "8.2.25", cracks)
        return sheet.step("Stiffness", "B = {Eb1}·{I1}", stiffness, "kN·m²", "8.2.25", ~cracks)
