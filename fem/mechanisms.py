"""Finds the rigid-body motions that nothing resists, and says them in words."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from plita.fem.structure import Structure
from plita.meshes.geometry import show, unit
from plita.meshes.merge import components
from plita.messages import Message, joined

LOADED = 1e-5  # of the sum of all forces: below this a free motion counts as unloaded


@dataclass(frozen=True, eq=False)
class RigidParts:
    """The connected parts, and their six motions each, scaled so that each moves nodes by about 1."""

    structure: Structure
    part: np.ndarray  # (N,)
    extent: float
    motions: sparse.csr_array  # (dofs, 6 × parts)

    @property
    def scale(self) -> np.ndarray:
        """Turns rotations into lengths."""
        return np.tile([1, 1, 1, self.extent, self.extent, self.extent], len(self.part))

    def free_motions(self, holds: sparse.csr_array) -> np.ndarray:
        """(dofs, m): motions that move none of the rows of `holds` by more than the model's tolerance."""
        held = holds @ self.motions
        _, vectors = np.linalg.eigh((held.T @ held).toarray())
        slack = 2 * self.structure.mesh.tolerance / self.extent
        free = 0
        while free < len(vectors) and np.abs(held @ vectors[:, free]).max(initial=0) <= slack:
            free += 1
        return self.motions @ vectors[:, :free]

    def driven(self, free: np.ndarray, forces: np.ndarray) -> str:
        """How the forces drive the free motions, such as '"slab" slides along X'; empty if they do not."""
        work = forces @ free
        if np.abs(work).max(initial=0) <= LOADED * np.abs(forces / self.scale).sum():
            return ""
        motion = (free @ work * self.scale).reshape(-1, 6)
        node = np.linalg.norm(motion, axis=1).argmax()
        own = self.part == self.part[node]
        parts = self._names(own)
        shift, turn = motion[own, :3].mean(axis=0), motion[node, 3:]
        if np.linalg.norm(turn) < 0.3 * np.linalg.norm(shift):
            return Message("{parts} can move freely along {direction}", parts=parts, direction=_direction(shift))
        centre = self.structure.mesh.nodes[own].mean(axis=0) + self.extent * np.cross(turn, shift) / (turn @ turn)
        along, at = _direction(turn), show(centre)
        return Message(
            "{parts} can turn freely about an axis along {direction} through {at}", parts=parts, direction=along, at=at
        )

    def pins(self, free: np.ndarray, allowed: np.ndarray) -> np.ndarray:
        """One of the allowed unknowns for each free motion; holding them stops those motions and nothing else."""
        if not free.shape[1]:
            return np.empty(0, dtype=int)
        pivots = linalg.qr((self.structure.ties.relative @ free).T * allowed, mode="r", pivoting=True)[1]
        return pivots[: free.shape[1]]

    def _names(self, nodes: np.ndarray) -> str:
        mesh, model = self.structure.mesh, self.structure.model
        names = [model.surfaces[index].name for index in np.unique(mesh.surface[nodes[mesh.cells[:, 0]]])]
        names += [model.beams[index].name for index in np.unique(mesh.member[nodes[mesh.bars[:, 0]]])]
        listed = joined((Message('"{name}"', name=name) for name in names[:6]), ", ")
        return Message("{names} and more", names=listed) if len(names) > 6 else listed


def _direction(vector: np.ndarray) -> str:
    along = unit(vector)
    return "XYZ"[np.abs(along).argmax()] if np.abs(along).max() > 0.999 else show(along)


def rigid_parts(structure: Structure) -> RigidParts:
    mesh = structure.mesh
    links = np.concatenate([mesh.bars, mesh.cells[:, :2], mesh.cells[:, 1:3], mesh.cells[:, 2:]])
    part = components(len(mesh.nodes), links)
    centres = np.stack([np.bincount(part, axis) for axis in mesh.nodes.T], axis=1) / np.bincount(part)[:, None]
    extent = float(np.linalg.norm(np.ptp(mesh.nodes, axis=0))) / 2
    blocks = np.tile(np.diag([1, 1, 1, 1 / extent, 1 / extent, 1 / extent]), (len(part), 1, 1))
    blocks[:, :3, 3:] = np.cross(np.eye(3), ((mesh.nodes - centres[part]) / extent)[:, None]).mT
    shape = (structure.size, 6 * len(centres))
    motions = sparse.bsr_array((blocks, part, np.arange(len(part) + 1)), shape=shape).tocsr()
    return RigidParts(structure, part, extent, motions)
