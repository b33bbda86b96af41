"""The results on surfaces as programs take them: NumPy arrays and a pyvista grid."""

from typing import TYPE_CHECKING

import numpy as np

from plita.errors import InputError, known
from plita.fem.recovery import FIELDS
from plita.views.viewer.snapshot import ENVELOPES, MOVES, Snapshot

if TYPE_CHECKING:
    import pyvista


def field_names(snapshot: Snapshot) -> tuple[str, ...]:
    return (*FIELDS, *snapshot.maps)


def surface_values(snapshot: Snapshot, field: str, load: str | None) -> np.ndarray:
    known("field", [field], field_names(snapshot))
    if load and field not in FIELDS:
        raise InputError("load", f'"{field}" is the same for all loads', "Leave the load out.")
    return snapshot.values(field, load or "")[: len(snapshot.positions)]


def surface_grid(snapshot: Snapshot, load: str) -> "pyvista.UnstructuredGrid":
    import pyvista

    known("load", [load], (*snapshot.names, *ENVELOPES))
    corners = np.where(snapshot.cells[:, 2] == snapshot.cells[:, 3], 3, 4)
    cells = np.c_[corners, snapshot.cells][np.arange(5) <= corners[:, None]]
    kinds = np.where(corners == 3, pyvista.CellType.TRIANGLE, pyvista.CellType.QUAD)
    grid = pyvista.UnstructuredGrid(cells, kinds, snapshot.positions.copy())
    for field in field_names(snapshot):
        grid.point_data[field] = surface_values(snapshot, field, load if field in FIELDS else None)
    grid.point_data["displacement"] = np.column_stack([grid.point_data[field] for field in MOVES]) / 1e3
    grid.cell_data["surface"] = snapshot.surface + 1
    grid.set_active_scalars("w")
    return grid
