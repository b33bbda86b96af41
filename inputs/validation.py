"""From a file's bytes to a checked table, with one clear line for each thing that is wrong."""

import codecs
import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, Field, PlainValidator, TypeAdapter, ValidationError, model_validator
from pydantic_core import ErrorDetails

from plita.errors import InputError, join_key, joined, moved_under, suggest
from plita.inputs.key_paths import copied
from plita.inputs.quantities import Doubtful
from plita.messages import Message

FORMAT = 1
MAX_BYTES = 50_000_000
MAX_TOML_BYTES = 10_000_000
DEEPEST = 30  # lists and tables within each other


class Table(BaseModel):
    """A table of a file. A validator raises ValueError("problem. Cure") or an InputError with its subkey."""

    model_config = {"extra": "forbid", "frozen": True, "defer_build": True}

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if unknown := list(unknown_keys(given, known)):
            rest = {key: value for key, value in given.items() if key in known}
            try:
                cls.model_validate(rest)
            except ValidationError as error:  # a key that is missing here may be the misspelt one
                inner = (each for each in error.errors() if each["loc"] and each["loc"][0] in rest)
                raise joined(chain(unknown, _mistakes(inner, rest, ""))) from None
            raise joined(unknown)
        return given


class EagerTable(Table):
    """Tries its `value` as soon as it is read, so that a refusal is listed with the file's other mistakes."""

    @model_validator(mode="after")
    def _has_a_value(self: Any) -> Any:
        self.value()
        return self


def unknown_keys(given: Mapping[str, Any], known: Collection[str]) -> Iterator[InputError]:
    return (InputError(str(key), "unknown key", suggest(str(key), known)) for key in given if key not in known)


T = TypeVar("T", bound=Table)


def one_of(table: Table, *keys: str) -> str:
    """The one of these keys that the table gives."""
    given = [key for key in keys if getattr(table, key) is not None]
    if len(given) > 1:
        raise InputError(given[1], f"cannot stand beside {given[0]}", "Keep one of them.")
    if not given:
        raise InputError(keys[0], "is missing", f"Give {' or '.join(keys)}.")
    return given[0]


def any_of(table: Table, *keys: str) -> None:
    """Keys of which at least one is needed."""
    if not table.model_fields_set & set(keys):
        raise InputError(keys[0], "is missing", f"Give {' or '.join(keys)}.")


def together(table: Table, *keys: str) -> None:
    """Keys that mean nothing without each other."""
    given = [key for key in keys if key in table.model_fields_set]
    for key in keys:
        if given and key not in given:
            raise InputError(key, f"is missing, and {given[0]} needs it", f"Give {' and '.join(keys)} together.")


def listed(given: Any) -> Any:
    """One name stands for a list of it."""
    return [given] if isinstance(given, str) else given


Names = Annotated[tuple[str, ...], BeforeValidator(listed, json_schema_input_type=str | list[str]), Field(min_length=1)]


def or_table(table: type[Table], plain: Any) -> PlainValidator:
    """A plain value or a table. Unlike a union, it reports the error of the form that was given."""

    def validate(given: Any) -> Any:
        if isinstance(given, Mapping | table):
            return table.model_validate(given)
        return TypeAdapter(plain).validate_python(given)

    return PlainValidator(validate, json_schema_input_type=plain | table)


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    """The text of a file saved as UTF-8, UTF-16 or cp1251."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError("", f"cannot be read: {error.strerror}", "Check the path.", str(path)) from None
    if len(data) > limit:
        raise InputError("", f"is larger than {limit // 10**6} MB", "Check the path.", str(path))
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1251"]
    for encoding in encodings:
        try:
            return re.sub("\r\n?", "\n", data.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise InputError("", "is not a text file", "Save it as UTF-8.", str(path))


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file."""
    text = re.sub("[\xa0\u202f]", " ", read_text(path, MAX_TOML_BYTES))  # no-break spaces come with pasted text
    too_deep = InputError("", f"is nested too deeply: over {DEEPEST} levels", "Check its brackets and keys.", str(path))
    if re.search(rf"(?:\.[\w \t\"'-]{{1,80}}+){{{DEEPEST}}}\.[\w \t\"'-]{{1,80}}+[.=\]]", text):  # slow to parse
        raise too_deep
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        problem = str(error)
        found = re.search(r"line (\d+)", problem)
        line = text.split("\n")[int(found[1]) - 1].strip()[:100] if found else ""
        cure = 'Text and values with units go in straight quotes ("200 mm"); bare numbers take a point (0.2).'
        if "overwrite" in problem or "twice" in problem:
            cure = "A key or table is given twice; keep one."
        raise InputError(line, f"not valid TOML: {problem}", cure, str(path)) from None
    level: list[Any] = [tables]
    for _ in range(DEEPEST):
        inner = (item for outer in level for item in (outer.values() if isinstance(outer, dict) else outer))
        level = [item for item in inner if isinstance(item, dict | list)]
    if level:
        raise too_deep
    return tables


