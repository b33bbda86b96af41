"""An earthquake and its response spectra. Accelerations are shares of g."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from plita.messages import Message

GRAVITY = 9.80665
DAMPING = 0.05
SLOSHING_DAMPING = 0.005
LOW_DUCTILITY = 1.5  # the greatest q of EN 1998-1 5.3, which asks for no more than the detailing of EN 1992

# EN 1998-1 Tables 3.2 to 3.4, recommended values for spectra of type 1 and 2: S, TB, TC, TD.
GROUNDS = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.2, 0.6, 2.0),
        "D": (1.35, 0.2, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.1, 0.25, 1.2),
        "D": (1.8, 0.1, 0.3, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
VERTICAL = {1: 0.9, 2: 0.45}
INTENSITIES = {7: 0.1, 8: 0.2, 9: 0.4}


def _shape(periods: np.ndarray, start: float, plateau: float, TB: float, TC: float, TD: float) -> np.ndarray:
    return np.interp(periods, [0, TB], [start, plateau]) * TC / np.maximum(periods, TC) * TD / np.maximum(periods, TD)


@dataclass(frozen=True)
class EurocodeSpectrum:
    ag: float  # on rock, with the importance factor
    ground: str
    shape: int
    q: float
    lacks_sloshing = False

    @property
    def detailing_gap(self) -> tuple[Message, Message] | None:
        """Why the seismic detailing is not checked, and the cure; None if none is asked for."""
        why = Message(
            "A behaviour factor above {q:g} needs ductile detailing, which is outside Plita's scope.", q=LOW_DUCTILITY
        )
        cure = Message("Give q = {q:g}, or check the detailing separately.", q=LOW_DUCTILITY)
        return (why, cure) if self.q > LOW_DUCTILITY else None

    def design(self, periods: np.ndarray, vertical: bool) -> np.ndarray:
        """EN 1998-1 (3.13) to (3.16). Their 2/3 is 1/1.5, and rises with a lower q: a rigid body follows the ground."""
        S, TB, TC, TD = (1, 0.05, 0.15, 1) if vertical else GROUNDS[self.shape][self.ground]
        ag, q = (self.ag * VERTICAL[self.shape], min(self.q, 1.5)) if vertical else (self.ag, self.q)
        return ag * np.maximum(S * _shape(periods, 1 / min(q, 1.5), 2.5 / q, TB, TC, TD), 0.2 * (periods >= TC))

    def sloshing(self, periods: np.ndarray) -> np.ndarray:
        """The elastic spectrum, EN 1998-1 (3.2) to (3.6), at a liquid's damping."""
        S, TB, TC, TD = GROUNDS[self.shape][self.ground]
        return self.ag * S * _shape(periods, 1, 2.5 * np.sqrt(10 / (5 + 100 * SLOSHING_DAMPING)), TB, TC, TD)


@dataclass(frozen=True)
class SnipSpectrum:
    """k1·k2·k3·A·β(T), with β linear between the user's periods and constant after the last."""

    intensity: int
    factor: float  # k1·k2·k3
    periods: tuple[float, ...]
    beta: tuple[float, ...]
    sloshing_factor: float | None = None  # stands for `factor` in the modes of a liquid's surface
    detailing_gap = (
        Message("The seismic rules for detailing, working factors and the compression zone are not applied."),
        Message("Check them separately."),
    )

    @property
    def lacks_sloshing(self) -> bool:
        return self.sloshing_factor is None

    def design(self, periods: np.ndarray, vertical: bool) -> np.ndarray:
        return self.factor * INTENSITIES[self.intensity] * np.interp(periods, self.periods, self.beta)

    def sloshing(self, periods: np.ndarray) -> np.ndarray:
        return self.design(periods, vertical=False) / self.factor * (self.sloshing_factor or np.nan)


@dataclass(frozen=True, eq=False)
class Earthquake:
    key: str
    axes: tuple[int, ...]  # global ones, along which the ground moves independently
    spectrum: EurocodeSpectrum | SnipSpectrum
    mass: Mapping[str, float]  # cases whose weight moves with the structure, and the share of each
    rule: Literal["cqc", "srss"] = "cqc"


def correlation(periods: np.ndarray, damping: float) -> np.ndarray:
    """Der Kiureghian's coefficients of the complete quadratic combination, for modes of equal damping."""
    r = periods[:, None] / periods
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
