"""Meshes that come from a file: reading them through meshio, checking them and refining them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from plita.errors import InputError, suggest
from plita.meshes.geometry import Given, area_vectors, check_count, show, tolerance_of, unit
from plita.meshes.merge import components, merge_close
from plita.meshes.mesh import cell_centres, drop_unused, edge_keys, find_edges, grid_cells
from plita.messages import Message

MAX_BYTES = 200_000_000
_CORNERS = {"triangle": [0, 1, 2, 2], "quad": [0, 1, 2, 3], "line": [0, 1], "vertex": [0, 0]}
_TAGS = ("gmsh:physical", "group", "CellEntityIds")


def read_mesh(
    name: str, path: Path, group: str | None, scale: float, x_axis: np.ndarray, flip: bool
) -> tuple[Given, list[str]]:
    """A file's triangles and quadrilaterals, or those of one named group, with any warnings."""
    key = f"surfaces.{name}.file"
    file = _read(path, key)
    if foreign := [block.type for block in file.cells if block.type not in _CORNERS]:
        cure = "Save a surface mesh of three-node triangles and four-node quadrilaterals."
        raise InputError(key, f'"{path.name}" holds cells of the kind "{foreign[0]}"', cure)
    sets = _named_sets(file)
    faces = {label: cells for label, chosen in sets.items() if len(cells := _gather(file, chosen, 4))}
    if group is not None and group not in faces:
        raise InputError(f"surfaces.{name}.group", f'"{group}" is no group of surfaces', suggest(group, faces))
    cells = faces[group] if group is not None else _gather(file, [slice(None)] * len(file.cells), 4)
    points = np.pad(np.asarray(file.points, dtype=float), ((0, 0), (0, 3 - file.points.shape[1]))) * scale
    if not len(cells) or not np.isfinite(points).all() or not 0 <= cells.min() <= cells.max() < len(points):
        raise InputError(key, f'"{path.name}" holds no sound triangles or quadrilaterals', "Mesh its surfaces.")
    check_count(len(cells), key)
    same = merge_close(points, 1e-3 * (tolerance := tolerance_of((Given(name, points, cells, x_axis),))))
    same = _close_seams(points, same[cells], tolerance)[same]
    used, cells = np.unique(same[cells], return_inverse=True)
    cells = cells.reshape(-1, 4)
    number = np.full(len(points), -1)
    number[used] = np.arange(len(used))
    groups = {label: number[same[_gather(file, chosen, 2)]] for label, chosen in sets.items()}
    groups = {label: own for label, edges in groups.items() if len(own := edges[(edges >= 0).all(axis=1)])}
    check_cells(points[used], cells, key)
    cells, turned = _orient(cells, flip)
    warning = Message(
        "{key}: {count} cells faced against their neighbours and were turned over.", key=key, count=turned
    )
    warnings: list[str] = [warning] if turned else []
    return Given(name, points[used], cells, np.tile(unit(x_axis), (len(cells), 1)), groups), warnings


