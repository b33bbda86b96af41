"""python -m benchmarks.steps: the time and memory of each step on the raft, at two sizes ten times apart.

The raft gets a self-weight, combinations and a design, so that every step has work. There is no second mesh.
"""

import tempfile
import time
import tomllib
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.processes import HERE
from plita.checks.design_report import DesignReport
from plita.checks.review import review_design
from plita.fem.analysis import Analysis
from plita.fem.diagnostics import model_warnings
from plita.fem.equations import equations_of
from plita.fem.extremes import find_extremes
from plita.fem.nodal_loads import apply_cases
from plita.fem.peaks import find_peaks
from plita.fem.recovery import recover
from plita.fem.results import AnalysisResults
from plita.fem.static import solve
from plita.fem.structure import build_structure
from plita.fem.supports import place_supports
from plita.projects import open_project
from plita.views.files import write_files
from plita.views.languages import Words
from plita.views.report.output import write_report
from plita.views.summary import summarise

DIVISIONS = (91, 288)
REPEATS = 3  # the least time counts


def raft(divisions: int) -> dict[str, Any]:
    model = tomllib.loads((HERE / "raft.toml").read_text("utf-8"))
    model["materials"]["concrete"]["class"] = "B25"
    model["surfaces"]["raft"] |= {"divisions": [divisions] * 2, "thickness": 0.5}
    model["cases"]["columns"]["kind"] = "storage"
    del model["probes"]
    model["cases"]["weight"] = {"loads": [{"type": "self_weight"}], "kind": "weight"}
    return model | {"design": {"code": "sp-63", "steel": "A400", "cover": 0.04, "bar": 0.016, "crack_limit": 3e-4}}


def steps(divisions: int, folder: Path) -> Iterator[str]:
    """Does one step after another, and names each when it is done."""
    project = open_project(raft(divisions))
    yield "read"
    structure = build_structure(project.model)
    yield "mesh"
    supports = place_supports(structure)
    loading, _ = apply_cases(structure, supports, project.model.cases)
    yield "loads"
    equations = equations_of(structure, supports)
    yield "assemble"
    equations.solve(["columns", "weight"], loading.forces, loading.moved)
    yield "factorise and solve"
    solution = solve(structure)
    yield ""
    recovery = recover(solution)
    fields = AnalysisResults(solution, recovery, find_peaks(recovery))
    analysis = Analysis(fields, None, find_extremes(fields, None), None, {}, (), tuple(model_warnings(fields)))
    yield "recover"
    assert project.design
    outcome = review_design(DesignReport(analysis, None, (), ()), project.design)
    yield "design"
    write_files(folder, outcome, summarise(outcome), report=False, language="en")
    yield "write tables"
    write_report(folder, outcome, Words("en"))
    yield "report"


def seconds(divisions: int, folder: Path) -> dict[str, float]:
    found, start = {}, time.perf_counter()
    for name in steps(divisions, folder):
        found[name], start = time.perf_counter() - start, time.perf_counter()
    return found


def megabytes(divisions: int, folder: Path) -> dict[str, float]:
    """The most that Python and NumPy hold during each step, above what they held before it."""
    found, before = {}, 0
    tracemalloc.start()
    for name in steps(divisions, folder):
        now, peak = tracemalloc.get_traced_memory()
        found[name], before = (peak - before) / 1e6, now
        tracemalloc.reset_peak()
    tracemalloc.stop()
    return found


def main(folder: Path) -> None:
    seconds(DIVISIONS[0], folder)  # loads the libraries
    times = [[seconds(divisions, folder) for _ in range(REPEATS)] for divisions in DIVISIONS]
    memory = [megabytes(divisions, folder) for divisions in DIVISIONS]
    counts = [f"{divisions**2:,} elements" for divisions in DIVISIONS]
    print(f"| step | {' | '.join(counts)} | time grows | memory grows |", "| --- " + "| --: " * 4 + "|", sep="\n")
    for name in filter(None, memory[0]):
        (t0, t1), (m0, m1) = (min(run[name] for run in runs) for runs in times), (run[name] for run in memory)
        print(f"| {name} | {t0:.3f} s, {m0:.1f} MB | {t1:.3f} s, {m1:.1f} MB | {t1 / t0:.1f} | {m1 / m0:.1f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
