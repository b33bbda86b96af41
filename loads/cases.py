"""Load cases and their combinations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from plita.loads.actions import Load

CombinationKind = Literal["ultimate", "long_term", "total"]


@dataclass(frozen=True)
class Case:
    name: str
    loads: tuple[Load, ...]
    buoyant: bool = False  # groundwater, whose factor for strength says nothing of whether the structure floats
    prestress: bool = False  # all of its loads are those of bonded tendons


@dataclass(frozen=True)
class Combination:
    name: str
    factors: Mapping[str, float]
    kind: CombinationKind = "ultimate"
    signs: tuple[int, int] = (1, 1)  # of an earthquake's N and of its twisting moments, against its M
