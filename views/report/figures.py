"""Which pictures a report holds. Their number is bounded: combinations are enveloped, and surfaces shown together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, Reinforcement
from plita.checks.surfaces.faces import Faces
from plita.design.calculation import SLACK
from plita.fem.results import AnalysisResults
from plita.messages import Message
from plita.units import SCALE, TITLE, UNIT
from plita.views.faces import common_label, designed_faces
from plita.views.governing import EITHER_SIGN, SMALL
from plita.views.languages import Words
from plita.views.pictures.loads import load_sketch
from plita.views.pictures.model_sketch import bedded, extent, model_sketch, spaced
from plita.views.pictures.result_maps import field_sketch, magnification, pinned
from plita.views.pictures.sketch import MESH, Marks, Sketch, banded, scale_of, utilisation_scale
from plita.views.report.blocks import short

MOST_CASES = 8
MOST_MODES = 8
MOST_CHECKS = 4
GROUPS = {"w": "movement", "M": "moments", "N": "membrane", "p": "soil"}  # by a field's first letter


@dataclass(frozen=True, eq=False)
class Plan:
    """A picture to be drawn."""

    group: str
    title: str
    subtitle: str
    sketch: Sketch
    oblique: bool = False  # in 3D even if the model is flat
    open: bool = False  # nothing hides it, so one view is enough


def plans(outcome: DesignReport, words: Words) -> list[Plan]:
    fields = outcome.analysis.fields
    found = [*_model(fields, words), *_deformed(fields, words), *_maps(outcome, words), *_modes(outcome, words)]
    if outcome.reinforcement and outcome.reinforcement.surfaces:
        steel, cells = _steel(fields, outcome.reinforcement, designed_faces(outcome), words), _reported(outcome)
        found += [replace(plan, sketch=plan.sketch.close_up(cells), open=not cells.all()) for plan in steel]
    return found


def _model(fields: AnalysisResults, words: Words) -> Iterator[Plan]:
    structure, mesh = fields.structure, fields.mesh
    sketch = model_sketch(structure)
    thickness = "" if sketch.scale else words("Thickness {h:g} mm", h=round(1e3 * structure.thickness[0], 1))
    title = words("Model and thickness") if sketch.scale else words("Model")
    standing = np.ptp(mesh.nodes @ mesh.axes[0, 2]) > mesh.tolerance  # a flat slab may have columns
    yield Plan("model", title, thickness, sketch, bool(standing))
    cases = fields.model.cases
    for case in (cases[index] for index in _varied([set(map(type, case.loads)) for case in cases], MOST_CASES)):
        loads = load_sketch(structure, case)
        if loads.scale or any(len(marks.points) for marks in loads.marks[2:]):
            yield Plan("loads", words("Loads"), words.name(case.name), loads, True)


def _deformed(fields: AnalysisResults, words: Words) -> Iterator[Plan]:
    solved = fields.solution.displacements.reshape(len(fields.solution.displacements), -1, 6)[..., :3]
    envelope = fields.envelope(solved, fields.governing("w"))
    rivals = (envelope.names[row] for row in np.union1d(envelope.least_by, envelope.greatest_by))
    name = max(rivals, key=lambda name: np.square(fields.combine(solved, name)).sum(axis=1).max())
    moved = fields.combine(solved, name)
    if moved.any():
        factor, size = magnification(fields.mesh, moved), SCALE["w"] * np.linalg.norm(moved, axis=1)[fields.points.node]
        sketch = field_sketch(fields, size, scale_of(size, UNIT["w"]), factor * moved, ("max",))
        yield Plan("movement", words("Deformed shape"), f"× {short(factor)}; {words.name(name)}", sketch, True)


def _maps(outcome: DesignReport, words: Words) -> Iterator[Plan]:
    fields = outcome.analysis.fields
    for field, scale in {item.field: item.scale * SCALE[item.field] for item in outcome.analysis.extremes}.items():
        names, title = fields.governing(field), TITLE[field]
        group = "shear" if field in EITHER_SIGN else GROUPS[field[0]]
        envelope = fields.field_envelope(field, names)
        least, greatest, both = SCALE[field] * envelope.least, SCALE[field] * envelope.greatest, ("min", "max")
        cells = _reported(outcome) & (bedded(fields.structure) if field == "p" else True)
        drawn = np.unique(fields.points.cells[cells])
        if np.maximum(-least, greatest)[drawn].max(initial=0) <= SMALL * scale:
            continue
        over = _enveloped(fields, names, words)
        sides: list[tuple[str, np.ndarray, tuple[str, ...]]]
        if len(names) == 1:
            sides = [(words.name(names[0]), least, both)]
        elif field in EITHER_SIGN:
            sides = [(words("largest of {loads}", loads=over), np.maximum(-least, greatest), ("max",))]
            field = f"|{field}|"
        else:
            sides = [
                (words("minimum of {loads}", loads=over), least, ("min",)),
                (words("maximum of {loads}", loads=over), greatest, ("max",)),
            ]
        every = np.concatenate([values[drawn] for _, values, _ in sides])
        sides = [side for side in sides if np.abs(side[1][drawn]).max() > SMALL * scale]
        signed = bool(every.min() < 0 or (field != "p" and "|" not in field))
        colours = scale_of(every, UNIT[field.strip("|")], signed=signed)
        for subtitle, values, pins in sides:
            sketch = pinned(field_sketch(fields, values, colours).close_up(cells), pins)
            yield Plan(group, f"{words(title)} {field}", subtitle, sketch, open=field == "p" or not cells.all())


def _reported(outcome: DesignReport) -> np.ndarray:
    """The cells (E,) of the surfaces that the tables cover. A slab's neighbours, which only stand in, are not."""
    mesh, names = outcome.analysis.fields.mesh, {item.surface for item in outcome.analysis.extremes}
    return np.array([shape.name in names or not names for shape in mesh.shapes])[mesh.surface]


