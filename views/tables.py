"""Result tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, Reinforcement
from plita.checks.surfaces.faces import site_names
from plita.fem.cuts import CUT_FIELDS
from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS, AnalysisResults
from plita.meshes.geometry import show
from plita.units import BAR_UNITS, SCALE, UNIT, shown
from plita.views.governing import listed_results
from plita.views.reactions import support_tables
from plita.views.summary import unchecked

Columns = dict[str, np.ndarray]  # by heading; text columns have the dtype object


def _text(labels: Sequence[str], index: np.ndarray) -> np.ndarray:
    return np.array(labels, dtype=object)[index]


def _place(positions: np.ndarray) -> Columns:
    return {f"{axis} (m)": np.round(values, 6) + 0.0 for axis, values in zip("XYZ", positions.T, strict=True)}


def _values(values: np.ndarray, names: Sequence[str]) -> Columns:
    return {f"{name} ({UNIT[name]})": column for name, column in zip(names, shown(values, names).T, strict=True)}


def _point_labels(fields: AnalysisResults) -> Columns:
    surfaces = [surface.name for surface in fields.model.surfaces]
    return {
        "surface": _text(surfaces, fields.points.surface),
        "node": fields.mesh.numbered("nodes")[fields.points.node],
        **_place(fields.points.position),
    }


def _under(name: str, columns: Mapping[str, np.ndarray]) -> Columns:
    return {"load": _text([name], np.zeros(len(next(iter(columns.values()))), dtype=int)), **columns}


def _nodes(fields: AnalysisResults) -> Iterator[Columns]:
    labels = _point_labels(fields)
    for name in listed_results(fields):
        yield _under(name, labels | _values(fields.at_points(name), FIELDS))


def _elements(fields: AnalysisResults) -> Iterator[Columns]:
    mesh, first = fields.mesh, FIELDS.index("w")
    labels = {
        "surface": _text([shape.name for shape in mesh.shapes], mesh.surface),
        "element": mesh.numbered("cells"),
    }
    for name in listed_results(fields):
        yield _under(name, labels | _place(mesh.centres) | _values(fields.at_centres(name)[:, first:], FIELDS[first:]))


def _envelope(fields: AnalysisResults) -> Iterator[Columns]:
    columns = _point_labels(fields)
    for index in range(FIELDS.index("w"), len(FIELDS)):
        name = FIELDS[index]
        envelope = fields.field_envelope(name, fields.governing(name))
        for sense, values, by in (
            ("min", envelope.least, envelope.least_by),
            ("max", envelope.greatest, envelope.greatest_by),
        ):
            columns[f"{name} {sense} ({UNIT[name]})"] = values * SCALE[name] + 0.0
            columns[f"{name} {sense} under"] = _text(envelope.names, by)
    yield columns


def _reactions(fields: AnalysisResults) -> Iterator[Columns]:
    nodes = np.unique(np.concatenate(fields.solution.supports.nodes))
    headings = [f"R{axis} (kN)" for axis in "xyz"] + [f"M{axis} (kN·m)" for axis in "xyz"]
    for name in fields.names:
        forces = dict(zip(headings, fields.reactions(name)[nodes].T + 0.0, strict=True))
        yield _under(name, {"node": fields.mesh.numbered("nodes")[nodes], **_place(fields.mesh.nodes[nodes]), **forces})


def _beams(fields: AnalysisResults) -> Iterator[Columns]:
    mesh = fields.mesh
    labels = {
        "beam": _text([beam.name for beam in fields.model.beams], np.repeat(mesh.member, 2)),
        "bar": np.repeat(mesh.numbered("bars"), 2),
        **_place(mesh.nodes[mesh.bars.ravel()]),
    }
    headings = [f"{name} ({unit})" for name, unit in zip(BAR_FIELDS, BAR_UNITS, strict=True)]
    for name in fields.names:
        yield _under(name, labels | dict(zip(headings, fields.in_bars(name).reshape(-1, 6).T + 0.0, strict=True)))


def _cuts(outcome: DesignReport) -> Iterator[Columns]:
    fields = outcome.analysis.fields
    for diagram in outcome.analysis.cuts:
        labels = {
            "cut": _text([diagram.cut.name], np.zeros(len(diagram.weight), dtype=int)),
            "s (m)": diagram.distance,
        }
        for name in fields.names:
            yield _under(
                name,
                labels | _place(diagram.position) | _values(diagram.under(fields, name), CUT_FIELDS),
            )


def _steel(fields: AnalysisResults, reinforcement: Reinforcement) -> Iterator[Columns]:
    columns = _point_labels(fields)
    arrays = {
        name: reinforcement.at_points(name)
        for name in ("strength", "required", "provided", "crack_width", "governs", "combination")
    }
    for index, layer in enumerate(LAYERS):
        for name in ("strength", "required", "provided", "crack_width"):
            kind = name if name in UNIT else "steel"
            columns[f"{layer} {name.replace('_', ' ')} ({UNIT[kind]})"] = arrays[name][:, index] * SCALE[kind]
        columns[f"{layer} governs"] = arrays["governs"][:, index].astype(object)
        columns[f"{layer} under"] = _text([*reinforcement.combinations, ""], arrays["combination"][:, index])
    columns["too thin for"] = reinforcement.at_points("reason").astype(object)
    faces = site_names(fields.structure).values()
    for key, heading in (("bottom", "bottom face"), ("top", "top face"), ("x", "x bars"), ("y", "y bars")):
        columns[heading] = _text([getattr(own, key) for own in faces], fields.points.surface)
    yield {heading: column[reinforcement.designed] for heading, column in columns.items()}


def _utilisation(fields: AnalysisResults, reinforcement: Reinforcement) -> Iterator[Columns]:
    columns = _point_labels(fields)
    columns |= {f"{name} (%)": 100 * reinforcement.utilisation(name) for name in reinforcement.checks}
    yield {heading: column[reinforcement.designed] for heading, column in columns.items()}


def _checks(outcome: DesignReport) -> Iterator[dict[str, str | float]]:
    for verdict in outcome.verdicts:
        yield {
            "check": verdict.check,
            "of": verdict.subject,
            "verdict": "holds" if verdict.ok else "FAILS",
            "utilisation (%)": 100.0 * verdict.utilisation,
            "at (m)": "" if verdict.at is None else show(verdict.at),
            "under": verdict.combination,
            "advice": verdict.advice,
            "face": verdict.face,
        }


def _rows(rows: Iterable[Mapping[str, str | float]]) -> Iterator[Columns]:
    if rows := list(rows):
        yield {
            heading: np.array([row[heading] for row in rows], dtype=object if isinstance(first, str) else None)
            for heading, first in rows[0].items()
        }


def tables(outcome: DesignReport) -> dict[str, Iterator[Columns]]:
    """Each table that the run has, as blocks of rows that are made when they are asked for."""
    fields = outcome.analysis.fields
    found = {"nodes": _nodes(fields), "elements": _elements(fields)}
    if len(fields.names) > 1:
        found["envelope"] = _envelope(fields)
    if fields.model.supports:
        found["reactions"] = _reactions(fields)
        found |= support_tables(fields, outcome.analysis.reactions, listed_results(fields))
    if fields.model.beams:
        found["beams"] = _beams(fields)
    if outcome.analysis.cuts:
        found["cuts"] = _cuts(outcome)
    if outcome.reinforcement:
        from plita.views.schedule import bar_rows, member_rows

        if outcome.reinforcement.surfaces:
            found["steel"] = _steel(fields, outcome.reinforcement)
            found["utilisation"] = _utilisation(fields, outcome.reinforcement)
        if any(layout for surface in outcome.reinforcement.surfaces for layout in surface.layouts):
            found["bars"] = _rows(bar_rows(outcome.reinforcement, site_names(fields.structure)))
        if outcome.reinforcement.members:
            found["members"] = _rows(member_rows(outcome.reinforcement))
    if outcome.verdicts:
        found["checks"] = _rows(_checks(outcome))
    if outcome.unchecked:
        found["unchecked"] = _rows(unchecked(outcome))
    return found
