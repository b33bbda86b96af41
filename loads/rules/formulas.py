"""What a load code supplies, and what its formulas are written with."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plita.loads.cases import CombinationKind
from plita.loads.rules.kinds import KINDS, Action, Factors, Nature


@dataclass(frozen=True, eq=False)
class Source:
    """Cases that act as one. `action` is the first of them."""

    names: tuple[str, ...]
    action: Action
    factors: Factors

    @property
    def nature(self) -> Nature:
        return KINDS[self.action.kind]


Choices = dict[Source, tuple[float, ...]]  # each source takes any one of its factors
Formula = Callable[[Sequence[Source]], Iterator[tuple[CombinationKind, Choices]]]
Shares = dict[Source, float]


def of_nature(acting: Sequence[Source], *natures: Nature) -> list[Source]:
    return [source for source in acting if source.nature in natures]


def factored(shares: Shares) -> Choices:
    """Shares times γ; a permanent load is unfavourable or favourable."""
    return {
        s: (share * s.factors.unfavourable, share * s.factors.favourable)
        if s.nature == "permanent"
        else (share * s.factors.unfavourable,)
        for s, share in shares.items()
    }


def unfactored(shares: Shares) -> Choices:
    return {source: (share,) for source, share in shares.items()}


class LoadRule(NamedTuple):
    """A load code: its factors for each kind of case, and the combinations of one set of cases."""

    name: str
    factors: Mapping[str, Factors]
    formula: Formula
    shares: tuple[str, ...]  # those of a variable case that it uses
