"""Refuses shapes that cannot be meshed, and says which key is at fault."""

import numpy as np
import shapely

from plita.errors import InputError
from plita.meshes.flat import is_mapped
from plita.meshes.geometry import Flat, Revolved, tolerance_of
from plita.meshes.segments import chain, lengths


def check_flat(flat: Flat) -> None:
    key, tolerance = f"surfaces.{flat.name}", tolerance_of((flat,))
    order = "List each corner once, in order round the edge."
    if lengths(chain(np.vstack([flat.corners, flat.corners[:1]]))).min() <= tolerance:
        raise InputError(f"{key}.corners", "two corners in a row coincide", order)
    if not flat.axes[2].any():
        raise InputError(f"{key}.corners", "enclose no area", order)
    rings = {"corners": flat.corners}
    rings |= {f"openings[{index}]": ring for index, ring in enumerate(flat.openings, 1)}
    rings |= {f"zones[{index}].corners": ring for index, ring in enumerate(flat.zones, 1)}
    for part, ring in rings.items():
        if (warp := np.abs(flat.to_local(ring)[:, 2]).max()) > tolerance:
            cure = "Put them in one plane, or split the surface into flat ones."
            raise InputError(f"{key}.{part}", f"lie up to {warp * 1e3:.0f} mm off the surface's plane", cure)
        polygon = flat.ring(ring)
        if not polygon.is_valid or polygon.buffer(-tolerance).is_empty:
            raise InputError(f"{key}.{part}", "the outline crosses itself or encloses no area", order)
        if not flat.ring(flat.corners).buffer(2 * tolerance).contains(polygon):
            raise InputError(f"{key}.{part}", "reaches outside the surface", "Keep it within the corners.")
    if flat.polygon.buffer(-tolerance).is_empty:
        raise InputError(f"{key}.openings", "leave nothing of the surface", "Make them smaller.")
    if flat.divisions and len(flat.corners) != 4:
        raise InputError(f"{key}.divisions", "need a surface of four corners", "Give a size instead.")
    convex = shapely.convex_hull(flat.polygon).area <= flat.area * (1 + 1e-9)
    if is_mapped(flat, tolerance) and (flat.openings or flat.zones or not convex):
        problem = "on a skew quadrilateral need it convex, without openings or zones"
        raise InputError(f"{key}.divisions", problem, "Give a size instead.")


def check_revolved(shape: Revolved) -> None:
    key, tolerance = f"surfaces.{shape.name}", tolerance_of((shape,))
    if shape.profile[:, 0].min() < 0:
        raise InputError(f"{key}.profile", "has a negative radius", "Give points as [r, Z] with r ≥ 0.")
    if lengths(chain(shape.profile)).min() <= tolerance:
        raise InputError(f"{key}.profile", "two points in a row coincide", "List each once.")
    on_axis = shape.profile[:, 0] <= tolerance
    if on_axis[1:-1].any() or on_axis.all():
        raise InputError(f"{key}.profile", "runs along the axis", "Let only its ends touch r = 0.")
    line = shapely.LineString(shape.profile)
    if not line.is_simple or line.is_closed:
        raise InputError(f"{key}.profile", "touches itself", "Split it into two surfaces.")
    if not 1 <= shape.sweep[1] - shape.sweep[0] <= 360:
        raise InputError(f"{key}.sweep", "must rise by 1 to 360 degrees", "Write it like [0, 90].")
    for index, opening in enumerate(shape.openings, 1):
        gap = np.linalg.norm(shape.unrolled(opening)[1] - opening, axis=1).max()
        if gap > np.linalg.norm(np.ptp(opening, axis=0)) / 4:
            problem = f"lies up to {gap * 1e3:.0f} mm off the surface"
            raise InputError(f"{key}.openings[{index}]", problem, "Give points [X, Y, Z] on its mid-surface.")
        if not shape.ring(opening).is_valid:
            problem, cure = "the outline crosses itself or encloses no area", "List each corner once, in order."
            raise InputError(f"{key}.openings[{index}]", problem, cure)
