"""Design forces round peaks: means across the strip, which keep the sum on every cut.

A peak has a window in the surface's own axes, or square to a free edge nearby.
On each cut through it, Mx, Nx and Qx are replaced by their mean along
y within the window, and likewise for y. Twist and in-plane shear change sign at the peak, so each half keeps its own.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from plita.fem.means import Means, interpolation, inward, sheets, turned
from plita.fem.patch_recovery import turn_between
from plita.fem.recovery import Recovery
from plita.meshes.merge import within

ALONG = 10  # samples on each half of a cut
SPREAD = np.linspace(-5, 5, 6) / 6  # cuts that stand for a force spread over its post
CROSSING = 0.5  # the least cosine between a column and the normal of a surface that it stands on
OFF_PLANE = 0.3  # the slope at which a surface no longer counts as passing through a peak


@dataclass(frozen=True, eq=False)
class Windows:
    """Of n peaks."""

    at: np.ndarray  # (n, 3)
    axes: np.ndarray  # (n, 3, 3) of the loaded area
    half: np.ndarray  # (n, 2) its half sides, or 0
    width: np.ndarray  # (n,) that a window adds to the loaded area
    at_face: np.ndarray  # (n,) a column: cuts inside it are read at its face
    spread: np.ndarray  # (n,) the analysis has the force at a point, though it acts on the whole area
    edge: np.ndarray  # (n, 3) the direction of that edge, or 0

    def frame(self, peak: np.ndarray, axes: np.ndarray) -> np.ndarray:
        """The windows' axes, from the surface's own (m, 3, 3)."""
        x, y = np.einsum("nab,nb->an", axes[:, :2], self.edge[peak])
        angle = np.angle((x + 1j * y) ** 4) / 4 * (np.hypot(x, y) > 0.9)
        cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
        return np.stack([cos * axes[:, 0] + sin * axes[:, 1], cos * axes[:, 1] - sin * axes[:, 0], axes[:, 2]], axis=1)

    def extent(self, peak: np.ndarray, axes: np.ndarray) -> np.ndarray:
        """(m, 2): half of a loaded area along the x and y of other axes; a skew square keeps its side."""
        turn = axes[:, :2] @ self.axes[peak, :2].mT
        lying = np.abs(np.sum(axes[:, 2] * self.axes[peak, 2], axis=1)) > CROSSING
        return np.linalg.norm(turn * self.half[peak, None], axis=2) * lying[:, None]

    def owners(self, positions: np.ndarray, axes: np.ndarray) -> np.ndarray:
        """The nearest peak whose window holds each position, or −1."""
        radii = np.sqrt(2 + OFF_PLANE) * (self.half.max(axis=1) + self.width / 2)
        peak, place = within(KDTree(positions, balanced_tree=False, compact_nodes=False), self.at, radii)
        frame = self.frame(peak, axes[place])
        local = np.abs(np.einsum("nab,nb->na", frame, positions[place] - self.at[peak]))
        gap = local[:, :2] - self.extent(peak, frame)
        held = gap.max(axis=1) <= self.width[peak] / 2 + 1e-6
        held &= local[:, 2] <= OFF_PLANE * np.hypot(local[:, 0], local[:, 1]) + 0.02 * self.width[peak]
        distance = np.linalg.norm(np.maximum(gap, 0), axis=1) + np.minimum(gap.max(axis=1), 0)
        order = np.flatnonzero(held)[np.argsort(np.round(distance[held], 7), kind="stable")]
        owned, first = np.unique(place[order], return_index=True)
        owners = np.full(len(positions), -1)
        owners[owned] = peak[order[first]]
        return owners


@dataclass(frozen=True, eq=False)
class Averaging:
    rows: np.ndarray  # the result points in windows
    means: Means  # four blocks of those rows: across x, across y, and the same for the point's own half
    faded: np.ndarray  # (rows,) how much of its half's own twist a point takes: none on a loaded area's axes
    turn: tuple[np.ndarray, np.ndarray]  # cosine and sine from the window's axes to the point's

    def __call__(self, forces: np.ndarray) -> np.ndarray:
        """From (solved, P, 8) to (solved, rows, 8)."""
        x, y, half_x, half_y = np.split(self.means(forces), 4, axis=1)
        values = (x + y + (half_x + half_y - x - y) * self.faded[:, None]) / 2
        values[..., [0, 3, 6]], values[..., [1, 4, 7]] = x[..., [0, 3, 6]], y[..., [1, 4, 7]]
        return turned(values, *self.turn)


def average(recovery: Recovery, windows: Windows, near: np.ndarray) -> Averaging:
    """`near` is the peak of each result point, or −1."""
    points, rows = recovery.points, np.flatnonzero(near >= 0)
    count, point = len(rows), np.tile(rows, 2)
    axis, peak, axes = np.repeat([0, 1], count), near[point], windows.frame(near[point], points.axes[point])
    each, panel = np.arange(2 * count), sheets(points, points.on_joint)
    normal, along, extent = axes[each, axis], axes[each, 1 - axis], windows.extent(peak, axes)
    offset = points.position[point] - windows.at[peak]
    x, y = np.sum(offset * normal, axis=1), np.sum(offset * along, axis=1)
    nudge = np.sum(inward(recovery, point) * normal, axis=1)

    strip, shift = _cuts(windows, peak, x, extent[each, axis])
    centres = points.position[point[strip]] - y[strip, None] * along[strip]
    centres += (shift + nudge[strip] * (shift == 0))[:, None] * normal[strip]
    keys = np.c_[np.round(np.c_[centres, along[strip], normal[strip]], 7) + 0.0, peak[strip], panel[point[strip]]]
    _, first, cut = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    one = strip[first]

    reach = extent[one, 1 - axis[one]] + windows.width[peak[one]] / 2
    steps = reach[:, None] * (np.arange(-ALONG, ALONG) + 0.5) / ALONG
    samples = (centres[first, None] + steps[..., None] * along[one, None]).reshape(-1, 3)
    source = np.repeat(one, 2 * ALONG)
    kept = np.flatnonzero(windows.owners(samples, axes[source]) == peak[source])
    found, corners, weights = interpolation(recovery, samples[kept], panel, panel[point[source[kept]]])
    half = np.repeat(kept[found] // ALONG, 4)  # each cut has two rows
    halves = 2 * len(one)
    sums = Means.of(
        points,
        np.concatenate([np.repeat(axes[one], 2, axis=0), axes[:count]]),
        np.r_[half, halves + np.arange(count)],
        np.r_[corners.ravel(), rows],
        np.r_[weights.ravel(), np.ones(count)],
    )

    # A strip takes both halves of its cuts, or its own half. Failing samples, it keeps its own forces.
    sides = np.stack([y[strip] < 1e-6, y[strip] > -1e-6], axis=1)
    row = np.r_[np.repeat(strip, 2), np.repeat(strip, 2)[sides.ravel()] + 2 * count]
    columns = 2 * cut.reshape(-1, 1) + [0, 1]
    column = np.r_[columns.ravel(), columns[sides]]
    found_in = np.bincount(row, np.bincount(half, minlength=halves)[column] / 4, 4 * count)
    bare = np.flatnonzero(found_in == 0)
    values = np.r_[1 / np.maximum(found_in[row], 1), np.ones(len(bare))]
    places = np.r_[row, bare], np.r_[column, halves + bare % count]
    beside = np.minimum(np.abs(x) / np.maximum(extent[each, axis], 1e-9) + (extent[each, axis] == 0), 1)
    means = sums.mixed(sparse.csr_array((values, places), shape=(4 * count, halves + count)))
    return Averaging(rows, means, beside[:count] * beside[count:], turn_between(axes[:count], points.axes[rows]))


def _cuts(windows: Windows, peak: np.ndarray, x: np.ndarray, half: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cuts that each strip reads: its index, and their distance from the strip's own."""
    inside = np.abs(x) < half - 1e-6
    at_face, spread = inside & windows.at_face[peak], inside & windows.spread[peak]
    plain, spreads = np.flatnonzero(~at_face & ~spread), np.flatnonzero(spread)
    ahead, behind = np.flatnonzero(at_face & (x > -1e-6)), np.flatnonzero(at_face & (x < 1e-6))
    shifts = [np.zeros(len(plain)), (half - x)[ahead], (-half - x)[behind]]
    shifts.append(np.outer(half[spreads], SPREAD).ravel())
    return np.r_[plain, ahead, behind, np.repeat(spreads, len(SPREAD))], np.concatenate(shifts)
