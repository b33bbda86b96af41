"""Pressure under a base against what the soil bears."""

import math

import numpy as np

from plita.design.calculation import Sheet, utilisation
from plita.design.soil.borehole import SOILS, Borehole, Footing, Verdict, soil_code
from plita.design.soil.settlement import compressible_depth
from plita.errors import InputError
from plita.messages import Message

RESISTANCE_FACTOR = 1.4  # γR;v of EN 1997-1, design approach 2


def bearing_factors(friction: float) -> tuple[float, float, float]:
    """Mγ, Mq and Mc of SP 22 Table 5.5, for an angle in degrees."""
    phi = math.radians(friction)
    mc = math.pi / (1 + (phi - math.pi / 2) * math.tan(phi))
    return mc * math.tan(phi) / 4, 1 + mc * math.tan(phi), mc


def bearing(
    code: str,
    borehole: Borehole,
    footing: Footing,
    *,
    mean: float,
    edge: float,
    corner: float | None = None,
    embedment: float | None = None,
    length_to_height: float | None = None,
    tested: bool = False,
) -> Verdict:
    """Service pressures against R (SP 22 5.6.7, 5.6.25, 5.6.26; SNiP 2.02.01-83 2.41, 2.48, 2.49).

    embedment: d1, where the soil beside the base is lower than the ground; by default the base's depth.
    length_to_height: L/H of a rigid structure; None for a flexible one.
    tested: φ and c come from tests, not from tables. The verdict's capacity is R at the base.
    Each deeper layer within the compressible depth is checked at its top.
    """
    sheet, title, base = Sheet(), soil_code(code), footing.depth
    if code == "en-1992":
        raise InputError("code", "EN 1997 has no resistance R", "Use its drained bearing resistance.")
    depth = compressible_depth(code, borehole, footing, mean, sheet)
    d1 = base if embedment is None else embedment
    sheet.given("", {"kt": 1.0 if tested else 1.1})

    def resistance(width: float, below: float) -> float:
        return _resistance(borehole, width, base + below, d1 + below, length_to_height, tested, title, sheet)

    b, length = footing.sides
    capacity = resistance(b, 0.0)
    sheet.check("Mean pressure", "p", "R", title)
    used = [utilisation(mean, capacity)]
    for limit, pressure, symbol, peak, factor in (
        (Message("Edge limit"), Message("Edge pressure"), "pe", edge, 1.2),
        (Message("Corner limit"), Message("Corner pressure"), "pc", corner, 1.5),
    ):
        if peak is not None:
            sheet.given("kPa", {symbol: peak})
            sheet.step(limit, f"Ru = {factor}·{{R}}", factor * capacity, "kPa")
            sheet.check(pressure, symbol, "Ru", title)
            used.append(utilisation(peak, factor * capacity))
    for _, top, _ in borehole.between(base, base + depth)[1:]:
        z = sheet.step("Depth of a deeper layer below the base", "z", top - base, "m")
        alpha = sheet.step("Share of the pressure that reaches it", "α", float(footing.spread(z)))
        weight = sheet.step("Overburden there", "σzg", float(borehole.overburden(top)), "kPa")
        stress = alpha * (mean - float(borehole.overburden(base))) + weight
        sheet.step("Stress there", "σz = {α}·({p} − {σzg0}) + {σzg}", stress, "kPa", title)
        half = (length - b) / 2
        used.append(utilisation(stress, resistance(math.sqrt(footing.area / alpha + half**2) - half, z)))
        sheet.check("Deeper layer", "σz", "R", title)
    return Verdict(float(np.max(used)), capacity, sheet.done("Bearing pressure"))


