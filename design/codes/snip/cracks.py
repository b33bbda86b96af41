"""Formation and width of cracks by SNiP 2.03.01-84*."""

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.codes.common.code import tension_factor
from plita.design.elastic import LEAST_AREA, uncracked
from plita.design.settings import Crack, DesignSettings
from plita.design.strips import Array, Strips


def cracking(basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
    """4.4 to 4.7: Mr/Mcrc. The core distance in tension makes axial tension agree with 4.4."""
    h, concrete, alpha = strips.h, basis.concrete, basis.steel.E / basis.concrete.E
    section = uncracked(strips, alpha)
    x = sheet.step("Depth of the uncracked centroid", "x0", section.depth, "mm")
    bars = alpha * (strips.area * (strips.d - x) ** 2 + strips.area2 * (x - strips.a2) ** 2)
    modulus = 2 * (x**3 / 3 + bars) / (h - x) + (h - x) ** 2 / 2
    formula = "Wpl = 2·({b}·{x0}³/3 + {α}·{As}·({d} − {x0})² + {α}·{As'}·({x0} − {a'})²)/({h} − {x0})"
    sheet.step("Plastic section modulus", formula + " + {b}·({h} − {x0})²/2", modulus, "mm³", "4.7 (138)")
    resisted = sheet.step("Cracking moment", "Mcrc = {fctm}·{Wpl}", concrete.fct_ser * modulus, "kN·m/m", "4.5")
    central = M + N * section.shift
    compression = central * (x / (h - x) / section.modulus) - N / section.area
    core = np.clip(1.6 - compression / concrete.fck, 0.7, 1) * (section.modulus / section.area)
    core = np.where(N > 0, modulus / (h + 2 * alpha * (strips.area + strips.area2)), core)
    sheet.step("Core distance", "r", core, "mm", "4.5")
    formula = "Mr = {M} + {N}·({h}/2 − {x0} + {r})"
    return sheet.step("Moment about the core point", formula, central + N * core, "kN·m/m") / resisted


def lever_arm(basis: DesignSettings, strips: Strips, Ms: Array, N: Array, sheet: Sheet = BLANK) -> tuple[Array, Array]:
    """4.28, formulas (161) to (166): the lever arm and the depth of the compression zone."""
    d, alpha = strips.d, basis.steel.E / basis.concrete.E
    Ms = np.maximum(Ms, 1e-12)
    delta = sheet.step("Relative moment", "δm = {Ms}/({b}·{d}²·{fck})", Ms / (d * d * basis.concrete.fck))
    flange = sheet.step("Compressed bars", "φf = {α}·{As'}/(0.9·{b}·{d})", alpha * strips.area2 / (0.9 * d))
    lam = sheet.step("Their lever", "λ = {φf}·(1 − {a'}/{d})", flange * (1 - strips.a2 / d))
    closeness = np.minimum(-N * d / Ms, 2)  # h0/es, positive in compression
    axial = (1.5 + flange) * closeness / (11.5 - 5 * closeness)
    sheet.step("Effect of the axial force", "Δξ", axial, "", "4.28 (161)")
    ratio = np.maximum(strips.area, LEAST_AREA) / d
    xi = np.clip(1 / (1.8 + (1 + 5 * (delta + lam)) / (10 * ratio * alpha)) + axial, 1e-9, 1)
    formula = "ξ = 1/(1.8 + (1 + 5·({δm} + {λ}))/(10·{α}·{As}/({b}·{d}))) + {Δξ}"
    sheet.step("Relative depth of the compression zone, from 0 to 1", formula, xi, "", "4.28 (161)")
    z = d - (2 * flange * strips.a2 + xi * xi * d) / (2 * (flange + xi))
    formula = "z = {d}·(1 − (2·{φf}·{a'}/{d} + {ξ}²)/(2·({φf} + {ξ})))"
    return sheet.step("Lever arm", formula, z, "mm", "4.28 (166)"), xi * d


def crack(basis: DesignSettings, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Crack:
    """4.14, formulas (144) and (145), with the steel stress of 4.15."""
    h, d, area = strips.h, strips.d, np.maximum(strips.area, LEAST_AREA)
    Ms = sheet.step("Moment about the bars", "Ms = {M} − {N}·({h}/2 − {a})", M - N * (h / 2 - strips.a), "kN·m/m")
    near = (N > 0) & (0.8 * d * N > M)
    z, x = lever_arm(basis, strips, Ms, N, BLANK if near.all() else sheet)
    z = np.where(near, strips.lever, z)
    sheet.step("Lever arm for a tension with e0 < 0.8·h0", "z = {d} − {a'}", z, "mm", "4.15", near)
    most = np.where((N < 0) & (Ms > 0), 0.97 * Ms / np.maximum(-N, 1e-12), np.inf)
    z = sheet.step("Lever arm, 0.97·es at most", "z", np.minimum(z, most), "mm", "4.28", most < z)
    step = N * (0.8 * d + h / 2 - strips.a2) / strips.lever * ((N > 0) & ~near)  # the bars' force at e0 = 0.8·h0
    kept = step > np.maximum(Ms / z + N, 0)
    z = np.where(kept, Ms / np.maximum(step - N, 1e-30), z)
    sheet.step("Lever arm that keeps the stress of e0 = 0.8·h0: more moment narrows no crack", "z", z, "mm", "", kept)
    stress = np.maximum(Ms / z + N, 0) / area
    sheet.step("Steel stress", "σs = ({Ms} + {N}·{z})/({As}·{z})", stress, "MPa", "4.15")

    # Two faces in tension share the concrete as they share the force, and neither takes less than half. So the more
    # stressed bars never count a greater ratio than ΣAs/(b·h), that of axial tension, unless As/(b·h0) is greater.
    share = (M / np.maximum(N, 1e-12) + h / 2 - strips.a2) / strips.lever
    depth = np.where(N > 0, np.minimum(h * np.maximum(share, 1 - share), d), d)
    sheet.step("Depth for the steel ratio", "hμ", depth, "mm")
    mu = sheet.step("Steel ratio", "μ = min({As}/({b}·{hμ}), 0.02)", np.minimum(area / depth, 0.02))
    delta = sheet.step("Factor for tension", "δ", tension_factor(basis, N / h))
    eta = sheet.step("Factor for the bars' surface", "η", 1.0 if basis.steel.ribbed else 1.3)
    deep = np.clip((20 * strips.a / h - 1) / 3, 1, 3)
    sheet.step("Factor for a deep cover, from 1 to 3", "δa", deep, "", "4.14 (145)")
    brief = delta * eta * deep * stress / basis.steel.E * 0.02 * (3.5 - 100 * mu) * np.cbrt(1000 * strips.bar)
    formula = "w1 = {δ}·{η}·{δa}·{σs}/{Es}·20·(3.5 − 100·{μ})·∛({Ø})"
    sheet.step("Width under a brief load", formula, brief, "mm", "4.14 (144)")
    long_term = {"natural": 1.6 - 15 * mu, "saturated": 1.2, "alternating": 1.75}[basis.cracks.moisture]
    sheet.step("Factor for a sustained load, by the moisture", "φl", np.asarray(long_term))
    width = sheet.step("Width under a sustained load", "w = {φl}·{w1}", brief * np.asarray(long_term), "mm", "4.14")
    none = np.zeros_like(width)
    return Crack(width, brief, stress, none, x * (Ms > 0), none)
