"""Columns, ribs, punching and long-term deflection, under all three codes."""

from plita.design.members.columns import design_columns
from plita.design.members.deflection import Deflection, Spans, long_term_deflection
from plita.design.members.perimeters import LoadedArea
from plita.design.members.punching import Punching
from plita.design.members.punching_clauses import PunchingForces
from plita.design.members.ribs import design_ribs
from plita.design.members.sections import Designed, Forces, Materials, Section

__all__ = [
    "Deflection",
    "Designed",
    "Forces",
    "LoadedArea",
    "Materials",
    "Punching",
    "PunchingForces",
    "Section",
    "Spans",
    "design_columns",
    "design_ribs",
    "long_term_deflection",
]
