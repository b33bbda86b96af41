"""A rectangle with rows of bars, in bending with axial force."""

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.members.roots import boundary
from plita.design.members.rules import TINY, MemberRules, Rows
from plita.design.members.sections import Section
from plita.design.strips import Array, Mask


def moment_capacity(
    rules: MemberRules, section: Section, rows: Rows, n: Array, symbol: str, sheet: Sheet = BLANK
) -> Array:
    """The greatest moment about mid-depth under the axial force n."""
    law = rules.failure()
    b, h, fc = section.width, section.depth, law.stress

    def stresses(x: Array) -> list[Array]:
        free = (rules.bar_stress(law, x, d, h, i in (0, len(rows) - 1)) for i, (d, _) in enumerate(rows))
        return [np.clip(stress, -rules.steel.fyc, rules.steel.fy) for stress in free]

    def too_shallow(share: Array) -> Mask:
        x = h * share / (1 - share)
        pull = sum(stress * area for stress, (_, area) in zip(stresses(x), rows, strict=True))
        return np.asarray(pull - fc * b * np.minimum(x, h) > n)

    share = np.clip(boundary(too_shallow, np.shape(n), 32), TINY, 1 - TINY)
    x = h * share / (1 - share)
    clause = rules.clauses["resistance"]
    sheet.step("Stress in the compressed concrete", "σc", fc, "MPa")
    sheet.step("Width of the compressed face", "bc", b, "mm")
    sheet.step("Depth in the plane of bending", "hc", h, "mm")
    depth = sheet.step("Depth of the block that balances N", "x", np.minimum(x, h), "mm", clause)
    moment, formula = fc * b * depth * (h - depth) / 2, "{σc}·{bc}·{x}·({hc} − {x})/2"
    for i, (stress, (d, area)) in enumerate(zip(stresses(x), rows, strict=True), 1):
        sheet.step("Depth of a row of bars", f"d{i}", d, "mm")
        sheet.step("Its area", f"A{i}", area, "mm²")
        sheet.step("Its stress", f"σ{i}", stress, "MPa")
        moment = moment + stress * area * (d - h / 2)
        formula += " + {σ#}·{A#}·({d#} − {hc}/2)".replace("#", str(i))
    return sheet.step("Moment resistance", f"{symbol} = {formula}", moment, "kN·m", clause)


def axial_use(rules: MemberRules, section: Section, area: Array, n: Array, sheet: Sheet = BLANK) -> Array:
    """The axial force against the resistance to even tension or compression."""
    law, steel = rules.failure(), rules.steel
    stress = min(steel.fyc, rules.squash_stress(law))
    capacity = np.where(n > 0, area * steel.fy, law.stress * section.area + area * stress)
    sheet.step("Axial force", "|N|", abs(n), "kN")
    sheet.step("Resistance to that force alone", "Nu", capacity, "kN")
    sheet.check("Axial force", "|N|", "Nu")
    return utilisation(abs(n), capacity)


def steel_limits(area: Array, least: Array, most: Array, clause: str, sheet: Sheet = BLANK) -> Array:
    """An area of bars against its least and greatest."""
    sheet.step("Area of bars", "As", area, "mm²")
    sheet.step("Least area", "As,min", least, "mm²", clause)
    sheet.step("Greatest area", "As,max", most, "mm²")
    sheet.check("Least steel", "As,min", "As", clause)
    sheet.check("Greatest steel", "As", "As,max")
    return np.maximum(utilisation(least, area), utilisation(area, most))
