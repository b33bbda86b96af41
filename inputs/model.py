"""The model file as a whole: its tables, the names that tie them together, and the model that they make."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from pydantic import Field

from plita.checks.ground.subgrade import bed_on_soil
from plita.checks.peaks import with_peaks
from plita.checks.project import Project
from plita.checks.reliability import with_reliability
from plita.design.calculation import Calculation
from plita.errors import InputError, Mistakes, join_key, known
from plita.fem.model import Beam, Cut, Model, Surface
from plita.inputs.builder import ImportBuilder, ModelBuilder
from plita.inputs.cases import CaseTable, CombinationTable, CombineTable, generated, one_way_only
from plita.inputs.checks import ChecksTable
from plita.inputs.dynamics import DynamicsKeys
from plita.inputs.loads import ON_BEAMS_TOO, LoadTable, SettlementTable
from plita.inputs.members import BeamTable, CutTable, JointTable, ProbeTable, SupportTable, to_line
from plita.inputs.mesh import meshing
from plita.inputs.names import with_undefined_names
from plita.inputs.reinforcement import ModelDesignTable
from plita.inputs.soil import SoilTable
from plita.inputs.surfaces import MaterialTable, MeshTable, SurfaceTable
from plita.inputs.validation import validate
from plita.loads.actions import Load, SelfWeight
from plita.loads.cases import Case, Combination
from plita.meshes.geometry import Given
from plita.messages import Message

T = TypeVar("T")
V = TypeVar("V")


class ModelTable(DynamicsKeys):
    format: Literal[1] = 1
    title: str = ""
    materials: dict[str, MaterialTable] = {}
    mesh: MeshTable = MeshTable()
    surfaces: Annotated[dict[str, SurfaceTable], Field(max_length=1000)] = {}
    beams: Annotated[dict[str, BeamTable], Field(max_length=5000)] = {}
    supports: list[SupportTable] = []
    joints: list[JointTable] = []
    cases: Annotated[dict[str, CaseTable], Field(max_length=500)] = {}
    combinations: Annotated[dict[str, CombinationTable], Field(max_length=5000)] = {}
    combine: CombineTable | None = None
    design: ModelDesignTable | None = None
    soil: SoilTable | None = None
    checks: ChecksTable = ChecksTable()
    probes: dict[str, ProbeTable] = {}
    cuts: dict[str, CutTable] = {}
    study: dict[str, Any] = {}  # read by `plita study` alone

    @property
    def soil_code(self) -> str | None:
        return (self.soil.code if self.soil else None) or (self.design.code if self.design else None)


def build_project(
    builder: ModelBuilder, folder: Path = Path(), combined: bool = False, kinds: Mapping[str, str] | None = None
) -> Project:
    """Checks all that the builder holds. `folder` is where the paths of mesh files start.

    `combined` says that the cases with a kind are in the typed combinations already. `kinds` are a template's own.
    """
    data, imported = builder.to_dict(), builder.structure if isinstance(builder, ImportBuilder) else None
    try:
        table, warnings = validate(ModelTable, data)
        structure, workings = (imported, ()) if imported else _structure(table, folder, warnings)
        return _project(table, _loaded(table, structure, combined), warnings, workings, kinds or {})
    except InputError as error:
        raise with_undefined_names(error, data, imported) from None


def _each(where: str, tables: Mapping[str, T] | list[T], make: Callable[[str, T], V]) -> tuple[V, ...]:
    """What each table makes, given its name or else its key. The refusals of all are raised as one."""
    made = []
    with Mistakes() as mistakes:
        for part, table in tables.items() if isinstance(tables, Mapping) else enumerate(tables):
            with mistakes.under(key := where and join_key(where, part)):
                made.append(make(part if isinstance(part, str) else key, table))
    return tuple(made)


def _structure(table: ModelTable, folder: Path, warnings: list[str]) -> tuple[Model, tuple[Calculation, ...]]:
    """The model without supports and loads, and the calculations of its subgrade moduli. It adds to `warnings`."""
    for key in ("materials", "surfaces"):
        if not getattr(table, key):
            raise InputError(key, "is missing", f"Add [{key}.NAME] with its keys.")
    code = table.design.code if table.design else None
    materials = {own.name: own for own in _each("materials", table.materials, lambda name, own: own.value(name, code))}

    def surface(name: str, own: SurfaceTable) -> Surface:
        known(f"surfaces.{name}.material", [own.material], materials)
        made, notes = own.value(name, materials[own.material], folder)
        warnings.extend(notes)
        return made

    def beam(name: str, own: BeamTable) -> Beam:
        if name in table.surfaces:
            raise InputError("", "a surface has the same name", "Rename one of them.")
        known("material", [own.material], materials)
        return own.value(name, materials[own.material])

    soil, ways = table.soil.value() if table.soil else None, [own.from_soil for own in table.surfaces.values()]
    surfaces, workings = bed_on_soil(soil, table.soil_code, ways, _each("", table.surfaces, surface))
    beams = _each("beams", table.beams, beam)
    joints = _each("joints", table.joints, lambda key, own: own.value(key, table.surfaces))
    return Model("", tuple(surfaces), meshing(table.mesh, surfaces, beams), (), beams=beams, joints=joints), workings


def _loaded(table: ModelTable, structure: Model, combined: bool) -> Model:
    """The structure with the supports, loads, probes and cuts of the tables added to any that it has."""
    if not table.cases and not table.modes:
        raise InputError("cases", "is missing", "Add [cases.NAME] with its loads.")
    shapes = {surface.name: surface.shape for surface in structure.surfaces}
    groups = [name for shape in shapes.values() if isinstance(shape, Given) for name in shape.groups]
    supports = structure.supports + _each("supports", table.supports, lambda key, own: own.value(key, groups))
    imported = {case.name: case.loads for case in structure.cases}

    def loads(key: str, load: LoadTable) -> list[Load]:
        beams = [beam.name for beam in structure.beams if isinstance(load, ON_BEAMS_TOO)]
        known("on", getattr(load, "on", None), [*shapes, *beams])
        if isinstance(load, SettlementTable):
            known("support", [load.support], [support.name for support in supports if support.name])
        return load.loads(key, shapes)

    def case(name: str, own: CaseTable) -> Case:
        if name not in imported and not own.loads:
            raise InputError(f"cases.{name}.loads", "is missing", "Add loads = [{ type = … }].")
        every = chain(imported.get(name, ()), *_each(f"cases.{name}.loads", own.loads, loads))
        floats = table.checks.flotation
        lifts = floats is not None and name in floats.disturbing and not own.short_term
        return Case(name, tuple(every), own.buoyant or lifts, own.prestress)

    return replace(
        structure,
        title=table.title or structure.title,
        supports=supports,
        cases=_each("", table.cases, case) or (Case(Message("unloaded"), ()),),  # natural modes need no load
        combinations=_combinations(table, combined),
        probes=_each("probes", table.probes, lambda name, own: own.value(name, shapes)),
        cuts=_each("cuts", table.cuts, lambda name, own: Cut(name, to_line(own.line), known("on", own.on, shapes))),
        averaging=table.design.averaging if table.design else None,
    )


def _project(
    table: ModelTable, model: Model, warnings: list[str], workings: tuple[Calculation, ...], kinds: Mapping[str, str]
) -> Project:
    if any(isinstance(load, SelfWeight) for load in model.loads):
        for name, material in table.materials.items():
            if not material.model_fields_set & {"grade", "unit_weight"}:
                key = f"materials.{name}.unit_weight"
                warnings.append(Message("{key}: is not given, so 25 kN/m³ was used.", key=key))
    design = table.design.value() if table.design else None
    if design and (factor := design.reliability_factor) != 1:
        kinds = {name: case.kind for name, case in table.cases.items()} | dict(kinds)
        rule = design.code.reliability
        model = replace(model, combinations=with_reliability(model.combinations, model.cases, kinds, rule, factor))
    return Project(
        with_peaks(table.apply(model), design, refine="refine" not in table.mesh.model_fields_set),
        design,
        table.checks.value(),
        (*warnings, *one_way_only(table.cases, model.combinations)),
        table.soil.value() if table.soil else None,
        table.soil_code,
        tuple(name for name, case in table.cases.items() if case.short_term),
        workings,
        cases={name: replace(case.action(name), kind=case.kind) for name, case in table.cases.items()},
        drawn_by={name: surface.drawn_by for name, surface in table.surfaces.items()},
    )


def _combinations(table: ModelTable, combined: bool) -> tuple[Combination, ...]:
    for name, combination in table.combinations.items():
        if name in table.cases:
            raise InputError(f"combinations.{name}", "a case has the same name", "Rename one of them.")
        known(f"combinations.{name}.factors", combination.factors, table.cases)
    for name, case in table.cases.items():
        known(f"cases.{name}.only_with", case.only_with, table.cases)
    typed = [Combination(name, item.factors, item.kind) for name, item in table.combinations.items()]
    made = [] if combined else generated(table.cases, table.combine, table.design.code if table.design else None)
    for item in made:
        if item.name in table.combinations or item.name in table.cases:
            key = f"{'cases' if item.name in table.cases else 'combinations'}.{item.name}"
            raise InputError(key, "a generated combination has the same name", "Rename it.")
    return (*typed, *made)
