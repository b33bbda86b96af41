"""Punching at one loaded area: the search for the governing perimeter, and what would mend a failure."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
import shapely

from plita.design.calculation import SLACK, Calculation, Sheet
from plita.design.members.perimeters import LoadedArea, Perimeter, Way
from plita.design.members.punching_rules import PunchingForces, PunchingRules, Result
from plita.design.settings import DesignSettings
from plita.messages import Message

STEPS = np.array([0.8, 0.65, 0.5, 0.35, 0.2, 0.1])  # of 2d: where nearer perimeters are first tried
NEAREST = 0.05  # of the failure surface's full run


class Statics(Protocol):
    """The forces round one loaded area."""

    @property
    def opposed(self) -> Sequence[shapely.Geometry]:
        """The footprints of the concentrated forces that act against it."""

    def within(self, region: shapely.Polygon) -> PunchingForces:
        """All that acts on a piece of the slab."""


class Trial(NamedTuple):
    """The check on one perimeter."""

    run: float  # of the failure surface
    way: Way
    line: Perimeter
    forces: PunchingForces
    result: Result

    @property
    def used(self) -> float:
        return float(self.result.used.max())


@dataclass(frozen=True, eq=False)
class Punching:
    """One loaded area's check without stirrups. Every edge and opening of `outline` is taken as free."""

    basis: DesignSettings
    area: LoadedArea
    outline: shapely.Polygon
    statics: Statics

    @cached_property
    def _search(self) -> "_Search":
        return _Search(self)

    @property
    def applies(self) -> bool:
        """Whether any perimeter fits. If none does, the slab spans one way there."""
        return bool(self._search.trials)

    @property
    def governing(self) -> Trial:
        return max(self._search.trials, key=lambda trial: round(trial.used, 9))

    @cached_property
    def utilisation(self) -> float:
        return max(self.governing.used, float(self._search.crushed.max()))

    @property
    def holds(self) -> bool:
        return not self.applies or self.utilisation <= SLACK

    @property
    def combination(self) -> int:
        return int(np.maximum(self.governing.result.used, self._search.crushed).round(9).argmax())

    @property
    def position(self) -> str:
        """Inner, edge or corner; of a wall, end or corner."""
        return self._search.around.position(self.governing.way)

    @cached_property
    def stirrups(self) -> tuple[float, float]:
        """Their area, and how far from the face they must run; infinite if stirrups cannot serve.

        Under EN the area is that of each ring, the rings 0.75d apart; otherwise of all within h0 of the face.
        """
        search, d = self._search, self.area.depth
        area = max(float(trial.result.stirrups.max()) for trial in search.trials if trial.run == self.governing.run)
        if area == np.inf or search.crushed.max() > SLACK:
            return np.inf, np.inf

        def holds(step: int) -> bool:
            distance = (search.rules.least_stirrups + search.rules.beyond_stirrups + step / 4) * d
            run = distance + (1 - search.rules.contour) * search.rules.slope * d
            return all(search.on(run, way, distance).used <= SLACK for way in search.around.ways(distance))

        reach = (search.rules.least_stirrups + _first(32, holds) / 4) * d
        return (area if reach < np.inf else np.inf), reach

    @cached_property
    def thickness(self) -> float:
        """That holds without stirrups under the same forces and bars, in 10 mm steps; infinite past four times."""
        area = self.area

        def holds(step: int) -> bool:
            thickness, depth = area.thickness + step / 100, area.depth + step / 100
            more = replace(area, thickness=thickness, depth=depth, ratio=area.ratio * area.depth / depth)
            return replace(self, area=more).holds

        most = round(300 * area.thickness)
        enough = min(int(100 * area.depth * (self.utilisation - 1)) + 1, most)  # resistance grows about as the depth
        return area.thickness + _first(enough if holds(enough) else most, holds) / 100

    def working(self, subject: str = "", names: Sequence[str] = ()) -> Calculation:
        sheet, search, trial, worst = Sheet(), self._search, self.governing, self.combination
        sheet.given("mm", cx=trial.line.sides[0], cy=trial.line.sides[1], h=self.area.thickness, d=self.area.depth)
        sheet.remark("Openings hide a part of the perimeter", when=not search.around.shadow.is_empty)
        sheet.remark("The perimeter runs out to the free edge along x", when=bool(trial.way) and not self.area.walls)
        search.rules.check(self.area, trial.line, trial.forces[worst], sheet)
        way, force, _ = max(search.faces, key=lambda face: face[2][worst])
        search.rules.crushing(search.around, way, force[worst], sheet)
        if not self.holds:
            (stirrups, reach), clause = self.stirrups, search.rules.stirrups_clause
            sheet.step(search.rules.stirrups_title, "Asw", stirrups, "mm²", clause, stirrups < np.inf)
            sheet.step("They must run this far from the face", "lsw", reach, "mm", when=stirrups < np.inf)
            sheet.remark("Stirrups cannot serve", when=stirrups == np.inf)
            title = Message("Thickness that would serve without stirrups")
            sheet.step(title, "hreq", self.thickness, "mm", when=self.thickness < np.inf)
        return sheet.done("Punching", subject, names[worst] if names else "")


