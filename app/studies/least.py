"""The least thickness that passes. Every thickness was run, so nothing assumes that a thicker one passes too."""

from collections.abc import Sequence
from dataclasses import dataclass

from plita.inputs.key_paths import text
from plita.studies.plan import Plan
from plita.studies.variant import UNCHECKED, Row
from plita.templates import KINDS

PARTS = ("wall", "stem", "roof", "floor", "diaphragm")  # keys of templates whose value may be a thickness


@dataclass(frozen=True)
class LeastThickness:
    """For one studied thickness and one mix of the other values."""

    key: str
    others: str  # such as "slab.bedding.c1 = 30000"; empty if nothing else varies
    thickness: float | None  # mm; none if no thickness passes
    variant: int | None  # its number in the table
    remark: str


def least_thicknesses(plan: Plan, rows: Sequence[Row]) -> tuple[LeastThickness, ...]:
    found = []
    for index, axis in enumerate(plan.axes):
        metres = axis.numbers("m")
        names = [step for step in axis.steps if isinstance(step, str)]
        of_part = len(names) == 2 and names[0] in KINDS and names[1] in PARTS
        if not ("thickness" in names or of_part) or not metres or len(metres) < 2:
            continue
        order = sorted(range(len(metres)), key=metres.__getitem__)
        for others, variants in plan.series(index).items():
            own = [rows[variants[place]] for place in order]
            if not any("utilisation" in row for row in own):
                continue  # nothing was checked
            first = next((place for place, row in enumerate(own) if row["status"] == "ok"), None)
            if first is None:
                found.append(LeastThickness(axis.key, others, None, None, "None of these thicknesses passes."))
                continue
            remarks = [f"NOT CHECKED with it: {own[first][UNCHECKED]}."] if own[first].get(UNCHECKED) else []
            remarks += ["It is the thinnest that was tried."] * (first == 0)
            for words, part, statuses in (
                ("Thinner, and not solved", own[:first], ("refused", "error")),
                ("Thicker, yet not passing", own[first:], ("fails", "refused", "error")),
            ):
                if listed := [text(row[axis.key]) for row in part if row["status"] in statuses]:
                    remarks.append(f"{words}: {', '.join(listed)}.")
            thickness = round(metres[order[first]] * 1e3, 6)
            found.append(LeastThickness(axis.key, others, thickness, own[first]["variant"], " ".join(remarks)))
    return tuple(found)
