"""Long-term deflection: the elastic one times the growth of curvature by creep and cracking."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from plita.design.calculation import BLANK, Calculation, Sheet, utilisation
from plita.design.codes.snip.cracks import lever_arm
from plita.design.elastic import cracked, uncracked
from plita.design.members.bending import TINY
from plita.design.members.sections import EN, SNIP, Arrays, Materials, Section, zero
from plita.design.strips import Strips
from plita.errors import InputError
from plita.messages import Message

Humidity = Literal["wet", "normal", "dry"]  # of the air: above 75 %, 40 to 75 %, below 40 %
_SP_STRAIN = {"wet": 0.0024, "normal": 0.0028, "dry": 0.0034}  # εb1,red, Table 6.10


@dataclass(frozen=True)
class Spans(Arrays):
    """Spans, each by its most stressed section. Numbers or arrays of any one shape, in kN and m.

    elastic: the deflection under the long-term loads, computed with the plain section and the class's E.
    lasting, total: the moment under the long-term loads, and under all service loads, which crack it.
    area, area_other: the stretched and the compressed bars, both `edge` from their faces.
    """

    span: np.ndarray
    elastic: np.ndarray
    lasting: np.ndarray
    total: np.ndarray
    depth: np.ndarray
    edge: np.ndarray
    area: np.ndarray
    area_other: np.ndarray = field(default_factory=zero)
    width: np.ndarray = field(default_factory=lambda: np.ones(1))


@dataclass(frozen=True)
class Deflection:
    """The factor on the elastic deflection, the result in m, and that over its limit."""

    factor: np.ndarray
    value: np.ndarray
    utilisation: np.ndarray
    work: Callable[[int | tuple[int, ...], Sheet], object] = field(repr=False)

    def working(self, index: int | tuple[int, ...], subject: str = "", combination: str = "") -> Calculation:
        """The calculation for one span."""
        self.work(index, sheet := Sheet())
        return sheet.done("Long-term deflection", subject, combination)


def long_term_deflection(
    materials: Materials, spans: Spans, *, creep: float, ratio: float = 250, humidity: Humidity = "normal"
) -> Deflection:
    """Check the deflection against span/ratio.

    creep: φ(∞, t0) of EN or φb,cr of SP; SNiP has its own factors. humidity: for SNiP and SP.
    """
    if not (ratio > 0 and creep >= 0 and (spans.span > 0).all() and (spans.edge < spans.depth / 2).all()):
        cure = "Give a span and a ratio above zero, creep from zero, and bars in their own half of the section."
        raise InputError("deflection", "cannot be checked", cure)

    def check(at: Spans, sheet: Sheet) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        sheet.given("mm", b=at.width, h=at.depth, a=at.edge, w0=abs(at.elastic))
        sheet.given("m", L=at.span)
        sheet.given("mm²", {"As": at.area, "As'": at.area_other})
        sheet.given("kN·m", Ml=abs(at.lasting), M=np.maximum(abs(at.total), abs(at.lasting)))
        sheet.given("GPa", Ec=materials.concrete.E, Es=materials.steel.E)
        sheet.given("MPa", fct=materials.concrete.fct_ser, fck=materials.concrete.fck)
        sheet.step("Effective depth", "d = {h} − {a}", at.depth - at.edge, "mm")
        if materials.code == SNIP:
            stiffness = _snip(materials, at, humidity, sheet)
        else:
            sheet.given("", φ=creep)
            en = materials.code == EN
            stiffness = _eurocode(materials, at, creep, sheet) if en else _sp(materials, at, creep, humidity, sheet)
        factor = materials.concrete.E * at.width * at.depth**3 / 12 / np.maximum(stiffness, TINY)
        sheet.step("Factor on the elastic deflection", "k = {Ec}·{b}·{h}³/(12·{B})", factor)
        value = sheet.step("Long-term deflection", "w = {k}·{w0}", factor * abs(at.elastic), "mm")
        limit = sheet.step("Limit", f"wu = {{L}}/{ratio:g}", at.span / ratio, "mm")
        sheet.check("Deflection", "w", "wu", materials.clause("1.20", "8.2.21", "7.4.1"))
        return factor, value, utilisation(value, limit)

    return Deflection(*check(spans, BLANK), lambda index, sheet: check(spans.each(lambda a: a[index]), sheet))


def _strips(at: Spans, psi: np.ndarray | float = 1.0) -> Strips:
    return Section(at.width, at.depth, at.edge).strips(at.area / psi, at.area_other)


def _whole(at: Spans, alpha: float) -> np.ndarray:
    """The second moment of the uncracked section."""
    section = uncracked(_strips(at), alpha)
    return at.width * section.modulus * (at.depth - section.depth)


def _cracked(at: Spans, alpha: float, psi: np.ndarray | float = 1.0) -> np.ndarray:
    """The second moment of the cracked section, with the stretched bars stiffer by 1/ψ."""
    state = cracked(_strips(at, psi), alpha, np.ones_like(at.depth), np.zeros_like(at.depth))
    return at.width * state.x / state.concrete_stress


def _cracking(materials: Materials, at: Spans, sheet: Sheet) -> np.ndarray:
    unit = materials.basis.code.cracking(materials.basis, _strips(at), np.ones(1), np.zeros(1))
    return sheet.step("Cracking moment", "Mcr", at.width / unit, "kN·m", materials.clause("4.5", "8.2.11", "7.1"))


def _greatest(at: Spans) -> np.ndarray:
    return np.maximum(np.maximum(abs(at.total), abs(at.lasting)), TINY)


def _eurocode(materials: Materials, at: Spans, creep: float, sheet: Sheet) -> np.ndarray:
    """EN 7.4.3 (7.18) to (7.20)."""
    concrete, steel = materials.concrete, materials.steel
    modulus = sheet.step("Effective modulus", "Eeff = {Ec}/(1 + {φ})", concrete.E / (1 + creep), "GPa", "(7.20)")
    cracking = _cracking(materials, at, sheet)
    whole = sheet.step("Second moment, uncracked", "I1", _whole(at, steel.E / modulus), "mm⁴")
    broken = sheet.step("Second moment, cracked", "I2", _cracked(at, steel.E / modulus), "mm⁴")
    cracks = _greatest(at) > cracking
    zeta = np.where(cracks, 1 - 0.5 * (cracking / _greatest(at)) ** 2, 0.0)
    sheet.step("Cracked share", "ζ = 1 − 0.5·({Mcr}/{M})²", zeta, "", "(7.19)", cracks)
    sheet.step("Cracked share", "ζ", zeta, "", "(7.19)", ~cracks)
    stiffness = modulus / (zeta / np.maximum(broken, 1e-30) + (1 - zeta) / whole)
    return sheet.step("Stiffness", "B = {Eeff}/({ζ}/{I2} + (1 − {ζ})/{I1})", stiffness, "kN·m²", "(7.18)")


def _sp(materials: Materials, at: Spans, creep: float, humidity: Humidity, sheet: Sheet) -> np.ndarray:
    """SP 8.2.25 to 8.2.27."""
    concrete, steel = materials.concrete, materials.steel
    cracking = _cracking(materials, at, sheet)
    cracks, modulus = _greatest(at) > cracking, concrete.E / (1 + creep)
    sheet.step("Long-term modulus", "Eb1 = {Ec}/(1 + {φ})", modulus, "GPa", "8.2.26")
    whole = sheet.step("Second moment, uncracked", "I1", _whole(at, steel.E / modulus), "mm⁴")
    strain = sheet.step("Reduced strain", "εb", _SP_STRAIN[humidity], "", Message("Table 6.10"), cracks)
    reduced = sheet.step("Reduced modulus", "Ered = {fck}/{εb}", concrete.fck / strain, "GPa", "8.2.27", cracks)
    psi = np.maximum(1 - 0.8 * cracking / _greatest(at), 0.2)
    sheet.step("Tension stiffening", "ψs = 1 − 0.8·{Mcr}/{M}", psi, "", "8.2.18", cracks)
    broken = _cracked(at, steel.E / reduced, psi)
    sheet.step("Second moment, cracked, with Es/ψs", "I2", broken, "mm⁴", "8.2.27", cracks)
    stiffness = np.where(cracks, np.minimum(reduced * broken, modulus * whole), modulus * whole)
    sheet.step("Stiffness", "B = min({Ered}·{I2}, {Eb1}·{I1})", stiffness, "kN·m²", "8.2.25", cracks)
    return sheet.step("Stiffness", "B = {Eb1}·{I1}", stiffness, "kN·m²", "8.2.25", ~cracks)


def _snip(materials: Materials, at: Spans, humidity: Humidity, sheet: Sheet) -> np.ndarray:
    """SNiP 4.24 and 4.27 to 4.29. The compressed bars count as under a brief load, which is safe."""
    concrete, steel, d = materials.concrete, materials.steel, at.depth - at.edge
    creep, nu = (3.0, 0.1) if humidity == "dry" else (2.0, 0.15)
    sheet.given("", φb2=creep, ν=nu)
    fresh = _whole(at, alpha := steel.E / concrete.E)
    sheet.step("Second moment, uncracked", "I1", fresh, "mm⁴")
    whole = sheet.step(
        "Stiffness, uncracked",
        "B1 = 0.85·{Ec}·{I1}/{φb2}",
        0.85 * concrete.E * fresh / creep,
        "kN·m²",
        "4.24",
    )
    cracking = _cracking(materials, at, sheet)
    cracks, area = _greatest(at) > cracking, np.maximum(at.area, 1e-15)
    z, zone = lever_arm(materials.basis, _strips(at), abs(at.lasting) / at.width, np.zeros(1))
    xi = sheet.step("Compressed zone", "ξ", zone / d, "", "(161)", cracks)
    sheet.step("Lever arm", "z", z, "mm", "(166)", cracks)
    flange = sheet.step("Compressed bars", "φf", alpha * at.area_other / (0.9 * at.width * d), "", "(164)", cracks)
    psi = np.minimum(1.25 - 0.8 * np.minimum(cracking / _greatest(at), 1), 1)
    sheet.step("Tension stiffening", "ψs = min(1.25 − 0.8·{Mcr}/{M}, 1)", psi, "", "(167)", cracks)
    broken = d * z / (psi / (steel.E * area) + 0.9 / ((xi + flange) * at.width * d * concrete.E * nu))
    formula = "B2 = {d}·{z}/({ψs}/({Es}·{As}) + 0.9/(({ξ} + {φf})·{b}·{d}·{Ec}·{ν}))"
    sheet.step("Stiffness, cracked", formula, broken, "kN·m²", "(160)", cracks)
    return sheet.step("Stiffness", "B", np.where(cracks, np.minimum(broken, whole), whole), "kN·m²")
