"""Plates loaded in their plane, with the dofs u and v at each corner.

Triangles have constant strain. Quadrilaterals are bilinear; all but KE11 rectangles also get the four inner
modes of Wilson and Taylor (QM6), which free them from locking in in-plane bending.
"""

from typing import Any

import numpy as np
from skfem import BilinearForm
from skfem.helpers import ddot, dot, sym_grad, trace

from plita.elements.reference import CENTRE, functions, jacobian

INNER_MODES = {3: 0, 4: 4}


def corner_gradients(xy: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Gradients (n, q, 2, k) of the corners' linear functions."""
    corners = xy.shape[1]
    return np.linalg.inv(jacobian(xy, points)) @ functions(corners, points, 1)[..., :corners]


def membrane_shapes(xy: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Displacements (n, q, 2, dofs) and their gradients (n, q, 2, 2, dofs); inner modes come last."""
    corners = xy.shape[1]
    gradients = corner_gradients(xy, points)
    values = np.broadcast_to(functions(corners, points)[..., :corners], gradients[:, :, 0].shape)
    if INNER_MODES[corners]:
        centre = jacobian(xy, CENTRE[corners][None, None])
        scale = np.linalg.det(centre) / np.linalg.det(jacobian(xy, points))  # so that constant stress is exact
        inner = np.linalg.inv(centre) * (1 - 2 * points)[..., None, :] * scale[..., None, None]
        gradients = np.concatenate([gradients, inner], axis=-1)
        values = np.concatenate([values, np.zeros_like(inner[:, :, 0])], axis=-1)
    count, q = values.shape[:2]
    return (
        np.einsum("nqi,ac->nqaic", values, np.eye(2)).reshape(count, q, 2, -1),
        np.einsum("nqbi,ac->nqabic", gradients, np.eye(2)).reshape(count, q, 2, 2, -1),
    )


def condense_inner(matrices: np.ndarray, corners: int, plain: np.ndarray) -> np.ndarray:
    """Stiffness in the corners' dofs. Where `plain` is true the inner modes are left out."""
    outer, inner = slice(2 * corners), slice(2 * corners, None)
    relief = matrices[:, outer, inner] @ np.linalg.solve(matrices[:, inner, inner], matrices[:, inner, outer])
    return matrices[:, outer, outer] - relief * ~plain[:, None, None]


@BilinearForm
def plane_stress(u: Any, v: Any, p: Any) -> Any:
    """Stiffness of a membrane: C = E·h/(1 − ν²) in kN/m."""
    strain, virtual = sym_grad(u), sym_grad(v)
    return p.C * ((1 - p.nu) * ddot(strain, virtual) + p.nu * trace(strain) * trace(virtual))


@BilinearForm
def sliding_subgrade(u: Any, v: Any, p: Any) -> Any:
    """Soil that resists sliding: c in kN/m³."""
    return p.c * dot(u, v)
