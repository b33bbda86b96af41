"""The pressure under a rigid strip footing that runs along Y, such as the base of a retaining wall."""

from dataclasses import dataclass

import numpy as np

from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Calculation, Sheet, utilisation
from plita.fem.results import AnalysisResults
from plita.messages import Message

EDGE = 1.2  # times the resistance, for the pressure at an edge


@dataclass(frozen=True)
class StripFooting:
    toe: float  # the X of its edges, the lesser first
    heel: float
    underside: float  # its Z
    length: float  # of the modelled slice
    resistance: float  # of the soil

    def check(self, fields: AnalysisResults) -> list[CheckResult]:
        """The bearing pressure, and whether all of the base bears, each in its worst serviceability combination."""
        found = [self._bearing(fields, name) for name in fields.of_kind("total")]
        return [max(own, key=lambda result: result.utilisation) for own in zip(*found, strict=True)]

    def resultants(self, fields: AnalysisResults, name: str) -> tuple[float, float, float]:
        """Of all the model's loads, per metre: down, towards the toe, and the moment about the underside's middle."""

        def sums(source: AnalysisResults) -> np.ndarray:
            loads = source.solution.loading.forces.reshape(-1, len(source.mesh.nodes), 6)
            arms = source.mesh.nodes - [(self.toe + self.heel) / 2, 0, self.underside]
            moments = np.cross(arms, loads[..., :3]) + loads[..., 3:]
            return -np.stack([loads[..., 2], loads[..., 0], moments[..., 1]], axis=-1).sum(axis=1) / self.length

        down, push, moment = fields.combine(fields.derived(sums), name).tolist()
        return down, push, moment

    def _bearing(self, fields: AnalysisResults, name: str) -> tuple[CheckResult, CheckResult]:
        (down, _, moment), width, sheets = self.resultants(fields, name), self.heel - self.toe, (Sheet(), Sheet())
        for sheet in sheets:
            sheet.given("kN/m", N=down)
            sheet.given("kN·m/m", M=abs(moment))
            sheet.given("m", b=width)
        pressed, kern = sheets
        offset = kern.step("Eccentricity", "e = {M}/{N}", abs(moment) / max(down, 1e-9), "m")
        kern.step("Limit", "eu = {b}/6", width / 6, "m")
        kern.check("Contact of the base", "e", "eu")
        pressed.given("kPa", R=self.resistance)
        mean = pressed.step("Mean pressure", "p = {N}/{b}", down / width, "kPa")
        pressed.check("Mean pressure", "p", "R")
        formula, edge = "{p} + 6·{M}/{b}²", mean + 6 * abs(moment) / width**2
        if offset > width / 6:
            formula, edge = "2·{N}/(3·({b}/2 − {M}/{N}))", 2 * down / (3 * max(width / 2 - offset, width / 1e3))
        pressed.step("Pressure at the edge", f"pmax = {formula}", edge, "kPa")
        limit = pressed.step("Limit", f"pu = {EDGE}·{{R}}", EDGE * self.resistance, "kPa")
        pressed.check("Pressure at the edge", "pmax", "pu")
        at = np.array([self.toe if moment > 0 else self.heel, 0, 0])

        def verdict(check: CheckKind, used: np.ndarray, calculation: Calculation) -> CheckResult:
            advice = Message("Widen the base, first of all its toe.") if used > 1 else ""
            return CheckResult(check, "", float(used), at, name, advice, (calculation,))

        return (
            verdict(CheckKind.BEARING, utilisation(max(EDGE * mean, edge), limit), pressed.done("Bearing", "", name)),
            verdict(CheckKind.BASE_CONTACT, utilisation(offset, width / 6), kern.done("Contact of the base", "", name)),
        )
