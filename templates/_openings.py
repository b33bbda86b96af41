"""Whether a file's openings spoil a template's hand formulas, which all presume whole surfaces."""

from collections.abc import Sequence

import numpy as np
import shapely

from plita.fem.model import Model
from plita.meshes.geometry import Flat

SMALL = 0.01  # of a surface's area
REACH = 2  # times an opening's size: how far it disturbs the forces


def pierced(model: Model, names: Sequence[str], at: Sequence[float] | None = None) -> bool:
    """Whether any of the surfaces has openings that are large, or near a point."""
    for shape in (surface.shape for surface in model.surfaces if surface.name in names):
        if isinstance(shape, Flat) and shape.openings:
            if shape.area < (1 - SMALL) * shape.ring(shape.corners).area:
                return True
            for hole in map(shape.ring, shape.openings) if at is not None else ():
                point = shapely.Point(shape.to_local(np.array(at, float))[:2])
                if hole.distance(point) < REACH * 2 * shapely.minimum_bounding_radius(hole):
                    return True
    return False
