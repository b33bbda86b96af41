"""Small tasks whose answers have closed forms."""

from pathlib import Path

from plita.exchange.lira.project import task_model
from plita.exchange.lira.quantities import COLUMNS, as_lira
from plita.exchange.lira.task import read_task
from plita.fem.solving import solve_mesh

T = 9.80665
EXAMPLES = Path(__file__).parents[2] / "examples" / "lira"

# A cantilever strip 4 × 1 m along X, with ν = 0 and D = 2000 t·m. Nodes 1-5 lie on y = 0, and 6-10 on y = 1.
D = 2000
STRIP = {
    0: "1; STRIP/ 2; 5/ 33; M 1 CM 100 T 1 C 1",
    1: "41 1 1 2 6 7/ R 1 3/ 0 0 1 1 1 1",
    3: "1 GEI 3e6 0 0.2",
    4: "0 0 0/ R 1 4/ 1/ R 5 1/ 0 1",
    5: "1 1 2 3 4 5 6/ 6 1 2 3 4 5 6",
    6: "1 16 3 1 1/ R 1 3/ 1",
    7: "1 2",
}
RAFT = "(0/1;ДНИЩЕ/2;3/)(1/13 1 1 2 4 5/13 1 2 3 5 6/)(3/1 27Е5 0,2 0,3 1500 0/)(4/0/R 1 2/1/R 3 1/0 1/)"
RAFT += "(6/1 6 3 1 1/R 1 1/1/)(7/1 3 1/)"


def strip(**changed):
    """The strip with some documents changed, as in d5="1 3"."""
    documents = STRIP | {int(key[1:]): body for key, body in changed.items()}
    return "\n".join(f"( {number}/ {body}/ )" for number, body in documents.items() if body)


def solved(text):
    return solve_mesh(task_model(read_task(text))[0])


def value(fields, target, number, quantity, case="1", section=1):
    """One number of LIRA's tables, in t and m."""
    row = fields.mesh.numbered(target).tolist().index(number)
    row = 2 * row + section - 1 if target == "bars" else row
    found = as_lira(fields, target, fields.solution.weights(case))[row, COLUMNS[target].index(quantity)]
    return found if target == "nodes" else found / T
