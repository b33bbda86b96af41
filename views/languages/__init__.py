"""Puts messages into the report's language by the gettext catalogues here, which `make messages` updates."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from importlib.resources import files
from typing import Any

from plita.errors import InputError
from plita.messages import Message, terms

LANGUAGES = ("en", "ru", "uk")
UNITS = terms("kN", "kPa", "MPa", "GPa", "mm", "cm", "m", "mrad", "rad", "kg", "t", "Hz", "s", "days")
CLAUSE_WORDS = terms("SNiP", "SP", "DBN", "Table", "Annex")
_ONE = f"(?:{'|'.join(sorted(UNITS, key=len, reverse=True))})[²³⁴]?"
_UNIT = re.compile(rf"{_ONE}(?:[·/]{_ONE})*")
_UNIT_AFTER_NUMBER = re.compile(rf"(?<=\d\s){_UNIT.pattern}(?![A-Za-z0-9])")
_WORD = re.compile("[A-Za-z]+")


@cache
def catalogue(language: str) -> Mapping[tuple[str, str], str]:
    """Translations by a message's id and text. An id of its own is gettext's context, and so tells homonyms apart."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with (files(__name__) / f"{language}.po").open("rb") as file:
        done = (entry for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy)
        return {(entry.context or str(entry.id), str(entry.id)): str(entry.string) for entry in done}


@dataclass(frozen=True)
class Words:
    """Call it with a message, or with a literal text and its values. What has no translation stays English."""

    language: str
    labels: Mapping[str, Message] = field(default_factory=dict)  # of the names that the user did not type

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise InputError("language", f'"{self.language}" is not a language of the report', "Use en, ru or uk.")

    def __call__(self, text: str, /, **values: Any) -> str:
        known, context = catalogue(self.language), text
        if isinstance(text, Message):
            values, context, text = {**text.values, **values}, text.id, text.text
        text = (
            known.get((context, text))
            or known.get((text, text))
            or (self.unit(text) if _UNIT.fullmatch(text) else str(text))
        )
        if not values:
            return text
        return text.format_map({key: self.unit(x) if key == "unit" else self.name(x) for key, x in values.items()})

    def name(self, value: Any) -> Any:
        """For what may be the user's own text. Only a message, a kind of check or a name with a label is translated."""
        if not isinstance(value, str) or self.language == "en":
            return value
        if isinstance(value, Message | StrEnum):
            return self(value)
        if (label := self.labels.get(value)) is None:
            return value
        others = {name: other for name, other in self.labels.items() if name != value}  # a label may quote its name
        return Words(self.language, others)(label)

    def unit(self, text: str) -> str:
        """Such as kN·m/m, part by part."""
        return self._each(text, UNITS) if _UNIT.fullmatch(text) else self.name(text)

    def formula(self, text: str) -> str:
        """Translates the units that follow numbers."""
        return _UNIT_AFTER_NUMBER.sub(lambda found: self.unit(found[0]), self.name(text))

    def clause(self, text: str) -> str:
        """Translates the words among a clause's numbers."""
        return self._each(self(text), CLAUSE_WORDS)

    def _each(self, text: str, among: tuple[str, ...]) -> str:
        known = catalogue(self.language)
        return _WORD.sub(lambda word: known.get((word[0], word[0]), word[0]) if word[0] in among else word[0], text)


ENGLISH = Words("en")
