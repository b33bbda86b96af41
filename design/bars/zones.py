"""The cheapest zones over a grid of cells, by dynamic programming over straight cuts.

Bars run along the first axis. All candidate base meshes are solved at once, along the arrays' last axis.
"""

from collections.abc import Iterator

import numpy as np

from plita.design.bars.layout import TOUCH

Size = tuple[int, int]


class Zoning:
    """The cost (m³ of steel) of making any block of cells one zone.

    boxes (nx, ny, 4, bases): the bounds x0, y0, −x1, −y1 of what the base leaves uncovered, or infinity.
    allowed (nx, ny, bases): bit k is set if extra bars of the k-th diameter serve the whole cell.
    """

    def __init__(
        self,
        boxes: np.ndarray,
        allowed: np.ndarray,
        *,
        spacings: np.ndarray,
        diameters: np.ndarray,
        anchorages: np.ndarray,
        ends: tuple[float, float],
    ) -> None:
        self.boxes, self.allowed = boxes, allowed
        self.size: Size = (allowed.shape[0], allowed.shape[1])
        self.costs: dict[Size, np.ndarray] = {}
        section = np.pi / 4 * diameters**2
        row = boxes, allowed
        for w in range(1, self.size[0] + 1):
            if w > 1:
                row = np.minimum(row[0][:-1], row[0][1:]), row[1][:-1] & row[1][1:]
            box, bits = row
            for h in range(1, self.size[1] + 1):
                if h > 1:
                    box, bits = np.minimum(box[:, :-1], box[:, 1:]), bits[:, :-1] & bits[:, 1:]
                needed = np.isfinite(box[:, :, 0])
                x0, y0, x1, y1 = (np.where(needed, box[:, :, i], 0.0) for i in range(4))
                k = _thinnest(bits)
                length = np.minimum(anchorages[k] - x1, ends[1]) - np.maximum(x0 - anchorages[k], ends[0])
                number = np.maximum(np.ceil((-y1 - y0) / spacings - TOUCH), 1)
                cost = np.where(bits > 0, section[k] * number * np.maximum(length, TOUCH), np.inf)
                self.costs[w, h] = np.where(needed, cost, 0.0)

    def best(self, penalty: float) -> dict[Size, np.ndarray]:
        """The least cost of every block, when each zone costs `penalty` more."""
        best: dict[Size, np.ndarray] = {}
        for (w, h), cost in self.costs.items():
            least = np.where(cost > 0, cost + penalty, 0.0)
            nx, ny = cost.shape[:2]
            for cut in range(1, w):
                np.minimum(least, best[cut, h][:nx] + best[w - cut, h][cut:], out=least)
            for cut in range(1, h):
                np.minimum(least, best[w, cut][:, :ny] + best[w, h - cut][:, cut:], out=least)
            best[w, h] = least
        return best

    def zones(self, best: dict[Size, np.ndarray], penalty: float, base: int) -> Iterator[tuple[np.ndarray, int]]:
        """The bounds and the index of the diameter of each zone in one base's best division."""
        blocks = [(0, 0, *self.size)]
        while blocks:
            i, j, w, h = blocks.pop()
            least = best[w, h][i, j, base]
            if least == 0:
                continue
            if least == self.costs[w, h][i, j, base] + penalty:
                cells = slice(i, i + w), slice(j, j + h)
                bits = np.bitwise_and.reduce(self.allowed[cells][..., base], axis=None)
                yield self.boxes[cells][..., base].min(axis=(0, 1)) * [1, 1, -1, -1], int(_thinnest(bits))
                continue
            cuts = [((i, j, c, h), (i + c, j, w - c, h)) for c in range(1, w)]
            cuts += [((i, j, w, c), (i, j + c, w, h - c)) for c in range(1, h)]
            blocks += min(cuts, key=lambda cut: sum(best[b[2], b[3]][b[0], b[1], base] for b in cut))


def _thinnest(bits: np.ndarray) -> np.ndarray:
    """The index of the lowest set bit, or −1."""
    return np.frexp(bits & -bits)[1] - 1
