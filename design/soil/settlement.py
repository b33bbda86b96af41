"""The compressible depth, settlement by layer summation, and the subgrade moduli C1 and C2."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from plita.design.calculation import BLANK, Calculation, Sheet, utilisation
from plita.design.soil.borehole import Borehole, Footing
from plita.design.soil.code import SoilCode
from plita.errors import InputError
from plita.messages import Message

BETA = 0.8  # in Winkler's modulus
RELOADING = 5.0  # the modulus on reloading over E, where it was not measured
_STEPS = 2001
Method = Literal["layers", "winkler"]


@dataclass(frozen=True)
class Settlement:
    """The settlement of the base's centre and the compressible depth below the base, in m."""

    value: float
    depth: float
    utilisation: float  # of the limit; 0 if none was given
    working: Calculation


@dataclass(frozen=True)
class SubgradeModuli:
    """C1 in kN/m³, C2 in kN/m, and the compressible depth that they stand for."""

    c1: float
    c2: float
    depth: float
    working: Calculation


def compressible_depth(
    code: SoilCode, borehole: Borehole, footing: Footing, pressure: float, sheet: Sheet = BLANK
) -> float:
    """Hc below the base. SP 22's least depth is kept under every code, so that a light load has soil to rest on."""
    title, b, base = code.title, footing.sides[0], footing.depth
    if not 0 < pressure < np.inf:
        raise InputError("pressure", f"is {pressure:g} kPa", "Give the mean pressure under the base, above zero.")
    share, (weak, weak_share) = code.depth_share, code.weak_layer
    sheet.given("m", b=b, l=footing.sides[1], d=base)
    sheet.given("kPa", p=pressure)
    relief = sheet.step("Overburden at the base", "σzg0", float(borehole.overburden(base)), "kPa")
    spreading = code.spreading(footing, pressure, relief)
    end = float(borehole.levels[-1]) - base
    z = np.linspace(0, max(end, 0.0), _STEPS)

    def reach(ratio: float) -> float:
        excess = spreading * footing.spread(z) - ratio * borehole.overburden(base + z)
        if excess[-1] > 0:
            return end if borehole.rock else end + 0.1
        return float(np.interp(0, -excess, z))

    least = sheet.step("Least compressible depth", "Hmin", min(b / 2, 4 + 0.1 * b, 10), "m", Message("SP 22 5.6.41"))
    sheet.step("The depth ends at this share of the overburden", "k", share, "", title)
    depth = max(reach(share), least)
    for layer, top, bottom in zip(borehole.layers, borehole.levels - base, borehole.levels[1:] - base, strict=False):
        if layer.modulus <= weak and top <= depth + 0.4 * min(b, 2.5) and bottom > depth:
            sheet.remark("A weak layer at that depth is taken in", title)
            known = bottom < end or borehole.rock
            depth = max(depth, min(reach(weak_share), bottom if known else np.inf))
    borehole.between(base, base + depth)
    return sheet.step("Compressible depth", "Hc", float(min(depth, end)), "m", title)


def settlement(
    code: SoilCode, borehole: Borehole, footing: Footing, pressure: float, limit: float | None = None
) -> Settlement:
    """Layer summation under the centre, for the mean service pressure on the soil."""
    sheet, title = Sheet(), code.title
    depth = compressible_depth(code, borehole, footing, pressure, sheet)
    relief = float(borehole.overburden(footing.depth))
    added, again = code.first_loading(footing, pressure, relief), code.reloading(footing, pressure, relief)
    sheet.given("", β=code.beta)
    sheet.step("Pressure that loads the soil for the first time", "p0", added, "kPa", title)
    sheet.step("Pressure that reloads it, at five times the modulus", "pe", again, "kPa", title)
    value = code.beta * (added + again / RELOADING) * _softness(borehole, footing, depth, sheet)
    sheet.step("Settlement", "s = {β}·({p0} + {pe}/5)·{Σ}", value, "mm", title)
    if limit is not None:
        sheet.given("mm", su=limit)
        sheet.check("Settlement", "s", "su", title)
    used = 0.0 if limit is None else float(utilisation(value, limit))
    return Settlement(value, depth, used, sheet.done("Settlement"))


def subgrade_moduli(
    code: SoilCode, borehole: Borehole, footing: Footing, pressure: float, method: Method = "layers"
) -> SubgradeModuli:
    """C1 and C2 of confined layers down to Hc; or, for "winkler", C1 = p/s with C2 = 0."""
    sheet = Sheet()
    depth = compressible_depth(code, borehole, footing, pressure, sheet)
    if method == "winkler":
        c1 = 1 / (BETA * _softness(borehole, footing, depth, sheet))
        sheet.step("Pressure over the settlement that it gives", "C1 = 1/(0.8·{Σ})", c1, "kN/m³")
        return SubgradeModuli(c1, 0.0, depth, sheet.done("Subgrade moduli"))
    parts = borehole.between(footing.depth, footing.depth + depth)
    h, e, nu = np.array([(bottom - top, layer.modulus, layer.poisson) for layer, top, bottom in parts]).T
    confined = e * (1 - nu) / ((1 + nu) * (1 - 2 * nu))
    for i, _ in enumerate(parts, 1):
        sheet.given("m", {f"h{i}": h[i - 1]})
        sheet.given("MPa", {f"E{i}": e[i - 1]})
        sheet.given("", {f"ν{i}": nu[i - 1]})
        formula = "Eoed# = {E#}·(1 − {ν#})/((1 + {ν#})·(1 − 2·{ν#}))".replace("#", str(i))
        sheet.step("Confined modulus", formula, confined[i - 1], "MPa")
    c1 = float(1 / (h / confined).sum())
    terms = " + ".join(f"{{h{i}}}/{{Eoed{i}}}" for i in range(1, len(h) + 1))
    sheet.step("Compression modulus", f"C1 = 1/({terms})", c1, "kN/m³")
    top = c1 * np.cumsum((h / confined)[::-1])[::-1]  # the share of the settlement arising below
    bottom = np.append(top[1:], 0.0)
    c2 = float((e / (2 + 2 * nu) * h * (top**2 + top * bottom + bottom**2) / 3).sum())
    for i, share in enumerate(top, 1):
        sheet.step("Share of the settlement below the layer's top", f"f{i}", share)
    sheet.step("Shear modulus", "C2 = Σ Ei·hi·(fi² + fi·fi+1 + fi+1²)/(6·(1 + νi))", c2, "kN/m")
    return SubgradeModuli(c1, c2, depth, sheet.done("Subgrade moduli"))


def _softness(borehole: Borehole, footing: Footing, depth: float, sheet: Sheet) -> float:
    """Σ α·h/E over the compressible depth."""
    total, terms = 0.0, []
    for i, (layer, top, bottom) in enumerate(borehole.between(footing.depth, footing.depth + depth), 1):
        z = np.linspace(top, bottom, _STEPS) - footing.depth
        sheet.given("m", {f"h{i}": bottom - top})
        sheet.given("MPa", {f"E{i}": layer.modulus})
        mean = float(np.trapezoid(footing.spread(z), z)) / (bottom - top)
        total += sheet.step("Mean share of the pressure in the layer", f"α{i}", mean) * (bottom - top) / layer.modulus
        terms.append(f"{{α{i}}}·{{h{i}}}/{{E{i}}}")
    return sheet.step("Sum over the layers", f"Σ = {' + '.join(terms)}", total, "m/kPa")
