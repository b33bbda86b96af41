import math
import re

import numpy as np
import pytest

import plita
from plita.templates import slab, slab_search, slab_westergaard
from plita.templates.model import TemplateModel
from plita.templates.slab_loads import CLEARANCE


def keys(*without, **changes):
    given = plita.starter("slab")["slab"] | changes
    return {key: value for key, value in given.items() if key not in without}


def test_the_starter_holds_without_warnings():
    results = plita.load(plita.starter("slab")).run()
    summary = results.summary
    assert (results.ok, results.warnings) == (True, ())
    worst = {row["case"]: row for row in summary["positions"]}
    interior, edge, corner = (worst[f"forklift-{zone}"] for zone in ("interior", "edge", "corner"))
    assert interior["sagging"] < edge["sagging"]
    assert interior["hogging"] < edge["hogging"] < corner["hogging"]
    assert summary["results"]["forklift-interior"]["applied"] == pytest.approx([0, 0, -1.4 * 40])
    assert any("racks" in name and "forklift" in name for name in summary["results"])
    assert "punching" in {check["check"] for check in summary["checks"]}
    assert not any(layer["zones"] for layer in summary["design"]["surfaces"]["slab"].values())
    assert len(summary["references"]) == 12


def structure(**changes):
    parameters = slab.Parameters.model_validate(keys(**changes))
    slab._add_structure(parameters, model := TemplateModel(slab.TITLE, parameters))
    return model.to_dict()


def test_westergaard():
    """P 50 kN, a 0.15 m, t 0.2 m, E 30 GPa, ν 0.15, k 50 MN/m³: the formulas, and converged plate solutions."""
    parameters = slab.Parameters.model_validate(keys(size=[8, 8]))
    tables = structure(size=[8, 8]) | {"materials": {"concrete": {"class": "B25", "E": 30e6, "nu": 0.15}}}
    panel = plita.load(tables | {"cases": {"weight": {"loads": [{"type": "self_weight"}]}}})._project.model
    found = slab_westergaard.compare(panel, parameters.floor, "wheel", 50, math.pi * 0.15**2)
    assert [row.hand for row in found] == pytest.approx([1.572, 0.1921, 3.009, 0.570, 2.059, 1.355], rel=1e-3)
    assert [row.ours for row in found] == pytest.approx([1.574, 0.1921, 3.010, 0.574, 2.061, 1.496], rel=0.025)


def test_goods_bend_the_slab_as_a_beam_on_springs():
    """Hetényi: 0.168·q/λ² of hogging in the worst aisle, and 0.161·q/λ² of sagging under the worst stack."""
    model = {"slab": keys("racks", "forklift", size=[12, 18], goods={"load": 30}), "mesh": {"estimate": False}}
    parameters = slab.Parameters.model_validate(model["slab"])
    positions = [one for one in parameters.positions() if np.ptp(one.patches[0, :, 0]) == 12]  # along X
    inner = [
        max((one for one in positions if len(one.patches) == n), key=lambda one: one.patches[0, 0, 1]) for n in (1, 2)
    ]
    moments, _, places = slab_search._responses(slab._bare(parameters), parameters.floor, inner)
    middle = moments[:, :, np.abs(places[:, 0] - 6) < 0.15].max(axis=2)
    assert [middle[0, 2], middle[1, 6]] == pytest.approx(
        np.array([0.161, 0.168]) * 30 * 2 * parameters.floor.radius**2, rel=0.02
    )


def test_loads_keep_their_distances():
    parameters = slab.Parameters.model_validate(keys(size=[4, 3], joint_shear=3e5, goods={"load": 30}))
    floor, positions = parameters.floor, parameters.positions()
    posts = np.concatenate([one.patches for one in positions if one.load == "racks"])
    assert floor.gaps(posts).min() == pytest.approx(0.3)
    picks = slab_search.search(slab._bare(parameters), floor, positions[::5])
    pairs = [pick.positions for pick in picks if len(pick.positions) == 2]
    assert {stored.load for stored, _ in pairs} == {"racks", "goods"}
    for stored, truck in pairs:
        for wheel in truck.patches:
            apart = np.maximum(stored.patches[:, 0] - wheel[1], wheel[0] - stored.patches[:, 1]).max(axis=1)
            assert apart.min() > CLEARANCE - 1e-4


@pytest.mark.parametrize("shear", [1e4, 3e5])
def test_a_joint_shares_the_load_as_between_two_beams_on_springs(shear):
    """The end of a long beam sinks by f = 2λ/k under a unit load, so the joint takes V = P·f/(2f + 1/shear)."""
    tables = structure(size=[8, 2], joint_shear=shear)
    f = 2 * (50e3 / (4 * 30e6 * 0.2**3 / 12)) ** 0.25 / 50e3
    passed = 100 * f / (2 * f + 1 / shear)

    def sinking(surfaces, joints, on, ends):
        load = {"type": "line", "line": [[0, y, 0] for y in ends], "force": [0, 0, -100], "on": on}
        model = {"surfaces": surfaces, "joints": joints, "mesh": {"size": 0.2, "estimate": False}}
        model |= {"materials": {"concrete": {"E": 30e6, "nu": 0}}, "cases": {"line": {"loads": [load]}}}
        results = plita.load(model).run()
        return [-results.at((0, 1, 0), "line", on=name)["w"] / 1e3 for name in ("slab", "west")]

    two = {name: tables["surfaces"][name] for name in ("slab", "west")}
    joint = tables["joints"][0] | {"between": ["west", "slab"]}
    assert sinking(two, [joint], "slab", (0, 2)) == pytest.approx([(100 - passed) * f, passed * f], rel=0.003)
    # Along a whole joint of all nine panels.
    loaded, _ = sinking(tables["surfaces"], tables["joints"], ["slab", "north", "south"], (-2, 4))
    assert loaded == pytest.approx((100 - passed) * f, rel=0.005)


@pytest.mark.parametrize(
    ("given", "key"),
    [
        (keys("racks", "forklift"), "slab.racks"),
        (keys(thickness="80 mm"), "slab.thickness"),
        (keys(bedding={"c1": 0}), "slab.bedding.c1"),
        (keys(concrete="C30/37"), "slab.concrete"),
        (keys(size=[6000, 6000]), "slab.size"),
        (keys(racks=keys()["racks"] | {"margin": 3}), "slab.racks.margin"),
        (keys(racks=keys()["racks"] | {"back_to_back": 0.1}), "slab.racks.back_to_back"),
        (keys(racks=keys()["racks"] | {"plate": [150, 150]}), "slab.racks.bay"),
        (keys(forklift=keys()["forklift"] | {"track": 0.1}), "slab.forklift.track"),
    ],
)
def test_a_refusal_names_the_template_key(given, key):
    with pytest.raises(plita.InputError, match=f"^{re.escape(key)}:"):
        plita.load({"slab": given})
