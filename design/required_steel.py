"""A batch of points from forces to steel and checks, strip by strip. `plate` and `explain` both read this."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from plita.design import service as sls
from plita.design import ultimate as uls
from plita.design.calculation import utilisation
from plita.design.settings import DesignSettings, ProvidedRebar, Stressing
from plita.design.shear import ShearSections, shear_at
from plita.design.strips import NO_STRESS, Array, Forces, Index, Mask, Strips, across, ever, opposite, worst
from plita.errors import InputError

PASSES = 12  # the two faces' steel depends on each other; two or three are usual
SLIGHT = 0.05  # of the design tensile strength
Checks = dict[str, tuple[Array, Index]]


@dataclass(frozen=True)
class Points:
    """The checked input. `service` holds the `long_term` long-term combinations, then the total ones."""

    thickness: Array
    ultimate: Array
    service: Array
    long_term: int
    head: Array
    shear: ShearSections
    bars: Array | None  # (3, points, 4): diameter, spacing, area
    buckling: Array | None = None  # (ultimate, points, 2): the Nx and Ny that can buckle, if they are other ones
    tension: Array | None = None  # (service, points, 2): the mean Nx and Ny round each point, for the minimum steel

    @property
    def factored(self) -> Forces:
        return Forces.on_strips(self.ultimate, self.buckling)

    def part(self, points: slice) -> "Points":
        """Some of the points."""
        forces = (self.ultimate[:, points], self.service[:, points], self.long_term)
        bars = None if self.bars is None else self.bars[:, points]
        buckling = None if self.buckling is None else self.buckling[:, points]
        tension = None if self.tension is None else self.tension[:, points]
        shear = self.shear.of(points)
        return Points(self.thickness[points], *forces, self.head[points], shear, bars, buckling, tension)


@dataclass(frozen=True)
class Sized:
    """The results for each strip. Combinations count through the ultimate ones, then those of service."""

    strength: Array
    minimum: Array
    required: Array
    governs: NDArray[np.str_]
    combination: Index
    checks: Checks
    start: Strips  # with the given bars, or with none
    final: Strips  # with the given bars, or with the required steel
    strut: Strips  # with the bars that resist buckling
    ultimate: uls.Strength
    stressing: Stressing
    service: sls.Service
    assessment: sls.Assessment

    def at(self, point: int) -> "Sized":
        """The four strips of one point."""
        return cast(Sized, _every_array(self, slice(point, None, len(self.required) // 4)))


def _every_array(item: Any, strips: slice) -> Any:
    if isinstance(item, np.ndarray):
        return item[..., strips]
    if isinstance(item, tuple):
        return tuple(_every_array(part, strips) for part in item)
    if isinstance(item, dict):
        return {name: _every_array(part, strips) for name, part in item.items()}
    return item if isinstance(item, int) else replace(item, **_every_array(vars(item), strips))


def bars_table(basis: DesignSettings, bars: ProvidedRebar, count: int) -> Array:
    """Diameter, spacing and area, each (points, 4). A layer without bars lies where the basis puts it."""
    if bars.spacing is None and bars.area is None:
        raise InputError("bars", "have neither a spacing nor an area", "Give one of them.")
    given = (bars.diameter, bars.spacing, bars.area)
    diameter, spacing, area = (np.broadcast_to(0.0 if v is None else v, (count, 4)) for v in given)
    if not all(np.isfinite(values).all() and (values >= 0).all() for values in (diameter, spacing, area)):
        raise InputError("bars", "have a negative or endless size", "Give 0 for a layer without bars.")
    one = np.pi / 4 * diameter**2
    if bars.area is None:
        area = one / np.where(spacing > 0, spacing, np.inf)
    if bars.spacing is None:
        spacing = one / np.where(area > 0, area, np.inf)
    return np.array([np.where(diameter > 0, diameter, np.repeat(basis.bar, 2)), spacing, area])


def lay_out(basis: DesignSettings, points: Points) -> Strips:
    """The strips, with their real bars if there are any."""
    count = len(points.thickness)
    bar, spacing, area = np.zeros((3, 4 * count))
    if points.bars is None:
        bar = np.repeat(basis.bar, 2 * count)
    else:
        bar, spacing, area = points.bars.transpose(0, 2, 1).reshape(3, -1)
    axis = np.repeat([0.0, 1.0, 0.0, 1.0], count)
    inner = (axis != "xy".index(basis.outer)) & (not basis.one_way)
    h, a = np.tile(points.thickness, 4), np.repeat(basis.cover, 2 * count) + bar / 2 + inner * across(bar)
    needed = a + opposite(a) + (bar + opposite(bar)) / 2
    if (needed > h + 1e-9).any():
        row = (needed - h).argmax()
        problem = f"the covers and bars of both faces take {needed[row] * 1e3:.4g} mm of {h[row] * 1e3:.4g} mm"
        key = "thickness" if basis.one_way else "design.cover"
        raise InputError(key, problem, "Give a greater thickness, or less cover, or thinner bars.")
    length = np.tile(np.repeat(basis.effective_length, count), 2)
    return Strips(h, a, opposite(a), bar, area, opposite(area), spacing, length, axis)


def size(basis: DesignSettings, points: Points) -> Sized:
    """Design the points, and check their bars if they have any."""
    start = lay_out(basis, points)
    bare = replace(start, spacing=np.zeros_like(start.h)).with_steel(np.zeros_like(start.h))
    factored, working = points.factored, Forces.on_strips(points.service)
    head, offset = np.tile(points.head, 4), len(points.ultimate)
    strut = _strut(basis, bare, factored)
    ultimate = uls.strength(basis, bare, factored, strut)
    service = sls.in_service(basis, bare, working, points.long_term, head)

    in_tension = ever(bare.face_stress(service.M, service.N) > NO_STRESS)
    stretched = ever(bare.both_in_tension(factored.M, factored.N))
    stretched |= ever(bare.both_in_tension(working.M, working.N))
    pulled = (ultimate.area > 0) | in_tension | stretched
    stressing = Stressing(pulled, stretched, ultimate.pressed, *_for_minimum(basis, bare, points, service))
    least = basis.code.minimum(basis, bare, stressing)
    minimum = np.maximum(least, ultimate.brittle)

    strength = ultimate.area
    required, cause = _for_service(basis, bare.with_steel(np.maximum(strength, minimum)), service, stressing)
    least = np.maximum(least, secondary(basis, bare, required, stressing))
    minimum = np.maximum(minimum, least)
    final = bare.with_steel(required)
    assessment = sls.assess(basis, final, service)
    governs = np.select([required == 0, required == strength, required <= minimum], ["", "strength", "minimum"], cause)
    combination = np.where(governs == "strength", ultimate.combination, -1)
    for name, (_, index) in _shifted(assessment.checks, offset).items():
        combination = np.where(governs == name, index, combination)

    checks: Checks = {}
    nowhere = np.full(len(required), -1)
    if points.bars is not None:
        final, strut, ultimate = start, start, uls.strength(basis, start, factored)
        service = sls.in_service(basis, start, working, points.long_term, head)
        counts = _is_loaded(basis, start, factored, working) | ultimate.pressed | ultimate.in_compression
        ultimate = replace(
            ultimate,
            area=ultimate.area * counts,
            combination=np.where(counts, ultimate.combination, -1),
            brittle=ultimate.brittle * counts,
        )
        service = replace(service, cracked=service.cracked & counts)
        assessment = sls.assess(basis, start, service)
        checks["minimum steel"] = utilisation(least * counts, start.area), nowhere
    if offset:
        needed = np.maximum(ultimate.area, ultimate.brittle)  # it grows with the load, as no other minimum does
        checks = {"strength": (utilisation(needed, final.area), ultimate.combination)} | checks
        checks |= {name: (utilisation(used, 1.0), index) for name, (used, index) in ultimate.checks.items()}
        used, index = worst(basis.code.shear(basis, shear_at(basis, final, points.shear)))
        by_point, under = np.zeros(len(points.thickness)), np.full(len(points.thickness), -1)
        np.maximum.at(by_point, points.shear.point, used)
        greatest = used == by_point[points.shear.point]
        under[points.shear.point[greatest]] = index[greatest]
        checks["shear"] = np.tile(by_point, 4), np.tile(under, 4)
    checks["maximum steel"] = (utilisation(final.area + final.area2, basis.code.most_steel() * final.h), nowhere)
    checks |= _shifted(assessment.checks, offset)
    results = (strength, minimum, required, governs, combination, checks)
    return Sized(*results, start, final, strut, ultimate, stressing, service, assessment)


def _strut(basis: DesignSettings, bare: Strips, forces: Forces) -> Strips:
    """With the steel for the first-order forces, which the final steel cannot be less than."""
    if not len(forces.M) or not (bare.length * (forces.Nb < 0).any(axis=0)).any():
        return bare
    area = uls.strip_tension(basis, basis.code.block(basis), bare, forces)[0].max(axis=0)
    return bare.with_steel(np.minimum(area, basis.code.most_steel() * bare.h / 2))


def _for_minimum(basis: DesignSettings, strips: Strips, points: Points, service: sls.Service) -> tuple[Array, Array]:
    """M and N for the minimum steel: no more than the mean tension, with the least moment within a thickness.

    Where the moment changes sign the whole section is in tension, which asks for most. That must not depend on whether
    a node falls there, nor follow from a slight tension alone, so a bending stress of a tenth of fct always remains.
    """
    qx, qy = np.abs(points.service[..., 6]), np.abs(points.service[..., 7])
    shift = np.concatenate([qx, qy] * 2, axis=1) * strips.h
    least = np.minimum(np.tile(np.hypot(qx, qy), 4) * strips.h, 0.1 * basis.concrete.fct_ser * strips.h**2 / 6)
    moved = np.where(-shift <= service.M, np.maximum(service.M - shift, least), np.minimum(service.M + shift, -least))
    N = service.N
    if points.tension is not None:
        N = np.minimum(N, np.maximum(np.concatenate([points.tension[..., 0], points.tension[..., 1]] * 2, axis=1), 0))
    return np.where(NO_STRESS * strips.h < N, moved, service.M), N


def _is_loaded(basis: DesignSettings, strips: Strips, *sets: Forces) -> Mask:
    """False for a face without bars whose tension is no more than the analysis's noise, as at a pinned edge."""
    loaded = (strips.area > 0) | (across(strips.area) > 0)
    for forces in sets if not loaded.all() else ():
        tension = strips.face_stress(forces.M, forces.N) + np.abs(strips.face_stress(forces.Mxy, forces.Nxy))
        loaded |= ever(tension > SLIGHT * basis.concrete.fct)
    return loaded | across(loaded) | (basis.restraint is not None)


