"""A cylindrical tank about global Z: on a floor or on rigid ground, open, or under a flat or domed roof."""

import math
from typing import Annotated, Any, Literal

import numpy as np

from plita.checks.surfaces.shell_buckling import shell_buckling
from plita.errors import InputError
from plita.fem.model import Material
from plita.fem.recovery import FIELDS
from plita.inputs import keys
from plita.inputs.quantities import Size, quantity
from plita.loads.rules import Action
from plita.messages import Message, joined, terms
from plita.templates.model import WEIGHT, TemplateModel, affordable, arc, tapered
from plita.templates.parts.effective_lengths import of_hoop, of_shell, of_wall
from plita.templates.parts.pressures import Plain, set_wetting, situations
from plita.templates.parts.round_roofs import RoundRoof, reach
from plita.templates.parts.vessels import Floor, Plan, Vessel
from plita.templates.review import Review

TITLE = Message("Round tank")
Tendons = Annotated[float, quantity("kN/m", least=0, usual=(0, 2e4))]
GROOVE = 0.01  # m: the height of wall that the base's friction is spread on
BASES = {  # as a hand formula names it, and as a note does
    "fixed": terms("fixed on rigid ground", "its fixed base"),
    "pinned": terms("pinned on rigid ground", "its pinned base"),
    "sliding": terms("sliding on rigid ground", "its sliding base"),
}


class Parameters(Vessel):
    diameter: Size
    base: Literal["fixed", "pinned", "sliding"] = "fixed"
    friction: Annotated[float, quantity("", least=0, usual=(0, 1))] = 0.5
    prestress: tuple[Tendons, Tendons] | None = None  # at the base and at the top, after losses
    floor: Floor | None = None
    roof: RoundRoof | None = None

    def check(self) -> None:
        self.check_parts(self.floor, self.roof)
        if self.diameter <= 4 * max(self.wall):
            raise InputError("wall", "leaves no room inside the tank", "Check its unit, and the diameter.")
        if self.roof:
            self.roof.check_on(self.radius)
        if "friction" in self.model_fields_set and self.base != "sliding":
            raise InputError("friction", f"has no effect on a {self.base} base", 'Remove it, or set base = "sliding".')
        if self.backfill and self.backfill.water_level and not self.floor:
            raise InputError("floor", "is missing, and groundwater would lift it", "Give the floor.")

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


def _add_structure(tank: Parameters, model: TemplateModel) -> None:
    radius, height, floor, roof, thickness = tank.radius, tank.height, tank.floor, tank.roof, min(tank.wall)
    rim = radius + (floor.toe if floor else 0)
    size = affordable(min(tank.reach / 3, height / 10), 2 * math.pi * rim * (height + rim * bool(floor or roof)))
    model.set_mesh(size=size)
    held = of_wall(height, both_ends_held=bool(roof) and tank.base != "sliding")
    lengths = keys.Lengths(x=of_hoop(radius, thickness, held), y=min(held, of_shell(radius, thickness)))
    model.add_part("wall", tapered(tank.wall, height), lengths, profile=[[radius, 0], [radius, height]])
    if floor:
        floor.add_to(model, "floor", profile=[[0, 0], [radius, 0]])
        if floor.toe:
            floor.add_to(model, "toe", profile=[[radius, 0], [radius + tank.toe_reach(floor), 0]])
        if tank.base != "fixed":
            between = [["wall"], model.surfaces[1:]]
            model.add_joint(between=between, type="sliding" if tank.base == "sliding" else "hinged")
    else:  # hoop symmetry keeps a sliding wall from moving as a whole
        fix: Any = {"fixed": "clamped", "pinned": "pinned", "sliding": ["uz"]}[tank.base]
        model.add_support("base", ring=keys.Ring(radius=radius, z=0), fix=fix)
    if roof:
        roof.add_to(model, radius, height, size)


def _plan(radius: float) -> Plan:
    axis, length = keys.Ring(radius=radius, z=0), 2 * math.pi * radius
    return Plan(["wall"], ["floor"], length, math.pi, lambda case, force: case.add_ring(**axis, force=force))


