"""Punching by EN 1992-1-1 6.4."""

import numpy as np
import shapely

from plita.design.calculation import BLANK, SLACK, Sheet, utilisation
from plita.design.codes.en1992.code import national_of
from plita.design.codes.en1992.materials import plain_strength, strut_factor
from plita.design.materials import MPA
from plita.design.members.perimeters import LoadedArea, Perimeter, Surroundings, Way
from plita.design.members.punching_rules import USUAL, PunchingForces, PunchingRules, Result, shown_moments
from plita.design.members.rules import TINY
from plita.design.strips import Array
from plita.messages import Message

MOST_WITH_STIRRUPS = 1.5  # kmax of EN (6.52), as amended in 2014
THINNEST_WITH_STIRRUPS = 0.2  # EN 9.3.2


class Punching(PunchingRules):
    """(6.38) to (6.51), and (6.53) at the face."""

    slope, contour, reach, beyond_stirrups, least_stirrups, scans = 2.0, 1.0, 2.0, 1.5, 1.25, True
    stirrups_clause = "(6.52)"
    stirrups_title = Message("Stirrups that would serve, in each ring")

    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        return Surroundings(area, outline, True, 2 * area.depth, area.depth)

    def check(self, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK) -> Result:
        d = area.depth
        net, demand = self._demand(area, line, forces, sheet)
        stress = demand / max(line.length * d, TINY)
        sheet.step("Shear stress", "vEd = {βV}/({u}·{d})", stress, "MPa", "(6.38)")
        nearer, tension = max(2 * d / line.distance, 1.0), np.maximum(forces.tension, 0)
        sheet.given("MPa", fck=self.concrete.fck, σt=tension)
        plain = plain_strength(national_of(self.basis), self.concrete, d, area.ratio, sheet)
        formula = "vRd,c = max({vc} − 0.1·{σt}, 0)·2·{d}/{a}"  # compression in the plane is not counted on
        capacity = np.maximum(plain - 0.1 * tension, 0) * nearer
        sheet.step("Resistance", formula, capacity, "MPa", "(6.47), (6.50)")
        sheet.check("Punching", "vEd", "vRd,c", "6.4.3")
        used, effective = utilisation(stress, capacity), min((250 + 250 * d) * MPA, self.steel.fyw)
        stirrups = (stress - 0.75 * capacity) * line.length * d / (2 * effective) * nearer
        hopeless = (used > MOST_WITH_STIRRUPS) | ((used > SLACK) & (area.thickness < THINNEST_WITH_STIRRUPS))
        return Result(used, np.where(hopeless, np.inf, np.where(used > SLACK, stirrups, 0.0)), net)

    def demand(self, area: LoadedArea, line: Perimeter, forces: PunchingForces) -> Array:
        net, demand = self._demand(area, line, forces, BLANK)
        return demand - net

    def crushing(self, around: Surroundings, way: Way, force: Array, sheet: Sheet = BLANK) -> Array:
        area, concrete, line = around.area, self.concrete, around.perimeter(0, way)
        if area.walls or area.deeper == np.inf:
            return np.zeros_like(force)
        d = sheet.step("Effective depth at the face", "d0", area.depth + area.deeper, "mm")
        length = line.length - _flush(line, d) @ np.maximum(line.core - 1.5 * d, 0)
        face = sheet.step("Perimeter at the face", "u0", min(length, area.face.length), "mm", "6.4.5")
        sheet.step("Force at the face, with the moments", "βV0", force, "kN")
        stress = sheet.step("Stress there", "v0 = {βV0}/({u0}·{d0})", force / max(face * d, TINY), "MPa", "(6.53)")
        sheet.given("MPa", fck=concrete.fck, fcd=concrete.fc)
        limit = 0.4 * strut_factor(concrete, sheet) * concrete.fc
        sheet.step("Its limit", "vRd,max = 0.4·{ν}·{fcd}", limit, "MPa", "6.4.5")
        sheet.check("Crushing at the face", "v0", "vRd,max", "(6.53)")
        return utilisation(stress, limit)

    def _demand(self, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet) -> tuple[Array, Array]:
        """V and βV. An inward moment at a flush column is left to (6.44); it counts in full from an overhang of 2d."""
        net = forces.net(line, sheet)
        if area.walls:
            beta = sheet.step("Factor for uneven shear at a wall", "β", 1 + USUAL[0])
            return net, sheet.step("Force with that factor", "βV = {β}·{V}", beta * net, "kN")
        moments = forces.moments_about(line, 1.0, sheet)
        inward = moments.inward * np.minimum(line.overhang / (2 * area.depth), 1)[:, None]
        title = Message("Plastic modulus of the perimeter")
        counted = shown_moments(moments.outward + inward, line.plastic, title, "(6.40)", sheet)
        k = np.interp(line.sides / line.sides[::-1], [0.5, 1, 2, 3], [0.45, 0.6, 0.7, 0.8])
        for axis, factor in zip("xy", k, strict=True):
            sheet.step("Share of the moment carried by shear", f"k{axis}", factor, "", Message("Table 6.1"))
        factors = (line.length * k / np.maximum(line.plastic, TINY))[:, None]
        formula = "ΔV = {u}·√(({kx}·{Sx}/{Wx})² + ({ky}·{Sy}/{Wy})²)"
        more = sheet.step("Share of the moments", formula, np.hypot(*(factors * counted)), "kN", "(6.39), (6.43)")
        most = USUAL[np.count_nonzero(line.outward)] * net
        most += 2 * area.compact * np.hypot(*(factors * (moments.brought + inward)))
        clause = Message("Figure 6.21N")
        sheet.step("Its limit, where it is mostly the force's own lever", "ΔV", most, "kN", clause, most < more)
        demand = sheet.step("Force with the moments", "βV = {V} + {ΔV}", net + np.minimum(more, most), "kN")
        if line.outward.any():
            reduced = line.length - _flush(line, area.depth) @ np.maximum(line.core / 2, line.core - 1.5 * area.depth)
            reduced = sheet.step("Reduced perimeter", "u*", max(reduced, line.length / 2), "mm", Message("Figure 6.20"))
            along = np.minimum((factors * counted)[line.outward == 0].sum(axis=0), most)
            sheet.step("Moment term along the edge", "ΔVy", along, "kN")
            demand = np.maximum(demand, net * line.length / max(reduced, TINY) + along)
            sheet.step("Force at an edge", "βV = max({βV}, {V}·{u}/{u*} + {ΔVy})", demand, "kN", "(6.44), (6.46)")
        return net, demand


def _flush(line: Perimeter, depth: float) -> Array:
    """The legs that EN shortens at an edge: wholly at a flush column, and not at all from an overhang of 4d."""
    return line.legs * np.maximum(1 - line.overhang / (4 * depth), 0)
