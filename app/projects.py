"""Opens a model from whatever the user gave."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

from plita.checks.project import Project
from plita.errors import InputError, joined
from plita.inputs.builder import ModelBuilder
from plita.inputs.key_paths import copied, steps_of, value_at
from plita.inputs.model import ModelTable, build_project
from plita.inputs.validation import check_format, read_text, read_toml, unknown_keys, validate
from plita.templates import KINDS, expand, module_of


def open_project(source: str | PathLike[str] | Mapping[str, Any]) -> Project:
    return project_from(*tables_of(source))


def tables_of(source: str | PathLike[str] | Mapping[str, Any]) -> tuple[dict[str, Any], Path]:
    """A model's tables as they are now, and the folder where their paths start."""
    if isinstance(source, Mapping):
        return copied(source), Path()
    return read_tables(Path(source)), Path(source).parent


def read_tables(path: Path) -> dict[str, Any]:
    """The tables of a model file. A LIRA task stands for a model that takes it and adds nothing."""
    suffix = path.suffix.lower()
    if suffix == ".lir":
        raise InputError("", "is LIRA's own binary file", "In LIRA, create the task's text file, and give that.")
    if suffix == ".txt" or (suffix != ".toml" and read_text(path).lstrip().startswith("(")):
        return {"lira": {"task": path.name}}
    return read_toml(path)


def project_from(data: Mapping[str, Any], folder: Path) -> Project:
    """`folder` is where the paths in `data` start."""
    check_format(data)
    try:
        if unknown := list(unknown_keys(data, sorted({*ModelTable.model_fields, *KINDS, "lira"}))):
            raise joined(unknown)
        tables, template, warnings = (data, None, []) if "lira" in data else expand(data)
    except InputError as error:
        raise joined(chain([error], _mistyped(data))) from None
    if "lira" in data:
        from plita.exchange.lira.project import read_with_task

        return read_with_task(data, folder)
    builder = ModelBuilder()
    builder.update(tables)
    if not template:
        return build_project(builder, folder)
    with template.explaining():
        project = build_project(builder, folder, template.combines, template.kinds)
    about = {text: getattr(text, "values", {}).get("key", "") for text in project.warnings}
    own = [text for text in project.warnings if not (warnings and template.made(about[text]))]
    return replace(project, warnings=(*warnings, *own), template=template)  # or a doubt would be said twice


def _mistyped(data: Mapping[str, Any]) -> Iterator[InputError]:
    """The mistakes that show although no model can be made. What is missing may be a template's to give."""
    for kind in (kind for kind in KINDS if kind in data):
        try:
            validate(module_of(kind).Parameters, data[kind], kind)
        except InputError as error:
            yield error
    try:
        validate(ModelTable, {key: value for key, value in data.items() if key in ModelTable.model_fields})
    except InputError as error:
        for mistake in error.mistakes:
            if not isinstance(value_at(data, steps_of(mistake.key)), Mapping | None):
                yield mistake
