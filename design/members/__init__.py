"""Columns, ribs, punching and long-term deflection. Each code's package has the clauses."""

from plita.design.members.columns import design_columns
from plita.design.members.deflection import Spans, long_term_deflection
from plita.design.members.perimeters import LoadedArea
from plita.design.members.punching import Punching
from plita.design.members.punching_rules import PunchingForces
from plita.design.members.ribs import design_ribs
from plita.design.members.sections import Forces, Section

__all__ = [
    "Forces",
    "LoadedArea",
    "Punching",
    "PunchingForces",
    "Section",
    "Spans",
    "design_columns",
    "design_ribs",
    "long_term_deflection",
]
