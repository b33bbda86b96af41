"""Sections that face each peak from all sides.

Each keeps to the ground that is nearer to its own post than to any other. A short span to the next post or line support
gets one at its middle, with the whole span. Beyond a drop panel the distances start again from its edge.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from plita.checks.shear.edges import Edges, Sides
from plita.checks.shear.sections import NARROW, Found, Relief, Sections, section_axes, together
from plita.checks.shear.zones import Zones
from plita.meshes.merge import within

GAPS = np.array([0, 1, 2, 3, 5, 7])  # from the face, in effective depths
SPREAD = np.maximum(4, 2 + GAPS)  # depths that a section at a post runs on past each of its sides
ANGLES = np.radians(np.arange(0, 360, 45))


@dataclass(frozen=True, eq=False)
class _Fan:
    """Arrays are (zones, directions, 1), and distances count from the post's face."""

    zones: Zones
    axes: np.ndarray  # (zones, directions, 3, 3)
    face: np.ndarray  # from the centre
    side: np.ndarray  # half the post's width

    def meets(self, sides: Sides) -> tuple[np.ndarray, np.ndarray]:
        """The first of the sides in each direction, or −1, and its distance."""
        count, axes = self.axes.shape[1], self.axes.reshape(-1, 3, 3)
        at, sheet = (np.repeat(values, count, axis=0) for values in (self.zones.at, self.zones.sheet))
        reach = (self.face + self.zones.reach[:, None, None]).ravel()
        found, distance, _ = sides.crossings(at, axes[:, 0], axes[:, 1], sheet, reach)
        return found.reshape(self.face.shape), distance.reshape(self.face.shape) - self.face

    def sections(
        self, chosen: np.ndarray, gap: np.ndarray, width: np.ndarray, depth: np.ndarray, span: np.ndarray
    ) -> Found:
        index = np.nonzero(chosen)
        zone, axes = index[0], self.axes[index[:2]]
        offset, width, depth, span = (
            np.broadcast_to(values, chosen.shape)[index]
            for values in (np.maximum(self.face + gap, depth / 2), width, depth, span)
        )
        centre, zones = self.zones.at[zone] + offset[:, None] * axes[:, 0], self.zones[zone]
        relief = replace(Relief.none(len(zone)), span=span, direct=span == 0, bears=zones.bears)
        return Sections(centre, axes, zones.sheet, width, ~zones.post), relief, depth


