"""A cylindrical or conical chimney, clamped at the ground, with second-order forces."""

from typing import Annotated

import numpy as np
from scipy.integrate import cumulative_trapezoid

from plita.checks.results import CheckKind
from plita.errors import InputError, under_key
from plita.fem.model import Material
from plita.inputs import keys
from plita.inputs.quantities import Size, quantity
from plita.loads.earthquake import GRAVITY
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parameters import OR_ONE, Reinforced, Taper
from plita.templates.parts.effective_lengths import of_shell
from plita.templates.parts.pressures import AreaLoad
from plita.templates.parts.towers import NOTES, Faces, Tilt, Wind, above, base_moment, compare_wind, stations
from plita.templates.review import Review, filled

TITLE = Message("Chimney")
AIR, STROUHAL = 1.25e-3, 0.18  # t/m³, and EN 1991-1-4's number for a circle
LEAST_CRITICAL = 2  # times the weight: any nearer, and a factored weight may have no second-order solution
CYLINDER_HEIGHT = 60  # m: a higher chimney is usually conical
FIRST_ORDER = Message("Service combinations, and so the cracks, are of the first order and have no tilt.")
SOFTENED = Message("For cracking and creep E is multiplied by {factor:g}, in thermal moments and frequencies too.")


class Parameters(Reinforced):
    height: Annotated[float, quantity("m", above=0, usual=(0, 420), slips=("mm",))]
    diameter: Annotated[tuple[Size, Size], OR_ONE]
    wall: Taper
    lining: AreaLoad = 0
    stiffness: Annotated[float, quantity("", above=0, below=1.000001, usual=(0.2, 1))]
    tilt: Tilt
    temperature: Faces
    wind: Wind

    def check(self) -> None:
        self.check_room("wall", min(self.wall))
        if any(5 * wall > diameter for wall, diameter in zip(self.wall, self.diameter, strict=True)):
            raise InputError("wall", "is more than a fifth of the diameter, so this is no shell", "Check both units.")
        if self.height < 2 * max(self.diameter):
            raise InputError("height", "is under two diameters, so this is no shaft", "Check both units.")
        with under_key("wind"):
            self.wind.by_level(0, self.height)
        if (critical := Shaft(self).critical) < LEAST_CRITICAL:
            problem = f"is too small: the shaft buckles under {critical:.2g} times its own weight"
            raise InputError("diameter", problem, "Widen it, or check the height and the stiffness.")

    @property
    def modulus(self) -> float:
        return self.stiffness * self.class_modulus


class Shaft:
    """The chimney as a cantilever beam, for the hand formulas. Arrays run from the ground to the top."""

    def __init__(self, chimney: Parameters) -> None:
        self.z = np.linspace(0, chimney.height, 401)
        self.radius, self.wall = np.linspace(*chimney.diameter, 401) / 2, np.linspace(*chimney.wall, 401)
        self.slant = float(np.hypot(1, (self.radius[0] - self.radius[-1]) / chimney.height))
        self.weight = 2 * np.pi * self.radius * self.slant * (Material.unit_weight * self.wall + chimney.lining)
        self.rigidity = chimney.modulus * np.pi * self.radius**3 * self.wall
        self.wind = self.moment(2 * self.radius * chimney.wind.drag * chimney.wind.pressure(self.z))

    def moment(self, load: np.ndarray) -> np.ndarray:
        return above(above(load, self.z), self.z)

    def slope(self, moment: np.ndarray) -> np.ndarray:
        return cumulative_trapezoid(moment / self.rigidity, self.z, initial=0)

    def leaning(self, slope: np.ndarray) -> np.ndarray:
        """The moment of the weight on a shaft that leans."""
        return above(above(self.weight, self.z) * slope, self.z)

    @property
    def critical(self) -> float:
        """The factor on the weight at which it buckles, by Vianello's iteration."""
        shape = self.z / self.z[-1]
        for _ in range(8):
            shape = self.slope(self.leaning(shape / shape[-1]))
        return float(1 / shape[-1])

    @property
    def frequency(self) -> float:
        """By Rayleigh's quotient, from the sway under its own weight laid sideways."""
        sway = cumulative_trapezoid(self.slope(self.moment(self.weight)), self.z, initial=0)
        work, energy = (np.trapezoid(self.weight * sway**power, self.z) for power in (1, 2))
        return float(np.sqrt(GRAVITY * work / energy) / (2 * np.pi))


