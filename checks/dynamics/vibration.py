"""Natural frequencies, effective masses and shapes for the report."""

from dataclasses import replace

import numpy as np

from plita.checks.design_report import DesignReport, Listing, NaturalModes
from plita.checks.dynamics.common import Meshes, mesh_error, picture
from plita.fem.dynamics.inertia import build_inertia
from plita.fem.dynamics.system import build_system
from plita.fem.dynamics.vibration import lowest_modes
from plita.fem.model import Modes
from plita.messages import Message, joined, terms

PICTURES = 6


def review_vibration(outcome: DesignReport, wanted: Modes, meshes: Meshes) -> DesignReport:
    systems = [build_system(equations) for _, equations in meshes]
    masses = [build_inertia(fields.structure, fields.solution.supports, wanted.mass, "modes") for fields, _ in meshes]
    found = [lowest_modes(system, inertia, wanted.count) for system, inertia in zip(systems, masses, strict=True)]
    frequencies, total, rigid = 1 / found[0].periods, masses[0].total, systems[0].free.shape[1]
    effective = found[0].participation ** 2
    error, warnings = mesh_error(outcome, Message("the frequencies"), [1 / each.periods for each in found])
    if len(frequencies) < wanted.count:
        warnings.append(
            Message(
                "{key}: only {count} modes were found. A finer mesh has more.",
                key="modes.count",
                count=len(frequencies),
            )
        )
    added = [Message('{share:g} × "{case}"', share=share, case=case) for case, share in wanted.mass.items()]
    notes = [Message("Natural modes are those of the uncracked, unloaded structure, with the mass of its own weight.")]
    notes += [Message("The mass of {cases} is added.", cases=joined(added, " + "))] * bool(added)
    if rigid:
        notes.append(
            Message("Rigid motions that nothing restrains are left out of the natural modes: {count}.", count=rigid)
        )
    if len(meshes[0][1].ground.contact.springs):
        notes.append(Message("In the natural modes the subgrade does not lift off."))
    if any(liquid.tank for liquid in masses[0].liquids):
        notes.append(Message("In the natural modes a liquid adds its impulsive mass; its sloshing is not listed."))
    shares = 100 * effective / np.maximum(total, 1e-30)
    rows = [
        (str(n), f, 1 / f, *row)
        for n, (f, row) in enumerate(zip(frequencies.tolist(), shares.round(1).tolist(), strict=True), 1)
    ]
    headings = terms("Mode", "Frequency, Hz", "Period, s")
    headings += tuple(Message("Effective mass {axis}, %", axis=axis) for axis in "XYZ")
    shown = enumerate(zip(frequencies[:PICTURES], found[0].shapes.T, strict=False), 1)
    return replace(outcome, vibration=NaturalModes(frequencies, error, effective, total, rigid)).adding(
        listings=[Listing(Message("Natural modes"), headings, tuple(rows))],
        modes=[
            picture(Message("Natural mode {number}", number=n), Message("{frequency:.3g} Hz", frequency=value), shape)
            for n, (value, shape) in shown
        ],
        notes=notes,
        warnings=[*masses[0].warnings, *warnings],
    )
