"""Meshes of flat surfaces: rectangles on a grid, and a band of triangles along every skew line."""

from itertools import combinations

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from plita.errors import InputError
from plita.meshes.geometry import Flat, Geometry, area_vectors, check_count, show
from plita.meshes.grids import Grid, direction, grid_lines
from plita.meshes.imprints import Drawing, contact, draw
from plita.meshes.merge import merge_close
from plita.meshes.mesh import Part, cell_centres, drop_unused, edge_keys, find_edges, grid_cells
from plita.meshes.segments import at, distinct, divide, lengths, outline, project, split, stations

CLEARANCE = 0.51  # grid nodes nearer than this share of an element to a skew line give way to it


def is_mapped(flat: Flat, tolerance: float) -> bool:
    """Whether the surface is a quadrilateral with divisions that a grid of rectangles cannot follow."""
    return flat.divisions is not None and bool((direction(outline(flat.ring(flat.corners)), tolerance) < 0).any())


def mesh_mapped(flat: Flat, fineness: float) -> Part:
    """A quadrilateral cut by lines that join equal divisions of its opposite sides."""
    counts = np.ceil(np.array(flat.divisions, dtype=float) * fineness)
    check_count(counts.prod(), f"surfaces.{flat.name}.divisions")
    columns, rows = counts.astype(int)
    near, far = (at(flat.corners[ends], np.linspace(0, 1, columns + 1)) for ends in ([0, 1], [3, 2]))
    nodes = at(np.stack([near, far], axis=1), np.linspace(0, 1, rows + 1)[:, None]).reshape(-1, 3)
    return Part(nodes, grid_cells(columns, rows), np.full(columns * rows, -1))


def mesh_flats(flats: dict[int, Flat], geometry: Geometry, meshed: list[Part], fineness: float) -> dict[int, Part]:
    """Meshes that agree with each other, and with those already made, wherever they touch."""
    tolerance = geometry.tolerance
    contacts = {(a, b): contact(flats[a], flats[b], tolerance) for a, b in combinations(flats, 2)}
    drawings = {
        index: draw(flat, geometry, [lines for pair, lines in contacts.items() if index in pair], meshed)
        for index, flat in flats.items()
    }
    grids = grid_lines(flats, drawings, contacts, geometry, fineness)
    shared: dict[int, list[np.ndarray]] = {index: [np.empty((0, 2))] for index in flats}
    for pair, segments in contacts.items():
        for segment in segments:
            local = {index: flats[index].to_local(segment)[:, :2] for index in pair}
            skew = [index for index in pair if direction(local[index], tolerance) < 0]
            along = _contact_stations(local, drawings, grids, tolerance) if skew else np.empty(0)
            for index in skew:
                shared[index].append(at(local[index], along))
    return {
        index: _mesh(flat, drawings[index], grids[index], np.concatenate(shared[index]), tolerance)
        for index, flat in flats.items()
    }


def _contact_stations(
    local: dict[int, np.ndarray], drawings: dict[int, Drawing], grids: dict[int, Grid], tolerance: float
) -> np.ndarray:
    """Where both surfaces get nodes along a contact that is skew in one of them, as shares of its length."""
    found, gridded = [np.array([0.0, 1.0])], False
    for index, segment in local.items():
        along, gap = project(drawings[index].segments.reshape(-1, 2), segment)
        found.append(along[gap <= tolerance])
        if (axis := int(direction(segment, tolerance))) >= 0:
            found.append(np.clip((grids[index][axis] - segment[0, axis]) / np.diff(segment[:, axis]), 0, 1))
            gridded = True
    length = float(lengths(segment))
    breaks = distinct(np.concatenate(found), tolerance / length)
    if gridded:
        return breaks
    size = min(max(np.diff(lines).max() for lines in grids[index]) for index in local)
    return stations(breaks, divide(np.diff(breaks) * length, size, 1))


def _mesh(flat: Flat, drawing: Drawing, grid: Grid, shared: np.ndarray, tolerance: float) -> Part:
    xy = np.stack(np.meshgrid(*grid), axis=-1).reshape(-1, 2)
    skew = direction(drawing.segments, tolerance) < 0
    if skew.any():
        pieces = _subdivide(split(drawing.segments[skew], shared, tolerance), grid)
        xy, cells = _follow_skew_lines(flat, xy, pieces, drawing, grid, tolerance)
    else:
        cells = grid_cells(len(grid[0]) - 1, len(grid[1]) - 1)
    centres = cell_centres(xy, cells)
    inside = shapely.contains_xy(flat.polygon, centres)
    zone = np.full(len(cells), -1)
    for index, corners in enumerate(flat.zones):
        zone[shapely.contains_xy(flat.ring(corners), centres)] = index
    xy, cells = drop_unused(xy, cells[inside])
    part = Part(flat.to_global(xy), cells, zone[inside], _openings(flat))
    covered = np.linalg.norm(area_vectors(part.nodes, cells), axis=1).sum()
    if abs(covered - flat.area) > 2 * tolerance * flat.polygon.length:
        raise InputError(f"surfaces.{flat.name}", "cannot be covered with elements", "Try another element size.")
    return part


