"""Real bars and stirrups for one column or rib, and their checks."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from plita.design.bars.layout import DENSITY, BarSet
from plita.design.calculation import SLACK
from plita.design.members.columns import design_columns
from plita.design.members.cracks import Cracks, InService, Row
from plita.design.members.ribs import design_ribs
from plita.design.members.rules import MemberRules
from plita.design.members.sections import Designed, Forces, Section
from plita.design.settings import DesignSettings
from plita.messages import Message

DIAMETERS = (0.012, 0.014, 0.016, 0.02, 0.025, 0.028, 0.032, 0.04)
STIRRUPS = (0.008, 0.01, 0.012, 0.014, 0.016)
GAP = 0.03  # the least between bars
UPRIGHT_GAP = 0.05  # and between a column's
WIDEST_PITCH = 0.3  # of a column's bars, and of stirrups
CRACK_ROUNDS = 16
Sections = Callable[[float], Section]  # from the distance between a face and its bars' centre


@dataclass(frozen=True)
class Cage:
    required: Mapping[str, float]  # m² for strength, by the row's name; infinite if the section is too small
    words: tuple[str, str]  # the bars and the stirrups
    mass: float  # kg/m
    checked: Designed
    cracks: Cracks | None


def column_cage(
    basis: DesignSettings,
    section: Sections,
    forces: Forces,
    service: InService | None,
    cover: float,
    bars: tuple[int, int] | None,
    creep: float,
) -> Cage:
    """`bars` is the count along the width and the depth; without it, more are tried where the fewest do not serve."""
    first = section(cover + STIRRUPS[0] + DIAMETERS[0] / 2)
    sides = np.r_[first.width, first.depth] - 2 * first.edge
    fewest = np.array(bars or np.clip(np.ceil(sides / WIDEST_PITCH - 1e-9).astype(int) + 1, 2, 18))
    design = design_columns(basis, first, forces, bars=tuple(fewest.tolist()), creep=creep)
    need = float(design.required["total"][0])
    options = [
        (Row(2 * int(counts.sum()) - 4, d), tuple(counts.tolist()))
        for counts in ([fewest] if bars else [fewest, fewest + 1, fewest + 2])
        for d in DIAMETERS
        if d == DIAMETERS[0] or (sides / (counts - 1) >= d + UPRIGHT_GAP).all()
        if d == DIAMETERS[0] or _has_room(first, cover + STIRRUPS[-1] + d / 2)
    ]
    options = [one for one in options if one[0].area <= basis.code.most_steel() * first.area[0]] or options[:1]
    options.sort(key=lambda one: one[0].area)
    for row, counts in [one for one in options if one[0].area >= need] or options[-1:]:
        holding = min(MemberRules.of(basis).holding_pitch * row.diameter, first.width[0], first.depth[0])
        wanted = _stirrups(design, holding, row.diameter / 4)
        for _ in range(3):  # the stirrups follow the real depth, which follows them
            stirrups, own = wanted, section(cover + wanted.diameter + _centre(row))
            design = design_columns(
                basis, own, forces, bars=counts, creep=creep, total=row.area, stirrups=stirrups.area
            )
            if (wanted := _stirrups(design, holding, row.diameter / 4)) == stirrups:
                break
        cracks = _column_cracks(basis, own, row, counts, service) if service else None
        if design.utilisation["strength"].max() <= SLACK and (not cracks or cracks.used.max() <= SLACK):
            break
    label = Message("{bars}, {across} × {deep} along the sides", bars=row.label, across=counts[0], deep=counts[1])
    return _cage(design, cracks, own, label, row.area, stirrups, cover)


def _column_cracks(
    basis: DesignSettings, section: Section, bars: Row, counts: tuple[int, int], service: InService
) -> Cracks:
    """In the plane that bends more, with the outer rows alone."""
    forces = service.forces
    if np.abs(forces.m_side).max() / section.width[0] > np.abs(forces.m).max() / section.depth[0]:
        section, counts = section.turned, counts[::-1]
        service = replace(service, forces=Forces(forces.n, forces.m_side, forces.m))
    row = Row(counts[0], bars.diameter)
    return Cracks(basis, section, (row, row), service, with_minimum=False)


def rib_cage(basis: DesignSettings, section: Sections, forces: Forces, service: InService | None, cover: float) -> Cage:
    """The rows grow until they hold in service too."""
    own = section(cover + STIRRUPS[0] + DIAMETERS[0] / 2)
    design, more, for_cracks, cracks = design_ribs(basis, own, forces), 1.0, np.zeros(2), None
    for _ in range(6):
        stirrups, needs = _stirrups(design), more * np.r_[design.required["bottom"], design.required["top"]]
        for _ in range(CRACK_ROUNDS):
            bottom, top = (_row(own, cover + stirrups.diameter, need) for need in np.maximum(needs, for_cracks))
            own = section(cover + stirrups.diameter + max(_centre(bottom), _centre(top)))
            if not service:
                break
            cracks, areas = Cracks(basis, own, (bottom, top), service, True), np.array([bottom.area, top.area])
            if not (short := (cracks.used > SLACK) & (areas >= for_cracks)).any():
                break
            for_cracks = np.where(short, areas * np.clip(cracks.used, 1.001, 2) ** 0.4, for_cracks)
        design = design_ribs(basis, own, forces, bottom=bottom.area, top=top.area, stirrups=stirrups.area)
        if design.holds.all() or not np.isfinite(design.required["bottom"]).all():
            break
        more *= 1.03
    label = Message("bottom {bottom}, top {top}", bottom=bottom.label, top=top.label)
    return _cage(design, cracks, own, label, bottom.area + top.area, stirrups, cover)


def _centre(row: Row) -> float:
    """From the stirrup's inner face."""
    return row.diameter / 2 + (row.tiers - 1) * (row.diameter + max(row.diameter, GAP)) / 2


