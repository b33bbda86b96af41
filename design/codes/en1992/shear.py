"""The concrete's strengths in shear, EN 1992-1-1 6.2.2, which punching and stirrups use too."""

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import BLANK, Sheet
from plita.design.codes.en1992.materials import National
from plita.design.materials import MPA, Concrete
from plita.design.strips import Array


def strut_factor(concrete: Concrete, sheet: Sheet = BLANK) -> float:
    """(6.6N): the share of the strength that is left to struts between shear cracks."""
    return sheet.step("Strut factor", "ν = 0.6·(1 − {fck}/250)", 0.6 * (1 - concrete.fck / MPA / 250), "", "(6.6N)")


def plain_strength(national: National, concrete: Concrete, d: ArrayLike, ratio: ArrayLike, sheet: Sheet) -> Array:
    """(6.2) and (6.47) as a stress, without the axial force."""
    fck, factor = concrete.fck / MPA, national.shear_c / national.gamma_c
    sheet.given("", {"CRd,c": factor})
    rho = sheet.step("Steel ratio, 0.02 at most", "ρl", np.minimum(ratio, 0.02))
    k = sheet.step("Size factor", "k = min(1 + √(200 mm/{d}), 2)", np.minimum(1 + np.sqrt(np.divide(0.2, d)), 2))
    least = national.shear_v_min * k * np.sqrt(k * fck) * MPA
    sheet.step("Least shear strength", f"vmin = {national.shear_v_min:g}" + "·{k}^1.5·√{fck}", least, "MPa", "(6.3N)")
    stress = np.maximum(factor * k * np.cbrt(100 * rho * fck) * MPA, least)
    return sheet.step("Shear strength", "vc = max({CRd,c}·{k}·∛(100·{ρl}·{fck}), {vmin})", stress, "MPa")
