"""A sheet seen in one plane: its outline, its parts of each thickness, and what bears on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from plita.checks.punching.sheets import Lines, Sheets, Tip, Trace
from plita.checks.punching.sources import Kind, Source, about
from plita.meshes.merge import components
from plita.meshes.mesh import edge_keys, find_edges
from plita.messages import Message

WIDEST = 8  # thicknesses: a longer load, wall or step also bends the slab one way, and shear is checked beside it
STEP = 0.98  # a part that is thinner than this share of another makes a step
TOE = 3  # thicknesses: a slab that oversails a wall's corner by less spans one way
HAIR = 1e-6


@dataclass(frozen=True, eq=False)
class Part:
    """One zone of one surface."""

    surface: int
    thickness: float
    polygon: shapely.Geometry
    cells: np.ndarray
    tree: KDTree  # of their centres


class Slab:
    """A flat sheet whole, or the piece of a curved one round `origin`.

    Forces (3, ultimate) are the one along z and its first moments ΣF·x and ΣF·y about its own centre.
    """

    def __init__(
        self, sheets: Sheets, cells: np.ndarray, origin: np.ndarray, axes: np.ndarray, sources: Sequence[Source]
    ) -> None:
        self.fields, self.mesh, self.original, self.cells = sheets.fields, sheets.mesh, sheets.original, cells
        self.origin, self.axes, self.mix = origin, axes, sheets.mix
        self.walls, self.ribs = map(self._trace, sheets.lines(int(sheets.of_cell[cells[0]])))
        self.tips = [tip for tip in self.walls.tips() if self.oversails(self.walls, tip)]
        self.short = dict(self._short_walls())  # by their runs: these act as columns
        self.sources = sources = [*sources, *self.short.values()]
        self.shapes = np.array([_shape(self.seen(source.outline)) for source in sources], dtype=object)
        self.centres = shapely.get_coordinates(shapely.centroid(self.shapes))
        forces = [self.resolved(s.actions, s.at - self.place(xy)) for s, xy in zip(sources, self.centres, strict=True)]
        self.forces = np.reshape(forces, (len(sources), 3, len(self.mix)))
        self.tree, self.kinds = shapely.STRtree(self.shapes), np.array([source.kind for source in sources])
        self.sized = shapely.area(self.shapes) > 0
        self.spread = self.kinds == Kind.LINE_LOAD  # and the patches that are area loads
        for index in np.flatnonzero(self.kinds == Kind.PATCH):
            longest = np.linalg.norm(np.diff(sources[index].outline, axis=0), axis=1).max()
            self.spread[index] = longest > WIDEST * self.thickness_at(self.centres[index])
        self._give_sizes()

    def _give_sizes(self) -> None:
        """A force at a point acts through the smallest post or column round it, a post before a column."""
        points = np.flatnonzero(shapely.length(self.shapes) == 0)
        point, owner = self.tree.query(self.shapes[points], "intersects")
        kept = (self.kinds[owner] == Kind.POST) | (self.kinds[owner] == Kind.COLUMN)
        kept &= self.kinds[points[point]] != Kind.SHORT_SUPPORT
        point, owner = points[point[kept]], owner[kept]
        order = np.lexsort((shapely.area(self.shapes[owner]), self.kinds[owner] != Kind.POST))
        for index in order[np.unique(point[order], return_index=True)[1]]:
            one, to = point[[index]], owner[index]
            self.forces[to] += total(self.forces[one], self.centres[one] - self.centres[to], np.ones(1))
            self.forces[one] = 0

    def seen(self, positions: np.ndarray) -> np.ndarray:
        return (positions - self.origin) @ self.axes[:2].T

    def place(self, xy: np.ndarray) -> np.ndarray:
        return self.origin + xy @ self.axes[:2]

    def resolved(self, actions: np.ndarray, lever: np.ndarray) -> np.ndarray:
        """(..., 3, ultimate) from global actions (..., ultimate, 6)."""
        moved = about(actions, lever)
        local = moved[..., :3] @ self.axes[2], -moved[..., 3:] @ self.axes[1], moved[..., 3:] @ self.axes[0]
        forces = np.stack(local, axis=-2)
        return np.where(np.abs(forces) > HAIR, forces, 0.0)

    @cached_property
    def stacks(self) -> np.ndarray:
        """A label for the sources that stand on each other, as a column does on its pile."""
        pairs = self.tree.query(shapely.points(self.centres), "intersects").T
        return components(len(self.sources), pairs[~self.spread[pairs].any(axis=1)])

    @cached_property
    def net(self) -> np.ndarray:
        """(sources, ultimate): the force of each one's stack."""
        sums = np.zeros_like(self.forces[:, 0])
        np.add.at(sums, self.stacks, self.forces[:, 0])
        return sums[self.stacks]

    def thickness_at(self, xy: np.ndarray) -> float:
        return float(self.thickness[self.under(shapely.Point(xy).buffer(1e-3, 1))].min())

    def oversails(self, trace: Trace, tip: Tip) -> bool:
        """Whether there is slab enough beyond an end or a corner for it to punch. A tank's toe is too narrow."""
        xy, thickness = trace.xy[tip.node], self.thickness_at(trace.xy[tip.node])
        distance = thickness if len(tip.along) == 1 else TOE * thickness + trace.lines.width[tip.edge] / 2
        return bool(shapely.dwithin(self.concrete, shapely.points(xy - distance * tip.along), 1e-3).all())

    def tip_label(self, trace: Trace, tip: Tip) -> str:
        part, model, end = trace.lines.part[tip.edge], self.fields.model, len(tip.along) == 1
        if part < 0:
            return Message("end of line support") if end else Message("corner of line support")
        if trace is self.ribs:  # only a rib's end punches
            return Message('end of beam "{name}"', name=model.beams[part].name)
        return Message('end of wall "{name}"' if end else 'corner of wall "{name}"', name=model.surfaces[part].name)

    def _short_walls(self) -> Iterator[tuple[int, Source]]:
        walls, lines, mix = self.walls, self.walls.lines, self.mix
        for run in np.unique(walls.piece_run).tolist():
            nodes, edges = walls.run == run, walls.run[lines.edges[:, 0]] == run
            centre, hull = walls.xy[nodes].mean(axis=0), shapely.multipoints(walls.xy[nodes]).convex_hull
            if extent(hull) > WIDEST * (thickness := self.thickness_at(centre)) + lines.width[edges].max():
                continue
            if any(nodes[tip.node] for tip in self.tips) or self.concrete.contains(hull.buffer(thickness).exterior):
                at = self.place(centre)
                actions = about(mix @ lines.actions[nodes], self.mesh.nodes[lines.nodes[nodes], None] - at).sum(axis=0)
                if not lines.width[edges].all():
                    yield run, Source(Kind.SHORT_SUPPORT, at, at[None], actions)
                    continue
                merged = shapely.line_merge(shapely.multilinestrings(walls.xy[lines.edges[edges]])).simplify(HAIR)
                face = merged.buffer(lines.width[edges].min() / 2, cap_style="flat", join_style="mitre").convex_hull
                name = min(self.fields.model.surfaces[part].name for part in set(lines.part[edges]))
                outline = self.place(shapely.get_coordinates(face))
                yield run, Source(Kind.WALL, at, outline, actions, name)

    @cached_property
    def parts(self) -> list[Part]:
        mesh, parts = self.mesh, []
        for surface, zone in np.unique(np.c_[mesh.surface, mesh.zone][self.cells], axis=0).tolist():
            cells = self.cells[(mesh.surface[self.cells] == surface) & (mesh.zone[self.cells] == zone)]
            thickness = float(self.fields.model.surfaces[surface].zones[zone].thickness_at(self.origin[None])[0])
            parts.append(Part(surface, thickness, self._covered(cells), cells, KDTree(self.seen(mesh.centres[cells]))))
        return parts

    @cached_property
    def polygons(self) -> np.ndarray:
        polygons = np.array([part.polygon for part in self.parts], dtype=object)
        shapely.prepare(polygons)
        return polygons

    @cached_property
    def thickness(self) -> np.ndarray:
        """Of each part."""
        return np.array([part.thickness for part in self.parts])

    @cached_property
    def concrete(self) -> shapely.Geometry:
        found = self.parts[0].polygon if len(self.parts) == 1 else self._covered(self.cells)
        shapely.prepare(found)
        return found

    @cached_property
    def outline(self) -> shapely.Geometry:
        """The concrete, run on past the edges that a wall or a support holds: these do not cut a perimeter."""
        pieces = self.walls.pieces[~np.isin(self.walls.piece_run, list(self.short))]
        pieces = pieces[shapely.dwithin(shapely.centroid(pieces), self.concrete.boundary, self.mesh.tolerance)]
        if not len(pieces):
            return self.concrete
        lines = shapely.line_merge(shapely.multilinestrings(pieces)).simplify(HAIR)
        beyond = lines.buffer(3 * WIDEST * self.thickness.max(), cap_style="flat", join_style="mitre", mitre_limit=2)
        beyond = shapely.get_parts(beyond.difference(self.concrete))
        touching = shapely.length(shapely.intersection(lines, shapely.buffer(beyond, 10 * HAIR))) > 1e-3
        whole = shapely.union_all([self.concrete, *shapely.buffer(beyond[touching], HAIR, join_style="mitre")])
        return whole.simplify(10 * HAIR)

    def under(self, shape: shapely.Geometry) -> np.ndarray:
        """The parts that a shape lies on; failing any, the nearest."""
        found = np.flatnonzero(shapely.intersects(self.polygons, shape))
        if len(found) > 1 and shape.area:
            found = found[shapely.area(shapely.intersection(self.polygons[found], shape)) > 1e-4 * shape.area]
        return found if len(found) else shapely.distance(self.polygons, shape).argmin()[None]

    def locate(self, xy: np.ndarray) -> np.ndarray:
        """The part at each point, or −1."""
        found = np.full(len(xy), -1)
        for index in np.flatnonzero(shapely.intersects(self.polygons, shapely.box(*xy.min(axis=0), *xy.max(axis=0)))):
            found[shapely.intersects_xy(self.polygons[index], xy)] = index
        return found

    @cached_property
    def steps(self) -> list[tuple[shapely.Polygon, int]]:
        """Drop panels and pads: the outline of each, and the thinner part beside it."""
        found: dict[tuple[float, ...], tuple[shapely.Polygon, int]] = {}
        for level in np.unique(self.thickness)[:-1]:
            thick = self.thickness * STEP > level
            if not thick.any():
                continue
            region = self._covered(np.concatenate([self.parts[index].cells for index in np.flatnonzero(thick)]))
            for island in shapely.get_parts(region):
                hull = island.convex_hull
                beside = np.flatnonzero(~thick & shapely.dwithin(self.polygons, island.exterior, 10 * HAIR))
                beside = beside[shapely.area(shapely.difference(self.polygons[beside], hull)) > HAIR]
                if len(beside):
                    thinnest = int(beside[self.thickness[beside].argmin()])
                    found.setdefault(tuple(np.round(hull.bounds, 5)), (hull, thinnest))
        return list(found.values())

    def _covered(self, cells: np.ndarray) -> shapely.Geometry:
        edges = find_edges(self.mesh.cells[cells])
        rim = shapely.multilinestrings(self.seen(self.mesh.nodes[edges.nodes[edges.count == 1]]))
        return shapely.normalize(shapely.build_area(rim)).simplify(HAIR / 10)

    def _trace(self, lines: Lines) -> Trace:
        corners = self.original[self.mesh.cells[self.cells]]
        sides = edge_keys(np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1))
        edges = np.flatnonzero(np.isin(edge_keys(lines.nodes[lines.edges]), sides))
        forces = self.resolved(self.mix @ lines.actions, np.zeros(3))
        return Trace(lines, self.seen(self.mesh.nodes[lines.nodes]), edges, forces)


def total(forces: np.ndarray, levers: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The sum (3, ultimate) of shares, (n,) or (n, ultimate), of forces (n, 3, ultimate) at levers (n, 2)."""
    parts = forces * (shares[:, None] if shares.ndim == 2 else shares[:, None, None])
    found = parts.sum(axis=0)
    found[1:] += levers.T @ parts[:, 0]
    return found


def extent(shape: shapely.Geometry) -> float:
    """The diameter of the least circle round a shape."""
    return 2 * float(shapely.minimum_bounding_radius(shape))


def _shape(xy: np.ndarray) -> shapely.Geometry:
    if len(xy) == 1:
        return shapely.Point(xy[0])
    return shapely.LineString(xy) if len(xy) == 2 else shapely.multipoints(xy).convex_hull
