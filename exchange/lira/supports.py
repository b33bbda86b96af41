"""A task's restraints and springs as supports on named groups of a mesh."""

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import place
from plita.exchange.lira.joints import Restraints
from plita.exchange.lira.task import IN_PLANE, SPRINGS, Task
from plita.fem.model import DOFS, Support
from plita.meshes.geometry import Group
from plita.meshes.mesh import Mesh
from plita.messages import Message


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
                    raise InputError(
                        stiffness.key, f"names degree of freedom {dof:g}", "Give 1 to 6, then the stiffness."
                    )
        if (row < 0).any():
            raise InputError(stiffness.key, "gives a negative spring", "Give a positive stiffness.")
    springs = np.zeros((len(task.nodes), 6))
    np.add.at(springs, task.corners[elements, 0], values[which.ravel()])
    return springs * np.repeat([force / length, force * length], 3)
