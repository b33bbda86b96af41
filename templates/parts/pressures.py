"""Liquid, backfill and groundwater: their keys, their loads on walls, and the design situations that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated

from plita.design.codes import CODES
from plita.errors import InputError
from plita.inputs import keys
from plita.inputs.loads import WATER
from plita.inputs.quantities import FrictionAngle, Size, quantity
from plita.inputs.special_loads import lateral_ratio
from plita.inputs.validation import Table, one_of
from plita.loads import areas
from plita.loads.actions import Load
from plita.loads.rules import Action
from plita.messages import Message, joined
from plita.templates.model import WEIGHT, TemplateModel
from plita.templates.parameters import Checked
from plita.templates.review import filled

TESTED, IN_SERVICE = Message("test filling"), Message("in service")
OVERFLOW = Message("The liquid never rises above {level:g} m, in the test either. An overflow must see to that.")
EARTH = Message("Earth pressure is {ratio:.3g} of the overburden ({origin}), with no cohesion or wall friction.")
Plain = dict[str, list[Load]]  # by case, with no allowance for the real outline
Weight = Annotated[float, quantity("kN/m3", above=0, usual=(4, 30), slips=("tf/m3", "kgf/m3", "N/m3"))]
AreaLoad = Annotated[float, quantity("kPa", least=0, usual=(0, 200), slips=("Pa",))]


def set_wetting(model: TemplateModel) -> None:
    """For concrete that is now wet, now dry. Not every code widens the cracks for it."""
    model.set_design(moisture="alternating" if "moisture" in CODES[model.parameters.code].keys else None)


class Liquid(Table):
    level: Size
    unit_weight: Weight = WATER

    def check_within(self, height: float) -> None:
        if self.level > height * (1 + 1e-9):
            raise InputError("liquid.level", f"{self.level:g} m is above the wall's top", f"Give at most {height:g} m.")

    def fillings(self) -> dict[str, float]:
        """Unit weights by case. A liquid lighter than water gets a second case for the test."""
        return {"liquid": self.unit_weight} | ({"test_water": WATER} if self.unit_weight < WATER else {})

    def fill(self, model: TemplateModel, on: Sequence[str], floor: float = 0) -> None:
        for name, weight in self.fillings().items():
            model.case(name).add_hydrostatic(on=on, level=floor + self.level, unit_weight=weight, face="top")

    def notes(self, height: float) -> list[str]:
        return [filled(OVERFLOW, level=self.level)] * (self.level < height)


class Granular(Checked):
    """Soil or a stored solid."""

    unit_weight: Weight
    friction_angle: FrictionAngle | None = None
    k: Annotated[float, quantity("", above=0, usual=(0.1, 1.5))] | None = None

    def check(self) -> None:
        one_of(self, "friction_angle", "k")

    @property
    def ratio(self) -> float:
        """Of horizontal to vertical pressure."""
        return lateral_ratio(self.friction_angle, self.k)


class Fill(Granular):
    surcharge: AreaLoad = 0


class Backfill(Fill):
    """Level ground against the bottom face."""

    level: Size
    water_level: Size | None = None
    submerged_weight: Weight = 10

    def check(self) -> None:
        super().check()
        if self.water_level is not None and self.submerged_weight > self.unit_weight:
            raise InputError("submerged_weight", "is above the unit_weight", "Give the soil's weight under water.")

    def press(self, model: TemplateModel, on: Sequence[str]) -> None:
        """Adds the loads of all its `actions`."""
        self.add_earth(model.case("backfill"), on)
        self.add_surcharge(model.case("surcharge"), on)
        self.add_water(model.case("groundwater"), on)

    def add_earth(self, case: keys.LoadCase, on: Sequence[str], lower: float = 0) -> None:
        """Here and below, all levels are taken `lower`."""
        case.add_earth(on=on, level=self.level - lower, k=self.ratio, unit_weight=self.unit_weight)

    def add_surcharge(self, case: keys.LoadCase, on: Sequence[str], lower: float = 0) -> None:
        if self.surcharge:
            case.add_earth(on=on, level=self.level - lower, k=self.ratio, unit_weight=0, surcharge=self.surcharge)

    def add_water(self, case: keys.LoadCase, on: Sequence[str], lower: float = 0, above: float = -math.inf) -> None:
        """Groundwater presses, and takes back part of the soil's weight. Only what is `above` a level counts."""
        if self.water_level is not None and self.water_level - lower > above:
            case.add_groundwater(on=on, level=self.water_level - lower)
            if (wet := min(self.water_level, self.level) - lower) > above:
                case.add_earth(on=on, level=wet, k=self.ratio, unit_weight=self.unit_weight, face="top")
                case.add_earth(on=on, level=wet, k=self.ratio, unit_weight=self.submerged_weight)

    def plain_loads(self, on: Sequence[str], face: int = -1) -> Plain:
        """The same loads, each on the face that it really meets."""
        earth = areas.Earth("", tuple(on), self.level, self.unit_weight, self.ratio, face=face)
        found: Plain = {"backfill": [earth], "surcharge": [replace(earth, unit_weight=0, surcharge=self.surcharge)]}
        if (level := self.water_level) is not None:
            lighter = replace(earth, level=min(level, self.level), unit_weight=self.submerged_weight - self.unit_weight)
            found["groundwater"] = [self.water(on, face), lighter]
        return found

    def water(self, on: Sequence[str], face: int = -1) -> Load:
        return areas.Liquid("", tuple(on), self.water_level or 0, WATER, face, in_ground=True)

    def actions(self) -> list[Action]:
        found = [Action("backfill", "fill")]
        found += [Action("surcharge", "surcharge")] if self.surcharge else []
        return found + ([] if self.water_level is None else [Action("groundwater", "groundwater")])

    def note(self) -> str:
        active = Message("Rankine's active value; a wall that cannot yield takes more")
        return filled(EARTH, ratio=self.ratio, origin=Message("as given") if self.k else active)


def situations(
    liquid: Liquid | None,
    backfill: Backfill | None,
    *,
    built: Sequence[Action] = (WEIGHT,),
    later: Sequence[Action] = (),
    cells: Mapping[str, Sequence[str]] | None = None,
) -> dict[str, list[Action]]:
    """Empty, under test and in service. `built` acts from the start, and `later` only after the test.

    `cells` names each way to fill, with the suffixes of its liquid cases.
    The test is one of tightness, so for cracks its filling counts as long-term.
    """
    used = [*built, *later, *(backfill.actions() if backfill else ())]
    found: dict[str, list[Action]] = {Message("empty, backfilled") if backfill else Message("empty"): used}
    if backfill:
        found[Message("empty, bare")] = list(built)
    if liquid is None:
        return found
    stored = Action("liquid", "liquid", source="liquid")
    tested = Action([*liquid.fillings()][-1], "test_liquid", long_term=1, source="liquid")
    for name, suffixes in (cells or {"": [""]}).items():
        for situation, rest, filling in ((TESTED, built, tested), (IN_SERVICE, used, stored)):
            if filling is stored or backfill or tested.name != stored.name:
                own = [replace(filling, name=filling.name + suffix) for suffix in suffixes]
                found[joined([situation, name], ", ")] = [*rest, *own]
    return found
