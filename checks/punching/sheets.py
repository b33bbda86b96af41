"""Sheets: surfaces that run on into each other without a fold, with the walls, ribs and supports along them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from plita.checks.combinations import Situations
from plita.fem.points import FOLD
from plita.fem.results import AnalysisResults
from plita.meshes.geometry import unit
from plita.meshes.merge import components
from plita.meshes.mesh import edge_keys

ACROSS = 0.7  # the cosine beyond which a support or a bar acts across a surface
CORNER = np.radians(215)  # of slab round the outside; less is a bend in a curved wall


@dataclass(frozen=True, eq=False)
class Lines:
    """Walls, line supports or ribs on one sheet, and what they do to its nodes."""

    edges: np.ndarray  # (n, 2) indices into nodes
    width: np.ndarray  # (n,) 0 if it is not known
    part: np.ndarray  # (n,) the surface or the beam; −1 for a support
    nodes: np.ndarray  # (m,) of the mesh
    actions: np.ndarray  # (m, solved, 6), global


class Sheets:
    """Nodes that a joint has split count as one here, but the joint parts the sheets."""

    def __init__(self, fields: AnalysisResults) -> None:
        self.fields, self.mesh, self.original = fields, fields.mesh, fields.structure.ties.original
        mesh, edges = self.mesh, self.mesh.edges
        sides = np.arange(len(edges.edge))
        pairs = np.concatenate([np.c_[sides[:-step], sides[step:]] for step in (1, 2, 3)])
        pairs = edges.cell[pairs[edges.edge[pairs[:, 0]] == edges.edge[pairs[:, 1]]]]
        smooth = np.abs(np.sum(mesh.axes[pairs[:, 0], 2] * mesh.axes[pairs[:, 1], 2], axis=1)) > FOLD
        self.of_cell = components(len(mesh.cells), pairs[smooth])
        self.sides = self.original[edges.nodes[edges.edge]]
        self.keys = edge_keys(self.sides)
        situations = Situations.of(fields)
        rows = situations.ultimate if situations.ultimate.stop else slice(None)  # to tell what goes unchecked
        self.mix, self.factors = situations.mix[rows], situations.factors[rows]
        self._lines: dict[int, tuple[Lines, Lines]] = {}

    def lines(self, sheet: int) -> tuple[Lines, Lines]:
        if sheet not in self._lines:
            self._lines[sheet] = self._walls(sheet), self._ribs(sheet)
        return self._lines[sheet]

    def cells(self, sheet: int) -> np.ndarray:
        return np.flatnonzero(self.of_cell == sheet)

    def normals(self, sheet: int) -> np.ndarray:
        """(N, 3): the sheet's normal at its nodes, and zero at all others."""
        cells, normals = self.cells(sheet), np.zeros((len(self.original), 3))
        normals[self.original[self.mesh.cells[cells]]] = self.mesh.axes[cells, None, 2]
        return normals

    def lying(self, sheet: int) -> np.ndarray:
        """(B,) whether a bar runs along the sheet."""
        own = self.keys[self.of_cell[self.mesh.edges.cell] == sheet]
        return np.isin(edge_keys(self.original[self.mesh.bars]), own)

    @cached_property
    def bar_actions(self) -> np.ndarray:
        """(B, 2 ends, solved, 6): the global force and moment of each bar on its nodes."""
        local = self.fields.bars * np.outer([1, -1], [1, -1, -1, 1, -1, 1])
        turned = local.reshape(*local.shape[:2], 4, 3) @ self.fields.structure.bars.axes
        return np.moveaxis(turned.reshape(local.shape), 0, 2)

    def reactions(self, nodes: np.ndarray) -> np.ndarray:
        """(n, solved, 6) of the supports."""
        found = self.fields.derived(lambda f: f.solution.reactions.reshape(len(f.solution.reactions), -1, 6)[:, nodes])
        return np.moveaxis(found, 0, 1)

    def _ribs(self, sheet: int) -> Lines:
        """A bar that carries a rib on beyond the sheet belongs to it."""
        mesh, lying, ends = self.mesh, self.lying(sheet), self.original[self.mesh.bars]
        nodes, edges = np.unique(ends[lying], return_inverse=True)
        own = lying[:, None] | self.continuing(sheet)
        actions = np.zeros((len(nodes), *self.bar_actions.shape[2:]))
        np.add.at(actions, np.searchsorted(nodes, ends[own]), self.bar_actions[own])
        widths = np.array([min(beam.section.outline) for beam in self.fields.model.beams])
        return Lines(edges.reshape(-1, 2), widths[mesh.member[lying]], mesh.member[lying], nodes, actions)

    def continuing(self, sheet: int) -> np.ndarray:
        """(B, 2): ends of bars that meet a rib in the sheet's plane."""
        lying, ends = self.lying(sheet), self.original[self.mesh.bars]
        steep = np.abs(np.einsum("ba,bea->be", self.fields.structure.bars.axes[:, 0], self.normals(sheet)[ends]))
        return ~lying[:, None] & np.isin(ends, ends[lying]) & (steep < 0.2)

    def _walls(self, sheet: int) -> Lines:
        """Other surfaces that meet the sheet at an angle, and line supports that hold it across its plane."""
        mesh, normals, cell = self.mesh, self.normals(sheet), self.mesh.edges.cell
        own = self.of_cell[cell] == sheet
        meets = ~own & np.isin(self.keys, self.keys[own])
        meets[meets] = np.abs(np.sum(mesh.axes[cell[meets], 2] * normals[self.sides[meets, 0]], axis=1)) <= FOLD
        held = [np.empty((0, 2), dtype=int)]
        for support, edges in zip(self.fields.model.supports, self.fields.solution.supports.edges, strict=True):
            stiff = np.logical_or(support.fixed, np.array(support.springs) > 0)[:3]
            across = np.linalg.norm(stiff * normals[edges[:, 0]], axis=1) > ACROSS
            held.append(edges[across & np.isin(edge_keys(edges), self.keys[own])])
        ends = np.concatenate([self.sides[meets], *held])
        lacking = np.full(len(ends) - meets.sum(), -1)
        width = np.concatenate([self.fields.structure.thickness[cell[meets]], 0 * lacking])
        part = np.concatenate([mesh.surface[cell[meets]], lacking])
        order = np.argsort(np.where(part < 0, np.inf, width), kind="stable")  # the thinnest wall stands for all
        first = order[np.unique(edge_keys(ends)[order], return_index=True)[1]]
        nodes, edges = np.unique(ends[first], return_inverse=True)
        touching = np.isin(self.of_cell, self.of_cell[cell[meets]])
        walls = np.flatnonzero(touching & np.isin(self.original[mesh.cells], nodes).any(axis=1))
        actions = np.moveaxis(self.fields.derived(lambda source: self._from_cells(source, walls, nodes)), 0, 1)
        actions = actions + self.reactions(nodes) * np.isin(nodes, np.concatenate(held))[:, None, None]
        return Lines(edges.reshape(-1, 2), width[first], part[first], nodes, actions)

    def _from_cells(self, source: AnalysisResults, cells: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """(solved, nodes, 6): the forces of cells on some of their nodes."""
        solution = source.solution
        total = np.zeros((len(nodes), len(solution.displacements), 6))
        for group in source.structure.groups:
            own, rows = group.among(cells)
            if len(own):
                kinds, kind = np.unique(group.kind[rows], return_inverse=True)
                shells, motion = group.shells[kinds], np.moveaxis(solution.displacements[:, group.dofs[rows]], 0, 1)
                forces = -motion @ shells.stiffness()[kind].mT
                if (strain := np.moveaxis(solution.loading.strain[:, cells[own]], 0, 1)).any():
                    forces += strain @ shells.strain_loads()[kind].mT
                corners = self.original[self.mesh.cells[cells[own], : shells.corners]]
                forces, ours = np.moveaxis(forces.reshape(*forces.shape[:2], -1, 6), 1, 2), np.isin(corners, nodes)
                np.add.at(total, np.searchsorted(nodes, corners[ours]), forces[ours])
        return np.moveaxis(total, 0, 1)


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

    @cached_property
    def piece_run(self) -> np.ndarray:
        return self.run[self.lines.edges[self.edges, 0]]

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
