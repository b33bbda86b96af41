"""The results that a run wrote, opened again without solving anything."""

import json
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from plita.errors import InputError
from plita.inputs.validation import read_text
from plita.output import settle
from plita.views.arrays import field_names, surface_grid, surface_values
from plita.views.viewer.snapshot import Snapshot
from plita.views.vtu import FILE, read_vtu

if TYPE_CHECKING:
    import pyvista


def load_results(folder: str | PathLike[str]) -> "SavedResults":
    """Open the folder that `plita run` or `Results.write` wrote. Any other raises InputError."""
    if not (path := Path(folder)).is_dir():
        raise InputError("", "is no folder", "Give the folder that plita run wrote.", str(path))
    settle(path)
    snapshot, text = read_vtu(path / FILE), read_text(file := path / "summary.json", 10**9)
    try:
        return SavedResults(snapshot, json.loads(text))
    except ValueError:
        raise InputError("", "is damaged", "Run the model again with plita run.", str(file)) from None


class SurfaceFields:
    """What fresh and saved results read alike."""

    _snapshot: Snapshot

    @property
    def fields(self) -> tuple[str, ...]:
        """The names that `values` takes."""
        return field_names(self._snapshot)

    def values(self, field: str, load: str | None = None) -> np.ndarray:
        """(P,) at `points`. `load` is a case, a combination, "envelope min" or "envelope max"; design takes none."""
        return surface_values(self._snapshot, field, load)

    def to_pyvista(self, load: str) -> "pyvista.UnstructuredGrid":
        """The surfaces on `points`, with an array for each of `fields`, and "displacement" in m to warp by."""
        return surface_grid(self._snapshot, load)

    def plot(self, field: str = "w", load: str | None = None, *, screenshot: str | PathLike[str] | None = None) -> None:
        """Show the results in 3D, starting with this field and load: in a window, a notebook or a PNG file."""
        from plita.views.viewer.display import show
        from plita.views.viewer.slides import result_slides

        show(result_slides(self._snapshot), load, field, screenshot)


class SavedResults(SurfaceFields):
    """The fields and the summary of an earlier run, to seven digits. Get them from `load_results`."""

    def __init__(self, snapshot: Snapshot, summary: dict[str, Any]) -> None:
        self._snapshot, self._summary = snapshot, summary

    @property
    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        return self._summary

    @property
    def loads(self) -> tuple[str, ...]:
        """The names of the cases, then of the combinations."""
        return self._snapshot.names

    @property
    def points(self) -> np.ndarray:
        """(P, 3) in m: the nodes, repeated for each side of a fold or a border."""
        return self._snapshot.positions.copy()

    def __repr__(self) -> str:
        return f"<plita.SavedResults {self._snapshot.title!r}: loads {len(self.loads)}>"
