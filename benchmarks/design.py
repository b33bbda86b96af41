"""Times the design of a tank against its analysis, under each code.

    python -m benchmarks.design [ELEMENTS ...]

Design is all that [design] adds: the required steel, the choice of bars, their checks and the worked calculations.
The analysis is timed without its second mesh, and so is the design. Times are of the processor.
"""

import itertools
import sys
import time
from typing import Any

from plita.checks.design_report import DesignReport
from plita.checks.review import review_design
from plita.fem.analysis import analyse
from plita.projects import open_project

CODES = {"snip-2.03.01-84": ("B25", "A-III"), "sp-63": ("B25", "A400"), "en-1992": ("C30/37", "B500")}
SIDE, HEIGHT = 12.0, 4.0


def tank(code: str, elements: int) -> dict[str, Any]:
    """An open tank on bedding, under 18 ultimate, 6 long-term and 6 total combinations."""
    concrete, steel = CODES[code]
    plan = [(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)]
    walls = {
        f"wall_{number}": [[*b, 0], [*a, 0], [*a, HEIGHT], [*b, HEIGHT]]
        for number, (a, b) in enumerate(itertools.pairwise([*plan, plan[0]]), 1)
    }
    surfaces: dict[str, Any] = {
        name: {"corners": corners, "thickness": 0.35, "material": "concrete"}
        for name, corners in {"floor": [[*xy, 0] for xy in plan], **walls}.items()
    }
    surfaces["floor"]["bedding"] = {"c1": 30000}
    loads = {
        "weight": {"type": "self_weight"},
        "water": {"type": "hydrostatic", "on": list(surfaces), "level": 3.8, "unit_weight": 10},
        "earth": {"type": "pressure", "on": list(walls), "levels": [0, HEIGHT], "values": [-28, -4]},
        "heat": {"type": "temperature", "on": list(walls), "difference": 5},
    }
    factors = {
        "ultimate": itertools.product([1.1], [0, 1, 1.2], [0, 0.9, 1.15], [0, 1.1]),
        "long_term": itertools.product([1], [0, 0.5, 1], [0, 1], [0]),
        "total": itertools.product([1], [0, 0.5, 1], [0, 1], [1]),
    }
    return {
        "materials": {"concrete": {"class": concrete}},
        "mesh": {"size": ((SIDE**2 + 4 * SIDE * HEIGHT) / elements) ** 0.5, "estimate": False},
        "surfaces": surfaces,
        "cases": {name: {"loads": [load]} for name, load in loads.items()},
        "combinations": {
            f"{kind} {number}": {"kind": kind, "factors": dict(zip(loads, mix, strict=True))}
            for kind, mixes in factors.items()
            for number, mix in enumerate(mixes, 1)
        },
        "design": {"code": code, "steel": steel, "cover": "35 mm", "bar": "16 mm", "crack_limit": "0.2 mm"},
    }


def measure(code: str, elements: int) -> tuple[int, float, float]:
    """The real number of elements, and the seconds of analysis and of design."""
    project, start = open_project(tank(code, elements)), time.process_time()
    analysis, analysed = analyse(project.model), time.process_time()
    assert project.design
    review_design(DesignReport(analysis, None, (), ()), project.design)
    return len(analysis.fields.mesh.cells), analysed - start, time.process_time() - analysed


def main(sizes: list[int]) -> None:
    measure("sp-63", 100)  # loads the libraries
    print("| code | elements | analysis, s | design, s | ratio |\n| --- | --: | --: | --: | --: |")
    for elements, code in itertools.product(sizes, CODES):
        count, analysis, design = measure(code, elements)
        print(f"| {code} | {count:,} | {analysis:.1f} | {design:.1f} | {design / analysis:.1f} |", flush=True)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [20_000])
