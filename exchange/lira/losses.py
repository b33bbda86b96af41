"""What a text task cannot carry of a model's structure, in words."""

import numpy as np

from plita.exchange.lira.numbering import Numbering
from plita.exchange.lira.task import IN_PLANE
from plita.fem.static import Solution

_SMOOTHING = "Read back, smoothed forces may differ there, and so may shears in all but thin rectangles."


def losses(solution: Solution, numbering: Numbering, plane: bool) -> list[str]:
    structure, supports = solution.structure, solution.supports
    model, mesh = structure.model, structure.mesh
    zones = [zone for surface in model.surfaces for zone in surface.zones]
    tapered = any(len(set(zone.thickness)) > 1 for zone in zones)
    beds = [zone.subgrade for zone in zones]
    sliding = [joint for joint in model.joints if joint.sliding]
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
        "joints: sliding ones became coupled nodes in document 5, which Plita does not read back.": sliding
        and not plane,
        "joints: one that slides askew of X, Y and Z is left free along each axis that it has a share in.": sliding
        and not plane,
        "joints: the dowels' stiffness is left out.": any(joint.shear for joint in sliding),
        "modes: frequencies and buckling are not asked for in the task.": model.modes,
        "second_order: the task is linear.": model.second_order,
        "beams: one with two hinges can spin about its axis; if LIRA objects, restore UX at one end.": any(
            all(beam.hinges) for beam in model.beams
        ),
        "beams: they meet surfaces at one node, not over their section, so the joints are softer than in Plita. "
        "Add rigid bodies in LIRA.": structure.coupling.ends.count_nonzero(),
        "beams: LIRA's bars do not deform in shear, as those of the thick theory do.": model.meshing.thick
        and model.beams,
        f"supports: none holds {loose}. LIRA may need one, which shifts the displacements as a whole.": loose,
        "numbers: the gaps in the numbers of nodes and elements were closed.": renumbered,
    }
    return [remark for remark, applies in remarks.items() if applies]
