"""Cracks and service stresses of a rib or a column: those of a plate strip as wide as the member, with its bars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from plita.design.calculation import Calculation, Step, Value
from plita.design.explain import explain_checks
from plita.design.members.sections import Forces, Section
from plita.design.plate import Check, PlateDesign, design_plate, gather
from plita.design.settings import DesignSettings, ProvidedRebar
from plita.messages import Message

CHECKS = ("crack width", "short-term crack width", "steel stress", "concrete stress")


@dataclass(frozen=True)
class Row:
    """The bars of one face."""

    count: int
    diameter: float
    tiers: int = 1

    @property
    def area(self) -> float:
        return self.count * np.pi / 4 * self.diameter**2

    @property
    def label(self) -> str:
        bars = f"{self.count}Ø{1e3 * self.diameter:g}"
        return Message("{bars} in two tiers", bars=bars) if self.tiers > 1 else bars


@dataclass(frozen=True)
class InService:
    """One member's forces as (combinations, places), the first `long_term` combinations being the long-term ones."""

    forces: Forces
    long_term: int


@dataclass(frozen=True, eq=False)
class Cracks:
    """The sideways moment counts as the tension that stresses the corner bars as much as it does."""

    basis: DesignSettings
    section: Section
    rows: tuple[Row, Row]  # bottom, top
    service: InService
    with_minimum: bool  # of a member in bending, which under EN holds that for crack control

    @cached_property
    def design(self) -> PlateDesign:
        """Its points are the member's places."""
        long_term, total = np.split(self._forces, [self.service.long_term])
        depth = np.repeat(self.section.depth, self._forces.shape[1])
        return design_plate(self._basis, depth, [], long_term, total, provided=self._bars)

    @property
    def checks(self) -> dict[str, Check]:
        names = (*CHECKS, "minimum steel") if self.with_minimum else CHECKS
        return {name: check for name, check in self.design.checks.items() if name in names}

    @property
    def used(self) -> np.ndarray:
        """Of the bottom and the top row, in the checks that more bars mend."""
        by_layer = [check.by_layer for name, check in self.checks.items() if name != "concrete stress"]
        return np.max(by_layer, axis=(0, 1))[::2]

    def workings(self, at: Mapping[str, int], names: Sequence[str]) -> dict[str, tuple[Calculation, ...]]:
        """The calculation of each check at its own place."""
        places = list(at.values())
        long_term, total = np.split(self._forces[:, places], [self.service.long_term])
        depth = np.repeat(self.section.depth, len(places))
        points = gather(self._basis, depth, [], long_term, total, provided=self._bars)
        width = Value("bw", 1e3 * self._width, "mm")
        opening = [Step(Message("Forces and bars are per metre of the width"), result=width)]
        if self._sideways.any():
            opening.append(Step(Message("N includes the sideways moment's pull on the corner bars")))
        return {
            check: tuple(replace(working, steps=(*opening, *working.steps)) for working in workings)
            for check, workings in zip(at, explain_checks(self._basis, points, list(at), names), strict=True)
        }

    @property
    def _width(self) -> float:
        return float(self.section.width[0])

    @cached_property
    def _sideways(self) -> np.ndarray:
        count = max(row.count // row.tiers for row in self.rows)
        between = self._width - 2 * self.section.edge
        return 6 * (count - 1) / (count + 1) * np.abs(self.service.forces.m_side) / between

    @cached_property
    def _forces(self) -> np.ndarray:
        given = self.service.forces
        forces = np.zeros((*given.n.shape, 8))
        forces[..., 0], forces[..., 3] = given.m, given.n + self._sideways
        return forces / self._width

    @cached_property
    def _basis(self) -> DesignSettings:
        """The section is taken as cracked where the sideways moment helps to crack a corner, or restraint does."""
        basis, section, forces = self.basis, self.section, self.service.forces
        side = 6 * np.abs(forces.m_side) / (section.area * section.width) / basis.concrete.fct_ser
        rest = (forces.n + 6 * np.abs(forces.m) / section.depth) / section.area / basis.concrete.fct_ser
        cracked = basis.cracks.assume_cracked or bool(((side > 0.1) & (side + rest > 1)).any())
        for axis in (0.0, 1.0):  # a member may lie along either
            strip = replace(section.strips(), axis=np.array([axis]))
            cracked |= bool(basis.code.restraint_cracks(basis, strip)[0].any())
        (bottom, top), edge = self.rows, float(section.edge[0])
        return replace(
            basis,
            cover=(edge - bottom.diameter / 2, edge - top.diameter / 2),
            bar=(bottom.diameter, top.diameter),
            cracks=replace(basis.cracks, tightness=0, assume_cracked=cracked),
            restraint=None,
            one_way=True,
        )

    @cached_property
    def _bars(self) -> ProvidedRebar:
        between = self._width - 2 * float(self.section.edge[0])
        rows = [(row.diameter, between / (row.count // row.tiers - 1), row.area / self._width) for row in self.rows]
        return ProvidedRebar(*np.array([rows[0], (0, 0, 0), rows[1], (0, 0, 0)]).T)
