"""Warnings about a solved model: where it may not be what was meant, or lies outside the theory's range."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from plita.fem.covers import covers, loads_on
from plita.fem.results import AnalysisResults, locate_probe
from plita.fem.subgrade_faces import face_down
from plita.loads.actions import SelfWeight
from plita.loads.areas import Earth, Liquid
from plita.meshes.geometry import Flat, Given, Ring, show
from plita.meshes.search import near_cells
from plita.meshes.segments import lengths
from plita.messages import Message

LARGEST_ROTATION = 0.02  # rad
STOUTEST = 1 / 5  # thickness over the least width, for thin theory


def model_warnings(fields: AnalysisResults) -> list[Message]:
    kinds = (_gaps, _seams, _leaks, _loose_ends, _range, _pulling, _probes)
    return [warning for find in kinds for warning in find(fields)]


def _gaps(fields: AnalysisResults) -> Iterator[Message]:
    """Surfaces whose concrete overlaps, but whose mid-planes share no edge."""
    mesh, points = fields.mesh, fields.points
    if len(mesh.shapes) < 2:
        return
    borders = [np.flatnonzero(points.on_joint & (points.surface == index)) for index in range(len(mesh.shapes))]
    original = fields.structure.ties.original[points.node]
    nodes = [np.unique(original[points.on_crease & (points.surface == index)]) for index in range(len(borders))]
    for a, b in combinations(range(len(borders)), 2):
        shared = np.intersect1d(nodes[a], nodes[b])
        if len(shared) and np.isin(fields.structure.ties.original[mesh.edges.nodes], shared).all(axis=1).any():
            continue
        reach = (points.thickness[points.surface == a].max() + points.thickness[points.surface == b].max()) / 2
        for one, other in ((a, b), (b, a)):
            border = points.position[borders[one]]
            close = border[near_cells(mesh, border, reach, np.flatnonzero(mesh.surface == other)).nearest().point]
            length = np.linalg.norm(np.ptp(close, axis=0)) if len(close) else 0
            if 3 * reach + mesh.radii.max() < length < 3 * len(close) * mesh.radii.max():  # a row, not two far ends
                yield Message(
                    '{key}: "{one}" and "{other}" run side by side near {at} but are not joined. '
                    "Make their mid-planes meet.",
                    key="surfaces",
                    one=mesh.shapes[a].name,
                    other=mesh.shapes[b].name,
                    at=show(close[len(close) // 2]),
                )
                break


def _seams(fields: AnalysisResults) -> Iterator[Message]:
    """Free edges of one given mesh that all but meet."""
    mesh = fields.mesh
    for index in (index for index, shape in enumerate(mesh.shapes) if isinstance(shape, Given)):
        sides = (mesh.edges.count[mesh.edges.edge] == 1) & (mesh.surface[mesh.edges.cell] == index)
        if fields.model.mesh or not sides.any():
            continue
        segments = mesh.nodes[mesh.edges.nodes[mesh.edges.edge[sides]]]
        middles, thickness = segments.mean(axis=1), fields.structure.thickness[mesh.edges.cell[sides]]
        close = KDTree(middles).query(middles, 2)[0][:, 1] < np.minimum(lengths(segments), thickness) / 4
        if close.sum() > 2:
            yield Message(
                "{key}: two of its edges run side by side near {at} but are not joined. Give them the same points.",
                key=f"surfaces.{mesh.shapes[index].name}",
                at=show(middles[close][0]),
            )


def _leaks(fields: AnalysisResults) -> Iterator[Message]:
    """Openings in walls that a liquid or the soil would pour through, unless another surface adjoins them."""
    mesh = fields.mesh
    for index in mesh.openings:
        surface, others = fields.model.surfaces[index], np.flatnonzero(mesh.surface != index)
        held = [load for load in fields.model.loads if isinstance(load, Liquid | Earth) and surface.name in load.on]
        for cover in covers(mesh, index) if held and not surface.closed_openings else ():
            corners = cover.reshape(-1, 3)
            touched = near_cells(mesh, corners, mesh.tolerance, others).nearest().cell if len(others) else ()
            if len(touched) < len(corners) and any(loads_on(cover, load)[1][:, :2].any() for load in held):
                yield Message(
                    "{key}: nothing holds back the liquid or the soil at {at}. "
                    "If a door or a pipe does, set closed_openings = true.",
                    key=f"surfaces.{surface.name}.openings",
                    at=show(corners.mean(axis=0)),
                )
                break


def _loose_ends(fields: AnalysisResults) -> Iterator[Message]:
    mesh = fields.mesh
    if not len(mesh.bars):
        return
    original = fields.structure.ties.original
    held = np.concatenate([original[mesh.cells].ravel(), *fields.solution.supports.nodes])
    loose = np.setdiff1d(np.flatnonzero(np.bincount(original[mesh.bars].ravel()) == 1), held)
    for node in loose[near_cells(mesh, mesh.nodes[loose], float(fields.structure.thickness.max())).nearest().point]:
        beam = fields.model.beams[mesh.member[(original[mesh.bars] == node).any(axis=1).argmax()]]
        if not isinstance(beam.path, Ring):
            yield Message(
                "{key}: its end {at} is near a surface but not joined to it. End it on the mid-plane.",
                key=f"beams.{beam.name}",
                at=show(mesh.nodes[node]),
            )


def _range(fields: AnalysisResults) -> Iterator[Message]:
    turns = fields.envelope(fields.solution.displacements.reshape(-1, len(fields.mesh.nodes), 6)[..., 3:], fields.names)
    if (turn := max(-turns.least.min(), turns.greatest.max())) > LARGEST_ROTATION:
        yield Message(
            "{key}: rotations reach {rotation:.0f} mrad, beyond the range of linear theory. Check units and supports.",
            key="results",
            rotation=turn * 1e3,
        )
    for surface in fields.model.surfaces:
        if isinstance(surface.shape, Flat) and not fields.model.meshing.thick:
            span = np.ptp(surface.shape.to_local(surface.shape.corners), axis=0).max()
            if min(surface.zones[-1].thickness) > STOUTEST * span:
                yield Message(
                    "{key}: is thicker than a fifth of its length, so thin theory is too stiff. "
                    'Set mesh.theory = "thick".',
                    key=f"surfaces.{surface.name}",
                )


def _pulling(fields: AnalysisResults) -> Iterator[Message]:
    """A linear subgrade that holds the structure down."""
    names = tuple(item.name for item in fields.model.combinations) or fields.names
    envelope = fields.field_envelope("p", names)
    winkler = fields.structure.per_cell(lambda _, zone: not zone.subgrade.c2)[fields.points.cell]
    upright = ~face_down(fields.structure, fields.solution.supports)[fields.points.cell]  # or that is the cause
    pull = np.where(winkler * upright, envelope.least, 0)
    point = pull.argmin()
    if -pull[point] <= 0.05 * max(envelope.greatest.max(), 0) + 1e-9:
        return
    weighed = any(isinstance(load, SelfWeight) for load in fields.model.loads)
    cure = Message("set lift_off = true") if weighed else Message("add the self-weight, or set lift_off = true")
    if fields.model.earthquakes:  # which rule lift-off out
        cure = Message("widen the base, or add weight")
    yield Message(
        '{key}: pulls with {pull:.3g} kPa under "{name}" at {at}. Soil cannot; {cure}.',
        key="bedding",
        pull=-pull[point],
        name=names[envelope.least_by[point]],
        at=show(fields.points.position[point]),
        cure=cure,
    )


def _probes(fields: AnalysisResults) -> Iterator[Message]:
    mesh = fields.mesh
    for probe in fields.model.probes:
        hit, key = locate_probe(fields.structure, probe), f"probes.{probe.name}"
        hits = fields.structure.locate(np.array([probe.at], dtype=float), probe.on)
        cells = hits.cell[hits.above + hits.beside <= hit.above + hit.beside + mesh.tolerance]
        if len(np.unique(mesh.surface[cells])) > 1:
            name = mesh.shapes[mesh.surface[hit.cell[0]]].name
            yield Message('{key}: surfaces meet here, and "{name}" was read. Choose with on = "…".', key=key, name=name)
        for peak in fields.peaks.found:
            near = np.linalg.norm(peak.at - probe.at) < mesh.radii[hit.cell[0]]
            if near and not probe.raw and peak.kind not in ("patch load", "end of a fixed edge"):
                yield Message("{key}: lies at a {kind}, where M, N and Q never converge.", key=key, kind=peak.kind)
                break
