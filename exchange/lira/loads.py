"""A task's loads, documents 6 and 7, as load cases. In LIRA a positive load acts against its axis."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from plita.exchange.lira.bars import Frame
from plita.exchange.lira.documents import EXPORT_AGAIN, Document
from plita.exchange.lira.header import MOST_CASES
from plita.exchange.lira.plates import Plates, round_the_perimeter
from plita.exchange.lira.supports import drilling
from plita.exchange.lira.task import IN_PLANE, Task
from plita.loads.actions import BarLoads, CellLoads, Load, NodalLoads, PointLoad
from plita.loads.cases import Case
from plita.meshes.mesh import Mesh
from plita.messages import Message

NODAL, POINT, UNIFORM, LINEAR, EDGE = 0, 5, 6, 7, 9  # in local axes; 10 more in global ones
_CODES = (0, 5, 15, 6, 16, 7, 17, 9, 19)
_NAMES = dict.fromkeys((1, 11), "an imposed displacement") | dict.fromkeys((8, 18, 28, 38, 48, 88), "temperature")
_ALONG, _WEIGHTS = (np.polynomial.legendre.leggauss(3) + np.array([[1], [0]])) / 2

Made = Iterator[tuple[int, Load]]  # with the number of its case


@dataclass(frozen=True, eq=False)
class _Rows:
    """Document 6, with what each row points at."""

    length: float  # m in the task's unit
    document: Document
    kind: np.ndarray  # NODAL, POINT and so on
    case: np.ndarray
    node: np.ndarray  # in the mesh, or −1
    cell: np.ndarray
    bar: np.ndarray
    values: np.ndarray  # (n, 4) as written
    action: np.ndarray  # (n, 6) the global force and moment, in kN and m, of a value of 1

    def by_case(self, chosen: np.ndarray) -> Iterator[tuple[int, str, np.ndarray]]:
        for case in np.unique(self.case[chosen]).tolist():
            rows = np.flatnonzero(chosen & (self.case == case))
            yield case, self.document.key(rows[0]), rows


def read_cases(
    task: Task, mesh: Mesh, used: np.ndarray, plates: Plates, frame: Frame
) -> tuple[tuple[Case, ...], list[str]]:
    """Cases named by their numbers, and warnings. `used` gives the task's node for each of the mesh's."""
    rows = _read_rows(task, used, plates, frame)
    named = {case for case in task.heading.cases if 1 <= case <= MOST_CASES}
    cases: dict[int, list[Load]] = {case: [] for case in sorted(named | set(np.unique(rows.case).tolist()))}
    on_plates = chain(_on_areas(rows, mesh), _on_edges(rows, mesh), _in_cells(rows, mesh, plates))
    for case, load in chain(_on_nodes(rows), on_plates, _on_bars(rows, mesh)):
        cases[case].append(load)
    lost = (rows.node >= 0) & (drilling(mesh)[rows.node] & (rows.action != 0)).any(axis=1) & (rows.values[:, 0] != 0)
    warnings: list[str] = [
        Message(
            "{key}: a moment about a shell's normal is carried here, but not by LIRA's five degrees of freedom.",
            key=rows.document.key(row),
        )
        for row in np.flatnonzero(lost)[:1]
    ]
    return tuple(Case(str(number), tuple(loads)) for number, loads in cases.items()), warnings


def _place(wanted: np.ndarray, among: np.ndarray, count: int) -> np.ndarray:
    """Where each of `wanted` stands in `among`, or −1."""
    place = np.full(count + 1, -1)
    place[among] = np.arange(len(among))
    return place[np.where((wanted >= 0) & (wanted < count), wanted, count)]


def _read_rows(task: Task, used: np.ndarray, plates: Plates, frame: Frame) -> _Rows:
    document = task.document(6)
    document.ends_at(5)
    target, code, direction, pointer, case = document.integers(0, 5).T
    if len(unknown := code[~np.isin(code, _CODES)]):
        name = f" ({_NAMES[unknown[0]]})" if unknown[0] in _NAMES else ""
        cure = "Remove it in LIRA; a model that takes this task can add loads of its own."
        document.refuse(~np.isin(code, _CODES), f"load code {{}}{name} is not supported", cure, code)
    document.refuse((direction < 1) | (direction > 6), "has the direction {}, outside 1 to 6", shown=direction)
    document.refuse((case < 0) | (case > MOST_CASES), f"names case {{}}, outside 1 to {MOST_CASES}", shown=case)
    case = np.maximum(case[np.maximum.accumulate(np.arange(len(case)) * (case > 0))], 1)
    kind, count = code % 10, len(task.types)
    nodal = kind == NODAL
    node = _place(np.where(nodal, target - 1, -1), used, len(task.nodes))
    cell, bar = (_place(np.where(nodal, -1, target - 1), own.elements, count) for own in (plates, frame))
    document.refuse(nodal & (node < 0), "loads node {}, which no plate or bar has", shown=target)
    document.refuse(~nodal & (cell < 0) & (bar < 0), "loads element {}, which is no plate or bar", shown=target)
    document.refuse((kind == EDGE) & (bar >= 0), "puts an edge load on a bar")
    spread = (cell >= 0) & (kind != POINT) & (direction > 3)
    document.refuse(spread, "a moment spread over a plate is not supported", "Give moments at the nodes.")
    axis, along = (direction - 1) % 3, np.eye(3)[(direction - 1) % 3]
    for index, axes in ((cell, plates.own_axes), (bar, frame.axes)):
        local = (code < 10) & (index >= 0)
        along[local] = axes[index[local], axis[local]]
    is_moment = direction[:, None] > 3
    action = -task.heading.force * np.hstack([along * ~is_moment, along * is_moment * task.heading.length])
    corners = 4 - (plates.cells[cell, 2] == plates.cells[cell, 3])
    in_cells = np.select([kind == POINT, kind == UNIFORM, kind == EDGE], [3, 1, 4], corners)
    needed = np.where(cell >= 0, in_cells, np.select([kind == POINT, kind == LINEAR], [2, 4], 1))
    values = _values(task, document, pointer, needed)
    if task.bending_only:
        stretches = (np.abs(action[:, IN_PLANE]) > 1e-3 * np.abs(action).max(axis=1, keepdims=True)).any(axis=1)
        problem = "loads X, Y or UZ, which scheme type 3 and plates of types 11 to 19 do not have"
        document.refuse(stretches & values.any(axis=1), problem, "Use scheme type 5 and shells (41, 42, 44).")
        action[:, IN_PLANE] = 0
    return _Rows(task.heading.length, document, kind, case, node, cell, bar, values, action)


def _values(task: Task, document: Document, pointer: np.ndarray, needed: np.ndarray) -> np.ndarray:
    """(n, 4) from document 7. Old tasks may have a count after a load's only value."""
    table = task.document(7)
    numbers, first = np.unique(table.integers(0)[:, 0], return_index=True)
    table.refuse(~np.isin(np.arange(len(table)), first), "repeats the number of an earlier row", "Renumber it.")
    document.refuse(~np.isin(pointer, numbers), "points to row {} of document 7, which is not there", shown=pointer)
    row = first[np.searchsorted(numbers, pointer)]
    table.ends_at(5)
    values, beyond = table.columns(1, 4)[row], np.arange(4) >= needed[:, None]
    extra = ((values != 0) & beyond).any(axis=1) & ~(task.old & (needed == 1))
    document.refuse(extra, "row {} of document 7 has more values than this load takes", EXPORT_AGAIN, pointer)
    given = (~np.isnan(table.values[:, 1:])).sum(axis=1)[row]
    short = (given < 1) | ((given < 2) & (needed > 1))
    document.refuse(short, "row {} of document 7 has too few values for this load", EXPORT_AGAIN, pointer)
    return values * ~beyond


