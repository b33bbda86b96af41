"""A stored bulk solid: its keys, and the two load cases that it makes."""

import math
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from plita.design.codes import CODES
from plita.inputs import keys
from plita.inputs.quantities import quantity
from plita.loads.granular import Bulk
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates.parts.pressures import Granular
from plita.templates.review import Review

STORED = "solid"  # the case of the solid at rest
STEEPER = 5  # degrees by which a hopper must exceed the angle of repose to empty itself
Raised = Annotated[float, quantity("", least=1, usual=(1, 3))]


class Solid(Granular):
    """It fills its container to the top of the walls, and lies level."""

    unit_weight: Annotated[float, quantity("kN/m3", above=0, usual=(3, 40), slips=("tf/m3", "kgf/m3", "N/m3"))]
    k: Annotated[float, quantity("", above=0, usual=(0.1, 1))] | None = None

    def press(self, case: keys.LoadCase, on: Sequence[str], top: float, gate: float, scale: float, **law: Any) -> float:
        """Loads the walls and the hopper. Returns the pressure on the gate at that level, which hangs from the rim."""
        weight = scale * self.unit_weight
        case.add_bulk(on=on, level=top, unit_weight=weight, k=self.ratio, **law)
        return float(Bulk("", (), top, weight, self.ratio, **law).vertical_stress(np.array(gate)))

    def review_hopper(self, key: str, slope: float, review: Review) -> None:
        """Warns of one that is too flat. `slope` is in radians."""
        least, degrees = (self.friction_angle or 0) + STEEPER, math.degrees(slope)
        if degrees < least - 1e-9:
            text = Message("{key}: the hopper slopes at {slope:.0f}°, and needs {least:g}° or more to empty itself.")
            review.warn(key, text, slope=degrees, least=least)


def solid_actions(code: str, passing: str | None) -> list[Action]:
    """The solid at rest, and in its place a case of raised pressures that does not last."""
    factor = CODES[code].practice.bulk_factor
    actions = [Action(STORED, "storage", factor, groups=(STORED,))]
    return [*actions, Action(passing, "storage", factor, long_term=0, groups=(STORED,))] if passing else actions
