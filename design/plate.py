"""The design of a plate or shell, point by point, from arrays of forces. Everything is in kN and m."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from plita.design.calculation import SLACK
from plita.design.notes import TOO_THIN, Omission, notes_on, omissions
from plita.design.required_steel import Points, Sized, bars_table, size
from plita.design.service import ADVISORY
from plita.design.settings import DesignSettings, ProvidedRebar
from plita.design.shear import ShearSections
from plita.design.strips import Array, Index, Mask, by_point
from plita.errors import InputError

BATCH = 30_000  # points times combinations at a time, which bounds the memory


@dataclass(frozen=True)
class Check:
    """One check at every point; it holds up to a utilisation of 1."""

    utilisation: Array  # (n,)
    combination: Index  # (n,)
    by_layer: Array  # (n, 4)

    @property
    def ok(self) -> bool:
        """Whether it holds everywhere."""
        return bool((self.utilisation <= SLACK).all())


@dataclass(frozen=True)
class PlateDesign:
    """Arrays of (n, 4) have the layers bottom_x, bottom_y, top_x, top_y; steel is in m²/m.

    Combinations are counted through the ultimate, long-term and total ones in turn; −1 stands for none.
    Checks and cracks are those of the provided bars if there are any, else of the required steel.
    """

    strength: Array
    minimum: Array
    required: Array
    provided: Array | None
    governs: NDArray[np.str_]  # "strength", "minimum", the name of a check, or "" without steel
    combination: Index
    crack_width: Array  # long-term; the next four belong to the same crack, and are 0 without one
    steel_stress: Array
    compression_zone: Array
    crack_spacing: Array
    crack_limit: Array
    pulled: Mask  # these three decide the minimum; see `Stressing`
    stretched: Mask
    pressed: Mask
    checks: dict[str, Check]
    too_thin: Mask  # (n,): no steel can serve, or in check mode the concrete fails
    reason: NDArray[np.str_]  # (n,): the check that makes it so, or ""
    notes: tuple[str, ...]
    unchecked: tuple[Omission, ...]

    @property
    def ok(self) -> bool:
        """Whether every check that was made holds."""
        return all(check.ok for check in self.checks.values())


def design_plate(
    basis: DesignSettings,
    thickness: ArrayLike,
    ultimate: ArrayLike,
    long_term: ArrayLike,
    total: ArrayLike,
    *,
    head: ArrayLike | None = None,
    shear: ShearSections | None = None,
    provided: ProvidedRebar | None = None,
    buckling: Array | None = None,
) -> PlateDesign:
    """Design n points, or check their `provided` bars.

    Each set of forces is (combinations, n, 8) in the order Mx My Mxy Nx Ny Nxy Qx Qy, and may be empty.
    `head` is the depth of liquid, and `shear` the sections to check in place of the points themselves.
    `buckling` is (ultimate, n, 2): the Nx and Ny that slenderness is judged by, if they are not those of `ultimate`.
    """
    return design_points(basis, gather(basis, thickness, ultimate, long_term, total, head, shear, provided, buckling))


def design_points(basis: DesignSettings, points: Points) -> PlateDesign:
    step = max(BATCH // max(len(points.ultimate), len(points.service), 1), 200)
    starts = range(0, len(points.thickness), step)
    batches = [_results(size(basis, points.part(slice(start, start + step)))) for start in starts]
    joined = {key: np.concatenate([batch[key] for batch in batches]) for key in batches[0]}
    names = [key[0] for key in joined if isinstance(key, tuple) and key[1] == "use"]
    every = {name: _check(joined.pop((name, "use")), joined.pop((name, "combination"))) for name in names}
    checks = {name: check for name, check in every.items() if name not in ADVISORY}

    reason = np.zeros(len(points.thickness), "U24")
    for name in reversed([name for name in TOO_THIN if name in checks] + list(checks) * (points.bars is None)):
        reason[checks[name].utilisation > SLACK] = name
    failed = {name: int((check.utilisation > SLACK).sum()) for name, check in every.items()}
    notes = notes_on(basis, points, failed, joined["required"], bool(joined.pop("in_compression").any()))
    area = None if points.bars is None else points.bars[2]
    every_field: dict[str, Any] = joined | {"notes": notes, "unchecked": omissions(basis, points)}
    return PlateDesign(**every_field, provided=area, checks=checks, too_thin=reason != "", reason=reason)


def gather(
    basis: DesignSettings,
    thickness: ArrayLike,
    ultimate: ArrayLike,
    long_term: ArrayLike,
    total: ArrayLike,
    head: ArrayLike | None = None,
    shear: ShearSections | None = None,
    provided: ProvidedRebar | None = None,
    buckling: Array | None = None,
) -> Points:
    """The arguments of `design_plate`, checked and in full shape."""
    h = np.atleast_1d(np.asarray(thickness, float))
    if not len(h) or not (np.isfinite(h) & (h > 0)).all():
        raise InputError("thickness", "is missing or not above 0", "Give one in m for each point.")
    sets = []
    for name, given in (("ultimate", ultimate), ("long_term", long_term), ("total", total)):
        forces = np.asarray(given, float)
        if forces.size and (forces.shape[-2:] != (len(h), 8) or not np.isfinite(forces).all()):
            raise InputError(name, "is no array of finite forces", f"Give (combinations, {len(h)}, 8).")
        sets.append(forces.reshape(-1, len(h), 8))
    head = basis.cracks.head if basis.cracks.head is not None else head
    if head is None and basis.cracks.tightness:
        raise InputError("design.head", "is missing, and the tightness class needs it", "Give the depth of liquid.")
    heads = np.broadcast_to(np.asarray(0.0 if head is None else head, float), h.shape)
    if not np.isfinite(heads).all():
        raise InputError("head", "holds a value that is no length", "Give it in m.")
    bars = bars_table(basis, provided, len(h)) if provided else None
    shear = shear or ShearSections.at_points(sets[0])
    return Points(h, sets[0], np.concatenate(sets[1:]), len(sets[1]), heads, shear, bars, buckling)


def _results(sized: Sized) -> dict[Any, NDArray[Any]]:
    crack = sized.assessment.crack
    results: dict[Any, NDArray[Any]] = {
        "strength": sized.strength,
        "minimum": sized.minimum,
        "required": sized.required,
        "governs": sized.governs,
        "combination": sized.combination,
        "crack_width": crack.width,
        "steel_stress": crack.steel_stress,
        "compression_zone": crack.x,
        "crack_spacing": crack.spacing,
        "crack_limit": sized.assessment.limit,
        "pulled": sized.stressing.pulled,
        "stretched": sized.stressing.stretched,
        "pressed": sized.stressing.pressed,
        "in_compression": sized.ultimate.in_compression,
    }
    for name, (used, combination) in sized.checks.items():
        results[name, "use"], results[name, "combination"] = used, combination
    return {key: by_point(values) for key, values in results.items()}


def _check(used: Array, combination: Index) -> Check:
    layer = used.argmax(axis=1, keepdims=True)
    return Check(used.max(axis=1), np.take_along_axis(combination, layer, axis=1)[:, 0], used)