def fans(edges: Edges, zones: Zones, depth: np.ndarray, critical: float) -> Found:
    """With the sections' effective depths."""
    one, other = _neighbours(zones)
    normal, wanted = _directions(zones, one, other, critical)
    wanted &= (zones.post | (zones[zones.post].nearest(zones.at, zones.sheet) < 0))[:, None]  # a post's sections rule
    axes = section_axes(normal, zones.axes[:, None, 2])
    fan = _Fan(zones, axes, *np.split(_extent(axes, zones.axes[:, None], zones.half[:, None]), 2, axis=2))
    wanted, post, d = wanted[..., None], zones.post[:, None, None], zones.depth[:, None, None]

    # The other posts: the distances to their near and far faces, and how far they stand to one side.
    x, y = np.split(np.einsum("pkab,pb->pka", axes[one, :, :2], zones.at[other] - zones.at[one]), 2, axis=2)
    length, width = np.split(_extent(axes[one], zones.axes[other, None], zones.half[other, None]), 2, axis=2)
    front, back, aside = x - length - fan.face[one], x + length - fan.face[one], np.abs(y) - width - fan.side[one]
    opposed = (zones.bears[one] != zones.bears[other]).any(axis=1)

    # The clear span to the next post or line support, and the distance to its far face.
    ahead = np.where((front > 0) & (aside < SPREAD[0] * d[one]), front, np.inf)
    span, past, alike = np.full(wanted.shape, np.inf), np.full(wanted.shape, np.nan), np.ones(wanted.shape, bool)
    np.minimum.at(span, one, ahead)
    first = np.isfinite(ahead) & (ahead <= span[one] + d[one] / 2)
    np.fmax.at(past, one, np.where(first, back, np.nan))
    np.logical_and.at(alike, one, ~(first & opposed[:, None, None]))
    line, distance = fan.meets(edges.supports)
    square = np.sum(np.vstack([edges.supports.inward, [0, 0, 0]])[line] * axes[:, :, :1], axis=3) < -0.9
    face = np.where(square, np.append(edges.face, np.nan)[line], np.nan)
    nearer = distance - face < span
    span, past, alike = np.fmin(span, distance - face), np.where(nearer, distance + face, past), alike & ~nearer
    side, step = fan.meets(edges.steps)
    stepped = (side >= 0) & post
    short = wanted & post & (span > 0.05 * d) & (span < (2 * critical + 1) * d) & ~(stepped & (step < span))

    gap, spread = GAPS * d, np.where(post, SPREAD, NARROW / 2) * d
    valid = wanted & (gap <= zones.reach[:, None, None] + 1e-9) & (post | (GAPS > 0)) & (~stepped | (gap < step))
    valid &= ~(short & (span < 2 * d)) | (gap > past) | (GAPS == 0) & (span > d)
    taken = np.maximum(front - gap[one], gap[one] - back) < np.maximum(gap[one], d[one] / 2) - 1e-6
    np.logical_and.at(valid, one, ~(taken & (aside < spread[one]) & (back > d[one] / 2)))
    close = opposed & (np.hypot(front, aside).min(axis=(1, 2)) < 3 * zones.depth[one])
    valid[one[close], :, 0] = False  # the sections between the two answer for their faces
    near = fan.sections(valid, gap, 2 * (fan.side + spread), d, gap)

    thin = np.append(depth[edges.beyond], 0)[side]
    gap = step + GAPS * thin
    valid = wanted & stepped & (GAPS > 0) & (critical + 2 >= GAPS) & (gap < span / 2)
    outside = fan.sections(valid, gap, 2 * (fan.face + step + SPREAD * thin), thin, GAPS * thin)

    gap = np.where(short, span, 0) / 2
    middle, relief, depths = fan.sections(short, gap, 2 * (fan.side + SPREAD[0] * d), d, span)
    ends = np.concatenate([-gap - 2 * fan.face - d, past + d - gap], axis=2)[short[..., 0]]
    # Between two of a kind the shear may run either way. What only passes through gets no relief in any case.
    relief = replace(relief, direct=np.ones(len(ends), bool), bears=relief.bears | alike[short][:, None], past=ends)
    return together(near, outside, (middle, relief, depths))


def _extent(axes: np.ndarray, own: np.ndarray, half: np.ndarray) -> np.ndarray:
    """Half of a rectangle, with its own axes, along the x and y of others."""
    return np.sum(np.abs(axes[..., :2, :] @ own[..., :2, :].mT) * half[..., None, :], axis=-1)


def _neighbours(zones: Zones) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a zone and another that is a post, in order of their distance."""
    if not len(zones.sheet):
        return np.empty(0, int), np.empty(0, int)
    one, other = within(KDTree(zones.at), zones.at, 2.2 * zones.reach + 3 * zones.half.max())
    kept = (one != other) & (zones.sheet[one] == zones.sheet[other]) & zones.post[other]
    order = np.argsort(np.linalg.norm(zones.at[one] - zones.at[other], axis=1)[kept].round(6), kind="stable")
    return one[kept][order], other[kept][order]


def _directions(zones: Zones, one: np.ndarray, other: np.ndarray, critical: float) -> tuple[np.ndarray, np.ndarray]:
    """(n, 12, 3) and which count: eight of the post's own, and four square to a skew row of its like.

    Among posts that stand close, as in a pile cap, a diagonal section would only wind between them.
    """
    x, y = np.einsum("nab,nb->an", zones.axes[one, :2], zones.at[other] - zones.at[one])
    gap = np.hypot(x, y) - zones.half[one].max(axis=1) - zones.half[other].max(axis=1)
    close = gap < (2 * critical + 1) * zones.depth[one]
    alike = np.flatnonzero(close & (zones.bears[one] == zones.bears[other]).all(axis=1))
    near, first = np.unique(one[alike], return_index=True)
    turn = np.zeros(len(zones.sheet))
    turn[near] = np.arctan2(y, x)[alike[first]]
    wanted = np.ones((len(turn), 12), bool)
    wanted[one[close], 1:8:2] = False
    wanted[:, 8:] = np.abs(np.sin(2 * turn))[:, None] > 0.1
    angles = np.c_[np.tile(ANGLES, (len(turn), 1)), turn[:, None] + ANGLES[::2]]
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1) @ zones.axes[:, :2], wanted
