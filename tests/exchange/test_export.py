"""Writing tasks and tables, and reading them back."""

import tomllib
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from plita import templates
from plita.exchange.lira.export import write_task
from plita.exchange.lira.numbering import load_numbers, number_task
from plita.exchange.lira.quantities import COLUMNS, KINDS, as_lira
from plita.fem.guides import geometry_of
from plita.fem.solving import solve_mesh
from plita.meshes.mesher import build_mesh
from plita.projects import open_project
from tests.exchange.samples import RAFT, STRIP, T, solved, strip

SLAB = """
materials.c = { E = "30 GPa", nu = 0.2, unit_weight = 25, alpha = 1e-5 }
mesh.size = 1
surfaces.a = { corners = [[0, 0, 0], [3, 0, 0], [3, 2, 0], [0, 2, 0]], thickness = 0.2, material = "c" }
supports = [{ line = [[0, 0, 0], [0, 2, 0]], fix = "clamped", name = "root" }]
cases.dead.loads = [{ type = "self_weight" }]
"""


def listed(fields, name, kind):
    numbering = number_task(fields.mesh, fields.structure.ties.original)
    bars = (2 * np.argsort(numbering.bars)[:, None] + [0, 1]).ravel()
    order = {"nodes": numbering.written, "cells": np.argsort(numbering.cells), "bars": bars}[kind.target]
    columns = [COLUMNS[kind.target].index(column) for column in kind.columns]
    return as_lira(fields, kind.target, fields.solution.weights(name))[order][:, columns]


def node_to_node(model, fineness=1):
    """Solved with LIRA's joints, which a task is limited to."""
    return solve_mesh(replace(model, mesh=build_mesh(geometry_of(model), fineness)))


def assert_round_trip(first):
    text, remarks = write_task(first.solution)
    second = solved(text)
    exact = np.full(len(first.mesh.cells), not any("Read back" in remark for remark in remarks))
    for group in second.structure.groups:
        exact[group.cells] |= group.shells.ke11[group.kind]
    for name, number in load_numbers(first.model.cases).items():
        for kind in KINDS:
            rows = exact if kind.name == "shears" else slice(None)
            before, after = listed(first, name, kind)[rows], listed(second, str(number), kind)[rows]
            slack = 1e-6 * np.abs(before).max(initial=0) + 0.01 * kind.negligible
            np.testing.assert_allclose(after, before, rtol=0, atol=slack, err_msg=f"{name}: {kind.name}")
    return remarks


@pytest.mark.parametrize("kind", ["panel", "slab", "tank", "round-tank", "dome", "barrel"])
def test_starters_come_back_with_the_same_results(kind):
    data = tomllib.loads(templates.starter(kind).replace('joint = "rigid"', 'joint = "hinged"'))
    data.pop("modes", None)
    remarks = assert_round_trip(node_to_node(open_project(data).model, 0.25))
    assert any(remark.startswith("combinations") for remark in remarks)


