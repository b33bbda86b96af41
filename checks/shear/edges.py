"""The lines that matter to shear: line supports, loaded lines, free edges and steps in thickness."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from plita.fem.means import sheets
from plita.fem.points import ResultPoints
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.loads.areas import Earth
from plita.meshes.geometry import unit
from plita.meshes.merge import within
from plita.meshes.mesh import edge_keys
from plita.meshes.search import edges_at
from plita.meshes.segments import lengths, project

ACROSS = 0.7  # the cosine beyond which two directions count as the same
LYING = 0.3  # the least Z of the normal of a surface that rests on its supports
MEMBRANE = slice(FIELDS.index("Nx"), FIELDS.index("Qx"))
OBTUSE = np.cos(np.radians([15, 42]))  # of half the turn; a thin plate has no peak in a sharper corner
STEP = 1.1  # a ratio of thicknesses


def held_points(fields: AnalysisResults, *, ribs: bool = True) -> np.ndarray:
    """(P,) whether something carries the surface across its plane there: a support, a fold, a rib or a column."""
    points, supports, original = fields.points, fields.solution.supports, fields.structure.ties.original
    node, normal = original[points.node], points.axes[:, 2]
    one = np.zeros((len(original), 3))
    one[node] = normal
    folds = node[np.abs(np.sum(one[node] * normal, axis=1)) < ACROSS]
    stiff = (supports.fixed | (supports.springs > 0))[node, :3]
    held = np.linalg.norm(stiff * normal, axis=1) > ACROSS
    bars = original[fields.mesh.bars]
    bars = bars if ribs else bars[~np.isin(edge_keys(bars), edge_keys(fields.mesh.edges.nodes))]
    return held | np.isin(node, folds) | np.isin(node, bars)


@dataclass(frozen=True, eq=False)
class Table:
    """Arrays that share their first axis."""

    def __getitem__(self, rows: np.ndarray) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in self.__dataclass_fields__})

    def plus(self, other: Self) -> Self:
        names = self.__dataclass_fields__
        return replace(self, **{name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in names})


@dataclass(frozen=True, eq=False)
class Sides(Table):
    """Sides of cells."""

    ends: np.ndarray  # (k, 2) result points
    segments: np.ndarray  # (k, 2, 3)
    inward: np.ndarray  # (k, 3) into the cell
    sheet: np.ndarray  # (k,)

    @cached_property
    def _tree(self) -> KDTree:
        """A fourth coordinate keeps the sheets apart, and a nudge the two sides of a line."""
        nudge = 1e-3 * lengths(self.segments)[:, None] * self.inward
        return KDTree(np.c_[self.segments.mean(axis=1) + nudge, 1e5 * self.sheet])

    def nearest(self, positions: np.ndarray, sheet: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The nearest side in each position's sheet, its distance (infinite if none), and the way from it."""
        if not len(self.sheet):
            return np.full(len(sheet), -1), np.full(len(sheet), np.inf), np.zeros_like(positions)
        few = self._tree.query(np.c_[positions, 1e5 * sheet], k=list(range(1, min(6, len(self.sheet)) + 1)))[1]
        along, distance = project(positions[:, None], self.segments[few])
        behind = np.sum((positions[:, None] - self.segments[few, 0]) * self.inward[few], axis=2) < -1e-9
        distance = np.where(self.sheet[few] == sheet[:, None], distance, np.inf)
        pick = np.arange(len(few)), (distance * (1 + 1e-6 * behind)).argmin(axis=1)
        side, along, distance = few[pick], along[pick], distance[pick]
        start, end = np.moveaxis(self.segments[side], 1, 0)
        offset = positions - start - along[:, None] * (end - start)
        beyond = ((along == 0) | (along == 1) | behind[pick]) & (distance > 0.01 * lengths(self.segments[side]))
        away = np.where(beyond[:, None], offset / np.maximum(distance, 1e-12)[:, None], self.inward[side])
        return np.where(np.isfinite(distance), side, -1), distance, away

    def crossings(
        self, origins: np.ndarray, ray: np.ndarray, across: np.ndarray, sheet: np.ndarray, reach: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The first side that each ray meets within reach (or −1), its distance (or the reach), and where along it."""
        side, distance, share = np.full(len(reach), -1), reach.astype(float), np.zeros(len(reach))
        if not len(self.sheet) or not len(reach):
            return side, distance, share
        middles = np.c_[origins + reach[:, None] / 2 * ray, 1e5 * sheet]
        row, found = within(self._tree, middles, (reach + 1.1 * lengths(self.segments).max()) / 2)
        offsets = self.segments[found] - origins[row, None]
        x, y = (np.einsum("nka,na->kn", offsets, direction[row]) for direction in (ray, across))
        met = (y.min(axis=0) <= 1e-7) & (y.max(axis=0) >= -1e-7) & (np.abs(y[1] - y[0]) > 1e-6)
        met &= np.sum(self.inward[found] * ray[row], axis=1) < 0
        row, found, x, y = row[met], found[met], x[:, met], y[:, met]
        at = np.clip(y[0] / (y[0] - y[1]), 0, 1)
        far = x[0] + at * (x[1] - x[0])
        order = np.flatnonzero((far >= -1e-6) & (far <= reach[row]))
        order = order[np.argsort(far[order], kind="stable")]
        hit, first = np.unique(row[order], return_index=True)
        side[hit], distance[hit], share[hit] = found[order[first]], np.maximum(far[order[first]], 0), at[order[first]]
        return side, distance, share


@dataclass(frozen=True, eq=False)
class Edges:
    """Pairs are for a push on the bottom face and on the top face."""

    sheet: np.ndarray  # (P,) the same for points that no support, rib or fold parts
    held: np.ndarray  # (P,)
    supports: Sides  # with the loaded lines
    face: np.ndarray  # (supports,) from the axis
    bears: np.ndarray  # (supports, 2): whether something stands against that face
    thrust: np.ndarray  # (solved, supports, 2): the compression in it; NaN where it is alone and must carry the shear
    bounds: Sides  # where a section ends
    free: np.ndarray  # (bounds,)
    steps: Sides  # of the thicker cells
    beyond: np.ndarray  # (steps,) a result point of the thinner side

    def corners(self, points: ResultPoints, thick: bool) -> np.ndarray:
        """(n, 3): where a line support bends or meets a free edge, and where a step runs out to either."""
        bounds, size = self.bounds, len(points.node)
        key = self.sheet[bounds.ends].ravel() * (size + 1) + points.node[bounds.ends].ravel()
        _, first, same = np.unique(key, return_index=True, return_inverse=True)
        inward = np.zeros((len(first), 3))
        np.add.at(inward, same, np.repeat(bounds.inward, 2, axis=0))
        count, free = np.bincount(same), np.bincount(same, np.repeat(self.free, 2))
        turn = np.linalg.norm(inward, axis=1) / count
        turns = (turn < OBTUSE[0]) & (thick | (turn > OBTUSE[1])) | (free > 0)
        point = bounds.ends.ravel()[first]
        stepped = np.isin(points.node[point], points.node[self.steps.ends])
        return points.position[point[turns & (free < count) | stepped]]


def find_edges(fields: AnalysisResults) -> Edges:
    mesh, points, structure = fields.mesh, fields.points, fields.structure
    held, original = held_points(fields), structure.ties.original
    sheet = sheets(points, held & points.on_joint)
    ends = np.stack([points.cells[mesh.edges.cell, (mesh.edges.corner + step) % 4] for step in (0, 1)], axis=1)
    creased = np.flatnonzero(points.on_crease[ends].all(axis=1))
    keys = edge_keys(original[points.node[ends[creased]]])
    order = np.argsort(keys, kind="stable")
    cell, ends, keys = mesh.edges.cell[creased[order]], ends[creased[order]], keys[order]
    normal, segments, thickness = mesh.axes[cell, 2], points.position[ends], points.thickness[ends].mean(axis=1)
    sides = Sides(ends, segments, np.cross(normal, unit(segments[:, 1] - segments[:, 0])), sheet[ends[:, 0]])
    one = np.concatenate([np.flatnonzero(keys[:-step] == keys[step:]) for step in (1, 2, 3)])
    other = np.concatenate([np.flatnonzero(keys[:-step] == keys[step:]) + step for step in (1, 2, 3)])
    one, other = np.r_[one, other], np.r_[other, one]  # sides along one edge

    bears, face, member = np.zeros((len(keys), 2), bool), np.zeros(len(keys)), np.full((len(keys), 2), -1)
    fold = np.abs(np.sum(normal[one] * normal[other], axis=1)) < ACROSS
    slope = np.sum(sides.inward[other[fold]] * normal[one[fold]], axis=1)
    member[one[fold], (slope > 0).astype(int)] = other[fold]
    np.maximum.at(face, one[fold], thickness[other[fold]] / 2 / np.abs(slope))
    bears |= member >= 0
    on_rib, proud, half = _ribs(fields, keys, normal, thickness)
    carried = bears.any(axis=1) | on_rib
    bears[on_rib] |= proud
    face[on_rib] = np.maximum(face[on_rib], half)

    supports = fields.solution.supports
    stiff = (supports.fixed | (supports.springs > 0))[original[points.node[ends]], :3]
    resting = (np.linalg.norm(stiff * normal[:, None], axis=2) > ACROSS).all(axis=1)
    resting &= np.isin(keys, edge_keys(np.concatenate([mesh.bars[:0], *supports.edges])))
    bears[resting] |= _bearing_faces(fields, mesh.surface[cell[resting]], normal[resting])
    carried |= resting
    lines = np.concatenate([mesh.bars[:0], *(edges_at(mesh, line) for line in fields.model.loaded_lines)])
    alone = np.bincount(one, minlength=len(keys)) == 0
    loaded = np.isin(keys, edge_keys(original[lines])) & ~carried & (np.abs(normal[:, 2]) > LYING)
    bears[loaded] |= np.c_[normal[:, 2] < 0, normal[:, 2] > 0][loaded]

    on_rim = np.isin(edge_keys(points.node[ends]), edge_keys(mesh.edges.nodes[mesh.edges.count == 1]))
    lines, bounds = np.flatnonzero(carried | loaded), np.flatnonzero(carried | alone & on_rim)
    step = ~fold & ~carried[one] & (thickness[one] > STEP * thickness[other]) & (sides.sheet[one] == sides.sheet[other])
    of_lines = sides[lines], face[lines], bears[lines], _thrust(fields, sides, member[lines])
    return Edges(sheet, held, *of_lines, sides[bounds], ~carried[bounds], sides[one[step]], ends[other[step], 0])


def _ribs(
    fields: AnalysisResults, keys: np.ndarray, normal: np.ndarray, thickness: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which sides lie along a rib; and for those, the faces that it stands proud of, and half its width."""
    structure, mesh = fields.structure, fields.mesh
    shared, _, bar = np.intersect1d(keys, edge_keys(structure.ties.original[mesh.bars]), return_indices=True)
    on_rib = np.isin(keys, shared)
    bar = bar[np.searchsorted(shared, keys[on_rib])]
    sizes = np.reshape([beam.section.outline for beam in fields.model.beams], (-1, 2))[mesh.member[bar]]
    upright = np.einsum("nab,nb->na", structure.bars.axes[bar, 1:], normal[on_rib])
    depth, centre = np.sum(sizes * np.abs(upright), axis=1), structure.bars.offset[bar] * upright[:, 1]
    proud = (depth - thickness[on_rib])[:, None] / 2 + np.outer(centre, [-1, 1]) > 1e-3
    return on_rib, proud, np.sum(sizes * np.abs(upright[:, ::-1]), axis=1) / 2


def _bearing_faces(fields: AnalysisResults, surface: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """An ideal support lies under a slab. Of a wall's it is known only that they prop it against the soil."""
    model, against = fields.model, np.zeros((len(fields.model.surfaces), 2), bool)
    for load in (load for load in model.loads if isinstance(load, Earth)):
        against[[own.name in load.on for own in model.surfaces], int(load.face < 0)] = True
    against &= ~against[:, ::-1]
    return np.where(np.abs(normal[:, 2:]) > LYING, np.c_[normal[:, 2] > 0, normal[:, 2] < 0], against[surface])


def _thrust(fields: AnalysisResults, sides: Sides, member: np.ndarray) -> np.ndarray:
    both = (member >= 0).all(axis=1)
    ends = sides.ends[member[both]]
    x, y = np.einsum("knab,knb->akn", fields.points.axes[ends[..., 0], :2], sides.inward[member[both]])
    thrust = np.full((fields.solution.mix.shape[1], len(member), 2), np.nan)
    membrane = fields.smoothed[:, ends][..., MEMBRANE].mean(axis=3)
    thrust[:, both] = -np.sum(membrane * np.stack([x * x, y * y, 2 * x * y], axis=-1), axis=-1)
    return thrust
