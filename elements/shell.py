"""Flat shells: a plate and a membrane in the cell's own axes, turned into six global dofs a node."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property, wraps

import numpy as np
from skfem.quadrature import get_quadrature
from skfem.refdom import RefQuad, RefTri

from plita.elements.bases import ElementMembrane, ElementPlate, integrate
from plita.elements.membrane import condense_inner, corner_gradients, plane_stress, sliding_subgrade
from plita.elements.plate import SHEAR_FACTOR, PlateShapes, bending, subgrade
from plita.elements.reference import CENTRE, functions, jacobian

STIFFNESS_ORDER = {3: 2, 4: 5}
SUBGRADE_ORDER = {3: 6, 4: 7}
LOAD_ORDER = 5  # a quartic deflection times a linear load
DRILLING_SPREAD = 0.01


def gauss(corners: int, order: int) -> tuple[np.ndarray, np.ndarray]:
    """Points (1, q, 2) and weights (q,) of a rule that is exact to that order."""
    points, weights = get_quadrature(RefTri if corners == 3 else RefQuad, order)
    return points.T[None], weights


Operator = Callable[..., np.ndarray]


def _once_per_form(rows: bool = False) -> Callable[[Operator], Operator]:
    """Works an operator out once for shells that differ only in their axes, as round a tank, and turns it for each.

    Its last axis holds global vectors, and with `rows` so does the one before.
    """

    def decorate(method: Operator) -> Operator:
        @wraps(method)
        def shared(shells: "Shells", *points: np.ndarray) -> np.ndarray:
            _, first, index = np.unique(shells.form, return_index=True, return_inverse=True)
            if 4 * len(first) >= len(index) or any(len(own) > 1 for own in points):
                return method(shells, *points)
            plain = method(replace(shells[first], axes=np.tile(np.eye(3), (len(first), 1, 1))), *points)[index]
            turned = (plain.reshape(len(index), -1, 3) @ shells.axes).reshape(plain.shape)
            if rows:
                turned = shells.axes.mT[:, None] @ turned.reshape(len(index), -1, 3, plain.shape[-1])
            return turned.reshape(plain.shape)

        return shared

    return decorate


@dataclass(frozen=True, eq=False)
class Shells:
    """n shells of k corners. Every matrix and operator acts on their 6k global dofs."""

    local: np.ndarray  # (n, k, 3) corners in the cell's axes, from their mean; z is the warp
    axes: np.ndarray  # (n, 3, 3) rows x, y, z
    thickness: np.ndarray
    E: np.ndarray
    nu: np.ndarray
    thick: np.ndarray  # true for Mindlin's theory
    c1: np.ndarray
    c2: np.ndarray
    sliding: np.ndarray  # horizontal subgrade
    form: np.ndarray  # a label, the same for shells that differ only in their axes

    def __getitem__(self, index: np.ndarray | slice) -> "Shells":
        return Shells(*(getattr(self, field.name)[index] for field in fields(self)))

    @property
    def corners(self) -> int:
        return self.local.shape[1]

    @property
    def xy(self) -> np.ndarray:
        return self.local[..., :2]

    @property
    def D(self) -> np.ndarray:
        return self.E * self.thickness**3 / (12 * (1 - self.nu**2))

    @property
    def C(self) -> np.ndarray:
        return self.E * self.thickness / (1 - self.nu**2)

    @property
    def shear(self) -> np.ndarray:
        return SHEAR_FACTOR * self.C * (1 - self.nu) / 2

    @cached_property
    def skew(self) -> np.ndarray:
        """By about how many radians each differs from a flat rectangle; 1 for a triangle."""
        side = np.roll(self.local, -1, axis=1) - self.local
        side /= np.linalg.norm(side, axis=2, keepdims=True)
        angles = np.maximum(np.abs(np.sum(side * np.roll(side, 1, axis=1), axis=2)), np.abs(side[..., 2]))
        return np.maximum(angles.max(axis=1), self.corners == 3)

    @cached_property
    def ke11(self) -> np.ndarray:
        """Thin rectangles, to within the rounding of typed coordinates."""
        return (self.skew < 1e-3) & ~self.thick

    @cached_property
    def plate(self) -> PlateShapes:
        return PlateShapes(self.xy, self.D / self.shear * self.thick, self.ke11)

    @cached_property
    def _to_local(self) -> np.ndarray:
        """(n, k, 6, 6k): local dofs of each corner, carried by a rigid link onto the cell's mean plane."""
        count, k = self.local.shape[:2]
        turn = np.zeros((count, k, 6, k, 6))
        for corner in range(k):
            turn[:, corner, :3, corner, :3] = turn[:, corner, 3:, corner, 3:] = self.axes
        warp = self.local[..., 2, None, None]
        turn[:, :, 0] -= warp * turn[:, :, 4]
        turn[:, :, 1] += warp * turn[:, :, 3]
        return turn.reshape(count, k, 6, 6 * k)

    def _dofs(self, first: int, last: int) -> np.ndarray:
        return self._to_local[:, :, first:last].reshape(len(self.local), -1, 6 * self.corners)

    def _to_global(self, membrane: np.ndarray, plate: np.ndarray) -> np.ndarray:
        in_plane, out_of_plane = self._dofs(0, 2), self._dofs(2, 5)
        return in_plane.mT @ membrane @ in_plane + out_of_plane.mT @ plate @ out_of_plane

    def areas(self, points: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The area (n, q) that each point of a quadrature rule stands for."""
        return np.linalg.det(jacobian(self.xy, points)) * weights

    @_once_per_form(rows=True)
    def stiffness(self) -> np.ndarray:
        order = STIFFNESS_ORDER[self.corners]
        plate = integrate(bending, ElementPlate(self.plate).basis(order), D=self.D, nu=self.nu, shear=self.shear)
        membrane = integrate(plane_stress, ElementMembrane(self.xy).basis(3), C=self.C, nu=self.nu)
        return self._to_global(condense_inner(membrane, self.corners, self.ke11), plate) + self._drilling()

    def _drilling(self) -> np.ndarray:
        """Ties rz to the membrane's own turn, about as stiffly as the plate bends.

        A stiffer tie would lock curved shells, and a much softer one would put hinges between warped cells.
        """
        gradient = self.displacement_gradient(CENTRE[self.corners][None, None])[:, 0]
        rz = self._dofs(5, 6)
        mean = rz.mean(axis=1, keepdims=True)
        lag, spread = mean - (gradient[:, 1:, 0] - gradient[:, :1, 1]) / 2, rz - mean
        area = self.areas(*gauss(self.corners, 2)).sum(axis=1)
        spring = 1 / (1 / self.D + 10 / (self.shear * area))
        return spring[:, None, None] * (lag.mT @ lag + DRILLING_SPREAD * spread.mT @ spread)

    @_once_per_form(rows=True)
    def subgrade_stiffness(self) -> np.ndarray:
        k = self.corners
        if not (self.c1.any() or self.sliding.any()):
            return np.zeros((len(self.local), 6 * k, 6 * k))
        plate = integrate(subgrade, ElementPlate(self.plate).basis(SUBGRADE_ORDER[k]), c1=self.c1, c2=self.c2)
        membrane = integrate(sliding_subgrade, ElementMembrane(self.xy).basis(3), c=self.sliding)
        return self._to_global(membrane[:, : 2 * k, : 2 * k], plate)

    def displacement_gradient(self, points: np.ndarray) -> np.ndarray:
        """(n, q, component, direction, 6k): the gradient of u and v."""
        gradients = corner_gradients(self.xy, points)
        return np.stack([gradients @ self._dofs(axis, axis + 1)[:, None] for axis in (0, 1)], axis=2)

    @_once_per_form(rows=True)
    def motion(self, points: np.ndarray) -> np.ndarray:
        """(n, q, 6, 6k): global displacements and rotations."""
        linear = functions(self.corners, points)[..., : self.corners]
        u, v, rz = (linear @ self._dofs(axis, axis + 1) for axis in (0, 1, 5))
        plate = self._dofs(2, 5)
        w, slope = self.plate.deflection(points) @ plate, self.plate.slope(points) @ plate[:, None]
        back = self.axes.mT[:, None]
        turns = np.stack([slope[:, :, 1], -slope[:, :, 0], rz], axis=2)
        return np.concatenate([back @ np.stack([u, v, w], axis=2), back @ turns], axis=2)

    @cached_property
    def unit_loads(self) -> np.ndarray:
        """(n, 6k, 3q): nodal forces from tractions at the points of the rule of order LOAD_ORDER."""
        points, weights = gauss(self.corners, LOAD_ORDER)
        work = self.motion(points)[:, :, :3] * self.areas(points, weights)[..., None, None]
        return work.reshape(len(work), -1, 6 * self.corners).mT

    def _hooke(self, tensor: np.ndarray, stiffness: np.ndarray) -> np.ndarray:
        nu, xx, yy = self.nu[:, None, None], tensor[:, :, 0, 0], tensor[:, :, 1, 1]
        xy = (tensor[:, :, 0, 1] + tensor[:, :, 1, 0]) / 2
        return stiffness[:, None, None, None] * np.stack([xx + nu * yy, yy + nu * xx, (1 - nu) * xy], axis=2)

    @_once_per_form()
    def moments(self, points: np.ndarray) -> np.ndarray:
        """(n, q, 3, 6k): Mx, My, Mxy."""
        return self._hooke(self.plate.curvature(points), self.D) @ self._dofs(2, 5)[:, None]

    @_once_per_form()
    def membrane_forces(self, points: np.ndarray) -> np.ndarray:
        """(n, q, 3, 6k): Nx, Ny, Nxy, without the inner modes, which vanish at the centre."""
        return self._hooke(self.displacement_gradient(points), self.C)

    @_once_per_form()
    def shears(self, points: np.ndarray) -> np.ndarray:
        """(n, q, 2, 6k): Qx, Qy from the deflection's third derivatives. They hold for KE11 alone."""
        return self.D[:, None, None, None] * self.plate.laplacian_gradient(points) @ self._dofs(2, 5)[:, None]

    def forces(self, points: np.ndarray) -> np.ndarray:
        """(n, q, 8, 6k): moments, membrane forces and shears."""
        return np.concatenate([self.moments(points), self.membrane_forces(points), self.shears(points)], axis=2)

    def strain_loads(self) -> np.ndarray:
        """(n, 6k, 2): nodal forces that stand for a unit free strain and a unit free curvature, each both ways."""
        points, weights = gauss(self.corners, STIFFNESS_ORDER[self.corners])
        forces = np.stack([self.membrane_forces(points), self.moments(points)], axis=-1)
        return np.einsum("nq,nqdl->ndl", self.areas(points, weights), forces[:, :, 0] + forces[:, :, 1])
