"""No view says that every check holds while one was not made."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path

import ezdxf
import pytest
from rich.console import Console

import plita
from plita.api import Results
from plita.checks.results import CheckKind, CheckResult
from plita.views.report import output
from plita.views.terminal import print_summary
from plita.views.viewer.slides import result_slides
from plita.views.vtu import read_vtu

from .test_report import Page
from .untranslated import blank_pictures
from .wall import wall_keys

WHY, CURE = "Its <size> is unknown.", "Give it."
GAPS = tuple(CheckResult.not_checked(CheckKind.PUNCHING, f"=pile {n}", WHY, CURE) for n in range(8))


def printed(results):
    print_summary(Console(file=(text := io.StringIO()), width=500), results._outcome)
    return text.getvalue()


def with_checks(results, checks):
    return Results(replace(results._outcome, checks=tuple(checks)), {}, Path())


@pytest.mark.parametrize(
    ("language", "holds", "missing"),
    [
        ("en", "very check holds", "Checks NOT MADE: 8"),
        ("uk", "Усі перевірки виконуються", "НЕ ПРОВЕДЕНО перевірок: 8"),
    ],
)
def test_every_view_lists_what_was_not_checked(wall, tmp_path, monkeypatch, language, holds, missing):
    monkeypatch.setattr(output, "rendering", blank_pictures)
    results = with_checks(wall, (*wall._outcome.verdicts, *GAPS))
    results.write(tmp_path, language=language)
    assert results.ok and results.unchecked[0] == {"check": "punching", "subject": "=pile 0", "why": WHY, "cure": CURE}
    assert json.loads((tmp_path / "summary.json").read_text("utf-8"))["unchecked"] == list(results.unchecked)
    rows = list(csv.DictReader((tmp_path / "unchecked.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 8 and rows[7]["subject"] == "'=pile 7"
    first_page = Page(tmp_path).text.partition("Зміст" if language == "uk" else "Contents")[0]
    workbook = zipfile.ZipFile(tmp_path / "results.xlsx").read("xl/sharedStrings.xml").decode()
    drawing = " ".join(text.dxf.text for text in ezdxf.readfile(tmp_path / "bars.dxf").modelspace().query("TEXT"))
    assert all(missing in text and holds not in text for text in (first_page, workbook, drawing))
    assert first_page.count(WHY) == 1 and "=pile 7" in workbook
    saved = result_slides(read_vtu(tmp_path / "results.vtu")).make("", "utilisation", False).subtitle
    for text in (printed(results), repr(results), results._repr_html_(), saved):
        assert "Checks NOT MADE: 8" in text and "very check holds" not in text
    assert f"=pile 5 and 2 more). {WHY} {CURE}" in printed(results) and "&lt;size&gt;" in results._repr_html_()


def test_a_failure_does_not_hide_what_was_not_checked(wall):
    results = with_checks(wall, (CheckResult(CheckKind.BEARING, "", 1.003), GAPS[0]))
    assert "Checks that FAIL: 1 of 1. Checks NOT MADE: 1" in repr(results) and "100.3%" in printed(results)


def test_a_model_with_no_checks_says_so_even_if_its_mesh_is_accurate():
    keys = {key: value for key, value in wall_keys().items() if key not in ("design", "combinations")}
    plain = plita.load(keys | {"mesh": {"size": 1}}).run()
    for results in (plain, with_checks(plain, [CheckResult(CheckKind.MESH_ACCURACY, "", 0.5)])):
        assert all("nothing was checked" in text for text in (printed(results), repr(results), results._repr_html_()))


def test_a_study_names_what_was_not_checked_with_its_least_thickness():
    from plita.studies.least import least_thicknesses
    from plita.studies.plan import read_plan
    from plita.studies.variant import _row

    plan = read_plan(plita.starter("panel") | {"study": {"panel.thickness": [0.2, 0.3]}})
    summary = {"ok": True, "checks": [{"check": "shear", "subject": "wall", "utilisation": 0.5}], "warnings": []}
    row = _row(summary | {"unchecked": [{"check": "punching"}] * 2, "extremes": {}, "results": {}})
    (least,) = least_thicknesses(plan, [row | {"variant": number} for number in (1, 2)])
    assert row["status"] == "ok" and row["not checked"] == "punching"
    assert least.thickness == 200 and least.remark.startswith("NOT CHECKED with it: punching.")
