"""Convergence, the error estimate, peaks, cuts and envelopes."""

import numpy as np
import pytest

from verification import lira, plates, shells
from verification.estimates import estimates
from verification.models import edges, mapped_mesh, model, pressure, rectangle, run, run_on_mesh
from verification.plates import navier, slab, stiffness


@pytest.mark.parametrize("problem", plates.PROBLEMS)
def test_closed_forms(problem):
    for row in problem():
        assert abs(row.difference) < 0.01, row


def test_the_lira_2024_wall():
    for row in lira.wall_2024():
        assert row.ours == pytest.approx(row.reference, rel=5e-4, abs=0.05 if row.quantity[0] == "Q" else 0), row


@pytest.mark.parametrize("pattern", ["regular", "distorted"])
@pytest.mark.parametrize("benchmark", shells.BENCHMARKS[:-1], ids=lambda benchmark: benchmark.name)
def test_shell_benchmarks(benchmark, pattern):
    assert benchmark.value(16, pattern, benchmark.theory) == pytest.approx(benchmark.reference, rel=0.02)


def test_errors_fall_with_the_square_of_the_size():
    exact = navier(1, 2)
    errors = [
        [run(slab(size)).at([1, 2, 0], "load")[field] - exact[field] for field in ("w", "Mxy", "Qx")]
        for size in (0.5, 0.25, 0.125)
    ]
    assert (np.log2(np.abs(np.divide(errors[:-1], errors[1:]))) > 1.7).all()


def test_the_estimate_is_of_the_true_errors_size():
    """Richardson's rule assumes steady convergence, which shear lacks: its estimate gives only the order."""
    for row in estimates(fine=False):
        assert (1 / 3 if "Q" in row.quantity else 0.7) < row.estimated / row.true < 2, row


def test_refinement_reaches_the_accuracy_asked_for():
    results = run(slab(1, accuracy="0.5%"))
    assert results.ok
    assert results.at([2, 3, 0], "load")["w"] == pytest.approx(navier(2, 3)["w"], rel=0.005)
    assert run(slab(1)).at([2, 3, 0], "load")["w"] != pytest.approx(navier(2, 3)["w"], rel=0.02)


def test_the_moment_under_a_point_load_is_averaged_across_the_strip():
    """Near the load Hertz's moment is P/4π·((1 + ν)(ln(2l/r) − γ) ± (1 − ν)/2), with + across the radius."""
    loads = [{"type": "point", "at": [4, 4, 0], "force": [0, 0, -100]}]
    surface = {"corners": rectangle(8, 8), "thickness": 0.2, "bedding": {"c1": 5e4}}
    ratio = 0.2 / (stiffness(0.2) / 5e4) ** 0.25
    mean = 100 / (4 * np.pi) * (1.2 * (np.log(2 / ratio) - np.euler_gamma + 1) + 0.4)
    summary = run(model(surface, loads, [], size=0.4, refine=[{"at": [4, 4, 0], "size": 0.02, "reach": 0.3}])).summary
    peak = summary["extremes"]["s"]["Mx"]["max"]
    assert peak["peak"] == "point load"
    assert peak["value"] == pytest.approx(mean, rel=0.03)


def test_design_reads_a_flat_slab_at_the_columns_face():
    corners = rectangle(6, 6)
    table = model(
        {"corners": corners, "thickness": 0.2}, pressure(10), [{"point": [3, 3, -3], "fix": "clamped"}], size=0.2
    )
    table["beams"] = {"c": {"line": [[3, 3, -3], [3, 3, 0]], "width": 0.6, "height": 0.6, "material": "m"}}
    table["cuts"] = {"face": {"line": [[3.3, 0, 0], [3.3, 6, 0]]}}
    results = run(table)
    assert results.summary["results"]["load"]["beams"]["c"]["max"]["N"] == pytest.approx(-360)
    assert results.summary["results"]["load"]["cuts"]["face"]["Mn"] == pytest.approx(-30 * 2.7**2, rel=0.01)
    least = results.summary["extremes"]["s"]["Mx"]["min"]["value"]
    strip = [results.at([3.3, y, 0], "load")["Mx"] for y in np.arange(2.55, 3.5, 0.1)]  # the column and h each side
    assert least == pytest.approx(np.mean(strip), rel=0.02)


