"""Quantities with units, such as "200 mm" or "4,5 тс/м2", as numbers in kN, m, °C and degrees."""

import math
import re
import unicodedata
from typing import NamedTuple

TONNE_FORCE = 9.80665  # kN


class Dimension(NamedTuple):
    """Powers of the base units."""

    force: int = 0
    length: int = 0
    temperature: int = 0
    angle: int = 0


_FORCE, _LENGTH, _STRESS = Dimension(force=1), Dimension(length=1), Dimension(force=1, length=-2)
_SPELLINGS: list[tuple[str, float, Dimension]] = [
    ("m м", 1, _LENGTH),
    ("cm см", 1e-2, _LENGTH),
    ("mm мм", 1e-3, _LENGTH),
    ("N Н", 1e-3, _FORCE),
    ("kN кН", 1, _FORCE),
    ("MN МН", 1e3, _FORCE),
    ("tf t тс т", TONNE_FORCE, _FORCE),
    ("kgf kg кгс кг", TONNE_FORCE / 1000, _FORCE),
    ("kNm кНм", 1, Dimension(force=1, length=1)),
    ("tfm тсм тм", TONNE_FORCE, Dimension(force=1, length=1)),
    ("Pa Па", 1e-3, _STRESS),
    ("kPa кПа", 1, _STRESS),
    ("MPa МПа", 1e3, _STRESS),
    ("GPa ГПа", 1e6, _STRESS),
    ("°C °С C K К degC", 1, Dimension(temperature=1)),
    ("° deg degrees град", 1, Dimension(angle=1)),
    ("rad рад", 180 / math.pi, Dimension(angle=1)),
    ("mrad мрад", 0.18 / math.pi, Dimension(angle=1)),
    ("%", 1e-2, Dimension()),
    ("‰", 1e-3, Dimension()),
]
_UNITS = {name.lower(): (size, kind) for names, size, kind in _SPELLINGS for name in names.split()}
_NUMBER = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+|\d+)?(?:[.,]\d*)?(?:[eEеЕ][+-]?\d+)?)\s*(.*)", re.DOTALL)
_FACTOR = re.compile(r"([^\d^-]+)\^?(-?\d)?")


def parse_unit(text: str) -> tuple[float, Dimension]:
    """The size and dimension of a unit. Everything after a "/" divides."""
    size, powers = 1.0, [0, 0, 0, 0]
    plain = re.sub(r"[()]", "", unicodedata.normalize("NFKC", text).replace("**", "^"))
    for index, part in enumerate(plain.split("/")):
        for word in filter(None, re.split(r"[\s*·⋅.]+", part)):
            if word == "1" and index == 0 and "/" in plain:
                continue
            match = _FACTOR.fullmatch(word)
            if not match or match[1].lower() not in _UNITS:
                raise ValueError(f'"{text}" is not a known unit')
            factor, dimension = _UNITS[match[1].lower()]
            power = int(match[2] or 1) * (-1 if index else 1)
            size *= factor**power
            powers = [total + power * own for total, own in zip(powers, dimension, strict=True)]
    return size, Dimension(*powers)


def parse_quantity(text: str, unit: str) -> float:
    """The value of `text` in `unit`, which a number without a unit is taken to be in."""
    plain = " ".join(text.replace("−", "-").split())
    match = _NUMBER.fullmatch(plain)
    number, given = match.groups() if match else ("", "")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", number) and not re.search("[а-яА-Я]", given):
        meanings = " or ".join(f"{number.replace(',', mark)} {given}".strip() for mark in (".", ""))
        raise ValueError(f'the comma in "{text}" is ambiguous. Write {meanings}')
    example = f'Write it like "1.5 {unit}"' if unit else "Write a plain number"
    try:
        value = float(re.sub("[еЕ]", "e", number.replace(",", ".").replace(" ", "")))
    except ValueError:
        raise ValueError(f'"{text}" does not start with a number. {example}') from None
    if not given:
        return value
    try:
        size, dimension = parse_unit(given)
    except ValueError as error:
        raise ValueError(f"{error}. {example}") from None
    wanted_size, wanted = parse_unit(unit)
    if dimension != wanted:
        raise ValueError(f'"{text}" has a unit of the wrong dimension. {example}')
    return value * size / wanted_size
