"""All that a run has found, as the views show it. Values are in kN and m."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from plita.checks.advice import Advice
from plita.checks.results import CheckKind, CheckResult, State
from plita.design.calculation import Calculation
from plita.design.strips import LAYERS as LAYERS
from plita.messages import Message

if TYPE_CHECKING:  # a run without design loads none of it
    import shapely

    from plita.design.bars import Layout
    from plita.design.plate import PlateDesign
    from plita.design.settings import DesignSettings
    from plita.fem.analysis import Analysis
    from plita.fem.dynamics.response import Response

Unfolding = Literal["flat", "revolved", "none"]  # "none": a curved mesh, whose outline has only the right area


@dataclass(frozen=True)
class Reference:
    """A classical hand formula beside the finite-element value, both in `unit`."""

    label: str
    formula: str
    hand: float
    ours: float
    unit: str


@dataclass(frozen=True)
class Listing:
    """A small table for the report, such as the natural frequencies. Units stand in the headings."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str | float, ...], ...]


@dataclass(frozen=True, eq=False)
class Mode:
    """A shape of vibration or buckling to be pictured."""

    title: str
    value: str  # such as "12.1 Hz"
    displacements: np.ndarray  # (N, 3), at most 1


@dataclass(frozen=True, eq=False)
class NaturalModes:
    frequencies: np.ndarray  # Hz
    error: float | None  # the share by which the mesh may put them off
    effective_masses: np.ndarray  # (modes, 3) in t
    mass: np.ndarray  # (3,)
    rigid: int  # the number of rigid motions that were left out


@dataclass(frozen=True, eq=False)
class BucklingFactors:
    """The linear ones of the load that buckles first."""

    load: str
    factors: np.ndarray
    error: float | None  # the share by which the mesh may put the first off
    reduction: float  # for imperfection, cracking and creep


class Sway(NamedTuple):
    """A combination's greatest displacement."""

    first_order: float
    second_order: float


@dataclass(frozen=True, eq=False)
class SurfaceDesign:
    """The steel that `plate` needs is for the basis's bar; its checks and cracks are those of the real bars."""

    name: str
    points: np.ndarray  # its rows among the result points
    basis: DesignSettings
    plate: PlateDesign
    xy: np.ndarray  # (n, 2) its points, laid flat
    outline: shapely.Geometry
    unfolding: Unfolding
    layouts: tuple[Layout | None, ...]  # by layer
    given: tuple[bool, ...]  # by layer: the user's bars, not chosen ones
    volume: float
    error: np.ndarray | None = None  # (4,) the estimated mesh error of each layer's greatest required steel

    @property
    def mass(self) -> float:
        """kg of straight bars."""
        return sum(layout.mass(self.outline) for layout in self.layouts if layout)


@dataclass(frozen=True, eq=False)
class MemberDesign:
    """A column or a rib, with the same bars all along."""

    name: str
    kind: str  # "column" or "rib"
    required: Mapping[str, float]  # "total", or "bottom" and "top", in m²; infinite if the section is too small
    bars: str
    stirrups: str
    mass: float
    volume: float


@dataclass(frozen=True, eq=False)
class Reinforcement:
    code: str
    combinations: tuple[str, ...]  # ultimate, long-term, total: what a PlateDesign's indices count
    surfaces: tuple[SurfaceDesign, ...]
    probes: Mapping[str, PlateDesign]
    size: int  # the number of result points
    members: tuple[MemberDesign, ...] = ()

    @property
    def mass(self) -> float:
        """kg of steel, without laps and bends."""
        return sum(surface.mass for surface in self.surfaces) + sum(member.mass for member in self.members)

    @property
    def volume(self) -> float:
        """m³ of concrete in the designed parts, by their mid-planes and axes."""
        return sum(surface.volume for surface in self.surfaces) + sum(member.volume for member in self.members)

    @property
    def designed(self) -> np.ndarray:
        """Whether each result point lies on a designed surface."""
        return self._spread([np.ones(len(surface.points), dtype=bool) for surface in self.surfaces])

    @property
    def checks(self) -> tuple[str, ...]:
        """The checks that have a map."""
        return tuple(dict.fromkeys(name for surface in self.surfaces for name in surface.plate.checks))

    def at_points(self, attribute: str) -> np.ndarray:
        """An array of PlateDesign, such as "required", for all result points; blank where nothing was designed."""
        values = self._spread([getattr(surface.plate, attribute) for surface in self.surfaces])
        if attribute == "combination":
            values[~self.designed] = -1
        return values

    def utilisation(self, check: str | None = None) -> np.ndarray:
        """Of one check at all result points, or the greatest of them all."""
        used = np.zeros(self.size)
        for surface in self.surfaces:
            for name, found in surface.plate.checks.items():
                if check in (name, None):
                    used[surface.points] = np.maximum(used[surface.points], found.utilisation)
        return used

    def _spread(self, parts: list[np.ndarray]) -> np.ndarray:
        known = np.concatenate(parts)
        values = np.zeros((self.size, *known.shape[1:]), dtype=known.dtype)
        values[np.concatenate([surface.points for surface in self.surfaces])] = known
        return values

    def combination(self, index: int) -> str:
        return self.combinations[index] if index >= 0 else ""


@dataclass(frozen=True, eq=False)
class DesignReport:
    analysis: Analysis
    reinforcement: Reinforcement | None
    checks: tuple[CheckResult, ...]  # all that apply, made or not
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()  # assumptions that a checker should know
    references: tuple[Reference, ...] = ()
    listings: tuple[Listing, ...] = ()
    modes: tuple[Mode, ...] = ()
    extra: Mapping[str, Any] = field(default_factory=dict)  # a template's own tables for summary.json
    workings: tuple[Calculation, ...] = ()  # calculations that end in no verdict, such as that of the bedding moduli
    advice: Advice | None = None  # once it has been asked for, if a check fails
    labels: Mapping[str, Message] = field(default_factory=dict)  # by name, for those that the user did not type
    vibration: NaturalModes | None = None
    buckling: BucklingFactors | None = None
    second_order: Mapping[str, Sway] = field(default_factory=dict)  # by combination
    earthquakes: tuple[Response, ...] = ()

    def adding(self, **more: Iterable[Any]) -> DesignReport:
        """With more checks, warnings, notes and the like."""
        longer: dict[str, Any] = {name: (*getattr(self, name), *items) for name, items in more.items()}
        return replace(self, **longer)

    @property
    def designed_surfaces(self) -> tuple[SurfaceDesign, ...]:
        return self.reinforcement.surfaces if self.reinforcement else ()

    @property
    def verdicts(self) -> tuple[CheckResult, ...]:
        """The checks that were made."""
        return tuple(result for result in self.checks if result.state is not State.NOT_CHECKED)

    @property
    def unchecked(self) -> tuple[CheckResult, ...]:
        return tuple(result for result in self.checks if result.state is State.NOT_CHECKED)

    @property
    def ok(self) -> bool:
        """Whether nothing failed."""
        return all(verdict.ok for verdict in self.verdicts)

    @property
    def conclusion(self) -> Literal["holds", "fails", "incomplete", "none"]:
        """An accurate mesh says nothing of the structure, so it does not count as a check that holds."""
        if not self.ok:
            return "fails"
        if self.unchecked:
            return "incomplete"
        return "holds" if any(item.check is not CheckKind.MESH_ACCURACY for item in self.verdicts) else "none"

    @property
    def governing(self) -> CheckResult | None:
        return max(self.verdicts, key=lambda verdict: verdict.utilisation, default=None)
