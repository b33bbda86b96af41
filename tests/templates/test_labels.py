"""The names that a template makes can be translated, and those that a user types are left alone."""

import pytest

import plita
from plita.messages import Message
from plita.templates import KINDS, expand, names
from tests.templates.starters import amended


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "slab"])  # its search is slow
def test_every_name_of_a_starter_has_a_label_with_the_same_english(kind):
    tables, template, _ = expand({kind: plita.starter(kind)[kind]})
    made = {name for key in ("materials", "surfaces", "beams", "cases", "combinations") for name in tables.get(key, ())}
    for name in (tables["title"], *made):
        assert isinstance(template.labels[name], Message) and template.labels[name] == name


LIGHT = {"unit_weight": 8}  # so that water tests it
QUAKE = {"type": "en-1998", "ag": 0.2, "ground": "C", "q": 1.5}
CLAMPED = dict.fromkeys(("base", "top", "left", "right"), "clamped")


@pytest.mark.parametrize(
    ("kind", "keys", "shown"),
    [
        ("panel", {"edges": CLAMPED, "liquid": LIGHT}, {"top", "left", "right", "test_water"}),
        ("tank", {"cells": [2, 1], "liquid": LIGHT, "columns": None}, {"partition_1_2", "test_water_2"}),
        ("round-tank", {"base": "sliding", "prestress": [300, 0]}, {"friction", "prestress"}),
        ("dome", {"lantern": {"diameter": 4, "ring": [0.3, 0.3], "weight": 20}}, {"lantern ring"}),
        ("silo", {"earthquake": QUAKE, "raft": None}, {"base", "earthquake_empty", "earthquake_full"}),
        ("retaining-wall", {"counterforts": {"spacing": 3, "thickness": 0.3}}, {"counterfort 2"}),
    ],
)
def test_the_names_of_variants_have_labels(kind, keys, shown):
    assert shown <= expand(amended(kind, **keys))[1].labels.keys()


def test_a_name_that_is_not_listed_stays_as_it_is(unlisted):
    del names._BY_NAME["south"], names._BY_NAME["weight"]
    tables, template, _ = expand(amended("tank", cells=[2, 1], columns=None))
    assert "south_1" in tables["surfaces"] and "weight" in tables["cases"]
    assert "weight" not in template.labels
    assert unlisted == {"south", "weight"}
    unlisted.clear()


def test_a_typed_name_gets_no_label_and_a_generated_combination_keeps_its_cases():
    own = {"snow": {"kind": "snow", "loads": [{"type": "pressure", "on": "heel", "value": 1}]}}
    data = plita.starter("retaining-wall") | {"mesh": {"size": 1, "estimate": False}, "cases": own}
    report = plita.load(data).run()._outcome
    assert "stem" in report.labels and "snow" not in report.labels
    for combination in report.analysis.fields.model.combinations:
        assert list(report.labels[combination.name].values.values())[1:] == list(combination.factors)
