"""What a code supplies for punching on one control perimeter, and the statics that every code starts from."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import shapely

from plita.design.calculation import BLANK, Sheet
from plita.design.members.perimeters import LoadedArea, Perimeter, Surroundings, Way
from plita.design.rules import Rules
from plita.messages import Message

USUAL = (0.15, 0.4, 0.5)  # β − 1 of an inner, an edge and a corner column, EN Figure 6.21N


class Moments(NamedTuple):
    """About the perimeter's centroid, each (2, combinations). Inward is away from a free edge."""

    outward: np.ndarray  # and all of those along an axis that no edge cuts
    inward: np.ndarray
    brought: np.ndarray  # the part of `outward` that is no mere lever of the force
    signed: np.ndarray  # negative where it is inward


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

    def net(self, line: Perimeter, sheet: Sheet) -> np.ndarray:
        sheet.step("Distance from the face", "a", line.distance, "mm")
        sheet.step("Control perimeter", "u", line.length, "mm")
        force = sheet.step("Force on the loaded area", "F", self.direct[0], "kN")
        relief = sheet.step("Other forces inside, against it", "ΔF", -self.beside[0] - self.spread[0], "kN")
        return sheet.step("Punching force", "V = max({F} − {ΔF}, 0)", np.maximum(force - relief, 0), "kN")

    def moments_about(self, line: Perimeter, share: float, sheet: Sheet) -> Moments:
        given, outward = share * line.axes @ (self.direct + self.beside)[1:], line.outward[:, None]
        about_centre = given + line.axes @ self.spread[1:]
        moments = about_centre - np.outer(line.centroid, (self.direct + self.beside + self.spread)[0])
        signed, own = (np.where(outward, outward * values, abs(values)) for values in (moments, given))
        title = Message("Moment about the area's centre")
        if share != 1:
            title = Message("Moment about the area's centre, the column's halved")
        for axis, moment, offset in zip("xy", about_centre, line.centroid, strict=True):
            sheet.step(title, f"M{axis}", moment, "kN·m", when=abs(moment) > 1e-6)
            sheet.step("Centroid of the perimeter", f"{axis}0", offset, "mm", when=abs(offset) > 1e-6)
        weight = line.weight
        sheet.step("Share of it that counts, as a shorter perimeter exists", "w", weight, when=weight < 0.9999)
        # Inwards, only the column's own moment is transferred: the rest is the bending of the slab up to a far edge.
        inward = np.maximum(np.minimum(-signed, -outward * share * (line.axes @ self.direct[1:])), 0)
        return Moments(*(weight * one for one in (np.maximum(signed, 0), inward, np.maximum(own, 0), signed)))


class Result(NamedTuple):
    used: np.ndarray  # by combination
    stirrups: np.ndarray
    force: np.ndarray  # across the perimeter


class PunchingRules(Rules, ABC):
    """A code's punching. Lengths are in effective depths from the loaded face."""

    part = "punching"
    slope: ClassVar[float]  # the run of the failure surface
    contour: ClassVar[float]  # the share of that run at which the perimeter lies
    reach: ClassVar[float]  # within this, punching stands in for one-way shear
    beyond_stirrups: ClassVar[float]  # from the last stirrups to the perimeter that needs none
    least_stirrups: ClassVar[float]
    scans: ClassVar[bool]  # whether any relief calls for nearer perimeters, and not only that of piles
    stirrups_title: ClassVar[str]
    stirrups_clause: ClassVar[str]

    @abstractmethod
    def surroundings(self, area: LoadedArea, outline: shapely.Polygon) -> Surroundings:
        """The perimeters as this code draws them."""

    @abstractmethod
    def check(self, area: LoadedArea, line: Perimeter, forces: PunchingForces, sheet: Sheet = BLANK) -> Result:
        """On one perimeter."""

    def crushing(self, around: Surroundings, way: Way, force: np.ndarray, sheet: Sheet = BLANK) -> np.ndarray:
        """The utilisation at the face under a force that includes the moments' share."""
        return np.zeros_like(force)

    def demand(self, area: LoadedArea, line: Perimeter, forces: PunchingForces) -> np.ndarray:
        """What the moments add to the force at the face."""
        return np.zeros_like(forces.tension)


def shown_moments(moments: np.ndarray, moduli: np.ndarray, title: str, clause: str, sheet: Sheet) -> np.ndarray:
    for axis, moment, modulus in zip("xy", moments, moduli, strict=True):
        sheet.step("Moment that counts, about the centroid", f"S{axis}", moment, "kN·m")
        sheet.step(title, f"W{axis}", modulus, "m²", clause)
    return moments
