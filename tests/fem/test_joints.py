"""Bars that meet surfaces over their section: against a solid model, closed forms and statics."""

import numpy as np
import pytest
from pytest import approx

from plita.fem.solving import solve_mesh
from plita.fem.static import resultant
from plita.meshes.mesh import grid_cells
from plita.projects import open_project
from verification.models import model, pressure, run, run_on_mesh

CORNERS = [(0, 0), (6, 0), (6, 6), (0, 6)]
WALL = [[-3, 0, 0], [0, 0, 0], [0, 0, 4], [-3, 0, 4]]
CLAMPED = [{"plane": {"z": 0}, "fix": "clamped"}]


def square(low, high, z=0):
    return [[low, low, z], [high, low, z], [high, high, z], [low, high, z]]


def bar(start, end, width, height, **more):
    return {"line": [list(start), list(end)], "width": width, "height": height, "material": "m", **more}


def bay(over=0.3, section=(0.5, 0.5), top=0, rib=None, theory="thin", **column):
    """One bay of a flat slab, which oversails its four columns' axes."""
    feet = [{"plane": {"z": z}, "fix": "clamped"} for z in {-3, top or -3}]
    slab = {"corners": square(-over, 6 + over), "thickness": 0.22}
    column = {"up": [1, 0, 0]} | column
    beams = {f"c{n}": bar((*at, -3), (*at, top), *section, **column) for n, at in enumerate(CORNERS)}
    for n, at in enumerate(CORNERS) if rib else ():
        beams[f"r{n}"] = bar((*at, 0), (*CORNERS[n - 1], 0), *rib, offset=-0.15)
    return model(slab, pressure(12), feet, size=0.4, theory=theory) | {"beams": beams}


def propped(start, end, surface=None, **more):
    """A beam from a wall to a prop, under 20 kN/m."""
    prop = {"point": list(end), "fix": ["uy" if start[1] == end[1] else "ux", "uz"]}
    load = [{"type": "line", "line": [list(start), list(end)], "force": [0, 0, -20]}]
    wall = {"thickness": 0.25, **(surface or {"corners": WALL})}
    return model(wall, load, [*CLAMPED, prop], size=0.3) | {"beams": {"b": bar(start, end, 0.25, 0.5, **more)}}


def rib_into_a_wall():
    table = model({"corners": [[0, -1, 3], [5, -1, 3], [5, 1, 3], [0, 1, 3]], "thickness": 0.15}, pressure(12), CLAMPED)
    wall = [[0, -1, 0], [0, 1, 0], [0, 1, 3], [0, -1, 3]]
    table["surfaces"]["wall"] = {"corners": wall, "thickness": 0.3, "material": "m"}
    table["supports"] = [*CLAMPED, {"line": [[5, -1, 3], [5, 1, 3]], "fix": ["uz"]}]
    return table | {"beams": {"b": bar((0, 0, 3), (5, 0, 3), 0.3, 0.6)}, "mesh": {"size": 0.3, "estimate": False}}


def solved(table, fineness=1):
    return solve_mesh(open_project(table).model, fineness)


def moments(fields):
    return fields.in_bars("load")[fields.mesh.member == 0][..., 4]


JOINTS = {
    "thick": bay(theory="thick"),
    "at the slab's corner": bay(over=0),
    "oblong and turned": bay(0.6, (0.25, 0.8), up=[1, 0.5, 0]),
    "above and below": bay(top=3),
    "offset": bay(offset=0.2),
    "with ribs": bay(0, (0.4, 0.4), rib=(0.3, 0.6)),
    "in a wall's plane": propped((0, 0, 2), (5, 0, 2)),
    "at a wall's corner": propped((0, 0, 4), (5, 0, 4)),
    "square to a wall": propped((-1.5, 0, 2), (-1.5, 5, 2)),
    "on a round wall": propped((2, 0, 2), (7, 0, 2), {"profile": [[2, 0], [2, 3]], "sweep": [-60, 60]}),
    "a rib into a wall": rib_into_a_wall(),
}


@pytest.mark.parametrize("name", JOINTS)
def test_a_joints_moment_settles(name):
    coarse, fine = (solved(JOINTS[name], fineness) for fineness in (1, 2))
    assert moments(coarse).min() == approx(moments(fine).min(), rel=0.03)
    assert moments(coarse).max() == approx(moments(fine).max(), rel=0.03)
    assert fine.solution.imbalance.max() < 1e-8


def test_a_column_takes_the_moment_of_a_solid_model():
    """Slab and columns as one body of quadratic bricks give 85.8 kN·m."""
    assert moments(solved(bay())).max() == approx(85.8, rel=0.04)


def test_the_footprint_need_not_follow_the_mesh():
    """Triangles from a file, with no node near the columns' faces or axes."""
    x = np.linspace(-0.3, 6.3, 27)
    nodes, quads = np.c_[np.tile(x, 27), np.repeat(x, 27), np.zeros(27**2)], grid_cells(26, 26)
    table = bay()
    del table["surfaces"]["s"]["corners"]
    results = run_on_mesh(table, nodes, np.r_[quads[:, :3], quads[:, [0, 2, 3]]])
    assert results.summary["results"]["load"]["beams"]["c0"]["max"]["My"] == approx(85.8, rel=0.04)


