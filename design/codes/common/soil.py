"""The soil's design resistance R and the factors for stability, which SNiP 2.02.01-83 and SP 22 share."""

import math
from typing import Any, ClassVar

import numpy as np

from plita.design.calculation import Sheet, utilisation
from plita.design.soil.borehole import SOILS, Borehole, Footing, Verdict
from plita.design.soil.code import BaseLoad, Safety, SoilCode
from plita.design.soil.settlement import compressible_depth
from plita.errors import InputError
from plita.messages import Message


class RussianSoil(SoilCode):
    safety: ClassVar = {
        "flotation": Safety(0.9, 1.1, 1.4),
        "sliding": Safety(0.9, 1.15, 1.4, 1.3),
        "overturning": Safety(0.9, 1.15, 1.4, 1.5),
    }
    ultimate_bearing, beta = False, 0.8
    bearing_keys = ("embedment", "length_to_height", "tested")

    def bearing(self, borehole: Borehole, footing: Footing, load: BaseLoad, **settings: Any) -> Verdict:
        """Service pressures against R (SP 22 5.6.7, 5.6.25, 5.6.26; SNiP 2.02.01-83 2.41, 2.48, 2.49).

        embedment: d1, where the soil beside the base is lower than the ground; by default the base's depth.
        length_to_height: L/H of a rigid structure; None for a flexible one.
        tested: φ and c come from tests, not from tables. The verdict's capacity is R at the base.
        Each deeper layer within the compressible depth is checked at its top.
        """
        sheet, title, base, mean = Sheet(), self.title, footing.depth, load.mean
        embedment, length_to_height, tested = map(settings.get, self.bearing_keys)
        depth = compressible_depth(self, borehole, footing, mean, sheet)
        d1 = base if embedment is None else embedment
        sheet.given("", kt=(kt := 1.0 if tested else 1.1))

        def resistance(width: float, below: float) -> float:
            return _resistance(borehole, width, base + below, d1 + below, length_to_height, kt, title, sheet)

        b, length = footing.sides
        capacity = resistance(b, 0.0)
        sheet.check("Mean pressure", "p", "R", title)
        used = [utilisation(mean, capacity)]
        for limit, pressure, symbol, peak, factor in (
            (Message("Edge limit"), Message("Edge pressure"), "pe", load.edge, 1.2),
            (Message("Corner limit"), Message("Corner pressure"), "pc", load.corner, 1.5),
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


def bearing_factors(friction: float) -> tuple[float, float, float]:
    """Mγ, Mq and Mc of SP 22 Table 5.5, for an angle in degrees."""
    phi = math.radians(friction)
    mc = math.pi / (1 + (phi - math.pi / 2) * math.tan(phi))
    return mc * math.tan(phi) / 4, 1 + mc * math.tan(phi), mc


def _resistance(
    borehole: Borehole, b: float, level: float, d1: float, l_over_h: float | None, kt: float, clause: str, sheet: Sheet
) -> float:
    """R under a base of width b at a depth, with the soil averaged below it."""
    parts = borehole.between(level, level + (b / 2 if b < 10 else 4 + 0.1 * b))
    rows = [(layer.friction, layer.cohesion, *SOILS[layer.soil]) for layer, _, _ in parts]
    friction, c, c1, long, short = np.average(rows, axis=0, weights=[part[2] - part[1] for part in parts])
    if any(layer.friction == layer.cohesion == 0 for layer, _, _ in parts):
        raise InputError("friction_angle", "is missing", "Give the friction and cohesion of each layer below the base.")
    c2 = 1.0 if l_over_h is None else float(np.interp(l_over_h, [1.5, 4], [short, long]))
    m_gamma, m_q, m_c = bearing_factors(friction)
    below, above = borehole.mean_weight(level, parts[-1][2]), borehole.mean_weight(0, level)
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
    value = c1 * c2 / kt * (m_gamma * kz * b * below + m_q * d1 * above + m_c * c)
    formula = "R = {γc1}·{γc2}/{kt}·({Mγ}·{kz}·{bz}·{γ} + {Mq}·{d1}·{γ'} + {Mc}·{c})"
    return sheet.step("Design resistance of the soil", formula, float(value), "kPa", clause)
