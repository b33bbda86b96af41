"""Rectangular columns with equal bars round the section, in biaxial bending with axial force."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import BLANK, MOST_USED, Sheet, utilisation
from plita.design.members.bending import (
    TINY,
    axial_use,
    least_in_face,
    moment_capacity,
    steel_limits,
)
from plita.design.members.roots import least_addition
from plita.design.members.sections import EN, Designed, Forces, Materials, Section, per_member, spread
from plita.design.members.slenderness import design_moments, slenderness
from plita.design.members.stirrups import check_shear, describe, link_spacing, truss
from plita.errors import InputError
from plita.messages import Message

MOST_SLENDER = 120.0  # SNiP 5.3, SP 10.2.2


def design_columns(
    materials: Materials,
    section: Section,
    forces: Forces,
    *,
    bars: tuple[int, int] = (2, 2),
    creep: float = 2.0,
    total: ArrayLike | None = None,
    links: ArrayLike | None = None,
) -> Designed:
    """The required "total" and "links", and the checks "strength", "shear" and "steel limits".

    bars: how many stand along the width and along the depth, corners counted in both.
    creep: φ(∞, t0), for EN. All of the load is taken as sustained.
    total, links: the given steel of each member (m², and m²/m for one leg), to be checked.
    """
    if min(bars) < 2 or max(bars) > 20:
        raise InputError("bars", f"is {list(bars)}", "Give from 2 to 20 bars along each side.")
    section, forces = spread(section, forces)
    least, most = _least(materials, section, forces, bars), materials.national.max_ratio * section.area
    start, needed = least.max(axis=1, keepdims=True) + 0 * least, truss(materials, section, forces)

    def at(index: Any) -> tuple[Materials, Section, Forces]:
        return materials, section.each(lambda a: a[index]), forces.each(lambda a: a[index])

    def use(index: Any, added: np.ndarray) -> np.ndarray:
        return _strength(*at(index), start[index] + added, bars, creep, BLANK)

    required = {
        "total": start[:, 0] + least_addition(use, (most - start)[:, 0]),
        "links": needed.links.max(axis=1),
        "link_spacing": link_spacing(materials, section, forces).min(axis=1),
    }
    area = per_member(np.minimum(required["total"], most[:, 0]) if total is None else total, most)
    legs = per_member(required["links"] if links is None else links, most)

    def check(name: str, index: Any, sheet: Sheet) -> np.ndarray:
        if name == "strength":
            return _strength(*at(index), area[index], bars, creep, sheet)
        if name == "shear":
            return check_shear(*at(index), legs[index], sheet)
        clause = materials.clause("5.16", "10.3.6", "9.5.2")
        return steel_limits(area[index], least[index], most[index], clause, sheet)

    used = {name: check(name, ..., BLANK) for name in ("strength", "shear", "steel limits")}
    return Designed(required, used, lambda name, i, j, sheet: check(name, (i, j), sheet))


def _strength(
    materials: Materials,
    section: Section,
    forces: Forces,
    total: np.ndarray,
    bars: tuple[int, int],
    creep: float,
    sheet: Sheet,
) -> np.ndarray:
    """Each plane's resistance under N, joined by EN (5.39), or under SNiP and SP by a straight line."""
    describe(materials, section, forces, sheet)
    sheet.given("mm²", As=total)
    torque = sheet.step("Bars for the torque", "Asl", truss(materials, section, forces).bars, "mm²")
    sheet.check("Bars for the torque", "Asl", "As", when=torque > 0)
    area = sheet.step("Bars left for bending", "An = {As} − {Asl}", np.maximum(total - torque, 0.0), "mm²")
    axial = axial_use(materials, section, area, forces.n, sheet)
    one, uses = area / (2 * sum(bars) - 4), []
    for plane, m, (across, deep), mark in (
        (section, forces.m, bars, ""),
        (section.turned, forces.m_side, bars[::-1], "s"),
    ):
        sheet.remark(Message("In the plane of the width") if mark else Message("In the plane of the depth"))
        pitch = (plane.depth - 2 * plane.edge) / (deep - 1)
        rows = [(plane.edge + i * pitch, one * (across if i in (0, deep - 1) else 2)) for i in range(deep)]
        capacity = np.maximum(moment_capacity(materials, plane, rows, forces.n, "Mu", sheet), TINY)
        moments = design_moments(materials, plane, rows, forces.n, m, creep=creep, sheet=sheet)
        uses += [
            sheet.step("Share used", f"u{mark}{i} = {{M{i}}}/{{Mu}}", utilisation(moment, capacity))
            for i, moment in enumerate(moments, 1)
        ]
    plain, imperfect, side_plain, side_imperfect = uses
    if materials.code == EN:
        squash = materials.concrete.fc * section.area + materials.steel.fy * area
        power = np.interp(-forces.n / squash, [0.1, 0.7, 1], [1, 1.5, 2])
        clause, formula = "5.8.9", "u = max({u2}^{k} + {us1}^{k}, {u1}^{k} + {us2}^{k})^(1/{k})"
        sheet.step("Exponent", "k", power, "", "(5.39)")
        sums = imperfect**power + side_plain**power, plain**power + side_imperfect**power
        used = np.maximum(*sums) ** (1 / power)
    else:
        clause, formula = "", "u = max({u2}, {us2}, {u1} + {us1})"
        used = np.maximum(np.maximum(imperfect, side_imperfect), plain + side_plain)
    sheet.step("Both planes, with the imperfection in either", formula, used, "", clause)
    sheet.step("Its limit", "umax", 1.0)
    sheet.check("Bending with axial force", "u", "umax", clause)
    lam = np.maximum(slenderness(section), slenderness(section.turned))
    too_slender = (lam > MOST_SLENDER) & (forces.n < 0) & (materials.code != EN)
    sheet.step("Greatest slenderness", "λ", lam, when=too_slender)
    sheet.step("Its limit", "λmax", MOST_SLENDER, when=too_slender)
    sheet.check("Slenderness", "λ", "λmax", materials.clause("5.3", "10.2.2", ""), too_slender)
    others = np.maximum(utilisation(torque, total), np.where(too_slender, lam / MOST_SLENDER, 0.0))
    return np.minimum(np.maximum(np.maximum(used, axial), others), MOST_USED)


def _least(materials: Materials, section: Section, forces: Forces, bars: tuple[int, int]) -> np.ndarray:
    """The least total area: EN (9.12N); or so that each face has its share by SNiP Table 38 or SP 10.3.6."""
    if materials.code == EN:
        return np.maximum(-0.1 * forces.n / materials.steel.fy, 0.002 * section.area)
    planes = (section, bars[0]), (section.turned, bars[1])
    shares = (least_in_face(materials, plane, forces.n) / across for plane, across in planes)
    return np.maximum(*shares) * (2 * sum(bars) - 4)
