"""Builds the elements of a model, joins its bars to its surfaces, and sums their stiffness."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from plita.elements.beam import BeamElements
from plita.elements.plate import SHEAR_FACTOR
from plita.fem.coupling import Coupling, couple_bars
from plita.fem.discretisation import Discretisation, cell_values
from plita.fem.guides import geometry_of
from plita.fem.joints import split_joints
from plita.fem.model import Model, Surface, Zone
from plita.fem.shells import assemble, block_diagonal, dofs_of, group_shells
from plita.meshes.merge import within
from plita.meshes.mesh import Mesh
from plita.meshes.mesher import build_mesh
from plita.meshes.segments import lengths


@dataclass(frozen=True, eq=False)
class Structure(Discretisation):
    @cached_property
    def coupling(self) -> Coupling:
        """How bars meet the surfaces."""
        return couple_bars(self)

    @cached_property
    def bar_ends(self) -> sparse.csr_array:
        """(12B, dofs): the global motion of the bars' ends. Its transpose turns forces there into nodal ones."""
        dofs = dofs_of(self.mesh.bars).ravel()
        nodes = sparse.csr_array((np.ones(len(dofs)), dofs, np.arange(len(dofs) + 1)), shape=self.coupling.ends.shape)
        return sparse.csr_array(nodes + self.coupling.ends)

    def of_bars(self, matrices: np.ndarray) -> sparse.csr_array:
        """The sum of the bars' global matrices (B, 12, 12)."""
        blocks = block_diagonal(matrices).tocsr()
        blocks.eliminate_zeros()
        return sparse.csr_array(self.bar_ends.T @ (blocks @ self.bar_ends))

    def through_joints(self, points: np.ndarray, actions: np.ndarray) -> np.ndarray:
        """Balanced nodal forces that move those of the actions (n, 6) which lie at a joint onto its footprint."""
        joints = np.unique(self.coupling.nodes.nonzero()[0] // 6)
        joint, point = within(KDTree(points), self.mesh.nodes[joints], 1.5 * self.mesh.tolerance)
        return actions[point].ravel() @ self.coupling.nodes[dofs_of(joints[joint, None]).ravel()]

    def stiffness(self, subgrade: list[np.ndarray]) -> sparse.csr_array:
        """Of shells, with each group's subgrade matrices, and of bars."""
        parts = [
            assemble(group.shells.stiffness() + soil, group.kind, group.dofs, self.size)
            for group, soil in zip(self.groups, subgrade, strict=True)
        ]
        if len(self.mesh.bars):
            parts.append(self.of_bars(self.bars.stiffness()))
        if len(self.ties.dowels):
            parts.append(self.ties.slips.T @ sparse.diags_array(self.ties.dowels) @ self.ties.slips)
        return sum(parts[1:], parts[0])


def thickness_at(model: Model, mesh: Mesh, cells: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The true thickness at points of cells; the elements have that of their centres."""
    thickness = np.empty(len(cells))
    for index, surface in enumerate(model.surfaces):
        own = np.flatnonzero(mesh.surface[cells] == index)
        for number, zone in enumerate(surface.zones):
            inside = own[mesh.zone[cells[own]] % len(surface.zones) == number]
            thickness[inside] = zone.thickness_at(points[inside])
    return thickness


def build_structure(model: Model, fineness: float = 1) -> Structure:
    mesh, ties = split_joints(model.mesh or build_mesh(geometry_of(model), fineness), model)
    thickness = thickness_at(model, mesh, np.arange(len(mesh.cells)), mesh.centres)
    properties: dict[str, Callable[[Surface, Zone], float]] = {
        "E": lambda surface, _: surface.material.E,
        "nu": lambda surface, _: surface.material.nu,
        "thick": lambda *_: model.meshing.thick,
        "c1": lambda _, zone: 0.0 if zone.subgrade.lift_off else zone.subgrade.c1,
        "c2": lambda _, zone: zone.subgrade.c2,
        "sliding": lambda _, zone: zone.subgrade.horizontal,
    }
    values = {name: cell_values(model, mesh, value) for name, value in properties.items()}
    groups = group_shells(mesh, {"thickness": thickness, **values})
    return Structure(model, mesh, ties, thickness, groups, _bars(model, mesh))


def _bars(model: Model, mesh: Mesh) -> BeamElements:
    segments = mesh.nodes[mesh.bars]
    axes = [beam.axes(segments[mesh.member == index]) for index, beam in enumerate(model.beams)]
    rows = [(beam.offset, beam.material.E, beam.material.nu) for beam in model.beams]
    offset, E, nu = np.reshape(rows, (-1, 3))[mesh.member].T
    sections = [(beam.section.area, beam.section.J, beam.section.Iz, beam.section.Iy) for beam in model.beams]
    area, J, Iz, Iy = np.reshape(sections, (-1, 4))[mesh.member].T
    G = E / (2 * (1 + nu))
    flexibility = model.meshing.thick / (SHEAR_FACTOR * G * area)
    every = np.concatenate([np.empty((0, 3, 3)), *axes])
    return BeamElements(lengths(segments), every, offset, E * area, G * J, np.c_[E * Iz, E * Iy], flexibility)
