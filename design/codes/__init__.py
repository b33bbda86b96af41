"""The design codes, one package each. `CODES` is the only place outside its package that names one."""

from plita.design.codes.en1992.code import En1992
from plita.design.codes.snip.code import Snip
from plita.design.codes.sp63.code import Sp63
from plita.design.materials import Concrete, plain_name
from plita.design.settings import Code

CODES: dict[str, type[Code]] = {code.name: code for code in (Snip, Sp63, En1992)}


def concrete_class(name: str, code: str | None = None) -> Concrete:
    """A class such as "B20" or "C30/37". Without a code, it is that of the first whose classes start so."""
    letter = plain_name(name)[:1]
    found = CODES[code] if code else min(CODES.values(), key=lambda each: each.class_letter != letter)
    return found().concrete(name)
