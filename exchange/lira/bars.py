"""A task's bars, with their axes, hinges and offsets, chained into straight beams."""

from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.plates import Grades
from plita.exchange.lira.task import BARS, TRUSSES, Task
from plita.fem.model import Beam, Material, Section
from plita.meshes.geometry import Line, unit
from plita.meshes.merge import components
from plita.messages import Message

NOMINAL = Material("given by stiffness", 3e7)  # turns EF and EI into an area and inertias, and back
USUAL_NU = 0.25  # of a section without Mu: G = 0.4·E
_DESCRIBED = ("Y", "Z", *(f"S{shape}" for shape in range(1, 10)))  # the core and the shape, which the numbers sum up


@dataclass(frozen=True, eq=False)
class Frame:
    """The bars, beam by beam and in order along each."""

    elements: np.ndarray  # (B,) indices among the task's elements
    ends: np.ndarray  # (B, 2) the task's nodes
    axes: np.ndarray  # (B, 3, 3) X1, Y1, Z1
    member: np.ndarray
    beams: tuple[Beam, ...]


def bar_axes(along: np.ndarray, roll: np.ndarray) -> np.ndarray:
    """Before the roll (rad) about X1, Y1 is level and Z1 points up; in a vertical bar Y1 is −Y."""
    vertical = np.hypot(along[:, :1], along[:, 1:2]) < 1e-4
    z = unit(np.cross(along, np.where(vertical, [0, -1.0, 0], unit(np.cross([0, 0, 1.0], along)))))
    y, cos, sin = np.cross(z, along), np.cos(roll)[:, None], np.sin(roll)[:, None]
    return np.stack([along, unit(cos * y + sin * z), unit(cos * z - sin * y)], axis=1)


def read_frame(task: Task, grades: Grades) -> Frame:
    elements = task.of_types(*BARS)
    ends = task.corners[elements, :2]
    run = task.nodes[ends[:, 1]] - task.nodes[ends[:, 0]]
    task.refuse(elements[np.linalg.norm(run, axis=1) < 1e-5], "is a bar of no length", "Join its two nodes.")
    axes = bar_axes(unit(run), task.angles(17, BARS, "a roll of the axes"))
    if task.bending_only:
        skew = np.abs(axes[:, 1, 2] * axes[:, 2, 2]) > 1e-6
        task.refuse(elements[skew], "is rolled, so it bends in the plates' plane too", "Use scheme type 5 and shells.")
    offsets, hinges = _offsets(task, elements, axes), _hinges(task, elements)
    kinds = np.c_[task.stiffness[elements], task.types[elements]]
    alike = np.c_[kinds, np.round(axes.reshape(-1, 9), 4), offsets] + 0.0
    member = _chain(ends, np.unique(alike, axis=0, return_inverse=True)[1].ravel(), hinges)
    order = np.lexsort((np.sum((task.nodes[ends[:, 0]] - task.nodes[0]) * alike[:, 2:5], axis=1), member))
    distinct = np.unique(kinds, axis=0).tolist()
    sections = {(number, kind): _section(task, number, kind, grades) for number, kind in distinct}
    beams = []
    for own in np.split(order, np.flatnonzero(np.diff(member[order])) + 1) if len(order) else []:
        first, last = own[0], own[-1]
        word = Message("column" if abs(axes[first, 0, 2]) > 0.7 else "beam")
        name = Message("{kind}-{number}", kind=word, number=int(elements[first]) + 1)
        path = Line((tuple(task.nodes[ends[first, 0]].tolist()), tuple(task.nodes[ends[last, 1]].tolist())))
        section, material = sections[tuple(kinds[first].tolist())]
        hinged = bool(hinges[first, 0]), bool(hinges[last, 1])
        beams.append(Beam(name, path, section, material, float(offsets[first]), tuple(axes[first, 2].tolist()), hinged))
    return Frame(elements[order], ends[order], axes[order], member[order], tuple(beams))


def _chain(ends: np.ndarray, kind: np.ndarray, hinges: np.ndarray) -> np.ndarray:
    """A beam's number for each bar. A bar continues one of its kind that ends, unhinged, where it starts."""
    if not len(ends):
        return np.empty(0, dtype=int)
    starts, stops = (kind[:, None] * (ends.max() + 1) + ends).T
    _, after, before = np.intersect1d(starts, stops, return_indices=True)
    return components(len(ends), np.c_[before, after][~hinges[before, 1] & ~hinges[after, 0]])


