"""Models and their results, as programs see them. Values come out in the units of summary.json."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from plita import templates
from plita.checks.design_report import DesignReport
from plita.checks.project import Project
from plita.checks.run import run_project
from plita.errors import InputError, in_file, known, suggest
from plita.fem.recovery import FIELDS
from plita.fem.structure import build_structure
from plita.inputs import builder
from plita.inputs.members import ProbeTable
from plita.inputs.validation import validate
from plita.output import replacing
from plita.projects import project_from, tables_of
from plita.saved import SurfaceFields
from plita.units import shown
from plita.views.advice import advice_summary
from plita.views.files import write_files
from plita.views.summary import summarise, unchecked
from plita.views.tables import tables
from plita.views.verdict import headline
from plita.views.viewer.snapshot import ENVELOPES, Snapshot, take_snapshot

if TYPE_CHECKING:
    import pyvista

    from plita.views.viewer.slides import Slides


def load(source: str | PathLike[str] | Mapping[str, Any]) -> "Model":
    """Read and check a model: a file, or a mapping with a file's keys. Bad input raises InputError."""
    file = "" if isinstance(source, Mapping) else str(source)
    with in_file(file):
        tables, folder = tables_of(source)
        return Model(project_from(tables, folder), file, tables, folder)


def starter(kind: str) -> dict[str, Any]:
    """The model that `plita new KIND` prints, as a fresh mapping to alter and give to `load`."""
    return tomllib.loads(templates.starter(kind))


class ModelBuilder(builder.ModelBuilder):
    """Makes a model call by call. Each argument is a key of the model file, and means the same.

    A quantity is a number in kN and m, or a string such as "200 mm". None leaves a key out.
    `add_…` adds one more of its kind, and `set_…` sets the keys that it is given. The order of the calls is free.
    """

    def build(self) -> "Model":
        """Check the model as `load` checks a file. Later calls to the builder do not change it."""
        return load(self.to_dict())


class Model:
    """A checked model, ready to run. Get one from `load` or from a `ModelBuilder`."""

    def __init__(self, project: Project, file: str, tables: Mapping[str, Any], folder: Path) -> None:
        self._project, self._file, self._tables, self._folder = project, file, tables, folder

    @property
    def warnings(self) -> tuple[str, ...]:
        """About values that are legal but implausible."""
        return self._project.warnings

    def run(self) -> "Results":
        """Analyse, and design if the model asks for it. A mechanism or a load in the air raises InputError."""
        with in_file(self._file):
            return Results(run_project(self._project), self._tables, self._folder)

    def plot(self, load: str | None = None, *, screenshot: str | PathLike[str] | None = None) -> None:
        """Show thickness, supports and local axes, or the loads of a case: in a window, a notebook or a PNG file."""
        from plita.views.viewer.display import show

        show(self._slides, load, None, screenshot)

    @cached_property
    def _slides(self) -> "Slides":
        from plita.views.viewer.slides import model_slides

        with in_file(self._file):
            return model_slides(build_structure(self._project.model))

    def __repr__(self) -> str:
        model = self._project.model
        return f"<plita.Model {model.title!r}: surfaces {len(model.surfaces)}, cases {len(model.cases)}>"

    def _repr_html_(self) -> str:
        from plita.views.viewer.notebook import model_html

        return model_html(self._project.model, self.warnings)


class Results(SurfaceFields):
    """The complete results of a run. Get them from `Model.run`."""

    def __init__(self, outcome: DesignReport, tables: Mapping[str, Any], folder: Path) -> None:
        self._outcome, self._tables, self._folder = outcome, tables, folder

    @property
    def ok(self) -> bool:
        """Whether no check failed. The structure is verified only if `unchecked` is empty too."""
        return self._outcome.ok

    @property
    def unchecked(self) -> tuple[dict[str, str], ...]:
        """The checks that apply and were not made, each with "check", "subject", "why" and "cure"."""
        return tuple(unchecked(self._outcome))

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._outcome.warnings

    def advice(self) -> dict[str, Any] | None:
        """The changes to the model that mend its failures, or None. The first call runs the changed model."""
        if not self.ok and not self._outcome.advice:
            from plita.advice.trials import prove

            self._outcome = replace(self._outcome, advice=prove(self._tables, self._folder, self._outcome))
            vars(self).pop("summary", None)
        return advice_summary(self._outcome.advice)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What summary.json holds. Its advice is an estimate until `advice` or `write` has tried it."""
        return summarise(self._estimated())

    def _estimated(self) -> DesignReport:
        if self.ok or self._outcome.advice:
            return self._outcome
        from plita.advice.trials import estimate

        return replace(self._outcome, advice=estimate(self._tables, self._outcome))

    @property
    def loads(self) -> tuple[str, ...]:
        """The names of the cases, then of the combinations."""
        return self._outcome.analysis.fields.names

    @property
    def points(self) -> np.ndarray:
        """(P, 3) in m: the nodes, repeated for each side of a fold or a border."""
        return self._outcome.analysis.fields.points.position.copy()

    def table(self, name: str) -> dict[str, np.ndarray]:
        """The columns of NAME.csv by their headings, ready for `pandas.DataFrame`."""
        found = tables(self._outcome)
        if name not in found:
            raise InputError("name", f'these results have no table "{name}"', suggest(name, found))
        blocks = list(found[name])
        return {heading: np.concatenate([block[heading] for block in blocks]) for heading in blocks[0]}

    def to_pyvista(self, load: str) -> "pyvista.UnstructuredGrid":
        """The surfaces on `points`, with an array for each of `fields`, and "displacement" in m to warp by."""
        grid = super().to_pyvista(load)
        grid.cell_data["element"] = self._outcome.analysis.fields.mesh.numbered("cells")
        return grid

    def at(
        self, point: Sequence[float] | np.ndarray, load: str, *, on: str | None = None, raw: bool = False
    ) -> dict[str, float]:
        """Displacements, forces and subgrade pressure at a point, as a probe gives them, or their envelope."""
        fields = self._outcome.analysis.fields
        table, _ = validate(ProbeTable, {"at": list(point), "on": on, "raw": raw})
        known("load", [load], (*fields.names, *ENVELOPES))
        probe = table.value("", [surface.name for surface in fields.model.surfaces])
        try:
            values = shown(fields.probed(probe), FIELDS)
        except InputError as error:
            raise InputError("point", error.problem, error.cure) from None
        rows, pick = fields.solution.rows, min if load == "envelope min" else max
        return {
            field: pick(own[rows[name]] for name in ([load] if load in rows else fields.governing(field)))
            for field, own in zip(FIELDS, values.T.tolist(), strict=True)
        }

    def write(self, folder: str | PathLike[str], *, report: bool = True, language: str = "en") -> tuple[str, ...]:
        """Write summary.json, the tables, results.vtu and report.html. Returns remarks on how they were made."""
        remarks: list[str] = []
        with replacing(Path(folder), remarks) as draft:
            self.advice()
            remarks += write_files(draft, self._outcome, self.summary, report=report, language=language)
        return tuple(remarks)

    @cached_property
    def _snapshot(self) -> Snapshot:  # type: ignore[override]
        return take_snapshot(self._outcome)

    def __repr__(self) -> str:
        return f"<plita.Results {self._outcome.analysis.fields.model.title!r}: {headline(self._outcome)}>"

    def _repr_html_(self) -> str:
        from plita.views.viewer.notebook import results_html

        return results_html(self._estimated())
