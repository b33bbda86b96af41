"""Punching at every post, with the slab's real bars and the relief of what presses on it there."""

from collections.abc import Iterator, Sequence

import numpy as np

from plita.checking.demand import Situations
from plita.checking.outcome import Listing, SurfaceDesign
from plita.checking.posts import WIDEST, Loaded
from plita.checking.results import CheckKind, CheckResult
from plita.design.members import Materials, Post, Punching, PunchingForces, check_punching
from plita.design.members.basis import EN
from plita.design.working import Working
from plita.fem.recovery import FIELDS
from plita.fem.results import Fields
from plita.loads.actions import CellLoads, Load, Patch, SelfWeight
from plita.loads.areas import AreaLoad
from plita.meshes.geometry import show

HEADINGS = ("surface", "post", "at (m)", "position", "force (kN)", "used (%)", "under")
_READ = [FIELDS.index(name) for name in ("p", "Nx", "Ny")]


def check_posts(
    fields: Fields, posts: Sequence[Loaded], surfaces: Sequence[SurfaceDesign]
) -> tuple[list[CheckResult], list[Listing]]:
    """A verdict for each surface's worst post, and a list of them all."""
    situations, verdicts, rows = Situations.of(fields), [], list[tuple[str | float, ...]]()
    names = situations.names[situations.ultimate]
    for surface in surfaces:
        own = [post for post in posts if fields.model.surfaces[post.surface].name == surface.name]
        found = [(post, _check(fields, situations, post, surface)) for post in own]
        for post, result in found:
            force = abs(float(post.actions[result.combination, :3] @ post.axes[2]))
            where = surface.name, post.label, show(post.at), result.position
            rows.append((*where, round(force, 1), round(100 * result.utilisation, 1), names[result.combination]))
        if found:
            post, result = max(found, key=lambda pair: round(pair[1].utilisation, 9))
            advice = "" if result.holds else " ".join(_advice(result, [one for _, one in found]))
            workings: tuple[Working, ...] = (result.working,)
            used, under = result.utilisation, names[result.combination]
            verdicts.append(CheckResult(CheckKind.PUNCHING, surface.name, used, post.at, under, advice, workings))
    rows.sort(key=lambda row: row[HEADINGS.index("used (%)")], reverse=True)
    return verdicts, [Listing("Punching", HEADINGS, tuple(rows))] if rows else []


def _advice(worst: Punching, every: list[Punching]) -> Iterator[str]:
    yield f"It fails at {sum(not one.holds for one in every)} of {len(every)} posts."
    if np.isfinite(thickness := max(one.thickness for one in every)):
        yield f"Under the same forces, {1e3 * thickness:.0f} mm would serve without links."
    yield "The calculation gives links that would serve." if np.isfinite(worst.links) else "Links cannot serve."


def _check(fields: Fields, situations: Situations, post: Loaded, surface: SurfaceDesign) -> Punching:
    points, basis, mix = fields.points, surface.basis, situations.mix[situations.ultimate]
    gap = post.gap(points.position[surface.points])
    near = gap <= max((2 if basis.code.name == EN else 1) * 0.8 * post.thickness, 1.001 * gap.min())
    rows = surface.points[near]
    p, nx, ny = (mix @ np.average(fields.smoothed[:, rows][..., _READ], axis=1, weights=points.area[rows])).T
    lying = [sum(_pressure(fields, post, load) for load in case.loads) for case in fields.model.cases]
    force, moment = post.actions[:, :3] @ post.axes.T, post.actions[:, 3:] @ post.axes.T
    forces = PunchingForces(
        -force[None, :, 2],
        moment[None, :, 0],
        moment[None, :, 1],
        (p - situations.factors[situations.ultimate] @ lying)[None],
        (nx + ny)[None] / (2 * post.thickness),
    )
    results = []
    for face, acts in enumerate((force[:, 2] < 0, force[:, 2] >= 0)):  # the face opposite the push is stretched
        if not acts.any() or (face and not force[acts, 2].any() and not acts.all()):
            continue
        layouts = surface.layouts[2 * face : 2 * face + 2]
        bars = [layout.provided(surface.xy[near]) for layout in layouts if layout]
        x, y = (float(one.largest.max()) for one in (bars * 2)[:2]) if bars else (basis.bar[face],) * 2
        outer, inner = (x, y) if basis.outer == "x" else (y, x)
        depth = post.thickness - basis.cover[face] - 0.75 * outer - 0.25 * inner
        band = gap <= max(3 * depth, 1.001 * gap.min())  # EN 6.4.4
        weights = points.area[surface.points[band]]
        areas = [np.average(layout.provided(surface.xy[band]).area, weights=weights) for layout in layouts if layout]
        ratio = float(np.sqrt(np.prod(areas))) / depth if len(areas) == 2 else 0.0
        own = forces.each(lambda values, acts=acts: values * (acts & post.actions.any(axis=1)))  # type: ignore[misc]
        subject = f"{post.label} at {show(post.at)}"
        sized = Post((0, 0), post.size, post.thickness, depth, ratio)
        results += check_punching(
            Materials(basis), post.outline, [sized], own, subjects=[subject], names=situations.names
        )
    return max(results, key=lambda result: result.utilisation)


def _pressure(fields: Fields, post: Loaded, load: Load) -> float:
    """What a load presses on the slab round a post, along −z."""
    surface, normal, traction = fields.model.surfaces[post.surface], post.axes[2], np.zeros(3)
    if isinstance(load, AreaLoad) and surface.name in load.on:
        if all(side @ post.at <= limit for side, limit in load.bounds()):
            traction = load.traction(post.at[None], normal[None])[0]
    elif isinstance(load, SelfWeight) and surface.name in (load.on or (surface.name,)):
        traction[2] = -surface.material.unit_weight * post.thickness
    elif isinstance(load, CellLoads):
        traction = load.tractions[load.cells == post.cell].mean(axis=1).sum(axis=0)
    elif isinstance(load, Patch) and surface.name in load.on and max(load.size) > WIDEST * post.thickness:
        inside = np.abs(fields.mesh.axes[post.cell, :2] @ (post.at - load.centre)) <= np.array(load.size) / 2
        traction = -normal * load.total / np.prod(load.size) * inside.all()
    return -float(traction @ normal)
