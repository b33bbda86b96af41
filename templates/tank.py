"""A rectangular tank on bedding: open or roofed, in one or more cells, with or without columns."""

import math
from collections.abc import Iterator
from itertools import combinations as subsets
from itertools import product
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field, StrictInt

from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.quantities import Size, Thickness
from plita.inputs.validation import Table
from plita.messages import Message
from plita.templates.model import TemplateModel, affordable, tapered
from plita.templates.names import suffixed
from plita.templates.parts.effective_lengths import of_wall
from plita.templates.parts.pressures import Plain, set_wetting, situations
from plita.templates.parts.vessels import Floor, Plan, Roof, Vessel
from plita.templates.parts.wall_strips import Edge, closed_frame, strip_references
from plita.templates.review import Review

TITLE = Message("Rectangular tank")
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

    def check(self) -> None:
        self.check_parts(self.floor, self.roof)
        if (count := self.cells[0] * self.cells[1]) > MOST_CELLS:
            cure = f"Give at most {MOST_CELLS}: model the tank between its movement joints."
            raise InputError("cells", f"makes {count} cells", cure)
        if min(self.cell_size) <= 2 * max(self.wall):
            raise InputError("wall", "leaves no room inside the tank", "Check its unit, and the tank's sizes.")
        if columns := self.columns:
            if not self.roof:
                raise InputError("columns", "have no roof to carry", "Add [tank.roof], or remove the columns.")
            if columns.size >= (bay := min(self.bay)):
                raise InputError("columns.size", "fills the whole bay", "Give fewer or thinner columns.")
            for key, part, slab in (("pad", columns.pad, self.floor), ("head", columns.head, self.roof)):
                if part and not columns.size < part.size < bay:
                    cure = f"Give more than the column's {columns.size:g} m and less than the bay's {bay:g} m."
                    raise InputError(f"columns.{key}.size", f"is {part.size:g} m", cure)
                if part and part.thickness < slab.thickness:
                    cure = "Give the whole thickness, with that of the slab."
                    raise InputError(f"columns.{key}.thickness", "is less than the slab's", cure)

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


def _zones(part: Thickening | None, spots: list[Spot], z: float) -> list[keys.Zone]:
    if part is None:
        return []
    half = part.size / 2
    squares = [_rectangle((x - half, x + half), (y - half, y + half), z) for x, y in spots]
    return [keys.Zone(corners=square, thickness=part.thickness) for square in squares]


def _walls(tank: Parameters) -> Iterator[tuple[str, list[list[float]], Cell, Cell | None]]:
    """Each wall's name and corners, the cell that its z points at, and the cell behind it."""
    cells = {(cell.i, cell.j): cell for cell in tank.each_cell()}
    sides = {"south": (0, -1), "east": (1, 0), "north": (0, 1), "west": (-1, 0)}
    for cell in cells.values():
        corners = _rectangle(cell.x, cell.y, 0)
        for index, (side, (di, dj)) in enumerate(sides.items()):
            behind = cells.get((cell.i + di, cell.j + dj))
            if behind is None or di + dj > 0:
                start, end = corners[(index + 1) % 4], corners[index]
                outline = [start, end, [*end[:2], tank.height], [*start[:2], tank.height]]
                name = suffixed(side, cell.suffix)
                if behind:
                    name = Message("partition{cells}", cells=cell.suffix + behind.suffix)
                yield name, outline, cell, behind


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


def _add_structure(tank: Parameters, model: TemplateModel) -> None:
    x, y, height, floor, columns = (0.0, tank.length), (0.0, tank.width), tank.height, tank.floor, tank.columns
    pad, head = (columns.pad, columns.head) if columns else (None, None)
    for cell in tank.each_cell():
        zones = _zones(pad, tank.column_spots(cell), 0)
        floor.add_to(model, suffixed("floor", cell.suffix), corners=_rectangle(cell.x, cell.y, 0), zones=zones)
    for name, corners, _, _ in _walls(tank):
        length = of_wall(height, both_ends_held=bool(tank.roof), between_sides=math.dist(*corners[:2]))
        model.add_part(name, tapered(tank.wall, height), length, corners=corners)
    if floor.toe:
        reach = tank.toe_reach(floor)
        outline = _rectangle((-reach, x[1] + reach), (-reach, y[1] + reach), 0)
        floor.add_to(model, "toe", corners=outline, openings=[_rectangle(x, y, 0)])
    spots = [spot for cell in tank.each_cell() for spot in tank.column_spots(cell)]
    if roof := tank.roof:
        corners = _rectangle(x, y, height)[::-1]
        model.add_part("roof", roof.thickness, tank.roof_span, corners=corners, zones=_zones(head, spots, height))
        if roof.joint == "hinged":
            model.add_joint(between=[["roof"], [name for name, *_ in _walls(tank)]], type="hinged")
    if columns:
        for n, at in enumerate(spots, 1):
            model.add_member(Message("column_{number}", number=n), [columns.size] * 2, [[*at, 0], [*at, height]])


