"""Writes report.html, and with it results.xlsx and bars.dxf."""

from collections import defaultdict
from pathlib import Path

from plita.checks.design_report import DesignReport
from plita.messages import Message
from plita.views.dxf import drawable, write_dxf
from plita.views.languages import Words
from plita.views.pictures.annotation import Picture, frame
from plita.views.pictures.cameras import Cameras
from plita.views.pictures.renderer import rendering
from plita.views.report.blocks import Table
from plita.views.report.figures import plans
from plita.views.report.workbook import write_workbook
from plita.views.tables import tables
from plita.views.verdict import headline
from plita.views.viewer.page import viewer_html

NO_OPENGL = Message(
    "OpenGL could not be started, so the report has flat plots in place of pyvista's pictures. "
    "The numbers are the same. On Debian or Ubuntu, install libegl1 and libgl1-mesa-dri."
)


def write_report(folder: Path, outcome: DesignReport, words: Words) -> tuple[str, ...]:
    """Returns remarks on how it was made."""
    cameras = Cameras(outcome.analysis.fields.mesh)
    planned = [(plan, cameras.shots(plan.sketch, plan.oblique, not plan.open)) for plan in plans(outcome, words)]
    every = [shot for _, shots in planned for shot in shots]
    with rendering(every) as rendered:  # meanwhile, all that needs no OpenGL
        from plita.views.report import checks, contents, page

        drawn, opening = contents.diagrams(outcome, words), checks.opening(outcome, words)
        blocks = (block for section in contents.sections(outcome, {}, words) for block in section.blocks)
        small = [*opening, *(block for block in blocks if isinstance(block, Table) and block.saved)]
        title, verdict = page.title_of(outcome, words), headline(outcome, words)
        write_workbook(folder / "results.xlsx", title, verdict, small, tables(outcome), words)
        if surfaces := drawable(outcome):
            write_dxf(folder / "bars.dxf", surfaces, outcome, words)
        viewer = viewer_html(outcome, words)
        images = rendered()
    remarks = () if images else (NO_OPENGL,)
    if not images:
        from plita.views.pictures.flat import draw_flat

        images = [draw_flat(shot) for shot in every]
    pictures: dict[str, list[Picture]] = defaultdict(list)
    for plan, shots in planned:
        own, images = images[: len(shots)], images[len(shots) :]
        pictures[plan.group].append(frame(plan.title, plan.subtitle, shots, own, words))
    sections = contents.sections(outcome, {**pictures, **drawn}, words)
    (folder / "report.html").write_text(page.page_html(outcome, opening, sections, viewer, remarks, words), "utf-8")
    return remarks
