"""The quantities of LIRA's result tables, and our results as those quantities, in kN, m and rad."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS, AnalysisResults

Target = Literal["nodes", "cells", "bars"]


@dataclass(frozen=True)
class Kind:
    """Quantities that share a unit, and a scale for the tolerance."""

    name: str
    target: Target
    columns: tuple[str, ...]
    unit: str  # as LIRA writes it; {} is the unit of force
    negligible: float  # below this, a value is round-off


KINDS = (
    Kind("displacements", "nodes", ("X", "Y", "Z"), "мм", 1e-8),
    Kind("rotations", "nodes", ("UX", "UY", "UZ"), "рад*1000", 1e-8),
    Kind("stresses", "cells", ("Nx", "Ny", "Txy"), "{}/м**2", 1e-2),
    Kind("moments", "cells", ("Mx", "My", "Mxy"), "({}*м)/м", 1e-3),
    Kind("shears", "cells", ("Qx", "Qy"), "{}/м", 1e-3),
    Kind("soil pressures", "cells", ("Rz",), "{}/м**2", 1e-3),
    Kind("bar forces", "bars", ("N", "Qz", "Qy"), "{}", 1e-3),
    Kind("bar moments", "bars", ("Mk", "My", "Mz"), "{}*м", 1e-3),
)
COLUMNS: dict[Target, tuple[str, ...]] = {
    "nodes": ("X", "Y", "Z", "UX", "UY", "UZ"),
    "cells": ("Nx", "Ny", "Txy", "Mx", "My", "Mxy", "Qx", "Qy", "Rz"),
    "bars": ("N", "Mk", "My", "Qz", "Mz", "Qy"),
}
KIND = {(kind.target, column): kind for kind in KINDS for column in kind.columns}


def as_lira(fields: AnalysisResults, target: Target, weights: np.ndarray) -> np.ndarray:
    """(n, columns) for a mix of the solved loads. Each bar has two rows, its start and its end."""
    if target == "nodes":
        return (weights @ fields.solution.displacements).reshape(-1, 6)
    if target == "bars":  # LIRA's act on the face that looks back at the bar's start, right-handed about its axes
        order = [BAR_FIELDS.index(name) for name in ("N", "T", "My", "Qz", "Mz", "Qy")]
        return np.tensordot(weights, fields.bars, axes=1).reshape(-1, 6)[:, order] * [1, -1, 1, 1, -1, 1]
    structure = fields.structure
    combined = np.tensordot(weights, fields.recovery.at_centres, axes=1)
    values = dict(zip(FIELDS, fields.pressing(combined, np.arange(len(combined))).T, strict=True))
    c1, c2 = structure.per_cell(lambda _, zone: zone.subgrade.c1), structure.per_cell(lambda _, zone: zone.subgrade.c2)
    stresses = [values[name] / structure.thickness for name in ("Nx", "Ny", "Nxy")]
    pressure = np.where(c2 > 0, c1 * values["w"], -values["p"])
    return np.stack([*stresses, *(values[name] for name in COLUMNS["cells"][3:8]), pressure], axis=1)
