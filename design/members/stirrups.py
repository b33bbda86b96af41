"""Shear in both planes with torsion: the struts, closed links, and the longitudinal steel of the torque."""

from typing import NamedTuple

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.en1992.shear import strut_factor
from plita.design.codes.snip import code as snip
from plita.design.codes.sp63 import code as sp63
from plita.design.materials import MPA
from plita.design.members.bending import TINY
from plita.design.members.sections import EN, SP, Forces, Materials, Section


class Truss(NamedTuple):
    struts: np.ndarray  # their utilisation
    links: np.ndarray  # m²/m for one leg
    bars: np.ndarray  # m² along the member, for the torque


def describe(materials: Materials, section: Section, forces: Forces, sheet: Sheet) -> None:
    """Put a member's data on the sheet."""
    concrete, steel = materials.concrete, materials.steel
    sheet.given("mm", b=section.width, h=section.depth, a=section.edge)
    sheet.given("MPa", fc=concrete.fc, fct=concrete.fct, fck=concrete.fck, fy=steel.fy, fyc=steel.fyc)
    sheet.given("MPa", fyw=materials.steel.fyw)
    sheet.given("GPa", Ec=concrete.E, Es=steel.E)
    sheet.given("kN", N=forces.n, V=abs(forces.v), Vs=abs(forces.v_side))
    sheet.given("kN·m", M=forces.m, Ms=abs(forces.m_side), T=abs(forces.t))


def truss(materials: Materials, section: Section, forces: Forces, sheet: Sheet = BLANK) -> Truss:
    """What the shears and the torque need."""
    sheet.step("Effective depth", "h0 = {h} − {a}", section.depth - section.edge, "mm")
    sheet.step("Effective width", "b0 = {b} − {a}", section.width - section.edge, "mm")
    return (_eurocode if materials.code == EN else _russian)(materials, section, forces, sheet)


def check_shear(
    materials: Materials, section: Section, forces: Forces, links: np.ndarray, sheet: Sheet = BLANK
) -> np.ndarray:
    """The utilisation of the struts or of the given links, whichever is greater."""
    describe(materials, section, forces, sheet)
    needed = truss(materials, section, forces, sheet)
    sheet.given("mm²/m", {"Asw,prov": links})
    sheet.check("Links", "Asw", "Asw,prov")
    return np.maximum(needed.struts, utilisation(needed.links, links))


def link_spacing(materials: Materials, section: Section, forces: Forces) -> np.ndarray:
    """EN 9.2.2 and 9.2.3; SP 10.3.13; SNiP 5.27. A column's bars may ask for less."""
    h = np.where(abs(forces.v_side) > abs(forces.v), np.minimum(section.width, section.depth), section.depth)
    if materials.code == EN:
        twisted = np.minimum((section.width + section.depth) / 4, np.minimum(section.width, section.depth))
        return np.minimum(0.75 * (h - section.edge), np.where(abs(forces.t) > 1e-3, twisted, np.inf))
    if materials.code == SP:
        return np.minimum(0.5 * (h - section.edge), 0.3)
    return np.where(h <= 0.45, np.minimum(h / 2, 0.15), np.minimum(h / 3, 0.5))


def _eurocode(materials: Materials, section: Section, forces: Forces, sheet: Sheet) -> Truss:
    """EN 6.2.3 and 6.3.2, with the flattest strut that holds. The concrete carries no shear."""
    b, h, a, concrete, steel = section.width, section.depth, section.edge, materials.concrete, materials.steel
    v, side, t = abs(forces.v), abs(forces.v_side), abs(forces.t)
    nu = strut_factor(concrete, sheet)
    wall = np.minimum(np.maximum(b * h / (2 * (b + h)), 2 * a), np.minimum(b, h) / 2)
    sheet.step("Wall of the equivalent tube", "tef", wall, "mm", "6.3.2")
    core = sheet.step("Area inside it", "Ak = ({b} − {tef})·({h} − {tef})", (b - wall) * (h - wall), "m²")
    stress = v / (0.9 * b * (h - a)) + side / (0.9 * h * (b - a)) + t / (2 * core * wall)
    formula = "τ = {V}/(0.9·{b}·{h0}) + {Vs}/(0.9·{h}·{b0}) + {T}/(2·{Ak}·{tef})"
    sheet.step("Shear stress", formula, stress, "MPa", "(6.29)")
    steepest = sheet.step("Its limit, at 45°", "τmax = {ν}·{fc}/2", nu * concrete.fc / 2, "MPa", "(6.9), (6.30)")
    sheet.check("Struts", "τ", "τmax", "(6.29)")
    spare = np.maximum(steepest / np.maximum(stress, TINY), 1.0)
    cot = sheet.step("Flattest strut that holds", "cotθ", np.minimum(spare + np.sqrt(spare**2 - 1), 2.5))
    leg = (np.maximum(v / (h - a), side / (b - a)) / 1.8 + t / (2 * core)) / (steel.fyw * cot)
    formula = "Asw,V = (max({V}/{h0}, {Vs}/{b0})/1.8 + {T}/(2·{Ak}))/({fyw}·{cotθ})"
    sheet.step("One leg of the stirrups", formula, leg, "mm²/m", "(6.8)")
    least = 0.04 * np.sqrt(concrete.fck / MPA) * MPA / steel.fyk * np.where(side > v, np.maximum(b, h), b)
    sheet.step("Least leg", "Asw,min", least, "mm²/m", "(9.5N)")
    needed = sheet.step("Leg needed", "Asw = max({Asw,V}, {Asw,min})", np.maximum(leg, least), "mm²/m")
    bars = t * (b + h - 2 * wall) * cot / (core * steel.fy)
    formula = "Asl = {T}·({b} + {h} − 2·{tef})·{cotθ}/({Ak}·{fy})"
    return Truss(
        utilisation(stress, steepest),
        needed,
        sheet.step("Bars for the torque", formula, bars, "mm²", "(6.28)"),
    )


