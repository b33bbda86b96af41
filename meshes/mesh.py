"""The finished mesh."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from plita.meshes.geometry import Shape, area_vectors


@dataclass(frozen=True, eq=False)
class Part:
    """The mesh of one surface, before it is joined to the others."""

    nodes: np.ndarray
    cells: np.ndarray
    zone: np.ndarray
    openings: np.ndarray = field(default_factory=lambda: np.empty((0, 3, 3)))  # triangles that would fill them


@dataclass(frozen=True, eq=False)
class Mesh:
    shapes: tuple[Shape, ...]
    nodes: np.ndarray  # (N, 3)
    cells: np.ndarray  # (E, 4), anticlockwise about z; a triangle repeats its last node
    surface: np.ndarray  # (E,) index into shapes
    zone: np.ndarray  # (E,) index into the surface's zones, or −1
    axes: np.ndarray  # (E, 3, 3) rows x, y, z
    bars: np.ndarray  # (B, 2), each member's in order along it
    member: np.ndarray  # (B,)
    groups: Mapping[str, np.ndarray]  # named edges (n, 2) of mesh files
    tolerance: float
    numbers: Mapping[str, np.ndarray] = field(default_factory=dict)  # another program's, for "nodes", "cells", "bars"
    openings: Mapping[int, np.ndarray] = field(default_factory=dict)  # by surface: triangles that would fill them

    def numbered(self, what: Literal["nodes", "cells", "bars"]) -> np.ndarray:
        """The numbers that users see. Bars count on from the cells."""
        own = np.arange(len(getattr(self, what))) + 1 + (len(self.cells) if what == "bars" else 0)
        given = self.numbers.get(what, own[:0])
        return np.concatenate([given, own[len(given) :] + (given.max() - len(given) if len(given) else 0)])

    @cached_property
    def corners(self) -> np.ndarray:
        """3 or 4 for each cell."""
        return 4 - (self.cells[:, 2] == self.cells[:, 3])

    @cached_property
    def centres(self) -> np.ndarray:
        return cell_centres(self.nodes, self.cells)

    @cached_property
    def areas(self) -> np.ndarray:
        return np.linalg.norm(area_vectors(self.nodes, self.cells), axis=1)

    @cached_property
    def radii(self) -> np.ndarray:
        """From each cell's centre to its farthest corner."""
        spokes = self.nodes.take(self.cells.T, axis=0) - self.centres
        return np.sqrt(np.einsum("kna,kna->kn", spokes, spokes).max(axis=0))

    @cached_property
    def tree(self) -> KDTree:
        """Of the cells' centres."""
        return KDTree(self.centres, balanced_tree=False, compact_nodes=False)

    @cached_property
    def edges(self) -> "Edges":
        return find_edges(self.cells)

    def local_corners(self, cells: np.ndarray) -> np.ndarray:
        """(n, 4, 3): the cells' corners in their own axes, from their centres."""
        return (self.nodes[self.cells[cells]] - self.centres[cells, None]) @ self.axes[cells].mT

    def cells_of(self, names: tuple[str, ...]) -> np.ndarray:
        """Indices of the cells of the named surfaces."""
        return np.flatnonzero(np.array([shape.name in names for shape in self.shapes])[self.surface])


@dataclass(frozen=True, eq=False)
class Edges:
    """The distinct edges, and every cell's sides, sorted by edge."""

    nodes: np.ndarray  # (n, 2), the lower number first
    count: np.ndarray  # (n,) cells at the edge
    edge: np.ndarray  # (sides,)
    cell: np.ndarray  # (sides,)
    corner: np.ndarray  # (sides,) where the side starts; it ends at the next corner

    def twins(self) -> tuple[np.ndarray, np.ndarray]:
        """The two sides of each edge that has exactly two."""
        first = (np.cumsum(self.count) - self.count)[self.count == 2]
        return first, first + 1


def edge_keys(pairs: np.ndarray) -> np.ndarray:
    """One number for each pair of nodes, whichever way round."""
    one, other = np.moveaxis(pairs.astype(np.int64), -1, 0)
    return np.minimum(one, other) << 32 | np.maximum(one, other)


def find_edges(cells: np.ndarray) -> Edges:
    sides = np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2)
    real = np.flatnonzero(sides[:, 0] != sides[:, 1])
    keys = edge_keys(sides)
    order = real[np.argsort(keys[real], kind="stable")]
    new = np.diff(keys[order], prepend=-1) > 0
    keys, edge = keys[order[new]], np.cumsum(new) - 1
    return Edges(np.c_[keys >> 32, keys & 0xFFFFFFFF], np.bincount(edge), edge, order // 4, order % 4)


def cell_centres(nodes: np.ndarray, cells: np.ndarray) -> np.ndarray:
    (a, b, c, d), quad = nodes.take(cells.T, axis=0), (cells[:, 2] != cells[:, 3])[:, None]
    return (a + b + c + d * quad) / (3 + quad)


def grid_cells(columns: int, rows: int) -> np.ndarray:
    """Cells of a grid whose node (i, j) has the number j · (columns + 1) + i."""
    first = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).ravel()
    return first[:, None] + np.array([0, 1, columns + 2, columns + 1])


def drop_unused(nodes: np.ndarray, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    used = np.bincount(cells.ravel(), minlength=len(nodes)) > 0
    return nodes[used], (np.cumsum(used) - 1)[cells]
