"""Result tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, Reinforcement
from plita.checks.surfaces.faces import Faces, site_names
from plita.fem.cuts import CUT_FIELDS
from plita.fem.recovery import FIELDS
from plita.fem.results import BAR_FIELDS, AnalysisResults
from plita.meshes.geometry import show
from plita.messages import Message, joined, terms, with_unit
from plita.units import BAR_UNITS, SCALE, UNIT, shown
from plita.views.columns import Columns, envelope_columns, places, under
from plita.views.governing import listed_results
from plita.views.reactions import TOTALS, support_tables

Row = tuple[str | float, ...]
BAR_HEADINGS = (
    *terms("surface", "layer", "origin", "part", "diameter (mm)", "spacing (mm)"),
    *terms("x from (m)", "x to (m)", "y from (m)", "y to (m)"),
    *terms("bars", "total length (m)", "mass (kg)", "ends", "face", "direction"),
)
STEEL = {str(name): name for name in terms("total", "bottom", "top")}
MEMBER_HEADINGS = terms("beam", "kind", "required (mm²)", "bars", "links", "mass (kg)")


def _text(labels: Sequence[str], index: np.ndarray) -> np.ndarray:
    return np.array(labels, dtype=object)[index]


def _terms(texts: np.ndarray) -> np.ndarray:
    """An array holds its texts as plain strings. These are messages again."""
    distinct, index = np.unique(texts, return_inverse=True)
    return _text(terms(*distinct.tolist()), index)


def _under(load: str, labels: Columns, names: Sequence[str], values: np.ndarray) -> Columns:
    return under(load, labels, (with_unit(name, UNIT[name]) for name in names), shown(values, names))


def _point_labels(fields: AnalysisResults) -> Columns:
    surfaces = [surface.name for surface in fields.model.surfaces]
    return {
        Message("surface"): _text(surfaces, fields.points.surface),
        Message("node"): fields.mesh.numbered("nodes")[fields.points.node],
        **places(fields.points.position),
    }


def _nodes(fields: AnalysisResults) -> Iterator[Columns]:
    labels = _point_labels(fields)
    for name in listed_results(fields):
        yield _under(name, labels, FIELDS, fields.at_points(name))


def _elements(fields: AnalysisResults) -> Iterator[Columns]:
    mesh, first = fields.mesh, FIELDS.index("w")
    labels: Columns = {
        Message("surface"): _text([shape.name for shape in mesh.shapes], mesh.surface),
        Message("element"): mesh.numbered("cells"),
    }
    for name in listed_results(fields):
        yield _under(name, labels | places(mesh.centres), FIELDS[first:], fields.at_centres(name)[:, first:])


def _envelope(fields: AnalysisResults) -> Iterator[Columns]:
    columns = _point_labels(fields)
    for name in FIELDS[FIELDS.index("w") :]:
        envelope = fields.field_envelope(name, fields.governing(name))
        columns |= envelope_columns(name, UNIT[name], envelope, SCALE[name])
    yield columns


def _reactions(fields: AnalysisResults) -> Iterator[Columns]:
    nodes = np.unique(np.concatenate(fields.solution.supports.nodes))
    labels: Columns = {Message("node"): fields.mesh.numbered("nodes")[nodes], **places(fields.mesh.nodes[nodes])}
    for name in fields.names:
        yield under(name, labels, TOTALS, fields.reactions(name)[nodes])


def _beams(fields: AnalysisResults) -> Iterator[Columns]:
    mesh = fields.mesh
    labels: Columns = {
        Message("beam"): _text([beam.name for beam in fields.model.beams], np.repeat(mesh.member, 2)),
        Message("bar"): np.repeat(mesh.numbered("bars"), 2),
        **places(mesh.nodes[mesh.bars.ravel()]),
    }
    for name in fields.names:
        yield under(name, labels, map(with_unit, BAR_FIELDS, BAR_UNITS), fields.in_bars(name).reshape(-1, 6))


def _cuts(outcome: DesignReport) -> Iterator[Columns]:
    fields = outcome.analysis.fields
    for diagram in outcome.analysis.cuts:
        labels: Columns = {
            Message("cut"): _text([diagram.cut.name], np.zeros(len(diagram.weight), dtype=int)),
            Message("s (m)"): diagram.distance,
        }
        for name in fields.names:
            yield _under(name, labels | places(diagram.position), CUT_FIELDS, diagram.under(fields, name))


def _steel(fields: AnalysisResults, reinforcement: Reinforcement) -> Iterator[Columns]:
    columns, loads = _point_labels(fields), [*reinforcement.combinations, ""]
    arrays = {
        name: reinforcement.at_points(name)
        for name in ("strength", "required", "provided", "crack_width", "governs", "combination")
    }
    for index, layer in enumerate(LAYERS):
        for name, title in zip(arrays, terms("strength", "required", "provided", "crack width"), strict=False):
            kind = name if name in UNIT else "steel"
            columns[with_unit(joined([layer, title]), UNIT[kind])] = arrays[name][:, index] * SCALE[kind]
        columns[joined([layer, Message("governs")])] = _terms(arrays["governs"][:, index])
        columns[joined([layer, Message("under")])] = _text(loads, arrays["combination"][:, index])
    columns[Message("too thin for")] = _terms(reinforcement.at_points("reason"))
    faces = site_names(fields.structure).values()
    headings = terms("bottom face", "top face", "x bars", "y bars")
    for key, heading in zip(("bottom", "top", "x", "y"), headings, strict=True):
        columns[heading] = _text([getattr(own, key) for own in faces], fields.points.surface)
    yield {heading: column[reinforcement.designed] for heading, column in columns.items()}


def _utilisation(fields: AnalysisResults, reinforcement: Reinforcement) -> Iterator[Columns]:
    columns = _point_labels(fields)
    columns |= {with_unit(Message(name), "%"): 100 * reinforcement.utilisation(name) for name in reinforcement.checks}
    yield {heading: column[reinforcement.designed] for heading, column in columns.items()}


def _checks(outcome: DesignReport) -> Iterator[Columns]:
    rows = [
        (
            verdict.check,
            verdict.subject,
            Message("holds" if verdict.ok else "FAILS"),
            100.0 * verdict.utilisation,
            "" if verdict.at is None else show(verdict.at),
            verdict.combination,
            verdict.advice,
            verdict.face,
        )
        for verdict in outcome.verdicts
    ]
    yield from _rows(terms("check", "of", "verdict", "utilisation (%)", "at (m)", "under", "advice", "face"), rows)


def _rows(headings: Sequence[str], rows: Iterable[Row]) -> Iterator[Columns]:
    yield {
        heading: np.array(column, dtype=object if isinstance(column[0], str) else None)
        for heading, column in zip(headings, zip(*rows, strict=True), strict=True)
    }


def _bar_rows(reinforcement: Reinforcement, faces: Mapping[str, Faces]) -> Iterator[Row]:
    from plita.checks.surfaces.schedule import bar_schedule  # it loads shapely

    for surface in reinforcement.surfaces:
        for group in bar_schedule(surface):
            part = Message("zone {number}", number=group.zone) if group.zone else Message("base", id="bars")
            which = surface.name, group.layer, Message("given" if group.given else "chosen"), part
            sizes = 1e3 * group.bars.diameter, 1e3 * group.bars.spacing, *group.x, *group.y
            site = faces[surface.name].face(group.layer), faces[surface.name].direction(group.layer)
            yield *which, *sizes, group.count, round(group.length, 2), group.mass, group.ends, *site


def _member_rows(reinforcement: Reinforcement) -> Iterator[Row]:
    for member in reinforcement.members:
        required = (
            joined([STEEL[name], f"{1e6 * area:.0f}"])
            if np.isfinite(area)
            else Message("{steel}: the section is too small", steel=STEEL[name])
            for name, area in member.required.items()
        )
        yield member.name, member.kind, joined(required, ", "), member.bars, member.stirrups, member.mass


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
        if outcome.reinforcement.surfaces:
            found["steel"] = _steel(fields, outcome.reinforcement)
            found["utilisation"] = _utilisation(fields, outcome.reinforcement)
        if any(layout for surface in outcome.reinforcement.surfaces for layout in surface.layouts):
            found["bars"] = _rows(BAR_HEADINGS, _bar_rows(outcome.reinforcement, site_names(fields.structure)))
        if outcome.reinforcement.members:
            found["members"] = _rows(MEMBER_HEADINGS, _member_rows(outcome.reinforcement))
    if outcome.verdicts:
        found["checks"] = _checks(outcome)
    if outcome.unchecked:
        gaps = ((item.check, item.subject, item.why, item.advice) for item in outcome.unchecked)
        found["unchecked"] = _rows(terms("check", "subject", "why", "cure"), gaps)
    return found
