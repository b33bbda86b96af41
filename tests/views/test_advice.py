"""Following the advice makes a failing model hold."""

import io
import json
import tomllib
import zipfile

import pytest
from typer.testing import CliRunner

import plita
from plita.advice import trials
from plita.cli import app
from plita.inputs.key_paths import steps_of, with_value
from plita.views.advice import typed
from plita.views.languages import Words
from plita.views.report import output

from .failing_models import EN, SNIP, SP, flat_slab, panel, raft, ribbed_slab, round_tank, tank
from .untranslated import blank_pictures


def followed(keys, changes):
    for key, value in changes.items():
        keys = with_value(keys, steps_of(key), value)
    return keys


def mm(value):
    return float(value.removesuffix(" mm"))


@pytest.mark.parametrize(
    ("build", "code", "bars"),
    [
        (panel, EN, "12/200"),
        (round_tank, SNIP, "12/200"),
        (raft, SNIP, "12/200"),
        (tank, SNIP, None),
        (flat_slab, SNIP, None),
        (ribbed_slab, SP, None),
    ],
)
def test_a_model_that_follows_the_advice_holds(build, code, bars):
    keys = build(code, bars)
    results = plita.load(keys).run()
    advice = results.advice()
    assert not results.ok and advice["proof"] == "proved" and advice["remaining"] == []
    assert plita.load(followed(keys, advice["changes"])).run().ok
    own = [measure["mends"] for measure in advice["measures"] if not measure["follows"]]
    failed = {(check["check"], check["subject"]) for check in results.summary["checks"] if not check["ok"]}
    assert {(check["check"], check["subject"]) for mends in own for check in mends} == failed
    worst = [mends[0]["utilisation"] for mends in own]
    assert worst == sorted(worst, reverse=True) and len(advice["measures"]) <= 7


def test_the_thickness_is_not_much_more_than_the_least_that_holds():
    keys = raft(SP)
    ((key, value),) = plita.load(keys).run().advice()["changes"].items()
    assert key == "surfaces.raft.thickness"
    assert not plita.load(followed(keys, {key: f"{0.8 * mm(value)} mm"})).run().ok


def test_nothing_is_solved_until_the_advice_is_asked_for_nor_for_a_large_model(monkeypatch):
    monkeypatch.setattr(trials, "_run", None)
    keys = panel(SP)
    model = plita.load(keys)
    keys["panel"]["thickness"] = "a later slip"
    results = model.run()
    assert results.summary["advice"]["proof"] == "not tried" and "NOT tried" in results._repr_html_()
    monkeypatch.setattr(trials, "BUDGET", 1000)
    assert results.advice()["proof"] == results.summary["advice"]["proof"] == "too large"
    assert mm(results.advice()["changes"]["panel.thickness"][0]) > 150
    holding = plita.load(plita.starter("panel") | {"mesh": {"size": 1}}).run()
    assert holding.ok and holding.advice() is None and holding.summary["advice"] is None


def test_what_no_key_mends_is_said_in_words_and_is_never_proved():
    advice = plita.load(raft(SP) | {"checks": {"bearing": {"limit": 20}}}).run().advice()
    first, second = advice["measures"]
    assert not first["changes"] and "Widen the base" in first["words"] and second["changes"]
    assert advice["proof"] == "still fails" and [check["check"] for check in advice["remaining"]] == ["bearing"]


def test_the_terminal_gives_the_verdict_and_then_lines_to_type(tmp_path):
    text = plita.templates.starter("panel").replace('"300 mm"', '"140 mm"') + '[design]\nbars = { all = "10/200" }\n'
    (file := tmp_path / "wall.toml").write_text(text + "[mesh]\nsize = 0.8\n", "utf-8")
    done = CliRunner().invoke(app, ["run", str(file), "--no-report", "-o", str(tmp_path / "out")])
    advice = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))["advice"]
    assert done.exit_code == 1 and done.output.index("Checks that FAIL") < done.output.index("Proved")
    assert all(f"{key} = {json.dumps(value)}" in done.output for key, value in advice["changes"].items())
    assert "design.bars.top_y" in advice["changes"]


def test_the_report_and_the_workbook_give_the_list_in_their_language(tmp_path, monkeypatch):
    monkeypatch.setattr(output, "rendering", blank_pictures)
    results = plita.load(raft(SP, "12/200")).run()
    results.write(tmp_path, language="ru")
    page = (tmp_path / "report.html").read_text("utf-8").partition("<nav>")[0].replace("&#34;", '"')
    with zipfile.ZipFile(io.BytesIO((tmp_path / "results.xlsx").read_bytes())) as book:
        sheets = book.read("xl/sharedStrings.xml").decode()
    lines = [
        line for measure in results._outcome.advice.measures for line in typed(measure, results._outcome, Words("ru"))
    ]
    assert any(line.endswith("# нижняя, со стороны грунта, вдоль X (bottom_x)") for line in lines)
    assert tomllib.loads("\n".join(lines))["design"]["bars"]
    assert all(text in where for where in (page, sheets) for text in (*lines, "Подтверждено"))
