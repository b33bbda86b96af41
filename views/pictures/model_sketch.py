"""Sketches of a model before it is solved: mesh, thickness, supports, beams and local axes."""

from itertools import cycle

import numpy as np

from plita.fem.model import DOFS, Support
from plita.fem.structure import Structure
from plita.loads.areas import UP
from plita.meshes.geometry import unit
from plita.meshes.mesh import Mesh
from plita.meshes.search import nodes_at
from plita.messages import Message, terms
from plita.views.pictures.sketch import INK, Label, Marks, Sketch, scale_of

AXIS_COLOURS = ("#c62828", "#2e7d32", "#1565c0")
BEAM, CUT, SOIL = "#6d4c41", "#8e24aa", "#a9791c"
BOX = "#8d6e6366"  # translucent, so that a support within a beam shows
SUPPORTS = ("#111111", "#ef6c00", "#00897b", "#7e57c2", "#c2185b", "#0277bd", "#827717")
PARTLY_FIXED = Message("partly fixed")
MOST_LABELS = 14
FINEST_MESH = 30_000  # elements; more edges than this would be a grey blur
CREASE = np.cos(np.radians(25))
SIDES = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])  # of a box with four corners at each end


def section_corners(structure: Structure) -> np.ndarray:
    """(B, 4, 3), from each bar's axis. A section that is no rectangle is drawn as a square of its area."""
    sections = [(beam.section, beam.offset) for beam in structure.model.beams]
    sizes = [(own.width or own.area**0.5, own.height or own.area**0.5, offset) for own, offset in sections]
    width, height, offset = np.reshape(sizes, (-1, 3))[structure.mesh.member].T[..., None]
    across = np.stack([width * [-0.5, 0.5, 0.5, -0.5], offset + height * [-0.5, -0.5, 0.5, 0.5]], axis=2)
    return across @ structure.bars.axes[:, 1:]


