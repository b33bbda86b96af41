"""Rectangular columns with equal bars round the section, in biaxial bending with axial force."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import BLANK, MOST_USED, Sheet, utilisation
from plita.design.members.bending import axial_use, moment_capacity, steel_limits
from plita.design.members.roots import least_addition
from plita.design.members.rules import TINY, MemberRules, Rows
from plita.design.members.sections import Designed, Forces, Section, per_member, spread
from plita.design.members.stirrups import check_shear, describe, required_stirrups
from plita.design.settings import DesignSettings
from plita.design.strips import Array
from plita.errors import InputError
from plita.messages import Message


def design_columns(
    basis: DesignSettings,
    section: Section,
    forces: Forces,
    *,
    bars: tuple[int, int] = (2, 2),
    creep: float = 2.0,
    total: ArrayLike | None = None,
    stirrups: ArrayLike | None = None,
) -> Designed:
    """The required "total" and "stirrups", and the checks "strength", "shear" and "steel limits".

    bars: how many stand along the width and along the depth, corners counted in both.
    creep: φ(∞, t0), where the code uses it. All of the load is taken as sustained.
    total, stirrups: the given steel of each member (m², and m²/m for one leg), to be checked.
    """
    if min(bars) < 2 or max(bars) > 20:
        raise InputError("bars", f"is {list(bars)}", "Give from 2 to 20 bars along each side.")
    section, forces = spread(section, forces)
    rules = MemberRules.of(basis)
    least, most = rules.least_in_column(section, forces.n, bars), basis.code.most_steel() * section.area
    start = least.max(axis=1, keepdims=True) + 0 * least

    def at(index: Any) -> tuple[MemberRules, Section, Forces]:
        return rules, section.each(lambda a: a[index]), forces.each(lambda a: a[index])

    def use(index: Any, added: Array) -> Array:
        return _strength(*at(index), start[index] + added, bars, creep, BLANK)

    total_needed = start[:, 0] + least_addition(use, (most - start)[:, 0])
    required = {"total": total_needed} | required_stirrups(rules, section, forces)
    area = per_member(np.minimum(required["total"], most[:, 0]) if total is None else total, most)
    legs = per_member(required["stirrups"] if stirrups is None else stirrups, most)

    def check(name: str, index: Any, sheet: Sheet) -> Array:
        if name == "strength":
            return _strength(*at(index), area[index], bars, creep, sheet)
        if name == "shear":
            return check_shear(*at(index), legs[index], sheet)
        return steel_limits(area[index], least[index], most[index], rules.clauses["column steel"], sheet)

    used = {name: check(name, ..., BLANK) for name in ("strength", "shear", "steel limits")}
    return Designed(required, used, lambda name, i, j, sheet: check(name, (i, j), sheet))


def _strength(
    rules: MemberRules,
    section: Section,
    forces: Forces,
    total: Array,
    bars: tuple[int, int],
    creep: float,
    sheet: Sheet,
) -> Array:
    """Each plane's resistance under N, joined by the code's rule."""
    describe(rules, section, forces, sheet)
    sheet.given("mm²", As=total)
    torque = sheet.step("Bars for the torque", "Asl", rules.truss(section, forces).bars, "mm²")
    sheet.check("Bars for the torque", "Asl", "As", when=torque > 0)
    area = sheet.step("Bars left for bending", "An = {As} − {Asl}", np.maximum(total - torque, 0.0), "mm²")
    axial = axial_use(rules, section, area, forces.n, sheet)
    one, uses = area / (2 * sum(bars) - 4), []
    planes = (section, forces.m, bars, ""), (section.turned, forces.m_side, bars[::-1], "s")
    for plane, m, (across, deep), mark in planes:
        sheet.remark(Message("In the plane of the width") if mark else Message("In the plane of the depth"))
        pitch = (plane.depth - 2 * plane.edge) / (deep - 1)
        rows = [(plane.edge + i * pitch, one * (across if i in (0, deep - 1) else 2)) for i in range(deep)]
        capacity = np.maximum(moment_capacity(rules, plane, rows, forces.n, "Mu", sheet), TINY)
        moments = _design_moments(rules, plane, rows, forces.n, m, creep, sheet)
        uses += [
            sheet.step("Share used", f"u{mark}{i} = {{M{i}}}/{{Mu}}", utilisation(moment, capacity))
            for i, moment in enumerate(moments, 1)
        ]
    used = rules.biaxial(section, forces.n, area, uses, sheet)
    return np.minimum(np.maximum(np.maximum(used, axial), utilisation(torque, total)), MOST_USED)


def _design_moments(
    rules: MemberRules, section: Section, rows: Rows, n: Array, m: Array, creep: float, sheet: Sheet
) -> tuple[Array, Array]:
    press = sheet.step("Compression", "Nc", np.maximum(-n, 0.0), "kN")
    sheet.step("First-order moment", "M0", abs(m), "kN·m")
    sheet.step("Effective length", "l0", section.length, "m")
    sheet.step("Slenderness", "λ = √12·{l0}/{hc}", section.slenderness)
    least = rules.least_eccentricity(section)
    sheet.step("Least eccentricity", "ea", least, "mm", rules.clauses["eccentricity"])
    return rules.design_moments(section, rows, press, abs(m), press * least, creep, sheet)
