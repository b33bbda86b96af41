"""What must hold for any model: balance, reciprocity, and indifference to axes, order, units and solver."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from plita.fem.shells import assemble, dofs_of
from plita.meshes.mesh import grid_cells
from verification.models import edges, model, pressure, rectangle, run
from verification.plates import slab

SEEDED = settings(max_examples=12, derandomize=True, deadline=None, database=None)
SEEDS = st.integers(0, 10**6)
LOCAL = ("w", "Mx", "My", "Mxy", "Nx", "Ny", "Nxy", "Qx", "Qy", "p")


def folded(seed, turn=None, shift=(0, 0, 0)):
    """A random slab on bedding with a leaning wall, a rib and a column. Returns the model and a point on each."""
    rng = np.random.default_rng(seed)
    a, b, height, lean = np.round(rng.uniform([3, 2, 1, -1], [5, 4, 3, 1]), 1)
    turn = turn or Rotation.identity()

    def place(points):
        return (turn.apply(points) + shift).tolist()

    spots = place([[0.37 * a, 0.61 * b, 0], [0.72 * a, 0.5 * lean, 0.5 * height]])
    floor = {"corners": place(rectangle(a, b)), "thickness": 0.25, "bedding": {"c1": 2e4, "c2": 3e3, "horizontal": 1e4}}
    table = model(floor, pressure(7), [], size=0.7, theory=str(rng.choice(["thin", "thick"])))
    corners = place([[0, 0, 0], [a, 0, 0], [a, lean, height], [0, lean, height]])
    table["surfaces"]["wall"] = {"corners": corners, "thickness": 0.2, "material": "m"}
    section = {"material": "m", "width": 0.2, "height": 0.4, "up": turn.apply([0, 0, 1]).tolist()}
    table["beams"] = {
        "rib": {"line": place([[0, b, 0], [a, b, 0]]), "offset": 0.1, **section},
        "strut": {"line": place([[a, b, 0], [a, lean, height]]), **section},
    }
    forces = turn.apply(rng.uniform(-20, 20, (2, 3)))
    for name, spot, force in zip("ab", spots, forces, strict=True):
        table["cases"][name] = {"loads": [{"type": "point", "at": spot, "force": force.tolist()}]}
    return table, spots, forces


@SEEDED
@given(SEEDS)
def test_balance_and_reciprocity(seed):
    table, spots, forces = folded(seed)
    results = run(table)
    for name, force in zip("ab", forces, strict=True):
        assert results.summary["results"][name]["reaction"] == pytest.approx(-force, abs=1e-7)
        assert results.summary["results"][name]["imbalance"] < 1e-9
    moved = [
        [results.at(spot, name)[axis] for axis in ("ux", "uy", "uz")] for spot, name in zip(spots, "ba", strict=True)
    ]
    assert moved[0] @ forces[0] == pytest.approx(moved[1] @ forces[1], rel=1e-7)


@SEEDED
@given(SEEDS)
def test_turning_and_shifting_changes_no_local_value(seed):
    both = folded(seed), folded(seed, Rotation.random(random_state=seed), (512_000, 6_104_000, 120))
    probed = [run(table).at(spots[1], "a") for table, spots, _ in both]
    values = [[probe[field] for field in LOCAL] for probe in probed]
    assert values[1] == pytest.approx(values[0], rel=1e-4, abs=1e-5)


def test_the_order_of_corners_only_renames_the_values():
    def values(corners, sign):
        surface = {"corners": corners, "thickness": 0.2}
        table = model(
            surface, pressure(10 * sign), edges(rectangle(4, 6), "clamped", "pinned", None, "pinned"), size=0.5
        )
        return run(table).at([1.1, 0.9, 0], "load")

    corners = rectangle(4, 6)
    usual, turned, mirrored = (
        values(corners, 1),
        values([*corners[1:], corners[0]], 1),
        values([corners[0], *corners[:0:-1]], -1),
    )
    expected = [usual[field] for field in ("w", "Mx", "My", "Mxy", "Qx", "Qy")]
    assert [turned["w"], turned["My"], turned["Mx"], -turned["Mxy"], -turned["Qy"], turned["Qx"]] == pytest.approx(
        expected
    )
    assert [-mirrored[field] for field in ("w", "My", "Mx", "Mxy", "Qy", "Qx")] == pytest.approx(expected)


def test_units_change_nothing():
    table = slab("50 cm", {"thickness": "200mm"})
    table["materials"]["m"]["E"] = "30 000 МПа"
    table["cases"]["load"]["loads"] = pressure(f"{10 / 9.80665} tf/m2")
    assert run(table).at([1, 1, 0], "load") == pytest.approx(run(slab(0.5)).at([1, 1, 0], "load"))


def test_the_solvers_agree(monkeypatch):
    pytest.importorskip("pypardiso")
    table, spots, _ = folded(1)
    values = []
    for solver, band in (("pardiso", 0), ("scipy", 0), ("scipy", 10**6)):
        monkeypatch.setattr("plita.fem.solvers.NARROW", band)
        monkeypatch.setenv("PLITA_SOLVER", solver)
        values.append(run(table).at(spots[1], "a"))
    for other in values[1:]:
        assert values[0] == pytest.approx(other, rel=1e-7, abs=1e-10)


def test_assembly_is_the_plain_sum_of_the_elements():
    """On a grid of three kinds of cell, some missing, so that rows both repeat and differ."""
    random = np.random.default_rng(0)
    cells = grid_cells(12, 9)[random.random(108) > 0.1]
    kind, matrices = np.digitize(cells[:, 0], [50, 90]), random.normal(size=(3, 24, 24))
    plain = np.zeros((6 * 130, 6 * 130))
    for dofs, own in zip(dofs_of(cells), kind, strict=True):
        plain[np.ix_(dofs, dofs)] += matrices[own]
    assert np.allclose(assemble(matrices, kind, dofs_of(cells), len(plain)).toarray(), plain)
