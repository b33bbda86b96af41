"""What a surface's faces and bars are called on site. The keys top and bottom mean only its own +z and −z."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from plita.fem.model import Model
from plita.fem.structure import Structure
from plita.loads.areas import UP, Earth, Liquid
from plita.loads.granular import Bulk
from plita.meshes.geometry import Flat, Revolved, unit
from plita.meshes.mesh import Mesh
from plita.messages import Message, joined

SAMPLES = 8  # cells of a curved surface that rays start from
PARALLEL, SQUARE = 0.99, 0.05  # cosines
SLOPING = 0.1  # the least Z of a normal that tells upper from lower
SENSES = (-1, 1)  # of the bottom face and the top one
Sides = set[tuple[str, int]]  # surfaces with the senses of their faces
STEEP = 0.5  # the Z of a normal, below which the surface is a wall


@dataclass(frozen=True)
class Faces:
    """Each face has one name or several, such as "lower, inside". A direction is empty unless it is plain."""

    bottom: str
    top: str
    x: str
    y: str

    def face(self, key: str) -> str:
        """Of a key such as "top" or "top_x"."""
        return self.top if key.startswith("top") else self.bottom

    def face_names(self, key: str) -> list[str]:
        """A face that was read back from a saved run is plain text."""
        face = self.face(key)
        return list(face.values.values()) if isinstance(face, Message) else face.split(", ")

    def direction(self, key: str) -> str:
        return {"_x": self.x, "_y": self.y}.get(key[-2:], "")

    def names(self, key: str) -> list[str]:
        return [*self.face_names(key), *filter(None, [self.direction(key)])]

    def label(self, key: str) -> str:
        """Such as "inside, vertical (top_y)"."""
        return Message("{names} ({layer})", names=joined(self.names(key), ", "), layer=key)


_KNOWN: WeakKeyDictionary[Structure, dict[str, Faces]] = WeakKeyDictionary()


def site_names(structure: Structure) -> Mapping[str, Faces]:
    """By surface. A name is given only if it is true of the whole surface."""
    if structure not in _KNOWN:
        stored, soil = _against(structure.model)
        _KNOWN[structure] = {
            surface.name: Faces(*_faces(structure, index, stored, soil), *_directions(structure, index))
            for index, surface in enumerate(structure.model.surfaces)
        }
    return _KNOWN[structure]


def _against(model: Model) -> tuple[Sides, Sides]:
    """The faces that hold a liquid or a solid, and those in the ground.

    Soil without weight is a load on a plan. Soil on both faces in one case tells nothing: one relieves the other.
    """

    def sides(loads: Iterable[Earth | Liquid | Bulk]) -> Sides:
        return {(name, load.face) for load in loads for name in load.on}

    cases = [sides(load for load in case.loads if isinstance(load, Earth) and load.unit_weight) for case in model.cases]
    soil = {(name, sense) for own in cases for name, sense in own if (name, -sense) not in own}
    liquids = [load for load in model.loads if isinstance(load, Liquid)]
    soil |= sides(load for load in liquids if load.in_ground)
    return sides([*liquids, *(load for load in model.loads if isinstance(load, Bulk))]) - soil, soil


def _faces(structure: Structure, index: int, stored: Sides, soil: Sides) -> list[str]:
    mesh, surface = structure.mesh, structure.model.surfaces[index]
    cells = np.flatnonzero(mesh.surface == index)
    normals, name = mesh.axes[cells, 2], surface.name
    rise = normals[:, 2]
    up = int(np.sign(rise[0])) * bool((rise * np.sign(rise[0]) > SLOPING).all() and np.abs(rise).mean() > STEEP)
    closed = np.array([[_enclosed(mesh, cell, sense) for sense in SENSES] for cell in _samples(structure, cells)])
    inward = _only(*(closed & ~closed[:, ::-1]).all(axis=0))
    in_soil = {sense for sense in SENSES if (name, sense) in soil}
    if any(zone.subgrade.c1 for zone in surface.zones):  # under a base, even one that is drawn face down
        in_soil.add(-inward or -up or -1)
    holding = _only(*((name, sense) in stored and sense not in in_soil for sense in SENSES))
    if not inward and (up or not closed.all()):
        inward = holding
    if not inward and not up and isinstance(surface.shape, Revolved):
        toward_axis = -np.einsum("na,na->n", normals[:, :2], mesh.centres[cells, :2])
        inward = _only((toward_axis < mesh.tolerance).all(), (toward_axis > -mesh.tolerance).all())
    found: list[str] = []
    for sense in SENSES:
        names: list[str] = [Message("upper") if sense == up else Message("lower")] * bool(up)
        if inward and not (up and sense in in_soil):
            names.append(Message("inside") if sense == inward else Message("outside"))
        names = names or [_facing(sense * normals, sense)]
        found.append(joined([*names, Message("soil side") if sense in in_soil else ""], ", "))
    return found


def _only(bottom: object, top: object) -> int:
    """The sense of the one face for which something is true, or 0."""
    return int(bool(top)) - int(bool(bottom))


def _samples(structure: Structure, cells: np.ndarray) -> list[int]:
    """The middle of a flat surface; of another, cells that lie and face as differently as can be."""
    mesh = structure.mesh
    centres = mesh.centres[cells] - np.average(mesh.centres[cells], axis=0, weights=mesh.areas[cells])
    chosen = [int(np.linalg.norm(centres, axis=1).argmin())]
    if not isinstance(mesh.shapes[mesh.surface[cells[0]]], Flat):
        traits = np.c_[centres / max(float(np.abs(centres).max()), mesh.tolerance), mesh.axes[cells, 2]]
        apart = np.full(len(cells), np.inf)
        for _ in range(SAMPLES - 1):
            apart = np.minimum(apart, np.linalg.norm(traits - traits[chosen[-1]], axis=1))
            chosen.append(int(apart.argmax()))
    return [int(cells[row]) for row in chosen]


def _facing(normals: np.ndarray, sense: int) -> str:
    """By the nearest global axis, or failing that by the surface's own."""
    mean = normals.mean(axis=0)
    axis = int(np.abs(mean[:2]).round(6).argmax())
    if (normals[:, axis] * np.sign(mean[axis]) > SLOPING).all():
        return Message("facing {axis}", axis=("+" if mean[axis] > 0 else "−") + "XY"[axis])
    return Message("local {sign}z side", sign="+" if sense > 0 else "−")


