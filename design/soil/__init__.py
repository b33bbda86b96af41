"""The soil under a slab: subgrade moduli, settlement, bearing and stability."""

from plita.design.soil.borehole import Borehole, Footing, Layer, Verdict
from plita.design.soil.code import BaseLoad, Safety, SoilCode
from plita.design.soil.settlement import SubgradeModuli, settlement, subgrade_moduli
from plita.design.soil.stability import flotation, overturning, sliding

__all__ = [
    "BaseLoad",
    "Borehole",
    "Footing",
    "Layer",
    "Safety",
    "SoilCode",
    "SubgradeModuli",
    "Verdict",
    "flotation",
    "overturning",
    "settlement",
    "sliding",
    "subgrade_moduli",
]
