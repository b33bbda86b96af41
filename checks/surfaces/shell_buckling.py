"""The buckling of a thin shell under its membrane forces."""

from collections.abc import Sequence

import numpy as np

from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.fem.tendons import Places, without_tendons
from plita.messages import Message


def shell_buckling(
    fields: AnalysisResults, surface: str, radius: float, forces: Sequence[str] = ("Nx", "Ny")
) -> CheckResult:
    """Compression against Et²/(40R), which on a sphere is q ≤ E(t/R)²/20.

    That is 4 % of the classical value: it allows for creep, cracks and errors of shape.
    """
    index = [own.name for own in fields.model.surfaces].index(surface)
    own = np.flatnonzero(fields.points.surface == index)
    names, points, first = fields.governing("Nx"), fields.points, FIELDS.index("Nx")
    membrane = fields.smoothed[:, own, first : first + 3]
    places = Places(points.surface[own], points.position[own])
    columns = [FIELDS.index(force) - first for force in forces]
    least, by = np.zeros((len(own), len(forces))), np.zeros((len(own), len(forces)), int)
    for number, name in enumerate(names):
        values = without_tendons(fields.solution, name, membrane, places)[:, columns]
        by[values < least], least = number, np.minimum(least, values)
    limit = fields.model.surfaces[index].material.E * fields.points.thickness[own, None] ** 2 / (40 * radius)
    used = np.abs(least) / limit
    worst = np.unravel_index(used.argmax(), used.shape)
    advice = Message("Make the shell thicker or more curved.") if used[worst] > 1 else ""
    at, combination = fields.points.position[own[worst[0]]], names[by[worst]]
    sheet = Sheet()
    sheet.given("kN/m", N=abs(least[worst]))
    sheet.given("MPa", E=fields.model.surfaces[index].material.E)
    sheet.given("mm", t=fields.points.thickness[own[worst[0]]])
    sheet.given("m", R=radius)
    title = Message("4 % of the classical force, for imperfection, cracking and creep")
    sheet.step(title, "Ncr = {E}·{t}²/(40·{R})", limit[worst[0], 0], "kN/m")
    sheet.check("Compression", "N", "Ncr")
    workings = (sheet.done("Shell buckling", surface, combination),)
    return CheckResult(CheckKind.SHELL_BUCKLING, surface, float(used[worst]), at, combination, advice, workings)