def boxes(ends: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """(B, 8, 3), from the bars' ends (B, 2, 3) and their sections' corners."""
    return (ends[:, :, None] + corners[:, None]).reshape(-1, 8, 3)


def extent(mesh: Mesh) -> float:
    return float(np.linalg.norm(np.ptp(mesh.nodes, axis=0)))


def skeleton(mesh: Mesh, nodes: np.ndarray | None = None) -> tuple[Marks, ...]:
    """Free edges, folds, borders of surfaces and beams, with the nodes where they are or moved to `nodes`."""
    nodes, edges = mesh.nodes if nodes is None else nodes, mesh.edges
    one, other = edges.twins()
    a, b = edges.cell[one], edges.cell[other]
    smooth = (mesh.surface[a] == mesh.surface[b]) & (np.abs(np.sum(mesh.axes[a, 2] * mesh.axes[b, 2], axis=1)) > CREASE)
    sides = ~np.isin(edges.edge, edges.edge[one[smooth]])
    outline = Marks(nodes[edges.nodes[edges.edge[sides]]], INK, 1.3, cell=edges.cell[sides], ghost=True)
    return outline, Marks(nodes[mesh.bars], BEAM, 4, Message("beams and columns"))


def arrows(tails: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Five lines (5n, 2, 3) for each arrow: a shaft and four barbs."""
    tips, along = tails + vectors, unit(vectors)
    across = unit(np.cross(along, np.where(np.abs(along[:, 2:]) < 0.9, UP, [1.0, 0, 0])))
    sides = np.stack([across, -across, np.cross(along, across), np.cross(across, along)], axis=1)
    barbs = (tips - 0.25 * vectors)[:, None] + 0.08 * np.linalg.norm(vectors, axis=1)[:, None, None] * sides
    starts = np.concatenate([tails[:, None], barbs], axis=1)
    return np.stack([starts, np.broadcast_to(tips[:, None], starts.shape)], axis=2).reshape(-1, 2, 3)


def spaced(points: np.ndarray, gap: float) -> np.ndarray:
    """Indices of one point in each box of a grid: that nearest its middle."""
    scaled = (points - points.mean(axis=0)) / gap + 0.5013
    order = np.argsort(np.linalg.norm(scaled % 1 - 0.5, axis=1), kind="stable")
    return order[np.unique(np.floor(scaled[order]), axis=0, return_index=True)[1]]


def middles(mesh: Mesh) -> np.ndarray:
    """A cell near the middle of each surface."""
    cells = [np.flatnonzero(mesh.surface == index) for index in range(len(mesh.shapes))]
    offsets = [mesh.centres[own] - mesh.centres[own].mean(axis=0) for own in cells]
    return np.array([own[np.linalg.norm(offset, axis=1).argmin()] for own, offset in zip(cells, offsets, strict=True)])


def support_kind(support: Support) -> str:
    if all(support.fixed):
        return Message("clamped")
    if not any(support.fixed):
        return Message("springs")
    return Message("pinned") if tuple(support.fixed) == (True,) * 3 + (False,) * 3 else PARTLY_FIXED


def fixed_freedoms(support: Support) -> str:
    return " ".join(name for name, held in zip(DOFS, support.fixed, strict=True) if held)


def bedded(structure: Structure) -> np.ndarray:
    """Whether each cell lies on bedding."""
    return structure.per_cell(lambda _, zone: zone.subgrade.c1 + zone.subgrade.c2) > 0


def _supports(structure: Structure) -> list[Marks]:
    mesh, marks = structure.mesh, []
    taken = np.zeros(len(mesh.nodes), dtype=bool)
    kinds: dict[str, np.ndarray] = {}
    for support in sorted(structure.model.supports, key=lambda support: -sum(support.fixed)):
        kind, named = support_kind(support), Message("fixed: {dofs}", dofs=fixed_freedoms(support))
        if kind == PARTLY_FIXED and (len(kinds) < len(SUPPORTS) - 2 or named in kinds):
            kind = named
        kinds.setdefault(kind, np.zeros_like(taken))[nodes_at(mesh, support.place)] = True
    for (kind, held), colour in zip(kinds.items(), cycle(SUPPORTS)):
        if len(points := mesh.nodes[held & ~taken]):
            marks.append(Marks(points[spaced(points, extent(mesh) / 70), None], colour, 9, kind))
        taken |= held
    if len(cells := np.flatnonzero(bedded(structure))):
        cells = cells[spaced(mesh.centres[cells], extent(mesh) / 25)]
        marks.append(Marks(mesh.centres[cells, None], SOIL, 5, Message("subgrade"), cells))
    return marks


def _local_axes(mesh: Mesh) -> list[Marks]:
    cells = middles(mesh)
    length = np.minimum(0.25 * np.sqrt(np.bincount(mesh.surface, mesh.areas)), 0.1 * extent(mesh))[:, None]
    return [
        Marks(arrows(mesh.centres[cells], length * mesh.axes[cells, axis]), colour, 3, name, np.repeat(cells, 5))
        for axis, (colour, name) in enumerate(zip(AXIS_COLOURS, terms("local x", "local y", "local z"), strict=True))
    ]


def model_sketch(structure: Structure) -> Sketch:
    """Coloured by thickness in mm, unless that is the same everywhere."""
    mesh, model = structure.mesh, structure.model
    sides = boxes(mesh.nodes[mesh.bars], section_corners(structure))[:, SIDES].reshape(-1, 4, 3)
    marks = [*skeleton(mesh), Marks(sides, BOX, 1), *_supports(structure), *_local_axes(mesh)]
    marks += [Marks(cut.line.segments, CUT, 3, Message("cuts")) for cut in model.cuts]
    labels = [Label(mesh.centres[cell], mesh.shapes[index].name, int(cell)) for index, cell in enumerate(middles(mesh))]
    labels += [Label(np.array(cut.line.points[0], dtype=float), cut.name, colour=CUT) for cut in model.cuts]
    labels += [Label(np.array(probe.at, dtype=float), probe.name, pin=True) for probe in model.probes[:6]]
    thickness = np.repeat(1e3 * structure.thickness, 4)
    scale = scale_of(thickness, "mm", pale=True) if np.ptp(thickness) > 0.5 else None
    meshed = len(mesh.cells) <= FINEST_MESH
    return Sketch(*apart(mesh), thickness, scale, tuple(marks), tuple(labels[:MOST_LABELS]), meshed)


def apart(mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """Cells with points of their own, so that values can jump between them."""
    cells = np.arange(mesh.cells.size).reshape(-1, 4)
    cells[:, 3] -= mesh.corners == 3
    return mesh.nodes[mesh.cells].reshape(-1, 3), cells