def _has_room(section: Section, edge: float) -> bool:
    return bool(2.5 * edge < min(section.width[0], section.depth[0]))


def _row(section: Section, inside: float, need: float) -> Row:
    """The lightest row that meets the need, in one tier if it can; failing that, the heaviest in one."""
    clear, rows = float(section.width[0]) - 2 * inside, []
    fewest = max(math.ceil(clear / WIDEST_PITCH) + 1, 2)
    for d in DIAMETERS:
        most = int((clear + max(d, GAP)) / (d + max(d, GAP)))
        rows += [Row(tiers * count, d, tiers) for tiers in (1, 2) for count in range(fewest, most + 1)]
    rows = [row for row in rows if _has_room(section, inside + _centre(row))] or [Row(2, DIAMETERS[0])]
    if enough := [row for row in rows if row.area >= need]:
        return min(enough, key=lambda row: (row.tiers, row.area))
    return max(rows, key=lambda row: (-row.tiers, row.area))


def _stirrups(design: Designed, widest: float = WIDEST_PITCH, thinnest: float = 0.0) -> BarSet:
    """The thinnest that serve at a spacing from 100 mm, in steps of 25 mm."""
    need, widest = design.required["stirrups"][0], min(design.required["stirrup_spacing"][0], widest, WIDEST_PITCH)
    for d in (d for d in STIRRUPS if d >= thinnest - 1e-9):
        spacing = math.floor(min(widest, math.pi / 4 * d**2 / max(need, 1e-12)) / 0.025 + 1e-9) * 0.025
        if spacing >= min(0.1, widest - 0.025):
            break
    return BarSet(d, max(spacing, 0.05))


def _cage(
    design: Designed, cracks: Cracks | None, section: Section, bars: str, area: float, stirrups: BarSet, cover: float
) -> Cage:
    required = {name: float(values[0]) for name, values in design.required.items() if not name.startswith("stirrup")}
    round_it = 2 * float(section.width[0] + section.depth[0] - 4 * cover - 2 * stirrups.diameter)
    return Cage(required, (bars, str(stirrups)), DENSITY * (area + stirrups.area * round_it), design, cracks)
