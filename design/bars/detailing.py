"""What the codes allow in a layer of slab or wall bars: sizes, spacings and anchorage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plita.design.bars.layout import TOUCH, BarSet, Layout
from plita.design.materials import Concrete, Steel
from plita.design.settings import Code, Position
from plita.errors import InputError
from plita.messages import Message

SPACINGS = (0.1, 0.125, 0.15, 0.2, 0.25, 0.3)
MOST_SIZES = 30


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
    sizes = sorted({d / 1e3 for d in code.diameters} if diameters is None else set(diameters))
    for key, values in (("diameters", sizes), ("spacings", spacings)):
        if not 0 < len(values) <= MOST_SIZES or not all(0 < value < math.inf for value in values):
            raise InputError(key, "cannot be used", f"Give from 1 to {MOST_SIZES} sizes above zero.")
    greatest = float(code.widest_spacing(np.array(thickness)))
    lengths = (anchorage(code, concrete, steel, d, thickness=thickness, position=position) for d in sizes)
    return Detailing(tuple(sizes), tuple(lengths), tuple(sorted(set(spacings))), greatest, code.least_gap(position))


def anchorage(
    code: Code, concrete: Concrete, steel: Steel, diameter: float, *, thickness: float, position: Position
) -> float:
    """The code's length, rounded up to 10 mm."""
    return math.ceil(100 * code.anchorage(concrete, steel, diameter, thickness, position) - TOUCH) / 100
