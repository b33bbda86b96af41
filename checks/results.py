"""The kinds of check, and the result of one: passed, failed or not checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum
from typing import Self

import numpy as np

from plita.design.calculation import SLACK, Calculation
from plita.messages import joined


class CheckKind(StrEnum):
    """The value is the check's stable name in summary.json, and its English title."""

    STRENGTH = "strength"
    COMPRESSION_ZONE = "compression zone"
    TWIST = "twist"
    SHEAR = "shear"
    PUNCHING = "punching"
    TENSION = "tension"
    SLENDERNESS = "slenderness"
    BUCKLING = "buckling"
    SHELL_BUCKLING = "shell buckling"
    FATIGUE = "fatigue"
    PRESTRESS = "prestress"

    CRACK_WIDTH = "crack width"
    SHORT_TERM_CRACK_WIDTH = "short-term crack width"
    RESTRAINT_CRACK_WIDTH = "restraint crack width"
    TIGHTNESS = "tightness"
    STEEL_STRESS = "steel stress"
    CONCRETE_STRESS = "concrete stress"
    DEFLECTION = "deflection"
    VIBRATION = "vibration"

    MINIMUM_STEEL = "minimum steel"
    MAXIMUM_STEEL = "maximum steel"
    STEEL_LIMITS = "steel limits"
    SEISMIC_DETAILING = "seismic detailing"

    BEARING = "bearing"
    SETTLEMENT = "settlement"
    BASE_CONTACT = "contact of the base"
    FLOTATION = "flotation"
    SLIDING = "sliding"
    OVERTURNING = "overturning"

    LOAD_CASE = "load case"
    MESH_ACCURACY = "mesh accuracy"


class State(Enum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_CHECKED = "not checked"


class Change(Enum):
    """What a remedy changes, and so what its value is."""

    THICKNESS = "thickness"  # of a surface, in m
    BARS = "bars"  # of a layer, in m²/m
    SECTION = "section"  # of a beam: the factor on its sides
    WEIGHT = "weight"  # that must be added to hold the structure down, in kN


@dataclass(frozen=True, eq=False)
class Remedy:
    """A first estimate of what would mend a failure, under the same forces. Advice finds its key, and tries it."""

    change: Change
    part: str  # a surface or a beam
    value: float
    at: np.ndarray | None = None  # a point inside the zone whose thickness is meant; by default the check's own
    layer: str = ""  # of bars


@dataclass(frozen=True, eq=False)
class CheckResult:
    """One check of one part, at its worst point. It passes up to a utilisation of 1."""

    check: CheckKind
    subject: str  # a surface, a beam, or "" for the whole structure; of a check not made, any place in words
    utilisation: float  # NaN if the check was not made
    at: np.ndarray | None = None
    combination: str = ""
    advice: str = ""  # what would mend a failure, or let the check be made
    workings: tuple[Calculation, ...] = ()
    why: str = ""  # the reason that it was not made
    remedies: tuple[Remedy, ...] = ()  # of a failure; all are needed together
    face: str = ""  # the layer that governs, as it is called on site
    error: float | None = None  # the utilisation's estimated mesh error
    names: tuple[str, ...] = ()  # of a check not made in several parts, those that its subject lists

    @classmethod
    def not_checked(
        cls, check: CheckKind, subject: str | Sequence[str], why: str, cure: str, at: np.ndarray | None = None
    ) -> Self:
        """A check that applies to one part or several, and was not made. `why` and `cure` are whole sentences."""
        if isinstance(subject, str):
            return cls(check, subject, np.nan, at, advice=cure, why=why)
        return cls(check, joined(subject, ", "), np.nan, at, advice=cure, why=why, names=tuple(subject))

    @property
    def parts(self) -> tuple[str, ...]:
        """What it is about, one by one."""
        return self.names or (self.subject,)

    @property
    def state(self) -> State:
        if self.why:
            return State.NOT_CHECKED
        return State.PASSED if self.utilisation <= SLACK else State.FAILED

    @property
    def ok(self) -> bool:
        return self.state is State.PASSED
