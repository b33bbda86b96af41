"""What a window or a screenshot can show of a model or its results: a sketch for each load and field."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from plita.checks.design_report import LAYERS
from plita.errors import InputError, suggest
from plita.fem.recovery import FIELDS, FORCES
from plita.fem.structure import Structure
from plita.meshes.mesh import Mesh
from plita.units import TITLE
from plita.views.faces import common_label
from plita.views.pictures.loads import load_sketch
from plita.views.pictures.model_sketch import model_sketch, skeleton
from plita.views.pictures.result_maps import magnification, pinned
from plita.views.pictures.sketch import MESH, Marks, Sketch, banded, scale_of, utilisation_scale
from plita.views.viewer.snapshot import ENVELOPES, MOVES, Snapshot, caption

BARE = "#b9bec5"  # a beam that has no such field
MODEL = ""  # in place of a load: the model itself


@dataclass(frozen=True, eq=False)
class Slide:
    title: str
    subtitle: str
    sketch: Sketch
    part: np.ndarray  # the surface or beam of each of the sketch's cells
    cell: np.ndarray  # and its cell in the mesh, or −1 on a beam
    mode: bool = False


@dataclass(frozen=True, eq=False)
class Slides:
    title: str
    mesh: Mesh
    loads: tuple[str, ...]
    fields: tuple[str, ...]
    make: Callable[[str, str, bool], Slide]  # from a load, a field, and whether the shape is deformed
    snapshot: Snapshot | None = None  # of results

    def choose(self, load: str | None, field: str | None) -> tuple[str, str]:
        """The user's choice, checked and completed."""
        if field and not any(self.fields):
            raise InputError("field", "a model has no results yet", "Run it, and view the results.")
        for key, name, names in (("load", load, self.loads), ("field", field, self.fields)):
            if name and name not in names:
                raise InputError(key, f'"{name}" is not defined', suggest(name, filter(None, names)))
        if not self.snapshot:
            return load or MODEL, ""
        return load or self.snapshot.worst(field or "w"), field or "w"


def model_slides(structure: Structure) -> Slides:
    cases = {case.name: case for case in structure.model.cases}
    own = structure.mesh.surface, np.arange(len(structure.mesh.cells))

    def make(load: str, _field: str, _deformed: bool) -> Slide:
        if load != MODEL:
            return Slide("Loads", load, load_sketch(structure, cases[load]), *own)
        sketch = model_sketch(structure)
        title = "Thickness" if sketch.scale else f"Thickness {1e3 * structure.thickness[0]:g} mm"
        return Slide(title, "Supports and local axes", sketch, *own)

    return Slides(structure.model.title, structure.mesh, (MODEL, *cases), ("",), make)


def result_slides(snapshot: Snapshot) -> Slides:
    mesh, fields = snapshot.mesh, (*snapshot.fields, *snapshot.maps)
    return Slides(snapshot.title, mesh, snapshot.loads, fields, partial(_result, snapshot, mesh), snapshot)


def _result(snapshot: Snapshot, mesh: Mesh, load: str, field: str, deformed: bool) -> Slide:
    title, detail, unit = caption(field)
    if (layer := field.partition(".")[2]) in LAYERS:
        detail = common_label(snapshot.sites, layer)
    title, signed, motion = f"{title}: {detail}" if detail else title, field not in snapshot.maps, 0 * mesh.nodes
    pins: tuple[str, ...] = ("min", "max") if signed else ("max",) * (field not in ("thickness", "too_thin"))
    if field in TITLE:
        title = f"{TITLE[field]} {field}"
    if not signed:
        thin = field != "thickness" and bool((snapshot.maps.get("too_thin", np.zeros(1)) > 0).any())
        values, remarks = snapshot.values(field), ["too thin in places"] if thin else []
        remarks += [snapshot.caveat] * (field != "thickness")
    elif load in snapshot.names:
        values, remarks = snapshot.mix[snapshot.names.index(load)] @ snapshot.solved(field, averaged=True), [load]
        values = snapshot.pressing(field, values)
        motion = np.stack([snapshot.values(move, load) for move in MOVES], axis=1) / 1e3
    elif load in ENVELOPES:
        values, remarks = snapshot.values(field, load), [ENVELOPES[load]]
    else:
        mode = snapshot.modes[snapshot.loads.index(load) - len(snapshot.names) - len(ENVELOPES)]
        title, unit, signed, motion, pins = mode.title, "relative", False, mode.displacements, ()
        values, remarks = np.linalg.norm(motion, axis=1), [mode.value]
    remarks += ["peaks averaged"] * bool(signed and len(snapshot.peaks) and field in FIELDS[FORCES])
    times = 0.0
    if deformed and (field in FIELDS[:7] or unit == "relative") and motion.any():
        times = magnification(mesh, motion)
        remarks += [f"deformed × {times:g}"] if signed else []
    known = values[np.isfinite(values)]
    if field.startswith("utilisation"):
        scale, values = utilisation_scale(), 100 * values
    else:
        signed &= field != "p" or bool(known.min(initial=0) < 0)
        scale = scale_of(np.r_[known, 0], unit or "1 = yes", signed=signed)
    vertices, place, faces, part = snapshot.faces()
    valued = ~np.isnan(values[place[faces[:, 0]]])  # the others are left as outlines
    vertices, (outline, axes) = vertices + times * motion[place], skeleton(mesh, mesh.nodes + times * motion)
    bare = len(mesh.cells) + np.flatnonzero(~valued[len(mesh.cells) :])
    beams = (Marks(vertices[faces[bare]], BARE, 1), Marks(axes.points, MESH, 1))  # a thin tie still shows
    sketch = Sketch(vertices, faces, np.nan_to_num(values[place]), scale, (outline, *beams))
    sketch = pinned(sketch.only(valued), pins)
    if field.startswith("utilisation"):
        sketch = replace(sketch, values=banded(sketch.values))
    cell = np.flatnonzero(valued)
    subtitle = "; ".join(filter(None, [snapshot.title, *remarks]))
    return Slide(title, subtitle, sketch, part[valued], np.where(cell < len(mesh.cells), cell, -1), unit == "relative")