def _plan(tank: Parameters) -> Plan:
    walls = [name for name, _, _, behind in _walls(tank) if behind is None]
    floors = [f"floor{cell.suffix}" for cell in tank.each_cell()]
    axis, perimeter = _rectangle((0, tank.length), (0, tank.width), 0), 2 * (tank.length + tank.width)
    return Plan(walls, floors, perimeter, 4, lambda case, force: case.add_line(line=[*axis, axis[0]], force=force))


def build(tank: Parameters, model: TemplateModel) -> None:
    cells, walls = tank.each_cell(), list(_walls(tank))
    _add_structure(tank, model)
    model.set_mesh(size=_element_size(tank))
    set_wetting(model)
    tank.add_outer_loads(model, _plan(tank), tank.floor, tank.roof)
    for (filling, weight), cell in product(tank.liquid.fillings().items(), cells):
        case = model.case(suffixed(filling, cell.suffix))
        facing = [f"floor{cell.suffix}", *(name for name, _, before, _ in walls if before == cell)]
        case.add_hydrostatic(on=facing, level=tank.liquid.level, unit_weight=weight, face="top")
        if backing := [name for name, _, _, behind in walls if behind == cell]:
            case.add_hydrostatic(on=backing, level=tank.liquid.level, unit_weight=weight, face="bottom")
    later = tank.roof.actions() if tank.roof else []
    model.combine(situations(tank.liquid, tank.backfill, later=later, cells=_fillings(cells)))


def plain_loads(tank: Parameters) -> Plain:
    return tank.plain_loads(_plan(tank), tank.floor, tank.roof)


def _compare(tank: Parameters, review: Review) -> None:
    """For the first cell, on its longer outer wall."""
    first, (a, b), liquid = tank.each_cell()[0].suffix, tank.cell_size, tank.liquid
    wall, middle = (f"south{first}", (a / 2, 0.0)) if a >= b else (f"west{first}", (0.0, b / 2))
    full = f"liquid{first}"
    if tank.height >= 2 * max(a, b) and not first:
        pressure, z = liquid.unit_weight * liquid.level / 2, liquid.level / 2
        label, hand = Message("Corner moment at half depth, liquid"), -pressure * (a**3 + b**3) / (12 * (a + b))
        review.compare(label, closed_frame("p(a³ + b³)/(12(a + b))"), hand, "Mx", full, wall, (0, 0, z))
        label = Message("Tension in the longer wall at half depth, liquid")
        review.compare(label, closed_frame("p·b/2"), pressure * min(a, b) / 2, "Nx", full, wall, (*middle, z))
    else:
        top: Edge = "free" if not tank.roof else "pinned" if tank.roof.joint == "hinged" else "clamped"
        for label, formula, hand, field, case in strip_references("clamped", top, tank.height, liquid, tank.backfill):
            review.compare(label, formula, hand, field, full if case == "liquid" else case, wall, (*middle, 0))
    label = Message("Soil pressure at the floor's centre, liquid")
    review.compare(label, "γh", liquid.unit_weight * liquid.level, "p", full, f"floor{first}", (a / 2, b / 2, 0))


def _column_load(tank: Parameters, columns: Columns, roof: Roof, review: Review) -> None:
    head = columns.head.size**2 * (columns.head.thickness - roof.thickness) if columns.head else 0
    volume = tank.bay[0] * tank.bay[1] * roof.thickness + head + columns.size**2 * tank.height
    along, across = columns.count
    column = review.model.beams[index := (across - 1) // 2 * along + (along - 1) // 2]
    ours = float(review.fields.in_bars("weight")[review.fields.mesh.member == index, :, 0].min())
    label = Message("Force at the foot of {column}, weight", column=column.name)
    review.add_reference(label, Message("one bay's weight"), -volume * column.material.unit_weight, ours, "kN")


def review(tank: Parameters, review: Review) -> None:
    _compare(tank, review)
    span = min(tank.height, max(tank.cell_size))
    review.proportion("wall", Message("span over thickness"), span / max(tank.wall), 5, 40)
    if tank.roof:
        tank.roof.review_flat(tank.roof_span, review)
        if tank.columns and not review.pierced(["roof"]):
            _column_load(tank, tank.columns, tank.roof, review)
    tank.review(review, tank.floor)
