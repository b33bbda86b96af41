"""Libraries are used as their own manuals ask."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

from plita.views.viewer import page
from plita.views.viewer.packing import squeeze

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]


def test_every_library_has_a_lowest_version_to_test():
    for line in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]:
        assert ">=" in {bound.operator for bound in Requirement(line).specifier}, line


def test_psutil_comes_with_loky_which_ends_its_workers_through_it():
    assert {"loky", "psutil"} <= {Requirement(line).name for line in PROJECT["dependencies"]}


def test_the_page_takes_its_script_from_plotlys_public_call(monkeypatch):
    monkeypatch.setattr("plotly.offline.get_plotlyjs", lambda: "draw();")
    assert squeeze(b"draw();") in page._library.__wrapped__()
