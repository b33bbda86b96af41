"""Triangles (n, 3, any number of coordinates), and their parts on one side of a plane."""

import numpy as np


def halves(corners: np.ndarray) -> np.ndarray:
    """The first and then the second triangle of each cell (n, 4, ...). Of a triangle, the second has no area."""
    return np.concatenate([corners[:, :3], corners[:, [0, 2, 3]]])


def below(triangles: np.ndarray, heights: np.ndarray, slack: float = 0) -> tuple[np.ndarray, np.ndarray]:
    """The parts where a linear height (n, 3) is negative: the triangle that each came from, and the parts."""
    order = np.argsort(heights, axis=1)
    heights, triangles = np.take_along_axis(heights, order, 1), np.take_along_axis(triangles, order[..., None], 1)
    inside = (heights <= slack).sum(axis=1)

    def cut(low: int, high: int) -> np.ndarray:
        share = np.clip(-heights[:, low] / np.maximum(heights[:, high] - heights[:, low], 1e-30), 0, 1)
        return triangles[:, low] + share[:, None] * (triangles[:, high] - triangles[:, low])

    a, b, c = np.moveaxis(triangles, 1, 0)
    parts = [(3, a, b, c), (1, a, cut(0, 1), cut(0, 2)), (2, a, b, cut(1, 2)), (2, a, cut(1, 2), cut(0, 2))]
    source = np.concatenate([np.flatnonzero(inside == count) for count, *_ in parts])
    return source, np.concatenate([np.stack(points, axis=1)[inside == count] for count, *points in parts])
