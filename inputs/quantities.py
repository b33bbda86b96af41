"""Field types for quantities: a number in the base unit, or a string with its own unit."""

from typing import Annotated, Any

from pydantic import PlainValidator

from plita.inputs.units import parse_quantity
from plita.messages import Message, joined

LARGEST = 1e15
FARTHEST = 1e8  # m from the origin: room for any map's coordinates


class Doubtful(float):
    """A legal but implausible value. The reader turns its note into a warning."""

    note: Message


def quantity(
    unit: str,
    *,
    above: float | None = None,
    least: float | None = None,
    below: float | None = None,
    usual: tuple[float, float] | None = None,
    slips: tuple[str, ...] = (),
) -> PlainValidator:
    """A validator for values in `unit`. Outside `usual` it warns, naming the likely unit among `slips`."""

    def validate(given: Any) -> float:
        if isinstance(given, bool) or not isinstance(given, int | float | str):
            raise ValueError(f'must be a number, or a string like "1.5 {unit}"')
        value = parse_quantity(given, unit) if isinstance(given, str) else given
        if not abs(value) < LARGEST or 0 < abs(value) < 1 / LARGEST**2:
            raise ValueError(f"{given} is out of range. Give a finite number of a real size")
        if above is not None and value <= above:
            raise ValueError(f"is {given}. Give a value above {above:g} {unit}")
        if least is not None and value < least:
            raise ValueError(f"is {given}. Give a value of at least {least:g} {unit}")
        if below is not None and value >= below:
            raise ValueError(f"is {given}. Give a value below {below:g} {unit}")
        if usual and value and not usual[0] <= abs(value) <= usual[1]:
            return _doubt(float(value), unit, usual, () if isinstance(given, str) else slips)
        return float(value)

    return PlainValidator(validate, json_schema_input_type=float | str)


def _doubt(value: float, unit: str, usual: tuple[float, float], slips: tuple[str, ...]) -> Doubtful:
    doubtful = Doubtful(value)
    doubtful.note = Message("{value:g} is unusual, and was used as given.", value=value)
    if unit:
        doubtful.note = Message("{value:g} {unit} is unusual, and was used as given.", value=value, unit=unit)
    meant = {slip: abs(value) * parse_quantity(f"1 {slip}", unit) for slip in slips}
    if likely := [slip for slip in slips if usual[0] <= meant[slip] <= usual[1]]:
        slip = min(likely, key=lambda slip: max(usual[0] / meant[slip], meant[slip] / usual[1]))  # the most central
        hint = Message('If you meant {unit}, write "{value:g} {typed}".', value=value, unit=slip, typed=slip)
        doubtful.note = joined([doubtful.note, hint])
    return doubtful


Number = Annotated[float, quantity("")]
Ratio = Annotated[float, quantity("", least=0)]
Length = Annotated[float, quantity("m", above=-FARTHEST, below=FARTHEST)]
Size = Annotated[float, quantity("m", above=0, usual=(0, 300), slips=("mm",))]
Thickness = Annotated[float, quantity("m", above=0, usual=(0.005, 4), slips=("mm", "cm"))]
Cover = Annotated[float, quantity("m", above=0, usual=(0.008, 0.15), slips=("mm", "cm"))]
BarDiameter = Annotated[float, quantity("m", above=0, usual=(0.003, 0.05), slips=("mm", "cm"))]
Spacing = Annotated[float, quantity("m", above=0, usual=(0.03, 1), slips=("mm", "cm"))]
CrackWidth = Annotated[float, quantity("m", above=0, usual=(2e-5, 1e-3), slips=("mm",))]
Force = Annotated[float, quantity("kN")]
LineForce = Annotated[float, quantity("kN/m")]
LineMoment = Annotated[float, quantity("kN*m/m")]
Pressure = Annotated[float, quantity("kPa", usual=(0, 3000), slips=("Pa",))]
Modulus = Annotated[float, quantity("kPa", above=0, usual=(5e6, 5e8), slips=("MPa", "GPa", "Pa", "tf/m2"))]
UnitWeight = Annotated[float, quantity("kN/m3", least=0, usual=(4, 400), slips=("tf/m3", "kgf/m3", "N/m3"))]
Angle = Annotated[float, quantity("deg")]
FrictionAngle = Annotated[float, quantity("deg", least=0, below=90, usual=(3, 50), slips=("rad",))]
Point = tuple[Length, Length, Length]
Direction = tuple[Number, Number, Number]
