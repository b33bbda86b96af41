"""One round of changes to a file: a value for each key that its run's failures call for."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from plita.advice.bars import bars_key, lightest, serving
from plita.advice.sizes import SECTIONS, Keys, Size, metres
from plita.checks.design_report import DesignReport
from plita.checks.results import Change, CheckKind, CheckResult, LimitState, Remedy
from plita.fem.structure import thickness_at
from plita.inputs.key_paths import Steps, value_at

MARGIN = 1.03  # on every estimate, since a stiffer part draws more force
STEP, COARSE_STEP = 0.01, 0.05  # m: of a thickness, and of a beam's side or a toe
NO_BARS_FIT = 1.2  # the factor on the thickness then
HEAVY = 0.008  # a ratio of steel that a thinner surface should not get for the sake of a thicker one
WIDEST_TOE = 1.5  # m
# kN/m³ that hold a structure down: concrete less the water that its lower half displaces, and submerged soil.
CONCRETE, SOIL = 18.0, 9.0
MOST_AT_ONCE = 1.6
# The power of the utilisation by which a surface must grow.
THICKER = {
    CheckKind.PUNCHING: 0.6,
    CheckKind.DEFLECTION: 0.36,
    CheckKind.SHELL_BUCKLING: 0.55,
    CheckKind.BUCKLING: 0.4,
    CheckKind.SLENDERNESS: 0.4,
}
LARGER = 0.35  # and by which a beam must


def failures_of(outcome: DesignReport) -> list[CheckResult]:
    """The worst first."""
    return sorted((item for item in outcome.verdicts if not item.ok), key=lambda item: -item.utilisation)


def step_of(key: Steps) -> float:
    """What a size is rounded up to."""
    return COARSE_STEP if key[0] == "beams" or {"size", "toe", *SECTIONS}.intersection(key[-2:]) else STEP


class Changes:
    """`boldness` scales each step from the present value. With `patient`, bars wait until the thickness is settled."""

    def __init__(self, tables: Mapping[str, Any], outcome: DesignReport, boldness: float, *, patient: bool) -> None:
        self._keys, self._outcome, self._boldness = Keys(tables), outcome, boldness
        self._structure = outcome.analysis.fields.structure
        self._sizes: dict[Steps, float] = {}
        self._bars: dict[Steps, set[tuple[int, int]]] = {}
        self.reasons: dict[Steps, list[CheckResult]] = {}
        remedies = [(failure, remedy) for failure in failures_of(outcome) for remedy in _remedies_of(failure, outcome)]
        for failure, remedy in sorted(remedies, key=lambda pair: -pair[1].value):
            if remedy.change is Change.THICKNESS:
                self._thicken(failure, remedy.part, remedy.value, failure.at if remedy.at is None else remedy.at)
            elif remedy.change is Change.SECTION:
                self._enlarge(failure, remedy)
            elif remedy.change is Change.WEIGHT:
                self._weigh_down(failure, remedy.value * MARGIN * boldness)
        bars = (pair for pair in remedies if pair[1].change is Change.BARS)
        for failure, remedy in sorted(bars, key=lambda pair: self._thinnest(pair[1].part)):
            if not (patient and self._keys_moving(self._keys.thickness(remedy.part))):
                self._reinforce(failure, remedy)
        self._keep_zones_thicker()
        self._keep_twins_equal()

    @property
    def values(self) -> dict[Steps, str]:
        sizes = {key: f"{1e3 * value:.0f} mm" for key, value in self._sizes.items()}
        return sizes | {key: "{}/{}".format(*lightest(choices)) for key, choices in self._bars.items()}

    def _now(self, key: Steps) -> float:
        return metres(value_at(self._keys.tables, key) or 0)

    def _thinnest(self, surface: str) -> float:
        zones = next(item.zones for item in self._structure.model.surfaces if item.name == surface)
        return min(min(zone.thickness) for zone in zones)

    def _keys_moving(self, size: Size) -> list[Steps]:
        return [key for key in self._keys.shares(size) if key in self._sizes]

    def _planned(self, size: Size) -> float:
        shares = self._keys.shares(size)
        grown = sum(shares[key] * (self._sizes[key] - self._now(key)) for key in self._keys_moving(size))
        return size.read(self._keys.made) + grown

    def _set(self, key: Steps, value: float, reasons: Sequence[CheckResult]) -> None:
        self._sizes[key] = max(self._sizes.get(key, 0), step_of(key) * math.ceil(value / step_of(key) - 1e-4))
        self._note(key, reasons)

    def _note(self, key: Steps, reasons: Sequence[CheckResult]) -> None:
        known = self.reasons.setdefault(key, [])
        known += [failure for failure in reasons if failure not in known]

    def _reach(self, size: Size, target: float, reasons: Sequence[CheckResult]) -> None:
        """Of a taper, the end that the point is near grows, or both."""
        shares = self._keys.shares(size)
        chosen = {key: share for key, share in shares.items() if share >= max(shares.values()) / 2}
        lack = target - self._planned(size) if chosen else 0
        for key in chosen:
            if lack > 1e-6:
                self._set(key, self._sizes.get(key, self._now(key)) + lack / sum(chosen.values()), reasons)
            elif key in self._sizes:
                self._note(key, reasons)

    def _grow(self, size: Size, estimate: float, failure: CheckResult) -> None:
        now = size.read(self._keys.made)
        self._reach(size, now + self._boldness * (MARGIN * max(estimate, now) - now), [failure])

    def _thicken(self, failure: CheckResult, surface: str, estimate: float, at: np.ndarray | None) -> None:
        cells = np.empty(0, int) if at is None else self._structure.locate(at[None], (surface,)).cell
        zone = int(self._structure.mesh.zone[cells[0]]) if len(cells) else -1
        self._grow(self._keys.thickness(surface, zone, 0 if at is None else float(at[2])), estimate, failure)

    def _enlarge(self, failure: CheckResult, remedy: Remedy) -> None:
        """A column grows both ways. A rib grows in depth, and in width once it would be too narrow."""
        members = self._outcome.reinforcement.members if self._outcome.reinforcement else ()
        width, height = (Size(("beams", remedy.part, side)) for side in ("width", "height"))
        b, h = width.read(self._keys.made), height.read(self._keys.made)
        rib = any(member.name == remedy.part and member.kind == "rib" for member in members)
        self._grow(height, h * remedy.value, failure)
        if not rib or h * remedy.value > 2.5 * b or self._boldness > 1:
            self._grow(width, b * remedy.value**0.5 if rib else b * remedy.value, failure)

    def _weigh_down(self, failure: CheckResult, weight: float) -> None:
        """By soil on a template's toe while that stays short, and else by the concrete of the base."""
        mesh, template = self._structure.mesh, self._keys.template
        base = (self._structure.per_cell(lambda _, zone: zone.subgrade.c1) > 0) & (np.abs(mesh.axes[:, 2, 2]) > 0.9)
        if not base.any():
            return
        area, toe = float(mesh.areas[base].sum()), (template, "floor", "toe")
        depth = value_at(self._keys.tables, (template, "backfill", "level"))
        if depth and template in ("tank", "round-tank"):
            reach = self._now(toe) + weight / (4 * area**0.5 * SOIL * metres(depth))
            if reach <= WIDEST_TOE:
                self._set(toe, max(reach, 0.2), [failure])
                return
        for index in np.unique(mesh.surface[base]):
            size = self._keys.thickness(mesh.shapes[index].name)
            self._reach(size, size.read(self._keys.made) + weight / (CONCRETE * area), [failure])

    def _reinforce(self, failure: CheckResult, remedy: Remedy) -> None:
        assert self._outcome.reinforcement
        surface = next(item for item in self._outcome.reinforcement.surfaces if item.name == remedy.part)
        thickness = self._thinnest(remedy.part)
        thinnest = min(self._thinnest(item.name) for item in self._outcome.reinforcement.surfaces)
        area = remedy.value * MARGIN**self._boldness
        cracks = failure.check.limit_state is LimitState.SERVICEABILITY
        choices = serving(surface, remedy.layer, area, thickness, cracks=cracks)
        key = bars_key(self._keys.tables, remedy.part, remedy.layer, apart=False)
        served = key in self._bars and lightest(self._bars[key]) in choices
        if area > HEAVY * thinnest and thickness > 1.2 * thinnest and not served:
            key = bars_key(self._keys.tables, remedy.part, remedy.layer, apart=True)
        if choices := choices & self._bars.get(key, choices):
            self._bars[key] = choices
            self._note(key, [failure])
        elif failure.check is not CheckKind.MINIMUM_STEEL:
            self._thicken(failure, remedy.part, NO_BARS_FIT * thickness, failure.at)

    def _keep_zones_thicker(self) -> None:
        """A pad or a drop panel must not become a recess in the slab that has grown round it."""
        for own, rest in self._keys.thickenings() if self._sizes else ():
            reasons = [failure for key in self._keys_moving(rest) for failure in self.reasons[key]]
            self._reach(own, self._planned(rest), reasons)

    def _keep_twins_equal(self) -> None:
        """Zones of one surface, or beams, that are equal now and must both grow."""
        twins: dict[object, list[Steps]] = {}
        for key in self._sizes:
            if key[0] == "beams":
                sides = (self._now((*key[:2], side)) for side in ("width", "height"))
                twins.setdefault((key[-1], *sides), []).append(key)
            elif key[0] == "surfaces" and key[2] == "zones":
                twins.setdefault((key[1], key[4:], self._now(key)), []).append(key)
        for keys in twins.values():
            self._sizes |= dict.fromkeys(keys, max(self._sizes[key] for key in keys))


def _remedies_of(failure: CheckResult, outcome: DesignReport) -> tuple[Remedy, ...]:
    if failure.remedies:
        return failure.remedies
    structure = outcome.analysis.fields.structure
    model, mesh = structure.model, structure.mesh
    if any(beam.name == failure.subject and beam.section.width for beam in model.beams):
        return (Remedy(Change.SECTION, failure.subject, min(failure.utilisation**LARGER, MOST_AT_ONCE)),)
    if failure.check not in THICKER or failure.at is None:
        return ()
    on = tuple(surface.name for surface in model.surfaces if surface.name == failure.subject)
    if not len(cell := structure.locate(failure.at[None], on).cell[:1]):
        return ()
    now = float(thickness_at(model, mesh, cell, failure.at[None])[0])
    factor = min(failure.utilisation ** THICKER[failure.check], MOST_AT_ONCE)
    return (Remedy(Change.THICKNESS, model.surfaces[mesh.surface[cell[0]]].name, now * factor, failure.at),)
