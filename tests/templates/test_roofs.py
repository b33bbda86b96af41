"""The roofs against statics and their classical theories, where those hold."""

import math

import pytest

import plita
from plita.errors import InputError
from plita.projects import open_project
from tests.templates.starters import EUROCODE, changed

KINDS = ("dome", "barrel", "folded-plate", "shallow-shell", "hypar", "vault")
SNOW = 1.5


def run(kind, more=None, **changes):
    """Quickly: on one mesh, with few cases, no buckling, and steel for one surface."""
    quick = {
        "mesh": {"estimate": False},
        "modes": {"buckling": False},
        "design": {"on": ["slope 1" if kind == "folded-plate" else "shell"]},
    }
    if kind == "vault":
        quick["design"]["on"] += ["diaphragm -x", "diaphragm +x"]
    for name, table in (more or {}).items():
        quick[name] = quick.get(name, {}) | table
    results = plita.load(changed(kind, **{"finishes": 0, "one_sided_snow": 0} | changes) | quick).run()
    assert max(result["imbalance"] for result in results.summary["results"].values()) < 1e-6
    return results


def agree(results, hands, rel):
    """The report's hand values are the expected ones, and the finite elements are near them."""
    references = results.summary["references"]
    assert [item["hand"] for item in references] == pytest.approx(hands, rel=2e-3)
    assert [item["ours"] for item in references] == pytest.approx(hands, rel=rel)


def verdict(results, check):
    return max((item for item in results.summary["checks"] if item["check"] == check), key=lambda x: x["utilisation"])


def test_dome_is_a_membrane_and_a_heavy_ring_takes_its_thrust():
    """R = 20 m, and cos φ = 0.8 at the ring."""
    results = run(
        "dome", {"mesh": {"size": 1}, "modes": {"buckling": "snow"}}, lantern=None, thickness=0.08, ring=[3, 0.5]
    )
    half = math.sqrt(0.9)
    hands = [-2 * 20 / (1 + half), -SNOW * 10, -SNOW * 10 * 0.8, SNOW * 24**2 / 8 * 4 / 3]
    references = results.summary["references"]
    assert [item["hand"] for item in references] == pytest.approx(hands)
    assert [item["ours"] for item in references[:3]] == pytest.approx(hands[:3], rel=0.01)
    assert 0.9 < references[3]["ours"] / hands[3] < 1
    classical = 2 * 32.5e6 * (0.08 / 20) ** 2 / math.sqrt(3 * 0.96)
    assert results.summary["modes"]["buckling_factors"][0] == pytest.approx(classical / SNOW, rel=0.1)
    assert verdict(results, "buckling")["utilisation"] == pytest.approx(SNOW / (32.5e6 * 0.004**2 / 20), rel=0.1)


def test_a_lantern_brings_its_weight_and_its_snow():
    results = run("dome", {"mesh": {"size": 1.5}})
    assert results.summary["results"]["snow"]["applied"][2] == pytest.approx(-SNOW * math.pi * 144, rel=0.01)
    weight = results.summary["references"][0]
    assert weight["ours"] == pytest.approx(weight["hand"], rel=0.02)


def test_a_very_long_barrel_is_a_beam():
    """The section's properties are those of a circular arc and two rectangles, in closed form."""
    results = run("barrel", span=48, width=6, rise=1, thickness=0.12, edge_beam=[0.2, 0.6], divisions=[80, 16])
    angle, below = math.asin(0.6), 4 - 0.3
    area = 2 * 5 * angle * 0.12 + 0.24
    centroid = (2 * 25 * 0.6 * 0.12 + 0.24 * below) / area
    inertia = 125 * 0.12 * (angle + 0.48) + 0.24 * (below**2 + 0.03) - area * centroid**2
    gradient = SNOW * 6 * 48**2 / 8 / inertia
    agree(results, [-gradient * (5 - centroid) * 0.12, gradient * (centroid - below) * 0.12], 0.03)


def test_a_barrel_of_middling_length_is_an_arch_at_its_crown():
    results = run("barrel", span=12, width=24, rise=6, thickness=0.075, arch=[0.4, 1.2], tie=None, divisions=[20, 48])
    agree(results, [-SNOW * 15], 0.03)


def test_an_inner_fold_is_a_beam_and_a_continuous_slab():
    """The slab's formula knows nothing of the moment that Poisson's ratio makes from the beam's curvature."""
    more = {"mesh": {"size": 0.42}, "materials": {"concrete": {"nu": 0}}}
    results = run("folded-plate", more, folds=6, span=12)
    force = 3 * (SNOW * 4.2 * 12**2 / 8) / (math.hypot(2.1, 1.4) * 1.4)
    agree(results, [-force, force, -SNOW * 2.1**2 / 12], 0.03)


