"""Bars, check mode, tightness, restraint and deflection from a model file, beside hand calculations."""

import re

import numpy as np
import pytest
from pytest import approx

from plita.checks.surfaces.bar_layout import provided
from plita.errors import InputError
from plita.fem.recovery import FORCES
from tests.design.strain_check import least_load_factor

from .checking_models import (
    CODES,
    EN,
    SNIP,
    SP,
    area,
    bending_steel,
    combinations,
    model,
    rectangle,
    run,
    shown,
    strip,
    verdict,
)

ONE_MESH = {"bottom": "12/150", "top": "none"}


@pytest.mark.parametrize(("code", "fc", "fy"), [(SNIP, 11.5e3, 365e3), (SP, 11.5e3, 340e3), (EN, 20e3, 500e3 / 1.15)])
def test_given_bars_are_used_as_the_stress_block_says(code, fc, fy):
    outcome = run(strip(code, 15, design={"bars": ONE_MESH}))
    found = verdict(outcome, "strength")
    assert found.utilisation == approx(bending_steel(30, 0.17, fc, fy) / area(12, 150), rel=0.01)
    assert (found.at[0], found.combination) == (approx(2), "uls")
    assert outcome.reinforcement.mass == approx(2 * 4 * area(12, 150) * 7850)
    assert outcome.reinforcement.volume == approx(0.8)


def test_suction_needs_the_top_bars():
    found = verdict(run(strip(SNIP, -15, design={"bars": ONE_MESH})), "strength")
    assert not found.ok and "upper, along X (top_x) has 0" in found.advice


def test_given_extra_bars_count_only_past_their_anchorage():
    """Ø12 of A-III in B20 anchor in (0.7·365/11.5 + 11)·12 = 400 mm, so they count from x = 1.1."""
    layer = {"bars": "12/300", "zones": [{"bars": "12/300", "x": [0.7, 3.3]}]}
    found = verdict(run(strip(SNIP, 18, design={"bars": ONE_MESH | {"bottom_x": layer}})), "strength")
    assert found.utilisation == approx(bending_steel(27, 0.17, 11.5e3, 365e3) / area(12, 300), rel=0.01)
    assert abs(found.at[0] - 2) == approx(1)


def test_crack_width_of_the_books_wall():
    """M = 56.5 on Ø12/100, wetted and dried: 0.370 mm by SNiP (144) and (161)."""
    design = {"bars": {"bottom": "12/100", "top": "none"}, "moisture": "alternating", "crack_limit": "0.2 mm"}
    found = verdict(run(strip(SNIP, 28.25, 1, design=design)), "crack width")
    assert found.utilisation == approx(0.370 / 0.2, rel=0.01)
    assert shown(found, "acrc") == approx(0.2 * found.utilisation)


@pytest.mark.parametrize("code", CODES)
def test_chosen_bars_hold_in_every_direction(code):
    """A skew load on a clamped slab, and an independent fibre model with the bars that were laid."""
    random = np.random.default_rng(CODES.index(code))
    centre = [*random.uniform(1.5, 2.5, 2), 0]
    loads = [{"type": "patch", "on": "slab", "center": centre, "size": [1.8, 2.2], "total": 300}]
    rim = {"line": [[0, 4, 0], [0, 0, 0], [4, 0, 0], [4, 4, 0]], "fix": "clamped"}
    more = {"supports": [rim], "combinations": combinations("load", 1, 0.7)}
    outcome = run(model(code, {"slab": rectangle(4, 4)}, {"load": loads}, 0.4, **more))
    surface = outcome.reinforcement.surfaces[0]
    assert all(one.ok for one in outcome.verdicts if one.check != "shear")
    forces, thickest = (
        outcome.analysis.fields.at_points("uls")[:, FORCES],
        provided(surface.layouts, surface.xy).diameter,
    )
    for point in np.argsort(-surface.plate.checks["strength"].utilisation)[:8]:
        steel = surface.plate.provided[point]
        assert least_load_factor(surface.basis, 0.2, forces[point], steel, thickest[point]) > 0.995
    for one in outcome.verdicts:
        used = [step.result.number for w in one.workings for step in w.steps if step.holds is not None]
        assert max(used, default=0) == approx(100 * one.utilisation, abs=0.2), one.check
        assert not re.search(r"\de-(0[7-9]|[1-9])", "".join(working.text for working in one.workings))