def _russian(materials: Materials, section: Section, forces: Forces, sheet: Sheet) -> Truss:
    """SNiP 3.30 to 3.32 or SP 8.1.32 to 8.1.34. The torque is carried by a 45° truss through the bars."""
    b, h, a, concrete = section.width, section.depth, section.edge, materials.concrete
    v, side, t, sp = abs(forces.v), abs(forces.v_side), abs(forces.t), materials.code == SP
    clause = materials.clause("3.31, 3.32", "8.1.33, 8.1.34", "")
    stress = v / (b * (h - a)) + side / (h * (b - a))
    sheet.step("Shear stress", "τ = {V}/({b}·{h0}) + {Vs}/({h}·{b0})", stress, "MPa")
    phi = sheet.step("Factor for the axial force", "φn", _axial_factor(materials, section, forces.n), "", clause)
    crushing = np.where(forces.n < 0, np.minimum(phi, 1), 1.0) if sp else snip.strut_factor(concrete)
    sheet.step("Strut factor", "φb", crushing)
    twisting = sheet.step("Torque that crushes the struts", "T0", 0.1 * concrete.fc * b * h * np.minimum(b, h), "kN·m")
    struts = utilisation(stress, 0.3 * crushing * concrete.fc) + t / twisting
    strut_clause = materials.clause("3.30, 3.37", "8.1.32, 8.1.37", "")
    sheet.step("Use of the struts", "u = {τ}/(0.3·{φb}·{fc}) + {T}/{T0}", struts, "", strut_clause)
    sheet.step("Its limit", "umax", 1.0)
    sheet.check("Struts", "u", "umax", strut_clause)
    share = 0.5 if sp else 0.6
    alone = sheet.step(
        "Stress that the concrete carries",
        f"τb = {share}·{{φn}}·{{fct}}",
        share * phi * concrete.fct,
        "MPa",
        clause,
    )
    rest = np.maximum(1 - alone / np.maximum(stress, TINY), 0.0)
    sheet.step("Share left to the stirrups", "r = max(1 − {τb}/{τ}, 0)", rest)
    flows = []
    for force, width, depth, names in ((v, b, h - a, "V b h0 q"), (side, h, b - a, "Vs h b0 qs")):
        if sp:
            flow, least = rest * force / depth, 0.25 * concrete.fct * width
            formula = "@4 = max({r}·{@1}/{@3}, 0.25·{fct}·{@2})"
        else:
            moment = 2 * phi * concrete.fct * width * depth**2
            flow, least = (
                np.maximum((rest * force) ** 2 / moment, rest * force / (2 * depth)),
                alone * width / 2,
            )
            formula = "@4 = max(({r}·{@1})²/(2·{φn}·{fct}·{@2}·{@3}²), {r}·{@1}/(2·{@3}), {τb}·{@2}/2)"
        for i, name in enumerate(names.split(), 1):
            formula = formula.replace(f"@{i}", name)
        active = (rest > 0) & (force / (width * depth) > 0.01 * stress)
        flows.append(np.where(active, np.maximum(flow, least), flow))
        sheet.step("Force in the stirrups", formula, flows[-1], "kN/m", clause, active)
        sheet.step("Force in the stirrups", names.split()[-1], flows[-1], "kN/m", clause, ~active)
    core = sheet.step("Area inside the bars", "Ak = ({b} − 2·{a})·({h} − 2·{a})", (b - 2 * a) * (h - 2 * a), "m²")
    held = alone / np.maximum(stress, TINY)
    shared = np.maximum(*(_sharing(q / d, held * q / d, t / core) for q, d in ((v, h - a), (side, b - a))))
    sheet.step("Added so that T/Tu + Q/Qu ≤ 1", "Δq", shared, "kN/m", materials.clause("", "8.1.42", ""))
    leg = (np.maximum(*flows) + t / core + shared) / (2 * materials.steel.fyw)
    sheet.step("One leg of the stirrups", "Asw = (max({q}, {qs}) + {T}/{Ak} + {Δq})/(2·{fyw})", leg, "mm²/m")
    bars = t * (b + h - 4 * a) / (core * materials.steel.fy)
    sheet.step("Bars for the torque", "Asl = {T}·({b} + {h} − 4·{a})/({Ak}·{fy})", bars, "mm²")
    return Truss(struts, leg, bars)


def _sharing(shear: np.ndarray, concrete: np.ndarray, torque: np.ndarray) -> np.ndarray:
    """How far q with torque/q + shear/(concrete + q) = 1 exceeds the two needs' sum. All are per metre."""
    half = (shear - concrete - torque) / 2
    more = half + np.sqrt(half**2 + shear * torque) - np.maximum(shear - concrete, 0)
    return np.where(torque > 0, np.maximum(more, 0), 0.0)


def _axial_factor(materials: Materials, section: Section, n: np.ndarray) -> np.ndarray:
    """φn of SP 8.1.34, or 1 + φn of SNiP (78) and (79)."""
    if materials.code == SP:
        return sp63.axial_factor(materials.concrete, n / section.area)
    return 1 + snip.axial_factor(materials.concrete, n / (section.width * (section.depth - section.edge)))
