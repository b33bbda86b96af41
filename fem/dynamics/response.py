"""An earthquake as a set of static loads whose results are independent, and so add as a root of squares."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from plita.errors import InputError
from plita.fem.dynamics.inertia import Inertia, Stored, build_inertia
from plita.fem.dynamics.system import build_system
from plita.fem.dynamics.vibration import RITZ_VECTORS, Vibration, excited_modes
from plita.fem.equations import Equations
from plita.loads.earthquake import DAMPING, GRAVITY, SLOSHING_DAMPING, Earthquake, correlation
from plita.messages import Message

RIGID = 0.03  # s; shorter modes follow the ground, and so each other
INDEPENDENT = 0.15  # s; longer modes swing freely
NEGLIGIBLE = 1e-7  # of the mass
SLOSHING_MODES = 3


@dataclass(frozen=True)
class Part:
    """A mode, or the rest of the mass, which moves with the ground."""

    label: str
    period: float
    mass: float  # effective
    acceleration: float  # in g
    wave: float | None = None  # of a liquid's first mode: its height at the wall
    liquid: str = ""  # the load case of the liquid that sloshes

    @property
    def shear(self) -> float:
        return self.mass * self.acceleration * GRAVITY


@dataclass(frozen=True, eq=False)
class Response:
    """To the ground's motion along one axis."""

    case: str
    axis: int
    parts: tuple[Part, ...]
    forces: np.ndarray  # (s, dofs) the independent loads
    warnings: tuple[str, ...]

    @property
    def shears(self) -> np.ndarray:
        """(s,): each load's resultant along the axis."""
        return self.forces[:, self.axis :: 6].sum(axis=1)

    @property
    def base_shear(self) -> float:
        return float(np.linalg.norm(self.shears))


def respond(equations: Equations, case: str, quake: Earthquake) -> list[Response]:
    inertia = build_inertia(equations.structure, equations.supports, quake.mass, quake.key)
    system = build_system(equations)
    for axis in quake.axes:
        if motion := equations.parts.driven(system.free, inertia.matrix @ inertia.shifts[:, axis]):
            cure = "Add a support, or horizontal bedding, that stops this."
            raise InputError(quake.key, f"shakes a mechanism: {motion}", cure)
    modes = excited_modes(system, inertia, quake.axes)
    return [_along(case, quake, inertia, axis, own) for axis, own in zip(quake.axes, modes, strict=True)]


def _along(case: str, quake: Earthquake, inertia: Inertia, axis: int, modes: Vibration) -> Response:
    total, (periods, masses, motions) = inertia.total[axis], _distinct(modes, axis)
    spectral = quake.spectrum.design(periods, axis == 2)
    ground = float(quake.spectrum.design(np.zeros(1), axis == 2)[0])
    swings = (periods > RIGID) & (masses > NEGLIGIBLE * total)
    stiff = periods <= RIGID
    rest = spectral[stiff] @ motions[stiff] + ground * (inertia.shifts[:, axis] - motions[swings | stiff].sum(axis=0))
    periods, masses = periods[swings], masses[swings]
    related = correlation(periods, DAMPING) if quake.rule == "cqc" else np.eye(len(periods))
    peaks, in_step = spectral[swings, None] * motions[swings], _in_step(periods)
    free = _independent(related, np.sqrt(1 - in_step**2)[:, None] * peaks)
    accelerations = GRAVITY * np.vstack([free, rest + in_step @ peaks])
    forces = accelerations @ inertia.matrix
    for liquid in inertia.liquids:
        forces += _further_pressure(liquid, inertia.shifts[:, axis], axis, accelerations, ground)
    rows = zip(periods.tolist(), masses.tolist(), spectral[swings].tolist(), strict=True)
    parts = [Part(Message("mode {number}", number=number), *row) for number, row in enumerate(rows, 1)]
    if (left := float(total - masses.sum())) > NEGLIGIBLE * total:
        acceleration = float(inertia.shifts[:, axis] @ inertia.matrix @ rest) / left
        parts.append(Part(Message("with the ground"), 0, left, acceleration))
    waves, wave_forces = _sloshing(quake, inertia, axis)
    warnings = [*inertia.warnings, *_out_of_range(quake, inertia, axis, periods[masses > 0.01 * total], waves)]
    if not stiff.any() and left > 0.1 * total and len(modes.periods) == RITZ_VECTORS:
        key, held = quake.key, 1 - left / total
        warnings.append(
            Message("{key}: modes hold only {share:.0%} of the mass; the rest was taken as rigid.", key=key, share=held)
        )
    return Response(case, axis, (*parts, *waves), np.vstack([forces, wave_forces]), tuple(warnings))


