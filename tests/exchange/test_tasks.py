"""Reading tasks: the grammar, and every mapping against a closed form."""

import csv
import json

import numpy as np
import pytest
from pytest import approx

from plita.errors import InputError
from plita.exchange.lira.documents import read_document
from plita.exchange.lira.header import read_heading
from plita.exchange.lira.project import task_model
from plita.exchange.lira.task import read_task
from tests.exchange.samples import EXAMPLES, RAFT, STRIP, D, T, solved, strip, value


@pytest.mark.parametrize(
    ("number", "body", "rows"),
    [
        (4, "0/R 1 2/1/R 3 1/0 0.8/", [[0, 0], [1, 0], [2, 0], [0, 0.8], [1, 0.8], [2, 0.8]]),
        (4, "0 0/5 0/9 9/R 2 1 1/0 1/", [[0, 0], [5, 0], [9, 9], [0, 1], [5, 1]]),
        (7, "1 2/0 3/R 2 1/1 10/", [[1, 2, 3], [2, 12, 13]]),
        (7, "1 3e+006/\n2 −27Е5/ 3 0,5", [[1, 3e6], [2, -27e5], [3, 0.5]]),
    ],
)
def test_repeaters_continuations_and_spellings(number, body, rows):
    assert np.nan_to_num(read_document(number, body).values) == approx(np.array(rows))


def test_names_may_hold_slashes_and_keys_may_hold_lists():
    heading = read_heading("1; A/B (2)/ 2; 5/\n4;\n3:3 - 59 ;/ 39;\n1: СНЕГ 1/2;\n6: ВЕТЕР (ПО X) ;\n /\n57; 9.81 /")
    assert (heading.name, heading.scheme, heading.cases) == ("A/B (2)", 5, (1, 6))
    assert "key 4" in heading.warnings[0]


@pytest.mark.parametrize(
    ("loads", "values", "tip"),
    [
        (STRIP[6], "1 2", -2 * 4**4 / 8),
        ("1 6 3 1 1/ R 1 3/ 1", "1 2", -2 * 4**4 / 8),
        ("1 17 3 1 1/ R 1 3/ 1 0 0 1", "1 4 3 4 3/ R 1 3/ 1 -1 -1 -1 -1", -4 * 4**4 / 30),
        ("4 19 3 1 1", "1 2 4 3 3", -3 * 4**3 / 3),
        ("5 0 3 1 1/ 10 0 3 1", "1 1.5", -3 * 4**3 / 3),
        ("3 15 3 1 1", "1 3 0.5 0.5", -3 * 2.5**2 * (3 * 4 - 2.5) / 6),
        ("5 0 5 1 1/ 10 0 5 1 1", "1 1", 2 * 4**2 / 2),  # clockwise seen from the tip of Y lifts the end
    ],
)
def test_a_positive_load_acts_against_its_axis(loads, values, tip):
    assert value(solved(strip(d6=loads, d7=values)), "nodes", 5, "Z") == approx(tip / D, rel=1e-6)


def test_signs_of_plate_results():
    fields = solved(strip(d6="4 19 3 1 1/ 4 19 1 2 1", d7="1 2 4 3 3/ 2 2 4 -5 -5"))
    found = [value(fields, "cells", 1, name) for name in ("Mx", "Qx", "Nx")]
    assert found == approx([-3 * 3.5, 3, 5 / 0.2])
    assert value(fields, "nodes", 5, "UY") == approx(3 * 4**2 / 2 / D)


def test_document_9_turns_the_results_but_not_the_loads():
    fields = solved(strip(d6="4 9 3 1 1/ 4 9 1 2 1", d7="1 2 4 3 3/ 2 2 4 -5 -5", d9="1 90/ 2 45/ 4 90"))
    assert [value(fields, "cells", 1, name) for name in ("My", "Qy", "Ny")] == approx([-10.5, -3, 25])
    assert value(fields, "cells", 2, "Mxy") == approx(7.5 / 2)


