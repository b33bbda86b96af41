"""What tall shells of revolution share: wind, the thermal gradient, and sums over their height.

A tower stands on Z = 0, its shell is drawn upward so that z points inward, and the wind blows towards +X.
"""

from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator
from scipy.integrate import cumulative_trapezoid

from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.fem.results import AnalysisResults
from plita.inputs import keys
from plita.inputs.quantities import quantity
from plita.inputs.special_loads import WindProfile
from plita.messages import Message, terms
from plita.templates.model import TemplateModel
from plita.templates.parameters import Checked
from plita.templates.review import Review

WARM, HOT = 50, 200  # °C: concrete starts to weaken; ordinary concrete cannot serve
NOTES = terms(
    "The wind is static, as given. It blows one way and the bars run all round.",
    "Only the difference of temperature through the wall acts, as a long-term load.",
    "The foundation is rigid, and is not designed. Openings and stages of construction are left out.",
)
Tilt = Annotated[float, quantity("", least=0, below=0.1, usual=(0, 0.02), slips=("‰", "%"))]


class Wind(WindProfile):
    levels: list[Annotated[float, quantity("m", usual=(0, 500), slips=("mm",))]] = []

    @model_validator(mode="after")
    def _drags(self) -> Self:
        if self.drag <= 0:
            key = "fourier" if self.fourier else "coefficients"
            problem = f"give a drag coefficient of {round(self.drag, 2) + 0:g}, so the wind would not push the tower"
            raise InputError(key, problem, "Take pressure as positive, and count angles from the windward meridian.")
        return self

    @property
    def drag(self) -> float:
        """The force coefficient on the diameter."""
        coefficients, angles = self.by_angle()
        if not angles:
            return np.pi / 2 * (*coefficients, 0)[1]
        turn = np.linspace(0, np.pi, 721)
        return float(np.trapezoid(np.interp(np.degrees(turn), angles, coefficients) * np.cos(turn), turn))

    def pressure(self, z: np.ndarray) -> np.ndarray:
        values, levels = self.by_level(z.min(), z.max())
        return np.interp(z, levels or [0], values)

    def blow(self, case: keys.LoadCase, on: str | Sequence[str] = "shell") -> None:
        given = self.model_fields_set & WindProfile.model_fields.keys()
        case.add_wind(on=on, **{key: getattr(self, key) for key in given})


class Faces(Checked):
    """The temperatures of the concrete's two faces."""

    inner: Annotated[float, quantity("°C", above=-100)]
    outer: Annotated[float, quantity("°C", above=-100)]

    def check(self) -> None:
        for key in ("inner", "outer"):
            if getattr(self, key) > HOT:
                cure = "Give the temperature of the concrete, not of the gas; insulate it if that is higher."
                raise InputError(key, f"is above the {HOT} °C that ordinary concrete bears", cure)

    @property
    def difference(self) -> float:
        return self.inner - self.outer

    def heat(self, model: TemplateModel) -> None:
        """Heat from the process is combined as that from a stored liquid is."""
        if self.difference:
            model.case("temperature", kind="liquid_temperature").add_temperature(on="shell", difference=self.difference)

    def review(self, review: Review, thickness: float, at: Sequence[float]) -> None:
        if self.difference:
            concrete = review.model.surfaces[0].material
            hand = concrete.E * concrete.alpha * self.difference * thickness**2 / (12 * (1 - concrete.nu))
            label = Message("Hoop moment from the temperature")
            review.compare(label, "E·α·ΔT·t²/(12(1 − ν))", hand, "Mx", "temperature", "shell", at)
        if max(self.inner, self.outer) > WARM:
            why = Message("Above {limit} °C concrete and steel weaken, and that was not allowed for.", limit=WARM)
            cure = Message("Insulate the concrete, or check it separately by a code for hot concrete.")
            review.not_checked(CheckKind.STRENGTH, Message("hot concrete"), why, cure)


def above(intensity: np.ndarray, z: np.ndarray) -> np.ndarray:
    """At each level, the integral from there to the top."""
    below = cumulative_trapezoid(intensity, z, initial=0)
    return below[-1] - below


def stations(length: float, size: float, first: float, last: float) -> np.ndarray:
    """From 0 to `length`, `size` apart but for the ends: there the steps start as given, and grow."""
    along = np.linspace(0, length, 4001)
    step = np.minimum(size, np.minimum(first + 0.25 * along, last + 0.25 * (length - along)))
    count = cumulative_trapezoid(1 / step, along, initial=0)
    return np.interp(np.linspace(0, count[-1], int(np.ceil(count[-1])) + 1), count, along)


def base_moment(fields: AnalysisResults, load: str) -> float:
    """Of the reactions about global Y, positive if the load leans the tower towards +X."""
    reactions = fields.reactions(load)
    return -float((np.cross(fields.mesh.nodes, reactions[:, :3]) + reactions[:, 3:])[:, 1].sum())


def compare_wind(review: Review, formula: str, hand: float) -> None:
    ours = base_moment(review.fields, "wind")
    review.add_reference(Message("Moment of the wind at the ground"), formula, hand, ours, "kN·m")
