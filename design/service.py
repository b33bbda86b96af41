"""The service combinations: which strips crack, their widths and stresses, and the steel that limits them."""

from dataclasses import dataclass, fields, replace

import numpy as np

from plita.design.calculation import MOST_USED, SLACK, utilisation
from plita.design.settings import Crack, DesignSettings, Leakage
from plita.design.strips import NO_STRESS, Array, Forces, Index, Mask, Strips, ever, opposite, under, worst
from plita.design.wood_armer import cracking_forces, service_share, with_twist

ADVISORY = ("linear creep", "concrete stress, advisory")  # exceeding these gives a note, not a failure
HALVINGS = 13  # of the logarithm of the area: within 0.1 %


@dataclass(frozen=True)
class Service:
    """Design forces of the strips, the first `long_term` combinations being the long-term ones."""

    M: Array
    N: Array
    long_term: int
    head: Array
    cracked: Mask
    from_both_faces: Mask

    def take(self, rows: Index) -> "Service":
        """Some of the strips."""
        rest = (self.head[rows], self.cracked[rows], self.from_both_faces[rows])
        return Service(self.M[:, rows], self.N[:, rows], self.long_term, *rest)

    def shortlist(self, long_term: list[Index], others: list[Index]) -> "Service":
        """Each strip under a few combinations of its own."""
        long_term = long_term if self.long_term else []
        chosen = np.maximum(long_term + others, 0) if len(self.M) else np.zeros((0, len(self.head)), np.intp)
        M, N = (np.take_along_axis(values, chosen, axis=0) for values in (self.M, self.N))
        return replace(self, M=M, N=N, long_term=len(long_term))


@dataclass(frozen=True)
class Assessment:
    """For each strip: the checks with their combinations, and the widest long-term crack."""

    checks: dict[str, tuple[Array, Index]]
    crack: Crack
    limit: Array
    leakage: Leakage
    widest: Index
    shallowest: Index


def in_service(basis: DesignSettings, strips: Strips, forces: Forces, long_term: int, head: Array) -> Service:
    """A face that any combination cracks stays cracked under all the others, as does one that restraint cracks."""
    M, N = with_twist(forces, service_share(strips, forces, basis.concrete.fc))
    if basis.cracks.assume_cracked:
        cracked = ever(strips.face_stress(M, N) > NO_STRESS)
    else:
        cracked = ever(basis.code.cracking(basis, strips, *cracking_forces(strips, forces)) > 1)
    early, through = basis.code.restraint_cracks(basis, strips)
    cracked |= through | (opposite(cracked | early) & ever(strips.both_in_tension(M, N)))  # the crack runs through
    return Service(M, N, long_term, head, cracked | early, cracked & opposite(cracked))


def assess(basis: DesignSettings, strips: Strips, service: Service) -> Assessment:
    """Every service check of the strips with their steel."""
    code, rules, M, N, long_term = basis.code, basis.cracks, service.M, service.N, service.long_term
    stress = strips.face_stress(M, N)
    is_open = service.cracked & ((stress > NO_STRESS) | strips.both_in_tension(M, N))
    at = np.flatnonzero(is_open)
    found = code.crack(basis, strips.take(at % len(strips.h)), M.ravel()[at], N.ravel()[at])
    table = np.zeros((len(fields(Crack)), M.size))
    for line, field in zip(table, fields(Crack), strict=True):
        line[at] = getattr(found, field.name)
    every = Crack(*table.reshape(len(table), *M.shape))

    width, widest = worst(every.width[:long_term])
    crack = Crack(*(under(getattr(every, field.name), widest) for field in fields(Crack)))
    depth, shallowest = worst((strips.h - every.x[:long_term]) * (every.width[:long_term] > 0))
    tension = stress.max(axis=0, initial=0 if len(M) else basis.concrete.fct_ser)  # unknown is not none
    leakage = Leakage(service.head, strips.h - depth, service.cracked, service.from_both_faces, tension)
    limit = code.crack_limit(basis, strips, leakage)

    checks = {}
    if long_term:
        checks["crack width"] = utilisation(width, limit), widest
    if len(M) and code.has_short_term_width:
        brief, combination = worst(every.brief_width)
        short = utilisation(width - crack.brief_width + brief, rules.short_limit)
        checks["short-term crack width"] = short, combination
    for name, allowed in code.stress_limits(basis).items() if len(M) else ():
        values = every.steel_stress if name == "steel stress" else concrete_stress(strips, M, N, every)
        greatest, combination = worst(values[:long_term] if name == "linear creep" else values)
        checks[name] = utilisation(greatest, allowed), combination
    unheld = service.cracked & (strips.area == 0)  # such a crack has no finite width or stress
    for name, (used, combination) in checks.items() if unheld.any() else ():
        checks[name] = np.where(unheld & (used > SLACK), MOST_USED, used), combination
    for name, used in code.own_checks(basis, strips, leakage).items():
        checks[name] = used, shallowest if name == "tightness" else np.full_like(shallowest, -1)
    crack = replace(crack, width=np.minimum(width, MOST_USED * limit))
    return Assessment(checks, crack, limit, leakage, widest, shallowest)


def concrete_stress(strips: Strips, M: Array, N: Array, crack: Crack) -> Array:
    """The compression at the opposite face, before or after cracking, whichever is greater."""
    return np.maximum(crack.concrete_stress, -strips.face_stress(-M, N))


def raise_steel(basis: DesignSettings, strips: Strips, service: Service) -> tuple[Array, Index, list[str]]:
    """The least areas, from those of `strips` up, that pass every check, and the check that each one ends on.

    A strip that no steel makes tight is sized for its other checks. One that fails another check even
    with the most steel gets that much. The names of the checks come last; −1 stands for none of them.
    """
    start = assess(basis, strips, service).checks
    names = [name for name in start if name not in ADVISORY]
    area, governs = strips.area.copy(), np.full(len(strips.area), -1)
    rows = np.flatnonzero(np.any([start[name][0] > 1 for name in names], axis=0))
    if not len(rows):
        return area, governs, names
    strips, service = strips.take(rows), service.take(rows)

    def uses(trial: Array) -> Array:
        checks = assess(basis, replace(strips, area=trial), service).checks
        return np.array([checks[name][0] for name in names])

    most = basis.code.most_steel() * strips.h
    low = np.maximum(strips.area, 1e-4 * strips.h)
    high = np.maximum(np.maximum(most - strips.area2, most / 2), low)
    counted = (np.array(names) != "tightness")[:, None] | (uses(high) <= 1)
    last = np.array([start[name][0][rows] for name in names]) * counted
    fails = last.max(axis=0) > 1
    for _ in range(HALVINGS):
        trial = np.sqrt(low * high)
        used = uses(trial) * counted
        passes = used.max(axis=0) <= 1
        low, high = np.where(passes, low, trial), np.where(passes, trial, high)
        last = np.where(passes, last, used)
    area[rows[fails]], governs[rows[fails]] = high[fails], last.argmax(axis=0)[fails]
    return area, governs, names
