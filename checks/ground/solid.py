"""The real concrete round the mid-planes: its faces, mitred where surfaces meet, and its volume.

Arrays over faces are (E, 2, ...): each cell's bottom face, then its top.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.fem.structure import Structure, thickness_at
from plita.meshes.geometry import Revolved, unit
from plita.meshes.merge import components
from plita.meshes.mesh import Edges, Mesh, edge_keys, find_edges

SIDES = np.array([-1.0, 1.0])
FLAT = 0.01  # tan² of half the least kink that is mitred: 11°
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_ALONG = 1 + _CORNERS[:, None] * _CORNERS / np.sqrt(3)  # (Gauss point, corner, direction)
SHAPE = _ALONG.prod(axis=2) / 4  # (Gauss point, corner)
_SLOPES = np.moveaxis(_CORNERS * _ALONG[..., ::-1] / 4, 2, 0)
_SAMPLES = (np.indices((20, 20)).reshape(2, -1).T + 0.5) / 20 - 0.5  # over a beam's section


def quadrature(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Gauss points (..., 4, 3) of cells with these corners, and the area vector that each stands for."""
    return SHAPE @ corners, np.cross(_SLOPES[0] @ corners, _SLOPES[1] @ corners)


@dataclass(frozen=True, eq=False)
class Solid:
    structure: Structure

    @cached_property
    def cells(self) -> np.ndarray:
        """With their nodes as they were before joints split them."""
        return self.structure.ties.original[self.structure.mesh.cells]

    @cached_property
    def edges(self) -> Edges:
        return find_edges(self.cells)

    @cached_property
    def inward(self) -> np.ndarray:
        """(sides, 3): from each side of a cell into that cell."""
        mesh, cell, corner = self.structure.mesh, self.edges.cell, self.edges.corner
        along = mesh.nodes[self.cells[cell, (corner + 1) % 4]] - mesh.nodes[self.cells[cell, corner]]
        return unit(np.cross(mesh.axes[cell, 2], along))

    @cached_property
    def _wedges(self) -> np.ndarray:
        """Pairs of the faces' corners, numbered as in (E, 2, 4), that look into one gap between cells at an edge."""
        edges, nodes = self.edges, self.structure.mesh.nodes
        axis = unit(nodes[edges.nodes[:, 1]] - nodes[edges.nodes[:, 0]])[edges.edge]
        first = (np.cumsum(edges.count) - edges.count)[edges.edge]
        zero = self.inward[first]
        turn = np.arctan2(np.sum(np.cross(zero, self.inward) * axis, axis=1), np.sum(zero * self.inward, axis=1))
        order, count = np.lexsort((turn, edges.edge)), edges.count[edges.edge]
        one, other = order[count > 1], order[first + (np.arange(len(order)) - first + 1) % count][count > 1]
        forward = self.cells[edges.cell, edges.corner] == edges.nodes[edges.edge, 0]  # its top then looks ahead
        ends = (edges.corner[:, None] + np.c_[~forward, forward]) % 4
        ahead, behind = (8 * edges.cell[:, None] + 4 * face[:, None] + ends for face in (forward, ~forward))
        return np.c_[ahead[one].ravel(), behind[other].ravel()]

    @cached_property
    def skin(self) -> np.ndarray:
        """(E, 2): a label that faces share if one leads to the other without crossing a free edge."""
        return components(2 * len(self.cells), self._wedges // 4).reshape(-1, 2)

    @cached_property
    def bulge(self) -> np.ndarray:
        """(E, 2): 1 on a skin that is the outside of walls, −1 on one that walls enclose, and 0 without walls."""
        mesh, skin = self.structure.mesh, self.skin.ravel()
        normals = (SIDES[:, None] * mesh.axes[:, None, 2, :2]).reshape(-1, 2)
        areas, centres = np.repeat(mesh.areas, 2), np.repeat(mesh.centres[:, :2], 2, axis=0)
        upright = areas * np.hypot(*normals.T) + 1e-12
        middle = np.stack([np.bincount(skin, upright * own) / np.bincount(skin, upright) for own in centres.T], axis=1)
        spread = areas * np.sum((centres - middle[skin]) * normals, axis=1)
        total = np.bincount(skin, spread)
        return (np.sign(total) * (np.abs(total) > 0.01 * np.bincount(skin, np.abs(spread)) + 1e-6))[self.skin]

    @cached_property
    def middle(self) -> np.ndarray:
        """(E, 4, 3): the cells' corners, moved so that a ring of facets has the area of its circle."""
        return _rounded(self.structure.mesh, self.edges)[self.cells]

    @cached_property
    def faces(self) -> np.ndarray:
        """(E, 2, 4, 3): the corners of the faces. Each lies half a thickness off every cell that shares it."""
        mesh, count = self.structure.mesh, len(self.cells)
        triangles = np.flatnonzero(np.repeat(mesh.corners == 3, 2))
        corner = components(8 * count, np.r_[self._wedges, 4 * triangles[:, None] + [2, 3]])
        at = mesh.nodes[self.cells].reshape(-1, 3)
        half = thickness_at(self.structure.model, mesh, np.repeat(np.arange(count), 4), at).reshape(-1, 1, 4) / 2
        normals = np.repeat((SIDES[:, None] * mesh.axes[:, None, 2]).reshape(-1, 3), 4, axis=0)
        shares = np.where(mesh.corners[:, None] == 4, 0.25, np.array([2, 2, 1, 1]) / 6) * mesh.areas[:, None]
        weights, half = (np.broadcast_to(own, (count, 2, 4)).reshape(-1, 1) for own in (shares[:, None], half))

        def summed(values: np.ndarray) -> np.ndarray:
            return np.stack([np.bincount(corner, column) for column in values.T], axis=1)

        products = (normals[:, :, None] * normals[:, None]).reshape(-1, 9)
        sizes, ways = np.linalg.eigh(summed(products).reshape(-1, 3, 3))
        kept = sizes > FLAT * sizes[:, -1:]
        ways = ways * kept[:, None]
        matrix = ways.mT @ summed(weights * products).reshape(-1, 3, 3) @ ways + np.eye(3) * ~kept[:, None]
        offsets = ways @ np.linalg.solve(matrix, ways.mT @ summed(weights * half * normals)[..., None])
        return self.middle[:, None] + offsets[corner].reshape(count, 2, 4, 3)

    @cached_property
    def volumes(self) -> np.ndarray:
        """(E,) of each cell's concrete, between its faces."""
        rise = self.faces - self.middle[:, None]
        levels = 0.5 + SIDES / np.sqrt(12)
        areas = sum(quadrature(self.middle[:, None] + level * rise)[1] for level in levels) / 2
        return np.sum(areas * (SHAPE @ rise), axis=(2, 3)) @ SIDES

    @cached_property
    def ribs(self) -> tuple[np.ndarray, np.ndarray]:
        """The volume (B,) that each bar shares with shells, and that (E, 2) by which ribs stand out of each face."""
        structure, mesh, edges = self.structure, self.structure.mesh, self.edges
        ends, beams = structure.ties.original[mesh.bars], structure.model.beams
        proud = np.zeros((len(self.cells), 2))
        if not len(ends):
            return np.zeros(0), proud
        rows = [(b.section.area, b.section.width, b.section.height, b.offset) for b in beams]
        area, width, height, offset = np.array(rows)[mesh.member].T
        axes, length = structure.bars.axes, structure.bars.length
        keys, own = edge_keys(edges.nodes), edge_keys(ends)
        edge = np.minimum(np.searchsorted(keys, own), len(keys) - 1)
        is_rib = keys[edge] == own

        deepest = np.zeros((len(mesh.nodes), 3))  # at each node, half the thickest cell along its normal
        order = np.argsort(structure.thickness)
        deepest[self.cells[order]] = (structure.thickness[:, None] / 2 * mesh.axes[:, 2])[order, None]
        half = np.linalg.norm(deepest[ends], axis=2)
        across = np.abs(np.sum(unit(deepest[ends]) * axes[:, None, 0], axis=2))
        shared = area * np.sum(half / np.maximum(across, 0.5) * (across > 0.5), axis=1) * ~is_rib

        bar = np.flatnonzero(is_rib & (width > 0))
        count, first = edges.count[edge[bar]], (np.cumsum(edges.count) - edges.count)[edge[bar]]
        side = first[:, None] + np.arange(count.max(initial=1)) % count[:, None]
        cell, centre = edges.cell[side], np.c_[0 * offset, offset][bar, None]
        spots = (_SAMPLES * np.c_[width, height][bar, None] + centre) @ axes[bar, 1:]
        above, along, half = mesh.axes[cell, 2] @ spots.mT, self.inward[side] @ spots.mT, structure.thickness[cell] / 2
        square = np.abs(mesh.axes[cell, 2] @ self.inward[side].mT)  # a cell reaches through one that it meets
        reach = (square * half[..., None]).max(axis=1)
        within = ((np.abs(above) <= half[..., None]) & (along >= -reach[..., None])).any(axis=1)
        shared[bar] = (area * length)[bar] * within.mean(axis=1)
        nearest = along.argmax(axis=1)
        face = np.take_along_axis(above, nearest[:, None], 1)[:, 0] > 0
        parts = ~within * (area * length)[bar, None] / len(_SAMPLES)
        np.add.at(proud, (np.take_along_axis(cell, nearest, 1), face.astype(int)), parts)
        return shared, proud


def _rounded(mesh: Mesh, edges: Edges) -> np.ndarray:
    revolved = np.array([isinstance(shape, Revolved) for shape in mesh.shapes])[mesh.surface]
    pairs = edges.nodes[np.unique(edges.edge[revolved[edges.cell]])]
    ends = mesh.nodes[pairs]
    radii = np.hypot(ends[..., 0], ends[..., 1])
    hoop = np.hypot(np.ptp(radii, axis=1), np.ptp(ends[..., 2], axis=1)) < 1e-6
    angles = 2 * np.arcsin(np.linalg.norm(ends[hoop, 1] - ends[hoop, 0], axis=1) / (2 * radii[hoop, 0]))
    scale = np.ones((len(mesh.nodes), 3))
    scale[pairs[hoop], :2] = np.sinc(angles / np.pi)[:, None, None] ** -0.5
    return mesh.nodes * scale
