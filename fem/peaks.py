"""Peaks that grow without end as the mesh is refined, and the values that design takes in their place."""

from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import KDTree

from plita.fem.averaging import CROSSING, Averaging, Windows, average
from plita.fem.recovery import Recovery
from plita.loads.actions import PointLoad
from plita.meshes.geometry import unit
from plita.meshes.merge import within
from plita.meshes.mesh import edge_keys
from plita.meshes.segments import project
from plita.messages import Message

BROAD = 4  # thicknesses: the forces under a longer loaded area are not averaged
RE_ENTRANT = np.radians(200)


@dataclass(frozen=True, eq=False)
class Peak:
    """Its kind is "column", "patch load", or one of those that `_spots` finds."""

    kind: str
    at: np.ndarray
    width: float  # of the strip that forces are averaged over; 0 if they are not
    axes: np.ndarray  # of the loaded area; z is across the surface
    half: np.ndarray = field(default_factory=lambda: np.zeros(2))  # its half sides, where they are known
    bar: int = -1  # of a column: its bar at the surface


@dataclass(frozen=True, eq=False)
class Peaks:
    found: tuple[Peak, ...]
    near: np.ndarray  # (P,) the peak that each result point belongs to, or −1
    averaging: Averaging | None  # from forces at the result points to those for design


def find_peaks(recovery: Recovery) -> Peaks:
    points = recovery.points
    found = sorted(_distinct(recovery, [*_columns(recovery), *_others(recovery)]), key=lambda peak: not peak.width)
    averaged = [(peak.kind, peak.at, peak.axes, peak.half, peak.width) for peak in found if peak.width > 0]
    if not averaged:
        return Peaks(tuple(found), np.full(len(points.node), -1), None)
    kinds, at, axes, half, width = map(np.array, zip(*averaged, strict=True))
    added = width - 2 * half.max(axis=1)
    spread = np.isin(kinds, ("point load", "point support"))
    windows = Windows(at, axes, half, added, kinds == "column", spread, _near_edges(recovery, at, width))
    near = windows.owners(points.position, points.axes)
    return Peaks(tuple(found), near, average(recovery, windows, near) if (near >= 0).any() else None)


def _near_edges(recovery: Recovery, at: np.ndarray, reach: np.ndarray) -> np.ndarray:
    """(n, 3): the direction of the nearest edge of the structure, or 0 if it is out of reach."""
    mesh = recovery.solution.structure.mesh
    segments = mesh.nodes[mesh.edges.nodes[mesh.edges.count == 1]]
    if not len(segments):
        return np.zeros_like(at)
    nearest = segments[KDTree(segments.mean(axis=1)).query(at)[1]]
    return unit(nearest[:, 1] - nearest[:, 0]) * (project(at, nearest)[1] < 0.75 * reach)[:, None]


def _width(recovery: Recovery, half: np.ndarray, thickness: float, column: bool = False) -> float:
    """The loaded area and a thickness on each side, unless the model gives another."""
    given, side = recovery.solution.structure.model.averaging, 2 * float(half.max())
    if given == 0 or (side > BROAD * thickness and not column):
        return 0.0
    return side + 2 * float(thickness) if given is None else max(given, side)


def _columns(recovery: Recovery) -> list[Peak]:
    """Of the columns above and below a point, the smaller."""
    structure, points = recovery.solution.structure, recovery.points
    nodes, bars, column = _bar_ends(recovery)
    found, beams = [], structure.model.beams
    for node, bar in zip(nodes[column].tolist(), bars[column].tolist(), strict=True):
        section, axes = beams[structure.mesh.member[bar]].section, structure.bars.axes[bar, [1, 2, 0]]
        half, own = np.array([section.width, section.height]) / 2, np.flatnonzero(points.node == node)
        thickness = points.thickness[own[np.abs(points.axes[own, 2] @ axes[2]).argmax()]]
        at = structure.mesh.nodes[node] + structure.bars.offset[bar] * axes[1]
        found.append(Peak(Message("column"), at, _width(recovery, half, thickness, column=True), axes, half, bar))
    return sorted(found, key=lambda peak: peak.half.prod())


