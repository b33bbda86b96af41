"""What the integrals of the fitted fields along a cut lack to agree with statics.

Each cell that the cut crosses, or touches with a corner, is a free body. The cells round a bend of the cut make one
together. A cell in which the cut ends keeps its fitted values.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from plita.fem.cell_forces import Parts, heights, within
from plita.fem.free_body import Sides, on_borders, summed
from plita.fem.points import FOLD
from plita.fem.recovery import Recovery
from plita.meshes.geometry import unit
from plita.meshes.mesh import Mesh
from plita.meshes.segments import at, lengths


@dataclass(frozen=True, eq=False)
class Run:
    """The pieces of a cut, each in one cell, with three stations."""

    cells: np.ndarray  # (n,)
    segments: np.ndarray  # (n,) of the cut's line
    stations: np.ndarray  # (n, 3, 3) on the cells
    across: np.ndarray  # (3n, 3) the axis n
    normals: np.ndarray  # (3n, 3)
    integrands: np.ndarray  # (solved, 3n, 5): Mn, Mnt, Nn, Nnt and Qn, times each station's metres


class _Body(NamedTuple):
    """Parts of cells whose border is some pieces of the cut."""

    cells: np.ndarray
    parts: Parts
    signs: np.ndarray  # with which the parts' forces count
    pieces: np.ndarray
    station: np.ndarray  # those whose mean axes and place the forces are given in


def out_of_balance(recovery: Recovery, segments: np.ndarray, run: Run) -> np.ndarray:
    """(solved, 5), to be added to the integrals. Statics does not tell Mnt from the lever of Qn, so it gets nothing."""
    mesh = recovery.solution.structure.mesh
    rise = _rise(mesh, run.cells, _left_of(mesh, run.cells, segments[run.segments]))
    sense = np.where(rise.max(axis=1) > 0, 1, -1)  # along an edge with nothing on its left, the right side is the body
    sides = Sides(recovery)
    # Where a segment passes an opening on its left, nothing crosses it.
    passing = (sides.free.reshape(-1, 4)[run.cells] & (rise == 0) & (np.roll(rise, -1, axis=1) == 0)).any(axis=1)
    passing &= (sense < 0) & np.isin(run.segments, run.segments[sense > 0])
    sense[passing] = 1
    bends = _bends(recovery, segments, run, sense)
    bodies = list(bends.values())
    for index in np.unique(run.segments):
        taken = [bends[end].cells for end in (index, (index + 1) % len(segments)) if end in bends]
        bodies += _crossed(mesh, segments[index], run, sense, index, np.concatenate([run.cells[:0], *taken]))
    passing[[piece for bend in bends.values() for piece in bend.pieces]] = False
    missing = -run.integrands[:, passing.repeat(3)].sum(axis=1) * [1, 0, 1, 1, 1]
    if not bodies:
        return missing
    cells, parts, signs, pieces, _ = (np.concatenate(field) for field in zip(*bodies, strict=True))
    body = np.repeat(np.arange(len(bodies)), [len(each.cells) for each in bodies])
    places, along = run.stations.reshape(-1, 3), np.cross(run.normals, run.across)
    origin, n, t, z = (
        np.array([values[each.station].mean(axis=0) for each in bodies])
        for values in (places, run.across, along, run.normals)
    )
    stations = (3 * pieces[:, None] + np.arange(3)).ravel()
    owner = np.repeat(np.arange(len(bodies)), [3 * len(each.pieces) for each in bodies])
    Mn, Mnt, Nn, Nnt, Qn = np.moveaxis(run.integrands[:, stations, :, None], 2, 0)
    force = Nn * run.across[stations] + Nnt * along[stations] - Qn * run.normals[stations]
    fitted = np.concatenate([force, Mnt * run.across[stations] - Mn * along[stations]], axis=2)
    actions = np.concatenate([on_borders(sides, cells, parts) * signs[:, None], -fitted], axis=1)
    body = np.r_[body, owner]
    lack = summed(actions[:, :, None], (np.r_[mesh.centres[cells], places[stations]] - origin[body])[:, None])
    for column, half, axes in ((0, 3, -t), (2, 0, n), (3, 0, t), (4, 0, -z)):
        missing[:, column] += np.einsum("sna,na->s", lack[..., half : half + 3], axes[body])
    return missing


def _left_of(mesh: Mesh, cells: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """(n, 3): a, b, c of the distance to the left of a segment, or of each cell's own, in the cells' axes."""
    ends = (segments - mesh.centres[cells, None]) @ mesh.axes[cells, :2].mT
    left = unit((ends[:, 1] - ends[:, 0])[:, ::-1] * [-1, 1])
    return np.c_[left, -np.sum(left * ends[:, 0], axis=1)]


def _rise(mesh: Mesh, cells: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """(n, 4) at the corners."""
    return heights(lines[:, None], mesh.local_corners(cells)[..., :2], mesh.tolerance)[:, 0]


def _crossed(
    mesh: Mesh, segment: np.ndarray, run: Run, sense: np.ndarray, index: int, taken: np.ndarray
) -> list[_Body]:
    """The cells that one segment crosses from edge to edge, or touches."""
    pieces = np.flatnonzero(run.segments == index)
    near = np.flatnonzero(np.isin(mesh.cells, mesh.cells[run.cells[pieces]]).any(axis=1))
    near = near[~np.isin(near, taken) & np.isin(mesh.surface[near], mesh.surface[run.cells[pieces]])]
    stations = (3 * pieces[:, None] + np.arange(3)).ravel()
    tree, own = KDTree(run.stations.reshape(-1, 3)[stations]), near[:, None] == run.cells[pieces]
    nearest = np.where(own.any(axis=1), own.argmax(axis=1), tree.query(mesh.centres[near])[1] // 3)
    lying = np.sum(mesh.axes[near, 2] * mesh.axes[run.cells[pieces[nearest]], 2], axis=1) > FOLD
    near, own, signs = near[lying], own[lying], sense[pieces[nearest[lying]]]
    lines = _left_of(mesh, near, segment) * signs[:, None]
    rise, corners = _rise(mesh, near, lines), mesh.nodes[mesh.cells[near]]
    crossed = (rise > 0) != np.roll(rise > 0, -1, axis=1)
    start, end = within(rise[:, None], np.roll(rise, -1, axis=1)[:, None])
    points = at(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2), np.where(rise > 0, end, start))
    # Distances along the segment. On a curved surface it lies off the cells, and meets their edges aslant.
    distance = (points - segment[0]) @ unit(segment[1] - segment[0])
    first, last = np.where(crossed, distance, np.inf).min(axis=1), np.where(crossed, distance, -np.inf).max(axis=1)
    off = np.abs(np.einsum("nka,na->nk", segment - mesh.centres[near, None], mesh.axes[near, 2])).min(axis=1)
    curved = np.ptp(mesh.axes[near, 2], axis=0).max() > 1e-6
    slack = 3 * mesh.tolerance + 0.3 * np.minimum(off, 0.1 * mesh.radii[near]) * curved
    whole = crossed.any(axis=1) & (first > -slack) & (last < lengths(segment) + slack)
    middles = np.sum(points * crossed[..., None], axis=1) / 2
    station = tree.query(middles)[1]
    whole &= np.abs(last - first - own @ lengths(run.stations[pieces][:, ::2])) < 0.05 * mesh.radii[near]
    parts = lines[:, None].repeat(2, axis=1)
    return [
        _Body(near[[row]], parts[[row]], signs[[row]], pieces[own[row]], stations[[station[row]]])
        for row in np.flatnonzero(whole)
    ]


def _bends(recovery: Recovery, segments: np.ndarray, run: Run, sense: np.ndarray) -> dict[int, _Body]:
    """By the segment that starts there: the bends that lie within a plate, each in cells of its own."""
    structure, mesh = recovery.solution.structure, recovery.solution.structure.mesh
    hits, found = structure.locate(np.r_[segments[:, 0], segments[-1:, 1]]), {}
    closed = np.linalg.norm(segments[0, 0] - segments[-1, 1]) <= mesh.tolerance
    hits = hits[(hits.beside <= 2 * mesh.tolerance) & (hits.point < len(segments) + 1 - closed)]
    for index in range(int(not closed), len(segments)):
        pair = (index - 1) % len(segments), index
        before, after = (np.flatnonzero(run.segments == own) for own in pair)
        if not (len(before) and len(after)) or sense[before[-1]] != sense[after[0]]:
            continue
        ends, cells = run.cells[[before[-1], after[0]]], hits.cell[hits.point == index]
        cells = cells[np.isin(mesh.surface[cells], mesh.surface[ends])]
        cells = cells[(mesh.axes[cells, 2] @ mesh.axes[ends, 2].T > FOLD).all(axis=1)]
        if not np.isin(ends, cells).all() or np.isin(hits.cell[hits.point != index], cells).any():
            continue
        sign = sense[after[0]]
        one, other = (sign * _left_of(mesh, cells, segments[own]) for own in pair)
        parts, signs = [np.stack([one, other], axis=1)], [sign]
        if sign * (one[0, 0] * other[0, 1] - one[0, 1] * other[0, 0]) < 0:  # it turns away from the body
            parts, signs = [*parts, np.stack([one, one], axis=1), np.stack([other, other], axis=1)], [-sign, sign, sign]
        pieces = np.flatnonzero(np.isin(run.cells, cells) & np.isin(run.segments, pair))
        station = np.array([3 * before[-1] + 2, 3 * after[0]])
        every = np.tile(cells, len(signs))
        found[index] = _Body(every, np.concatenate(parts), np.repeat(signs, len(cells)), pieces, station)
    return found
