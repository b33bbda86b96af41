"""The checks of a plate that apply and that its input does not allow."""

from dataclasses import dataclass

import numpy as np

from plita.design.required_steel import Points
from plita.design.settings import DesignSettings
from plita.design.ultimate import COMPRESSED
from plita.messages import Message


@dataclass(frozen=True)
class Omission:
    """A check by its name, why it was not made, and what would let it be made."""

    check: str
    why: str
    cure: str


NO_ULTIMATE = Message("There are no ultimate forces."), Message('Add a combination of kind "ultimate".')
NO_LONG_TERM = (
    Message("There are no long-term forces."),
    Message('Add a combination of kind "long_term" with the sustained loads.'),
)
NO_HEAD = Omission("tightness", Message("No point has a head of liquid."), Message("Give head."))
UNBRACED = Omission(
    "slenderness", Message("There is compression without an effective length."), Message("Give effective_length.")
)


def omissions(basis: DesignSettings, points: Points) -> tuple[Omission, ...]:
    axial = points.ultimate[..., 3:5] if points.buckling is None else points.buckling
    squashed = -axial > COMPRESSED * basis.concrete.fc * points.thickness[:, None]
    found = {
        Omission("strength", *NO_ULTIMATE): not len(points.ultimate),
        Omission("shear", *NO_ULTIMATE): not len(points.ultimate) and not basis.one_way,
        Omission("crack width", *NO_LONG_TERM): not points.long_term,
        Omission("tightness", *NO_LONG_TERM): basis.cracks.tightness and not points.long_term,
        NO_HEAD: basis.cracks.tightness and not (points.head > 0).any(),
        UNBRACED: (squashed.any(axis=(0, 1)) & (np.array(basis.effective_length) == 0)).any(),
    }
    return tuple(omission for omission, applies in found.items() if applies)