def _in_step(periods: np.ndarray) -> np.ndarray:
    """Gupta's share of a stiff mode that follows the ground, and so adds to the rigid mass with its sign."""
    return np.clip(np.log(INDEPENDENT / periods) / np.log(INDEPENDENT / RIGID), 0, 1)


def _distinct(modes: Vibration, axis: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Periods, effective masses and shares (m, dofs) of the ground's motion. Twins of one period are one mode."""
    first, share = np.flatnonzero(-np.diff(np.log(modes.periods), prepend=np.inf) > 1e-5), modes.participation[:, axis]
    return modes.periods[first], np.add.reduceat(share**2, first), np.add.reduceat((modes.shapes * share).T, first)


def _independent(related: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Mixes of the rows whose root of squares is the rows' quadratic combination with those coefficients."""
    values, vectors = np.linalg.eigh(related)
    return (vectors * np.sqrt(np.maximum(values, 0))).T @ rows


def _further_pressure(
    liquid: Stored, shift: np.ndarray, axis: int, accelerations: np.ndarray, ground: float
) -> np.ndarray:
    """What the added mass leaves out, at the liquid's mean acceleration.

    Sideways that is the impulsive pressure on the floor and the side walls; upward, the pressure on the walls.
    Where the model has no floor, the liquid rises with the ground, as the last row does.
    """
    carried, contents = liquid.mass @ shift, liquid.contents
    if axis < 2 and not liquid.tank:
        return 0 * accelerations
    if liquid.tank and axis < 2:
        whole = contents.pressing(partial(liquid.tank.impulsive, axis=axis))
    else:
        whole = -contents.pressing(lambda points: contents.loads[0].level - points[:, 2])
    with_ground = GRAVITY * ground * np.eye(len(accelerations))[-1]
    mean = accelerations @ carried / (shift @ carried) if carried.any() else with_ground
    return np.outer(mean, liquid.density * whole - carried)


def _sloshing(quake: Earthquake, inertia: Inertia, axis: int) -> tuple[list[Part], np.ndarray]:
    parts, forces = [], []
    for liquid in inertia.liquids:
        if axis == 2 or not (tank := liquid.tank):
            continue
        periods = tank.periods(axis)[:SLOSHING_MODES]
        for mode, (period, spectral) in enumerate(zip(periods, quake.spectrum.sloshing(periods), strict=True)):
            pressure = partial(tank.sloshing, axis=axis, modes=slice(mode, mode + 1))
            unit = liquid.density * liquid.contents.pressing(lambda x, p=pressure: p(x)[:, 0])  # type: ignore[misc]
            wave = None if mode else float(tank.waves(axis)[0] * spectral)
            label = Message("{case}: sloshing {number}", case=liquid.case, number=mode + 1)
            parts.append(Part(label, float(period), float(unit[axis::6].sum()), float(spectral), wave, liquid.case))
            forces.append(unit * spectral * GRAVITY)
    related = correlation(np.array([part.period for part in parts]), SLOSHING_DAMPING)
    return parts, _independent(related, np.reshape(forces, (len(parts), inertia.matrix.shape[0])))


def _out_of_range(
    quake: Earthquake, inertia: Inertia, axis: int, periods: np.ndarray, waves: list[Part]
) -> Iterator[Message]:
    """`periods` are those of the modes that matter."""
    key = quake.key
    if quake.rule == "srss" and (periods[1:] > 0.9 * periods[:-1]).any():
        yield Message('{key}.rule: modes lie within 10 % of each other, where "srss" is unsafe. Use "cqc".', key=key)
    if periods.max(initial=0) > 4:
        yield Message(
            "{key}: the period of {period:.1f} s is beyond the 4 s that spectra are made for.",
            key=key,
            period=periods[0],
        )
    if any(part.wave is not None and part.period < 2.5 * periods.max(initial=0) for part in waves):
        yield Message("{key}: the liquid and the structure swing at like periods; their coupling is left out.", key=key)
    if axis == 2 and inertia.liquids:
        yield Message(
            "{key}: the liquid's vertical pressure is that in rigid walls. Their stretching, which can raise it "
            "to the peak of the spectrum, was not checked.",
            key=key,
        )
