"""report.html as a document, and its pictures."""

import base64
import io
import sys
from collections import defaultdict
from dataclasses import replace
from html.parser import HTMLParser

import ezdxf
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

import plita
from plita.checks.results import CheckResult
from plita.views.languages import Words
from plita.views.pictures import renderer
from plita.views.pictures.cameras import Cameras
from plita.views.pictures.flat import draw_flat
from plita.views.pictures.sketch import Label, Shot, Sketch, banded, scale_of
from plita.views.report import output
from plita.views.report.figures import plans
from plita.views.verdict import percent

from .untranslated import blank_pictures
from .wall import BASE_MOMENT, BEAM, CASE, COMBINATION, CUT, PROBE, SURFACE, TITLE, wall_keys


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.texts = defaultdict(list), []
        self.feed((folder / "report.html").read_text("utf-8"))
        self.every = [attributes for found in self.tags.values() for attributes in found]
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags[tag].append(dict(attributes))

    def handle_data(self, data):
        if not self.cdata_elem and data.strip():
            self.texts.append(data.strip())


@pytest.fixture(scope="module")
def page(written):
    return Page(written)


def test_names_stay_text(page):
    assert {TITLE, SURFACE, CASE, COMBINATION, PROBE, CUT, BEAM, "<s>"} <= set(page.texts)
    assert not {"u", "s", "r"} & set(page.tags) and len(page.tags["i"]) == 1  # the viewer's colour bar
    assert not any(attributes.get("id") == "made" for attributes in page.every)


def test_the_verdict_comes_first_and_the_sections_in_a_checkers_order(page):
    order = "verdict viewer model loads balance accuracy maps reactions cuts beams steel bars quantities checks"
    order += " calculations"
    assert [section["id"] for section in page.tags["section"]] == order.split()
    assert page.text.index("Every check holds") < page.text.index("Governing checks") < page.text.index("Contents")


def test_it_needs_no_other_file_and_its_links_lead_somewhere(page):
    targets = [attributes[key] for attributes in page.every for key in ("src", "href") if key in attributes]
    anchors = {f"#{attributes['id']}" for attributes in page.every if "id" in attributes}
    assert len(targets) > 30 and all(target.startswith("data:") or target in anchors for target in targets)


def test_failures_and_warnings_stand_at_the_top_and_on_the_drawing(tmp_path, monkeypatch):
    monkeypatch.setattr(output, "rendering", blank_pictures)
    keys = wall_keys()
    keys["design"]["bars"] = {"all": "10/200"}
    keys["materials"]["<s>"]["E"] = 30000
    results = plita.load(keys).run()
    results.write(tmp_path)
    opening = Page(tmp_path).text.partition("Contents")[0]
    assert "Checks that FAIL" in opening and "Every check holds" not in opening and "What would mend it" in opening
    assert results.warnings and all(warning in opening for warning in results.warnings)
    assert "FAILS" in ezdxf.readfile(tmp_path / "bars.dxf").modelspace().query('TEXT[layer=="TEXT"]')[1].dxf.text


def test_a_failure_never_reads_100_and_is_always_red():
    assert [percent(CheckResult("", "", used)) for used in (0.996, 1, 1.0002, 1.07)] == ["100", "100", "100.1", "107"]
    assert (banded(np.array([99.99, 100, 100.02, 900])) > 100).tolist() == [False, False, True, True]


def test_without_opengl_flat_plots_take_over_and_the_run_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(renderer, "RENDERER", (sys.executable, "-c", "raise SystemExit(1)"))
    keys = wall_keys()
    del keys["design"], keys["combinations"], keys["cuts"], keys["beams"]
    (remark,) = plita.load(keys).run().write(tmp_path)
    page = Page(tmp_path)
    assert "OpenGL" in remark and remark in page.text and "nothing was checked" in page.text
    (moment,) = (image for image in page.tags["img"] if image["alt"].startswith("Bending moment My (kN·m/m)"))
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(moment["src"].partition(",")[2]))).convert("RGB"), int)
    assert (pixels[100:550, :, 2] - pixels[100:550, :, 0] > 60).mean() > 0.05  # blue, for it stretches the top


def test_a_pin_behind_a_wall_is_known_to_be_hidden():
    wall = np.array([[0, 0, 0], [4, 0, 0], [4, 0, 3], [0, 0, 3]], float)
    from_the_front = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]], float)
    shot = Shot(Sketch(wall, np.array([[0, 1, 2, 3]])), from_the_front, np.zeros(3), 100, (720, 530), False)
    points = np.array([[2, 1, 1], [2, 0, 1], [2, -1, 1], [5, 1, 1]], float)  # behind, on, before and beside it
    assert [shot.hides(Label(point, "")) for point in points] == [True, False, False, False]


def test_a_signed_scale_is_centred_on_zero_and_holds_the_values():
    scale = scale_of(np.array([-3.0, 41.0]), "", signed=True)
    assert scale.levels.tolist() == (-scale.levels[::-1]).tolist() and 41 <= scale.levels[-1] < 60
    assert len(scale.colours) == len(scale.levels) - 1


@pytest.mark.parametrize("opengl", [False, True])
def test_a_place_has_the_colour_that_the_scale_gives_its_value(wall, opengl):
    plan = next(plan for plan in plans(wall._outcome, Words("en")) if plan.title == "Bending moment My")
    cameras, scale = Cameras(wall._outcome.analysis.fields.mesh), plan.sketch.scale
    shots = [*cameras.shots(replace(plan.sketch, marks=())), *cameras.shots(plan.sketch, oblique=True)]
    if opengl:
        with renderer.rendering(shots) as rendered:
            images = rendered() or pytest.skip("no OpenGL")
    else:
        images = map(draw_flat, shots)
    colours = 255 * np.array([to_rgb(colour) for colour in scale.colours])
    bands = np.flatnonzero((scale.levels[:-1] > -BASE_MOMENT) & (scale.levels[1:] <= 0))
    moments = (scale.levels[bands] + scale.levels[bands + 1]) / 2
    heights = 4 * (1 - (moments / (-1.1 * BASE_MOMENT)) ** (1 / 3))
    for shot, image in zip(shots, images, strict=True):
        x, y = shot.pixels(np.outer(heights, [0, 0, 1]) + np.array([1.5, 0, 0])).astype(int).T
        assert len(bands) > 2 and (np.abs(colours - image[y, x, None]).sum(axis=2).argmin(axis=1) == bands).all()
