"""A buried box of one to three cells, between two joints. It is centred on global Z, and every z points inward."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import Field, StrictInt, model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.design.codes import CODES
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs.loads import WATER
from plita.inputs.quantities import Length, Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.actions import SelfWeight
from plita.messages import Message
from plita.templates._buried import Slab, along, strip, upright
from plita.templates._common import Reinforced, Tables, beside, proportion, reviewed, surface
from plita.templates._openings import pierced
from plita.templates._pressures import Backfill, Plain
from plita.templates._slenderness import by_surface

SIDES: dict[str, int] = {Message("wall {side}", side="-x"): -1, Message("wall {side}", side="+x"): 1}
WIDENING = 2 * math.tan(math.radians(30))  # of a wheel's print, per metre of depth
MOST_PLACES = 60
DEEP = 3  # cover over width, from which an embankment hangs on the tunnel
FRAME = Message("a closed frame on a uniform reaction; with equal members about q·b³/(12(b + h))")
NOTES = (
    Message("The tunnel is one length between joints, with free ends. Soil does not resist its sway."),
    Message("Uneven settlement along the tunnel, temperature and loads inside it act only if the file adds them."),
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

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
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
        return self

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


def _on_slab(tunnel: Parameters, pressure: float, on: str = "roof") -> list[Tables]:
    """A pressure on a slab's outer face, with the part beyond the walls' axes."""
    z, sense = (tunnel.height, -1) if on == "roof" else (0, 1)
    rims = [along(s * tunnel.half, z, tunnel.length, [0, 0, sense * pressure * tunnel.wall / 2]) for s in (-1, 1)]
    return [{"type": "pressure", "on": on, "value": -pressure}, *rims] if pressure else []


def _borne(tunnel: Parameters, wheels: np.ndarray, start: float, end: float) -> float:
    """The wheels' weight on the roof between two values of X."""
    assert tunnel.vehicle
    sides, ends = np.array(tunnel.vehicle.contact) + WIDENING * tunnel.depth, tunnel.length / 2
    within = np.minimum(wheels + sides / 2, [end, ends]) - np.maximum(wheels - sides / 2, [start, -ends])
    return tunnel.vehicle.wheel * float((np.maximum(within, 0) / sides).prod(axis=1).sum())


def _wheels(tunnel: Parameters, wheels: np.ndarray) -> list[Tables]:
    """A wheel presses on a wall only if its print at the roof's level reaches past that wall."""
    assert tunnel.vehicle
    vehicle, soil, x = tunnel.vehicle, tunnel.backfill, wheels[:, 0]
    reach, deepest = ((vehicle.contact[0] + WIDENING * depth) / 2 for depth in (tunnel.depth, soil.level))
    common = {"type": "wheels", "force": vehicle.wheel, "contact": vehicle.contact}
    targets = [({"on": "roof", "level": tunnel.height + tunnel.depth}, np.abs(x) - tunnel.half < 0.99 * reach)]
    for name, side in SIDES.items():
        beyond = side * x - tunnel.half
        targets.append(
            ({"on": name, "level": soil.level, "k": soil.ratio}, (-reach < beyond) & (beyond < 0.99 * deepest))
        )
    loads = [common | keys | {"at": wheels[chosen].tolist()} for keys, chosen in targets if chosen.any()]
    for side in SIDES.values():  # the roof beyond the walls' axes
        if rim := _borne(tunnel, wheels, *sorted((side * tunnel.half, side * (tunnel.half + tunnel.wall / 2)))):
            loads.append(along(side * tunnel.half, tunnel.height, tunnel.length, [0, 0, -rim / tunnel.length]))
    return loads


def _cases(tunnel: Parameters, partitions: list[float]) -> Tables:
    soil, walls = tunnel.backfill, tunnel.backfill.loads(list(SIDES))
    fill, lorries = ({"unfavourable": each} if each else {} for each in CODES[tunnel.code].practice.tunnel_factors)
    twice = Material.unit_weight * tunnel.wall * (tunnel.roof + tunnel.floor.thickness) / 2  # within the slabs
    weight = [{"type": "self_weight"}, *(along(x, 0, tunnel.length, [0, 0, twice]) for x in partitions)]
    cases: Tables = {
        "weight": {"kind": "weight", "loads": weight},
        "fill on roof": {"kind": "fill", **fill, "loads": _on_slab(tunnel, soil.unit_weight * tunnel.depth)},
        "earth pressure": {"kind": "fill", **fill, "loads": walls["backfill"]},
    }
    if soil.water_level:
        head = max(soil.water_level - tunnel.height - tunnel.roof / 2, 0)
        on_top = WATER * head - (soil.unit_weight - soil.submerged_weight) * min(head, tunnel.depth)
        uplift = _on_slab(tunnel, WATER * (soil.water_level + tunnel.floor.thickness / 2), "floor")
        cases["groundwater"] = {
            "kind": "groundwater",
            "loads": walls["groundwater"] + _on_slab(tunnel, on_top) + uplift,
        }
    if soil.surcharge:
        parts = {"roof": _on_slab(tunnel, soil.surcharge)} | {name: soil.loads([name])["surcharge"] for name in SIDES}
        placed = {Message("surcharge on {part}", part=name): loads for name, loads in parts.items()}
        for name, loads in ({"surcharge": [load for own in parts.values() for load in own]} | placed).items():
            cases[name] = {"kind": "surcharge", "groups": "traffic", "loads": loads}
    for name, wheels in tunnel.places().items():
        cases[name] = {"kind": "trucks", "groups": "traffic", **lorries, "loads": _wheels(tunnel, wheels)}
    return {name: case for name, case in cases.items() if case["loads"]}


