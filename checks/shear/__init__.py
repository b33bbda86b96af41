"""Where one-way shear is checked: at result points, and on sections near line supports and round peaks."""

from plita.checks.shear.demand import ShearDemand, shear_demand
from plita.checks.shear.edges import held_points

__all__ = ["ShearDemand", "held_points", "shear_demand"]
