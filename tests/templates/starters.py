"""Starter files with changed keys, and their analysis without the design of bars, which is the slow part."""

import plita
from plita.inputs.cases import rule_of
from plita.templates import expand

EUROCODE = {"code": "en-1992", "concrete": "C30/37", "steel": "B500"}


def changed(kind, **keys):
    """A starter with some keys of its template replaced. None removes a key."""
    data = plita.starter(kind)
    return data | {kind: {key: value for key, value in (data[kind] | keys).items() if value is not None}}


def amended(kind, **keys):
    """The same, but a table changes only the keys that it has."""
    old = plita.starter(kind)[kind]
    for key, new in keys.items():
        if isinstance(new, dict) and key in old:
            keys[key] = {name: value for name, value in (old[key] | new).items() if value is not None}
    return changed(kind, **keys)


def analysed(data, size=None, without=(), **mesh):
    """The results on one mesh, and the template's review of them."""
    model, template, _ = expand(data | {"mesh": {"estimate": False, **mesh} | ({"size": size} if size else {})})
    code = model.pop("design")["code"]
    model.get("checks", {}).pop("bearing", None)
    model["soil"] = {"code": code, "level": 0, "layers": [{"thickness": 50, "unit_weight": 18, "E": "20 MPa"}]}
    if not template.combines:
        model["combine"] = {"rule": rule_of(code)}
    results = plita.load({key: value for key, value in model.items() if key not in without}).run()
    return results, template.review(results._outcome)


def applied(results, case):
    return results.summary["results"][case]["applied"]


def factors(data, kind):
    return [item["factors"] for item in expand(data)[0]["combinations"].values() if item["kind"] == kind]
