"""Gathers a model from typed calls and from files. Each argument is a key of the model file, and means the same."""

from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from typing import Any, Unpack

from plita.errors import InputError
from plita.fem.model import Model
from plita.inputs import keys
from plita.inputs.key_paths import copied


class ModelBuilder:
    """Nothing is checked until the model is built, so that all its mistakes are refused together."""

    def __init__(self, title: str = "") -> None:
        self._tables: dict[str, Any] = {"title": title} if title else {}

    def add_material(self, name: str, grade: str | None = None, **material: Unpack[keys.Material]) -> None:
        """Concrete of a class (`grade`) such as "B25" or "C30/37", or any material with its modulus `E`."""
        self._name("materials", name, {"class": grade, **material})

    def add_surface(self, name: str, **surface: Unpack[keys.Surface]) -> None:
        """Flat by its `corners`, revolved by its `profile`, a `grid` of points, or a mesh `file`."""
        self._name("surfaces", name, surface)

    def add_beam(self, name: str, **beam: Unpack[keys.Beam]) -> None:
        """A beam, a column or a pile along a `line`, or a `ring` beam."""
        self._name("beams", name, beam)

    def add_support(self, name: str | None = None, **support: Unpack[keys.Support]) -> None:
        """Fixed or on springs, at a `point`, or along a `line`, a `ring`, a `plane` or a mesh file's `group`."""
        self._tables.setdefault("supports", []).append(_plain({"name": name, **support}))

    def add_joint(self, **joint: Unpack[keys.Joint]) -> None:
        """A hinged or sliding joint between surfaces."""
        self._tables.setdefault("joints", []).append(_plain(joint))

    def add_load_case(self, name: str, **case: Unpack[keys.Case]) -> keys.LoadCase:
        """Add its loads to what this returns. Cases with a `kind` are combined by the load code."""
        self._name("cases", name, case)
        return keys.LoadCase(lambda load: self._tables["cases"][name].setdefault("loads", []).append(_plain(load)))

    def add_combination(self, name: str, **combination: Unpack[keys.Combination]) -> None:
        """A load combination with its own `factors` on the cases."""
        self._name("combinations", name, combination)

    def add_probe(self, name: str, **probe: Unpack[keys.Probe]) -> None:
        """A point whose results go into the summary."""
        self._name("probes", name, probe)

    def add_cut(self, name: str, **cut: Unpack[keys.Cut]) -> None:
        """A section cut, with the forces across it."""
        self._name("cuts", name, cut)

    def set_mesh(self, **mesh: Unpack[keys.Mesh]) -> None:
        """The element size, the plate theory and local refinement."""
        self._set("mesh", mesh)

    def set_combination_rule(self, rule: keys.Rule) -> None:
        """The load code that combines the cases with a kind, if not the one that goes with the design code."""
        self._set("combine", {"rule": rule})

    def set_design(self, **design: Unpack[keys.Design]) -> None:
        """Asks for reinforcement. It needs `code`, `steel`, `cover` and `bar`."""
        self._set("design", design)

    def set_checks(self, **checks: Unpack[keys.Checks]) -> None:
        """Flotation, sliding, overturning, bearing pressure, settlement and deflection."""
        self._set("checks", checks)

    def set_soil(self, **soil: Unpack[keys.Soil]) -> None:
        """A borehole, for subgrade moduli, bearing capacity and settlement."""
        self._set("soil", soil)

    def set_modes(self, **modes: Unpack[keys.Modes]) -> None:
        """Asks for natural modes, or for buckling factors."""
        self._set("modes", modes)

    def set_second_order(self, **second_order: Unpack[keys.SecondOrder]) -> None:
        """Asks for a P-Δ analysis."""
        self._set("second_order", second_order)

    def update(self, tables: Mapping[str, Any]) -> None:
        """Takes a file's keys. Tables merge key by key, lists of tables grow, and other values replace the old."""
        self._tables = _merged(self._tables, copied(tables))

    def to_dict(self) -> dict[str, Any]:
        """A copy of the model, with the keys of a model file."""
        return copied(self._tables)

    def _name(self, table: str, name: str, given: Mapping[str, Any]) -> None:
        if name in (named := self._tables.setdefault(table, {})):
            raise InputError(f"{table}.{name}", "is given twice", "Rename one of them.")
        named[name] = _plain(given)

    def _set(self, table: str, given: Mapping[str, Any]) -> None:
        self._tables[table] = self._tables.get(table, {}) | _plain(given)


class ImportBuilder(ModelBuilder):
    """Starts from another program's model, with its mesh, supports and load cases. The structure stays as it is."""

    FIXED = ("materials", "mesh", "surfaces", "beams", "joints")

    def __init__(self, structure: Model) -> None:
        super().__init__(structure.title)
        self.structure = structure
        for case in structure.cases:
            self.add_load_case(case.name)


def _plain(value: Any) -> Any:
    """A copy as a file would hold it: with lists for tuples and arrays, and no None."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return [_plain(item) for item in value]
    return fspath(value) if isinstance(value, PathLike) else copied(value)


def _merged(made: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(made)
    for key, value in given.items():
        old = made.get(key)
        if isinstance(old, Mapping) and isinstance(value, Mapping):
            merged[key] = _merged(old, value)
        elif isinstance(old, list) and isinstance(value, list) and all(isinstance(item, Mapping) for item in old):
            merged[key] = old + value if key == "zones" else value + old  # messages count from the user's first item
        else:
            merged[key] = value
    return merged
