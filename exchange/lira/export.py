"""A solved model as a text task: the very same mesh, supports and loads, in t and m."""

import re
from collections.abc import Iterable

import numpy as np

from plita.exchange.lira.bars import bar_axes
from plita.exchange.lira.exported_loads import load_rows
from plita.exchange.lira.header import USUAL_UNITS
from plita.exchange.lira.numbering import Numbering, load_numbers, number_task
from plita.exchange.lira.plates import element_axes, round_the_perimeter
from plita.exchange.lira.task import IN_PLANE
from plita.fem.model import Section
from plita.fem.static import Solution
from plita.fem.structure import Structure
from plita.inputs.units import TONNE_FORCE

# By thin or thick, and then rectangle, triangle, quadrilateral.
_PLATES, _SHELLS = np.array([[11, 12, 19], [15, 16, 17]]), np.array([[41, 42, 44], [45, 46, 47]])
_SMOOTHING = "Read back, smoothed forces may differ there, and so may shears in all but thin rectangles."


def write_task(solution: Solution) -> tuple[str, list[str]]:
    """The task's text, and remarks on what it could not carry."""
    structure, mesh = solution.structure, solution.structure.mesh
    numbering, plane = number_task(mesh, structure.ties.original), _is_plate(solution)
    springs = _springs(solution) * ~(IN_PLANE & plane)
    stiffnesses = [*_plate_stiffnesses(structure), *_bar_stiffnesses(structure)]
    stiffnesses += [_fields(row / TONNE_FORCE) for row in springs[springs.any(axis=1)]]
    distinct = {text: number for number, text in enumerate(dict.fromkeys(stiffnesses), 1)}
    loads, values, remarks = load_rows(solution, numbering, plane)
    unrolled = bar_axes(structure.bars.axes[:, 0], 0 * structure.bars.length)
    documents = {
        0: _heading(solution, plane),
        1: _elements(structure, numbering, plane, springs, [distinct[text] for text in stiffnesses]),
        2: _hinges(structure, numbering),
        3: [f"{number} {text}" for text, number in distinct.items()],
        4: [_fields(point, 14) for point in mesh.nodes[numbering.written]],
        5: _restraints(solution, numbering, plane),
        6: [" ".join(map(str, row)) for row in loads.tolist()],
        7: [f"{number} {text}" for number, text in enumerate(values, 1)],
        9: _turns(numbering.cells, element_axes(mesh.nodes, mesh.cells)[:, :2], mesh.axes[:, 0]),
        14: _offsets(structure, numbering),
        17: _turns(numbering.bars, unrolled[:, 1:], structure.bars.axes[:, 1]),
        19: _subgrade(structure, numbering),
    }
    text = "".join(f"( {number}/\n" + "/\n".join(rows) + "/\n)\n" for number, rows in documents.items() if rows)
    return text, [*_losses(solution, numbering, plane), *remarks]


def _fields(values: Iterable[float], digits: int = 12) -> str:
    return " ".join(f"{value + 0:.{digits}g}" for value in values)


def _name(text: str) -> str:
    return " ".join(re.sub(r"[^\w+-]", " ", text).split())[:80]


def _is_plate(solution: Solution) -> bool:
    """Whether scheme type 3 will do: one level slab, facing up, that nothing stretches."""
    structure, mesh = solution.structure, solution.structure.mesh
    forces = np.abs(solution.loading.forces.reshape(-1, 6)).max(axis=0)
    upright = np.abs(structure.bars.axes[:, 1, 2] * structure.bars.axes[:, 2, 2]) < 1e-9
    level = np.ptp(mesh.nodes[:, 2]) < 1e-9 and (mesh.axes[:, 2, 2] > 0).all() and upright.all()
    return bool(level and not structure.bars.offset.any() and forces[IN_PLANE].max() <= 1e-12 * forces.max())


def _heading(solution: Solution, plane: bool) -> list[str]:
    model = solution.structure.model
    names = " ".join(f"{number}: {_name(name) or number};" for name, number in load_numbers(model.cases).items())
    return [f"1; {_name(model.title) or 'PLITA'}", f"2; {3 if plane else 5}", f"33; {USUAL_UNITS}", f"39; {names}"]


