"""The report's sections, in the order that a checker reads them."""

from collections.abc import Mapping, Sequence

import numpy as np

from plita.checks.design_report import DesignReport
from plita.checks.surfaces.faces import site_names
from plita.messages import Message
from plita.views.dxf import drawable
from plita.views.languages import Words
from plita.views.pictures.annotation import Picture
from plita.views.pictures.diagrams import beam_diagram, cut_diagram
from plita.views.pictures.unfolded import unfolded
from plita.views.report import analysis as findings
from plita.views.report import checks, inputs, steel
from plita.views.report import loads as loading
from plita.views.report.blocks import Block, Gallery, Section
from plita.views.report.figures import MOST_CASES
from plita.views.report.supports import support_tables

MOST_CUTS = 10
MOST_BEAMS = 4
MOST_UNFOLDED = 16
NO_CRACKS = Message("There is no map of crack widths: no crack forms under the long-term forces, or none are given.")
WIDER_CRACKS = Message("With the bars of the next section; the wider of the x and y cracks.")
Pictures = Mapping[str, Sequence[Picture]]  # by group


def diagrams(outcome: DesignReport, words: Words) -> Pictures:
    """The pictures that need no OpenGL. Of many beams and surfaces, those with the most force or steel are drawn."""
    fields, found = outcome.analysis.fields, {}
    found["cuts"] = [
        cut_diagram(fields, diagram, words("Cut {name}", name=diagram.cut.name), words)
        for diagram in outcome.analysis.cuts[:MOST_CUTS]
    ]
    if beams := fields.model.beams:
        envelope, largest = fields.envelope(fields.bars, fields.governing("N")), np.zeros((len(beams), 6))
        np.maximum.at(largest, fields.mesh.member, np.maximum(-envelope.least, envelope.greatest).max(axis=1))
        unlike = np.unique(np.round(largest / (largest.max() or 1), 4), axis=0, return_index=True)[1]  # no twins
        ranks = unlike[np.argsort(-largest[unlike][:, [4, 0, 5]], axis=0, kind="stable")].ravel().tolist()
        found["beams"] = [
            beam_diagram(fields, envelope, index, words("Forces in {name}", name=beams[index].name), words)
            for index in sorted(list(dict.fromkeys(ranks))[:MOST_BEAMS])
        ]
    surfaces = drawable(outcome)
    chosen = sorted(surfaces, key=lambda surface: (surface.plate.ok, -surface.plate.required.max()))[:MOST_UNFOLDED]
    found["unfolded"] = [unfolded(fields, surface, words) for surface in surfaces if surface in chosen]
    return {group: [picture for picture in pictures if picture] for group, pictures in found.items()}


def sections(outcome: DesignReport, pictures: Pictures, words: Words) -> list[Section]:
    analysis, fields, reinforcement = outcome.analysis, outcome.analysis.fields, outcome.reinforcement
    model = fields.model

    def gallery(group: str, title: str = "", note: str = "", of: int = 0) -> list[Gallery]:
        own = tuple(pictures.get(group, ()))
        note += f" {words('Drawn: {count} of {all}.', count=len(own), all=of)}" * (of > len(own))
        return [Gallery(title, own, note.strip())] if own else []

    signs = words(
        "Results are in each surface's own axes. Bottom is the −z face and top the +z face. w is along +z. "
        "Mx gives stress along x and is positive when it stretches the bottom. N is positive in tension, and soil "
        "pressure in compression."
    )
    colours = words("Colours give the spread load with self-weight, and arrows its direction.")
    parts: dict[tuple[str, str], Sequence[Block]] = {
        ("model", words("Model")): [
            *gallery("model"),
            *inputs.model_tables(fields.structure, words),
            *(steel.basis_table(reinforcement, words) if reinforcement else ()),
            *inputs.file_names(model, words),
        ],
        ("loads", words("Loads and combinations")): [
            *loading.load_table(model, site_names(fields.structure), words),
            *gallery("loads", note=colours, of=len(model.cases) * (len(model.cases) > MOST_CASES)),
            *loading.combination_table(model, words),
        ],
        ("balance", words("Balance")): findings.balance(fields, words),
        ("accuracy", words("Mesh accuracy")): findings.accuracy(analysis, words),
        ("maps", words("Results")): [
            signs,
            *gallery("movement", words("Displacements")),
            *gallery("moments", words("Moments")),
            *gallery("membrane", words("Membrane forces")),
            *gallery("shear", words("Twist and shear")),
            *gallery("soil", words("Soil pressure")),
            *findings.probes(analysis, words),
        ],
        ("reactions", words("Reactions")): support_tables(fields, analysis.reactions, words),
        ("cuts", words("Cuts")): [*gallery("cuts", of=len(analysis.cuts)), *findings.cut_resultants(analysis, words)],
        ("beams", words("Beams and columns")): [
            *findings.beam_forces(fields, words),
            *gallery("beams", of=len(model.beams)),
        ],
        ("particulars", words("Further results")): [
            *findings.particulars(outcome, words),
            *gallery("modes", words("Mode shapes"), of=len(outcome.modes)),
        ],
    }
    if reinforcement:
        found = steel.steel_tables(fields, reinforcement, words)
        needs, bars = found[:1], found[1:]
        parts["steel", words("Steel and cracks")] = [
            *gallery("thin", words("Too thin")),
            *needs,
            *gallery("steel", words("Required steel")),
            *gallery("cracks", words("Crack width"), words(WIDER_CRACKS)),
            *([] if pictures.get("cracks") or not reinforcement.surfaces else [words(NO_CRACKS)]),
            *gallery("checks", words("Utilisation")),
        ]
        note = words(
            "Each surface is unfolded. The base mesh stands in each heading; "
            "red frames hold extra bars, laid along the thick line. The drawings are in bars.dxf."
        )
        parts["bars", words("Bars")] = [*gallery("unfolded", note=note, of=len(reinforcement.surfaces)), *bars]
        parts["quantities", words("Quantities")] = steel.quantities(reinforcement, words)
    if len(outcome.verdicts) > len(checks.leading(outcome)):
        parts["checks", words("All checks")] = checks.overview(outcome, words)
    return [Section(anchor, title, tuple(blocks)) for (anchor, title), blocks in parts.items() if blocks]
