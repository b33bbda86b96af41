"""The names that a model file uses and does not define. It reads the raw tables, so it works on a faulty file too."""

from collections.abc import Collection, Iterator, Mapping
from itertools import islice
from typing import Any

from plita.errors import MOST_LISTED, InputError, join_key, joined, undefined
from plita.fem.model import Model

USES = {  # where names stand, and the tables that define them; * is each entry, and a final table gives its keys
    "surfaces.*.material": ("materials",),
    "beams.*.material": ("materials",),
    "joints.*.between": ("surfaces",),
    "cases.*.loads.*.on": ("surfaces", "beams"),
    "cases.*.loads.*.support": ("supports",),
    "cases.*.only_with": ("cases",),
    "combinations.*.factors": ("cases",),
    "probes.*.on": ("surfaces",),
    "cuts.*.on": ("surfaces",),
    "design.on": ("surfaces", "beams"),
    "design.surfaces": ("surfaces",),
    "design.beams": ("beams",),
    "checks.as_typed": ("cases",),
    "checks.deflection.*.on": ("surfaces",),
}


def with_undefined_names(error: InputError, data: Mapping[str, Any], imported: Model | None) -> InputError:
    """The refusal, and after it the undefined names, but for those in a value that it has refused as a whole."""
    names = list(islice(_undefined(data, imported), 10 * MOST_LISTED))
    same = {name.args[:2] for name in names}
    faulty = {mistake.key for mistake in error.mistakes if mistake.args[:2] not in same}
    return joined([error, *(name for name in names if name.key not in faulty)])


def _undefined(data: Mapping[str, Any], imported: Model | None) -> Iterator[InputError]:
    """Where the defining table is missing or faulty, that is the mistake, and the names are let be."""
    defined: dict[str, Collection[str]] = {
        kind: [str(name) for name in table] if isinstance(table := data.get(kind), Mapping) else []
        for kind in ("materials", "surfaces", "beams", "cases")
    }
    defined["supports"] = [name for _, name in _found(data, ["supports", "*", "name"]) if isinstance(name, str)]
    if imported:
        defined["surfaces"] = [item.name for item in imported.surfaces]
        defined["beams"] = [item.name for item in imported.beams]
        defined["supports"] = [*defined["supports"], *(item.name for item in imported.supports if item.name)]
    for path, kinds in USES.items():
        names = dict.fromkeys(name for kind in kinds for name in defined[kind])
        for key, value in _found(data, path.split(".")) if defined[kinds[0]] else ():
            yield from (undefined(key, name, names) for name in _names(value) if name not in names)


def _found(value: Any, path: list[str], key: str = "") -> Iterator[tuple[str, Any]]:
    if not path:
        yield key, value
    elif isinstance(value, Mapping | list | tuple):
        for part, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            if path[0] in ("*", part):
                yield from _found(item, path[1:], join_key(key, part))


def _names(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value:
            yield from _names(item)
