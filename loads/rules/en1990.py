"""EN 1990."""

from collections.abc import Iterator, Sequence
from functools import partial

from plita.loads.cases import CombinationKind
from plita.loads.rules.formulas import Choices, LoadRule, Source, factored, of_nature, unfactored
from plita.loads.rules.kinds import Factors

XI = 0.85  # Table A1.2(B)
FACTORS = {
    **dict.fromkeys(("weight", "finishes", "soil", "fill"), Factors(1.35, 1.0)),
    **dict.fromkeys(("shrinkage", "accidental", "seismic"), Factors(1.0)),
    **dict.fromkeys(("live", "trucks", "surcharge"), Factors(1.5, psi0=0.7, psi1=0.5, long_term=0.3)),
    **dict.fromkeys(("crowd", "cars"), Factors(1.5, psi0=0.7, psi1=0.7, long_term=0.6)),
    "prestress": Factors(1.0, 1.0),
    "liquid": Factors(1.2),
    "liquid_temperature": Factors(1.5),
    "groundwater": Factors(1.35),
    "storage": Factors(1.5, psi1=0.9, long_term=0.8),
    "test_liquid": Factors(1.0, long_term=0),
    "roof": Factors(1.5, psi0=0, psi1=0, long_term=0),
    "snow": Factors(1.5, psi0=0.5, psi1=0.2, long_term=0),
    "high_snow": Factors(1.5, psi0=0.7, psi1=0.5, long_term=0.2),
    "wind": Factors(1.5, psi0=0.6, psi1=0.2, long_term=0),
    "temperature": Factors(1.5, psi0=0.6, psi1=0.5, long_term=0),
}


def _combinations(acting: Sequence[Source], *, split: bool) -> Iterator[tuple[CombinationKind, Choices]]:
    """(6.10) or, if split, (6.10a) and (6.10b); (6.11b), (6.12b), (6.14b) and (6.16b)."""
    permanent, variable = dict.fromkeys(of_nature(acting, "permanent"), 1.0), of_nature(acting, "long", "short")
    lasting = permanent | {s: s.factors.long_term for s in variable}
    for special in of_nature(acting, "special"):
        base = lasting | {special: special.factors.unfavourable}
        if special.action.kind == "seismic" or not variable:
            yield "ultimate", unfactored(base)
        else:
            yield from (("ultimate", unfactored(base | {s: s.factors.psi1})) for s in variable)
        return
    accompanying = permanent | {s: s.factors.psi0 for s in variable}
    reduced: Choices = {
        s: (max(XI * s.factors.unfavourable, s.factors.favourable), s.factors.favourable)
        for s in permanent
        if split and variable and s.action.kind != "prestress"
    }
    if split:
        yield "ultimate", factored(accompanying)
    for shares in [accompanying | {leading: 1.0} for leading in variable] or [accompanying]:
        yield "ultimate", factored(shares) | reduced
        yield "total", unfactored(shares)
    yield "long_term", unfactored(lasting)


RULES = tuple(
    LoadRule(name, FACTORS, partial(_combinations, split=split), ("psi0", "psi1", "long_term"))
    for name, split in (("en-1990", False), ("en-1990-ab", True))
)