def build(tank: Parameters, model: TemplateModel) -> None:
    radius, floor, roof, built = tank.radius, tank.floor, tank.roof, [WEIGHT]
    _add_structure(tank, model)
    set_wetting(model)
    tank.add_outer_loads(model, _plan(tank.radius), floor, roof)
    tank.liquid.fill(model, ["wall", "floor"] if floor else ["wall"])
    if tank.prestress and any(tank.prestress):
        model.case("prestress").add_hoop_prestress(on="wall", levels=[0, tank.height], values=tank.prestress)
        built.append(Action("prestress", "prestress"))
    if friction := _friction(tank):
        case = model.case("friction").add_pressure(on="wall", levels=[0, GROOVE], value=-friction / GROOVE)
        if floor:
            inner = radius - tank.wall[0] / 2
            case.add_ring(radius=inner, z=0, force=[friction * radius / inner, 0, 0])
        built.append(Action("friction", "storage", long_term=1, reversible=bool(tank.backfill or tank.prestress)))
    model.combine(situations(tank.liquid, tank.backfill, built=built, later=roof.actions() if roof else []))


def plain_loads(tank: Parameters) -> Plain:
    return tank.plain_loads(_plan(tank.radius), tank.floor, tank.roof)


def _compare(tank: Parameters, review: Review) -> None:
    """Thin-shell theory of a long wall of constant thickness on rigid ground, and membrane theory of the dome."""
    r, s, depth, p = tank.radius, tank.reach, tank.liquid.level, tank.base_pressure

    def on_wall(label: Message, formula: str, hand: float, field: str, level: float, case: str = "liquid") -> None:
        formula = joined([BASES[tank.base][0], formula], ": ")
        review.compare(joined([label, case], ", "), formula, hand, field, case, "wall", (r, 0, level))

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
        label = Message("Hoop force at {level:.2f} m", level=level)
        on_wall(label, f"γr(H − x){written}", float(hoop.max()), "Nx", level)
        if tank.base == "fixed":
            on_wall(Message("Moment at the wall's base"), "(ps²/2)(1 − s/H)", -p * s**2 / 2 * (1 - s / depth), "My", 0)
        elif shear := p * s / 2 if tank.base == "pinned" else _friction(tank):
            force = Message("{force:.3g} kN/m", force=shear)
            case, origin = ("liquid", "ps/2") if tank.base == "pinned" else ("friction", force)
            formula = joined(["0.3224·Q·s, Q =", origin])
            on_wall(Message("Largest moment in the wall"), formula, 0.3224 * shear * s, "My", math.pi * s / 4, case)
    if (roof := tank.roof) and roof.rise:
        curvature, angle = arc(r, roof.rise)
        hand = -Material.unit_weight * roof.thickness * curvature / (1 + math.cos(angle / 2))
        at = (curvature * math.sin(angle / 2), 0, tank.height + roof.rise - curvature * (1 - math.cos(angle / 2)))
        label = Message("Meridian force halfway down the dome, weight")
        review.compare(label, "gR/(1 + cos φ)", hand, "Ny", "weight", "roof", at)


def _review_tendons(tank: Parameters, review: Review) -> None:
    """Warns if they leave the wall in tension in service."""
    fields, base = review.fields, BASES[tank.base][1]
    review.note(Message("The hoop tendons are a load, after losses, on the finished tank with {base}.", base=base))
    hoop = fields.envelope(fields.smoothed[:, fields.points.surface == 0, FIELDS.index("Nx")], fields.of_kind("total"))
    if hoop.greatest.max() > -0.01 * hoop.least.min():
        warning = Message(
            "{key}: leaves a hoop tension of {force:.0f} kN/m in service. The wall was designed as reinforced "
            "concrete, which may crack."
        )
        review.warn("prestress", warning, force=hoop.greatest.max())


def review(tank: Parameters, review: Review) -> None:
    _compare(tank, review)
    review.proportion("wall", Message("radius over thickness"), tank.radius / max(tank.wall), 5, 150)
    if tank.prestress and any(tank.prestress):
        _review_tendons(tank, review)
    review.add(checks=[shell_buckling(review.fields, "wall", tank.radius, ["Ny"])])
    tank.review(review, tank.floor)
    if tank.roof:
        tank.roof.review(tank.radius, review)
