"""A buried box of one to three cells, between two joints. It is centred on global Z, and every z points inward."""

import math
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field, StrictInt

from plita.design.codes import CODES
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs import keys
from plita.inputs.loads import WATER
from plita.inputs.quantities import Length, Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.actions import SelfWeight
from plita.messages import Message, terms
from plita.templates.model import TemplateModel
from plita.templates.parameters import Reinforced
from plita.templates.parts.buried import Slab, along, strip, upright
from plita.templates.parts.pressures import Backfill, Plain
from plita.templates.review import Review

TITLE = Message("Tunnel")
SIDES: dict[str, int] = {Message("wall {side}", side="-x"): -1, Message("wall {side}", side="+x"): 1}
WIDENING = 2 * math.tan(math.radians(30))  # of a wheel's print, per metre of depth
MOST_PLACES = 60
DEEP = 3  # cover over width, from which an embankment hangs on the tunnel
FRAME = Message("a closed frame on a uniform reaction; with equal members about q·b³/(12(b + h))")
NOTES = terms(
    "The tunnel is one length between joints, with free ends. Soil does not resist its sway.",
    "Uneven settlement along the tunnel, temperature and loads inside it act only if the file adds them.",
)


class Vehicle(Table):
    wheel: Annotated[float, quantity("kN", above=0, usual=(12, 500), slips=("tf", "kgf"))]
    contact: tuple[Size, Size]
    at: Annotated[list[tuple[Length, Length]], Field(min_length=1, max_length=40)]
    step: Size | None = None


class Parameters(Reinforced):
    width: Size  # of a cell
    height: Size
    length: Size
    cells: Annotated[StrictInt, Field(ge=1, le=3)] = 1
    roof: Thickness
    wall: Thickness
    floor: Slab
    backfill: Backfill
    vehicle: Vehicle | None = None

    def check(self) -> None:
        for key, thickness in (("roof", self.roof), ("wall", self.wall), ("floor.thickness", self.floor.thickness)):
            self.check_room(key, thickness)
            if thickness > min(self.width, self.height) / 2:
                raise InputError(key, "is more than half of a cell's width or height", "Check both units.")
        if not self.width / 2 <= self.length <= 30 * self.width:
            raise InputError("length", f"is {self.length:g} m", "Give that between joints: half a cell's width to 30.")
        if self.depth < 0:
            cure = f"Give the ground's level above the floor's mid-plane: at least {self.height + self.roof / 2:g} m."
            raise InputError("backfill.level", "is below the top of the roof", cure)
        if self.vehicle and max(abs(y) for _, y in self.vehicle.at) > self.length / 2:
            raise InputError("vehicle.at", "has a wheel beyond the tunnel's end", "Count Y from the tunnel's middle.")
        if self.vehicle and 2 * self.travel / self.step > MOST_PLACES:
            cure = f"Give at least {math.ceil(200 * self.travel / MOST_PLACES) / 100:g} m."
            raise InputError("vehicle.step", f"would put the vehicle in more than {MOST_PLACES} places", cure)

    @property
    def half(self) -> float:
        """The X of the outer wall."""
        return self.cells * self.width / 2

    @property
    def depth(self) -> float:
        """Of the fill on the roof."""
        return round(self.backfill.level - self.height - self.roof / 2, 9)

    @property
    def step(self) -> float:
        return (self.vehicle and self.vehicle.step) or self.width / 4

    @property
    def travel(self) -> float:
        """How far the vehicle's middle goes either way: until all its wheels stand beside the tunnel."""
        assert self.vehicle
        return self.half + (float(np.ptp([x for x, _ in self.vehicle.at])) + self.vehicle.contact[0]) / 2

    def places(self) -> dict[str, np.ndarray]:
        """The wheels' (X, Y) in each of the vehicle's cases."""
        if not self.vehicle:
            return {}
        wheels, count = np.array(self.vehicle.at), math.ceil(self.travel / self.step)
        wheels[:, 0] -= (wheels[:, 0].min() + wheels[:, 0].max()) / 2
        return {
            Message("vehicle at {x:g}", x=x): wheels + np.array([x, 0])
            for x in (self.step * np.arange(-count, count + 1)).round(3)
        }