def _varied(kinds: Sequence[object], most: int) -> list[int]:
    """Which to draw: the first of each kind, then the second, so that many of one kind crowd out no other."""
    ranks = [kinds[:index].count(kind) for index, kind in enumerate(kinds)]
    return sorted(np.argsort(ranks, kind="stable")[:most].tolist())


def _enveloped(fields: AnalysisResults, names: tuple[str, ...], words: Words) -> str:
    if names == fields.of_kind("ultimate"):
        return words("{count} ultimate combinations", count=len(names))
    kind = Message("{count} service combinations" if fields.model.combinations else "{count} load cases")
    return words(kind, count=len(names))


def _modes(outcome: DesignReport, words: Words) -> Iterator[Plan]:
    fields, kinds = outcome.analysis.fields, [getattr(mode.title, "id", "") for mode in outcome.modes]
    for mode in (outcome.modes[index] for index in _varied(kinds, MOST_MODES)):
        lengths = np.linalg.norm(mode.displacements, axis=1)
        size = lengths[fields.points.node] / max(float(lengths.max()), 1e-30)
        moved = magnification(fields.mesh, mode.displacements) * mode.displacements
        sketch = field_sketch(fields, size, scale_of(np.ones(1), Message("relative")), moved)
        yield Plan("modes", words(mode.title), words.formula(mode.value), sketch, True)


def _steel(
    fields: AnalysisResults, reinforcement: Reinforcement, faces: Mapping[str, Faces], words: Words
) -> Iterator[Plan]:
    thin = reinforcement.at_points("too_thin")
    bare = np.flatnonzero(~reinforcement.designed[fields.points.cells[:, 0]])  # their zeros mean nothing
    bare = bare[spaced(fields.mesh.centres[bare], extent(fields.mesh) / 50)] if len(bare) else bare
    more = (
        Marks(fields.points.position[thin, None], "#d7191c", 7, Message("too thin"), fields.points.cell[thin]),
        Marks(fields.mesh.centres[bare, None], MESH, 5, Message("not designed"), bare),
    )

    def plan(group: str, title: str, subtitle: str, sketch: Sketch) -> Plan:
        return Plan(group, title, subtitle, replace(sketch, marks=sketch.marks + more))

    required = SCALE["steel"] * reinforcement.at_points("required")
    scale = scale_of(required[~thin] if not thin.all() else required, UNIT["steel"])
    for layer, values in zip(LAYERS, required.T, strict=True):
        sketch = field_sketch(fields, values, scale, pins=("max",))
        yield plan("steel", words("Required steel"), common_label(faces, layer, words), sketch)
    widths = SCALE["crack_width"] * reinforcement.at_points("crack_width")
    if widths.any():
        none = words("no cracks")
        scale = scale_of(widths[~thin] if widths[~thin].any() else widths, UNIT["crack_width"])
        for key, values in (("bottom", widths[:, :2]), ("top", widths[:, 2:])):
            face = common_label(faces, key, words)
            sketch = field_sketch(fields, values.max(axis=1), scale, pins=("max",))
            yield plan("cracks", words("Long-term crack width"), face if values.any() else f"{none}: {face}", sketch)
    used = {name: 100 * reinforcement.utilisation(name) for name in reinforcement.checks}
    telling = [name for name in used if used[name].max() > (100 * SLACK if name.endswith("mum steel") else 30)]
    for name in sorted(telling, key=lambda name: -used[name].max())[:MOST_CHECKS]:
        sketch = field_sketch(fields, used[name], utilisation_scale(), pins=("max",))
        yield plan("checks", words("Utilisation"), words(name), replace(sketch, values=banded(sketch.values)))
    if thin.any():
        reasons = ", ".join(map(words, np.unique(reinforcement.at_points("reason")[thin]).tolist()))
        plain = replace(field_sketch(fields, 1.0 * thin, scale), scale=None)
        yield plan("thin", words("Where the section is too thin"), reasons, plain)
