"""The model file as a whole: its tables, the names that tie them together, and the model that they make."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from plita.checks.ground.subgrade import bed_on_soil
from plita.checks.peaks import with_peaks
from plita.checks.project import Project
from plita.checks.reliability import with_reliability
from plita.errors import InputError, Mistakes, known
from plita.fem.model import Beam, Cut, Joint, Material, Model, Probe, Support, Surface
from plita.inputs.cases import CaseTable, CombinationTable, CombineTable, generated, one_way_only
from plita.inputs.checks import ChecksTable
from plita.inputs.dynamics import DynamicsKeys
from plita.inputs.loads import ON_BEAMS_TOO, SettlementTable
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


def _soil_code(soil: SoilTable | None, design: ModelDesignTable | None) -> str | None:
    return (soil.code if soil else None) or (design.code if design else None)


def read_project(
    data: Mapping[str, Any],
    folder: Path,
    ready: Model | None = None,
    combined: bool = False,
    kinds: Mapping[str, str] | None = None,
) -> Project:
    """`folder` is where the paths of mesh files start. `ready` is another program's model, which the file adds to.

    `combined` says that the cases with a kind are in the typed combinations already. `kinds` are a template's own.
    """
    try:
        return _project(data, folder, ready, combined, kinds)
    except InputError as error:
        raise with_undefined_names(error, data, ready) from None


def _project(
    data: Mapping[str, Any], folder: Path, ready: Model | None, combined: bool, kinds: Mapping[str, str] | None
) -> Project:
    table, warnings = validate(ModelTable, data)
    for key in () if ready else ("materials", "surfaces"):
        if not getattr(table, key):
            raise InputError(key, "is missing", f"Add [{key}.NAME] with its keys.")
    if not table.cases and not table.modes:
        raise InputError("cases", "is missing", "Add [cases.NAME] with its loads.")
    materials = {}
    with Mistakes() as mistakes:
        for name, material in table.materials.items():
            with mistakes.under(f"materials.{name}"):
                materials[name] = material.value(name, table.design.code if table.design else None)
    surfaces = []
    with Mistakes() as mistakes:
        for name, surface in table.surfaces.items():
            with mistakes.under():
                material_key = f"surfaces.{name}.material"
                value, notes = surface.value(
                    name, materials[known(material_key, [surface.material], materials)[0]], folder
                )
                surfaces.append(value)
                warnings += notes
    code = _soil_code(table.soil, table.design)
    soil, design = table.soil.value() if table.soil else None, table.design.value() if table.design else None
    surfaces, workings = bed_on_soil(soil, code, [own.from_soil for own in table.surfaces.values()], surfaces)
    surfaces, beams = (list(ready.surfaces), ready.beams) if ready else (surfaces, _beams(table, materials))
    names = dict.fromkeys(surface.name for surface in surfaces)
    supports = (*(ready.supports if ready else ()), *_supports(table, surfaces))
    cases = _cases(table, surfaces, beams, supports, ready.cases if ready else ())
    if any(isinstance(load, SelfWeight) for case in cases for load in case.loads):
        bare = [
            name for name, given in table.materials.items() if not given.model_fields_set & {"grade", "unit_weight"}
        ]
        warnings += [
            Message("{key}: is not given, so 25 kN/m³ was used.", key=f"materials.{name}.unit_weight") for name in bare
        ]
    model = Model(
        table.title or (ready.title if ready else ""),
        tuple(surfaces),
        ready.meshing if ready else meshing(table.mesh, surfaces, beams),
        cases or (Case("unloaded", ()),),  # natural modes need no load
        _combinations(table, combined),
        supports,
        beams,
        ready.joints if ready else _joints(table),
        tuple(
            Probe(name, probe.at, known(f"probes.{name}.on", probe.on, names), probe.raw)
            for name, probe in table.probes.items()
        ),
        _cuts(table, names),
        table.design.averaging if table.design else None,
        ready.mesh if ready else None,
    )
    if design and (factor := design.reliability_factor) != 1:
        kinds = {name: case.kind for name, case in table.cases.items()} | dict(kinds or {})
        rule = design.code.reliability
        model = replace(model, combinations=with_reliability(model.combinations, model.cases, kinds, rule, factor))
    warnings += one_way_only(table.cases, model.combinations)
    brief = tuple(name for name, case in table.cases.items() if case.short_term)
    model = with_peaks(table.apply(model), design, refine="refine" not in table.mesh.model_fields_set)
    project = Project(model, design, table.checks.value(), tuple(warnings), soil, code, brief, workings)
    actions = {name: replace(case.action(name), kind=case.kind) for name, case in table.cases.items()}
    return replace(project, cases=actions, drawn_by={name: own.drawn_by for name, own in table.surfaces.items()})


def _beams(table: ModelTable, materials: Mapping[str, Material]) -> tuple[Beam, ...]:
    beams = []
    with Mistakes() as mistakes:
        for name, beam in table.beams.items():
            with mistakes.under(f"beams.{name}"):
                if name in table.surfaces:
                    raise InputError("", "a surface has the same name", "Rename one of them.")
                beams.append(beam.value(name, materials[known("material", [beam.material], materials)[0]]))
    return tuple(beams)


def _supports(table: ModelTable, surfaces: list[Surface]) -> tuple[Support, ...]:
    groups = [name for surface in surfaces if isinstance(surface.shape, Given) for name in surface.shape.groups]
    supports = []
    with Mistakes() as mistakes:
        for index, support in enumerate(table.supports, 1):
            with mistakes.under(key := f"supports[{index}]"):
                known("group", None if support.group is None else [support.group], groups)
                supports.append(support.value(key))
    return tuple(supports)


def _joints(table: ModelTable) -> tuple[Joint, ...]:
    joints = []
    with Mistakes() as mistakes:
        for index, joint in enumerate(table.joints, 1):
            with mistakes.under(key := f"joints[{index}]"):
                known("between", joint.between[0] + joint.between[1], table.surfaces)
                joints.append(joint.value(key))
    return tuple(joints)


def _cuts(table: ModelTable, surfaces: Collection[str]) -> tuple[Cut, ...]:
    cuts = []
    with Mistakes() as mistakes:
        for name, cut in table.cuts.items():
            with mistakes.under(f"cuts.{name}"):
                cuts.append(Cut(name, to_line(cut.line), known("on", cut.on, surfaces)))
    return tuple(cuts)


def _cases(
    table: ModelTable,
    surfaces: list[Surface],
    beams: Sequence[Beam],
    supports: Sequence[Support],
    ready: Sequence[Case],
) -> tuple[Case, ...]:
    shapes, cases = {surface.name: surface.shape for surface in surfaces}, []
    with Mistakes() as mistakes:
        for name, case in table.cases.items():
            own = [other for other in ready if other.name == name]
            if not own and not case.loads:
                with mistakes.under():
                    raise InputError(f"cases.{name}.loads", "is missing", "Add loads = [{ type = … }].")
            loads: list[Load] = [load for other in own for load in other.loads]
            for index, load in enumerate(case.loads, 1):
                with mistakes.under(key := f"cases.{name}.loads[{index}]"):
                    targets = [*shapes, *(beam.name for beam in beams if isinstance(load, ON_BEAMS_TOO))]
                    known("on", getattr(load, "on", None), targets)
                    if isinstance(load, SettlementTable):
                        known("support", [load.support], [support.name for support in supports if support.name])
                    loads += load.loads(key, shapes)
            floats = table.checks.flotation
            lifts = floats is not None and name in floats.disturbing and not case.short_term
            cases.append(Case(name, tuple(loads), case.buoyant or lifts, case.prestress))
    return tuple(cases)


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
