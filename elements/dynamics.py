"""Consistent mass, without the rotary inertia of bending as in thin theory, and geometric stiffness.

That is the work of membrane and axial forces on the squares of the displacements' slopes.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from skfem import BilinearForm
from skfem.helpers import grad

from plita.elements.bases import ElementMembrane, ElementPlate, integrate
from plita.elements.beam import BeamElements
from plita.elements.shell import SUBGRADE_ORDER, Shells

ALONG, WEIGHTS = (np.polynomial.legendre.leggauss(4) + np.array([[1], [0]])) / 2
_POWERS = np.vander(ALONG, increasing=True)
_DERIVE = _POWERS @ np.diag([1.0, 2, 3], k=1) @ np.linalg.inv(_POWERS)  # a cubic's slopes from its values


def shell_mass(shells: Shells) -> np.ndarray:
    """(n, 6k, 6k) for a unit mass per area. Its form, ∫ u·v, is that of a unit subgrade in all three directions."""
    unit = np.ones(len(shells.local))
    return replace(shells, c1=unit, c2=0 * unit, sliding=unit).subgrade_stiffness()


def bar_motions(bars: BeamElements) -> np.ndarray:
    """(n, ALONG, 4, 12): the three displacements and the twist times the polar radius of gyration, in local axes."""
    motions = np.stack([bars.local_motion(np.full(len(bars.length), share))[:, :4] for share in ALONG], axis=1)
    motions[:, :, 3] *= np.sqrt(bars.EI.sum(axis=1) / bars.EA)[:, None, None]
    return motions


def bar_mass(bars: BeamElements) -> np.ndarray:
    """(n, 12, 12) in global dofs, for a unit mass per length."""
    motions = bar_motions(bars) @ bars.to_local[:, None]
    return np.einsum("n,q,nqai,nqaj->nij", bars.length, WEIGHTS, motions, motions)


def _work(a: Any, b: Any, p: Any) -> Any:
    return p.Nx * a[0] * b[0] + p.Ny * a[1] * b[1] + p.Nxy * (a[0] * b[1] + a[1] * b[0])


@BilinearForm
def stressed_plate(w: Any, w_shear: Any, v: Any, v_shear: Any, p: Any) -> Any:
    return _work(grad(w), grad(v), p)


@BilinearForm
def stressed_membrane(u: Any, v: Any, p: Any) -> Any:
    return _work(grad(u)[0], grad(v)[0], p) + _work(grad(u)[1], grad(v)[1], p)


def shell_geometric(shells: Shells) -> np.ndarray:
    """(n, 3, 6k, 6k) for a unit Nx, Ny and Nxy."""
    k, matrices = shells.corners, []
    plate, membrane = ElementPlate(shells.plate).basis(SUBGRADE_ORDER[k]), ElementMembrane(shells.xy).basis(3)
    for unit in np.eye(3):
        forces = dict(zip(("Nx", "Ny", "Nxy"), np.outer(unit, np.ones(len(shells.local))), strict=True))
        in_plane = integrate(stressed_membrane, membrane, **forces)[:, : 2 * k, : 2 * k]
        matrices.append(shells._to_global(in_plane, integrate(stressed_plate, plate, **forces)))
    return np.stack(matrices, axis=1)


def bar_geometric(bars: BeamElements) -> np.ndarray:
    """(n, 2, 12, 12) in local dofs, for a unit tension at the start and at the end, linear between them."""
    slopes = np.einsum("pq,nqai->npai", _DERIVE, bar_motions(bars)[:, :, 1:])
    shares = np.stack([1 - ALONG, ALONG]) * WEIGHTS
    return np.einsum("eq,nqai,nqaj->neij", shares, slopes, slopes) / bars.length[:, None, None, None]
