"""The ultimate combinations: steel for the six in-plane and bending forces, and the concrete's limits."""

from dataclasses import dataclass, replace

import numpy as np

from plita.design import bending, sandwich
from plita.design.calculation import BLANK, Sheet
from plita.design.settings import Block, DesignSettings
from plita.design.strips import NO_STEEL, Array, Forces, Index, Mask, Strips, ever, opposite, worst
from plita.design.wood_armer import share, with_twist

COMPRESSED = 0.02  # of fc·h: from here on a strip counts as a member in compression


@dataclass(frozen=True)
class Strength:
    """For each strip: its steel, and the checks of the concrete, each with its combination."""

    area: Array
    combination: Index
    checks: dict[str, tuple[Array, Index]]
    pressed: Mask
    in_compression: Mask  # its bars are needed in compression
    brittle: Array  # the steel that it needs if it cracks before it yields


def strength(basis: DesignSettings, strips: Strips, forces: Forces, strut: Strips | None = None) -> Strength:
    """The envelope of the combinations. `strut` has the bars that resist buckling, if they are other ones."""
    block = basis.code.block(basis)
    M, buckling = bending.second_order(basis, strut or strips, forces)
    magnified = replace(forces, M=M)
    design = _by_skins if basis.method == "sandwich" else _by_strips
    tension, compression, zone = design(basis, block, strips, magnified)
    area, combination = worst(np.maximum(tension, compression))
    needed = area > NO_STEEL
    checks = {"compression zone": worst(zone), "twist": worst(twist_use(basis, block, strips, forces))}
    if strips.length.any():
        checks["buckling"] = worst(buckling)
    pressed = (-COMPRESSED * block.stress * strips.h > forces.Nb) & (forces.N * strips.h / 2 < forces.M)
    in_compression = ever(compression > NO_STEEL)
    lean = _brittle_steel(basis, strips, magnified, tension, area)
    return Strength(area * needed, np.where(needed, combination, -1), checks, ever(pressed), in_compression, lean)


def strip_tension(basis: DesignSettings, block: Block, strips: Strips, forces: Forces) -> tuple[Array, Array, Array]:
    """The steel in tension, with the share of the twist and the opposite steel that it rests on."""
    k = share(strips, forces, block.stress)
    states = [with_twist(forces, k), with_twist(forces, -k)]
    area = np.maximum(*(bending.tension_steel(basis, block, strips, *state) for state in states))
    aid = np.maximum(opposite(area), strips.area2)
    for M, N in states:
        at = np.nonzero((N * strips.h / -2 < M) & (N * (strips.h / 2 - strips.a) > M))
        area[at] = np.maximum(area[at], bending.unaided_steel(basis, strips.take(at[1]), M[at], N[at], aid[at]))
    return area, k, aid


def _by_strips(basis: DesignSettings, block: Block, strips: Strips, forces: Forces) -> tuple[Array, Array, Array]:
    tension = strip_tension(basis, block, strips, forces)[0]
    compression, zone = np.zeros((2, *tension.shape))
    for sign in (1.0, -1.0):
        M, N = with_twist(forces, sign)
        zone = np.maximum(zone, bending.zone_use(basis, block, strips, M, N))
        cases, rows = at = np.nonzero(bending.may_crush(block, strips, M, N) > 0)
        own, other = bending.compression_steel(basis, block, strips.take(rows), M[at], N[at])
        for where, area in ((at, own), ((cases, (rows + len(strips.h) // 2) % len(strips.h)), other)):
            compression[where] = np.maximum(compression[where], area)
    return tension, compression, zone


def _by_skins(basis: DesignSettings, block: Block, strips: Strips, forces: Forces) -> tuple[Array, Array, Array]:
    states = sandwich.skins(basis, block, strips, forces)
    area, use = np.max([(state.area, state.use) for state in states], axis=0)
    return area, np.zeros_like(area), use


def _brittle_steel(basis: DesignSettings, strips: Strips, forces: Forces, tension: Array, greatest: Array) -> Array:
    """SNiP 1.19 and SP 8.1.3, for strips whose bars would yield as soon as the concrete cracks.

    From the steel in `tension` of each combination; 0 where the `greatest` need is enough.
    """
    margin, found = basis.code.brittle_margin, np.zeros_like(greatest)
    at = np.nonzero((margin * tension > greatest) & (tension > NO_STEEL))
    if not len(rows := at[1]):
        return found
    k = share(strips, forces, basis.concrete.fc)
    M, N = with_twist(forces, np.copysign(k, forces.Mxy + forces.Nxy * (strips.h / 2 - strips.a2)))
    some, M, N, area = strips.take(rows), M[at], N[at], tension[at]
    reinforced = replace(some, area=margin * area, area2=margin * opposite(greatest)[rows])
    cracks = np.clip(basis.code.cracking(basis, reinforced, M, N), 1e-3, 1)
    at_cracking = bending.tension_steel(basis, basis.code.block(basis), some, M / cracks, N / cracks)
    at_cracking = np.where(N < 0, np.maximum(at_cracking, area / cracks), at_cracking)
    np.maximum.at(found, rows, np.minimum(margin * area, at_cracking) * (cracks < 1))
    return found * (found > greatest)


def twist_use(basis: DesignSettings, block: Block, strips: Strips, forces: Forces, sheet: Sheet = BLANK) -> Array:
    """The concrete struts under twist and in-plane shear, added linearly."""
    fc, h, clause = block.stress, strips.h, basis.code.clauses["twist"]
    sheet.given("", ν=block.cracked, kT=block.twist)
    moment = sheet.step("Twist that crushes the struts", "TR = {kT}·{fc}·{h}²", block.twist * fc * h * h, "kN·m/m")
    force = sheet.step("Shear that crushes the struts", "SR = {ν}·{fc}·{h}/2", block.cracked * fc * h / 2, "kN/m")
    used = np.abs(forces.Mxy) / moment + np.abs(forces.Nxy) / force
    sheet.step("Both together", "u = |{Mxy}|/{TR} + |{Nxy}|/{SR}", used)
    sheet.check("Struts", "u", "1", clause)
    return used
