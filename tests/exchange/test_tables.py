"""`plita compare`: the layouts of tables, and what it says of them."""

import openpyxl
import pytest
import xlwt

from tests.exchange.samples import EXAMPLES, D, T, strip

# The strip under 3 t/m down and 5 t/m of pull at its end, and twice that in case 2.
TASK = strip(d6="4 19 3 1 1/ 4 19 1 2 1/ 4 19 3 1 2/ R 1 1/ 0/ 4 19 1 2 2/ R 1 1/ 0", d7="1 2 4 3 3/ 2 2 4 -5 -5")
FORCES = [[number, 25 * case, -3 * (4.5 - number) * case, 0, case] for number in (1, 2, 3) for case in (1, 2)]
MOVES = [[x + 1, -1e3 * x**2 * (12 - x) / 2 / D, 1e3 * 1.5 * x * (8 - x) / D, 1] for x in (2, 4)]
HEADINGS = {
    "ru": ("Таблица усилий (пластины)", "№ элем", "Nx\n(т/м**2)", "Mx\n((т*м)/м)", "My\n((т*м)/м)", "№ загруж"),
    "uk": ("Зусилля (пластини)", "№ елем", "Nx (т/м²)", "Мх (т·м/м)", "Му (т·м/м)", "№ завант"),
    "en": ("Forces (plates)", "Element No.", "Nx, tf/m2", "Mx, tf*m/m", "My, tf*m/m", "Load case"),
}
PLAIN = "Element;Nx (t/m2);Mx (t*m/m);My (t*m/m);Case\n"


def lines(rows, mark=";"):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def page(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{cell or '&nbsp;'}" for cell in row) for row in rows) + "</table>"


def save(path, sheets):
    book = xlwt.Workbook() if path.suffix == ".xls" else openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if path.suffix == ".xls" else book.create_sheet(name)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell) if path.suffix == ".xls" else sheet.cell(i + 1, j + 1, cell)
    book.save(path)


@pytest.fixture
def compare(plita, tmp_path):
    (tmp_path / "a.txt").write_text(TASK)

    def run(text, *options):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return plita("compare", "a.txt", "table.csv", *options)

    return run


def test_the_wall_agrees_with_lira_2024(plita, tmp_path):
    done = plita("compare", EXAMPLES / "wall.txt", EXAMPLES / "wall-forces.csv", "--tolerance", "0.25%")
    assert (done.status, "All 44 compared" in done.out, "nothing" in done.out) == (0, True, False)
    rows = (EXAMPLES / "wall-forces.csv").read_text("utf-8").replace("23,0;-23,3", "-;-")  # they have three digits
    (tmp_path / "b.csv").write_text(rows, "utf-8")
    assert plita("compare", EXAMPLES / "wall.txt", "b.csv", "--tolerance", "0.01%").status == 0


@pytest.mark.parametrize("language", HEADINGS)
@pytest.mark.parametrize(
    "form", [".xls", ".xlsx", "html cp1251", "html utf-8", "; cp1251", "; utf-8-sig", "\t utf-16", ", utf-8"]
)
def test_formats_languages_and_encodings(plita, tmp_path, language, form):
    (tmp_path / "a.txt").write_text(TASK)
    title, *headings = HEADINGS[language]
    body = [[row[0] if row[-1] == 1 else "", *row[1:]] for row in FORCES]
    path = tmp_path / f"table{form if form[0] == '.' else '.xls'}"  # the name of a file may lie
    if form[0] == ".":
        save(path, {"Лист1": [[title], [], headings, *body]})
    else:
        mark, encoding = form.split(" ")
        body = [[str(cell).replace(".", "." if mark == "," else ",") for cell in row] for row in body]
        quoted = [f'"{heading}"' for heading in headings]
        text = page([[title], headings, *body]) if mark == "html" else lines([[title], [], quoted, *body], mark)
        path.write_text(text.replace("²", "2") if encoding == "cp1251" else text, encoding, newline="\r\n")
    done = plita("compare", "a.txt", path, "--tolerance", "0.001%")
    assert (done.status, "All 18 compared" in done.out, done.err) == (0, True, "")


