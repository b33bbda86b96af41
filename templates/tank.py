"""A rectangular tank on bedding: open or roofed, in one or more cells, with or without columns."""

import math
from collections.abc import Iterator
from itertools import combinations as subsets
from itertools import product
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, StrictInt, model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.inputs.quantities import Size, Thickness
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates._common import (
    Tables,
    affordable,
    beam,
    beside,
    cases,
    proportion,
    reviewed,
    surface,
    tapered,
    unchecked_sag,
)
from plita.templates._openings import pierced
from plita.templates._pressures import Plain, situations, wetting
from plita.templates._slenderness import by_surface, of_wall
from plita.templates._strips import Edge, strip_references
from plita.templates._vessel import Floor, Plan, Roof, Vessel
from plita.templates.names import suffixed

Count = Annotated[StrictInt, Field(ge=1, le=30)]
Spot = tuple[float, float]
MOST_CELLS = 8
ELEMENTS = 4000  # the default mesh is coarsened toward this many, as far as the walls allow


class Thickening(Table):
    """A square of greater thickness round a column."""

    size: Size
    thickness: Thickness


class Columns(Table):
    count: tuple[Count, Count]  # in each cell, evenly spaced
    size: Thickness
    pad: Thickening | None = None
    head: Thickening | None = None


class Cell(NamedTuple):
    suffix: str  # of its surfaces and cases
    i: int
    j: int
    x: Spot  # from, to
    y: Spot


class Parameters(Vessel):
    length: Size
    width: Size
    cells: tuple[Count, Count] = (1, 1)
    floor: Floor
    roof: Roof | None = None
    columns: Columns | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.check_parts(self.floor, self.roof)
        if (count := self.cells[0] * self.cells[1]) > MOST_CELLS:
            cure = f"Give at most {MOST_CELLS}: model the tank between its movement joints."
            raise InputError("cells", f"makes {count} cells", cure)
        if min(self.cell_size) <= 2 * max(self.wall):
            raise InputError("wall", "leaves no room inside the tank", "Check its unit, and the tank's sizes.")
        if columns := self.columns:
            if not self.roof:
                raise InputError("columns", "have no roof to carry", "Add [tank.roof], or remove the columns.")
            if columns.size >= min(self.bay):
                raise InputError("columns.size", "fills the whole bay", "Give fewer or thinner columns.")
            for key, part, slab in (("pad", columns.pad, self.floor), ("head", columns.head, self.roof)):
                if part and not columns.size < part.size < min(self.bay):
                    cure = (
                        f"Give more than the column's {columns.size:g} m and less than the bay's {min(self.bay):g} m."
                    )
                    raise InputError(f"columns.{key}.size", f"is {part.size:g} m", cure)
                if part and part.thickness < slab.thickness:
                    cure = "Give the whole thickness, with that of the slab."
                    raise InputError(f"columns.{key}.thickness", "is less than the slab's", cure)
        return self

    @property
    def cell_size(self) -> Spot:
        return self.length / self.cells[0], self.width / self.cells[1]

    @property
    def bay(self) -> Spot:
        along, across = self.columns.count if self.columns else (0, 0)
        return self.cell_size[0] / (along + 1), self.cell_size[1] / (across + 1)

    @property
    def roof_span(self) -> float:
        return max(self.bay) if self.columns else min(self.bay)

    def each_cell(self) -> list[Cell]:
        """Numbered along X first."""
        (a, b), places = self.cell_size, list(product(range(self.cells[1]), range(self.cells[0])))
        return [
            Cell(f"_{number}" if len(places) > 1 else "", i, j, (i * a, (i + 1) * a), (j * b, (j + 1) * b))
            for number, (j, i) in enumerate(places, 1)
        ]

    def column_spots(self, cell: Cell) -> list[Spot]:
        along, across = self.columns.count if self.columns else (0, 0)
        places = product(range(1, across + 1), range(1, along + 1))
        return [(cell.x[0] + i * self.bay[0], cell.y[0] + j * self.bay[1]) for j, i in places]


def _rectangle(x: Spot, y: Spot, z: float) -> list[list[float]]:
    """Anticlockwise from above, so that z points up."""
    return [[x[0], y[0], z], [x[1], y[0], z], [x[1], y[1], z], [x[0], y[1], z]]


def _zones(part: Thickening | None, spots: list[Spot], z: float) -> list[Tables]:
    if part is None:
        return []
    half = part.size / 2
    squares = [_rectangle((x - half, x + half), (y - half, y + half), z) for x, y in spots]
    return [{"corners": square, "thickness": part.thickness} for square in squares]


