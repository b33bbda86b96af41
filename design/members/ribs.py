"""Rectangular ribs with a bottom and a top row of bars, held against buckling by their plate."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.members.bending import axial_use, moment_capacity, steel_limits
from plita.design.members.roots import least_addition
from plita.design.members.rules import TINY, MemberRules
from plita.design.members.sections import Designed, Forces, Section, per_member, spread
from plita.design.members.stirrups import check_shear, describe, required_stirrups
from plita.design.settings import DesignSettings
from plita.design.strips import Array
from plita.errors import InputError
from plita.messages import Message


def design_ribs(
    basis: DesignSettings,
    section: Section,
    forces: Forces,
    *,
    bottom: ArrayLike | None = None,
    top: ArrayLike | None = None,
    stirrups: ArrayLike | None = None,
) -> Designed:
    """The required "bottom", "top" and "stirrups", and the checks "strength", "shear" and "steel limits".

    bottom, top, stirrups: the given steel of each member (m², and m²/m for one leg), to be checked.
    """
    if section.length.any() or section.length_side.any():
        raise InputError("length", "is not used for a rib", "Design a member that can buckle as a column.")
    section, forces = spread(section, forces)
    rules = MemberRules.of(basis)
    least, most = rules.least_in_face(section, np.zeros(1)), basis.code.most_steel() * section.area
    estimate = np.array(_estimate(rules, section, forces)) + _reserve(rules, section, forces)
    faces = np.maximum(estimate, least).max(axis=2)

    def at(index: Any) -> tuple[MemberRules, Section, Forces]:
        return rules, section.each(lambda a: a[index]), forces.each(lambda a: a[index])

    def grown(faces: Array, which: tuple[int, int], room: Array) -> Array:
        """The faces (2, members), with the least steel added to those marked in `which`."""
        low, high = (per_member(face, most) for face in faces)

        def use(index: Any, added: Array) -> Array:
            return _strength(*at(index), low[index] + which[0] * added, high[index] + which[1] * added, BLANK)

        return faces + np.where(np.reshape(which, (2, 1)), least_addition(use, room), 0.0)

    enough = grown(faces, (1, 1), most[:, 0] - faces.max(axis=0))
    possible = np.isfinite(enough[0])
    faces = np.where(possible, enough, least[:, 0])
    for face, which in enumerate(((1, 0), (0, 1))):  # each row may shrink, now that the other is known
        bare = faces.copy()
        bare[face] = least[:, 0]
        faces = np.minimum(faces, grown(bare, which, faces[face] - bare[face]))
    required = dict(zip(("bottom", "top"), np.where(possible, faces, np.inf), strict=True))
    required |= required_stirrups(rules, section, forces)
    lower, upper = (
        per_member(np.minimum(required[face], most[:, 0]) if given is None else given, most)
        for face, given in (("bottom", bottom), ("top", top))
    )
    legs = per_member(required["stirrups"] if stirrups is None else stirrups, most)

    def check(name: str, index: Any, sheet: Sheet) -> Array:
        if name == "strength":
            return _strength(*at(index), lower[index], upper[index], sheet)
        if name == "shear":
            return check_shear(*at(index), legs[index], sheet)
        clause, faces = rules.clauses["rib steel"], []
        for title, area in ((Message("Bottom bars"), lower), (Message("Top bars"), upper)):
            sheet.remark(title)
            faces.append(steel_limits(area[index], least[index], most[index], clause, sheet))
        return np.maximum(*faces)

    used = {name: check(name, ..., BLANK) for name in ("strength", "shear", "steel limits")}
    return Designed(required, used, lambda name, i, j, sheet: check(name, (i, j), sheet))


def _reserve(rules: MemberRules, section: Section, forces: Forces, sheet: Sheet = BLANK) -> Array:
    """What each row gives up to the torque, and to the sideways moment as a couple between its corners."""
    torque = sheet.step("Bars for the torque", "Asl", rules.truss(section, forces).bars, "mm²")
    strength = min(rules.steel.fy, rules.steel.fyc)
    area = torque / 2 + abs(forces.m_side) / (strength * (section.width - 2 * section.edge))
    formula = "Ar = {Asl}/2 + {Ms}/(min({fy}, {fyc})·({b} − 2·{a}))"
    return sheet.step("Kept in each row for the torque and the sideways moment", formula, area, "mm²")


def _moment(rules: MemberRules, section: Section, forces: Forces) -> Array:
    return np.maximum(np.maximum(abs(forces.m), -forces.n * rules.least_eccentricity(section)), TINY)


def _estimate(rules: MemberRules, section: Section, forces: Forces) -> tuple[Array, Array]:
    """Bottom and top areas if the bars yield."""
    law, steel = rules.failure(), rules.steel
    d, lever = section.depth - section.edge, section.depth - 2 * section.edge
    about_bars = _moment(rules, section, forces) - forces.n * lever / 2
    whole = law.stress * section.width * d**2
    ratio = np.clip(about_bars / whole, 0, law.limit * (1 - law.limit / 2))
    couple = (about_bars - ratio * whole) / lever  # compresses the other row; negative if both are stretched
    stretched = np.maximum((1 - np.sqrt(1 - 2 * ratio)) * whole / d + couple + forces.n, 0) / steel.fy
    other = np.where(couple > 0, couple / steel.fyc, -couple / steel.fy)
    return np.where(forces.m >= 0, stretched, other), np.where(forces.m >= 0, other, stretched)


def _before_cracking(
    rules: MemberRules, section: Section, forces: Forces, stretched: Array, other: Array, sheet: Sheet
) -> Forces:
    """Forces below those that crack the rib are raised towards them, by 15 % at most: SNiP 1.19, SP 8.1.3."""
    code, width = rules.basis.code, section.width
    if code.brittle_margin == 1:
        return forces
    cracks = code.cracking(rules.basis, section.strips(stretched, other), abs(forces.m) / width, forces.n / width)
    factor = np.clip(1 / np.maximum(cracks, TINY), 1, code.brittle_margin)
    factor = np.where(forces.n + 6 * abs(forces.m) / section.depth > 0, factor, 1.0)
    title = Message("Factor on moment and tension, as they are below those that crack the section")
    sheet.step(title, "kcrc", factor, "", code.clauses["brittle"], factor > 1)
    return replace(forces, m=factor * forces.m, n=np.maximum(factor * forces.n, forces.n))


def _strength(rules: MemberRules, section: Section, forces: Forces, bottom: Array, top: Array, sheet: Sheet) -> Array:
    describe(rules, section, forces, sheet)
    sheet.given("mm²", Ab=bottom, At=top)
    reserve = _reserve(rules, section, forces, sheet)
    lesser = sheet.step("The lighter row", "Amin = min({Ab}, {At})", np.minimum(bottom, top), "mm²")
    sheet.check("Torque and sideways moment", "Ar", "Amin", when=reserve > 0)
    stretched, other = (
        np.maximum(np.where(forces.m >= 0, *pair) - reserve, 0) for pair in ((bottom, top), (top, bottom))
    )
    forces = _before_cracking(rules, section, forces, stretched, other, sheet)
    axial = axial_use(rules, section, stretched + other, forces.n, sheet)
    near, far = section.edge, section.depth - section.edge
    moment = sheet.step("Moment, with the least eccentricity", "Md", _moment(rules, section, forces), "kN·m")
    capacity = moment_capacity(rules, section, [(near, other), (far, stretched)], forces.n, "Mu", sheet)
    sheet.check("Bending with axial force", "Md", "Mu")
    reverse = moment_capacity(rules, section, [(near, stretched), (far, other)], forces.n, "Mu")
    either = moment > np.maximum(abs(forces.m), TINY)  # the least eccentricity may lie on either side
    sheet.step("Moment resistance the other way", "Mu'", reverse, "kN·m", when=either)
    sheet.check("The other face", "Md", "Mu'", when=either)
    lopsided = ~either & (reverse < 0)  # unequal rows under a great axial force need some moment
    sheet.step("Least moment under which the other face holds", "Mmin", -reverse, "kN·m", when=lopsided)
    sheet.check("The other face", "Mmin", "Md", when=lopsided)
    other_face = np.where(either, utilisation(moment, reverse), utilisation(-reverse, moment))
    return np.max([axial, utilisation(moment, capacity), other_face, utilisation(reserve, lesser)], axis=0)
