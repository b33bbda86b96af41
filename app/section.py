"""Design or check one metre of wall or slab, as a plate that spans one way."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from plita.design.calculation import SLACK, Calculation
from plita.design.explain import explain_point
from plita.design.notes import Omission, closest_spacing
from plita.design.plate import PlateDesign, design_plate, gather
from plita.design.settings import DesignSettings, ProvidedRebar
from plita.design.strips import Array
from plita.errors import in_file
from plita.inputs.section import Face, SectionFile
from plita.inputs.validation import FORMAT, check_format, read_toml, validate

FACES = {"bottom": 0, "top": 2}  # their layers
SPACINGS = np.array([250, 225, 200, 175, 160, 150, 140, 125, 110, 100, 90, 80, 75, 70, 60, 50, 45, 40, 35]) / 1e3
CURES = {
    "strength": "Give forces.ultimate.",
    "crack width": "Give forces.long_term.",
    "tightness": "Give forces.long_term.",
}
CROWDED = "The steel that is needed does not fit in one row of these bars. Use a thicker bar."


@dataclass(frozen=True)
class SectionResult:
    """`summary` is the JSON, `text` the worked calculation and `workings` the same as data."""

    ok: bool
    warnings: tuple[str, ...]  # about the input; the notes on the design are in the summary and the text
    summary: dict[str, Any]
    text: str
    workings: tuple[Calculation, ...]
    unchecked: tuple[dict[str, str], ...] = ()  # checks that apply and were not made: check, subject, why, cure


def check_section(source: str | PathLike[str] | Mapping[str, Any]) -> SectionResult:
    """Design or check the section of a file, or of a mapping with the file's keys."""
    with in_file(source):
        data = source if isinstance(source, Mapping) else read_toml(Path(source))
        check_format(data)
        file, warnings = validate(SectionFile, data)
        return _solve(file, warnings + file.unused())


def _solve(file: SectionFile, warnings: list[str]) -> SectionResult:
    basis, sets = file.basis(), dict(file.forces)
    rows = [[f.M, 0, 0, f.N, 0, 0, getattr(f, "Q", 0), 0] if f else [] for f in sets.values()]
    ultimate, long_term, total = (np.array(row, float).reshape(-1, 1, 8) for row in rows)
    ultimate *= file.reliability_factor
    for service in (long_term, total) if basis.code.reliability.in_service else ():
        service *= file.reliability_factor
    diameter = np.repeat(basis.bar, 2)

    def check(spacings: Array | None) -> PlateDesign:
        count = 1 if spacings is None else len(spacings)
        forces = [np.repeat(each, count, axis=1) for each in (ultimate, long_term, total)]
        bars = None if spacings is None else ProvidedRebar(diameter, spacings)
        return design_plate(basis, np.full(count, file.thickness), *forces, provided=bars)

    # Of the spacings that give the required steel, take the lightest pair that fails the fewest checks.
    required = check(None).required[0]
    options = [_options(basis, file, getattr(file, face), required[layer]) for face, layer in FACES.items()]
    pairs = np.array([[bottom, 0, top, 0] for bottom in options[0] for top in options[1]], float)
    tried = check(pairs)
    failures = np.sum([each.by_layer > SLACK for each in tried.checks.values()], axis=(0, 2))
    spacing = pairs[[np.lexsort((np.asarray(tried.provided).sum(axis=1), failures))[0]]]

    design, names = check(spacing), [name for name, forces in sets.items() if forces]
    bars = ProvidedRebar(diameter, spacing)
    workings = explain_point(basis, gather(basis, file.thickness, ultimate, long_term, total, provided=bars), names)
    summary = _summary(file, basis, design, spacing[0], warnings)
    text = _text(file, basis, summary, workings)
    return SectionResult(design.ok, tuple(warnings), summary, text, workings, tuple(summary["unchecked"]))


def _unchecked(file: SectionFile, design: PlateDesign) -> list[dict[str, str]]:
    """With cures in the words of a section file."""
    found = [replace(item, cure=CURES.get(item.check, item.cure)) for item in design.unchecked]
    ultimate = file.forces.ultimate
    if ultimate and ultimate.M and "Q" not in ultimate.model_fields_set:
        found.append(Omission("shear", "No shear is given.", "Give Q in forces.ultimate, or Q = 0 if there is none."))
    if ultimate and file.defaults(file.conditions) != file.defaults(replace(file.conditions, sustained=True)):
        why = "No load is known to last, so the concrete has its full strength, not the 0.9 of it for sustained load."
        found.append(Omission("strength", why, "Give forces.long_term, or working_factor."))
    return [{"check": item.check, "subject": "", "why": item.why, "cure": item.cure} for item in found]


