"""Long-term deflection of a surface against its supports, with the stiffness that its real bars give."""

from collections.abc import Iterator

import numpy as np

from plita.checks.combinations import Situations
from plita.checks.design_report import Reinforcement, SurfaceDesign
from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import Deflection
from plita.checks.shear.edges import held_points
from plita.design.members.deflection import DeflectionRules, Spans, long_term_deflection
from plita.errors import InputError
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.messages import Message

_W, _MOMENTS = FIELDS.index("w"), [FIELDS.index("Mx"), FIELDS.index("My")]
CANTILEVER = 0.05  # where the deflection is greatest, the sagging moment is less than this share of the greatest


def vet_deflection(project: Project) -> None:
    """Refuse what cannot be checked, before anything is solved."""
    code = project.design.code if project.design else None
    for index, asked in enumerate(project.checks.deflection, 1):
        key = f"checks.deflection[{index}]"
        if not any(item.kind == "long_term" for item in project.model.combinations):
            raise InputError(key, "has no combination to use", 'Add one with kind = "long_term".')
        if not code or DeflectionRules.lack(code):
            continue
        used = DeflectionRules.under(code).keys
        if asked.creep is None and "creep" in used:
            raise InputError(f"{key}.creep", "is missing", "Give the final creep coefficient, as in creep = 2.5.")
        for unused in (name for name in ("creep", "humidity") if name in asked.given and name not in used):
            raise InputError(f"{key}.{unused}", f"is not used by {code.name}", "Remove it.")


def check_deflection(fields: AnalysisResults, reinforcement: Reinforcement, asked: Deflection) -> Iterator[CheckResult]:
    held, situations = held_points(fields, ribs=False), Situations.of(fields)
    for surface in reinforcement.surfaces:
        if surface.name in asked.on and (lack := DeflectionRules.lack(surface.basis.code)):
            yield CheckResult.not_checked(CheckKind.DEFLECTION, surface.name, *lack)
        elif surface.name in asked.on:
            yield _check(fields, situations, surface, held[surface.points], asked)


def _check(
    fields: AnalysisResults, situations: Situations, surface: SurfaceDesign, held: np.ndarray, asked: Deflection
) -> CheckResult:
    own, basis = surface.points, surface.basis
    w, moments = _against_supports(fields, surface, held), fields.smoothed[:, own][..., _MOMENTS]
    material = next(item.material for item in fields.model.surfaces if item.name == surface.name)
    names, service = situations.names[situations.long_term], situations.mix[situations.long_term.start :]
    assert surface.plate.provided is not None
    rows, places = [], []
    for weights in situations.mix[situations.long_term]:
        sag = weights @ w
        place = int(np.abs(sag).argmax())
        sense = 1 if sag[place] < 0 else -1  # of the moments in the span
        bending = sense * np.tensordot(weights, moments, axes=1)
        if bending[place].max() < CANTILEVER * np.abs(bending).max():
            sense, bending = -sense, -bending
        point, axis = np.unravel_index(bending.argmax(), bending.shape)
        face = int(sense < 0)
        bars = [layout.provided(surface.xy[point]).largest[0] if layout else 0.0 for layout in surface.layouts]
        inner = bars[2 * face + 1 - axis] * (basis.outer != "xy"[axis])
        edge = basis.cover[face] + inner + bars[2 * face + axis] / 2
        areas = surface.plate.provided[point, [2 * face + axis, 2 - 2 * face + axis]]
        elastic = abs(sag[place]) * material.E / basis.concrete.E
        greatest = (sense * service @ moments[:, point, axis]).max()
        thickness = fields.points.thickness[own[point]]
        rows.append((asked.span, elastic, bending[point, axis], greatest, thickness, edge, *areas))
        places.append(own[place])
    spans = Spans(*np.array(rows).T)
    found = long_term_deflection(basis, spans, creep=asked.creep or 0, ratio=asked.ratio, humidity=asked.humidity)
    worst = int(found.utilisation.argmax())
    used, at = float(found.utilisation[worst]), fields.points.position[places[worst]]
    advice = Message("Make it thicker, shorten the span, or add bars.") if used > 1 else ""
    workings = (found.working(worst, surface.name, names[worst]),)
    return CheckResult(CheckKind.DEFLECTION, surface.name, used, at, names[worst], advice, workings)


def _against_supports(fields: AnalysisResults, surface: SurfaceDesign, held: np.ndarray) -> np.ndarray:
    """(solved, n): w, less the settlement and the tilt that the surface's supports share."""
    points, values = fields.points, fields.smoothed[:, surface.points]
    if not held.any():
        return values[..., _W]
    positions = points.position[surface.points]
    levers = np.insert(positions - positions[held].mean(axis=0), 0, 1, axis=1)
    if surface.unfolding != "flat":
        shift = values[:, held, :3].mean(axis=1)
        return values[..., _W] - shift @ points.axes[surface.points, 2].T
    plane = np.linalg.lstsq(levers[held], values[:, held, _W].T, rcond=1e-6)[0]
    return values[..., _W] - (levers @ plane).T
