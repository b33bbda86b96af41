"""The sketch of a load case."""

import numpy as np
from scipy.spatial import KDTree

from plita.fem.structure import Structure
from plita.loads.actions import CellLoads, LineLoad, NodalLoads, Patch, PointLoad, RingLoad, SelfWeight
from plita.loads.areas import UP, AreaLoad
from plita.loads.cases import Case
from plita.meshes.geometry import Line, unit
from plita.meshes.mesh import Mesh
from plita.messages import Message, joined, terms
from plita.views.pictures.cameras import oblique_axes
from plita.views.pictures.model_sketch import CUT, MOST_LABELS, apart, arrows, extent, skeleton, spaced
from plita.views.pictures.sketch import Label, Marks, Sketch, scale_of

LOAD = "#d81b60"
MOST_ARROWS = 300


def _tractions(structure: Structure, case: Case) -> np.ndarray:
    """(E, 4, 3): the spread load just inside each cell's corners."""
    mesh = structure.mesh
    total = np.zeros((len(mesh.cells), 4, 3))
    corners = mesh.nodes[mesh.cells] + 1e-6 * (mesh.centres[:, None] - mesh.nodes[mesh.cells])
    for load in case.loads:
        if isinstance(load, CellLoads):
            np.add.at(total, load.cells, load.tractions)
        elif isinstance(load, SelfWeight):
            cells = mesh.cells_of(load.on) if load.on else np.arange(len(mesh.cells))
            weight = structure.per_cell(lambda surface, _: surface.material.unit_weight) * structure.thickness
            total[cells, :, 2] -= weight[cells, None]
        elif isinstance(load, AreaLoad):
            cells = mesh.cells_of(load.on)
            points, normals = corners[cells].reshape(-1, 3), np.repeat(mesh.axes[cells, 2], 4, axis=0)
            inside = np.ones(len(points), dtype=bool)
            for normal, limit in load.bounds():
                inside &= points @ normal <= limit + 1e-9
            traction = np.zeros_like(points)
            if inside.any():
                traction[inside] = load.traction(points[inside], normals[inside])
            total[cells] += traction.reshape(-1, 4, 3)
    return total


def _concentrated(structure: Structure, case: Case) -> tuple[np.ndarray, np.ndarray, list[Label]]:
    """Places with their forces and moments (n, 9), the lines that are loaded, and labels."""
    rows, lines, labels = [np.empty((0, 9))], [np.empty((0, 2, 3))], []
    for load in case.loads:
        per = ""
        if isinstance(load, NodalLoads):
            rows.append(np.c_[structure.mesh.nodes[load.nodes], load.actions])
            continue
        if isinstance(load, PointLoad):
            places, actions = np.array([load.at], dtype=float), np.array([(*load.force, *load.moment)])
        elif isinstance(load, Patch):
            places = np.array([load.centre], dtype=float)
            x, y, z = structure.mesh.axes[np.linalg.norm(structure.mesh.centres - places, axis=1).argmin()]
            ring = places + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) / 2 * load.size @ np.array([x, y])
            lines.append(np.stack([ring[:-1], ring[1:]], axis=1))
            actions = np.array([(*(-load.total * z), 0, 0, 0)])
        elif isinstance(load, LineLoad):
            lines.append(segments := Line(load.points).segments)
            shares = np.linspace(0, 1, 7)[:, None, None]
            places, per = (segments[:, 0] * (1 - shares) + segments[:, 1] * shares).reshape(-1, 3), "/m"
            actions = np.tile((*load.force, *load.moment), (len(places), 1))
        elif isinstance(load, RingLoad):
            angles = np.linspace(0, 2 * np.pi, 37)
            outward = np.c_[np.cos(angles), np.sin(angles), 0 * angles]
            places, per = load.radius * outward + load.level * UP, "/m"
            lines.append(np.stack([places[:-1], places[1:]], axis=1))
            axes = np.stack([outward, np.cross(UP, outward), 0 * outward + UP], axis=1)
            actions = (np.array([load.force, load.moment]) @ axes).reshape(-1, 6)
        else:
            continue
        rows.append(np.c_[places, actions])
        sizes = zip(np.linalg.norm(actions[0].reshape(2, 3), axis=1), ("kN", "kN·m"), strict=True)
        text = joined((Message("{size:.5g} {unit}", size=size, unit=name + per) for size, name in sizes if size), ", ")
        labels.append(Label(places[len(places) // 2], text, colour=LOAD))
    return np.concatenate(rows), np.concatenate(lines), list({label.text: label for label in labels}.values())


def _in_sight(mesh: Mesh, cells: np.ndarray, places: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Arrows that end at the places, or start there if the cell would hide them."""
    normals = mesh.axes[cells, 2]
    towards = np.sum(vectors * normals, axis=1) * (normals @ oblique_axes(mesh)[2]) > 1e-9
    return arrows(places - vectors * ~towards[:, None], vectors)


def load_sketch(structure: Structure, case: Case) -> Sketch:
    """Coloured by the size of the spread load in kPa. Arrows give the directions."""
    mesh, length = structure.mesh, 0.07 * extent(structure.mesh)
    tractions = _tractions(structure, case)
    intensity, marks = np.linalg.norm(tractions, axis=2).ravel(), list(skeleton(mesh))
    if intensity.any():
        mean = tractions.mean(axis=1) / intensity.max()
        loaded = np.flatnonzero(np.linalg.norm(mean, axis=1) > 1e-6)
        if len(loaded):
            cells = loaded[spaced(mesh.centres[loaded], 1.3 * length)]
            vectors = length * (0.3 * unit(mean[cells]) + 0.7 * mean[cells])
            shafts = _in_sight(mesh, cells, mesh.centres[cells], vectors)
            marks.append(Marks(shafts, LOAD, 1.5, "", np.repeat(cells, 5)))
    rows, lines, labels = _concentrated(structure, case)
    marks.append(Marks(lines, LOAD, 3))
    meanings = terms("forces", "moments, as vectors")
    for actions, colour, meaning in zip((rows[:, 3:6], rows[:, 6:]), (LOAD, CUT), meanings, strict=True):
        acting = np.flatnonzero(actions.any(axis=1))
        acting = acting[:: len(acting) // MOST_ARROWS + 1]
        vectors = 1.2 * length * unit(actions[acting])
        cells = KDTree(mesh.centres).query(rows[acting, :3])[1] if len(acting) else acting
        marks.append(Marks(_in_sight(mesh, cells, rows[acting, :3], vectors), colour, 2.5, meaning))
    scale = scale_of(intensity, "kPa", pale=True) if intensity.any() else None
    return Sketch(*apart(mesh), intensity, scale, tuple(marks), tuple(labels[:MOST_LABELS]))
