"""The clauses of SNiP 2.03.01-84* for strips without prestress."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.common.code import SUSTAINED, RussianCode, Strut, least_area, stress_block
from plita.design.codes.snip import cracks
from plita.design.codes.snip.materials import CONCRETES, STEELS
from plita.design.codes.snip.soil import Snip83
from plita.design.materials import MPA, Concrete, Steel
from plita.design.settings import Block, Conditions, Default, DesignSettings, Position, Reliability, Shear, Stressing
from plita.design.strips import Array, Strips
from plita.messages import Message

ALTERNATING = Default(
    "alternating", Message("Concrete that holds back a liquid is taken as now wet, now dry (moisture).")
)


class Snip(RussianCode):
    """Heavy concrete, with the working-condition factors γb2 and γb3 of Table 15."""

    name = "snip-2.03.01-84"
    title = Message("SNiP 2.03.01-84")
    concretes, steels, working_symbol = CONCRETES, STEELS, "γb2"
    sustained_note = Message("Concrete that is not kept wet has γb2 = 0.9 under every combination (working_factor).")
    diameters = (10, 12, 14, 16, 18, 20, 22, 25, 28, 32)  # A-III is weaker below 10
    keys = (*RussianCode.keys, "moisture")
    parts: ClassVar = {part: f"{__package__}.{part}:{part.title()}" for part in ("members", "punching", "deflection")}
    load_rule, soil = "snip-2.01.07-85", Snip83()
    cracking = staticmethod(cracks.cracking)
    crack = staticmethod(cracks.crack)
    critical_section = 2.5
    reliability = Reliability(
        lambda factor: Message(
            "All combinations are multiplied by γn = {factor:g} (reliability_factor).", factor=factor
        ),
        in_service=True,
    )
    clauses: ClassVar = {
        "factors": "2.13",
        "bending": "3.15",
        "tension": "3.27",
        "compression": "3.20",
        "limit": "3.12",
        "slenderness": "3.24",
        "twist": Message("SP 63.13330 8.1.54, 8.1.57"),
        "minimum": "5.16",
        "brittle": "1.19",
        "crack width": "1.16",
        "short-term crack width": "4.14",
        "steel stress": "4.15",
    }

    @classmethod
    def working_defaults(cls, conditions: Conditions) -> dict[str, Default]:
        """Table 15: γb2 is 1 where the concrete goes on hardening in the wet. Its 1.1 for brief loads is not used."""
        if conditions.wet:
            working = Default(1.0, Message("Concrete that is kept wet has γb2 = 1 (working_factor)."))
            return {"working_factor": working, "moisture": ALTERNATING}
        return super().working_defaults(conditions)

    def steel(self, name: str, bar: float) -> Steel:
        """A-III is weaker below 10 mm."""
        found = super().steel(name, bar)
        if found.name == "A-III" and bar < 0.0099:
            return replace(found, fy=355 * MPA, fyc=355 * MPA, fyw=285 * MPA)
        return found

    def anchorage(self, concrete: Concrete, steel: Steel, bar: float, h: float, position: Position) -> float:
        """5.14, formula (186)."""
        omega = 0.7 if steel.ribbed else 1.2
        return max((omega * steel.fy / concrete.fc + 11) * bar, 20 * bar, 0.25)

    def block(self, basis: DesignSettings, sheet: Sheet = BLANK) -> Block:
        """3.12, formulas (25) and (26)."""
        fc, ultimate = basis.concrete.fc, (400 if self.gamma_b >= 1 else 500) * MPA
        sheet.given("MPa", {"σsc,u": ultimate})
        omega = sheet.step("Compression zone's characteristic", "ω = 0.85 − 0.008·{fc}", characteristic(fc))
        limit = omega / (1 + basis.steel.fy / ultimate * (1 - omega / 1.1))
        formula = "ξR = {ω}/(1 + {fy}/{σsc,u}·(1 − {ω}/1.1))"
        return stress_block(fc, sheet.step("Limiting depth of the stress block", formula, limit, "", "3.12 (25)"))

    def least_moment(self, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """1.21, for a statically indeterminate structure."""
        least = np.maximum(strips.length / 600, strips.h / 30)
        sheet.step("Accidental eccentricity", "ea = max({l0}/600, {h}/30)", least, "mm", "1.21")
        return sheet.step("First-order moment", "M = max({M}, {P}·{ea})", np.maximum(M, P * least), "kN·m/m")

    def critical_force(self, basis: DesignSettings, strut: Strut, sheet: Sheet = BLANK) -> Array:
        """3.24, formula (58)."""
        strut.describe(sheet)
        least = 0.5 - 0.01 * strut.length / strut.depth - 0.01 * basis.concrete.fc / MPA
        delta = np.maximum(strut.eccentricity / strut.depth, least)
        formula = "δe = max({e0}/{hc}, 0.5 − 0.01·{l0}/{hc} − 0.01·{fc})"
        sheet.step("Relative eccentricity", formula, delta, when=strut.slender)
        concrete = basis.concrete.E * strut.inertia / SUSTAINED * (0.11 / (0.1 + delta) + 0.1)
        force = 6.4 * (concrete + basis.steel.E * strut.bars) / np.maximum(strut.length, 1e-6) ** 2
        formula = "Ncr = 6.4·({Ec}·{I}/{φl}·(0.11/(0.1 + {δe}) + 0.1) + {Es}·{Is})/{l0}²"
        return sheet.step("Critical force", formula, force, strut.unit, "3.24 (58)", strut.slender)

    def minimum(self, basis: DesignSettings, strips: Strips, stressing: Stressing, sheet: Sheet = BLANK) -> Array:
        """5.16, Table 38."""
        ratio = np.array([0.0005, 0.001, 0.002, 0.0025])[np.searchsorted([17, 35, 83], strips.slenderness)]
        return least_area(0.0005, ratio, strips, stressing, "5.16", sheet)

    def shear(self, basis: DesignSettings, shear: Shear, sheet: Sheet = BLANK) -> Array:
        """3.30 and 3.32, formulas (72) and (84)."""
        Q, d, _, N = shear.resultant(sheet)
        fc, plain = basis.concrete.fc, basis.concrete.fct * d
        phi = axial_factor(basis.concrete, N / d)
        sheet.step("Effect of compression", "φn = min(−0.1·{N}/({fct}·{b}·{d}), 0.5)", phi, when=N <= 0)
        sheet.step("Effect of tension", "φn = max(−0.2·{N}/({fct}·{b}·{d}), −0.8)", phi, when=N > 0)
        c = np.clip(shear.span, d / 100, 2.5 * d)
        sheet.step("Projection of the crack: the distance to the support, 2.5·h0 at most", "c", c, "mm")
        concrete = np.minimum(1.5 * (1 + phi) * d / c, 2.5) * plain
        formula = "Qb = min(1.5·(1 + {φn})·{d}/{c}, 2.5)·{fct}·{b}·{d}"
        sheet.step("Shear that the concrete carries", formula, concrete, "kN/m", "3.32 (84)")
        sheet.check("Shear without stirrups", "Q", "Qb", "3.32")
        strut = 0.3 * strut_factor(basis.concrete) * fc * d
        sheet.step("Shear that crushes the web", "Qmax = 0.3·(1 − 0.01·{fc})·{fc}·{b}·{d}", strut, "kN/m")
        sheet.check("Web", "Q", "Qmax", "3.30 (72)")
        return utilisation(Q, np.minimum(concrete, strut))


def characteristic(fc: float) -> float:
    """ω of (26)."""
    return 0.85 - 0.008 * fc / MPA


def axial_factor(concrete: Concrete, stress: Array) -> Array:
    """φn of (78) and (79), for a tension N/(b·h0)."""
    return np.clip(np.where(stress < 0, -0.1, -0.2) * stress / concrete.fct, -0.8, 0.5)


def strut_factor(concrete: Concrete) -> float:
    """φb1 of (74)."""
    return 1 - 0.01 * concrete.fc / MPA
