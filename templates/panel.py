"""One wall of a tank or a basement, with assumed edges. It stands in the plane Y = 0, with the liquid at Y < 0."""

import math
from typing import Annotated, Literal

import numpy as np

from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.quantities import Size, quantity
from plita.messages import Message
from plita.templates.model import TemplateModel, tapered
from plita.templates.parameters import Checked, Reinforced, Taper
from plita.templates.parts.effective_lengths import of_wall
from plita.templates.parts.pressures import Backfill, Liquid, set_wetting, situations
from plita.templates.parts.wall_strips import Edge, strip_references
from plita.templates.review import Review

TITLE = Message("Wall panel")
Dof = Literal["uy", "rx", "rz"]
HELD = {"clamped", "pinned"}
# A thin plate of width a with a free top and three clamped edges, ν = 1/6, under a pressure from 0 to p:
# by height over width, the moments at the middles of its edges over pa².
_SHAPES = (1 / 3, 1 / 2, 2 / 3, 1, 1.5)
_AT_BASE = (0.0140, 0.0215, 0.0269, 0.0350, 0.0421)
_AT_SIDE = (0.0061, 0.0124, 0.0189, 0.0298, 0.0387)


class Edges(Checked):
    base: Edge
    top: Edge
    left: Edge
    right: Edge

    def check(self) -> None:
        kinds = [self.base, self.top, self.left, self.right]
        steadied = {"pinned", "continuous"} in ({self.base, self.top}, {self.left, self.right})
        if "clamped" not in kinds and kinds.count("pinned") < 2 and not steadied:
            raise InputError("", "leave the panel free to move or turn", "Clamp one edge, or pin two.")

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

    def check(self) -> None:
        self.check_room("thickness", min(self.thickness))
        if self.liquid is None and self.backfill is None:
            raise InputError("liquid", "is missing", "Give liquid, backfill or both.")


def _fixed(edge: Edge, turn: Dof) -> list[Dof]:
    """What an edge holds against bending. `turn` is the rotation about the edge."""
    held: list[Dof] = ["uy", "rz" if turn == "rx" else "rx"]
    return held * (edge in HELD) + [turn] * (edge in ("clamped", "continuous"))


def build(panel: Parameters, model: TemplateModel) -> None:
    """All vertical load goes down to the base, whatever the other edges are."""
    width, height, edges = panel.width, panel.height, panel.edges
    a, b, c, d = corners = [(x, 0.0, z) for x, z in ((0.0, 0.0), (width, 0.0), (width, height), (0.0, height))]
    model.add_part("wall", tapered(panel.thickness, height), corners=corners)
    model.add_support("base", line=[a, b], fix=["uz", *_fixed(edges.base, "rx")])
    for name, line in (("top", [d, c]), ("left", [a, d]), ("right", [b, c])):
        if fix := _fixed(getattr(edges, name), "rx" if name == "top" else "rz"):
            model.add_support(name, line=line, fix=fix)
    model.case("weight").add_self_weight()
    if panel.top_load:
        model.case("weight").add_line(line=[d, c], force=[0, 0, -panel.top_load])
    if panel.liquid:
        panel.liquid.fill(model, ["wall"])
        set_wetting(model)
    if panel.backfill:
        panel.backfill.press(model, ["wall"])
    model.combine(situations(panel.liquid, panel.backfill))
    sides = width if {edges.left, edges.right} <= HELD else math.inf
    length = of_wall(height, both_ends_held={edges.base, edges.top} <= HELD, between_sides=sides)
    model.set_design(outer="y", effective_length=keys.Lengths(y=length))
    model.set_mesh(size=max(min(width, height) / 24, max(width, height) / 120))


def _compare(panel: Parameters, review: Review) -> None:
    edges, liquid, base = panel.edges, panel.liquid, (panel.width / 2, 0, 0)
    is_open = (edges.base, edges.left, edges.right, edges.top) == ("clamped", "clamped", "clamped", "free")
    if not edges.sides_held or panel.width > 3 * panel.height:
        for reference in strip_references(edges.base, edges.top, panel.height, liquid, panel.backfill):
            review.compare(*reference, "wall", base)
    elif is_open and liquid and _SHAPES[0] <= (shape := liquid.level / panel.width) <= _SHAPES[-1]:
        for label, field, at, table in (
            (Message("Moment at the wall's base, liquid"), "My", base, _AT_BASE),
            (Message("Moment at the wall's side, at half depth, liquid"), "Mx", (0, 0, liquid.level / 2), _AT_SIDE),
        ):
            factor = float(np.interp(shape, _SHAPES, table))
            formula = Message("plate table, full to the top: {factor:.4f}·pa²", factor=factor)
            moment = -factor * liquid.unit_weight * liquid.level * panel.width**2
            review.compare(label, formula, moment, field, "liquid", "wall", at)


def review(panel: Parameters, review: Review) -> None:
    _compare(panel, review)
    if panel.backfill:
        review.note(panel.backfill.note())
    if panel.liquid:
        review.note(*panel.liquid.notes(panel.height))
    if panel.edges.sides_held and panel.liquid:
        review.note(Message("A panel takes no horizontal tension from the walls beside it; the tank template does."))
    span = min(panel.height, panel.width) if panel.edges.sides_held else panel.height
    review.proportion("thickness", Message("span over thickness"), span / max(panel.thickness), 5, 40)
    for key, side in (("liquid.level", panel.liquid), ("backfill.level", panel.backfill)):
        if side and side.level > panel.height and panel.edges.top == "free":
            review.warn(key, Message("{key}: is above the free top edge. What acts higher up was left out."))
