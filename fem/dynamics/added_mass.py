"""The mass of what a structure stores: a liquid that can slosh, or contents that move as one block."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from plita.fem.area_loads import spread
from plita.fem.structure import Structure
from plita.loads.areas import UP, AreaLoad, HalfSpace, Liquid
from plita.loads.granular import Bulk
from plita.loads.sloshing import Tank
from plita.meshes.geometry import Revolved

Law = Callable[[np.ndarray, np.ndarray], np.ndarray]  # tractions from points and normals that point out of the contents


@dataclass(frozen=True, eq=False)
class _Wetted(AreaLoad):
    level: float
    face: int
    law: Law

    def bounds(self) -> list[HalfSpace]:
        return [(UP, self.level)]

    def traction(self, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        return self.law(points, -self.face * normals)


@dataclass(frozen=True, eq=False)
class Contents:
    structure: Structure
    loads: Sequence[Liquid | Bulk]

    def forces(self, law: Law) -> np.ndarray:
        """(dofs,) of a traction on every face that the contents touch."""
        wetted = [_Wetted(load.key, load.on, load.level, load.face, law) for load in self.loads]
        return np.sum([spread(self.structure, load) for load in wetted], axis=0)

    def lumped(self, law: Law) -> np.ndarray:
        """(N, 3) of the same."""
        return self.forces(law).reshape(-1, 6)[:, :3]

    def pressing(self, pressure: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        return self.forces(lambda points, outward: pressure(points)[:, None] * outward)

    def block_shares(self) -> np.ndarray:
        """(N,) that add up to 1, or to 0 without walls: each level's slice of the contents goes to the walls there."""
        areas = self.lumped(lambda _, outward: np.linalg.norm(outward[:, :2], axis=1, keepdims=True) * UP)[:, 2]
        if areas.sum() < 1e-9:
            return 0 * areas
        middle = areas @ self.structure.mesh.nodes / areas.sum()
        slices = self.lumped(lambda points, outward: np.sum((points - middle) * outward * [1, 1, 0], 1)[:, None] * UP)
        shares = np.maximum(slices[:, 2], 0)
        return shares / max(shares.sum(), 1e-30)

    def wall_mass(self, tank: Tank) -> np.ndarray:
        """(N, 3, 3) for a unit density: the impulsive liquid, which resists only motion normal to a wall."""

        def law(points: np.ndarray, outward: np.ndarray, axis: int) -> np.ndarray:
            return (tank.added_depth(points[:, 2], axis) * outward[:, axis])[:, None] * outward * [1, 1, 0]

        x, y = (self.lumped(partial(law, axis=axis)) for axis in (0, 1))
        blocks = np.stack([x, y, np.zeros_like(x)], axis=2)
        values, vectors = np.linalg.eigh((blocks + blocks.mT) / 2)
        return vectors * np.maximum(values, 0)[:, None] @ vectors.mT

    def tank(self) -> Tank | None:
        """The one upright cylinder, or box along X and Y, with a flat floor, that a liquid fills; else none."""
        mesh, first = self.structure.mesh, self.loads[0]
        if any(isinstance(x, Bulk) or (x.level, x.unit_weight) != (first.level, first.unit_weight) for x in self.loads):
            return None
        slack, heights = 2 * mesh.tolerance, mesh.nodes[mesh.cells, 2]
        wet = np.unique(np.concatenate([mesh.cells_of(load.on) for load in self.loads]))
        wet = wet[heights[wet].min(axis=1) < first.level - slack]
        upright = np.abs(mesh.axes[:, 2, 2]) < 0.02
        walls, floor = wet[upright[wet]], wet[~upright[wet]]
        if not len(walls) or heights[walls].max() < first.level - slack:
            return None
        corners = mesh.nodes[mesh.cells[walls]].reshape(-1, 3)
        low, high = corners.min(axis=0), corners.max(axis=0)
        revolved = all(isinstance(mesh.shapes[index], Revolved) for index in np.unique(mesh.surface[walls]))
        centre = np.append([0, 0] if revolved else (low + high)[:2] / 2, low[2])
        half = np.full(2, np.hypot(*corners[:, :2].T).max()) if revolved else (high - low)[:2] / 2
        if half.min() < slack or (np.abs(heights[floor] - low[2]) > slack).any():
            return None

        def reach(points: np.ndarray) -> np.ndarray:
            return np.linalg.norm((points - centre)[:, :2] / half, 2 if revolved else np.inf, axis=1)

        depth = float(first.level - low[2])
        submerged = (mesh.centres[:, 2] > low[2] + slack) & (mesh.centres[:, 2] < first.level)
        if reach(corners).min() < 0.98 or (reach(mesh.centres[submerged]) < 0.9).any():
            return None
        volume = (np.pi if revolved else 4) * half.prod() * depth
        held = [self.pressing(lambda x, i=i: (x - centre)[:, i])[i::6].sum() for i in (0, 1)]  # type: ignore[misc]
        return Tank(centre, half, depth, revolved) if np.allclose(held, volume, rtol=0.05) else None
