"""A design code is one package: nothing else names it, and a new one needs only its registration."""

import ast
import subprocess
import sys
from pathlib import Path
from typing import ClassVar

import numpy as np
import pytest

import plita
from plita.design.codes import CODES
from plita.design.materials import Concrete, Steel
from plita.design.settings import Block, Code, Crack, Reliability
from plita.errors import InputError
from plita.inputs.design import DesignTable
from plita.loads.rules import KINDS, RULES

ROOT = Path(__file__).parents[2]
SOURCE = [path for folder in (ROOT / "links" / "plita").iterdir() for path in (folder, *folder.glob("**/*.py"))]
SOURCE = sorted({path.resolve() for path in SOURCE if path.suffix == ".py"})
REGISTRY = ROOT / "design" / "codes" / "__init__.py"


def words_in(path):
    """Names, imported modules and string constants."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        for field in ("id", "attr", "name", "module", "value"):
            if isinstance(word := getattr(node, field, None), str):
                yield word


def test_no_code_is_named_outside_its_package():
    assert {REGISTRY, ROOT / "checks" / "results.py"} <= set(SOURCE)
    found = []
    for path in (path for path in SOURCE if path != REGISTRY):
        words = set(words_in(path))
        for code in CODES.values():
            package = code.__module__.rpartition(".")[0]
            if path.parent != REGISTRY.parent / (folder := package.rpartition(".")[2]):
                own = {code.__name__, type(code.soil).__name__, "eurocode", *[folder] * (folder != "snip")}
                found += [(path.name, word) for word in words if word in own or package in word or code.name in word]
    assert found == []


def test_every_load_rule_has_factors_for_every_kind():
    assert all(rule.factors.keys() == KINDS.keys() for rule in RULES.values())
    assert {code.load_rule for code in CODES.values()} <= RULES.keys()


def test_a_plain_analysis_imports_no_members_or_punching():
    script = (
        "import sys, plita.api, plita.checks.run;"
        "sys.exit([m for m in sys.modules if m.startswith('plita.design') and"
        " m.endswith(('members', 'punching', 'deflection'))] or 0)"
    )
    assert not subprocess.run([sys.executable, "-c", script], check=False).returncode


class Tiny(Code):
    """Plates alone, with round numbers."""

    name, title, class_letter = "tiny", "Tiny", "K"
    notation: ClassVar = {}
    clauses: ClassVar = dict.fromkeys(("bending", "tension", "compression", "limit", "twist", "minimum"), "1")
    critical_section, diameters = 1, (10, 12, 16)
    reliability = Reliability(lambda factor: "")

    def concrete(self, name):
        return Concrete(name, 20e3, 1e3, 30e3, 2e3, 30e6)

    def steel(self, name, bar):
        return Steel(name, 400e3, 400e3, 400e3, 500e3, 200e6)

    def block(self, basis, sheet=None):
        if sheet:
            sheet.given("", ξR=0.5)
        return Block(basis.concrete.fc, 0.5, 0.8, 0.0035, 0.5, 0.1)

    def least_moment(self, strips, M, P, sheet=None):
        return M

    def buckling_force(self, basis, strips, M, P, sheet=None):
        return np.full_like(P, np.inf)

    def minimum(self, basis, strips, stressing, sheet=None):
        if sheet:
            sheet.step("Minimum steel", "As,min", 0.001 * strips.h, "mm²/m")
        return 0.001 * strips.h

    def cracking(self, basis, strips, M, N, sheet=None):
        return 0 * M

    def crack(self, basis, strips, M, N, sheet=None):
        return Crack(*[0 * M] * 6)

    def shear(self, basis, shear, sheet=None):
        return np.hypot(*shear.Q) / (basis.concrete.fct * shear.h)

    def widest_spacing(self, h):
        return 0 * h + 0.3

    def least_gap(self, position):
        return 0.03

    def anchorage(self, concrete, steel, bar, h, position):
        return 40 * bar

    def most_steel(self):
        return 0.03

    def stress_limits(self, basis):
        return {}


@pytest.fixture
def slab(monkeypatch):
    """A strip on a span of 4 m, with M = 40 kN·m/m, and a post that stands on it and carries nothing."""
    monkeypatch.setitem(CODES, Tiny.name, Tiny)
    corners = [[0, 0, 0], [4, 0, 0], [4, 1, 0], [0, 1, 0]]
    return {
        "materials": {"concrete": {"class": "K30", "nu": 0}},
        "mesh": {"size": 0.25, "estimate": False},
        "surfaces": {"slab": {"corners": corners, "thickness": 0.2, "material": "concrete"}},
        "beams": {"post": {"line": [[1, 0.5, 0], [1, 0.5, 1]], "material": "concrete", "width": 0.2, "height": 0.2}},
        "supports": [{"line": [[x, 0, 0], [x, 1, 0]], "fix": ["uz"] if x else "pinned"} for x in (0, 4)],
        "cases": {"load": {"loads": [{"type": "pressure", "on": "slab", "value": 20}]}},
        "combinations": {"uls": {"factors": {"load": 1}}, "sls": {"factors": {"load": 0.5}, "kind": "long_term"}},
        "design": {"code": "tiny", "steel": "S400", "cover": "24 mm", "bar": "12 mm"},
    }


def test_a_fourth_code_designs_a_slab_and_borrows_nothing(slab):
    results = plita.load(slab | {"checks": {"deflection": [{"on": "slab", "span": 4}]}}).run()
    (surface,) = results._outcome.reinforcement.surfaces
    by_the_block = (1 - np.sqrt(1 - 2 * 40 / (20e3 * 0.17**2))) * 20e3 * 0.17 / 400e3
    assert surface.plate.strength[:, 0].max() == pytest.approx(by_the_block, rel=0.01)
    lacking = {(one["check"], one["subject"]) for one in results.unchecked if "no clauses of Tiny" in one["why"]}
    assert lacking == {("strength", "post"), ("punching", "slab"), ("deflection", "slab")}
    assert "tiny" in DesignTable.model_json_schema()["properties"]["code"]["enum"]


@pytest.mark.parametrize(
    ("table", "more", "key"),
    [
        ("design", {"working_factor": 0.9}, "design.working_factor"),
        ("design", {"tightness": 1}, "design.tightness"),
        ("cases", {"snow": {"kind": "snow", "loads": [{"type": "self_weight"}]}}, "combine.rule"),
        ("checks", {"sliding": {"holding": ["load"], "friction_angle": 20, "pushing": ["load"]}}, "soil.code"),
    ],
)
def test_what_a_fourth_code_lacks_is_refused(slab, table, more, key):
    with pytest.raises(InputError) as refusal:
        plita.load(slab | {table: slab.get(table, {}) | more}).run()
    assert refusal.value.key == key
