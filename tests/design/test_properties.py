"""Seeded random points: the steel carries every direction, holds when checked, and is explained truly."""

import numpy as np
import pytest
from pytest import approx

from plita.design import plate
from plita.design.explain import explain_point
from plita.design.plate import design_plate, gather
from plita.design.settings import ProvidedRebar
from plita.design.strips import LAYERS

from .design_cases import CODES, EN, SNIP, SP, basis_of, random_points
from .strain_check import least_load_factor

COVERS = {"bottom": "40 mm", "top": "25 mm"}
SETTINGS = [
    (SNIP, {"effective_length": {"y": 3}}),
    (SP, {"crack_limit": "0.2 mm", "effective_length": 2.5}),
    (EN, {"tightness": 1, "head": 4, "limit_concrete_stress": True, "restraint": {"kind": "edge", "cooling": 30}}),
    (EN, {"tightness": 2, "head": 2, "method": "sandwich", "effective_length": 3, "restraint": {"kind": "internal"}}),
]


def three_sets(seed, basis, count):
    h, found = random_points(seed, basis, count, 3)
    found[0, ::5, 3] -= 0.9 * basis.concrete.fc * h[::5]
    return h, found, 0.6 * found[1:], 0.75 * found[1:]


@pytest.mark.parametrize("method", ["wood-armer", "sandwich"])
@pytest.mark.parametrize("code", CODES)
def test_the_steel_passes_a_strain_compatibility_check_in_any_direction(code, method):
    """The stress block gives up to 3 % more than the parabola under heavy compression, as the codes accept."""
    basis = basis_of(code, cover=COVERS, method=method)
    h, found = random_points(CODES.index(code), basis, 40)
    found[0, ::5, 3] -= np.linspace(0.2, 1.1, 8) * basis.concrete.fc * h[::5]
    found[..., 6:] = 0
    design = design_plate(basis, h, found, [], [])
    sound = np.flatnonzero(~design.too_thin)
    factors = np.array([least_load_factor(basis, h[i], found[0, i], design.strength[i] + 5e-7) for i in sound])
    heavy = -found[0, sound, 3:5].min(axis=1) > 0.3 * basis.concrete.fc * h[sound]
    assert len(sound) > 28
    assert (factors > np.where(heavy, 0.97, 0.995)).all()
    assert np.median(factors) < 1.1  # nor is steel wasted


@pytest.mark.parametrize("code", CODES)
def test_the_fibre_model_fails_steel_that_leaves_out_the_twist(code):
    basis, load = basis_of(code), np.array([30, 20, 10, 0, 0, 0, 0, 0.0])
    full, square = (design_plate(basis, 0.2, [[each]], [], []).strength[0] for each in (load, load * (load != 10)))
    assert least_load_factor(basis, 0.2, load, full) == approx(1, abs=0.02)
    assert least_load_factor(basis, 0.2, load, square) < 0.75


@pytest.mark.parametrize(
    ("load", "h"), [([18.9, 1.5, -3.7, -51.9, 0, 35.3], 0.242), ([-14.3, 36.9, 0, -123.6, 0, -129.5], 0.356)]
)
def test_a_face_does_not_count_on_opposite_bars_that_were_relieved(load, h):
    basis = basis_of(EN, cover=COVERS)
    steel = design_plate(basis, h, [[[*load, 0, 0]]], [], []).strength[0]
    assert least_load_factor(basis, h, np.array(load), steel) > 0.99


@pytest.mark.parametrize(("code", "keys"), SETTINGS)
def test_the_required_steel_holds_in_check_mode(code, keys):
    basis = basis_of(code, cover=COVERS, **keys)
    sets = three_sets(1, basis, 700)
    design = design_plate(basis, *sets)
    checked = design_plate(basis, *sets, provided=ProvidedRebar(np.full(4, 0.012), area=design.required))
    used = np.max([check.utilisation for check in checked.checks.values()], axis=0)
    assert (~design.too_thin).sum() > 100
    assert used[~design.too_thin].max() < 1.001
    assert np.isfinite(used).all() and (design.required >= np.maximum(design.strength, design.minimum)).all()


@pytest.mark.parametrize(("code", "keys"), SETTINGS[1:3])
def test_turning_the_plate_over_or_batching_it_changes_nothing(code, keys, monkeypatch):
    basis = basis_of(code, **keys)
    h, *sets = three_sets(2, basis, 500)
    design = design_plate(basis, h, *sets)
    monkeypatch.setattr(plate, "BATCH", 1)
    flipped = design_plate(basis, h, *(each * [-1, -1, 1, 1, 1, -1, -1, 1] for each in sets))
    assert flipped.required[:, [2, 3, 0, 1]] == approx(design.required, rel=1e-6)


@pytest.mark.parametrize(
    "bars", [None, ProvidedRebar(np.array([0.016, 0.012, 0.01, 0]), np.array([0.1, 0.15, 0.3, 0]))]
)
@pytest.mark.parametrize(("code", "keys"), SETTINGS)
def test_worked_calculations_give_the_results_numbers(code, keys, bars):
    basis = basis_of(code, cover=COVERS, **keys)
    h, *sets = three_sets(3, basis, 8)
    design = design_plate(basis, h, *sets, provided=bars)
    for i in range(len(h)):
        workings = explain_point(basis, gather(basis, h[i], *(each[:, [i]] for each in sets), provided=bars), "ABCDEFG")
        for working in workings:
            verdicts = [step.result.number / 100 for step in working.steps if step.holds is not None]
            if working.title != "Crack formation" and working.title.lower() in design.checks:
                by_layer = design.checks[working.title.lower()].by_layer[i]
                expected = by_layer[LAYERS.index(working.subject)] if working.subject else by_layer.max()
                if expected:
                    found = verdicts[-1] if working.title != "Shear" else max(verdicts)
                    assert found == approx(expected, rel=1e-4), working.text
        failed = {name for name, check in design.checks.items() if check.utilisation[i] > 1.0001}
        assert failed <= {working.title.lower() for working in workings if working.holds is False}