def _options(basis: DesignSettings, file: SectionFile, face: Face | None, required: float) -> list[float]:
    if face is None or face.spacing:
        return [(face and face.spacing) or 0.0]
    closest = closest_spacing(np.array(face.bar))
    allowed = SPACINGS[(closest <= SPACINGS) & (basis.code.widest_spacing(np.array(file.thickness)) >= SPACINGS)]
    enough = allowed[np.pi / 4 * face.bar**2 / allowed >= required]
    return list(enough) or list(allowed[-1:]) or [float(closest)]


def _summary(
    file: SectionFile, basis: DesignSettings, design: PlateDesign, spacing: Array, warnings: list[str]
) -> dict[str, Any]:
    def by_face(values: Any, scale: float) -> dict[str, float]:
        return {face: float(np.ravel(values)[layer] * scale) for face, layer in FACES.items()}

    needed, provided = by_face(design.required, 1e6), by_face(design.provided, 1e6)
    notes = [*design.notes, *(file.defaults_taken(file.conditions) if file.forces.ultimate else ())]
    notes += [basis.code.reliability.note(file.reliability_factor)] * (file.reliability_factor != 1)
    for name in FACES if not design.ok else ():
        face = getattr(file, name)
        if needed[name] > provided[name] and not face:
            notes.append(f"The {name} face needs steel and has none. Add {name} = {{ cover = …, bar = … }}.")
        elif needed[name] > provided[name] and not face.spacing and CROWDED not in notes:
            notes.append(CROWDED)
    summary = {
        "format": FORMAT,
        "ok": design.ok,
        "required": by_face(design.strength, 1e6),
        "minimum": by_face(design.minimum, 1e6),
        "needed": needed,
        "provided": provided,
        "spacing": {face: value or None for face, value in by_face(spacing, 1e3).items()},
        "crack": _crack(design) if file.forces.long_term else None,
        "checks": {name: float(check.utilisation[0]) for name, check in design.checks.items()},
        "unchecked": _unchecked(file, design),
        "notes": notes,
        "warnings": warnings,
    }
    if file.cracks.head:
        limits = basis.code.tightness_limits(np.array(file.thickness), np.array(file.cracks.head))
        summary["tightness"] = {"class": basis.cracks.tightness} | {key: 1e3 * float(at) for key, at in limits.items()}
    return summary


def _crack(design: PlateDesign) -> dict[str, Any]:
    """The long-term crack of the face that is nearer to its limit."""
    face = max(FACES, key=lambda face: round(design.checks["crack width"].by_layer[0, FACES[face]], 9))
    at = (0, FACES[face])
    is_open = design.crack_width[at] > 0
    is_held = is_open and np.asarray(design.provided)[at] > 0  # a face without bars has no such figures
    return {
        "face": face if is_open else None,
        "width": 1e3 * float(design.crack_width[at]) if is_held or not is_open else None,
        "limit": 1e3 * float(design.crack_limit[at]),
        "steel_stress": float(design.steel_stress[at]) / 1e3 if is_held else None,
        "x": 1e3 * float(design.compression_zone[at]) if is_held else None,
        "spacing": (1e3 * float(design.crack_spacing[at]) or None) if is_held else None,
    }


def _text(file: SectionFile, basis: DesignSettings, summary: dict[str, Any], workings: tuple[Calculation, ...]) -> str:
    title = "".join(letter if letter.isprintable() else " " for letter in file.title)
    lines = [title] if title else []
    lines += [f"{basis.code.title}: {basis.concrete.name}, {basis.steel.name}, {file.thickness * 1e3:g} mm thick", ""]
    lines.append(f"{'mm²/m':8}{'strength':>10}{'minimum':>10}{'needed':>10}{'provided':>10}  bars")
    for name in FACES:
        face, bars = getattr(file, name), "none"
        if face:
            bars = f"Ø{face.bar * 1e3:g} at {summary['spacing'][name]:g} mm" + ("" if face.spacing else " (chosen)")
        areas = "".join(f"{summary[key][name]:10.0f}" for key in ("required", "minimum", "needed", "provided"))
        lines.append(f"{name:8}{areas}  {bars}")
    lines.append("")
    checks = summary["checks"].items()
    lines += [f"{name:24}{used:7.0%}  {'holds' if used <= SLACK else 'FAILS'}" for name, used in checks if used]
    lines += [f"NOT CHECKED {item['check']}. {item['why']} {item['cure']}" for item in summary["unchecked"]]
    lines += [f"Note: {note}" for note in summary["notes"]]
    failed = ", ".join(name for name, used in checks if used > SLACK)
    verdict = f"The section FAILS: {failed}." if failed else "Every check holds."
    if missing := ", ".join(dict.fromkeys(item["check"] for item in summary["unchecked"])):
        opening = verdict if failed else "The verdict is incomplete. None of the checks that were made fails."
        verdict = f"{opening} NOT CHECKED: {missing}."
    return "\n\n".join(["\n".join(lines), *(working.text for working in workings), verdict])
