"""The defaults of SNiP and SP that follow from the conditions of work."""

from plita.design.calculation import Sheet
from plita.design.settings import Conditions, Default
from plita.messages import Message

SUSTAINED_STRENGTH = 0.9
WET_LIMIT = Default(2e-4, Message("Under the pressure of a liquid, long-term cracks are kept to 0.2 mm (crack_limit)."))
ALTERNATING = Default(
    "alternating", Message("Concrete that holds back a liquid is taken as now wet, now dry (moisture).")
)
_TALL_POUR = Default(
    0.85, Message("Columns over 1.5 m high are taken as cast in one lift: γb3 = 0.85 (casting_factor).")
)
_LOW_POUR = Default(
    1.0, Message("Walls and slabs are taken as cast in layers of 1.5 m at most: γb3 = 1 (casting_factor).")
)


def common_defaults(conditions: Conditions) -> dict[str, Default]:
    """SNiP Tables 1 and 15; SP 6.1.12 and 8.2.6."""
    casting = {"casting_factor": _TALL_POUR if conditions.tall_pour else _LOW_POUR}
    return casting | ({"crack_limit": WET_LIMIT} if conditions.wet else {})


def write_factors(sheet: Sheet, symbol: str, working: float, casting: float, clause: str) -> None:
    sheet.step("Working-condition factor, held in Rb and Rbt (working_factor)", symbol, working, "", clause)
    sheet.step("Factor for upright casting, held in Rb (casting_factor)", "γb3", casting, "", clause, casting != 1)
