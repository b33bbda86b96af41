"""A task's plates and shells as cells with axes, gathered into a few surfaces."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.supports import Restraints, read_restraints
from plita.exchange.lira.task import PLATES, SHELLS, Stiffness, Task
from plita.fem.model import Material, Subgrade, Surface, Zone
from plita.meshes.geometry import Given, area_vectors, axes_from, unit
from plita.meshes.io import check_cells
from plita.meshes.merge import components
from plita.meshes.mesh import drop_unused, find_edges
from plita.messages import Message, joined

MOST_SURFACES = 40  # beyond these, the small ones of each material are reported together
SMOOTH = np.cos(np.radians(25))
ALIGNED = np.cos(np.radians(40))
_FACTORS = ("PLKE", "PLKG", "WLKE", "WLKG")

Grades = Callable[[int], str]  # the concrete class of a stiffness number


@dataclass(frozen=True, eq=False)
class Plates:
    elements: np.ndarray  # (E,) indices among the task's elements
    cells: np.ndarray  # (E, 4) the task's nodes, round the perimeter
    own_axes: np.ndarray  # (E, 3, 3) X1, Y1, Z1, which local loads follow
    axes: np.ndarray  # (E, 3, 3) of the results
    surfaces: tuple[Surface, ...]
    surface: np.ndarray
    zone: np.ndarray
    restraints: Restraints
    warnings: tuple[str, ...]


def round_the_perimeter(zigzag: np.ndarray, triangle: np.ndarray) -> np.ndarray:
    """Nodes, or values at them, (n, 4) from LIRA's order 1-2-4-3 to ours. It is its own inverse."""
    return np.where(triangle[:, None], zigzag[:, [0, 1, 2, 2]], zigzag[:, [0, 1, 3, 2]])


