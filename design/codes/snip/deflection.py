"""Long-term stiffness by SNiP 2.03.01-84*, 4.24 and 4.27 to 4.29."""

import numpy as np

from plita.design.calculation import Sheet
from plita.design.codes.snip.cracks import lever_arm
from plita.design.members.deflection import DeflectionRules, Humidity, Spans
from plita.design.strips import Array


class Deflection(DeflectionRules):
    keys = ("humidity",)
    limit_clause, cracking_clause = "1.20", "4.5"

    def stiffness(self, at: Spans, creep: float, humidity: Humidity, sheet: Sheet) -> Array:
        """The compressed bars count as under a brief load, which is safe."""
        concrete, steel, d = self.concrete, self.steel, at.depth - at.edge
        creep, nu = (3.0, 0.1) if humidity == "dry" else (2.0, 0.15)
        sheet.given("", φb2=creep, ν=nu)
        fresh = at.uncracked_inertia(alpha := steel.E / concrete.E)
        sheet.step("Second moment, uncracked", "I1", fresh, "mm⁴")
        whole = 0.85 * concrete.E * fresh / creep
        sheet.step("Stiffness, uncracked", "B1 = 0.85·{Ec}·{I1}/{φb2}", whole, "kN·m²", "4.24")
        cracking = self.cracking_moment(at, sheet)
        cracks, area = at.greatest > cracking, np.maximum(at.area, 1e-15)
        z, zone = lever_arm(self.basis, at.strips(), abs(at.long_term) / at.width, np.zeros(1))
        xi = sheet.step("Compressed zone", "ξ", zone / d, "", "(161)", cracks)
        sheet.step("Lever arm", "z", z, "mm", "(166)", cracks)
        flange = sheet.step("Compressed bars", "φf", alpha * at.area_other / (0.9 * at.width * d), "", "(164)", cracks)
        psi = np.minimum(1.25 - 0.8 * np.minimum(cracking / at.greatest, 1), 1)
        sheet.step("Tension stiffening", "ψs = min(1.25 − 0.8·{Mcr}/{M}, 1)", psi, "", "(167)", cracks)
        broken = d * z / (psi / (steel.E * area) + 0.9 / ((xi + flange) * at.width * d * concrete.E * nu))
        formula = "B2 = {d}·{z}/({ψs}/({Es}·{As}) + 0.9/(({ξ} + {φf})·{b}·{d}·{Ec}·{ν}))"
        sheet.step("Stiffness, cracked", formula, broken, "kN·m²", "(160)", cracks)
        return sheet.step("Stiffness", "B", np.where(cracks, np.minimum(broken, whole), whole), "kN·m²")
