"""SP 20.13330 and its earlier edition, SNiP 2.01.07-85. They differ only in the shares of variable loads."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations

from plita.loads.cases import CombinationKind
from plita.loads.rules.formulas import Choices, LoadRule, Shares, Source, factored, of_nature, unfactored
from plita.loads.rules.kinds import Factors

ShareRule = Callable[[Sequence[Source], Sequence[Source], bool], Iterator[Shares]]
FACTORS = {
    **dict.fromkeys(("weight", "soil", "prestress"), Factors(1.1, 0.9)),
    **dict.fromkeys(("liquid", "accidental", "seismic"), Factors(1.0)),
    **dict.fromkeys(("groundwater", "shrinkage", "temperature"), Factors(1.1)),
    **dict.fromkeys(("liquid_temperature", "storage"), Factors(1.2)),
    **dict.fromkeys(("live", "surcharge"), Factors(1.3, long_term=0.35)),
    **dict.fromkeys(("crowd", "cars", "trucks"), Factors(1.2, long_term=0.35)),
    **dict.fromkeys(("snow", "high_snow"), Factors(1.4, long_term=0.5)),
    "finishes": Factors(1.3, 0.9),
    "fill": Factors(1.15, 0.9),
    "test_liquid": Factors(1.0, long_term=0),
    "roof": Factors(1.3, long_term=0),
    "wind": Factors(1.4, long_term=0),
}


def _ranked(sources: Sequence[Source], *shares: float) -> Iterator[Shares]:
    """Every way to hand out the first shares; the remaining loads take the last."""
    for first in permutations(sources, min(len(sources), len(shares) - 1)):
        yield dict.fromkeys(sources, shares[-1]) | dict(zip(first, shares, strict=False))


def _snip_shares(long: Sequence[Source], short: Sequence[Source], special: bool) -> Iterator[Shares]:
    """SNiP 2.01.07-85, 1.12: a lone variable load is not reduced."""
    if len(long) + len(short) + special < 2:
        yield dict.fromkeys([*long, *short], 1.0)
    else:
        yield dict.fromkeys(long, 0.95) | dict.fromkeys(short, 0.8 if special else 0.9)


def _sp_shares(long: Sequence[Source], short: Sequence[Source], special: bool) -> Iterator[Shares]:
    """SP 20.13330, 6.3 to 6.5, with every order of influence."""
    for lasting in _ranked(long, 1.0, 0.95):
        for brief in _ranked(short, 0.8) if special else _ranked(short, 1.0, 0.9, 0.7):
            yield lasting | brief


def _combinations(acting: Sequence[Source], rule: ShareRule) -> Iterator[tuple[CombinationKind, Choices]]:
    """Basic and special combinations; with an earthquake, SNiP II-7-81 Table 2."""
    permanent = dict.fromkeys(of_nature(acting, "permanent"), 1.0)
    long, short, special = (of_nature(acting, nature) for nature in ("long", "short", "special"))
    if special and special[0].action.kind == "seismic":
        if not any(s.action.kind in ("wind", "temperature") for s in short):
            by_nature = {"permanent": 0.9, "long": 0.8, "short": 0.5, "special": 1.0}
            yield "ultimate", factored({s: by_nature[s.nature] for s in acting})
        return
    for shares in rule(long, short, bool(special)):
        yield "ultimate", factored(permanent | shares | dict.fromkeys(special, 1.0))
        if not special:
            yield "total", unfactored(permanent | shares)
    if not special:
        for shares in rule(long + short, [], False):
            lasting = {s: share * s.factors.long_term for s, share in shares.items()}
            yield "long_term", unfactored(permanent | lasting)


RULES = tuple(
    LoadRule(name, FACTORS, partial(_combinations, rule=shares), ("long_term",))
    for name, shares in (("snip-2.01.07-85", _snip_shares), ("sp-20", _sp_shares))
)
