"""The whole structure against floating, sliding and overturning. Loads come at characteristic values."""

import math

from plita.design.calculation import Sheet, utilisation
from plita.design.soil.borehole import Verdict
from plita.design.soil.code import Safety
from plita.messages import Message


def flotation(factors: Safety, *, weight: float, permanent: float, variable: float = 0.0) -> Verdict:
    """The empty structure with the soil on it, against the forces that lift it (kN)."""
    sheet = _start(factors)
    sheet.given("kN", G=weight)
    lift = _disturbing(sheet, factors, max(permanent, 0.0), max(variable, 0.0), "kN")
    holding = factors.holding * weight / factors.resistance
    sheet.step("Holding weight", "Rd = {γstb}·{G}/{γR}", holding, "kN")
    return _verdict(sheet, Message("Flotation"), lift, holding, factors.clause)


def sliding(
    factors: Safety, *, weight: float, friction: float, permanent: float, variable: float = 0.0, uplift: float = 0.0
) -> Verdict:
    """Horizontal forces (kN) against friction on the base, its angle in degrees.

    Cohesion and passive pressure are left out. `uplift` is the groundwater's force on the base.
    """
    sheet = _start(factors)
    sheet.given("kN", G=weight, U=uplift)
    sheet.given("°", δ=friction)
    push = _disturbing(sheet, factors, abs(permanent), abs(variable), "kN")
    pressing = max(factors.holding * weight - factors.permanent * uplift, 0.0)
    holding = pressing * math.tan(math.radians(friction)) / factors.resistance
    sheet.step("Friction on the base", "Rd = max({γstb}·{G} − {γG}·{U}, 0)·tan {δ}/{γR}", holding, "kN")
    return _verdict(sheet, Message("Sliding"), push, holding, factors.clause)


def overturning(factors: Safety, *, holding: float, permanent: float, variable: float = 0.0) -> Verdict:
    """Moments (kN·m) about the edge of the base: of the permanent weight, and of the loads that tip it."""
    sheet = _start(factors)
    sheet.given("kN·m", Mstb=holding)
    tipping = _disturbing(sheet, factors, abs(permanent), abs(variable), "kN·m")
    capacity = factors.holding * holding / factors.resistance
    sheet.step("Holding moment", "Rd = {γstb}·{Mstb}/{γR}", capacity, "kN·m")
    return _verdict(sheet, Message("Overturning"), tipping, capacity, factors.clause)


def _start(factors: Safety) -> Sheet:
    sheet = Sheet()
    sheet.given("", γstb=factors.holding, γG=factors.permanent, γR=factors.resistance)
    return sheet


def _disturbing(sheet: Sheet, factors: Safety, permanent: float, variable: float, unit: str) -> float:
    sheet.given(unit, EG=permanent, EQ=variable)
    sheet.given("", γQ=factors.variable)
    value = factors.permanent * permanent + factors.variable * variable
    return sheet.step("Disturbing loads", "Ed = {γG}·{EG} + {γQ}·{EQ}", value, unit)


def _verdict(sheet: Sheet, title: str, demand: float, capacity: float, clause: str) -> Verdict:
    sheet.check(title, "Ed", "Rd", clause)
    return Verdict(float(utilisation(demand, capacity)), capacity, sheet.done(title))
