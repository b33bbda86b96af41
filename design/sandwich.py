"""The sandwich model: two skins carry the six forces, each as a membrane of concrete struts and bars.

A skin is just as thick as its compression needs, and the bars act at their real depths, so the result is
in equilibrium and one-way bending gives the rectangular stress block. Bars in compression are not counted.
"""

from dataclasses import dataclass, replace

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.settings import Block, DesignSettings
from plita.design.strips import NO_STEEL, Array, Forces, Index, Mask, Strips, across, opposite
from plita.messages import Message


@dataclass(frozen=True)
class Skins:
    """For each strip, the state of the skin at its face."""

    area: Array
    thickness: Array
    shear: Array
    strut: Array  # the struts' push along the strip
    compression: Array  # principal
    strength: Array
    use: Array  # of the depth that the skins may take


def skins(basis: DesignSettings, block: Block, strips: Strips, forces: Forces) -> list[Skins]:
    """One state, or four where an accidental moment may act either way in each direction."""
    quarter = forces.M.shape[-1] // 4
    towards, away = forces.M, -opposite(forces.M)
    either_way = _at_points(np.abs(towards - away) > 1e-6)
    faces = [(1, 1, 0, 0), (0, 0, 1, 1), (1, 0, 0, 1), (0, 1, 1, 0)] if either_way.any() else [(1, 1, 1, 1)]
    thickness, states = np.zeros_like(towards), list[Skins]()
    for pulled in faces:
        each = replace(forces, M=np.where(np.repeat(pulled, quarter), towards, away))
        cases, points = np.nonzero(either_way | (not states))
        thickness = _thicken(basis, block, strips, each, thickness.copy(), cases, points)
        states.append(_state(basis, block, strips, each, thickness))
    return states


def _at_points(flags: Mask) -> Mask:
    return np.asarray(flags.reshape(*flags.shape[:-1], 4, flags.shape[-1] // 4).any(axis=-2))


def _thicken(
    basis: DesignSettings, block: Block, strips: Strips, forces: Forces, thickness: Array, cases: Index, points: Index
) -> Array:
    """Thicken these skins from nothing until they carry their compression."""
    for turn in range(60):
        rows = (points + np.arange(4)[:, None] * (len(strips.h) // 4)).ravel()
        at = np.tile(cases, 4) * len(strips.h) + rows
        some, now = strips.take(rows), thickness.take(at) * (turn > 0)
        parts = (forces.M, forces.N, forces.Mxy, forces.Nxy, forces.Nb)
        state = _state(basis, block, some, Forces(*(part.take(at) for part in parts)), now)
        needed = np.minimum(state.compression / state.strength, 0.95 * some.h)
        growth = np.maximum(needed - now, 0) * (now + opposite(now) <= some.h)
        thickness.put(at, now + growth)
        growing = _at_points(growth > 1e-5 * some.h)
        cases, points = cases[growing], points[growing]
        if not len(points):
            break
    return thickness


def _state(basis: DesignSettings, block: Block, strips: Strips, forces: Forces, thickness: Array) -> Skins:
    h, M, N = strips.h, forces.M, forces.N
    arm = (h - thickness) / 2
    arm2 = opposite(arm)
    shear = np.maximum(np.abs(forces.Mxy + forces.Nxy * arm2) / (arm + arm2), 1e-12)
    spare = np.maximum(-(M + N * arm2) / (arm + arm2), shear)
    other = across(spare)
    strut = np.where(np.minimum(spare, other) > shear, shear, shear * spare / other)  # Annex F
    strut2 = opposite(strut)
    N, M = N + strut + strut2, M + strut * arm - strut2 * arm2

    # What is left falls to each face's bars if it is a tension, and to its skin if not.
    bars, bars2 = h / 2 - strips.a, h / 2 - strips.a2
    pulls = M + N * np.where(N * bars > M, bars2, arm2) > 0
    level = np.where(pulls, bars, arm)
    level2 = opposite(level)
    force = (M + N * level2) / np.maximum(level + level2, h / 1000)
    area = np.maximum(force, 0) / basis.steel.fy

    along = strut - np.minimum(force, 0)
    transverse = across(along)
    compression = (along + transverse) / 2 + np.sqrt(((along - transverse) / 2) ** 2 + shear * shear)
    cracked = np.maximum(area, across(area)) > NO_STEEL
    strength = block.stress * np.where(cracked, block.cracked, 1.0)
    needed = np.maximum(compression / strength, thickness)
    needed2 = opposite(needed)
    use = np.maximum((needed + needed2) / h, (area > NO_STEEL) * needed2 / (block.limit * strips.d))
    return Skins(area, thickness, shear, strut, compression, strength, use)


def write(state: Skins, fy: float, combination: int, row: int, sheet: Sheet = BLANK) -> None:
    """Put one strip's skin on the sheet."""
    at = (combination, row)
    sheet.step("Thickness of the skin at this face", "t", state.thickness[at], "mm", Message("sandwich model"))
    sheet.step("Thickness of the opposite skin", "t'", opposite(state.thickness)[at], "mm")
    formula = "v = |{Mxy} + {Nxy}·({h} − {t'})/2|/({h} − {t}/2 − {t'}/2)"
    sheet.step("Shear in the skin", formula, state.shear[at], "kN/m")
    sheet.step("Push of its struts along the bars", "nc", state.strut[at], "kN/m", Message("EN 1992-1-1 Annex F"))
    sheet.step("Principal compression in the skin", "n2", state.compression[at], "kN/m")
    sheet.step("Strength of the skin", "fcs", state.strength[at], "MPa")
    sheet.step("Force in the bars, from equilibrium", "Fs", state.area[at] * fy, "kN/m")
    sheet.step("Steel in tension", "As,req = {Fs}/{fy}", state.area[at], "mm²/m")
