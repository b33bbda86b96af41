"""Natural modes, buckling and second-order forces against closed forms and thin-plate tables."""

import numpy as np
import pytest
from scipy import sparse

from plita.errors import InputError
from plita.fem.solvers import SingularError, factorised
from verification import dynamics, models

G = 9.80665
EI = 30e6 * 0.6 * 0.4**3 / 12
EULER = np.pi**2 * EI / (4 * 36)
WEIGHT = [{"type": "self_weight"}]


def on_top(*force):
    return [{"type": "point", "at": [0, 0, 6], "force": list(force)}]


@pytest.mark.parametrize("sides", dynamics.FREQUENCIES)
def test_plate_frequencies(sides):
    assert max(abs(row.difference) for row in dynamics.frequency_rows(sides)) < 0.01


@pytest.mark.parametrize("problem", dynamics.BUCKLING, ids=str)
def test_plate_buckling(problem):
    assert abs(dynamics.buckling_row(*problem).difference) < 0.01


@pytest.mark.parametrize(("solver", "band"), [("scipy", 1), ("scipy", 0), ("pardiso", 0)])
def test_a_factorisation_serves_many_solves_and_knows_definiteness(solver, band, monkeypatch):
    monkeypatch.setattr("plita.fem.solvers.NARROW", band)
    monkeypatch.setenv("PLITA_SOLVER", solver)
    matrix = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(30, 30), format="csr")
    with factorised(matrix) as solve:
        for loads in (np.ones(30), np.eye(30)[:, :3]):
            assert matrix @ solve(loads) == pytest.approx(loads, abs=1e-10)
    with pytest.raises(SingularError), factorised(matrix - 0.02 * sparse.eye_array(30, format="csr")):
        pass


def test_cantilever_modes_and_effective_mass(run, column):
    modes = run(0.5, **column, cases={"g": WEIGHT}, modes={"count": 3}).summary["modes"]
    mass = 25 * 0.24 / G
    first = np.sqrt(EI / (mass * 6**4)) / (2 * np.pi)
    assert modes["frequencies"] == pytest.approx(first * np.array([3.516, 1.5 * 3.516, 22.034]), rel=1e-3)
    assert modes["effective_masses"][0][0] == pytest.approx(0.6131 * 6 * mass, rel=1e-3)


def test_added_mass_on_a_weightless_column_has_three_modes(run, column):
    cases = {"tank": on_top(0, 0, -500) + WEIGHT}
    results = run(0.5, {"unit_weight": 0}, **column, cases=cases, modes={"count": 5, "mass": {"tank": 0.8}})
    stiffness = np.array([3 * EI / 216, 3 * 2.25 * EI / 216, 30e6 * 0.24 / 6])
    assert results.summary["modes"]["frequencies"] == pytest.approx(np.sqrt(stiffness * G / 400) / (2 * np.pi))
    assert any("only 3 modes" in warning for warning in results.warnings)


@pytest.mark.parametrize("lift_off", [False, True])
def test_a_slab_bounces_on_bedding_and_its_sliding_is_left_out(run, lift_off):
    slab = {"corners": models.rectangle(4, 3), "thickness": 0.2, "bedding": {"c1": 2e4, "lift_off": lift_off}}
    summary = run(0.5, surfaces={"s": slab}, cases={"g": WEIGHT}, modes={"count": 3, "buckling": "g"}).summary
    assert summary["modes"]["frequencies"] == pytest.approx([np.sqrt(2e4 * G / 5) / (2 * np.pi)] * 3)
    assert (summary["modes"]["rigid"], summary["modes"]["buckling_factors"]) == (3, [])


def test_a_hinged_joint_is_a_simple_support(run):
    halves = {"a": models.rectangle(4, 1), "b": [[4, 0, 0], [5, 0, 0], [5, 1, 0], [4, 1, 0]]}
    held = [{"line": [[x, 0, 0], [x, 1, 0]], "fix": fix} for x, fix in ((0, "pinned"), (4, "clamped"), (5, "clamped"))]
    results = run(
        0.25,
        {"nu": 0},
        surfaces={name: {"corners": corners, "thickness": 0.1} for name, corners in halves.items()},
        joints=[{"between": ["a", "b"], "type": "hinged"}],
        supports=held,
        cases={"g": WEIGHT},
        modes={"count": 1},
    )
    assert results.summary["modes"]["frequencies"] == pytest.approx([np.pi / 32 * np.sqrt(2500 * G / 2.5)], rel=1e-3)


