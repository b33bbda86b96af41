"""A comparison in the terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from plita.exchange.lira.comparison import Comparison
from plita.exchange.lira.findings import Difference, differences, findings, verdict

FEW = 40  # a table of no more numbers than this is shown whole
WORST = 10


def print_comparison(console: Console, comparison: Comparison, every: bool) -> None:
    found, tolerance = findings(comparison), comparison.tolerance
    if every or sum(len(series.rows) for series in comparison.series) <= FEW:
        listed = [item for series in comparison.series for item in differences(comparison, [series])]
        _print_list(console, "Every number", listed, tolerance)
    else:
        counts = [f"{item.misses} of {len(item.series.rows)}" for item in found]
        _print_list(console, "The worst number of each column", [item.worst for item in found], tolerance, counts)
        worst = differences(comparison, [item.series for item in found if item.misses and not item.cause], WORST)
        if misses := [item for item in worst if abs(item.share) > tolerance]:
            _print_list(console, "The worst differences", misses, tolerance)
    for item in found:
        if item.cause:
            console.print(Text(f"{item.series.quantity} {item.cause}", "yellow"), soft_wrap=True)
    console.print(Text(verdict(comparison), "bold green" if comparison.ok else "bold red"), soft_wrap=True)


def _print_list(
    console: Console, title: str, listed: list[Difference], tolerance: float, misses: list[str] | None = None
) -> None:
    table = Table(title=title, title_justify="left", title_style="bold", box=None, pad_edge=False)
    table.add_column("", no_wrap=True)
    for name in ("LIRA", "Plita", "off by", *(["misses"] if misses else [])):
        table.add_column(name, justify="right", no_wrap=True)
    table.add_column("where")
    for row, item in enumerate(listed):
        numbers = f"{item.theirs:.6g}", f"{item.ours:.6g}", f"{item.share:+.2%}", *([misses[row]] if misses else [])
        cells = f"{item.quantity}, {item.unit}", *numbers, item.place if misses else f"{item.place}, at {item.at}"
        table.add_row(*map(Text, cells), style="red" if abs(item.share) > tolerance else None)
    console.print(table)
    console.print()
