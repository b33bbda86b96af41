"""SNiP 2.02.01-83, the soil code that goes with SNiP 2.03.01-84."""

from plita.design.codes.common.soil import RussianSoil
from plita.design.soil.borehole import Footing
from plita.messages import Message


class Snip83(RussianSoil):
    title = Message("SNiP 2.02.01-83")
    depth_share, weak_layer = 0.2, (5e3, 0.1)  # Appendix 2 (6)

    def first_loading(self, footing: Footing, pressure: float, relief: float) -> float:
        """The dug soil is not deducted under a wide base."""
        return pressure if footing.sides[0] >= 10 else super().first_loading(footing, pressure, relief)
