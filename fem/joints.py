"""Hinged and sliding joints.

The free side gets nodes of its own. They turn freely. Their displacements are counted from those of the base's
nodes, and those that the joint does not allow are held at zero, like supports.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from plita.errors import InputError
from plita.fem.model import Joint, Model
from plita.fem.shells import dofs_of
from plita.meshes.mesh import Mesh
from plita.meshes.segments import lengths


@dataclass(frozen=True, eq=False)
class Ties:
    original: np.ndarray  # (N,) the node that each was split from, or itself
    tied: np.ndarray  # (6N,) relative dofs that are held at zero
    slips: sparse.csr_array  # (d, 6N) from displacements to the slip of each dowel
    dowels: np.ndarray  # (d,) kN/m
    absolute: sparse.csr_array  # unknowns to global displacements
    relative: sparse.csr_array  # and back

    @property
    def any(self) -> bool:
        return bool(self.tied.any())


@dataclass(frozen=True, eq=False)
class _Split:
    base: np.ndarray  # (n,) nodes
    basis: np.ndarray  # (n, 3, 3) columns: directions of the relative displacements
    slides: np.ndarray  # (n, 3) which of them are free


def split_joints(mesh: Mesh, model: Model) -> tuple[Mesh, Ties]:
    whole, count, splits = mesh, len(mesh.nodes), []
    for joint in model.joints:
        mesh, split = _split_surfaces(mesh, joint)
        splits.append(split)
    mesh, split = _split_beams(mesh, model)
    splits.append(split)
    size = 6 * len(mesh.nodes)
    original, tied = np.arange(len(mesh.nodes)), np.zeros((len(mesh.nodes), 6), dtype=bool)
    absolute = relative = identity = sparse.eye_array(size, format="csr")
    for split in (split for split in splits if len(split.base)):
        own = count + np.arange(len(split.base))
        count += len(own)
        original[own], tied[own, :3] = original[split.base], ~split.slides
        new, old = dofs_of(own[:, None])[:, :3], dofs_of(split.base[:, None])[:, :3]
        follow = sparse.coo_array((np.ones(new.size), (new.ravel(), old.ravel())), shape=(size, size))
        rows, columns = np.broadcast_arrays(new[:, :, None], new[:, None])
        change = (split.basis - np.eye(3)).ravel()
        turn = sparse.coo_array((change, (rows.ravel(), columns.ravel())), shape=(size, size))
        absolute = (identity + turn + follow) @ absolute
        relative = relative @ (identity + turn.T) @ (identity - follow)
    slips, dowels = _dowels(whole, mesh, model.joints)
    return mesh, Ties(original, tied.ravel(), slips, dowels, sparse.csr_array(absolute), sparse.csr_array(relative))


def _dowels(whole: Mesh, split: Mesh, joints: tuple[Joint, ...]) -> tuple[sparse.csr_array, np.ndarray]:
    """One at each end of every edge in a joint. Made after all splits, they join the right panels at a crossing."""
    slips, dowels = [sparse.csr_array((0, 6 * len(split.nodes)))], [np.empty(0)]
    for joint in (joint for joint in joints if joint.shear):
        edges = whole.edges
        sides = [np.flatnonzero(np.isin(edges.cell, whole.cells_of(names))) for names in (joint.free, joint.base)]
        shared, *found = np.intersect1d(edges.edge[sides[0]], edges.edge[sides[1]], return_indices=True)
        cells, ends = edges.cell[[sides[0][found[0]], sides[1][found[1]]]], edges.nodes[shared]
        corners = (whole.cells[cells][:, :, None] == ends[..., None]).argmax(axis=3)
        free, base = split.cells[cells[..., None], corners].reshape(2, -1, 1)
        normals = np.repeat(whole.axes[cells[0], 2], 2, axis=0)
        columns = np.c_[dofs_of(free)[:, :3], dofs_of(base)[:, :3]]
        rows = (np.c_[normals, -normals].ravel(), columns.ravel(), 6 * np.arange(len(columns) + 1))
        slips.append(sparse.csr_array(rows, shape=(len(columns), slips[0].shape[1])))
        dowels.append(np.repeat(lengths(whole.nodes[ends]) / 2, 2) * joint.shear)
    return sparse.vstack(slips, format="csr"), np.concatenate(dowels)


def _split_surfaces(mesh: Mesh, joint: Joint) -> tuple[Mesh, _Split]:
    free = mesh.cells_of(joint.free)
    base = np.intersect1d(mesh.cells[free], mesh.cells[mesh.cells_of(joint.base)])
    if len(base) < 2:
        problem = f"{', '.join(joint.free)} and {', '.join(joint.base)} do not touch, or have a joint already"
        raise InputError(f"{joint.key}.between", problem, "Name surfaces that share an edge.")
    number = np.arange(len(mesh.nodes))
    number[base] = len(mesh.nodes) + np.arange(len(base))
    cells, bars = mesh.cells.copy(), mesh.bars.copy()
    cells[free] = number[cells[free]]
    ribs = np.isin(bars, mesh.cells[free]).all(axis=1) & ~np.isin(bars, base).all(axis=1)
    bars[ribs] = number[bars[ribs]]
    cell, corner = np.nonzero(cells >= len(mesh.nodes))
    normals, spread = mesh.axes[cell, 2], np.zeros((len(base), 3, 3))
    np.add.at(spread, cells[cell, corner] - len(mesh.nodes), normals[:, :, None] * normals[:, None])
    weights, basis = np.linalg.eigh(spread)
    slides = (weights > 0.1 * weights[:, 2:]) & joint.sliding  # one direction along a wall, two at its corner
    basis = basis if joint.sliding else np.broadcast_to(np.eye(3), basis.shape)
    split = _Split(base, basis, slides)
    return replace(mesh, nodes=np.concatenate([mesh.nodes, mesh.nodes[base]]), cells=cells, bars=bars), split


def _split_beams(mesh: Mesh, model: Model) -> tuple[Mesh, _Split]:
    hinges = np.array([beam.hinges for beam in model.beams], dtype=bool).reshape(-1, 2)
    member, end = np.nonzero(hinges)
    bar = np.searchsorted(mesh.member, member + end) - end
    base, bars = mesh.bars[bar, end], mesh.bars.copy()
    bars[bar, end] = len(mesh.nodes) + np.arange(len(base))
    split = _Split(base, np.broadcast_to(np.eye(3), (len(base), 3, 3)), np.zeros((len(base), 3), dtype=bool))
    if not len(base):
        return mesh, split
    return replace(mesh, nodes=np.concatenate([mesh.nodes, mesh.nodes[base]]), bars=bars), split
