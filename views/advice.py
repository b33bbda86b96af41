"""The advice in words, the same in every view."""

import json
from collections.abc import Sequence
from typing import Any

from plita.checks.advice import Advice, Measure, Value
from plita.checks.design_report import DesignReport
from plita.checks.results import CheckResult
from plita.messages import Message
from plita.views.faces import common_label, designed_faces
from plita.views.languages import ENGLISH, Words
from plita.views.verdict import percent

MOST_PARTS = 3
PROOFS = {
    "proved": Message("Proved: the model was run again with all these changes, and no check failed."),
    "still fails": Message("NOT proved: the model was run again with all these changes, and this is left: {left}."),
    "too large": Message(
        "NOT tried, as the model is large: these are estimates under the same forces. Run it again with them."
    ),
    "refused": Message("NOT proved: the model is refused with these estimates. Run it with them to see why."),
    "not tried": Message("NOT tried: these are estimates under the same forces. Run the model again with them."),
}


def typed(measure: Measure, outcome: DesignReport, words: Words = ENGLISH) -> list[str]:
    """As lines of a model file. A comment says where bars lie."""
    parts = {item.subject for item in measure.mends}
    faces, lines = {name: own for name, own in designed_faces(outcome).items() if name in parts}, []
    for key, value in measure.changes.items():
        surface, side = measure.bars.get(key, (None, ""))
        own = {name: faces[name] for name in faces if surface in ("", name)}
        comment = f"  # {common_label(own, side, words)}" if own else ""
        lines.append(f"{key} = {_toml(value)}{comment}")
    return lines


def _toml(value: Value) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def _listed(results: Sequence[CheckResult], words: Words) -> str:
    """Each kind of check once, with its greatest utilisation and its parts."""
    kinds: dict[str, list[CheckResult]] = {}
    for result in results:
        kinds.setdefault(result.check, []).append(result)
    texts = []
    for check, own in kinds.items():
        parts = [item.subject for item in own if item.subject]
        named = ", ".join(map(words.name, parts[:MOST_PARTS])) + ", …" * (len(parts) > MOST_PARTS)
        used = words("NOT CHECKED") if own[0].why else f"{percent(own[0])}\u00a0%"
        texts.append(f"{words(check)} {used}" + f" ({named})" * bool(named))
    return "; ".join(texts)


def purpose(measure: Measure, words: Words = ENGLISH) -> str:
    listed = _listed(measure.mends, words)
    return words("After the other changes: {checks}", checks=listed) if measure.follows else listed


def proof(advice: Advice, words: Words = ENGLISH) -> str:
    """Nothing, if there is no change to try."""
    return words(PROOFS[advice.proof], left=_listed(advice.remaining, words)) if advice.changes else ""


def advice_summary(advice: Advice | None) -> dict[str, Any] | None:
    def checks(results: Sequence[CheckResult]) -> list[dict[str, Any]]:
        return [
            {"check": str(item.check), "subject": item.subject, "utilisation": None if item.why else item.utilisation}
            for item in results
        ]

    if advice is None:
        return None
    return {
        "proof": advice.proof,
        "runs": advice.runs,
        "changes": advice.changes,
        "measures": [
            {"changes": dict(item.changes), "words": item.words, "mends": checks(item.mends), "follows": item.follows}
            for item in advice.measures
        ],
        "remaining": checks(advice.remaining),
    }
