"""The results that a run wrote, opened again without solving anything."""

import json
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from plita.errors import InputError, known
from plita.fem.recovery import FIELDS
from plita.inputs.validation import read_text
from plita.output import settle
from plita.views.viewer.snapshot import ENVELOPES, MOVES, Snapshot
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
        return (*FIELDS, *self._snapshot.maps)

    def values(self, field: str, load: str | None = None) -> np.ndarray:
        """(P,) at `points`. `load` is a case, a combination, "envelope min" or "envelope max"; design takes none."""
        known("field", [field], self.fields)
        if load and field not in FIELDS:
            raise InputError("load", f'"{field}" is the same for all loads', "Leave the load out.")
        return self._snapshot.values(field, load or "")[: len(self._snapshot.positions)]

    def to_pyvista(self, load: str) -> "pyvista.UnstructuredGrid":
        """The surfaces on `points`, with an array for each of `fields`, and "displacement" in m to warp by."""
        import pyvista

        snapshot = self._snapshot
        known("load", [load], (*snapshot.names, *ENVELOPES))
        corners = np.where(snapshot.cells[:, 2] == snapshot.cells[:, 3], 3, 4)
        cells = np.c_[corners, snapshot.cells][np.arange(5) <= corners[:, None]]
        kinds = np.where(corners == 3, pyvista.CellType.TRIANGLE, pyvista.CellType.QUAD)
        grid = pyvista.UnstructuredGrid(cells, kinds, snapshot.positions.copy())
        for field in self.fields:
            grid.point_data[field] = self.values(field, load if field in FIELDS else None)
        grid.point_data["displacement"] = np.column_stack([grid.point_data[field] for field in MOVES]) / 1e3
        grid.cell_data["surface"] = snapshot.surface + 1
        grid.set_active_scalars("w")
        return grid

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
