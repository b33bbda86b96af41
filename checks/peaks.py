"""The small loaded areas of a designed model, and the finer mesh that their peaks need."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from plita.checks.settings import DesignBrief
from plita.fem.model import Model, Post, Surface
from plita.loads.actions import Patch, PointLoad
from plita.meshes.geometry import Flat, Line, Refinement, Spot

SMALL = 8  # thicknesses: a longer patch makes no peak
FINE = 0.8  # of the thickness: the largest elements round a peak; a loaded area gets two, down to half of that
MOST_REFINED = 40_000  # elements; past this the mesh stays as it is, and its estimated error tells


def with_peaks(model: Model, design: DesignBrief | None, *, refine: bool) -> Model:
    if design is None:
        return model
    model = replace(model, posts=tuple(dict.fromkeys(_posts(model, design))))
    flats = [(surface, surface.shape) for surface in model.surfaces if isinstance(surface.shape, Flat)]
    if not refine or model.averaging == 0 or model.mesh or any(flat.divisions for _, flat in flats):
        return model
    found = [(flat, _refinements(model, own, flat)) for own, flat in flats if design.covers(own.name)]
    if sum(_elements(model, *one) for one in found) > MOST_REFINED:
        return model
    refinements = tuple(dict.fromkeys(item for _, own in found for item in own))
    return replace(model, meshing=replace(model.meshing, refinements=refinements))


def _posts(model: Model, design: DesignBrief) -> Iterator[Post]:
    for post in design.posts:  # a round one counts as the square of its area
        size = post.size if isinstance(post.size, tuple) else (post.size * math.sqrt(math.pi) / 2,) * 2
        yield Post(post.at, size)
    thickness = {surface.name: max(max(zone.thickness) for zone in surface.zones) for surface in model.surfaces}
    for load in model.loads:
        if isinstance(load, Patch) and max(load.size) <= SMALL * max(thickness[name] for name in load.on):
            yield Post(load.centre, load.size, patch=True)


def _refinements(model: Model, surface: Surface, flat: Flat) -> list[Refinement]:
    """Over each averaging window: at columns, posts, point loads and supports, and the ends of walls inside it."""
    spots = {load.at: 0.0 for load in model.loads if isinstance(load, PointLoad)}
    spots |= {support.place.at: 0.0 for support in model.supports if isinstance(support.place, Spot)}
    inner = flat.polygon.buffer(-2 * min(surface.zones[-1].thickness))
    for other in model.surfaces:
        if isinstance(other.shape, Flat) and abs(other.shape.axes[2] @ flat.axes[2]) < 0.7:
            inside = shapely.contains_xy(inner, flat.to_local(other.shape.corners)[:, :2])
            spots |= dict.fromkeys(map(tuple, other.shape.corners[inside].tolist()), 0.0)
    spots |= {post.at: max(post.size) for post in model.posts}
    for beam in model.beams:
        if isinstance(beam.path, Line) and abs(beam.axes(beam.path.segments[:1])[0, 0] @ flat.axes[2]) > 0.7:
            spots |= dict.fromkeys(beam.path.points, max(beam.section.outline))
    if not spots:
        return []
    local, thickness = flat.to_local(np.array(list(spots))), min(min(zone.thickness) for zone in surface.zones)
    on = (np.abs(local[:, 2]) < thickness / 2) & shapely.dwithin(flat.polygon, shapely.points(local[:, :2]), 1e-3)
    sides = np.array(list(spots.values()))
    sizes = np.clip(np.where(sides > 0, sides / 2, np.inf), FINE * thickness / 2, FINE * thickness)
    on &= sizes < (flat.size or model.meshing.size)
    rows = zip(spots, (sides / 2 + 1.5 * thickness).tolist(), sizes.tolist(), on, strict=True)
    return [Refinement((at,), reach, size) for at, reach, size, kept in rows if kept]


def _elements(model: Model, flat: Flat, refinements: list[Refinement]) -> float:
    """About how many the surface would have. Refined rows and columns run right across it."""
    if not refinements:
        return 0.0
    spans = np.ptp(np.reshape(flat.polygon.bounds, (2, 2)), axis=0)
    places = np.round(flat.to_local(np.array([item.points[0] for item in refinements]))[:, :2], 2)
    size, reach = min(item.size for item in refinements), max(item.reach for item in refinements)
    bands = np.array([len(np.unique(column)) for column in places.T]) * (2 * reach / size + 3)
    return float(np.minimum(spans / size, spans / (flat.size or model.meshing.size) + bands).prod())
