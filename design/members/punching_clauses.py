"""The punching clauses, on one control perimeter. Each code's are one class."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import shapely

from plita.design.calculation import BLANK, SLACK, Sheet, utilisation
from plita.design.codes.en1992.shear import plain_strength, strut_factor
from plita.design.materials import MPA
from plita.design.members.bending import TINY
from plita.design.members.perimeters import LoadedArea, Perimeter, Surroundings, Way
from plita.design.members.sections import EN, SNIP, SP, Materials
from plita.messages import Message

MOST_WITH_LINKS = 1.5  # kmax of EN (6.52), as amended in 2014
THINNEST_WITH_LINKS = 0.2  # EN 9.3.2
USUAL = (0.15, 0.4, 0.5)  # β − 1 of an inner, an edge and a corner column, EN Figure 6.21N
DRIFT = 2.0  # of the force from an open perimeter's centroid, for each metre of h0: see `Russian._bending`
STEEPEST = 0.4  # SNiP 3.42: of h0, the least run of a pyramid's side that adds resistance


@dataclass(frozen=True, eq=False)
class PunchingForces:
    """What acts inside a control perimeter, by combination. Forces are positive in the sense of the punch.

    Each resultant (3, combinations) is the force and its first moments ΣF·x and ΣF·y about the area's centre.
    """

    direct: np.ndarray  # on the loaded area itself
    beside: np.ndarray  # of the piles, columns and posts nearby that act against it
    spread: np.ndarray  # of pressures, the subgrade and line loads
    tension: np.ndarray  # kPa, the mean in-plane stress (Nx + Ny)/2h; only EN uses it
    blocked: np.ndarray  # a greater force lies inside, so that this perimeter is not the area's own

    def __getitem__(self, index: int) -> "PunchingForces":
        return PunchingForces(*(values[..., [index]] for values in vars(self).values()))


class Result(NamedTuple):
    used: np.ndarray  # by combination
    links: np.ndarray
    force: np.ndarray  # across the perimeter


class Rules(ABC):
    """A code's punching. Lengths are in effective depths from the loaded face."""

    slope: ClassVar[float]  # the run of the failure surface
    contour: ClassVar[float]  # the share of that run at which the perimeter lies
    reach: ClassVar[float]  # within this, punching stands in for one-way shear
    beyond_links: ClassVar[float]  # from the last links to the perimeter that needs none
    least_links: ClassVar[float]
    scans: ClassVar[bool]  # whether any relief calls for nearer perimeters, and not only that of piles
    links_title: ClassVar[str]

    @abstractmethod
    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        """The perimeters as this code draws them."""

    @abstractmethod
    def check(
        self, materials: Materials, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK
    ) -> Result:
        """On one perimeter."""

    def crushing(
        self, materials: Materials, around: Surroundings, way: Way, force: np.ndarray, sheet: Sheet = BLANK
    ) -> np.ndarray:
        """The utilisation at the face under a force that includes the moments' share."""
        return np.zeros_like(force)

    def demand(self, area: LoadedArea, line: Perimeter, forces: PunchingForces) -> np.ndarray:
        """What the moments add to the force at the face."""
        return np.zeros_like(forces.tension)


def _net(line: Perimeter, forces: PunchingForces, sheet: Sheet) -> np.ndarray:
    sheet.step("Distance from the face", "a", line.distance, "mm")
    sheet.step("Control perimeter", "u", line.length, "mm")
    force = sheet.step("Force on the loaded area", "F", forces.direct[0], "kN")
    relief = sheet.step("Other forces inside, against it", "ΔF", -forces.beside[0] - forces.spread[0], "kN")
    return sheet.step("Punching force", "V = max({F} − {ΔF}, 0)", np.maximum(force - relief, 0), "kN")


class _Moments(NamedTuple):
    """About the perimeter's centroid, each (2, combinations). Inward is away from a free edge."""

    outward: np.ndarray  # and all of those along an axis that no edge cuts
    inward: np.ndarray
    brought: np.ndarray  # the part of `outward` that is no mere lever of the force
    signed: np.ndarray  # negative where it is inward