def test_other_units_give_the_same_structure():
    in_kn = {"d3": f"1 GEI {3e2 * T} 0 20", "d4": "0 0 0/ R 1 4/ 100/ R 5 1/ 0 100", "d7": f"1 {2e-4 * T}"}
    fields = solved(strip(d0="33; CM 100 CM 100 KN 9.81 C 1", **in_kn))
    assert value(fields, "nodes", 5, "Z") == approx(-64 / D)


@pytest.mark.parametrize(
    "elements", ["13 1 1 2 4 5/13 1 2 3 5 6", "19 2 1 2 4 5/19 2 2 3 5 6", "12 2 1 2 4/12 2 2 5 4"]
)
def test_a_raft_settles_by_q_over_c1(elements):
    text = RAFT.replace("13 1 1 2 4 5/13 1 2 3 5 6", elements).replace("1500 0/", "1500 0/2 GEI 27e5 0.2 0.3/")
    fields = solved(text if elements.startswith("13") else text.replace("(7/1 3 1/)", "(7/1 3/)(19/1 1500/2 1500/)"))
    assert value(fields, "nodes", 5, "Z") == approx(-3 / 1500)
    assert value(fields, "cells", 2, "Rz") == approx(-3)


def test_c2_resists_the_tilt_of_a_stiff_raft():
    text = RAFT.replace("27Е5", "27e9").replace("1500 0", "1500 400").replace("1 6 3 1 1/R 1 1/1", "2 0 5 1 1")
    assert value(solved(text), "nodes", 2, "UY") == approx(-3 / (1500 * 2**3 / 12 + 400 * 2), rel=1e-4)


@pytest.mark.parametrize(("kind", "stiffness"), [(51, "3 100"), (56, "0 0 100 0 0 0")])
def test_springs_share_a_load_with_the_strip(kind, stiffness):
    text = strip(d1=f"{kind} 2 5/ {kind} 2 10/ {STRIP[1]}", d3=f"{STRIP[3]}/ 2 {stiffness}", d6="5 0 3 1/ 10 0 3 1")
    fields = solved(text)
    assert value(fields, "nodes", 5, "Z") == approx(-4 / (200 + 3 * D / 4**3), rel=1e-3)
    assert fields.mesh.numbered("cells").tolist() == [3, 4, 5, 6]


def framed(bars, nodes, stiffness, restraints, loads, values, **more):
    """Bars 5, 6, … on nodes 11, 12, …, beside the strip."""
    added = {1: bars, 3: stiffness, 4: nodes, 5: restraints}
    return solved(strip(**{f"d{n}": f"{STRIP[n]}/ {body}" for n, body in added.items()}, d6=loads, d7=values, **more))


def test_a_portal_frame_gives_what_lira_2024_gave():
    """The results are from docs/research/lira-api.md of the repository k3nsu1/LIRA-SAPR-."""
    bars = "10 2 11 13/ 10 2 12 14/ 10 2 13 15/ 10 2 15 14"
    nodes, fixed = "0 5 0/ 6 5 0/ 0 5 3/ 6 5 3/ 3 5 3", "11 1 2 3 4 5 6/ 12 1 2 3 4 5 6"
    fields = framed(bars, nodes, "2 S0 3E6 40 60/ 0 RO 2.5", fixed, "7 6 3 1 1/ 8 6 3 1 1", "1 10")
    moments = [value(fields, "bars", 7, "My", section=section) for section in (1, 2)]
    assert moments == approx([-23.858, 21.142], abs=6e-4)
    assert [abs(value(fields, "bars", 5, "My")), value(fields, "bars", 5, "N")] == approx([11.575, -30], abs=6e-4)


@pytest.mark.parametrize(
    ("stiffness", "EI"),
    [
        ("2 S0 3e6 20 50", 6250),
        ("2 3e5 4000 1000 900 0 0/ 0 Y 0.1 0.1 Z 0.1 0.1/ 0 RO 0.01/ 0 S8 13 9 18 0 0", 4000),
        ("2 3e5 3750 600 900 0 0/ 0 RO 0.25/ 0 S0 3e6 20 50/ 0 Mu 0.2", 3750),
    ],
)
def test_a_bar_takes_its_numbers_before_its_shape(stiffness, EI):
    fields = framed("10 2 11 12", "0 5 0/ 2 5 0", stiffness, "11 1 2 3 4 5 6", "12 0 3 1 1/ 12 0 2 1 1", "1 3")
    assert value(fields, "nodes", 12, "Z") == approx(-3 * 2**3 / 3 / EI)
    assert [value(fields, "bars", 5, name) for name in ("My", "Qz", "Mz", "Qy")] == approx([-6, 3, 6, 3])


