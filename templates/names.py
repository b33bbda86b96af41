"""The names that templates give to parts, cases and materials, as messages, so that a report can translate them.

A plain name is listed here. One with a number or a side in it is made as a message where it is used.
"""

from plita.messages import Message, joined, terms

_NAMES = (
    *terms("concrete", "tie steel"),
    *terms("base", "floor", "foundation", "heel", "raft", "slab", "toe"),
    *terms("columns", "cone", "hopper", "shaft", "skirt", "stem", "wall"),
    *terms("lantern ring", "lower ring", "ring", "roof", "shell", "tie", "top ring"),
    *terms("north", "east", "south", "west", "left", "right", "top", "interior", "edge", "corner"),
    *terms("weight", "finishes", "lining", "prestress", "friction"),
    *terms("backfill", "earth pressure", "fill on heel", "fill on roof", "groundwater"),
    *terms("surcharge", "surcharge behind heel", "forklift", "goods", "racks"),
    *terms("liquid", "test_water", "solid", "filling", "discharge"),
    *terms("snow", "wind", "temperature", "earthquake_empty", "earthquake_full"),
)
_BY_NAME = {str(name): name for name in _NAMES}


def label(name: str) -> str:
    """A name that is not listed stays as it is, untranslated."""
    return name if isinstance(name, Message) else _BY_NAME.get(name, name)


def suffixed(name: str, suffix: str) -> Message:
    """Such as "south_1"."""
    return joined([label(name), suffix], "")