def build(chimney: Parameters, model: TemplateModel) -> None:
    height, radii = chimney.height, np.array(chimney.diameter) / 2
    decay, size = np.sqrt(radii * chimney.wall), radii.mean() / 2  # longer facets understate the vertical force
    levels = stations(height, size, decay[0] / 8, decay[1] / 8)
    profile = np.c_[np.interp(levels, [0, height], radii), levels]
    model.add_part("shell", tapered(chimney.wall, height), profile=profile)
    model.add_support("foundation", plane=keys.Plane(z=0), fix="clamped")
    model.set_mesh(size=1.1 * size)
    model.set_design(effective_length=max(map(of_shell, radii.tolist(), chimney.wall)))
    model.case("weight", kind="weight", source="weight").add_self_weight()
    if chimney.lining:
        model.case("lining", kind="weight", source="weight").add_covering(on="shell", value=chimney.lining)
    chimney.wind.blow(model.case("wind", kind="wind"))
    chimney.temperature.heat(model)
    model.set_modes(count=4, mass={"lining": 1} if chimney.lining else None)
    model.set_second_order(tilt=[chimney.tilt, 0])


def _compare(chimney: Parameters, shaft: Shaft, review: Review) -> None:
    half, fields, report = len(shaft.z) // 2, review.fields, review.report
    radius, at = shaft.radius[half], (shaft.radius[half], 0, shaft.z[half])
    own = above(2 * np.pi * shaft.radius * shaft.slant * Material.unit_weight * shaft.wall, shaft.z)[half]
    hand = -own * shaft.slant / (2 * np.pi * radius)
    review.compare(Message("Vertical force at half height, weight"), "−G/(2πr)", hand, "Ny", "weight", "shell", at)
    compare_wind(review, "∫cf·q·d·z dz", shaft.wind[0])
    label = Message("Vertical force at half height to leeward, wind")
    review.compare(label, "−M/(πr²)", -shaft.wind[half] * shaft.slant / (np.pi * radius**2), "Ny", "wind", "shell", at)
    chimney.temperature.review(review, shaft.wall[half], at)
    if report.vibration and (frequencies := report.vibration.frequencies.tolist()):
        review.add_reference(Message("First frequency"), "√(g·ΣGy/ΣGy²)/(2π)", shaft.frequency, frequencies[0], "Hz")
    mixes = [item for item in review.model.combinations if item.name in report.second_order]
    worst = max(mixes, key=lambda item: (item.factors.get("wind", 0), item.factors.get("weight", 0)))
    weight, first = worst.factors.get("weight", 0), worst.factors.get("wind", 0) * shaft.wind
    tilted = weight * shaft.leaning(np.full_like(shaft.z, chimney.tilt))
    hand = tilted[0] + weight * shaft.leaning(shaft.slope(first + tilted))[0] / (1 - weight / shaft.critical)
    ours = base_moment(fields, worst.name) - worst.factors.get("wind", 0) * base_moment(fields, "wind")
    label = Message("Moment added at the ground by tilt and sway")
    review.add_reference(label, "ΣG·θ·z + ΣG·y/(1 − G/Gcr)", hand, ours, "kN·m")


def _vortices(chimney: Parameters, shaft: Shaft, review: Review) -> None:
    """EN 1991-1-4 E.1.2, with the speed of the given pressure at the top in place of the mean one."""
    critical = shaft.frequency * 2 * np.interp(5 / 6 * chimney.height, shaft.z, shaft.radius) / STROUHAL
    speed = np.sqrt(2 * chimney.wind.pressure(shaft.z)[-1] / AIR)
    if critical <= 1.25 * speed:
        why = Message(
            "Vortices are shed at the first frequency in a wind of about {critical:.0f} m/s, and the given "
            "pressure stands for {speed:.0f} m/s.",
            critical=critical,
            speed=speed,
        )
        cure = Message("Check the vibration across the wind separately, or make the chimney stiffer.")
        review.not_checked(CheckKind.VIBRATION, "shell", why, cure)


def review(chimney: Parameters, review: Review) -> None:
    shaft, (base, top) = Shaft(chimney), chimney.diameter
    _compare(chimney, shaft, review)
    _vortices(chimney, shaft, review)
    review.proportion("diameter", Message("the height over the diameter at the base"), chimney.height / base, 8, 20)
    review.proportion("wall", Message("the greatest radius over thickness"), max(shaft.radius / shaft.wall), 4, 40)
    if top >= base:
        review.proportion("height", Message("the height without a taper"), chimney.height, 0, CYLINDER_HEIGHT)
    review.note(filled(SOFTENED, factor=chimney.stiffness), FIRST_ORDER, *NOTES)
