"""The forces on single cells, at their corners: those of their loads and soil, and those of their nodes."""

import numpy as np
from scipy import sparse

from plita.fem.area_loads import quadrature, smooth_pieces, triangles_of
from plita.fem.nodal_loads import Trace
from plita.fem.recovery import Recovery
from plita.fem.static import Solution
from plita.fem.structure import Structure
from plita.meshes.segments import at
from plita.meshes.triangles import below

# A part of a cell is where each of some heights a·x + b·y + c is positive: an array (cells, heights, 3) of a, b, c.
Parts = np.ndarray


def heights(parts: Parts, xy: np.ndarray, tolerance: float) -> np.ndarray:
    """(n, heights, places) at places (n, places, 2). Within the tolerance they are 0."""
    values = parts[..., :2] @ xy.mT + parts[..., 2:]
    return np.where(np.abs(values) > tolerance, values, 0.0)


def within(first: np.ndarray, last: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shares of lines between which all heights are positive, from those (n, heights, ...) at their ends."""
    crossing = first / np.where(first != last, first - last, 1)
    start = np.where(first > 0, 0, np.where(last > 0, crossing, 1)).max(axis=1)
    return start, np.maximum(np.where(last > 0, 1, np.where(first > 0, crossing, 0)).min(axis=1), start)


def from_nodes(recovery: Recovery, cells: np.ndarray, *, columns: bool = True) -> np.ndarray:
    """(solved, n, 4, 6): the global forces and moments of the nodes on each cell. They balance its loads."""
    solution = recovery.solution
    forces = -from_loads(recovery, cells, np.empty((len(cells), 0, 3)), columns=columns)
    for group in solution.structure.groups:
        own, rows = group.among(cells)
        if len(own):
            shells = group.shells[group.kind[rows]]
            elastic = np.einsum("nij,snj->sni", shells.stiffness(), solution.displacements[:, group.dofs[rows]])
            elastic -= np.einsum("nij,snj->sni", shells.strain_loads(), solution.loading.strain[:, cells[own]])
            forces[:, own, : shells.corners] += elastic.reshape(len(forces), len(own), -1, 6)
    return forces


def from_loads(recovery: Recovery, cells: np.ndarray, parts: Parts, *, columns: bool = True) -> np.ndarray:
    """(solved, n, 4, 6): the consistent nodal forces of loads, soil and columns on a part of each cell."""
    structure, loading = recovery.solution.structure, recovery.solution.loading
    owner, triangles = triangles_of(structure, cells)
    for index in range(parts.shape[1]):
        own = heights(parts[owner], triangles, structure.mesh.tolerance)[:, index]
        inside = own.max(axis=1) > 0
        source, triangles = below(triangles[inside], -own[inside], 0)
        owner = owner[inside][source]
    xy, areas = quadrature(triangles)
    points = np.repeat(owner, xy.shape[1])
    to_corners = _to_corners(structure, cells, owner, xy)[np.arange(6 * len(points)) % 6 < 3]
    weights = recovery.corner_weights(cells[points], xy.reshape(-1, 2)) * areas.reshape(-1, 1)
    cases = np.zeros((len(loading.traces), 24 * len(cells)))
    for forces, trace in zip(cases, loading.traces, strict=True):
        forces += _of_areas(structure, trace, cells, owner, triangles) + _of_spots(structure, trace, cells, parts)
        for loaded, tractions in trace.tractions:
            spread = np.zeros((len(structure.mesh.cells), 4, 3))
            np.add.at(spread, loaded, tractions)
            forces += np.einsum("nk,nka->na", weights, spread[cells[points]]).ravel() @ to_corners
    smeared = _smeared(recovery.solution, cells) + (_of_columns(recovery, cells) if columns else 0)
    others = np.einsum("nk,snka->sna", weights, smeared[:, points])
    others += _winkler(recovery.solution, cells[owner], xy) * areas.reshape(-1, 1)
    return (loading.factors @ cases + others.reshape(len(others), -1) @ to_corners).reshape(len(others), -1, 4, 6)


def _to_corners(structure: Structure, cells: np.ndarray, owner: np.ndarray, xy: np.ndarray) -> sparse.csr_array:
    """From actions at places (m, q, 2) in cells[owner] to the forces at each cell's own corners."""
    motion = structure.motion(cells[owner], xy).tocoo()
    own = owner[motion.row // (6 * xy.shape[1])]
    corner = (structure.mesh.cells[cells[own]] == motion.col[:, None] // 6).argmax(axis=1)
    entries = motion.data, (motion.row, 24 * own + 6 * corner + motion.col % 6)
    return sparse.csr_array(entries, shape=(motion.shape[0], 24 * len(cells)))


def _of_areas(
    structure: Structure, trace: Trace, cells: np.ndarray, owner: np.ndarray, triangles: np.ndarray
) -> np.ndarray:
    forces = np.zeros(24 * len(cells))
    for load, factor in trace.areas:
        on = np.isin(cells[owner], structure.mesh.cells_of(load.on))
        own, pieces = smooth_pieces(structure, cells, owner[on], triangles[on], load)
        if len(own):
            xy, areas = quadrature(pieces)
            every = np.repeat(cells[own], xy.shape[1])
            tractions = load.traction(structure.position(every, xy.reshape(-1, 2)), structure.mesh.axes[every, 2])
            actions = np.pad(factor * tractions * areas.reshape(-1, 1), ((0, 0), (0, 3)))
            forces += actions.ravel() @ _to_corners(structure, cells, own, xy)
    return forces


def _of_spots(structure: Structure, trace: Trace, cells: np.ndarray, parts: Parts) -> np.ndarray:
    forces, mesh = np.zeros(24 * len(cells)), structure.mesh
    for loaded, xy, actions, ends in trace.spots:
        near = np.flatnonzero(np.isin(loaded, cells))
        own, spot = np.nonzero(cells[:, None] == loaded[near])
        places, shares, spot = xy[near[spot]], np.ones(len(own)), near[spot]
        if parts.shape[1]:
            lines = (ends[spot] - mesh.centres[cells[own], None]) @ mesh.axes[cells[own], :2].mT
            start, end = within(*np.moveaxis(heights(parts[own], lines, mesh.tolerance), 2, 0))
            places, shares = at(lines, (start + end) / 2), end - start
        forces += (actions[spot] * shares[:, None]).ravel() @ _to_corners(structure, cells, own, places[:, None])
    return forces


def _on_springs(solution: Solution, cells: np.ndarray) -> np.ndarray:
    """(solved, n): where the soil is linear springs and no more. Under lift-off that is so for the cases."""
    lifts = solution.structure.per_cell(lambda _, zone: zone.subgrade.lift_off)[cells] > 0
    layer = solution.structure.per_cell(lambda _, zone: zone.subgrade.c2)[cells] > 0
    return ~layer & (~lifts | (np.arange(len(solution.displacements)) < len(solution.loading.traces))[:, None])


def _winkler(solution: Solution, cells: np.ndarray, xy: np.ndarray) -> np.ndarray:
    """(solved, places, 3): the traction of linear springs at places (n, q, 2)."""
    structure, every = solution.structure, np.repeat(cells, xy.shape[1])
    springs = _on_springs(solution, every)[..., None]
    c1 = structure.per_cell(lambda _, zone: zone.subgrade.c1)[every, None] * springs
    sliding = structure.per_cell(lambda _, zone: zone.subgrade.horizontal)[every, None] * springs
    if not (c1.any() or sliding.any()):
        return np.zeros((len(c1), len(every), 3))
    moved = (solution.displacements @ structure.motion(cells, xy).T).reshape(len(c1), -1, 6)[..., :3]
    normals = structure.mesh.axes[every, 2]
    return -sliding * moved - (c1 - sliding) * np.sum(moved * normals, axis=2, keepdims=True) * normals


def _smeared(solution: Solution, cells: np.ndarray) -> np.ndarray:
    """(solved, n, 4, 3): tractions that are known only as nodal forces: inertia, and other soil than linear springs."""
    mesh = solution.structure.mesh
    nodes, shares = mesh.cells[cells], (np.arange(4) < mesh.corners[:, None]) * (mesh.areas / mesh.corners)[:, None]

    def per_area(forces: np.ndarray, shares: np.ndarray) -> np.ndarray:
        areas = np.bincount(mesh.cells.ravel(), shares.ravel())[nodes]
        return forces.reshape(len(forces), -1, 6)[:, nodes, :3] / np.where(areas > 0, areas, np.inf)[..., None]

    inertia = per_area(solution.loading.forces, shares)
    inertia[solution.loading.factors.any(axis=1)] = 0
    on_soil = solution.structure.per_cell(lambda _, zone: zone.subgrade.c1 > 0)
    soil = per_area(solution.soil_forces, shares * on_soil[:, None])
    return inertia + soil * ~_on_springs(solution, cells)[..., None, None]


def _of_columns(recovery: Recovery, cells: np.ndarray) -> np.ndarray:
    """(solved, n, 4, 3): the forces that columns put on the nodes of their footprints, as tractions there."""
    structure, mesh = recovery.solution.structure, recovery.solution.structure.mesh
    tractions = np.zeros((len(recovery.solution.displacements), len(cells), 4, 3))
    coupled = np.isin(np.arange(len(mesh.nodes)), structure.coupling.nodes.nonzero()[1] // 6)
    coupled &= ~recovery.solution.supports.fixed[:, :3].any(axis=1)
    under = coupled[mesh.cells].all(axis=1)
    if under[cells].any():
        nodes = mesh.cells[cells[under[cells]]]
        around = np.flatnonzero(np.isin(mesh.cells, nodes).any(axis=1))
        forces = np.zeros((len(mesh.nodes), len(tractions), 3))
        on_corners = from_nodes(recovery, around, columns=False)[..., :3]
        np.add.at(forces, mesh.cells[around], on_corners.transpose(1, 2, 0, 3))
        shares = (np.arange(4) < mesh.corners[:, None]) * (under * mesh.areas / mesh.corners)[:, None]
        areas = np.bincount(mesh.cells.ravel(), shares.ravel())[nodes]
        tractions[:, under[cells]] = forces[nodes].transpose(2, 0, 1, 3) / areas[..., None]
    return tractions
