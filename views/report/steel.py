"""The report's tables of the reinforcement: its basis, what is needed, the bars and their quantities."""

from collections.abc import Iterator

from plita.checks.design_report import LAYERS, Reinforcement
from plita.checks.surfaces.faces import site_names
from plita.checks.surfaces.schedule import BENT, HOOPS, bar_schedule
from plita.design.settings import DesignSettings
from plita.fem.results import AnalysisResults
from plita.messages import Message, joined, terms
from plita.units import SCALE
from plita.views.languages import Words
from plita.views.report.blocks import Cell, Table, given, number, place, short, table

RESTRAINTS = {
    "edge": Message("edge restraint"),
    "end": Message("end restraint"),
    "internal": Message("internal restraint"),
}


def _pair(values: tuple[float, float]) -> str:
    return " / ".join(dict.fromkeys(short(round(1e3 * value, 1)) for value in values))


def _basis(basis: DesignSettings, words: Words) -> dict[str, str]:
    concrete, steel, cracks, notation = basis.concrete, basis.steel, basis.cracks, basis.code.notation

    def strengths(**values: float) -> str:
        listed = (f"{notation.get(name, name)}\u00a0=\u00a0{value / 1e3:.5g}" for name, value in values.items())
        return f"{'; '.join(listed)} {words('MPa')}"

    restraint = basis.restraint
    return {
        words("code"): words.clause(basis.code.title),
        words("concrete"): f"{concrete.name}: "
        + strengths(fc=concrete.fc, fct=concrete.fct, fctm=concrete.fct_ser, Ec=concrete.E),
        words("steel"): f"{steel.name}: {strengths(fy=steel.fy)}; Es = {steel.E / 1e3:.0f} {words('MPa')}",
        words("cover, bottom / top (mm)"): _pair(basis.cover),
        words("bar assumed for the required steel (mm)"): _pair(basis.bar),
        words("outer bars"): basis.outer,
        words("method"): words("Wood–Armer" if basis.method == "wood-armer" else "sandwich"),
        words("long-term crack limit (mm)"): short(1e3 * cracks.limit),
        words("short-term crack limit (mm)"): short(1e3 * cracks.short_limit) * basis.code.has_short_term_width,
        words("tightness class"): str(cracks.tightness or ""),
        words("restraint"): words(RESTRAINTS[restraint.kind]) if restraint else "",
        words("effective length, x / y (mm)"): _pair(basis.effective_length) * any(basis.effective_length),
    }


def basis_table(reinforcement: Reinforcement, words: Words) -> list[Table]:
    """A setting that differs between surfaces has a row for each of its values."""
    settings: dict[str, dict[str, list[str]]] = {}
    for surface in reinforcement.surfaces:
        for name, value in _basis(surface.basis, words).items():
            settings.setdefault(name, {}).setdefault(value, []).append(surface.name)
    rows = [
        (name, value, joined(surfaces, ", ") if len(values) > 1 else "")
        for name, values in settings.items()
        for value, surfaces in values.items()
        if value
    ]
    return table(words, "Basis of design", terms("quantity", "value", "on"), rows)


def _needs(fields: AnalysisResults, reinforcement: Reinforcement, words: Words) -> Iterator[tuple[Cell, ...]]:
    def area(value: float) -> Cell:
        return number(SCALE["steel"] * value, 1000)

    for surface in reinforcement.surfaces:
        plate = surface.plate
        for column, (layer, point) in enumerate(zip(LAYERS, plate.required.argmax(axis=0), strict=True)):
            yield (
                surface.name,
                words(site_names(fields.structure)[surface.name].label(layer)),
                area(plate.required[point, column]),
                "" if surface.error is None else area(surface.error[column]),
                "" if plate.provided is None else area(plate.provided[point, column]),
                words("too thin") if plate.too_thin[point] else words(str(plate.governs[point, column])),
                place(fields.points.position[surface.points[point]]),
                reinforcement.combination(plate.combination[point, column]),
            )


def _bars(fields: AnalysisResults, reinforcement: Reinforcement, words: Words) -> Iterator[tuple[Cell, ...]]:
    for surface in reinforcement.surfaces:
        for group in bar_schedule(surface):
            which = surface.name, site_names(fields.structure)[surface.name].label(group.layer)
            area = number(SCALE["steel"] * group.area, 1000)
            if not group.zone:
                base = words("base mesh, given" if group.given else "base mesh")
                yield *which, base, str(group.bars), area, "", "", "", ""
                continue
            zone, bent = words("zone {number}", number=group.zone), f", {words('bent')}" * (group.ends is BENT)
            x, y = ("…".join(short(round(end, 2)) for end in ends) for ends in (group.x, group.y))
            anchorage = HOOPS if group.ends is HOOPS else f"{1e3 * group.anchorage:.0f}{bent}"
            yield *which, zone, f"+\u00a0{group.bars}", area, given(group.count), x, y, anchorage


def steel_tables(fields: AnalysisResults, reinforcement: Reinforcement, words: Words) -> list[Table]:
    needs = terms("surface", "layer", "required (mm²/m)", "± error", "provided (mm²/m)", "set by", "at (m)", "under")
    bars = terms("surface", "layer", "where", "bars", "in all (mm²/m)", "count", "x (m)", "y (m)", "anchorage (mm)")
    note = words(
        "Zones lie in the unfolded surface's axes and include their anchorage. Bent: an edge cuts the anchorage "
        "short, so the bars must bend or run on."
    )
    zoned = any(layout and layout.zones for surface in reinforcement.surfaces for layout in surface.layouts)
    members = [(item.name, words(item.kind), item.bars, item.stirrups) for item in reinforcement.members]
    return [
        *table(words, "Most steel in each layer", needs, _needs(fields, reinforcement, words), most=100),
        *table(words, "Bars", bars, _bars(fields, reinforcement, words), note * zoned, most=200),
        *table(words, "Bars of columns and ribs", terms("name", "kind", "bars", "stirrups"), members),
    ]


def quantities(reinforcement: Reinforcement, words: Words) -> list[Table]:
    parts = [(item.name, item.volume, item.mass) for item in reinforcement.surfaces]
    parts += [(item.name, item.volume, item.mass) for item in reinforcement.members]
    if len(parts) > 1:
        parts.insert(0, (words("Total"), reinforcement.volume, reinforcement.mass))
    rows = [
        (name, number(volume, 10), number(mass, 1000), number(mass / volume, 1000) if volume else "")
        for name, volume, mass in parts
    ]
    note = words("Designed parts only. Straight bars, without laps, bends and waste.")
    return table(words, "Concrete and steel", terms("part", "concrete (m³)", "steel (kg)", "steel (kg/m³)"), rows, note)
