"""Seams that close, and openings whose covers carry load to their rims."""

import numpy as np
import pytest
from pytest import approx

import plita
from plita.meshes.mesh import grid_cells
from verification.models import model, pressure, run, run_on_mesh, wall

TANK = {
    "height": 4,
    "wall": 0.3,
    "floor": {"thickness": 0.4, "bedding": 30000},
    "liquid": {"level": 3.5},
    "code": "sp-63",
    "concrete": "B25",
    "steel": "A400",
    "cover": 0.03,
    "bar": 0.012,
}
WATER = [{"type": "hydrostatic", "on": "s", "level": 3, "unit_weight": 10}]
CLAMPED = [{"plane": {"z": 0}, "fix": "clamped"}]


def box(x0, z0, x1, z1, y=0):
    return [[x0, y, z0], [x1, y, z0], [x1, y, z1], [x0, y, z1]]


def tube(gap=0.0):
    """Rows round a tube of radius 5, whose ends lie `gap` apart."""
    turn, z = np.meshgrid(np.linspace(0, 2 * np.pi - gap / 5, 49), np.linspace(0, 1, 4))
    return np.stack([5 * np.cos(turn), 5 * np.sin(turn), z], axis=-1)


@pytest.mark.parametrize("kind", ["rows", "columns", "file"])
@pytest.mark.parametrize("gap", [0, 0.0008])
def test_a_closed_seam_carries_the_hoop_force(kind, gap):
    table = model({"thickness": 0.2}, pressure(10), [{"plane": {"z": 0}, "fix": ["uz"]}])
    if kind == "file":
        table["surfaces"]["s"]["x_axis"] = [0, 0, 1]
        results = run_on_mesh(table, tube(gap).reshape(-1, 3), grid_cells(48, 3))
    else:
        table["surfaces"]["s"]["grid"] = (tube(gap) if kind == "rows" else tube(gap).swapaxes(0, 1)).tolist()
        results = run(table)
    assert abs(results.at([5, 0, 0.5], "load")["Nx" if kind == "rows" else "Ny"]) == approx(50, rel=0.01)
    assert not any("side by side" in warning for warning in results.warnings)


def test_a_seam_that_nearly_closes_is_pointed_out():
    results = run(model({"thickness": 0.2, "grid": tube(0.01).tolist()}, pressure(10), CLAMPED))
    assert any("side by side" in warning for warning in results.warnings)


@pytest.mark.parametrize(
    "openings",
    [
        [box(1, 1, 1.3, 1.3)],
        [box(1, 0, 2, 2.1)],
        [box(0, 2, 1, 4)],
        [box(1, 1, 2, 2), box(1.5, 1.5, 2.5, 3.5), box(4, 0.5, 4.5, 1)],
        [box(0, 2, 5, 4)],
        [[[2 + 0.4 * np.cos(t), 0, 2.8 + 0.4 * np.sin(t)] for t in np.arange(9) * 2 * np.pi / 9]],
    ],
)
def test_closed_openings_keep_the_force_and_the_moment_on_a_wall(openings):
    """γH²/2 and γH³/6 for each of 5 m."""
    surface = {"corners": wall(5, 4), "thickness": 0.3, "openings": openings, "closed_openings": True}
    fields = run(model(surface, WATER, CLAMPED, size=0.5))._outcome.analysis.fields
    reactions = fields.reactions("load")
    moment = (np.cross(fields.mesh.nodes, reactions[:, :3]) + reactions[:, 3:]).sum(axis=0)
    assert np.abs([reactions[:, 1].sum(), moment[0], moment[2]]) == approx([225, 225, 225 * 2.5])


def test_an_open_hole_under_water_is_pointed_out():
    for level, warned in ((1, True), (3.2, False)):
        surface = {"corners": wall(5, 4), "thickness": 0.3, "openings": [box(1, level, 1.5, level + 0.5)]}
        warnings = run(model(surface, WATER, CLAMPED, size=0.5)).warnings
        assert any("closed_openings" in warning for warning in warnings) == warned


@pytest.mark.parametrize(
    ("kind", "sizes", "name", "opening"),
    [
        ("tank", {"length": 5, "width": 4}, "south", box(1, 0, 2, 2)),
        ("round-tank", {"diameter": 6}, "wall", box(-0.2, 1, 0.2, 1.4, y=3)),
        ("round-tank", {"diameter": 6}, "wall", [[-3, y, z] for y, _, z in box(-0.4, 0, 0.4, 2)]),
    ],
)
def test_a_door_or_a_pipe_does_not_push_a_tank_sideways(kind, sizes, name, opening):
    table = {kind: TANK | sizes, "surfaces": {name: {"openings": [opening]}}, "mesh": {"size": 0.6, "estimate": False}}
    assert run(table).summary["results"]["liquid"]["applied"][:2] == approx([0, 0], abs=1e-8)


def test_an_opening_in_a_round_wall_removes_its_concrete():
    opening = [[3 * np.cos(t), 3 * np.sin(t), z] for t, _, z in box(-0.2, 1, 0.2, 2)]
    surface = {"profile": [[3, 0], [3, 4]], "thickness": 0.2, "openings": [opening]}
    summary = run(model(surface, [{"type": "self_weight"}], CLAMPED, size=0.5)).summary
    assert summary["results"]["load"]["reaction"][2] == approx(5 * (6 * np.pi * 4 - 1.2), rel=1e-3)
    with pytest.raises(plita.InputError, match="off the surface"):
        run(model(surface | {"openings": [box(0, 1, 0.5, 2, y=1)]}, pressure(1), CLAMPED))
