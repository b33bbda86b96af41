"""Searches on whole arrays: for a root between 0 and 1, and for the least steel that holds."""

from collections.abc import Callable
from typing import Any

import numpy as np

from plita.design.calculation import SLACK
from plita.design.strips import Array, Index, Mask

Use = Callable[[Any, Array], Array]


def boundary(below: Callable[[Array], Mask], shape: tuple[int, ...], bits: int) -> Array:
    """Where `below` stops holding between 0 and 1, rounded up. Short arrays try 15 values at a time, long ones one."""
    at_once = 4 if np.prod(shape) < 200 else 1
    low, step, trials = np.zeros(shape), 1.0, np.arange(1, 2**at_once).reshape(-1, *(1 for _ in shape))
    for _ in range(bits // at_once):
        step /= 2**at_once
        low = low + step * np.logical_and.accumulate(below(low + step * trials), axis=0).sum(axis=0)
    return low + step


def least_addition(use: Use, room: Array) -> Array:
    """The least steel to add to each member, within `room`, so that all its combinations hold; or infinity.

    `use(index, added)` is the utilisation at an index into (members, combinations). Only each member's
    worst combination is solved for, and then all are checked again.
    """
    added = np.zeros(len(room))
    open_ = np.flatnonzero(room >= 0)
    added[room < 0] = np.inf
    while len(open_):
        used = use(open_, added[open_, None])
        failing = used.max(axis=1) > SLACK
        open_, worst = open_[failing], used.argmax(axis=1)[failing]
        added[open_] = _least_for(use, (open_, worst), added[open_], room[open_])
        open_ = open_[np.isfinite(added[open_])]
    return added


def _least_for(use: Use, index: tuple[Index, Index], low: Array, high: Array) -> Array:
    def used(added: Array) -> Array:
        return use(tuple(np.broadcast_to(rows, added.shape) for rows in index), added)

    share = boundary(lambda shares: used(low + shares * (high - low)) > 1, low.shape, 20)
    return np.where(used(high) <= 1, low + share * (high - low), np.inf)
