"""Many combinations on bedding that cannot pull, and groundwater whose factor would float the structure."""

import numpy as np
import pytest

from plita.errors import InputError
from plita.fem import contact
from verification.models import rectangle, run

LOADS = {
    "weight": {"type": "self_weight"},
    "live": {"type": "patch", "on": "raft", "center": [1, 1, 0], "size": [0.5, 0.5], "total": 500},
    "storage": {"type": "line", "line": [[8, 0, 0], [8, 6, 0]], "force": [0, 0, -40]},
    "snow": {"type": "point", "at": [4.2, 3.1, 0], "force": [0, 0, -400], "moment": [150, 0, 0]},
    "wind": {"type": "line", "line": [[0, 6, 0], [8, 6, 0]], "force": [0, 0, 8]},
}


def raft(cases, size=0.5, **tables):
    surface = {"corners": rectangle(8, 6), "thickness": 0.3, "material": "m", "bedding": {"c1": 6e4, "lift_off": True}}
    return {
        "materials": {"m": {"class": "C30/37"}},
        "mesh": {"size": size, "estimate": False},
        "surfaces": {"raft": surface},
        "cases": {kind: {"kind": kind, "loads": [load]} for kind, load in cases.items()},
        "combine": {"rule": "en-1990"},
    } | tables


@pytest.mark.parametrize("rule", ["en-1990", "snip-2.01.07-85", "sp-20"])
def test_the_shared_basis_gives_what_each_combination_gives_alone(rule, monkeypatch):
    table = raft(LOADS, 0.75, combine={"rule": rule})
    together = run(table)
    monkeypatch.setattr(contact, "FEW", 1000)
    alone = run(table)
    assert together.loads == alone.loads and any("None was left out" in note for note in together.summary["notes"])
    for field in ("w", "Mx", "My", "Mxy", "Qx", "p"):
        ours, exact = (np.array([each.values(field, load) for load in alone.loads]) for each in (together, alone))
        assert np.abs(ours - exact).max() <= 1e-3 * np.abs(exact).max(), field
    for result in together.summary["results"].values():
        assert np.add(result["applied"], result["reaction"]) == pytest.approx(0, abs=1e-4)


def test_no_view_shows_the_soil_pulling():
    results = run(raft(LOADS, 1, probes={"edge": {"at": [4, 6, 0]}}, cuts={"c": {"line": [[4, 0, 0], [4, 6, 0]]}}))
    least = [results.table(name)["p (kPa)"].min() for name in ("nodes", "elements", "cuts")]
    least += [results.table("envelope")["p min (kPa)"].min(), results.values("p", "envelope min").min()]
    least += [min(result["probes"]["edge"]["p"] for result in results.summary["results"].values())]
    least += [min(results.at([4, 6, 0], load)["p"] for load in results.loads[-9:])]
    assert [*least, results.summary["extremes"]["raft"]["p"]["min"]["value"]] == [0] * 8


def test_a_rigid_footing_has_the_triangle_of_pressure_at_every_eccentricity():
    """p = 2N / 3b(a/2 − e) beyond the kern."""
    cases = {"N": {"force": [0, 0, -1000]}, "M": {"moment": [0, 1000, 0]}}
    offsets = np.linspace(1.5, 3.4, 12).tolist()
    table = raft({}, combinations={str(e): {"factors": {"N": 1, "M": e}} for e in offsets})
    table["cases"] = {name: {"loads": [{"type": "point", "at": [4, 3, 0], **load}]} for name, load in cases.items()}
    table["materials"]["m"] = {"E": 3e12}
    del table["combine"]
    results = run(table)
    for e in offsets:
        assert results.at([8, 3, 0], str(e))["p"] == pytest.approx(2000 / (18 * (4 - e)), rel=5e-3)


def ballasted(uplift, **more):
    """360 kN of slab, and 280 kN on its edges as from walls."""
    walls = {"type": "line", "line": [*rectangle(8, 6), [0, 0, 0]], "force": [0, 0, -10]}
    water = {"type": "pressure", "on": "raft", "value": -uplift / 48}
    return raft({"weight": LOADS["weight"], "finishes": walls, "groundwater": water} | more)


def test_the_factor_on_groundwater_is_met_by_raising_the_weight():
    results = run(ballasted(560))
    name = "ULS weight + finishes + 1.35·groundwater"
    raised = 1.02 * 1.35 * 560 / 640
    assert results.summary["results"][name]["reaction"][2] == pytest.approx(raised * 640 - 1.35 * 560, abs=0.005 * 640)
    assert any(name in note for note in results.summary["notes"])
    afloat = run(ballasted(639.9)).at([4, 3, 0], "SLS weight + finishes + groundwater")  # the most that water can do
    assert results.at([4, 3, 0], name)["My"] < afloat["My"] < 0


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (ballasted(700), "the uplift exceeds the weight by 60 kN"),
        (ballasted(100, wind={"type": "pressure", "on": "raft", "value": -450 / 48}), "the uplift exceeds the weight"),
        (ballasted(500, wind={"type": "point", "at": [4, 3, 0], "moment": [0, 450, 0]}), "overturns"),
    ],
)
def test_what_really_floats_or_overturns_is_refused(table, words):
    with pytest.raises(InputError, match=words):
        run(table)
