"""Base shears, wave heights and doubts of the earthquakes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checks.combinations import acting_loads
from plita.checks.design_report import DesignReport, Listing
from plita.checks.results import CheckKind, CheckResult
from plita.fem.dynamics.inertia import weighing
from plita.fem.dynamics.response import Response
from plita.fem.dynamics.seismic import ShakenFields
from plita.fem.nodal_loads import apply_cases
from plita.fem.results import AnalysisResults
from plita.loads.areas import Earth, Liquid
from plita.loads.cases import Case
from plita.loads.earthquake import GRAVITY
from plita.loads.granular import Bulk
from plita.messages import Message, terms

HEAVY = 0.05  # of the shaken mass: a lighter case may be left out of it without a warning
SIGNLESS = Message(
    "An earthquake's results are maxima without a sign. Each combination that has one is taken with eight "
    "patterns of signs, numbered in brackets. Its displacements are not multiplied by q."
)
SLOW_WAVE = Message("A liquid sloshes with a period over 4 s, where the spectrum's last branch was carried on.")


def review_earthquakes(outcome: DesignReport) -> DesignReport:
    fields = outcome.analysis.fields
    if not isinstance(fields, ShakenFields):
        return outcome
    gaps = list(_left_out(outcome))
    waves = [(item, part, part.wave) for item in fields.responses for part in item.parts if part.wave is not None]
    warnings = [warning for item, part, wave in waves for warning in _freeboard(fields, item, part.liquid, wave)]
    if warnings and outcome.reinforcement:
        why = Message("The wave rises above the walls, and its pressure there is not included.")
        cure = Message("Give more freeboard.")
        gaps.append(CheckResult.not_checked(CheckKind.STRENGTH, Message("sloshing wave"), why, cure))
    notes = [SIGNLESS, SLOW_WAVE] if any(part.period > 4 for _, part, _ in waves) else [SIGNLESS]
    listings = [_listing(response) for response in fields.responses]
    warnings += _unweighed(fields)
    outcome = replace(outcome, earthquakes=tuple(fields.responses))
    return outcome.adding(listings=listings, notes=notes, warnings=warnings, checks=gaps)


def _left_out(outcome: DesignReport) -> Iterator[CheckResult]:
    """What a design for an earthquake needs beside its forces."""
    model = outcome.analysis.fields.model
    loads = acting_loads(model, filter(model.shakes, model.combinations))
    sideways = [quake for quake in model.earthquakes.values() if min(quake.axes) < 2]
    walls = dict.fromkeys(name for load in loads if isinstance(load, Earth) and load.k for name in load.on)
    if walls and sideways:
        why = Message("Soil presses harder in an earthquake, and that is not included.")
        cure = Message("Check the walls separately, with the added pressure of the seismic code.")
        yield CheckResult.not_checked(CheckKind.STRENGTH, list(walls), why, cure)
    for name, quake in model.earthquakes.items() if outcome.reinforcement else ():
        if gap := quake.spectrum.detailing_gap:
            yield CheckResult.not_checked(CheckKind.SEISMIC_DETAILING, name, *gap)


def _listing(response: Response) -> Listing:
    total = sum(part.mass for part in response.parts)
    rows: list[tuple[str | float, ...]] = [
        (p.label, p.period, p.mass, p.acceleration, p.shear, "" if p.wave is None else p.wave)
        for p in response.parts
        if p.mass > 0.001 * total
    ]
    rows.append((Message("combined"), "", total, "", response.base_shear, ""))
    headings = terms("Part", "Period, s", "Effective mass, t", "Acceleration, g", "Base shear, kN", "Wave height, m")
    title = Message('Earthquake "{case}" along {axis}', case=response.case, axis="XYZ"[response.axis])
    return Listing(title, headings, tuple(rows))


def _freeboard(fields: AnalysisResults, response: Response, case: str, wave: float) -> Iterator[str]:
    loads = [x for item in fields.model.cases if item.name == case for x in item.loads if isinstance(x, Liquid)]
    cells = np.concatenate([fields.mesh.cells_of(load.on) for load in loads])
    room = fields.mesh.nodes[fields.mesh.cells[cells], 2].max() - loads[0].level
    if wave > room:
        yield Message(
            '{key}: the wave of "{case}" rises {wave:.2f} m, and the walls stand {room:.2f} m above it. '
            "It spills, or strikes the roof with a pressure that is not included.",
            key=f"cases.{response.case}",
            case=case,
            wave=wave,
            room=float(room),
        )


def _unweighed(fields: ShakenFields) -> Iterator[str]:
    """Weights that act beside an earthquake, but do not move in it."""
    model = fields.model
    cases = tuple(Case(case.name, tuple(weighing(case))) for case in model.cases)
    weights = -apply_cases(fields.structure, fields.solution.supports, cases)[0].forces[:, 2::6].sum(axis=1)
    for name, quake in model.earthquakes.items():
        mass = min(sum(part.mass for part in item.parts) for item in fields.responses if item.case == name)
        for case, weight in zip(cases, weights, strict=True):
            share = max((x.factors.get(case.name, 0) for x in model.combinations if x.factors.get(name)), default=0)
            stored = any(isinstance(load, Liquid | Bulk) and load.face > 0 for load in case.loads)
            if case.name not in quake.mass and share and (stored or share * weight > HEAVY * GRAVITY * mass):
                yield Message(
                    '{key}: "{case}" acts beside this earthquake but adds no mass to it. '
                    "Name it here, with 0 if it does not move.",
                    key=f"{quake.key}.mass",
                    case=case.name,
                )
