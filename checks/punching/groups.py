"""Loaded areas that stand so close together that they may punch as one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from plita.checks.punching.areas import Areas, Loaded, nominal_depth
from plita.messages import Message

CONTENDS = 0.85  # a group whose mean shear is below this share of its worst member's cannot govern
APART = 0.7  # nor can one whose perimeters do not meet, below this share of the worst of its part


def find_groups(maker: Areas, singles: Sequence[Loaded]) -> Iterator[Loaded]:
    """Every close pair, and the clusters that form as ever wider gaps are closed, among areas that push one way.

    A group is tried well before its members' perimeters meet, so that none appears suddenly in a thicker slab.
    """
    if len(singles) < 2:
        return
    slab, rules = maker.slab, maker.rules
    faces = np.array([area.face for area in singles], dtype=object)
    depths = np.array([nominal_depth(maker.bases[area.surface], area.thickness) for area in singles])
    distances = rules.slope * rules.contour * depths
    lengths = _lengths(faces, distances, slab.outline)
    forces = np.array([area.direct[0] * (area.direct[0] * area.own[0] > 0) for area in singles])
    worst = np.abs(forces).max(axis=1) / (lengths * depths)
    hosts = np.array([area.hosts[0] for area in singles])
    pairs = shapely.STRtree(faces).query(faces, "dwithin", shapely.length(faces) + 8 * distances).T
    pairs = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
    gaps = shapely.distance(*faces[pairs.T]).round(4)
    pairs, gaps = pairs[np.argsort(gaps)], np.sort(gaps)
    found: set[tuple[int, ...]] = set()
    for acting in np.unique(np.concatenate([forces.T > 0, forces.T < 0]), axis=0):
        both = acting[pairs].all(axis=1)
        found.update(_clusters(pairs[both].tolist(), gaps[both].tolist()))
    for group in map(list, sorted(found)):
        signs = np.sign(forces[group])
        together = np.abs(forces[group].sum(axis=0)) * (signs == signs[0]).all(axis=0)
        face = shapely.convex_hull(shapely.geometrycollections(faces[group]))
        # Where only some of them stand on a drop panel, the perimeter goes round that too.
        covered = [(step, shapely.intersects(step, faces[group])) for step, _ in slab.steps]
        steps = [step for step, on in covered if on.any() and not on.all() and step.area < 4 * face.length**2]
        face = shapely.convex_hull(shapely.geometrycollections([face, *steps]))
        depth = min(depths[group].min(), slab.thickness[slab.under(face)].min())
        length = _lengths(np.array([face]), np.array([rules.slope * rules.contour * depth]), slab.outline)[0]
        least = CONTENDS * worst[group].max()
        if shapely.distance(faces[group[0]], faces[group[1:]]).min() > 2 * distances[group].max():
            least = max(least, APART * min(worst[hosts == host].max() for host in hosts[group]))
        if together.max() / (length * depth) > least:
            members = tuple(index for one in group for index in singles[one].members)
            if area := maker.make(Message("group of {count}", count=len(group)), face, members):
                yield replace(area, own=area.own * (together > 0), core=maker.core(area), deeper=np.inf)


def _lengths(faces: np.ndarray, distances: np.ndarray, outline: shapely.Geometry) -> np.ndarray:
    """Roughly, of the perimeters."""
    rings = shapely.get_exterior_ring(shapely.buffer(faces, distances, quad_segs=3))
    return np.maximum(shapely.length(shapely.intersection(rings, outline)), shapely.length(rings) / 5)


def _clusters(pairs: list[list[int]], gaps: list[float]) -> Iterator[tuple[int, ...]]:
    """Single linkage. Equal gaps close at once, so the order of the areas does not matter."""
    cluster: dict[int, frozenset[int]] = {}
    grown = []
    for (one, other), gap, following in zip(pairs, gaps, [*gaps, np.inf][1:], strict=True):
        yield one, other
        if other not in (own := cluster.get(one, frozenset([one]))):
            both = own | cluster.get(other, frozenset([other]))
            cluster.update(dict.fromkeys(both, both))
            grown.append(one)
        if following > gap:
            yield from (tuple(sorted(members)) for members in {cluster[one] for one in grown})
            grown = []
