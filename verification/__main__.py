"""Writes docs/verification.md."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from verification import dynamics, estimates, lira, plates, shells
from verification.models import Row

MESHES = (8, 16, 32, 64)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *rows))


def percent(share: float, decimals: int = 2) -> str:
    return f"{round(100 * share, decimals) + 0.0:+.{decimals}f} %"


def compared(rows: Iterable[Row]) -> str:
    """A line for each problem, with its worst value."""
    cells = []
    for _, group in groupby(rows, lambda row: row.problem):
        values = list(group)
        row = max(values, key=lambda row: abs(row.difference))
        numbers = (f"{row.reference:.5g}", f"{row.ours:.5g}", percent(row.difference))
        cells.append((row.problem, row.source, str(len(values)), row.quantity, *numbers))
    return table(("problem", "source", "values", "the worst", "reference", "Plita", "difference"), cells)


def convergence() -> str:
    rows = []
    for benchmark in shells.BENCHMARKS:
        cells = [benchmark.name, benchmark.source, f"{benchmark.reference:.5g}"]
        for pattern in shells.PATTERNS:
            misses = [benchmark.value(n, pattern, benchmark.theory) / benchmark.reference - 1 for n in MESHES]
            cells.append(", ".join(percent(miss, 1).removesuffix(" %") for miss in misses))
        rows.append(cells)
    return table(("problem", "source", "reference", *(f"{pattern}, %" for pattern in shells.PATTERNS)), rows)


def main() -> None:
    errors = [
        (*row[:2], f"{row.elements:,}", f"{row.true:.3%}", f"{row.estimated:.3%}") for row in estimates.estimates()
    ]
    text = (
        (Path(__file__).parent / "page.md")
        .read_text("utf-8")
        .format(
            plates=compared(row for problem in plates.PROBLEMS for row in problem()),
            lira=compared([*lira.wall_2024(), *lira.table_3_7()]),
            dynamics=compared(Row(*row) for row in dynamics.rows()),
            estimates=table(("problem", "value", "elements", "true error", "estimate"), errors),
            shells=convergence(),
        )
    )
    (Path(__file__).parents[1] / "docs" / "verification.md").write_text(text, "utf-8")


main()
