"""A model's [design] table, and what it shares with the section file: code, materials and crack settings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictInt, model_validator

from plita.design.codes import CODES
from plita.design.materials import Concrete, Steel
from plita.design.settings import Code, Conditions, CrackRules, Default, DesignSettings, Restraint
from plita.errors import InputError, suggest, under_key
from plita.inputs.quantities import BarDiameter, Cover, CrackWidth, Modulus, Size, quantity
from plita.inputs.validation import Table, or_table


def _registered(name: str) -> str:
    if (known := name.strip().lower()) not in CODES:
        raise InputError("", f'"{name}" is not known', suggest(known, CODES))
    return known


CodeName = Annotated[str, AfterValidator(_registered), Field(json_schema_extra=lambda own: own.update(enum=[*CODES]))]
Factor = Annotated[float, quantity("", above=0, below=2, usual=(0.6, 1.25))]
ReliabilityFactor = Annotated[float, quantity("", least=0.8, below=2, usual=(0.8, 1.3))]
Strain = Annotated[float, quantity("", least=0, below=0.01, usual=(1e-6, 2e-3))]
Head = Annotated[float, quantity("m", above=0, usual=(0.05, 100), slips=("mm",))]
ConcreteStrength = Annotated[float, quantity("kPa", above=0, usual=(300, 1.2e5), slips=("MPa", "Pa"))]
SteelStrength = Annotated[float, quantity("kPa", above=0, usual=(1.5e5, 2e6), slips=("MPa", "Pa"))]
THERMAL_EXPANSION = 1e-5


def _class_alone(given: Any) -> Any:
    return {"class": given} if isinstance(given, str) else given


class ConcreteTable(Table):
    """A class, and any of its values overridden. Design strengths are taken as they are given."""

    name: str = Field(alias="class")
    fcd: ConcreteStrength | None = None
    Rb: ConcreteStrength | None = None
    Rbt: ConcreteStrength | None = None
    fctm: ConcreteStrength | None = None  # or Rbt,ser
    E: Modulus | None = None


class SteelTable(Table):
    """A class, and its design strength overridden."""

    name: str = Field(alias="class")
    fyd: SteelStrength | None = None
    Rs: SteelStrength | None = None


ConcreteGiven = Annotated[ConcreteTable, BeforeValidator(_class_alone, json_schema_input_type=str | ConcreteTable)]
SteelGiven = Annotated[SteelTable, BeforeValidator(_class_alone, json_schema_input_type=str | SteelTable)]


class RestraintTable(Table):
    """Restraint of the strain from the heat of hydration and from shrinkage."""

    kind: Literal["edge", "end", "internal"]
    direction: Literal["x", "y", "both"] | None = None
    cooling: Annotated[float, quantity("°C", least=0, usual=(0, 80))] | None = None
    shrinkage: Strain | None = None
    factor: Annotated[float, quantity("", above=0, below=1.000001)] | None = None
    age: Annotated[float, quantity("", least=0.5, usual=(1, 36500))] | None = None
    cement: Literal["S", "N", "R"] = "N"

    @model_validator(mode="after")
    def _strain_fits_kind(self) -> Self:
        if self.kind == "edge" and self.cooling is None and self.shrinkage is None:
            raise InputError("cooling", "is missing", "Edge restraint needs cooling, shrinkage or both.")
        for key in ("cooling", "shrinkage", "factor") if self.kind == "internal" else ():
            if key in self.model_fields_set:
                raise InputError(key, "is not used by internal restraint", "Remove it.")
        return self

    def value(self) -> Restraint:
        """Drying takes months, so with it the concrete cracks at its full strength."""
        direction = self.direction or ("both" if self.kind == "internal" else "x")
        given = self.cooling is not None or self.shrinkage is not None
        return Restraint(
            self.kind,
            {"x": (0,), "y": (1,), "both": (0, 1)}[direction],
            self.age or (28.0 if self.shrinkage else 3.0),
            self.cement,
            THERMAL_EXPANSION * (self.cooling or 0) + (self.shrinkage or 0) if given else None,
            self.factor or (0.5 if self.kind == "edge" else 1.0),
        )


class CrackSettings(Table):
    """The keys about cracks that a model's [design] and a section's [cracks] have in common."""

    assume_cracked: StrictBool = False
    moisture: Literal["natural", "saturated", "alternating"] = "natural"
    creep: Annotated[float, quantity("", least=0, usual=(0, 7))] = 0.0
    kt: Annotated[float, quantity("", least=0, below=1, usual=(0.4, 0.6))] = 0.4
    limit_concrete_stress: StrictBool = False
    tightness: Annotated[StrictInt, Field(ge=0, le=3)] = 0
    head: Head | None = None
    strain_range: Strain | None = None

    def rules(self, limit: float | None, short_limit: float | None) -> CrackRules:
        """The short-term limit is 0.1 mm above the long-term one unless it is given."""
        limit = limit or min(CrackRules.limit, short_limit or CrackRules.limit)
        settings = {key: getattr(self, key) for key in CrackSettings.model_fields}
        return CrackRules(limit, short_limit or limit + 1e-4, **settings)


class CodeSettings(Table):
    """The keys about the code and the steel that a model's [design] and a section file have in common."""

    code: CodeName
    steel: SteelGiven
    working_factor: Factor = 1.0
    casting_factor: Factor = 1.0
    national: dict[str, Annotated[float, quantity("", least=0)]] = Field(default_factory=dict)
    restraint: RestraintTable | None = None

    @model_validator(mode="after")
    def _fits_the_code(self) -> Self:
        self.refuse_foreign_keys(self)
        self.design_code()
        self.steel_for(1.0)
        return self

    def foreign_keys(self, table: Table) -> Iterator[InputError]:
        """An objection to each key of a table that the code would not use."""
        for key in sorted(table.model_fields_set):
            codes = [name for name, each in CODES.items() if key in each.keys]
            if codes and self.code not in codes:
                yield InputError(key, f"is not used by {self.code}", f"Remove it, or use {' or '.join(codes)}.")

    def refuse_foreign_keys(self, table: Table, but: tuple[str, ...] = ()) -> None:
        """A key that the code would not use is refused, lest it seem to count."""
        for error in self.foreign_keys(table):
            if error.key not in but:
                raise error

    def design_code(self) -> Code:
        return CODES[self.code].from_keys(vars(self))

    def defaults(self, conditions: Conditions) -> dict[str, Default]:
        """The code's values for those of this table's keys that the file leaves out."""
        left_out = type(self).model_fields.keys() - self.model_fields_set
        return {key: value for key, value in CODES[self.code].defaults(conditions).items() if key in left_out}

    def defaults_taken(self, conditions: Conditions) -> list[str]:
        """Notes on them."""
        return [default.note for default in self.defaults(conditions).values() if default.note]

    def under(self, conditions: Conditions) -> Self:
        """The table with them filled in."""
        return self.model_copy(update={key: default.value for key, default in self.defaults(conditions).items()})

    def steel_for(self, bar: float) -> Steel:
        """The steel, whose strength may depend on the thinnest bar."""
        given = self.steel
        with under_key("steel"):
            self.refuse_foreign_keys(given)
            steel = self.design_code().steel(given.name, bar)
        if strength := given.fyd or given.Rs:
            return replace(steel, fy=strength, fyc=min(strength, steel.fyc), fyw=min(strength, steel.fyw))
        return steel

    def concrete_for(self, given: str | ConcreteTable) -> Concrete:
        """The concrete with this table's factors. A class of another code is refused."""
        given = ConcreteTable.model_validate(_class_alone(given))
        self.refuse_foreign_keys(given)
        concrete = self.design_code().concrete(given.name)
        return replace(
            concrete,
            fc=given.fcd or given.Rb or concrete.fc,
            fct=given.Rbt or concrete.fct,
            fct_ser=given.fctm or concrete.fct_ser,
            E=given.E or concrete.E,
        )


