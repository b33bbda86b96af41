"""Ties of bare steel."""

import numpy as np

from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet, utilisation
from plita.fem.model import Beam
from plita.fem.results import BAR_FIELDS, AnalysisResults
from plita.messages import Message


def check_tie(fields: AnalysisResults, index: int, strength: float) -> CheckResult:
    """Of the beam with that index, whose steel has the design `strength`: in tension, or buckling if that is worse."""
    own, bar, names = fields.model.beams[index], int((fields.mesh.member == index).argmax()), fields.governing("N")
    forces = [float(fields.combine(fields.bars[:, bar, 0, BAR_FIELDS.index("N")], name)) for name in names]
    force, name = max(zip(forces, names, strict=True))
    sheet = Sheet()
    sheet.given("kN", N=force)
    sheet.given("mm²", As=own.section.area)
    sheet.given("MPa", fyd=strength)
    capacity = sheet.step("Resistance", "Nu = {As}·{fyd}", own.section.area * strength, "kN")
    sheet.check("Tension", "N", "Nu")
    at = np.mean(fields.mesh.nodes[fields.mesh.bars[fields.mesh.member == index]], axis=(0, 1))
    needed = Message("It needs {area:.1f} cm² under this force.", area=1e4 * force / strength)
    advice = needed if force > capacity else ""
    used = float(utilisation(force, capacity))
    if min(forces) < -1e-3 * capacity:
        length = float(fields.structure.bars.length[fields.mesh.member == index].sum())
        pressed = _pressed_tie(own, length, -min(forces), at, names[int(np.argmin(forces))])
        if pressed.utilisation > used:
            return pressed
    return CheckResult(CheckKind.TENSION, own.name, used, at, name, advice, (sheet.done("Tension", own.name, name),))


def _pressed_tie(tie: Beam, length: float, force: float, at: np.ndarray, combination: str) -> CheckResult:
    """Euler's force of a solid round bar, with no help from its hangers."""
    sheet, area = Sheet(), tie.section.area
    sheet.given("kN", N=force)
    sheet.given("mm²", As=area)
    sheet.given("MPa", Es=tie.material.E)
    sheet.given("m", l=length)
    critical = np.pi * tie.material.E * area**2 / (4 * length**2)
    sheet.step("Critical force", "Ncr = π·{Es}·{As}²/(4·{l}²)", critical, "kN")
    sheet.check("Compression", "N", "Ncr")
    advice = Message("The tie is in compression, which it cannot carry. Use abutments.") if force > critical else ""
    workings = (sheet.done("Buckling", tie.name, combination),)
    used = float(utilisation(force, critical))
    return CheckResult(CheckKind.BUCKLING, tie.name, used, at, combination, advice, workings)
