"""What a design says beside the numbers: what it assumes, what it could not check, and how to mend a failure."""

from dataclasses import dataclass

import numpy as np

from plita.design.calculation import TITLES
from plita.design.required_steel import Points
from plita.design.settings import DesignSettings
from plita.design.strips import Array
from plita.design.ultimate import COMPRESSED
from plita.messages import Message

# Failures of the concrete itself, which other bars do not mend.
TOO_THIN = ("buckling", "compression zone", "twist", "maximum steel", "shear")
FAILURES = {
    "buckling": Message("The section is too thin for its effective length. Make it thicker, or brace it."),
    "compression zone": Message(
        "The section is too thin: it would be over-reinforced. Make it thicker or use a stronger concrete."
    ),
    "twist": Message(
        "The section is too thin: twist and in-plane shear crush the concrete. "
        "Make it thicker or use a stronger concrete."
    ),
    "maximum steel": Message("The section is too thin: it has more steel than the maximum. Make it thicker."),
    "shear": Message("The section is too thin for the shear without stirrups. Make it thicker, or design stirrups."),
    "concrete stress": Message(
        "The concrete's stress in service is above its limit. Make it thicker or use a stronger concrete."
    ),
    "concrete stress, advisory": Message(
        "The concrete's stress in service is above the limit for exposure classes XD, XF and XS (EN 1992-1-1 7.2). "
        "If one of them applies, set limit_concrete_stress = true."
    ),
    "linear creep": Message(
        "The concrete's long-term stress is beyond the range of linear creep (EN 1992-1-1 7.2). "
        "Raise the creep coefficient by 3.1.4 (4)."
    ),
}
FAR_APART = Message("Some bars are further apart than the code allows for main bars.")
TOO_CLOSE = Message("Some bars are too close together for the concrete to pass between them.")
TIGHTNESS = {
    2: Message(
        "Tightness class 2 is not met: cracks pass through the section. More steel helps only where bending "
        "leaves a compression zone. Elsewhere make the section thick enough not to crack, prestress it, lessen "
        "any restraint, or line it. With a liner, design for tightness class 0."
    ),
    3: Message(
        "Bars cannot meet tightness class 3. It needs prestress that leaves no tension, or a liner. "
        "With a liner, design for tightness class 0."
    ),
}
_IN_COMPRESSION = Message("Some bars are counted in compression. Hold them with stirrups against buckling.")
_NO_TOTAL = Message(
    "There are no total service forces, so cracking and stresses were judged under the long-term ones alone."
)
_NO_STRAIN_RANGE = Message(
    "No strain_range is given, so cracks were taken to move too little to stop them healing (EN 1992-3 7.3.1)."
)
_CROWDED = Message(
    "Some of the required steel does not fit in one row of the given bars. "
    "Design again with a thicker bar, which changes the depth and the crack width."
)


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


def beyond_steel(check: str) -> Message:
    return Message(
        "{check}: no steel keeps it within its limit. The section is too thin: make it thicker, or use thinner bars.",
        check=TITLES[check],
    )


def closest_spacing(bar: Array) -> Array:
    """Centre to centre, leaving a gap of one diameter and at least 25 mm."""
    return bar + np.maximum(bar, 0.025)


def notes_on(
    basis: DesignSettings, points: Points, failed: dict[str, int], required: Array, in_compression: bool
) -> tuple[str, ...]:
    """`failed` counts the failing points of each check."""
    notes = []
    for name in (name for name, count in failed.items() if count):
        if name == "tightness":
            notes.append(TIGHTNESS[basis.cracks.tightness])
        elif name in FAILURES:
            notes.append(FAILURES[name])
        elif points.bars is None:
            notes.append(beyond_steel(name))
    cautions = {
        _NO_TOTAL: 0 < points.long_term == len(points.service),
        _NO_STRAIN_RANGE: basis.cracks.tightness in (1, 2) and basis.cracks.strain_range is None,
        **_detailing(basis, points, required),
        _IN_COMPRESSION: in_compression,
    }
    return (*notes, *(note for note, applies in cautions.items() if applies))


def _detailing(basis: DesignSettings, points: Points, required: Array) -> dict[Message, bool]:
    if points.bars is None:
        bar = np.repeat(basis.bar, 2)
        crowded = required * closest_spacing(bar) > np.pi / 4 * bar**2
        return {_CROWDED: bool(crowded.any())}
    bar, spacing, area = points.bars
    widest = basis.code.widest_spacing(points.thickness)[:, None]
    return {
        FAR_APART: bool(((spacing > widest + 1e-9) & (required > 0)).any()),
        TOO_CLOSE: bool(((spacing < closest_spacing(bar) - 1e-9) & (area > 0)).any()),
    }


def omissions(basis: DesignSettings, points: Points) -> tuple[Omission, ...]:
    """The checks that apply and that the input does not allow."""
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
