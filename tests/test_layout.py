"""The links that editors and checkers follow, against the package's own mapping of folders."""

import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.skipif(not (ROOT / "links/plita/api.py").is_symlink(), reason="this checkout has no symbolic links")
def test_the_links_show_the_whole_package():
    folders = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["package-dir"]
    wanted = {*(ROOT / folders.pop("plita")).iterdir(), *(ROOT / folder for folder in folders.values())}
    linked = {link.name: link.resolve() for link in (ROOT / "links/plita").iterdir() if link.is_symlink()}
    assert linked == {path.name: path.resolve() for path in wanted if path.name != "__pycache__"}
