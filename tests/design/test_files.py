"""The section file and the [design] table, with the published examples."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from plita.design.codes import concrete_class
from plita.errors import InputError
from plita.section import check_section

from .design_cases import EN, SNIP, SP, basis_of

EXAMPLES = Path(__file__).parents[2] / "examples" / "sections"
WALL = {
    "code": SNIP,
    "concrete": "B20",
    "steel": "A-III",
    "thickness": "200 mm",
    "bottom": {"cover": "24 mm", "bar": "12 mm"},
    "forces": {"ultimate": {"M": 64.97}},
}


@pytest.mark.parametrize(
    ("name", "ok", "printed"),
    [
        ("tank-wall-span", True, {"x": 32, "steel_stress": 168, "spacing": 276, "width": 0.139, "limit": 0.145}),
        ("tank-wall-corner", True, {"x": 50, "limit": 0.3}),
        ("slab-cracked-earlier", False, {"x": 56, "spacing": 266, "width": 0.179, "limit": 0.165}),
        ("buried-tank-wall", True, {"limit": 0.2}),
        ("wall-on-a-base", True, {}),
        ("thick-slab-self-stress", True, {}),
    ],
)
def test_examples_give_the_printed_values(name, ok, printed):
    """The papers round x to whole millimetres, which is worth 2 %."""
    result = check_section(EXAMPLES / f"{name}.toml")
    assert (result.ok, result.warnings) == (ok, ())
    assert {key: result.summary["crack"][key] for key in printed} == approx(printed, rel=0.02)
    assert ("FAILS" in result.text) != ok
    json.dumps(result.summary, allow_nan=False)


def test_restraint_minimums_follow_the_paper():
    edge, internal = (check_section(EXAMPLES / f"{name}.toml") for name in ("wall-on-a-base", "thick-slab-self-stress"))
    assert edge.summary["minimum"]["top"] == approx(0.93 * 0.6 * 2.9 * 200e3 / 500, rel=0.01)
    assert internal.summary["minimum"]["top"] == approx(0.5 * 0.6 * 2.9 * 138e3 / 500, rel=0.01)


def test_a_spacing_is_chosen_and_reported():
    result = check_section(WALL)
    assert result.summary["required"] == approx({"bottom": 1175, "top": 0}, abs=2)
    assert result.summary["spacing"] == {"bottom": approx(90), "top": None}
    assert "Ø12 at 90 mm (chosen)" in result.text


def test_a_negative_moment_needs_top_bars():
    result = check_section(WALL | {"forces": {"ultimate": {"M": -64.97}}})
    assert result.summary["required"] == approx({"bottom": 0, "top": 1175}, abs=2)
    assert not result.ok and "The top face needs steel" in result.text


def test_a_cracked_face_without_bars_fails_and_has_no_figures():
    result = check_section(WALL | {"forces": {"long_term": {"M": -30}}})
    crack = result.summary["crack"]
    assert not result.ok and crack["face"] == "top"
    assert [crack[key] for key in ("width", "steel_stress", "x", "spacing")] == [None] * 4


def test_another_codes_crack_factors_are_named_and_have_no_effect():
    """The textbook's wall: 0.370 mm by SNiP (144) and 0.389 mm by SP 8.2.15, both worked by hand."""
    wall = WALL | {
        "bottom": WALL["bottom"] | {"spacing": "100 mm"},
        "forces": {"long_term": {"M": 56.5}},
        "cracks": {"moisture": "alternating", "creep": 2},
    }
    snip, sp = check_section(wall), check_section(wall | {"code": SP, "steel": "A400"})
    assert [each.summary["crack"]["width"] for each in (snip, sp)] == approx([0.370, 0.389], rel=0.005)
    assert [warning.split(":")[0] for warning in snip.warnings] == ["cracks.creep"]
    assert [warning.split(":")[0] for warning in sp.warnings] == ["cracks.creep", "cracks.moisture"]


def test_bars_too_thin_to_fit_are_named():
    result = check_section(WALL | {"bottom": {"cover": "24 mm", "bar": "6 mm"}})
    assert not result.ok and "thicker bar" in result.text


def test_one_mesh_at_mid_depth_is_accepted():
    slab = {"thickness": 0.15, "bottom": {"cover": 0.07, "bar": 0.01}, "forces": {"ultimate": {"M": 10}}}
    assert check_section(WALL | slab).ok


@pytest.mark.parametrize(
    ("change", "key", "words"),
    [
        ({"concrete": "C30/37"}, "concrete", "not a concrete class of SNiP"),
        ({"steel": "B500"}, "steel", "A-III"),
        ({"steel": {"class": "A-III", "fyd": "400 MPa"}}, "steel.fyd", "not used"),
        ({"cracks": {"tightness": 1}}, "cracks.tightness", "en-1992"),
        ({"national": {"gamma_c": 1.4}}, "national", "not used"),
        ({"thickness": "30 mm"}, "thickness", "covers and bars"),
        ({"forces": {}}, "forces", "ultimate"),
        ({"bottom": None}, "bottom", "missing"),
        ({"bottom": {"cover": 0.03, "bar": 0.012, "spacing": 0.01}}, "bottom.spacing", "centres"),
        ({"code": EN, "concrete": "C30/37", "steel": "B500", "cracks": {"tightness": 1}}, "cracks.head", "missing"),
    ],
)
def test_refusals_name_the_key(change, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        check_section(WALL | change)
    assert refusal.value.key == key


def test_a_doubtful_unit_gets_a_warning():
    assert "mm" in check_section(WALL | {"thickness": 200}).warnings[0]


def test_classes_as_people_type_them():
    assert concrete_class("в 20").E == concrete_class("B20", SNIP).E == 27e6
    assert concrete_class("b20", SP).E == 27.5e6
    assert concrete_class("С30/37").name == "C30/37"
    assert basis_of(SNIP, steel="а-ІІІ", bar="8 mm").steel.fy == 355e3


def test_factors_and_national_values_reach_the_materials():
    concrete = basis_of(SNIP, working_factor=0.9, casting_factor=0.85).concrete
    assert (concrete.fc, concrete.fct) == approx((11500 * 0.9 * 0.85, 900 * 0.9))
    assert basis_of(EN, national={"alpha_cc": 0.85}).concrete.fc == approx(17000)
    with pytest.raises(InputError, match="gamma_c"):
        basis_of(EN, national={"gama_c": 1.4})
    with pytest.raises(InputError, match="missing") as refusal:
        basis_of(EN, cover={"bottom": 0.03})
    assert refusal.value.key == "cover.top"


def test_a_section_loads_no_solver():
    script = "import sys, plita.section; sys.exit(any(m in sys.modules for m in ('scipy.sparse', 'skfem', 'vtk')))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    "materials", [{}, {"code": SP, "steel": "A400"}, {"code": EN, "concrete": "C30/37", "steel": "B500"}]
)
def test_a_cracked_face_without_bars_fails_in_plain_words(materials):
    result = check_section(WALL | materials | {"forces": {"long_term": {"M": -40}}})
    assert (
        not result.ok and "has no bars to hold the crack" in result.text and not re.search(r"e\+\d+ MPa", result.text)
    )
