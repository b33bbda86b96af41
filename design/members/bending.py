"""A rectangle with rows of bars, in bending with axial force."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plita.design.calculation import BLANK, Sheet, utilisation
from plita.design.codes.en1992.code import least_ratio
from plita.design.codes.snip.code import characteristic
from plita.design.materials import MPA
from plita.design.members.roots import boundary
from plita.design.members.sections import EN, SNIP, SP, Materials, Section
from plita.design.settings import Stressing

Rows = Sequence[tuple[np.ndarray, np.ndarray]]  # depth below the compressed face, and area
TINY = 1e-9


class Failure(NamedTuple):
    """The compressed concrete at failure."""

    stress: float
    share: float  # its depth over that of the neutral axis
    ultimate: float  # the steel stress that goes with the face's ultimate strain
    squashed: float  # the same in even compression
    limit: float  # ξR: its depth over h0 when the bars just yield


def failure(materials: Materials) -> Failure:
    """The code's stress block, with the strains that rows at any depth need: SNiP (67), EN Table 3.1."""
    concrete, steel, block = materials.concrete, materials.steel, materials.basis.code.block(materials.basis)
    share = characteristic(concrete.fc) if materials.code == SNIP else block.depth
    ultimate = steel.fy / (share / block.limit - 1)
    squashed = (2 + 0.085 * max(concrete.fck / MPA - 50, 0) ** 0.53) * 1e-3 * steel.E
    return Failure(block.stress, share, ultimate, min(squashed, ultimate), block.limit)


def _stress(
    materials: Materials, law: Failure, x: np.ndarray, depth: np.ndarray, h: np.ndarray, outer: bool
) -> np.ndarray:
    """The stress in a row, positive in tension, for a block of depth x."""
    steel = materials.steel
    if outer and (materials.code == SP or (materials.code == SNIP and materials.concrete.fck <= 22 * MPA)):
        stress = (2 * (1 - x / depth) / (1 - law.limit) - 1) * steel.fy  # SP (8.13), SNiP (39)
    else:
        axis = x / law.share
        stress = law.ultimate * (depth / axis - 1)
        if materials.code == EN:  # pivot C of Figure 6.1
            pivot = h * (1 - law.squashed / law.ultimate)
            stress = np.where(axis > h, law.squashed * (depth - axis) / (np.maximum(axis, h) - pivot), stress)
    return np.clip(stress, -steel.fyc, steel.fy)


def moment_capacity(
    materials: Materials, section: Section, rows: Rows, n: np.ndarray, symbol: str, sheet: Sheet = BLANK
) -> np.ndarray:
    """The greatest moment about mid-depth under the axial force n."""
    law = failure(materials)
    b, h, fc = section.width, section.depth, law.stress

    def stresses(x: np.ndarray) -> list[np.ndarray]:
        return [_stress(materials, law, x, d, h, i in (0, len(rows) - 1)) for i, (d, _) in enumerate(rows)]

    def too_shallow(share: np.ndarray) -> np.ndarray:
        x = h * share / (1 - share)
        pull = sum(stress * area for stress, (_, area) in zip(stresses(x), rows, strict=True))
        return np.asarray(pull - fc * b * np.minimum(x, h) > n)

    share = np.clip(boundary(too_shallow, np.shape(n), 32), TINY, 1 - TINY)
    x = h * share / (1 - share)
    clause = materials.clause("3.20, 3.27, 3.28", "8.1.14, 8.1.19", "6.1")
    sheet.step("Stress in the compressed concrete", "σc", fc, "MPa")
    sheet.step("Width of the compressed face", "bc", b, "mm")
    sheet.step("Depth in the plane of bending", "hc", h, "mm")
    depth = sheet.step("Depth of the block that balances N", "x", np.minimum(x, h), "mm", clause)
    moment, formula = fc * b * depth * (h - depth) / 2, "{σc}·{bc}·{x}·({hc} − {x})/2"
    for i, (stress, (d, area)) in enumerate(zip(stresses(x), rows, strict=True), 1):
        sheet.step("Depth of a row of bars", f"d{i}", d, "mm")
        sheet.step("Its area", f"A{i}", area, "mm²")
        sheet.step("Its stress", f"σ{i}", stress, "MPa")
        moment = moment + stress * area * (d - h / 2)
        formula += " + {σ#}·{A#}·({d#} − {hc}/2)".replace("#", str(i))
    return sheet.step("Moment resistance", f"{symbol} = {formula}", moment, "kN·m", clause)


def axial_use(
    materials: Materials, section: Section, area: np.ndarray, n: np.ndarray, sheet: Sheet = BLANK
) -> np.ndarray:
    """The axial force against the resistance to even tension or compression."""
    law, steel = failure(materials), materials.steel
    stress = min(steel.fyc, law.squashed) if materials.code == EN else steel.fyc
    capacity = np.where(n > 0, area * steel.fy, law.stress * section.area + area * stress)
    sheet.step("Axial force", "|N|", abs(n), "kN")
    sheet.step("Resistance to that force alone", "Nu", capacity, "kN")
    sheet.check("Axial force", "|N|", "Nu")
    return utilisation(abs(n), capacity)


def least_eccentricity(materials: Materials, section: Section) -> np.ndarray:
    """Of a compression. The effective length stands for the member's."""
    return materials.basis.code.least_moment(section.strips(), np.zeros(1), np.ones(1))


def least_in_face(materials: Materials, section: Section, n: np.ndarray) -> np.ndarray:
    """The least bars of one face under an axial force: SNiP Table 38, SP 10.3.6, or EN (9.1N) for bending."""
    if materials.code == EN:
        return least_ratio(materials.basis, materials.national) * section.width * (section.depth - section.edge)
    stressing = Stressing(pulled=n >= 0, stretched=n > 0, pressed=n < 0, M=n, N=n)
    return section.width * materials.basis.code.minimum(materials.basis, section.strips(), stressing)


def steel_limits(
    area: np.ndarray, least: np.ndarray, most: np.ndarray, clause: str, sheet: Sheet = BLANK
) -> np.ndarray:
    """An area of bars against its least and greatest."""
    sheet.step("Area of bars", "As", area, "mm²")
    sheet.step("Least area", "As,min", least, "mm²", clause)
    sheet.step("Greatest area", "As,max", most, "mm²")
    sheet.check("Least steel", "As,min", "As", clause)
    sheet.check("Greatest steel", "As", "As,max")
    return np.maximum(utilisation(least, area), utilisation(area, most))
