"""What a surface's points must carry, and their design in pieces that keep the memory bounded."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from plita.checks.combinations import Situations, cleaned, liquid_levels
from plita.checks.punching.areas import Loaded
from plita.checks.punching.survey import punched
from plita.checks.shear.demand import ShearDemand, shear_demand
from plita.checks.shear.edges import MEMBRANE
from plita.checks.surfaces.shortlist import picked, renumbered, shortlist
from plita.design.calculation import Calculation
from plita.design.explain import explain_checks
from plita.design.minimum_steel import Member
from plita.design.plate import Check, PlateDesign, design_points, gather
from plita.design.required_steel import Points
from plita.design.settings import DesignSettings, ProvidedRebar
from plita.fem.recovery import FORCES
from plita.fem.results import AnalysisResults
from plita.fem.static import Solution
from plita.fem.tendons import Places, prestressed_parts, without_tendons

AT_ONCE = 500_000  # points times combinations
LATTICE = 8  # spacings to an effective length; a mean then runs over about a quarter of it
USUAL_LENGTH = 16  # thicknesses, where no effective length is given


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
        situations, every = self.situations, np.tensordot(self.situations.mix, self.solved, axes=1)
        forces = every[situations.ultimate], every[situations.long_term], every[situations.total]
        shear = self.shear.sections(situations.mix[situations.ultimate], forces[0])
        points = gather(basis, self.thickness, *forces, self.head, shear, bars, self.buckling(forces[0]))
        service = situations.mix[situations.long_term.start :]
        return replace(points, tension=np.tensordot(service, self.spread[..., :2], axes=1))

    def design(self, basis: DesignSettings, bars: ProvidedRebar | None = None) -> PlateDesign:
        """The steel that is needed, or the checks of given bars."""
        step, parts = max(AT_ONCE // len(self.situations.names), 1), []
        for start in range(0, len(self.thickness), step):
            rows = slice(start, start + step)
            points = self[rows].points(basis, bars_at(bars, rows) if bars else None)
            few, buckling = shortlist(points.ultimate), points.buckling
            assert buckling is not None
            listed = replace(points, ultimate=picked(points.ultimate, few), buckling=picked(buckling, few))
            parts.append(renumbered(design_points(basis, listed), few, len(points.ultimate)))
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


class SurfaceForces:
    def __init__(self, fields: AnalysisResults, bases: Mapping[int, DesignSettings], posts: Sequence[Loaded]) -> None:
        self.fields, self.bases = fields, bases
        self.situations, self.levels = Situations.of(fields), liquid_levels(fields.model)
        points, edge = fields.points, np.full(len(fields.model.surfaces), np.nan)
        for index, basis in bases.items():
            edge[index] = np.mean(basis.cover) + np.mean(basis.bar)
        depth = np.nan_to_num(np.maximum(points.thickness - edge[points.surface], 0.3 * points.thickness))

        def is_punched(positions: np.ndarray, beside: np.ndarray) -> np.ndarray:
            found = np.zeros(len(beside), bool)
            for index in np.unique(points.surface[beside]).tolist():
                own = points.surface[beside] == index
                found[own] = punched(posts, self.situations, index, positions[own]).sum(axis=1) > 0
            return found

        critical = max((basis.code.critical_section for basis in bases.values()), default=1)
        self.shear = shear_demand(fields, depth, critical, is_punched)

    def of(self, surface: int) -> Demand:
        """At all of a surface's result points."""
        points = self.fields.points
        rows = np.flatnonzero(points.surface == surface)
        level = self.levels.get(self.fields.model.surfaces[surface].name, -np.inf)
        places = Places(points.surface[rows], points.position[rows])
        tendons = (self.fields.solution, places) if prestressed_parts(self.fields.model) else None
        solved, spread = cleaned(self.fields.smoothed[:, rows, FORCES]), cleaned(self._spread(surface, rows))
        head = np.maximum(level - points.position[rows, 2], 0)
        return Demand(self.situations, solved, points.thickness[rows], head, self.shear[rows], spread, tendons=tendons)

    def at(self, whole: Demand, surface: int, at: np.ndarray, thickness: np.ndarray, solved: np.ndarray) -> Demand:
        """At one place with its own forces. Its shear is that of the nearest point of the `whole` surface."""
        points = self.fields.points
        nearest = np.linalg.norm(points.position[points.surface == surface] - at, axis=1).argmin(keepdims=True)
        level = self.levels.get(self.fields.model.surfaces[surface].name, -np.inf)
        tendons = whole.tendons and (whole.tendons[0], Places(np.array([surface]), at))
        own = cleaned(solved), thickness, np.maximum(level - at[:, 2], 0), whole.shear[nearest]
        return Demand(self.situations, *own, whole.spread[:, nearest], whole.member, tendons)

    def _spread(self, surface: int, rows: np.ndarray) -> np.ndarray:
        """The membrane forces, gathered to a lattice by linear weights and read back by them."""
        points, membrane = self.fields.points, self.fields.smoothed[:, rows, MEMBRANE]
        if not membrane.any():
            return membrane
        lengths = [length for length in self.bases[surface].effective_length if length]
        spacing = min(lengths, default=USUAL_LENGTH * float(points.thickness[rows].mean())) / LATTICE
        places = points.position[rows] @ points.axes[rows[0]].T
        places = (places - (places.min(axis=0) + places.max(axis=0)) / 2) / spacing
        corners = np.floor(places.round(9))[:, None] + list(product((0, 1), repeat=3))
        weights = np.maximum(1 - np.abs(places[:, None] - corners), 0).prod(axis=2)
        corners = (corners - corners.min(axis=(0, 1))).astype(np.int64)
        keys = np.ravel_multi_index(corners.reshape(-1, 3).T, corners.max(axis=(0, 1)) + 1)
        node = np.unique(keys, return_inverse=True)[1]
        read = sparse.csr_array((weights.ravel(), node, 8 * np.arange(len(rows) + 1)))
        collect = read.T * points.area[rows]
        totals = np.maximum(collect.sum(axis=1), 1e-30)[:, None]
        flat = np.moveaxis(membrane, 1, 0).reshape(len(rows), -1)
        return np.moveaxis((read @ (collect @ flat / totals)).reshape(len(rows), -1, 3), 0, 1)
