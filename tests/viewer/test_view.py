"""plita view: pictures, refusals, and the real window on a virtual screen."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import plita
from plita.cli.view import view
from plita.errors import InputError
from plita.views.pictures import renderer
from plita.views.viewer.slides import result_slides
from plita.views.vtu import read_vtu

TANK = Path(__file__).with_name("tank.toml")
KEYS = """
import sys
from pathlib import Path
import pyvista
from plita.cli.view import view

show = pyvista.Plotter.show

def press_keys(plotter):
    show(plotter, interactive_update=True)
    events = plotter.iren.interactor
    for key in ("x", "Left", "Down", "h", "a"):
        events.SetEventPosition(550, 480)
        events.SetKeySym(key)
        events.KeyPressEvent()
        titles = [actor.GetText(2) for actor in plotter.actors.values() if hasattr(actor, "GetText")]
        cells = max(item.mapper.dataset.n_cells for item in plotter.actors.values() if isinstance(item, pyvista.Actor))
        print(ascii(titles[0]), cells, plotter.screenshot().std() > 20)

pyvista.Plotter.show = press_keys
view(Path(sys.argv[1]))
"""


def colours(path):
    return len(Image.open(path).convert("RGB").getcolors(1 << 24))


def test_every_slide_can_be_made(saved):
    slides = result_slides(read_vtu(saved / "results.vtu"))
    for load, field in [(load, "Mx") for load in slides.loads] + [("envelope min", field) for field in slides.fields]:
        sketch = slides.make(load, field, True).sketch
        assert len(sketch.cells) and np.isfinite(sketch.values).all()
        slack = 1e-6 * sketch.scale.levels[-1] + 1e-9
        assert (
            sketch.scale.levels[0] - slack
            <= sketch.values.min()
            <= sketch.values.max()
            <= sketch.scale.levels[-1] + slack
        )


def test_a_screenshot_of_results_solves_nothing(saved, tmp_path, monkeypatch):
    monkeypatch.delattr("plita.api.run_project")
    view(saved, "uls", "Mx", tmp_path / "moments.png")
    assert colours(tmp_path / "moments.png") > 20


@pytest.mark.parametrize("load", [None, "snow"])
def test_a_model_is_pictured_even_without_opengl(tmp_path, monkeypatch, load):
    monkeypatch.setattr(renderer, "RENDERER", (sys.executable, "-c", "raise SystemExit(1)"))
    view(TANK, load, None, tmp_path / "model.png")
    assert colours(tmp_path / "model.png") > 20


def test_refusals(saved, tmp_path):
    for arguments, message in [
        ((saved, "ulss"), 'Did you mean "uls"'),
        ((saved, None, "mx"), 'Did you mean "Mx"'),
        ((saved, None, None, tmp_path / "model.toml"), r"End it with \.png"),
        ((TANK, None, "Mx"), "no results yet"),
        ((tmp_path,), "cannot be read"),
    ]:
        with pytest.raises(InputError, match=message):
            view(*arguments)


def test_a_mechanism_can_still_be_looked_at(tank_keys):
    del tank_keys["surfaces"]["floor"]["bedding"]
    assert plita.load(tank_keys)._slides.make("snow", "", True).sketch.values.max() == pytest.approx(8)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_gets_one_message(saved):
    bare = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    done = subprocess.run([sys.executable, "-m", "plita", "view", saved], env=bare, capture_output=True, text=True)
    (message,) = done.stderr.splitlines()
    assert done.returncode == 2 and "no display" in message and "--screenshot" in message


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="no xvfb-run on PATH")
def test_keys_switch_load_and_field_in_the_window(saved):
    done = subprocess.run(["xvfb-run", "-a", sys.executable, "-c", KEYS, saved], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    titles, cells, drawn = zip(*(line.rsplit(" ", 2) for line in done.stdout.splitlines()), strict=True)
    assert "service" in titles[0] and "w (mm)" in titles[0]
    assert "light" in titles[1] and "Mx (kN" in titles[2]
    assert int(cells[3]) < int(cells[2]) == int(cells[4])
    assert set(drawn) == {"True"}
