"""What whole tanks share: floor, roof, the vertical loads of soil and groundwater, and flotation.

The model is drawn on mid-planes, but soil and groundwater meet the outer faces. The floor is designed for their
vertical loads on the real outline.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal, Unpack, cast

from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs import keys
from plita.inputs.loads import WATER
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.actions import SelfWeight
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates.model import Shape, TemplateModel
from plita.templates.parameters import Bedding, Checked, Reinforced, Taper
from plita.templates.parts.effective_lengths import on_subgrade
from plita.templates.parts.pressures import AreaLoad, Backfill, Liquid, Plain
from plita.templates.review import Review

HOLDING, LIFTING = 0.9, 1.1  # factors against flotation
FLOATS = Message("Flotation is that of the backfilled tank. Until then, the groundwater must be kept down.")


class Floor(Checked):
    thickness: Thickness
    bedding: Bedding
    toe: Annotated[float, quantity("m", least=0, usual=(0.05, 5), slips=("mm",))] = 0  # beyond the wall's outer face

    def check(self) -> None:
        if self.bedding.from_soil:
            raise InputError("bedding.from_soil", "cannot be used in a template", "Give c1, and c2 if there is one.")
        if not self.bedding.c1:
            raise InputError("bedding", "is 0, so nothing bears the structure", "Give the soil's modulus in kN/m³.")

    def add_to(self, model: TemplateModel, name: str, horizontal: float = 0, **shape: Unpack[Shape]) -> None:
        """`horizontal` is the subgrade's modulus sideways, unless the file gives one."""
        subgrade = cast(keys.Subgrade, self.bedding.model_dump(exclude_unset=True))
        if horizontal and not self.bedding.horizontal:
            subgrade["horizontal"] = horizontal
        model.add_part(name, self.thickness, self.effective_length(model.parameters), subgrade, **shape)

    def effective_length(self, of: Reinforced) -> float:
        return on_subgrade(of, self.thickness, self.bedding.c1)


class Roof(Table):
    """Its z points down, at the liquid."""

    thickness: Thickness
    joint: Literal["rigid", "hinged"] = "rigid"
    finishes: AreaLoad = 0
    snow: AreaLoad = 0

    def actions(self) -> list[Action]:
        return [Action(kind, kind) for kind in ("finishes", "snow") if getattr(self, kind)]

    def add_loads(self, model: TemplateModel) -> None:
        if self.finishes:
            model.case("finishes").add_covering(on="roof", value=self.finishes)
        if self.snow:
            model.case("snow").add_snow(on="roof", value=self.snow)

    def review_flat(self, span: float, review: Review) -> None:
        review.proportion("roof.thickness", Message("span over thickness"), span / self.thickness, 5, 45)
        if not any(own.check is CheckKind.DEFLECTION and own.subject == "roof" for own in review.report.checks):
            why = Message("The flat roof has no limit for its long-term deflection.")
            cure = Message('Add [[checks.deflection]] with on = "roof".')
            review.not_checked(CheckKind.DEFLECTION, "roof", why, cure)


@dataclass(frozen=True)
class Plan:
    """The walls' axis, a circle or a rectangle, and the surfaces that meet the ground."""

    walls: list[str]
    floors: list[str]
    perimeter: float
    corners: float  # π or 4: what the area gains there when the outline moves out by 1
    load: Callable[[keys.LoadCase, list[float]], object]  # adds a force along it to a case

    def strip(self, width: float) -> float:
        """The area between the axis and a line that far outside it."""
        return self.perimeter * width + self.corners * width**2


