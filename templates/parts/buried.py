"""What long works in the ground share. They run along Y, and their base's mid-plane is Z = 0."""

from typing import Annotated

from plita.inputs import keys
from plita.inputs.quantities import Thickness, quantity
from plita.inputs.validation import Table
from plita.templates.model import TemplateModel


class Slab(Table):
    """On Winkler's springs. Friction under it is a spring of the same stiffness."""

    thickness: Thickness
    bedding: Annotated[float, quantity("kN/m3", above=0, usual=(500, 5e6), slips=("MN/m3", "N/m3"))]

    def add_to(self, model: TemplateModel, name: str, length: float, corners: keys.Points, lift_off: bool) -> None:
        subgrade = keys.Subgrade(c1=self.bedding, horizontal=self.bedding, lift_off=lift_off)
        model.add_part(name, self.thickness, length, subgrade, corners=corners)


def strip(start: tuple[float, float], end: tuple[float, float], length: float) -> list[list[float]]:
    """Corners from two points (X, Z) of the cross-section. Its x runs from `start` to `end`, its y along Y."""
    return [[x, side * length / 2, z] for (x, z), side in ((start, -1), (end, -1), (end, 1), (start, 1))]


def upright(x: float, height: float, length: float, facing: int) -> list[list[float]]:
    """Corners of a wall whose y points up, and whose z points along `facing` times X."""
    return [[x, facing * side * length / 2, z] for side, z in ((-1, 0), (1, 0), (1, height), (-1, height))]


def along(x: float, z: float, length: float) -> list[list[float]]:
    """A line of the whole length."""
    return [[x, -length / 2, z], [x, length / 2, z]]
