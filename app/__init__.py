"""Finite-element analysis and reinforced-concrete design of plates and shells.

The names in `__all__`, and `__version__`, are the whole public API. Each loads when first used, to keep imports quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plita.errors import InputError

if TYPE_CHECKING:
    from plita.api import Model, ModelBuilder, Results, load, starter
    from plita.saved import SavedResults, load_results
    from plita.section import SectionResult, check_section
    from plita.studies.study import run_study

    __version__: str

__all__ = [
    "InputError",
    "Model",
    "ModelBuilder",
    "Results",
    "SavedResults",
    "SectionResult",
    "check_section",
    "load",
    "load_results",
    "run_study",
    "starter",
]

_HOMES = {
    "api": ("Model", "ModelBuilder", "Results", "load", "starter"),
    "saved": ("SavedResults", "load_results"),
    "section": ("SectionResult", "check_section"),
    "studies.study": ("run_study",),
}


def _find(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("plita")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"plita.{home}"), name)
    raise AttributeError(f"module 'plita' has no attribute {name!r}")


if not TYPE_CHECKING:  # or a misspelt name would pass a type check
    __getattr__ = _find


def __dir__() -> list[str]:
    return list(__all__)