def _openings(flat: Flat) -> np.ndarray:
    """Triangles (n, 3, 3) that fill the openings, anticlockwise about z."""
    holes = shapely.get_parts(shapely.union_all([flat.ring(hole) for hole in flat.openings]))
    triangles = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(holes)))
    return flat.to_global(shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3])


def _spacing(xy: np.ndarray, grid: Grid) -> np.ndarray:
    """The grid's spacing (n, 2) at some points."""
    gaps = [np.searchsorted(lines[1:-1], xy[:, axis]) for axis, lines in enumerate(grid)]
    return np.stack([np.diff(lines)[gap] for lines, gap in zip(grid, gaps, strict=True)], axis=1)


def _subdivide(segments: np.ndarray, grid: Grid) -> np.ndarray:
    """Skew segments cut into pieces about as long as the grid's elements beside them."""
    samples = at(segments[:, None], np.linspace(0.1, 0.9, 5)).reshape(-1, 2)
    size = np.median(_spacing(samples, grid).max(axis=1).reshape(-1, 5), axis=1)
    counts = np.maximum(np.floor(lengths(segments) / size + 0.45), 1).astype(int)
    parent = np.repeat(np.arange(len(segments)), counts)
    step = np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]
    return at(segments[parent, None], (step[:, None] + [0, 1]) / counts[parent, None])


def _follow_skew_lines(
    flat: Flat, xy: np.ndarray, pieces: np.ndarray, drawing: Drawing, grid: Grid, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    """Triangulate the grid's nodes with the skew lines' own, and pair the triangles back into rectangles."""
    rectangles = grid_cells(len(grid[0]) - 1, len(grid[1]) - 1)
    straight = drawing.segments[direction(drawing.segments, tolerance) >= 0]
    points = shapely.points(xy)
    keep = shapely.contains_xy(flat.polygon, xy)
    _, near = shapely.STRtree(points).query(shapely.linestrings(pieces), "dwithin", CLEARANCE * lengths(pieces))
    keep[near] = False
    needed = [np.empty((0, 2), dtype=int)]
    for segment in np.concatenate([straight, np.stack([drawing.points] * 2, axis=1)]):
        first, last = np.sort([[np.abs(grid[a] - end[a]).argmin() for a in (0, 1)] for end in segment], axis=0)
        run = (np.arange(first[1], last[1] + 1)[:, None] * len(grid[0]) + np.arange(first[0], last[0] + 1)).ravel()
        keep[run] = True
        needed.append(np.c_[run[:-1], run[1:]])
    ends = pieces.reshape(-1, 2)
    number = merge_close(ends, tolerance)
    gap, nearest = KDTree(xy[keep]).query(ends)
    number = np.where(gap <= 1.5 * tolerance, np.append(np.flatnonzero(keep), 0)[nearest], len(xy) + number)
    keep = np.concatenate([keep, np.isin(len(xy) + np.arange(len(ends)), number)])
    edges = np.concatenate([*needed, number.reshape(-1, 2)])
    xy, triangles = _conforming_delaunay(flat, np.concatenate([xy, ends]), keep, edges[edges[:, 0] != edges[:, 1]])
    home = np.searchsorted(rectangles[:, 0], triangles.min(axis=1))[:, None] - [0, 1]  # by lower left or lower right
    exists = (home >= 0) & (home < len(rectangles))
    home *= exists
    fits = exists & (triangles[:, None, :, None] == rectangles[home][:, :, None, :]).any(axis=3).all(axis=2)
    whole = np.bincount(home[fits], minlength=len(rectangles)) == 2
    left = triangles[~(fits & whole[home]).any(axis=1)]
    return xy, np.concatenate([rectangles[whole], left[:, [0, 1, 2, 2]]])


def _conforming_delaunay(
    flat: Flat, xy: np.ndarray, keep: np.ndarray, edges: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Triangles of the kept points. An edge that they miss is halved until they follow it."""
    frame = xy.mean(axis=0) + 2 * np.ptp(xy, axis=0).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    xy, keep = np.concatenate([xy, frame]), np.concatenate([keep, [True] * 4])
    edges = edges[np.unique(edge_keys(edges), return_index=True)[1]]
    for _ in range(12):
        triangles = np.flatnonzero(keep)[Delaunay(xy[keep]).simplices]
        missing = ~np.isin(edge_keys(edges), edge_keys(find_edges(triangles[:, [0, 1, 2, 2]]).nodes))
        if not missing.any():
            return xy, triangles
        middles = len(xy) + np.arange(missing.sum())
        xy = np.concatenate([xy, xy[edges[missing]].mean(axis=1)])
        keep = np.concatenate([keep, np.ones(len(middles), dtype=bool)])
        edges = np.concatenate([edges[~missing], np.c_[edges[missing, 0], middles], np.c_[middles, edges[missing, 1]]])
    cure = "Make the lines that nearly touch there meet exactly, or part them."
    raise InputError(f"surfaces.{flat.name}", f"cannot be meshed near {show(flat.to_global(xy[-1]))}", cure)
