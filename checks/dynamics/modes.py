"""Natural modes and buckling factors: their tables, pictures and mesh errors, and the verdict on buckling."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checks.design_report import BucklingFactors, DesignReport, Listing, Mode, NaturalModes
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet, utilisation
from plita.errors import InputError
from plita.fem.dynamics.buckling import Buckling, buckle
from plita.fem.dynamics.geometric_stiffness import build_geometric
from plita.fem.dynamics.inertia import build_inertia
from plita.fem.dynamics.system import build_system
from plita.fem.dynamics.vibration import lowest_modes
from plita.fem.equations import Equations, equations_of
from plita.fem.model import Modes
from plita.fem.results import AnalysisResults
from plita.messages import Message, joined, terms
from plita.progress import step

COARSE = 0.05
Meshes = list[tuple[AnalysisResults, Equations]]  # that of the results, then any that they are compared with
PICTURES = 6
BUCKLING_FACTORS = 3
REDUCTION = 0.042  # 1/20 over 2/√(3(1 − ν²)), with ν = 0.2
USUAL = Message(
    "Linear buckling factors are multiplied by {factor:g} for imperfection, cracking and creep. This is the rule "
    "q ≤ E(t/R)²/20 for concrete domes, divided by the classical buckling pressure of a sphere.",
    factor=REDUCTION,
)
HEADINGS = terms("Load", "Mode", "Linear factor", "Reduced factor")


def review_modes(outcome: DesignReport) -> DesignReport:
    fields, comparison = outcome.analysis.fields, outcome.analysis.comparison
    if not (wanted := fields.model.modes):
        return outcome
    both = [fields, comparison.fields] if comparison else [fields]
    meshes = [(own, equations_of(own.structure, own.solution.supports)) for own in both]
    if wanted.count:
        step("Finding the natural modes")
        outcome = _review_vibration(outcome, wanted, meshes)
    if wanted.buckling:
        step("Finding the buckling factors")
        outcome = _review_buckling(outcome, wanted, meshes)
    return outcome


def _picture(title: str, value: str, shape: np.ndarray) -> Mode:
    moved = shape.reshape(-1, 6)[:, :3]
    size = np.linalg.norm(moved, axis=1).max() * np.sign(moved.flat[np.abs(moved).argmax()])
    return Mode(title, value, moved / (size or 1))


def _mesh_error(outcome: DesignReport, what: str, values: list[np.ndarray]) -> tuple[float | None, list[str]]:
    """The largest share by which values may be off, from those of both meshes, and a warning if it is large."""
    comparison, count = outcome.analysis.comparison, min(map(len, values))
    if not comparison or not count:
        return None, []
    ours, theirs = (each[:count] for each in values)
    share = float((comparison.error(ours, theirs) / ours).max())
    warning = Message(
        "{key}: {what} may be off by {share:.0%}. Use a smaller size.", key="mesh", what=what, share=share
    )
    return share, [warning] if share > COARSE else []


def _review_vibration(outcome: DesignReport, wanted: Modes, meshes: Meshes) -> DesignReport:
    systems = [build_system(equations) for _, equations in meshes]
    masses = [build_inertia(fields.structure, fields.solution.supports, wanted.mass, "modes") for fields, _ in meshes]
    found = [lowest_modes(system, inertia, wanted.count) for system, inertia in zip(systems, masses, strict=True)]
    frequencies, total, rigid = 1 / found[0].periods, masses[0].total, systems[0].free.shape[1]
    effective = found[0].participation ** 2
    error, warnings = _mesh_error(outcome, Message("the frequencies"), [1 / each.periods for each in found])
    if (count := len(frequencies)) < wanted.count:
        few = Message("{key}: only {count} modes were found. A finer mesh has more.", key="modes.count", count=count)
        warnings.append(few)
    added = [Message('{share:g} × "{case}"', share=share, case=case) for case, share in wanted.mass.items()]
    notes = [Message("Natural modes are those of the uncracked, unloaded structure, with the mass of its own weight.")]
    notes += [Message("The mass of {cases} is added.", cases=joined(added, " + "))] * bool(added)
    left_out = Message("Rigid motions that nothing restrains are left out of the natural modes: {count}.", count=rigid)
    notes += [left_out] * bool(rigid)
    if len(meshes[0][1].ground.contact.springs):
        notes.append(Message("In the natural modes the subgrade does not lift off."))
    if any(liquid.tank for liquid in masses[0].liquids):
        notes.append(Message("In the natural modes a liquid adds its impulsive mass; its sloshing is not listed."))
    shares = (100 * effective / np.maximum(total, 1e-30)).round(1).tolist()
    rows = [(str(n), f, 1 / f, *row) for n, (f, row) in enumerate(zip(frequencies.tolist(), shares, strict=True), 1)]
    headings = terms("Mode", "Frequency, Hz", "Period, s")
    headings += tuple(Message("Effective mass {axis}, %", axis=axis) for axis in "XYZ")
    listings, modes = [Listing(Message("Natural modes"), headings, tuple(rows))], []
    for number, (frequency, shape) in enumerate(zip(frequencies[:PICTURES], found[0].shapes.T, strict=False), 1):
        value = Message("{frequency:.3g} Hz", frequency=frequency)
        modes.append(_picture(Message("Natural mode {number}", number=number), value, shape))
    outcome = replace(outcome, vibration=NaturalModes(frequencies, error, effective, total, rigid))
    return outcome.adding(listings=listings, modes=modes, notes=notes, warnings=[*masses[0].warnings, *warnings])


def _review_buckling(outcome: DesignReport, wanted: Modes, meshes: Meshes) -> DesignReport:
    fields, equations = meshes[0]
    for name in set(wanted.buckling) - set(fields.names):
        raise InputError("modes.buckling", f'"{name}" alone lifts off the bedding', "Name a combination.")
    geometric = build_geometric(fields.structure)
    count = min(wanted.count or BUCKLING_FACTORS, 10)
    found = [buckle(equations, geometric, fields.recovery, name, count) for name in wanted.buckling]
    worst = min(found, key=lambda item: item.factors.min(initial=np.inf))
    second = [buckle(eq, build_geometric(f.structure), f.recovery, worst.name, 1) for f, eq in meshes[1:]]
    error, warnings = _mesh_error(outcome, Message("the buckling factor"), [item.factors for item in (worst, *second)])
    reduction = wanted.reduction or REDUCTION
    if outcome.reinforcement or wanted.reduction:
        checks = [_verdict(fields, worst, reduction)]
        if not set(wanted.buckling) & set(fields.of_kind("ultimate")):
            why = Message("modes.buckling names no ultimate combination, so its check has no load factors.")
            cure = Message("Name one there, or give buckling = true.")
            checks.append(CheckResult.not_checked(CheckKind.BUCKLING, Message("ultimate combinations"), why, cure))
    else:
        why, cure = terms("Linear factors are shown, with no verdict.", "Add [design] or modes.reduction.")
        checks = [CheckResult.not_checked(CheckKind.BUCKLING, "", why, cure)]
    warnings += _doubts(found)
    rows = [
        (item.name, str(number), factor, reduction * factor)
        for item in found
        for number, factor in enumerate(item.factors.tolist(), 1)
    ]
    listings, modes = [Listing(Message("Buckling"), HEADINGS, tuple(rows))] * bool(rows), []
    for number, (factor, shape) in enumerate(zip(worst.factors[:2], worst.shapes.T, strict=False), 1):
        value = Message("{factor:.3g} × ({load})", factor=factor, load=worst.name)
        modes.append(_picture(Message("Buckling mode {number}", number=number), value, shape))
    outcome = replace(outcome, buckling=BucklingFactors(worst.name, worst.factors, error, reduction))
    return outcome.adding(listings=listings, modes=modes, checks=checks, notes=_notes(wanted, found), warnings=warnings)


def _notes(wanted: Modes, found: list[Buckling]) -> Iterator[str]:
    given = Message(
        "Linear buckling factors are multiplied by {factor:g} for imperfection, cracking and creep (modes.reduction).",
        factor=wanted.reduction or REDUCTION,
    )
    yield given if wanted.reduction else USUAL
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
