"""Kinds of load case, how long each acts, and a case's own factors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import isfinite
from typing import Literal

from plita.errors import InputError, suggest

Nature = Literal["permanent", "long", "short", "special"]


@dataclass(frozen=True)
class Action:
    """A load case, at its characteristic value, as the combination rules see it.

    unfavourable, favourable: override γ. Only a permanent case has a favourable factor. An unfavourable one of 0
        keeps the case out of every ultimate combination.
    psi0, psi1: override the combination and frequent shares of EN 1990.
    long_term: overrides the share that acts for long (ψ2; the reduced value of SNiP and SP 20).
    groups: cases that share a group never act together.
    only_with: the case acts only beside at least one of these.
    reversible: the case acts with either sign.
    optional: a permanent case that may be absent, such as backfill not yet placed.
    source: cases of one source act as one: together, with one sign and one factor.
    """

    name: str
    kind: str
    unfavourable: float | None = None
    favourable: float | None = None
    psi0: float | None = None
    psi1: float | None = None
    long_term: float | None = None
    groups: tuple[str, ...] = ()
    only_with: tuple[str, ...] = ()
    reversible: bool = False
    optional: bool = False
    source: str = ""


@dataclass(frozen=True)
class Factors:
    """Partial factors and shares of one case under one code."""

    unfavourable: float
    favourable: float = 0.0
    psi0: float = 1.0
    psi1: float = 1.0
    long_term: float = 1.0


KINDS: dict[str, Nature] = {
    **dict.fromkeys(("weight", "finishes", "soil", "fill", "prestress"), "permanent"),
    **dict.fromkeys(("liquid", "liquid_temperature", "groundwater", "shrinkage", "storage"), "long"),
    **dict.fromkeys(("test_liquid", "live", "crowd", "cars", "trucks", "surcharge", "roof"), "short"),
    **dict.fromkeys(("snow", "high_snow", "wind", "temperature"), "short"),
    **dict.fromkeys(("accidental", "seismic"), "special"),
}


def never_in_a_test(action: Action) -> bool:
    """A test filling excludes the service liquid and the special loads."""
    return action.kind == "liquid" or KINDS[action.kind] == "special"


def factors_of(action: Action, table: Mapping[str, Factors], shares: tuple[str, ...]) -> Factors:
    """The code's factors for a case, with its overrides. An override that would do nothing is refused."""
    key = f"cases.{action.name}"
    if action.kind not in KINDS:
        raise InputError(f"{key}.kind", f'"{action.kind}" is not known', suggest(action.kind, KINDS))
    nature = KINDS[action.kind]
    applies = {"unfavourable": True, "favourable": nature == "permanent"}
    applies |= {name: nature in ("long", "short") and name in shares for name in ("psi0", "psi1", "long_term")}
    given = {name: value for name in applies if (value := getattr(action, name)) is not None}
    for name, value in given.items():
        if not applies[name]:
            problem = f'has no meaning for the kind "{action.kind}" under this code'
            raise InputError(f"{key}.{name}", problem, "Remove it.")
        most = 10 if name.endswith("favourable") else 1
        if not (isfinite(value) and 0 <= value <= most):
            raise InputError(f"{key}.{name}", f"is {value:g}", f"Give a factor between 0 and {most}.")
    if action.unfavourable == 0:
        given.setdefault("favourable", 0.0)
    factors = replace(table[action.kind], **given)
    if factors.favourable > factors.unfavourable:
        problem = f"the favourable factor {factors.favourable:g} exceeds the unfavourable one"
        raise InputError(key, problem, "Give both, the smaller as favourable.")
    return factors
