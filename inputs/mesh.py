"""From [mesh] to the mesher's settings: the element size when none is given, and where to refine."""

import math
from collections.abc import Sequence

import numpy as np

from plita.errors import InputError
from plita.fem.model import Beam, Meshing, Surface
from plita.inputs.surfaces import MeshTable, RefineTable
from plita.meshes.geometry import Flat, Line, Refinement, Revolved, Vector

MOST_BY_DEFAULT = 20_000  # elements


def meshing(table: MeshTable, surfaces: Sequence[Surface], beams: Sequence[Beam]) -> Meshing:
    size = table.size or _usual_size(surfaces)
    refinements = []
    for index, refine in enumerate(table.refine, 1):
        spots = _spots(refine, surfaces, beams)
        if not spots:
            cure = "Refinement acts on flat surfaces; give a surface of revolution a size of its own."
            raise InputError(f"mesh.refine[{index}]", "finds nothing to refine", cure)
        refinements += [Refinement(points, refine.reach or max(size, 2 * refine.size), refine.size) for points in spots]
    return Meshing(size, table.theory == "thick", tuple(refinements), table.estimate, table.accuracy)


def _usual_size(surfaces: Sequence[Surface]) -> float:
    """Fine enough for each surface's span, its subgrade's reach and a shell's edge zone."""
    sizes = []
    for surface in surfaces:
        zone, shape = surface.zones[-1], surface.shape
        thickness = min(zone.thickness)
        sizes.append(math.sqrt(shape.area) / 20)
        if zone.subgrade.c1:
            sizes.append((surface.material.E * thickness**3 / 12 / zone.subgrade.c1) ** 0.25 / 4)
        if isinstance(shape, Revolved):
            sizes.append(math.sqrt(shape.profile[:, 0].max() * thickness) / 5)
    return float(f"{max(min(sizes), math.sqrt(sum(surface.shape.area for surface in surfaces) / MOST_BY_DEFAULT)):.2g}")


def _spots(refine: RefineTable, surfaces: Sequence[Surface], beams: Sequence[Beam]) -> list[tuple[Vector, ...]]:
    flats = [surface.shape for surface in surfaces if isinstance(surface.shape, Flat)]
    if refine.near == "openings":
        return [tuple(map(tuple, opening)) for flat in flats for opening in flat.openings]
    points = [refine.at] if refine.at else []
    for beam in beams if refine.near else ():
        if isinstance(beam.path, Line) and abs(beam.axes(beam.path.segments[:1])[0, 0, 2]) > 0.7:
            points += beam.path.points
    return [(point,) for point in points if any(_is_near(flat, point, refine.reach or refine.size) for flat in flats)]


def _is_near(flat: Flat, point: Vector, reach: float) -> bool:
    corners, local = flat.to_local(flat.corners), flat.to_local(np.array(point))
    return bool(((local >= corners.min(axis=0) - reach) & (local <= corners.max(axis=0) + reach)).all())
