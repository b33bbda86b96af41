"""Whatever is changed in a valid model, the answer is a result in balance or an InputError."""

import copy
import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import plita

VALID = tomllib.loads(Path(__file__).with_name("every-key.toml").read_text("utf-8"))
ODD = [None, 0, -1, 1, 2.5, 1e-9, 1e12, float("inf"), float("nan"), True, "", "wall", "3 kN", [], [0], [[0, 0, 0]], {}]


def paths(value, path=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


def mutated(path, value):
    """None deletes the key."""
    table = holder = copy.deepcopy(VALID)
    for key in path[:-1]:
        holder = holder[key]
    if value is None:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return table


def check(table):
    try:
        summary = plita.load(table).run().summary
    except plita.InputError as error:
        assert error.key
    else:
        json.dumps(summary, allow_nan=False)
        assert all(result["imbalance"] <= 1e-4 for result in summary["results"].values())


def test_the_model_is_valid():
    assert set(plita.load(VALID).run().summary["results"]) == {"dead", "water", "uls", "sls"}


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(list(paths(VALID))), st.sampled_from(ODD))
def test_no_mutation_gives_a_traceback(path, value):
    check(mutated(path, value))


@pytest.mark.parametrize("path", [("surfaces", "wall", "corners", 3, 0), ("surfaces", "wall", "corners", 2, 2)])
def test_a_point_beyond_any_map_is_refused_before_it_is_meshed(path):
    with pytest.raises(plita.InputError, match=r"^surfaces\.wall\.corners"):
        plita.load(mutated(path, 1e12))