def _section(task: Task, number: int, kind: int, grades: Grades) -> tuple[Section, Material]:
    """A rectangle, numbers, or both. LIRA writes both where factors have altered a shape's stiffness."""
    stiffness, heading = task.stiffnesses[number], task.heading
    numeric = "" in stiffness.fields and kind != 3
    cure = 'Give a rectangle, "S0 E b h", or for type 10 the numbers "EF EIy EIz GIk".'
    stiffness.allow(("S0", "RO", "MU", *(("", *_DESCRIBED) if numeric else ())), cure)
    E, nu, width, height, grade = NOMINAL.E, NOMINAL.nu, 0.0, 0.0, ""
    if "S0" in stiffness.fields or not numeric:
        E, width, height = stiffness.numbers("S0", 3, 3, "E, b and h")
        nu = stiffness.single("MU", USUAL_NU)
        if min(E, width, height) < 1e-9 or not 0 <= nu <= 0.5:
            raise InputError(stiffness.key, "is not a sound section", "Give positive E, b and h, and Mu up to 0.5.")
        width, height = width * heading.section, height * heading.section
        E, grade = E * heading.force / heading.length**2, grades(number)
    if numeric:
        EF, EIy, EIz, GIk = stiffness.numbers("", 1 if kind in TRUSSES else 4, 4, "EF, EIy, EIz and GIk")
        if kind in TRUSSES:  # hinged at both ends, so any bending stiffness will do
            EIy = EIz = GIk = EF * 0.01 / heading.length**2
        if task.bending_only:
            EF, EIz = EF or EIy, EIz or EIy
        if min(EF, EIy, EIz) < 1e-9 or GIk < 0:
            raise InputError(stiffness.key, "has a stiffness of zero or less", "Give positive EF, EIy and EIz.")
        twist = 2 * (1 + nu) * (GIk or 1e-7 * EIy)
        Iy, Iz, J = (value * heading.force * heading.length**2 / E for value in (EIy, EIz, twist))
        section = Section(EF * heading.force / E, Iy, Iz, J, width, height)
    else:
        section = Section.rectangle(width, height)
    weight = stiffness.single("RO", 0) * heading.force / heading.length or 25 * width * height
    return section, Material(Message("stiffness {number}", number=number), E, nu, weight / section.area, grade=grade)


def _offsets(task: Task, elements: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """Rigid arms, written `element 3 x1 x2 y1 y2 z1 z2` in global axes, that shift a whole bar along its Z1."""
    document, offsets = task.document(14), np.zeros(len(elements))
    own = task.per_element(document, BARS, "a rigid offset")
    document.ends_at(8)
    arms, z = document.columns(2, 6).reshape(-1, 3, 2) * task.heading.length, axes[own, 2]
    offsets[own] = np.sum(arms[:, :, 0] * z, axis=1)
    other = np.abs(arms - (offsets[own, None] * z)[..., None]).max(axis=(1, 2), initial=0) > 1e-4
    shifted = offsets[own] != 0
    unknown_axes = (document.columns(1, 1)[:, 0] != 3) & (z[:, 2] < 1 - 1e-9) & shifted
    cure = "Give both ends the same offset along the bar's Z1, in global axes."
    document.refuse(other | unknown_axes, "this rigid offset is not supported", cure)
    document.refuse(shifted & task.bending_only, "an offset stretches the plates", "Use scheme 5 and shells.")
    return offsets


def _hinges(task: Task, elements: np.ndarray) -> np.ndarray:
    """(B, 2). Our hinge frees all three rotations, so a task's is taken only where that comes to the same."""
    document = task.document(2)
    document.ends_at(4)
    element = document.indices(0, len(task.types), "element")
    end, dof = document.integers(1, 2).T
    document.refuse(~np.isin(element, elements), "names an element that is not a bar")
    document.refuse(~np.isin(end, (1, 2)), "names end {} of a bar", shown=end)
    cure = "Free UX, UY and UZ together at that end, or remove the hinge."
    document.refuse(~np.isin(dof, (4, 5, 6)), "a release of degree of freedom {} is not supported", cure, dof)
    document.refuse(document.columns(3, 1) != 0, "an elastic hinge is not supported", cure)
    bar, free = np.searchsorted(elements, element), np.zeros((len(elements), 2, 3), dtype=bool)
    free[bar, end - 1, dof - 4] = True
    free[np.isin(task.types[elements], TRUSSES)] = True
    hinges = free[..., 1] & (free[..., 2] | task.bending_only) & free[..., 0].any(axis=1, keepdims=True)
    document.refuse(~hinges[bar, end - 1], "a hinge that frees only some rotations is not supported", cure)
    return hinges
