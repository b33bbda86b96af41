"""What a surface's points must carry, and their design in pieces that keep the memory bounded."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from plita.checks.combinations import Situations, cleaned
from plita.checks.shear.demand import ShearDemand
from plita.checks.surfaces.shortlist import picked, renumbered, shortlist
from plita.design.calculation import Calculation
from plita.design.explain import explain_checks
from plita.design.minimum_steel import Member
from plita.design.plate import Check, PlateDesign, design_points, gather
from plita.design.required_steel import Points
from plita.design.settings import DesignSettings, ProvidedRebar
from plita.fem.static import Solution
from plita.fem.tendons import Places, without_tendons

AT_ONCE = 500_000  # points times combinations


@dataclass(frozen=True, eq=False)
class Demand:
    """Points with their forces. They are combined only when they are designed."""

    situations: Situations
    solved: np.ndarray  # (solved, n, 8)
    thickness: np.ndarray
    head: np.ndarray | None
    shear: ShearDemand
    spread: np.ndarray  # (solved, n, 3): Nx, Ny and Nxy, averaged over the length that buckles
    member: Member | None = None  # known once the whole surface has been designed
    tendons: tuple[Solution, Places] | None = None  # in a prestressed model

    def __len__(self) -> int:
        return len(self.thickness)

    def __getitem__(self, rows: np.ndarray | slice) -> "Demand":
        head = None if self.head is None else self.head[rows]
        rest = self.thickness[rows], head, self.shear[rows], self.spread[:, rows]
        tendons = (self.tendons[0], self.tendons[1][rows]) if self.tendons else None
        return Demand(self.situations, self.solved[:, rows], *rest, self.member, tendons)

    def buckling(self, ultimate: np.ndarray) -> np.ndarray:
        """(ultimate, n, 2): the Nx and Ny that slenderness is judged by. A local peak buckles nothing."""
        names, mix = self.situations.names[self.situations.ultimate], self.situations.mix[self.situations.ultimate]
        if not self.tendons or not names:
            return np.maximum(ultimate[..., 3:5], np.tensordot(mix, self.spread[..., :2], axes=1))
        solution, places = self.tendons
        own, spread = (
            np.array([without_tendons(solution, name, membrane, places)[:, :2] for name in names])
            for membrane in (self.solved[..., 3:6], self.spread)
        )
        return cleaned(np.maximum(own, spread))

    def points(self, basis: DesignSettings, bars: ProvidedRebar | None) -> Points:
        forces = self.forces()
        shear = self.shear.sections(self.situations.mix[self.situations.ultimate], forces[0])
        points = gather(basis, self.thickness, *forces, self.head, shear, bars, self.buckling(forces[0]))
        service = self.situations.mix[self.situations.long_term.start :]
        return replace(points, tension=np.tensordot(service, self.spread[..., :2], axes=1))

    def forces(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Ultimate, long-term and total, each (combinations, n, 8)."""
        situations = self.situations
        forces = np.tensordot(situations.mix, self.solved, axes=1)
        return forces[situations.ultimate], forces[situations.long_term], forces[situations.total]

    def design(self, basis: DesignSettings, bars: ProvidedRebar | None = None) -> PlateDesign:
        """The steel that is needed, or the checks of given bars."""
        step, parts = max(AT_ONCE // len(self.situations.names), 1), []
        for start in range(0, len(self), step):
            rows = slice(start, start + step)
            points = self[rows].points(basis, bars_at(bars, rows) if bars else None)
            few, buckling = shortlist(points.ultimate), points.buckling
            assert buckling is not None
            found = design_points(
                basis, replace(points, ultimate=picked(points.ultimate, few), buckling=picked(buckling, few))
            )
            parts.append(renumbered(found, few, len(points.ultimate)))
        whole = merged(parts, np.concatenate)
        return self.member.level(basis, self.thickness, whole) if self.member and not bars else whole

    def explain(
        self, basis: DesignSettings, bars: ProvidedRebar, at: Mapping[str, int]
    ) -> dict[str, tuple[Calculation, ...]]:
        """The calculation of each check at its own point."""
        rows = np.array(list(at.values()))
        points = self[rows].points(basis, bars_at(bars, rows))
        return dict(zip(at, explain_checks(basis, points, list(at), self.situations.names), strict=True))


def bars_at(bars: ProvidedRebar, rows: np.ndarray | slice) -> ProvidedRebar:
    return replace(bars, **{key: values[rows] for key, values in vars(bars).items() if values is not None})


def merged(parts: Sequence[PlateDesign], join: Callable[[list[np.ndarray]], np.ndarray]) -> PlateDesign:
    """One design from several, each array made by `join`."""

    def arrays(items: Sequence[Any]) -> dict[str, Any]:
        names = [field.name for field in fields(items[0]) if isinstance(getattr(items[0], field.name), np.ndarray)]
        return {name: join([getattr(item, name) for item in items]) for name in names}

    checks = {name: Check(**arrays([part.checks[name] for part in parts])) for name in parts[0].checks}
    notes = tuple(dict.fromkeys(note for part in parts for note in part.notes))
    unchecked = tuple(dict.fromkeys(omission for part in parts for omission in part.unchecked))
    return replace(parts[0], **arrays(parts), checks=checks, notes=notes, unchecked=unchecked)