def test_points_that_no_allowed_bars_cover_fail():
    found = verdict(run(strip(SNIP, 30, design={"diameters": ["10 mm"], "spacings": ["200 mm"]})), "strength")
    assert found.utilisation == approx(bending_steel(60, 0.171, 0.9 * 11.5e3, 365e3) / area(10, 100), rel=0.01)
    assert "No allowed bars fit" in found.advice


def test_a_thin_slab_is_told_a_thickness_that_serves():
    remedy = verdict(run(strip(SNIP, 110)), "compression zone").remedies[0]
    thicker = strip(SNIP, 110)
    thicker["surfaces"]["slab"]["thickness"] = remedy.value
    assert verdict(run(thicker), "compression zone").ok


def test_wide_spacing_is_named():
    warnings = run(strip(EN, 5, design={"bars": {"all": "12/300"}})).warnings
    assert any("lower, along X (bottom_x) Ø12/300: the spacing exceeds 250 mm" in warning for warning in warnings)


def ring(**design):
    """A wall free to widen under 6 m of water: hoop tension alone, 10·depth·R."""
    return model(
        EN,
        {"wall": {"profile": [[10, 0], [10, 6.5]]}},
        {"water": {"kind": "liquid", "loads": [{"type": "hydrostatic", "on": "wall", "level": 6, "unit_weight": 10}]}},
        size=1,
        design={"tightness": 1, "assume_cracked": True} | design,
        supports=[{"plane": {"z": 0}, "fix": ["uz"]}],
    )


def test_wk1_follows_the_head_point_by_point():
    outcome = run(ring())
    surface, depth = outcome.reinforcement.surfaces[0], 6 - outcome.analysis.fields.points.position[:, 2]
    wet = depth > 0.5
    assert surface.plate.crack_limit[wet, 0] == approx(np.minimum(0.2 - 0.005 * (depth[wet] / 0.2 - 5), 0.2) / 1e3)
    assert surface.plate.crack_limit[depth < 0, 0] == approx(3e-4)
    assert (surface.plate.crack_width <= surface.plate.crack_limit).all() and outcome.ok
    assert outcome.reinforcement.combinations[0] == "ULS 1.2·water"


def test_class_2_in_tension_names_what_would_meet_it():
    found = verdict(run(ring(tightness=2)), "tightness")
    assert not found.ok and "prestress" in found.advice and "line it" in found.advice


def test_tightness_without_a_liquid_is_refused():
    with pytest.raises(InputError, match=r"design\.head"):
        run(strip(EN, 5, design={"tightness": 1}))


def test_edge_restraint_of_one_surface():
    """(M.3) with sr of (7.11), for 30 °C and three days of autogenous shrinkage."""
    own = {"restraint": {"kind": "edge", "cooling": 30}}
    found = verdict(
        run(strip(EN, 1, design={"bars": {"all": "12/150"}, "surfaces": {"slab": own}})), "restraint crack width"
    )
    spacing = 3.4 * 24 + 0.8 * 0.425 * 12 / (area(12, 150) / 0.075)
    strain = 0.5 * (30e-5 + 50e-6 * (1 - np.exp(-0.2 * 3**0.5)))
    assert found.utilisation == approx(spacing * strain / 0.3)


