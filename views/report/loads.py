"""The report's tables of loads and combinations."""

import re
from collections.abc import Mapping
from dataclasses import fields as fields_of

import numpy as np

from plita.checks.surfaces.faces import Faces
from plita.fem.model import Model
from plita.loads.actions import CellLoads, Load, NodalLoads
from plita.messages import Message, joined, terms
from plita.views.faces import common_label
from plita.views.governing import combination_numbers
from plita.views.languages import Words
from plita.views.report.blocks import Table, given, place, places, short, table

MOST_COLUMNS = 8
LONGEST_NAME = 24
KINDS = {"ultimate": Message("ultimate"), "long_term": Message("long-term"), "total": Message("service")}
LOAD_UNITS = {
    "m": "level levels water_level points size radius hydraulic_radius transition contact paving positions",
    "kN/m³": "unit_weight submerged_weight",
    "kPa": "values surcharge pressure",
    "kN": "force total",
    "kN·m": "moment",
    "°C": "mean difference",
    "kN/m": "LineLoad.force RingLoad.force HoopPrestress.values",
    "kN·m/m": "LineLoad.moment RingLoad.moment",
    Message("m, rad"): "motion",
    "°": "slopes angles direction spread",
}
PLACES = ("at", "centre")
IDLE_WITHOUT = {"submerged_weight": ("water_level", None), "hydraulic_radius": ("wall_friction", 0)}
_UNIT = {name: unit for unit, names in LOAD_UNITS.items() for name in names.split()}


def load_name(kind: type) -> str:
    """The words of its class's name."""
    return re.sub("(?<=.)([A-Z])", r" \1", kind.__name__).lower()


def shown_fields(kind: type) -> list[str]:
    return [item.name for item in fields_of(kind) if item.name not in ("key", "on", *PLACES)]


def _matters(load: Load, name: str, values: np.ndarray) -> bool:
    if name in IDLE_WITHOUT and getattr(load, IDLE_WITHOUT[name][0], 1) == IDLE_WITHOUT[name][1]:
        return False
    return bool(np.isfinite(values).any() and (values.any() or name in ("level", "water_level", "transition")))


def _load_data(load: Load, faces: Mapping[str, Faces], words: Words) -> str:
    """All but the place of a point load, a patch or a wheel."""
    if isinstance(load, NodalLoads):
        return f"{words('nodes')}: {len(load.nodes)}"
    if isinstance(load, CellLoads):
        return f"{words('elements')}: {len(load.cells)}"
    parts = []
    for name in shown_fields(type(load)):
        value = getattr(load, name)
        if name == "spread":  # it is kept as a tangent
            value = np.degrees(np.arctan(value))
        if name == "face":
            own = {surface: faces[surface] for surface in getattr(load, "on", ()) if surface in faces}
            site = common_label(own, "top" if value > 0 else "bottom", words)
            parts.append(f"{words('on the face')}: {site}" if value else words("on the outer face"))
        elif name == "axis":
            parts += [f"{words('axis')} {'XYZ'[value]}"] * bool(np.isfinite(getattr(load, "positions", 0)).any())
        elif isinstance(value, str):
            parts.append(words.name(value) if name == "support" else f'{name} = "{value}"')
        elif (array := np.asarray(value)).dtype.kind in "if" and _matters(load, name, array):
            listed = ", ".join(short(float(f"{x:.5g}")) for x in array.ravel()[:12]) + " …" * (array.size > 12)
            text = places(array) if array.ndim == 2 else f"({listed})" if array.size > 1 else listed
            unit = _UNIT.get(f"{type(load).__name__}.{name}", _UNIT.get(name, ""))
            label = "" if name == "values" else words(name.replace("_", " "))
            parts.append(f"{label} {text}\u00a0{words(unit)}".strip())
    return "; ".join(parts)


def load_table(model: Model, faces: Mapping[str, Faces], words: Words) -> list[Table]:
    """Loads that differ only in their place share a row."""
    spots: dict[tuple[tuple[str, ...], int], list[str]] = {}
    for case in model.cases:
        for index, load in enumerate(case.loads):
            at = [f"({place(getattr(load, name))})" for name in PLACES if hasattr(load, name)]
            on = joined(getattr(load, "on", ()), ", ")
            row = (case.name, words(load_name(type(load))), on, _load_data(load, faces, words))
            spots.setdefault((row, -1 if at else index), []).extend(at)
    loads = [(*row, " ".join(at)) for (row, _), at in spots.items()]
    return table(words, "Load cases", terms("case", "load", "on", "values", "at (m)"), loads, most=80)


def combination_codes(model: Model, words: Words) -> dict[str, str]:
    """What tables call the combinations, if their names are too long for a column."""
    numbers = {words.name(name): number for name, number in combination_numbers(model).items()}
    return numbers if max(map(len, numbers), default=0) > LONGEST_NAME else {}


def combination_table(model: Model, words: Words) -> list[Table]:
    """With a column for each case, if the page has room for them."""
    cases = [case.name for case in model.cases]
    in_columns = len(cases) <= MOST_COLUMNS and sum(min(len(words.name(name)), 14) for name in cases) <= 60
    rows, codes = [], combination_codes(model, words)
    for item in model.combinations:
        factors = [(case, item.factors.get(case, 0)) for case in cases]
        written = " + ".join(f"{short(factor)}\u00a0×\u00a0{words.name(case)}" for case, factor in factors if factor)
        spelled = " + ".join(case if factor == 1 else f"{factor:g}·{case}" for case, factor in item.factors.items())
        written *= not item.name.endswith(f" {spelled}")
        cells = [given(factor) if factor else "" for _, factor in factors] if in_columns else [written]
        name = words.name(item.name)
        rows.append((*([codes[name]] if codes else []), name, words(KINDS[item.kind]), *cells))
    headings = (*[words("No.")] * bool(codes), words("combination"), words("kind"))
    headings += tuple(map(words.name, cases)) if in_columns else (words("factors"),)
    if not in_columns and not any(row[-1] for row in rows):  # the names say it all
        headings, rows = headings[:-1], [row[:-1] for row in rows]
    return [Table(words("Combinations"), headings, tuple(rows), most=40, glossary=True)] if rows else []
