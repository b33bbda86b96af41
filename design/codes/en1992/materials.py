"""Concrete (Table 3.1) with its strengths in shear (6.2.2), bars (3.2) and the nationally determined values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import BLANK, Sheet
from plita.design.materials import GPA, MPA, Concrete, Steel, find_class
from plita.design.strips import Array
from plita.errors import InputError, suggest
from plita.messages import Message

TITLE = Message("EN 1992-1-1")
_CUBES = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60}
_CUBES |= {28: 35, 32: 40}  # of BS 8500 and DBN V.2.6-98, by the same formulas
_CUBES |= {55: 67, 60: 75, 70: 85, 80: 95, 90: 105}
CONCRETES = {f"C{fck}/{cube}": fck for fck, cube in sorted(_CUBES.items())}
STEELS = {f"B{fyk}{ductility}": fyk for fyk in (400, 450, 500, 550, 600) for ductility in ("", "A", "B", "C")}
STEELS |= {"B500SP": 500, "A400C": 400, "A500C": 500}  # Polish; DSTU 3760 and GOST 34028


@dataclass(frozen=True)
class National:
    """Nationally determined values. The defaults are the recommended ones."""

    gamma_c: float = 1.5  # 2.4.2.4
    gamma_s: float = 1.15
    alpha_cc: float = 1.0  # 3.1.6
    alpha_ct: float = 1.0
    shear_c: float = 0.18  # 6.2.2: CRd,c times γc
    shear_k1: float = 0.15
    shear_v_min: float = 0.035  # the factor of (6.3N)
    stress_k1: float = 0.6  # 7.2: concrete, characteristic combination
    stress_k2: float = 0.45  # concrete, quasi-permanent
    stress_k3: float = 0.8  # steel, characteristic
    crack_k3: float = 3.4  # (7.11)
    crack_k4: float = 0.425
    min_ratio: float = 0.0013  # (9.1N)
    max_ratio: float = 0.04  # 9.2.1.1, 9.6.2
    wall_ratio: float = 0.002  # 9.6.2, both faces together
    x_min: float = 0.05  # EN 1992-3 7.3.1 (112), m
    x_min_ratio: float = 0.2


RECOMMENDED = National()


def national_values(given: Mapping[str, float]) -> National:
    """The recommended values, with those of the file's `national` in their place."""
    known = vars(RECOMMENDED)
    for key, value in given.items():
        if key not in known:
            raise InputError(f"national.{key}", "unknown key", suggest(key, known))
        if not known[key] / 4 <= value <= known[key] * 4 and (value or key not in ("crack_k3", "shear_k1")):
            cure = f"The recommended value is {known[key]:g}; give one within four times that."
            raise InputError(f"national.{key}", f"is {value:g}", cure)
        if key in ("gamma_c", "gamma_s") and value < 1:
            raise InputError(f"national.{key}", "is below 1", "Give a partial factor of at least 1.")
    return National(**given)


def concrete(name: str, national: National = RECOMMENDED) -> Concrete:
    """The class, by the formulas of Table 3.1 and (3.15), (3.16)."""
    known = find_class(name, CONCRETES, "concrete", TITLE)
    fck = CONCRETES[known]
    fcm = fck + 8
    fctm = 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + fcm / 10)
    fcd = national.alpha_cc * fck / national.gamma_c
    fctd = national.alpha_ct * 0.7 * fctm / national.gamma_c
    return Concrete(known, fcd * MPA, fctd * MPA, fck * MPA, fctm * MPA, 22 * (fcm / 10) ** 0.3 * GPA)


def steel(name: str, national: National = RECOMMENDED) -> Steel:
    """Ribbed bars, with the horizontal top branch of 3.2.7."""
    known = find_class(name, STEELS, "steel", TITLE)
    fyk = STEELS[known] * MPA
    fyd = fyk / national.gamma_s
    return Steel(known, fyd, fyd, fyd, fyk, 200 * GPA)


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
