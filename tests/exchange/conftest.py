import sys
from typing import NamedTuple

import pytest

from plita.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def plita(capsys, monkeypatch, tmp_path):
    """Runs the command in a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["plita", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Done(stop.value.code, *capsys.readouterr())

    return run
