"""The steel and the bars of every surface, from the forces at its result points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from plita import progress
from plita.checking.conditions import wet_surfaces
from plita.checking.demand import Demand, Situations, cleaned, liquid_levels
from plita.checking.faces import site_names
from plita.checking.judging import judge
from plita.checking.laying import Laid, lay_bars, provided
from plita.checking.outcome import SurfaceDesign
from plita.checking.posts import Loaded, punched
from plita.checking.results import CheckResult
from plita.checking.shear import corner_averaging, held_points, shear_spans
from plita.checking.unfolding import place, unfold
from plita.design.basis import Basis, Conditions
from plita.design.levelling import Member
from plita.design.plate import PlateDesign
from plita.errors import InputError, under_key
from plita.fem.analysis import Analysis
from plita.fem.model import Material, Model
from plita.fem.recovery import FORCES
from plita.fem.results import Fields, locate_probe
from plita.fem.tendons import Places, prestressed_parts
from plita.files.design import DesignTable
from plita.files.reinforcing import ModelDesignTable

_NEEDS = ("strength", "minimum", "required", "governs", "combination")
UNKNOWN = Conditions()


def basis_for(table: DesignTable, material: Material, conditions: Conditions = UNKNOWN) -> Basis:
    with under_key(f"materials.{material.name}.class"):
        if not material.grade:
            raise InputError("", "is missing, and [design] needs it", 'Give one, such as "B25" or "C30/37".')
        return table.under(conditions).basis(material.grade)


def design_bases(model: Model, table: ModelDesignTable) -> dict[int, Basis]:
    """The basis of each designed surface. It needs no results, so a model is refused before it is solved."""
    if not model.combinations:
        cure = 'Give each case a kind, as in kind = "liquid"; or add [combinations.uls] with factors.'
        raise InputError("combinations", "are missing, and [design] needs them", cure)
    bases, dry, wet = {}, not liquid_levels(model), wet_surfaces(model)
    for index, surface in enumerate(model.surfaces):
        if table.covers(surface.name):
            own = table.of(surface.name)
            if own.tightness and own.head is None and dry:
                problem = "is missing, and the tightness class needs it: no combination holds a liquid"
                raise InputError(f"{table.key(surface.name)}.head", problem, "Give the depth of liquid.")
            bases[index] = basis_for(own, surface.material, Conditions(surface.name in wet))
    for beam in model.beams:
        if table.covers(beam.name) and beam.section.width and beam.material.grade:
            basis_for(table, beam.material)
    return bases


@dataclass(frozen=True, eq=False)
class Plates:
    surfaces: tuple[SurfaceDesign, ...]
    probes: dict[str, PlateDesign]
    verdicts: list[CheckResult]
    breaches: list[str]
    corners: bool  # whether shear was averaged at any


class _Demands:
    """Makes the demand at any points of one mesh."""

    def __init__(self, fields: Fields, posts: Sequence[Loaded] = ()) -> None:
        self.fields, self.posts = fields, posts
        self.situations, self.levels = Situations.of(fields), liquid_levels(fields.model)
        self.held = held_points(fields)

    def at(self, surface: int, positions: np.ndarray, thickness: np.ndarray, solved: np.ndarray) -> Demand:
        level = self.levels.get(self.fields.model.surfaces[surface].name, -np.inf)
        return Demand(
            self.situations,
            cleaned(solved),
            thickness,
            np.maximum(level - positions[:, 2], 0),
            shear_spans(self.fields, self.held, surface, positions),
            punched(self.posts, self.situations, surface, positions),
            tendons=(self.fields.solution, Places(np.full(len(positions), surface), positions))
            if prestressed_parts(self.fields.model)
            else None,
        )

    def of(self, surface: int, rows: np.ndarray) -> Demand:
        points = self.fields.points
        return self.at(surface, points.position[rows], points.thickness[rows], self.fields.smoothed[:, rows, FORCES])


def reinforce(analysis: Analysis, table: ModelDesignTable, posts: Sequence[Loaded]) -> Plates:
    fields, model, points = analysis.fields, analysis.fields.model, analysis.fields.points
    demands, (near_corner, means) = _Demands(fields, posts), corner_averaging(fields)
    second = _Demands(analysis.comparison.fields) if analysis.comparison else None
    surfaces, verdicts, breaches, probes = [], [], [], {}
    hits = {probe: int(locate_probe(fields.structure, probe).cell[0]) for probe in model.probes}
    for index, basis in design_bases(model, table).items():
        surface, own = model.surfaces[index], np.flatnonzero(points.surface == index)
        progress.step(f'Designing "{surface.name}"')
        demand, flat, key = demands.of(index, own), unfold(fields, index, own), table.key(surface.name)
        _average_shear(fields, demand, own, near_corner, means)
        try:
            needed = demand.design(basis)
            member = Member.of(needed, points.area[own])
            demand, needed = replace(demand, member=member), member.level(basis, demand.thickness, needed)
            with under_key(key):
                laid = lay_bars(table.of(surface.name), basis, demand, needed, flat, points.axes[own, 2, 2])
        except InputError as error:
            if not error.key.endswith("design.cover"):
                raise
            raise InputError(f"{key}.cover", f'in "{surface.name}" {error.problem}', error.cure) from None
        surfaces.append(
            SurfaceDesign(
                surface.name,
                own,
                basis,
                _with_needs(laid.checked, needed),
                flat.xy,
                flat.outline,
                flat.kind,
                laid.layouts,
                laid.given,
                flat.outline.area * float(np.average(points.thickness[own], weights=points.area[own])),
                _mesh_error(analysis, second, index, own, basis, needed) if second else None,
            )
        )
        verdicts += judge(fields, surface.name, own, demand, needed, laid, np.isin(own, near_corner))
        label = site_names(fields.structure)[surface.name].label
        breaches += [f'{key}.bars: in "{surface.name}", {label(layer)} {breach}.' for layer, breach in laid.breaches]
        for probe, cell in hits.items():
            if fields.mesh.surface[cell] == index:
                at, solved = np.array([probe.at]), analysis.probes[probe.name][:, None, FORCES]
                one = demands.at(index, at, surface.zones[fields.mesh.zone[cell]].thickness_at(at), solved)
                xy = flat.xy[:1] if flat.kind == "none" else place(fields, index, at)
                probes[probe.name] = _at_probe(replace(one, member=member), basis, laid, xy)
    ordered = {probe.name: probes[probe.name] for probe in model.probes if probe.name in probes}
    return Plates(tuple(surfaces), ordered, verdicts, breaches, bool(np.diff(means.indptr).max(initial=0) > 1))


def _average_shear(fields: Fields, demand: Demand, own: np.ndarray, near: np.ndarray, means: sparse.csr_array) -> None:
    ours = np.isin(near, own)
    for mine, every in zip(demand.solved, fields.smoothed[..., FORCES], strict=True):
        mine[np.searchsorted(own, near[ours]), 6:] = (means @ every[:, 6:])[ours]


def _with_needs(checked: PlateDesign, needed: PlateDesign) -> PlateDesign:
    """The checks of the real bars, with the steel that the basis's own bar needs."""
    beyond = needed.too_thin & ~np.all([check.utilisation <= 1 for check in checked.checks.values()], axis=0)
    reason = np.where(beyond & ~checked.too_thin, needed.reason, checked.reason)
    return replace(checked, **{name: getattr(needed, name) for name in _NEEDS}, reason=reason, too_thin=reason != "")