@pytest.mark.parametrize("sense", [1, -1])
def test_deflection_of_an_uncracked_strip(sense):
    """5qL⁴/384EI with Ecm/(1 + φ) and the transformed section."""
    checks = {"deflection": [{"on": "slab", "span": 4, "creep": 2}]}
    found = verdict(run(strip(EN, 5 * sense, 1, design={"bars": {"all": "12/150"}}, checks=checks)), "deflection")
    modulus = 22e6 * 3.8**0.3 / 3
    inertia = 0.2**3 / 12 + 2 * 2e8 / modulus * area(12, 150) * 0.07**2
    assert found.utilisation == approx(5 * 5 * 4**4 / (384 * modulus * inertia) / (4 / 250), rel=0.01)


def wall(thickness=0.2, **more):
    """A cantilever 3 m high under 300 kN/m."""
    return model(
        SP,
        {"wall": {"corners": [[0, 0, 0], [2, 0, 0], [2, 0, 3], [0, 0, 3]], "thickness": thickness}},
        {"load": [{"type": "line", "line": [[0, 0, 3], [2, 0, 3]], "force": [0, 0, -300]}]},
        supports=[{"plane": {"z": 0}, "fix": "clamped"}],
        combinations=combinations("load"),
        **more,
    )


@pytest.mark.parametrize(
    ("data", "warned"),
    [
        (wall(), True),
        (wall(design={"effective_length": {"x": 2}}), True),
        (wall(design={"effective_length": {"y": 6}}), False),
        (wall(second_order={}), False),
        (wall(modes={"buckling": "uls"}), True),  # Euler's factor is 17
        (wall(0.4, modes={"buckling": "uls"}), False),  # and here 134
    ],
)
def test_slenderness_is_checked_or_warned_of(data, warned):
    assert any(gap.check == "slenderness" for gap in run(data).unchecked) == warned


@pytest.mark.parametrize(("more", "warned"), [({"second_order": {}}, True), ({"modes": {"buckling": "uls"}}, False)])
def test_a_shell_needs_its_buckling_load(more, warned):
    squeeze = {"load": [{"type": "pressure", "on": "wall", "value": -25}]}
    held = {"supports": [{"plane": {"z": 0}, "fix": "clamped"}], "combinations": combinations("load")}
    data = model(SP, {"wall": {"profile": [[3, 0], [3, 2]]}}, squeeze, 0.7, **held, **more)
    assert any(gap.check == "slenderness" for gap in run(data).unchecked) == warned


def test_a_step_of_the_minimum_is_no_mesh_error():
    """Only the corner under the load counts as compressed, and only the finer mesh resolves that."""
    data = wall(design={"effective_length": 6})
    data["cases"]["load"]["loads"] = [{"type": "line", "line": [[0, 0, 3], [1, 0, 3]], "force": [0, 0, -44]}]
    data["mesh"]["estimate"] = True
    surface = run(data).reinforcement.surfaces[0]
    assert surface.plate.required.max() == approx(surface.plate.minimum.max())
    assert surface.error[[1, 3]] == approx(0)


def test_a_wall_compressed_at_one_end_has_one_minimum_and_no_zones():
    """l0/h = 15 asks for 0.175 % of b·h0 on each face, by SP 63 10.3.6."""
    data = wall(design={"effective_length": {"y": 3}})
    data["cases"]["load"]["loads"] = [{"type": "line", "line": [[0, 0, 3], [0.5, 0, 3]], "force": [0, 0, -80]}]
    surface = run(data).reinforcement.surfaces[0]
    assert 0 < surface.plate.pressed[:, 1].mean() < 0.5
    assert surface.plate.required[:, [1, 3]] == approx(0.00175 * 0.158)
    assert not any(layout.zones for layout in surface.layouts)


def test_a_stretched_face_has_its_minimum_up_to_the_supports_and_a_free_one_has_none():
    plate = run(strip(SNIP, 15)).reinforcement.surfaces[0].plate
    assert plate.minimum[:, 0].min() == approx(0.0005 * 0.17)  # more where it would crack before it yields
    assert np.median(plate.required[:, 2]) == 0
