"""A refusal lists all of a file's mistakes, and no consequence of one as another."""

import copy
import pickle
import sys
import tomllib
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

import plita
from plita.cli import main

VALID = tomllib.loads(Path(__file__).with_name("every-key.toml").read_text("utf-8"))
SECTION = tomllib.loads((Path(__file__).parents[1] / "fixtures/format-1/section.toml").read_text("utf-8"))
SLAB = """
materials.c = { E = "30 GPa", nu = 0.2 }
surfaces.a = { corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0]], thickness = 0.2, material = "c" }
surfaces.b = { corners = [[0, 0, 1], [1, 0, 1], [1, 1, 1]], thickness = 0.2, material = "c" }
cases.dead.loads = [{ type = "self_weight" }]
combinations.uls = { kind = "ultimate", factors = { dead = 1.35 } }
probes.mid = { at = [0.7, 0.2, 0], on = "a" }
"""


def refusal(keys, read=plita.load):
    with pytest.raises(plita.InputError) as caught:
        read(keys)
    return caught.value


def keys_of(error):
    return [mistake.key for mistake in error.mistakes]


def test_values_keys_and_names_come_together(tmp_path, monkeypatch, capsys):
    text = SLAB.replace("30 GPa", "30 m").replace("thickness = 0.2", "thicknes = 0.2, size = -1", 1)
    (file := tmp_path / "slab.toml").write_text(text.replace("dead = 1", "deed = 1").replace('on = "a"', 'on = "z"'))
    error = refusal(file)
    keys = ["materials.c.E", "surfaces.a.thicknes", "surfaces.a.size", "combinations.uls.factors", "probes.mid.on"]
    assert keys_of(error) == keys == keys_of(pickle.loads(pickle.dumps(error)))
    assert (error.key, error.file, error.mistakes[3].cure) == (keys[0], str(file), 'Did you mean "dead"?')
    monkeypatch.setattr(sys, "argv", ["plita", "run", str(file)])
    with pytest.raises(SystemExit, match="2"):
        main()
    lines = capsys.readouterr().err.splitlines()
    assert [line.split(": ")[:3] for line in lines] == [["error", str(file), key] for key in keys]


def test_each_faulty_shape_is_listed():
    error = refusal(tomllib.loads(SLAB.replace("[1, 1, ", "[2, 0, ")))
    assert keys_of(error) == ["surfaces.a.corners", "surfaces.b.corners"]


def test_two_names_in_one_list():
    error = refusal(tomllib.loads(SLAB.replace("dead = 1.35", "snow = 1.5, dead = 1.35, wind = 0.9")))
    assert [each.problem for each in error.mistakes] == ['"snow" is not defined', '"wind" is not defined']


def test_a_template_and_the_tables_beside_it():
    keys = plita.starter("panel") | {"mesh": {"size": "2 kPa"}, "surfaces": {"wall": {"size": 0.2}}, "titel": "A"}
    keys["panel"] |= {"thickness": -1, "height": "tall"}
    assert sorted(keys_of(refusal(keys))) == ["mesh.size", "panel.height", "panel.thickness", "titel"]


def test_both_classes_of_a_template():
    keys = plita.starter("tank")
    keys["tank"] |= {"concrete": "B99", "steel": "A1"}
    assert keys_of(refusal(keys)) == ["tank.concrete", "tank.steel"]


def test_names_beside_a_sound_template():
    keys = plita.starter("panel") | {"probes": {name: {"at": [0, 0, 0], "on": "roof"} for name in "ab"}}
    assert keys_of(refusal(keys)) == ["probes.a.on", "probes.b.on"]


def test_a_section_file():
    keys = SECTION | {"thickness": "2 kN", "top": {"cover": 0.03}, "force": {}}
    assert keys_of(refusal(keys, plita.check_section)) == ["force", "thickness", "top.bar"]


def test_the_list_is_capped():
    keys = tomllib.loads(SLAB) | {"probes": {f"p{n}": {"at": "here"} for n in range(500)}}
    lines = str(refusal(keys)).splitlines()
    assert len(lines) == 21 and lines[19].startswith("probes.p19.at") and "more mistakes" in lines[20]


def paths(value, path=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


@pytest.mark.parametrize(
    ("valid", "read"), [(VALID, plita.load), (plita.starter("tank"), plita.load), (SECTION, plita.check_section)]
)
def test_one_mistake_gives_one_line(valid, read):
    """Each value in turn is spoilt, and each key misspelt. Renaming a part, though, orphans every use of its name."""
    refused = 0
    for *path, last in paths(valid):
        is_name = (len(path) == 1 and path[0] in ("materials", "surfaces", "beams", "cases")) or last == "name"
        for misspelt in (False, True) if isinstance(last, str) and not is_name else (False,):
            holder = reduce(getitem, path, keys := copy.deepcopy(valid))
            if misspelt:
                holder[last + "x"] = holder.pop(last)
            else:
                holder[last] = 1j
            try:
                read(keys)
            except plita.InputError as error:
                refused += 1
                assert len(str(error).splitlines()) == 1, (path, last, misspelt, str(error))
    assert refused >= len(list(paths(valid)))
