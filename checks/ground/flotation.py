"""Whether a structure can float, and which cases then hold and lift it if the file does not say."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from plita.checks.ground.face_down import cure_for, drawn_face_down
from plita.checks.ground.real_loads import RealLoads
from plita.checks.ground.stability import check_stability
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import Stability
from plita.fem.subgrade_faces import LOOKS_DOWN, WALL, base_cells
from plita.loads.actions import SelfWeight
from plita.loads.areas import Earth, Liquid, Pressure
from plita.loads.rules import KINDS
from plita.messages import Message, joined

NAME_THEM = Message("Add [checks.flotation], and name the cases in holding and lifting.")
WITH_FACTORS = Message("Add [checks.flotation], and give the cases in holding and lifting with their factors.")
ADD_WATER = Message("Add a groundwater load under the base.")
OR_DRY = Message("If groundwater never reaches it, set dry = true in [checks].")


def check_flotation(real: RealLoads) -> Iterator[CheckResult]:
    """One result at most."""
    project, asked = real.project, real.project.checks.stability.get("flotation")
    base = base_cells(real.fields.structure, real.fields.solution.supports)
    water = [*real.groundwater, *(_lifting_pressures(real, base) if project.is_checked and not asked else ())]
    if not (asked or water):
        yield from _without_water(real, base)
    elif project.is_checked and (name := _wet_inside(real, base)):
        yield _not_checked(drawn_face_down(name), cure_for(project, name))
    elif asked:
        yield _worst(real, [asked, *_other_waters(real, asked)])
    elif base.any() or _lifts(real, water):
        yield from _unasked(real, water, base)


def _not_checked(why: str, cure: str) -> CheckResult:
    return CheckResult.not_checked(CheckKind.FLOTATION, "", why, cure)


def _worst(real: RealLoads, tables: list[Stability]) -> CheckResult:
    return max((check_stability(real, asked) for asked in tables), key=lambda found: found.utilisation)


def _lifts(real: RealLoads, water: list[str]) -> bool:
    """Whether water presses on any underside."""
    loads = (load for name in water for load in real.loads[name] if isinstance(load, Liquid | Pressure))
    if any(real.lift([load]) > 0 for load in loads):
        return True
    return any(case.forces[:, 2].sum() > 1e-3 for case in real.cases(water, water))


def _lifting_pressures(real: RealLoads, base: np.ndarray) -> Iterator[str]:
    """The cases without a kind whose plain pressure lifts the base, as only water does."""
    for name, loads in real.loads.items():
        pressures = [load for load in loads if isinstance(load, Pressure)]
        unknown = name not in real.groundwater and not real.kind(name)
        if unknown and real.lift(pressures, base) > 0 and real.modelled(name)[:, 2].sum() > 0:
            yield name


def _wet_inside(real: RealLoads, base: np.ndarray) -> str:
    """A floor without bedding whose bottom face, and so its groundwater, is within the walls."""
    mesh = real.fields.mesh
    wet = real.pressed([load for load in real.fields.model.loads if isinstance(load, Liquid) and load.in_ground])
    inside = wet[:, 0] & (real.solid.bulge[:, 0] < 0) & ~wet[:, 1] & (mesh.axes[:, 2, 2] < LOOKS_DOWN) & ~base
    inside &= mesh.centres[:, 2] <= mesh.centres[np.abs(mesh.axes[:, 2, 2]) > WALL, 2].min(initial=np.inf) + 0.5
    return mesh.shapes[mesh.surface[inside.argmax()]].name if inside.any() else ""


def _underside(real: RealLoads, base: np.ndarray) -> float:
    return float((real.fields.mesh.centres[base, 2] - real.fields.structure.thickness[base] / 2).min(initial=np.inf))


def _without_water(real: RealLoads, base: np.ndarray) -> Iterator[CheckResult]:
    """A borehole says where the water is. Without one, walls that keep out earth may keep out water too."""
    project = real.project
    if not project.is_checked or not base.any():
        return
    if project.soil:
        if project.soil.water_level is not None and project.soil.water_level > _underside(real, base):
            why = Message("The borehole's groundwater is above the base, but no case has its uplift.")
            yield _not_checked(why, ADD_WATER)
    elif not project.checks.dry:
        earth: list[Earth | Pressure] = []
        for name, own in real.loads.items():
            of_soil = real.kind(name) in ("soil", "fill")
            earth += [load for load in own if isinstance(load, Earth) or (isinstance(load, Pressure) and of_soil)]
        walls = np.abs(real.fields.mesh.axes[:, 2, 2, None]) < 0.9
        if earth and (real.solid.bulge[:, ::-1][real.pressed(earth) & walls] < 0).any():
            why = Message("The structure is buried, and the file does not tell of groundwater.")
            yield _not_checked(why, joined([ADD_WATER, OR_DRY]))


def _together(real: RealLoads, water: list[str]) -> list[tuple[str, ...]]:
    """The largest sets of these cases that combinations hold. Those in none are tried singly, or add up."""
    sets = {tuple(name for name in water if item.factors.get(name)) for item in real.fields.model.combinations}
    loose = [name for name in water if not any(name in own for own in sets)]
    pressed = [real.pressed([own for own in real.loads[name] if isinstance(own, Liquid | Pressure)]) for name in loose]
    sets |= {(name,) for name in loose} if np.max(sum(pressed)) > 1 else {tuple(loose)}
    return sorted(own for own in sets if own and not any(set(own) < set(other) for other in sets))


def _other_waters(real: RealLoads, asked: Stability) -> Iterator[Stability]:
    """The same check for groundwater that the file's own leaves out."""
    for names in _together(real, [name for name in real.groundwater if name not in asked.holding]):
        if not set(names) <= set(asked.disturbing):
            given = asked.disturbing
            lifting = dict.fromkeys(names, max(given.values())) if isinstance(given, Mapping) else names
            yield replace(asked, disturbing=lifting)


