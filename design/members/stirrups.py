"""Shear in both planes with torsion: the struts, closed stirrups, and the longitudinal steel of the torque."""

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.members.rules import MemberRules
from plita.design.members.sections import Forces, Section
from plita.design.strips import Array


def describe(rules: MemberRules, section: Section, forces: Forces, sheet: Sheet) -> None:
    """Put a member's data on the sheet."""
    concrete, steel = rules.concrete, rules.steel
    sheet.given("mm", b=section.width, h=section.depth, a=section.edge)
    sheet.given("MPa", fc=concrete.fc, fct=concrete.fct, fck=concrete.fck, fy=steel.fy, fyc=steel.fyc, fyw=steel.fyw)
    sheet.given("GPa", Ec=concrete.E, Es=steel.E)
    sheet.given("kN", N=forces.n, V=abs(forces.v), Vs=abs(forces.v_side))
    sheet.given("kN·m", M=forces.m, Ms=abs(forces.m_side), T=abs(forces.t))


def check_shear(rules: MemberRules, section: Section, forces: Forces, stirrups: Array, sheet: Sheet = BLANK) -> Array:
    """The utilisation of the struts or of the given stirrups, whichever is greater."""
    describe(rules, section, forces, sheet)
    sheet.step("Effective depth", "h0 = {h} − {a}", section.depth - section.edge, "mm")
    sheet.step("Effective width", "b0 = {b} − {a}", section.width - section.edge, "mm")
    needed = rules.truss(section, forces, sheet)
    sheet.given("mm²/m", {"Asw,prov": stirrups})
    sheet.check("Stirrups", "Asw", "Asw,prov")
    return np.maximum(needed.struts, utilisation(needed.stirrups, stirrups))


def required_stirrups(rules: MemberRules, section: Section, forces: Forces) -> dict[str, Array]:
    """For each member. A column's bars may ask for a closer spacing."""
    h = np.where(abs(forces.v_side) > abs(forces.v), np.minimum(section.width, section.depth), section.depth)
    spacing = rules.stirrup_spacing(section, h, abs(forces.t))
    return {"stirrups": rules.truss(section, forces).stirrups.max(axis=1), "stirrup_spacing": spacing.min(axis=1)}
