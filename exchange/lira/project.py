"""A model file that takes its structure and load cases from a task, under [lira]."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import StrictBool

from plita.checks.project import Project
from plita.design.codes import concrete_class
from plita.errors import InputError, in_file, known, under_key
from plita.exchange.lira.model import task_model
from plita.exchange.lira.task import Task, read_task
from plita.inputs.builder import ImportBuilder
from plita.inputs.model import ModelTable, build_project
from plita.inputs.validation import Table, read_text, validate
from plita.messages import Message


class LiraTable(Table):
    task: str
    concrete: str | dict[str, str] = ""  # one class, or one for each stiffness number
    align: StrictBool = False

    def grade(self, stiffness: int) -> str:
        return self.concrete if isinstance(self.concrete, str) else self.concrete.get(str(stiffness), "")

    def path(self, folder: Path) -> Path:
        return folder / self.task.replace("\\", "/")


def task_path(data: Mapping[str, Any], folder: Path) -> Path | None:
    """Of the task that a model's tables name, if they name one."""
    return validate(LiraTable, data["lira"], "lira")[0].path(folder) if "lira" in data else None


def open_task(path: Path) -> Task:
    with in_file(path):
        return read_task(read_text(path))


def read_with_task(data: Mapping[str, Any], folder: Path) -> Project:
    table, _ = validate(LiraTable, data["lira"], "lira")
    rest = {key: value for key, value in data.items() if key != "lira"}
    for key in rest:
        if key in ImportBuilder.FIXED or key not in ModelTable.model_fields:  # the latter is a template
            cure = "Remove it. The structure comes from the task, and a class of concrete from lira.concrete."
            raise InputError(key, "cannot stand beside [lira]", cure)
    task = open_task(path := table.path(folder))
    with in_file(path):
        structure, warnings = task_model(task, table.grade, table.align)
    if isinstance(table.concrete, dict):
        known("lira.concrete", table.concrete, [str(number) for number in task.stiffnesses])
    with under_key("lira.concrete"):
        for material in (surface.material for surface in structure.surfaces):
            if material.grade:
                concrete_class(material.grade, None)
            elif "design" in data:
                cure = 'Give concrete = "B25", or a class for each stiffness: { 1 = "B25", 2 = "B30" }.'
                raise InputError("", f"has no class for {material.name}, and [design] needs one", cure)
    builder = ImportBuilder(structure)
    builder.update(rest)
    project = build_project(builder, folder)
    if 8 in task.bodies and not project.model.combinations:
        warnings.append(
            Message("document 8: serves only to compare РСУ tables. For design, give [combinations] beside [lira].")
        )
    return replace(project, warnings=(*warnings, *project.warnings))
