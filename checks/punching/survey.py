"""All that may punch the designed surfaces, singly or in close groups, found before their bars are known."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from plita.checks.combinations import Situations
from plita.checks.punching.areas import LIGHT, Areas, Loaded, nominal_depth
from plita.checks.punching.sheets import Lines, Sheets, Tip, bends
from plita.checks.punching.slabs import STEP, WIDEST, Slab
from plita.checks.punching.sources import Finder, Kind, Source
from plita.checks.punching.unchecked import Found, Gap, listed, unsized
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import DesignBrief, PostSize
from plita.design.members.punching_rules import PunchingRules
from plita.design.settings import DesignSettings
from plita.errors import InputError
from plita.fem.results import AnalysisResults
from plita.loads.actions import PointLoad
from plita.meshes.geometry import axes_from, show, unit
from plita.messages import Message

FLAT = np.cos(np.radians(6))  # a sheet whose normals keep within this of their mean is seen in one plane
CURVED = np.cos(np.radians(20))
CONTENDS = 0.85  # a group whose mean shear is below this share of its worst member's cannot govern
APART = 0.7  # nor can one whose perimeters do not meet, below this share of the worst of its part


def punched(posts: Sequence[Loaded], situations: Situations, surface: int, positions: np.ndarray) -> sparse.csr_array:
    """(points, ultimate): whether the point lies in the reach of a loaded area that acts in the combination."""
    posts = [post for post in posts if post.reach and any(part.surface == surface for part in post.slab.parts)]
    if not posts:
        return sparse.csr_array((len(positions), situations.ultimate.stop), dtype=bool)
    tree, rows = KDTree(positions), []
    for post in posts:
        near = np.array(tree.query_ball_point(post.at, np.hypot(*post.size) + 2 * post.reach), dtype=int)
        rows.append(near[post.gap(positions[near]) <= post.reach])
    starts = np.cumsum([0, *map(len, rows)])
    inside = sparse.csc_array((np.ones(starts[-1], bool), np.concatenate(rows), starts), (len(positions), len(posts)))
    return sparse.csr_array(inside @ sparse.csr_array([post.own.any(axis=0) for post in posts]))


def find_loaded_areas(
    fields: AnalysisResults, brief: DesignBrief, bases: Mapping[int, DesignSettings]
) -> tuple[list[Loaded], list[CheckResult]]:
    """The loaded areas on the designed surfaces, and what may punch them but cannot be checked.

    Groups are among the areas, with no reach: their members have it.
    """
    _vet(fields, brief.posts)
    if not bases:
        return [], []
    if lack := PunchingRules.lack(brief.code):
        names = [fields.model.surfaces[index].name for index in bases]
        return [], [CheckResult.not_checked(CheckKind.PUNCHING, names, *lack)]
    survey = _Survey(fields, brief, bases)
    areas = [area for sheet in survey.designed for area in survey.of(sheet)]
    if not Situations.of(fields).ultimate.stop:
        why = Message("There is no ultimate combination.")
        cure = Message("Add one to [combinations], or give the cases their kinds.")
        return [], [CheckResult.not_checked(CheckKind.PUNCHING, "", why, cure)] * bool(areas or survey.gaps)
    return areas, list(listed(survey.gaps, [surface.name for surface in fields.model.surfaces]))


class _Survey:
    def __init__(self, fields: AnalysisResults, brief: DesignBrief, bases: Mapping[int, DesignSettings]) -> None:
        self.fields, self.mesh, self.bases, self.sheets = fields, fields.mesh, bases, Sheets(fields)
        self.finder, self.gaps = Finder(self.sheets, brief.posts), list[Found]()
        self.designed: list[int] = np.unique(self.sheets.of_cell[np.isin(self.mesh.surface, list(bases))]).tolist()

    def of(self, sheet: int) -> list[Loaded]:
        mesh, cells = self.mesh, self.sheets.cells(sheet)
        sources, normals = self.finder.on(sheet), mesh.axes[cells, 2]
        normal = unit(mesh.areas[cells] * np.sign(normals @ normals[0]) @ normals)
        if (np.abs(normals @ normal) > FLAT).all():
            axes = axes_from(normal, mesh.axes[cells[0], 0])
            areas = self._on(Slab(self.sheets, cells, mesh.centres[cells[0]], axes, sources))
        else:
            areas = list(self._on_shell(cells, sources, self.sheets.lines(sheet)))
        self.gaps += unsized(self.sheets, sheet, sources, areas, self.bases)
        return [area for area in areas if area.own.any() or not (area.members or area.walls)]

    def _on(self, slab: Slab) -> list[Loaded]:
        maker = Areas(slab, self.bases)
        ends = [(tip, *self._width(slab, tip)) for tip in slab.tips]
        at_ends = {post for *_, post in ends}
        by_source = [list(maker.at_source(index)) for index in range(len(slab.sources)) if index not in at_ends]
        areas = [area for own in by_source for area in own]
        areas += [area for step in slab.steps for area in maker.at_step(*step)]
        for tip, width, _ in ends:
            for area in maker.at_tip(slab.walls, tip, width):
                if width:
                    areas.append(area)
                elif slab.walls.run[tip.node] not in slab.short:
                    self._list(Gap.SUPPORT_END, area)
        for tip in slab.ribs.tips():
            bare = not slab.sized[slab.tree.query(shapely.Point(slab.ribs.xy[tip.node]), "dwithin", 1e-3)].any()
            if len(tip.along) == 1 and bare and slab.oversails(slab.ribs, tip):
                areas += maker.at_tip(slab.ribs, tip, slab.ribs.lines.width[tip.edge])
        for index in np.flatnonzero(slab.kinds == Kind.SHORT_SUPPORT):
            sized = [width for tip, width, _ in ends if slab.short.get(slab.walls.run[tip.node]) is slab.sources[index]]
            face = shapely.Point(slab.centres[index]).buffer(1e-3)
            if not (sized and all(sized)) and (support := maker.make("", face, (int(index),))):
                self._list(Gap.SHORT_SUPPORT, support)
        beside = [area for area in areas if not area.outline.intersects(area.centred(area.face))]
        for area in beside:
            self._list(Gap.BESIDE, area)
            areas.remove(area)
        singles = [own[0] for own in by_source if own and own[0] not in beside and not slab.spread[own[0].members[0]]]
        return [*map(maker.with_reach, areas), *_find_groups(maker, singles)]

    def _width(self, slab: Slab, tip: Tip) -> tuple[float, int]:
        """Of a wall; of a line support, that of the post at its tip, and which source that is."""
        if not (width := float(slab.walls.lines.width[tip.edge])):
            near = np.linalg.norm(slab.centres - slab.walls.xy[tip.node], axis=1) <= 2 * self.mesh.tolerance
            for post in np.flatnonzero(near & (slab.kinds == Kind.POST)).tolist():
                return 2 * float(shapely.Point(slab.centres[post]).distance(slab.shapes[post].exterior)), post
        return width, -1

    def _list(self, gap: Gap, area: Loaded) -> None:
        """Unless it is so light that it would hold whatever its size."""
        basis, force = self.bases[area.surface], float(np.abs(area.own[0]).max())
        if force > LIGHT * basis.concrete.fct * 4 * nominal_depth(basis, area.thickness) ** 2:
            self.gaps.append((gap, area.surface, area.at, force))

    def _on_shell(self, cells: np.ndarray, sources: list[Source], lines: tuple[Lines, Lines]) -> Iterator[Loaded]:
        """Each area is seen in its own tangent plane."""
        mesh, thickness = self.mesh, self.fields.structure.thickness
        seeds = [(source.at, float(np.ptp(source.outline, axis=0).max())) for source in sources if source.sized]
        seeds += [(at, 0.0) for one in lines for at in mesh.nodes[one.nodes[bends(one, mesh.nodes[one.nodes])]]]
        zones = mesh.surface[cells] * (mesh.zone.max() + 2) + mesh.zone[cells]
        thicker = np.unique(zones[thickness[cells] * STEP > thickness[cells].min()])
        for own in (cells[zones == zone] for zone in thicker):
            if (size := float(np.ptp(mesh.nodes[mesh.cells[own]], axis=(0, 1)).max())) <= WIDEST * thickness[own].max():
                seeds.append((np.average(mesh.centres[own], axis=0, weights=mesh.areas[own]), size))
        seen, places = set(), np.reshape([source.at for source in sources], (-1, 3))
        for at, size in seeds:
            distance = np.linalg.norm(mesh.centres[cells] - at, axis=1)
            cell, radius = cells[distance.argmin()], size + 2 * WIDEST * thickness[cells[distance.argmin()]]
            facing = mesh.axes[cells, 2] @ mesh.axes[cell, 2]
            under = distance <= max(size / 2, 1.01 * distance.min())
            axes = axes_from(unit(np.sign(facing[under]) @ mesh.axes[cells[under], 2]), mesh.axes[cell, 0])
            off = np.abs((mesh.centres[cells] - at) @ axes[2])
            in_sight = (distance < radius + mesh.radii[cells]) & (np.abs(facing) > 0.5) & (off <= 0.6 * distance + 0.01)
            near = np.union1d(cells[in_sight], [cell])
            offsets = places - at
            own = np.linalg.norm(offsets, axis=1) < radius
            own &= np.abs(offsets @ axes[2]) <= 0.6 * np.linalg.norm(offsets, axis=1) + thickness[cell]
            known = len(self.gaps)
            slab = Slab(self.sheets, near, at, axes, [sources[i] for i in np.flatnonzero(own)])
            areas = [area for area in self._on(slab) if area.face.distance(shapely.Point(0, 0)) < 2e-3]
            self.gaps[known:] = [gap for gap in self.gaps[known:] if np.linalg.norm(gap[2] - at) < thickness[cell]]
            for area in areas:
                key = area.label, *np.round(area.at / thickness[cell]).tolist()
                if key in seen or max(area.size) > radius:
                    continue
                seen.add(key)
                zone = area.gap(mesh.centres[near]) <= 2 * area.thickness
                if (np.abs(mesh.axes[near[zone], 2] @ axes[2]) > CURVED).all():
                    yield area
                else:
                    self._list(Gap.CURVED, area)


def _vet(fields: AnalysisResults, posts: Sequence[PostSize]) -> None:
    if not posts:
        return
    mesh, places = fields.mesh, np.array([post.at for post in posts], dtype=float)
    nodes = np.concatenate([mesh.bars.ravel(), *fields.solution.supports.nodes])
    loads = [load.at for load in fields.model.loads if isinstance(load, PointLoad)]
    found = KDTree(np.concatenate([mesh.nodes[nodes], np.reshape(loads, (-1, 3))])).query(places)[0]
    on_surface = np.isin(np.arange(len(places)), fields.structure.locate(places).point)
    for index, at in enumerate(places):
        key = f"design.posts[{index + 1}].at"
        if not on_surface[index]:
            raise InputError(key, f"{show(at)} is not on any surface", "Move it onto one.")
        if found[index] > 1.5 * mesh.tolerance:
            raise InputError(key, f"{show(at)} has no support and no point load", "Give the place of one.")


def _find_groups(maker: Areas, singles: Sequence[Loaded]) -> Iterator[Loaded]:
    """Every close pair, and the clusters that form as ever wider gaps are closed, among areas that push one way.

    A group is tried well before its members' perimeters meet, so that none appears suddenly in a thicker slab.
    """
    if len(singles) < 2:
        return
    slab, rules = maker.slab, maker.rules
    faces = np.array([area.face for area in singles], dtype=object)
    depths = np.array([nominal_depth(maker.bases[area.surface], area.thickness) for area in singles])
    distances = rules.slope * rules.contour * depths
    lengths = _lengths(faces, distances, slab.outline)
    forces = np.array([area.direct[0] * (area.direct[0] * area.own[0] > 0) for area in singles])
    worst = np.abs(forces).max(axis=1) / (lengths * depths)
    hosts = np.array([area.hosts[0] for area in singles])
    pairs = shapely.STRtree(faces).query(faces, "dwithin", shapely.length(faces) + 8 * distances).T
    pairs = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
    gaps = shapely.distance(*faces[pairs.T]).round(4)
    pairs, gaps = pairs[np.argsort(gaps)], np.sort(gaps)
    found: set[tuple[int, ...]] = set()
    for acting in np.unique(np.concatenate([forces.T > 0, forces.T < 0]), axis=0):
        both = acting[pairs].all(axis=1)
        found.update(_clusters(pairs[both].tolist(), gaps[both].tolist()))
    for group in map(list, sorted(found)):
        signs = np.sign(forces[group])
        together = np.abs(forces[group].sum(axis=0)) * (signs == signs[0]).all(axis=0)
        face = shapely.convex_hull(shapely.geometrycollections(faces[group]))
        # Where only some of them stand on a drop panel, the perimeter goes round that too.
        covered = [(step, shapely.intersects(step, faces[group])) for step, _ in slab.steps]
        steps = [step for step, on in covered if on.any() and not on.all() and step.area < 4 * face.length**2]
        face = shapely.convex_hull(shapely.geometrycollections([face, *steps]))
        depth = min(depths[group].min(), slab.thickness[slab.under(face)].min())
        length = _lengths(np.array([face]), np.array([rules.slope * rules.contour * depth]), slab.outline)[0]
        least = CONTENDS * worst[group].max()
        if shapely.distance(faces[group[0]], faces[group[1:]]).min() > 2 * distances[group].max():
            least = max(least, APART * min(worst[hosts == host].max() for host in hosts[group]))
        if together.max() / (length * depth) > least:
            members = tuple(index for one in group for index in singles[one].members)
            if area := maker.make(Message("group of {count}", count=len(group)), face, members):
                yield replace(area, own=area.own * (together > 0), core=maker.core(area), deeper=np.inf)


def _lengths(faces: np.ndarray, distances: np.ndarray, outline: shapely.Geometry) -> np.ndarray:
    """Roughly, of the perimeters."""
    rings = shapely.get_exterior_ring(shapely.buffer(faces, distances, quad_segs=3))
    return np.maximum(shapely.length(shapely.intersection(rings, outline)), shapely.length(rings) / 5)


def _clusters(pairs: list[list[int]], gaps: list[float]) -> Iterator[tuple[int, ...]]:
    """Single linkage. Equal gaps close at once, so the order of the areas does not matter."""
    cluster: dict[int, frozenset[int]] = {}
    grown = []
    for (one, other), gap, following in zip(pairs, gaps, [*gaps, np.inf][1:], strict=True):
        yield one, other
        if other not in (own := cluster.get(one, frozenset([one]))):
            both = own | cluster.get(other, frozenset([other]))
            cluster.update(dict.fromkeys(both, both))
            grown.append(one)
        if following > gap:
            yield from (tuple(sorted(members)) for members in {cluster[one] for one in grown})
            grown = []
