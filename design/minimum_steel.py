"""One minimum steel for a whole wall or slab.

The codes set the minimum by the kind of member. Judged point by point, it would step up and down wherever a force
crosses a threshold, and the bars would follow those steps.
"""

from dataclasses import dataclass, replace

import numpy as np

from plita.design.plate import PlateDesign, gather
from plita.design.required_steel import lay_out, secondary
from plita.design.settings import DesignSettings, Stressing
from plita.design.strips import Array, Mask, by_point, ever, opposite
from plita.messages import Message

MOST = 0.5  # of a surface's area


@dataclass(frozen=True)
class Member:
    """How each of the four layers counts over the whole surface; see `Stressing`."""

    pulled: Mask
    stretched: Mask
    pressed: Mask

    @staticmethod
    def of(plate: PlateDesign, areas: Array) -> "Member":
        """Compression anywhere makes a compressed member. A face that is mostly free of tension stays so."""
        pulled, pressed = areas @ plate.pulled > MOST * areas.sum(), ever(plate.pressed)
        return Member(pulled, ever(plate.stretched), pressed | opposite(pressed))

    def level(self, basis: DesignSettings, thickness: Array, plate: PlateDesign) -> PlateDesign:
        """The design with no point below the member's minimum. Nothing is lowered."""
        strips = lay_out(basis, gather(basis, thickness, [], [], [], head=0.0))
        pulled, stretched, pressed = (np.repeat(flags, len(thickness)) for flags in vars(self).values())
        unloaded = np.zeros((0, len(strips.h)))
        stressing = Stressing(pulled | plate.pulled.T.ravel(), stretched, pressed, unloaded, unloaded)
        least = basis.code.minimum(basis, strips, stressing)
        main = np.maximum(least, plate.required.T.ravel())
        least = by_point(np.maximum(least, secondary(basis, strips, main, stressing)))
        raised = least > plate.required
        return replace(
            plate,
            minimum=np.maximum(plate.minimum, least),
            required=np.maximum(plate.required, least),
            governs=np.where(raised, Message("minimum"), plate.governs),
            combination=np.where(raised, -1, plate.combination),
        )
