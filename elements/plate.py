"""Plates in bending, with the dofs w, rx = w,y and ry = −w,x at each corner.

KE11 is the rectangle of Adini, Clough and Melosh. Other shapes and thick plates are Katili's DKMQ and DKMT,
which become Batoz's DKQ and DKT when shear strain is left out. All share one cubic deflection, which carries
loads and subgrade; along an edge it is that of a Timoshenko beam, so neighbours of any kind fit together.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from skfem import BilinearForm
from skfem.helpers import dd, ddot, dot, grad, trace

from plita.elements.reference import edge_vectors, functions, jacobian

SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True, eq=False)
class PlateShapes:
    """Shape functions of n plates. Points are (n or 1, q, 2); results are (n, q, ..., 3k dofs)."""

    xy: np.ndarray  # (n, k, 2) corners, anticlockwise
    softness: np.ndarray  # (n,) bending stiffness over shear stiffness, m²; 0 for thin plates
    ke11: np.ndarray  # (n,) true where the plate is a thin rectangle

    @property
    def corners(self) -> int:
        return self.xy.shape[1]

    @cached_property
    def _coefficients(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From dofs to the coefficients of the deflection, of the two slopes and of the edges' shear."""
        count, k = len(self.xy), self.corners
        side = np.roll(self.xy, -1, axis=1) - self.xy
        length = np.linalg.norm(side, axis=2, keepdims=True)
        dof = np.eye(3 * k).reshape(k, 3, 3 * k)
        w, slope = dof[:, 0], np.stack([-dof[:, 2], dof[:, 1]])
        first = np.einsum("nka,akd->nkd", side, slope)  # the rise that each end's slope would give the edge
        last = np.einsum("nka,akd->nkd", side, np.roll(slope, -1, axis=1))
        mismatch = np.roll(w, -1, axis=0) - w - (first + last) / 2
        bent = mismatch / (1 + 12 * self.softness[:, None, None] / length**2)
        deflection = np.concatenate([np.broadcast_to(w, first.shape), (first - last) / 8, bent / 4], axis=1)
        bulge = np.einsum("nka,nkd->nakd", 1.5 * side / length**2, bent)
        slopes = np.concatenate([np.broadcast_to(slope, (count, *slope.shape)), bulge], axis=2)
        return deflection, slopes, mismatch - bent

    def _inverse(self, points: np.ndarray) -> np.ndarray:
        return np.linalg.inv(jacobian(self.xy, points))

    def deflection(self, points: np.ndarray) -> np.ndarray:
        return functions(self.corners, points) @ self._coefficients[0]

    def gradient(self, points: np.ndarray) -> np.ndarray:
        """w,x and w,y."""
        return self._inverse(points) @ functions(self.corners, points, 1) @ self._coefficients[0][:, None]

    def slope(self, points: np.ndarray) -> np.ndarray:
        """The turn of the normal: the gradient less the shear strain."""
        values = functions(self.corners, points)[..., : 2 * self.corners]
        discrete = np.swapaxes(values[:, None] @ self._coefficients[1], 1, 2)
        return np.where(self.ke11[:, None, None, None], self.gradient(points), discrete)

    def curvature(self, points: np.ndarray) -> np.ndarray:
        """The tensor [[w,xx, w,xy], [w,xy, w,yy]]."""
        k, inverse = self.corners, self._inverse(points)
        first = (inverse @ functions(k, points, 1))[..., : 2 * k]
        tensor = first[:, :, None] @ self._coefficients[1][:, None]
        tensor = (tensor + np.swapaxes(tensor, 2, 3)) / 2
        if self.ke11.any():
            second = functions(k, points, 2)
            mapping = second[..., :k] @ self.xy[:, None, None]  # keeps a rounded rectangle free of rigid strain
            second = second @ self._coefficients[0][:, None, None] - mapping @ self.gradient(points)[:, :, None]
            second = inverse[:, :, None] @ np.swapaxes(inverse[:, :, None] @ second, 2, 3)
            tensor[self.ke11] = second[self.ke11]
        return tensor

    def shear_strain(self, points: np.ndarray) -> np.ndarray:
        return self._inverse(points) @ edge_vectors(self.corners, points) @ self._coefficients[2][:, None]

    def laplacian_gradient(self, points: np.ndarray) -> np.ndarray:
        """∇(∇²w), which times D is the shear force of a KE11."""
        inverse = self._inverse(points)
        third = functions(self.corners, points, 3) @ self._coefficients[0][:, None, None, None]
        return inverse @ np.einsum("nqrs,nqrstd->nqtd", inverse.mT @ inverse, third)


@BilinearForm
def bending(w: Any, w_shear: Any, v: Any, v_shear: Any, p: Any) -> Any:
    """Stiffness of a plate: D in kN·m, and its shear stiffness in kN/m."""
    curvatures = (1 - p.nu) * ddot(dd(w), dd(v)) + p.nu * trace(dd(w)) * trace(dd(v))
    return p.D * curvatures + p.shear * dot(w_shear, v_shear)


@BilinearForm
def subgrade(w: Any, w_shear: Any, v: Any, v_shear: Any, p: Any) -> Any:
    """Two-parameter soil, which makes a KE11 a KE13: c1 in kN/m³, c2 in kN/m."""
    return p.c1 * w * v + p.c2 * dot(grad(w), grad(v))
