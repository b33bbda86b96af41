"""Kinds of load case, and the factors that each code gives them."""

from dataclasses import dataclass, replace
from math import isfinite
from typing import Literal, NamedTuple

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


class Kind(NamedTuple):
    """How long a kind of load acts, and its factors by EN 1990 and by SNiP 2.01.07-85 or SP 20."""

    nature: Nature
    eurocode: Factors
    snip: Factors


def _variable(gamma: float, psi0: float = 1, psi1: float = 1, *, long: float) -> Factors:
    return Factors(gamma, psi0=psi0, psi1=psi1, long_term=long)


KINDS = {
    "weight": Kind("permanent", Factors(1.35, 1.0), Factors(1.1, 0.9)),
    "finishes": Kind("permanent", Factors(1.35, 1.0), Factors(1.3, 0.9)),
    "soil": Kind("permanent", Factors(1.35, 1.0), Factors(1.1, 0.9)),
    "fill": Kind("permanent", Factors(1.35, 1.0), Factors(1.15, 0.9)),
    "prestress": Kind("permanent", Factors(1.0, 1.0), Factors(1.1, 0.9)),
    "liquid": Kind("long", Factors(1.2), Factors(1.0)),
    "liquid_temperature": Kind("long", Factors(1.5), Factors(1.2)),
    "groundwater": Kind("long", Factors(1.35), Factors(1.1)),
    "shrinkage": Kind("long", Factors(1.0), Factors(1.1)),
    "storage": Kind("long", _variable(1.5, 1.0, 0.9, long=0.8), Factors(1.2)),
    "test_liquid": Kind("short", _variable(1.0, long=0), _variable(1.0, long=0)),
    "live": Kind("short", _variable(1.5, 0.7, 0.5, long=0.3), _variable(1.3, long=0.35)),
    "crowd": Kind("short", _variable(1.5, 0.7, 0.7, long=0.6), _variable(1.2, long=0.35)),
    "cars": Kind("short", _variable(1.5, 0.7, 0.7, long=0.6), _variable(1.2, long=0.35)),
    "trucks": Kind("short", _variable(1.5, 0.7, 0.5, long=0.3), _variable(1.2, long=0.35)),
    "surcharge": Kind("short", _variable(1.5, 0.7, 0.5, long=0.3), _variable(1.3, long=0.35)),
    "roof": Kind("short", _variable(1.5, 0, 0, long=0), _variable(1.3, long=0)),
    "snow": Kind("short", _variable(1.5, 0.5, 0.2, long=0), _variable(1.4, long=0.5)),
    "high_snow": Kind("short", _variable(1.5, 0.7, 0.5, long=0.2), _variable(1.4, long=0.5)),
    "wind": Kind("short", _variable(1.5, 0.6, 0.2, long=0), _variable(1.4, long=0)),
    "temperature": Kind("short", _variable(1.5, 0.6, 0.5, long=0), _variable(1.1, long=1)),
    "accidental": Kind("special", Factors(1.0), Factors(1.0)),
    "seismic": Kind("special", Factors(1.0), Factors(1.0)),
}


def never_in_a_test(action: Action) -> bool:
    """A test filling excludes the service liquid and the special loads."""
    return action.kind == "liquid" or KINDS[action.kind].nature == "special"


def factors_of(action: Action, *, eurocode: bool) -> Factors:
    """The code's factors for a case, with its overrides. An override that would do nothing is refused."""
    key = f"cases.{action.name}"
    if action.kind not in KINDS:
        raise InputError(f"{key}.kind", f'"{action.kind}" is not known', suggest(action.kind, KINDS))
    kind = KINDS[action.kind]
    variable = kind.nature in ("long", "short")
    applies = {
        "unfavourable": True,
        "favourable": kind.nature == "permanent",
        "psi0": variable and eurocode,
        "psi1": variable and eurocode,
        "long_term": variable,
    }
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
    factors = replace(kind.eurocode if eurocode else kind.snip, **given)
    if factors.favourable > factors.unfavourable:
        problem = f"the favourable factor {factors.favourable:g} exceeds the unfavourable one"
        raise InputError(key, problem, "Give both, the smaller as favourable.")
    return factors
