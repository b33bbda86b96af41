"""Buckling factors, reduced for imperfection, cracking and creep, and the verdict on them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checks.design_report import BucklingFactors, DesignReport, Listing
from plita.checks.dynamics.common import Meshes, mesh_error, picture
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet, utilisation
from plita.errors import InputError
from plita.fem.dynamics.buckling import Buckling, buckle
from plita.fem.dynamics.geometric_stiffness import build_geometric
from plita.fem.model import Modes
from plita.fem.results import AnalysisResults
from plita.messages import Message, terms

BUCKLING_FACTORS = 3
REDUCTION = 0.042  # 1/20 over 2/√(3(1 − ν²)), with ν = 0.2
USUAL = Message(
    "Linear buckling factors are multiplied by {factor:g} for imperfection, cracking and creep. This is the rule "
    "q ≤ E(t/R)²/20 for concrete domes, divided by the classical buckling pressure of a sphere.",
    factor=REDUCTION,
)
HEADINGS = terms("Load", "Mode", "Linear factor", "Reduced factor")
UNREDUCED = CheckResult.not_checked(
    CheckKind.BUCKLING,
    "",
    Message("Linear factors are shown, with no verdict."),
    Message("Add [design] or modes.reduction."),
)
UNFACTORED = CheckResult.not_checked(
    CheckKind.BUCKLING,
    Message("ultimate combinations"),
    Message("modes.buckling names no ultimate combination, so its check has no load factors."),
    Message("Name one there, or give buckling = true."),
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
    error, warnings = mesh_error(outcome, Message("the buckling factor"), [item.factors for item in (worst, *second)])
    reduction = wanted.reduction or REDUCTION
    checked = bool(outcome.reinforcement or wanted.reduction)
    notes = list(_notes(wanted, found))
    checks = [_verdict(fields, worst, reduction) if checked else UNREDUCED]
    if checked and not set(wanted.buckling) & set(fields.of_kind("ultimate")):
        checks.append(UNFACTORED)
    warnings += _doubts(found)
    rows = [
        (item.name, str(number), factor, reduction * factor)
        for item in found
        for number, factor in enumerate(item.factors.tolist(), 1)
    ]
    shown = enumerate(zip(worst.factors[:2], worst.shapes.T, strict=False), 1)
    return replace(outcome, buckling=BucklingFactors(worst.name, worst.factors, error, reduction)).adding(
        listings=[Listing(Message("Buckling"), HEADINGS, tuple(rows))] * bool(rows),
        modes=[
            picture(
                Message("Buckling mode {number}", number=n),
                Message("{factor:.3g} × ({load})", factor=value, load=worst.name),
                shape,
            )
            for n, (value, shape) in shown
        ],
        checks=checks,
        notes=notes,
        warnings=warnings,
    )


def _notes(wanted: Modes, found: list[Buckling]) -> Iterator[str]:
    if wanted.reduction:
        yield Message(
            "Linear buckling factors are multiplied by {factor:g} for imperfection, cracking and creep "
            "(modes.reduction).",
            factor=wanted.reduction,
        )
    else:
        yield USUAL
    yield from (Message('Nothing buckles under "{load}".', load=item.name) for item in found if not len(item.factors))


def _doubts(found: list[Buckling]) -> Iterator[str]:
    key = "modes.buckling"
    for item in (item for item in found if item.topples):
        yield Message(
            '{key}: {motion}, and would topple under "{load}". The factors take it as held.',
            key=key,
            motion=item.topples,
            load=item.name,
        )
    for name in (item.name for item in found if item.stalled):
        yield Message('{key}: the higher factors of "{load}" do not converge, and are left out.', key=key, load=name)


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
    advice = Message("Thicken it there, or add ribs.") if used > 1 else ""
    return CheckResult(CheckKind.BUCKLING, "", used, at, worst.name, advice, (sheet.done("Buckling", "", worst.name),))
