"""The page's 3D view in a real Chromium, with no network."""

import os
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from plita.checks.design_report import Mode
from plita.views.languages import Words
from plita.views.viewer.packing import _size, pack_snapshot
from plita.views.viewer.page import _TEXTS, snapshot_html, viewer_html

OFFLINE = "--disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
NAME = '</script><b id="made">&amp; {0} $x$'


class Viewer:
    def __init__(self, browser, path, fragment):
        path.write_text(f"<!doctype html><meta charset=utf-8>{fragment}", "utf-8")
        self.page, self.faults = browser.new_page(viewport={"width": 800, "height": 760}, offline=True), []
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.message))
        self.page.on("request", lambda request: request.url != path.as_uri() and self.faults.append(request.url))
        self.page.goto(path.as_uri())
        self.page.wait_for_selector("[data-drawn]", timeout=90_000)

    def set(self, selector, **properties):
        """Changes a control, and waits for the new picture."""
        drawn = int(self.page.get_attribute(".plita-viewer", "data-drawn"))
        change = "(e, p) => Object.assign(e, p).dispatchEvent(new Event('input', {bubbles: true}))"
        self.page.eval_on_selector(selector, change, properties)
        self.page.wait_for_selector(f'[data-drawn="{drawn + 1}"]')

    def drawn(self, key, trace=0):
        return np.array(self.page.eval_on_selector(".pv-plot", f"e => Array.from(e.data[{trace}].{key})"))

    def text(self, name):
        return self.page.text_content(f".pv-{name}").replace("−", "-")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("no chromium on PATH")
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        flags = [*OFFLINE.split(), "--enable-unsafe-swiftshader"]  # WebGL without a graphics card
        yield playwright.chromium.launch(executable_path=chromium, args=flags, chromium_sandbox=not root)


@pytest.fixture(scope="module")
def opened(browser, tank, tmp_path_factory):
    made = tank._snapshot
    used = np.where(made.positions[:, 2] > 2, 1.0001, 1.0)
    snapshot = replace(
        made,
        parts=(NAME, *made.parts[1:]),
        names=(NAME, *made.names[1:]),
        maps={**made.maps, "utilisation": used},
        modes=(Mode("Mode 1", NAME, made.places * [0, 0, 1 / 3]),),
    )
    return Viewer(browser, tmp_path_factory.mktemp("page") / "report.html", snapshot_html(snapshot))


@pytest.fixture
def viewer(opened):
    yield opened
    assert opened.faults == []


def test_a_combination_adds_up_in_the_browser(viewer, tank):
    viewer.set(".pv-load", value=f"load:{tank.loads.index('light')}")
    viewer.set(".pv-field", value="Mx")
    exact = tank._outcome.analysis.fields.at_points("light")[:, 7]
    largest = np.abs(exact).max()
    np.testing.assert_allclose(viewer.drawn("intensity")[: len(exact)], exact, atol=1e-4 * largest)
    limits = viewer.page.eval_on_selector(".pv-plot", "e => [e.data[0].cmin, e.data[0].cmax]")
    assert limits == pytest.approx([-largest, largest], rel=1e-4)
    assert viewer.text("title") == "Mx (kN·m/m)\nlight"


def test_the_shape_is_deformed_by_the_factor_shown(viewer, tank):
    viewer.set(".pv-load", value=f"load:{tank.loads.index('uls')}")
    viewer.set(".pv-field", value="w")
    viewer.set(".pv-scale", value=0)
    rest = viewer.drawn("z")
    viewer.set(".pv-scale", value=50)
    moved = float(viewer.text("factor").removeprefix("× ")) * tank.values("uz", "uls") / 1000
    np.testing.assert_allclose((viewer.drawn("z") - rest)[: len(moved)], moved, atol=1e-4)


