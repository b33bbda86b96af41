"""A stored bulk solid: its keys, and the two load cases that it makes."""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np

from plita.design.codes import CODES
from plita.inputs.quantities import quantity
from plita.loads.granular import Bulk
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates._common import Tables
from plita.templates._pressures import Granular

STORED = "solid"  # the case of the solid at rest
STEEPER = 5  # degrees by which a hopper must exceed the angle of repose to empty itself
Raised = Annotated[float, quantity("", least=1, usual=(1, 3))]


class Solid(Granular):
    """It fills its container to the top of the walls, and lies level."""

    unit_weight: Annotated[float, quantity("kN/m3", above=0, usual=(3, 40), slips=("tf/m3", "kgf/m3", "N/m3"))]
    k: Annotated[float, quantity("", above=0, usual=(0.1, 1))] | None = None

    def loads(
        self,
        on: Sequence[str],
        level: float,
        outlet: Tables,
        *,
        gate: tuple[float, float],
        scale: float = 1,
        **law: float,
    ) -> list[Tables]:
        """On the walls and the hopper, and on the gate that hangs from the outlet's rim.

        `outlet` is a load along that rim, without its force; `gate` its level, and its area over its perimeter.
        """
        weight = scale * self.unit_weight
        pressure = Bulk("", (), level, weight, self.ratio, **law).vertical_stress(np.array(gate[0]))  # type: ignore[arg-type]
        return [
            {"type": "bulk", "on": list(on), "level": level, "unit_weight": weight, "k": self.ratio, **law},
            outlet | {"force": [0, 0, -float(pressure) * gate[1]]},
        ]

    def sticking(self, key: str, slope: float) -> list[str]:
        """A warning about a hopper that is too flat. `slope` is in radians."""
        least, degrees = (self.friction_angle or 0) + STEEPER, math.degrees(slope)
        warning = Message(
            "{key}: the hopper slopes at {slope:.0f}°, and needs {least:g}° or more to empty itself.",
            key=key,
            slope=degrees,
            least=least,
        )
        return [warning] * (degrees < least - 1e-9)


def solid_actions(code: str, passing: str | None) -> list[Action]:
    """The solid at rest, and in its place a case of raised pressures that does not last."""
    factor = CODES[code].practice.bulk_factor
    actions = [Action(STORED, "storage", factor, groups=(STORED,))]
    return [*actions, Action(passing, "storage", factor, long_term=0, groups=(STORED,))] if passing else actions