def _directions(structure: Structure, index: int) -> list[str]:
    axes = structure.mesh.axes[structure.mesh.surface == index]
    rise = np.abs(axes[:, 2, 2])
    level, wall = bool((rise > PARALLEL).all()), bool((rise < STEEP).all())
    if isinstance(structure.model.surfaces[index].shape, Revolved):
        meridian = Message("vertical") if (rise < SLOPING).all() else Message("meridional")
        return [Message("hoop"), Message("radial") if level else meridian]
    found: list[str] = []
    for bars in (axes[:, 0], axes[:, 1]):
        plan = np.abs(unit(bars * [1, 1, 0] + [0, 0, 1e-9])).min(axis=0)
        if (np.abs(bars[:, 2]) > PARALLEL).all():
            found.append(Message("vertical"))
        elif not wall and plan[:2].max() > PARALLEL:
            found.append(Message("along {axis}", axis="XY"[plan[:2].argmax()]))
        else:
            found.append(Message("horizontal") if not level and (np.abs(bars[:, 2]) < SQUARE).all() else "")
    return found


def _enclosed(mesh: Mesh, cell: int, sense: int) -> bool:
    """Of the face that a cell turns along `sense` times its z.

    One ray leaves the face and four run along it. A slab is enclosed if walls stand all round, or on two sides with
    another slab ahead. A wall must face another, and be closed at both ends, or at neither as in a channel.
    """
    normal = sense * mesh.axes[cell, 2]
    wall = abs(normal[2]) < STEEP
    along = unit(np.cross(UP, normal)) if wall else mesh.axes[cell, 0]
    across = np.cross(normal, along)
    origin = mesh.centres[cell] + 0.13 * mesh.radii[cell] * normal
    ahead, left, right, above, below = _blocked(mesh, origin, np.array([normal, along, -along, across, -across]))
    if wall:
        return bool(ahead and left == right and (left or above or below))
    return bool(int(ahead) + int(left and right) + int(above and below) >= 2)


def _blocked(mesh: Mesh, origin: np.ndarray, rays: np.ndarray) -> np.ndarray:
    """Whether each ray meets a cell. Those that pass near a cell's centre are tried against its sides."""
    to_centres = mesh.centres - origin
    ahead = rays @ to_centres.T
    ray, cell = np.nonzero(np.einsum("ea,ea->e", to_centres, to_centres) - ahead**2 <= 1.01 * mesh.radii**2)
    normals = mesh.axes[cell, 2]
    slant = np.einsum("na,na->n", rays[ray], normals)
    crossing = np.abs(slant) > 1e-6
    distance = np.einsum("na,na->n", to_centres[cell], normals) / np.where(crossing, slant, 1)
    corners = mesh.nodes[mesh.cells[cell]] - (origin + distance[:, None] * rays[ray])[:, None]
    turns = np.einsum("nka,na->nk", np.cross(corners, np.roll(corners, -1, axis=1)), normals)
    within = (turns >= -1e-6 * mesh.radii[cell, None] ** 2).all(axis=1)
    return np.bincount(ray[crossing & within & (distance > 0)], minlength=len(rays)) > 0
