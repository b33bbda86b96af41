"""The design for each point's governing combinations, against that for all of them."""

import numpy as np
import pytest

from plita.checks.surfaces import shortlist
from verification.models import rectangle, run


@pytest.mark.parametrize(
    ("code", "concrete", "steel"),
    [("en-1992", "C30/37", "B500"), ("sp-63", "B30", "A400"), ("snip-2.03.01-84", "B30", "A-III")],
)
def test_nothing_that_governs_is_left_out(code, concrete, steel, monkeypatch):
    random = np.random.default_rng(len(code))
    cases = {"weight": {"kind": "weight", "loads": [{"type": "self_weight"}]}}
    for kind in ("live", "snow", "storage", "liquid", "wind"):
        a, b, c = random.uniform((0.5, 0.5, 0), (5.5, 3.5, 0), (3, 3)).tolist()
        loads = [
            {"type": "patch", "on": "raft", "center": a, "size": [0.8, 0.8], "total": 250},
            {"type": "line", "line": [b, c], "force": [0, 0, random.uniform(-80, 10)]},
        ]
        cases[kind] = {"kind": kind, "loads": loads}
    bedding = {"c1": 6e4, "lift_off": True}
    table = {
        "materials": {"m": {"class": concrete}},
        "mesh": {"size": 1, "estimate": False},
        "surfaces": {"raft": {"corners": rectangle(6, 4), "thickness": 0.25, "material": "m", "bedding": bedding}},
        "cases": cases,
        "design": {"code": code, "steel": steel, "cover": 0.03, "bar": 0.012},
    }
    monkeypatch.setattr(shortlist, "MANY", 10_000)
    every = run(table)
    monkeypatch.setattr(shortlist, "MANY", 1)
    few = run(table)
    assert shortlist.NOTE in few.summary["notes"] and shortlist.NOTE not in every.summary["notes"]
    for name in ("steel", "utilisation"):
        ours, exact = few.table(name), every.table(name)
        for heading in (heading for heading in exact if heading.endswith(("(mm²/m)", "(%)", "(mm)"))):
            assert ours[heading] == pytest.approx(exact[heading], abs=0.005 * exact[heading].max() + 1e-9), heading
    assert [check["combination"] for check in few.summary["checks"]] == [
        check["combination"] for check in every.summary["checks"]
    ]