def _others(recovery: Recovery) -> list[Peak]:
    structure, points = recovery.solution.structure, recovery.points
    kinds, spots = _spots(recovery)
    halves = np.zeros((len(spots), 2))
    posts = [post for post in structure.model.posts if not post.patch]
    if posts and len(spots):
        distance, nearest = KDTree([post.at for post in posts]).query(spots)
        sized = (distance <= 1.5 * structure.mesh.tolerance) & np.isin(kinds, ("point load", "point support"))
        halves[sized] = np.array([post.size for post in posts])[nearest[sized]] / 2
    patches = [post for post in structure.model.posts if post.patch]
    kinds += [Message("patch load")] * len(patches)
    spots = np.concatenate([spots, np.reshape([post.at for post in patches], (-1, 3))])
    halves = np.concatenate([halves, np.reshape([post.size for post in patches], (-1, 2)) / 2])
    if not len(spots):
        return []
    hits = structure.locate(spots).nearest()
    axes, thickness = recovery.axes_at(hits.cell, hits.xy), points.thickness[points.cells[hits.cell]].mean(axis=1)
    found = [
        Peak(kinds[index], spots[index], _width(recovery, halves[index], thickness[row]), axes[row], halves[index])
        for row, index in enumerate(hits.point.tolist())
    ]
    return sorted(found, key=lambda peak: (not peak.half.any(), peak.half.prod()))


def _distinct(recovery: Recovery, found: list[Peak]) -> list[Peak]:
    """Without those that lie in the loaded area of an earlier one."""
    if not found:
        return found
    at, axes, half = (np.array([getattr(peak, key) for peak in found]) for key in ("at", "axes", "half"))
    margin = 1.5 * recovery.solution.structure.mesh.tolerance
    first, other = within(KDTree(at), at, np.linalg.norm(half, axis=1) + 2 * margin)
    local = np.abs(np.einsum("nab,nb->na", axes[first], at[other] - at[first]))
    covered = (first < other) & (local <= np.c_[half[first], np.zeros(len(first))] + margin).all(axis=1)
    return [found[index] for index in np.setdiff1d(np.arange(len(found)), other[covered])]


