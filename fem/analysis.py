"""The whole analysis of a model: solve, estimate the mesh error, refine if asked, and read probes and cuts."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.errors import InputError
from plita.fem.cuts import Diagram, draw_cut
from plita.fem.diagnostics import model_warnings
from plita.fem.dynamics.seismic import ShakenFields
from plita.fem.extremes import SMALL_MESH, Comparison, Extreme, compare, find_extremes, worst_error
from plita.fem.model import Cut, Model, Probe
from plita.fem.reactions import Reactions, support_reactions
from plita.fem.results import AnalysisResults
from plita.fem.solving import prepare, solve_mesh, solve_structure
from plita.fem.structure import Structure
from plita.meshes.geometry import show
from plita.messages import Message
from plita.progress import step

COARSE = 0.05  # a mesh error above this share gets a warning
LARGEST_REFINED_MESH = 150_000


@dataclass(frozen=True, eq=False)
class Analysis:
    fields: AnalysisResults
    comparison: Comparison | None
    extremes: tuple[Extreme, ...]
    mesh_error: float | None  # the largest, as a share
    probes: Mapping[str, np.ndarray]  # (solved, FIELDS)
    cuts: tuple[Diagram, ...]
    warnings: tuple[str, ...]

    @cached_property
    def reactions(self) -> tuple[Reactions, ...]:
        return support_reactions(self.fields)

    def probe_error(self, probe: Probe) -> np.ndarray | None:
        """(names, FIELDS): the estimated mesh error of a recovered probe."""
        if self.comparison is None or probe.raw:
            return None
        ours, theirs = (fields.probed(probe) for fields in (self.fields, self.comparison.fields))
        return self.comparison.error(ours, theirs)


def diagram(fields: AnalysisResults, cut: Cut) -> Diagram:
    """A cut's diagram, right for earthquakes too."""
    return fields.diagram(cut) if isinstance(fields, ShakenFields) else draw_cut(fields, cut)


def _usable(comparison: Comparison | None, fields: AnalysisResults) -> Comparison | None:
    """A case may lift off the subgrade on one mesh and stand on the other."""
    return comparison if comparison and comparison.fields.names == fields.names else None


def _solve_both(structure: Structure) -> tuple[AnalysisResults, Comparison | None]:
    """The second mesh is solved on a thread of its own."""
    if not (structure.model.meshing.estimate or structure.model.meshing.accuracy):
        return solve_structure(structure), None
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(compare, structure)
        fields = solve_structure(structure)
        step("Estimating the mesh error")
        return fields, _usable(second.result(), fields)


def analyse(model: Model) -> Analysis:
    wanted, fineness = model.meshing.accuracy, 1.0
    fields, comparison = _solve_both(prepare(model))
    extremes = find_extremes(fields, comparison)
    worst = worst_error(fields, extremes)
    while wanted and comparison and worst and worst[1] > wanted and 4 * len(fields.mesh.cells) <= LARGEST_REFINED_MESH:
        try:
            finer = comparison.fields if comparison.finer else solve_mesh(model, 2 * fineness)
        except InputError:
            break
        fineness *= 2
        small = len(finer.mesh.cells) <= SMALL_MESH
        second = compare(finer.structure, fineness) if small else Comparison(fields, finer=False)
        fields, comparison = finer, _usable(second, finer)
        extremes = find_extremes(fields, comparison)
        worst = worst_error(fields, extremes)
    warnings = [*fields.solution.warnings, *model_warnings(fields)]
    if worst and worst[1] > (wanted or COARSE):
        warnings.append(_coarse_mesh(*worst, at_limit=bool(wanted)))
    elif comparison is None and (model.meshing.estimate or wanted):
        warnings.append(
            Message(
                "{key}: its error was not estimated, as no second mesh of a workable size could be made.", key="mesh"
            )
        )
    error = worst[1] if worst else 0.0 if comparison else None
    probes = {probe.name: fields.probe(probe) for probe in model.probes}
    cuts = tuple(diagram(fields, cut) for cut in model.cuts)
    return Analysis(fields, comparison, extremes, error, probes, cuts, tuple(warnings))


def _coarse_mesh(item: Extreme, share: float, at_limit: bool) -> Message:
    finer = Message('Use a smaller size, or set accuracy = "2%".', id="smaller-size")
    cure = Message("Refining further would exceed the size limit.") if at_limit else finer
    return Message(
        '{key}: {field} on "{surface}" at {at} may be off by {share:.1%}. {cure}',
        id="coarse-mesh",
        key="mesh",
        field=item.field,
        surface=item.surface,
        at=show(item.error_at),
        share=share,
        cure=cure,
    )
