"""The soil under a slab: bedding moduli, settlement, bearing and stability.

`code` is the concrete code; it selects the soil code that goes with it.
"""

from plita.design.soil.bearing import bearing, drained_bearing
from plita.design.soil.borehole import SOILS, Borehole, Footing, Layer, Verdict
from plita.design.soil.settlement import Bedding, Settlement, bedding, settlement
from plita.design.soil.stability import Safety, flotation, overturning, safety_of, sliding

__all__ = [
    "SOILS",
    "Bedding",
    "Borehole",
    "Footing",
    "Layer",
    "Safety",
    "Settlement",
    "Verdict",
    "bearing",
    "bedding",
    "drained_bearing",
    "flotation",
    "overturning",
    "safety_of",
    "settlement",
    "sliding",
]
