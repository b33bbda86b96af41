"""Ordinary structures that fail, on coarse meshes."""

import plita

SNIP, SP, EN = CODES = ("snip-2.03.01-84", "sp-63", "en-1992")
MATERIALS = {SNIP: ("B25", "A-III"), SP: ("B25", "A400"), EN: ("C30/37", "B500")}


def template(kind, code, size, bars, **changes):
    keys = plita.starter(kind) | {"mesh": {"size": size, "estimate": False}}
    concrete, steel = MATERIALS[code]
    own = keys[kind] | {"code": code, "concrete": concrete, "steel": steel} | changes
    keys[kind] = {key: value for key, value in own.items() if value is not None}
    keys.pop("checks", None)
    return keys | ({"design": {"bars": {"all": bars}}} if bars else {})


def panel(code, bars=None):
    return template("panel", code, 1, bars, thickness=["150 mm", "140 mm"], width=9, height=6, liquid={"level": 5.8})


def tank(code, bars=None):
    """Buried, with a roof on a column, and too light for its groundwater."""
    backfill = {"level": 4.6, "unit_weight": 18, "friction_angle": 30, "water_level": 4}
    parts = {
        "floor": {"thickness": "220 mm", "bedding": 30000},
        "roof": {"thickness": "160 mm"},
        "columns": {"count": [1, 1], "size": 0.25, "pad": {"size": 1.5, "thickness": 0.25}},
    }
    return template("tank", code, 2, bars, length=9, width=8, cells=None, wall=0.18, backfill=backfill, **parts)


def round_tank(code, bars=None):
    floor = {"thickness": "160 mm", "bedding": 30000, "toe": 0.3}
    keys = {"diameter": 18, "height": 12, "wall": "130 mm", "liquid": {"level": 11.8}, "backfill": None, "roof": None}
    return template("round-tank", code, 3, bars, floor=floor, **keys)


def by_hand(code, bars, **tables):
    concrete, steel = MATERIALS[code]
    design = {"code": code, "steel": steel, "cover": "30 mm", "bar": "16 mm"} | (
        {"bars": {"all": bars}} if bars else {}
    )
    return {
        "materials": {"c": {"class": concrete}},
        "mesh": {"size": 0.75, "estimate": False},
        "design": design,
    } | tables


def square(x, y, half, z=0):
    return [[x + i * half, y + j * half, z] for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def raft(code, bars=None):
    spots = [(x, y) for x in (2, 7) for y in (2, 7)]
    posts = [{"type": "patch", "on": "raft", "center": [*at, 0], "size": [0.4, 0.4], "total": 1300} for at in spots]
    surface = {"corners": square(4.5, 4.5, 4.5), "thickness": "300 mm", "material": "c", "bedding": {"c1": 20000}}
    cases = {"dead": {"kind": "weight", "loads": [{"type": "self_weight"}, *posts]}}
    return by_hand(code, bars, surfaces={"raft": surface}, cases=cases)


def flat_slab(code, bars=None):
    """On four columns with drop panels. The columns are not designed, which is quicker."""
    spots = [(x, y) for x in (1.5, 7.5) for y in (1.5, 7.5)]
    zones = [{"corners": square(*at, 0.75, 3), "thickness": "180 mm"} for at in spots]
    column = {"width": 0.3, "height": 0.3, "material": "c"}
    keys = by_hand(
        code,
        bars,
        surfaces={"slab": {"corners": square(4.5, 4.5, 4.5, 3), "thickness": 0.16, "material": "c", "zones": zones}},
        beams={f"c{n}": {"line": [[*at, 0], [*at, 3]], **column} for n, at in enumerate(spots, 1)},
        supports=[{"point": [*at, 0], "fix": "clamped"} for at in spots],
        cases={
            "dead": {
                "kind": "weight",
                "loads": [{"type": "self_weight"}, {"type": "pressure", "on": "slab", "value": 10}],
            }
        },
    )
    keys["design"]["on"] = ["slab"]
    return keys


def ribbed_slab(code, bars=None):
    """A strip on one rib that is too shallow."""
    ends = [[0, 0, 0], [6, 0, 0]]
    corners = [[0, -1, 0], [6, -1, 0], [6, 1, 0], [0, 1, 0]]
    return by_hand(
        code,
        bars,
        surfaces={"slab": {"corners": corners, "thickness": 0.16, "material": "c"}},
        beams={"rib": {"line": ends, "width": 0.2, "height": 0.25, "offset": -0.2, "material": "c"}},
        supports=[{"line": [[x, -1, 0], [x, 1, 0]], "fix": ["uy", "uz"] if x else "pinned"} for x in (0, 6)],
        cases={"dead": {"kind": "weight", "loads": [{"type": "line", "line": ends, "force": [0, 0, -70]}]}},
    )
