"""A task's restraints and springs as supports on named groups of a mesh, and its coupled nodes as hinges."""

from dataclasses import dataclass, replace

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import place
from plita.exchange.lira.task import IN_PLANE, SPRINGS, Task
from plita.fem.joints import split_joints
from plita.fem.model import DOFS, Joint, Meshing, Model, Support
from plita.meshes.geometry import Group
from plita.meshes.merge import components
from plita.meshes.mesh import Mesh
from plita.messages import Message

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


def read_supports(
    task: Task, restraints: Restraints, mesh: Mesh, used: np.ndarray
) -> tuple[tuple[Support, ...], dict[str, np.ndarray]]:
    """The supports, and the groups that they stand on. `used` gives the task's node for each of the mesh's."""
    kept = ~(IN_PLANE & task.bending_only)  # nothing loads the others, so they need no support
    holds = np.stack([restraints.fixed, _springs(task)], axis=1) * kept
    hanging = np.flatnonzero(restraints.head != np.arange(len(holds)))
    restraints.refuse(hanging[holds[hanging, :, 3:].any(axis=(1, 2))], "a hinge's node cannot be held from turning")
    np.add.at(holds, restraints.head[hanging], holds[hanging])
    holds[hanging] = 0
    fixed, springs = holds[used, 0] > 0, holds[used, 1]
    fixed &= ~_idle(mesh, fixed)
    supports, groups = [], dict[str, np.ndarray]()
    for pattern in np.unique(fixed[fixed.any(axis=1)], axis=0):
        name = Message("fixed {dofs}", dofs=" ".join(np.array(DOFS)[pattern]))
        groups[name] = _held_edges(mesh, (fixed == pattern).all(axis=1), fixed[:, pattern].all(axis=1))
        supports.append(Support(place(5), Group(name), tuple(pattern.tolist()), name=name))
    sprung = np.flatnonzero(springs.any(axis=1))
    kinds, which = np.unique(springs[sprung], axis=0, return_inverse=True)
    for index, kind in enumerate(kinds.tolist()):
        groups[name := Message("springs {number}", number=index + 1)] = np.repeat(
            sprung[which.ravel() == index, None], 2, axis=1
        )
        supports.append(Support(place(1), Group(name), springs=tuple(kind), name=name))
    return tuple(supports), groups


def drilling(mesh: Mesh) -> np.ndarray:
    """(N, 6): the rotations that no element of LIRA resists, about the normal of a flat shell with no bar."""
    bends = np.zeros((len(mesh.nodes), 3), dtype=bool)
    np.logical_or.at(bends, mesh.cells, (np.abs(mesh.axes[:, 2]) < 1 - 1e-6)[:, None])
    bends[mesh.bars] = True
    return np.c_[np.zeros_like(bends), ~bends]


def _idle(mesh: Mesh, fixed: np.ndarray) -> np.ndarray:
    """Restraints of drilling over whole cells. They do nothing in LIRA, but would stiffen our membrane."""
    candidates, idle = fixed & drilling(mesh), np.zeros_like(fixed)
    np.logical_or.at(idle, mesh.cells, candidates[mesh.cells].all(axis=1)[:, None])
    return idle


def _held_edges(mesh: Mesh, exactly: np.ndarray, at_least: np.ndarray) -> np.ndarray:
    """Edges between nodes that are held alike, but for those inside a held area, and then the nodes left over."""
    edges = mesh.edges
    inside = np.bincount(edges.edge, at_least[mesh.cells].all(axis=1)[edges.cell]) >= 2
    lines = edges.nodes[at_least[edges.nodes].all(axis=1) & exactly[edges.nodes].any(axis=1) & ~inside]
    points = np.setdiff1d(np.flatnonzero(exactly), lines)
    return np.concatenate([lines, np.c_[points, points]])


def _springs(task: Task) -> np.ndarray:
    force, length = task.heading.force, task.heading.length
    elements = task.of_types(*SPRINGS)
    kinds, which = np.unique(np.c_[task.stiffness, task.types][elements], axis=0, return_inverse=True)
    values = np.zeros((len(kinds), 6))
    for row, (number, kind) in zip(values, kinds.tolist(), strict=True):
        stiffness = task.stiffnesses[number]
        stiffness.allow(("",), "Give a spring bare numbers.")
        if kind == 56:
            row[:] = stiffness.numbers("", 1, 6, "six stiffnesses")
        else:
            for dof, value in np.reshape(stiffness.numbers("", 2, 12, "a degree of freedom and its stiffness"), (6, 2)):
                if dof in range(1, 7):
                    row[int(dof) - 1] += value
                elif dof or value:
                    cure = "Give 1 to 6, then the stiffness."
                    raise InputError(stiffness.key, f"names degree of freedom {dof:g}", cure)
        if (row < 0).any():
            raise InputError(stiffness.key, "gives a negative spring", "Give a positive stiffness.")
    springs = np.zeros((len(task.nodes), 6))
    np.add.at(springs, task.corners[elements, 0], values[which.ravel()])
    return springs * np.repeat([force / length, force * length], 3)
