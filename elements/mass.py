"""Consistent mass matrices. The rotary inertia of bending is left out, as in thin theory."""

from dataclasses import replace

import numpy as np

from plita.elements.beam import BeamElements
from plita.elements.shell import Shells

ALONG, WEIGHTS = (np.polynomial.legendre.leggauss(4) + np.array([[1], [0]])) / 2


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