def _on_slab(tunnel: Parameters, case: keys.LoadCase, pressure: float, on: str = "roof") -> None:
    """A pressure on a slab's outer face, with the part beyond the walls' axes."""
    if pressure:
        z, sense = (tunnel.height, -1) if on == "roof" else (0, 1)
        case.add_pressure(on=on, value=-pressure)
        for x in (-tunnel.half, tunnel.half):
            case.add_line(line=along(x, z, tunnel.length), force=[0, 0, sense * pressure * tunnel.wall / 2])


def _borne(tunnel: Parameters, wheels: np.ndarray, start: float, end: float) -> float:
    """The wheels' weight on the roof between two values of X."""
    assert tunnel.vehicle
    sides, ends = np.array(tunnel.vehicle.contact) + WIDENING * tunnel.depth, tunnel.length / 2
    within = np.minimum(wheels + sides / 2, [end, ends]) - np.maximum(wheels - sides / 2, [start, -ends])
    return tunnel.vehicle.wheel * float((np.maximum(within, 0) / sides).prod(axis=1).sum())


def _add_wheels(tunnel: Parameters, case: keys.LoadCase, wheels: np.ndarray) -> None:
    """A wheel presses on a wall only if its print at the roof's level reaches past that wall."""
    assert tunnel.vehicle
    vehicle, soil, x = tunnel.vehicle, tunnel.backfill, wheels[:, 0]
    reach, deepest = ((vehicle.contact[0] + WIDENING * depth) / 2 for depth in (tunnel.depth, soil.level))
    add = partial(case.add_wheels, force=vehicle.wheel, contact=vehicle.contact)
    if len(at := wheels[np.abs(x) - tunnel.half < 0.99 * reach]):
        add(on="roof", level=tunnel.height + tunnel.depth, at=at)
    for name, side in SIDES.items():
        beyond = side * x - tunnel.half
        if len(at := wheels[(-reach < beyond) & (beyond < 0.99 * deepest)]):
            add(on=name, level=soil.level, k=soil.ratio, at=at)
    for side in SIDES.values():  # the roof beyond the walls' axes
        if rim := _borne(tunnel, wheels, *sorted((side * tunnel.half, side * (tunnel.half + tunnel.wall / 2)))):
            line = along(side * tunnel.half, tunnel.height, tunnel.length)
            case.add_line(line=line, force=[0, 0, -rim / tunnel.length])


def _add_loads(tunnel: Parameters, model: TemplateModel, partitions: list[float]) -> None:
    soil, (fill, lorries) = tunnel.backfill, CODES[tunnel.code].practice.tunnel_factors
    twice = Material.unit_weight * tunnel.wall * (tunnel.roof + tunnel.floor.thickness) / 2  # within the slabs
    weight = model.case("weight", kind="weight").add_self_weight()
    for x in partitions:
        weight.add_line(line=along(x, 0, tunnel.length), force=[0, 0, twice])
    _on_slab(tunnel, model.case("fill on roof", kind="fill", unfavourable=fill), soil.unit_weight * tunnel.depth)
    soil.add_earth(model.case("earth pressure", kind="fill", unfavourable=fill), list(SIDES))
    if soil.water_level:
        head = max(soil.water_level - tunnel.height - tunnel.roof / 2, 0)
        soil.add_water(case := model.case("groundwater", kind="groundwater"), list(SIDES))
        _on_slab(tunnel, case, WATER * head - (soil.unit_weight - soil.submerged_weight) * min(head, tunnel.depth))
        _on_slab(tunnel, case, WATER * (soil.water_level + tunnel.floor.thickness / 2), "floor")
    for part in ("roof", *SIDES):
        for name in ("surcharge", Message("surcharge on {part}", part=part)):
            case = model.case(name, kind="surcharge", groups="traffic")
            if part == "roof":
                _on_slab(tunnel, case, soil.surcharge)
            else:
                soil.add_surcharge(case, [part])
    for name, wheels in tunnel.places().items():
        _add_wheels(tunnel, model.case(name, kind="trucks", groups="traffic", unfavourable=lorries), wheels)


