"""EN 1997-1, the soil code that goes with EN 1992."""

import math
from typing import Any, ClassVar

from plita.design.calculation import Sheet, utilisation
from plita.design.soil.borehole import Borehole, Footing, Verdict
from plita.design.soil.code import BaseLoad, Safety, SoilCode
from plita.errors import InputError

RESISTANCE_FACTOR = 1.4  # γR;v of design approach 2


class En1997(SoilCode):
    title = "EN 1997-1"
    safety: ClassVar = {
        "flotation": Safety(0.9, 1.0, 1.5, clause="EN 1997-1 2.4.7.4"),
        "sliding": Safety(1.0, 1.35, 1.5, 1.1, "EN 1997-1 6.5.3"),
        "overturning": Safety(0.9, 1.1, 1.5, clause="EN 1997-1 2.4.7.2"),
    }
    ultimate_bearing = True
    beta, depth_share = 1.0, 0.2  # 6.6.2

    def bearing(self, borehole: Borehole, footing: Footing, load: BaseLoad, **settings: Any) -> Verdict:
        """Design forces against EN 1997-1 D.4 by design approach 2. The capacity is Rd in kN.

        The formula is for one soil: the least φ and c within a width below the base are taken.
        """
        sheet, clause, base = Sheet(), "EN 1997-1 D.4", footing.depth
        vertical, horizontal = load.vertical, load.horizontal
        sides = footing.sides if footing.length is None else (footing.width, footing.length)
        b, length = sorted(max(side - 2 * abs(e), 1e-9) for side, e in zip(sides, load.eccentricities, strict=True))
        parts = borehole.between(base, base + max(b, 1e-3))
        friction, c = min(part[0].friction for part in parts), min(part[0].cohesion for part in parts)
        if friction == 0:
            cure = "Give the drained friction angle of every layer within a width below the base."
            raise InputError("friction_angle", "is missing", cure)
        sheet.given("kN", Vd=vertical, Hd=abs(horizontal))
        sheet.given("m", {"B'": b, "L'": length})
        sheet.given("°", φ=friction)
        sheet.given("kPa", c=c, q=(q := float(borehole.overburden(base))))
        sheet.given("kN/m³", γ=(gamma := borehole.mean_weight(base, parts[-1][2])))
        sheet.given("", γR=RESISTANCE_FACTOR)
        tan, sin, ratio = math.tan(math.radians(friction)), math.sin(math.radians(friction)), b / length
        nq = math.exp(math.pi * tan) * (1 + sin) / (1 - sin)
        sheet.step("Bearing factor", "Nq = e^(π·tan {φ})·tan²(45° + {φ}/2)", nq, "", clause)
        nc = sheet.step("Bearing factor", "Nc = ({Nq} − 1)/tan {φ}", (nq - 1) / tan)
        ng = sheet.step("Bearing factor", "Nγ = 2·({Nq} − 1)·tan {φ}", 2 * (nq - 1) * tan)
        sq = sheet.step("Shape factor", "sq = 1 + {B'}/{L'}·sin {φ}", 1 + ratio * sin)
        sg = sheet.step("Shape factor", "sγ = 1 − 0.3·{B'}/{L'}", 1 - 0.3 * ratio)
        sc = sheet.step("Shape factor", "sc = ({sq}·{Nq} − 1)/({Nq} − 1)", (sq * nq - 1) / (nq - 1))
        m = (2 + ratio) / (1 + ratio)
        sheet.step("Exponent, for the worse direction", "m = (2 + {B'}/{L'})/(1 + {B'}/{L'})", m)
        upright = max(0.0, 1 - float(utilisation(abs(horizontal), vertical + b * length * c / tan)))
        iq = sheet.step("Inclination factor", "iq = (1 − {Hd}/({Vd} + {B'}·{L'}·{c}/tan {φ}))^{m}", upright**m)
        ig = sheet.step("Inclination factor", "iγ = {iq}^(1 + 1/{m})", upright ** (m + 1))
        ic = sheet.step("Inclination factor", "ic = {iq} − (1 − {iq})/({Nq} − 1)", iq - (1 - iq) / (nq - 1))
        stress = max(0.0, c * nc * sc * ic + q * nq * sq * iq + 0.5 * gamma * b * ng * sg * ig)
        formula = "qu = {c}·{Nc}·{sc}·{ic} + {q}·{Nq}·{sq}·{iq} + 0.5·{γ}·{B'}·{Nγ}·{sγ}·{iγ}"
        sheet.step("Ultimate pressure", formula, stress, "kPa", clause)
        capacity = sheet.step("Resistance", "Rd = {qu}·{B'}·{L'}/{γR}", stress * b * length / RESISTANCE_FACTOR, "kN")
        sheet.check("Bearing", "Vd", "Rd", "EN 1997-1 6.5.2")
        return Verdict(float(utilisation(vertical, capacity)), capacity, sheet.done("Bearing resistance"))
