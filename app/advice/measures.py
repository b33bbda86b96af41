"""From changed keys to one short list, with the worst failure first."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from plita.advice.bars import is_plain
from plita.advice.sizes import metres
from plita.checks.advice import Measure, Value
from plita.checks.design_report import LAYERS
from plita.checks.results import Change, CheckResult
from plita.inputs.key_paths import Steps, key_of, steps_of, value_at
from plita.messages import Message, joined

Reasons = Mapping[Steps, Sequence[CheckResult]]


def same_check(result: CheckResult) -> tuple[str, str]:
    """What stays the same from one run to the next."""
    return result.check, result.subject


def measures_for(
    tables: Mapping[str, Any], reasons: Reasons, failures: Sequence[CheckResult], remaining: Sequence[CheckResult] = ()
) -> tuple[Measure, ...]:
    """`tables` hold the new values, and `failures` are those of the user's own model.

    One that no key was changed for is mended by the other changes, unless it is among the `remaining`.
    """
    first = {same_check(failure): failure for failure in reversed(failures)}
    groups: dict[object, tuple[dict[str, Value], list[CheckResult]]] = {}
    for steps, own in sorted(reasons.items(), key=lambda item: [f"{step:>9}" for step in item[0]]):
        steps = steps[:-1] if isinstance(steps[-1], int) else steps  # a pair is given whole
        if steps[:2] == ("design", "surfaces") and is_plain(value_at(tables, steps[:4])):
            steps = steps[:4]  # the table may be new
        changes, mends = groups.setdefault(_kind(tables, steps), ({}, []))
        changes[key_of(steps)] = _typed(value_at(tables, steps))
        mends += own
    keyed = {same_check(failure) for own in reasons.values() for failure in own}
    worded: dict[str, list[CheckResult]] = {}
    for failure in (item for item in remaining if same_check(item) not in keyed):
        worded.setdefault(failure.check, []).append(failure)
    keyed |= {same_check(failure) for failure in remaining}
    for failure in (item for item in failures if same_check(item) not in keyed and groups):
        near = (mends for _, mends in groups.values() if any(item.subject == failure.subject for item in mends))
        next(near, next(iter(groups.values()))[1]).append(failure)

    def measure(changes: Mapping[str, Value], mends: Sequence[CheckResult], words: str = "") -> Measure:
        now = [first[key] for key in map(same_check, mends) if key in first]
        bars = {key: _place(steps) for key in changes if (steps := steps_of(key))[0] == "design"}
        return Measure(changes, _ranked(now or mends), not now, words, bars)

    found = [measure(*group) for group in groups.values()]
    found += [measure({}, own, _words(_ranked(own)[0])) for own in worded.values()]
    return tuple(sorted(found, key=lambda item: (item.follows, -item.mends[0].utilisation)))


def _place(steps: Steps) -> tuple[str, str]:
    sides = [str(step) for step in steps[-2:] if step in (*LAYERS, "top", "bottom")] or ["top"]
    return str(steps[2]) if steps[1] == "surfaces" else "", sides[-1]


def _ranked(results: Iterable[CheckResult]) -> tuple[CheckResult, ...]:
    ranked = sorted(results, key=lambda item: item.utilisation)
    return tuple(sorted({same_check(item): item for item in ranked}.values(), key=lambda item: -item.utilisation))


def _typed(value: Any) -> Value:
    if isinstance(value, list | tuple):
        return [item if isinstance(item, str) else f"{1e3 * metres(item):g} mm" for item in value]
    return dict(value) if isinstance(value, Mapping) else str(value)


def _kind(tables: Mapping[str, Any], steps: Steps) -> object:
    """What keys share if they stand in one entry: the layers of one table, equal zones, equal beams."""
    if steps[0] == "design":
        return str(value_at(tables, steps[:4])) if steps[1] == "surfaces" else steps[:2]
    if steps[0] == "beams":
        return "beams", *(str(value_at(tables, (*steps[:2], side))) for side in ("width", "height"))
    if steps[0] == "surfaces":
        return "surfaces", "zones" in steps[2:], str(value_at(tables, steps))
    return steps


def _words(failure: CheckResult) -> str:
    thickness = max((item.value for item in failure.remedies if item.change is Change.THICKNESS), default=0)
    rounded = 10 * math.ceil(100 * thickness)
    estimate = Message("Under the same forces, {thickness:.0f} mm would serve at the worst points.", thickness=rounded)
    return joined([failure.advice or Message("No key of the file mends it."), estimate if thickness else ""])
