"""Beams, columns and punching from a model file, beside hand calculations."""

import math
import re

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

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
    verdict,
)

BARS = {"bars": {"all": "12/100"}}
D = 0.2 - 0.024 - 0.012  # the mean effective depth


def frame(code, line, supports, loads, long_term=None, **design):
    """A beam of 300 × 500 beside an idle plate."""
    return model(
        code,
        {"plate": rectangle(1, 1, -5)},
        {"load": loads},
        design=design,
        beams={
            "beam": {
                "line": line,
                "material": "concrete",
                "width": 0.3,
                "height": 0.5,
                "up": [0, 0, 1] if line[1][0] else [1, 0, 0],
            }
        },
        supports=[{"plane": {"z": -5}, "fix": "clamped"}, *supports],
        combinations=combinations("load", 1, long_term),
    )


def girder(code, force, long_term=None, **design):
    """On a span of 6 m: M = 4.5·force."""
    line = [[0, 0, 0], [6, 0, 0]]
    ends = [{"point": line[0], "fix": ["ux", "uy", "uz", "rx"]}, {"point": line[1], "fix": ["uy", "uz"]}]
    return run(frame(code, line, ends, [{"type": "line", "line": line, "force": force}], long_term, **design))


def row(outcome, face):
    count, diameter = re.search(face + r" (\d+)Ø(\d+)", outcome.reinforcement.members[0].bars).groups()
    return int(count), int(diameter)


@pytest.mark.parametrize(("sense", "face"), [(-1, "bottom"), (1, "top")])
def test_a_beam_gets_its_steel_on_the_stretched_face(sense, face):
    outcome = girder(SP, [0, 0, 30 * sense])
    d = 0.5 - shown(verdict(outcome, "strength", "beam"), "a") / 1e3
    assert outcome.reinforcement.members[0].required[face] == approx(
        bending_steel(135, d, 11.5e3, 340e3, 0.3), rel=0.04
    )
    assert shown(verdict(outcome, "shear", "beam"), "V") == approx(90)


def test_the_greatest_moment_is_found_between_the_nodes():
    """A span of 6 m with an end moment: 87 kN at the left support, so 87²/(2·30) under 30 kN/m."""
    line = [[0, 0, 0], [6, 0, 0]]
    ends = [{"point": line[0], "fix": ["ux", "uy", "uz", "rx"]}, {"point": line[1], "fix": ["uy", "uz"]}]
    loads = [
        {"type": "line", "line": line, "force": [0, 0, -30]},
        {"type": "point", "at": line[1], "moment": [0, 18, 0]},
    ]
    data = frame(SP, line, ends, loads)
    data["mesh"]["size"] = 6
    assert shown(verdict(run(data), "strength", "beam"), "M") == approx(87**2 / 60)


def test_crack_width_of_a_beam():
    outcome = girder(EN, [0, 0, -30], 0.8)
    found, (count, bar), (others, other) = (
        verdict(outcome, "crack width", "beam"),
        row(outcome, "bottom"),
        row(outcome, "top"),
    )
    a, alpha = shown(found, "a"), 2e5 / ec2.Ecm(38)
    d, steel, steel2 = 500 - a, count * math.pi * bar**2 / 4, others * math.pi * other**2 / 4
    both = alpha * (steel + steel2)
    x = (math.sqrt(both**2 + 600 * alpha * (steel * d + steel2 * a)) - both) / 300
    stress = 108e6 * alpha * (d - x) / (100 * x**3 + alpha * (steel * (d - x) ** 2 + steel2 * (x - a) ** 2))
    rho = steel / (300 * ec2.hc_eff(500, d, x))
    close = (300 - 2 * a) / (count - 1) <= 5 * a
    spacing = ec2.sr_max_close(a - bar / 2, bar, rho, 0.8, 0.5) if close else ec2.sr_max_far(500, x)
    width = spacing * ec2.eps_sm_eps_cm(stress, alpha, rho, 0.4, ec2.fctm(30), 2e5)
    assert (found.utilisation, found.combination) == (approx(width / 0.3, rel=1e-3), "sls")


@pytest.mark.parametrize("code", CODES)
def test_a_strict_limit_adds_bars_to_a_beam(code):
    loose, strict = (girder(code, [0, 0, -30], 0.9, crack_limit=limit) for limit in ("0.4 mm", "0.1 mm"))
    assert strict.ok and verdict(strict, "crack width", "beam").utilisation > 0.7
    assert strict.reinforcement.members[0].mass > 1.2 * loose.reinforcement.members[0].mass


def test_a_sideways_moment_opens_cracks_too():
    found = verdict(girder(SNIP, [0, 8, 0], 1), "crack width", "beam")
    assert 0.3 < found.utilisation <= 1


def test_cracks_of_a_tie():
    """SNiP (144) in axial tension: δ = 1.2, σs = N/ΣAs, and μ of one row on half the section."""
    line = [[0, 0, 0], [2, 0, 0]]
    pull = [{"type": "point", "at": line[1], "force": [500, 0, 0]}]
    outcome = run(
        frame(SNIP, line, [{"point": line[0], "fix": "clamped"}], pull, 1, moisture="saturated", crack_limit="0.2 mm")
    )
    count, bar = row(outcome, "bottom")
    steel = count * math.pi * bar**2 / 4
    width = 1.2 * 1.2 * 250e3 / steel / 2e5 * 20 * (3.5 - 100 * steel / (300 * 250)) * bar ** (1 / 3)
    assert verdict(outcome, "crack width", "beam").utilisation == approx(width / 0.2) and outcome.ok


