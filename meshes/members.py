"""Cuts beams and columns into bars that share the nodes of whatever they touch."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from plita.meshes.geometry import Geometry, Line, Ring, Spot, check_count
from plita.meshes.mesh import Mesh, edge_keys
from plita.meshes.revolved import circle
from plita.meshes.segments import at, chain, divide, lengths, meetings, project, stations

FEWEST_BARS = 8  # between two joints of a member that stands free


def add_members(mesh: Mesh, geometry: Geometry, angles: np.ndarray, fineness: float) -> Mesh:
    if not geometry.members:
        return mesh
    nodes, tolerance = mesh.nodes, 1.5 * mesh.tolerance
    spots = np.reshape([(spot.at, spot.at) for spot in geometry.places(Spot)], (-1, 2, 3))
    cutters = np.concatenate([spots, *(line.segments for line in geometry.places(Line))])
    bars, member = [mesh.bars], [mesh.member]
    for index, path in enumerate(geometry.members):
        if isinstance(path, Ring):
            points = circle(path.radius, path.level, np.append(angles, angles[0]))[:-1]
        else:
            pieces = [_stations(mesh, segment, cutters, geometry.size, fineness) for segment in path.segments]
            points = np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)])
        closed = isinstance(path, Ring) or bool(np.linalg.norm(points[0] - points[-1]) <= tolerance)
        points = points[:-1] if closed and isinstance(path, Line) else points
        gap, number = KDTree(nodes).query(points)
        new = gap > tolerance
        number[new] = len(nodes) + np.arange(new.sum())
        nodes = np.concatenate([nodes, points[new]])
        pairs = chain(np.append(number, number[0]) if closed else number)
        bars.append(pairs[pairs[:, 0] != pairs[:, 1]])
        member.append(np.full(len(bars[-1]), index))
    return replace(mesh, nodes=nodes, bars=np.concatenate(bars), member=np.concatenate(member))


def _stations(mesh: Mesh, segment: np.ndarray, cutters: np.ndarray, size: float, fineness: float) -> np.ndarray:
    """The points of a straight member: the mesh's own nodes along it, and more where it stands free."""
    touched = np.flatnonzero(project(mesh.nodes, segment)[1] <= 1.5 * mesh.tolerance)
    cutters = np.concatenate([cutters, mesh.nodes[np.c_[touched, touched]]])
    breaks = meetings(segment, cutters, 1.5 * mesh.tolerance)
    spans = np.diff(breaks) * lengths(segment)
    counts = divide(spans, np.minimum(2 * size, np.maximum(spans / FEWEST_BARS, size / 2)), fineness)
    if len(touched):
        gap, nearest = KDTree(mesh.nodes[touched]).query(at(segment, breaks))
        ends = chain(np.where(gap <= 3 * mesh.tolerance, touched[nearest], len(mesh.nodes)))
        edges = mesh.edges.nodes[np.isin(mesh.edges.nodes[:, 0], touched)]
        counts[np.isin(edge_keys(ends), edge_keys(edges))] = 1
    check_count(counts.sum())
    return at(segment, stations(breaks, counts))
