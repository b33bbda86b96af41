"""The numbers of nodes, elements and loads in a written task, where a record's position is its number."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from plita.exchange.lira.header import MOST_CASES
from plita.loads.cases import Case, Combination
from plita.meshes.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Numbering:
    written: np.ndarray  # the mesh's nodes in the task's order
    nodes: np.ndarray  # (N,) numbers; a bar's hinge has that of the node it hangs on
    cells: np.ndarray
    bars: np.ndarray


def load_numbers(loads: Sequence[Case | Combination]) -> dict[str, int]:
    """By their names. A name that is a number keeps it, and the others take the free numbers in order."""
    own = {str(number): number for number in range(1, MOST_CASES + 1)}
    names = dict.fromkeys(load.name for load in loads)
    free = (number for number in count(1) if str(number) not in names or number > MOST_CASES)
    return {name: own.get(name) or next(free) for name in names}


def true_nodes(mesh: Mesh, original: np.ndarray) -> np.ndarray:
    """All nodes but those that stand for bars' hinges, in the order of their numbers."""
    every = np.arange(len(mesh.nodes))
    kept = np.flatnonzero((original == every) | np.isin(every, mesh.cells))
    return kept[np.argsort(mesh.numbered("nodes")[kept])]


def number_task(mesh: Mesh, original: np.ndarray) -> Numbering:
    written, nodes = true_nodes(mesh, original), np.zeros(len(mesh.nodes), dtype=int)
    nodes[written] = np.arange(len(written)) + 1
    elements = np.argsort(np.argsort(np.concatenate([mesh.numbered("cells"), mesh.numbered("bars")]))) + 1
    cells, bars = np.split(elements, [len(mesh.cells)])
    return Numbering(written, np.where(nodes, nodes, nodes[original]), cells, bars)
