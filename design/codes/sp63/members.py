"""Columns and ribs by SP 63.13330.2018."""

from typing import ClassVar

import numpy as np

from plita.design.codes.common.members import RussianMembers
from plita.design.codes.sp63.code import axial_factor
from plita.design.members.sections import Section
from plita.design.strips import Array


class Members(RussianMembers):
    clauses: ClassVar = {
        "resistance": "8.1.14, 8.1.19",
        "eccentricity": "8.1.7",
        "column steel": "10.3.6",
        "rib steel": "10.3.6",
        "slenderness": "10.2.2",
        "struts": "8.1.32, 8.1.37",
        "shear": "8.1.33, 8.1.34",
        "torsion": "8.1.42",
    }
    concrete_share = 0.5

    def shear_factors(self, section: Section, n: Array) -> tuple[Array, Array | float]:
        """φn of 8.1.34. It weakens the struts only in compression."""
        phi = axial_factor(self.concrete, n / section.area)
        return phi, np.where(n < 0, np.minimum(phi, 1), 1.0)

    def stirrup_force(self, shear: Array, width: Array, depth: Array, phi: Array) -> tuple[Array, Array, str]:
        """8.1.33."""
        return shear / depth, 0.25 * self.concrete.fct * width, "@4 = max({r}·{@1}/{@3}, 0.25·{fct}·{@2})"

    def stirrup_spacing(self, section: Section, h: Array, t: Array) -> Array:
        """10.3.13."""
        return np.minimum(0.5 * (h - section.edge), 0.3)
