"""A model file's [lira]: its task as a model with a ready mesh, which keeps LIRA's numbers."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import StrictBool

from plita.checks.project import Project
from plita.design.codes import concrete_class
from plita.errors import InputError, in_file, known, under_key
from plita.exchange.lira.bars import read_frame
from plita.exchange.lira.loads import read_cases
from plita.exchange.lira.plates import Grades, read_plates
from plita.exchange.lira.supports import part_at_hinges, read_supports
from plita.exchange.lira.task import BARS, PLATES, SHELLS, THICK, Task, read_task
from plita.fem.model import Meshing, Model
from plita.inputs.builder import ImportBuilder
from plita.inputs.model import ModelTable, build_project
from plita.inputs.validation import Table, read_text, validate
from plita.meshes.geometry import tolerance_of
from plita.meshes.mesh import Mesh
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


def task_model(task: Task, grades: Grades = lambda _: "", align: bool = False) -> tuple[Model, list[str]]:
    """The model, and warnings. Nodes that no plate or bar has are left out."""
    _check_flat(task)
    plates, frame = read_plates(task, grades, align), read_frame(task, grades)
    head = plates.restraints.head
    joined = np.unique(head[np.union1d(plates.cells, frame.ends)])
    shapes = tuple(surface.shape for surface in plates.surfaces)
    mesh = Mesh(
        shapes=shapes,
        nodes=task.nodes[joined],
        cells=np.searchsorted(joined, head[plates.cells]),
        surface=plates.surface,
        zone=plates.zone,
        axes=plates.axes,
        bars=np.searchsorted(joined, head[frame.ends]),
        member=frame.member,
        groups={},
        tolerance=tolerance_of(shapes),
        numbers={"cells": plates.elements + 1, "bars": frame.elements + 1},
    )
    joints, parted, used = part_at_hinges(mesh, plates.restraints, plates.cells, frame.ends)
    supports, groups = read_supports(task, plates.restraints, parted, used)
    cases, notes = read_cases(task, parted, used, plates, frame)
    warnings = [*task.heading.warnings, *plates.warnings, *notes]
    if task.reinforced or 10 in task.bodies:
        warnings.append(
            Message("documents 9 and 10: their reinforcement data are not used. Give [design] beside [lira].")
        )
    thick = np.isin(task.types[plates.elements], THICK)
    task.refuse(plates.elements[thick != thick[0]], "thick and thin elements cannot be mixed", "Use one kind.")
    if thick[0] and frame.beams:
        warnings.append(Message("document 1: beside thick plates the bars deform in shear here; in LIRA they do not."))
    meshing = Meshing(float(np.sqrt(np.median(mesh.areas))), thick=bool(thick[0]), estimate=False)
    mesh = replace(mesh, groups=groups, numbers=parted.numbers)
    model = Model(task.heading.name, plates.surfaces, meshing, cases, supports=supports, beams=frame.beams)
    return replace(model, joints=joints, mesh=mesh), warnings


def _check_flat(task: Task) -> None:
    """Our elements are always shells. They act as LIRA's plates only where nothing stretches them."""
    if task.bending_only:
        elements = task.of_types(*PLATES, *SHELLS, *BARS)
        corners = task.corners[elements]
        level = task.nodes[task.corners[task.of_types(*PLATES, *SHELLS)[0], 0], 2]
        off = ((np.abs(task.nodes[corners, 2] - level) > 1e-5) & (corners >= 0)).any(axis=1)
        problem = f"leaves the plane Z = {level:g}, and scheme type 3 and element types 3 and 11 to 19 act in one plane"
        task.refuse(elements[off], problem, "Use scheme type 5 with shells (41, 42, 44) and bars of type 10.")
