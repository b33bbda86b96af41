"""The clauses of SP 63.13330.2018 for strips without prestress."""

from typing import ClassVar

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.common.code import SUSTAINED, RussianCode, Strut, least_area, stress_block, tension_factor
from plita.design.codes.sp63.materials import CONCRETES, STEELS
from plita.design.codes.sp63.soil import Sp22
from plita.design.elastic import LEAST_AREA, Uncracked, cracked, uncracked
from plita.design.materials import Concrete, Steel
from plita.design.settings import Block, Crack, DesignSettings, Position, Reliability, Shear, Stressing
from plita.design.strips import Array, Strips
from plita.messages import Message


class Sp63(RussianCode):
    """Heavy concrete up to B60, by limit forces. The concrete's strengths already hold γb1 and γb3."""

    name = "sp-63"
    title = Message("SP 63.13330")
    concretes, steels, working_symbol = CONCRETES, STEELS, "γb1"
    sustained_note = Message(
        "The factor for sustained load, γb1 = 0.9, is taken under every combination (working_factor). "
        "Under those with short-term loads the code allows 1."
    )
    diameters = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32)
    parts: ClassVar = {part: f"{__package__}.{part}:{part.title()}" for part in ("members", "punching", "deflection")}
    load_rule, soil = "sp-20", Sp22()
    critical_section = 3
    reliability = Reliability(
        lambda factor: Message(
            "Ultimate combinations are multiplied by γn = {factor:g} (reliability_factor).", factor=factor
        )
    )
    clauses: ClassVar = {
        "factors": "6.1.12",
        "bending": "8.1.9",
        "tension": "8.1.19",
        "compression": "8.1.14",
        "limit": "8.1.6",
        "slenderness": "8.1.15",
        "twist": "8.1.54, 8.1.57",
        "minimum": "10.3.6",
        "brittle": "8.1.3",
        "crack width": "8.2.6",
        "short-term crack width": "8.2.7",
        "steel stress": "8.2.16",
    }

    def anchorage(self, concrete: Concrete, steel: Steel, bar: float, h: float, position: Position) -> float:
        """10.3.24 and 10.3.25."""
        surface = 2.0 if steel.cold_worked else 2.5 if steel.ribbed else 1.5
        bond = surface * (1.0 if bar <= 0.032 + 1e-9 else 0.9) * concrete.fct
        return max(bar * steel.fy / (4 * bond), 15 * bar, 0.2)

    def block(self, basis: DesignSettings, sheet: Sheet = BLANK) -> Block:
        """8.1.6, formula (8.1)."""
        limit = 0.8 / (1 + basis.steel.fy / (0.0035 * basis.steel.E))
        sheet.step("Limiting depth of the stress block", "ξR = 0.8/(1 + {fy}/(0.0035·{Es}))", limit, "", "8.1.6")
        return stress_block(basis.concrete.fc, limit)

    def least_moment(self, strips: Strips, M: Array, P: Array, sheet: Sheet = BLANK) -> Array:
        """8.1.7, for a statically indeterminate structure."""
        least = np.maximum(np.maximum(strips.length / 600, strips.h / 30), 0.01)
        sheet.step("Accidental eccentricity", "ea = max({l0}/600, {h}/30, 10 mm)", least, "mm", "8.1.7")
        return sheet.step("First-order moment", "M = max({M}, {P}·{ea})", np.maximum(M, P * least), "kN·m/m")

    def critical_force(self, basis: DesignSettings, strut: Strut, sheet: Sheet = BLANK) -> Array:
        """8.1.15."""
        strut.describe(sheet)
        delta = np.clip(strut.eccentricity / strut.depth, 0.15, 1.5)
        sheet.step("Relative eccentricity", "δe = min(max({e0}/{hc}, 0.15), 1.5)", delta, when=strut.slender)
        concrete = 0.15 * basis.concrete.E * strut.inertia / (SUSTAINED * (0.3 + delta))
        force = np.pi**2 * (concrete + 0.7 * basis.steel.E * strut.bars) / np.maximum(strut.length, 1e-6) ** 2
        formula = "Ncr = π²·(0.15·{Ec}·{I}/({φl}·(0.3 + {δe})) + 0.7·{Es}·{Is})/{l0}²"
        return sheet.step("Critical force", formula, force, strut.unit, "8.1.15", strut.slender)

    def minimum(self, basis: DesignSettings, strips: Strips, stressing: Stressing, sheet: Sheet = BLANK) -> Array:
        """10.3.6."""
        ratio = np.interp(strips.length / strips.h, [5, 25], [0.001, 0.0025])
        return least_area(0.001, ratio, strips, stressing, "10.3.6", sheet)

    def cracking(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
        """8.2.11 to 8.2.13."""
        return _cracking(basis, uncracked(strips, basis.steel.E / basis.concrete.E), M, N, sheet)

    def crack(self, basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Crack:
        """8.2.15 to 8.2.18."""
        concrete, steel, h, bar = basis.concrete, basis.steel, strips.h, strips.bar
        ratio = 0.0015 * steel.E / concrete.fck
        sheet.step("Modular ratio", "αs1 = 0.0015·{Es}/{fck}", ratio, "", "8.2.16")
        state = cracked(strips, ratio, M, N)
        sheet.step("Compression zone of the cracked elastic section", "x", state.x, "mm")
        stress = sheet.step("Steel stress in that section", "σs", state.steel_stress, "MPa", "8.2.16")

        # Just after cracking: a compression stays as it is, and a tension grows with the moment.
        section = uncracked(strips, steel.E / concrete.E)
        first = stress / np.maximum(_cracking(basis, section, M, N), 1e-9)
        rows = np.flatnonzero(N < 0)
        moment = section.modulus * (1.3 * concrete.fct_ser - N / section.area) - N * section.shift
        first[rows] = cracked(strips.take(rows), ratio, moment[rows], N[rows]).steel_stress
        sheet.step("Steel stress just after cracking", "σs,crc", first, "MPa")
        psi = np.maximum(1 - 0.8 * first / np.maximum(stress, 1e-9), 0.2)
        sheet.step("Concrete between the cracks", "ψs = max(1 − 0.8·{σs,crc}/{σs}, 0.2)", psi, "", "8.2.18")

        zone = section.area * (h - section.depth) / np.maximum(section.area - N / concrete.fct_ser, 1e-9)
        zone = np.minimum(np.maximum(zone, 2 * strips.a), h / 2)
        sheet.step("Tension zone before cracking, from 2·a to h/2", "yt", zone, "mm", "8.2.17")
        spacing = 0.5 * bar * zone / np.maximum(strips.area, LEAST_AREA)
        spacing = np.minimum(np.maximum(spacing, np.maximum(10 * bar, 0.1)), np.minimum(40 * bar, 0.4))
        formula = "ls = min(max(0.5·{Ø}·{b}·{yt}/{As}, 10·{Ø}, 100 mm), 40·{Ø}, 400 mm)"
        sheet.step("Crack spacing", formula, spacing, "mm", "8.2.17")
        surface = sheet.step("Factor for the bars' surface", "φ2", 0.5 if steel.ribbed else 0.8)
        tension = sheet.step("Factor for tension", "φ3", tension_factor(basis, N / h))
        brief = surface * tension * psi * stress / steel.E * spacing
        sheet.step("Width under a brief load", "w1 = {φ2}·{φ3}·{ψs}·{σs}/{Es}·{ls}", brief, "mm", "8.2.15")
        width = sheet.step("Width under a sustained load", "w = 1.4·{w1}", 1.4 * brief, "mm", "8.2.15")
        return Crack(width, brief, stress, state.concrete_stress, state.x, spacing)

    def shear(self, basis: DesignSettings, shear: Shear, sheet: Sheet = BLANK) -> Array:
        """8.1.33 and 8.1.34 in each direction, at a point added up by 8.1.55, and the web by 8.1.32."""
        fc, fct, d = basis.concrete.fc, basis.concrete.fct, shear.d
        phi = axial_factor(basis.concrete, shear.N[:2] / shear.h)
        near = np.clip(1.5 * d / np.maximum(shear.span, 1e-6), 0.5, 2.5)
        resisted = np.minimum(phi * near * fct, 0.3 * np.minimum(phi, 1) * fc) * d
        for index, axis in enumerate("xy" if sheet.recording else ""):
            sheet.step("Effective depth", "d", d[index], "mm")
            sheet.step("Effect of the axial force", "φn", phi[index], "", "8.1.34")
            sheet.step("Factor 1.5·h0/c for the distance to the support, from 0.5 to 2.5", "kc", near[index])
            formula = f"Q{axis},ult" + " = min({φn}·{kc}·{fct}, 0.3·min({φn}, 1)·{fc})·{b}·{d}"
            sheet.step("Shear that the concrete carries", formula, resisted[index], "kN/m", "8.1.32, 8.1.33")
        x, y = utilisation(np.abs(shear.Q), resisted)
        used = utilisation(np.where(shear.on_section, np.hypot(x, y), x + y), 1.0)
        sheet.step("Both directions", "u = |{Qx}|/{Qx,ult} + |{Qy}|/{Qy,ult}", used, when=~shear.on_section)
        formula = "u = √(({Qx}/{Qx,ult})² + ({Qy}/{Qy,ult})²)"
        sheet.step("Across the section", formula, used, "", "8.1.33", shear.on_section)
        sheet.check("Shear without stirrups", "u", "1", "8.1.55")
        return used


def axial_factor(concrete: Concrete, stress: Array) -> Array:
    """φn of 8.1.34, for a mean tension."""
    return np.interp(-stress / concrete.fc, [-2 * concrete.fct / concrete.fc, 0, 0.25, 0.5, 1], [0, 1, 1.25, 1.25, 0])


def _cracking(basis: DesignSettings, section: Uncracked, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
    fct = basis.concrete.fct_ser
    sheet.step("Transformed area", "Ared", section.area, "mm²")
    sheet.step("Transformed section modulus", "Wred", section.modulus, "mm³")
    resisted = sheet.step("Cracking moment", "Mcrc = 1.3·{fctm}·{Wred}", 1.3 * fct * section.modulus, "kN·m/m")
    central = sheet.step("Moment about the centroid", "M0", M + N * section.shift, "kN·m/m")
    core = central + N * (section.modulus / section.area)
    sheet.step("Moment about the core point", "Mr = {M0} + {N}·{Wred}/{Ared}", core, "kN·m/m", "8.2.11")
    axial = sheet.step("Cracking force", "Ncrc = {fctm}·{Ared}", fct * section.area, "kN/m", "8.2.13", N > 0)
    return np.maximum(core / resisted, N / axial * (core > 0))
