"""SP 22.13330, the soil code that goes with SP 63."""

from plita.design.codes.common.soil import RussianSoil
from plita.design.soil.borehole import Footing
from plita.messages import Message


class Sp22(RussianSoil):
    title = Message("SP 22.13330")
    depth_share, weak_layer = 0.5, (7e3, 0.2)  # 5.6.41

    def reloading(self, footing: Footing, pressure: float, relief: float) -> float:
        """It always counts under a pit from 5 m deep."""
        return min(pressure, relief) if footing.depth >= 5 else super().reloading(footing, pressure, relief)

    def spreading(self, footing: Footing, pressure: float, relief: float) -> float:
        return pressure
