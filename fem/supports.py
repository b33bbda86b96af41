"""Supports on the mesh: fixed dofs and springs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.fem.model import Support
from plita.fem.structure import Structure
from plita.meshes.geometry import Line, Place, Plane, Spot
from plita.meshes.search import edges_at, nodes_at
from plita.meshes.segments import lengths, project
from plita.messages import Message


@dataclass(frozen=True, eq=False)
class Supports:
    nodes: tuple[np.ndarray, ...]  # of each of the model's supports
    edges: tuple[np.ndarray, ...]
    fixed: np.ndarray  # (N, 6)
    springs: np.ndarray  # (N, 6)
    warnings: tuple[str, ...]


def base_edges(structure: Structure, place: Place) -> np.ndarray:
    """Edges along a place, each once: at a joint, those of its base."""
    return np.unique(np.sort(structure.ties.original[edges_at(structure.mesh, place)], axis=1), axis=0)


def place_supports(structure: Structure) -> Supports:
    mesh = structure.mesh
    fixed, springs = np.zeros((len(mesh.nodes), 6), dtype=bool), np.zeros((len(mesh.nodes), 6))
    all_nodes, all_edges, warnings = [], [], list[str]()
    for support in structure.model.supports:
        nodes = np.unique(structure.ties.original[nodes_at(mesh, support.place)])
        edges = np.empty((0, 2), dtype=int) if isinstance(support.place, Spot) else base_edges(structure, support.place)
        if not len(nodes):
            cure = "Put it on a surface's mid-plane or on a beam."
            raise InputError(support.key, "this support touches nothing", cure)
        fixed[nodes] |= support.fixed
        if structure.ties.any:
            fixed[_crossing_joints(structure, support.place), 3:] |= support.fixed[3:]
        if any(support.springs):
            springs += spring_shares(structure, support, nodes, edges)[:, None] * support.springs
        if isinstance(support.place, Line):
            warnings += _check_line(structure, f"{support.key}.line", support.place, nodes, edges)
        all_nodes.append(nodes)
        all_edges.append(edges)
    return Supports(tuple(all_nodes), tuple(all_edges), fixed, springs, tuple(warnings))


def _crossing_joints(structure: Structure, place: Place) -> np.ndarray:
    """Nodes on the free side of a joint that a support runs into, as a line of symmetry does, rather than along."""
    edges = edges_at(structure.mesh, place)
    edges = edges[np.isin(edges, structure.mesh.cells).all(axis=1)]
    free = structure.ties.original[edges] != edges
    return edges[free & ~free[:, ::-1]]


def spring_shares(structure: Structure, support: Support, nodes: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Each node's metres of a line of springs, or 1 for a spring of its own."""
    mesh = structure.mesh
    if isinstance(support.place, Plane) and np.isin(mesh.cells, nodes).all(axis=1).any():
        raise InputError(f"{support.key}.springs", "a whole surface lies in this plane", "Give that surface bedding.")
    if len(edges) and len(np.unique(edges)) < len(nodes):
        problem = "would act on lines, per metre, and on single points at once"
        raise InputError(f"{support.key}.springs", problem, "Give the points supports of their own.")
    if not len(edges):
        return np.bincount(nodes, minlength=len(mesh.nodes))
    return np.bincount(edges.ravel(), np.repeat(lengths(mesh.nodes[edges]) / 2, 2), len(mesh.nodes))


def _check_line(structure: Structure, key: str, line: Line, nodes: np.ndarray, edges: np.ndarray) -> Iterator[str]:
    """A line that only brushes the structure is a slip in its coordinates, unless it joins columns' feet."""
    mesh = structure.mesh
    held, length = lengths(mesh.nodes[edges]).sum(), lengths(line.segments).sum()
    if held >= 0.99 * length or np.isin(nodes, mesh.bars).all():
        return
    ends_on = project(mesh.nodes[nodes, None], np.stack([line.points] * 2, axis=1))[1] <= 1.5 * mesh.tolerance
    if not len(edges) and (len(nodes) == 1 or ends_on.any(axis=1).all()):
        problem = "this support touches the structure only at single points"
        raise InputError(key, problem, "Lay it along the surface, or give point supports.")
    yield Message(
        "{key}: only {held:.3g} m of its {length:.3g} m run along the structure.", key=key, held=held, length=length
    )
