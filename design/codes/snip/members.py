"""Columns and ribs by SNiP 2.03.01-84*."""

from typing import ClassVar

import numpy as np

from plita.design.codes.common.members import RussianMembers
from plita.design.codes.snip.code import axial_factor, characteristic, strut_factor
from plita.design.materials import MPA
from plita.design.members.rules import Failure
from plita.design.members.sections import Section
from plita.design.strips import Array


class Members(RussianMembers):
    clauses: ClassVar = {
        "resistance": "3.20, 3.27, 3.28",
        "eccentricity": "1.21",
        "column steel": "5.16",
        "rib steel": "5.16",
        "slenderness": "5.3",
        "struts": "3.30, 3.37",
        "shear": "3.31, 3.32",
        "torsion": "",
    }
    concrete_share = 0.6

    def failure(self) -> Failure:
        """(67), with ω as the block's share."""
        law, share = super().failure(), characteristic(self.concrete.fc)
        return law._replace(share=share, ultimate=self.steel.fy / (share / law.limit - 1))

    def bar_stress(self, law: Failure, x: Array, depth: Array, h: Array, outer: bool) -> Array:
        """(39) holds up to B30."""
        return super().bar_stress(law, x, depth, h, outer and self.concrete.fck <= 22 * MPA)

    def shear_factors(self, section: Section, n: Array) -> tuple[Array, Array | float]:
        """1 + φn of (78) and (79), and φb1 of (74)."""
        stress = n / (section.width * (section.depth - section.edge))
        return 1 + axial_factor(self.concrete, stress), strut_factor(self.concrete)

    def stirrup_force(self, shear: Array, width: Array, depth: Array, phi: Array) -> tuple[Array, Array, str]:
        """3.31."""
        fct = self.concrete.fct
        flow = np.maximum(shear**2 / (2 * phi * fct * width * depth**2), shear / (2 * depth))
        formula = "@4 = max(({r}·{@1})²/(2·{φn}·{fct}·{@2}·{@3}²), {r}·{@1}/(2·{@3}), {τb}·{@2}/2)"
        return flow, self.concrete_share * phi * fct * width / 2, formula

    def stirrup_spacing(self, section: Section, h: Array, t: Array) -> Array:
        """5.27."""
        return np.where(h <= 0.45, np.minimum(h / 2, 0.15), np.minimum(h / 3, 0.5))
