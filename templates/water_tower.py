"""A round tank on a tubular shaft. The shaft stands on the ground at Z = 0, and the tank's floor closes its top."""

import math

from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs.quantities import Size, Thickness
from plita.inputs.validation import Table
from plita.loads.cases import Combination
from plita.loads.earthquake import GRAVITY
from plita.messages import Message
from plita.templates.model import TemplateModel
from plita.templates.parts.pressures import Liquid, set_wetting, situations
from plita.templates.parts.standing_shells import Shell, Standing
from plita.templates.parts.towers import Tilt
from plita.templates.review import Review, filled

TITLE = Message("Water tower")
CRACKED = 0.125  # of EI: the nominal stiffness of a cracked shaft after creep
SLENDER = 0.1  # of the critical load: beyond it, the stiffness matters to the second-order forces
WIND_LEADS = Message("The tilt and the second-order forces act in the ultimate combinations that the wind leads.")
RAISED_TILT = Message("The tilt of {given:g} is raised to {raised:.2g}, as the liquid shifts when it leans.")
WIDEN = Message('Widen it, or give E = "{E:.0f} MPa" in [materials.concrete], with [second_order].')


class Shaft(Table):
    height: Size
    diameter: Size
    thickness: Thickness


class Cone(Table):
    """From the shaft's top out to the wall."""

    rise: Size
    thickness: Thickness


class Parameters(Standing):
    diameter: Size
    height: Size  # of the cylindrical wall
    wall: Thickness
    floor: Thickness
    cone: Cone | None = None
    shaft: Shaft
    liquid: Liquid
    tilt: Tilt = 0.004

    def check(self) -> None:
        self.check_room("floor", self.floor)
        for name, shell in self.shells.items():
            self.check_room(key := name if name == "wall" else f"{name}.thickness", shell.thickness)
            if 2.5 * shell.thickness > shell.end[0]:
                raise InputError(key, "is too thick for a shell of this diameter", "Check both units.")
        if self.shaft.diameter > self.diameter:
            raise InputError("shaft.diameter", "is more than the tank's", f"Give at most {self.diameter:g} m.")
        if self.cone and not 10 <= math.degrees(self.shells["cone"].slope) <= 85:
            raise InputError("cone.rise", "gives a slope outside 10° to 85°", "Check it, or leave the cone out.")
        if 0 < self.diameter - self.shaft.diameter < self.shaft.thickness:
            raise InputError("shaft.diameter", "is all but the tank's", "Make them equal.")
        self.liquid.check_within(self.depth)
        self.check_standing(self.shells)
        if self.earthquake and self.earthquake.value().lacks_sloshing:
            cure = "Give the factor on A·β for a liquid's surface, which has little damping and no ductility."
            raise InputError("earthquake.sloshing", "is missing", cure)

    @property
    def depth(self) -> float:
        """From the floor to the wall's top."""
        return self.height + (self.cone.rise if self.cone else 0)

    @property
    def shells(self) -> dict[str, Shell]:
        radius, head = self.diameter / 2, (self.shaft.diameter / 2, self.shaft.height)
        foot = radius, head[1] + self.depth - self.height
        return {
            "shaft": Shell((head[0], 0), head, self.shaft.thickness),
            **({"cone": Shell(head, foot, self.cone.thickness)} if self.cone else {}),
            "wall": Shell(foot, (radius, foot[1] + self.height), self.wall),
        }

    @property
    def floor_radius(self) -> float:
        return (self.shaft.diameter if self.cone else self.diameter) / 2

    @property
    def stiffness(self) -> float:
        """EI of the shaft."""
        return self.class_modulus * math.pi * self.shaft.diameter**3 * self.shaft.thickness / 8

    def water(self) -> tuple[float, float]:
        """Its weight, and the level of its centre."""
        rise = min(self.cone.rise, self.liquid.level) if self.cone else 0
        a = self.floor_radius
        b = a + (self.diameter / 2 - a) * rise / self.cone.rise if self.cone else a
        above = self.liquid.level - rise
        volumes = math.pi * rise * (a**2 + a * b + b**2) / 3, math.pi * b**2 * above
        moment = math.pi * rise**2 * (a**2 + 2 * a * b + 3 * b**2) / 12 + volumes[1] * (rise + above / 2)
        return self.liquid.unit_weight * sum(volumes), self.shaft.height + moment / sum(volumes)

    def head(self) -> tuple[float, float]:
        """The full tank's weight with the share of the shaft's that sways with it, and the level of their centre."""
        weight, top, radius = Material.unit_weight, self.shaft.height + self.depth, self.diameter / 2
        roof = weight * self.roof.thickness + self.roof.finishes
        parts = [
            self.water(),
            (weight * math.pi * self.floor_radius**2 * self.floor, self.shaft.height),
            (roof * math.pi * (radius**2 + self.roof.rise**2), top + self.roof.rise / 2),
        ]
        for name, shell in self.shells.items():
            r, _, z = shell.at(0.5)
            own = weight * 2 * math.pi * r * shell.length * shell.thickness
            parts.append((own / 4, self.shaft.height) if name == "shaft" else (own, z))
        total = sum(own for own, _ in parts)
        return total, sum(own * level for own, level in parts) / total

    def leaning(self) -> float:
        """The tilt that gives the true moment at the shaft's foot.

        The analysis keeps the liquid's pressures as they are. In truth they turn, and its surface stays level.
        """
        (water, centre), (weight, level) = self.water(), self.head()
        lost = 2 * water * (self.shaft.height + self.liquid.level - centre)
        lost += self.liquid.unit_weight * math.pi * self.diameter**4 / 64
        return self.tilt * (1 + lost / (weight * level))