def _on_nodes(rows: _Rows) -> Made:
    for case, key, own in rows.by_case(rows.kind == NODAL):
        yield case, NodalLoads(key, rows.node[own], rows.values[own, :1] * rows.action[own])


def _on_areas(rows: _Rows, mesh: Mesh) -> Made:
    for case, key, own in rows.by_case((rows.cell >= 0) & np.isin(rows.kind, (UNIFORM, LINEAR))):
        linear = round_the_perimeter(rows.values[own], mesh.corners[rows.cell[own]] == 3)
        values = np.where(rows.kind[own, None] == UNIFORM, linear[:, :1], linear) / rows.length**2
        cells, which = np.unique(rows.cell[own], return_inverse=True)
        tractions = np.zeros((len(cells), 4, 3))
        np.add.at(tractions, which, values[..., None] * rows.action[own, None, :3])
        yield case, CellLoads(key, cells, tractions)


def _on_edges(rows: _Rows, mesh: Mesh) -> Made:
    """Consistent nodal loads: along an edge the deflection is cubic, and the motion in the plane is linear."""
    corners, (i, j) = mesh.corners[rows.cell], np.sort(rows.values[:, :2]).T
    sound = np.isin(i, (1, 2, 3)) & np.isin(j, (2, 3, 4)) & (i < j) & (j <= corners) & ((i + j != 5) | (corners == 3))
    rows.document.refuse((rows.kind == EDGE) & ~sound, "names two nodes that are not the ends of a side")
    for case, key, own in rows.by_case(rows.kind == EDGE):
        cell = rows.cell[own]
        written = round_the_perimeter(mesh.cells[cell], corners[own] == 3)
        ends = np.take_along_axis(written, rows.values[own, :2].astype(int) - 1, axis=1)
        run = mesh.nodes[ends[:, ::-1]] - mesh.nodes[ends]
        length, normal = np.linalg.norm(run, axis=2, keepdims=True), mesh.axes[cell, None, 2]
        near = rows.values[own, 2:, None] * rows.action[own, None, :3] / rows.length
        across = np.sum(near * normal, axis=2, keepdims=True) * normal
        forces = length * ((2 * near + near[:, ::-1]) / 6 + (across - across[:, ::-1]) / 60)
        moments = length * np.cross(run, 3 * across + 2 * across[:, ::-1]) / 60
        yield case, NodalLoads(key, ends.ravel(), np.concatenate([forces, moments], axis=2).reshape(-1, 6))


