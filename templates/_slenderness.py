"""Compressed surfaces: the length of the pinned strip that buckles at the same force, and the limit for shells."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from plita.checks.design_report import DesignReport
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Sheet
from plita.fem.model import Material
from plita.fem.recovery import FIELDS
from plita.fem.tendons import Places, without_tendons
from plita.messages import Message
from plita.templates._common import Reinforced, Tables

PLATE = 12 * (1 - Material.nu**2)  # D = Et³/PLATE
IMPERFECT_RING = 0.75  # the share of its classical outer pressure that a real cylinder reaches


def by_surface(lengths: Mapping[str, float | Tables]) -> Tables:
    """[design.surfaces]."""
    return {name: {"effective_length": length} for name, length in lengths.items()}


def of_wall(height: float, *, both_ends_held: bool, between_sides: float = math.inf) -> float:
    """A safe bound in both directions: the shorter of the two strips, each on its own."""
    return min(height * (1 if both_ends_held else 2), between_sides)


def on_bedding(of: Reinforced, thickness: float, c1: float) -> float:
    """From Ncr = 2√(c1·D)."""
    return math.pi * math.sqrt(math.sqrt(of.class_modulus * thickness**3 / PLATE / c1) / 2)


def of_disc(radius: float) -> float:
    """With a pinned rim: Ncr = 4.2·D/r²."""
    return math.pi * radius / math.sqrt(4.2)


def of_shell(radius: float, thickness: float) -> float:
    """A sphere, or a cylinder along its axis: classically Ncr = 2Et²/(r·√PLATE)."""
    return math.pi * math.sqrt(radius * thickness / (2 * math.sqrt(PLATE)))


def of_hoop(radius: float, thickness: float, length: float) -> float:
    """A cylinder held round `length` apart: classically Ncr = 0.855·Et^2.5/(L√r·(1 − ν²)^¾), a free ring's at least."""
    force = IMPERFECT_RING * 0.855 * thickness**2.5 / (length * math.sqrt(radius) * (PLATE / 12) ** 0.75)
    return math.pi * min(math.sqrt(thickness**3 / PLATE / force), radius / math.sqrt(3))


def shell_buckling(
    outcome: DesignReport, surface: str, radius: float, forces: Sequence[str] = ("Nx", "Ny")
) -> CheckResult:
    """Compression against Et²/(40R), which on a sphere is q ≤ E(t/R)²/20.

    That is 4 % of the classical value: it allows for creep, cracks and errors of shape.
    """
    fields = outcome.analysis.fields
    index = [own.name for own in fields.model.surfaces].index(surface)
    own = np.flatnonzero(fields.points.surface == index)
    names, points, first = fields.governing("Nx"), fields.points, FIELDS.index("Nx")
    membrane = fields.smoothed[:, own, first : first + 3]
    places, columns = (
        Places(points.surface[own], points.position[own]),
        [FIELDS.index(force) - first for force in forces],
    )
    least, by = np.zeros((len(own), len(forces))), np.zeros((len(own), len(forces)), int)
    for number, name in enumerate(names):
        values = without_tendons(fields.solution, name, membrane, places)[:, columns]
        by[values < least], least = number, np.minimum(least, values)
    limit = fields.model.surfaces[index].material.E * fields.points.thickness[own, None] ** 2 / (40 * radius)
    used = np.abs(least) / limit
    worst = np.unravel_index(used.argmax(), used.shape)
    advice = Message("Make the shell thicker or more curved.") if used[worst] > 1 else ""
    at, combination = fields.points.position[own[worst[0]]], names[by[worst]]
    sheet = Sheet()
    sheet.given("kN/m", N=abs(least[worst]))
    sheet.given("MPa", E=fields.model.surfaces[index].material.E)
    sheet.given("mm", t=fields.points.thickness[own[worst[0]]])
    sheet.given("m", R=radius)
    title = Message("4 % of the classical force, for imperfection, cracking and creep")
    sheet.step(title, "Ncr = {E}·{t}²/(40·{R})", limit[worst[0], 0], "kN/m")
    sheet.check("Compression", "N", "Ncr")
    workings = (sheet.done("Shell buckling", surface, combination),)
    return CheckResult(CheckKind.SHELL_BUCKLING, surface, float(used[worst]), at, combination, advice, workings)