def test_hinges_and_partial_loads_of_a_bar():
    hinges = "5 1 4 0/ 5 1 5 0/ 5 1 6 0/ 5 2 5 0/ 5 2 6 0"
    fixed, loads = "11 1 2 3 4 5 6/ 12 1 2 3 4 5 6", "5 15 3 1 1/ 5 17 3 2 2"
    fields = framed("10 2 11 12", "0 5 0/ 4 5 0", "2 S0 3e6 20 50", fixed, loads, "1 8 1/ 2 0 1 4 4", d2=hinges)
    assert [value(fields, "bars", 5, "Qz", case) for case in "12"] == approx([6, 6 / 4])


HINGED = {  # the strip's last two elements hang on nodes of their own, and rest on its far end
    "d1": "41 1 1 2 6 7/ 41 1 2 3 7 8/ 41 1 11 4 12 9/ 41 1 4 5 9 10",
    "d4": STRIP[4] + "/ 2 0 0/ 2 1 0",
    "d6": "3 19 3 1 1",
    "d7": "1 2 4 6 6",
}


@pytest.mark.parametrize("couples", ["3 1 2 3/ 11/ 8 1 2 3/ 12", "11 1 2 3/ 3/ 8 1 2 3/ 12"])
def test_coupled_nodes_make_a_hinge(couples):
    fields = solved(strip(d5=f"{STRIP[5]}/ {couples}/ 5 3/ 10 3", **HINGED))
    assert [value(fields, "cells", number, "Mx") for number in (1, 4)] == approx([-4.5, 1.5], rel=0.02)
    assert value(fields, "nodes", 11, "Z") == value(fields, "nodes", 3, "Z") == approx(-8 / D, rel=0.02)
    assert value(fields, "nodes", 11, "UY") < 0 < value(fields, "nodes", 3, "UY")


BAR = {"d1": STRIP[1] + "/ 10 2 1 2", "d3": STRIP[3] + "/ 2 S0 3e6 20 50"}