def test_euler_and_greenhill(run, column):
    cases = {"p": on_top(0, 0, -1), "g": WEIGHT}
    for names, factor in ((["p"], EULER), (["p", "g"], 7.837 * EI / (6 * 216))):
        modes = run(0.5, **column, cases=cases, modes={"buckling": names}).summary["modes"]
        assert modes["buckling_factors"][0] == pytest.approx(factor, rel=1e-3)


def test_buckling_where_tension_dominates():
    """Simply supported, so k = (m² + 1)² / (m² − 20) with the best number of half waves, m = 6."""
    table = dynamics.plate("SSSS", dynamics.stressed(-1, 20, 0)) | {"modes": {"buckling": "load"}}
    factor = models.run(table).summary["modes"]["buckling_factors"][0]
    assert factor / (np.pi**2 * dynamics.D) == pytest.approx(37**2 / 16, rel=0.01)


def test_nothing_buckles_in_tension():
    table = dynamics.plate("SSSS", dynamics.stressed(1, 2, 0), divisions=8)
    results = models.run(table | {"modes": {"buckling": "load", "reduction": 0.1}})
    assert results.ok
    assert results.summary["modes"]["buckling_factors"] == []


def test_the_verdict_is_on_the_reduced_factor_and_only_on_request(run, column):
    cases = {"p": on_top(0, 0, -EULER / 4)}
    assert not run(0.5, **column, cases=cases, modes={"buckling": "p"}).summary["checks"]
    (check,) = run(0.5, **column, cases=cases, modes={"buckling": "p", "reduction": 0.2}).summary["checks"]
    assert (check["ok"], check["utilisation"]) == (False, pytest.approx(1.25, rel=1e-3))


@pytest.mark.parametrize("tilt", [0, 0.004])
def test_second_order_moment_of_a_column(run, column, tilt):
    axial, k = 0.6 * EULER, np.sqrt(0.6 * EULER / EI)
    results = run(
        0.5,
        **column,
        cases={"p": on_top(0, 0, -axial), "h": on_top(10, 0, 0)},
        combinations={"u": {"factors": {"p": 1, "h": 1}}},
        second_order={"tilt": [tilt, 0]},
    ).summary["results"]
    moments = [max(abs(results[name]["beams"]["post"][end]["Mz"]) for end in ("min", "max")) for name in "hu"]
    assert moments == pytest.approx([60, (10 + tilt * axial) * np.tan(6 * k) / k], rel=1e-4)
    assert results["u"]["reaction"] == pytest.approx([-10, 0, axial], abs=1e-5)
    assert results["u"]["imbalance"] < 1e-9


def test_second_order_sway_of_a_shaft(run):
    """The amplification of a tube that is modelled by shells is that of a column."""
    axial = 0.5 * np.pi**2 * 30e6 * np.pi * 0.15 / (4 * 40**2)
    ring = {"type": "ring", "radius": 1, "z": 40, "force": [0, 0, -axial / (2 * np.pi)]}
    summary = run(
        0.5,
        surfaces={"s": {"profile": [[1, 0], [1, 40]], "thickness": 0.15}},
        supports=[{"plane": {"z": 0}, "fix": "clamped"}],
        cases={"p": [ring], "h": [{"type": "point", "at": [1, 0, 40], "force": [10, 0, 0]}]},
        combinations={"u": {"factors": {"p": 1, "h": 1}}},
        second_order={},
        probes={"top": {"at": [0, 1, 40]}},
    ).summary["results"]
    u = np.pi / 2 * np.sqrt(0.5)
    ratio = summary["u"]["probes"]["top"]["ux"] / summary["h"]["probes"]["top"]["ux"]
    assert ratio == pytest.approx(3 * (np.tan(u) - u) / u**3, rel=0.01)


