"""What a code supplies for columns and ribs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.members.sections import Forces, Section
from plita.design.rules import Rules
from plita.design.strips import Array

Rows = Sequence[tuple[Array, Array]]  # depth below the compressed face, and area
TINY = 1e-9


class Failure(NamedTuple):
    """The compressed concrete at failure."""

    stress: float
    share: float  # its depth over that of the neutral axis
    ultimate: float  # the steel stress that goes with the face's ultimate strain
    limit: float  # ξR: its depth over h0 when the bars just yield


class Truss(NamedTuple):
    struts: np.ndarray  # their utilisation
    stirrups: np.ndarray  # m²/m for one leg
    bars: np.ndarray  # m² along the member, for the torque


class MemberRules(Rules, ABC):
    """Stirrups are of the same steel as the bars. An axial force n is positive in tension."""

    part = "members"
    clauses: ClassVar[Mapping[str, str]]  # of "resistance", "eccentricity", "column steel" and "rib steel"
    holding_pitch: ClassVar[float]  # of a column's stirrups, in diameters of the bars that they keep from buckling

    def failure(self) -> Failure:
        """The plates' stress block, with the strains that rows at any depth need."""
        block = self.basis.code.block(self.basis)
        return Failure(block.stress, block.depth, self.steel.fy / (block.depth / block.limit - 1), block.limit)

    def least_eccentricity(self, section: Section) -> Array:
        """Of a compression. The effective length stands for the member's."""
        return self.basis.code.least_moment(section.strips(), np.zeros(1), np.ones(1))

    @abstractmethod
    def bar_stress(self, law: Failure, x: Array, depth: Array, h: Array, outer: bool) -> Array:
        """In a row, before it is limited to the yield strength, for a block of depth x."""

    @abstractmethod
    def squash_stress(self, law: Failure) -> float:
        """In the bars under even compression, likewise."""

    @abstractmethod
    def least_in_face(self, section: Section, n: Array) -> Array:
        """The least bars of one face."""

    @abstractmethod
    def least_in_column(self, section: Section, n: Array, bars: tuple[int, int]) -> Array:
        """The least total area, with so many bars along the width and the depth."""

    @abstractmethod
    def design_moments(
        self, section: Section, rows: Rows, press: Array, m: Array, least: Array, creep: float, sheet: Sheet
    ) -> tuple[Array, Array]:
        """Without and with the imperfection, from a constant moment m and that of the least eccentricity."""

    @abstractmethod
    def biaxial(self, section: Section, n: Array, area: Array, uses: Sequence[Array], sheet: Sheet) -> Array:
        """A column's utilisation, from those of the two design moments in each plane."""

    @abstractmethod
    def truss(self, section: Section, forces: Forces, sheet: Sheet = BLANK) -> Truss:
        """What the shears and the torque need."""

    @abstractmethod
    def stirrup_spacing(self, section: Section, h: Array, t: Array) -> Array:
        """The greatest, for a depth h in the plane of the shear and a torque t."""