def _plate_stiffnesses(structure: Structure) -> list[str]:
    materials = [surface.material for surface in structure.model.surfaces]
    kinds, which = np.unique(np.c_[structure.mesh.surface, structure.thickness], axis=0, return_inverse=True)
    texts = [
        f"GEI {_fields([material.E / TONNE_FORCE, material.nu, h])} RO {_fields([material.unit_weight / TONNE_FORCE])}"
        for surface, h in kinds.tolist()
        for material in [materials[int(surface)]]
    ]
    return np.array(texts)[which.ravel()].tolist()


def _bar_stiffnesses(structure: Structure) -> list[str]:
    texts = []
    for beam in structure.model.beams:
        section, material, E = beam.section, beam.material, beam.material.E / TONNE_FORCE
        twist = section.J / (2 * (1 + material.nu))
        records = [f"RO {_fields([material.unit_weight * section.area / TONNE_FORCE])}"]
        if section.width:
            shape = f"S0 {_fields([E, 100 * section.width, 100 * section.height])}"
            records = [shape, *records, f"Mu {material.nu:.12g}"]
        if not section.width or section != Section.rectangle(section.width, section.height):
            records.insert(0, _fields([E * section.area, E * section.Iy, E * section.Iz, E * twist, 0, 0]))
        texts.append("/ 0 ".join(records))
    return [texts[member] for member in structure.mesh.member.tolist()]


def _springs(solution: Solution) -> np.ndarray:
    """(N, 6): the supports' springs, and the horizontal subgrade shared among the nodes."""
    mesh, springs = solution.structure.mesh, solution.supports.springs.copy()
    shares = solution.structure.per_cell(lambda _, zone: zone.subgrade.horizontal) * mesh.areas / mesh.corners
    cell, corner = np.nonzero((np.arange(4) < mesh.corners[:, None]) & (shares[:, None] > 0))
    np.add.at(springs[:, :3], mesh.cells[cell, corner], shares[cell, None] * np.round(1 - mesh.axes[cell, 2] ** 2, 9))
    return springs


def _elements(
    structure: Structure, numbering: Numbering, plane: bool, springs: np.ndarray, stiffness: list[int]
) -> list[str]:
    mesh = structure.mesh
    sides = np.roll(mesh.nodes[mesh.cells], -1, axis=1) - mesh.nodes[mesh.cells]
    square = np.abs(np.sum(sides * np.roll(sides, 1, axis=1), axis=2)).max(axis=1) < 1e-7 * mesh.areas
    shape = np.where(mesh.corners == 3, 1, np.where(square, 0, 2))
    types = (_PLATES if plane else _SHELLS)[int(structure.model.meshing.thick), shape]
    corners = numbering.nodes[round_the_perimeter(mesh.cells, mesh.corners == 3)].tolist()
    rows = [(kind, nodes[:count]) for kind, nodes, count in zip(types.tolist(), corners, mesh.corners, strict=True)]
    rows += [(10, ends) for ends in numbering.nodes[mesh.bars].tolist()]
    order = np.argsort(np.concatenate([numbering.cells, numbering.bars])).tolist()
    rows += [(56, [node]) for node in numbering.nodes[springs.any(axis=1)].tolist()]
    order += range(len(order), len(rows))
    return [" ".join(map(str, [rows[index][0], stiffness[index], *rows[index][1]])) for index in order]


def _hinges(structure: Structure, numbering: Numbering) -> list[str]:
    bar, end = np.nonzero(~np.isin(structure.mesh.bars, numbering.written))
    ends = zip(numbering.bars[bar].tolist(), (end + 1).tolist(), strict=True)
    return [f"{element} {own} {dof} 0" for element, own in ends for dof in (4, 5, 6)]


def _restraints(solution: Solution, numbering: Numbering, plane: bool) -> list[str]:
    """Fixed dofs, and then the joints: a node with dofs, followed by those that share them."""

    def row(node: int, dofs: np.ndarray) -> str:
        return " ".join(map(str, [numbering.nodes[node], *(np.flatnonzero(dofs) + 1)]))

    ties, kept = solution.structure.ties, ~(IN_PLANE & plane)
    fixed = solution.supports.fixed & kept
    rows = [row(node, fixed[node]) for node in numbering.written[fixed[numbering.written].any(axis=1)]]
    split = numbering.written[ties.original[numbering.written] != numbering.written]
    tied = np.zeros_like(fixed)  # in global axes: a dof is tied unless some sliding has a share in it
    tied[split, :3] = (abs(ties.absolute) @ ~ties.tied * 1.0).reshape(-1, 6)[split, :3] < 1 + 1e-6
    for base in np.unique(ties.original[split]).tolist():
        own = split[ties.original[split] == base]
        for followers in np.unique(tied[own] & kept, axis=1).T:
            if followers.any():
                dofs = (followers == (tied[own] & kept).T).all(axis=1)
                rows += [row(base, dofs), *map(str, numbering.nodes[own[followers]])]
    return rows