def test_re_entrant_corners_are_flagged():
    corners, opening = rectangle(6, 6), [[2, 2, 0], [4, 2, 0], [4, 4, 0], [2, 4, 0]]
    surface = {"corners": corners, "thickness": 0.2, "openings": [opening]}
    peaks = run(model(surface, pressure(10), edges(corners, "pinned"), size=0.5)).summary["mesh"]["peaks"]
    assert sorted(peak["at"] for peak in peaks) == sorted(opening)
    assert {peak["kind"] for peak in peaks} == {"re-entrant corner"}


def test_a_skew_cut_balances_what_lies_beyond_it():
    corners = rectangle(4, 2)
    table = model(
        {"corners": corners, "thickness": 0.2},
        pressure(10),
        edges(corners, None, None, None, "clamped"),
        {"nu": 0},
        size=0.125,
    )
    table["cuts"] = {"skew": {"line": [[1, 0, 0], [3, 2, 0]]}}
    sums = run(table).summary["results"]["load"]["cuts"]["skew"]
    assert [sums["Qn"], sums["Mn"]] == pytest.approx([40, -130 / 3 / np.sqrt(2)], rel=1e-3)


def test_envelopes_remember_the_governing_combination():
    table = slab(0.5) | {"combinations": {"down": {"factors": {"load": 1.5}}, "up": {"factors": {"load": -0.5}}}}
    moments = run(table).summary["extremes"]["s"]["Mx"]
    assert (moments["max"]["under"], moments["min"]["under"]) == ("down", "up")
    assert moments["max"]["value"] == pytest.approx(1.5 * navier(2, 3)["Mx"], rel=0.01)


@pytest.mark.parametrize("thickness", [0.05, 0.6])
def test_thick_theory_gives_the_shear_and_the_edge_moment_of_naviers_series(thickness):
    results = run(slab(0.125, {"thickness": thickness}, theory="thick"))
    for x in (0, 0.06, 1.03):
        ours, exact = results.at([x, 3, 0], "load"), navier(x, 3)
        assert ours["Qx"] == pytest.approx(exact["Qx"], rel=0.01)
        assert ours["Mx"] == pytest.approx(exact["Mx"], abs=0.03)


def test_shear_converges_on_distorted_triangles():
    table = model({"thickness": 0.2}, pressure(10), edges(rectangle(4, 6), *plates.SIMPLE))
    results = run_on_mesh(table, *mapped_mesh(lambda u, v: (4 * u, 6 * v, 0 * u), 32, 48, "triangles"))
    for x in np.linspace(0.3, 1.5, 7):
        assert results.at([x, 3, 0], "load")["Qx"] == pytest.approx(navier(x, 3)["Qx"], abs=0.25)


def test_two_halves_of_a_slab_are_one_without_a_warning():
    table = slab(0.25)
    halves = [[0, 0, 0], [4, 0, 0], [4, 2, 0], [0, 4, 0]], [[4, 6, 0], [0, 6, 0], [0, 4, 0], [4, 2, 0]]
    table["surfaces"] = {
        name: table["surfaces"]["s"] | {"corners": own} for name, own in zip("sr", halves, strict=True)
    }
    table["cases"]["load"]["loads"][0]["on"] = ["s", "r"]
    results = run(table)
    assert results.at([2, 3, 0], "load")["w"] == pytest.approx(navier(2, 3)["w"], rel=0.01)
    assert not results.warnings


def test_a_gap_between_two_halves_gets_a_warning():
    table = slab(0.25)
    halves = [[0, 0, 0], [4, 0, 0], [4, 3, 0], [0, 3, 0]], [[0, 3.05, 0], [4, 3.05, 0], [4, 6, 0], [0, 6, 0]]
    table["surfaces"] = {
        name: table["surfaces"]["s"] | {"corners": own} for name, own in zip("sr", halves, strict=True)
    }
    assert any("are not joined" in warning for warning in run(table).warnings)


def test_modes_need_no_load():
    results = run(slab(0.25) | {"cases": {}, "modes": {"count": 1}})
    exact = np.pi / 2 * (1 / 16 + 1 / 36) * np.sqrt(stiffness(0.2) * 9.80665 / 5)
    assert results.summary["modes"]["frequencies"] == pytest.approx([exact], rel=0.005)
