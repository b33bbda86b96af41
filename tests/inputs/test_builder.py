"""A model made by calls is the model of the file with the same keys, and its mistakes show before it is run."""

import ast
import re
import runpy
import tomllib
from pathlib import Path

import numpy as np
import pytest

import plita
from plita.inputs.model import ModelTable

HERE = Path(__file__).parent
CANTILEVER = """
import plita

builder = plita.ModelBuilder("Cantilever")
builder.add_material("concrete", "B25", nu=0)
corners = [(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, "1000 mm", 0)]
builder.add_surface("slab", corners=corners, thickness="200 mm", material="concrete")
builder.add_support("wall", plane={"x": 0}, fix="clamped")
builder.set_mesh(size=0.2, estimate=False)
builder.add_load_case("people", kind="live").add_pressure(on="slab", value="10 kPa")
builder.set_combination_rule("sp-20")
"""
SLIPS = (
    'builder.add_surface("a", thicknes=0.2, material="c")',
    'builder.add_surface("a", thickness=0.2)',
    'builder.add_surface("a", thickness=[0.2], material="c")',
    'builder.add_surface("a", thickness=0.2, material="c", bedding={"c3": 1})',
    'builder.add_support(fix="welded")',
    'builder.add_load_case("a", kind="wet")',
    'builder.add_load_case("a", loads=[{"type": "pressure", "on": "slab", "level": 4}])',
    'builder.add_load_case("a").add_hydrostatic(on="slab")',
    'builder.add_load_case("a").add_presure(on="slab", value=1)',
    'builder.set_design(code="aci-318")',
    "builder.build().solve()",
    "plita.ModelBilder()",
)
MYPY = """
[mypy]
strict = True
mypy_path = {links}
follow_imports = skip
[mypy-plita,plita.api,plita.inputs.builder,plita.inputs.keys]
follow_imports = silent
[mypy-numpy.*,pyvista.*]
follow_imports_for_stubs = True
"""


@pytest.fixture
def cantilever():
    exec(CANTILEVER, names := {})
    return names["builder"]


def test_a_cantilever_agrees_with_statics(cantilever):
    results = cantilever.build().run()
    assert abs(results.at((1, 0.5, 0), "people")["Mx"]) == pytest.approx(10 * 1**2 / 2, rel=0.01)
    assert abs(results.at((2, 0.5, 0), "people")["w"]) == pytest.approx(
        1e3 * 10 * 2**4 / (8 * 30e6 * 0.2**3 / 12), 0.01
    )


def test_calls_give_the_keys_of_a_file():
    file = tomllib.loads((HERE / "every-key.toml").read_text("utf-8"))
    file |= {"modes": {"count": 2}, "second_order": {"tilt": [0.005, 0]}, "checks": {"dry": True}}
    file |= {"soil": {"level": 0, "layers": [{"thickness": 9, "unit_weight": 18, "E": "20 MPa"}]}}
    builder = plita.ModelBuilder(file["title"])
    builder.add_material("concrete", "B25", nu=0.2)
    for table in ("surfaces", "beams", "combinations", "probes", "cuts"):
        for name, keys in file[table].items():
            getattr(builder, f"add_{table[:-1]}")(name, **keys)
    for table in ("mesh", "design", "modes", "second_order", "checks", "soil"):
        for key, value in file[table].items():
            getattr(builder, f"set_{table}")(**{key: value})
    builder.add_support(**file["supports"][0])
    builder.add_joint(**file["joints"][0])
    builder.set_combination_rule("sp-20")
    for name, keys in file["cases"].items():
        case = builder.add_load_case(name)
        for load in keys["loads"]:
            getattr(case, f"add_{load['type']}")(**{key: load[key] for key in load.keys() - {"type"}})
    assert {"format": 1, **builder.to_dict()} == file | {"combine": {"rule": "sp-20"}}
    assert set(ModelTable.model_fields) - set(builder.to_dict()) == {"format", "study"}


def test_arrays_paths_and_none_are_taken_and_copied():
    builder, corners = plita.ModelBuilder(), np.eye(3)
    builder.add_surface("a", corners=corners, thickness=np.float32(0.25), material="c", size=None)
    builder.add_surface("b", file=Path("b.msh"), thickness={"levels": range(2), "values": (1, 2)}, material="c")
    corners[0, 0] = 7
    builder.to_dict()["surfaces"].clear()
    assert builder.to_dict()["surfaces"] == {
        "a": {"corners": [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "thickness": 0.25, "material": "c"},
        "b": {"file": "b.msh", "thickness": {"levels": [0, 1], "values": [1, 2]}, "material": "c"},
    }


def test_warnings_and_refusals_name_the_keys_of_a_file(cantilever):
    cantilever.add_load_case("plant").add_self_weight().add_pressure(on="slab", value=5000)
    assert [text.split(": ")[0] for text in cantilever.build().warnings] == ["cases.plant.loads[2].value"]
    cantilever.add_support(point=(0, 0, "1 kN"), fix="uz")
    cantilever.add_probe("tip", at=(2, 0, 0), on="slap")
    with pytest.raises(plita.InputError) as caught:
        cantilever.build()
    assert [mistake.key for mistake in caught.value.mistakes] == ["supports[2].point[3]", "probes.tip.on"]
    with pytest.raises(plita.InputError, match=r"cases\.plant: is given twice"):
        cantilever.add_load_case("plant")


def test_calls_add_to_a_template():
    builder = plita.ModelBuilder()
    builder.update(plita.starter("panel"))
    builder.add_probe("corner", at=(0, 0, 0), on="roof")
    with pytest.raises(plita.InputError, match=r'probes\.corner\.on: "roof" is not defined'):
        builder.build()


def test_a_failing_model_gets_advice(cantilever):
    cantilever.set_design(code="sp-63", steel="A500", cover="30 mm", bar="12 mm")
    cantilever.update({"cases": {"people": {"loads": [{"type": "pressure", "on": "slab", "value": 45}]}}})
    results = cantilever.build().run()
    assert not results.ok and "surfaces.slab.thickness" in str(results.summary["advice"])


def test_the_types_are_those_of_the_tables():
    made = runpy.run_path(str(HERE / "key_types.py"))
    stored, fresh = (ast.dump(ast.parse(text)) for text in (made["STUB"].read_text("utf-8"), made["Stub"]().text()))
    up_to_date = stored == fresh
    assert up_to_date, "Run python tests/inputs/key_types.py"


def test_mypy_passes_a_sound_script_and_finds_each_slip(tmp_path):
    mypy = pytest.importorskip("mypy.api")
    (script := tmp_path / "script.py").write_text(CANTILEVER + "\n".join(SLIPS))
    (config := tmp_path / "mypy.ini").write_text(MYPY.format(links=HERE.parents[1] / "links"))
    report = mypy.run([str(script), "--config-file", str(config), "--cache-dir", str(tmp_path)])[0]
    faulty = {script.read_text().split("\n")[int(line) - 1] for line in re.findall(r"script.py:(\d+): error", report)}
    assert faulty == set(SLIPS), report
