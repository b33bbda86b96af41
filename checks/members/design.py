"""Columns and ribs: their lengths and forces from the model, real bars, and the checks of those bars."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from plita import progress
from plita.checks.combinations import Situations, cleaned
from plita.checks.conditions import basis_for, member_conditions
from plita.checks.design_report import MemberDesign, SurfaceDesign
from plita.checks.members.forces import Framing
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import BeamSettings, DesignBrief
from plita.design.members.cages import Cage, column_cage, rib_cage
from plita.design.members.cracks import Cracks, InService
from plita.design.members.rules import MemberRules
from plita.design.members.sections import Forces, Section
from plita.design.notes import NO_LONG_TERM, NO_ULTIMATE
from plita.design.settings import DesignSettings
from plita.design.ultimate import COMPRESSED
from plita.errors import InputError
from plita.fem.model import Beam
from plita.fem.results import AnalysisResults
from plita.meshes.merge import components
from plita.messages import Message, terms

BRACED = Message(
    "A column's effective length is the distance between the points that hold it, or twice that to a free end, "
    "unless design.beams gives another. This takes the structure as braced."
)
ORDINARY = Message("Tightness and restraint apply to surfaces. Cracks in beams and columns keep to crack_limit.")
TOO_SMALL = Message("The section is too small: no bars that fit can serve. Enlarge it, or use a stronger concrete.")
AT_FACES = Message(
    "Where a beam or a column is cast into its support, it is designed for the moment at the support's face."
)
COLUMN, RIB = terms("column", "rib")
STOUTEST = 2  # the least span over depth for which a beam's sections stay plane

# Why a check is not made, and the cure.
NO_RECTANGLE = terms("Its section is no rectangle.", "Give width and height, or design it elsewhere.")
NO_CLASS = terms("Its material has no class of concrete.", "Give the material a class, or design it elsewhere.")
NO_ROOM = terms(
    "The cover leaves no room for its bars.", "Enlarge the section, or give it less cover in [design.beams.NAME]."
)
SWAYING = terms(
    "No wall or support braces these columns, so their effective length is not known.",
    "Give their length_factor in [design.beams.NAME], or add [second_order].",
)
DEEP = terms("It is shorter than twice its depth, so it is a deep beam or a corbel.", "Model it as a surface.")
NARROW = terms("It is narrow enough to buckle sideways.", "Widen it, or hold it sideways at closer points.")
KINK = np.cos(np.radians(30))


def design_members(
    fields: AnalysisResults, brief: DesignBrief, surfaces: Sequence[SurfaceDesign]
) -> tuple[tuple[MemberDesign, ...], list[CheckResult], list[str]]:
    """With their checks, and notes."""
    beams = [(index, beam) for index, beam in enumerate(fields.model.beams) if brief.covers(beam.name)]
    if not beams:
        return (), [], []
    situations, framing, (runs, free_end) = Situations.of(fields), Framing(fields.structure), _free_runs(fields)
    names, long_term = situations.names[situations.ultimate], len(fields.of_kind("long_term"))
    second = fields.model.second_order
    sways = _may_sway(fields) and not (second and set(names) <= set(second.among(fields.model)))
    designs, checks, notes = [], list[CheckResult](), []
    bases = [surface.basis for surface in surfaces]
    gaps: dict[tuple[CheckKind, tuple[str, ...]], list[str]] = defaultdict(list)
    for index, beam in beams:
        bars, own = np.flatnonzero(fields.mesh.member == index), brief.beams.get(beam.name, BeamSettings())
        if lack := _lack(beam, names) or MemberRules.lack(brief.code):
            gaps[CheckKind.STRENGTH, lack].append(beam.name)
            continue
        progress.step(f'Designing "{beam.name}"')
        basis = basis_for(brief.common, beam.material, member_conditions(fields, index))
        bases.append(basis)
        ends, places = framing.design_forces(bars, np.tensordot(situations.mix, fields.bars[:, bars], axes=1))
        ends, loose = cleaned(ends), bars[~framing.lying[bars]]
        forces, rest = _forces(ends[: len(names)].reshape(1, -1, 6)), ends[len(names) :]
        pressed = -forces.n.min() > COMPRESSED * basis.concrete.fc * beam.section.area
        upright, length = framing.upright[bars].all(), 0.0
        if own.effective_length or (len(loose) and (pressed or upright or own.length_factor or own.bars)):
            factor = own.length_factor or 1.0 + free_end[loose]
            length = own.effective_length or float((runs[loose] * factor).max())
        try:
            cage = _cage(basis, beam, own, length, forces, InService(_forces(rest), long_term) if len(rest) else None)
        except InputError as error:
            if error.key != "cover":
                raise
            gaps[CheckKind.STRENGTH, NO_ROOM].append(beam.name)
            continue
        total = float(fields.structure.bars.length[bars].sum())
        sizes = cage.mass * total, beam.section.area * total
        designs.append(MemberDesign(beam.name, COLUMN if length else RIB, cage.required, *cage.words, *sizes))
        checks += _verdicts(beam.name, cage, names, places)
        if cage.cracks:
            checks += _in_service(beam.name, cage.cracks, situations.names[len(names) :], places)
        assumed = bool(length) and not (own.effective_length or own.length_factor)
        notes += [BRACED] * assumed + [AT_FACES] * bool(framing.to_face[bars].any())
        spans = runs[loose] * (1 + free_end[loose]) * (not length)  # of a beam that stands free
        stout = STOUTEST * beam.section.height
        for gap, applies in {
            (CheckKind.CRACK_WIDTH, NO_LONG_TERM): not long_term,
            (CheckKind.SLENDERNESS, SWAYING): assumed and upright and sways and not free_end[loose].all(),
            (CheckKind.STRENGTH, DEEP): not length and len(loose) == len(bars) and max(total, runs[bars].max()) < stout,
            (CheckKind.BUCKLING, NARROW): spans.max(initial=0) > _longest(beam),
        }.items():
            gaps[gap] += [beam.name] * bool(applies)
    checks += [CheckResult.not_checked(kind, own, why, cure) for (kind, (why, cure)), own in gaps.items() if own]
    special = any(basis.cracks.tightness or basis.restraint for basis in bases)
    return tuple(designs), checks, [*dict.fromkeys(notes), *[ORDINARY] * bool(special and designs)]


def _lack(beam: Beam, ultimate: tuple[str, ...]) -> tuple[str, ...] | None:
    """Why a member cannot be designed at all, and the cure."""
    if not beam.section.width:
        return NO_RECTANGLE
    if not beam.material.grade:
        return NO_CLASS
    return None if ultimate else NO_ULTIMATE


def _longest(beam: Beam) -> float:
    """The length up to which lateral-torsional buckling may be ignored: EN 1992-1-1, (5.40a), under every code."""
    width, height = beam.section.width, beam.section.height
    return 50 * width / (height / width) ** (1 / 3) if height > width else np.inf


def _forces(ends: np.ndarray) -> Forces:
    n, v_side, v, t, m, m_side = np.moveaxis(ends, -1, 0)
    return Forces(n, m, m_side, v, v_side, t)


def _cage(
    basis: DesignSettings, beam: Beam, own: BeamSettings, length: float, forces: Forces, service: InService | None
) -> Cage:
    cover = own.cover or max(basis.cover)

    def section(edge: float) -> Section:
        return Section(*np.array([beam.section.width, beam.section.height, edge, length, length]))

    if length:
        return column_cage(basis, section, forces, service, cover, own.bars, own.creep)
    return rib_cage(basis, section, forces, service, cover)


def _verdicts(name: str, cage: Cage, combinations: tuple[str, ...], places: np.ndarray) -> Iterator[CheckResult]:
    """The cage's states count through the combinations, and within each through the places."""
    names = np.repeat(np.array(combinations, dtype=object), len(places)).tolist()
    for check, used in cage.checked.utilisation.items():
        worst, working = int(used[0].argmax()), cage.checked.working(check, 0, name, names)
        at, advice = places[worst % len(places)], TOO_SMALL if used.max() > 1 else ""
        yield CheckResult(CheckKind(check), name, float(used.max()), at, names[worst], advice, (working,))