def test_second_order_tilt_on_bedding_that_lifts_off(run, column):
    """A stiff pad with a triangular pressure: its tilt follows from the eccentricity, which includes the sway."""
    pad = column["surfaces"]["pad"] | {"thickness": 0.19, "bedding": {"c1": 2e5, "horizontal": 1e5, "lift_off": True}}
    summary = run(
        0.125,
        {"E": 3e11},
        surfaces={"pad": pad},
        beams=column["beams"],
        cases={"p": on_top(0, 0, -100), "h": on_top(4, 0, 0)},
        combinations={"u": {"factors": {"p": 1, "h": 1}}},
        second_order={},
        probes={"foot": {"at": [0, 0, 0]}},
    ).summary["results"]
    tilt = 0
    for _ in range(50):
        tilt = 2 * 100 / (2e5 * (3 * (0.5 - 0.24 - 6 * tilt)) ** 2)
    assert summary["u"]["probes"]["foot"]["ry"] == pytest.approx(1e3 * tilt, rel=0.01)


def test_beyond_the_critical_load_is_refused(run, column):
    with pytest.raises(InputError, match="critical load") as refusal:
        run(
            0.5,
            **column,
            cases={"p": on_top(0, 0, -EULER)},
            combinations={"u": {"factors": {"p": 1.02}}},
            second_order={},
        )
    assert refusal.value.key == "combinations.u"


def test_a_design_checks_the_reduced_factor_of_each_case_at_its_heaviest(run, column):
    """The linear factor is 8, and would pass."""
    results = run(
        0.5,
        {"class": "C30/37"},
        **column,
        cases={"p": on_top(0, 0, -EULER / 16), "q": on_top(0, 0, -EULER / 16), "h": on_top(1, 0, 0)},
        combinations={
            "light": {"factors": {"p": 1}},
            "heavy": {"factors": {"p": 1, "q": 1}},
            "service": {"factors": {"p": 2, "q": 2}, "kind": "total"},
        },
        design={"code": "en-1992", "steel": "B500", "cover": 0.02, "bar": 0.008},
        modes={"buckling": True},
    )
    (check,) = (check for check in results.summary["checks"] if check["check"] == "buckling")
    assert results.summary["modes"]["buckling_load"] == "heavy"
    assert (check["ok"], check["utilisation"]) == (False, pytest.approx(1 / (8 * 0.042), rel=1e-3))


@pytest.mark.parametrize(("given", "words"), [(True, "no ultimate"), (3, "names no load"), ("x", "not defined")])
def test_buckling_needs_a_load(run, column, given, words):
    with pytest.raises(InputError, match=words) as refusal:
        run(0.5, **column, cases={"g": WEIGHT}, modes={"buckling": given})
    assert refusal.value.key == "modes.buckling"


@pytest.mark.parametrize("pinned", [False, True])
def test_a_sphere_topples_under_its_weight_on_a_pin_but_not_under_a_pressure(run, pinned):
    angles = np.radians(np.arange(0, 181, 15))
    ball = {"profile": np.round(5 * np.c_[np.sin(angles), np.cos(angles)], 6).tolist(), "thickness": 0.2}
    loads = [{"type": "pressure", "on": "ball", "value": 100}] + WEIGHT * pinned
    supports = [{"point": [0, 0, -5], "fix": "pinned"}] * pinned
    results = run(1.3, surfaces={"ball": ball}, supports=supports, cases={"p": loads}, modes={"buckling": "p"})
    assert results.summary["modes"]["buckling_factors"]
    assert any("topple" in warning for warning in results.warnings) == pinned


@pytest.mark.parametrize(("floor", "tilt", "warned"), [(0, 0, False), (0, 0.004, True), (4, 0, True)])
def test_second_order_warns_that_a_raised_or_tilted_liquid_does_not_shift(run, floor, tilt, warned):
    surfaces = {"wall": {"profile": [[2, floor], [2, floor + 2]], "thickness": 0.2}}
    surfaces |= {"shaft": {"profile": [[2, 0], [2, floor]], "thickness": 0.2}} if floor else {}
    results = run(
        1,
        surfaces=surfaces,
        supports=[{"plane": {"z": 0}, "fix": "clamped"}],
        cases={"water": [{"type": "hydrostatic", "on": "wall", "level": floor + 2, "unit_weight": 10}]},
        combinations={"u": {"factors": {"water": 1}}},
        second_order={"tilt": [tilt, 0]},
    )
    assert any("do not follow the lean" in warning for warning in results.warnings) == warned
