"""From a geometry to one conforming mesh."""

from dataclasses import replace

import numpy as np

from plita.errors import InputError
from plita.meshes.flat import is_mapped, mesh_flats, mesh_mapped
from plita.meshes.geometry import Flat, Geometry, Given, Line, Revolved, Shape, Spot, area_vectors, check_count, unit
from plita.meshes.io import halve
from plita.meshes.members import add_members
from plita.meshes.merge import fan, mend_hanging, merge_close
from plita.meshes.mesh import Mesh, Part, cell_centres
from plita.meshes.revolved import meridians, mesh_revolved
from plita.meshes.search import near_cells
from plita.meshes.segments import at, project


def build_mesh(geometry: Geometry, fineness: float = 1) -> Mesh:
    """The mesh, with `fineness` times as many divisions as asked for. Meshes from files cannot get coarser."""
    shapes = tuple(_refined(shape, fineness) for shape in geometry.shapes)
    angles = meridians(geometry, fineness)
    parts: dict[int, Part] = {}
    flats: dict[int, Flat] = {}
    for index, shape in enumerate(shapes):
        if isinstance(shape, Revolved):
            parts[index] = mesh_revolved(shape, geometry, angles, fineness)
        elif isinstance(shape, Given):
            parts[index] = Part(shape.nodes, shape.cells, np.full(len(shape.cells), -1))
        elif is_mapped(shape, geometry.tolerance):
            parts[index] = mesh_mapped(shape, fineness)
        else:
            flats[index] = shape
    ready = list(parts)
    parts |= mesh_flats(flats, geometry, list(parts.values()), fineness)
    check_count(sum(len(part.cells) for part in parts.values()))
    mesh = _join(shapes, [parts[index] for index in range(len(shapes))], geometry.tolerance)
    if len(suspects := _may_hang(mesh, parts)):
        mesh = mend_hanging(mesh, suspects)
    if ready:
        mesh = _insert_nodes(mesh, geometry, ready)
    return add_members(mesh, geometry, angles, fineness)


def _may_hang(mesh: Mesh, parts: dict[int, Part]) -> np.ndarray:
    """The nodes that lie within the bounding boxes of two surfaces, or of a mesh that the user made."""
    boxes, reach = np.zeros(len(mesh.nodes), dtype=int), 3 * mesh.tolerance
    for index, part in parts.items():
        inside = [
            (axis >= own.min() - reach) & (axis <= own.max() + reach)
            for axis, own in zip(mesh.nodes.T, part.nodes.T, strict=True)
        ]
        boxes += np.all(inside, axis=0) * (2 if isinstance(mesh.shapes[index], Given) else 1)
    return np.flatnonzero(boxes > 1)


def _refined(shape: Shape, fineness: float) -> Shape:
    return _refined(halve(shape), fineness / 2) if isinstance(shape, Given) and fineness > 1.5 else shape


def _join(shapes: tuple[Shape, ...], parts: list[Part], tolerance: float) -> Mesh:
    sizes = [len(part.nodes) for part in parts]
    starts = np.cumsum([0, *sizes])
    nodes = np.concatenate([part.nodes for part in parts])
    number = np.arange(len(nodes))
    if len(parts) > 1:
        first = merge_close(nodes, 1.5 * tolerance, np.repeat(np.arange(len(parts)), sizes))
        kept, number = np.unique(first, return_inverse=True)
        nodes = nodes[kept]
    all_cells, all_axes = [], []
    groups: dict[str, np.ndarray] = {}
    for shape, part, start in zip(shapes, parts, starts, strict=False):
        all_cells.append(number[part.cells + start])
        _refuse_collapse(shape, part, all_cells[-1])
        normals = unit(area_vectors(part.nodes, part.cells))
        all_axes.append(shape.axes_at(cell_centres(part.nodes, part.cells), normals))
        for name, edges in shape.groups.items() if isinstance(shape, Given) else ():
            groups[name] = np.unique(np.concatenate([groups.get(name, edges[:0]), number[edges + start]]), axis=0)
    surface = np.repeat(np.arange(len(parts)), [len(part.cells) for part in parts])
    zone = np.concatenate([part.zone for part in parts])
    openings = {index: part.openings for index, part in enumerate(parts) if len(part.openings)}
    cells, axes = np.concatenate(all_cells), np.concatenate(all_axes)
    no_bars = np.empty((0, 2), dtype=int)
    mesh = Mesh(shapes, nodes, cells, surface, zone, axes, no_bars, no_bars[:, 0], groups, tolerance, openings=openings)
    if len(parts) > 1 and not all(isinstance(shape, Flat) for shape in shapes):
        _refuse_overlap(mesh)
    return mesh


def _refuse_collapse(shape: Shape, part: Part, joined: np.ndarray) -> None:
    lost = ((joined == np.roll(joined, 1, axis=1)) & (part.cells != np.roll(part.cells, 1, axis=1))).any(axis=1)
    if lost.any() or not len(joined):
        cure = "Make edges that nearly meet coincide, or use larger elements."
        raise InputError(f"surfaces.{shape.name}", "has elements too narrow to be joined to its neighbours", cure)


def _refuse_overlap(mesh: Mesh) -> None:
    for index, shape in enumerate(mesh.shapes):
        own = np.flatnonzero(mesh.surface == index)
        sample = own[:: max(len(own) // 500, 1)]
        hits = near_cells(mesh, mesh.centres[sample], mesh.tolerance / 10, np.flatnonzero(mesh.surface != index))
        parallel = np.abs(np.sum(mesh.axes[hits.cell, 2] * mesh.axes[sample[hits.point], 2], axis=1)) > 0.999
        if parallel.any():
            other = mesh.shapes[mesh.surface[hits.cell[parallel.argmax()]]].name
            cure = "Make them meet along an edge."
            raise InputError(f"surfaces.{shape.name}", f'overlaps the surface "{other}"', cure)


def _insert_nodes(mesh: Mesh, geometry: Geometry, surfaces: list[int]) -> Mesh:
    """Give point supports and the ends of members a node on meshes that were made without regard to them."""
    points = [spot.at for spot in geometry.places(Spot, guides=False)]
    points += [point for line in geometry.places(Line, guides=False) for point in line.points]
    for point in np.reshape(points, (-1, 1, 3)):
        if np.linalg.norm(mesh.nodes - point, axis=1).min() <= 1.5 * mesh.tolerance:
            continue
        hits = near_cells(mesh, point, 1.5 * mesh.tolerance, np.flatnonzero(np.isin(mesh.surface, surfaces)))
        if not len(hits.cell):
            continue
        corners = mesh.nodes[mesh.cells[hits.cell[0]]]
        sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
        along, gap = project(point, sides)
        if gap.min() > 1.5 * mesh.tolerance:
            mesh = fan(mesh, hits.cell[:1], point)
        else:
            nodes = np.vstack([mesh.nodes, at(sides, along)[gap.argmin()]])
            mesh = mend_hanging(replace(mesh, nodes=nodes), np.array([len(mesh.nodes)]))
    return mesh
