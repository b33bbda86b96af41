"""Concrete and reinforcing steel as the codes tabulate them. Stresses are in kPa."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from plita.errors import InputError, suggest

MPA = 1e3
GPA = 1e6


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
    fyw: float  # design, stirrups: Rsw, fywd
    fyk: float  # service: Rs,ser, fyk
    E: float
    ribbed: bool = True
    cold_worked: bool = False


_LOOKALIKES = str.maketrans("АВБСРІХ–—‑,", "ABBCPIX---.")


def find_class(name: str, classes: Collection[str], what: str, code: str) -> str:
    """The name of a class typed in Latin or Cyrillic, in either case, with or without its hyphen."""
    for known in classes:
        if plain_name(known) == plain_name(name):
            return known
    near = suggest(name.upper().translate(_LOOKALIKES), classes)
    listed = f" The classes are {', '.join(classes)}." if near.startswith("Did") else ""
    raise InputError("", f'"{name}" is not a {what} class of {code}', near + listed)


def plain_name(name: str) -> str:
    return re.sub(r"[\s-]", "", name.upper().translate(_LOOKALIKES))
