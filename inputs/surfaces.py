"""A model file's materials, mesh settings and surfaces."""

from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, StrictInt, model_validator

from plita.design.codes import concrete_class
from plita.errors import InputError, under_key
from plita.fem.model import Material, Subgrade, Surface, Zone
from plita.inputs.quantities import Angle, Direction, Length, Modulus, Point, Size, Thickness, UnitWeight, quantity
from plita.inputs.units import parse_quantity
from plita.inputs.validation import EagerTable, Table, one_of, or_table
from plita.meshes.geometry import Flat, Revolved, Shape
from plita.meshes.io import grid_surface, read_mesh
from plita.meshes.validation import check_flat, check_revolved

Polygon = Annotated[list[Point], Field(min_length=3, max_length=5000)]
SubgradeModulus = Annotated[float, quantity("kN/m3", least=0, usual=(500, 5e6), slips=("MN/m3", "N/m3"))]
Count = Annotated[StrictInt, Field(ge=1, le=10**9)]


def check_levels(levels: list[float], values: list[float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Levels and their values, with the levels rising."""
    if len(levels) != len(values) or len(levels) < 2:
        raise InputError("values", "must pair with the levels", "Give two or more levels, and a value for each.")
    steps = np.sign(np.diff(levels))
    if not ((steps > 0).all() or (steps < 0).all()):
        raise InputError("levels", "are not in order", "List each once, rising or falling.")
    return tuple(levels[:: int(steps[0])]), tuple(values[:: int(steps[0])])


class MaterialTable(Table):
    grade: str = Field("", alias="class")
    E: Modulus | None = None
    nu: Annotated[float, quantity("", least=0, below=0.5)] = 0.2
    unit_weight: UnitWeight = 25
    alpha: Annotated[float, quantity("1/K", least=0, usual=(1e-6, 1e-4))] = 1e-5

    def value(self, name: str, code: str | None) -> Material:
        if not self.grade and self.E is None:
            raise InputError("E", "is missing", 'Give E = "30 GPa", or a class such as "B25" or "C30/37".')
        with under_key("class"):
            modulus = concrete_class(self.grade, code).E if self.grade else 0
        return Material(name, self.E or modulus, self.nu, self.unit_weight, self.alpha, self.grade)


class RefineTable(Table):
    """Smaller elements round a point, or round all columns or openings."""

    at: Point | None = None
    near: Literal["columns", "openings"] | None = None
    size: Size
    reach: Size | None = None

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        one_of(self, "at", "near")
        return self


class MeshTable(Table):
    size: Size | None = None
    theory: Literal["thin", "thick"] = "thin"
    refine: list[RefineTable] = []
    estimate: StrictBool = True
    accuracy: Annotated[float, quantity("", least=0.001, below=0.5)] | None = None


class SubgradeTable(Table):
    c1: SubgradeModulus = 0
    from_soil: Literal["layers", "winkler"] | None = None
    c2: Annotated[float, quantity("kN/m", least=0, usual=(50, 1e7), slips=("MN/m",))] = 0
    horizontal: SubgradeModulus = 0
    lift_off: StrictBool = False
    beyond_edge: StrictBool = False

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if not self.from_soil and "c1" not in self.model_fields_set:
            raise InputError("c1", "is missing", 'Give c1, or from_soil = "layers" with a borehole in [soil].')
        for key in sorted(self.model_fields_set & {"c1", "c2"}) if self.from_soil else ():
            raise InputError(key, "cannot stand beside from_soil", "Keep one of them.")
        if self.from_soil == "layers" and self.lift_off:
            raise InputError("lift_off", "works on a Winkler subgrade only", 'Set from_soil = "winkler".')
        if self.c2 and not self.c1:
            raise InputError("c1", "is 0, and c2 alone carries nothing", "Give c1 as well.")
        if self.c2 and self.lift_off:
            raise InputError("lift_off", "works on a Winkler subgrade only", "Set c2 = 0, or leave lift_off out.")
        if self.beyond_edge and not self.c2 and self.from_soil != "layers":
            raise InputError("beyond_edge", "has no effect without c2", "Give c2, or leave it out.")
        return self

    def value(self) -> Subgrade:
        return Subgrade(self.c1, self.c2, self.horizontal, self.lift_off, self.beyond_edge)


class TaperTable(EagerTable):
    """A thickness that is linear in Z between levels, and constant beyond them."""

    levels: list[Length]
    values: list[Thickness]

    def value(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        return check_levels(self.levels, self.values)


AnyThickness = Annotated[Thickness | TaperTable, or_table(TaperTable, Thickness)]


def _zone(thickness: float | TaperTable, bedding: SubgradeTable | None) -> Zone:
    soil = bedding.value() if bedding else Subgrade()
    levels, values = thickness.value() if isinstance(thickness, TaperTable) else (Zone.levels, (thickness,))
    return Zone(values, soil, levels)


class ZoneTable(Table):
    corners: Polygon
    thickness: AnyThickness | None = None
    bedding: SubgradeTable | None = None


_KEYS_OF = {
    "corners": ("openings", "closed_openings", "zones", "divisions", "size"),
    "profile": ("sweep", "size", "openings", "closed_openings"),
    "file": ("group", "unit", "x_axis", "flip"),
    "grid": (),
}


class SurfaceTable(Table):
    thickness: AnyThickness
    material: str
    bedding: SubgradeTable | None = None
    size: Size | None = None
    corners: Polygon | None = None
    openings: list[Polygon] = []
    closed_openings: StrictBool = False
    zones: list[ZoneTable] = []
    divisions: tuple[Count, Count] | None = None
    profile: Annotated[list[tuple[Length, Length]], Field(min_length=2, max_length=5000)] | None = None
    sweep: tuple[Angle, Angle] = (0, 360)
    file: str | None = None
    group: str | None = None
    unit: Literal["m", "cm", "mm"] = "m"
    x_axis: Direction = (1, 0, 0)
    flip: StrictBool = False
    grid: Annotated[list[Annotated[list[Point], Field(min_length=2)]], Field(min_length=2)] | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        kind = one_of(self, *_KEYS_OF)
        for key in {key for keys in _KEYS_OF.values() for key in keys} - set(_KEYS_OF[kind]):
            if key in self.model_fields_set and getattr(self, key) != []:
                raise InputError(key, f"does not apply to a surface given by its {kind}", "Remove it.")
        return self

    @property
    def drawn_by(self) -> str:
        return one_of(self, *_KEYS_OF)

    @property
    def from_soil(self) -> list[Literal["layers", "winkler"] | None]:
        """How each zone, and last the rest, takes its subgrade from the borehole."""
        beddings = [*(zone.bedding or self.bedding for zone in self.zones), self.bedding]
        return [bedding.from_soil if bedding else None for bedding in beddings]

    def value(self, name: str, material: Material, folder: Path) -> tuple[Surface, list[str]]:
        shape, warnings = self._shape(name, folder)
        zones = [_zone(zone.thickness or self.thickness, zone.bedding or self.bedding) for zone in self.zones]
        return Surface(shape, material, (*zones, _zone(self.thickness, self.bedding)), self.closed_openings), warnings

    def _shape(self, name: str, folder: Path) -> tuple[Shape, list[str]]:
        if self.file is not None:
            path, scale = folder / self.file.replace("\\", "/"), parse_quantity(f"1 {self.unit}", "m")
            return read_mesh(name, path, self.group, scale, np.array(self.x_axis, dtype=float), self.flip)
        if self.grid is not None:
            return grid_surface(name, self.grid), []
        openings = tuple(map(np.array, self.openings))
        if self.profile is not None:
            check_revolved(revolved := Revolved(name, np.array(self.profile), self.sweep, self.size, openings))
            return revolved, []
        zones = tuple(np.array(zone.corners) for zone in self.zones)
        check_flat(flat := Flat(name, np.array(self.corners), openings, zones, self.divisions, self.size))
        return flat, []
