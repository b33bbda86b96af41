"""What templates share: materials, combinations from design situations, hand formulas and warnings."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, PrivateAttr, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.checks.results import CheckKind, CheckResult
from plita.design.codes import concrete_class
from plita.errors import InputError, Mistakes
from plita.fem.model import Probe
from plita.fem.recovery import FIELDS
from plita.inputs.cases import CaseTable, CombineTable, rule_of
from plita.inputs.design import CodeName, DesignTable, ReliabilityFactor
from plita.inputs.quantities import BarDiameter, Cover, CrackWidth, Thickness
from plita.inputs.surfaces import BeddingTable
from plita.inputs.validation import Table, validate
from plita.loads.rules import Action, combine, never_in_a_test
from plita.messages import Message, joined
from plita.templates._openings import pierced
from plita.units import SCALE, UNIT

Tables = dict[str, Any]
MATERIAL = "concrete"
WEIGHT = Action("weight", "weight")
MOST_ELEMENTS = 40_000  # of a default mesh


def _twice(given: Any, pair: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(given, list | tuple):
        return pair(given)
    value = pair((given, given))[0]
    return value, float(value)  # an unusual one is warned of once


def _modulus_alone(given: Any) -> Any:
    return given if isinstance(given, Mapping | BeddingTable) else {"c1": given}


Bedding = Annotated[BeddingTable, BeforeValidator(_modulus_alone, json_schema_input_type=float | str | BeddingTable)]
OR_ONE = WrapValidator(_twice, json_schema_input_type=Any)  # one value stands for a pair of it
Taper = Annotated[tuple[Thickness, Thickness], OR_ONE]  # at the base and at the top


class Reinforced(Table):
    """The keys that every template's `Parameters` start from."""

    code: CodeName
    concrete: str
    steel: str
    cover: Cover
    bar: BarDiameter
    crack_limit: CrackWidth | None = None
    reliability_factor: ReliabilityFactor | None = None
    _kinds: dict[str, str] = PrivateAttr(default_factory=dict)
    _added: tuple[Action, ...] = ()
    _rule: str = ""

    @model_validator(mode="after")
    def _classes_fit_the_code(self) -> Self:
        with Mistakes() as mistakes:
            with mistakes.under("concrete"):
                concrete_class(self.concrete, self.code)
            with mistakes.under():
                self._check_steel()
        return self

    def _check_steel(self) -> None:
        try:
            validate(DesignTable, {"code": self.code, "steel": self.steel, "cover": self.cover, "bar": self.bar})
        except InputError as error:
            raise InputError(error.key.removesuffix(".class"), error.problem, error.cure) from None

    @property
    def class_modulus(self) -> float:
        return concrete_class(self.concrete, self.code).E

    @property
    def kinds(self) -> Mapping[str, str]:
        """Of the cases that `combinations` has combined."""
        return self._kinds

    def join(self, tables: Tables) -> None:
        """Takes the file's own cases that have a kind into every design situation."""
        own = tables.get("cases")
        found = {
            name: validate(CaseTable, case, f"cases.{name}")[0]
            for name, case in (own.items() if isinstance(own, Mapping) else ())
        }
        self._added = tuple(case.action(name) for name, case in found.items() if case.kind or case.shakes)
        self._rule = validate(CombineTable, tables["combine"], "combine")[0].rule if "combine" in tables else ""

    def shakes(self, factors: Mapping[str, float]) -> bool:
        """Whether a combination holds an earthquake of the file's own."""
        return any(action.kind == "seismic" and action.name in factors for action in self._added)

    def combinations(self, situations: Mapping[str, Sequence[Action]]) -> Tables:
        """[combinations] by the load code that goes with the design code, for each situation's cases.

        Variable cases are tried present and absent. A combination is listed under the first situation that has it.
        """
        found: dict[object, tuple[str, Tables]] = {}
        for situation, actions in situations.items():
            for name in {action.name for action in actions} & {action.name for action in self._added}:
                cure = "Remove the kind, or type [combinations] with other factors."
                raise InputError(f"cases.{name}.kind", "is set by the template", cure)
            self._kinds |= {action.name: action.kind for action in actions}
            for item in combine([*actions, *_joining(self._added, actions)], self._rule or rule_of(self.code)):
                table = {"factors": item.factors, "kind": item.kind}
                found.setdefault(
                    (item.kind, frozenset(item.factors.items())), (joined([situation, item.name], ": "), table)
                )
        return dict(found.values())

    def tables(self, **design: Any) -> Tables:
        """[materials] and [design], with any more keys of the latter."""
        own = {"code": self.code, "steel": self.steel, "cover": self.cover, "bar": self.bar}
        limit = {"crack_limit": self.crack_limit} if self.crack_limit else {}
        return {"materials": {MATERIAL: {"class": self.concrete}}, "design": own | limit | design}

    def check_room(self, key: str, thickness: float, meshes: int = 2) -> None:
        """Refuse a part that is too thin to hold its bars."""
        needed = 2 * self.cover + 2 * meshes * self.bar
        if thickness <= needed:
            problem = f"{thickness * 1e3:g} mm leaves no room for the covers and bars, which take {needed * 1e3:g} mm"
            raise InputError(key, problem, "Make it thicker, or check cover and bar.")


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


