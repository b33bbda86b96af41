"""The steel and the bars of every surface, from the forces at its result points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plita import progress
from plita.checks.design_report import SurfaceDesign
from plita.checks.development import place, unfold
from plita.checks.punching.areas import Loaded
from plita.checks.results import CheckResult
from plita.checks.settings import DesignBrief
from plita.checks.surfaces.bar_layout import Laid, lay_bars, provided, with_needs
from plita.checks.surfaces.faces import Faces, site_names
from plita.checks.surfaces.forces import SurfaceForces
from plita.checks.surfaces.mesh_error import mesh_errors
from plita.checks.surfaces.surface_checks import judge
from plita.design.minimum_steel import Member
from plita.design.plate import PlateDesign
from plita.design.settings import DesignSettings
from plita.errors import InputError, under_key
from plita.fem.analysis import Analysis
from plita.fem.recovery import FORCES
from plita.fem.results import locate_probe
from plita.messages import Message


@dataclass(frozen=True, eq=False)
class Plates:
    surfaces: tuple[SurfaceDesign, ...]
    probes: dict[str, PlateDesign]
    verdicts: list[CheckResult]
    breaches: Sequence[str]


def reinforce(
    analysis: Analysis, brief: DesignBrief, bases: Mapping[int, DesignSettings], posts: Sequence[Loaded]
) -> Plates:
    fields, model, points = analysis.fields, analysis.fields.model, analysis.fields.points
    comparison = analysis.comparison
    forces = SurfaceForces(fields, bases, posts)
    second = SurfaceForces(comparison.fields, bases, posts) if comparison else None
    surfaces, verdicts, breaches, probes = [], [], list[str](), {}
    hits = {probe: int(locate_probe(fields.structure, probe).cell[0]) for probe in model.probes}
    for index, basis in bases.items():
        surface, own = model.surfaces[index], np.flatnonzero(points.surface == index)
        progress.step(f'Designing "{surface.name}"')
        demand, flat, key = forces.of(index), unfold(fields, index, own), brief.of(surface.name).key
        try:
            needed = demand.design(basis)
            member = Member.of(needed, points.area[own])
            demand, needed = replace(demand, member=member), member.level(basis, demand.thickness, needed)
            with under_key(key):
                laid = lay_bars(brief.of(surface.name), basis, demand, needed, flat, points.axes[own, 2, 2])
        except InputError as refusal:
            if not refusal.key.endswith("design.cover"):
                raise
            raise InputError(f"{key}.cover", f'in "{surface.name}" {refusal.problem}', refusal.cure) from None
        plate, error, errors = with_needs(laid.checked, needed), None, dict[str, float]()
        if second:
            error, errors = mesh_errors(analysis, second, index, demand, basis, laid, plate, flat)
        volume = flat.outline.area * float(np.average(points.thickness[own], weights=points.area[own]))
        drawn = flat.xy, flat.outline, flat.kind, laid.layouts, laid.given
        surfaces.append(SurfaceDesign(surface.name, own, basis, plate, *drawn, volume, error))
        judged = judge(fields, surface.name, own, demand, needed, laid)
        verdicts += [replace(result, error=errors.get(result.check)) for result in judged]
        breaches += _breaches(f"{key}.bars", surface.name, site_names(fields.structure)[surface.name], laid)
        for probe, cell in hits.items():
            if fields.mesh.surface[cell] == index:
                at, solved = np.array([probe.at]), analysis.probes[probe.name][:, None, FORCES]
                one = forces.at(demand, index, at, surface.zones[fields.mesh.zone[cell]].thickness_at(at), solved)
                xy = flat.xy[:1] if flat.kind == "none" else place(fields, index, at)
                probes[probe.name] = with_needs(one.design(laid.basis, provided(laid.layouts, xy)), one.design(basis))
    ordered = {probe.name: probes[probe.name] for probe in model.probes if probe.name in probes}
    return Plates(tuple(surfaces), ordered, verdicts, breaches)


def _breaches(key: str, name: str, faces: Faces, laid: Laid) -> Iterator[str]:
    for layer, rule in laid.breaches:
        yield Message(
            '{key}: in "{surface}", {layer} {breach}.', key=key, surface=name, layer=faces.label(layer), breach=rule
        )
