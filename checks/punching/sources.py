"""Every concentrated action on a sheet: columns, piles, patches, point and line loads, however they were typed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from plita.checks.punching.sheets import ACROSS, Sheets
from plita.checks.settings import PostSize
from plita.design.members.perimeters import rectangle
from plita.fem.model import Beam
from plita.loads.actions import LineLoad, NodalLoads, Patch, PointLoad, RingLoad
from plita.meshes.geometry import Line, unit
from plita.meshes.search import Hits
from plita.meshes.segments import chain, project
from plita.messages import Message

SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


class Kind(Enum):
    """The value names it in the report."""

    COLUMN = Message("column")
    PATCH = Message("patch load")
    POST = Message("post")
    WALL = Message("wall")
    SECTION = Message("end of a beam")  # whose section is no rectangle
    POINT_LOAD = Message("point load")
    POINT_SUPPORT = Message("point support")
    SHORT_SUPPORT = Message("short line support")
    LINE_LOAD = Message("line load")


@dataclass(frozen=True, eq=False)
class Stem:
    """The column under a head."""

    label: str
    outline: np.ndarray  # (n, 3)
    length: float  # of the heads, from the slab's mid-plane


@dataclass(frozen=True, eq=False)
class Source:
    kind: Kind
    at: np.ndarray
    outline: np.ndarray  # (n, 3): one point, the two ends of a line, or the corners of an area
    actions: np.ndarray  # (ultimate, 6): the global force, and the moment about `at`
    name: str = ""
    stems: tuple[Stem, ...] = ()

    @property
    def sized(self) -> bool:
        return len(self.outline) > 2 and self.kind is not Kind.LINE_LOAD

    @property
    def label(self) -> str:
        return named(self.kind.value, self.name) if self.kind in (Kind.COLUMN, Kind.WALL) else self.kind.value


class Finder:
    """Loads are located once, for all the sheets."""

    def __init__(self, sheets: Sheets, posts: Sequence[PostSize]) -> None:
        self.sheets, self.fields, self.mesh = sheets, sheets.fields, sheets.mesh
        self.mix, self.factors = sheets.mix, sheets.factors
        self.cases = [(row, case) for row, case in enumerate(self.fields.model.cases) if self.factors[:, row].any()]
        self.loads: dict[int, list[Source]] = {}
        for cell, source in (*self._points(), *self._patches(), *self._lines(), *self._posts(posts)):
            self.loads.setdefault(int(sheets.of_cell[cell]), []).append(source)

    def on(self, sheet: int) -> list[Source]:
        """Those with the same outline act as one."""
        normals, merged = self.sheets.normals(sheet), dict[tuple[object, ...], Source]()
        for source in (*self._bars(sheet, normals), *self._supports(sheet, normals), *self.loads.get(sheet, ())):
            key = frozenset(map(tuple, source.outline.round(5).tolist())), source.sized or source.kind
            if first := merged.get(key):
                actions = first.actions + about(source.actions, source.at - first.at)
                kind = Kind.POST if (first.kind, source.kind) == (Kind.PATCH, Kind.POST) else first.kind
                source = replace(first, kind=kind, actions=actions, stems=first.stems + source.stems)
            merged[key] = source
        return list(merged.values())

    def _one_a_sheet(self, hits: Hits) -> Hits:
        return hits[np.unique(np.c_[hits.point, self.sheets.of_cell[hits.cell]], axis=0, return_index=True)[1]]

    def _bars(self, sheet: int, normals: np.ndarray) -> Iterator[Source]:
        sheets, bars = self.sheets, self.fields.structure.bars
        ends = sheets.original[self.mesh.bars]
        chosen = normals[ends].any(axis=2) & ~sheets.lying(sheet)[:, None] & ~sheets.continuing(sheet)
        for bar, end in np.argwhere(chosen).tolist():
            beam, node = self.fields.model.beams[self.mesh.member[bar]], ends[bar, end]
            at, actions = self.mesh.nodes[node], self.mix @ sheets.bar_actions[bar, end]
            if not beam.section.width:
                yield Source(Kind.SECTION, at, at[None], actions, beam.name)
                continue
            outline = _section(beam, bars.axes[bar], at, normals[node])
            stems = self._stems(beam, at, bars.axes[bar, 0] * (1 - 2 * end), normals[node])
            yield Source(Kind.COLUMN, at, outline, actions, beam.name, tuple(stems))

    def _stems(self, head: Beam, at: np.ndarray, away: np.ndarray, normal: np.ndarray) -> Iterator[Stem]:
        """A head is a beam no longer than it is wide, which a narrower one continues."""
        tip, near = at, 1.5 * self.mesh.tolerance
        while isinstance(head.path, Line) and abs(away @ normal) > ACROSS:
            tip = max(np.array(head.path.points), key=lambda point: (point - at) @ away)
            if (length := abs((tip - at) @ normal)) > 2 * max(head.section.outline):
                return
            for beam in self.fields.model.beams:
                if isinstance(beam.path, Line) and beam.section.area < head.section.area:
                    points = np.array(beam.path.points)
                    onward = ((points - tip) @ away).max() > near
                    if onward and np.linalg.norm(points - tip, axis=1).min() <= near:
                        head, axes = beam, beam.axes(beam.path.segments[:1])[0]
                        outline = _section(beam, axes, tip, normal)
                        yield Stem(named(Kind.COLUMN.value, beam.name), outline - (tip - at) @ normal * normal, length)
                        break
            else:
                return

    def _supports(self, sheet: int, normals: np.ndarray) -> Iterator[Source]:
        supports, (walls, _) = self.fields.solution.supports, self.sheets.lines(sheet)
        stiff = np.linalg.norm((supports.fixed | (supports.springs > 0))[:, :3] * normals, axis=1) > 0.05
        alone = [np.setdiff1d(nodes, edges) for nodes, edges in zip(supports.nodes, supports.edges, strict=True)]
        nodes = np.unique(np.concatenate([np.empty(0, dtype=int), *alone]))
        nodes = np.setdiff1d(nodes[stiff[nodes]], walls.nodes[walls.edges[walls.part < 0]])
        for at, actions in zip(self.mesh.nodes[nodes], self.mix @ self.sheets.reactions(nodes), strict=True):
            yield Source(Kind.POINT_SUPPORT, at, at[None], actions)

    def _points(self) -> Iterator[tuple[int, Source]]:
        found: dict[tuple[str, ...], list[tuple[int, np.ndarray, np.ndarray, bool]]] = {}
        for row, case in self.cases:
            tendons = {load.key for load in case.loads if isinstance(load, LineLoad)}
            for load in case.loads:
                if isinstance(load, PointLoad):
                    one = row, np.array(load.at, dtype=float), np.r_[load.force, load.moment], load.key in tendons
                    found.setdefault(load.on, []).append(one)
                elif isinstance(load, NodalLoads):
                    pairs = zip(self.mesh.nodes[load.nodes], load.actions, strict=True)
                    found.setdefault((), []).extend((row, at, actions, False) for at, actions in pairs)
        surfaces, near = {surface.name for surface in self.fields.model.surfaces}, 1.5 * self.mesh.tolerance
        for on, loads in found.items():
            places, on_beams = np.array([load[1] for load in loads]), bool(on) and not surfaces & set(on)
            hits = self._one_a_sheet(self.fields.structure.locate(places, () if on_beams else on))
            for index, cell, off in zip(hits.point, hits.cell, hits.above + hits.beside, strict=True):
                row, at, actions, anchor = loads[index]
                at_node = np.linalg.norm(self.mesh.nodes[self.mesh.cells[cell]] - at, axis=1).min() <= near
                in_bar = off > near and project(at, self.mesh.nodes[self.mesh.bars])[1].min(initial=1) <= near
                if not (anchor or in_bar or (on_beams and not at_node)):
                    yield cell, Source(Kind.POINT_LOAD, at, at[None], np.outer(self.factors[:, row], actions))

    def _patches(self) -> Iterator[tuple[int, Source]]:
        patches = [(row, load) for row, case in self.cases for load in case.loads if isinstance(load, Patch)]
        for on in dict.fromkeys(load.on for _, load in patches):
            own = [(row, load) for row, load in patches if load.on == on]
            hits = self.fields.structure.locate(np.array([load.centre for _, load in own], dtype=float), on).nearest()
            places = self.fields.structure.position(hits.cell, hits.xy)
            for index, cell, at in zip(hits.point, hits.cell, places, strict=True):
                (row, load), axes = own[index], self.mesh.axes[cell]
                actions = np.outer(self.factors[:, row], np.r_[-load.total * axes[2], 0, 0, 0])
                yield cell, Source(Kind.PATCH, at, at + SQUARE * load.size @ axes[:2], actions)

    def _lines(self) -> Iterator[tuple[int, Source]]:
        """Each straight piece is a source, named by its load's key."""
        for row, case in self.cases:
            for load in case.loads:
                if isinstance(load, LineLoad):
                    pieces, on = Line(load.points).segments, load.on
                    actions = np.tile(np.r_[load.force, load.moment], (len(pieces), 1))
                elif isinstance(load, RingLoad):
                    turn = np.linspace(0, 2 * np.pi, 49)
                    ring = np.c_[load.radius * np.cos(turn), load.radius * np.sin(turn), np.full(49, load.level)]
                    pieces, on = chain(ring), ()
                    outward = unit(pieces.mean(axis=1) * [1, 1, 0])
                    axes = np.stack([outward, np.cross([0, 0, 1], outward), 0 * outward + [0, 0, 1]], axis=1)
                    actions = (np.array([load.force, load.moment]) @ axes).reshape(-1, 6)
                else:
                    continue
                if on and not len(self.mesh.cells_of(on)):
                    continue
                hits = self._one_a_sheet(self.fields.structure.locate(pieces.mean(axis=1), on))
                for index, cell in zip(hits.point, hits.cell, strict=True):
                    ends = pieces[index]
                    total = np.outer(self.factors[:, row], actions[index] * np.linalg.norm(ends[1] - ends[0]))
                    yield cell, Source(Kind.LINE_LOAD, ends.mean(axis=0), ends, total, load.key)

    def _posts(self, posts: Sequence[PostSize]) -> Iterator[tuple[int, Source]]:
        """They carry nothing themselves, and give a size to what acts there."""
        if not posts:
            return
        places = np.array([post.at for post in posts], dtype=float)
        hits = self.fields.structure.locate(places)
        hits = self._one_a_sheet(hits[np.lexsort((self.mesh.surface[hits.cell], hits.above.round(6), hits.point))])
        for index, cell in zip(hits.point, hits.cell, strict=True):
            at, shape, near = places[index], self.mesh.shapes[self.mesh.surface[cell]], self.mesh.axes[[cell]]
            axes = shape.axes_at(at[None], near[:, 2], near[:, 0])[0]
            outline = at + np.array(rectangle(posts[index].size).exterior.coords)[:-1] @ axes[:2]
            yield cell, Source(Kind.POST, at, outline, np.zeros((len(self.mix), 6)))


def named(kind: str, name: str) -> str:
    return Message('{kind} "{name}"', kind=kind, name=name)


def about(actions: np.ndarray, lever: np.ndarray) -> np.ndarray:
    """Actions (..., 6) with their moments taken about a point from which they stand at `lever`."""
    return np.concatenate([actions[..., :3], actions[..., 3:] + np.cross(lever, actions[..., :3])], axis=-1)


def _section(beam: Beam, axes: np.ndarray, at: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """Where a beam's section cuts the surface. One that grazes it gets a square of its smaller side."""
    size, along = np.array(beam.section.outline), axes[0]
    if abs(along @ normal) < ACROSS:
        flat = unit(along - along @ normal * normal)
        return at + SQUARE * size.min() @ np.array([flat, np.cross(normal, flat)])
    corners = (SQUARE * size + [0, beam.offset]) @ axes[1:]
    return at + corners - np.outer(corners @ normal / (along @ normal), along)