def _bar_ends(recovery: Recovery) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Ends of bars that lie on a surface: their nodes, their bars, and whether those stand across the surface."""
    structure, points = recovery.solution.structure, recovery.points
    mesh = structure.mesh
    if not len(mesh.bars):
        return mesh.member, mesh.member, mesh.member > 0
    nodes, bars = structure.ties.original[mesh.bars].ravel(), np.repeat(np.arange(len(mesh.bars)), 2)
    point = np.full(len(mesh.nodes), -1)
    point[points.node] = np.arange(len(points.node))
    nodes, bars = nodes[point[nodes] >= 0], bars[point[nodes] >= 0]
    end, own = within(KDTree(points.node[:, None]), nodes[:, None], 0.5)
    crossing = np.abs(np.sum(structure.bars.axes[bars[end], 0] * points.axes[own, 2], axis=1)) > CROSSING
    across = np.bincount(end, crossing, len(nodes)) > 0
    lying = np.isin(edge_keys(mesh.bars[bars]), edge_keys(mesh.edges.nodes))
    sized = np.array([beam.section.width > 0 for beam in structure.model.beams], dtype=bool)[mesh.member[bars]]
    ends = ~lying | (np.bincount(nodes[lying], minlength=len(mesh.nodes))[nodes] == 1)
    return nodes[ends], bars[ends], (across & ~lying & sized)[ends]


def _spots(recovery: Recovery) -> tuple[list[str], np.ndarray]:
    """The kind and the place of every peak but those at columns."""
    solution, points = recovery.solution, recovery.points
    structure, mesh = solution.structure, solution.structure.mesh
    loads = np.reshape([load.at for load in structure.model.loads if isinstance(load, PointLoad)], (-1, 3))
    loads = np.unique(loads, axis=0)
    lines = np.unique(np.concatenate([mesh.bars[:0], *solution.supports.edges]), axis=0)
    lines_at = np.bincount(lines.ravel(), minlength=len(mesh.nodes))
    forces = np.abs(solution.reactions).reshape(len(solution.reactions), -1, 6)
    at_play = np.abs(solution.loading.forces).sum(axis=1) + forces.sum(axis=(1, 2))
    bearing = (forces.max(axis=2) > 1e-4 * at_play[:, None]).any(axis=0)
    bearing &= np.isin(np.arange(len(mesh.nodes)), points.node)
    angles = _angles(recovery)
    beam_ends, _, column = _bar_ends(recovery)
    at_node = np.bincount(points.node, angles, len(mesh.nodes))
    re_entrant = points.on_joint & (angles > RE_ENTRANT) & (lines_at[points.node] != 1)
    found = {
        Message("point load"): loads[structure.locate(loads).nearest().point],
        Message("point support"): mesh.nodes[bearing & (lines_at == 0)],
        Message("end of a support"): mesh.nodes[bearing & (lines_at == 1) & (at_node > 0.75 * np.pi)],
        Message("end of a beam"): mesh.nodes[np.unique(beam_ends[~column])],
        Message("re-entrant corner"): points.position[re_entrant],
        Message("end of a fixed edge"): mesh.nodes[_fixed_ends(recovery)],
    }
    return [kind for kind, spots in found.items() for _ in spots], np.concatenate(list(found.values()))


def _fixed_ends(recovery: Recovery) -> np.ndarray:
    """Nodes where a free edge meets a clamped edge or a fold."""
    solution = recovery.solution
    mesh, supports = solution.structure.mesh, solution.supports
    edges, original = mesh.edges, solution.structure.ties.original
    border = np.flatnonzero(edges.count[edges.edge] == 1)
    pairs, normals = edges.nodes[edges.edge[border]], mesh.axes[edges.cell[border], 2]
    along = unit(np.diff(mesh.nodes[pairs], axis=1))
    carried = (np.linalg.norm(supports.fixed[pairs, :3] * normals[:, None], axis=2) > 0.7).all(axis=1)
    unturned = (np.linalg.norm(supports.fixed[pairs, 3:] * along, axis=2) > 0.7).all(axis=1)
    jointed = (np.bincount(original, minlength=len(original))[original] != 1)[pairs].all(axis=1)
    free = ~carried & ~unturned & ~jointed & ~np.isin(edge_keys(pairs), edge_keys(mesh.bars))
    one, other = edges.twins()
    folds = edges.edge[one[np.abs(np.sum(mesh.axes[edges.cell[one], 2] * mesh.axes[edges.cell[other], 2], 1)) < 0.7]]
    fixed = [pairs[carried & unturned], edges.nodes[folds], edges.nodes[edges.count > 2]]
    return np.intersect1d(pairs[free], np.concatenate(fixed))


def _angles(recovery: Recovery) -> np.ndarray:
    """The angle that the cells fill round each result point on an edge or a crease."""
    mesh, points = recovery.solution.structure.mesh, recovery.points
    cell, corner = np.nonzero(points.on_crease[points.cells] & (np.arange(4) < mesh.corners[:, None]))
    here, before, after = (mesh.nodes[mesh.cells[cell, (corner + step) % mesh.corners[cell]]] for step in (0, -1, 1))
    angles = np.arccos(np.clip(np.sum(unit(before - here) * unit(after - here), axis=1), -1, 1))
    return np.bincount(points.cells[cell, corner], angles, len(points.node))