def _swaying(model: TemplateModel, mixes: list[Combination]) -> list[str]:
    """The ultimate combinations that can govern the shaft: the wind leads, and no snow lies on a light tower."""
    found: dict[object, tuple[float, str]] = {}
    kinds = model.kinds | {action.name: action.kind for action in model.added}
    for mix in mixes:
        factors = mix.factors
        idle = factors["weight"] <= 1 and "snow" in factors
        if mix.kind == "ultimate" and not idle and all(kinds[case] != "seismic" for case in factors):
            alike = frozenset(factors), factors["weight"], factors.get("finishes")
            found[alike] = max(found.get(alike, (0, "")), (factors.get("wind", 0), mix.name))
    return [name for wind, name in found.values() if wind] or [name for _, name in found.values()]


def build(tower: Parameters, model: TemplateModel) -> None:
    shells, level = tower.shells, tower.shaft.height
    tower.add_structure(model, shells, floor=(tower.floor_radius, level, tower.floor))
    tower.liquid.fill(model, ["floor", *list(shells)[1:]], floor=level)
    tower.add_wind(model, shells)
    mixes = tower.combine(model, situations(tower.liquid, None, later=tower.outer_actions()), "liquid")
    set_wetting(model)
    model.set_modes(count=2, mass={"liquid": 1} | ({"finishes": 1} if tower.roof.finishes else {}))
    model.set_second_order(combinations=_swaying(model, mixes), tilt=[tower.leaning(), 0])


def _compare(tower: Parameters, review: Review) -> None:
    """Membrane theory, clear of the edge zones; then one mass on a cantilever, and on a rigid raft that rocks."""
    shells, liquid = tower.shells, tower.liquid
    label = Message("Vertical force halfway up the shaft, liquid")
    hand = -tower.water()[0] / (math.pi * tower.shaft.diameter)
    review.compare(label, "−G/(2πr)", hand, "Ny", "liquid", "shaft", shells["shaft"].at(0.5))
    for name, shell in list(shells.items())[1:]:
        r, _, z = at = shell.at(0.5)
        if (depth := tower.shaft.height + liquid.level - z) > 0:
            label = Message("Hoop force halfway up the {part}, liquid", part=name)
            hand = liquid.unit_weight * depth * r / math.sin(shell.slope)
            review.compare(label, "γy·r" if name == "wall" else "γy·r/sin α", hand, "Nx", "liquid", name, at)
    (weight, level), formula = tower.head(), "2π√(G·δ/g), δ = H³/3EI"
    sway = level**3 / (3 * tower.stiffness)
    if raft := tower.raft:
        rim = (tower.shaft.diameter + tower.shaft.thickness) / 2 + raft.toe
        sway, formula = sway + level**2 / (raft.bedding.c1 * math.pi * rim**4 / 4), f"{formula} + H²/(C1·If)"
    assert review.report.vibration
    hand, ours = 2 * math.pi * math.sqrt(weight * sway / GRAVITY), 1 / float(review.report.vibration.frequencies[0])
    review.add_reference(Message("Period of the full tower"), formula, hand, ours, "s")


def review(tower: Parameters, review: Review) -> None:
    shaft, (weight, level), leans = tower.shaft, tower.head(), review.model.second_order
    _compare(tower, review)
    review.proportion("shaft.height", Message("height over diameter"), shaft.height / shaft.diameter, 1.5, 10)
    review.proportion("wall", Message("radius over thickness"), tower.diameter / 2 / tower.wall, 5, 150)
    share, cracked = weight / (math.pi**2 * CRACKED * tower.stiffness / (2 * level) ** 2), CRACKED * tower.class_modulus
    if share > SLENDER and (not leans or 1.001 * cracked < review.model.surfaces[0].material.E):
        why = Message(
            "It carries {share:.0%} of the load that buckles it once cracked, so second-order forces from the "
            "uncracked stiffness are too small.",
            share=share,
        )
        review.not_checked(CheckKind.SLENDERNESS, "shaft", why, filled(WIDEN, E=cracked // 1e3))
    review.note(*tower.liquid.notes(tower.depth))
    if tower.wind:
        review.note(WIND_LEADS)
    if tower.tilt:
        review.note(filled(RAISED_TILT, given=tower.tilt, raised=tower.leaning()))
    if leans and leans.tilt[0] >= tower.leaning():
        review.drop_warnings(lambda said: said.values.get("key") == "second_order.tilt")
    if tower.cone:  # the natural modes are for the wind, where a rigid mass is what is wanted
        review.drop_warnings(lambda said: said.values.get("key") == "modes.mass.liquid")
        review.note(Message("In the natural modes the liquid moves as one block."))
    tower.review(tower.shells, review)