def _in_service(name: str, cracks: Cracks, combinations: tuple[str, ...], places: np.ndarray) -> Iterator[CheckResult]:
    at_worst = {check: int(found.utilisation.argmax()) for check, found in cracks.checks.items()}
    for check, workings in cracks.workings(at_worst, combinations).items():
        found, worst = cracks.checks[check], at_worst[check]
        under = combinations[found.combination[worst]] if found.combination[worst] >= 0 else ""
        used, advice = float(found.utilisation[worst]), "" if found.ok else TOO_SMALL
        yield CheckResult(CheckKind(check), name, used, places[worst], under, advice, workings)


def _free_runs(fields: AnalysisResults) -> tuple[np.ndarray, np.ndarray]:
    """For each bar: the length between the nearest points that hold it sideways, and whether an end is free."""
    mesh, supports, bars = fields.mesh, fields.solution.supports, fields.structure.bars
    original = fields.structure.ties.original
    nodes, bar = original[mesh.bars].ravel(), np.repeat(np.arange(len(mesh.bars)), 2)
    along, meeting = bars.axes[bar, 0], np.bincount(nodes)[nodes]
    loose = ~(supports.fixed | (supports.springs > 0))[nodes, :3]
    supported = (loose * (1 - along**2)).sum(axis=1) < 0.1
    held = supported | np.isin(nodes, original[mesh.cells]) | (meeting > 2)
    passing = np.flatnonzero(~held & (meeting == 2) & ~np.isin(nodes, nodes[held]))
    pairs = passing[np.argsort(nodes[passing], kind="stable")].reshape(-1, 2)
    straight = np.abs(np.sum(along[pairs[:, 0]] * along[pairs[:, 1]], axis=1)) > KINK
    run = components(len(mesh.bars), bar[pairs[straight]])
    return np.bincount(run, bars.length)[run], np.isin(run, run[bar[~held & (meeting == 1)]])


def _may_sway(fields: AnalysisResults) -> bool:
    """Whether the top of the structure is held sideways by nothing but beams."""
    points, supports = fields.points, fields.solution.supports
    top = points.position[:, 2] >= points.position[:, 2].max() - fields.mesh.tolerance
    held = (supports.fixed | (supports.springs > 0))[points.node[top], :2].any(axis=0).all()
    bedded = any(zone.subgrade.c1 for surface in fields.model.surfaces for zone in surface.zones)
    walls = (np.abs(points.axes[:, 2, 2]) < 0.7).any() and (bedded or supports.fixed[points.node].any())
    return not (held or walls)
