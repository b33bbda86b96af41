"""The steel and the bars of every surface, from the forces at its result points, and their mesh errors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from plita import progress
from plita.checks.design_report import Reinforcement, SurfaceDesign
from plita.checks.development import place, unfold
from plita.checks.mesh_error import RESOLUTION
from plita.checks.punching.areas import Loaded
from plita.checks.results import CheckResult
from plita.checks.settings import DesignBrief
from plita.checks.shear.demand import FAR
from plita.checks.surfaces.bar_layout import Laid, lay_bars, provided, with_needs
from plita.checks.surfaces.demand import Demand, SurfaceForces
from plita.checks.surfaces.faces import Faces, site_names
from plita.checks.surfaces.surface_checks import judge
from plita.design.minimum_steel import Member
from plita.design.plate import Check
from plita.design.settings import DesignSettings
from plita.errors import InputError, under_key
from plita.fem.analysis import Analysis
from plita.fem.recovery import FORCES
from plita.fem.results import locate_probe
from plita.meshes.merge import within
from plita.messages import Message

TRIED = 12  # of the worst points of each check and each layer


def reinforce(
    analysis: Analysis, brief: DesignBrief, bases: Mapping[int, DesignSettings], posts: Sequence[Loaded]
) -> tuple[Reinforcement, list[CheckResult], list[str]]:
    """With the verdicts, and warnings of the given bars that breach a rule of detailing."""
    fields, model, points = analysis.fields, analysis.fields.model, analysis.fields.points
    forces = SurfaceForces(fields, bases, posts)
    second = SurfaceForces(analysis.comparison.fields, bases, posts) if analysis.comparison else None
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
        volume = flat.outline.area * float(np.average(points.thickness[own], weights=points.area[own]))
        drawn = flat.xy, flat.outline, flat.kind, laid.layouts, laid.given
        design = SurfaceDesign(surface.name, own, basis, with_needs(laid.checked, needed), *drawn, volume)
        error, errors = _mesh_errors(analysis, second, index, design, laid, member) if second else (None, {})
        surfaces.append(replace(design, error=error))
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
    steel = Reinforcement(brief.code.name, forces.situations.names, tuple(surfaces), ordered, len(points.node))
    return steel, verdicts, breaches


def _breaches(key: str, name: str, faces: Faces, laid: Laid) -> Iterator[str]:
    for layer, rule in laid.breaches:
        label = faces.label(layer)
        yield Message('{key}: in "{surface}", {layer} {breach}.', key=key, surface=name, layer=label, breach=rule)


def _mesh_errors(
    analysis: Analysis, second: SurfaceForces, surface: int, design: SurfaceDesign, laid: Laid, member: Member
) -> tuple[np.ndarray, dict[str, float]]:
    """Of each layer's greatest required steel, and of each check's greatest utilisation with the same bars.

    The second mesh is designed round the first one's worst points, and wherever its own forces are extreme.
    """
    assert analysis.comparison
    ours, theirs, whole, plate = analysis.fields.points, second.fields.points, second.of(surface), design.plate
    values = np.c_[plate.required, *(check.utilisation for check in plate.checks.values())]
    worst = design.points[np.unique(np.argsort(-values, axis=0, kind="stable")[:TRIED])]
    positions = theirs.position[theirs.surface == surface]
    sizes = analysis.fields.mesh.radii[ours.cell[worst]] * (1.01 if analysis.comparison.finer else 2.5)
    envelope = second.fields.envelope(whole.solved, whole.situations.names)
    extreme = np.r_[envelope.least.argmin(axis=0), envelope.greatest.argmax(axis=0)]
    if "shear" in plate.checks:
        extreme = np.r_[extreme, _most_sheared(whole, plate.checks["shear"])]
    rows = np.union1d(within(KDTree(positions), ours.position[worst], sizes)[1], extreme)

    other, laid_flat = replace(whole[rows], member=member), design.unfolding != "none"
    xy = place(second.fields, surface, positions[rows]) if laid_flat else np.repeat(design.xy[:1], len(rows), 0)
    found = with_needs(other.design(laid.basis, provided(laid.layouts, xy)), other.design(design.basis))
    error, checks = analysis.comparison.error, {}
    for name, check in plate.checks.items():
        used = float(check.utilisation.max())
        checks[name] = max(float(error(used, found.checks[name].utilisation.max())), RESOLUTION * used)
    return error(plate.required.max(axis=0), found.required.max(axis=0)), checks


def _most_sheared(demand: Demand, ours: Check) -> np.ndarray:
    """Points with the greatest shear that no support relieves, under the combination that governs the first mesh."""
    mix = demand.situations.mix[[max(ours.combination[ours.utilisation.argmax()], 0)]]
    sections = demand.shear.sections(mix, np.tensordot(mix, demand.solved, axes=1))
    stress = np.abs(sections.forces[0, :, 6:]).sum(axis=1) / demand.thickness[sections.point]
    return sections.point[np.argsort(-stress * (sections.span[0] >= FAR))[:TRIED]]