def test_shallow_shell_shares_its_load_between_two_curvatures():
    agree(run("shallow-shell", length=24, rise=3, divisions=[24, 20]), [-SNOW * 37.5 / 2], 0.02)


def test_a_thin_hypar_with_slender_beams_is_in_pure_shear():
    results = run("hypar", rise=8, thickness=0.075, edge_beam=[0.3, 0.2], tie=0.04, divisions=[24, 24])
    shear = SNOW * 144 / 32
    agree(results, [-shear, shear * 12 * math.sqrt(2)], 0.05)


@pytest.mark.parametrize("tie", [None, 15e-4])
def test_vault_is_a_two_hinged_arch(tie):
    results = run("vault", {"mesh": {"size": 0.3}}, tie=tie, one_sided_snow=1, thickness=0.08, divisions=[32, 12])
    area = 0.08 * 3 * 1.092  # a cosine five times as long as deep is that much longer than its chord
    share = 1 / (1 + 15 * 0.045 * (1 + (32.5 * area / (200 * tie) if tie else 0)) / (8 * 16))
    agree(results, [share * SNOW * 3 * 24**2 / 32, 3 * 24**2 / 64], 0.04)
    applied = {name: results.summary["results"][name]["applied"][2] for name in ("snow +x", "snow -x")}
    assert list(applied.values()) == pytest.approx([-36, -36], rel=0.01)
    if tie:
        force = max(item["beams"]["tie"]["max"]["N"] for item in results.summary["results"].values())
        assert verdict(results, "tension")["utilisation"] == pytest.approx(force / (tie * 435e3))


def test_added_cases_join_the_combinations_the_buckling_check_and_the_tie():
    suction = {"kind": "wind", "loads": [{"type": "pressure", "on": "shell", "value": -6}]}
    spectrum = {"type": "en-1998", "ag": 0.1, "ground": "B", "q": 1.5}
    quake = {"loads": [{"type": "earthquake", "direction": "z", "spectrum": spectrum}]}
    more = {"cases": {"wind": suction, "quake": quake}, "modes": {"buckling": True}}
    results = run("hypar", more, divisions=[12, 12])
    names = list(results.summary["results"])
    assert all(any("weight" in name and case in name for name in names) for case in ("wind", "quake"))
    assert [
        c["utilisation"] > 1 for c in results.summary["checks"] if (c["check"], c["subject"]) == ("buckling", "tie")
    ] == [True]
    assert not results.ok


def test_odd_proportions_and_a_rough_mesh_get_warnings_that_name_the_cure():
    warnings = run("hypar", {"mesh": {"estimate": True}}, rise=2, divisions=[12, 12]).warnings
    assert any(warning.startswith("hypar.rise: the short side over the rise is 6") for warning in warnings)
    assert any("more divisions" in warning for warning in warnings)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("code", [{}, EUROCODE], ids=["sp-63", "en-1992"])
def test_starters_check_buckling_under_whole_and_one_sided_snow(kind, code):
    project = open_project(changed(kind, **code))
    loads = [item.factors for item in project.model.combinations if item.name in project.model.modes.buckling]
    snows = {case.name for case in project.model.cases if case.name.startswith("snow")}
    assert not project.warnings
    assert len(snows) > 1
    assert sorted(name for factors in loads for name in factors if name in snows) == sorted(snows)


@pytest.mark.parametrize("kind", KINDS)
def test_a_starter_passes_with_all_of_its_parts_designed(kind):
    summary = plita.load(changed(kind) | {"mesh": {"estimate": False}, "modes": {"buckling": False}}).run().summary
    assert summary["ok"]
    assert not [one for one in summary["unchecked"] if one["check"] == "punching"]


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        ("dome", "rise", 13),
        ("dome", "rise", 0.2),
        ("dome", "thickness", "50 mm"),
        ("dome", "ring", [0.5, 50]),
        ("dome", "lantern", {"diameter": 20, "ring": [0.3, 0.3], "weight": 0}),
        ("barrel", "rise", 4.5),
        ("barrel", "arch", [0.03, 0.6]),
        ("barrel", "divisions", [4, 20]),
        ("folded-plate", "folds", 0),
        ("folded-plate", "span", 150),
        ("shallow-shell", "length", 180),
        ("shallow-shell", "snow", -1),
        ("hypar", "rise", 40),
        ("hypar", "tie", "60 mm"),
        ("vault", "wave", [0.6, 3]),
        ("vault", "diaphragm", 0.04),
    ],
)
def test_a_refusal_names_the_key_that_was_typed(kind, key, value):
    with pytest.raises(InputError) as refusal:
        plita.load(changed(kind, **{key: value}))
    assert refusal.value.key.startswith(f"{kind}.{key}")