def _walls(tank: Parameters) -> Iterator[tuple[str, Tables, Cell, Cell | None]]:
    """Each wall's name and surface, the cell that its z points at, and the cell behind it."""
    cells = {(cell.i, cell.j): cell for cell in tank.each_cell()}
    sides = {"south": (0, -1), "east": (1, 0), "north": (0, 1), "west": (-1, 0)}
    for cell in cells.values():
        corners = _rectangle(cell.x, cell.y, 0)
        for index, (side, (di, dj)) in enumerate(sides.items()):
            behind = cells.get((cell.i + di, cell.j + dj))
            if behind is None or di + dj > 0:
                start, end = corners[(index + 1) % 4], corners[index]
                outline = [start, end, [*end[:2], tank.height], [*start[:2], tank.height]]
                name = (
                    Message("partition{cells}", cells=cell.suffix + behind.suffix)
                    if behind
                    else suffixed(side, cell.suffix)
                )
                yield name, surface(tapered(tank.wall, tank.height), corners=outline), cell, behind


def _fillings(cells: list[Cell]) -> dict[str, list[str]]:
    """Every way to fill up to four cells. Of more: all, each alone, neighbours, and the two chequers."""
    if len(cells) == 1:
        return {"": [""]}
    ways = [way for size in range(1, len(cells)) for way in subsets(cells, size)]
    if len(cells) > 4:
        chequers = [tuple(cell for cell in cells if (cell.i + cell.j) % 2 == odd) for odd in (0, 1)]
        neighbours = [(a, b) for a, b in subsets(cells, 2) if abs(a.i - b.i) + abs(a.j - b.j) == 1]
        ways = [*subsets(cells, 1), *neighbours, *chequers]
    named: dict[str, tuple[Cell, ...]] = {Message("all cells"): tuple(cells)}
    for way in ways:
        numbers = ", ".join(cell.suffix[1:] for cell in way)
        name = Message("cells {numbers}", numbers=numbers) if len(way) > 1 else Message("cell {number}", number=numbers)
        named[name] = way
    return {name: [cell.suffix for cell in way] for name, way in named.items()}


def _element_size(tank: Parameters) -> float:
    """An eighth to a sixteenth of the shortest span, and fine enough for the floor's bending on its bedding."""
    area = tank.length * tank.width * (2 if tank.roof else 1) + 2 * (tank.length + tank.width) * tank.height
    span = min(tank.height, *tank.bay)
    size = float(np.clip(np.sqrt(area / ELEMENTS), span / 16, span / 8))
    return affordable(min(size, tank.floor.effective_length(tank) / 4), area)


def build(tank: Parameters) -> Tables:
    cells, walls, columns = tank.each_cell(), list(_walls(tank)), tank.columns
    x, y, height = (0.0, tank.length), (0.0, tank.width), tank.height
    spots = [spot for cell in cells for spot in tank.column_spots(cell)]
    pad, head = (columns.pad, columns.head) if columns else (None, None)
    surfaces: Tables = {
        suffixed("floor", cell.suffix): tank.floor.surface(
            corners=_rectangle(cell.x, cell.y, 0), zones=_zones(pad, tank.column_spots(cell), 0)
        )
        for cell in cells
    }
    floors, axis = list(surfaces), _rectangle(x, y, 0)
    surfaces |= {name: wall for name, wall, _, _ in walls}
    if tank.floor.toe:
        reach = tank.toe_reach(tank.floor)
        outline = _rectangle((-reach, x[1] + reach), (-reach, y[1] + reach), 0)
        surfaces["toe"] = tank.floor.surface(corners=outline, openings=[axis])
    joints = []
    if tank.roof:
        heads = _zones(head, spots, height)
        surfaces["roof"] = surface(tank.roof.thickness, corners=_rectangle(x, y, height)[::-1], zones=heads)
        if tank.roof.joint == "hinged":
            joints.append({"between": [["roof"], [name for name, *_ in walls]], "type": "hinged"})
    plan = Plan(2 * (x[1] + y[1]), 4, {"type": "line", "line": [*axis, axis[0]]})
    outer = [name for name, _, _, behind in walls if behind is None]
    loads = tank.outer_loads(plan, outer, floors, tank.floor, tank.roof)
    for (case, weight), cell in product(tank.liquid.fillings().items(), cells):
        facing = [f"floor{cell.suffix}", *(name for name, _, before, _ in walls if before == cell)]
        backing = [name for name, _, _, behind in walls if behind == cell]
        faces = (("top", facing), ("bottom", backing))
        loads[suffixed(case, cell.suffix)] = [tank.liquid.load(on, weight, face) for face, on in faces if on]
    lengths = dict.fromkeys(surfaces, tank.floor.effective_length(tank)) | (
        {"roof": tank.roof_span} if tank.roof else {}
    )
    for name, wall, _, _ in walls:
        lengths[name] = of_wall(height, both_ends_held=bool(tank.roof), between_sides=math.dist(*wall["corners"][:2]))
    later = tank.roof.actions() if tank.roof else []
    section = beam((columns.size, columns.size)) if columns else {}
    return {
        "title": Message("Rectangular tank"),
        **tank.tables(surfaces=by_surface(lengths), **wetting(tank.code)),
        "mesh": {"size": _element_size(tank)},
        "surfaces": surfaces,
        "beams": {
            Message("column_{number}", number=n): {"line": [[*at, 0], [*at, height]], **section}
            for n, at in enumerate(spots, 1)
        },
        "joints": joints,
        "cases": cases(loads),
        "combinations": tank.combinations(situations(tank.liquid, tank.backfill, later=later, cells=_fillings(cells))),
        **tank.flotation(tank.floor),
    }


