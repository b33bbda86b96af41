"""The builder that templates fill: parts of their one concrete, and load combinations from design situations."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, TypedDict, Unpack

from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.builder import ModelBuilder
from plita.inputs.cases import CaseTable, CombineTable, rule_of
from plita.inputs.validation import validate
from plita.loads.cases import Combination
from plita.loads.rules import Action, combine, never_in_a_test
from plita.messages import Message, joined
from plita.templates.names import label
from plita.templates.parameters import Reinforced

MATERIAL = "concrete"
WEIGHT = Action("weight", "weight")
MOST_ELEMENTS = 40_000  # of a default mesh


class Shape(TypedDict, total=False):
    corners: keys.Points
    profile: keys.Points
    grid: Any
    zones: Sequence[keys.Zone]
    openings: Sequence[keys.Points]


class TemplateModel(ModelBuilder):
    """It starts with the concrete and the design's settings. `file` has the user's other tables."""

    def __init__(self, title: Message, parameters: Reinforced, file: Mapping[str, Any] = {}) -> None:
        super().__init__(title)
        self.parameters = own = parameters
        self.surfaces: list[str] = []
        self.members: list[str] = []
        self.kinds: dict[str, str] = {}  # of the cases that `combine` has combined
        self._cases: dict[str, keys.LoadCase] = {}
        self._lengths: dict[str, keys.SurfaceDesign] = {}
        self.add_material(MATERIAL, own.concrete, E=own.modulus)
        code: Any = own.code  # validated, but to mypy only a string
        self.set_design(code=code, steel=own.steel, cover=own.cover, bar=own.bar, crack_limit=own.crack_limit)
        typed = file["cases"] if isinstance(file.get("cases"), Mapping) else {}
        cases = {name: validate(CaseTable, case, f"cases.{name}")[0] for name, case in typed.items()}
        self.added = [case.action(name) for name, case in cases.items() if case.kind or case.shakes]
        self.rule = rule_of(own.code)
        if "combine" in file:
            self.rule = validate(CombineTable, file["combine"], "combine")[0].rule

    def add_part(
        self,
        name: str,
        thickness: float | keys.Taper,
        length: float | keys.Lengths | None = None,
        bedding: keys.Subgrade | None = None,
        **shape: Unpack[Shape],
    ) -> None:
        """A concrete surface with its effective `length`. A door or a pipe in a wall holds back what the wall does."""
        closed = len({point[-1] for point in shape.get("corners", shape.get("profile", ()))}) > 1 or None
        self.add_surface(name, thickness=thickness, material=MATERIAL, bedding=bedding, closed_openings=closed, **shape)
        self.surfaces.append(name)
        if length:
            self._lengths[name] = keys.SurfaceDesign(effective_length=length)
            self.set_design(surfaces=self._lengths)

    def add_member(self, name: str, section: Sequence[float], axis: keys.Points | keys.Ring, **placing: Any) -> None:
        """A concrete beam or column of that width and height."""
        placing["ring" if isinstance(axis, dict) else "line"] = axis
        self.add_beam(name, material=MATERIAL, width=section[0], height=section[1], **placing)
        self.members.append(name)

    def case(self, name: str, **conditions: Unpack[keys.Case]) -> keys.LoadCase:
        """The load case of that name, made at its first mention. One that gets no load is left out."""
        if name not in self._cases:
            self._cases[name] = self.add_load_case(name, **conditions)
        return self._cases[name]

    @property
    def loaded(self) -> list[str]:
        """The cases that have a load."""
        return [name for name in self._cases if "loads" in self._tables["cases"][name]]

    def combine(self, situations: Mapping[str, Sequence[Action]]) -> list[Combination]:
        """Adds the load combinations of each situation's cases, and of the file's own that have a kind.

        Variable cases are tried present and absent. A combination is listed under the first situation that has it.
        """
        found: dict[object, Combination] = {}
        for situation, actions in situations.items():
            for name in {action.name for action in actions} & {action.name for action in self.added}:
                cure = "Remove the kind, or type [combinations] with other factors."
                raise InputError(f"cases.{name}.kind", "is set by the template", cure)
            self.kinds |= {action.name: action.kind for action in actions}
            for item in combine([*actions, *_joining(self.added, actions)], self.rule):
                named = replace(item, name=joined([situation, item.name], ": "))
                found.setdefault((item.kind, frozenset(item.factors.items())), named)
        for item in found.values():
            if item.name not in self._tables.get("combinations", ()):
                self.add_combination(item.name, factors=item.factors, kind=item.kind)
        return list(found.values())

    def finish(self) -> dict[str, Message]:
        """Drops the cases that got no load. Returns the labels of all the names that were made."""
        made = self._tables
        made["cases"] = {name: made["cases"][name] for name in self.loaded}
        tables = (made.get(key, ()) for key in ("materials", "surfaces", "beams", "cases", "combinations"))
        supports = (support["name"] for support in made.get("supports", ()) if "name" in support)
        names = map(label, chain([made["title"]], *tables, supports))
        return {str(name): name for name in names if isinstance(name, Message)}


def _joining(added: Sequence[Action], situation: Sequence[Action]) -> list[Action]:
    """Those of a file's own cases that can act in a situation: it has what they need, and no test excludes them."""
    tested = any(action.kind == "test_liquid" for action in situation)
    able = [action for action in added if not (tested and never_in_a_test(action))]
    names = {action.name for action in (*situation, *able)}
    kept = [
        replace(action, only_with=tuple(name for name in action.only_with if name in names))
        for action in able
        if not action.only_with or names.intersection(action.only_with)
    ]
    return kept if len(kept) == len(able) else _joining(kept, situation)


def tapered(thickness: tuple[float, float], height: float) -> float | keys.Taper:
    """The `thickness` of a wall that stands on Z = 0."""
    return thickness[0] if thickness[0] == thickness[1] else keys.Taper(levels=[0, height], values=thickness)


def affordable(size: float, area: float) -> float:
    """The element size, unless the mesh would grow too large. The estimate of its error then tells."""
    return max(size, (area / MOST_ELEMENTS) ** 0.5)


def arc(half_span: float, rise: float) -> tuple[float, float]:
    """A circular arc's radius, and its angle from the crown to an end."""
    return (half_span**2 + rise**2) / (2 * rise), 2 * math.atan(rise / half_span)
