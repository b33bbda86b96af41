"""The silo, bunker and water-tower templates against statics and classical theory."""

import math

import pytest

import plita
from plita.errors import InputError
from plita.templates import expand
from tests.templates.starters import amended, analysed, applied, factors

RUSSIAN = {"code": "sp-63", "concrete": "B30", "steel": "A500"}
QUAKE = {"type": "en-1998", "ag": 0.1, "ground": "C", "q": 1.5}
ONE_MODE = {"modes": {"count": 1}}
HEAVIEST_SWAY = ONE_MODE | {
    "second_order": {"combinations": "in service: ULS 1.1·weight + 1.26·snow + 1.4·wind + liquid"}
}
SNIP_QUAKE = {"type": "snip", "intensity": 8, "k1": 0.25, "periods": [0, 1], "beta": [3, 1]}


def shares(outcome):
    return [reference.ours / reference.hand for reference in outcome.references]


@pytest.mark.parametrize(("kind", "size"), [("silo", 1.5), ("bunker", 0.4), ("water-tower", 2)])
def test_a_starter_passes_in_balance_without_warnings(kind, size, wide_facets):
    more = HEAVIEST_SWAY if kind == "water-tower" else {}
    results = plita.load(plita.starter(kind) | more | {"mesh": {"size": size, "estimate": False}}).run()
    assert results.ok
    assert results.warnings == ()
    assert results._outcome.analysis.fields.solution.imbalance.max() < 1e-6
    assert {item.name for item in results._outcome.reinforcement.surfaces} == set(expand(amended(kind))[0]["surfaces"])


def test_a_silo_follows_janssen_and_membrane_theory():
    results, outcome = analysed(amended("silo", height=40, raft=None, wind={"levels": [0, 10, 45]}))
    assert shares(outcome) == pytest.approx([1] * 5, rel=0.025)
    at_rest, flowing = (results.at((3, 0, 15), case) for case in ("solid", "discharge"))
    assert (at_rest["Nx"], at_rest["Ny"]) == pytest.approx((28.83 * 3, -253.4), rel=0.003)  # 30 m down
    assert (flowing["Nx"], flowing["Ny"]) == pytest.approx((1.5 * 28.83 * 3, -253.4), rel=0.003)
    volume = math.pi * (9 * 40 + 2.7 * (9 + 0.9 + 0.09) / 3)
    for case in ("solid", "discharge"):
        assert applied(results, case) == pytest.approx([0, 0, -8 * volume], rel=0.004, abs=1e-6)
    drag = math.pi * 0.4 * 3 * (0.7 * 10 + 0.9 * 35)
    assert applied(results, "wind") == pytest.approx([drag, 0, 0], rel=0.004, abs=1e-6)


def test_a_silo_is_designed_empty_at_rest_and_flowing():
    data = amended("silo", roof={"finishes": 0, "snow": 0}, **RUSSIAN)
    ultimate, lasting = factors(data, "ultimate"), factors(data, "long_term")
    for wanted in ({"weight": 0.9, "wind": 1.4}, {"weight": 1.1, "discharge": 1.3, "wind": 1.4}):
        assert wanted in ultimate
    assert not any({"solid", "discharge"} <= own.keys() for own in ultimate)
    assert lasting == [{"weight": 1}, {"weight": 1, "solid": 1}]


def test_a_silo_says_what_it_did_not_check(wide_facets):
    data = amended("silo", height=6, wind=None, hopper={"slope": 28}, **RUSSIAN)
    del data["checks"]
    data |= {"mesh": {"size": 2, "estimate": False}, "design": {"surfaces": {"wall": {"bars": {"all": "8/200"}}}}}
    results = plita.load(data).run()
    assert {("fatigue", "wall"), ("load case", "wind")} <= {(gap["check"], gap["subject"]) for gap in results.unchecked}
    keys = {warning.partition(": ")[0] for warning in results.warnings}
    assert {"silo.wall", "silo.height", "silo.hopper.slope"} <= keys
    assert "bearing" in {gap["check"] for gap in results.unchecked}


def test_a_tall_bunker_is_a_closed_frame_and_hangs_its_contents_from_the_hopper():
    hopper = {"depth": 2, "outlet": [0.6, 0.4], "thickness": 0.15}
    data = amended("bunker", length=4, width=3, height=24, wall=0.15, hopper=hopper, columns={"size": 0.2})
    results, outcome = analysed(data, size=0.25, refine=[])
    assert shares(outcome) == pytest.approx([1, 1, 1], rel=0.03)
    volume = 12 * 24 + 2 / 6 * (12 + 4 * 2.3 * 1.7 + 0.24)
    assert applied(results, "solid") == pytest.approx([0, 0, -16 * volume], abs=1e-6)
    assert applied(results, "filling")[2] == pytest.approx(-1.1 * 16 * volume)
    assert any(warning.startswith("bunker.height") for warning in outcome.warnings)


