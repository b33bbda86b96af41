"""The mesh error of a surface's steel and checks, from the second mesh."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from plita.checks.development import Unfolded, place
from plita.checks.mesh_error import RESOLUTION
from plita.checks.shear.demand import FAR
from plita.checks.surfaces.bar_layout import Laid, provided, with_needs
from plita.checks.surfaces.demand import Demand
from plita.checks.surfaces.forces import SurfaceForces
from plita.design.plate import Check, PlateDesign
from plita.design.settings import DesignSettings
from plita.fem.analysis import Analysis
from plita.meshes.merge import within

TRIED = 12  # of the worst points of each check and each layer


def mesh_errors(
    analysis: Analysis,
    second: SurfaceForces,
    surface: int,
    demand: Demand,
    basis: DesignSettings,
    laid: Laid,
    plate: PlateDesign,
    flat: Unfolded,
) -> tuple[np.ndarray, dict[str, float]]:
    """Of each layer's greatest required steel, and of each check's greatest utilisation with the same bars.

    The second mesh is designed round the first one's worst points, and wherever its own forces are extreme.
    """
    assert analysis.comparison
    ours, theirs, whole = analysis.fields.points, second.fields.points, second.of(surface)
    values = np.c_[plate.required, *(check.utilisation for check in plate.checks.values())]
    worst = np.flatnonzero(ours.surface == surface)[np.unique(np.argsort(-values, axis=0, kind="stable")[:TRIED])]
    positions = theirs.position[theirs.surface == surface]
    sizes = analysis.fields.mesh.radii[ours.cell[worst]] * (1.01 if analysis.comparison.finer else 2.5)
    envelope = second.fields.envelope(whole.solved, whole.situations.names)
    extreme = np.r_[envelope.least.argmin(axis=0), envelope.greatest.argmax(axis=0)]
    if "shear" in plate.checks:
        extreme = np.r_[extreme, _most_sheared(whole, plate.checks["shear"])]
    rows = np.union1d(within(KDTree(positions), ours.position[worst], sizes)[1], extreme)

    other = replace(whole[rows], member=demand.member)
    xy = np.repeat(flat.xy[:1], len(rows), 0) if flat.kind == "none" else place(second.fields, surface, positions[rows])
    found = with_needs(other.design(laid.basis, provided(laid.layouts, xy)), other.design(basis))
    error = analysis.comparison.error
    checks = {
        name: max(float(error(used, found.checks[name].utilisation.max())), RESOLUTION * used)
        for name, check in plate.checks.items()
        for used in [float(check.utilisation.max())]
    }
    return error(plate.required.max(axis=0), found.required.max(axis=0)), checks


def _most_sheared(demand: Demand, ours: Check) -> np.ndarray:
    """Points with the greatest shear that no support relieves, under the combination that governs the first mesh."""
    mix = demand.situations.mix[[max(ours.combination[ours.utilisation.argmax()], 0)]]
    sections = demand.shear.sections(mix, np.tensordot(mix, demand.solved, axes=1))
    stress = np.abs(sections.forces[0, :, 6:]).sum(axis=1) / demand.thickness[sections.point]
    return sections.point[np.argsort(-stress * (sections.span[0] >= FAR))[:TRIED]]
