"""Walls, line supports and ribs in a slab's plane: their ends and corners, and the force that each brings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from plita.checks.punching.sheets import Lines
from plita.meshes.geometry import unit
from plita.meshes.merge import components

CORNER = np.radians(215)  # of slab round the outside; less is a bend in a curved wall


@dataclass(frozen=True, eq=False)
class Tip:
    """An end or a corner."""

    node: int
    along: np.ndarray  # (1 or 2, 2): the directions of its lines
    edge: int  # the narrower of them


@dataclass(frozen=True, eq=False)
class Trace:
    lines: Lines
    xy: np.ndarray  # (m, 2) of their nodes
    edges: np.ndarray  # those in sight, by their rows in `lines`
    forces: np.ndarray  # (m, 3, ultimate)

    @cached_property
    def pieces(self) -> np.ndarray:
        return np.asarray(shapely.linestrings(self.xy[self.lines.edges[self.edges]].reshape(-1, 2, 2)))

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.pieces)

    @cached_property
    def run(self) -> np.ndarray:
        """(m,) a label for the nodes that the lines connect."""
        return components(len(self.xy), self.lines.edges) if len(self.xy) else np.empty(0, dtype=int)

    def runs_at(self, shape: shapely.Geometry) -> np.ndarray:
        """The runs that touch a shape."""
        return np.unique(self.run[self.lines.edges[self.edges[self.tree.query(shape, "intersects")], 0]])

    def shares(self, region: shapely.Polygon) -> np.ndarray:
        """(m,) how much of the length that each node stands for lies in a region."""
        ends = self.lines.edges[self.edges[self.tree.query(region, "dwithin", 1e-4)]]
        halves = np.stack([self.xy[ends], np.repeat(self.xy[ends].mean(axis=1)[:, None], 2, axis=1)], axis=2)
        inside = shapely.intersection(shapely.linestrings(halves.reshape(-1, 2, 2)), region.buffer(1e-4, 1))
        return np.bincount(ends.ravel(), shapely.length(inside), len(self.xy)) / self._tributary

    @cached_property
    def _tributary(self) -> np.ndarray:
        lengths = np.linalg.norm(np.diff(self.xy[self.lines.edges], axis=1)[:, 0], axis=1)
        return np.maximum(np.bincount(self.lines.edges.ravel(), np.repeat(lengths / 2, 2), len(self.xy)), 1e-9)

    def tips(self) -> Iterator[Tip]:
        ends = self.lines.edges
        for node in np.intersect1d(bends(self.lines, self.xy), ends[self.edges]).tolist():
            edge, end = np.nonzero(ends == node)
            along = unit(self.xy[ends[edge, 1 - end]] - self.xy[node])
            order = np.argsort(angles := np.arctan2(along[:, 1], along[:, 0]))
            gaps = np.diff(angles[order], append=angles[order[0]] + 2 * np.pi)
            if gaps.max() > CORNER:
                pair = np.unique(order[[gaps.argmax(), (gaps.argmax() + 1) % len(order)]])
                yield Tip(node, along[pair], int(edge[pair[self.lines.width[edge[pair]].argmin()]]))


def bends(lines: Lines, positions: np.ndarray) -> np.ndarray:
    """The nodes at which lines end, turn or branch."""
    along, pull = unit(np.diff(positions[lines.edges], axis=1)), np.zeros_like(positions)
    np.add.at(pull, lines.edges, along * np.array([[1], [-1]]))
    return np.flatnonzero(np.linalg.norm(pull, axis=1) > 0.5)


def tip_force(forces: np.ndarray, levers: np.ndarray, length: float) -> np.ndarray:
    """(ultimate,): of forces (n, 3, ultimate) along lines, the part that acts within a length of their tip.

    The weight falls smoothly from 1 to 0 over twice that length, so the sum settles as the mesh is refined.
    """
    phase = np.pi / 2 * np.minimum(np.hypot(*levers.T) / length, 2)
    slope = -np.pi / (4 * length) * np.sin(phase)[:, None] * unit(levers)
    return np.einsum("na,nac->c", np.c_[(1 + np.cos(phase)) / 2, slope], forces)
