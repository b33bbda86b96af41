"""The loaded areas of a slab: columns and their heads, patches, posts, drop panels, walls' ends and corners."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from plita.checks.punching.sheets import Tip, Trace, tip_force
from plita.checks.punching.slabs import HAIR, STEP, WIDEST, Slab, extent, total
from plita.checks.punching.sources import Kind, named
from plita.design.members.perimeters import LoadedArea, own_axes
from plita.design.members.punching_rules import PunchingRules
from plita.design.settings import DesignSettings
from plita.messages import Message

LEG = 2.0  # depths along a wall that belong to its end or corner
LIGHT = 0.1  # of fct·d round its face: a lighter area must not hide the one-way shear of other loads


class Limit(NamedTuple):
    """A thickness that the failure surface has room for, and the part that gives it."""

    thickness: float
    part: int
    rate: float = 1.0  # by which it grows with the part's thickness


@dataclass(frozen=True, eq=False)
class Loaded:
    """An area that may punch a designed surface. Its forces (3, ultimate) are as `Slab` has them."""

    label: str
    slab: Slab
    face: shapely.Polygon  # in the slab's plane
    hosts: tuple[int, ...]  # the parts that its perimeter lies in
    limits: tuple[Limit, ...]
    members: tuple[int, ...]  # the sources that it is made of
    linked: np.ndarray  # (sources,) those that count whole: its members, and whatever stands on it
    own: np.ndarray  # of its members, and of the forces without a size on it
    direct: np.ndarray  # of all that is linked
    centre: np.ndarray
    core: shapely.Polygon | None = None
    deeper: float = 0.0
    walls: tuple[np.ndarray, ...] = ()
    reach: float = 0.0  # from its face: where punching stands in for one-way shear

    @property
    def surface(self) -> int:
        return self.slab.parts[self.hosts[0]].surface

    @property
    def thickness(self) -> float:
        return min(self.limits).thickness

    @cached_property
    def at(self) -> np.ndarray:
        return self.slab.place(self.centre)

    @cached_property
    def size(self) -> np.ndarray:
        """(2,) of its face, along that face's own axes."""
        slab = self.slab
        x = own_axes(self.face)[0][0] @ slab.axes[:2]
        corners = slab.place(shapely.get_coordinates(self.face)) - self.at
        return np.ptp(corners @ np.array([x, np.cross(slab.axes[2], x)]).T, axis=0)

    @cached_property
    def backing(self) -> np.ndarray:
        """The runs of long walls and line supports that touch it."""
        runs = np.unique(self.slab.walls.piece_run[self.slab.walls.tree.query(self.face, "intersects")])
        return runs[:0] if self.walls else np.setdiff1d(runs, list(self.slab.short))

    @cached_property
    def outline(self) -> shapely.Polygon:
        """The slab round it, from its centre. A wall that does not touch it is no edge of the slab."""
        parts = shapely.get_parts(self.slab.concrete if self.walls or len(self.backing) else self.slab.outline)
        return self.centred(parts[shapely.distance(parts, self.face).argmin()])

    def centred(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda xy: xy - self.centre)

    def shaped(self, depth: float, ratio: float = 0.0) -> LoadedArea:
        rest = self.core, self.deeper, self.walls, self.compact
        return LoadedArea(self.centred(self.face), self.thickness, depth, ratio, *rest)

    @cached_property
    def compact(self) -> float:
        """1 where its members fill three quarters of the outline round them, and 0 below one quarter."""
        if self.core is None:
            return 1.0
        whole = shapely.union_all(self.slab.shapes[list(self.members)])
        fill = whole.area / whole.convex_hull.area if whole.convex_hull.area else len(self.members) == 1
        return float(np.clip(2 * fill - 0.5, 0, 1))

    def gap(self, positions: np.ndarray) -> np.ndarray:
        """The distance from its face."""
        xy, off = self.slab.seen(positions), np.abs((positions - self.at) @ self.slab.axes[2])
        beside = off < np.linalg.norm(xy - self.centre, axis=1) + self.thickness
        return np.where(beside, shapely.distance(self.face, shapely.points(xy)), np.inf)


