"""Compressed surfaces: the length of the pinned strip that buckles at the same force."""

import math

from plita.fem.model import Material
from plita.templates.parameters import Reinforced

PLATE = 12 * (1 - Material.nu**2)  # D = Et³/PLATE
IMPERFECT_RING = 0.75  # the share of its classical outer pressure that a real cylinder reaches


def of_wall(height: float, *, both_ends_held: bool, between_sides: float = math.inf) -> float:
    """A safe bound in both directions: the shorter of the two strips, each on its own."""
    return min(height * (1 if both_ends_held else 2), between_sides)


def on_subgrade(of: Reinforced, thickness: float, c1: float) -> float:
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
