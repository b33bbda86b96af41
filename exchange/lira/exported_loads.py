"""A model's loads as documents 6 and 7: element loads where they fit, and consistent nodal loads for the rest."""

import numpy as np

from plita.exchange.lira.numbering import Numbering, load_numbers
from plita.exchange.lira.plates import round_the_perimeter
from plita.exchange.lira.supports import drilling
from plita.exchange.lira.task import IN_PLANE
from plita.fem.area_loads import SLACK, over_corners
from plita.fem.nodal_loads import apply_cases
from plita.fem.shells import add_at, dofs_of
from plita.fem.static import Solution
from plita.fem.structure import Structure
from plita.inputs.units import TONNE_FORCE
from plita.loads.actions import CellLoads, SelfWeight
from plita.loads.areas import UP, AreaLoad
from plita.loads.cases import Case

ROUND_OFF = 1e-10  # of the largest load of a case

Row = tuple[int, int, int, str]  # target, code, direction, values


def load_rows(solution: Solution, numbering: Numbering, plane: bool) -> tuple[np.ndarray, list[str], list[str]]:
    """Document 6 as an array (n, 5), the values of document 7, and remarks."""
    structure, mesh = solution.structure, solution.structure.mesh
    records, remarks = [], []
    values: dict[str, int] = {}
    for case, number in zip(structure.model.cases, load_numbers(structure.model.cases).values(), strict=True):
        loading = apply_cases(structure, solution.supports, (case,))[0]
        tractions = _tractions(structure, case)
        per_metre, in_bars = _along_bars(structure, loading.on_bars[0])
        rest = loading.forces[0] - over_corners(structure, np.arange(len(mesh.cells)), tractions)
        rest -= (loading.on_bars[0][:, None] @ structure.bars.to_local).ravel() @ structure.coupling.ends
        add_at(rest, dofs_of(mesh.bars), -in_bars[:, None] @ structure.bars.to_local)
        noise = ROUND_OFF * np.abs(loading.forces).max()
        nodal = np.where(np.abs(rest) > noise, rest, 0).reshape(-1, 6) * ~(IN_PLANE & plane)
        hinged = ~np.isin(np.arange(len(nodal)), numbering.written)
        rows = _cell_rows(structure, numbering, tractions)
        rows += _rows(numbering.bars, 16, per_metre[..., None])
        rows += _rows(numbering.nodes, 0, (nodal * (~hinged[:, None] | (np.arange(6) < 3)))[..., None])
        rows += _hinge_rows(structure, numbering, nodal, hinged)
        records += [(*row[:3], values.setdefault(row[3], len(values) + 1), number) for row in rows]
        uneven = (np.abs(loading.on_bars[0] - in_bars) > 1e4 * noise).any()
        drilled = (np.abs(nodal) * drilling(mesh) > 1e4 * noise).any()
        said = {
            "its earthquake is left out": case.name in structure.model.earthquakes,
            "its settlement is left out": loading.moved.any(),
            "temperature and shrinkage became nodal loads: LIRA's displacements will be right, "
            "but its forces will be wrong, as they lack the restraint of the free strain": loading.strain.any(),
            "loads that are not uniform along a bar went to its nodes, so the forces in that bar will differ": uneven,
            "LIRA's shells cannot carry its moments about their normals": drilled,
        }
        remarks += [f"cases.{case.name}: {remark}." for remark, applies in said.items() if applies]
    return np.reshape(records, (-1, 5)), list(values), remarks


def _tractions(structure: Structure, case: Case) -> np.ndarray:
    """(E, 4, 3) at the corners of the cells that a load covers whole."""
    mesh = structure.mesh
    tractions = np.zeros((len(mesh.cells), 4, 3))
    for load in case.loads:
        if isinstance(load, CellLoads):
            np.add.at(tractions, load.cells, load.tractions)
        elif isinstance(load, SelfWeight):
            weight = structure.per_cell(lambda surface, _: surface.material.unit_weight) * structure.thickness
            cells = mesh.cells_of(load.on) if load.on else np.arange(len(mesh.cells))
            tractions[cells] -= weight[cells, None, None] * UP
        elif isinstance(load, AreaLoad):
            cells = mesh.cells_of(load.on)
            for normal, limit in load.bounds():
                cells = cells[(mesh.nodes @ normal - limit)[mesh.cells[cells]].max(axis=1) <= SLACK]
            corners, normals = mesh.nodes[mesh.cells[cells]].reshape(-1, 3), np.repeat(mesh.axes[cells, 2], 4, axis=0)
            with np.errstate(divide="ignore", invalid="ignore"):  # a corner may lie on a hoop load's axis
                tractions[cells] += np.nan_to_num(load.traction(corners, normals), posinf=0, neginf=0).reshape(-1, 4, 3)
    return np.where(np.abs(tractions) > ROUND_OFF * np.abs(tractions).max(), tractions, 0)


def _along_bars(structure: Structure, on_bars: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The uniform global load (B, 3) with the sum of each bar's loads, and its end forces (B, 12) in local axes."""
    bars = structure.bars
    total = on_bars[:, :3] + on_bars[:, 6:9]
    moments = np.cross(np.eye(3)[0], total) * bars.length[:, None] / 12
    per_metre = np.einsum("na,nab->nb", total, bars.axes) / bars.length[:, None]
    per_metre[np.abs(per_metre) <= ROUND_OFF * np.abs(per_metre).max(initial=0)] = 0
    return per_metre, np.c_[total / 2, moments, total / 2, -moments]


def _rows(targets: np.ndarray, code: int, values: np.ndarray) -> list[Row]:
    """A row for each target and direction that has any of the values (n, directions, count), given in kN."""
    index, direction = np.nonzero(values.any(axis=2))
    written = (-values[index, direction] / TONNE_FORCE + 0.0).tolist()
    texts = [" ".join(f"{value:.12g}" for value in own) for own in written]
    return list(zip(targets[index].tolist(), [code] * len(texts), (direction + 1).tolist(), texts, strict=True))


def _cell_rows(structure: Structure, numbering: Numbering, tractions: np.ndarray) -> list[Row]:
    corners = structure.mesh.corners
    zigzag = np.stack([round_the_perimeter(tractions[..., axis], corners == 3) for axis in range(3)], axis=1)
    uniform = np.ptp(zigzag, axis=2, keepdims=True) <= ROUND_OFF * np.abs(zigzag).max(axis=2, keepdims=True)
    rows = _rows(numbering.cells, 16, zigzag[..., :1] * uniform)
    for count in (3, 4):
        rows += _rows(numbering.cells[corners == count], 17, (zigzag * ~uniform)[corners == count, :, :count])
    return rows


def _hinge_rows(structure: Structure, numbering: Numbering, nodal: np.ndarray, hinged: np.ndarray) -> list[Row]:
    """A moment at a hinge belongs to the bar, not to the node: it stands in the bar, a hair from its end."""
    bar, end = np.nonzero(hinged[structure.mesh.bars])
    moments = nodal[structure.mesh.bars[bar, end]] * (np.arange(6) >= 3)
    places = structure.bars.length[bar] * np.where(end, 1 - 1e-6, 1e-6)
    return [
        (int(numbering.bars[bar[index]]), code, direction, f"{value} {places[index]:.12g}")
        for index, code, direction, value in _rows(np.arange(len(bar)), 15, moments[..., None])
    ]
