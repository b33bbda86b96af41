"""The parts of a code that only some designs need. Each is imported when it is first used, and a code may lack it."""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import ClassVar, Self

from plita.design.materials import Concrete, Steel
from plita.design.settings import Code, DesignSettings
from plita.errors import InputError
from plita.messages import Message


@dataclass(frozen=True)
class Rules:
    """One part's clauses, for the code and materials of a plate's `basis`."""

    basis: DesignSettings
    part: ClassVar[str]  # its key in `Code.parts`

    @classmethod
    def lack(cls, code: Code) -> tuple[Message, Message] | None:
        """If the code has no such part: why the check is not made, and the cure."""
        why = Message("Plita has no clauses of {code} for it.", code=code.title)
        return None if cls.part in code.parts else (why, Message("Check it separately."))

    @classmethod
    def under(cls, code: Code) -> type[Self]:
        if cls.lack(code):
            raise InputError("code", f"{code.name} has no clauses for {cls.part}", "Use another code.")
        found: type[Self] = resolve_name(code.parts[cls.part])
        return found

    @classmethod
    def of(cls, basis: DesignSettings) -> Self:
        return cls.under(basis.code)(basis)

    @property
    def concrete(self) -> Concrete:
        return self.basis.concrete

    @property
    def steel(self) -> Steel:
        return self.basis.steel
