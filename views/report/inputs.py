"""The report's account of the model: geometry, materials, supports and joints."""

from collections.abc import Iterator

import numpy as np

from plita.checks.surfaces.faces import site_names
from plita.fem.model import DOFS, Model, Subgrade, Support
from plita.fem.structure import Structure
from plita.meshes.geometry import Flat, Line, Place, Plane, Revolved, Ring, Shape, Spot
from plita.messages import joined, terms
from plita.views.languages import Words
from plita.views.pictures.model_sketch import fixed_freedoms, support_kind
from plita.views.report.blocks import Cell, Table, given, number, place, places, short, table

MOST_ZONES = 10  # with more, a surface has one row of ranges


def _shape(shape: Shape, words: Words) -> str:
    if isinstance(shape, Flat):
        return places(shape.corners) + (f"; {words('openings')}: {len(shape.openings)}" if shape.openings else "")
    if isinstance(shape, Revolved):
        return f"{words('profile (r, Z)')}: {places(shape.profile)}"
    return words("given mesh")


def _place(where: Place, words: Words) -> str:
    match where:
        case Spot():
            return f"({place(where.at)})"
        case Line():
            return places(np.array(where.points))
        case Plane():
            return f"{'XYZ'[where.axis]} = {short(where.level)}"
        case Ring():
            return f"r = {place([where.radius])}, Z = {place([where.level])}"
    return f"{words('group')} {words.name(where.name)}"


def _bedding(bedding: Subgrade, words: Words) -> str:
    moduli = (("C1", bedding.c1, "kN/m³"), ("C2", bedding.c2, "kN/m"), ("Cxy", bedding.horizontal, "kN/m³"))
    parts = [f"{name} = {short(float(f'{value:.5g}'))} {words(unit)}" for name, value, unit in moduli if value]
    parts += [words("may lift off")] * bedding.lift_off + [words("acts beyond the edge")] * bedding.beyond_edge
    return "; ".join(parts)


def _span(values: list[float]) -> str:
    return "…".join(dict.fromkeys(short(float(f"{value:.5g}")) for value in (min(values), max(values))))


def _surfaces(structure: Structure, words: Words) -> Iterator[tuple[Cell, ...]]:
    areas = np.bincount(structure.mesh.surface, structure.mesh.areas)
    for surface, area in zip(structure.model.surfaces, areas, strict=True):
        if len(surface.zones) > MOST_ZONES:
            thickness = _span([1e3 * value for zone in surface.zones for value in zone.thickness])
            c1, c2 = ([getattr(zone.subgrade, name) for zone in surface.zones] for name in ("c1", "c2"))
            bedding = [f"C1 = {_span(c1)} {words('kN/m³')}"] * any(c1) + [f"C2 = {_span(c2)} {words('kN/m')}"] * any(c2)
            bedding += [words("may lift off")] * any(zone.subgrade.lift_off for zone in surface.zones)
            shape = f"{_shape(surface.shape, words)}; {words('zones')}: {len(surface.zones)}"
            yield surface.name, shape, number(area), surface.material.name, thickness, "; ".join(bedding)
            continue
        for index, zone in enumerate(surface.zones[-1:] + surface.zones[:-1]):
            thickness = " → ".join(short(1e3 * value) for value in zone.thickness)
            own = (surface.name, _shape(surface.shape, words), number(area), surface.material.name)
            if index:
                corners = surface.shape.zones[index - 1 : index] if isinstance(surface.shape, Flat) else ()
                name = words("{name}, zone {number}", name=surface.name, number=index)
                own = (name, "".join(map(places, corners)), "", "")
            uniform = len(zone.thickness) == 1
            yield (*own, given(1e3 * zone.thickness[0]) if uniform else thickness, _bedding(zone.subgrade, words))


def _support(support: Support, words: Words) -> tuple[Cell, ...]:
    springs = "; ".join(f"{name} {short(k)}" for name, k in zip(DOFS, support.springs, strict=True) if k)
    return support.name, _place(support.place, words), words(support_kind(support)), fixed_freedoms(support), springs


def file_names(model: Model, words: Words) -> list[Table]:
    """A model file, the advice and the CSV files know the parts and cases by their English names."""
    names = dict.fromkeys(item.name for items in (model.surfaces, model.beams, model.cases) for item in items)
    rows = [(name, f'"{name}"') for name in names if words.name(name) != name]
    return table(words, "Names in the model file", terms("in this report", "in the file"), rows, most=30)


def model_tables(structure: Structure, words: Words) -> list[Table]:
    model = structure.model
    materials = dict.fromkeys([*(item.material for item in model.surfaces), *(item.material for item in model.beams)])
    beams = [
        (
            beam.name,
            _place(beam.path, words),
            beam.material.name,
            f"{short(1e3 * beam.section.width)} × {short(1e3 * beam.section.height)}" if beam.section.width else "",
            number(1e4 * beam.section.area),
            given(1e3 * beam.offset) if beam.offset else "",
            ", ".join(end for end, hinged in zip((words("start"), words("end")), beam.hinges, strict=True) if hinged),
        )
        for beam in model.beams
    ]
    joints = [
        (
            joined(joint.free, ", "),
            joined(joint.base, ", "),
            words("sliding joint") if joint.sliding else words("hinge"),
            "" if joint.shear is None else given(joint.shear),
        )
        for joint in model.joints
    ]
    headings = terms("surface", "corners (m)", "area (m²)", "material", "thickness (mm)", "subgrade")
    tables = table(words, "Surfaces", headings, _surfaces(structure, words))

    headings = terms("surface", "the face top (+z)", "the face bottom (−z)", "bars along x", "bars along y")
    faces = ((name, *map(words, (own.top, own.bottom, own.x, own.y))) for name, own in site_names(structure).items())
    note = words("The keys top and bottom mean a surface's own +z and −z, whichever way it stands.")
    tables += table(words, "Faces and bars as they are called on site", headings, faces, note)

    headings = terms("material", "class", "E (GPa)", "ν", "unit weight (kN/m³)", "α (10⁻⁶/°C)")
    rows = ((m.name, m.grade, *map(given, (m.E / 1e6, m.nu, m.unit_weight, 1e6 * m.alpha))) for m in materials)
    tables += table(words, "Materials", headings, rows)

    headings = terms("name", "at (m)", "kind", "fixed", "springs, in kN, m and rad")
    tables += table(words, "Supports", headings, (_support(support, words) for support in model.supports), most=30)

    headings = terms("name", "path (m)", "material", "b × h (mm)", "A (cm²)", "offset (mm)", "hinges")
    tables += table(words, "Beams and columns", headings, beams, most=30)
    return tables + table(words, "Joints", terms("surface", "joined to", "kind", "dowels (kN/m²)"), joints)