def _in_cells(rows: _Rows, mesh: Mesh, plates: Plates) -> Made:
    own = np.flatnonzero((rows.cell >= 0) & (rows.kind == POINT))
    cell, corners = rows.cell[own], mesh.nodes[mesh.cells[rows.cell[own]]]
    at = corners[:, 0] + np.einsum("na,nab->nb", rows.values[own, 1:3] * rows.length, plates.own_axes[cell, :2])
    sides = np.roll(corners, -1, axis=1) - corners
    inward = np.sum(np.cross(sides, at[:, None] - corners) * mesh.axes[cell, None, 2], axis=2)
    outside = own[(inward < -mesh.tolerance * np.linalg.norm(sides, axis=2)).any(axis=1)]
    rows.document.refuse(np.isin(np.arange(len(rows.kind)), outside), "puts a point load outside its element")
    actions = rows.values[own, :1] * rows.action[own]
    for row, point, action in zip(own.tolist(), at.tolist(), actions.tolist(), strict=True):
        on = (mesh.shapes[mesh.surface[rows.cell[row]]].name,)
        yield rows.case[row], PointLoad(rows.document.key(row), tuple(point), tuple(action[:3]), tuple(action[3:]), on)


def _on_bars(rows: _Rows, mesh: Mesh) -> Made:
    """Every load as three point loads, at Gauss's points of the loaded stretch: exact for a cubic deflection."""
    if not len(mesh.bars):
        return
    spans = np.linalg.norm(np.diff(mesh.nodes[mesh.bars], axis=1)[:, 0], axis=1)[rows.bar] / rows.length
    first, start, last, stop = rows.values.T
    last = np.where(rows.kind == LINEAR, last, first)
    stop = np.select([rows.kind == UNIFORM, rows.kind == POINT], [spans, start], stop)
    outside = (start < 0) | (stop > 1.001 * spans) | (stop < start) | ((stop == start) & (rows.kind == LINEAR))
    rows.document.refuse((rows.bar >= 0) & outside, "puts a load outside its bar, or on no length of it")
    for case, key, own in rows.by_case(rows.bar >= 0):
        stretch = (stop - start)[own, None]
        along = np.minimum((start[own, None] + stretch * _ALONG) / spans[own, None], 1)
        sizes = (first[own, None] + (last - first)[own, None] * _ALONG) * _WEIGHTS
        sizes *= np.where(rows.kind[own, None] == POINT, 1, stretch)
        actions = (sizes[..., None] * rows.action[own, None]).reshape(-1, 6)
        yield case, BarLoads(key, np.repeat(rows.bar[own], 3), along.ravel(), actions)