def _at_probe(demand: Demand, basis: Basis, laid: Laid, xy: np.ndarray) -> PlateDesign:
    bars = provided(laid.layouts, xy)
    return _with_needs(demand.design(laid.basis, bars), demand.design(basis))


def _mesh_error(
    analysis: Analysis, second: _Demands, surface: int, own: np.ndarray, basis: Basis, needed: PlateDesign
) -> np.ndarray:
    """Of each layer's greatest steel: against the greatest that the second mesh needs within an element of it.

    The minimum steel moves in steps, as a strip starts to count as compressed or stretched. A step is no mesh error,
    so both meshes get this one's minimum.
    """
    ours, theirs = analysis.fields.points, second.fields.points
    worst, others = own[needed.required.argmax(axis=0)], np.flatnonzero(theirs.surface == surface)
    distance = np.linalg.norm(theirs.position[others] - ours.position[worst, None], axis=2)
    step = np.abs(theirs.thickness[others] / ours.thickness[worst, None] - 1)
    distance += 1e3 * (step > max(step.min(axis=1).max(), 0.05))  # keep to the same side of a step in thickness
    size = 2 * analysis.fields.mesh.radii[ours.cell[worst]]
    near = distance <= (distance.min(axis=1) + 1.01 * size)[:, None]
    rows = near.any(axis=0)
    other, most = second.of(surface, others[rows]).design(basis), needed.required.max(axis=0)
    required = np.where(other.governs == "minimum", np.clip(most, other.strength, other.required), other.required)
    least = needed.minimum[needed.required.argmax(axis=0), np.arange(len(most))]
    assert analysis.comparison
    return analysis.comparison.error(most, np.maximum((required * near[:, rows].T).max(axis=0), least))
