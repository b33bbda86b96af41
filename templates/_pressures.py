"""Liquid, backfill and groundwater: their keys, their loads on walls, and the design situations that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from plita.design.codes import CODES
from plita.errors import InputError
from plita.inputs.loads import WATER
from plita.inputs.quantities import FrictionAngle, Size, quantity
from plita.inputs.special_loads import lateral_ratio
from plita.inputs.validation import Table, one_of
from plita.loads import areas
from plita.loads.actions import Load
from plita.loads.rules import Action
from plita.messages import Message, joined
from plita.templates._common import WEIGHT, Tables

Plain = dict[str, list[Load]]  # by case, with no allowance for the real outline
Weight = Annotated[float, quantity("kN/m3", above=0, usual=(4, 30), slips=("tf/m3", "kgf/m3", "N/m3"))]
AreaLoad = Annotated[float, quantity("kPa", least=0, usual=(0, 200), slips=("Pa",))]


def wetting(code: str) -> Tables:
    """Keys of [design] for concrete that is now wet, now dry. Not every code widens the cracks for it."""
    return {"moisture": "alternating"} if "moisture" in CODES[code].keys else {}


class Liquid(Table):
    level: Size
    unit_weight: Weight = WATER

    def check_within(self, height: float) -> None:
        if self.level > height * (1 + 1e-9):
            raise InputError("liquid.level", f"{self.level:g} m is above the wall's top", f"Give at most {height:g} m.")

    def fillings(self) -> dict[str, float]:
        """Unit weights by case. A liquid lighter than water gets a second case for the test."""
        return {"liquid": self.unit_weight} | ({"test_water": WATER} if self.unit_weight < WATER else {})

    def load(self, on: Sequence[str], unit_weight: float, face: str = "top", *, floor: float = 0) -> Tables:
        level = floor + self.level
        return {"type": "hydrostatic", "on": list(on), "level": level, "unit_weight": unit_weight, "face": face}

    def notes(self, height: float) -> list[str]:
        note = Message(
            "The liquid never rises above {level:g} m, in the test either. An overflow must see to that.",
            level=self.level,
        )
        return [note] * (self.level < height)


class Granular(Table):
    """Soil or a stored solid."""

    unit_weight: Weight
    friction_angle: FrictionAngle | None = None
    k: Annotated[float, quantity("", above=0, usual=(0.1, 1.5))] | None = None

    @model_validator(mode="after")
    def _one_ratio(self) -> Self:
        one_of(self, "friction_angle", "k")
        return self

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

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.water_level is not None and self.submerged_weight > self.unit_weight:
            raise InputError("submerged_weight", "is above the unit_weight", "Give the soil's weight under water.")
        return self

    def loads(self, on: Sequence[str], lower: float = 0) -> dict[str, list[Tables]]:
        """By case, with all levels taken `lower`. Groundwater presses, and takes back part of the soil's weight."""
        earth = {"type": "earth", "on": list(on), "level": self.level - lower, "k": self.ratio}
        found: dict[str, list[Tables]] = {"backfill": [earth | {"unit_weight": self.unit_weight}]}
        if self.surcharge:
            found["surcharge"] = [earth | {"unit_weight": 0, "surcharge": self.surcharge}]
        if self.water_level is not None:
            wet = earth | {"level": min(self.water_level, self.level) - lower}
            found["groundwater"] = [
                {"type": "groundwater", "on": list(on), "level": self.water_level - lower},
                wet | {"unit_weight": self.unit_weight, "face": "top"},
                wet | {"unit_weight": self.submerged_weight},
            ]
        return found

    def plain_loads(self, on: Sequence[str], face: int = -1) -> Plain:
        """The same, each on the face that it really meets."""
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
        origin = (
            Message("as given") if self.k else Message("Rankine's active value; a wall that cannot yield takes more")
        )
        return Message(
            "Earth pressure is {ratio:.3g} of the overburden ({origin}), with no cohesion or wall friction.",
            ratio=self.ratio,
            origin=origin,
        )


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
    The test is one of tightness, so for cracks its filling counts as lasting.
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
        for situation, rest, filling in (
            (Message("test filling"), built, tested),
            (Message("in service"), used, stored),
        ):
            if filling is stored or backfill or tested.name != stored.name:
                own = [replace(filling, name=filling.name + suffix) for suffix in suffixes]
                found[joined([situation, name], ", ")] = [*rest, *own]
    return found
