"""One wall of a tank or a basement, with assumed edges. It stands in the plane Y = 0, with the liquid at Y < 0."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.inputs.quantities import Size, quantity
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates._common import Reinforced, Tables, Taper, beside, cases, proportion, reviewed, surface, tapered
from plita.templates._pressures import Backfill, Liquid, situations, wetting
from plita.templates._slenderness import of_wall
from plita.templates._strips import Edge, strip_references

HELD = {"clamped", "pinned"}
# A thin plate of width a with a free top and three clamped edges, ν = 1/6, under a pressure from 0 to p:
# by height over width, the moments at the middles of its edges over pa².
_SHAPES = (1 / 3, 1 / 2, 2 / 3, 1, 1.5)
_AT_BASE = (0.0140, 0.0215, 0.0269, 0.0350, 0.0421)
_AT_SIDE = (0.0061, 0.0124, 0.0189, 0.0298, 0.0387)


class Edges(Table):
    base: Edge
    top: Edge
    left: Edge
    right: Edge

    @model_validator(mode="after")
    def _hold_the_panel(self) -> Self:
        kinds = [self.base, self.top, self.left, self.right]
        steadied = {"pinned", "continuous"} in ({self.base, self.top}, {self.left, self.right})
        if "clamped" not in kinds and kinds.count("pinned") < 2 and not steadied:
            raise InputError("", "leave the panel free to move or turn", "Clamp one edge, or pin two.")
        return self

    @property
    def sides_held(self) -> bool:
        return bool({self.left, self.right} & HELD)


class Parameters(Reinforced):
    width: Size
    height: Size
    thickness: Taper
    edges: Edges
    liquid: Liquid | None = None
    backfill: Backfill | None = None
    top_load: Annotated[float, quantity("kN/m", least=0)] = 0

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.check_room("thickness", min(self.thickness))
        if self.liquid is None and self.backfill is None:
            raise InputError("liquid", "is missing", "Give liquid, backfill or both.")
        return self


def _fixed(edge: Edge, turn: Literal["rx", "rz"]) -> list[str]:
    """What an edge holds against bending. `turn` is the rotation about the edge."""
    slope = "rz" if turn == "rx" else "rx"
    return ["uy", slope] * (edge in HELD) + [str(turn)] * (edge in ("clamped", "continuous"))


def build(panel: Parameters) -> Tables:
    """All vertical load goes down to the base, whatever the other edges are."""
    width, height, edges = panel.width, panel.height, panel.edges
    a, b, c, d = corners = [[0, 0, 0], [width, 0, 0], [width, 0, height], [0, 0, height]]
    supports = [
        {"name": "base", "line": [a, b], "fix": ["uz", *_fixed(edges.base, "rx")]},
        {"name": "top", "line": [d, c], "fix": _fixed(edges.top, "rx")},
        {"name": "left", "line": [a, d], "fix": _fixed(edges.left, "rz")},
        {"name": "right", "line": [b, c], "fix": _fixed(edges.right, "rz")},
    ]
    loads: dict[str, list[Tables]] = {"weight": [{"type": "self_weight"}]}
    if panel.top_load:
        loads["weight"].append({"type": "line", "line": [d, c], "force": [0, 0, -panel.top_load]})
    if panel.liquid:
        loads |= {name: [panel.liquid.load(["wall"], weight)] for name, weight in panel.liquid.fillings().items()}
    if panel.backfill:
        loads |= panel.backfill.loads(["wall"])
    sides = width if {edges.left, edges.right} <= HELD else math.inf
    length = of_wall(height, both_ends_held={edges.base, edges.top} <= HELD, between_sides=sides)
    wet = wetting(panel.code) if panel.liquid else {}
    return panel.tables(outer="y", effective_length={"y": length}, **wet) | {
        "title": Message("Wall panel"),
        "mesh": {"size": max(min(width, height) / 24, max(width, height) / 120)},
        "surfaces": {"wall": surface(tapered(panel.thickness, height), corners=corners)},
        "supports": [support for support in supports if support["fix"]],
        "cases": cases(loads),
        "combinations": panel.combinations(situations(panel.liquid, panel.backfill)),
    }


def _references(panel: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    edges, liquid, base = panel.edges, panel.liquid, (panel.width / 2, 0, 0)
    is_open = (edges.base, edges.left, edges.right, edges.top) == ("clamped", "clamped", "clamped", "free")
    if not edges.sides_held or panel.width > 3 * panel.height:
        for label, formula, moment, field, case in strip_references(
            edges.base, edges.top, panel.height, liquid, panel.backfill
        ):
            yield beside(outcome, label, formula, moment, field=field, case=case, on="wall", at=base)
    elif is_open and liquid and _SHAPES[0] <= (shape := liquid.level / panel.width) <= _SHAPES[-1]:
        for label, field, at, table in (
            (Message("Moment at the wall's base, liquid"), "My", base, _AT_BASE),
            (Message("Moment at the wall's side, at half depth, liquid"), "Mx", (0, 0, liquid.level / 2), _AT_SIDE),
        ):
            factor = float(np.interp(shape, _SHAPES, table))
            formula = Message("plate table, full to the top: {factor:.4f}·pa²", factor=factor)
            moment = -factor * liquid.unit_weight * liquid.level * panel.width**2
            yield beside(outcome, label, formula, moment, field=field, case="liquid", on="wall", at=at)


def review(panel: Parameters, outcome: DesignReport) -> DesignReport:
    notes = [panel.backfill.note()] if panel.backfill else []
    notes += panel.liquid.notes(panel.height) if panel.liquid else []
    if panel.edges.sides_held and panel.liquid:
        notes.append(Message("A panel takes no horizontal tension from the walls beside it; the tank template does."))
    span = min(panel.height, panel.width) if panel.edges.sides_held else panel.height
    warnings = proportion("panel.thickness", Message("span over thickness"), span / max(panel.thickness), (5, 40))
    for key, side in (("liquid", panel.liquid), ("backfill", panel.backfill)):
        if side and side.level > panel.height and panel.edges.top == "free":
            warnings.append(
                Message(
                    "{key}: is above the free top edge. What acts higher up was left out.", key=f"panel.{key}.level"
                )
            )
    return reviewed(outcome, _references(panel, outcome), warnings, notes)
