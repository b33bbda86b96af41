"""What holds columns sideways, which sets their effective lengths."""

import numpy as np

from plita.fem.results import AnalysisResults
from plita.meshes.merge import components

KINK = np.cos(np.radians(30))


def free_runs(fields: AnalysisResults) -> tuple[np.ndarray, np.ndarray]:
    """For each bar: the length between the nearest points that hold it sideways, and whether an end is free."""
    mesh, supports, bars = fields.mesh, fields.solution.supports, fields.structure.bars
    original = fields.structure.ties.original
    nodes, bar = original[mesh.bars].ravel(), np.repeat(np.arange(len(mesh.bars)), 2)
    along, meeting = bars.axes[bar, 0], np.bincount(nodes)[nodes]
    loose = ~(supports.fixed | (supports.springs > 0))[nodes, :3]
    supported = (loose * (1 - along**2)).sum(axis=1) < 0.1
    held = supported | np.isin(nodes, original[mesh.cells]) | (meeting > 2)
    passing = np.flatnonzero(~held & (meeting == 2) & ~np.isin(nodes, nodes[held]))
    pairs = passing[np.argsort(nodes[passing], kind="stable")].reshape(-1, 2)
    straight = np.abs(np.sum(along[pairs[:, 0]] * along[pairs[:, 1]], axis=1)) > KINK
    run = components(len(mesh.bars), bar[pairs[straight]])
    return np.bincount(run, bars.length)[run], np.isin(run, run[bar[~held & (meeting == 1)]])


def may_sway(fields: AnalysisResults) -> bool:
    """Whether the top of the structure is held sideways by nothing but beams."""
    points, supports = fields.points, fields.solution.supports
    top = points.position[:, 2] >= points.position[:, 2].max() - fields.mesh.tolerance
    held = (supports.fixed | (supports.springs > 0))[points.node[top], :2].any(axis=0).all()
    bedded = any(zone.subgrade.c1 for surface in fields.model.surfaces for zone in surface.zones)
    walls = (np.abs(points.axes[:, 2, 2]) < 0.7).any() and (bedded or supports.fixed[points.node].any())
    return not (held or walls)
