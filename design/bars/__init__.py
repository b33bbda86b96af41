"""From required areas to real bars: a base mesh and extra bars in a few rectangular zones."""

from plita.design.bars.detailing import Detailing, anchorage, detailing
from plita.design.bars.layout import BarSet, Layout, Zone, drawn_zone
from plita.design.bars.selection import Choice, choose_bars

__all__ = ["BarSet", "Choice", "Detailing", "Layout", "Zone", "anchorage", "choose_bars", "detailing", "drawn_zone"]
