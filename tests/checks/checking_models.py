"""Small models whose forces follow from statics."""

import math

import plita
from plita.checks.results import CheckResult

SNIP, SP, EN = CODES = ("snip-2.03.01-84", "sp-63", "en-1992")
MATERIALS = {SNIP: ("B20", "A-III"), SP: ("B20", "A400"), EN: ("C30/37", "B500")}


def model(code, surfaces, cases, size=0.5, design=None, **more):
    """Without Poisson's ratio a strip bends as a beam."""
    concrete, steel = MATERIALS[code]
    return {
        "materials": {"concrete": {"class": concrete, "nu": 0, "unit_weight": 25}},
        "mesh": {"size": size, "estimate": False},
        "surfaces": {name: {"thickness": 0.2, "material": "concrete"} | own for name, own in surfaces.items()},
        "cases": {name: case if isinstance(case, dict) else {"loads": case} for name, case in cases.items()},
        "design": {"code": code, "steel": steel, "cover": "24 mm", "bar": "12 mm"} | (design or {}),
        **more,
    }


def rectangle(x, y, z=0, **more):
    return {"corners": [[0, 0, z], [x, 0, z], [x, y, z], [0, y, z]], **more}


def combinations(case, ultimate=1.0, long_term=None):
    service = {"sls": {"factors": {case: long_term}, "kind": "long_term"}} if long_term else {}
    return {"uls": {"factors": {case: ultimate}}, **service}


def strip(code, pressure, long_term=None, **more):
    """One metre of slab on a span of 4 m along x: M = 2·pressure."""
    return model(
        code,
        {"slab": rectangle(4, 1)},
        {"load": [{"type": "pressure", "on": "slab", "value": pressure}]},
        size=0.25,
        supports=[{"line": [[x, 0, 0], [x, 1, 0]], "fix": "pinned" if x == 0 else ["uz"]} for x in (0, 4)],
        combinations=combinations("load", 1, long_term),
        **more,
    )


def run(data):
    return plita.load(data).run()._outcome


def verdict(outcome, check, subject=None) -> CheckResult:
    (found,) = (one for one in outcome.verdicts if one.check == check and subject in (None, one.subject))
    return found


def shown(found, symbol):
    """The last value of a symbol in a verdict's calculation."""
    working = found.workings[-1]
    values = [*working.given, *(step.result for step in working.steps if step.result)]
    return [value.number for value in values if value.symbol == symbol][-1]


def bending_steel(moment, d, fc, fy, b=1.0):
    """m², by the rectangular block."""
    return (1 - math.sqrt(1 - 2 * moment / (fc * b * d * d))) * fc * b * d / fy


def area(diameter, spacing):
    """m²/m, from mm."""
    return math.pi / 4 * diameter**2 / spacing / 1e3
