"""python -m benchmarks.assembly: the shells' stiffness assembled by scikit-fem, and by Plita's sharing of rows.

Both start from the same element matrices, which scikit-fem has integrated. The tests hold the two results equal.
"""

import time
import tomllib
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, DiscreteField, Element, MeshQuad, MeshTri

from benchmarks.processes import HERE
from plita.fem.shells import assemble
from plita.fem.structure import Structure, build_structure
from plita.projects import open_project

REPEATS = 3  # the least time counts


class ElementShell(Element):
    """Six freedoms a node. A function's value is its own index, by which the form finds its integrated entry."""

    nodal_dofs = 6
    maxdeg = 0

    def __init__(self, mesh: Any) -> None:
        self.refdom, self.dofnames = mesh.refdom, ["ux", "uy", "uz", "rx", "ry", "rz"]

    def gbasis(self, mapping: Any, X: np.ndarray, i: int, tind: Any = None) -> tuple[DiscreteField]:
        return (DiscreteField(np.full((1, 1), i)),)


class UnitMapping:
    """scikit-fem has no mesh of surfaces in space. The matrices hold the geometry, so every cell has a unit area."""

    def __init__(self, count: int) -> None:
        self.count = count

    def F(self, X: np.ndarray, tind: Any = None) -> np.ndarray:
        return np.zeros((2, self.count, 1))

    def detDF(self, X: np.ndarray, tind: Any = None) -> np.ndarray:
        return np.ones((self.count, 1))


def by_scikit_fem(structure: Structure, matrices: list[np.ndarray]) -> sparse.csr_array:
    """It numbers the freedoms from the cells' nodes, and adds up the entries."""
    parts = []
    for group, own in zip(structure.groups, matrices, strict=True):
        corners = group.shells.corners
        cells = np.ascontiguousarray(structure.mesh.cells[group.cells, :corners].T)
        nodes = np.ascontiguousarray(structure.mesh.nodes[:, :2].T)
        mesh = (MeshTri if corners == 3 else MeshQuad)(nodes, cells, sort_t=False, validate=False)
        point = np.zeros((2, 1)), np.ones(1)
        basis = Basis(mesh, ElementShell(mesh), UnitMapping(len(group.cells)), quadrature=point, disable_doflocs=True)
        form = BilinearForm(lambda u, v, _, own=own, kind=group.kind: own[kind, v.item(), u.item(), None])
        parts.append(sparse.csr_array(form.assemble(basis)))
        parts[-1].resize((structure.size, structure.size))
    return sum(parts[1:], parts[0])


def by_shared_rows(structure: Structure, matrices: list[np.ndarray]) -> sparse.csr_array:
    pairs = zip(structure.groups, matrices, strict=True)
    parts = [assemble(own, group.kind, group.dofs, structure.size) for group, own in pairs]
    return sum(parts[1:], parts[0])


def measure(way: Callable[..., sparse.csr_array], *given: Any) -> str:
    """The processor's time, and the most memory that was taken."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        way(*given)
        times.append(time.process_time() - start)
    tracemalloc.start()
    way(*given)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{min(times):.2f} s, {peak / 1e6:,.0f} MB"


def main() -> None:
    raft, tank = (tomllib.loads((HERE / f"{name}.toml").read_text("utf-8")) for name in ("raft", "tank"))
    x, y = np.meshgrid(*[np.linspace(0, 20, 101)] * 2)
    roof = {"grid": np.stack([x, y, np.sin(x / 7) * np.exp(y / 20)], axis=-1).tolist(), "thickness": 0.1}
    free_form = {
        "materials": {"concrete": {"E": 30e6, "nu": 0.2}},
        "surfaces": {"roof": roof | {"material": "concrete"}},
        "modes": {"count": 1},
    }
    print("| model | elements | scikit-fem | shared rows | difference |\n| --- | --: | --: | --: | --: |")
    for name, keys in (("raft", raft), ("tank", tank), ("roof with no two cells alike", free_form)):
        structure = build_structure(open_project(keys).model)
        given = structure, [group.shells.stiffness() + group.shells.subgrade_stiffness() for group in structure.groups]
        ours = by_shared_rows(*given)
        difference = abs(by_scikit_fem(*given) - ours).max() / abs(ours).max()
        figures = " | ".join(measure(way, *given) for way in (by_scikit_fem, by_shared_rows))
        print(f"| {name} | {len(structure.mesh.cells):,} | {figures} | {difference:.0e} |")


if __name__ == "__main__":
    main()