def secondary(basis: DesignSettings, strips: Strips, area: Array, stressing: Stressing) -> Array:
    """The minimum that the bars of the other direction call for."""
    return basis.code.secondary(strips, across(area), across(stressing.pressed)) * (not basis.one_way)


def _shifted(checks: Checks, offset: int) -> Checks:
    return {name: (used, np.where(index < 0, -1, index + offset)) for name, (used, index) in checks.items()}


def _for_service(
    basis: DesignSettings, strips: Strips, service: sls.Service, stressing: Stressing
) -> tuple[Array, NDArray[np.str_]]:
    """Size each strip for its likeliest combinations, try all, and size again for those that still fail."""
    area, cause = strips.area, np.zeros(len(strips.h), "U24")
    pull = service.M + service.N * (strips.h / 2 - strips.a2)
    rows = np.arange(len(area))
    few = service.shortlist([worst(pull[: service.long_term])[1]], [worst(pull)[1]])
    changed = np.ones(len(area), bool)
    for _ in range(PASSES):
        raised, governs, names = sls.raise_steel(basis, strips.take(rows), few)
        area = area.copy()
        area[rows] = raised
        cause[rows[governs >= 0]] = np.array(names, "U24")[governs[governs >= 0]]
        area = np.maximum(area, secondary(basis, strips, area, stressing))
        changed |= area > strips.area
        strips = strips.with_steel(area)
        rows = np.flatnonzero(changed | opposite(changed))
        if not names or not len(rows):
            break
        every = service.take(rows)
        found = sls.assess(basis, strips.take(rows), every)
        failing = np.flatnonzero(np.any([found.checks[name][0] > 1 for name in names], axis=0))
        others = [found.checks[name][1] for name in names if "stress" in name or "short" in name]
        few = every.shortlist([found.widest, found.shallowest], others).take(failing)
        rows, changed = rows[failing], np.zeros(len(area), bool)
    return area, cause
