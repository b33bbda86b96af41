"""The reactions of each support: their sum, and their values per metre along its lines."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.fem.free_body import Sides
from plita.fem.model import Support
from plita.fem.results import AnalysisResults
from plita.fem.structure import Structure
from plita.fem.supports import spring_shares
from plita.meshes.geometry import Line, Place, Ring, unit
from plita.meshes.segments import lengths, project

REACTIONS = ("Rx", "Ry", "Rz", "Mx", "My", "Mz")
BENT = 0.6  # the sum of the directions of a node's supported edges, above which its line turns by 35° or ends


@dataclass(frozen=True, eq=False)
class Reactions:
    """Of the supports of one name, in global axes."""

    name: str
    centre: np.ndarray
    total: np.ndarray  # (solved, REACTIONS) about the centre
    nodes: np.ndarray  # (n,) along its lines
    metres: np.ndarray  # (n,) that each stands for
    per_metre: np.ndarray  # (solved, n, REACTIONS)
    corners: np.ndarray  # (solved, n, 3): Kirchhoff's corner forces, which are not in the values per metre


def support_reactions(fields: AnalysisResults) -> tuple[Reactions, ...]:
    """Lines that hold one node in the same way share its reaction by their lengths. Points take what no line holds."""
    supports, placed, mesh = fields.model.supports, fields.solution.supports, fields.mesh
    if not supports:
        return ()
    place = {item.name or item.key: item.place for item in supports}
    label, sizes = {name: index for index, name in enumerate(place)}, [len(own) for own in placed.nodes]
    # One entry for each node of each support.
    entries = (_entries(fields.structure, *own) for own in zip(supports, placed.nodes, placed.edges, strict=True))
    metres, bends, springs = (np.concatenate(part) for part in zip(*entries, strict=True))
    nodes, count = np.concatenate(placed.nodes), len(mesh.nodes)
    claims = np.repeat([item.fixed for item in supports], sizes, axis=0) * (metres + 1e-12)[:, None]
    sums = np.zeros((count, 6))
    np.add.at(sums, nodes, claims)
    claims, sums = np.where(sums[nodes] > 0, claims, springs), np.where(sums > 0, sums, placed.springs)
    shares = claims / np.where(sums > 0, sums, 1)[nodes]
    owner = np.repeat([label[item.name or item.key] for item in supports], sizes)
    keys, first, same = np.unique(owner * count + nodes, return_index=True, return_inverse=True)
    gathered, merged, owner = _summing(fields.structure.ties.original, count)[nodes], _summing(same), keys // count
    metres, places, grouped = merged @ metres, mesh.nodes[nodes[first]], _summing(owner)
    weights = np.where(np.bincount(owner, metres)[owner] > 0, metres, 1)
    centres = grouped @ (places * weights[:, None]) / (grouped @ weights)[:, None]
    bent = (np.linalg.norm(merged @ bends, axis=1) > BENT)[same, None] & placed.fixed[nodes, :3]
    bent &= ~placed.fixed[nodes, 3:].all(axis=1, keepdims=True)  # a clamped edge has no twist

    def read(source: AnalysisResults) -> np.ndarray:
        """(solved, nodes and then supports, 9)."""
        forces = _each(merged, _each(gathered, source.solution.reactions.reshape(-1, count, 6)) * shares)
        corners = np.zeros_like(forces[..., :3])
        if bent.any():
            corners = _each(merged, Sides(source.recovery).corner_forces(nodes) * shares[:, :3] * bent)
        about = np.dstack([forces[..., :3], forces[..., 3:] + np.cross(places - centres[owner], forces[..., :3])])
        forces[..., :3] -= corners
        return np.hstack([np.dstack([forces, corners]), np.pad(_each(grouped, about), ((0, 0), (0, 0), (0, 3)))])

    values, found = fields.derived(read), []
    for (name, index), rows in zip(label.items(), np.split(grouped.indices, grouped.indptr[1:-1]), strict=True):
        own = rows[metres[rows] > 0]
        own = own[_order(place[name], places[own])]
        along = values[:, own, :6] / metres[own, None], values[:, own, 6:]
        total = values[:, len(owner) + index, :6]
        found.append(Reactions(name, centres[index], total, nodes[first[own]], metres[own], *along))
    return tuple(found)


def _summing(labels: np.ndarray, count: int = 0) -> sparse.csr_array:
    """Adds up the rows that have the same label."""
    entries = np.ones(len(labels)), (labels, np.arange(len(labels)))
    return sparse.csr_array(entries, shape=(count or labels.max() + 1, len(labels)))


def _each(matrix: sparse.csr_array, values: np.ndarray) -> np.ndarray:
    return np.array([matrix @ own for own in values])


def _entries(structure: Structure, support: Support, nodes: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, ...]:
    """At a support's nodes: its metres, the sum of its edges' directions, and its springs."""
    mesh, springs = structure.mesh, np.zeros((len(nodes), 6))
    if any(support.springs):
        springs = np.outer(spring_shares(structure, support, nodes, edges)[nodes], support.springs)
    metres, bends = np.zeros(len(nodes)), np.zeros((len(nodes), 3))
    is_line = isinstance(support.place, Line | Ring)
    if len(edges) and (is_line or not np.isin(mesh.cells, nodes).all(axis=1).any()):  # an area has no metres
        ends, runs = np.searchsorted(nodes, edges), unit(np.diff(mesh.nodes[edges], axis=1))
        np.add.at(metres, ends, lengths(mesh.nodes[edges])[:, None] / 2)
        np.add.at(bends, ends, runs * [[1], [-1]])
    return metres, bends, springs


def _order(place: Place, points: np.ndarray) -> np.ndarray:
    if isinstance(place, Line) and len(points):
        along, gap = project(points[:, None], place.segments)
        nearest = gap.round(6).argmin(axis=1)
        return np.argsort(nearest + along[np.arange(len(points)), nearest])
    if isinstance(place, Ring):
        return np.argsort((np.arctan2(points[:, 1], points[:, 0]) + 1e-9) % (2 * np.pi))
    return np.lexsort(points.round(6).T)
