"""What the solvers report when they fail, and that the assembly is scikit-fem's."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence, eigsh

import plita
from benchmarks.assembly import by_scikit_fem
from plita.errors import SolverError
from plita.fem import solvers
from plita.fem.dynamics import buckling, system
from plita.fem.solvers import SingularError, factorised
from plita.fem.structure import build_structure
from plita.projects import open_project

CHAIN = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(400, 400), format="csr")
FLOOR = {"corners": [[0, 0, 0], [3, 0, 0], [3, 2, 0], [0, 2, 0]]}
SKEW = {"corners": [[0, 0, 0], [3, 0, 0], [2.2, 2.3, 0], [0.4, 1.7, 0]]}
SURFACES = {
    "rectangles": [FLOOR],
    "quadrilaterals": [{"grid": [[[i + 0.1 * j * j, j, 0.05 * i * j] for i in range(4)] for j in range(4)]}],
    "triangles": [SKEW],
    "thick": [SKEW],
    "bedding": [SKEW | {"bedding": {"c1": 2e4, "c2": 5e3}}],
    "folded": [FLOOR, {"corners": [[0, 0, 0], [3, 0, 0], [3, -1, 2], [0, -1, 2]]}],
    "cylinder": [{"profile": [[2, 0], [2, 3]]}],
}


def model_of(surfaces, **keys):
    return {
        "materials": {"c": {"E": 30e6, "nu": 0, "unit_weight": 25}},
        "mesh": {"size": 0.25, "estimate": False},
        "surfaces": {f"s{n}": {"material": "c", "thickness": 0.1, **own} for n, own in enumerate(surfaces)},
        "modes": {"count": 3},
    } | keys


@pytest.mark.parametrize("kind", SURFACES)
def test_shared_rows_give_the_matrix_that_scikit_fem_assembles(kind):
    mesh = {"size": 0.25, "theory": "thick" if kind == "thick" else "thin"}
    structure = build_structure(open_project(model_of(SURFACES[kind], mesh=mesh)).model)
    beds = [group.shells.subgrade_stiffness() for group in structure.groups]
    assert any(bed.any() for bed in beds) == (kind == "bedding")
    assert kind != "triangles" or (structure.mesh.corners == 3).any()
    theirs = by_scikit_fem(structure, [g.shells.stiffness() + b for g, b in zip(structure.groups, beds, strict=True)])
    scale = sparse.diags_array(theirs.diagonal() ** -0.5)  # so that soft freedoms count as much as stiff ones
    assert abs(scale @ (structure.stiffness(beds) - theirs) @ scale).max() < 1e-13


@pytest.fixture(params=["scipy", "pardiso"])
def solver(request, monkeypatch):
    monkeypatch.setenv("PLITA_SOLVER", request.param)


@pytest.mark.parametrize("once", [False, True])
def test_an_empty_row_is_singular(solver, once):
    matrix = sparse.csr_array(np.diag([1.0, 0, 1]))
    with pytest.raises(SingularError), factorised(matrix, once=once) as solve:
        solve(np.ones(3))


def test_a_second_factorisation_is_refused_and_spoils_nothing(solver):
    with factorised(CHAIN) as solve:
        with pytest.raises(RuntimeError, match="open already"), factorised(2 * CHAIN):
            pass
        assert CHAIN @ solve(np.ones(400)) == pytest.approx(1)
    with factorised(2 * CHAIN) as solve:
        assert CHAIN @ solve(np.ones(400)) == pytest.approx(0.5)


@pytest.mark.skipif(not solvers._has_pardiso(), reason="PARDISO is not for this platform")
@pytest.mark.parametrize(
    ("code", "error"), [(-4, SingularError), (-2, MemoryError), (-9, MemoryError), (-1, SolverError), (-3, SolverError)]
)
def test_only_a_bad_pivot_of_pardiso_is_singular(code, error, monkeypatch):
    from pypardiso.pardiso_wrapper import PyPardisoError

    def fail(*_):
        raise PyPardisoError(code)

    monkeypatch.setenv("PLITA_SOLVER", "pardiso")
    monkeypatch.setattr("pypardiso.ps.factorize", fail)
    with pytest.raises(error, match=f"error {code}" if error is SolverError else None), factorised(CHAIN):
        pass


def stall(monkeypatch, most):
    """ARPACK converges for no more than `most` pairs, and when it stalls it has skipped the greatest."""

    def stalling(matrix, count, *rest, **options):
        values, vectors = eigsh(matrix, count, *rest, **options)
        if count > most:
            raise ArpackNoConvergence("stalled", values[:most], vectors[:, :most])
        return values, vectors

    monkeypatch.setattr(system, "eigsh", stalling)


def strut(**modes):
    """A strip 3 m long, clamped at one end, with 1 kN/m on the other."""
    push = {"type": "line", "line": [[3, 0, 0], [3, 2, 0]], "force": [-1, 0, 0]}
    supports = [{"plane": {"x": 0}, "fix": "clamped"}]
    return plita.load(model_of([FLOOR], supports=supports, cases={"p": {"loads": [push]}}, modes=modes))


def test_the_pairs_of_a_stalled_search_are_not_used(monkeypatch):
    stall(monkeypatch, 2)
    with factorised(CHAIN) as solve:
        values, _ = system.largest(sparse.eye_array(400, format="csr"), CHAIN, solve, 5, 1e-9)
    assert 1 / values == pytest.approx(2 - 2 * np.cos(np.pi * np.array([1, 2]) / 401))


def test_modes_that_do_not_converge_are_not_blamed_on_the_mesh(monkeypatch):
    stall(monkeypatch, 2)
    with pytest.raises(plita.InputError, match=r"modes\.count: the natural modes do not converge"):
        strut(count=3).run()


def test_buckling_gives_the_factors_that_converge_and_says_so(monkeypatch):
    stall(monkeypatch, 1)
    results = strut(buckling=["p"]).run()
    euler = np.pi**2 * 30e6 * 0.1**3 / 12 / (4 * 3**2)
    assert results.summary["modes"]["buckling_factors"] == pytest.approx([euler], rel=0.002)
    assert any("higher factors" in warning for warning in results.warnings)


def test_buckling_with_no_converged_factor_is_refused(monkeypatch):
    stall(monkeypatch, 0)
    with pytest.raises(plita.InputError, match='the factors of "p" do not converge'):
        strut(buckling=["p"]).run()


def test_the_search_for_a_shift_ends():
    with pytest.raises(system.ConvergenceError):
        buckling._shifted_modes(-CHAIN, -CHAIN, 1.0, 1)
