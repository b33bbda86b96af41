"""Document 0 of a task: its name, scheme type, units and load cases."""

import math
import re
from dataclasses import dataclass

from plita.errors import InputError
from plita.exchange.lira.documents import place
from plita.inputs.units import TONNE_FORCE, parse_quantity
from plita.messages import Message

USUAL_UNITS = "M 1 CM 100 T 1 C 1"
MOST_CASES = 500

_END = re.compile(r"/\s*(?=[0-9]+\s*;|\Z)")  # names may hold slashes, so a record ends only where a key follows
_IN_A_NAME = re.compile(r"(?!(?:4|9|10)\s*;)[0-9]+\s*;\s*(?:[0-9]+\s*:|\Z)")  # as in "39; 1: SNOW 1/2; 2: WIND;/"
_HARMLESS = {8, 9, 10, 28, 50, 51, 52, 53, 54, 55, 57}  # for design alone, or in a task whose results we reproduce
_UNVERIFIED = {4, 35, 42}


@dataclass(frozen=True)
class Heading:
    name: str
    scheme: int
    length: float  # m in the task's unit
    section: float  # the same for bars' sections
    force: float  # kN
    cases: tuple[int, ...]  # those that have names
    warnings: tuple[str, ...]


def read_heading(body: str) -> Heading:
    keys: dict[int, str] = {}
    warnings: list[str] = []
    for row, record in enumerate(_records(body), 1):
        where = place(0, row)
        if not (found := re.fullmatch(r"\s*([0-9]{1,4})\s*;(.*)", record, re.DOTALL)):
            raise InputError(where, f"{record.strip()[:30]!r} has no key", 'Write it like "2; 5/".')
        if (key := int(found[1])) in keys:
            raise InputError(where, f"key {key} is given twice", "Keep one.")
        if key in _UNVERIFIED:
            warnings.append(
                Message("{key}: the meaning of key {number} is not known, and it was not used.", key=where, number=key)
            )
        elif key not in (1, 2, 33, 39, *_HARMLESS):
            what = "erection stages (key 40) are" if key == 40 else f"key {key} is"
            raise InputError(where, f"{what} not supported", "Remove it if it does not bear on a linear static run.")
        keys[key] = " ".join(found[2].split())
    if (scheme := keys.get(2, "5").rstrip("; ")) not in ("3", "5"):
        cure = "Use type 3 (a plate in XOY) or type 5 (six degrees of freedom a node)."
        raise InputError("document 0, key 2", f"scheme type {scheme[:20]!r} is not supported", cure)
    units = _units(keys.get(33, USUAL_UNITS))
    if units[:2] != [1, 0.01]:
        warnings.append(
            Message("document 0, key 33: these lengths were never seen in a real task. Check the thicknesses.")
        )
    cases = tuple(int(number) for number in re.findall(r"(?:\A|;)\s*([0-9]{1,9})\s*:", keys.get(39, "")))
    name = "".join(filter(str.isprintable, keys.get(1, "")))
    return Heading(name, int(scheme), units[0], units[1], units[2], cases, tuple(warnings))


def _records(body: str) -> list[str]:
    records: list[str] = []
    for piece in filter(None, map(str.strip, _END.split(body))):
        if records and re.match(r"39\s*;", records[-1]) and not records[-1].endswith(";") and _IN_A_NAME.match(piece):
            records[-1] += f"/{piece}"
        else:
            records.append(piece)
    return records


def _units(text: str) -> list[float]:
    """The sizes of the units of length, section and force. Each comes as its name and its count in 1 m or 1 t."""
    fields, sizes = text.rstrip("; ").replace(",", ".").split(), []
    for index, (unit, base) in enumerate((("m", 1), ("m", 1), ("kN", TONNE_FORCE))):
        try:
            size, count = parse_quantity(f"1 {fields[2 * index]}", unit), float(fields[2 * index + 1])
        except (ValueError, IndexError):
            size = count = 0
        if not math.isclose(size * count, base, rel_tol=0.021):  # some count 10 kN to the tonne
            raise InputError("document 0, key 33", f"the units {text[:50]!r} are not clear", f'Use "{USUAL_UNITS}".')
        sizes.append(size)
    return sizes