class Covers(Table):
    """To the outer bars' surface."""

    bottom: Cover
    top: Cover


class Diameters(Table):
    """Of the bars in both directions."""

    bottom: BarDiameter
    top: BarDiameter


class Lengths(Table):
    """Effective lengths for compression along each axis."""

    x: Size | None = None
    y: Size | None = None


class DesignTable(CodeSettings, CrackSettings):
    """[design]."""

    cover: Annotated[Cover | Covers, or_table(Covers, Cover)]
    bar: Annotated[BarDiameter | Diameters, or_table(Diameters, BarDiameter)]
    outer: Literal["x", "y"] = "x"
    method: Literal["wood-armer", "sandwich"] = "wood-armer"
    crack_limit: CrackWidth | None = None
    short_crack_limit: CrackWidth | None = None
    effective_length: Annotated[Size | Lengths | None, or_table(Lengths, Size)] = None

    def basis(self, concrete: str | ConcreteTable) -> DesignSettings:
        """The basis for a class of concrete. A refused class has no key: use `under_key`."""
        cover = (self.cover.bottom, self.cover.top) if isinstance(self.cover, Covers) else (self.cover,) * 2
        bar = (self.bar.bottom, self.bar.top) if isinstance(self.bar, Diameters) else (self.bar,) * 2
        length = self.effective_length
        x, y = (length.x, length.y) if isinstance(length, Lengths) else (length, length)
        return DesignSettings(
            self.design_code(),
            self.concrete_for(concrete),
            self.steel_for(min(bar)),
            cover,
            bar,
            self.outer,
            self.rules(self.crack_limit, self.short_crack_limit),
            self.restraint.value() if self.restraint else None,
            (x or 0.0, y or 0.0),
            self.method,
        )
