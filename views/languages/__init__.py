"""The report's words in Russian and Ukrainian.

Each TOML file here maps English text to [Russian, Ukrainian]. A {} stands for a number or a name, which is kept.
Several sentences may have an entry each. Text that has no entry stays English.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from plita.errors import InputError

LANGUAGES = ("en", "ru", "uk")
_UNITS = {
    "kN": "кН", "kPa": "кПа", "MPa": "МПа", "GPa": "ГПа", "mm": "мм", "m": "м", "mrad": "мрад", "rad": "рад",
    "cm": "см", "kg": "кг", "t": "т", "Hz": "Гц", "s": "с",
}  # fmt: skip
_ONE = "(?:" + "|".join(sorted(_UNITS, key=len, reverse=True)) + ")[²³⁴]?"
_UNIT = rf"{_ONE}(?:[·/]{_ONE})*"
_LABEL = re.compile(r"([A-Za-z+−, ]{1,50}) \(((?:bottom|top)(?:_[xy])?)\)")  # a face's site names, and its key


@cache
def phrases() -> dict[str, list[str]]:
    found = sorted((file for file in files(__name__).iterdir() if file.name.endswith(".toml")), key=str)
    tables = (tomllib.loads(file.read_text("utf-8")) for file in found)
    return {english: pair for table in tables for english, pair in table.items()}


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    keys = sorted((key for key in phrases() if "{}" in key), key=len, reverse=True)
    return [(re.compile("(.{0,200}?)".join(map(re.escape, key.split("{}")))), key) for key in keys]


@dataclass(frozen=True)
class Words:
    """Call it with English text. Further arguments fill the text's {}, and are never translated."""

    language: str

    def __call__(self, text: str, *values: object) -> str:
        text = self.find(text) or text
        return text.format(*values) if values else text

    def find(self, text: str) -> str | None:
        """The translation, if there is one. The first letter's case and a closing unit carry over."""
        if self.language == "en":
            return text
        column = LANGUAGES.index(self.language) - 1
        if text in phrases():
            return phrases()[text][column]
        if re.fullmatch(_UNIT, text):
            return re.sub("[A-Za-z]+", lambda name: _UNITS[name[0]], text)
        if (swapped := text[:1].swapcase() + text[1:]) in phrases():
            found = phrases()[swapped][column]
            return (found[0].upper() if text[0].isupper() else found[0].lower()) + found[1:]
        if parts := _LABEL.fullmatch(text):
            return f"{self.listed(parts[1])} ({parts[2]})"
        if parts := re.fullmatch(rf"(.+) \(({_UNIT}|%|°C?)\)", text):
            return f"{self(parts[1])} ({self(parts[2])})"
        if parts := re.fullmatch(rf"(.+), ({_UNIT}|%|g)", text):
            return f"{self(parts[1])}, {self(parts[2])}"
        if len(sentences := re.split(r"(?<=\.) (?=[A-Z])", text)) > 1:
            translated = [found for sentence in sentences if (found := self.find(sentence) or "")]
            if len(translated) == len(sentences):
                return " ".join(translated)
        for pattern, key in _patterns():
            if parts := pattern.fullmatch(text):
                return phrases()[key][column].format(*(self(x) if _LABEL.fullmatch(x) else x for x in parts.groups()))
        return None

    def listed(self, text: str) -> str:
        """Translates each of the words between commas."""
        return ", ".join(map(self, text.split(", ")))

    def units(self, formula: str) -> str:
        """Translates only the units that follow numbers."""
        return re.sub(rf"(?<=\d ){_UNIT}(?![A-Za-z0-9])", lambda unit: self(unit[0]), formula)

    def clause(self, text: str) -> str:
        """Translates the words among a clause's numbers."""
        return re.sub(r"[A-Za-z]{2,}(?:–[A-Za-z]+| [a-z]{2,})*", lambda word: self(word[0]), text)


def words_in(language: str) -> Words:
    if language not in LANGUAGES:
        raise InputError("language", f'"{language}" is not a language of the report', "Use en, ru or uk.")
    return Words(language)