def _always_holds(real: RealLoads, name: str) -> bool:
    if kind := real.kind(name):
        case = real.project.cases[name]
        return KINDS[kind] == "permanent" and not (case.optional or case.groups or case.only_with)
    return all(isinstance(load, SelfWeight | Earth) and not getattr(load, "surcharge", 0) for load in real.loads[name])


def _unasked(real: RealLoads, water: list[str], base: np.ndarray) -> Iterator[CheckResult]:
    """With what surely holds. If that is too little and more may hold, the file must say."""
    project, fields = real.project, real.fields
    cure = NAME_THEM if project.soil_code else WITH_FACTORS
    if not _lifts(real, water):
        levels = [load.level for name in water for load in real.loads[name] if isinstance(load, Liquid)]
        if max(levels, default=np.inf) > _underside(real, base):
            yield _not_checked(Message("There is groundwater, but none presses under the base."), ADD_WATER)
        return
    if not (project.is_checked and project.soil_code):
        yield _not_checked(Message("Groundwater lifts the structure, and no code gives the factors."), cure)
        return
    down = {name: -real.modelled(name)[:, 2].sum() for name in real.loads if name not in fields.model.earthquakes}
    rest = [name for name in down if name not in water and abs(down[name]) > 1e-6 * np.abs([*down.values()]).max()]
    holding = [name for name in rest if _always_holds(real, name)]
    plain = [name for name in holding if not real.kind(name)]
    for kind in (SelfWeight, Earth):  # without kinds, such cases may be alternatives
        twins = [name for name in plain if any(isinstance(load, kind) for load in real.loads[name])]
        holding = [name for name in holding if name not in sorted(twins, key=down.__getitem__)[1:]]
    mixed = any(isinstance(load, SelfWeight) for name in water for load in real.loads[name])
    if not holding or mixed:
        yield _not_checked(Message("The cases do not tell which weight is always there."), cure)
        return
    tables = [Stability(CheckKind.FLOTATION, tuple(holding), own) for own in _together(real, water)]
    found, supports = _worst(real, tables), fields.solution.supports
    if not found.ok and (supports.fixed[:, 2].any() or supports.springs[:, 2].any()):
        why = Message("Its weight alone does not hold it down, and what its supports can pull is not known.")
        yield _not_checked(why, joined([Message("Add their resistance as a case of downward loads."), cure]))
    elif not found.ok and any(down[name] > 0 and not real.kind(name) and name not in holding for name in rest):
        yield _not_checked(Message("Its own weight does not hold it down, and the other cases have no kind."), cure)
    else:
        yield found
