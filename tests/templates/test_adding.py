"""What a file adds to a template."""

import math

import pytest

import plita
from plita.projects import open_project
from tests.templates.starters import analysed, changed

SUN = {"kind": "temperature", "loads": [{"type": "temperature", "difference": 10}]}


def mixes(kind, **more):
    return [item.factors for item in open_project(plita.starter(kind) | more).model.combinations]


@pytest.mark.parametrize("kind", ["tank", "silo", "water-tower", "dome", "tunnel"])
def test_a_case_with_a_kind_joins_the_templates_own(kind):
    sunny = [factors for factors in mixes(kind, cases={"sun": SUN}) if "sun" in factors]
    assert all("weight" in factors for factors in sunny)
    assert {name for factors in sunny for name in factors} >= {
        name for factors in mixes(kind) for name in factors if not name.startswith("earthquake")
    }


def test_it_may_need_one_of_them():
    sunny = [mix for mix in mixes("panel", cases={"sun": SUN | {"only_with": "liquid"}}) if "sun" in mix]
    assert sunny
    assert all("liquid" in factors for factors in sunny)


def quake(**more):
    spectrum = {"type": "en-1998", "ag": 0.2, "ground": "C", "q": 1.5}
    return {"loads": [{"type": "earthquake", "direction": "x", "mass": {"liquid": 1}, "spectrum": spectrum}], **more}


def test_an_earthquake_may_need_the_liquid_and_spares_the_test_filling():
    cases = {"quake": quake(only_with="liquid")}
    shaken = [mix for mix in mixes("round-tank", cases=cases, combine={"rule": "en-1990"}) if "quake" in mix]
    assert {"weight": 1, "backfill": 1, "liquid": 1, "quake": -1} in shaken
    assert all({"liquid", "backfill"} <= mix.keys() for mix in shaken)


def test_a_case_may_need_one_that_needs_another():
    cases = {"sun": SUN | {"only_with": "liquid"}, "glare": SUN | {"only_with": "sun"}}
    glaring = [mix for mix in mixes("panel", cases=cases) if "glare" in mix]
    assert glaring
    assert all({"sun", "liquid"} <= mix.keys() for mix in glaring)


def test_a_tower_keeps_an_added_earthquake_out_of_its_second_order_analysis():
    wanted = open_project(changed("water-tower", wind=None) | {"cases": {"quake": quake()}}).model.second_order
    assert wanted.combinations
    assert not any("quake" in name for name in wanted.combinations)


def test_a_full_tank_sloshes_and_says_what_was_not_checked(wide_facets):
    floor = {"thickness": 0.3, "bedding": {"c1": 3e4, "horizontal": 2e4}}
    data = changed("round-tank", floor=floor, roof=None) | {"cases": {"quake": quake(only_with="liquid")}}
    results, outcome = analysed(data, 1.5)
    period = 2 * math.pi / math.sqrt(1.841 * 9.81 / 6 * math.tanh(1.841 * 4.8 / 6))
    elastic = 0.2 * 1.15 * 2.5 * math.sqrt(10 / 5.5) * 0.6 * 2 / period**2
    wave = results.summary["earthquakes"]["quake"]["x"]["wave_heights"]["liquid"]
    assert wave == pytest.approx(0.837 * 6 * elastic, rel=0.01)
    assert ("strength", "wall") in {(gap.check, gap.subject) for gap in outcome.unchecked}  # the soil's added pressure
    assert "sliding" in {gap.check for gap in outcome.unchecked}


def test_another_rule_changes_the_factors():
    keys = plita.starter("round-tank")
    assert {mix["weight"] for mix in mixes("round-tank", combine={"rule": "en-1990"})} == {1, 1.35}
    assert 1.1 in {item.factors["weight"] for item in open_project(keys).model.combinations}


@pytest.mark.parametrize(
    ("own", "more", "words"),
    [
        ({"steel": "B500"}, {}, r"^panel\.steel: "),
        ({}, {"supports": [{"point": [1, 1, 1]}]}, r"^supports\[1\]\.fix"),
        ({}, {"cases": {"liquid": SUN}}, r"^cases\.liquid\.kind: is set by the template"),
        ({}, {"cases": {"sun": SUN | {"only_with": "liqiud"}}}, r'^cases\.sun\.only_with: .* "liquid"'),
        ({}, {"surfaces": {"wall": {"openings": [[[0, 0, 0], [9, 0, 0], [9, 0, 1]]]}}}, r"^surfaces\.wall\.openings"),
    ],
)
def test_a_refusal_names_the_key_that_was_typed(own, more, words):
    keys = plita.starter("panel")
    with pytest.raises(plita.InputError, match=words):
        plita.load(keys | {"panel": keys["panel"] | own} | more)


def test_a_doubt_is_said_once():
    keys = plita.starter("panel")
    keys["panel"]["thickness"] = "9000 mm"
    assert [warning.split(":")[0] for warning in plita.load(keys).warnings] == ["panel.thickness"]
