"""Coupled degrees of freedom of a task's document 5, where they make a hinge between plates."""

from dataclasses import dataclass, replace

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import place
from plita.exchange.lira.task import IN_PLANE, Task
from plita.fem.joints import split_joints
from plita.fem.model import Joint, Meshing, Model
from plita.meshes.merge import components
from plita.meshes.mesh import Mesh

ONLY_HINGES = "Couple X, Y and Z of nodes that coincide, all along the edge where two plates meet, or join the nodes."


@dataclass(frozen=True, eq=False)
class Restraints:
    """Document 5, for each of the task's nodes."""

    fixed: np.ndarray  # (N, 6)
    head: np.ndarray  # (N,) the node that it is hinged to, or itself
    body: np.ndarray  # (N,) the same for nodes of plates that are joined rigidly; all 0 in a task without hinges
    row: np.ndarray  # (N,) that couples it

    def refuse(self, nodes: np.ndarray, problem: str) -> None:
        if len(nodes):
            raise InputError(place(5, self.row[nodes].min() + 1), problem, ONLY_HINGES)


def read_restraints(task: Task, cells: np.ndarray) -> Restraints:
    """A row with a node alone shares the dofs of the last row that has some, which then fixes nothing."""
    document, count = task.document(5), len(task.nodes)
    nodes = document.indices(0, count, "node")
    listed = document.integers(1, max(document.values.shape[1] - 1, 1))
    document.refuse((listed < 0) | (listed > 6), "names a degree of freedom outside 1 to 6")
    dofs, alone = (listed[:, :, None] == np.arange(1, 7)).any(axis=1), listed.max(axis=1) == 0
    document.refuse(alone[:1], "names a node but no degree of freedom")
    leader = np.maximum.accumulate(np.arange(len(nodes)) * ~alone)
    coupled = np.isin(leader, leader[alone])
    fixed, head, row = np.zeros((count, 6), dtype=bool), np.arange(count), np.zeros(count, dtype=int)
    np.logical_or.at(fixed, nodes[~coupled], dofs[~coupled])
    if not alone.any():
        return Restraints(fixed, head, 0 * head, row)
    other = ((dofs[leader] != (np.arange(6) < 3)) & ~(IN_PLANE & task.bending_only)).any(axis=1)
    other |= np.abs(task.nodes[nodes] - task.nodes[nodes[leader]]).max(axis=1) > 1e-5
    other |= ~np.isin(nodes, cells) | (np.bincount(nodes[coupled], minlength=count)[nodes] > 1)
    document.refuse(coupled & other, "coupled nodes are supported only as a hinge between plates", ONLY_HINGES)
    body = components(count, np.c_[cells[:, :3].ravel(), cells[:, 1:].ravel()])
    rows = np.flatnonzero(coupled)
    rows = rows[np.lexsort((body[nodes[rows]], leader[rows]))]
    head[nodes[rows]], row[nodes[rows]] = nodes[rows[np.searchsorted(leader[rows], leader[rows])]], rows
    return Restraints(fixed, head, body, row)


def part_at_hinges(
    mesh: Mesh, restraints: Restraints, cells: np.ndarray, bars: np.ndarray
) -> tuple[tuple[Joint, ...], Mesh, np.ndarray]:
    """The joints that part `mesh` into the task's own cells and bars, the parted mesh, and its nodes in the task."""

    def surfaces_at(nodes: np.ndarray) -> list[str]:
        return [mesh.shapes[index].name for index in np.unique(mesh.surface[np.isin(cells, nodes).any(axis=1)])]

    head, problem = restraints.head, "these coupled nodes do not make a hinge along the whole of an edge"
    hanging = np.flatnonzero(head != np.arange(len(head)))
    joints = []
    for body in np.unique(restraints.body[hanging]).tolist():
        own = hanging[restraints.body[hanging] == body]
        joints.append(Joint(place(5), tuple(surfaces_at(own)), tuple(surfaces_at(head[own]))))
    try:
        parted = split_joints(mesh, Model("", (), Meshing(1), (), joints=tuple(joints)))[0]
    except InputError:
        parted = mesh
    ours, theirs = (np.concatenate([a.ravel(), b.ravel()]) for a, b in ((parted.cells, parted.bars), (cells, bars)))
    used = np.zeros(len(parted.nodes), dtype=int)
    used[ours] = theirs
    if (used[ours] != theirs).any() or len(np.unique(theirs)) != len(used):
        restraints.refuse(hanging, problem)
    return tuple(joints), replace(parted, numbers={**mesh.numbers, "nodes": used + 1}), used
