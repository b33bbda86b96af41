"""Punching at every loaded area with the slab's real bars: a verdict for each surface, and a table of them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from plita.checks.combinations import Situations
from plita.checks.design_report import Listing, SurfaceDesign
from plita.checks.development import place
from plita.checks.punching.areas import Loaded, nominal_depth
from plita.checks.punching.statics import FreeBody, Pressures, free_bodies
from plita.checks.results import Change, CheckKind, CheckResult, Remedy
from plita.design.members.perimeters import segments
from plita.design.members.punching import Punching
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import show
from plita.messages import Message, joined, terms

HEADINGS = terms(
    "surface", "loaded area", "at (m)", "position", "from the face (mm)", "perimeter (mm)", "depth (mm)",
    "force (kN)", "used (%)", "under",
)  # fmt: skip
USED = 8  # the column that the rows are sorted by
ONE_WAY = Message("one-way shear")
STIRRUPS, NO_STIRRUPS = terms("The calculation gives stirrups that would serve.", "Stirrups cannot serve.")
BAND = (0.5, 1.5, 2.5)  # depths from the face: EN 6.4.4 takes the bars within three


@dataclass(frozen=True, eq=False)
class _Checked:
    area: Loaded
    check: Punching
    names: list[str]  # of its combinations

    @property
    def row(self) -> tuple[str | float, ...]:
        check, worst = self.check, self.check.combination
        line, force = check.governing.line, float(check.governing.result.force[worst])
        sizes = (round(1e3 * size) for size in (line.distance, line.length, check.area.depth))
        used = round(force, 1), round(100 * check.utilisation, 1), self.names[worst]
        return self.area.label, show(self.area.at), check.position, *sizes, *used


def check_punching(
    fields: AnalysisResults, posts: Sequence[Loaded], surfaces: Sequence[SurfaceDesign]
) -> tuple[list[CheckResult], list[Listing]]:
    """An area that no perimeter fits round is left to one-way shear, and its row says so."""
    names, pressures = Situations.of(fields).names, Pressures(fields)
    numbers = {surface.name: index for index, surface in enumerate(fields.model.surfaces)}
    designs = {numbers[surface.name]: surface for surface in surfaces}
    found: dict[int, list[_Checked]] = {index: [] for index in designs}
    rows, others = list[tuple[str | float, ...]](), list[tuple[str | float, ...]]()
    for area in posts:
        bodies = free_bodies(area, pressures)
        tried = [_Checked(area, _check(fields, body, designs), [names[row] for row in body.rows]) for body in bodies]
        if made := [one for one in tried if one.check.applies]:
            worst = max(made, key=lambda one: one.check.utilisation)
            for surface in {area.slab.parts[host].surface for host in area.hosts}:
                found[surface].append(worst)
            rows.append((designs[area.surface].name, *worst.row))
        elif tried and area.core is None:
            others.append((designs[area.surface].name, area.label, show(area.at), ONE_WAY, *[""] * 6))
    rows.sort(key=lambda row: row[USED], reverse=True)
    verdicts = [_verdict(designs[surface].name, own) for surface, own in found.items() if own]
    return verdicts, [Listing(Message("Punching"), HEADINGS, (*rows, *others))] if rows or others else []


def _verdict(name: str, every: list[_Checked]) -> CheckResult:
    worst = max(every, key=lambda one: round(one.check.utilisation, 9))
    check, area = worst.check, worst.area
    working = check.working(Message("{area} at {place}", area=area.label, place=show(area.at)), worst.names)
    failed = [one for one in every if not one.check.holds]
    remedies = tuple(_remedies(failed))
    advice = ""
    if failed:
        said = [Message("It fails at {failed} of {count} loaded areas.", failed=len(failed), count=len(every))]
        most = {remedy.part: remedy.value for remedy in sorted(remedies, key=lambda remedy: remedy.value)}
        said += [
            Message(
                'Under the same forces, "{part}" would serve at {thickness:.0f} mm there without stirrups.',
                part=part,
                thickness=1e3 * value,
            )
            for part, value in most.items()
        ]
        advice = joined([*said, STIRRUPS if np.isfinite(check.stirrups[0]) else NO_STIRRUPS])
    used, under = check.utilisation, worst.names[check.combination]
    return CheckResult(CheckKind.PUNCHING, name, used, area.at, under, advice, (working,), remedies=remedies)


def _remedies(failed: list[_Checked]) -> Iterator[Remedy]:
    """The thickness of each part that limits a failing area. Of the areas that one part limits, the worst decide."""
    needs, tried = dict[tuple[int, int], Remedy](), dict[tuple[int, int], int]()
    for one in sorted(failed, key=lambda one: -one.check.utilisation):
        slab = one.area.slab
        key = id(slab), min(one.area.limits).part
        tried[key] = tried.get(key, 0) + 1
        if tried[key] > 3 or not np.isfinite(needed := one.check.thickness):
            continue
        for limit in (limit for limit in one.area.limits if limit.thickness < needed):
            part, key = slab.parts[limit.part], (id(slab), limit.part)
            value = float(np.ceil(100 * (part.thickness + (needed - limit.thickness) / limit.rate) - 1e-6) / 100)
            if key not in needs or needs[key].value < value:
                at = slab.mesh.centres[part.cells[part.tree.query(one.area.centre)[1]]]
                needs[key] = Remedy(Change.THICKNESS, slab.fields.model.surfaces[part.surface].name, value, at)
    yield from needs.values()


def _check(fields: AnalysisResults, body: FreeBody, designs: Mapping[int, SurfaceDesign]) -> Punching:
    area, slab = body.area, body.area.slab
    hosts = [designs[slab.parts[host].surface] for host in area.hosts]
    basis = min((host.basis for host in hosts), key=lambda basis: basis.concrete.fct)
    xy, weights = _stations(area.face, nominal_depth(basis, area.thickness))
    parts, depth, steel = slab.locate(xy), np.inf, np.zeros(len(xy))
    counted = np.isin(parts, area.hosts)
    if not counted.any():  # a drop panel that is hardly wider than its column
        xy, weights, parts, counted = area.centre[None], np.ones(1), np.array(area.hosts[:1]), np.ones(1, bool)
    for index in np.unique(parts[counted]):
        part, own = slab.parts[index], parts == index
        design = designs[part.surface]
        face = int(body.sense * (slab.mesh.axes[part.cells[0], 2] @ slab.axes[2]) > 0)  # the far one is stretched
        flat = design.xy[:1] if design.unfolding == "none" else place(fields, part.surface, slab.place(xy[own]))
        bars = [layout.provided(flat) for layout in design.layouts[2 * face : 2 * face + 2] if layout]
        x, y = (float(one.largest.max()) for one in (bars * 2)[:2]) if bars else (design.basis.bar[face],) * 2
        outer, inner = (x, y) if design.basis.outer == "x" else (y, x)
        depth = min(depth, area.thickness - design.basis.cover[face] - 0.75 * outer - 0.25 * inner)
        if len(bars) == 2:
            means = [np.average(np.broadcast_to(one.area, own.sum()), weights=weights[own]) for one in bars]
            steel[np.flatnonzero(own)] = np.sqrt(np.prod(means))
    depth = max(depth, 0.1 * area.thickness)
    ratio = float(np.average(steel[np.flatnonzero(counted)], weights=weights[counted])) / depth
    return Punching(basis, area.shaped(depth, ratio), area.outline, body)


def _stations(face: shapely.Polygon, depth: float) -> tuple[np.ndarray, np.ndarray]:
    """Points of rings round a face, and the length that each stands for."""
    rings = shapely.get_exterior_ring(shapely.buffer(face, np.array(BAND) * depth, quad_segs=4))
    start, end = segments(shapely.segmentize(rings, max(0.501 * depth, face.length / 200)))
    return (start + end) / 2, np.hypot(*(end - start).T)
