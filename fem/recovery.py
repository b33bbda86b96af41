"""Displacements, forces and subgrade pressure anywhere on the surfaces, from a solution."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from plita.elements.reference import CENTRE, CORNERS, functions, to_reference
from plita.fem.patch_recovery import Samples, fit, patches, widened
from plita.fem.points import ResultPoints, axes_in, result_points
from plita.fem.static import Solution
from plita.meshes.geometry import unit

FIELDS = ("ux", "uy", "uz", "rx", "ry", "rz", "w", "Mx", "My", "Mxy", "Nx", "Ny", "Nxy", "Qx", "Qy", "p")
FORCES = slice(FIELDS.index("Mx"), FIELDS.index("p"))
REGULAR = 0.01  # rad of skew; only such rectangles are accurate enough to carry a cubic to an edge
DISTORTED = 0.2

# Where an element's moments are best: the Gauss points, and for a triangle its centre too.
_SAMPLED = {
    3: np.vstack([(CORNERS[3] + CENTRE[3]) / 2, CENTRE[3]]),
    4: CENTRE[4] + (CORNERS[4] - CENTRE[4]) / np.sqrt(3),
}


@dataclass(frozen=True, eq=False)
class Recovery:
    """Every method gives (solved, n, FIELDS), in kN, m and rad. p is linear: `pressing` cuts off its pull."""

    solution: Solution
    points: ResultPoints
    places: np.ndarray  # (E, 4, 3) where the moments are sampled
    moments: np.ndarray  # (solved, E, 4, 3)
    membrane: np.ndarray  # (solved, E, 1, 3) at the centres

    @cached_property
    def at_points(self) -> np.ndarray:
        """Recovered values at the result points."""
        points = self.points
        motion = self.solution.displacements.reshape(len(self.moments), -1, 6)[:, points.node]
        forces = self._fitted(np.arange(len(points.node)), points.position, points.axes)
        return self._fields(motion, forces, points.cell, points.axes[:, 2])

    @cached_property
    def at_centres(self) -> np.ndarray:
        """The elements' own values at their centres, as LIRA prints them."""
        mesh, solution = self.solution.structure.mesh, self.solution
        motion, forces = (np.empty((len(self.moments), len(mesh.cells), width)) for width in (6, 8))
        for group in solution.structure.groups:
            shells, centre = group.shells, CENTRE[group.shells.corners][None, None]
            operators = np.concatenate([shells.motion(centre), shells.forces(centre)], axis=2)
            values = group.evaluate(operators[:, 0], solution.displacements)
            motion[:, group.cells], forces[:, group.cells] = values[..., :6], values[..., 6:]
        cells = np.arange(len(mesh.cells))
        return self._element_fields(motion, forces, cells, np.zeros((len(cells), 2)))

    def in_elements(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """The elements' own values at places in them."""
        forces = np.empty((len(self.moments), len(cells), 8))
        for group in self.solution.structure.groups:
            own, rows = group.among(cells)
            if len(own):
                shells = group.shells[group.kind[rows]]
                operators = shells.forces(to_reference(shells.xy, xy[own, None]))[:, 0]
                forces[:, own] = np.einsum("nfd,snd->snf", operators, self.solution.displacements[:, group.dofs[rows]])
        return self._element_fields(self._motion(cells, xy), forces, cells, xy)

    def anywhere(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """Recovered values at places in cells: the fits of the cell's corners, blended."""
        axes = self.axes_at(cells, xy)
        return self._fields(self._motion(cells, xy), self._blended(cells, xy, axes), cells, axes[:, 2])

    def axes_at(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """The axes that recovered values are given in."""
        structure = self.solution.structure
        normals = np.einsum("nk,nka->na", self.corner_weights(cells, xy), self.points.axes[self.points.cells[cells], 2])
        return axes_in(structure.mesh, cells, structure.position(cells, xy), unit(normals))

    def corner_weights(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """(n, 4): linear interpolation between the corners of cells."""
        weights = np.zeros((len(cells), 4))
        for group in self.solution.structure.groups:
            own, rows = group.among(cells)
            k = group.shells.corners
            weights[own, :k] = functions(k, to_reference(group.shells.xy[group.kind[rows]], xy[own, None]))[:, 0, :k]
        return weights

    @cached_property
    def _near(self) -> sparse.csr_array:
        return self._clear_of_joints(patches(self.points, 1), 1)

    @cached_property
    def _wide(self) -> sparse.csr_array:
        return self._clear_of_joints(patches(self.points, 2), 2)

    @cached_property
    def _covered(self) -> np.ndarray:
        return np.bincount(self.solution.structure.coupling.covered, minlength=len(self.places)) > 0

    @cached_property
    def _steep(self) -> np.ndarray:
        """Points whose patch would reach into the footprint of a bar. Forces are steep there, and kink at its faces."""
        if not self._covered.any():
            return np.zeros(len(self.points.node), dtype=bool)
        return (patches(self.points, 2) @ self._covered > 0) & (self.points.touching @ ~self._covered > 0)

    def _clear_of_joints(self, patch: sparse.csr_array, rings: int) -> sparse.csr_array:
        if not self._steep.any():
            return patch
        outside = self.points.touching @ sparse.diags_array(~self._covered * 1.0)
        own = sparse.diags_array(self._steep * 1.0) @ outside
        own = own @ outside.T @ outside if rings > 1 else own
        patch = sparse.csr_array(own + sparse.diags_array(~self._steep * 1.0) @ patch)
        patch.eliminate_zeros()
        return patch

    @cached_property
    def _mean_moments(self) -> np.ndarray:
        return self.moments.mean(axis=2, keepdims=True)

    @cached_property
    def _skew(self) -> np.ndarray:
        skew = np.empty(len(self.places))
        for group in self.solution.structure.groups:
            skew[group.cells] = group.shells.skew[group.kind]
        return skew

    def _motion(self, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        motion = self.solution.displacements @ self.solution.structure.motion(cells, xy).T
        return motion.reshape(len(motion), -1, 6)

    def _fitted(self, points: np.ndarray, positions: np.ndarray, axes: np.ndarray) -> np.ndarray:
        """M, N and Q from the patches of `points`. Shear is the divergence of the fitted moments."""
        structure, near = self.solution.structure, self._near[points]
        cubic = self.points.on_crease[points] & (near @ (self._skew > REGULAR) == 0) & ~self._steep[points]

        def fitted(
            values: np.ndarray, patch: sparse.csr_array, cubic: np.ndarray, rows: np.ndarray | slice = slice(None)
        ) -> np.ndarray:
            return fit(Samples(values, self.places, structure.mesh.axes), patch, cubic, positions[rows], axes[rows])

        # Within a thick or a distorted cell the moments have a false slope, and only their mean can give shear.
        if structure.model.meshing.thick:
            patch = widened(self.points, self._wide[points], cubic)
            moments = fitted(self._mean_moments, patch, cubic)
            if len(steep := np.flatnonzero(self._steep[points])):  # but there a wide patch errs far more
                moments[:, steep] = fitted(self.moments, near[steep], cubic[steep], steep)
        else:
            moments = fitted(self.moments, near, cubic)
            if len(rough := np.flatnonzero(near @ (self._skew > DISTORTED))):
                means = fitted(self._mean_moments, self._wide[points[rough]], cubic[rough], rough)
                moments[:, rough, 1:] = means[:, :, 1:]
        membrane = np.zeros_like(moments)
        if self.membrane.any():
            membrane = fitted(self.membrane, self._wide[points], np.zeros_like(cubic))
        shears = moments[:, :, 1, [0, 2]] + moments[:, :, 2, [2, 1]]
        return np.concatenate([moments[:, :, 0], membrane[:, :, 0], shears], axis=2)

    def _blended(self, cells: np.ndarray, xy: np.ndarray, axes: np.ndarray) -> np.ndarray:
        positions = np.repeat(self.solution.structure.position(cells, xy), 4, axis=0)
        fits = self._fitted(self.points.cells[cells].ravel(), positions, np.repeat(axes, 4, axis=0))
        return np.einsum("nk,snkf->snf", self.corner_weights(cells, xy), fits.reshape(len(fits), -1, 4, 8))

    def _element_fields(self, motion: np.ndarray, forces: np.ndarray, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
        """Takes off the free strain, and gives recovered shear to the elements that have none of their own."""
        structure = self.solution.structure
        forces[..., :6] -= _restraint(self.solution)[:, cells]
        for group in structure.groups:
            own, rows = group.among(cells)
            if len(own := own[~group.shells.ke11[group.kind[rows]]]):
                forces[:, own, 6:] = self._blended(cells[own], xy[own], structure.mesh.axes[cells[own]])[..., 6:]
        return self._fields(motion, forces, cells, structure.mesh.axes[cells, 2])

    def _fields(self, motion: np.ndarray, forces: np.ndarray, cells: np.ndarray, normals: np.ndarray) -> np.ndarray:
        structure = self.solution.structure
        w = np.sum(motion[..., :3] * normals, axis=2)
        c1 = structure.per_cell(lambda _, zone: zone.subgrade.c1)[cells]
        c2 = structure.per_cell(lambda _, zone: zone.subgrade.c2)[cells]
        bent = (forces[..., 0] + forces[..., 1]) / _biaxial_stiffness(self.solution)[cells, 1]
        pressure = c2 * (bent + 2 * self.solution.loading.strain[:, cells, 1]) - c1 * w
        return np.concatenate([motion, w[..., None], forces, pressure[..., None]], axis=2)


def _biaxial_stiffness(solution: Solution) -> np.ndarray:
    """(E, 2): N and M for a unit strain and a unit curvature in both directions."""
    structure = solution.structure
    modulus = structure.per_cell(lambda surface, _: surface.material.E / (1 - surface.material.nu))
    return modulus[:, None] * np.c_[structure.thickness, structure.thickness**3 / 12]


def _restraint(solution: Solution) -> np.ndarray:
    """(solved, E, 6): the M and N that the free strain would give as an elastic one."""
    return (solution.loading.strain * _biaxial_stiffness(solution))[..., [1, 1, 1, 0, 0, 0]] * [1, 1, 0, 1, 1, 0]


def recover(solution: Solution) -> Recovery:
    structure, mesh = solution.structure, solution.structure.mesh
    count = len(solution.displacements), len(mesh.cells)
    places, moments, membrane = np.empty((count[1], 4, 3)), np.empty((*count, 4, 3)), np.empty((*count, 1, 3))
    for group in structure.groups:
        shells, k = group.shells, group.shells.corners
        places[group.cells] = functions(k, _SAMPLED[k])[:, :k] @ mesh.nodes[mesh.cells[group.cells, :k]]
        moments[:, group.cells] = group.evaluate(shells.moments(_SAMPLED[k][None]), solution.displacements)
        membrane[:, group.cells] = group.evaluate(shells.membrane_forces(CENTRE[k][None, None]), solution.displacements)
    restraint = _restraint(solution)[:, :, None]
    points = result_points(structure, solution.supports)
    return Recovery(solution, points, places, moments - restraint[..., :3], membrane - restraint[..., 3:])


def bar_forces(solution: Solution) -> np.ndarray:
    """(solved, B, 2 ends, 6): N, Qy, Qz, T, My, Mz. Moments are positive when they stretch the −z or −y side."""
    mesh, bars = solution.structure.mesh, solution.structure.bars
    motion = solution.displacements @ solution.structure.bar_ends.T
    motion = motion.reshape(len(motion), len(mesh.bars), 12)
    ends = np.einsum("bij,sbj->sbi", bars.local_stiffness() @ bars.to_local, motion) - solution.loading.on_bars
    return ends.reshape(*motion.shape[:2], 2, 6) * np.outer([-1, 1], [1, -1, -1, 1, -1, 1])