@pytest.mark.parametrize(
    ("changed", "key", "words"),
    [
        ({"d0": '2; 5/ 40; "a.mnt"'}, "document 0, row 2", "stages"),
        ({"d0": "2; 5/ 77; 1: 2;"}, "document 0, row 2", "key 77"),
        ({"d0": "2; 2"}, "document 0, key 2", "scheme"),
        ({"d0": "33; M 1 CM 100 KN 1 C 1"}, "document 0, key 33", "units"),
        ({"d1": STRIP[1] + "/ 57 1 5"}, "document 1, row 5", "type 57"),
        ({"d1": STRIP[1] + "/ 44 1 1 2 7 6"}, "document 1, row 5", "zig-zag"),
        ({"d1": STRIP[1] + "/ 42 1 1 2 99"}, "document 1, row 5", "node 99"),
        ({"d3": STRIP[3] + "/ 0 WLKE 1 WLKG 1 PLKE 0.6 PLKG 0.6"}, "document 3, row 1", "unequal"),
        ({"d3": "1 3e6 0 0.2 1500 0"}, "document 1, row 1", "type 13"),
        ({"d5": "1 1 2 3/ 7 3/ 8/ 9"}, "document 5, row 2", "coupled"),
        ({"d5": "3 1 2 3/ 11", **HINGED}, "document 5, row 2", "whole of an edge"),
        ({"d5": "3 1 2 3/ 11/ 8 1 2 3/ 12/ 12 4", **HINGED}, "document 5, row 4", "turning"),
        ({"d6": "1 16 3 1 1/ 2 88 1 1 1"}, "document 6, row 2", "temperature"),
        ({"d6": "1 1 3 1 1"}, "document 6, row 1", "imposed displacement"),
        ({"d6": "1 16 3 2 1"}, "document 6, row 1", "row 2 of document 7"),
        ({"d6": "1 15 3 1 1", "d7": "1 1 2 0.5"}, "document 6, row 1", "outside"),
        ({"d0": "2; 3", "d6": "5 0 1 1 1"}, "document 6, row 1", "scheme type 3"),
        ({"d14": "1 0 0.1"}, "document 14, row 1", "offset"),
        ({"d15": "1 2"}, "document 15, row 1", "dynamic"),
        ({"d19": "1 100 5 7"}, "document 19, row 1", "direction"),
        ({"d25": "1 2 3 -1"}, "document 25, row 1", "rigid bodies"),
        ({"d2": "5 1 5 0", **BAR}, "document 2, row 1", "only some rotations"),
        ({"d19": "5 0.6 500 0", **BAR}, "document 19, row 1", "type 10"),
        ({"d4": "0 0 0/ R 1 999999999999/ 1"}, "document 4, row 2", "limit"),
        ({"d6": "1 16 3 1 1/ R 1 2999/ 0/ R 3000 2999/ 0"}, "document 6, row 3001", "limit"),
    ],
)
def test_what_would_change_the_answer_is_refused_with_its_row(changed, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        task_model(read_task(strip(**changed)))
    assert refusal.value.key == key


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
def test_run_takes_a_task_and_keeps_its_numbers(plita, tmp_path, encoding):
    text = RAFT.replace("1 2 4 5/13 1 2 3 5 6", "2 3 5 6/13 1 3 4 6 7").replace("(4/0/", "(4/9 9/0/")
    (tmp_path / "a.txt").write_text(text + "\n(9/41 20 0 3 1 4/)(10/3 0,3 0,2 12 6 4 2/)\n", encoding, newline="\r\n")
    done = plita("run", "a.txt", "-o", "out", "--no-report")
    assert (done.status, "ДНИЩЕ" in done.out, "reinforcement data are not used" in done.err) == (0, True, True)
    summary = json.loads((tmp_path / "out/summary.json").read_text("utf-8"))
    assert summary["results"]["1"]["reaction"] == approx([0, 0, 6 * T])
    with (tmp_path / "out/nodes.csv").open(encoding="utf-8-sig") as file:
        assert {row["node"] for row in csv.DictReader(file)} == set("234567")


def test_an_old_model_gets_a_new_design(plita, tmp_path):
    model = 'lira = { task = "a.txt", concrete = { 1 = "B25" } }\ncombinations.all.factors = { 1 = 1, more = 1 }\n'
    model += 'cases.more.loads = [{ type = "pressure", on = "slab-1", value = 2 }]\n'
    model += 'design = { code = "sp-63", steel = "A500", cover = 0.025, bar = 0.01, outer = "x" }\n'
    (tmp_path / "a.toml").write_text(model + "probes.root.at = [0, 0.5, 0]")
    (tmp_path / "a.txt").write_text(strip(d7="1 0.3"))
    plita("run", "a.toml", "-o", "out", "--no-report")
    steel = json.loads((tmp_path / "out/summary.json").read_text("utf-8"))["design"]["probes"]["root"]["strength"]
    relative = (0.3 * T + 2) * 8 / (14.5e3 * 0.17**2)
    assert steel["top_x"] == approx((1 - (1 - 2 * relative) ** 0.5) * 14.5 / 435 * 0.17e6, rel=0.03)


def test_a_design_needs_a_class_of_concrete(plita, tmp_path):
    model = (EXAMPLES / "wall-design.toml").read_text("utf-8").replace('concrete = "B30"', "")
    (tmp_path / "wall.txt").write_text(strip())
    (tmp_path / "a.toml").write_text(model)
    done = plita("run", "a.toml")
    assert (done.status, "lira.concrete" in done.err) == (2, True)


def test_mixed_axes_are_pointed_out_and_can_be_aligned():
    task = read_task(strip(d1=STRIP[1].replace("R 1 3", "R 1 2") + "/ 41 1 5 10 4 9"))
    assert "lira.align" in task_model(task)[1][0]
    model, warnings = task_model(task, align=True)
    assert (model.mesh.axes, warnings) == (approx(np.tile(np.eye(3), (4, 1, 1))), [])
