"""A cylindrical tank about global Z: on a floor or on rigid ground, open, or under a flat or domed roof."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.errors import InputError
from plita.fem.model import Material
from plita.fem.recovery import FIELDS
from plita.inputs.quantities import Size, quantity
from plita.loads.rules import Action
from plita.messages import Message, joined
from plita.templates._common import (
    WEIGHT,
    Tables,
    affordable,
    arc,
    beside,
    cases,
    proportion,
    reviewed,
    surface,
    tapered,
)
from plita.templates._pressures import Plain, situations, wetting
from plita.templates._round import RoundRoof, reach
from plita.templates._slenderness import by_surface, of_hoop, of_shell, of_wall, shell_buckling
from plita.templates._vessel import Floor, Plan, Vessel

Tendons = Annotated[float, quantity("kN/m", least=0, usual=(0, 2e4))]
GROOVE = 0.01  # m: the height of wall that the base's friction is spread on
# In a support's global freedoms. Hoop symmetry keeps a sliding wall from moving as a whole.
_ON_GROUND = {"fixed": "clamped", "pinned": "pinned", "sliding": ["uz"]}
ON_RIGID_GROUND = {
    "fixed": Message("fixed on rigid ground"),
    "pinned": Message("pinned on rigid ground"),
    "sliding": Message("sliding on rigid ground"),
}
BASES = {
    "fixed": Message("its fixed base"),
    "pinned": Message("its pinned base"),
    "sliding": Message("its sliding base"),
}


class Parameters(Vessel):
    diameter: Size
    base: Literal["fixed", "pinned", "sliding"] = "fixed"
    friction: Annotated[float, quantity("", least=0, usual=(0, 1))] = 0.5
    prestress: tuple[Tendons, Tendons] | None = None  # at the base and at the top, after losses
    floor: Floor | None = None
    roof: RoundRoof | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.check_parts(self.floor, self.roof)
        if self.diameter <= 4 * max(self.wall):
            raise InputError("wall", "leaves no room inside the tank", "Check its unit, and the diameter.")
        if self.roof:
            self.roof.check_on(self.radius)
        if "friction" in self.model_fields_set and self.base != "sliding":
            raise InputError("friction", f"has no effect on a {self.base} base", 'Remove it, or set base = "sliding".')
        if self.backfill and self.backfill.water_level and not self.floor:
            raise InputError("floor", "is missing, and groundwater would lift it", "Give the floor.")
        return self

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def reach(self) -> float:
        return reach(self.radius, self.wall[0])

    @property
    def base_pressure(self) -> float:
        return self.liquid.unit_weight * self.liquid.level


def _friction(tank: Parameters) -> float:
    """Per metre of a sliding base: a share of the permanent load on it, and no more than a pin would take."""
    load, radius, soil = Material.unit_weight * tank.height * sum(tank.wall) / 2, tank.radius, tank.backfill
    pressure = max(tank.base_pressure, tank.prestress[0] / radius if tank.prestress else 0)
    if soil:
        pressure = max(pressure, soil.ratio * (soil.unit_weight * soil.level + soil.surcharge))
    if roof := tank.roof:
        cover = soil.unit_weight * max(soil.level - tank.height - roof.thickness / 2, 0) if soil else 0
        shell = Material.unit_weight * roof.thickness * (1 + (roof.rise / radius) ** 2)
        load += (shell + roof.finishes + cover) * radius / 2 + Material.unit_weight * math.prod(roof.ring or (0,))
    return min(tank.friction * load, pressure * tank.reach / 2) if tank.base == "sliding" else 0


def _effective_lengths(tank: Parameters) -> Tables:
    radius, thickness, roof = tank.radius, min(tank.wall), tank.roof
    held = of_wall(tank.height, both_ends_held=bool(roof) and tank.base != "sliding")
    wall = {"x": of_hoop(radius, thickness, held), "y": min(held, of_shell(radius, thickness))}
    lengths: dict[str, float | Tables] = {"wall": wall}
    if floor := tank.floor:
        lengths |= dict.fromkeys(["floor", "toe"] if floor.toe else ["floor"], floor.effective_length(tank))
    if roof:
        lengths["roof"] = roof.effective_length(radius)
    return by_surface(lengths)


def build(tank: Parameters) -> Tables:
    radius, height, floor, roof = tank.radius, tank.height, tank.floor, tank.roof
    rim = radius + (floor.toe if floor else 0)
    size = affordable(min(tank.reach / 3, height / 10), 2 * math.pi * rim * (height + rim * bool(floor or roof)))
    foot = {"radius": radius, "z": 0}
    surfaces = {"wall": surface(tapered(tank.wall, height), profile=[[radius, 0], [radius, height]])}
    supports, joints = [], []
    if floor:
        surfaces["floor"] = floor.surface(profile=[[0, 0], [radius, 0]])
        if floor.toe:
            surfaces["toe"] = floor.surface(profile=[[radius, 0], [radius + tank.toe_reach(floor), 0]])
        if tank.base != "fixed":
            kind = "sliding" if tank.base == "sliding" else "hinged"
            joints.append({"between": [["wall"], list(surfaces)[1:]], "type": kind})
    else:
        supports.append({"name": "base", "ring": foot, "fix": _ON_GROUND[tank.base]})
    wetted = [name for name in surfaces if name != "toe"]
    if roof:
        surfaces["roof"] = roof.surface(radius, height, size)
        joints += roof.joints()
    plan = Plan(2 * math.pi * radius, math.pi, {"type": "ring", **foot})
    loads = tank.outer_loads(plan, ["wall"], ["floor"], floor, roof)
    loads |= {case: [tank.liquid.load(wetted, weight)] for case, weight in tank.liquid.fillings().items()}
    built = [WEIGHT]
    if tank.prestress and any(tank.prestress):
        loads["prestress"] = [{"type": "hoop_prestress", "on": "wall", "levels": [0, height], "values": tank.prestress}]
        built.append(Action("prestress", "prestress"))
    if friction := _friction(tank):
        loads["friction"] = [{"type": "pressure", "on": "wall", "levels": [0, GROOVE], "value": -friction / GROOVE}]
        if floor:
            inner = radius - tank.wall[0] / 2
            loads["friction"].append(
                {"type": "ring", "radius": inner, "z": 0, "force": [friction * radius / inner, 0, 0]}
            )
        built.append(Action("friction", "storage", long_term=1, reversible=bool(tank.backfill or tank.prestress)))
    ways = situations(tank.liquid, tank.backfill, built=built, later=roof.actions() if roof else [])
    return {
        "title": Message("Round tank"),
        **tank.tables(surfaces=_effective_lengths(tank), **wetting(tank.code)),
        "mesh": {"size": size},
        "surfaces": surfaces,
        "beams": roof.beams(radius, height) if roof else {},
        "supports": supports,
        "joints": joints,
        "cases": cases(loads),
        "combinations": tank.combinations(ways),
        **tank.flotation(floor),
    }


def plain_loads(tank: Parameters) -> Plain:
    return tank.plain_loads(["wall"], ["floor"], tank.floor, tank.roof)


def _references(tank: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """Thin-shell theory of a long wall of constant thickness on rigid ground, and membrane theory of the dome."""
    r, s, depth, p = tank.radius, tank.reach, tank.liquid.level, tank.base_pressure

    def on_wall(label: str, formula: str, hand: float, field: str, level: float, case: str = "liquid") -> Reference:
        label, formula = (
            Message("{label}, {case}", label=label, case=case),
            joined([ON_RIGID_GROUND[tank.base], formula], ": "),
        )
        return beside(outcome, label, formula, hand, field=field, case=case, on="wall", at=(r, 0, level))

    if depth > math.pi * s:
        x = np.linspace(0, depth, 201)
        first, second = np.exp(-x / s) * np.cos(x / s), np.exp(-x / s) * np.sin(x / s)
        relief, written = {
            "fixed": (first + (1 - s / depth) * second, " − pr(η1 + (1 − s/H)η2)"),
            "pinned": (first, " − pr·η1"),
            "sliding": (0 * x, ""),
        }[tank.base]
        hoop = p * r * (1 - x / depth - relief)
        level = float(x[hoop.argmax()])
        yield on_wall(
            Message("Hoop force at {level:.2f} m", level=level), f"γr(H − x){written}", float(hoop.max()), "Nx", level
        )
        if tank.base == "fixed":
            moment = -p * s**2 / 2 * (1 - s / depth)
            yield on_wall(Message("Moment at the wall's base"), "(ps²/2)(1 − s/H)", moment, "My", 0)
        elif shear := p * s / 2 if tank.base == "pinned" else _friction(tank):
            case, origin = (
                ("liquid", "ps/2") if tank.base == "pinned" else ("friction", Message("{force:.3g} kN/m", force=shear))
            )
            formula = joined(["0.3224·Q·s, Q =", origin])
            if case in outcome.analysis.fields.names:  # on bedding that lifts off, not every case stands alone
                yield on_wall(
                    Message("Largest moment in the wall"), formula, 0.3224 * shear * s, "My", math.pi * s / 4, case
                )
    if (roof := tank.roof) and roof.rise:
        curvature, angle = arc(r, roof.rise)
        hand = -Material.unit_weight * roof.thickness * curvature / (1 + math.cos(angle / 2))
        at = (curvature * math.sin(angle / 2), 0, tank.height + roof.rise - curvature * (1 - math.cos(angle / 2)))
        label = Message("Meridian force halfway down the dome, weight")
        yield beside(outcome, label, "gR/(1 + cos φ)", hand, field="Ny", case="weight", on="roof", at=at)


def _hoop_tension(outcome: DesignReport) -> list[str]:
    """A warning if the tendons leave the wall in tension in service."""
    fields = outcome.analysis.fields
    hoop = fields.smoothed[:, fields.points.surface == 0, FIELDS.index("Nx")]
    envelope = fields.envelope(hoop, fields.of_kind("total"))
    warning = Message(
        "{key}: leaves a hoop tension of {force:.0f} kN/m in service. The wall was designed as reinforced concrete, "
        "which may crack.",
        key="round-tank.prestress",
        force=envelope.greatest.max(),
    )
    return [warning] * bool(envelope.greatest.max() > -0.01 * envelope.least.min())


def review(tank: Parameters, outcome: DesignReport) -> DesignReport:
    warnings = proportion("round-tank.wall", Message("radius over thickness"), tank.radius / max(tank.wall), (5, 150))
    notes = []
    if tank.prestress and any(tank.prestress):
        notes.append(
            Message(
                "The hoop tendons are a load, after losses, on the finished tank with {base}.", base=BASES[tank.base]
            )
        )
        warnings += _hoop_tension(outcome)
    verdicts = [shell_buckling(outcome, "wall", tank.radius, ["Ny"])]
    outcome = tank.review(reviewed(outcome, _references(tank, outcome), warnings, notes, verdicts), tank.floor)
    return tank.roof.review("round-tank", tank.radius, outcome) if tank.roof else outcome
