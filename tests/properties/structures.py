"""Random tanks, rafts and flat slabs with given bars, and ways to say the same structure otherwise."""

import copy

import numpy as np

import plita

SNIP, SP, EN = CODES = ("snip-2.03.01-84", "sp-63", "en-1992")
MATERIALS = {SNIP: ("B25", "A-III"), SP: ("B30", "A500"), EN: ("C30/37", "B500")}
POINTS = ("corners", "openings", "line", "point", "at", "center")
VECTORS = ("force", "up")


def _model(code, size, surfaces, loads, **more):
    concrete, steel = MATERIALS[code]
    design = {"code": code, "steel": steel, "cover": 0.03, "bar": 0.016, "bars": {"all": "16/125"}}
    return {
        "materials": {"concrete": {"class": concrete}},
        "mesh": {"size": size, "estimate": False},
        "surfaces": {name: own | {"material": "concrete"} for name, own in surfaces.items()},
        "cases": {"load": {"loads": [{"type": "self_weight"}, *loads]}},
        "combinations": {
            "uls": {"factors": {"load": 1.3}},
            "sls": {"factors": {"load": 1.0}, "kind": "long_term"},
        },
        **more,
        "design": design | more.get("design", {}),
    }


def _rectangle(x0, y0, x1, y1, z=0):
    return [[x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]]


def _draw(random, low, high, step):
    return round(step * round(random.uniform(low, high) / step), 6)


def tank(code, random):
    a, b, height = _draw(random, 4, 7, 0.1), _draw(random, 3, 5, 0.1), _draw(random, 2.8, 4, 0.1)
    wall, floor = _draw(random, 0.25, 0.35, 0.05), _draw(random, 0.3, 0.45, 0.05)
    plan = _rectangle(0, 0, a, b)
    surfaces = {"floor": {"corners": plan, "thickness": floor, "bedding": {"c1": _draw(random, 1e4, 5e4, 1e3)}}}
    for index, name in enumerate(("south", "east", "north", "west")):
        start, end = plan[(index + 1) % 4], plan[index]
        surfaces[name] = {"corners": [start, end, [*end[:2], height], [*start[:2], height]], "thickness": wall}
    water = {"type": "hydrostatic", "on": list(surfaces), "level": height - 0.2, "unit_weight": 10}
    return _model(code, 0.3, surfaces, [water], design={"effective_length": height})


def raft(code, random):
    a, b, toe = _draw(random, 3.5, 5, 0.1), _draw(random, 3.5, 5, 0.1), _draw(random, 0.8, 1.5, 0.1)
    thickness, side = _draw(random, 0.35, 0.55, 0.05), _draw(random, 0.3, 0.5, 0.05)
    slab = {"corners": _rectangle(-toe, -toe, 2 * a + toe, b + toe), "thickness": thickness}
    slab["bedding"] = {"c1": _draw(random, 1e4, 4e4, 1e3)}
    loads = [
        {"type": "patch", "on": "slab", "center": [x, y, 0], "size": [side, side], "total": _draw(random, 400, 900, 10)}
        for x in (0, a, 2 * a)
        for y in (0, b)
    ]
    return _model(code, 0.4, {"slab": slab}, loads)


def flat_slab(code, random):
    a, b, edge = _draw(random, 4, 6, 0.1), _draw(random, 4, 6, 0.1), random.choice([0, 0, 0.3, 0.8])
    thickness, side = _draw(random, 0.2, 0.3, 0.02), _draw(random, 0.3, 0.5, 0.05)
    out, spots = side / 2 + float(edge), [(x, y) for x in (0, a, 2 * a) for y in (0, b)]
    slab = {"corners": _rectangle(-out, -out, 2 * a + out, b + out), "thickness": thickness}
    column = {"material": "concrete", "width": side, "height": side, "up": [0, 1, 0]}
    return _model(
        code,
        0.5,
        {"slab": slab},
        [{"type": "pressure", "on": ["slab"], "value": _draw(random, 3, 8, 0.5)}],
        beams={f"column_{n}": {"line": [[x, y, -3], [x, y, 0]], **column} for n, (x, y) in enumerate(spots)},
        supports=[{"plane": {"z": -3}, "fix": "clamped"}],
        design={"on": ["slab"]},
    )


KINDS = (tank, raft, flat_slab)


def checks(model, estimate=False):
    """Utilisation and stated error, by check and part."""
    model = model | {"mesh": model["mesh"] | {"estimate": estimate}}
    found = plita.load(model).run().summary["checks"]
    return {(check["check"], check["subject"]): (check["utilisation"], check["error"]) for check in found}


def _mapped(value, matrix, shift, key=""):
    if key in (*POINTS, *VECTORS):
        return (np.array(value, dtype=float) @ matrix.T + shift * (key in POINTS)).tolist()
    if isinstance(value, dict):
        return {name: _mapped(item, matrix, shift, name) for name, item in value.items()}
    return [_mapped(item, matrix, shift) for item in value] if isinstance(value, list) else value


def rotated(model, angle):
    """About Z, and moved away from the origin."""
    cos, sin = np.cos(angle), np.sin(angle)
    return _mapped(model, np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]), np.array([130.0, -45, 0]))


def mirrored(model):
    """Each outline is turned round too, so that its faces and the line of its x stay."""
    model = _mapped(model, np.diag([-1.0, 1, 1]), np.zeros(3))
    for surface in model["surfaces"].values():
        surface["corners"] = [surface["corners"][index] for index in (1, 0, 3, 2)]
    return model


def renumbered(model):
    """Parts and loads in the other order, outlines from the opposite corner, and beams from the other end."""
    model = copy.deepcopy(model)
    model["cases"]["load"]["loads"].reverse()
    for key in {"surfaces", "beams"} & set(model):
        model[key] = dict(reversed(model[key].items()))
    for surface in model["surfaces"].values():
        surface["corners"] = surface["corners"][2:] + surface["corners"][:2]
    for beam in model.get("beams", {}).values():
        beam["line"].reverse()
    return model


def retyped(model):
    """Water as a pressure by levels, patches as sized point loads, and the load in two cases."""
    model = copy.deepcopy(model)
    weight, *loads = model["cases"]["load"]["loads"]
    for index, load in enumerate(loads):
        if load["type"] == "hydrostatic":
            levels, values = [-1, load["level"]], [10 * (load["level"] + 1), 0]
            loads[index] = {"type": "pressure", "on": load["on"], "levels": levels, "values": values}
            model["design"] |= {"working_factor": 1} if model["design"]["code"] == SNIP else {}
        elif load["type"] == "patch":
            loads[index] = {"type": "point", "at": load["center"], "force": [0, 0, -load["total"]]}
            model["design"].setdefault("posts", []).append({"at": load["center"], "size": load["size"]})
    model["cases"] = {"load": {"loads": loads}, "weight": {"loads": [weight]}}
    for combination in model["combinations"].values():
        combination["factors"]["weight"] = combination["factors"]["load"]
    return model


def refined(model):
    return model | {"mesh": model["mesh"] | {"size": model["mesh"]["size"] / 2}}


def heavier(model, factor):
    model = copy.deepcopy(model)
    for combination in model["combinations"].values():
        combination["factors"]["load"] *= factor
    return model


def thicker(model, extra):
    """The weight stays the same."""
    model = copy.deepcopy(model)
    slab = model["surfaces"]["slab"]
    weight = 25 * slab["thickness"] / (slab["thickness"] + extra)
    model["materials"]["light"] = model["materials"]["concrete"] | {"unit_weight": weight}
    slab |= {"thickness": slab["thickness"] + extra, "material": "light"}
    return model
