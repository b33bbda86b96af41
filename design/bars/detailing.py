"""What the codes allow in a layer of slab or wall bars: sizes, spacings and anchorage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from plita.design.bars.layout import TOUCH, BarSet, Layout
from plita.design.materials import Concrete, Steel
from plita.design.settings import Code
from plita.errors import InputError
from plita.messages import Message

Position = Literal["bottom", "top", "wall"]  # as the concrete is poured
SPACINGS = (0.1, 0.125, 0.15, 0.2, 0.25, 0.3)
MOST_SIZES = 30
_GAPS = {"bottom": 0.025, "top": 0.03, "wall": 0.05}  # SNiP and SP
_EN_GAP = 0.025  # 5 mm more than an aggregate of 20 mm
_DIAMETERS = {  # mm; A-III is weaker below 10
    "snip-2.03.01-84": (10, 12, 14, 16, 18, 20, 22, 25, 28, 32),
    "sp-63": (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32),
    "en-1992": (8, 10, 12, 14, 16, 20, 25, 28, 32),
}


@dataclass(frozen=True)
class Detailing:
    """The rules for one layer, in m. The clear gap is never less than the bar's diameter either."""

    diameters: tuple[float, ...]  # ascending
    anchorages: tuple[float, ...]  # of each diameter, beyond the last point that needs it
    spacings: tuple[float, ...]
    greatest_spacing: float
    least_gap: float

    def fits(self, base: BarSet, extra: BarSet | None = None) -> bool:
        """Whether concrete can pass between the bars. Extra bars lie evenly between the base ones."""
        if extra is None:
            return base.spacing - base.diameter >= max(self.least_gap, base.diameter) - TOUCH
        pitch = base.spacing / (1 + math.ceil(base.spacing / extra.spacing - TOUCH))
        thickest = max(base.diameter, extra.diameter)
        pair = (base.diameter + extra.diameter) / 2 if pitch > 0.4 * base.spacing else thickest
        return pitch - pair >= max(self.least_gap, thickest) - TOUCH

    def breaches(self, layout: Layout) -> list[str]:
        """The spacing rules that a given layout breaks, in words."""
        base, found = layout.base, list[str]()
        if base.spacing > self.greatest_spacing + TOUCH:
            found.append(
                Message("{bars}: the spacing exceeds {most:g} mm", bars=str(base), most=1e3 * self.greatest_spacing)
            )
        for extra in dict.fromkeys([None, *(zone.bars for zone in layout.zones)]):
            if not self.fits(base, extra):
                bars = f"{base} + {extra}" if extra else str(base)
                found.append(Message("{bars}: the clear gap is too small", bars=bars))
        return found


def detailing(
    code: Code,
    concrete: Concrete,
    steel: Steel,
    *,
    thickness: float,
    position: Position,
    diameters: Sequence[float] | None = None,
    spacings: Sequence[float] = SPACINGS,
) -> Detailing:
    """The rules of EN 8.2 and 9.3.1.1, SNiP 5.12 and 5.20, or SP 10.3.5 and 10.3.8."""
    sizes = sorted({d / 1e3 for d in _DIAMETERS[code.name]} if diameters is None else set(diameters))
    for key, values in (("diameters", sizes), ("spacings", spacings)):
        if not 0 < len(values) <= MOST_SIZES or not all(0 < value < math.inf for value in values):
            raise InputError(key, "cannot be used", f"Give from 1 to {MOST_SIZES} sizes above zero.")
    greatest = float(code.widest_spacing(np.array(thickness)))
    gap = _EN_GAP if code.name == "en-1992" else _GAPS[position]
    lengths = (anchorage(code, concrete, steel, d, thickness=thickness, position=position) for d in sizes)
    return Detailing(tuple(sizes), tuple(lengths), tuple(sorted(set(spacings))), greatest, gap)


def anchorage(
    code: Code, concrete: Concrete, steel: Steel, diameter: float, *, thickness: float, position: Position
) -> float:
    """How far a straight, fully stressed bar runs past the last point that needs it, rounded up to 10 mm.

    EN 8.4 plus the shift of 9.2.1.3, taken as the thickness; SNiP 5.14 (186); SP 10.3.24 and 10.3.25.
    """
    if code.name == "en-1992":
        poor_bond = position == "wall" or (position == "top" and thickness > 0.25)
        eta = (0.7 if poor_bond else 1.0) * min(1.0, 1.32 - 10 * diameter)
        fctd = concrete.fct * min(1.0, 4355 / concrete.fct_ser)  # no more than C60/75's
        length = max(diameter * steel.fy / (4 * 2.25 * eta * fctd), 10 * diameter, 0.1) + thickness
    elif code.name == "sp-63":
        surface = 2.0 if steel.cold_worked else 2.5 if steel.ribbed else 1.5
        bond = surface * (1.0 if diameter <= 0.032 + TOUCH else 0.9) * concrete.fct
        length = max(diameter * steel.fy / (4 * bond), 15 * diameter, 0.2)
    else:
        omega = 0.7 if steel.ribbed else 1.2
        length = max((omega * steel.fy / concrete.fc + 11) * diameter, 20 * diameter, 0.25)
    return math.ceil(100 * length - TOUCH) / 100
