"""What a model asks of its mesh: the lines and points to follow, and small elements at the joints of beams."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from plita.fem.model import Beam, Model
from plita.meshes.geometry import Flat, Geometry, Place, Refinement, Ring, Shape, Spot, tolerance_of

ALONG_CONTACT = 6  # elements where a beam bears on the edge of a wall


def geometry_of(model: Model) -> Geometry:
    """What the mesher needs. Loaded lines and columns' faces guide the mesh."""
    shapes = tuple(surface.shape for surface in model.surfaces)
    members = tuple(beam.path for beam in model.beams)
    marks = tuple(support.place for support in model.supports)
    guides = (*model.loaded_lines, *(face for beam in model.beams for face in column_faces(beam)))
    refinements = (*model.meshing.refinements, *edge_contacts(model.beams, shapes))
    return Geometry(shapes, model.meshing.size, members, marks, guides, refinements)


def column_faces(beam: Beam) -> list[Place]:
    """The middles of a column's four faces, at each of its ends."""
    if isinstance(beam.path, Ring) or not beam.section.width:
        return []
    x, y, z = beam.axes(beam.path.segments[:1])[0]
    if abs(x[2]) < 0.999:
        return []
    halves = (y * beam.section.width / 2, z * beam.section.height / 2)
    centres = np.array(beam.path.points) + beam.offset * z
    return [Spot(tuple(centre + sense * half)) for centre in centres for half in halves for sense in (1, -1)]


def edge_contacts(beams: Sequence[Beam], shapes: Sequence[Shape]) -> Iterator[Refinement]:
    """Small elements where a beam in the plane of a flat surface ends on its edge, and on no other surface.

    A membrane is too stiff against a moment that acts over only one or two elements.
    """
    beams = [beam for beam in beams if not isinstance(beam.path, Ring) and beam.section.width]
    flats = [shape for shape in shapes if isinstance(shape, Flat)]
    if not beams or not flats:
        return
    tolerance = tolerance_of(tuple(shapes))
    pieces = np.concatenate([beam.path.segments[[0, -1]] for beam in beams if not isinstance(beam.path, Ring)])
    ends = np.where(np.arange(len(pieces))[:, None, None] % 2, pieces[:, ::-1], pieces)
    local = np.array([flat.to_local(ends[:, 0]) for flat in flats])
    on = np.abs(local[..., 2]) <= tolerance
    on &= shapely.dwithin(np.array([flat.polygon for flat in flats])[:, None], shapely.points(local), tolerance)
    for index, end in zip(*np.nonzero(on & (on.sum(axis=0) == 1)), strict=True):
        flat, beam, at = flats[index], beams[end // 2], local[index, end, :2]
        (x, y, z), (width, height) = beam.axes(pieces[[end]])[0] @ flat.axes.T, beam.section.outline
        outside = shapely.Point(at + (1 - 2 * (end % 2)) * 10 * tolerance * x[:2])
        if flat.divisions or beam.hinges[end % 2] or abs(x[2]) > 0.2 or flat.polygon.dwithin(outside, tolerance):
            continue
        half = (width * y if abs(y[2]) < abs(z[2]) else height * z)[:2] / 2
        face = shapely.LineString(at + beam.offset * z[:2] + [-half, half])
        contact = max(face.intersection(flat.polygon.buffer(tolerance)).length, face.length / 2)
        yield Refinement((tuple(ends[end, 0]),), face.length / 2, contact / ALONG_CONTACT)
