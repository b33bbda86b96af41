"""The codes' defaults, classes and reliability factors, and sections that crack before they yield."""

import math

import numpy as np
import pytest
from pytest import approx

import plita
from plita.design.members.ribs import design_ribs
from plita.design.members.sections import Forces, Section
from plita.design.plate import design_plate
from plita.design.settings import ProvidedRebar

from .design_cases import CODES, EN, MATERIALS, SNIP, SP, basis_of, point


def section(code, forces, spacing=None, **more):
    face = {"cover": "24 mm", "bar": "12 mm"} | ({"spacing": spacing} if spacing else {})
    concrete, steel = MATERIALS[code]
    keys = {"code": code, "concrete": concrete, "steel": steel, "thickness": 0.2, "bottom": face, "top": face}
    return plita.check_section(keys | {"forces": forces} | more)


def bending_steel(M, fc, fy, d=170):
    return (1 - math.sqrt(1 - 2e3 * M / (fc * d * d))) * 1e3 * d * fc / fy


@pytest.mark.parametrize(
    ("code", "more", "factor"),
    [
        (SP, {}, 0.9),
        (SP, {"working_factor": 1}, 1),
        (SNIP, {}, 0.9),
        (SNIP, {"cracks": {"moisture": "saturated"}}, 1),
    ],
)
def test_lasting_load_weakens_the_concrete_in_bending_and_shear(code, more, factor):
    result = section(code, {"ultimate": {"M": 60, "Q": 70}, "long_term": {"M": 45}}, **more)
    fy, share = (340, 0.5) if code == SP else (365, 0.6)
    assert result.summary["required"]["bottom"] == approx(bending_steel(60, factor * 11.5, fy))
    assert result.summary["checks"]["shear"] == approx(70 / (share * factor * 0.9 * 170))
    assert result.unchecked == ()
    assert "working_factor" in result.text and result.text.endswith(("holds.", "shear."))


def test_a_section_lists_what_its_forces_do_not_let_it_check():
    result = section(SP, {"ultimate": {"M": 40, "N": -200}})
    assert {gap["check"] for gap in result.unchecked} == {"crack width", "slenderness", "shear", "strength"}
    assert result.ok and list(result.unchecked) == result.summary["unchecked"]
    assert "NOT CHECKED" in result.text.splitlines()[-1] and "Every check" not in result.text
    cured = section(SP, {"ultimate": {"M": 40, "N": -200, "Q": 0}, "long_term": {"M": 30}}, effective_length=3)
    assert cured.text.endswith("Every check holds.")


@pytest.mark.parametrize(
    ("code", "concrete", "steel", "fc", "fy"),
    [
        (SP, "В22,5", "A600", 13.0, 520),
        (SP, "B27.5", "B500", 15.75, 415),
        (SNIP, "B7.5", "A400C", 4.5, 365),
        (EN, "C32/40", "A500C", 32 / 1.5, 500 / 1.15),
    ],
)
def test_ordinary_classes(code, concrete, steel, fc, fy):
    result = section(code, {"ultimate": {"M": 30}}, concrete=concrete, steel=steel)
    assert result.summary["required"]["bottom"] == approx(bending_steel(30, fc, fy))


@pytest.mark.parametrize("code", CODES)
def test_the_reliability_factor_of_a_section(code):
    forces = {"ultimate": {"M": 50, "Q": 60}, "long_term": {"M": 40}}
    typed = {"ultimate": {"M": 55, "Q": 66}, "long_term": {"M": 44 if code == SNIP else 40}}
    result = section(code, forces, 0.1, reliability_factor=1.1)
    assert result.summary["checks"] == approx(section(code, typed, 0.1).summary["checks"])
    assert "= 1.1 (reliability_factor)" in result.text


