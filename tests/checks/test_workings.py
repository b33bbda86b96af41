"""A checker who redoes the printed arithmetic gets the printed result."""

import math
import re

import pytest

from plita.design.explain import explain_point
from plita.design.plate import gather
from tests.design.design_cases import basis_of, random_points

from .checking_models import CODES, EN, run
from .test_members import flat_slab, patch

# In N and mm. What is per metre belongs to a strip of 1000 mm, or else to one millimetre.
UNITS = {"mm": 1, "mm²": 1, "mm³": 1, "mm⁴": 1, "m": 1e3, "m²": 1e6, "MPa": 1, "GPa": 1e3, "kPa": 1e-3, "kN": 1e3}
UNITS |= {"kN·m": 1e6, "kN·m²": 1e9, "kN/m³": 1e-6, "%": 1e-2, "‰": 1e-3, "days": 1, "°": math.pi / 180}
PER_METRE = {"kN/m": 1e3, "kN·m/m": 1e6, "mm²/m": 1}
NUMBER = r"\d+(?:\.\d+)?(?:e[-+]\d+)?"
SIGNS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "∛": "cbrt", "π": "pi"}


def value(text, per):
    units = UNITS | {unit: per * scale for unit, scale in PER_METRE.items()}
    names = "|".join(map(re.escape, sorted(units, key=len, reverse=True)))
    text = re.sub(rf"({NUMBER}) ({names})(?![a-z])", lambda found: f"({found[1]}*{units[found[2]]})", text)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(rf"√({NUMBER})", r"√(\1)", text))
    return eval("".join(SIGNS.get(sign, sign) for sign in text), {**vars(math), "pow": pow})


def slips(workings):
    """Four digits are printed, so the result may move by what the last of each does."""
    for step in (step for working in workings for step in working.steps if step.numbers and step.holds is None):
        for per in (1, 1e-3):
            found = value(step.numbers, per)
            nudged = (
                step.numbers[: number.start()] + f"{float(number[0]) * 1.0006:.8g}" + step.numbers[number.end() :]
                for number in re.finditer(NUMBER, step.numbers)
            )
            play = sum(abs(value(text, per) - found) for text in nudged) + 6e-4 * abs(found) + 1e-9
            if abs(value(step.result.text, per) - found) <= play:
                break
        else:
            yield f"{step.title}: {step.text}"


@pytest.mark.parametrize("code", CODES)
def test_plates(code):
    more = {"restraint": {"kind": "end"}, "tightness": 1, "head": 4} if code == EN else {}
    basis = basis_of(code, effective_length=3, **more)
    thickness, forces = random_points(1, basis, 6)
    for h, one in zip(thickness, forces[0], strict=True):
        points = gather(basis, h, [[one]], [[0.6 * one]], [[0.8 * one]])
        assert not list(slips(explain_point(basis, points, "abc")))


@pytest.mark.parametrize("code", CODES)
def test_members_and_punching(code):
    bar = {"material": "concrete", "width": 0.3, "height": 0.4}
    beams = {
        "column": bar | {"line": [[0.2, 2, 0], [0.2, 2, 3]], "up": [1, 0, 0]},
        "rib": bar | {"line": [[3, 0, 0], [3, 4, 0]]},
    }
    loads = [patch(2.4, 1.5), {"type": "point", "at": [0.2, 2, 3], "force": [6, 3, -300]}]
    data = flat_slab(
        code,
        loads,
        beams=beams,
        checks={"deflection": [{"on": "slab", "span": 4} | ({"creep": 2} if code != CODES[0] else {})]},
    )
    data["combinations"]["sls"] = {"factors": {"load": 0.8}, "kind": "long_term"}
    workings = [working for verdict in run(data).verdicts for working in verdict.workings]
    assert len(workings) > 20 and not list(slips(workings))
