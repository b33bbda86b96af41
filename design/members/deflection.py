"""Long-term deflection: the elastic one times the growth of curvature by creep and cracking."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from plita.design.calculation import BLANK, Calculation, Sheet, utilisation
from plita.design.elastic import cracked, uncracked
from plita.design.members.rules import TINY
from plita.design.members.sections import Arrays, Section, zero
from plita.design.rules import Rules
from plita.design.settings import DesignSettings
from plita.design.strips import Strips
from plita.errors import InputError

Humidity = Literal["wet", "normal", "dry"]  # of the air: above 75 %, 40 to 75 %, below 40 %


@dataclass(frozen=True)
class Spans(Arrays):
    """Spans, each by its most stressed section. Numbers or arrays of any one shape, in kN and m.

    elastic: the deflection under the long-term loads, computed with the plain section and the class's E.
    long_term, total: the moment under the long-term loads, and under all service loads, which crack it.
    area, area_other: the stretched and the compressed bars, both `edge` from their faces.
    """

    span: np.ndarray
    elastic: np.ndarray
    long_term: np.ndarray
    total: np.ndarray
    depth: np.ndarray
    edge: np.ndarray
    area: np.ndarray
    area_other: np.ndarray = field(default_factory=zero)
    width: np.ndarray = field(default_factory=lambda: np.ones(1))

    @property
    def greatest(self) -> np.ndarray:
        return np.maximum(np.maximum(abs(self.total), abs(self.long_term)), TINY)

    def strips(self, psi: np.ndarray | float = 1.0) -> Strips:
        return Section(self.width, self.depth, self.edge).strips(self.area / psi, self.area_other)

    def uncracked_inertia(self, alpha: float) -> np.ndarray:
        section = uncracked(self.strips(), alpha)
        return self.width * section.modulus * (self.depth - section.depth)

    def cracked_inertia(self, alpha: float, psi: np.ndarray | float = 1.0) -> np.ndarray:
        """With the stretched bars stiffer by 1/ψ."""
        state = cracked(self.strips(psi), alpha, np.ones_like(self.depth), np.zeros_like(self.depth))
        return self.width * state.x / state.concrete_stress


class DeflectionRules(Rules, ABC):
    """What a code supplies for deflection."""

    part = "deflection"
    keys: ClassVar[tuple[str, ...]]  # which of "creep" and "humidity" it uses
    limit_clause: ClassVar[str]
    cracking_clause: ClassVar[str]

    @abstractmethod
    def stiffness(self, at: Spans, creep: float, humidity: Humidity, sheet: Sheet) -> np.ndarray:
        """In bending under the long-term loads, in kN·m²."""

    def cracking_moment(self, at: Spans, sheet: Sheet) -> np.ndarray:
        unit = self.basis.code.cracking(self.basis, at.strips(), np.ones(1), np.zeros(1))
        return sheet.step("Cracking moment", "Mcr", at.width / unit, "kN·m", self.cracking_clause)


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
    basis: DesignSettings, spans: Spans, *, creep: float, ratio: float = 250, humidity: Humidity = "normal"
) -> Deflection:
    """Check the deflection against span/ratio. `creep` is the final coefficient; see `DeflectionRules.keys`."""
    rules = DeflectionRules.of(basis)
    if not (ratio > 0 and creep >= 0 and (spans.span > 0).all() and (spans.edge < spans.depth / 2).all()):
        cure = "Give a span and a ratio above zero, creep from zero, and bars in their own half of the section."
        raise InputError("deflection", "cannot be checked", cure)

    def check(at: Spans, sheet: Sheet) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        sheet.given("mm", b=at.width, h=at.depth, a=at.edge, w0=abs(at.elastic))
        sheet.given("m", L=at.span)
        sheet.given("mm²", {"As": at.area, "As'": at.area_other})
        sheet.given("kN·m", Ml=abs(at.long_term), M=np.maximum(abs(at.total), abs(at.long_term)))
        sheet.given("GPa", Ec=basis.concrete.E, Es=basis.steel.E)
        sheet.given("MPa", fct=basis.concrete.fct_ser, fck=basis.concrete.fck)
        sheet.step("Effective depth", "d = {h} − {a}", at.depth - at.edge, "mm")
        stiffness = rules.stiffness(at, creep, humidity, sheet)
        factor = basis.concrete.E * at.width * at.depth**3 / 12 / np.maximum(stiffness, TINY)
        sheet.step("Factor on the elastic deflection", "k = {Ec}·{b}·{h}³/(12·{B})", factor)
        value = sheet.step("Long-term deflection", "w = {k}·{w0}", factor * abs(at.elastic), "mm")
        limit = sheet.step("Limit", f"wu = {{L}}/{ratio:g}", at.span / ratio, "mm")
        sheet.check("Deflection", "w", "wu", rules.limit_clause)
        return factor, value, utilisation(value, limit)

    return Deflection(*check(spans, BLANK), lambda index, sheet: check(spans.each(lambda a: a[index]), sheet))
