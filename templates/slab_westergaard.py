"""Westergaard's values for one load on a slab with free edges on Winkler springs, beside the finite-element ones."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checks.design_report import Reference
from plita.fem.model import Meshing, Model, Probe
from plita.fem.recovery import FIELDS
from plita.fem.solving import solve_mesh
from plita.loads.actions import Patch
from plita.loads.cases import Case
from plita.meshes.geometry import Refinement
from plita.messages import Message
from plita.templates.slab_loads import Floor

WIDEST = 0.5  # a/l; the formulas are expansions for a small loaded area
SHORTEST = 5  # the panel's side in radii l; they are for an endless slab


def applies(floor: Floor, area: float) -> bool:
    return bool(math.sqrt(area / math.pi) <= WIDEST * floor.radius and floor.size.min() >= SHORTEST * floor.radius)


def formulas(P: float, a: float, t: float, E: float, nu: float, k: float) -> Iterator[tuple[str, str, float]]:
    """Each quantity with its formula and value, for a load P on a circle of radius a that touches the edges."""
    radius = (E * t**3 / 12 / (1 - nu**2) / k) ** 0.25
    share = a / radius
    edge = math.log(E * t**3 / (100 * k * a**4)) + 1.84 - 4 * nu / 3 + (1 - nu) / 2 + 1.18 * (1 + 2 * nu) * share
    hand = 3 * (1 + nu) * P / (2 * math.pi * t**2) * (0.6159 - math.log(share))
    yield Message("interior stress"), "3(1+ν)P/(2πt²)·(ln(l/a) + 0.6159)", hand
    hand = P / (8 * k * radius**2) * (1 + (math.log(share / 2) - 0.673) * share**2 / (2 * math.pi))
    yield Message("interior deflection"), "P/(8kl²)·(1 + (ln(a/2l) − 0.673)(a/l)²/2π)", hand
    hand = 3 * (1 + nu) * P / (math.pi * (3 + nu) * t**2) * edge
    yield Message("edge stress"), "3(1+ν)P/(π(3+ν)t²)·(ln(Et³/100ka⁴) + 1.84 − 4ν/3 + (1−ν)/2 + 1.18(1+2ν)a/l)", hand
    hand = P * math.sqrt((2 + 1.2 * nu) / (E * t**3 * k)) * (1 - (0.76 + 0.4 * nu) * share)
    yield Message("edge deflection"), "P·√((2+1.2ν)/Et³k)·(1 − (0.76+0.4ν)a/l)", hand
    hand = 3 * P / t**2 * (1 - (share * math.sqrt(2)) ** 0.6)
    yield Message("corner stress"), "3P/t²·(1 − (a√2/l)^0.6)", hand
    hand = P / (k * radius**2) * (1.1 - 0.88 * share * math.sqrt(2))
    yield Message("corner deflection"), "P/(kl²)·(1.1 − 0.88a√2/l)", hand


def compare(panel: Model, floor: Floor, what: str, force: float, area: float) -> list[Reference]:
    """`panel` is one free panel on springs. The circle is loaded as a square of the same area and centre."""
    surface, a, side = panel.surfaces[0], math.sqrt(area / math.pi), math.sqrt(area)
    t, k = surface.zones[-1].thickness[0], surface.zones[-1].subgrade.c1
    x, y = np.minimum(floor.size / 2, 7 * floor.radius).tolist()
    centres = {"interior": (x, y, 0.0), "edge": (x, a, 0.0), "corner": (a, a, 0.0)}
    probes = {"interior": (x, y, 0.0), "edge": (x, 0.0, 0.0), "corner": (0.0, 0.0, 0.0)}
    fine = tuple(Refinement((centres[zone],), side, side / 6) for zone in ("interior", "corner"))
    meshing = Meshing(panel.meshing.size, False, panel.meshing.refinements + fine, False, None)
    loads = {zone: Patch("slab", (surface.name,), at, (side, side), force) for zone, at in centres.items()}
    fields = solve_mesh(replace(panel, meshing=meshing, cases=tuple(Case(zone, (loads[zone],)) for zone in loads)))
    ours = {}  # in the order of `formulas`
    for zone, at in probes.items():
        values = fields.combine(fields.probe(Probe(zone, at, ())), zone)
        ours[zone, "stress"], ours[zone, "deflection"] = values[FIELDS.index("Mx")], -values[FIELDS.index("w")]
    Mx, My, Mxy = fields.at_points("corner")[:, FIELDS.index("Mx") : FIELDS.index("Mxy") + 1].T
    near = np.abs(np.subtract(*fields.points.position[:, :2].T)) < side / 2
    ours["corner", "stress"] = -((Mx + My) / 2 + Mxy)[near].min()  # along the bisector, on the top face
    references, by_hand = [], formulas(force, a, t, surface.material.E, surface.material.nu, k)
    for (zone, name), (quantity, formula, hand) in zip(ours, by_hand, strict=True):
        value, scale, unit = (6 / t**2, 1e-3, "MPa") if name == "stress" else (1.0, 1e3, "mm")
        label = Message("Westergaard, one {load}: {quantity}", load=what, quantity=quantity)
        references.append(Reference(label, formula, hand * scale, float(ours[zone, name]) * value * scale, unit))
    return references