@settings(max_examples=10, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(st.integers(0, 10**6), st.booleans(), st.booleans(), st.sampled_from(["none", "start", "both"]))
def test_any_model_comes_back_with_the_same_results(seed, thick, turned, hinges):
    random = np.random.default_rng(seed)
    turn = Rotation.random(rng=random) if turned else Rotation.identity()

    def points(*rows):
        return (turn.apply(rows) + 7).tolist()

    def vector():
        return random.uniform(-9, 9, 3).tolist()

    corners = points([0, 0, 0], [3, 0, 0], [3, random.choice([2, 2.7]), 0], [0, 2, 0])
    wall = points([0, 0, 0], [0, 2, 0], [0, 2, 1.5], [0, 0, 1.5])
    bedding = {"c1": random.uniform(1e3, 1e5), "c2": random.uniform(0, 1e4)}
    beam = {"material": "c", "width": 0.2, "height": random.uniform(0.2, 0.6), "up": turn.apply([0, 0.3, 1]).tolist()}
    loads = [
        {"type": "self_weight"},
        {"type": "hydrostatic", "on": "b", "level": random.uniform(7, 9), "unit_weight": 10},
        {"type": "point", "at": points([1.3, 0.7, 0])[0], "force": vector()},
        {"type": "line", "line": points([1, 0.2, 0], [2.5, 1.1, 0]), "force": vector()},
    ]
    data = tomllib.loads(SLAB) | {
        "mesh": {"size": 0.8, "theory": "thick" if thick else "thin"},
        "surfaces": {
            "a": {"corners": corners, "thickness": random.uniform(0.1, 0.4), "material": "c", "bedding": bedding},
            "b": {"corners": wall, "thickness": 0.15, "material": "c"},
        },
        "beams": {
            "rib": {"line": corners[:2], "offset": -0.2, **beam},
            "strut": {"line": [wall[3], corners[1]], "hinges": hinges, **beam},
        },
        "joints": [{"between": ["b", "a"], "type": "hinged"}] if seed % 2 else [],
        "supports": [{"line": corners[1:3], "fix": "clamped"}, {"point": wall[2], "springs": {"ux": 1e4, "uz": 2e4}}],
        "cases": {"3": {"loads": loads[:2]}, "live": {"loads": loads[2:]}},
    }
    model = open_project(data).model
    assert not any("at one node" in remark for remark in assert_round_trip(node_to_node(model)))
    assert any("at one node" in remark for remark in write_task(solve_mesh(model).solution)[1])


def test_a_task_keeps_its_altered_bars_and_its_cases_numbers():
    bar = {"d1": STRIP[1] + "/ 10 2 1 2", "d3": STRIP[3] + "/ 2 3e5 3750 600 900/ 0 S0 3e6 20 50"}
    first = solved(strip(d6="4 16 3 1 2/ 5 16 3 1 7", **bar))
    assert assert_round_trip(first) == []
    assert solved(write_task(first.solution)[0]).names == ("2", "7")


def test_the_written_task_is_in_todays_dialect():
    text = " ".join(write_task(solved(RAFT).solution)[0].split())
    for words in ("2; 3/ 33; M 1 CM 100 T 1 C 1/", "( 1/ 11 1 1 2 4 5/", "1 GEI 2700000 0.2 0.3", "( 19/ 1 1500 0 0/"):
        assert words in text
    assert "( 6/ 1 16 3 1 1/ 2 16 3 1 1/ ) ( 7/ 1 3/ )" in text


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ('cases.hot.loads = [{ type = "temperature", on = "a", difference = 20 }]', "cases.hot: temperature"),
        ("combinations.u.factors.dead = 1.1", "combinations: a task does not hold them"),
        ("modes.count = 2", "modes:"),
    ],
)
def test_what_is_not_carried_over_is_said(plita, tmp_path, more, words):
    (tmp_path / "a.toml").write_text(SLAB + more)
    done = plita("export", "a.toml", "a.txt")
    assert (done.status, words in done.err, "Cases: 1 = 'dead'" in done.out) == (0, True, True)


@pytest.mark.parametrize(("force", "unit", "pressure"), [("tf", "т", -3), ("kN", "кН", -3 * T)])
def test_tables_have_liras_layout_signs_and_units(plita, tmp_path, force, unit, pressure):
    (tmp_path / "a.txt").write_text(RAFT, "utf-8")
    assert plita("export", "a.txt", "a.xlsx", "--force", force).status == 0
    nodes, plates = (list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx"))
    assert dict(zip(nodes[2], nodes[3], strict=True))["Z (мм)"] == approx(-2)
    assert dict(zip(plates[2], plates[4], strict=True))[f"Rz ({unit}/м**2)"] == approx(pressure)


@pytest.mark.parametrize("file", ["a.csv", "a.xlsx"])
def test_every_written_row_is_read_back(plita, tmp_path, file):
    more = 'beams.rib = { line = [[0, 0, 0], [3, 0, 0]], material = "c", width = 0.2, height = 0.4 }\n'
    more += 'cases.1.loads = [{ type = "point", at = [3, 2, 0], force = [1, 2, 3] }]\n'
    (tmp_path / "a.toml").write_text(SLAB + more + "combinations.u.factors = { dead = 1.1, 1 = 2 }")
    assert "Cases: 2 = 'dead'" in plita("export", "a.toml", file).out
    done = plita("compare", "a.toml", file, "--tolerance", "0.0001%")
    assert (done.status, "nothing" in done.out, file in done.err) == (0, False, False)


def test_a_workbook_leaves_out_too_many_combinations(plita, tmp_path, monkeypatch):
    monkeypatch.setattr("plita.exchange.lira.result_tables.MOST_COMBINED", 5)
    (tmp_path / "a.toml").write_text(SLAB + "combinations.u.factors.dead = 1.1")
    assert "left out of the workbook" in plita("export", "a.toml", "a.xlsx").err
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames == ["Перемещения", "Пластины"]


def test_the_model_is_never_written_over(plita, tmp_path):
    (tmp_path / "a.txt").write_text(strip())
    assert plita("export", "a.txt", "a.txt").status == 2
    assert (tmp_path / "a.txt").read_text() == strip()
