"""Bays of flat slab whose punching forces follow from statics, and the codes' resistances written out."""

import math

from .checking_models import EN, area, combinations, model, run

H, COVER = 0.25, 0.036  # to the mean of two layers of 12 mm bars
D = H - COVER
BARS = {"bars": {"all": "12/100"}}


def square(half, x=0.0, y=0.0, other=None):
    other = other or half
    return [[x - half, y - other, 0], [x + half, y - other, 0], [x + half, y + other, 0], [x - half, y + other, 0]]


def column(x=0.0, y=0.0, side=0.4, ends=(-2, 0)):
    line = [[x, y, z] for z in ends]
    return {"line": line, "material": "concrete", "width": side, "height": side, "up": [0, 1, 0]}


def patch(x=0.0, y=0.0, total=400, side=0.4):
    return {"type": "patch", "on": "slab", "center": [x, y, 0], "size": [side, side], "total": total}


def point(x, y, force=0, moment=(0, 0, 0)):
    return {"type": "point", "at": [x, y, 0], "force": [0, 0, -force], "moment": list(moment)}


def pressure(value=20, on="slab"):
    return {"type": "pressure", "on": on, "value": value}


def bay(code, loads, half=2.5, slab=None, surfaces=None, design=None, size=0.5, **more):
    """It stands on whatever reaches down to Z = −2."""
    every = {"slab": {"corners": square(half), "thickness": H} | (slab or {})} | (surfaces or {})
    usual = {"supports": [{"plane": {"z": -2}, "fix": "clamped"}], "combinations": combinations("load")}
    return model(code, every, {"load": loads}, size, BARS | (design or {}), **usual | more)


def rimmed(code, loads, half=2.5, **more):
    rim = {"line": [*square(half), square(half)[0]], "fix": "pinned"}
    return bay(code, loads, half, **{"supports": [rim]} | more)


def rows(outcome):
    """The table of punching, as dicts."""
    tables = [one for one in outcome.listings if one.title == "Punching"]
    return [dict(zip(table.headings, row, strict=True)) for table in tables for row in table.rows]


def used(data, subject=None):
    found = run(data).verdicts
    return max(one.utilisation for one in found if one.check == "punching" and subject in (None, one.subject))


def unchecked(data):
    return [one.subject for one in run(data).unchecked if one.check == "punching"]


def strength(code, d):
    """kPa. Rbt of B20 under lasting load, or EN (6.47)."""
    if code == EN:
        return 120 * min(1 + math.sqrt(0.2 / d), 2) * (100 * area(12, 100) / d * 30) ** (1 / 3)
    return 0.9 * 900


def by_hand(code, a, b, d, force, relief=0.0):
    """An inner rectangle a × b without moments."""
    if code == EN:
        u, inside = 2 * (a + b) + 4 * math.pi * d, a * b + 4 * d * (a + b) + 4 * math.pi * d * d
    else:
        u, inside = 2 * (a + b + 2 * d), (a + 2 * d) * (b + 2 * d)
    return (force - relief * inside) / (u * d * strength(code, d))