def plain_loads(tunnel: Parameters) -> Plain:
    """Weight, fill and groundwater as they would be typed by hand."""
    soil = tunnel.backfill
    loads: Plain = {"weight": [SelfWeight("")], "fill on roof": soil.plain_loads(["roof"])["backfill"]}
    if soil.water_level:
        loads["groundwater"] = [*soil.plain_loads(["roof", *SIDES])["groundwater"], soil.water(["floor"])]
    return loads


def build(tunnel: Parameters) -> Tables:
    half, height, length = tunnel.half, tunnel.height, tunnel.length
    partitions = [tunnel.width * number - half for number in range(1, tunnel.cells)]
    walls = {name: upright(side * half, height, length, -side) for name, side in SIDES.items()}
    walls |= {
        Message("partition {number}", number=number): upright(x, height, length, 1)
        for number, x in enumerate(partitions, 1)
    }
    surfaces = {
        "roof": surface(tunnel.roof, corners=strip((half, height), (-half, height), length)),
        "floor": tunnel.floor.surface(strip((-half, 0), (half, 0), length)),
    } | {name: surface(tunnel.wall, corners=corners) for name, corners in walls.items()}
    lengths = {"roof": tunnel.width, "floor": tunnel.width} | dict.fromkeys(walls, 1.5 * height)  # the frame can sway
    cases = _cases(tunnel, partitions)
    flotation = {"holding": [name for name in ("weight", "fill on roof") if name in cases], "lifting": "groundwater"}
    return {
        "title": Message("Tunnel"),
        **tunnel.tables(surfaces=by_surface(lengths)),
        "mesh": {"size": max(min(tunnel.width, height) / 15, math.sqrt(length * (2 * half + height) / 2500))},
        "surfaces": surfaces,
        "cases": cases,
        "checks": {"as_typed": [name for name in cases if name != "earth pressure"]}
        | ({"flotation": flotation} if "groundwater" in cases else {}),
    }


def _corner_moment(tunnel: Parameters, pressure: float) -> float:
    """At the roof of one cell, by slope and deflection, if the soil's reaction is uniform. It stretches the outside."""
    width, wall = tunnel.width, tunnel.wall**3 / tunnel.height
    roof, floor = tunnel.roof**3 / width, tunnel.floor.thickness**3 / width
    fixed = pressure * width**2 / 12 * np.array([1, -1 - tunnel.wall / width])
    turns = np.linalg.solve([[2 * roof + 4 * wall, 2 * wall], [2 * wall, 2 * floor + 4 * wall]], fixed)
    return float(fixed[0] - 2 * roof * turns[0])


def _references(tunnel: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    if pressure := tunnel.backfill.unit_weight * tunnel.depth:
        hand, case = _corner_moment(tunnel, pressure), "fill on roof"
        left, middle, right = (
            beside(
                outcome,
                Message("Moment at the roof's corner, fill"),
                FRAME,
                hand,
                field="Mx",
                case=case,
                on="roof",
                at=at,
            )
            for at in ((share * tunnel.width - tunnel.half, 0, tunnel.height) for share in (0, 0.5, 1))
        )
        if tunnel.cells == 1:
            yield left
        ours, hand = (left.ours + right.ours) / 2 - middle.ours, pressure * tunnel.width**2 / 8
        yield Reference(Message("Roof's moments at span and supports together, fill"), "q·b²/8", hand, ours, "kN·m/m")
    fields, name, outer = outcome.analysis.fields, "vehicle at 0", tunnel.half + tunnel.wall / 2
    if tunnel.vehicle and name in fields.names and not pierced(fields.model, ["roof"]):
        ours = float(fields.combine(fields.solution.bedding, name).reshape(-1, 6)[:, 2].sum())
        hand, formula = _borne(tunnel, tunnel.places()[name], -outer, outer), "ΣP·A/((a + 2h·tan 30°)(b + 2h·tan 30°))"
        yield Reference(Message("Weight of the vehicle that reaches the roof"), formula, hand, ours, "kN")


def review(tunnel: Parameters, outcome: DesignReport) -> DesignReport:
    warnings = proportion(
        "tunnel.roof", Message("a cell's width over its thickness"), tunnel.width / tunnel.roof, (5, 25)
    )
    warnings += proportion(
        "tunnel.wall", Message("the height over its thickness"), tunnel.height / tunnel.wall, (5, 25)
    )
    if tunnel.depth >= DEEP * (2 * tunnel.half + tunnel.wall):
        warnings.append(
            Message(
                "{key}: the cover is three widths or more. In an embankment the fill then presses up to "
                "1.36 times harder, which was not included. Raise its unit_weight for that.",
                key="tunnel.backfill.level",
            )
        )
    return reviewed(outcome, _references(tunnel, outcome), warnings, [tunnel.backfill.note(), *NOTES])
