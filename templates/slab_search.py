"""Finds the worst positions of a slab's loads: all are solved on one factorisation, and pairs by adding them up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy import sparse

from plita.fem.model import Model
from plita.fem.recovery import FIELDS, recover
from plita.fem.static import solve
from plita.fem.structure import Structure, build_structure
from plita.loads.actions import Load, NodalLoads, Patch
from plita.loads.cases import Case
from plita.templates.slab_loads import CLEARANCE, ZONES, Floor, Position

BLUR = 1.5  # cells; a smaller patch is widened to this, lest its place in a cell decide the ranking
RIVAL = 0.9  # a zone's worst for a layer is kept from this share of the worst anywhere, as the blur favours some zones
MOST_PARTS = 3  # along a side of a post or wheel, each with two of Gauss's points
# The Wood–Armer moment of each layer of steel is the greater of two sums of Mx, My and Mxy.
_LAYERS = np.array([[x, y, twist] for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1)) for twist in (1, -1)], np.float32)


@dataclass(frozen=True, eq=False)
class Pick:
    """One load in a position, or a stored load with the forklift beside it."""

    positions: tuple[Position, ...]
    peaks: np.ndarray  # (n, 2) where it bends the slab most, for the layers that it was picked for and in sagging


def search(model: Model, floor: Floor, positions: Sequence[Position]) -> list[Pick]:
    """For each load, the worst position in each zone comes first.

    Then come the worst for each layer of steel, the pairs, and the one that sinks most: that stands in a corner,
    where punching and the soil's pressure are worst.
    """
    moments, sinking, places = _responses(model, floor, positions)
    greatest = moments.max(axis=2).reshape(-1, 4, 2).max(axis=2)
    loads, zones = (np.array([getattr(position, key) for position in positions]) for key in ("load", "zone"))
    first: list[tuple[tuple[int, ...], int]] = []
    later: list[tuple[tuple[int, ...], int]] = []
    for load in dict.fromkeys(loads):
        for zone in ZONES:
            if len(own := np.flatnonzero((loads == load) & (zones == zone))):
                values = greatest[own] / greatest[loads == load].max()
                best, layer = np.unravel_index(values.round(4).argmax(), values.shape)
                first.append(((int(own[best]),), int(layer)))
                rivals = greatest[own].max(axis=0) >= RIVAL * greatest[loads == load].max(axis=0)
                later += [((int(own[values[:, n].round(4).argmax()]),), n) for n in range(4) if rivals[n]]
        if load != "forklift" and "forklift" in loads:
            later += _pairs(moments, positions, np.flatnonzero(loads == load), np.flatnonzero(loads == "forklift"))
        deepest = int(np.where(loads == load, sinking / sinking.max(), 0).round(4).argmax())
        later.append(((deepest,), int(greatest[deepest].argmax())))
    peaks: dict[tuple[int, ...], list[np.ndarray]] = {}
    for rows, layer in first + later:
        point = moments[list(rows), 2 * layer : 2 * layer + 2].sum(axis=0).max(axis=0).argmax()
        peaks.setdefault(rows, []).append(places[point])
    for rows, found in peaks.items():  # each position also has results of its own
        found += [places[moments[row, :4].max(axis=0).argmax()] for row in rows]
    return [Pick(tuple(positions[row] for row in rows), np.array(own)) for rows, own in peaks.items()]


def _responses(model: Model, floor: Floor, positions: Sequence[Position]) -> tuple[np.ndarray, ...]:
    """On the panel: the sums of `_LAYERS` (positions, 8, points), the greatest deflections, and the points."""
    structure = build_structure(model)
    cases = tuple(Case(str(row), tuple(own)) for row, own in enumerate(_loads(structure, floor, positions)))
    recovery = recover(solve(replace(structure, model=replace(model, cases=cases))))
    places = recovery.points.position[:, :2]
    own = recovery.points.surface == 0
    bending = recovery.at_points[:, own, FIELDS.index("Mx") : FIELDS.index("Mxy") + 1]
    sinking = -recovery.at_points[:, own, FIELDS.index("w")].min(axis=1)
    return _LAYERS @ bending.astype(np.float32).mT, sinking, places[own]


def _loads(structure: Structure, floor: Floor, positions: Sequence[Position]) -> list[list[Load]]:
    """Each position's loads. Posts and wheels, of which there are thousands, become nodal forces all at once."""
    patches = np.concatenate([position.patches for position in positions])
    owner = np.repeat(np.arange(len(positions)), [len(position.patches) for position in positions])
    middle, size = patches.mean(axis=1), patches[:, 1] - patches[:, 0]
    total = np.array([position.pressure for position in positions])[owner] * size.prod(axis=1)
    parts = np.ceil(size.max(axis=1) / (2 * floor.cell))
    small = (parts == 1) | np.array([position.load != "goods" for position in positions])[owner]
    count = int(min(parts[small].max(initial=1), MOST_PARTS))
    along = (np.arange(count)[:, None] + 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).ravel() / count
    gauss = np.array(list(product(along, repeat=2)))

    panel, half = middle // floor.size * floor.size, np.maximum(size, BLUR * floor.cell) / 2
    low, high = np.clip([middle - half, middle + half], panel, panel + floor.size)[:, small, None]
    forces = np.zeros((len(positions), structure.size))
    if small.any():
        hits = structure.locate(np.pad((low + gauss * (high - low)).reshape(-1, 2), ((0, 0), (0, 1)))).nearest()
        patch = np.flatnonzero(small)[hits.point // len(gauss)]
        entries = -total[patch] / len(gauss), (owner[patch], 6 * np.arange(len(patch)) + 2)
        points = sparse.csr_array(entries, shape=(len(positions), 6 * len(patch)))
        forces = (points @ structure.motion(hits.cell, hits.xy)).toarray()
    nodes, on = np.arange(len(structure.mesh.nodes)), tuple(surface.name for surface in structure.model.surfaces)
    loads: list[list[Load]] = [[NodalLoads("slab", nodes, own.reshape(-1, 6))] for own in forces]
    for index in np.flatnonzero(~small):
        (x, y), (a, b) = middle[index], size[index]
        loads[owner[index]].append(Patch("slab", on, (x, y, 0), (a, b), total[index]))
    return loads


def _pairs(
    moments: np.ndarray, positions: Sequence[Position], stored: np.ndarray, trucks: np.ndarray
) -> list[tuple[tuple[int, int], int]]:
    """For each layer, the worst pair of a stored load and a forklift whose wheels are clear of it."""
    wheels, rolling = np.array([positions[row].taken for row in trucks]), moments[trucks]
    worst = np.full((len(stored), len(trucks), 4), -np.inf)
    for index, row in enumerate(stored):
        taken = positions[row].taken[:, None, None]
        apart = np.maximum(taken[..., 0, :] - wheels[..., 1, :], wheels[..., 0, :] - taken[..., 1, :]).max(axis=-1)
        clear = (apart >= CLEARANCE - 1e-5).all(axis=(0, 2))
        worst[index, clear] = (rolling[clear] + moments[row]).max(axis=2).reshape(-1, 4, 2).max(axis=2)
    if not np.isfinite(worst).any():
        return []
    one, other = np.unravel_index(worst.reshape(-1, 4).argmax(axis=0), worst.shape[:2])
    return [((int(stored[one[layer]]), int(trucks[other[layer]])), layer) for layer in range(4)]
