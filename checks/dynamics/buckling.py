"""Buckling factors, reduced for imperfection, cracking and creep, and the verdict on them."""

import numpy as np

from plita.checks.design_report import DesignReport, Listing
from plita.checks.dynamics.common import Meshes, adding, mesh_error, picture
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet, utilisation
from plita.errors import InputError
from plita.fem.dynamics.buckling import Buckling, buckle
from plita.fem.dynamics.geometric_stiffness import build_geometric
from plita.fem.model import Modes
from plita.fem.results import AnalysisResults

BUCKLING_FACTORS = 3
REDUCTION = 0.042  # 1/20 over 2/√(3(1 − ν²)), with ν = 0.2
GIVEN = "Linear buckling factors are multiplied by {:g} for imperfection, cracking and creep (modes.reduction)."
USUAL = (
    f"Linear buckling factors are multiplied by {REDUCTION:g} for imperfection, cracking and creep. This is the rule "
    "q ≤ E(t/R)²/20 for concrete domes, divided by the classical buckling pressure of a sphere."
)
UNREDUCED = CheckResult.not_checked(
    CheckKind.BUCKLING, "", "Linear factors are shown, with no verdict.", "Add [design] or modes.reduction."
)
UNFACTORED = CheckResult.not_checked(
    CheckKind.BUCKLING,
    "ultimate combinations",
    "modes.buckling names no ultimate combination, so its check has no load factors.",
    "Name one there, or give buckling = true.",
)


def review_buckling(outcome: DesignReport, wanted: Modes, meshes: Meshes) -> DesignReport:
    fields, equations = meshes[0]
    for name in set(wanted.buckling) - set(fields.names):
        raise InputError("modes.buckling", f'"{name}" alone lifts off the bedding', "Name a combination.")
    geometric = build_geometric(fields.structure)
    count = min(wanted.count or BUCKLING_FACTORS, 10)
    found = [buckle(equations, geometric, fields.recovery, name, count) for name in wanted.buckling]
    worst = min(found, key=lambda item: item.factors.min(initial=np.inf))
    second = [buckle(eq, build_geometric(f.structure), f.recovery, worst.name, 1) for f, eq in meshes[1:]]
    error, warnings = mesh_error(outcome, "the buckling factor", [item.factors for item in (worst, *second)])
    reduction = wanted.reduction or REDUCTION
    checked = bool(outcome.reinforcement or wanted.reduction)
    notes = [GIVEN.format(reduction) if wanted.reduction else USUAL]
    notes += [f'Nothing buckles under "{item.name}".' for item in found if not len(item.factors)]
    checks = [_verdict(fields, worst, reduction) if checked else UNREDUCED]
    if checked and not set(wanted.buckling) & set(fields.of_kind("ultimate")):
        checks.append(UNFACTORED)
    warnings += [
        f'modes.buckling: {item.topples}, and would topple under "{item.name}". The factors take it as held.'
        for item in found
        if item.topples
    ]
    warnings += [
        f'modes.buckling: the higher factors of "{item.name}" do not converge, and are left out.'
        for item in found
        if item.stalled
    ]
    rows = [
        (item.name, str(number), factor, reduction * factor)
        for item in found
        for number, factor in enumerate(item.factors.tolist(), 1)
    ]
    summary = {
        "buckling_factors": worst.factors.tolist(),
        "buckling_error": error,
        "buckling_load": worst.name,
        "reduction": reduction,
        "reduced_factors": (reduction * worst.factors).tolist(),
    }
    shown = enumerate(zip(worst.factors[:2], worst.shapes.T, strict=False), 1)
    return adding(
        outcome,
        {"modes": summary},
        listings=[Listing("Buckling", ("Load", "Mode", "Linear factor", "Reduced factor"), tuple(rows))] * bool(rows),
        modes=[picture(f"Buckling mode {n}", f"{value:.3g} × ({worst.name})", shape) for n, (value, shape) in shown],
        checks=checks,
        notes=notes,
        warnings=warnings,
    )


def _verdict(fields: AnalysisResults, worst: Buckling, reduction: float) -> CheckResult:
    if not len(worst.factors):
        return CheckResult(CheckKind.BUCKLING, "", 0, combination=worst.name)
    sheet = Sheet()
    sheet.step("Linear buckling factor", "λcr", worst.factors[0])
    sheet.step("Reduction for imperfection, cracking and creep", "ρ", reduction)
    reduced = sheet.step("Reduced factor", "λd = {ρ}·{λcr}", reduction * worst.factors[0])
    sheet.step("Factor of the load that acts", "λ", 1.0)
    sheet.check("Buckling", "λ", "λd")
    used = float(utilisation(1, reduced))
    at = fields.mesh.nodes[np.linalg.norm(worst.shapes[:, 0].reshape(-1, 6)[:, :3], axis=1).argmax()]
    advice = "Thicken it there, or add ribs." if used > 1 else ""
    return CheckResult(CheckKind.BUCKLING, "", used, at, worst.name, advice, (sheet.done("Buckling", "", worst.name),))