def element_axes(nodes: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """X1 runs from the first node to the second, and Y1 towards the third."""
    return axes_from(unit(area_vectors(nodes, cells)), unit(nodes[cells[:, 1]] - nodes[cells[:, 0]]))


def read_plates(task: Task, grades: Grades, align: bool) -> Plates:
    elements = task.of_types(*PLATES, *SHELLS)
    cells = round_the_perimeter(task.corners[elements], task.corners[elements, 3] < 0)
    _check_shapes(task, elements, cells)
    own_axes = element_axes(task.nodes, cells)
    materials, material, make_up, warnings = _properties(task, elements, grades)
    edges = find_edges(cells)
    one, other = edges.twins()
    pairs = np.c_[edges.cell[one], edges.cell[other]]
    restraints = read_restraints(task, cells)
    piece = material + len(materials) * restraints.body[cells[:, 0]]  # no surface reaches across a hinge
    surface, flat = _gather(task.nodes, cells, own_axes[:, 2], piece, pairs)
    axes = own_axes
    if not task.reinforced:
        angles = task.angles(9, (*PLATES, *SHELLS), "an angle of result axes")[:, None]
        axes = axes_from(axes[:, 2], np.cos(angles) * axes[:, 0] + np.sin(angles) * axes[:, 1])
    a, b = pairs[surface[pairs[:, 0]] == surface[pairs[:, 1]]].T
    mixed = np.unique(surface[a[np.abs(np.sum(axes[a, 0] * axes[b, 0], axis=1)) < ALIGNED]])
    if align:
        level = np.abs(axes[:, 2, 2:]) > 0.9999
        axes = axes_from(axes[:, 2], np.where(level, [1.0, 0, 0], unit(np.cross([0, 0, 1.0], axes[:, 2]))))
    surfaces, zone, counts = [], np.empty(len(cells), dtype=int), Counter[str]()
    for index in range(surface.max() + 1):
        own = np.flatnonzero(surface == index)
        kinds, zone[own] = _commonest_last(make_up[own])
        tilt = abs(axes[own[0], 2, 2])
        word = Message("shell" if not flat[index] else "slab" if tilt > 0.999 else "wall" if tilt < 0.001 else "slope")
        counts[word] += 1
        shape = Given(
            Message("{kind}-{number}", kind=word, number=counts[word]),
            *drop_unused(task.nodes, cells[own]),
            axes[own, 0],
        )
        zones = tuple(Zone((h,), Subgrade(c1, c2)) for h, c1, c2 in kinds.tolist())
        surfaces.append(Surface(shape, materials[material[own[0]]], zones))
    if len(mixed) and not align:
        warnings.append(
            Message(
                "document 9: neighbouring elements of {surfaces} have different axes, and forces and steel follow "
                "each one's own. Align them in LIRA, or set lira.align = true.",
                surfaces=joined((surfaces[index].name for index in mixed), ", "),
            )
        )
    unsure = np.isin(task.types[elements], PLATES) | (make_up[:, 1] > 0)
    if len(down := elements[unsure & (own_axes[:, 2, 2] < -0.999)]):
        warnings.append(
            Message(
                "{key}: Z1 points down in {count} elements, so their bottom face is the upper one. "
                "LIRA may turn them over: check the signs of their local loads, moments and soil pressure.",
                key=task.elements.key(down[0]),
                count=len(down),
            )
        )
    return Plates(elements, cells, own_axes, axes, tuple(surfaces), surface, zone, restraints, tuple(warnings))


def _check_shapes(task: Task, elements: np.ndarray, cells: np.ndarray) -> None:
    """Refuse the first cell that is unsound, finding it by halves."""

    def fault(count: int) -> str:
        try:
            check_cells(task.nodes, cells[:count], "")
        except InputError as error:
            return error.problem
        return ""

    if fault(len(cells)):
        sound = bisect_left(range(len(cells)), True, key=lambda last: bool(fault(last + 1)))
        cure = "Mend it. Nodes go in zig-zag order: 1-2 along one side, then 3-4 the same way along the opposite one."
        task.refuse(elements[sound:], fault(sound + 1), cure)
    sizes = np.linalg.norm(area_vectors(task.nodes, cells), axis=1)
    task.refuse(elements[sizes < 1e-10], "is smaller than 0.01 mm", "Check the coordinates and their unit.")


def _properties(
    task: Task, elements: np.ndarray, grades: Grades
) -> tuple[list[Material], np.ndarray, np.ndarray, list[str]]:
    """The distinct materials, each cell's, its thickness, C1 and C2 (E, 3), and warnings."""
    force, length = task.heading.force, task.heading.length
    numbers, which = np.unique(task.stiffness[elements], return_inverse=True)
    materials: dict[tuple[float, float, float, str], Material] = {}
    keys, rows = [], []
    warnings: list[str] = []
    for number in numbers.tolist():
        stiffness = task.stiffnesses[number]
        E, nu, h, c1, c2 = _plate_stiffness(stiffness, task.bending_only)
        E, weight = E * force / length**2, stiffness.single("RO", 0) * force / length**3 or 25
        keys.append(key := (E, nu, weight, grades(number)))
        materials.setdefault(key, Material(Message("stiffness {number}", number=number), E, nu, weight, grade=key[3]))
        rows.append((h, c1, c2))
        if not (1e6 <= E <= 5e8 and 0.003 <= h * length <= 5):
            warnings.append(
                Message(
                    "{key}: E = {E:.4g} GPa with a thickness of {h:.4g} m is unusual, and was used as given.",
                    key=stiffness.key,
                    E=E / 1e6,
                    h=h * length,
                )
            )
    make_up = np.array(rows)[which]
    cure = "Subgrade moduli stand after E, ν and h for type 13 alone; give them in document 19."
    task.refuse(elements[make_up[:, 1:].any(axis=1) & (task.types[elements] != 13)], "has too long a stiffness", cure)
    warnings += _add_subgrade(task, make_up)
    index = {key: place for place, key in enumerate(materials)}
    scaled = make_up * [length, force / length**3, force / length]
    return list(materials.values()), np.array([index[key] for key in keys])[which], scaled, warnings


def _plate_stiffness(stiffness: Stiffness, bending_only: bool) -> list[float]:
    word = "GEI" if "GEI" in stiffness.fields else ""
    stiffness.allow((word, "RO", *_FACTORS), 'Give an isotropic plate: "GEI E ν h".')
    E, nu, h, c1, c2 = [*stiffness.numbers(word, 3, 3 if word else 5, "E, ν and h"), 0, 0][:5]
    factors = {stiffness.single(name, 1) for name in (_FACTORS[:2] if bending_only else _FACTORS)}
    if len(factors) > 1:
        raise InputError(stiffness.key, "unequal factors on the stiffness are not supported", "Make them equal.")
    E *= factors.pop()
    if min(E, h) < 1e-9 or not 0 <= nu < 0.5 or min(c1, c2, stiffness.single("RO", 0)) < 0:
        cure = "E and h must be positive, ν from 0 to below 0.5, and nothing negative."
        raise InputError(stiffness.key, f"gives E = {E:g}, ν = {nu:g}, h = {h:g}", cure)
    return [E, nu, h, c1, c2]


def _add_subgrade(task: Task, make_up: np.ndarray) -> list[str]:
    document = task.document(19)
    own = task.per_element(document, (*PLATES, *SHELLS), "a subgrade")
    document.ends_at(4)
    c1, c2, across = document.columns(1, 3).T
    document.refuse((c1 < 0) | (c2 < 0), "gives a negative subgrade modulus")
    document.refuse((across != c2) & (across != 0), "a C2 that differs by direction is not supported", "Give one C2.")
    document.refuse(make_up[own, 1:] > 0, "gives a subgrade to an element whose stiffness has one", "Keep one.")
    make_up[own, 1:] = np.c_[c1, c2]
    once = map(document.key, np.flatnonzero(across != c2)[:1])
    return [Message("{key}: C2 is given once, and was used in both directions.", key=key) for key in once]


def _gather(
    nodes: np.ndarray, cells: np.ndarray, normals: np.ndarray, material: np.ndarray, pairs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's surface, a plane or a smooth sheet of one material, and which surfaces are flat."""
    a, b = pairs.T
    sheet = components(len(cells), pairs[(material[a] == material[b]) & (np.sum(normals[a] * normals[b], 1) > SMOOTH)])
    first = np.unique(sheet, return_index=True)[1][sheet]
    plane = np.c_[np.round(normals, 3), np.round(np.sum(normals * nodes[cells[:, 0]], axis=1), 2)][first] + 0.0
    curved = (np.bincount(sheet, np.sum(normals * normals[first], axis=1) < 0.9999) > 0)[sheet]
    label = np.unique(np.c_[material, plane, curved * (sheet + 1)], axis=0, return_inverse=True)[1].ravel()
    large = np.argsort(-np.bincount(label), kind="stable")[:MOST_SURFACES]
    small = ~np.isin(label, large)
    _, first, label = np.unique(np.where(small, -1 - material, label), return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[label], ~(curved | small)[np.sort(first)]


def _commonest_last(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows, and each row's place among them."""
    kinds, which, counts = np.unique(rows, axis=0, return_inverse=True, return_counts=True)
    order = np.argsort(counts, kind="stable")
    return kinds[order], np.argsort(order)[which.ravel()]
