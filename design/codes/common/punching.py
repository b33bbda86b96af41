"""Punching, as far as SNiP and SP agree."""

from typing import ClassVar

import numpy as np
import shapely

from plita.design.calculation import BLANK, SLACK, Sheet, utilisation
from plita.design.members.perimeters import LoadedArea, Perimeter, Surroundings
from plita.design.members.punching_rules import USUAL, PunchingForces, PunchingRules, Result, shown_moments
from plita.design.members.rules import TINY
from plita.design.strips import Array
from plita.messages import Message

DRIFT = 2.0  # of the force from an open perimeter's centroid, for each metre of h0: see `_bending`
STEEPEST = 0.4  # SNiP 3.42: of h0, the least run of a pyramid's side that adds resistance


class RussianPunching(PunchingRules):
    """SP 8.1.49. SNiP (107) knows no moment, so SP's term is added to it; SP takes SNiP's steep pyramids."""

    slope, contour, reach, beyond_stirrups, least_stirrups, scans = 1.0, 0.5, 3.0, 0.5, 1.5, False
    stirrups_title = Message("Stirrups that would serve, within h0")
    clause: ClassVar[str]
    steep_clause: ClassVar[str]
    stirrup_stress: ClassVar[float]  # the greatest that counts
    least_share: ClassVar[float]  # of the concrete's resistance, that stirrups must add

    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        return Surroundings(area, outline, False, area.depth / 2, area.thickness)

    def check(self, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK) -> Result:
        d, fct, clause = area.depth, self.concrete.fct, self.clause
        sheet.given("MPa", Rbt=fct)
        net = forces.net(line, sheet)
        capacity = sheet.step("Resistance", "Fb = {Rbt}·{u}·{d}", fct * line.length * d, "kN", clause)
        if (steeper := d / max(2 * line.distance, STEEPEST * d)) > SLACK:
            capacity *= steeper
            formula = "Fb = {Fb}·{d}/max(2·{a}, 0.4·{d})"
            sheet.step("Resistance of the steeper pyramid", formula, capacity, "kN", self.steep_clause)
        demand, symbol = net, "V"
        if not area.walls:
            more, symbol = self._bending(area, line, forces, net, sheet), "Feq"
            demand = sheet.step("Force with the moments", "Feq = {V} + {ΔV}", net + more, "kN", clause)
        sheet.check("Punching", symbol, "Fb", clause)
        used = utilisation(demand, capacity)
        stirrups = np.maximum((demand - capacity) / 0.8, self.least_share * capacity)
        stirrups /= min(self.stirrup_stress, self.steel.fyw)
        return Result(used, np.where(used > 2, np.inf, np.where(used > SLACK, stirrups, 0.0)), net)

    def _bending(self, area: LoadedArea, line: Perimeter, forces: PunchingForces, net: Array, sheet: Sheet) -> Array:
        """What the moments add to the force."""
        moments, factors = forces.moments_about(line, 0.5, sheet), line.length / np.maximum(line.elastic, TINY)
        title = Message("Section modulus of the perimeter")
        counted = shown_moments(moments.outward + moments.inward, line.elastic, title, "", sheet)
        bending, both = factors @ counted, "({Sx}/{Wx} + {Sy}/{Wy})"
        if line.round:
            bending, both = np.hypot(*(factors[:, None] * counted)), "√(({Sx}/{Wx})² + ({Sy}/{Wy})²)"
        usual = USUAL[np.count_nonzero(line.outward)]
        most = usual + (0.5 - usual) * area.compact
        formula = f"ΔV = min({{u}}·{both}, {most:.3g}·{{V}})"
        more = sheet.step("Share of the moments", formula, np.minimum(bending, most * net), "kN")
        if line.outward.any() and line.weight:
            # In a thicker slab the centroid drifts inwards, the column's moment falls and the soil's pressure evens
            # out. So no slab may count on the moment that happens to cancel the force's lever.
            rate = DRIFT * line.weight * factors @ abs(line.outward)
            deeper = np.maximum(most - factors @ moments.signed / np.maximum(net, TINY), 0) / rate
            least = net * ((1 + most) / (1 + deeper / area.depth) - 1)
            sheet.step("Raised to what a thicker slab would give", "ΔV", least, "kN", when=least > more + 1e-6)
            more = np.maximum(more, least)
        return more
