"""Sections for one-way shear, and what resists it there."""

from dataclasses import dataclass

import numpy as np

from plita.design.settings import DesignSettings, Shear
from plita.design.strips import Array, Index, Strips

NO_SHEAR = 0.01  # of fct·d: less is the analysis's noise, which a strip in high tension could not take


@dataclass(frozen=True)
class ShearSections:
    """Where shear is checked. Each section takes the thickness and the bars of its point."""

    point: Index  # (m,) in ascending order
    forces: Array  # (ultimate, m, 8) in the point's axes
    span: Array  # (ultimate, m) to a support that pushes; infinite if there is none
    direct: Array  # (ultimate, m) the share of the shear that comes from loads within that span
    width: Array  # (m,) that the forces are the mean over; 0 at a single point

    @staticmethod
    def at_points(ultimate: Array) -> "ShearSections":
        """With no allowance for any support."""
        shape = ultimate.shape[:2]
        return ShearSections(np.arange(shape[1]), ultimate, np.full(shape, np.inf), np.zeros(shape), np.zeros(shape[1]))

    def of(self, points: slice) -> "ShearSections":
        own = slice(*np.searchsorted(self.point, [points.start, points.stop]))
        arrays = self.forces[:, own], self.span[:, own], self.direct[:, own], self.width[own]
        return ShearSections(self.point[own] - points.start, *arrays)

    def pick(self, combination: int, section: int) -> "ShearSections":
        own = [section]
        at = np.ix_([combination], own)
        return ShearSections(self.point[own], self.forces[at], self.span[at], self.direct[at], self.width[own])


def shear_at(basis: DesignSettings, strips: Strips, sections: ShearSections) -> Shear:
    """The sections' shear, with the bars of the face that each moment stretches."""
    columns = np.ascontiguousarray(np.moveaxis(sections.forces, -1, 0))
    by_face = (values.reshape(2, 2, 1, -1)[..., sections.point] for values in (strips.d, strips.area))
    depth, area = (np.where(columns[:2] >= 0, bottom, top) for bottom, top in by_face)
    Q = columns[6:] * (np.abs(columns[6:]) > NO_SHEAR * basis.concrete.fct * depth)
    h, on_section = strips.h[sections.point], sections.width > 0
    return Shear(h, depth, area, Q, columns[3:6], sections.span, on_section, sections.direct)