def tapered(thickness: tuple[float, float], height: float) -> float | Tables:
    """The `thickness` of a wall that stands on Z = 0."""
    return thickness[0] if thickness[0] == thickness[1] else {"levels": [0, height], "values": list(thickness)}


def beam(section: Sequence[float], **keys: Any) -> Tables:
    """A beam of the template's concrete, from its width and height."""
    return {"material": MATERIAL, "width": section[0], "height": section[1], **keys}


def affordable(size: float, area: float) -> float:
    """The element size, unless the mesh would grow too large. The estimate of its error then tells."""
    return max(size, (area / MOST_ELEMENTS) ** 0.5)


def arc(half_span: float, rise: float) -> tuple[float, float]:
    """A circular arc's radius, and its angle from the crown to an end."""
    return (half_span**2 + rise**2) / (2 * rise), 2 * math.atan(rise / half_span)


def surface(thickness: Any, **keys: Any) -> Tables:
    """A surface of the template's concrete."""
    return {"thickness": thickness, "material": MATERIAL, **keys}


def cases(loads: Mapping[str, Sequence[Tables]]) -> Tables:
    """[cases] from the loads of each. A case without loads is left out."""
    return {name: {"loads": list(own)} for name, own in loads.items() if own}


def beside(
    outcome: DesignReport, label: str, formula: str, hand: float, *, field: str, case: str, on: str, at: Sequence[float]
) -> Reference:
    """A hand value, in kN and m and with the field's sign, beside the finite-element value at a point.

    Ours is NaN where an opening spoils the formula, or the case has no result of its own. `reviewed` leaves it out.
    """
    fields, (x, y, z) = outcome.analysis.fields, at
    on_it = len(fields.structure.locate(np.array([at], float), (on,)).cell)
    if not on_it or case not in fields.names or pierced(fields.model, [on], at):
        return Reference(label, formula, hand * SCALE[field], math.nan, UNIT[field])
    values = fields.probed(Probe(label, (x, y, z), (on,)))[fields.solution.rows[case]]
    ours = float(values[FIELDS.index(field)])
    return Reference(label, formula, hand * SCALE[field], ours * SCALE[field], UNIT[field])


def proportion(key: str, what: str, value: float, usual: tuple[float, float]) -> list[str]:
    """A warning if a proportion, such as "height over thickness", leaves its usual range."""
    if usual[0] <= value <= usual[1]:
        return []
    warning = Message(
        "{key}: {what} is {value:.3g}, outside the usual {least:g} to {most:g}. It was used as given.",
        key=key,
        what=what,
        value=value,
        least=usual[0],
        most=usual[1],
    )
    return [warning]


def unchecked_sag(outcome: DesignReport) -> list[CheckResult]:
    """For a flat roof whose file sets no limit."""
    why, cure = (
        Message("The flat roof has no limit for its long-term deflection."),
        Message('Add [[checks.deflection]] with on = "roof".'),
    )
    checked = any(result.check is CheckKind.DEFLECTION and result.subject == "roof" for result in outcome.checks)
    return [CheckResult.not_checked(CheckKind.DEFLECTION, "roof", why, cure)] * (not checked)


def reviewed(
    outcome: DesignReport,
    references: Iterable[Reference] = (),
    warnings: Iterable[str] = (),
    notes: Iterable[str] = (),
    verdicts: Iterable[CheckResult] = (),
) -> DesignReport:
    """The outcome with a template's additions."""
    return replace(
        outcome,
        checks=(*outcome.checks, *verdicts),
        references=(*outcome.references, *(item for item in references if not math.isnan(item.ours))),
        warnings=(*outcome.warnings, *warnings),
        notes=(*outcome.notes, *notes),
    )
