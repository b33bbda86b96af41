"""A column's design moment in one plane: imperfections and second-order effects."""

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.codes.snip import code as snip
from plita.design.codes.sp63 import code as sp63
from plita.design.materials import MPA
from plita.design.members.bending import TINY, Rows, least_eccentricity
from plita.design.members.sections import EN, SP, Materials, Section

BUCKLED = 1e6  # the magnifier at and past the critical force


def slenderness(section: Section) -> np.ndarray:
    """l0/i in the plane of the depth."""
    return snip.slenderness(section.strips())


def design_moments(
    materials: Materials,
    section: Section,
    rows: Rows,
    n: np.ndarray,
    m: np.ndarray,
    *,
    creep: float,
    sheet: Sheet = BLANK,
) -> tuple[np.ndarray, np.ndarray]:
    """The moment without and with the imperfection. The first-order moment is taken as constant."""
    h, press = section.depth, np.maximum(-n, 0.0)
    area = sum((a for _, a in rows), np.zeros(1))
    inertia = sum((a * (d - h / 2) ** 2 for d, a in rows), np.zeros(1))
    sheet.step("Compression", "Nc", press, "kN")
    sheet.step("First-order moment", "M0", abs(m), "kN·m")
    sheet.step("Effective length", "l0", section.length, "m")
    sheet.step("Slenderness", "λ = √12·{l0}/{hc}", slenderness(section))
    clause = materials.clause("1.21", "8.1.7", "6.1 (4)")
    least = press * sheet.step("Least eccentricity", "ea", least_eccentricity(materials, section), "mm", clause)
    if materials.code == EN:
        plain = abs(m) + press * _deflection(materials, section, area, inertia, press, creep, sheet)
        sheet.step("Moment with the deflection", "M1 = {M0} + {Nc}·{e2}", plain, "kN·m", "5.8.8.2")
        imperfect = np.maximum(plain + press * section.length / 400, least)
        formula = "M2 = max({M1} + {Nc}·{l0}/400, {Nc}·{ea})"
        return plain, sheet.step("With the imperfection too", formula, imperfect, "kN·m", "5.2 (9)")
    plain = abs(m) * _magnifier(materials, section, inertia, press, abs(m), sheet)
    sheet.step("Moment with the deflection", "M1 = {η}·{M0}", plain, "kN·m")
    first = np.maximum(abs(m), least)
    imperfect = first * _magnifier(
        materials, section, inertia, press, first, sheet if np.all(least > abs(m)) else BLANK
    )
    return plain, sheet.step("With the least eccentricity", "M2 = {η}·max({M0}, {Nc}·{ea})", imperfect, "kN·m")


def _magnifier(
    materials: Materials,
    section: Section,
    bars: np.ndarray,
    press: np.ndarray,
    moment: np.ndarray,
    sheet: Sheet,
) -> np.ndarray:
    """η of SNiP 3.24 (58) and SP 8.1.15."""
    h, clause = section.depth, materials.clause("3.24", "8.1.15", "")
    slender, eccentricity = (slenderness(section) > snip.STOCKY) & (press > 0), moment / np.maximum(press, TINY)
    strut = snip.Strut(h, section.length, eccentricity, section.area * h**2 / 12, bars, slender, "kN")
    critical = (sp63 if materials.code == SP else snip).critical_force(materials.basis, strut, sheet)
    sheet.check("Buckling", "Nc", "Ncr", clause, slender)
    eta = np.where(slender, 1 / np.maximum(1 - press / critical, 1 / BUCKLED), 1.0)
    sheet.step("Magnifier", "η = 1/(1 − {Nc}/{Ncr})", eta, "", clause, slender)
    return sheet.step("Magnifier of a stocky or stretched member", "η", eta, "", clause, ~slender)


def _deflection(
    materials: Materials,
    section: Section,
    area: np.ndarray,
    inertia: np.ndarray,
    press: np.ndarray,
    creep: float,
    sheet: Sheet,
) -> np.ndarray:
    """e2 by the nominal curvature of EN 5.8.8, where the slenderness exceeds (5.13N) with B 1.1 and C 0.7."""
    concrete, steel, lam = materials.concrete, materials.steel, slenderness(section)
    squash = concrete.fc * section.area
    n = sheet.step("Relative force", "n = {Nc}/({fc}·{b}·{h})", press / squash)
    sheet.step("Effective creep ratio", "φef", creep, "", "5.8.4")
    limit = 15.4 / (1 + 0.2 * creep) / np.sqrt(np.maximum(n, TINY))
    slender = lam > sheet.step("Limit", "λlim = 20·1.1·0.7/((1 + 0.2·{φef})·√{n})", limit, "", "5.8.3.1")
    omega = sheet.step("Mechanical steel ratio", "ω", area * steel.fy / squash, when=slender)
    kr = np.clip((1 + omega - n) / (0.6 + omega), 0, 1)
    sheet.step("Axial factor", "Kr = min((1 + {ω} − {n})/(0.6 + {ω}), 1)", kr, "", "(5.36)", slender)
    k_creep = np.maximum(1 + (0.35 + concrete.fck / MPA / 200 - lam / 150) * creep, 1)
    formula = "Kφ = max(1 + (0.35 + {fck}/200 − {λ}/150)·{φef}, 1)"
    sheet.step("Creep factor", formula, k_creep, "", "(5.37)", slender)
    d = section.depth / 2 + np.sqrt(inertia / np.maximum(area, TINY))
    sheet.step("Effective depth", "d", d, "mm", "(5.35)", slender)
    e2 = np.where(slender, kr * k_creep * steel.fy / steel.E / (0.45 * d) * section.length**2 / 10, 0.0)
    sheet.step("Deflection", "e2 = {Kr}·{Kφ}·{fy}/({Es}·0.45·{d})·{l0}²/10", e2, "mm", "(5.33)", slender)
    return sheet.step("Deflection, ignored below the limit", "e2", e2, "mm", when=~slender)