def plain_loads(tank: Parameters) -> Plain:
    outer = [name for name, _, _, behind in _walls(tank) if behind is None]
    return tank.plain_loads(outer, [f"floor{cell.suffix}" for cell in tank.each_cell()], tank.floor, tank.roof)


def _references(tank: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """For the first cell, on its longer outer wall."""
    first, (a, b), liquid = tank.each_cell()[0].suffix, tank.cell_size, tank.liquid
    wall, middle = (f"south{first}", (a / 2, 0.0)) if a >= b else (f"west{first}", (0.0, b / 2))
    full = f"liquid{first}"
    if tank.height >= 2 * max(a, b) and not first:
        pressure = liquid.unit_weight * liquid.level / 2
        for label, formula, hand, field, place in (
            (
                Message("Corner moment at half depth, liquid"),
                "p(a³ + b³)/(12(a + b))",
                -pressure * (a**3 + b**3) / (12 * (a + b)),
                "Mx",
                (0.0, 0.0),
            ),
            (
                Message("Tension in the longer wall at half depth, liquid"),
                "p·b/2",
                pressure * min(a, b) / 2,
                "Nx",
                middle,
            ),
        ):
            formula, at = Message("closed frame: {formula}", formula=formula), (*place, liquid.level / 2)
            yield beside(outcome, label, formula, hand, field=field, case=full, on=wall, at=at)
    else:
        top: Edge = "free" if not tank.roof else "pinned" if tank.roof.joint == "hinged" else "clamped"
        for label, formula, hand, field, case in strip_references("clamped", top, tank.height, liquid, tank.backfill):
            case = full if case == "liquid" else case
            if case in outcome.analysis.fields.names:  # on bedding that lifts off, not every case stands alone
                yield beside(outcome, label, formula, hand, field=field, case=case, on=wall, at=(*middle, 0))
    label, hand = Message("Soil pressure at the floor's centre, liquid"), liquid.unit_weight * liquid.level
    yield beside(outcome, label, "γh", hand, field="p", case=full, on=f"floor{first}", at=(a / 2, b / 2, 0))
    if tank.columns and tank.roof and not pierced(outcome.analysis.fields.model, ["roof"]):
        yield _column_load(tank, tank.columns, tank.roof, outcome)


def _column_load(tank: Parameters, columns: Columns, roof: Roof, outcome: DesignReport) -> Reference:
    fields = outcome.analysis.fields
    head = columns.head.size**2 * (columns.head.thickness - roof.thickness) if columns.head else 0
    volume = tank.bay[0] * tank.bay[1] * roof.thickness + head + columns.size**2 * tank.height
    along, across = columns.count
    index = (across - 1) // 2 * along + (along - 1) // 2
    ours = fields.in_bars("weight")[fields.mesh.member == index, :, 0].min()
    hand = -volume * fields.model.beams[index].material.unit_weight
    return Reference(
        Message("Force at the foot of {column}, weight", column=fields.model.beams[index].name),
        Message("one bay's weight"),
        hand,
        float(ours),
        "kN",
    )


def review(tank: Parameters, outcome: DesignReport) -> DesignReport:
    warnings = proportion(
        "tank.wall", Message("span over thickness"), min(tank.height, max(tank.cell_size)) / max(tank.wall), (5, 40)
    )
    if tank.roof:
        warnings += proportion(
            "tank.roof.thickness", Message("span over thickness"), tank.roof_span / tank.roof.thickness, (5, 45)
        )
    gaps = unchecked_sag(outcome) if tank.roof else []
    return tank.review(reviewed(outcome, _references(tank, outcome), warnings, verdicts=gaps), tank.floor)
