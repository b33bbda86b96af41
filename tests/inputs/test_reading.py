import pytest

import plita
from plita.inputs.units import parse_quantity

MODEL = """format = 1
title = "Стена"  # резервуар
[materials."бетон"]
class = "В20"
[surfaces.wall]
corners = [[0, 0, 0], [3, 0, 0], [3, 0, 2], [0, 0, 2]]
thickness = "20 см"
material = "бетон"
divisions = [2, 2]
[[supports]]
plane = { z = 0 }
fix = "clamped"
[cases.wind]
loads = [{ type = "pressure", on = "wall", value = 1 }]
"""


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("24mm", "m", 0.024),
        ("2,4 см", "m", 0.024),
        ("200\xa0mm", "m", 0.2),
        ("30 000 MPa", "kPa", 3e7),
        ("2.7e6 tf/m2", "kPa", 2.7e6 * 9.80665),
        ("4,5 тс/м²", "kPa", 4.5 * 9.80665),
        ("3,436 тс/м2", "kPa", 3.436 * 9.80665),
        ("5 kgf/cm3", "kN/m3", 49033.25),
        ("30 N/mm^2", "kPa", 3e4),
        ("−12 kN·m/m", "kN*m/m", -12),
        ("2%", "", 0.02),
        ("30°", "deg", 30),
    ],
)
def test_quantities(text, unit, value):
    assert parse_quantity(text, unit) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,200 mm", "ambiguous"),
        ("2 kN", "wrong dimension"),
        ("2 ft", "not a known unit"),
        ("thick", "number"),
        ("nan", "number"),
    ],
)
def test_bad_quantities(text, words):
    with pytest.raises(ValueError, match=words):
        parse_quantity(text, "m")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_reads_the_same_however_it_is_saved(tmp_path, encoding, newline):
    (path := tmp_path / "мои модели" / "стена 1.toml").parent.mkdir()
    path.write_bytes(MODEL.replace("\n", newline).encode(encoding))
    summary = plita.load(path).run().summary
    assert summary["title"] == "Стена"
    assert summary["results"]["wind"]["reaction"][1] == pytest.approx(-6)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"20 см"', "nan", "surfaces.wall.thickness: nan is out of range"),
        ('"20 см"', "20 cm", "not valid TOML.*straight quotes"),
        ('"20 см"', "true", "surfaces.wall.thickness: must be a number"),
        ("format = 1", "format = 2", "needs a later Plita"),
        ('"pressure"', '"presure"', r'cases.wind.loads\[1\].type.*Did you mean "pressure"'),
        ('on = "wall"', 'on = "wal"', r'loads\[1\].on.*Did you mean "wall"'),
        ('"clamped"', '"clampd"', r'supports\[1\].fix.*Did you mean "clamped"'),
        ("В20", "B22", "materials.бетон.class"),
        ("[3, 0, 2], [0, 0, 2]", "[0, 0, 2], [3, 0, 2]", "surfaces.wall.corners"),
        ("[2, 2]", "[2000, 2000]", "surfaces.wall.divisions.*limit"),
        ("[cases.wind]", "[case.wind]", 'Did you mean "cases"'),
        ("[2, 2]", "[" * 5000 + "]" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[:12],
)
def test_one_message_names_the_file_the_key_and_the_cure(tmp_path, old, new, words):
    (path := tmp_path / "a.toml").write_text(MODEL.replace(old, new), "utf-8")
    with pytest.raises(plita.InputError, match=words) as refusal:
        plita.load(path).run()
    assert str(refusal.value).startswith(str(path))


def test_no_break_spaces_between_keys_and_values(tmp_path):
    (path := tmp_path / "a.toml").write_text(MODEL.replace(" ", "\xa0"), "utf-8")
    assert plita.load(path).run().summary["results"]["wind"]["reaction"][1] == pytest.approx(-6)


def test_an_implausible_value_names_the_likely_unit(tmp_path):
    (path := tmp_path / "a.toml").write_text(MODEL.replace('"20 см"', "200"), "utf-8")
    assert plita.load(path).warnings == (
        'surfaces.wall.thickness: 200 m is unusual, and was used as given. If you meant mm, write "200 mm".',
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a." * 50_000 + "b = 1", "nested too deeply"),
        ("a = " + "[" * 40 + "]" * 40, "nested too deeply"),
        ("#" * 10_000_001, "larger than 10 MB"),
        (
            MODEL.replace("[2, 2]", "[200, 200]")
            + "".join(f'[cases.c{n}]\nloads = [{{ type = "self_weight" }}]\n' for n in range(300)),
            "40,000 elements; with 301 loads to solve the limit is 33,222",
        ),
    ],
    ids=["dotted", "brackets", "size", "results"],
)
def test_limits(tmp_path, text, words):
    (path := tmp_path / "a.toml").write_text(text, "utf-8")
    with pytest.raises(plita.InputError, match=words):
        plita.load(path).run()
