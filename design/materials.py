"""Concrete and reinforcing steel as the codes tabulate them. Stresses are in kPa."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from plita.errors import InputError, suggest

MPA = 1e3
GPA = 1e6
M = TypeVar("M")


@dataclass(frozen=True)
class Concrete:
    """A concrete class under one code. Design strengths include the partial and working-condition factors."""

    name: str
    fc: float  # design, compression: Rb, fcd
    fct: float  # design, tension: Rbt, fctd
    fck: float  # service, compression: Rb,ser, fck
    fct_ser: float  # service, tension: Rbt,ser, fctm
    E: float  # Eb, Ecm


@dataclass(frozen=True)
class Steel:
    """A class of bars under one code."""

    name: str
    fy: float  # design, tension: Rs, fyd
    fyc: float  # design, compression: Rsc, fyd
    fyw: float  # design, links: Rsw, fywd
    fyk: float  # service: Rs,ser, fyk
    E: float
    ribbed: bool = True
    cold_worked: bool = False


_LOOKALIKES = str.maketrans("АВБСРІХ–—‑,", "ABBCPIX---.")


def find_class(name: str, table: Mapping[str, M], what: str, code: str) -> M:
    """The entry for a class typed in Latin or Cyrillic, in either case, with or without its hyphen."""
    for known, entry in table.items():
        if _plain(known) == _plain(name):
            return entry
    near = suggest(name.upper().translate(_LOOKALIKES), table)
    listed = f" The classes are {', '.join(table)}." if near.startswith("Did") else ""
    raise InputError("", f'"{name}" is not a {what} class of {code}', near + listed)


def _plain(name: str) -> str:
    return re.sub(r"[\s-]", "", name.upper().translate(_LOOKALIKES))