def test_a_section_that_cracks_before_it_yields():
    """SP: the plain section cracks at 1.3·1.35·200²/6 = 11.7 kN·m/m, and 228 mm²/m of bars add 1.8 %."""
    weak, near, strong = (point(basis_of(SP), {"Mx": M}) for M in (9.5, 11.4, 20))
    assert 1e6 * weak.strength[0, 0] == approx(bending_steel(9.5, 11.5, 340))
    assert weak.required[0, 0] == approx(1.15 * weak.strength[0, 0])
    assert 1e6 * near.required[0, 0] == approx(bending_steel(1.018 * 11.7, 11.5, 340), rel=0.01)
    assert strong.required[0, 0] == strong.strength[0, 0]
    checked = point(
        basis_of(SP), {"Mx": 9.5}, provided=ProvidedRebar(np.full(4, 0.012), area=1.1 * weak.strength * [1, 0, 0, 0])
    )
    assert checked.checks["strength"].utilisation == approx(1.15 / 1.1)


def test_a_tie_that_cracks_before_it_yields():
    """It cracks at over 1400·0.4² = 224 kN."""
    design = design_ribs(basis_of(SNIP), Section(0.4, 0.4, 0.04), Forces(n=[[180]]))
    assert design.required["bottom"] + design.required["top"] == approx(1.15 * 180 / 365e3, rel=0.005)


@pytest.mark.parametrize("restraint", [{"kind": "edge", "cooling": 30}, {"kind": "end"}, {"kind": "internal"}])
def test_load_opens_the_cracks_of_restraint(restraint):
    forces = {"long_term": {"M": 10, "N": 100}}
    cracked = section(EN, forces, 0.15, cracks={"assume_cracked": True}).summary["crack"]["width"]
    assert section(EN, forces, 0.15).summary["crack"]["width"] == 0 < cracked
    assert section(EN, forces, 0.15, restraint=restraint).summary["crack"]["width"] == cracked
    assert section(EN, forces, 0.15, restraint={"kind": "edge", "cooling": 5}).summary["crack"]["width"] == 0


@pytest.mark.parametrize("growing", ["load", "tension", "spacing"])
@pytest.mark.parametrize(
    ("code", "keys"), [*((code, {}) for code in CODES), (EN, {"restraint": {"kind": "edge", "cooling": 35}})]
)
def test_more_load_or_wider_spacing_lowers_no_utilisation(code, keys, growing):
    random, count, steps = np.random.default_rng(3), 60, 40
    h, share = np.repeat(random.uniform(0.18, 0.5, count), steps), np.tile(np.linspace(0, 1, steps), count)
    forces = np.repeat(random.normal(size=(count, 8)), steps, axis=0) * h[:, None]
    forces *= [500, 300, 100, 1500, 500, 200, 200, 0]
    forces[:, :3] *= h[:, None]
    if growing == "load":
        forces *= share[:, None]
    elif growing == "tension":
        forces *= [1, 0, 0, 1, 0, 0, 0, 0]
        forces[:, 3] = share * np.abs(forces[:, 3])
    spacing = 0.075 + 0.25 * (share if growing == "spacing" else np.full_like(h, 0.4))
    bars = ProvidedRebar(np.full(4, 0.016), np.repeat(spacing[:, None], 4, axis=1))
    design = design_plate(basis_of(code, **keys), h, [1.3 * forces], [0.8 * forces], [forces], provided=bars)
    names = {"tension": ["crack width"], "spacing": design.checks.keys() - {"maximum steel"}}.get(
        growing, design.checks
    )
    for name in names:
        used = np.minimum(design.checks[name].utilisation.reshape(count, steps), 3)
        assert (used >= 0.999 * np.maximum.accumulate(used, axis=1)).all(), name
    assert (design.checks["crack width"].utilisation > 0.5).sum() > count


@pytest.mark.parametrize("code", CODES)
def test_a_crack_does_not_close_in_a_step_as_a_moment_joins_a_tension(code):
    forces = np.zeros((1, 300, 8))
    forces[..., 0], forces[..., 3] = np.linspace(0, 50, 300), 250
    bars = ProvidedRebar(np.full(4, 0.016), np.full(4, 0.15))
    basis = basis_of(code, cover="35 mm", assume_cracked=True)
    width = design_plate(basis, np.full(300, 0.2), [], forces, [], provided=bars).crack_width[:, 0]
    assert (width[1:] > 0.995 * width[:-1]).all()