class _Search:
    """Every perimeter that may govern: the basic ones, and nearer ones where something relieves them."""

    def __init__(self, check: Punching) -> None:
        self.check, self.rules = check, PunchingRules.of(check.basis)
        self.around, self.trials = self.rules.surroundings(check.area, check.outline), list[Trial]()
        self.full = self.rules.slope * check.area.depth
        within = (gap for gap in map(self.around.gap, check.statics.opposed) if gap < self.full)
        gaps = {round(max(gap, NEAREST * self.full), 4) for gap in within}
        self.nearest = min(gaps, default=0.0)
        basic = self._try(self.full)
        for gap in sorted(gaps):
            self._try(gap)
        relieved = any(trial.forces.spread.any() for trial in self.trials)
        scans = self.rules.scans and not check.area.walls
        if scans and (gaps or not basic or (relieved and self._try(0.95 * self.full) > basic)):
            self._scan(everywhere=bool(gaps))
        self.faces = self._faces() if self.trials else []
        self.crushed = np.max([used for *_, used in self.faces], axis=0) if self.faces else np.zeros(1)

    def on(self, run: float, way: Way, distance: float) -> Trial:
        check, line = self.check, self.around.perimeter(distance, way)
        forces = check.statics.within(self.around.inside(run, way))
        result = self.rules.check(check.area, line, forces)
        if forces.beside.any():  # a pile on one side never makes matters worse than none
            alone = self.rules.check(check.area, line, replace(forces, beside=0 * forces.beside))
            forces = replace(forces, beside=forces.beside * (result.used <= alone.used))
            result = self.rules.check(check.area, line, forces)
        if run > self.nearest + 1e-3:
            result = Result(*(np.where(forces.blocked, 0.0, values) for values in result))
        return Trial(run, way, line, forces, result)

    def _try(self, run: float) -> float:
        distance = self.rules.contour * run
        found = [self.on(run, way, distance) for way in self.around.ways(distance)]
        self.trials += found
        return max((trial.used for trial in found), default=0.0)

    def _scan(self, everywhere: bool) -> None:
        """EN 6.4.4 (2). Under a pressure alone there is one peak, which a parabola finds."""
        runs, used = [self.full], [max((trial.used for trial in self.trials if trial.run == self.full), default=0.0)]
        for run in (STEPS * self.full).tolist():
            runs.append(run)
            used.append(self._try(run))
            if not everywhere and used[-1] < used[-2]:
                break
        first = int(np.clip(np.argmax(used) - 1, 0, max(len(runs) - 3, 0)))
        if len(runs) > 2 and (fit := np.polyfit(runs[first : first + 3], used[first : first + 3], 2))[0] < -1e-9:
            self._try(float(np.clip(-fit[1] / (2 * fit[0]), runs[first + 2], runs[first])))
        elif len(runs) == 2:
            self._try(0.88 * self.full)

    def _faces(self) -> list[tuple[Way, np.ndarray, np.ndarray]]:
        """For each way: the force at the face, with the moments' share on its outermost perimeter, and its use."""
        check, found = self.check, []
        outermost = max(trial.run for trial in self.trials)
        at_face = check.statics.within(self.around.inside(0, ()))
        for trial in (trial for trial in self.trials if trial.run == outermost):
            force = abs(at_face.direct[0] + at_face.beside[0] + at_face.spread[0])
            force = force + self.rules.demand(check.area, trial.line, trial.forces)
            found.append((trial.way, force, self.rules.crushing(self.around, trial.way, force)))
        return found


def _first(steps: int, holds: Callable[[int], bool]) -> float:
    """The first of 0…steps that holds, or infinity."""
    return bisect_left(range(steps), True, key=holds) if holds(steps) else np.inf