def test_a_sheet_for_each_case(plita, tmp_path):
    (tmp_path / "a.txt").write_text(TASK)
    sheets = {f"Загружение {case}": [row[:-1] for row in FORCES if row[-1] == case] for case in (1, 2)}
    save(tmp_path / "a.xlsx", {name: [HEADINGS["ru"][1:-1], *rows] for name, rows in sheets.items()})
    assert "All 18 compared" in plita("compare", "a.txt", "a.xlsx").out


STANDARD = [["1_", "1 - C", "2 - C"], ["", "1", "2"], ["", "6", "7"], ["", "1 - ЗАГРУЖЕНИЕ 1"]]
STANDARD += [["MX", -10.5 * T, -7.5 * T], ["SZ", "0", "4"], ["QX", 3, 3], ["", "2 - СНЕГ"], ["MX", -21 * T, -15 * T]]
UNITS = (
    "Единицы измеpения pаспpеделенных моментов: (кН*м)/м\nЕдиницы измеpения pаспpеделенных пеpеpезывающих сил: т/м\n"
)
MOVED = "Единицы измеpения линейных пеpемещений: мм\nЕдиницы измеpения угловых пеpемещений: RD*1000\n"
ACROSS = [
    ["1_", 3, 5],
    ["", "1 - ЗАГРУЖЕНИЕ 1"],
    *([name, *(row[at] for row in MOVES)] for at, name in ((1, "Z"), (2, "UY"))),
]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (f"<pre>{UNITS}</pre>{page(STANDARD)}", 6),
        (UNITS + lines(STANDARD, "  "), 6),
        (f"<pre>{MOVED}</pre>{page(ACROSS)}", 4),
        ("Node  Z (mm)  UY (rad*1000)  Load case\n" + lines(MOVES, "  "), 4),
        ("№ вузла;Z;UY;№ завант\n;мм;мрад;\n" + lines(MOVES), 4),
        ("Job 12; sheet 1; 2026\nNode,Z (mm),Case\n5,-32,1\n", 1),
        ("Job 12\nSheet 1\n2026 г.\nNode;Z (mm)\nLoad case 2\n5;-64,0\n", 1),
        ("Node,Z (m),Case\n5,-3.2E-02,1\n5.0E+00,-6.4E-02,2.00\n", 2),
        ("Element,Nx (MPa),Nx (kN/m),Case\n" + f"1,{25 * T / 1000},{5 * T},1\n", 2),
        (PLAIN + lines(FORCES[:3]) + "\nPage 2\n" + PLAIN + lines([["", *FORCES[3][1:]]]), 12),
        ("Case;Element;Mx (t*m/m)\n2;1;-21\n;2;-15\nLoad case 1\nNode;Z (mm)\n5;-32\n", 3),
        ("Element;Case;Mx (t*m/m)\n1;2;-21\n\nКоординаты узлов\n№ узла;X (м);Y (м);Z (м)\n5;4;0;0\n", 1),
        ("ЭЛМ;НС;КРТ;СТ;КС;Г;MX (т*м/м);ЗАГРУЖЕНИЯ\n1;1;2;1;;A1;-31,5;1-2\n;1;4;1;;B1;10,5;1,-2\n", 2),
    ],
)
def test_layouts(compare, text, count):
    done = compare(text, "--tolerance", "0.001%")
    assert (done.status, f"All {count} compared" in done.out, "nothing" in done.out) == (0, True, False)
    assert ("'SZ' is no quantity" in done.err) == ("SZ" in text)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda n, m: (n, -m, 0), "Mx has the opposite sign"),
        (lambda n, m: (n, m * T, 0), "Mx is 9.81 times ours"),
        (lambda n, m: (n, -1000 * m, 0), "Mx is 1,000 times ours: check its unit, and has the opposite sign"),
        (lambda n, m: (n * 0.2, m, 0), "Nx is ours times the thickness"),
        (lambda n, m: (n, 0, m), "Mx is zero throughout"),
        (lambda n, m: (n, 0, m), "My matches our value along the other axis"),
        (lambda n, m: (n, 1.1 * m, 0), "Mx is 1.1 times ours throughout"),
    ],
)
def test_a_whole_column_is_diagnosed(compare, change, words):
    done = compare(PLAIN + lines([row[0], *change(*row[1:3]), row[4]] for row in FORCES))
    assert (done.status, words in done.out) == (1, True)


