"""The reliability factor γn, or KFI of EN 1990, on a model's combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from plita.design.settings import Reliability
from plita.loads.actions import SelfWeight
from plita.loads.cases import Case, Combination
from plita.loads.earthquake import Earthquake
from plita.loads.rules import KINDS


def with_reliability(
    combinations: Sequence[Combination],
    cases: Sequence[Case],
    kinds: Mapping[str, str],
    rule: Reliability,
    factor: float,
) -> tuple[Combination, ...]:
    """`kinds` are those of the cases, as far as they are known."""
    natures = {name: KINDS[kind] for name, kind in kinds.items() if kind}
    natures |= {case.name: "special" for case in cases if any(isinstance(load, Earthquake) for load in case.loads)}
    weights = {case.name for case in cases if any(isinstance(load, SelfWeight) for load in case.loads)}

    def scaled(item: Combination) -> Combination:
        if item.kind != "ultimate" and not rule.in_service:
            return item
        favourable = set()
        if rule.on_actions:
            if any(natures.get(name) == "special" and value for name, value in item.factors.items()):
                return item
            is_factored = max(map(abs, item.factors.values())) > 1  # or else design loads were typed
            permanent = {name for name in item.factors if natures.get(name) == "permanent"}
            permanent |= weights - natures.keys() if is_factored else set()
            favourable = {name for name in permanent if item.factors.get(name, 0) <= 1}
        factors = {name: value * (1 if name in favourable else factor) for name, value in item.factors.items()}
        return replace(item, factors=factors)

    return tuple(map(scaled, combinations))
