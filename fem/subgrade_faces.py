"""Which subgrade lies under the structure, and which of that was drawn with the soil on top."""

from dataclasses import replace

import numpy as np
import shapely

from plita.fem.model import Model
from plita.fem.structure import Structure
from plita.fem.supports import Supports
from plita.meshes.geometry import Flat, Revolved, Shape

WALL = 0.1  # a cell whose normal rises or falls by less is upright
LOOKS_DOWN = -0.3  # a wall may lean over by this much


def bedded_cells(structure: Structure) -> np.ndarray:
    """(E,): whether a cell has a subgrade, and is no wall."""
    return (structure.per_cell(lambda _, zone: zone.subgrade.c1) > 0) & (np.abs(structure.mesh.axes[:, 2, 2]) > WALL)


def face_down(structure: Structure, supports: Supports) -> np.ndarray:
    """(E,): the cells of a base whose z points down. A roof in the soil looks alike, but stands on something."""
    mesh, bedded = structure.mesh, bedded_cells(structure)
    found = bedded & (mesh.axes[:, 2, 2] < LOOKS_DOWN)
    for index in np.unique(mesh.surface[found]):
        own = found & (mesh.surface == index)
        found[own] = not _is_roof(structure, supports, own, bedded & ~own)
    return found


def base_cells(structure: Structure, supports: Supports) -> np.ndarray:
    """(E,): the cells that rest on the soil."""
    return (bedded_cells(structure) & (structure.mesh.axes[:, 2, 2] > 0)) | face_down(structure, supports)


def _is_roof(structure: Structure, supports: Supports, own: np.ndarray, bedded: np.ndarray) -> bool:
    """Whether cells span between lower supports or footings. A pit is lower too, but not under its raft."""
    mesh = structure.mesh
    centres, areas = mesh.centres[own], mesh.areas[own]
    level = np.average(centres[:, 2] - structure.thickness[own], weights=areas)
    feet = np.intersect1d(np.flatnonzero(supports.fixed[:, 2] | (supports.springs[:, 2] > 0)), mesh.cells)
    feet, lower = feet[mesh.nodes[feet, 2] < level], bedded & (mesh.centres[:, 2] < level)
    if lower.any():
        plans = shapely.STRtree(shapely.polygons(mesh.nodes[mesh.cells[own], :2]))
        if plans.query(shapely.points(mesh.centres[lower, :2]), "intersects").size:
            feet = np.union1d(feet, mesh.cells[lower])
    hull = shapely.multipoints(mesh.nodes[feet, :2]).convex_hull
    return bool(areas @ shapely.intersects_xy(hull, centres[:, :2]) > 0.3 * areas.sum())


def turned_over(model: Model, names: list[str]) -> Model:
    """The model with the z of these surfaces reversed. Their x keeps its line."""
    surfaces = (replace(item, shape=_turned(item.shape)) if item.name in names else item for item in model.surfaces)
    return replace(model, surfaces=tuple(surfaces))


def _turned(shape: Shape) -> Shape:
    if isinstance(shape, Flat):
        return replace(shape, corners=np.roll(shape.corners[::-1], 2, axis=0))
    if isinstance(shape, Revolved):
        return replace(shape, profile=shape.profile[::-1])
    cells = shape.cells
    triangle = (cells[:, 2] == cells[:, 3])[:, None]
    return replace(shape, cells=np.where(triangle, cells[:, [1, 0, 2, 3]], cells[:, [1, 0, 3, 2]]))
