"""Factors of 0, and cases that the combinations leave out."""

import pytest

from plita.loads.rules import RULES, Action, combine
from verification.models import edges, pressure, rectangle, run

G, Q = Action("G", "weight"), Action("Q", "live")


def listed(actions, rule, ultimate):
    return {frozenset(c.factors.items()) for c in combine(actions, rule) if (c.kind == "ultimate") == ultimate}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", ["temperature", "shrinkage", "finishes", "accidental", "seismic"])
def test_a_case_with_a_factor_of_0_is_in_the_service_combinations_alone(rule, kind):
    others, none = [G, Q, Action("A", "accidental")], Action("T", kind, unfavourable=0)
    assert listed([*others, none], rule, True) >= listed(others, rule, True)
    assert not any("T" in dict(factors) for factors in listed([*others, none], rule, True))
    assert listed([*others, none], rule, False) == listed([*others, Action("T", kind)], rule, False)


@pytest.mark.parametrize("rule", RULES)
def test_a_factor_of_0_takes_no_other_case_away(rule):
    actions = [G, Action("T", "temperature", unfavourable=0), Action("Q", "live", only_with=("T",))]
    assert max(dict(factors).get("Q", 0) for factors in listed(actions, rule, True)) > 1
    actions = [G, Action("F", "fill", favourable=0), Action("Q", "live", long_term=0)]
    assert any(set(dict(factors)) == {"G", "Q"} for factors in listed(actions, rule, True))


def unplaced(combinations, kind=None):
    corners = rectangle(3, 3)
    results = run(
        {
            "materials": {"m": {"class": "C30/37"}},
            "mesh": {"size": 1, "estimate": False},
            "surfaces": {"s": {"corners": corners, "thickness": 0.2, "material": "m"}},
            "supports": edges(corners, "pinned"),
            "cases": {"g": {"loads": pressure(5)} | ({"kind": "weight"} if kind else {})}
            | {"q": {"loads": pressure(2), **(kind or {})}},
            "combinations": {name: {"kind": name, "factors": factors} for name, factors in combinations.items()},
            "design": {"code": "en-1992", "steel": "B500", "cover": 0.03, "bar": 0.01},
        }
    )
    return [(item["subject"], item["why"]) for item in results.summary["unchecked"] if item["check"] == "load case"]


@pytest.mark.parametrize(
    ("ultimate", "service", "word"),
    [({}, {}, "no combination"), ({}, {"q": 0.3}, "no ultimate"), ({"q": 1.5}, {}, "no service")],
)
def test_a_case_that_a_limit_state_never_sees_is_not_checked(ultimate, service, word):
    ((subject, why),) = unplaced({"ultimate": {"g": 1.35} | ultimate, "long_term": {"g": 1} | service})
    assert subject == "q" and word in why


def test_what_the_rule_or_a_factor_of_0_leaves_out_is_not_listed():
    assert not unplaced({"ultimate": {"g": 1.35, "q": 0}, "long_term": {"g": 1, "q": 0.3}})
    assert not unplaced({"ultimate": {"g": 1.35, "q": 1.5}, "long_term": {"g": 1}, "total": {"g": 1, "q": 1}})
    for kind in (
        {"kind": "accidental"},
        {"kind": "accidental", "unfavourable": 0},
        {"kind": "wind", "unfavourable": 0},
    ):
        assert not unplaced({}, kind)
