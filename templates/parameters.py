"""The keys that all templates have, and the types of those that many have."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from plita.design.codes import concrete_class
from plita.errors import InputError, Mistakes
from plita.inputs.design import CodeName, DesignTable, ReliabilityFactor
from plita.inputs.quantities import BarDiameter, Cover, CrackWidth, Thickness
from plita.inputs.surfaces import SubgradeTable
from plita.inputs.validation import Table, validate


def _twice(given: Any, pair: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(given, list | tuple):
        return pair(given)
    value = pair((given, given))[0]
    return value, float(value)  # an unusual one is warned of once


def _modulus_alone(given: Any) -> Any:
    return given if isinstance(given, Mapping | SubgradeTable) else {"c1": given}


Bedding = Annotated[SubgradeTable, BeforeValidator(_modulus_alone, json_schema_input_type=float | str | SubgradeTable)]
OR_ONE = WrapValidator(_twice, json_schema_input_type=Any)  # one value stands for a pair of it
Taper = Annotated[tuple[Thickness, Thickness], OR_ONE]  # at the base and at the top


class Checked(Table):
    def check(self) -> None:
        """Refuses keys that are each valid, but do not fit together."""

    @model_validator(mode="after")
    def _checked(self) -> Self:
        self.check()
        return self


class Reinforced(Checked):
    """The keys that every template's `Parameters` start from."""

    code: CodeName
    concrete: str
    steel: str
    cover: Cover
    bar: BarDiameter
    crack_limit: CrackWidth | None = None
    reliability_factor: ReliabilityFactor | None = None

    @model_validator(mode="after")
    def _checked(self) -> Self:
        """The classes come first, as `check` may need their moduli."""
        with Mistakes() as mistakes:
            with mistakes.under("concrete"):
                concrete_class(self.concrete, self.code)
            with mistakes.under():
                self.design_table()
        self.check()
        return self

    def design_table(self) -> DesignTable:
        try:
            return validate(DesignTable, {key: getattr(self, key) for key in ("code", "steel", "cover", "bar")})[0]
        except InputError as error:
            raise InputError(error.key.removesuffix(".class"), error.problem, error.cure) from None

    @property
    def class_modulus(self) -> float:
        return concrete_class(self.concrete, self.code).E

    @property
    def modulus(self) -> float | None:
        """The concrete's E, if it is not that of its class."""
        return None

    def check_room(self, key: str, thickness: float, meshes: int = 2) -> None:
        """Refuse a part that is too thin to hold its bars."""
        needed = 2 * self.cover + 2 * meshes * self.bar
        if thickness <= needed:
            problem = f"{thickness * 1e3:g} mm leaves no room for the covers and bars, which take {needed * 1e3:g} mm"
            raise InputError(key, problem, "Make it thicker, or check cover and bar.")
