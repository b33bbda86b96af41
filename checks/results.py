"""The kinds of check, and the result of one: passed, failed or not checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum
from typing import Self

import numpy as np

from plita.design.calculation import SLACK, Calculation
from plita.messages import joined


class LimitState(Enum):
    ULTIMATE = "ultimate"
    SERVICEABILITY = "serviceability"
    DETAILING = "detailing"
    NONE = "none"  # a check of the model, not of the structure


class CheckKind(StrEnum):
    """The value is the check's stable name in summary.json, and its English title."""

    limit_state: LimitState

    def __new__(cls, value: str, limit_state: LimitState = LimitState.NONE) -> Self:
        self = str.__new__(cls, value)
        self._value_, self.limit_state = value, limit_state
        return self

    STRENGTH = "strength", LimitState.ULTIMATE
    COMPRESSION_ZONE = "compression zone", LimitState.ULTIMATE
    TWIST = "twist", LimitState.ULTIMATE
    SHEAR = "shear", LimitState.ULTIMATE
    PUNCHING = "punching", LimitState.ULTIMATE
    TENSION = "tension", LimitState.ULTIMATE
    SLENDERNESS = "slenderness", LimitState.ULTIMATE
    BUCKLING = "buckling", LimitState.ULTIMATE
    SHELL_BUCKLING = "shell buckling", LimitState.ULTIMATE
    FATIGUE = "fatigue", LimitState.ULTIMATE
    PRESTRESS = "prestress", LimitState.ULTIMATE

    CRACK_WIDTH = "crack width", LimitState.SERVICEABILITY
    SHORT_TERM_CRACK_WIDTH = "short-term crack width", LimitState.SERVICEABILITY
    RESTRAINT_CRACK_WIDTH = "restraint crack width", LimitState.SERVICEABILITY
    TIGHTNESS = "tightness", LimitState.SERVICEABILITY
    STEEL_STRESS = "steel stress", LimitState.SERVICEABILITY
    CONCRETE_STRESS = "concrete stress", LimitState.SERVICEABILITY
    DEFLECTION = "deflection", LimitState.SERVICEABILITY
    VIBRATION = "vibration", LimitState.SERVICEABILITY

    MINIMUM_STEEL = "minimum steel", LimitState.DETAILING
    MAXIMUM_STEEL = "maximum steel", LimitState.DETAILING
    STEEL_LIMITS = "steel limits", LimitState.DETAILING
    SEISMIC_DETAILING = "seismic detailing", LimitState.DETAILING

    BEARING = "bearing", LimitState.ULTIMATE  # by EN 1997; SNiP, SP and a given limit take service combinations
    SETTLEMENT = "settlement", LimitState.SERVICEABILITY
    BASE_CONTACT = "contact of the base", LimitState.SERVICEABILITY
    FLOTATION = "flotation", LimitState.ULTIMATE
    SLIDING = "sliding", LimitState.ULTIMATE
    OVERTURNING = "overturning", LimitState.ULTIMATE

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
