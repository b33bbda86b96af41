"""Bearing pressure and settlement, from the resultants that the soil carries under each footing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from plita.checks.ground.base_plans import BasePlan, base_plans, bedded_parts
from plita.checks.ground.subgrade import needed_code
from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.checks.settings import Bearing, Soil
from plita.design import soil
from plita.design.calculation import SLACK, Calculation, Sheet, utilisation
from plita.design.codes import CODES
from plita.errors import InputError, under_key
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.fem.subgrade_faces import base_cells, face_down
from plita.loads.cases import Combination
from plita.messages import Message

Found = tuple[float, Calculation]  # a utilisation, and its calculation
WIDER = Message("Widen the base, found it deeper, or improve the soil.")
GUESSED = 0.15  # a bedding modulus that is this far off, because the expected pressure was, gets a warning


@dataclass(frozen=True, eq=False)
class Carried:
    """What the soil carries under one combination."""

    name: str
    vertical: float
    horizontal: float
    offset: np.ndarray  # of the resultant from the centroid, across and along the base


def _bases_of(fields: AnalysisResults, site: Soil) -> list["Base"]:
    """Each bedded cell goes with the footing that is nearest in plan."""
    mesh, plans = fields.mesh, base_plans(bedded_parts(fields.model.surfaces))
    nearest = np.zeros(len(mesh.cells), dtype=int)
    if len(plans) > 1:
        tree = shapely.STRtree([base.plan for base in plans])
        nearest = tree.query_nearest(shapely.points(mesh.centres[:, :2]), all_matches=False)[1]
    on_soil = fields.structure.per_cell(lambda _, zone: zone.subgrade.c1) > 0
    under = base_cells(fields.structure, fields.solution.supports)
    own = [on_soil & (nearest == index) for index in range(len(plans))]
    return [Base(fields, site, *pair, under) for pair in zip(plans, own, strict=True) if (pair[1] & under).any()]


class Base:
    """One footing, seen from above. Of the horizontal load it takes the share that it takes of the vertical."""

    def __init__(self, fields: AnalysisResults, site: Soil, base: BasePlan, own: np.ndarray, under: np.ndarray) -> None:
        mesh, self.fields = fields.mesh, fields
        self.borehole, self.footings = site.borehole, [base.footing(site, level) for level in base.levels]
        self.name = max(base.parts, key=lambda part: part.plan.area).surface.name
        cells, nodes = np.flatnonzero(own & under), np.unique(mesh.cells[own])
        self.areas, plan = (mesh.areas * np.abs(mesh.axes[:, 2, 2]))[cells], mesh.nodes[mesh.cells[cells], :2]
        self.centre = np.average(mesh.centres[cells], axis=0, weights=self.areas)
        centroid = self.centre[:2]
        hull = shapely.multipoints(np.unique(plan.reshape(-1, 2), axis=0)).oriented_envelope
        across = min(np.diff(shapely.get_coordinates(hull)[:3], axis=0), key=lambda side: np.hypot(*side))
        across = np.eye(2)["yx".index(site.strip)] if site.strip else across / np.hypot(*across)
        axes = np.array([across, across[::-1] * [-1, 1]])
        self.corners = (plan - centroid) @ axes.T
        self.centres = (mesh.centres[cells, :2] - centroid) @ axes.T
        levers = (mesh.nodes[nodes, :2] - centroid) @ axes.T
        below = np.average(fields.structure.thickness[cells], weights=self.areas) / 2  # friction acts on the underside
        below *= mesh.areas[cells].sum() / mesh.areas[under].sum()

        def carried(source: AnalysisResults) -> np.ndarray:
            solution = source.solution
            every, loads = (f.reshape(len(f), -1, 6) for f in (solution.soil_forces, solution.loading.forces))
            ours, push = every[:, nodes], loads[..., :2].sum(axis=1)
            moments = ours[..., 2] @ levers + (ours[..., 3:5].sum(axis=1)[:, ::-1] * [-1, 1]) @ axes.T
            return np.c_[ours[..., 2].sum(axis=1), every[..., 2].sum(axis=1), moments + below * push @ axes.T, push]

        self.carried = fields.derived(carried)

    def load(self, name: str) -> Carried:
        sums = self.fields.combine(self.carried, name)
        vertical, total = sums[:2].tolist()
        push = sums[4:] * (np.clip(vertical / total, 0, 1) if total > 0 else 1)
        return Carried(name, vertical, float(np.hypot(*push)), sums[2:4] / max(vertical, 1e-9))

    def mean(self, name: str) -> float:
        return max(self.load(name).vertical / float(self.areas.sum()), 1e-3)

    def peaks(self, load: Carried) -> tuple[float, float]:
        """The pressures at an edge and at a corner if it varies linearly and the soil cannot pull."""
        spots = self.centres[:, None] + (self.corners - self.centres[:, None]) / np.sqrt(3)  # Gauss points
        basis, areas = np.insert(spots.reshape(-1, 2), 0, 1, axis=1), np.repeat(self.areas / 4, 4)
        pressed, wanted = np.ones(len(areas), dtype=bool), max(load.vertical, 0) * np.r_[1, load.offset]
        for _ in range(40):
            plane = np.linalg.lstsq((basis[pressed].T * areas[pressed]) @ basis[pressed], wanted)[0]
            if (pressed == (pressed := basis @ plane >= 0)).all():
                break
        if not np.allclose((basis.T * areas) @ np.maximum(basis @ plane, 0), wanted, atol=1e-3 * wanted[0] + 1e-9):
            return 1e9, 1e9  # the resultant lies outside the base
        rises = self.corners.reshape(-1, 2) * plane[1:]
        corner = float(plane[0] + rises.sum(axis=1).max())
        return corner if self.footings[0].length is None else corner - float(rises.max(axis=0).min()), corner


def vet_ground(project: Project) -> None:
    """Refuse what cannot be checked, before anything is solved."""
    checks, model = project.checks, project.model
    for name in (name for name in ("bearing", "settlement") if getattr(checks, name)):
        by_soil = not (name == "bearing" and checks.bearing and checks.bearing.limit) and project.soil
        if not any(zone.subgrade.c1 for surface in model.surfaces for zone in surface.zones):
            raise InputError(f"checks.{name}", "has no base to check", "Give bedding to the base slab.")
        if name == "bearing" and checks.bearing and not (checks.bearing.limit or project.soil):
            raise InputError("checks.bearing.limit", "is missing", "Give it, or a borehole in [soil].")
        code = needed_code(f"checks.{name}", project.soil_code) if by_soil else None
        ultimate = bool(name == "bearing" and code and code.ultimate_bearing)
        if not any((item.kind == "ultimate") == ultimate for item in model.combinations):
            kind = "ultimate" if ultimate else "total"
            raise InputError(f"checks.{name}", "has no combination to use", f'Add one with kind = "{kind}".')
        if code and name == "bearing" and checks.bearing:
            for key in (key for key in checks.bearing.given if key not in code.bearing_keys):
                raise InputError(f"checks.bearing.{key}", f"is not used by {code.title}", "Remove it.")


def bearing_combinations(project: Project) -> list[Combination]:
    """Some soil codes check a borehole under ultimate combinations. All else is checked in service."""
    asked, code = project.checks.bearing, project.soil_code and CODES[project.soil_code].soil
    ultimate = bool(asked and not asked.limit and code and code.ultimate_bearing)
    return [item for item in project.model.combinations if (item.kind == "ultimate") == ultimate]


def check_ground(project: Project, fields: AnalysisResults) -> Iterator[CheckResult]:
    """Of separate footings, the worst is given."""
    checks = project.checks
    service = fields.of_kind("total") + fields.of_kind("long_term")
    by_borehole = checks.settlement or (checks.bearing and not checks.bearing.limit)
    bases = _bases_of(fields, project.soil) if project.soil and by_borehole else []
    places = [(base, footing) for base in bases for footing in base.footings]

    def worst(check: CheckKind, found: list[Found]) -> CheckResult:
        index = int(np.argmax([used for used, _ in found]))
        (used, working), base = found[index], places[index][0]
        name, at = (base.name, base.centre) if len(bases) > 1 else ("", None)
        advice = WIDER if used > SLACK else ""
        return CheckResult(check, name, used, at, working.combination, advice, (replace(working, subject=name),))

    if checks.bearing and checks.bearing.limit:
        yield _greatest(fields, service, "bearing", checks.bearing.limit)
    elif checks.bearing and places:
        code = needed_code("checks.bearing", project.soil_code)
        with under_key("soil"):
            found = [_bearing(*place, code, checks.bearing, service) for place in places]
        yield worst(CheckKind.BEARING, found)
    if checks.settlement and not places:
        yield _greatest(fields, service, "settlement", checks.settlement)
    elif checks.settlement:
        code = needed_code("checks.settlement", project.soil_code)
        long_term = fields.of_kind("long_term") or service
        with under_key("soil"):
            found = [_settlement(*place, code, checks.settlement, long_term) for place in places]
        yield worst(CheckKind.SETTLEMENT, found)


def doubt_pressure(project: Project, fields: AnalysisResults) -> Iterator[str]:
    """A warning if the bedding was found for a pressure that is far from the real one under the heaviest footing."""
    site, code = project.soil, project.soil_code and CODES[project.soil_code].soil
    if not (project.workings and site and (given := site.pressure) and code):
        return
    places = product(_bases_of(fields, site), fields.governing("p"))
    for base, name in sorted(places, key=lambda place: place[0].load(place[1]).vertical)[-1:]:
        ground, real = (base.borehole, base.footings[0]), base.mean(name)
        try:
            used, due = (soil.subgrade_moduli(code, *ground, pressure).c1 for pressure in (given, real))
        except InputError:
            used, due = 1, 0
        if abs(due / used - 1) > GUESSED:
            yield Message(
                "{key}: is {given:g} kPa, but the base carries {real:.0f}. Give that and run again.",
                key="soil.pressure",
                given=given,
                real=real,
            )


def _greatest(fields: AnalysisResults, names: tuple[str, ...], check: str, limit: float) -> CheckResult:
    """The bedding's own greatest pressure or settlement against a limit."""
    field, sign, symbol, unit = ("p", 1, "p", "kPa") if check == "bearing" else ("uz", -1, "s", "mm")
    on_soil = np.flatnonzero(fields.points.touching @ fields.structure.per_cell(lambda _, zone: zone.subgrade.c1))
    over = face_down(fields.structure, fields.solution.supports)[fields.points.cell[on_soil]] & (field == "p")
    values = np.where(over, -sign, sign) * fields.smoothed[:, on_soil, FIELDS.index(field)]  # the soil is beneath
    envelope, sheet = fields.envelope(values, names), Sheet()
    worst = int(envelope.greatest.argmax())
    name, value = names[envelope.greatest_by[worst]], float(envelope.greatest[worst])
    sheet.step("Greatest value under the base", symbol, value, unit)
    sheet.step("Limit", f"{symbol}u", limit, unit)
    title = Message("Bearing") if check == "bearing" else Message("Settlement")
    sheet.check(title, symbol, f"{symbol}u")
    used, at = float(utilisation(value, limit)), fields.points.position[on_soil[worst]]
    return CheckResult(CheckKind(check), "", used, at, name, WIDER if used > 1 else "", (sheet.done(title, "", name),))


def _settlement(base: Base, footing: soil.Footing, code: soil.SoilCode, limit: float, names: tuple[str, ...]) -> Found:
    name = max(names, key=base.mean)
    found = soil.settlement(code, base.borehole, footing, base.mean(name), limit)
    return found.utilisation, replace(found.working, combination=name)


def _bearing(base: Base, footing: soil.Footing, code: soil.SoilCode, asked: Bearing, service: tuple[str, ...]) -> Found:
    settings = {key: getattr(asked, key) for key in code.bearing_keys}
    share = footing.area / float(base.areas.sum())  # of a strip, the model is a slice

    def check(load: Carried) -> soil.Verdict:
        offset = (float(np.hypot(*load.offset)), 0.0) if footing.length is None else tuple(load.offset.tolist())
        forces = share * max(load.vertical, 0), share * load.horizontal
        carried = soil.BaseLoad(base.mean(load.name), *base.peaks(load), *forces, offset)
        return code.bearing(base.borehole, footing, carried, **settings)

    names = base.fields.of_kind("ultimate") if code.ultimate_bearing else service
    found = {name: check(base.load(name)) for name in names}
    name = max(found, key=lambda name: found[name].utilisation)
    return found[name].utilisation, replace(found[name].working, combination=name)
