"""The names that a template makes can be translated, and those that a user types are left alone."""

import pytest

import plita
from plita.messages import Message
from plita.templates import KINDS, expand


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "slab"])  # its search is slow
def test_every_name_of_a_starter_has_a_label_with_the_same_english(kind):
    tables, template, _ = expand({kind: plita.starter(kind)[kind]})
    names = {
        name for key in ("materials", "surfaces", "beams", "cases", "combinations") for name in tables.get(key, ())
    }
    for name in (tables["title"], *names):
        assert isinstance(template.labels[name], Message) and template.labels[name] == name


def test_a_typed_name_gets_no_label_and_a_generated_combination_keeps_its_cases():
    own = {"snow": {"kind": "snow", "loads": [{"type": "pressure", "on": "heel", "value": 1}]}}
    data = plita.starter("retaining-wall") | {"mesh": {"size": 1, "estimate": False}, "cases": own}
    report = plita.load(data).run()._outcome
    assert "stem" in report.labels and "snow" not in report.labels
    for combination in report.analysis.fields.model.combinations:
        assert list(report.labels[combination.name].values.values())[1:] == list(combination.factors)
