"""The tightness classes of EN 1992-3 7.3.1. They apply where there is a head of liquid."""

import numpy as np

from plita.design.calculation import BLANK, MOST_USED, Sheet, utilisation
from plita.design.codes.en1992.materials import National
from plita.design.settings import CrackRules, Leakage
from plita.design.strips import NO_STRESS, Array, Mask

HEALING_STRAIN = 150e-6  # (113)
CLAUSE = "EN 1992-3 7.3.1"


def healing_width(head: Array, h: Array, sheet: Sheet = BLANK) -> Array:
    """(111): wk1, the width up to which a through crack seals itself."""
    sheet.given("m", hD=head)
    formula = "wk1 = min(max(0.2 − 0.005·({hD}/{h} − 5), 0.05), 0.2)"
    width = np.interp(head / h, [5, 35], [2e-4, 5e-5])
    return sheet.step("Width of a through crack that heals", formula, width, "mm", CLAUSE + " (111)")


def least_zone(national: National, h: Array, sheet: Sheet = BLANK) -> Array:
    """(112): xmin, the compression zone that keeps a crack from passing through."""
    zone = np.minimum(national.x_min, national.x_min_ratio * h)
    return sheet.step("Least compression zone", "xmin", zone, "mm", CLAUSE + " (112)")


def crack_limit(rules: CrackRules, national: National, h: Array, leakage: Leakage, sheet: Sheet = BLANK) -> Array:
    """wk1 for a wet crack that passes through or keeps moving, else the ordinary limit."""
    if not rules.tightness or not (leakage.head > 0).any():
        return np.full_like(h, rules.limit)
    healing = healing_width(leakage.head, h, sheet)
    sheet.step("Compression zone under the long-term forces", "x", leakage.x, "mm")
    shallow = leakage.x < least_zone(national, h, sheet)
    sheet.remark("The compression zone is too shallow, so the crack counts as passing through", when=shallow)
    strict = (shallow | _never_tight(rules, leakage, sheet)) & (leakage.head > 0)
    return np.where(strict, np.minimum(healing, rules.limit), rules.limit)


def use(
    rules: CrackRules, national: National, h: Array, leakage: Leakage, restrained: Array, sheet: Sheet = BLANK
) -> Array:
    """Class 2: no crack passes through. Class 3: no tension at all, as under prestress.

    `restrained` is the restrained strain over that which cracks the whole section.
    """
    if rules.tightness == 3:
        used = MOST_USED * (leakage.tension > NO_STRESS)
        sheet.step("Greatest stress at the face", "σct", leakage.tension, "MPa")
        sheet.remark("Class 3 needs a liner, or prestress that leaves no tension", CLAUSE)
    else:
        sheet.step("Compression zone under the long-term forces", "x", leakage.x, "mm")
        used = utilisation(least_zone(national, h, sheet), leakage.x) * leakage.cracked
        used = np.where(_never_tight(rules, leakage, sheet), MOST_USED, used)
    sheet.remark("Restraint cracks the whole section", when=restrained > 1)
    used = np.maximum(used, restrained) * (leakage.head > 0)
    sheet.step("Utilisation of the tightness class", "u", used)
    sheet.check("No leakage", "u", "1", CLAUSE)
    return used


def _never_tight(rules: CrackRules, leakage: Leakage, sheet: Sheet) -> Mask:
    moving = leakage.cracked & ((rules.strain_range or 0) > HEALING_STRAIN)
    sheet.remark("The strain range is too great for cracks to heal", CLAUSE + " (113)", moving)
    sheet.remark("Both faces crack, so the cracks meet", CLAUSE + " (112)", leakage.from_both_faces)
    return moving | leakage.from_both_faces