def test_a_moment_on_a_clamped_round_plate():
    """Couples spread evenly over an area whose geometric mean distance is g turn it by M·(ln(R/g) − 1)/(4πD).

    That is Michell's Green function, averaged; Maxwell's g of a square is 0.447 of its side.
    """
    plate = {"profile": [[0, 0], [3, 0]], "thickness": 0.2}
    load = [{"type": "point", "at": [0, 0, 1], "moment": [10, 0, 0]}]
    table = model(plate, load, [{"ring": {"radius": 3, "z": 0}, "fix": "clamped"}], size=0.3)
    fields = solved(table | {"beams": {"c": bar((0, 0, 0), (0, 0, 1), 0.5, 0.5)}})
    turn = (fields.structure.bar_ends @ fields.solution.displacements[0])[3]
    assert turn == approx(10 * (np.log(3 / (0.447 * 0.5)) - 1) / (4 * np.pi * 30e6 * 0.2**3 / 12 / 0.96), rel=0.03)


@pytest.mark.parametrize("name", ["at the slab's corner", "oblong and turned", "at a wall's corner", "on a round wall"])
def test_a_joint_does_not_restrain_heating(name):
    """The bars close a loop with a second surface, and the whole is free to grow."""
    table = JOINTS[name] | {"supports": [], "cases": {"load": {"loads": [{"type": "temperature", "mean": 30}]}}}
    if "c0" in table["beams"]:
        more = {"surfaces": table["surfaces"] | {"raft": table["surfaces"]["s"] | {"corners": square(-0.1, 6.2, -3)}}}
    else:
        start, end = table["beams"]["b"]["line"]
        more = {"beams": table["beams"] | {"strut": bar(end, [*start[:2], 0.5], 0.3, 0.3)}}
    assert np.abs(solved(table | more).in_bars("load")).max() < 1e-3


def test_a_hinge_stays_a_hinge():
    forces = moments(solved(propped((-1.5, 0, 2), (-1.5, 5, 2), hinges="start")))
    assert (forces[0, 0], forces[-1, 1]) == approx((0, 0), abs=1e-6)
    assert forces.max() == approx(20 * 5**2 / 8, rel=0.02)  # no node lies at midspan


def test_a_support_at_the_joint_holds_the_bar_itself():
    table = propped((0, 0, 2), (5, 0, 2))
    table["supports"] = [*table["supports"], {"point": [0, 0, 2], "fix": "clamped"}]
    assert moments(solved(table)).min() == approx(-20 * 5**2 / 8)


def test_a_load_at_a_joint_acts_as_it_does_through_a_column():
    """Two columns whose footprints overlap stand on a raft that partly lifts off."""
    raft = {"corners": square(-2, 2), "thickness": 0.3, "bedding": {"c1": 3e4, "lift_off": True}}
    beams = {name: bar((x, 0, 0), (x, 0, 2), 0.4, 0.4) for name, x in (("a", 0), ("b", 0.3))}
    found = []
    for z in (0, 2):
        load = [{"type": "point", "at": [0, 0, z], "force": [0, 0, -300], "moment": [300, 0, 0]}]
        fields = solved(model(raft, load, [], size=0.4) | {"beams": beams})
        found.append(fields.at_points("load")[:, 6:])
        assert fields.combine(resultant(fields.solution.soil_forces), "load") == approx([0, 0, 300], abs=1e-6)
    np.testing.assert_allclose(*found, atol=1e-5)
    assert (found[0][:, -1] == 0).any()


def test_a_column_on_a_plate_buckles_sways_and_vibrates_on_its_spring():
    """A stiff post of length L on the spring k of the round plate above: P = k/L, and ω² = 3k/(m·L³)."""
    spring = 4 * np.pi * 30e6 * 0.05**3 / 12 / 0.96 / (np.log(3 / (0.447 * 0.5)) - 1)
    plate = {"profile": [[0, 0], [3, 0]], "thickness": 0.05}
    load = [{"type": "point", "at": [0, 0, 5], "force": [0.01, 0, -200]}]
    table = model(plate, load, [{"ring": {"radius": 3, "z": 0}, "fix": "clamped"}], size=0.4)
    table |= {"beams": {"c": bar((0, 0, 0), (0, 0, 5), 0.5, 0.5)}, "modes": {"count": 1, "buckling": "load"}}
    summary = run(table | {"combinations": {"uls": {"factors": {"load": 1}}}, "second_order": {}}).summary
    assert summary["modes"]["buckling_factors"][0] == approx(spring / 5 / 200, rel=0.05)
    omega = np.sqrt(3 * spring / (25 * 0.25 / 9.81 * 5**3))
    assert summary["modes"]["frequencies"][0] == approx(omega / 2 / np.pi, rel=0.04)
    foot = summary["results"]["uls"]["beams"]["c"]
    assert max(foot["max"]["Mz"], -foot["min"]["Mz"]) == approx(0.05 / (1 - 200 * 5 / spring), rel=0.05)
