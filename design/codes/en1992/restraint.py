"""Imposed strain from the heat of hydration and from shrinkage: EN 1992-3 Annexes L and M.

The steel for self-equilibrating stresses alone (internal restraint) is not in the code. It follows the
paper cited in docs/verification.md: kc = 0.5 and k = 1 over the depth of the surface tension zone.
"""

import math
from dataclasses import replace

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.en1992 import cracks, tightness
from plita.design.codes.en1992.materials import National
from plita.design.elastic import LEAST_AREA
from plita.design.materials import MPA, Concrete
from plita.design.settings import DesignSettings, Restraint
from plita.design.strips import Array, Strips
from plita.messages import Message

CEMENTS = {"R": 0.20, "N": 0.25, "S": 0.38}


def young(concrete: Concrete, restraint: Restraint, sheet: Sheet = BLANK) -> Concrete:
    """EN 1992-1-1 (3.2), (3.4) and (3.5): the tensile strength and modulus at the age of cracking."""
    sheet.given(Message("days"), t=restraint.age)
    sheet.given("", s=CEMENTS[restraint.cement])
    beta = math.exp(CEMENTS[restraint.cement] * (1 - math.sqrt(28 / restraint.age)))
    sheet.step("Maturity", "βcc = exp({s}·(1 − √(28/{t})))", beta, "", "3.1.2 (3.2)")
    fct = concrete.fct_ser * beta ** (1 if restraint.age < 28 else 2 / 3)
    sheet.step("Tensile strength at cracking", "fct,eff", fct, "MPa", "3.1.2 (3.4)")
    return replace(concrete, fct_ser=fct, E=concrete.E * beta**0.3)


def self_stress_depth(h: Array) -> Array:
    """The surface tension zone under a parabola of degree 1 + h/200 mm, and 0.2·h at most."""
    degree = 1 + h / 0.2
    return np.minimum(h / 2 * (1 - (degree + 1) ** (-1 / degree)), 0.2 * h)


def restrained_strain(concrete: Concrete, restraint: Restraint, sheet: Sheet = BLANK) -> float:
    """Rax·εfree, the free strain including autogenous shrinkage by EN 1992-1-1 (3.11) to (3.13)."""
    own = 2.5e-6 * (concrete.fck / MPA - 10) * (1 - math.exp(-0.2 * math.sqrt(restraint.age)))
    sheet.step("Autogenous shrinkage", "εca = 2.5e-6·({fck} − 10)·(1 − exp(−0.2·√{t}))", own, "‰", "3.1.4")
    sheet.step("Strain from cooling and drying", "ε0", restraint.strain or 0.0, "‰")
    sheet.given("", Rax=restraint.factor)
    strain = restraint.factor * ((restraint.strain or 0.0) + own)
    return sheet.step("Restrained strain", "εr = {Rax}·({ε0} + {εca})", strain, "‰", "EN 1992-3 (M.3)")


def minimum(basis: DesignSettings, strips: Strips, sheet: Sheet = BLANK) -> Array:
    """(7.1) for each face: the bars do not yield when the concrete cracks."""
    if not basis.restraint or not (applies := np.isin(strips.axis, basis.restraint.axes)).any():
        return np.zeros_like(strips.h)
    force = _cracking_force(young(basis.concrete, basis.restraint, sheet), basis.restraint, strips.h, sheet)
    area = applies * force / basis.steel.fyk
    return sheet.step("Minimum for restraint", "As,r = {Fcr}/{fyk}", area, "mm²/m", "7.3.2 (7.1)")


def through_cracking(basis: DesignSettings, strips: Strips) -> Array:
    """The restrained strain over the strain that cracks the section right through."""
    restraint = basis.restraint
    if not restraint or restraint.kind == "internal":
        return np.zeros_like(strips.h)
    concrete = young(basis.concrete, restraint)
    strain = math.inf if restraint.strain is None else restrained_strain(concrete, restraint)
    return np.isin(strips.axis, restraint.axes) * utilisation(strain, concrete.fct_ser / concrete.E)


def crack_use(basis: DesignSettings, national: National, strips: Strips, head: Array, sheet: Sheet = BLANK) -> Array:
    """The width of the cracks from restraint over its limit."""
    restraint, rules, h = basis.restraint, basis.cracks, strips.h
    if not restraint or not (applies := np.isin(strips.axis, restraint.axes)).any():
        return np.zeros_like(h)
    concrete, internal = young(basis.concrete, restraint, sheet), restraint.kind == "internal"
    strain: Array | float = 0.0
    if not internal and restraint.strain is not None:
        strain = restrained_strain(concrete, restraint, sheet)
        capacity = sheet.step("Strain that cracks the concrete", "εct", concrete.fct_ser / concrete.E, "‰")
        if strain <= capacity and not rules.assume_cracked:
            sheet.check("No crack forms", "εr", "εct")
            return np.zeros_like(h)
    x = sheet.step("Compression zone", "x", np.zeros_like(h), "mm")
    spacing, rho = cracks.crack_spacing(national, strips, x, 0.5 if internal else 1.0, sheet)
    if restraint.kind != "edge":
        area = np.maximum(strips.area, LEAST_AREA)
        stress = _cracking_force(concrete, restraint, h, sheet) / area
        sheet.step("Steel stress just after cracking", "σs = {Fcr}/{As}", stress, "MPa", "EN 1992-3 (M.2)")
        alpha = sheet.step("Modular ratio at that age", "α", basis.steel.E / concrete.E)
        if internal:
            strain = cracks.mean_strain(replace(basis, concrete=concrete), stress, rho, concrete.fct_ser, sheet)
        else:
            strain = 0.5 * stress * (1 + alpha * area / (h / 2)) / basis.steel.E
            formula = "Δε = 0.5·{σs}·(1 + {α}·{As}/({b}·{h}/2))/{Es}"
            sheet.step("Mean strain difference", formula, strain, "‰", "EN 1992-3 (M.1)")
    formula = "w = {sr}·{εr}" if restraint.kind == "edge" else "w = {sr}·{Δε}"
    width = sheet.step("Crack width", formula, spacing * strain, "mm", "7.3.4 (7.8)")
    limit = np.full_like(h, rules.limit)
    if rules.tightness and not internal:
        limit = np.where(head > 0, np.minimum(tightness.healing_width(head, h, sheet), limit), limit)
    sheet.step("Limit", "wlim", limit, "mm")
    sheet.check("Crack width from restraint", "w", "wlim", Message("EN 1992-3 Annex M"))
    return applies * utilisation(width, limit)


def _cracking_force(concrete: Concrete, restraint: Restraint, h: Array, sheet: Sheet) -> Array:
    """What one face's bars take over from the concrete."""
    title = Message("Force released by the crack")
    if restraint.kind == "internal":
        depth = sheet.step("Depth of the self-stress tension zone", "ht", self_stress_depth(h), "mm")
        return sheet.step(title, "Fcr = 0.5·{fct,eff}·{b}·{ht}", 0.5 * concrete.fct_ser * depth, "kN/m")
    k = sheet.step("Factor for self-equilibrating stresses", "k", cracks.size_factor(h))
    return sheet.step(title, "Fcr = {k}·{fct,eff}·{b}·{h}/2", k * concrete.fct_ser * h / 2, "kN/m")
