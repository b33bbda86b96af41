"""Distributing couplings: the end of a bar moves with the mean motion of its footprint on the surfaces.

A shell has no stiffness against a moment at one point, so a bar joined to one node turns into a hinge as the mesh is
refined. The mean motion repeats every rigid motion and every uniform expansion exactly. So the joint keeps
equilibrium, and restrains no thermal strain. It adds no nodes and no unknowns.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.fem.discretisation import Discretisation
from plita.fem.footprints import Ends, Footprints, find_footprints
from plita.fem.shells import dofs_of
from plita.meshes.mesh import edge_keys
from plita.meshes.search import nodes_at

IN_LINE = np.cos(np.radians(15))


@dataclass(frozen=True, eq=False)
class Coupling:
    """Its matrices give what must be added to the motion of a node, to get that of the joint there."""

    ends: sparse.csr_array  # (12B, dofs) for the ends of bars
    nodes: sparse.csr_array  # (dofs, dofs) for loads that act at a joint
    covered: np.ndarray  # cells that lie mostly within the section of a bar


def couple_bars(structure: Discretisation) -> Coupling:
    mesh, original = structure.mesh, structure.ties.original
    shapes = (12 * len(mesh.bars), structure.size), (structure.size, structure.size)
    nothing = Coupling(sparse.csr_array(shapes[0]), sparse.csr_array(shapes[1]), np.empty(0, dtype=int))
    if structure.model.mesh or not len(mesh.bars):
        return nothing
    own, on_cells = mesh.bars.ravel(), np.bincount(mesh.cells.ravel(), minlength=len(mesh.nodes)) > 0
    node = np.where(on_cells[own], own, original[own])  # a hinged end has a node of its own
    lying = np.repeat(np.isin(edge_keys(original[mesh.bars]), edge_keys(original[mesh.edges.nodes])), 2)
    rib = lying | _continues(structure, node, lying)
    alone = np.bincount(node)[node] == 1
    chosen = np.flatnonzero(on_cells[node] & (~rib | (alone & (node == own))))
    if not len(chosen):
        return nothing
    ends = _ends(structure, node, chosen)
    prints = find_footprints(mesh, ends)
    if not len(prints.end):
        return nothing
    joints, joint = np.unique(ends.node[prints.end], return_inverse=True)
    held = _held(structure)
    motion, springs = _mean_motions(structure, prints, joints[joint], held)
    ribs = np.flatnonzero(rib & ~alone & (node == own) & np.isin(node, joints))
    reach = np.zeros(len(mesh.nodes))
    np.maximum.at(reach, ends.node, ends.size.max(axis=1) / 2)
    total = np.zeros((len(joints), 6, 6))
    np.add.at(total, joint, springs)
    np.add.at(total, np.searchsorted(joints, node[ribs]), _rib_springs(structure, ribs // 2, reach[node[ribs]]))
    shares = _blocks(np.linalg.solve(total[joint], springs), joint, np.arange(len(joint)))
    change = shares @ (motion - _picking(joints[joint], structure.size))
    chosen = chosen[np.isin(node[chosen], joints)]
    # A rib keeps the displacements of its surface, a hinge its own rotations, and a support what it holds.
    taken = np.repeat(np.c_[~rib[chosen], node[chosen] == own[chosen]], 3, axis=1) & ~held[node[chosen]]
    rows, columns = dofs_of(chosen[:, None])[taken], dofs_of(np.searchsorted(joints, node[chosen, None]))[taken]
    picks = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(shapes[0][0], change.shape[0]))
    at_nodes = _picking(joints, structure.size).T @ sparse.diags_array((picks.sum(axis=0) > 0) * 1.0)
    return Coupling(sparse.csr_array(picks @ change), sparse.csr_array(at_nodes @ change), prints.covered)


def _continues(structure: Discretisation, node: np.ndarray, lying: np.ndarray) -> np.ndarray:
    """Ends of bars that carry a rib on beyond its surface. They are as good as that rib."""
    along = np.repeat(structure.bars.axes[:, 0], 2, axis=0)
    count, free = len(structure.mesh.nodes), np.flatnonzero(~lying)
    at_node = sparse.csr_array((np.ones(lying.sum()), (node[lying], np.flatnonzero(lying))), shape=(count, len(node)))
    row, rib = at_node[node[free]].nonzero()
    in_line = np.abs(np.sum(along[free[row]] * along[rib], axis=1)) > IN_LINE
    return np.bincount(free[row[in_line]], minlength=len(node)) > 0


def _ends(structure: Discretisation, node: np.ndarray, chosen: np.ndarray) -> Ends:
    mesh, bars, bar = structure.mesh, structure.bars, chosen // 2
    sizes = np.array([beam.section.outline for beam in structure.model.beams])[mesh.member[bar]]
    centres = mesh.nodes[node[chosen]] + bars.offset[bar, None] * bars.axes[bar, 2]
    return Ends(node[chosen], node[chosen ^ 1], bars.axes[bar], centres, sizes)


def _held(structure: Discretisation) -> np.ndarray:
    """(N, 6): dofs in which a support holds a bar's end itself."""
    held = np.zeros((len(structure.mesh.nodes), 6), dtype=bool)
    for support in structure.model.supports:
        sprung = (np.array(support.springs) > 0) & (np.arange(6) >= 3)
        held[nodes_at(structure.mesh, support.place)] |= sprung | support.fixed
    return held


