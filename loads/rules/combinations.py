"""Which cases may act together, and the list of their combinations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import product
from math import prod
from typing import Any

from plita.errors import InputError, suggest
from plita.loads.cases import Combination, CombinationKind
from plita.loads.rules import en1990, sp20
from plita.loads.rules.formulas import Choices, LoadRule, Source
from plita.loads.rules.kinds import Action, factors_of, never_in_a_test
from plita.messages import Message

RULES = {rule.name: rule for rule in (*en1990.RULES, *sp20.RULES)}
LIMIT = 5000
MOST_CASES = 200
_PREFIXES: dict[CombinationKind, str] = {
    "ultimate": Message("ULS"),
    "total": Message("SLS"),
    "long_term": Message("Long-term"),
}


def combine(actions: Sequence[Action], rule: str, *, limit: int = LIMIT) -> list[Combination]:
    """Every distinct combination of the cases under one of RULES: ultimate, then total, then long-term."""
    found: dict[CombinationKind, dict[str, Combination]] = {kind: {} for kind in _PREFIXES}
    for kind, choices in _families(actions, rule, limit):
        for picked in product(*choices.values()):
            by_name = {name: f for s, f in zip(choices, picked, strict=True) for name in s.names if f}
            if factors := {a.name: by_name[a.name] for a in actions if a.name in by_name}:
                name = _name(kind, factors)
                if found[kind].setdefault(name, Combination(name, factors, kind)).factors != factors:
                    problem = f'two combinations would both be called "{name}"'
                    raise InputError("cases", problem, "Keep + and · out of the cases' names.")
    return [combination for named in found.values() for combination in named.values()]


def _name(kind: CombinationKind, factors: dict[str, float]) -> Message:
    """Such as "ULS 1.35·weight + snow". The cases are its arguments, so that a report can translate them."""
    terms = (
        f"{'−' if factor < 0 else '+'} {'' if abs(factor) == 1 else f'{abs(factor):g}·'}{{_{index}}}"
        for index, factor in enumerate(factors.values(), 1)
    )
    values: dict[str, Any] = {f"_{index}": name for index, name in enumerate((_PREFIXES[kind], *factors))}
    return Message("{_0} " + " ".join(terms).removeprefix("+ "), **values)


def _too_many(limit: int) -> InputError:
    cure = "Put cases that never meet in one group, give one source to those that act as one, or merge cases."
    return InputError("cases", f"would make more than {limit} combinations", cure)


def _families(actions: Sequence[Action], rule: str, limit: int) -> list[tuple[CombinationKind, Choices]]:
    """Combinations before their favourable factors and signs are multiplied out."""
    if rule not in RULES:
        raise InputError("combinations", f'the rule "{rule}" is not known', suggest(rule, RULES))
    sources = _sources(actions, RULES[rule])
    families: dict[object, tuple[CombinationKind, Choices]] = {}
    total, used = 0, set[Source]()
    needed = {name for source in sources for name in source.action.only_with}
    # A case that the user has given no factor still stands, and lets those act that need it.
    kept = {s for s in sources if s.nature == "permanent" or (not s.factors.unfavourable and needed & {*s.names})}
    for acting in _acting_sets(sources, limit):
        for kind, own in RULES[rule].formula(acting):
            used.update(own)
            choices = {s: f if s.factors.unfavourable or kind != "ultimate" else (0.0,) for s, f in own.items()}
            if not all(any(factors) or source in kept for source, factors in choices.items()):
                continue  # the same set without the idle case is listed too
            signed = {source: _signed(source, factors) for source, factors in choices.items()}
            if (key := (kind, frozenset(signed.items()))) not in families:
                families[key] = kind, signed
                total += prod(map(len, signed.values()))
                if total > limit:
                    raise _too_many(limit)
    for source in sources:
        if source not in used:
            problem = "can never act: it excludes what it needs, or is excluded by it"
            raise InputError(f"cases.{source.action.name}", problem, "Check its groups and only_with.")
    return list(families.values())


def _signed(source: Source, factors: tuple[float, ...]) -> tuple[float, ...]:
    signs = (1, -1) if source.action.reversible else (1,)
    return tuple(dict.fromkeys(round(sign * factor, 5) for sign in signs for factor in factors))


def _sources(actions: Sequence[Action], rule: LoadRule) -> list[Source]:
    """The cases gathered by source, each after those that it needs."""
    if len(actions) > MOST_CASES:
        raise InputError("cases", f"{len(actions)} cases are too many", f"Merge them to {MOST_CASES}.")
    names = [action.name for action in actions]
    members: dict[tuple[str, str], list[Action]] = {}
    for action in actions:
        key = f"cases.{action.name}"
        if names.count(action.name) > 1:
            raise InputError(key, "is given twice", "Keep one.")
        for other in action.only_with:
            if other not in names:
                raise InputError(f"{key}.only_with", f'"{other}" is not a case', suggest(other, names))
        same = members.setdefault((action.source, "" if action.source else action.name), [])
        if same and replace(action, name=same[0].name) != same[0]:
            problem = f'differs from "{same[0].name}", which has the same source'
            raise InputError(key, problem, "Give both the same kind, factors and conditions.")
        same.append(action)
    sources = [
        Source(tuple(a.name for a in same), same[0], factors_of(same[0], rule.factors, rule.shares))
        for same in members.values()
    ]
    owner = {name: source for source in sources for name in source.names}
    try:
        return list(TopologicalSorter({s: map(owner.__getitem__, s.action.only_with) for s in sources}).static_order())
    except CycleError as error:
        key = f"cases.{error.args[1][0].action.name}.only_with"
        raise InputError(key, "leads back to itself", "Give one source to cases that act as one.") from None


def _clash(one: Source, other: Source) -> bool:
    """A shared group; two special loads; a test filling beside the service liquid or a special load."""
    if any(a.action.kind == "test_liquid" and never_in_a_test(b.action) for a, b in ((one, other), (other, one))):
        return True
    return one.nature == other.nature == "special" or not set(one.action.groups).isdisjoint(other.action.groups)


def _acting_sets(sources: list[Source], limit: int) -> Iterator[tuple[Source, ...]]:
    """Sets of cases that may act together. A permanent case is absent only if it cannot join."""
    rivals = {s: {other for other in sources if other is not s and _clash(s, other)} for s in sources}

    def may_join(source: Source, acting: tuple[Source, ...]) -> bool:
        needed = source.action.only_with
        supported = not needed or any(name in needed for other in acting for name in other.names)
        return supported and rivals[source].isdisjoint(acting)

    standing = [s for s in sources if s.nature == "permanent" and not s.action.optional]
    sets: list[tuple[Source, ...]] = [()]
    for source in sources:
        joined = [(*acting, source) for acting in sets if may_join(source, acting)]
        if source in standing and not rivals[source]:
            sets = [acting for acting in sets if not may_join(source, acting)]
        sets += joined
        if len(sets) > 4 * limit:
            raise _too_many(limit)
    return (acting for acting in sets if acting and not any(s not in acting and may_join(s, acting) for s in standing))
