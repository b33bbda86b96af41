"""What vibration and buckling share: both meshes, pictures of modes, and the mesh error of eigenvalues."""

import numpy as np

from plita.checks.design_report import DesignReport, Mode
from plita.fem.equations import Equations, equations_of
from plita.fem.results import AnalysisResults
from plita.messages import Message

COARSE = 0.05
Meshes = list[tuple[AnalysisResults, Equations]]


def both_meshes(outcome: DesignReport) -> Meshes:
    """The mesh of the results, then the one that they are compared with, if any."""
    comparison = outcome.analysis.comparison
    meshes = [outcome.analysis.fields, *([comparison.fields] if comparison else [])]
    return [(fields, equations_of(fields.structure, fields.solution.supports)) for fields in meshes]


def picture(title: str, value: str, shape: np.ndarray) -> Mode:
    moved = shape.reshape(-1, 6)[:, :3]
    size = np.linalg.norm(moved, axis=1).max() * np.sign(moved.flat[np.abs(moved).argmax()])
    return Mode(title, value, moved / (size or 1))


def mesh_error(outcome: DesignReport, what: str, values: list[np.ndarray]) -> tuple[float | None, list[str]]:
    """The largest share by which values may be off, from those of both meshes, and a warning if it is large."""
    comparison, count = outcome.analysis.comparison, min(map(len, values))
    if not comparison or not count:
        return None, []
    ours, theirs = (each[:count] for each in values)
    share = float((comparison.error(ours, theirs) / ours).max())
    warning = Message(
        "{key}: {what} may be off by {share:.0%}. Use a smaller size.", key="mesh", what=what, share=share
    )
    return share, [warning] if share > COARSE else []
