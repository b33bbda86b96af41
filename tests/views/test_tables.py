"""The CSV files, the workbook and the drawing, read back by other programs."""

import csv
import re

import ezdxf
import numpy as np
import openpyxl
import pytest

from plita.views import csv_files
from plita.views.csv_files import write_csv
from plita.views.languages import Words
from plita.views.report import workbook

from .wall import BASE_MOMENT, BEAM, CASE, COMBINATION, CUT, HEIGHT, PROBE, SURFACE, TITLE, WIDTH

TABLES = [
    "bars",
    "beams",
    "checks",
    "cuts",
    "elements",
    "envelope",
    "line_envelope",
    "line_reactions",
    "members",
    "nodes",
    "reactions",
    "steel",
    "supports",
    "utilisation",
]
COUNTS = {"node", "element", "bar", "bars"}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, strict=True))


def test_a_full_run_writes_these_files(written):
    others = {".plita-files", "summary.json", "results.vtu", "report.html", "results.xlsx", "bars.dxf"}
    assert {path.name for path in written.iterdir()} == others | {f"{name}.csv" for name in TABLES}


@pytest.mark.parametrize("name", TABLES)
def test_a_csv_file_has_units_in_its_headings_and_no_formula(wall, written, name):
    read, table = rows(written / f"{name}.csv"), wall.table(name)
    assert list(read[0]) == list(table)
    for heading, column in table.items():
        cells = [row[heading] for row in read]
        if column.dtype == object:
            assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
            assert [cell.removeprefix("'") for cell in cells] == column.tolist()
        else:
            assert heading in COUNTS or re.search(r" \([^()]+\)$", heading)
            np.testing.assert_allclose(np.array(cells, float), column, atol=1e-6 * np.abs(column).max() + 1e-10, rtol=0)


def test_the_tables_agree_with_statics(written):
    def under_water(name):
        return [row for row in rows(written / f"{name}.csv") if row["load"] == f"'{CASE}"]

    base = [float(row["My (kN·m/m)"]) for row in under_water("nodes") if row["Z (m)"] == "0"]
    assert np.mean(base) == pytest.approx(-BASE_MOMENT, rel=0.01)
    assert sum(float(row["Ry (kN)"]) for row in under_water("reactions")) == pytest.approx(-5 * HEIGHT**2 * WIDTH)
    least = min(rows(written / "envelope.csv"), key=lambda row: float(row["My min (kN·m/m)"]))
    assert float(least["My min (kN·m/m)"]) == pytest.approx(-1.1 * BASE_MOMENT, rel=0.02)
    assert least["My min under"] == f"'{COMBINATION}"


def test_numbers_of_every_size_are_written_as_python_writes_them(tmp_path, monkeypatch):
    monkeypatch.setattr(csv_files, "ROWS_AT_ONCE", 70)
    noise = np.random.default_rng(0).uniform(-1, 1, 200)
    columns = {f"e{power}": noise * 10.0**power for power in range(-12, 16)}
    columns |= {"X (m)": 6e6 + noise, "node": np.arange(-100, 100) * 1000, "odd": np.r_[np.inf, np.nan, noise[2:]]}
    write_csv(tmp_path / "a.csv", [columns, columns])
    read = rows(tmp_path / "a.csv")
    for heading, column in columns.items():
        cells = [row[heading] for row in read]
        step = 1e-6 if heading in ("X (m)", "node", "odd") else max(1e-6 * np.abs(column).max(), 1e-10)
        np.testing.assert_allclose(np.array(cells, float), np.tile(column, 2), rtol=0, atol=0.51 * step)
    write_csv(tmp_path / "a.csv", [{"a": np.array([0, -0.0, -1e-9, 0.05, -10.5, 100, 9.9999999])}])
    assert [row["a"] for row in rows(tmp_path / "a.csv")] == ["0", "0", "0", "0.05", "-10.5", "100", "10"]


def test_the_workbook_keeps_names_as_text_and_numbers_as_numbers(wall, written):
    book = openpyxl.load_workbook(written / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"} and not any(cell.hyperlink for cell in cells)
    texts = {cell.value.strip() for cell in cells if cell.data_type == "s"}
    assert {TITLE, SURFACE, CASE, COMBINATION, PROBE, CUT, BEAM} <= texts
    probe = dict(zip(*list(book["Probes"].values)[:2], strict=True))
    assert probe["My (kN·m/m)"] == pytest.approx(-BASE_MOMENT, rel=0.01)
    assert {f"{name}.csv" for name in TABLES} <= set(book.sheetnames)
    assert book["nodes.csv"].max_row == 1 + len(wall.points) * len(wall.loads)


def test_a_table_too_large_for_the_workbook_is_named_and_not_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_CELLS", 10)
    large = {name: iter([{"a (m)": np.arange(count) / 2}]) for name, count in (("long", 11), ("short", 4))}
    workbook.write_workbook(tmp_path / "a.xlsx", "", "", [], large, Words("en"))
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Contents", "short.csv"]
    assert ("long.csv", None, "Too large for this workbook: see long.csv.") in book["Contents"].values


def test_the_drawing_is_to_scale_and_has_the_bars_of_the_schedule(written):
    drawing = ezdxf.readfile(written / "bars.dxf")
    assert not drawing.audit().has_errors and drawing.units == ezdxf.units.MM
    space = drawing.modelspace()
    sizes = [np.ptp(line.get_points("xy"), axis=0) for line in space.query('LWPOLYLINE[layer=="OUTLINE"]')]
    np.testing.assert_allclose(sizes, [[1000 * WIDTH, 1000 * HEIGHT]] * 4)
    title, seen = list(space.query('TEXT[layer=="TEXT"]'))[-2:]
    assert seen.dxf.text == "seen from the face: inside (top)" and "vertical" in drawing.layers.get("TOP_Y").description
    assert title.dxf.text == "=1+1 <i>%%%%%%c∖P"  # %%% is one % to a CAD program
    schedule = rows(written / "bars.csv")
    assert any(row["part"] != "base" for row in schedule)
    for row in schedule:
        texts = " | ".join(text.dxf.text for text in space.query(f'TEXT[layer=="{row["layer"].upper()}"]'))
        bars = f"Ø{row['diameter (mm)']}/{row['spacing (mm)']}"
        assert f"{row['face']}, {row['direction']} ({row['layer']})" in texts
        assert (f"{bars} everywhere" if row["part"] == "base" else f"{row['bars']} {bars}") in texts