def _turns(numbers: np.ndarray, pairs: np.ndarray, wanted: np.ndarray) -> list[str]:
    """The angles from the first of each pair of axes, towards the second, to the wanted one."""
    cos, sin = np.einsum("nab,nb->an", pairs, wanted)
    angles = np.round(np.degrees(np.arctan2(sin, cos)), 9)
    return [f"{numbers[index]} {angles[index]:.12g}" for index in np.flatnonzero(angles)]


def _offsets(structure: Structure, numbering: Numbering) -> list[str]:
    arms = np.repeat(structure.bars.offset[:, None] * structure.bars.axes[:, 2], 2, axis=1)
    return [f"{numbering.bars[bar]} 3 {_fields(arms[bar])}" for bar in np.flatnonzero(structure.bars.offset)]


def _subgrade(structure: Structure, numbering: Numbering) -> list[str]:
    c1 = structure.per_cell(lambda _, zone: zone.subgrade.c1) / TONNE_FORCE
    c2 = structure.per_cell(lambda _, zone: zone.subgrade.c2) / TONNE_FORCE
    return [f"{numbering.cells[cell]} {_fields([c1[cell], c2[cell], c2[cell]])}" for cell in np.flatnonzero(c1 + c2)]


def _losses(solution: Solution, numbering: Numbering, plane: bool) -> list[str]:
    """What a task cannot carry of the structure, in words."""
    structure, supports = solution.structure, solution.supports
    model, mesh, thick = structure.model, structure.mesh, structure.model.meshing.thick
    zones = [zone for surface in model.surfaces for zone in surface.zones]
    tapered = any(len(set(zone.thickness)) > 1 for zone in zones)
    beds = [zone.subgrade for zone in zones]
    sliding = [joint for joint in model.joints if joint.sliding]
    slides = sliding and not plane
    spins = any(all(beam.hinges) for beam in model.beams)
    renumbered = (mesh.numbered("nodes") != numbering.nodes)[numbering.written].any()
    renumbered |= (mesh.numbered("cells") != numbering.cells).any() or (mesh.numbered("bars") != numbering.bars).any()
    held = (supports.fixed | (supports.springs > 0)).any(axis=0)[:3] | (IN_PLANE[:3] & plane)
    held |= (np.abs(mesh.axes[structure.per_cell(lambda _, zone: zone.subgrade.c1) > 0, 2]) > 1e-6).any(axis=0)
    loose = "" if any(bed.horizontal for bed in beds) else " or ".join(np.array(list("XYZ"))[~held])
    remarks = {
        "combinations: a task does not hold them, nor design data. Enter them in LIRA.": model.combinations,
        "bedding: lift-off is not carried over; the task's subgrade pulls as well.": any(bed.lift_off for bed in beds),
        "bedding: the soil beyond the edges is left out.": any(bed.beyond_edge and bed.c2 for bed in beds),
        "bedding: the horizontal one became springs at the nodes.": any(bed.horizontal for bed in beds) and not plane,
        f"thickness: a taper became steps, one to an element. {_SMOOTHING}": tapered,
        f"cases: line loads became nodal ones. {_SMOOTHING}": model.loaded_lines,
        "joints: sliding ones became coupled nodes in document 5, which Plita does not read back.": slides,
        "joints: one that slides askew of X, Y and Z is left free along each axis that it has a share in.": slides,
        "joints: the dowels' stiffness is left out.": any(joint.shear for joint in sliding),
        "modes: frequencies and buckling are not asked for in the task.": model.modes,
        "second_order: the task is linear.": model.second_order,
        "beams: one with two hinges can spin about its axis; if LIRA objects, restore UX at one end.": spins,
        "beams: they meet surfaces at one node, not over their section, so the joints are softer than in Plita. "
        "Add rigid bodies in LIRA.": structure.coupling.ends.count_nonzero(),
        "beams: LIRA's bars do not deform in shear, as those of the thick theory do.": thick and model.beams,
        f"supports: none holds {loose}. LIRA may need one, which shifts the displacements as a whole.": loose,
        "numbers: the gaps in the numbers of nodes and elements were closed.": renumbered,
    }
    return [remark for remark, applies in remarks.items() if applies]
