"""Crack width and the minimum steel for crack control by EN 1992-1-1 7.3."""

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.codes.en1992.materials import National
from plita.design.elastic import LEAST_AREA, cracked
from plita.design.settings import Crack, DesignSettings
from plita.design.strips import NO_STRESS, Array, Strips, under, worst
from plita.messages import Message


def size_factor(h: Array) -> Array:
    """k of 7.3.2, for self-equilibrating stresses."""
    return np.interp(h, [0.3, 0.8], [1.0, 0.65])


def minimum(basis: DesignSettings, strips: Strips, M: Array, N: Array, stress: float, sheet: Sheet = BLANK) -> Array:
    """7.3.2, (7.1) and (7.2), under the worst of the forces. Two faces in tension share the section."""
    h, fct = strips.h, basis.concrete.fct_ser
    near, far = strips.face_stress(M, N), strips.face_stress(-M, N)
    zone = h * near / np.maximum(near + np.abs(far), 1e-30) * (near > NO_STRESS)
    k1 = np.where(N < 0, 1.5 * np.maximum(h, 1.0), 2 / 3)  # k1·h/h*
    kc = np.where(far > 0, 1.0, np.clip(0.4 * (1 + N / (h * fct * k1)), 0, 1))
    kc = np.where(N > 0, np.maximum(kc, zone / (2 * h)), kc)  # no step where the far face comes into tension
    zone = np.where(far > 0, np.minimum(zone, h / 2), zone)
    product, combination = worst(kc * zone)
    applies = product > 0
    sheet.step("Factor for the stress distribution", "kc", under(kc, combination), "", "7.3.2 (7.2)", applies)
    sheet.step("Tension zone just before cracking", "hcr", under(zone, combination), "mm", when=applies)
    k = sheet.step("Factor for self-equilibrating stresses", "k", size_factor(h), when=applies)
    sheet.step("Steel stress allowed after cracking", "σs", stress, "MPa", when=applies)
    formula = "As,7.1 = {kc}·{k}·{fctm}·{b}·{hcr}/{σs}"
    area = k * product * fct / stress
    return sheet.step("Minimum for crack control", formula, area, "mm²/m", "7.3.2 (7.1)", applies)


def crack_spacing(
    national: National, strips: Strips, x: Array, k2: Array | float, sheet: Sheet = BLANK
) -> tuple[Array, Array]:
    """(7.10), (7.11) and (7.14): sr,max and ρp,eff.

    The rule for wide spacing counts only where it is the worse one, so wider spacing never narrows a crack.
    """
    h, a, bar, area = strips.h, strips.a, strips.bar, np.maximum(strips.area, LEAST_AREA)
    depth = np.minimum(2.5 * a, np.where(x > 0, np.maximum(h - x, 1e-9) / 3, h / 2))
    title = Message("Depth of the effective tension area")
    sheet.step(title, "hc = min(2.5·{a}, ({h} − {x})/3)", depth, "mm", "7.3.2 (3)", x > 0)
    sheet.step(title, "hc = min(2.5·{a}, {h}/2)", depth, "mm", "7.3.2 (3)", x <= 0)
    rho = sheet.step("Effective steel ratio", "ρ = {As}/({b}·{hc})", area / depth, "", "7.3.4 (7.10)")
    close = national.crack_k3 * (a - bar / 2) + 0.8 * national.crack_k4 * k2 * bar / rho
    wide = np.where(strips.spacing > 0, strips.spacing, np.pi / 4 * bar * bar / area) > 5 * a + 1e-9
    wide &= 1.3 * (h - x) > close
    sheet.given("", k3=national.crack_k3, k4=national.crack_k4)
    sheet.step("Factor for the strain distribution", "k2", k2, "", "7.3.4 (7.13)", ~wide)
    formula = "sr = {k3}·({a} − {Ø}/2) + 0.8·{k2}·{k4}·{Ø}/{ρ}"
    sheet.step("Crack spacing", formula, close, "mm", "7.3.4 (7.11)", ~wide)
    far = 1.3 * (h - x)
    sheet.step("Crack spacing, the bars being far apart", "sr = 1.3·({h} − {x})", far, "mm", "7.3.4 (7.14)", wide)
    return np.where(wide, far, close), rho


def mean_strain(basis: DesignSettings, stress: Array, rho: Array, fct: float, sheet: Sheet = BLANK) -> Array:
    """(7.9): the mean strain of the bars less that of the concrete."""
    steel, kt = basis.steel, basis.cracks.kt
    sheet.given("", kt=kt)
    sheet.given("MPa", {"fct,eff": fct})
    strain = np.maximum(stress - kt * fct * (1 / rho + steel.E / basis.concrete.E), 0.6 * stress) / steel.E
    formula = "Δε = max({σs} − {kt}·{fct,eff}·(1 + {α}·{ρ})/{ρ}, 0.6·{σs})/{Es}"
    return sheet.step("Mean strain difference", formula, strain, "‰", "7.3.4 (7.9)")


def _at_the_step(basis: DesignSettings, national: National, strips: Strips, M: Array, N: Array) -> Array:
    """The width under the lesser moment or tension that leaves the other face unstrained; 0 if there is none.

    There the effective tension area steps between h/2 and h/3 deep, and the worse of the two counts.
    """
    h, d, a2 = strips.h, strips.d, strips.a2
    own, other = np.maximum(strips.area, LEAST_AREA) * d, np.maximum(strips.area2, LEAST_AREA) * a2
    eccentricity = (own * d + other * a2) / (own + other) - h / 2
    tension = np.minimum(N, M / np.maximum(eccentricity, 1e-9))
    rows = np.flatnonzero((tension > 0) & (h < 7.5 * strips.a))
    some, stress, width = strips.take(rows), (tension * d / (own + other))[rows], np.zeros_like(N)
    for x in (0.0, 1e-12):
        spacing, rho = crack_spacing(national, some, np.full(len(rows), x), 0.5)
        width[rows] = np.maximum(width[rows], spacing * mean_strain(basis, stress, rho, basis.concrete.fct_ser))
    return width


def crack(basis: DesignSettings, national: National, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Crack:
    """(7.8), on the cracked elastic section with the effective modulus."""
    sheet.given("", φ=basis.cracks.creep)
    ratio = basis.steel.E / basis.concrete.E * (1 + basis.cracks.creep)
    state = cracked(strips, sheet.step("Modular ratio with creep", "n = {α}·(1 + {φ})", ratio), M, N)
    sheet.step("Compression zone of the cracked elastic section", "x", state.x, "mm")
    sheet.step("Concrete stress in that section", "σc", state.concrete_stress, "MPa")
    stress = sheet.step("Steel stress in that section", "σs", state.steel_stress, "MPa")
    spacing, rho = crack_spacing(national, strips, state.x, (1 + state.strain_ratio) / 2, sheet)
    width = spacing * mean_strain(basis, stress, rho, basis.concrete.fct_ser, sheet)
    sheet.step("Crack width", "w = {sr}·{Δε}", width, "mm", "7.3.4 (7.8)")
    lesser = _at_the_step(basis, national, strips, M, N)
    title = Message("Width under lesser forces, where the compression zone just vanishes: more load narrows no crack")
    width = sheet.step(title, "w", np.maximum(width, lesser), "mm", when=lesser > width * (1 + 1e-9))
    return Crack(width, width, stress, state.concrete_stress, state.x, spacing)
