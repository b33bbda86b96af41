"""The verdict on seeded random structures depends on the structure and its load, and on nothing else."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from . import structures
from .structures import CODES, KINDS, checks, flat_slab, raft

EVERY = [pytest.param(kind, code, id=f"{kind.__name__}-{code}") for kind in KINDS for code in CODES]


@cache
def drawn(kind, code):
    """A model, and its checks with their stated errors."""
    model = kind(code, np.random.default_rng(CODES.index(code)))
    return model, checks(model, estimate=True)


@pytest.mark.parametrize(("kind", "code"), EVERY)
def test_the_same_structure_said_otherwise_keeps_each_check_within_its_stated_error(kind, code):
    model, ours = drawn(kind, code)
    for name, other in {
        "rotated": structures.rotated(model, 0.6 + CODES.index(code)),
        "mirrored": structures.mirrored(model),
        "renumbered": structures.renumbered(model),
        "retyped": structures.retyped(model),
    }.items():
        theirs = checks(other, estimate=name == "retyped")  # a point load has an error of its own
        assert theirs.keys() == ours.keys(), name
        for key, (used, error) in ours.items():
            assert theirs[key][0] == approx(used, abs=max(error, theirs[key][1] or 0) + 1e-6), (name, key)


@pytest.mark.parametrize(("kind", "code"), EVERY)
def test_halving_the_mesh_moves_no_check_by_more_than_five_per_cent(kind, code):
    """Of the capacity; and of the utilisation itself where that is over a half."""
    model, ours = drawn(kind, code)
    for key, (finer, _) in checks(structures.refined(model)).items():
        used, error = ours[key]
        assert abs(finer - used) <= min(0.05 * (used if used > 0.5 else 1), error + 1e-3), key


@pytest.mark.parametrize(("kind", "code"), EVERY)
def test_more_load_never_lowers_the_utilisation_of_given_bars(kind, code):
    model, before = drawn(kind, code)
    for factor in (1.05, 1.6):
        after = checks(structures.heavier(model, factor))
        assert [key for key in before if after[key][0] < before[key][0] - 1e-6] == []
        before = after


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("kind", [raft, flat_slab])
def test_more_thickness_never_raises_punching(kind, code):
    model, ours = drawn(kind, code)
    used = [checks(structures.thicker(model, extra))["punching", "slab"][0] for extra in (0.02, 0.08, 0.2)]
    assert (np.diff([ours["punching", "slab"][0], *used]) < 0).all()