def test_pointing_gives_the_value_of_envelope_csv(viewer, tank):
    viewer.set(".pv-load", value="envelope:envelope min")
    viewer.set(".pv-field", value="My")
    box = viewer.page.locator(".pv-plot").bounding_box()
    viewer.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    viewer.page.wait_for_selector(".pv-readout")
    value, under, surface, at = re.match(r"My = (\S+) kN·m/m\n(.+)\n(.+) \((.+)\)", viewer.text("readout")).groups()
    table = tank.table("envelope")
    here = np.abs(tank.points - np.array(at.split(","), dtype=float)).max(axis=1) < 1e-3
    (row,) = np.flatnonzero(here & (table["surface"] == surface.replace(NAME, "floor")))
    assert float(value) == pytest.approx(table["My min (kN·m/m)"][row], abs=10.0 ** -len(value.partition(".")[2]))
    assert under == table["My min under"][row]


def test_dragging_turns_it_and_a_new_field_keeps_the_view(viewer):
    def eye():
        return viewer.page.eval_on_selector(
            ".pv-plot", "e => Object.values(e._fullLayout.scene._scene.getCamera().eye)"
        )

    start, mouse = eye(), viewer.page.mouse
    viewer.page.wait_for_timeout(700)  # plotly.js ignores the mouse for half a second after it has drawn
    mouse.move(300, 300)
    mouse.down()
    mouse.move(400, 300, steps=3)
    mouse.up()
    viewer.set(".pv-field", value="Nx")
    assert eye() != pytest.approx(start, abs=0.05)
    viewer.page.click(".pv-reset")
    viewer.set(".pv-field", value="Ny")
    assert eye() == pytest.approx(start, abs=0.01)


def test_hiding_a_surface(viewer, tank):
    viewer.set(".pv-field", value="thickness")
    before = len(viewer.drawn("i"))
    viewer.set(".pv-parts label:nth-child(4) input", checked=False)
    mesh = tank._outcome.analysis.fields.mesh
    assert before - len(viewer.drawn("i")) == (mesh.corners[mesh.surface == 3] - 2).sum()
    assert viewer.text("range") == "max 300.0\nmin 250.0"
    viewer.set(".pv-parts label:nth-child(4) input", checked=True)


def test_beams_have_forces_of_their_own(viewer, tank):
    viewer.set(".pv-load", value=f"load:{tank.loads.index('snow')}")
    viewer.set(".pv-field", value="beam.N")
    table = tank.table("beams")
    force = table["N (kN)"][table["load"] == "snow"]
    assert len(viewer.drawn("i")) == 4 * len(force)
    np.testing.assert_allclose(viewer.drawn("intensity")[len(tank.points) :: 4], force, rtol=1e-4)


def test_only_what_fails_is_red(viewer, tank):
    viewer.set(".pv-field", value="utilisation")
    assert ((viewer.drawn("intensity")[: len(tank.points)] > 1) == (tank.points[:, 2] > 2)).all()


def test_modes_and_names_as_text(viewer):
    viewer.set(".pv-field", value="w")
    viewer.set(".pv-load", value="mode:0")
    assert viewer.text("title") == f"Mode shape\nMode 1: {NAME}"
    assert viewer.text("range") == "max 1.000\nmin 0.000"
    assert viewer.text('load [value="load:0"]') == viewer.text("parts label") == NAME
    assert viewer.page.query_selector("#made") is None
    assert viewer.page.is_hidden(".pv-left-out")


def test_what_does_not_fit_is_left_out_openly(browser, footing, tmp_path):
    snapshot = footing._snapshot
    budget = _size(pack_snapshot(snapshot, list(snapshot.fields), 10**9)) // 2
    viewer = Viewer(browser, tmp_path / "report.html", snapshot_html(snapshot, budget=budget))
    offered = viewer.page.locator(".pv-load option:enabled").all_text_contents()
    assert {"c1", "Envelope: greatest"} <= set(offered) and "c22" not in offered
    assert viewer.page.is_visible(".pv-left-out")
    assert viewer.faults == []
    assert "too large" in snapshot_html(snapshot, budget=100)


def test_every_fixed_word_is_translated(tank):
    page = viewer_html(tank._outcome, words := Words("ru"))
    assert [text for text in _TEXTS.values() if words(text) == text] == []
    assert words("Reset view") in page and "Reset view" not in page


def test_translated_words_stay_text(tank):
    class Bracketed(Words):
        def __call__(self, text, /, **values):
            return f"<{text}>"

    page = viewer_html(tank._outcome, Bracketed("en"))
    assert "&lt;Reset view&gt;" in page and "<Reset view>" not in page