def test_a_slender_water_tower_follows_membrane_and_beam_theory():
    keys = {"diameter": 14, "height": 4, "wall": 0.1, "cone": {"rise": 9, "thickness": 0.1}, "liquid": {"level": 13}}
    shaft = {"height": 45, "diameter": 4, "thickness": 0.15}
    data = amended("water-tower", shaft=shaft, raft=None, wind={"levels": [0, 10, 60]}, **keys)
    results, outcome = analysed(data | ONE_MODE, without=["second_order"])
    assert shares(outcome) == pytest.approx([1] * 5, rel=0.03)
    volume = math.pi * (49 * 4 + 9 * (49 + 14 + 4) / 3)
    assert applied(results, "liquid")[2] == pytest.approx(-10 * volume, rel=0.004)
    assert ("slenderness", "shaft") in {(gap.check, gap.subject) for gap in outcome.unchecked}


def test_a_tilted_tower_has_the_moment_of_its_shifted_weight(wide_facets):
    keys = {"cone": None, "diameter": 10, "height": 5, "roof": {"snow": 0, "rise": 0}, "liquid": {"level": 4}}
    name = "in service: ULS 1.1·weight + liquid"
    data = amended("water-tower", raft=None, wind=None, **keys)
    assert name in expand(data)[0]["second_order"]["combinations"]
    results, _ = analysed(data | {"second_order": {"combinations": [name]}} | ONE_MODE, 0.9)
    moment = (results.at((-2.5, 0, 2), name)["Ny"] - results.at((2.5, 0, 2), name)["Ny"]) / 2 * math.pi * 2.5**2
    concrete = 25 * math.pi * (5 * 0.18 * 22 * 11 + 25 * 0.25 * 22 + 10 * 0.15 * 5 * 24.5 + 25 * 0.12 * 27)
    water = 10 * math.pi * (25 * 4 * 24 + 5**4 / 4)  # with the wedge that its level surface moves across
    assert moment == pytest.approx(0.004 * (1.1 * concrete + water), rel=0.02)


def test_an_earthquake_shakes_the_tower_full_and_empty(wide_facets):
    keys = {"cone": None, "diameter": 7, "height": 5, "wind": None, "raft": None, "roof": {"snow": 0, "rise": 0}}
    data = amended("water-tower", **keys, shaft={"height": 8}, earthquake=QUAKE) | ONE_MODE
    shaken = [own.keys() for own in factors(data, "ultimate") if any("earthquake" in case for case in own)]
    assert shaken[::2] == [{"weight", "earthquake_empty"}, {"weight", "liquid", "earthquake_full"}]
    results, _ = analysed(data, 2, without=["second_order", "combinations"])
    empty, full = (results.summary["earthquakes"][f"earthquake_{state}"]["x"] for state in ("empty", "full"))
    assert not empty["wave_heights"]
    [sloshing] = [part for part in full["parts"] if part["period"] > 2]
    assert sloshing["period"] == pytest.approx(2 * math.pi / math.sqrt(1.841 * 9.81 / 3.5 * math.tanh(2.472)), rel=0.01)


@pytest.mark.parametrize(
    ("kind", "keys", "key"),
    [
        ("silo", {"skirt": {"height": 3}}, "skirt.height"),
        ("silo", {"hopper": {"outlet": 4}}, "hopper.outlet"),
        ("silo", {"hopper": {"thickness": 0.08}}, "hopper.thickness"),
        ("silo", {"wall": 180}, "wall"),
        ("silo", {"solid": {"k": 0.5}}, "solid.k"),
        ("silo", {"solid": {"discharge": 0.8}}, "solid.discharge"),
        ("silo", {"height": 30}, "wind.levels"),
        ("silo", {"wind": {"fourier": [0.5, -0.4]}}, "wind.fourier"),
        ("silo", {"raft": {"bedding": {"from_soil": "winkler"}}}, "raft.bedding.from_soil"),
        ("silo", {"raft": {"toe": 1200}}, "raft.toe"),
        ("bunker", {"columns": {"height": 3}}, "columns.height"),
        ("bunker", {"hopper": {"outlet": [0.8, 6]}}, "hopper.outlet"),
        ("water-tower", {"liquid": {"level": 5.5}}, "liquid.level"),
        ("water-tower", {"shaft": {"diameter": 11}}, "shaft.diameter"),
        ("water-tower", {"shaft": {"diameter": 10}}, "cone.rise"),
        ("water-tower", {"earthquake": SNIP_QUAKE}, "earthquake.sloshing"),
        ("water-tower", {"earthquake": SNIP_QUAKE | {"beta": [3]}}, "earthquake.periods"),
        (
            "water-tower",
            {"earthquake": QUAKE, "raft": {"bedding": {"c1": 4e4, "lift_off": True}}},
            "raft.bedding.lift_off",
        ),
    ],
)
def test_a_refusal_names_the_templates_key(kind, keys, key):
    with pytest.raises(InputError) as refusal:
        plita.load(amended(kind, **keys))
    assert refusal.value.key == f"{kind}.{key}"