def _moments(line: Perimeter, forces: PunchingForces, share: float, sheet: Sheet) -> _Moments:
    given, outward = share * line.axes @ (forces.direct + forces.beside)[1:], line.outward[:, None]
    about_centre = given + line.axes @ forces.spread[1:]
    moments = about_centre - np.outer(line.centroid, (forces.direct + forces.beside + forces.spread)[0])
    signed, own = (np.where(outward, outward * values, abs(values)) for values in (moments, given))
    title = Message("Moment about the area's centre")
    if share != 1:
        title = Message("Moment about the area's centre, the column's halved")
    for i, axis in enumerate("xy"):
        sheet.step(title, f"M{axis}", about_centre[i], "kN·m", when=abs(about_centre[i]) > 1e-6)
        sheet.step("Centroid of the perimeter", f"{axis}0", line.centroid[i], "mm", when=abs(line.centroid[i]) > 1e-6)
    sheet.step("Share of it that counts, as a shorter perimeter exists", "w", line.weight, when=line.weight < 0.9999)
    # Inwards, only the column's own moment is transferred: the rest is the bending of the slab up to a far edge.
    inward = np.maximum(np.minimum(-signed, -outward * share * (line.axes @ forces.direct[1:])), 0)
    return _Moments(*(line.weight * one for one in (np.maximum(signed, 0), inward, np.maximum(own, 0), signed)))


class Russian(Rules):
    """SP 8.1.49. SNiP (107) knows no moment, so SP's term is added to it; SP takes SNiP's steep pyramids."""

    slope, contour, reach, beyond_links, least_links, scans = 1.0, 0.5, 3.0, 0.5, 1.5, False
    links_title = Message("Links that would serve, within h0")

    def __init__(self, link_stress: float, least_share: float) -> None:
        self.link_stress, self.least_share = link_stress, least_share

    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        return Surroundings(area, outline, False, area.depth / 2, area.thickness)

    def check(
        self, materials: Materials, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK
    ) -> Result:
        d, fct = area.depth, materials.concrete.fct
        clause = materials.clause(Message("3.42, with SP 63 8.1.49"), "8.1.49", "")
        sheet.given("MPa", Rbt=fct)
        net = _net(line, forces, sheet)
        capacity = sheet.step("Resistance", "Fb = {Rbt}·{u}·{d}", fct * line.length * d, "kN", clause)
        if (steeper := d / max(2 * line.distance, STEEPEST * d)) > SLACK:
            formula = "Fb = {Fb}·{d}/max(2·{a}, 0.4·{d})"
            source = materials.clause("3.42", Message("SNiP 3.42"), "")
            capacity = sheet.step("Resistance of the steeper pyramid", formula, capacity * steeper, "kN", source)
        demand, symbol = net, "V"
        if not area.walls:
            more, symbol = self._bending(area, line, forces, net, sheet), "Feq"
            demand = sheet.step("Force with the moments", "Feq = {V} + {ΔV}", net + more, "kN", clause)
        sheet.check("Punching", symbol, "Fb", clause)
        used = utilisation(demand, capacity)
        links = np.maximum((demand - capacity) / 0.8, self.least_share * capacity)
        links /= min(self.link_stress, materials.steel.fyw)
        return Result(used, np.where(used > 2, np.inf, np.where(used > SLACK, links, 0.0)), net)

    def _bending(
        self, area: LoadedArea, line: Perimeter, forces: PunchingForces, net: np.ndarray, sheet: Sheet
    ) -> np.ndarray:
        """What the moments add to the force."""
        moments, factors = _moments(line, forces, 0.5, sheet), line.length / np.maximum(line.elastic, TINY)
        counted = _shown(
            moments.outward + moments.inward, line.elastic, Message("Section modulus of the perimeter"), "", sheet
        )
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


