"""A wall as a strip of constant thickness, upright on a clamped base or level: the classical hand checks."""

from collections.abc import Iterator
from typing import Literal

from numpy.polynomial import Polynomial

from plita.messages import Message, joined
from plita.templates.names import label
from plita.templates.parts.pressures import Backfill, Liquid

Edge = Literal["clamped", "pinned", "free", "continuous"]
_X = Polynomial([0, 1])  # the share of the height
# By the top edge: the base moment of a unit force at X, over the height; and that of a full triangular load.
_STRIPS = {
    "free": (_X, Message("cantilever"), "pH²/6"),
    "pinned": (_X * (1 - _X) * (2 - _X) / 2, Message("propped strip"), "pH²/15"),
    "clamped": (_X * (1 - _X) ** 2, Message("clamped strip"), "pH²/20"),
}


def closed_frame(formula: str) -> Message:
    """A formula for walls so tall that a level strip round them acts alone."""
    return Message("closed frame: {formula}", formula=formula)


def _clamping_moment(top: Edge, height: float, level: float, unit_weight: float) -> float:
    """Under a pressure that grows downward from `level`. Positive when it stretches the loaded face."""
    moment = (_STRIPS[top][0] * unit_weight * (level - height * _X)).integ()
    return float(moment(min(level / height, 1))) * height**2


def strip_references(
    base: Edge, top: Edge, height: float, liquid: Liquid | None, backfill: Backfill | None
) -> Iterator[tuple[Message, str, float, str, str]]:
    """Label, formula, value, field and case of each moment at the base."""
    if base != "clamped" or top not in _STRIPS:
        return
    _, strip, full = _STRIPS[top]
    theory = Message("{strip} with a rigid base and no sides", strip=strip)
    pressures = {"liquid": (liquid.level, -liquid.unit_weight)} if liquid else {}
    pressures |= {"backfill": (backfill.level, backfill.ratio * backfill.unit_weight)} if backfill else {}
    for case, (level, weight) in pressures.items():
        formula = joined([theory, full * (level == height)], ": ")
        title = Message("Moment at the wall's base, {case}", case=label(case))
        yield title, formula, _clamping_moment(top, height, level, weight), "My", case
