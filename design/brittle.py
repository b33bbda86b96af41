"""Sections whose bars would yield as soon as the concrete cracks: SNiP 1.19 and SP 8.1.3."""

from dataclasses import replace

import numpy as np

from plita.design import bending
from plita.design.calculation import Sheet
from plita.design.settings import DesignSettings
from plita.design.strips import NO_STEEL, Array, Forces, Strips, opposite
from plita.design.wood_armer import share, with_twist
from plita.messages import Message


def steel(basis: DesignSettings, strips: Strips, forces: Forces, tension: Array, greatest: Array) -> Array:
    """For each strip, from the steel in `tension` of each combination; 0 where the `greatest` need is enough."""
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


def write(basis: DesignSettings, area: float, sheet: Sheet) -> str:
    """Returns the symbol of the area."""
    sheet.remark("With that steel the section is weaker than the forces that crack it")
    title = Message("Steel for strength and 15 % more, or that for the cracking forces if it is less")
    sheet.step(title, "As,crc", area, "mm²/m", basis.code.clauses["brittle"])
    return "As,crc"