class Vessel(Reinforced):
    """The keys of both tanks."""

    height: Size
    wall: Taper
    liquid: Liquid
    backfill: Backfill | None = None

    def check_parts(self, floor: Floor | None, roof: Roof | None) -> None:
        self.check_room("wall", min(self.wall))
        self.liquid.check_within(self.height)
        for name, part in (("floor", floor), ("roof", roof)):
            if part:
                self.check_room(f"{name}.thickness", part.thickness)
        for key in ("level", "water_level") if self.backfill and not roof else ():
            if (getattr(self.backfill, key) or 0) > self.height:
                cure = f"Give at most {self.height:g} m, or add a roof."
                raise InputError(f"backfill.{key}", "is above the top of an open tank", cure)
        if (soil := self.backfill) and soil.level < self.height < (soil.water_level or 0):
            cure = f"Give at most {self.height:g} m, or cover the roof with the backfill."
            raise InputError("backfill.water_level", "is above a roof that has no soil on it", cure)

    def toe_reach(self, floor: Floor) -> float:
        """From the walls' axis."""
        return self.wall[0] / 2 + floor.toe

    def add_outer_loads(self, model: TemplateModel, plan: Plan, floor: Floor | None, roof: Roof | None) -> None:
        """Every case but the liquid's, and flotation. The surfaces "toe" and "roof" exist if their keys are given."""
        model.case("weight").add_self_weight()
        if roof:
            roof.add_loads(model)
        if not (soil := self.backfill):
            return
        if roof and soil.level >= self.height:
            self._on_roof(model, roof, soil)
        soil.press(model, plan.walls)
        if floor:
            model.set_checks(as_typed=["weight", *(action.name for action in soil.actions())])
            if floor.toe:
                self._on_toe(model, plan, floor, soil)
            if soil.water_level:
                self._uplift(model, plan, floor, roof, soil.water_level)

    def plain_loads(self, plan: Plan, floor: Floor | None, roof: Roof | None) -> Plain:
        """Weight, soil and groundwater as they would be typed by hand."""
        if not (floor and (soil := self.backfill)):
            return {}
        toe = ["toe"] * bool(floor.toe)
        loads = soil.plain_loads([*plan.walls, *["roof"] * bool(roof)])
        for case, own in soil.plain_loads(toe, face=1).items():
            loads[case] += own
        if soil.water_level:
            loads["groundwater"].append(soil.water([*plan.floors, *toe]))
        return loads | {"weight": [SelfWeight("")]}

    def _on_roof(self, model: TemplateModel, roof: Roof, soil: Backfill) -> None:
        lower, fill, surcharge = roof.thickness / 2, model.case("backfill"), model.case("surcharge")
        if soil.level - lower > self.height:
            soil.add_earth(fill, ["roof"], lower)
            soil.add_surcharge(surcharge, ["roof"], lower)
        elif soil.surcharge:  # the roof is flush with the ground: a weightless soil loads its plan
            surcharge.add_earth(on="roof", level=1e4, unit_weight=0, k=0, surcharge=soil.surcharge)
        soil.add_water(model.case("groundwater"), ["roof"], lower, above=self.height)

    def _on_toe(self, model: TemplateModel, plan: Plan, floor: Floor, soil: Backfill) -> None:
        whole, top = plan.strip(self.toe_reach(floor)), floor.thickness / 2
        bare = 1 - plan.strip(self.wall[0] / 2) / whole
        pressures = {"backfill": bare * soil.unit_weight * max(soil.level - top, 0), "surcharge": bare * soil.surcharge}
        if soil.water_level:
            wet = max(min(soil.water_level, soil.level) - top, 0)
            buoyancy = WATER * min(soil.water_level + top, floor.thickness)
            pressures["groundwater"] = -bare * (buoyancy + (soil.unit_weight - soil.submerged_weight) * wet)
            pressures["weight"] = -Material.unit_weight * top * self.wall[0] * plan.perimeter / whole  # counted twice
        for case in filter(pressures.get, pressures):
            model.case(case).add_pressure(on="toe", value=pressures[case])

    def _uplift(self, model: TemplateModel, plan: Plan, floor: Floor, roof: Roof | None, level: float) -> None:
        """On the floor's underside and the walls' outer half. No friction on the walls resists it."""
        depth = min(level, self.height + (roof.thickness / 2 if roof else 0)) + floor.thickness / 2
        case = model.case("groundwater").add_groundwater(on=plan.floors, level=level + floor.thickness / 2)
        plan.load(case, [0, 0, WATER * depth * plan.strip(self.wall[0] / 2) / plan.perimeter])
        holding = dict.fromkeys(("weight", "backfill"), HOLDING)
        model.set_checks(flotation=keys.Flotation(holding=holding, lifting={"groundwater": LIFTING}))

    def review(self, review: Review, floor: Floor | None) -> None:
        """Notes what was assumed, and what was left out."""
        review.note(*self.liquid.notes(self.height))
        review.note(Message("Temperature, shrinkage, wind and earthquake act only if the file adds them."))
        if self.backfill:
            review.note(self.backfill.note())
            if floor and self.backfill.water_level:
                review.note(FLOATS)