def _read(path: Path, key: str) -> Any:
    import meshio

    if not path.is_file():
        raise InputError(key, f'"{path}" does not exist', "Give a path relative to the model file.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(key, f'"{path.name}" is larger than {MAX_BYTES // 10**6} MB', "Save only its surface mesh.")
    formats = meshio.extension_to_filetypes
    names = formats.get("".join(path.suffixes[-2:]).lower()) or formats.get(path.suffix.lower(), [])
    reasons = []
    for name in sorted(names, key=lambda name: name != "gmsh"):  # .msh is also ANSYS's
        try:  # meshio.read would print the reason, and exit
            return getattr(meshio, name.partition("-")[0]).read(str(path))
        except Exception as error:  # the readers fail in many ways
            said = " ".join("".join(filter(str.isprintable, word)) for word in str(error).split())[:120].rstrip(".")
            reasons.append(f"as {name}: {said or 'it is not in that format'}")
    why = "; ".join(reasons) or "its extension is of no known format"
    raise InputError(key, f'"{path.name}" cannot be read as a mesh ({why})', "Save it as .msh or .vtu.")


def _named_sets(file: Any) -> dict[str, list[Any]]:
    """For each group, the indices of its cells in every block."""
    sets = {name: list(chosen) for name, chosen in file.cell_sets.items() if not name.startswith("gmsh:")}
    tags = next((file.cell_data[name] for name in _TAGS if name in file.cell_data), None)
    if tags is None:
        return sets
    names = {(int(value[0]), int(value[1])): name for name, value in file.field_data.items() if np.size(value) == 2}
    numbered: dict[str, list[Any]] = {}
    for index, (block, tag) in enumerate(zip(file.cells, tags, strict=True)):
        for value in np.unique(tag):
            label = names.get((int(value), block.dim), str(int(value)))
            numbered.setdefault(label, [None] * len(file.cells))[index] = np.flatnonzero(tag == value)
    return numbered | sets


def _gather(file: Any, chosen: list[Any], width: int) -> np.ndarray:
    parts = [
        block.data[index if isinstance(index, slice) else np.asarray(index, dtype=int)][:, _CORNERS[block.type]]
        for block, index in zip(file.cells, chosen, strict=True)
        if index is not None and len(_CORNERS[block.type]) == width
    ]
    return np.concatenate([np.empty((0, width), dtype=int), *parts]).astype(int)


def check_cells(nodes: np.ndarray, cells: np.ndarray, key: str) -> None:
    """Refuse cells that are collapsed, not convex, badly warped or given twice."""
    corners = nodes[cells]
    sides = unit(np.roll(corners, -1, axis=1) - corners)
    triangle = cells[:, 2] == cells[:, 3]
    sides[triangle, 2] = sides[triangle, 3]
    turns = np.cross(np.roll(sides, 1, axis=1), sides)
    turns[triangle, 3] = turns[triangle, 2]
    normal = unit(area_vectors(nodes, cells))[:, None]
    repeated = np.ones(len(cells), dtype=bool)
    repeated[np.unique(np.sort(cells, axis=1), axis=0, return_index=True)[1]] = False
    for problem, bad in (
        ("is collapsed or not convex", (np.sum(turns * normal, axis=2) < 1e-4).any(axis=1)),
        ("is warped by more than 30°", (np.sum(unit(turns) * normal, axis=2) < 0.866).any(axis=1)),
        ("is given twice", repeated),
    ):
        if bad.any():
            where = show(corners[bad.argmax()].mean(axis=0))
            raise InputError(key, f"the cell at {where} {problem}", "Mend the mesh there.")


def _orient(cells: np.ndarray, flip: bool) -> tuple[np.ndarray, int]:
    """Turn over the cells that face against most of their sheet, and then all if `flip`."""
    edges, count = find_edges(cells), len(cells)
    one, other = edges.twins()
    a, b = edges.cell[one], edges.cell[other]
    against = cells[a, edges.corner[one]] == cells[b, edges.corner[other]]
    face = components(2 * count, np.r_[np.c_[a, b + count * against], np.c_[a + count, b + count * ~against]])
    votes = np.bincount(face[:count], minlength=face.max() + 1) - np.arange(face.max() + 1) / (4 * count)
    turn = votes[face[count:]] > votes[face[:count]]
    flipped = np.where((cells[:, 2] == cells[:, 3])[:, None], cells[:, [1, 0, 2, 3]], cells[:, [1, 0, 3, 2]])
    return np.where(turn[:, None] != flip, flipped, cells), int(turn.sum())


def grid_surface(name: str, rows: Sequence[Sequence[Sequence[float]]]) -> Given:
    """A surface from rows of points. Its x runs along the rows, and its y from row to row."""
    key = f"surfaces.{name}.grid"
    if len(rows) < 2 or len(rows[0]) < 2 or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(key, "needs two or more rows of equal length", "Give two or more points in each.")
    grid = np.array(rows, dtype=float)
    nodes, cells = grid.reshape(-1, 3), grid_cells(grid.shape[1] - 1, grid.shape[0] - 1)
    check_count(len(cells), key)
    check_cells(nodes, cells, key)
    x_axes = unit(np.array([-1, 1, 1, -1]) @ nodes[cells])
    same = _close_seams(nodes, cells, tolerance_of((Given(name, nodes, cells, x_axes),)))
    return Given(name, *drop_unused(nodes, same[cells]), x_axes)


def _close_seams(nodes: np.ndarray, cells: np.ndarray, tolerance: float) -> np.ndarray:
    """For each node, the one that stands for it once free edges that meet are joined, as those of two surfaces are."""
    edges, same = find_edges(cells), np.arange(len(nodes))
    free = edges.nodes[edges.count == 1]
    border = np.unique(free)
    if len(border):
        shortest = np.linalg.norm(nodes[free[:, 0]] - nodes[free[:, 1]], axis=1).min()
        same[border] = border[merge_close(nodes[border], min(1.5 * tolerance, shortest / 4))]
    return same


def halve(shape: Given) -> Given:
    """Every cell cut into four. New nodes lie on the old cells, so a curved surface gets no rounder."""
    check_count(4 * len(shape.cells), f"surfaces.{shape.name}.file")
    edges, count = find_edges(shape.cells), len(shape.nodes)
    middle = shape.cells.copy()
    middle[edges.cell, edges.corner] = count + edges.edge
    quad = shape.cells[:, 2] != shape.cells[:, 3]
    hub = count + len(edges.nodes) + np.cumsum(quad) - 1
    numbers = np.c_[shape.cells, middle, hub]
    quarters = np.array([[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]])
    thirds = np.array([[0, 4, 7, 7], [4, 1, 5, 5], [7, 5, 2, 2], [4, 5, 7, 7]])
    cells = np.where(quad[:, None, None], numbers[:, quarters], numbers[:, thirds]).reshape(-1, 4)
    nodes = [shape.nodes, shape.nodes[edges.nodes].mean(axis=1), cell_centres(shape.nodes, shape.cells[quad])]
    groups = {}
    for name, pairs in shape.groups.items():
        known = np.isin(edge_keys(pairs), edge_keys(edges.nodes))
        between = np.where(known, count + np.searchsorted(edge_keys(edges.nodes), edge_keys(pairs)), pairs[:, 0])
        groups[name] = np.concatenate([np.c_[pairs[:, 0], between], np.c_[between, pairs[:, 1]]])
    x_axes = np.repeat(shape.x_axes, 4, axis=0)
    return replace(shape, nodes=np.concatenate(nodes), cells=cells, x_axes=x_axes, groups=groups)
