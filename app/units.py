"""The units that results are shown in."""

from collections.abc import Sequence

import numpy as np

from plita.messages import Message

_UNITS = {
    ("mm", 1e3): "ux uy uz w crack_width",
    ("mrad", 1e3): "rx ry rz",
    ("kN·m/m", 1.0): "Mx My Mxy Mn Mt Mnt",
    ("kN/m", 1.0): "Nx Ny Nxy Qx Qy Nn Nt Nnt Qn Qt",
    ("kPa", 1.0): "p",
    ("mm²/m", 1e6): "steel",
}
UNIT = {field: unit for (unit, _), fields in _UNITS.items() for field in fields.split()}
SCALE = {field: scale for (_, scale), fields in _UNITS.items() for field in fields.split()}
TITLE = {
    "w": Message("Deflection"),
    **dict.fromkeys(("ux", "uy", "uz"), Message("Displacement")),
    **dict.fromkeys(("rx", "ry", "rz"), Message("Rotation")),
    **dict.fromkeys(("Mx", "My"), Message("Bending moment")),
    "Mxy": Message("Twisting moment"),
    **dict.fromkeys(("Nx", "Ny"), Message("Membrane force")),
    "Nxy": Message("In-plane shear"),
    **dict.fromkeys(("Qx", "Qy"), Message("Transverse shear")),
    "p": Message("Soil pressure"),
}
BAR_UNITS = ("kN", "kN", "kN", "kN·m", "kN·m", "kN·m")


def shown(values: np.ndarray, fields: Sequence[str]) -> np.ndarray:
    """Values (..., fields) in kN and m, in the units that they are shown in."""
    return values * [SCALE[field] for field in fields] + 0.0


def figure(value: float, scale: float | None = None, digits: int = 4) -> str:
    """A number without an exponent, to as many decimals as give `scale` (or itself) that many digits."""
    size = abs(value if scale is None else scale)
    decimals = int(np.clip(digits - 1 - np.floor(np.log10(size)), 0, 9)) if size else 0
    return f"{round(value, decimals) + 0.0:.{decimals}f}"
