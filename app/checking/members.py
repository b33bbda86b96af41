"""Columns and ribs: their lengths and forces from the model, real bars, and the checks of those bars."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plita import progress
from plita.checking.bracing import free_runs, may_sway
from plita.checking.conditions import member_conditions
from plita.checking.demand import Situations, cleaned
from plita.checking.outcome import MemberDesign
from plita.checking.plates import basis_for
from plita.checking.results import CheckKind, CheckResult
from plita.design.members import Forces, Materials, Section
from plita.design.members.cages import Cage, column_cage, rib_cage
from plita.design.members.cracking import Cracks, InService
from plita.design.ultimate import COMPRESSED
from plita.errors import InputError
from plita.fem.model import Beam
from plita.fem.results import Fields
from plita.files.reinforcing import BeamDesignTable, ModelDesignTable
from plita.meshes.mesh import edge_keys

BRACED = (
    "A column's effective length is the distance between the points that hold it, or twice that to a free end, "
    "unless design.beams gives another. This takes the structure as braced."
)
ORDINARY = "Tightness and restraint apply to surfaces. Cracks in beams and columns keep to crack_limit."
TOO_SMALL = "The section is too small: no bars that fit can serve. Enlarge it, or use a stronger concrete."


@dataclass(frozen=True, eq=False)
class Members:
    designs: tuple[MemberDesign, ...]
    verdicts: list[CheckResult]
    warnings: list[str]
    notes: list[str]


def design_members(fields: Fields, table: ModelDesignTable) -> Members:
    mesh, situations = fields.mesh, Situations.of(fields)
    names = situations.names[situations.ultimate]
    beams = [(index, beam) for index, beam in enumerate(fields.model.beams) if table.covers(beam.name)]
    if not beams or not names:
        return Members((), [], [], [])
    lying = np.isin(edge_keys(fields.structure.ties.original[mesh.bars]), edge_keys(mesh.edges.nodes))
    runs, free_end = free_runs(fields)
    designs, verdicts, warnings, assumed = [], list[CheckResult](), [], []
    for index, beam in beams:
        bars, own = np.flatnonzero(mesh.member == index), table.beams.get(beam.name, BeamDesignTable())
        if not beam.section.width:
            warnings.append(f"beams.{beam.name}: was not designed, as it is no rectangle. Give width and height.")
            continue
        if not beam.material.grade:
            warnings.append(f"beams.{beam.name}: was not designed, as its material has no class of concrete.")
            continue
        progress.step(f'Designing "{beam.name}"')
        materials = Materials(basis_for(table, beam.material, member_conditions(fields, index)))
        loose = bars[~lying[bars]]
        at_ends = np.tensordot(situations.mix, fields.bars[:, bars], axes=1)
        within = _within(at_ends[:, ~lying[bars]], fields.structure.bars.length[loose])
        ends = cleaned(np.concatenate([at_ends.reshape(len(at_ends), -1, 6), within], axis=1))
        forces, rest = _forces(ends[: len(names)].reshape(1, -1, 6)), ends[len(names) :]
        service = InService(_forces(rest), len(fields.of_kind("long_term"))) if len(rest) else None
        pressed = -forces.n.min() > COMPRESSED * materials.concrete.fc * beam.section.area
        upright = np.abs(fields.structure.bars.axes[bars, 0, 2]).min() > 0.7
        length = 0.0
        if own.effective_length or (len(loose) and (pressed or upright or own.length_factor or own.bars)):
            factor = own.length_factor or 1.0 + free_end[loose]
            length = own.effective_length or float((runs[loose] * factor).max())
            assumed += [beam.name] * (not own.effective_length and not own.length_factor)
        try:
            cage = _cage(materials, beam, own, length, forces, service)
        except InputError as error:
            warnings.append(f"beams.{beam.name}: was not designed, as the {error.key} {error.problem}. {error.cure}")
            continue
        total = float(fields.structure.bars.length[bars].sum())
        sizes = cage.mass * total, beam.section.area * total
        designs.append(MemberDesign(beam.name, "column" if length else "rib", cage.required, *cage.words, *sizes))
        places = np.r_[mesh.nodes[mesh.bars[bars].ravel()], mesh.nodes[mesh.bars[loose]].mean(axis=1)]
        verdicts += _verdicts(beam.name, cage, names, places)
        if cage.cracks:
            verdicts += _in_service(beam.name, cage.cracks, situations.names[len(names) :], places)
    if assumed and may_sway(fields):
        cure = "Give their length_factor in [design.beams.NAME]."
        warnings.append(f"design.beams: the columns were taken as braced, but no wall or support braces them. {cure}")
    special = any(own.tightness or own.restraint for own in (table, *table.surfaces.values()))
    return Members(
        tuple(designs), verdicts, warnings, [BRACED] * bool(assumed) + [ORDINARY] * bool(special and designs)
    )


def _within(ends: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """(combinations, bars, 6) where the shear passes 0 under an even load, and else in the middle of the bar."""
    first, last = ends[:, :, 0], ends[:, :, 1]
    turns = first[..., 2] * last[..., 2] < 0
    share = np.where(turns, first[..., 2] / np.where(turns, first[..., 2] - last[..., 2], 1), 0.5)[..., None]
    forces = first + share * (last - first)
    forces[..., 4:] += (first - last)[..., [2, 1]] * lengths[:, None] * share * (1 - share) / 2
    return forces


def _forces(ends: np.ndarray) -> Forces:
    n, v_side, v, t, m, m_side = np.moveaxis(ends, -1, 0)
    return Forces(n, m, m_side, v, v_side, t)


def _cage(
    materials: Materials, beam: Beam, own: BeamDesignTable, length: float, forces: Forces, service: InService | None
) -> Cage:
    cover = own.cover or max(materials.basis.cover)

    def section(edge: float) -> Section:
        return Section(*np.array([beam.section.width, beam.section.height, edge, length, length]))

    if length:
        return column_cage(materials, section, forces, service, cover, own.bars, own.creep)
    return rib_cage(materials, section, forces, service, cover)


def _verdicts(name: str, cage: Cage, combinations: tuple[str, ...], places: np.ndarray) -> Iterator[CheckResult]:
    """The cage's states count through the combinations, and within each through the places."""
    names = np.repeat(np.array(combinations, dtype=object), len(places)).tolist()
    for check, used in cage.checked.utilisation.items():
        worst, working = int(used[0].argmax()), cage.checked.working(check, 0, name, names)
        advice = TOO_SMALL if used.max() > 1 else ""
        yield CheckResult(
            CheckKind(check), name, float(used.max()), places[worst % len(places)], names[worst], advice, (working,)
        )


def _in_service(name: str, cracks: Cracks, combinations: tuple[str, ...], places: np.ndarray) -> Iterator[CheckResult]:
    at_worst = {check: int(found.utilisation.argmax()) for check, found in cracks.checks.items()}
    for check, workings in cracks.workings(at_worst, combinations).items():
        found, worst = cracks.checks[check], at_worst[check]
        under = combinations[found.combination[worst]] if found.combination[worst] >= 0 else ""
        advice = "" if found.ok else TOO_SMALL
        yield CheckResult(
            CheckKind(check), name, float(found.utilisation[worst]), places[worst], under, advice, workings
        )
