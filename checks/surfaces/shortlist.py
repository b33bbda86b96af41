"""Of very many ultimate combinations, those that can govern the points of a slab in pure bending.

There the steel grows with the moment in some direction, so a point keeps the combinations that give the most of any
such measure. With membrane forces, in shear and in service the demand is not so simple, and all are kept.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from plita.design.plate import PlateDesign
from plita.messages import Message

MANY = 200  # ultimate combinations; up to here, all are tried at every point
NOTE = Message(
    "Of the ultimate combinations, points without membrane forces were designed for those that give them the greatest "
    "moment in any direction. Shear and service were checked under all of theirs."
)
POINTS_AT_ONCE = 8

_TURNS = np.arange(48) * np.pi / 48
_BENDING = np.r_[
    np.c_[np.cos(_TURNS) ** 2, np.sin(_TURNS) ** 2, np.sin(2 * _TURNS)],
    [(x, 1 - x, twist) for x, twist in product((0, 1), (1, -1))],  # Wood and Armer's sums
    [(0, 0, 1)],
]


def shortlist(forces: np.ndarray) -> np.ndarray:
    """(k, n): rows of forces (combinations, n, 8), for each point its own."""
    count, points = forces.shape[:2]
    if count <= MANY or forces[..., 3:6].any():
        return np.broadcast_to(np.arange(count)[:, None], (count, points))
    by_point, kept = forces.transpose(1, 2, 0).astype(np.float32, order="C"), np.zeros((points, count), dtype=bool)
    for rows in np.array_split(np.arange(points), 1 + points // POINTS_AT_ONCE):
        values = _BENDING.astype(np.float32) @ by_point[rows, :3]
        kept[rows[:, None], np.c_[values.argmin(axis=2), values.argmax(axis=2)]] = True
        twist = np.abs(by_point[rows, 2:3])
        for moments in (by_point[rows, :2], -by_point[rows, :2]):  # Wood and Armer's, with the other direction's relief
            designed = moments + twist**2 / np.maximum(twist, -moments[:, ::-1]).clip(1e-9)
            kept[rows[:, None], designed.argmax(axis=2)] = True
    return np.sort(np.argsort(~kept, axis=1, kind="stable")[:, : kept.sum(axis=1).max()], axis=1).T


def picked(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return values if len(rows) == len(values) else values[rows, np.arange(rows.shape[1])]


def renumbered(design: PlateDesign, rows: np.ndarray, count: int) -> PlateDesign:
    """With its combinations counted among all again; `count` of them are ultimate."""
    if len(rows) == count:
        return design

    def among_all(index: np.ndarray) -> np.ndarray:
        own = index.reshape(rows.shape[1], -1).clip(0, len(rows) - 1)
        found = np.take_along_axis(rows.T, own, axis=1).reshape(index.shape)
        return np.select([index < 0, index < len(rows)], [-1, found], index + count - len(rows))

    checks = {name: replace(check, combination=among_all(check.combination)) for name, check in design.checks.items()}
    checks["shear"] = design.checks["shear"]
    return replace(design, combination=among_all(design.combination), checks=checks, notes=(*design.notes, NOTE))