class Eurocode(Rules):
    """(6.38) to (6.51), and (6.53) at the face."""

    slope, contour, reach, beyond_links, least_links, scans = 2.0, 1.0, 2.0, 1.5, 1.25, True
    links_title = Message("Links that would serve, in each ring")

    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        return Surroundings(area, outline, True, 2 * area.depth, area.depth)

    def check(
        self, materials: Materials, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK
    ) -> Result:
        d = area.depth
        net, demand = self._demand(area, line, forces, sheet)
        stress = sheet.step(
            "Shear stress", "vEd = {βV}/({u}·{d})", demand / max(line.length * d, TINY), "MPa", "(6.38)"
        )
        nearer, tension = max(2 * d / line.distance, 1.0), np.maximum(forces.tension, 0)
        sheet.given("MPa", fck=materials.concrete.fck, σt=tension)
        plain = plain_strength(materials.national, materials.concrete, d, area.ratio, sheet)
        formula = "vRd,c = max({vc} − 0.1·{σt}, 0)·2·{d}/{a}"  # compression in the plane is not counted on
        capacity = np.maximum(plain - 0.1 * tension, 0) * nearer
        sheet.step("Resistance", formula, capacity, "MPa", "(6.47), (6.50)")
        sheet.check("Punching", "vEd", "vRd,c", "6.4.3")
        used, effective = utilisation(stress, capacity), min((250 + 250 * d) * MPA, materials.steel.fyw)
        links = (stress - 0.75 * capacity) * line.length * d / (2 * effective) * nearer
        hopeless = (used > MOST_WITH_LINKS) | ((used > SLACK) & (area.thickness < THINNEST_WITH_LINKS))
        return Result(used, np.where(hopeless, np.inf, np.where(used > SLACK, links, 0.0)), net)

    def demand(self, area: LoadedArea, line: Perimeter, forces: PunchingForces) -> np.ndarray:
        net, demand = self._demand(area, line, forces, BLANK)
        return demand - net

    def crushing(
        self, materials: Materials, around: Surroundings, way: Way, force: np.ndarray, sheet: Sheet = BLANK
    ) -> np.ndarray:
        area, concrete, line = around.area, materials.concrete, around.perimeter(0, way)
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

    def _demand(
        self, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet
    ) -> tuple[np.ndarray, np.ndarray]:
        """V and βV. An inward moment at a flush column is left to (6.44); it counts in full from an overhang of 2d."""
        net = _net(line, forces, sheet)
        if area.walls:
            beta = sheet.step("Factor for uneven shear at a wall", "β", 1 + USUAL[0])
            return net, sheet.step("Force with that factor", "βV = {β}·{V}", beta * net, "kN")
        moments = _moments(line, forces, 1.0, sheet)
        inward = moments.inward * np.minimum(line.overhang / (2 * area.depth), 1)[:, None]
        counted = _shown(
            moments.outward + inward, line.plastic, Message("Plastic modulus of the perimeter"), "(6.40)", sheet
        )
        k = np.interp(line.sides / line.sides[::-1], [0.5, 1, 2, 3], [0.45, 0.6, 0.7, 0.8])
        for axis, factor in zip("xy", k, strict=True):
            sheet.step("Share of the moment carried by shear", f"k{axis}", factor, "", Message("Table 6.1"))
        factors = (line.length * k / np.maximum(line.plastic, TINY))[:, None]
        formula = "ΔV = {u}·√(({kx}·{Sx}/{Wx})² + ({ky}·{Sy}/{Wy})²)"
        more = sheet.step("Share of the moments", formula, np.hypot(*(factors * counted)), "kN", "(6.39), (6.43)")
        most = USUAL[np.count_nonzero(line.outward)] * net
        most += 2 * area.compact * np.hypot(*(factors * (moments.brought + inward)))
        sheet.step(
            "Its limit, where it is mostly the force's own lever",
            "ΔV",
            most,
            "kN",
            Message("Figure 6.21N"),
            most < more,
        )
        demand = sheet.step("Force with the moments", "βV = {V} + {ΔV}", net + np.minimum(more, most), "kN")
        if line.outward.any():
            reduced = line.length - _flush(line, area.depth) @ np.maximum(line.core / 2, line.core - 1.5 * area.depth)
            reduced = sheet.step("Reduced perimeter", "u*", max(reduced, line.length / 2), "mm", Message("Figure 6.20"))
            along = np.minimum((factors * counted)[line.outward == 0].sum(axis=0), most)
            sheet.step("Moment term along the edge", "ΔVy", along, "kN")
            demand = np.maximum(demand, net * line.length / max(reduced, TINY) + along)
            sheet.step("Force at an edge", "βV = max({βV}, {V}·{u}/{u*} + {ΔVy})", demand, "kN", "(6.44), (6.46)")
        return net, demand


def _flush(line: Perimeter, depth: float) -> np.ndarray:
    """The legs that EN shortens at an edge: wholly at a flush column, and not at all from an overhang of 4d."""
    return line.legs * np.maximum(1 - line.overhang / (4 * depth), 0)


def _shown(moments: np.ndarray, moduli: np.ndarray, title: str, clause: str, sheet: Sheet) -> np.ndarray:
    for axis, moment, modulus in zip("xy", moments, moduli, strict=True):
        sheet.step("Moment that counts, about the centroid", f"S{axis}", moment, "kN·m")
        sheet.step(title, f"W{axis}", modulus, "m²", clause)
    return moments


RULES: dict[str, Rules] = {EN: Eurocode(), SP: Russian(np.inf, 0.25 / 0.8), SNIP: Russian(175 * MPA, 0.5)}
