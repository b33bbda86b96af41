"""The command as a process: what it loads, and what it says during a long run."""

import subprocess
import sys
from pathlib import Path

import pytest

from plita.cli import _progress, main

ROOT = Path(__file__).parents[1]
SOLVER = ("scipy.sparse", "skfem", "pypardiso")
PICTURES = ("vtkmodules", "pyvista", "matplotlib")
MODEL = ROOT / "tests" / "inputs" / "every-key.toml"


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], (*SOLVER, *PICTURES, "numpy")),
        (["section", ROOT / "examples" / "sections" / "tank-wall-span.toml"], (*SOLVER, *PICTURES)),
        (["run", MODEL, "-o", "results", "--no-report"], PICTURES),
    ],
    ids=["help", "section", "run"],
)
def test_nothing_heavy_is_loaded_without_need(words, unwanted, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "plita", *words]
    done = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", cwd=tmp_path, check=False)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode in (0, 1)
    assert done.stdout
    assert "typer" in loaded
    assert not loaded & set(unwanted)


def test_a_long_run_names_its_steps(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_progress, "LONG", -1)
    monkeypatch.setattr(sys, "argv", ["plita", "run", str(MODEL), "-o", str(tmp_path), "--no-report"])
    with pytest.raises(SystemExit):
        main()
    said = capsys.readouterr().err
    assert said.index("s: Meshing") < said.index("s: Solving") < said.index("s: Writing the results")
