"""Twist and in-plane shear shared out between the bars along x and y.

With F = (M, N), the forces on a cut in any direction are a weighted mean of Fx ± k·Fxy and Fy ± Fxy/k,
for any k > 0. Strips that carry those therefore carry every direction. The choice of k below gives the
Wood–Armer moments in pure bending and the forces of EN 1992-1-1 Annex F in a pure membrane. Each face has
its own k, so it may count only on the opposite bars that are really there: see `bending.unaided_steel`.
"""

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.strips import Array, Forces, Strips, across
from plita.messages import Message

SKEW = np.cos(np.radians(2 * 75))  # a crack within 15° of a layer's bars does not load them


def share(strips: Strips, forces: Forces, fc: float) -> Array:
    """k: 1, unless one direction has compression to spare at this face and can relieve the other."""
    arm = np.maximum(np.minimum(strips.h / 2 - strips.a2, (strips.h + forces.N / fc) / 2), strips.h / 100)
    twist, shear = np.abs(forces.Mxy), np.abs(forces.Nxy)
    spares = ((forces.M + forces.N * z) / -np.maximum(twist + shear * z, 1e-12) for z in (arm, strips.h / 2))
    own = np.maximum(np.minimum(*spares), 1.0)
    other = across(own)
    return np.where(np.minimum(own, other) > 1, 1.0, own / other)


def with_twist(forces: Forces, k: Array | float, sheet: Sheet = BLANK) -> tuple[Array, Array]:
    """The strip's design forces for a signed share k."""
    M, N = forces.M + k * forces.Mxy, forces.N + k * forces.Nxy
    if sheet.recording and (forces.Mxy.any() or forces.Nxy.any()):
        sheet.step("Share of the twist, with the worse sign", "kxy", k, clause=Message("Wood–Armer"))
        sheet.step("Design moment", "M = {M} + {kxy}·{Mxy}", M, "kN·m/m")
        sheet.step("Design axial force", "N = {N} + {kxy}·{Nxy}", N, "kN/m")
    return M, N


def service_share(strips: Strips, forces: Forces, fc: float) -> Array:
    """The signed k that stresses the layer's bars most."""
    k = np.minimum(share(strips, forces, fc), 1.0)
    return np.copysign(k, forces.Mxy + forces.Nxy * (strips.h / 2 - strips.a2))


def cracking_forces(strips: Strips, forces: Forces) -> tuple[Array, Array]:
    """The forces across the face's first crack if that crosses the layer's bars, else the strip's own."""
    half_M, half_N = (forces.M - across(forces.M)) / 2, (forces.N - across(forces.N)) / 2
    normal, shear = strips.face_stress(half_M, half_N), strips.face_stress(forces.Mxy, forces.Nxy)
    radius = np.maximum(np.sqrt(normal * normal + shear * shear), 1e-30)
    crosses = normal > SKEW * radius
    cos, sin = (normal / radius - 1) * crosses, shear / radius * crosses  # of twice the angle; cos less 1
    return forces.M + half_M * cos + forces.Mxy * sin, forces.N + half_N * cos + forces.Nxy * sin
