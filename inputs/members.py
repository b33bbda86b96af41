"""A model file's beams, supports, joints, probes and cuts."""

from collections.abc import Collection
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, StrictBool

from plita.errors import InputError, known, suggest
from plita.fem.model import DOFS, Beam, Joint, Material, Probe, Section, Support
from plita.inputs.quantities import Direction, Length, Point, Size, Thickness, quantity
from plita.inputs.validation import EagerTable, Names, Table, one_of
from plita.meshes.geometry import Group, Line, Place, Plane, Ring, Spot
from plita.meshes.segments import chain, lengths

Polyline = Annotated[list[Point], Field(min_length=2, max_length=5000)]
Inertia = Annotated[float, quantity("m4", above=0)]
_FIXINGS = {"clamped": list(DOFS), "pinned": list(DOFS[:3])}


def to_line(points: list[tuple[float, float, float]]) -> Line:
    if lengths(chain(np.array(points))).min() < 1e-6:
        raise InputError("line", "two points in a row coincide", "Give distinct ones.")
    return Line(tuple(points))


class RingTable(Table):
    """A circle about global Z."""

    radius: Size
    z: Length

    def value(self) -> Ring:
        return Ring(self.radius, self.z)


class PlaneTable(EagerTable):
    x: Length | None = None
    y: Length | None = None
    z: Length | None = None

    def value(self) -> Plane:
        axis = one_of(self, "x", "y", "z")
        return Plane("xyz".index(axis), getattr(self, axis))


class SectionTable(Table):
    area: Annotated[float, quantity("m2", above=0)]
    Iy: Inertia
    Iz: Inertia
    J: Inertia


class BeamTable(Table):
    line: Polyline | None = None
    ring: RingTable | None = None
    material: str
    width: Thickness | None = None
    height: Thickness | None = None
    section: SectionTable | None = None
    offset: Annotated[float, quantity("m", usual=(0, 4), slips=("mm",))] = 0
    up: Direction = (0, 0, 1)
    hinges: Literal["none", "start", "end", "both"] = "none"

    def value(self, name: str, material: Material) -> Beam:
        one_of(self, "line", "ring")
        one_of(self, "width", "section")
        one_of(self, "height", "section")
        path = self.ring.value() if self.ring else to_line(self.line or [])
        if self.ring and self.hinges != "none":
            raise InputError("hinges", "a ring has no ends", "Remove the key.")
        given = self.section
        section = Section(**dict(given)) if given else Section.rectangle(self.width or 0, self.height or 0)
        hinges = self.hinges in ("start", "both"), self.hinges in ("end", "both")
        return Beam(name, path, section, material, self.offset, self.up, hinges)


def _fixing(given: Any) -> Any:
    if isinstance(given, str) and given not in (*_FIXINGS, *DOFS):
        raise InputError("", f'"{given}" is not known', suggest(given, [*_FIXINGS, *DOFS]))
    return _FIXINGS.get(given, [given]) if isinstance(given, str) else given


Dof = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Fixing = Literal["clamped", "pinned", Dof]


class SupportTable(Table):
    name: str = ""
    point: Point | None = None
    line: Polyline | None = None
    plane: PlaneTable | None = None
    ring: RingTable | None = None
    group: str | None = None
    fix: Annotated[list[Dof], BeforeValidator(_fixing, json_schema_input_type=Fixing | list[Dof])] = []
    springs: dict[Dof, Any] = {}

    def value(self, key: str, groups: Collection[str]) -> Support:
        known("group", None if self.group is None else [self.group], groups)
        kind = one_of(self, "point", "line", "plane", "ring", "group")
        if not self.fix and not self.springs:
            cure = 'Give fix = "pinned", "clamped" or a list such as ["uz"], or springs.'
            raise InputError("fix", "is missing", cure)
        springs = []
        per, given = "" if kind == "point" else "/m", {str(name): value for name, value in self.springs.items()}
        for name, unit in zip(DOFS, ["kN/m"] * 3 + ["kN*m/rad"] * 3, strict=True):
            if name in self.springs and name in self.fix:
                raise InputError(f"springs.{name}", "is fixed as well", "Keep one of the two.")
            read: Any = quantity(unit + per, least=0).func
            try:
                springs.append(read(given.get(name, 0)))
            except ValueError as error:
                raise InputError(f"springs.{name}", str(error)) from None
        return Support(key, self._place(), tuple(name in self.fix for name in DOFS), tuple(springs), self.name)

    def _place(self) -> Place:
        if shaped := self.plane or self.ring:
            return shaped.value()
        if self.line:
            return to_line(self.line)
        return Spot(self.point) if self.point else Group(self.group or "")


class JointTable(Table):
    between: tuple[Names, Names]
    type: Literal["hinged", "sliding"]
    shear: Annotated[float, quantity("kN/m/m", least=0, usual=(100, 1e8), slips=("MN/m/m",))] | None = None

    def value(self, key: str, surfaces: Collection[str]) -> Joint:
        known("between", self.between[0] + self.between[1], surfaces)
        if set(self.between[0]) & set(self.between[1]):
            raise InputError("between", "names a surface on both sides", "Name each once.")
        if self.shear is not None and self.type == "hinged":
            raise InputError("shear", "has no effect on a hinge, which is rigid in shear", 'Use type = "sliding".')
        return Joint(key, *self.between, sliding=self.type == "sliding", shear=self.shear)


class ProbeTable(Table):
    at: Point
    on: Names | None = None
    raw: StrictBool = False

    def value(self, name: str, surfaces: Collection[str]) -> Probe:
        return Probe(name, self.at, known("on", self.on, surfaces), self.raw)


class CutTable(Table):
    line: Polyline
    on: Names | None = None
