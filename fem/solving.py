"""From a model to its results on one mesh: statics, then second order and earthquakes."""

from plita.errors import InputError
from plita.fem.dynamics.second_order import with_second_order
from plita.fem.dynamics.seismic import shake, with_signs
from plita.fem.model import Model
from plita.fem.peaks import find_peaks
from plita.fem.recovery import recover
from plita.fem.results import AnalysisResults, locate_probe
from plita.fem.static import solve
from plita.fem.structure import Structure, build_structure
from plita.progress import step

MOST_SOLVED = 10_000_000  # elements times the loads that are solved; each takes about 1 kB
MOST_SHAPES = 300  # that lift-off is expected to add to the solved loads
MOST_RESULTS = 50_000_000  # elements times cases and combinations


def solve_mesh(model: Model, fineness: float = 1) -> AnalysisResults:
    return solve_structure(prepare(model, fineness))


def prepare(model: Model, fineness: float = 1) -> Structure:
    """The model on its mesh, with every probe known to lie on it."""
    step("Meshing")
    structure = build_structure(with_signs(model) if model.earthquakes else model, fineness)
    _check_size(structure)
    for probe in model.probes:
        locate_probe(structure, probe)
    return structure


def _check_size(structure: Structure) -> None:
    model, cells = structure.model, len(structure.mesh.cells)
    results = len(model.cases) + len(model.combinations)
    lifts = any(zone.subgrade.lift_off for surface in model.surfaces for zone in surface.zones)
    solved = results if model.second_order else min(results, len(model.cases) + lifts * MOST_SHAPES)
    limits = (solved, "loads to solve", MOST_SOLVED), (results, "cases and combinations", MOST_RESULTS)
    for count, what, most in limits:
        if cells * count > most:
            problem = f"gives {cells:,} elements; with {count:,} {what} the limit is {most // count:,}"
            raise InputError("mesh.size", problem, "Use larger elements, or fewer cases and combinations.")


def solve_structure(structure: Structure) -> AnalysisResults:
    model, solution = structure.model, solve(structure)
    if model.second_order:
        solution = with_second_order(solution, model.second_order)
    step("Recovering forces")
    if model.earthquakes:
        return shake(solution)
    recovery = recover(solution)
    return AnalysisResults(recovery.solution, recovery, find_peaks(recovery))