def check_format(data: Mapping[str, Any]) -> None:
    """Refuse a file of a format that this release does not know, before its keys are looked at."""
    if isinstance(data.get("format"), str):
        raise InputError("format", "is in quotes", f"Write format = {FORMAT}.")
    if data.get("format", FORMAT) != FORMAT:
        cure = f"This release reads format = {FORMAT}; a later format needs a later Plita."
        raise InputError("format", f"is {data['format']!r}", cure)


def validate(table: type[T], data: Any, key: str = "") -> tuple[T, list[str]]:
    """The checked table and its warnings. `key` says where `data` stands in its file."""
    data = copied(data)
    try:
        checked = table.model_validate(data)
    except ValidationError as error:
        raise joined(_mistakes(error.errors(), data, key)) from None
    return checked, list(dict.fromkeys(_doubts(checked, data, key)))


def _doubts(value: Any, given: Any, key: str) -> Iterator[str]:
    """Where one value was given for a table or a list, its own key is named."""
    if isinstance(value, Doubtful):
        yield Message("{key}: {note}", id="unusual-value", key=key, note=value.note)
    elif isinstance(value, BaseModel | dict):
        for name, item in dict(value).items():
            inner = (given.get(name), join_key(key, name)) if isinstance(given, Mapping) else (given, key)
            yield from _doubts(item, *inner)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            inner = (given[index], join_key(key, index)) if _holds(given, index) else (given, key)
            yield from _doubts(item, *inner)


def _holds(data: Any, index: str | int) -> bool:
    return isinstance(data, list | tuple) and isinstance(index, int) and index < len(data)


_EXPECTED = {
    "string": "text in quotes",
    "int": "a whole number",
    "bool": "true or false",
    "list": "a list in [ ]",
    "tuple": "a list in [ ]",
    "dict": "a table",
    "model": "a table",
}


def _mistakes(errors: Iterable[ErrorDetails], data: Any, key: str) -> Iterator[InputError]:
    """One bad value gives pydantic an error for each form that it might have, and for its list. The first stands."""
    keys: list[str] = []
    for error in errors:
        for mistake in _explain(error, data, key).mistakes:
            pairs = (sorted((mistake.key, other), key=len) for other in keys)
            if not any(long == short or long.startswith((f"{short}.", f"{short}[")) for short, long in pairs):
                keys.append(mistake.key)
                yield mistake


def _explain(error: ErrorDetails, data: Any, key: str) -> InputError:
    for part in error["loc"]:  # skips the names that pydantic adds for the members of unions
        if _holds(data, part) or (isinstance(data, Mapping) and part in data):
            key, data = join_key(key, part), data[part]
    kind, context = error["type"], error.get("ctx", {})
    given = repr(error["input"])[:60]
    if isinstance(cause := context.get("error"), InputError):
        return moved_under(key, cause)
    if kind == "value_error":
        return InputError(key, str(cause).strip())
    if kind == "missing" and isinstance(name := error["loc"][-1], str):
        return InputError(join_key(key, name), "is missing", f"Add {name} = ….")
    if kind in ("missing", "too_short"):
        return InputError(key, f"has too few items: {given}", "Add the missing ones.")
    if kind == "too_long":
        return InputError(key, f"has too many items: {given}", f"Give at most {context['max_length']}.")
    if kind == "literal_error":
        known = re.findall("'([^']*)'", context["expected"]) or [context["expected"]]
        return InputError(key, f"{given} is not known", suggest(str(error["input"]), known))
    if kind == "union_tag_invalid":
        known = re.findall("'([^']*)'", context["expected_tags"])
        return InputError(join_key(key, "type"), f"{context['tag']!r} is not known", suggest(context["tag"], known))
    if kind == "union_tag_not_found":
        return InputError(join_key(key, "type"), "is missing", 'Add it, as in type = "pressure".')
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return InputError(key, f"is {given}", f"Give {expected}.")
    return InputError(key, f"is {given}", error["msg"].replace("Input should be", "It must be") + ".")
