"""Which keys of a file set a part's size. A template is asked by altering each key, and seeing what moves."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from plita.errors import InputError
from plita.inputs.key_paths import Steps, value_at, with_value
from plita.inputs.units import parse_quantity
from plita.templates import KINDS, expand

# A template's keys that may hold a thickness or the sides of a beam.
SIZES = ("thickness", "wall", "stem", "roof", "floor", "diaphragm", "top_ring")
SECTIONS = ("ring", "arch", "edge_beam", "support_beam", "lower_ring")
COLUMN = ("columns", "size")
NUDGE = 1e-4  # m


def metres(value: Any) -> float:
    return parse_quantity(value, "m") if isinstance(value, str) else float(value)


@dataclass(frozen=True)
class Size:
    """A length in the tables of the model that a file stands for. A taper is read at `level`."""

    steps: Steps
    level: float = 0

    def read(self, tables: Mapping[str, Any]) -> float:
        value = value_at(tables, self.steps)
        if not isinstance(value, Mapping):
            return np.nan if value is None else metres(value)
        pairs = zip(map(metres, value["levels"]), map(metres, value["values"]), strict=True)
        levels, values = np.transpose(sorted(pairs))
        return float(np.interp(self.level, levels, values))


class Keys:
    """The sizes of a model as linear functions of its file's keys."""

    def __init__(self, tables: Mapping[str, Any]) -> None:
        self.tables = tables
        self.template = next((kind for kind in KINDS if kind in tables), "")
        self._nudged: dict[Steps, tuple[Mapping[str, Any], float]] = {}

    @cached_property
    def made(self) -> Mapping[str, Any]:
        return expand(self.tables)[0]

    def thickness(self, surface: str, zone: int = -1, level: float = 0) -> Size:
        """Of a zone, or with −1 of the rest of the surface, which a zone without one of its own takes."""
        own: Steps = ("surfaces", surface, "zones", zone, "thickness")
        typed = zone >= 0 and value_at(self.made, own) is not None
        return Size(own if typed else ("surfaces", surface, "thickness"), level)

    def thickenings(self) -> list[tuple[Size, Size]]:
        """The zones that are no thinner than the rest of their surfaces, each with that rest."""
        pairs = [
            (self.thickness(name, zone), self.thickness(name))
            for name, surface in self.made.get("surfaces", {}).items()
            for zone in range(len(surface.get("zones", ())))
        ]
        return [(own, rest) for own, rest in pairs if own != rest and own.read(self.made) >= rest.read(self.made)]

    def shares(self, size: Size) -> dict[Steps, float]:
        """How much the size grows with each key that it depends on."""
        if np.isnan(now := size.read(self.made)):
            return {}
        start = size.steps[:2] if self.template else size.steps
        keys = [*_lengths(value_at(self.tables, start), start, own=True)]
        keys += _lengths(self.tables[self.template], (self.template,), own=False) if self.template else ()
        found = {key: (size.read(made) - now) / step for key in keys for made, step in [self._nudge(key)]}
        return {key: share for key, share in found.items() if share > 1e-3}

    def _nudge(self, key: Steps) -> tuple[Mapping[str, Any], float]:
        """Upward, unless the template refuses that."""
        for step in () if key in self._nudged else (NUDGE, -NUDGE):
            with suppress(InputError):
                tables = with_value(self.tables, key, metres(value_at(self.tables, key)) + step)
                self._nudged[key] = expand(tables)[0], step
                break
        return self._nudged.setdefault(key, (self.made, NUDGE))


def _lengths(value: Any, steps: Steps, *, own: bool) -> Iterator[Steps]:
    """The keys under `steps` that may be sizes: of a template, or of the user's `own` surface or beam."""
    if isinstance(value, Mapping | list | tuple):
        for step, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _lengths(item, (*steps, step), own=own)
    elif value is not None:
        name = next(step for step in reversed(steps) if isinstance(step, str))
        if name in (("thickness", "values", "width", "height") if own else SIZES + SECTIONS) or steps[-2:] == COLUMN:
            with suppress(ValueError, TypeError):
                metres(value)
                yield steps
