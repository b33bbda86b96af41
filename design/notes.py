"""What a design tells its reader beside the numbers: what it assumes, and how to mend a failure."""

import numpy as np

from plita.design.required_steel import Points
from plita.design.settings import DesignSettings
from plita.design.strips import Array

# Failures of the concrete itself, which other bars do not mend.
TOO_THIN = ("buckling", "compression zone", "twist", "maximum steel", "shear")
THICKER = "Make it thicker or use a stronger concrete."
FAILURES = {
    "buckling": "The section is too thin for its effective length. Make it thicker, or brace it.",
    "compression zone": f"The section is too thin: it would be over-reinforced. {THICKER}",
    "twist": f"The section is too thin: twist and in-plane shear crush the concrete. {THICKER}",
    "maximum steel": "The section is too thin: it has more steel than the maximum. Make it thicker.",
    "shear": "The section is too thin for the shear without links. Make it thicker, or design links.",
    "concrete stress": f"The concrete's stress in service is above its limit. {THICKER}",
    "concrete stress, advisory": "The concrete's stress in service is above the limit for exposure "
    "classes XD, XF and XS (EN 1992-1-1 7.2). If one of them applies, set limit_concrete_stress = true.",
    "linear creep": "The concrete's long-term stress is beyond the range of linear creep "
    "(EN 1992-1-1 7.2). Raise the creep coefficient by 3.1.4 (4).",
}
BEYOND_STEEL = "The section is too thin: no steel keeps the {} within its limit. Make it thicker, or use thinner bars."
FAR_APART = "Some bars are further apart than the code allows for main bars."
TOO_CLOSE = "Some bars are too close together for the concrete to pass between them."
LINER = "With a liner, design for tightness class 0."
TIGHTNESS = {
    2: "Tightness class 2 is not met: cracks pass through the section. More steel helps only where bending "
    "leaves a compression zone. Elsewhere make the section thick enough not to crack, prestress it, lessen "
    f"any restraint, or line it. {LINER}",
    3: f"Bars cannot meet tightness class 3. It needs prestress that leaves no tension, or a liner. {LINER}",
}


def closest_spacing(bar: Array) -> Array:
    """Centre to centre, leaving a gap of one diameter and at least 25 mm."""
    return bar + np.maximum(bar, 0.025)


def notes_on(
    basis: DesignSettings, points: Points, failed: dict[str, int], required: Array, in_compression: bool
) -> tuple[str, ...]:
    """Fixed sentences, so that they can be translated. `failed` counts the failing points of each check."""
    notes = []
    for name in (name for name, count in failed.items() if count):
        if name == "tightness":
            notes.append(TIGHTNESS[basis.cracks.tightness])
        elif name in FAILURES:
            notes.append(FAILURES[name])
        elif points.bars is None:
            notes.append(BEYOND_STEEL.format(name))
    cautions = _assumptions(basis, points) | _detailing(basis, points, required)
    cautions["Some bars are counted in compression. Hold them with links against buckling."] = in_compression
    return (*notes, *(note for note, applies in cautions.items() if applies))


def _assumptions(basis: DesignSettings, points: Points) -> dict[str, bool]:
    rules, lasting, total = basis.cracks, points.lasting, len(points.service) - points.lasting
    return {
        "There are no total service forces, so cracking and stresses were judged under the long-term ones alone.": bool(
            lasting and not total
        ),
        "No strain_range is given, so cracks were taken to move too little to stop them healing "
        "(EN 1992-3 7.3.1).": rules.tightness in (1, 2) and rules.strain_range is None,
    }


def _detailing(basis: DesignSettings, points: Points, required: Array) -> dict[str, bool]:
    if points.bars is None:
        bar = np.repeat(basis.bar, 2)
        crowded = required * closest_spacing(bar) > np.pi / 4 * bar**2
        note = "Some of the required steel does not fit in one row of the given bars. Design again with a "
        return {note + "thicker bar, which changes the depth and the crack width.": bool(crowded.any())}
    bar, spacing, area = points.bars
    widest = basis.code.widest_spacing(points.thickness)[:, None]
    return {
        FAR_APART: bool(((spacing > widest + 1e-9) & (required > 0)).any()),
        TOO_CLOSE: bool(((spacing < closest_spacing(bar) - 1e-9) & (area > 0)).any()),
    }
