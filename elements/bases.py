"""Our shape functions as scikit-fem elements, integrated by scikit-fem."""

from typing import Any

import numpy as np
from skfem import Basis, BilinearForm, Element, MeshQuad, MeshTri
from skfem.element import DiscreteField
from skfem.refdom import RefQuad, RefTri

from plita.elements.membrane import INNER_MODES, membrane_shapes
from plita.elements.plate import PlateShapes
from plita.elements.reference import CORNERS


class _Element(Element):
    """An element made for one set of cells. All its functions are evaluated together, then handed out."""

    maxdeg = 4

    def __init__(self, xy: np.ndarray) -> None:
        self.xy = xy
        self.refdom = RefTri if xy.shape[1] == 3 else RefQuad
        self._points = np.empty(0)
        self._fields: list[dict[str, np.ndarray]] = []

    def evaluate(self, points: np.ndarray) -> list[dict[str, np.ndarray]]:
        raise NotImplementedError

    def gbasis(self, mapping: Any, X: np.ndarray, i: int, tind: Any = None) -> tuple[DiscreteField, ...]:
        if not np.array_equal(X, self._points):
            self._points, self._fields = X, self.evaluate(X.T[None])
        return tuple(
            DiscreteField(**{name: np.moveaxis(part[..., i], (0, 1), (-2, -1)).copy() for name, part in parts.items()})
            for parts in self._fields
        )

    def basis(self, order: int) -> Basis:
        """A basis on a mesh of these cells, each with nodes of its own, so that each may lie in its own plane."""
        count, corners = self.xy.shape[:2]
        nodes = np.ascontiguousarray(self.xy.reshape(-1, 2).T)
        cells = np.ascontiguousarray(np.arange(count * corners).reshape(count, corners).T)
        mesh = MeshTri(nodes, cells) if corners == 3 else MeshQuad(nodes, cells)
        return Basis(mesh, self, intorder=order, disable_doflocs=True)


class ElementPlate(_Element):
    """KE11, DKQ, DKT, DKMQ or DKMT. The first field is the deflection, the second the shear strain."""

    nodal_dofs = 3

    def __init__(self, shapes: PlateShapes) -> None:
        super().__init__(shapes.xy)
        self.shapes = shapes
        self.dofnames = ["w", "rx", "ry"]
        self.doflocs = np.repeat(CORNERS[shapes.corners], 3, axis=0)

    def evaluate(self, points: np.ndarray) -> list[dict[str, np.ndarray]]:
        shapes = self.shapes
        w = {"value": shapes.deflection(points), "grad": shapes.gradient(points), "hess": shapes.curvature(points)}
        return [w, {"value": shapes.shear_strain(points)}]


class ElementMembrane(_Element):
    """The constant-strain triangle, or the bilinear quadrilateral with inner modes."""

    nodal_dofs = 2

    def __init__(self, xy: np.ndarray) -> None:
        super().__init__(xy)
        self.interior_dofs = INNER_MODES[xy.shape[1]]
        self.dofnames = ["u", "v"] + ["inner"] * self.interior_dofs

    def evaluate(self, points: np.ndarray) -> list[dict[str, np.ndarray]]:
        value, gradient = membrane_shapes(self.xy, points)
        return [{"value": value, "grad": gradient}]


def integrate(form: BilinearForm, basis: Basis, **properties: np.ndarray) -> np.ndarray:
    """Each cell's matrix, for properties given cell by cell."""
    return form.elemental(basis, **{name: value[:, None] for name, value in properties.items()}).tolocal()
