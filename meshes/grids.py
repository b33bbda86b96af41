"""The grid lines of flat surfaces, chosen so that neighbours agree along their contacts."""

from dataclasses import dataclass

import numpy as np

from plita.meshes.geometry import Flat, Geometry, check_count
from plita.meshes.imprints import Drawing
from plita.meshes.segments import distinct, divide, stations

Axis = tuple[int, int]  # a surface, and 0 for its x or 1 for its y
Grid = list[np.ndarray]  # the positions of a surface's lines along its x and along its y
GROWTH = 2  # of the element size from one band round a refinement to the next


@dataclass(frozen=True)
class _Link:
    """Between `low` and `high`, a line at s on one axis continues at shift + sense · s on another."""

    source: Axis
    target: Axis
    low: float
    high: float
    shift: float
    sense: float

    def carry(self, places: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
        within = (places >= self.low - tolerance) & (places <= self.high + tolerance)
        return within, self.shift + self.sense * places[within]


def direction(segments: np.ndarray, tolerance: float) -> np.ndarray:
    """0 for plane segments along x, 1 along y, and −1 for skew ones."""
    span = np.abs(segments[..., 1, :] - segments[..., 0, :])
    return np.where(span.min(axis=-1) <= np.minimum(tolerance, 5e-3 * span.max(axis=-1)), span.argmax(axis=-1), -1)


def grid_lines(
    flats: dict[int, Flat],
    drawings: dict[int, Drawing],
    contacts: dict[tuple[int, int], np.ndarray],
    geometry: Geometry,
    fineness: float,
) -> dict[int, Grid]:
    """Each surface's grid. Of two neighbours, the finer wins."""
    tolerance = geometry.tolerance
    links = _links(flats, contacts, tolerance)
    bands = {(index, axis): _bands(flat, axis, geometry) for index, flat in flats.items() for axis in (0, 1)}
    breaks = {key: _own_breaks(drawings[key[0]], key[1], bands[key], tolerance) for key in bands}
    for _ in range(2 * len(flats)):
        before = sum(map(len, breaks.values()))
        for link in links:
            _, carried = link.carry(breaks[link.source], tolerance)
            breaks[link.target] = _add(breaks[link.target], carried, tolerance)
        if sum(map(len, breaks.values())) == before:
            break
    counts = {key: _counts(flats[key[0]], key[1], breaks[key], bands[key], geometry, fineness) for key in breaks}
    for _ in range(len(flats)):
        for link in links:
            within, middles = link.carry((breaks[link.source][1:] + breaks[link.source][:-1]) / 2, 0)
            gaps = np.clip(np.searchsorted(breaks[link.target], middles) - 1, 0, len(counts[link.target]) - 1)
            np.maximum.at(counts[link.target], gaps, counts[link.source][within])
    sizes = {index: counts[index, 0].sum() * counts[index, 1].sum() for index in flats}
    if sizes:
        largest = flats[max(sizes, key=sizes.__getitem__)]
        own = "divisions" if largest.divisions else "size" if largest.size else ""
        check_count(sum(sizes.values()), f"surfaces.{largest.name}.{own}" if own else "mesh.size")
    return {index: [stations(breaks[index, axis], counts[index, axis]) for axis in (0, 1)] for index in flats}


def _links(flats: dict[int, Flat], contacts: dict[tuple[int, int], np.ndarray], tolerance: float) -> list[_Link]:
    links = []
    for pair, segments in contacts.items():
        for one, other in (pair, pair[::-1]):
            here, there = (flats[index].to_local(segments)[..., :2] for index in (one, other))
            for a, b in zip(here, there, strict=True):
                axis, onto = int(direction(a, tolerance)), int(direction(b, tolerance))
                if axis >= 0 and onto >= 0:
                    sense = np.sign((a[1, axis] - a[0, axis]) * (b[1, onto] - b[0, onto]))
                    low, high = np.sort(a[:, axis])
                    links.append(_Link((one, axis), (other, onto), low, high, b[0, onto] - sense * a[0, axis], sense))
    return links


def _bands(flat: Flat, axis: int, geometry: Geometry) -> np.ndarray:
    """Rows (low, high, size): stretches of an axis that refinements ask to be finer, coarsening outward."""
    bands = []
    for refinement in geometry.refinements:
        local = flat.to_local(np.array(refinement.points))
        low, high = local.min(axis=0) - refinement.reach, local.max(axis=0) + refinement.reach
        bounds = np.reshape(flat.polygon.bounds, (2, 2))
        if low[2] <= 0 <= high[2] and (low[:2] < bounds[1]).all() and (high[:2] > bounds[0]).all():
            size, margin = refinement.size, 0.0
            while size < (flat.size or geometry.size):
                bands.append((low[axis] - margin, high[axis] + margin, size))
                size *= GROWTH
                margin += 2 * size
    return np.array(sorted(bands, key=lambda band: band[::-1])).reshape(-1, 3)


def _add(breaks: np.ndarray, more: np.ndarray, clearance: float) -> np.ndarray:
    clear = np.abs(more[:, None] - breaks).min(axis=1, initial=np.inf) > clearance
    inside = (more > breaks[0]) & (more < breaks[-1])
    return np.sort(np.concatenate([breaks, distinct(more[clear & inside], clearance)]))


def _own_breaks(drawing: Drawing, axis: int, bands: np.ndarray, tolerance: float) -> np.ndarray:
    straight = drawing.segments[direction(drawing.segments, tolerance) >= 0]
    ends = drawing.segments[..., axis]
    needed = np.concatenate([straight[..., axis].ravel(), drawing.points[:, axis]])
    breaks = _add(np.array([ends.min(), ends.max()]), needed, tolerance)
    for low, high, size in bands:
        breaks = _add(breaks, np.array([low, high]), max(size / 2, tolerance))
    return breaks


def _counts(
    flat: Flat, axis: int, breaks: np.ndarray, bands: np.ndarray, geometry: Geometry, fineness: float
) -> np.ndarray:
    size = np.ptp(breaks) / flat.divisions[axis] if flat.divisions else flat.size or geometry.size
    middles = (breaks[1:] + breaks[:-1])[:, None] / 2
    banded = np.where((middles > bands[:, 0]) & (middles < bands[:, 1]), bands[:, 2], size)
    return divide(np.diff(breaks), banded.min(axis=1, initial=size), fineness)