def plain_loads(tunnel: Parameters) -> Plain:
    """Weight, fill and groundwater as they would be typed by hand."""
    soil = tunnel.backfill
    loads: Plain = {"weight": [SelfWeight("")], "fill on roof": soil.plain_loads(["roof"])["backfill"]}
    if soil.water_level:
        loads["groundwater"] = [*soil.plain_loads(["roof", *SIDES])["groundwater"], soil.water(["floor"])]
    return loads


def build(tunnel: Parameters, model: TemplateModel) -> None:
    half, height, length = tunnel.half, tunnel.height, tunnel.length
    partitions = [tunnel.width * number - half for number in range(1, tunnel.cells)]
    model.add_part("roof", tunnel.roof, tunnel.width, corners=strip((half, height), (-half, height), length))
    tunnel.floor.add_to(model, "floor", tunnel.width, strip((-half, 0), (half, 0), length), lift_off=False)
    walls = {name: upright(side * half, height, length, -side) for name, side in SIDES.items()}
    for number, x in enumerate(partitions, 1):
        walls[Message("partition {number}", number=number)] = upright(x, height, length, 1)
    for name, corners in walls.items():
        model.add_part(name, tunnel.wall, 1.5 * height, corners=corners)  # the frame can sway
    model.set_mesh(size=max(min(tunnel.width, height) / 15, math.sqrt(length * (2 * half + height) / 2500)))
    _add_loads(tunnel, model, partitions)
    model.set_checks(as_typed=[name for name in model.loaded if name != "earth pressure"])
    if tunnel.backfill.water_level:
        holding = [name for name in ("weight", "fill on roof") if name in model.loaded]
        model.set_checks(flotation=keys.Flotation(holding=holding, lifting=["groundwater"]))


def _corner_moment(tunnel: Parameters, pressure: float) -> float:
    """At the roof of one cell, by slope and deflection, if the soil's reaction is uniform. It stretches the outside."""
    width, wall = tunnel.width, tunnel.wall**3 / tunnel.height
    roof, floor = tunnel.roof**3 / width, tunnel.floor.thickness**3 / width
    fixed = pressure * width**2 / 12 * np.array([1, -1 - tunnel.wall / width])
    turns = np.linalg.solve([[2 * roof + 4 * wall, 2 * wall], [2 * wall, 2 * floor + 4 * wall]], fixed)
    return float(fixed[0] - 2 * roof * turns[0])


def _compare(tunnel: Parameters, review: Review) -> None:
    if pressure := tunnel.backfill.unit_weight * tunnel.depth:
        places = ((share * tunnel.width - tunnel.half, 0, tunnel.height) for share in (0, 0.5, 1))
        left, middle, right = (review.value("Mx", "fill on roof", "roof", at) for at in places)
        if tunnel.cells == 1:
            label = Message("Moment at the roof's corner, fill")
            review.add_reference(label, FRAME, _corner_moment(tunnel, pressure), left, "kN·m/m")
        label = Message("Roof's moments at span and supports together, fill")
        review.add_reference(label, "q·b²/8", pressure * tunnel.width**2 / 8, (left + right) / 2 - middle, "kN·m/m")
    fields, name, outer = review.fields, "vehicle at 0", tunnel.half + tunnel.wall / 2
    if tunnel.vehicle and name in fields.names and not review.pierced(["roof"]):
        ours = float(fields.combine(fields.solution.soil_forces, name).reshape(-1, 6)[:, 2].sum())
        hand, formula = _borne(tunnel, tunnel.places()[name], -outer, outer), "ΣP·A/((a + 2h·tan 30°)(b + 2h·tan 30°))"
        review.add_reference(Message("Weight of the vehicle that reaches the roof"), formula, hand, ours, "kN")


def review(tunnel: Parameters, review: Review) -> None:
    _compare(tunnel, review)
    review.proportion("roof", Message("a cell's width over its thickness"), tunnel.width / tunnel.roof, 5, 25)
    review.proportion("wall", Message("the height over its thickness"), tunnel.height / tunnel.wall, 5, 25)
    if tunnel.depth >= DEEP * (2 * tunnel.half + tunnel.wall):
        warning = Message(
            "{key}: the cover is three widths or more. In an embankment the fill then presses up to "
            "1.36 times harder, which was not included. Raise its unit_weight for that."
        )
        review.warn("backfill.level", warning)
    review.note(tunnel.backfill.note(), *NOTES)
