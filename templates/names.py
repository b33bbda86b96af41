"""The names that templates give to parts, cases and materials, as messages, so that a report can translate them.

A plain name is listed here. One with a number or a side in it is made as a message where it is used.
"""

from plita.messages import Message, joined

_NAMES = (
    Message("base"),
    Message("columns"),
    Message("cone"),
    Message("east"),
    Message("floor"),
    Message("foundation"),
    Message("heel"),
    Message("hopper"),
    Message("lantern ring"),
    Message("left"),
    Message("lower ring"),
    Message("north"),
    Message("raft"),
    Message("right"),
    Message("ring"),
    Message("roof"),
    Message("shaft"),
    Message("shell"),
    Message("skirt"),
    Message("slab"),
    Message("south"),
    Message("stem"),
    Message("tie"),
    Message("toe"),
    Message("top"),
    Message("top ring"),
    Message("wall"),
    Message("west"),
    Message("backfill"),
    Message("discharge"),
    Message("earth pressure"),
    Message("earthquake_empty"),
    Message("earthquake_full"),
    Message("fill on heel"),
    Message("fill on roof"),
    Message("filling"),
    Message("finishes"),
    Message("forklift"),
    Message("friction"),
    Message("goods"),
    Message("groundwater"),
    Message("lining"),
    Message("liquid"),
    Message("prestress"),
    Message("racks"),
    Message("snow"),
    Message("solid"),
    Message("surcharge"),
    Message("surcharge behind heel"),
    Message("temperature"),
    Message("test_water"),
    Message("weight"),
    Message("wind"),
    Message("corner"),
    Message("edge"),
    Message("interior"),
    Message("concrete"),
    Message("tie steel"),
)
_BY_NAME = {str(name): name for name in _NAMES}


def label(name: str) -> Message:
    return name if isinstance(name, Message) else _BY_NAME[name]


def suffixed(name: str, suffix: str) -> Message:
    """Such as "south_1"."""
    return joined([label(name), suffix], "")
