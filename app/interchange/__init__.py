"""What `plita compare` and `plita export` share: solving a model's file, and writing one file safely."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from plita.errors import InputError, in_file
from plita.exchange.lira.project import task_path
from plita.fem.analysis import analyse
from plita.fem.results import AnalysisResults
from plita.projects import project_from, read_tables


@dataclass(frozen=True, eq=False)
class Solved:
    fields: AnalysisResults
    task: Path | None  # that the model came from
    warnings: tuple[str, ...]


def solve_file(path: Path) -> Solved:
    """The analysis alone, on the mesh that `plita run` ends with."""
    with in_file(path):
        data = read_tables(path)
        project = project_from(data, path.parent)
        model = replace(project.model, meshing=replace(project.model.meshing, estimate=False))
        fields = analyse(model).fields
        return Solved(fields, task_path(data, path.parent), (*project.warnings, *fields.solution.warnings))


@contextmanager
def writing(path: Path, *sources: Path | None) -> Iterator[Path]:
    """A draft that takes the file's place once it is whole. None of the `sources` is ever written over."""
    if any(source and source.resolve() == path.resolve() for source in sources):
        raise InputError("", "is one of the files being read", "Choose another name.", str(path))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".plita-", dir=path.parent) as folder:
            yield Path(folder, path.name)
            os.replace(Path(folder, path.name), path)
    except OSError as error:
        cure = "Close it, or choose another."
        raise InputError("", f"cannot be written: {error.strerror}", cure, str(path)) from None
