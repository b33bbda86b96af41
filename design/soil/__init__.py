"""The soil under a slab: subgrade moduli, settlement, bearing and stability."""

from plita.design.soil.borehole import Borehole, Footing, Layer, Verdict
from plita.design.soil.code import BaseLoad, Safety, SoilCode
from plita.design.soil.settlement import Bedding, bedding, settlement
from plita.design.soil.stability import flotation, overturning, sliding

__all__ = [
    "BaseLoad",
    "Bedding",
    "Borehole",
    "Footing",
    "Layer",
    "Safety",
    "SoilCode",
    "Verdict",
    "bedding",
    "flotation",
    "overturning",
    "settlement",
    "sliding",
]
