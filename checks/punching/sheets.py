"""Sheets: surfaces that run on into each other without a fold, with the walls, ribs and supports along them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.fem.points import FOLD
from plita.fem.results import AnalysisResults
from plita.meshes.merge import components
from plita.meshes.mesh import edge_keys

ACROSS = 0.7  # the cosine beyond which a support or a bar acts across a surface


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

    def ribs(self, sheet: int) -> Lines:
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

    def walls(self, sheet: int) -> Lines:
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