def nominal_depth(basis: DesignSettings, thickness: float) -> float:
    """Before the bars are known."""
    return max(thickness - max(basis.cover) - max(basis.bar), 0.3 * thickness)


class Areas:
    """Makes the loaded areas of one slab. Those whose perimeter lies in no designed surface are left out."""

    def __init__(self, slab: Slab, bases: Mapping[int, DesignSettings]) -> None:
        self.slab, self.bases = slab, bases
        self.rules = PunchingRules.of(next(iter(bases.values())))

    def at_source(self, index: int) -> Iterator[Loaded]:
        """The source's own area, and under a head those of the narrower columns."""
        slab, source, face = self.slab, self.slab.sources[index], self.slab.shapes[index]
        narrowest = np.linalg.norm(np.diff(source.outline, axis=0), axis=1).min(initial=np.inf)
        if not slab.sized[index]:
            return
        if slab.spread[index] and narrowest > WIDEST * slab.thickness_at(slab.centres[index]):
            return
        if not (area := self.make(source.label, face, (index,))) or self.on_wall(area):
            return
        yield replace(area, label=named(Message("head"), source.name), deeper=np.inf) if source.stems else area
        for stem in source.stems:
            inner = shapely.multipoints(slab.seen(stem.outline)).convex_hull
            room, host = face.exterior.distance(inner) / self.rules.slope, area.hosts[0]
            deep = max(slab.thickness[host] / 2 + stem.length, slab.thickness[host])
            limits = Limit(deep, host, 0.5), *(one._replace(thickness=one.thickness + room) for one in area.limits)
            centre = shapely.get_coordinates(inner.centroid)[0]
            own, direct = (total(f[None], (area.centre - centre)[None], np.ones(1)) for f in (area.own, area.direct))
            moved = replace(area, face=inner, centre=centre, own=own, direct=direct)
            yield replace(moved, label=stem.label, limits=limits, deeper=deep - min(limits).thickness)

    def at_step(self, face: shapely.Polygon, thin: int) -> Iterator[Loaded]:
        slab = self.slab
        hosts = np.flatnonzero(shapely.dwithin(slab.polygons, face.exterior, 1e-3))
        hosts = hosts[slab.thickness[hosts] * STEP <= slab.thickness[thin]]
        members = np.flatnonzero(shapely.intersects_xy(face, slab.centres) & ~slab.spread)
        thick = slab.parts[max(slab.under(face), key=lambda part: slab.thickness[part])]
        label = Message('thicker part of "{surface}"', surface=slab.fields.model.surfaces[thick.surface].name)
        if area := self.make(label, face, tuple(members.tolist()), hosts):
            yield replace(area, core=self.core(area), deeper=np.inf)

    def at_tip(self, trace: Trace, tip: Tip, width: float) -> Iterator[Loaded]:
        """The end or corner of a wall or a rib, with the length of it that punches."""
        slab, xy, nodes = self.slab, trace.xy[tip.node], trace.run == trace.run[tip.node]
        hosts = [part for part in slab.under(shapely.Point(xy).buffer(1e-3)) if slab.parts[part].surface in self.bases]
        span = extent(shapely.multipoints(trace.xy[nodes]))
        if not hosts or span <= 4 * width:  # no longer than a column may be
            return
        depth = nominal_depth(self.bases[slab.parts[hosts[0]].surface], slab.thickness[hosts].min())
        length = min(max(LEG * depth, width), span / 2)
        line = shapely.LineString([xy + length * tip.along[0], xy, *(xy + length * tip.along[1:])])
        face = line.buffer(max(width, 1e-3) / 2, cap_style="flat", join_style="mitre", mitre_limit=2).convex_hull
        if area := self.make(slab.tip_label(trace, tip), face, ()):
            pieces = shapely.multilinestrings(trace.pieces[trace.piece_run == trace.run[tip.node]])
            linked = shapely.dwithin(shapely.points(slab.centres), pieces, max(width / 2, 1e-3)) & ~slab.spread
            on = linked & (slab.kinds != Kind.WALL) & (slab.kinds != Kind.SHORT_SUPPORT)
            forces, places = np.concatenate([trace.forces[nodes], slab.forces[on]]), [trace.xy[nodes], slab.centres[on]]
            own = np.outer([1, 0, 0], tip_force(forces, np.concatenate(places) - xy, length))
            yield replace(area, own=own, direct=own, linked=linked, centre=xy, walls=tuple(length * tip.along))

    def make(
        self, label: str, face: shapely.Polygon, members: tuple[int, ...], hosts: np.ndarray | None = None
    ) -> Loaded | None:
        slab = self.slab
        parts = slab.under(face) if hosts is None else hosts
        designed = np.array([part for part in parts if slab.parts[part].surface in self.bases], dtype=int)
        if not len(designed):
            return None
        thinnest = slab.thickness[designed].min()
        hosts = designed[slab.thickness[designed] * STEP <= thinnest]
        limits = [Limit(float(slab.thickness[host]), int(host)) for host in hosts]
        for part in np.flatnonzero(slab.thickness < STEP * thinnest).tolist():  # the failure surface may pass into it
            limits.append(Limit(slab.thickness[part] + slab.polygons[part].distance(face) / self.rules.slope, part))
        centre, own = shapely.get_coordinates(face.centroid)[0], np.zeros(len(slab.sources), dtype=bool)
        own[list(members)] = True
        near, linked, covers = slab.tree.query(face, "dwithin", 1e-4), own.copy(), np.zeros_like(own)
        inside = shapely.dwithin(face, shapely.points(slab.centres[near]), 1e-4) & ~slab.spread[near]
        inside |= shapely.covers(face.buffer(1e-4, 1), slab.shapes[near])
        linked[near] |= inside & (shapely.area(slab.shapes[near]) <= 1.001 * face.area)
        covers[near] = shapely.intersects_xy(slab.shapes[near], *centre) & ~linked[near] & ~slab.spread[near]
        own |= linked & ~slab.sized
        levers = slab.centres - centre
        mine, direct = (total(slab.forces[one], levers[one], np.ones(one.sum())) for one in (own, linked))
        direct += total(slab.forces[covers], levers[covers], slab.forces[covers, 0] * mine[0] < 0)
        deeper = thinnest - min(limits).thickness
        rest = members, linked | covers, mine, direct, centre
        return Loaded(label, slab, face, tuple(hosts.tolist()), tuple(limits), *rest, deeper=float(deeper))

    def on_wall(self, area: Loaded) -> bool:
        """Whether walls or line supports take most of its force. One-way shear is then checked right up to it."""
        if not len(area.backing):
            return False
        walls = self.slab.walls
        shares = walls.shares(area.face.buffer(2 * area.thickness)) * np.isin(walls.run, area.backing)
        shares[shapely.dwithin(area.face, shapely.points(walls.xy), 1e-4)] = 1
        return bool(np.abs(area.direct[0] + shares @ walls.forces[:, 0]).max() < 0.5 * np.abs(area.direct[0]).max())

    def core(self, area: Loaded) -> shapely.Polygon:
        """The largest of an area's columns."""
        shapes: Sequence[shapely.Geometry] = self.slab.shapes[list(area.members)].tolist()
        largest = max(shapes, key=shapely.area, default=None)
        return area.centred(largest if largest and largest.area > HAIR else area.face)

    def with_reach(self, area: Loaded) -> Loaded:
        basis = self.bases[area.surface]
        depth = nominal_depth(basis, area.thickness)
        around = self.rules.surroundings(area.shaped(depth), area.outline)
        light = np.abs(area.own[0]).max() < LIGHT * basis.concrete.fct * depth * area.face.length
        wide = max(area.size) > WIDEST * (self.slab.thickness[self.slab.under(area.face)].max())
        if light or wide or len(area.backing) or not around.ways(around.basic):
            return area
        reach = self.rules.reach * depth
        for part in np.flatnonzero(self.slab.thickness < STEP * area.thickness):  # it is not checked with this depth
            own = self.rules.reach * nominal_depth(basis, self.slab.thickness[part])
            reach = min(reach, max(own, self.slab.polygons[part].distance(area.face)))
        return replace(area, reach=reach)