def _mean_motions(
    structure: Discretisation, prints: Footprints, node: np.ndarray, held: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray]:
    """Each footprint's motion at its node (6f, dofs), and roughly how stiff the surface is there (f, 6, 6)."""
    mesh, count, q = structure.mesh, len(node), prints.share.shape[1]
    owner, cell, share = np.repeat(prints.owner, q), np.repeat(prints.cell, q), prints.share.ravel()
    mean = sparse.csr_array((share, (owner, np.arange(len(owner)))))
    across = prints.normal[:, :, None] * prints.normal[:, None]
    flat = np.eye(3) - across
    places = structure.position(cell, prints.xy.reshape(-1, 2)) - mesh.nodes[node[owner]]
    centre = mean @ places
    arms = np.einsum("nab,nb->na", flat[owner], places - centre[owner])
    polar = mean @ np.sum(arms**2, axis=1)
    arms /= polar[owner, None]
    # Bending turns the end by the mean rotation. Its turn in the plane, and the stretch from the footprint's centre
    # to the node, are fitted to the displacements.
    weights = np.zeros((len(owner), 6, 6))
    weights[:, :3, :3] = np.eye(3) - centre[owner, :, None] * arms[:, None]
    weights[:, 3:, :3] = prints.normal[owner, :, None] * np.cross(prints.normal[owner], arms)[:, None]
    weights[:, 3:, 3:] = flat[owner]
    rough = _blocks(weights * share[:, None, None], owner, np.arange(len(owner)))
    rough = rough @ structure.motion(prints.cell, prints.xy)
    fixed = held[node].ravel()[:, None]
    rough = sparse.csr_array(rough * ~fixed + _picking(node, structure.size) * fixed)
    every = np.arange(count)
    motion = _blocks(np.linalg.inv(_of_rigid_motions(rough, mesh.nodes, node)), every, every) @ rough
    motion.data[np.abs(motion.data) < 1e-14] = 0
    motion.eliminate_zeros()

    E, t = structure.per_cell(lambda surface, _: surface.material.E)[cell], structure.thickness[cell]
    C, D, polar = (value[:, None, None] for value in (mean @ (E * t), mean @ (E * t**3 / 12), polar))
    springs = np.zeros((count, 6, 6))
    springs[:, :3, :3] = C * flat + across / (1 / C + polar / D)
    springs[:, 3:, 3:] = 4 * D * flat + 2 * C * polar * across
    return motion, springs


def _of_rigid_motions(rows: sparse.csr_array, nodes: np.ndarray, node: np.ndarray) -> np.ndarray:
    """(f, 6, 6): what each six rows make of the six rigid motions about their node."""
    entries = rows.tocoo()
    row, (source, dof) = entries.row, np.divmod(entries.col, 6)
    rigid = np.eye(6)[dof]
    rigid[:, 3:] += np.cross(nodes[source] - nodes[node[row // 6]], rigid[:, :3])
    return np.stack([np.bincount(row, entries.data * each, 6 * len(node)) for each in rigid.T], 1).reshape(-1, 6, 6)


def _rib_springs(structure: Discretisation, bar: np.ndarray, length: np.ndarray) -> np.ndarray:
    """(n, 6, 6): roughly how stiff ribs are within a joint. Their share of its forces goes straight to the node."""
    bars, springs = structure.bars[bar], np.zeros((len(bar), 6, 6))
    springs[:, :3, :3] = bars.EA[:, None, None] * np.eye(3)
    springs[:, 3:, 3:] = bars.axes.mT @ (np.c_[bars.GJ, bars.EI[:, ::-1]][..., None] * bars.axes)
    return springs / length[:, None, None]


def _blocks(blocks: np.ndarray, row: np.ndarray, column: np.ndarray) -> sparse.csr_array:
    """A matrix of 6 × 6 blocks at these places."""
    block, i, j = np.nonzero(blocks)
    places = 6 * row[block] + i, 6 * column[block] + j
    return sparse.csr_array((blocks[block, i, j], places), shape=(6 * row.max() + 6, 6 * column.max() + 6))


def _picking(nodes: np.ndarray, size: int) -> sparse.csr_array:
    """(6n, dofs): the motion of nodes."""
    return sparse.eye_array(size, format="csr")[dofs_of(nodes[:, None]).ravel()]