def test_one_miss_is_shown_where_it_is_and_the_tolerance_is_of_the_largest_value(compare):
    table = PLAIN + lines([*FORCES, [3, 25, -4.5 - 0.02 * 21, 0, 1]])
    done = compare(table)
    assert (done.status, "1 of 21 numbers differ" in done.out, "throughout" in done.out) == (1, True, False)
    assert any("+2.00%" in line and "element 3, load 1, at (2.5, 0.5, 0)" in line for line in done.out.split("\n"))
    assert compare(table, "--tolerance", "2.1%").status == 0


def test_rows_and_columns_that_match_nothing_are_reported(compare):
    rows = "1;1;-10.5;7;1\n9;1;1;7;1\n10;1;1;7;1\n1;1;1;7;3\n1;4;1;7;1\nmax;;-21;7;\n"
    done = compare("Element;Section;Mx (t*m/m);Moment Y;Case\n" + rows)
    assert (done.status, "Rows that match nothing: 5" in done.out) == (0, True)
    for words in ("2 rows match nothing: the model has no such plate", "no such case", "centre", "row 7", "'Moment Y'"):
        assert words in done.err


def test_a_blank_value_is_pointed_out(compare):
    done = compare(PLAIN + "1;25;;0;1\n2;25;-;0;1\n")
    assert ("All 4 compared" in done.out, "in 1 of the rows (first: row 2)" in done.err) == (True, True)


@pytest.mark.parametrize("heading", ["Point;Z (mm);Case", "Element;Moment;Case"])
def test_rows_under_unknown_headings_are_counted(compare, heading):
    done = compare(PLAIN + lines(FORCES) + f"{heading}\n3;-10;1\n4;-20.5;1\n")
    assert (done.status, "All 18 compared" in done.out, "match nothing: 2" in done.out) == (0, True, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "holds no displacements or forces"),
        (PLAIN, "holds no displacements or forces"),
        (PLAIN + "1;-;-;-;1\n", "holds no displacements or forces"),
        (PLAIN + "99;1;2;3;1\n", "none of the table's 1 rows"),
        (PLAIN + "1;25;10.май;0;1\n", "row 2, Mx: '10.май' is not a number"),
        ("Element,Mx (t*m/m),Case\n1,-10,5,1\n", "more cells"),
        ("Node;Z (mm);Node;Z (mm)\n1;0;5;-32\n", "same heading twice"),
        ("Node;Z (kN);Case\n5;-32;1\n", "not a unit of displacements"),
        ("Node;Z (mm)\n5;-32\n", "--case"),
    ],
)
def test_a_table_that_cannot_be_compared_is_refused(compare, text, words):
    done = compare(text)
    assert (done.status, words in done.err, "table.csv" in done.err) == (2, True, True)


def test_options_name_the_case_and_the_columns(compare):
    done = compare("Point;Sag\n5;-6.4\n", "--case", "2", "--column", "Point=Node", "--column", "Sag=Z (cm)")
    assert (done.status, "All 1 compared" in done.out) == (0, True)


def test_the_page_has_pictures_and_keeps_text_as_text(compare, tmp_path):
    compare("Element;Mx (t*m/m);<script>;Case\n1;10.5;1;1\n2;7.5;1;1\n", "--page", "a.html")
    text = (tmp_path / "a.html").read_text("utf-8")
    assert (text.count("data:image/png"), "<script" in text, "opposite sign" in text) == (1, False, True)
    assert compare(PLAIN + lines(FORCES), "--page", "a.txt").status == 2
    assert (tmp_path / "a.txt").read_text() == TASK