def test_a_cantilever_column_is_magnified_and_its_links_hold_the_bars():
    line = [[0, 0, 0], [0, 0, 3]]
    loads = [{"type": "point", "at": line[1], "force": [20, 0, -800]}]
    outcome = run(frame(SP, line, [{"point": line[0], "fix": "clamped"}], loads, 1))
    found, member = verdict(outcome, "strength", "beam"), outcome.reinforcement.members[0]
    assert (shown(found, "l0"), abs(shown(found, "M")), shown(found, "N")) == approx((6, 60, -800))
    assert shown(found, "η") > 1.2 and outcome.ok and member.kind == "column"
    assert float(member.stirrups.partition("/")[2]) <= 15 * int(re.search(r"Ø(\d+)", member.bars)[1])


def flat_slab(code, loads, fix="pinned", **more):
    rim = {"line": [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0], [0, 0, 0]], "fix": fix}
    more = {"design": BARS, "supports": [rim], "combinations": combinations("load")} | more
    return model(code, {"slab": rectangle(4, 4)}, {"load": loads}, **more)


def patch(x=2.0, y=2.0, total=200):
    return {"type": "patch", "on": "slab", "center": [x, y, 0], "size": [0.3, 0.3], "total": total}


@pytest.mark.parametrize("sense", [1, -1])
def test_punching_of_a_patch(sense):
    found = verdict(run(flat_slab(SNIP, [patch(total=200 * sense)])), "punching")
    assert found.utilisation == approx(200 / (0.9 * 900 * 4 * (0.3 + D) * D))


def test_punching_by_the_eurocode_uses_the_real_bars():
    strength = 120 * 2 * (100 * area(12, 100) / D * 30) ** (1 / 3)
    found = verdict(run(flat_slab(EN, [patch()])), "punching")
    assert found.utilisation == approx(200 / ((1.2 + 4 * math.pi * D) * D * strength), rel=1e-3)


def test_a_supported_edge_does_not_cut_the_perimeter_but_a_free_one_does():
    free = {"supports": [{"line": [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]], "fix": "pinned"}]}
    held, cut = (verdict(run(flat_slab(SP, [patch(x=0.2)], **more)), "punching") for more in ({}, free))
    assert shown(held, "u") == approx(4e3 * (0.3 + D), rel=1e-4)
    assert shown(cut, "u") == approx(1e3 * (0.3 + D + 2 * (0.35 + D / 2)), rel=1e-4)


def test_soil_relieves_punching_but_the_slabs_own_weight_does_not():
    """On so soft a bedding the slab is rigid, and the soil presses evenly."""
    data = flat_slab(SP, [patch(), {"type": "self_weight"}], supports=[])
    data["surfaces"]["slab"]["bedding"] = {"c1": 10}
    assert shown(verdict(run(data), "punching"), "V") == approx(200 - 200 / 16 * (0.3 + 2 * D) ** 2, rel=1e-3)


@pytest.mark.parametrize("line", [[[0.15, 2, 0], [0.15, 2, 1]], [[0.15, 2, 1], [0.15, 2, 0]]])
@pytest.mark.parametrize("push", [(20, 5), (-20, 5)])
def test_an_edge_column_brings_its_moment_with_the_right_sign(line, push):
    """Half the column's moment, and the force's lever from the open perimeter's centroid (SP 8.1.49)."""
    column = {"line": line, "material": "concrete", "width": 0.3, "height": 0.3, "up": [0, 1, 0]}
    loads = [{"type": "point", "at": [0.15, 2, 1], "force": [*push, -100]}]
    supports = [{"line": [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]], "fix": "pinned"}]
    found = verdict(run(flat_slab(SP, loads, supports=supports, beams={"column": column})), "punching")
    long, wide = 0.3 + D / 2, 0.3 + D
    centroid = (long**2 + wide * long) / (2 * long + wide) - 0.15
    assert (shown(found, "Sx"), shown(found, "Sy")) == approx((abs(push[0] / 2 - 100 * centroid), 2.5), rel=1e-4)


def test_a_point_support_needs_a_size():
    data = flat_slab(SP, [{"type": "pressure", "on": "slab", "value": 10}])
    data["supports"].append({"point": [2, 2, 0], "fix": ["uz"]})
    assert [one.at.tolist() for one in run(data).unchecked if one.check == "punching"] == [[2, 2, 0]]
    data["design"] = data["design"] | {"posts": [{"at": [2, 2, 0], "size": 0.3}]}
    outcome = run(data)
    force = 0.00406 / 0.0116 * 160  # from Navier's deflections under the pressure and under a force
    expected = (force - 10 * math.pi * (0.15 + D) ** 2) / (0.9 * 900 * math.pi * (0.3 + D) * D)
    assert verdict(outcome, "punching").utilisation == approx(expected, rel=0.03)
    assert not any(one.check == "punching" for one in outcome.unchecked)


def test_a_light_patch_does_not_hide_the_shear_of_other_loads():
    data = flat_slab(SP, [{"type": "pressure", "on": "slab", "value": 50}])
    data["surfaces"]["slab"] |= rectangle(2, 1.2)
    data["supports"] = [{"plane": {"x": 0}, "fix": "clamped"}]
    alone = verdict(run(data), "shear").utilisation
    data["cases"]["load"]["loads"].append(patch(0.5, 0.6, 1))
    assert verdict(run(data), "shear").utilisation == approx(alone, rel=0.02)
