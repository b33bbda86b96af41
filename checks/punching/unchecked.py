"""What may punch a designed surface but cannot be checked, with the reason and the cure."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum

import numpy as np
from scipy.spatial import KDTree

from plita.checks.punching.areas import LIGHT, Loaded, nominal_depth
from plita.checks.punching.sheets import Sheets
from plita.checks.punching.slabs import WIDEST
from plita.checks.punching.sources import Kind, Source
from plita.checks.results import CheckKind, CheckResult
from plita.design.settings import DesignSettings
from plita.meshes.geometry import show, unit
from plita.meshes.segments import project
from plita.messages import Message

NO_SIZE = Message("It has no size, so no control perimeter can be drawn round it.")
GIVE_SIZE = Message("Give its size in [[design.posts]].")


class Gap(Enum):
    """Its name, its reason and its cure."""

    POINT_LOAD = Message("point load"), NO_SIZE, Message("Give its size in [[design.posts]], or type it as a patch.")
    POINT_SUPPORT = Message("point support"), NO_SIZE, GIVE_SIZE
    SECTION = Message("end of a beam"), Message("Its section is no rectangle, so its outline is not known."), GIVE_SIZE
    LINE_LOAD = Message("short line load"), NO_SIZE, Message("Type it as a patch.")
    SHORT_SUPPORT = (
        Message("short line support"),
        NO_SIZE,
        Message("Model the wall as a surface, or the pier as a column."),
    )
    SUPPORT_END = (
        Message("end or corner of a line support"),
        Message("The thickness of the wall that it stands for is not known."),
        Message("Give that thickness as the size of a post there in [[design.posts]], or model the wall as a surface."),
    )
    BESIDE = (
        Message("loaded area beside the slab"),
        Message("Its outline does not touch the slab, so no control perimeter can be drawn round it."),
        Message("Check the joint by hand, or move the member onto the slab."),
    )
    CURVED = (
        Message("load on a curved shell"),
        Message("The shell turns by more than 20° within the control perimeter, and the codes' rules are for slabs."),
        Message("Check it by hand, or bring the force in through a flat surface or a rib."),
    )


Found = tuple[Gap, int, np.ndarray, float]  # with its surface, place and force


def unsized(
    sheets: Sheets, sheet: int, sources: Sequence[Source], areas: Sequence[Loaded], bases: Mapping[int, DesignSettings]
) -> Iterator[Found]:
    """The sources without a size that no loaded area covers, unless they are light or a wall or rib takes them."""
    mesh, cells = sheets.mesh, sheets.cells(sheet)
    covered = {id(source) for area in areas for source in _covered(area)}
    left = _whole_lines([source for source in sources if not source.sized and id(source) not in covered])
    if not left:
        return
    places = np.array([source.at for source in left])
    nearest = cells[KDTree(mesh.centres[cells]).query(places)[1]]
    together = KDTree(places).query_ball_point(places, 2 * mesh.tolerance)
    for source, cell, others in zip(left, nearest.tolist(), together, strict=True):
        if (surface := int(mesh.surface[cell])) not in bases:
            continue
        thickness, normal = sheets.fields.structure.thickness[cell], mesh.axes[cell, 2]
        depth = nominal_depth(bases[surface], thickness)
        least, force = LIGHT * bases[surface].concrete.fct * depth**2, _force(source.actions, normal, depth)
        every = np.array([left[other].actions[:, :3] for other in others])
        if force <= least or _carried(sheets, sheet, source, every, normal):
            continue
        if source.kind is not Kind.LINE_LOAD or _is_short(sheets, source, thickness):
            yield Gap[source.kind.name], surface, source.at, force


def listed(found: Sequence[Found], names: Sequence[str]) -> Iterator[CheckResult]:
    """One entry for each kind on each surface, at its greatest force."""
    for gap, surface in dict.fromkeys((gap, surface) for gap, surface, *_ in found):
        own = sorted((-round(one[3], 6), *one[2].tolist()) for one in found if one[:2] == (gap, surface))
        at, (what, why, cure) = np.array(own[0][1:]), gap.value
        where = Message("{area} at {place}", area=what, place=show(at))
        if len(own) > 1:
            where = Message("{names} and {count} more", names=where, count=len(own) - 1)
        subject = Message('{areas} on "{surface}"', areas=where, surface=names[surface])
        yield CheckResult.not_checked(CheckKind.PUNCHING, subject, why, cure, at)


def _covered(area: Loaded) -> Iterator[Source]:
    """A patch gives its size only to loads, and only while it acts."""
    slab = area.slab
    if area.core is not None:
        return
    patch = not area.walls and slab.kinds[area.members[0]] is Kind.PATCH
    for index in np.flatnonzero(area.linked & ~slab.sized):
        source = slab.sources[index]
        if not patch:
            yield source
        elif source.kind in (Kind.POINT_LOAD, Kind.LINE_LOAD) and not slab.spread[area.members[0]]:
            absent = slab.forces[area.members[0], 0] == 0
            if not slab.forces[index, 0, absent].any():
                yield source


def _force(actions: np.ndarray, normal: np.ndarray, depth: float) -> float:
    """The greatest force across the surface, with a moment as a pair of forces four depths apart."""
    bending = np.linalg.norm(np.cross(actions[:, 3:], normal), axis=1)
    return float((np.abs(actions[:, :3] @ normal) + bending / (4 * depth)).max())


def _carried(sheets: Sheets, sheet: int, source: Source, forces: np.ndarray, normal: np.ndarray) -> bool:
    """Whether it stands on a wall or a line support, or on a rib that takes most of the `forces` there."""
    for one in (lines := sheets.lines(sheet)):
        if not len(one.edges):
            continue
        ends = sheets.mesh.nodes[one.nodes[one.edges]]
        along, gap = project(source.outline[:, None], ends)
        if not (gap <= np.maximum(one.width / 2, 2 * sheets.mesh.tolerance)).any(axis=1).all():
            continue
        if one is lines[0] or len(source.outline) > 1:
            return True
        edge = gap[0].argmin()
        nodes = one.edges[edge][[along[0, edge] < 0.99, along[0, edge] > 0.01]]
        left = (forces.sum(axis=0) + sheets.mix @ one.actions[nodes].sum(axis=0)[:, :3]) @ normal
        if np.abs(left).max() <= max(0.5 * np.abs(forces @ normal).max(), 0.1 * np.linalg.norm(forces, axis=2).max()):
            return True
    return False


def _whole_lines(sources: list[Source]) -> list[Source]:
    """With the pieces of each line load put together again."""
    pieces: dict[str, list[Source]] = {}
    for source in sources:
        if source.kind is Kind.LINE_LOAD:
            pieces.setdefault(source.name, []).append(source)
    whole = []
    for own in pieces.values():
        outline, actions = np.concatenate([one.outline for one in own]), np.sum([one.actions for one in own], axis=0)
        whole.append(Source(Kind.LINE_LOAD, own[0].at, outline, actions))
    return [source for source in sources if source.kind is not Kind.LINE_LOAD] + whole


def _is_short(sheets: Sheets, source: Source, thickness: float) -> bool:
    """One that runs from edge to edge, or in a ring, gives shear that the mesh can follow."""
    ends = source.outline
    if np.linalg.norm(ends - ends[:, None], axis=2).max() > WIDEST * thickness or np.allclose(ends[0], ends[-1]):
        return False
    beyond = ends[[0, -1]] + thickness * unit(ends[[0, -1]] - ends[[1, -2]])
    return bool(len(sheets.fields.structure.locate(beyond).cell))
