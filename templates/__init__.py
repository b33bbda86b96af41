"""Templates: a few parameters in one table, such as [panel], that stand for an ordinary model.

The module of a kind holds its `TITLE` and its `Parameters`, a `Reinforced`. Its `build(parameters, model)` fills a
`TemplateModel`, and its `review(parameters, review)` adds hand formulas, warnings and checks to a `Review`.
Checks of stability carry loads to the real outline themselves. Cases that allow for it already go in `checks.as_typed`,
and `plain_loads(parameters)` may give them without that allowance, for the checks to use instead.
The .toml file beside it is what `plita new` prints.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import import_module, resources
from types import ModuleType
from typing import TYPE_CHECKING, Any

from plita.errors import InputError, join_key, reworded, suggest
from plita.messages import Message

if TYPE_CHECKING:
    from plita.checks.design_report import DesignReport
    from plita.fem.model import Model
    from plita.loads.actions import Load

_FILES = (file.name for file in resources.files(__name__).iterdir())
KINDS = tuple(sorted(name.removesuffix(".toml") for name in _FILES if name.endswith(".toml")))
WET_CRACK_LIMIT = 2e-4  # the greatest wk1 of EN 1992-3, and the limit of SNiP and SP under a liquid's pressure
KEPT_TIGHT = Message("The structure holds back a liquid, so long-term cracks are kept to 0.2 mm (crack_limit).")


@dataclass(frozen=True)
class Template:
    """A kind of model with a file's parameters."""

    kind: str
    parameters: Any
    keys: frozenset[str]  # of the model, that the template made and the user did not type
    kinds: Mapping[str, str]  # of the cases that it has combined
    labels: Mapping[str, Message]  # of the names that it made
    notes: tuple[str, ...] = ()  # on its defaults

    @property
    def combines(self) -> bool:
        """Whether it types its combinations, which hold the user's own cases too."""
        return bool(self.kinds)

    def review(self, outcome: "DesignReport") -> "DesignReport":
        from plita.templates.review import Review

        review = Review(self.kind, replace(outcome, labels={**outcome.labels, **self.labels}))
        review.note(*self.notes)
        module_of(self.kind).review(self.parameters, review)
        return review.report

    def plain_loads(self, model: "Model") -> dict[str, tuple["Load", ...]]:
        """The loads of the cases that allow for the real outline, without that allowance. The user's own stay."""
        module = module_of(self.kind)
        plain = module.plain_loads(self.parameters) if hasattr(module, "plain_loads") else {}
        return {
            case.name: (*(load for load in case.loads if not self.made(load.key)), *plain[case.name])
            for case in model.cases
            if case.name in plain and any(self.made(load.key) for load in case.loads)
        }

    def made(self, key: str) -> bool:
        return key in self.keys

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """A refusal under a key that is not in the user's file names the template's table first."""
        try:
            yield
        except InputError as error:
            if not (first := next((each for each in error.mistakes if self.made(each.key)), None)):
                raise
            problem = f"makes a model that is refused. {first.key}: {first.problem}"
            one = InputError(self.kind, problem, first.cure, first.file)  # all are most likely of one cause
            raise reworded(error, lambda each: one if self.made(each.key) else each) from None


def module_of(kind: str) -> ModuleType:
    return import_module(f"{__name__}.{kind.replace('-', '_')}")


def starter(kind: str) -> str:
    """The text of a commented model file of that kind."""
    if kind not in KINDS:
        raise InputError("", f'"{kind}" is no kind of model', suggest(kind, KINDS))
    return resources.files(__name__).joinpath(f"{kind}.toml").read_text("utf-8")


def expand(data: Mapping[str, Any]) -> tuple[dict[str, Any], Template | None, list[str]]:
    """The model that a file stands for, its template, and warnings. The file's other tables add to the template's."""
    from plita.inputs.validation import validate
    from plita.templates.model import TemplateModel

    kinds = [kind for kind in KINDS if kind in data]
    if not kinds:
        return dict(data), None, []
    if len(kinds) > 1:
        raise InputError(kinds[1], f"cannot share a file with [{kinds[0]}]", "Keep one template to a file.")
    kind, module = kinds[0], module_of(kinds[0])
    parameters, warnings = validate(module.Parameters, data[kind], kind)
    if isinstance(data.get("design"), Mapping) and "code" in data["design"]:
        raise InputError("design.code", f"is set by {kind}.code, which gives the load factors too", "Set it there.")
    rest = {key: value for key, value in data.items() if key != kind}
    model = TemplateModel(module.TITLE, parameters, rest)
    module.build(parameters, model)
    model.set_design(reliability_factor=parameters.reliability_factor)
    labels = model.finish()
    model.update(rest)
    merged, notes = model.to_dict(), []
    if _holds_liquid(merged) and isinstance(merged["design"], dict) and "crack_limit" not in merged["design"]:
        merged["design"]["crack_limit"] = WET_CRACK_LIMIT
        notes.append(KEPT_TIGHT)
    keys = frozenset(_keys(merged)) - frozenset(_keys(rest))
    return merged, Template(kind, parameters, keys, model.kinds, labels, tuple(notes)), warnings


def _holds_liquid(value: Any) -> bool:
    """Whether any table, at any depth, is the load of a liquid or of groundwater."""
    if isinstance(value, Mapping):
        return value.get("type") in ("hydrostatic", "groundwater") or any(map(_holds_liquid, value.values()))
    return isinstance(value, list) and any(map(_holds_liquid, value))


def _keys(value: Any, key: str = "") -> Iterator[str]:
    tables = isinstance(value, list) and all(isinstance(item, Mapping) for item in value)
    for part, item in value.items() if isinstance(value, Mapping) else enumerate(value) if tables else ():
        yield (own := join_key(key, part))
        yield from _keys(item, own)
