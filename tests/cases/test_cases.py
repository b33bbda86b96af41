"""Whole files against independent answers. NAME.expect.toml holds the source, the exit status and the values."""

import json
import math
import sys
import tomllib
from pathlib import Path

import pytest

from plita.cli import main

EXPECTED = sorted(Path(__file__).parent.glob("*/*.expect.toml"))


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: f"{path.parent.name}/{path.name.split('.')[0]}")
def test_case(path, tmp_path, monkeypatch, capsys):
    expect, file = tomllib.loads(path.read_text("utf-8")), path.with_name(path.name.replace(".expect", ""))
    is_section = expect.get("command") == "section"
    words = ["section", str(file), "--json"] if is_section else ["run", str(file), "-o", str(tmp_path), "--no-report"]
    monkeypatch.setattr(sys, "argv", ["plita", *words])
    with pytest.raises(SystemExit) as stop:
        main()
    out, err = capsys.readouterr()
    assert stop.value.code in expect.get("status", [0]), err
    if stop.value.code == 2:
        assert len(err.splitlines()) == 1
        assert str(file) in err
        assert not any(tmp_path.iterdir())
    for word in expect.get("message", []):
        assert word in err.replace(str(file), "")
    if not {"values", "warns"} & set(expect):
        return
    found = json.loads(out if is_section else (tmp_path / "summary.json").read_text("utf-8"))
    for word in expect.get("warns", []):
        assert word.lower() in str(found["warnings"]).lower()
    for key, wanted in expect.get("values", {}).items():
        least, most = bounds(wanted)
        assert least <= looked_up(found, key) <= most, key


def bounds(wanted):
    """From [value, tolerance], or from { from, to }."""
    if isinstance(wanted, dict):
        return wanted.get("from", -math.inf), wanted.get("to", math.inf)
    return wanted[0] - wanted[1], wanted[0] + wanted[1]


def looked_up(value, key):
    """In a list of checks, `punching@raft` is the most utilised punching check of a part named so."""
    for part in key.split("."):
        if not isinstance(value, list):
            value = value[part]
        elif part.isdigit():
            value = value[int(part)]
        else:
            check, _, subject = part.partition("@")
            named = (item for item in value if check in item["check"] and subject in item["subject"])
            value = max(named, key=lambda item: item["utilisation"])
    return value
