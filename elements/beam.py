"""Straight beams in space, thin (Bernoulli) or thick (Timoshenko), whose centroid may lie off their nodes."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

# Each plane of bending: its deflection and rotation among a node's dofs, and slope / rotation.
_PLANES = ((1, 5, 1.0), (2, 4, -1.0))


@dataclass(frozen=True, eq=False)
class BeamElements:
    """n two-node bars. Matrices and operators act on their 12 global dofs."""

    length: np.ndarray
    axes: np.ndarray  # (n, 3, 3) rows x (along), y (the section's width), z (its height)
    offset: np.ndarray  # of the centroid from the nodes, along z
    EA: np.ndarray
    GJ: np.ndarray
    EI: np.ndarray  # (n, 2) for deflection along y and along z
    shear_flexibility: np.ndarray  # 1 / (G·As); 0 for thin beams

    def __getitem__(self, index: np.ndarray) -> "BeamElements":
        return BeamElements(*(getattr(self, field.name)[index] for field in fields(self)))

    @cached_property
    def to_local(self) -> np.ndarray:
        """(n, 12, 12): from the nodes' global dofs to the local ones of the centroid."""
        turn = np.einsum("ij,nab->niajb", np.eye(4), self.axes).reshape(-1, 12, 12)
        turn[:, 0::6] += self.offset[:, None, None] * turn[:, 4::6]
        turn[:, 1::6] -= self.offset[:, None, None] * turn[:, 3::6]
        return turn

    def _bending_modes(self, plane: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Two rows (n, 12) that measure a plane's strain, and the share of the second that is bending."""
        w, r, sign = _PLANES[plane]
        unit = np.eye(12)
        rise = sign * self.length[:, None]
        bow, sway = rise * (unit[r] - unit[r + 6]), unit[w + 6] - unit[w] - rise * (unit[r] + unit[r + 6]) / 2
        return bow, sway, 1 / (1 + 12 * self.EI[:, plane] * self.shear_flexibility / self.length**2)

    def local_stiffness(self) -> np.ndarray:
        unit = np.broadcast_to(np.eye(12), (len(self.length), 12, 12))
        rows = [unit[:, 6] - unit[:, 0], unit[:, 9] - unit[:, 3]]
        springs = [self.EA / self.length, self.GJ / self.length]
        for plane in (0, 1):
            bow, sway, share = self._bending_modes(plane)
            rows += [bow, sway]
            springs += [self.EI[:, plane] / self.length**3, 12 * share * self.EI[:, plane] / self.length**3]
        return np.einsum("mn,mni,mnj->nij", np.array(springs), np.array(rows), np.array(rows))

    def stiffness(self) -> np.ndarray:
        return self.to_local.mT @ self.local_stiffness() @ self.to_local

    def local_motion(self, along: np.ndarray) -> np.ndarray:
        """(n, 6, 12): the centroid's displacements and rotations at a share of the length, all in local axes."""
        t = 2 * along[:, None] - 1
        motion = (1 - along)[:, None, None] * np.eye(12)[:6] + along[:, None, None] * np.eye(12)[6:]
        for plane, (w, r, sign) in enumerate(_PLANES):
            bow, sway, share = self._bending_modes(plane)
            bent = sway * share[:, None]
            motion[:, w] += (1 - t**2) * (bow / 8 + t * bent / 4)
            motion[:, r] += sign * 1.5 * (1 - t**2) * bent / self.length[:, None]
        return motion

    def strain_loads(self) -> np.ndarray:
        """(n, 12, 2): local end forces that stand for a unit free strain and a unit free curvature along z."""
        unit = np.eye(12)
        return np.stack([self.EA[:, None] * (unit[6] - unit[0]), self.EI[:, 1:] * (unit[4] - unit[10])], axis=-1)


def rectangle_torsion(width: float, height: float) -> float:
    """Saint-Venant's torsion constant of a rectangle, m⁴."""
    short, long = sorted((width, height))
    odd = np.arange(1, 20, 2)
    series = np.sum(np.tanh(odd * np.pi * long / (2 * short)) / odd**5)
    return float(long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series))