def drained_bearing(
    borehole: Borehole,
    footing: Footing,
    *,
    vertical: float,
    horizontal: float = 0.0,
    eccentricities: tuple[float, float] = (0.0, 0.0),
) -> Verdict:
    """Design forces against EN 1997-1 D.4 by design approach 2. The capacity is Rd in kN.

    eccentricities: of the resultant, along the footing's width and its length.
    The formula is for one soil: the least φ and c within a width below the base are taken.
    """
    sheet, clause, base = Sheet(), "EN 1997-1 D.4", footing.depth
    sides = footing.sides if footing.length is None else (footing.width, footing.length)
    b, length = sorted(max(side - 2 * abs(e), 1e-9) for side, e in zip(sides, eccentricities, strict=True))
    parts = borehole.between(base, base + max(b, 1e-3))
    friction, c = min(part[0].friction for part in parts), min(part[0].cohesion for part in parts)
    if friction == 0:
        cure = "Give the drained friction angle of every layer within a width below the base."
        raise InputError("friction_angle", "is missing", cure)
    sheet.given("kN", Vd=vertical, Hd=abs(horizontal))
    sheet.given("m", {"B'": b, "L'": length})
    sheet.given("°", φ=friction)
    sheet.given("kPa", c=c, q=(q := float(borehole.overburden(base))))
    sheet.given("kN/m³", γ=(gamma := _mean_weight(borehole, base, parts[-1][2])))
    sheet.given("", γR=RESISTANCE_FACTOR)
    tan, sin, ratio = math.tan(math.radians(friction)), math.sin(math.radians(friction)), b / length
    nq = math.exp(math.pi * tan) * (1 + sin) / (1 - sin)
    sheet.step("Bearing factor", "Nq = e^(π·tan {φ})·tan²(45° + {φ}/2)", nq, "", clause)
    nc = sheet.step("Bearing factor", "Nc = ({Nq} − 1)/tan {φ}", (nq - 1) / tan)
    ng = sheet.step("Bearing factor", "Nγ = 2·({Nq} − 1)·tan {φ}", 2 * (nq - 1) * tan)
    sq = sheet.step("Shape factor", "sq = 1 + {B'}/{L'}·sin {φ}", 1 + ratio * sin)
    sg = sheet.step("Shape factor", "sγ = 1 − 0.3·{B'}/{L'}", 1 - 0.3 * ratio)
    sc = sheet.step("Shape factor", "sc = ({sq}·{Nq} − 1)/({Nq} − 1)", (sq * nq - 1) / (nq - 1))
    m = sheet.step(
        "Exponent, for the worse direction", "m = (2 + {B'}/{L'})/(1 + {B'}/{L'})", (2 + ratio) / (1 + ratio)
    )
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


def _mean_weight(borehole: Borehole, top: float, bottom: float) -> float:
    return float(borehole.overburden(bottom) - borehole.overburden(top)) / max(bottom - top, 1e-9)


def _resistance(
    borehole: Borehole,
    b: float,
    level: float,
    d1: float,
    length_to_height: float | None,
    tested: bool,
    clause: str,
    sheet: Sheet,
) -> float:
    """R under a base of width b at a depth, with the soil averaged below it."""
    parts = borehole.between(level, level + (b / 2 if b < 10 else 4 + 0.1 * b))
    rows = [(layer.friction, layer.cohesion, *SOILS[layer.soil]) for layer, _, _ in parts]
    friction, c, c1, long, short = np.average(rows, axis=0, weights=[part[2] - part[1] for part in parts])
    if any(layer.friction == layer.cohesion == 0 for layer, _, _ in parts):
        raise InputError("friction_angle", "is missing", "Give the friction and cohesion of each layer below the base.")
    c2 = 1.0 if length_to_height is None else float(np.interp(length_to_height, [1.5, 4], [short, long]))
    m_gamma, m_q, m_c = bearing_factors(friction)
    below, above = _mean_weight(borehole, level, parts[-1][2]), _mean_weight(borehole, 0, level)
    kz = 1.0 if b < 10 else 8 / b + 0.2
    for title, unit, values in (
        (Message("Loaded width and embedment"), "m", {"bz": b, "d1": d1}),
        (Message("Mean friction angle"), "°", {"φ": friction}),
        (Message("Mean cohesion"), "kPa", {"c": c}),
        (Message("Mean unit weight, below and above"), "kN/m³", {"γ": below, "γ'": above}),
        (Message("Factor"), "", {"γc1": c1, "γc2": c2, "kz": kz, "Mγ": m_gamma, "Mq": m_q, "Mc": m_c}),
    ):
        for symbol, value in values.items():
            sheet.step(title, symbol, value, unit)
    value = c1 * c2 / (1.0 if tested else 1.1) * (m_gamma * kz * b * below + m_q * d1 * above + m_c * c)
    formula = "R = {γc1}·{γc2}/{kt}·({Mγ}·{kz}·{bz}·{γ} + {Mq}·{d1}·{γ'} + {Mc}·{c})"
    return sheet.step("Design resistance of the soil", formula, float(value), "kPa", clause)
