"""A model file's tables as types: `keys.Ring(radius=15, z=0)` is a plain dict that editors and mypy can check.

They read keys.pyi, which `python tests/inputs/key_types.py` makes from the tables that validate a file.
"""

from collections.abc import Callable
from functools import partialmethod
from typing import Any, get_args

from plita.inputs.loads import LoadTable


class LoadCase:
    """Takes a case's loads. It has a method for each type of load, with that load's keys, and calls can be chained."""

    def __init__(self, add: Callable[[Any], None]) -> None:
        self._add = add

    def _load(self, kind: str, /, **keys: Any) -> "LoadCase":
        self._add({"type": kind, **keys})
        return self


for _table in get_args(get_args(LoadTable)[0]):
    for _kind in get_args(_table.model_fields["type"].annotation):
        setattr(LoadCase, f"add_{_kind}", partialmethod(LoadCase._load, _kind))


def __getattr__(name: str) -> Any:
    if not name[0].isupper():
        raise AttributeError(name)
    return dict
