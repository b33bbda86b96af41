"""What whole tanks share: floor, roof, the vertical loads of soil and groundwater, and flotation.

The model is drawn on mid-planes, but soil and groundwater meet the outer faces. The floor is designed for their
vertical loads on the real outline.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from plita.checks.design_report import DesignReport
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs.loads import WATER
from plita.inputs.quantities import Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.actions import SelfWeight
from plita.loads.rules import Action
from plita.messages import Message
from plita.templates._common import Bedding, Reinforced, Tables, Taper, reviewed, surface
from plita.templates._pressures import AreaLoad, Backfill, Liquid, Plain
from plita.templates._slenderness import on_bedding

Loads = dict[str, list[Tables]]
HOLDING, LIFTING = 0.9, 1.1  # factors against flotation


class Floor(Table):
    thickness: Thickness
    bedding: Bedding
    toe: Annotated[float, quantity("m", least=0, usual=(0.05, 5), slips=("mm",))] = 0  # beyond the wall's outer face

    @model_validator(mode="after")
    def _is_borne(self) -> Self:
        if self.bedding.from_soil:
            raise InputError("bedding.from_soil", "cannot be used in a template", "Give c1, and c2 if there is one.")
        if not self.bedding.c1:
            raise InputError("bedding", "is 0, so nothing bears the structure", "Give the soil's modulus in kN/m³.")
        return self

    def surface(self, **shape: Any) -> Tables:
        return surface(self.thickness, bedding=self.bedding.model_dump(exclude_unset=True), **shape)

    def effective_length(self, of: Reinforced) -> float:
        return on_bedding(of, self.thickness, self.bedding.c1)


class Roof(Table):
    """Its z points down, at the liquid."""

    thickness: Thickness
    joint: Literal["rigid", "hinged"] = "rigid"
    finishes: AreaLoad = 0
    snow: AreaLoad = 0

    def actions(self) -> list[Action]:
        return [Action(kind, kind) for kind in ("finishes", "snow") if getattr(self, kind)]

    def loads(self) -> Loads:
        given = ("finishes", "covering", self.finishes), ("snow", "snow", self.snow)
        return {case: [{"type": kind, "on": "roof", "value": value}] for case, kind, value in given if value}


@dataclass(frozen=True)
class Plan:
    """The walls' axis: a circle or a rectangle."""

    perimeter: float
    corners: float  # π or 4: what the area gains there when the outline moves out by 1
    rim: Tables  # a load along it, without its force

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

    def outer_loads(
        self, plan: Plan, walls: Sequence[str], floors: Sequence[str], floor: Floor | None, roof: Roof | None
    ) -> Loads:
        """Every case but the liquid's. The surfaces "toe" and "roof" exist if their keys are given."""
        parts: list[Loads] = [{"weight": [{"type": "self_weight"}]}]
        if roof:
            parts.append(self._on_roof(roof))
        if soil := self.backfill:
            parts.append(soil.loads(walls))
            if floor and floor.toe:
                parts.append(self._on_toe(plan, floor, soil))
            if floor and soil.water_level:
                parts.append(self._uplift(plan, floors, floor, roof, soil.water_level))
        loads: Loads = {}
        for part in parts:
            for case, own in part.items():
                loads.setdefault(case, []).extend(own)
        return loads

    def plain_loads(self, walls: Sequence[str], floors: Sequence[str], floor: Floor | None, roof: Roof | None) -> Plain:
        """Weight, soil and groundwater as they would be typed by hand."""
        if not (floor and (soil := self.backfill)):
            return {}
        toe = ["toe"] * bool(floor.toe)
        loads = soil.plain_loads([*walls, *["roof"] * bool(roof)])
        for case, own in soil.plain_loads(toe, face=1).items():
            loads[case] += own
        if soil.water_level:
            loads["groundwater"].append(soil.water([*floors, *toe]))
        return loads | {"weight": [SelfWeight("")]}

    def _on_roof(self, roof: Roof) -> Loads:
        loads = roof.loads()
        if (soil := self.backfill) and soil.level >= self.height:
            for case, own in soil.loads(["roof"], lower=roof.thickness / 2).items():
                loads[case] = [load for load in own if load["level"] > self.height]
            if soil.surcharge and not loads["surcharge"]:  # the roof is flush with the ground
                loads["surcharge"] = [_on_plan(soil.surcharge)]
        return loads

    def _on_toe(self, plan: Plan, floor: Floor, soil: Backfill) -> Loads:
        whole, top = plan.strip(self.toe_reach(floor)), floor.thickness / 2
        bare = 1 - plan.strip(self.wall[0] / 2) / whole
        pressures = {"backfill": bare * soil.unit_weight * max(soil.level - top, 0), "surcharge": bare * soil.surcharge}
        if soil.water_level:
            wet = max(min(soil.water_level, soil.level) - top, 0)
            buoyancy = WATER * min(soil.water_level + top, floor.thickness)
            pressures["groundwater"] = -bare * (buoyancy + (soil.unit_weight - soil.submerged_weight) * wet)
            pressures["weight"] = -Material.unit_weight * top * self.wall[0] * plan.perimeter / whole  # counted twice
        return {case: [{"type": "pressure", "on": "toe", "value": value}] for case, value in pressures.items() if value}

    def _uplift(self, plan: Plan, floors: Sequence[str], floor: Floor, roof: Roof | None, level: float) -> Loads:
        """On the floor's underside, and on the outer half of the walls."""
        depth = min(level, self.height + (roof.thickness / 2 if roof else 0)) + floor.thickness / 2
        under_walls = WATER * depth * plan.strip(self.wall[0] / 2) / plan.perimeter
        under_floor = {"type": "groundwater", "on": list(floors), "level": level + floor.thickness / 2}
        return {"groundwater": [under_floor, plan.rim | {"force": [0, 0, under_walls]}]}

    def flotation(self, floor: Floor | None) -> Tables:
        """[checks] for the empty tank, with no friction on its walls."""
        if not (floor and self.backfill):
            return {}
        checks: Tables = {"as_typed": ["weight", *self.backfill.loads([])]}
        if self.backfill.water_level:
            holding = dict.fromkeys(("weight", "backfill"), HOLDING)
            checks["flotation"] = {"holding": holding, "lifting": {"groundwater": LIFTING}}
        return {"checks": checks}

    def review(self, outcome: DesignReport, floor: Floor | None) -> DesignReport:
        """The outcome with what was assumed, and what was left out."""
        notes = self.liquid.notes(self.height)
        notes.append(Message("Temperature, shrinkage, wind and earthquake act only if the file adds them."))
        notes += [self.backfill.note()] if self.backfill else []
        if floor and self.backfill and self.backfill.water_level:
            notes.append(
                Message("Flotation is that of the backfilled tank. Until then, the groundwater must be kept down.")
            )
        return reviewed(outcome, notes=notes)


def _on_plan(pressure: float) -> Tables:
    """A vertical load per area of the roof's plan: a weightless soil that has only its surcharge."""
    return {"type": "earth", "on": "roof", "level": 1e4, "unit_weight": 0, "k": 0, "surcharge": pressure}
