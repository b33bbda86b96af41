"""Hand-built boxes and round tanks in the ground. Every z points inward."""

import numpy as np

import plita

WEIGHT = [{"type": "self_weight"}]
PLAIN = {"holding": {"weight": 1}, "lifting": {"water": 1}}


def oblong(x, y, beyond=0):
    return [(-beyond, -beyond), (x + beyond, -beyond), (x + beyond, y + beyond), (-beyond, y + beyond)]


def slab(plan, z, thickness, **more):
    return {"corners": [[x, y, z] for x, y in plan], "thickness": thickness, **more}


def floor(plan, z, thickness, **more):
    return slab(plan, z, thickness, **{"bedding": {"c1": 2e4, "horizontal": 1e4}} | more)


def walls(plan, low, high, thickness, name="wall"):
    return {
        f"{name}{n}": {"corners": [[*b, low], [*a, low], [*a, high], [*b, high]], "thickness": thickness}
        for n, (a, b) in enumerate(zip(plan, [*plan[1:], plan[0]], strict=True))
    }


def box(plan=None):
    """8 × 5 × 4 m and open: it displaces 45.36 m² of water, and holds 65.696 m³ of concrete."""
    plan = plan or oblong(8, 5)
    return {"floor": floor(plan, 0, 0.6), **walls(plan, 0, 4, 0.4)}


def turned(plan, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return (np.array(plan) @ [[c, s], [-s, c]] + [100, -40]).tolist()


def water(on, level, **more):
    return {"type": "groundwater", "on": list(on), "level": level, **more}


def structure(surfaces, cases, size=1, **more):
    return {
        "materials": {"concrete": {"E": "30 GPa", "unit_weight": 25}},
        "mesh": {"size": size, "estimate": False},
        "surfaces": {name: {"material": "concrete"} | own for name, own in surfaces.items()},
        "cases": {name: case if isinstance(case, dict) else {"loads": case} for name, case in cases.items()},
        **more,
    }


def run(data):
    return plita.load(data).run()._outcome


def made(outcome, check):
    (found,) = (one for one in outcome.verdicts if one.check == check)
    return found


def listed(outcome):
    """The checks of the ground that were not made."""
    ground = ("bearing", "settlement", "flotation", "sliding", "overturning")
    return [str(one.check) for one in outcome.unchecked if one.check in ground]


def sums(outcome):
    """The holding weight and the uplift in the calculation of flotation."""
    given = {value.symbol: value.number for value in made(outcome, "flotation").workings[0].given}
    return given["G"], given["EG"]


def floated(surfaces, lifting, holding=(), **more):
    cases = {"weight": [*WEIGHT, *holding], "water": lifting}
    return sums(run(structure(surfaces, cases, checks={"flotation": PLAIN}, **more)))
