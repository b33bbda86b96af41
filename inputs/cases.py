"""A model file's load cases, and its combinations: typed, or generated from the cases' kinds."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from plita.design.codes import CODES
from plita.errors import InputError, suggest
from plita.inputs.loads import LoadTable
from plita.inputs.quantities import Ratio, quantity
from plita.inputs.validation import Names, Table
from plita.loads.cases import Combination, CombinationKind
from plita.loads.rules import KINDS, RULES, Action, combine
from plita.messages import Message

Rule = Literal[*RULES]  # type: ignore[valid-type]


class _Conditions(Table):
    """What the combination rules may be told about a case, beside its kind."""

    unfavourable: Ratio | None = None
    favourable: Ratio | None = None
    psi0: Ratio | None = None
    psi1: Ratio | None = None
    long_term: Ratio | None = None
    groups: Names = ()
    only_with: Names = ()
    reversible: StrictBool = False
    optional: StrictBool = False
    source: str = ""


class CaseTable(_Conditions):
    loads: list[LoadTable] = []
    kind: Annotated[str, Field(json_schema_extra={"enum": [*KINDS]})] = ""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.kind and self.kind not in KINDS:
            raise InputError("kind", f'"{self.kind}" is not known', suggest(self.kind, KINDS))
        if self.shakes and self.kind not in ("", "seismic"):
            raise InputError("kind", f'is "{self.kind}" in a case with an earthquake', "Remove it.")
        for key in _Conditions.model_fields:
            if key in self.model_fields_set and not (self.kind or self.shakes):
                raise InputError(key, "has no effect without a kind", 'Add one, as in kind = "liquid".')
        return self

    @property
    def shakes(self) -> bool:
        return any(str(load.type) == "earthquake" for load in self.loads)

    @property
    def buoyant(self) -> bool:
        return self.kind == "groundwater" or any(str(load.type) == "groundwater" for load in self.loads)

    @property
    def short_term(self) -> bool:
        return self.shakes or (bool(self.kind) and KINDS[self.kind] in ("short", "special"))

    @property
    def prestress(self) -> bool:
        types = {str(load.type) for load in self.loads}
        if self.kind == "prestress":
            return not types & {"settlement", "self_weight"}
        return bool(types) and types <= {"hoop_prestress", "tendon"}

    def action(self, name: str) -> Action:
        conditions = {key: getattr(self, key) for key in _Conditions.model_fields}
        conditions["reversible"] = self.reversible or self.shakes
        return Action(name, self.kind or "seismic", **conditions)


class CombinationTable(Table):
    factors: Annotated[dict[str, Annotated[float, quantity("", usual=(0, 5))]], Field(min_length=1)]
    kind: CombinationKind = "ultimate"


class CombineTable(Table):
    rule: Rule


def generated(cases: Mapping[str, CaseTable], table: CombineTable | None, code: str | None) -> list[Combination]:
    """The combinations of the cases that have a kind. Without `table`, by the rule that goes with the design code."""
    actions = [case.action(name) for name, case in cases.items() if case.kind or case.shakes]
    if not any(case.kind for case in cases.values()) and not (table and actions):
        if table:
            raise InputError("combine", "has no case to combine", 'Give the cases kinds, as in kind = "liquid".')
        return []
    return combine(actions, table.rule if table else rule_of(code))


def rule_of(code: str | None) -> str:
    """The load rule that goes with a design code."""
    if code and (rule := CODES[code].load_rule):
        return rule
    cure = f"Add [combine] with one of the rules {', '.join(RULES)}{'' if code else '; or add [design]'}."
    raise InputError("combine.rule", "is missing, and the cases' kinds need it", cure)


def one_way_only(cases: Mapping[str, CaseTable], combinations: tuple[Combination, ...]) -> list[str]:
    """Warnings about cases that act both ways, but are combined with one sign."""
    return [
        Message(
            "{key}: acts both ways, but the combinations take it with one sign only. Add the other.",
            key=f"cases.{name}",
        )
        for name, case in cases.items()
        if case.reversible
        and not case.shakes  # the analysis gives an earthquake its signs
        and len({factor > 0 for item in combinations if (factor := item.factors.get(name))}) == 1
    ]
