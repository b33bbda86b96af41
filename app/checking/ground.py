"""Bearing pressure and settlement, from what the bedding carries."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plita.checking.base import Base, Carried, bedded
from plita.checking.results import CheckKind, CheckResult
from plita.design import soil
from plita.design.members.basis import EN
from plita.design.working import Sheet, utilisation
from plita.errors import InputError, under_key
from plita.fem.recovery import FIELDS
from plita.fem.results import Fields
from plita.files.checks import BearingTable
from plita.files.model import Project
from plita.files.soil import needed_code

WIDER = "Widen the base, found it deeper, or improve the soil."
GUESSED = 0.15  # a bedding modulus that is this far off, because the expected pressure was, gets a warning


def vet_ground(project: Project) -> None:
    """Refuse what cannot be checked, before anything is solved."""
    checks, model = project.checks, project.model
    for name in (name for name in ("bearing", "settlement") if getattr(checks, name)):
        by_soil = not (name == "bearing" and checks.bearing and checks.bearing.limit) and project.soil
        if not bedded(model):
            raise InputError(f"checks.{name}", "has no base to check", "Give bedding to the base slab.")
        if name == "bearing" and checks.bearing and not (checks.bearing.limit or project.soil):
            raise InputError("checks.bearing.limit", "is missing", "Give it, or a borehole in [soil].")
        code = needed_code(f"checks.{name}", project.soil_code) if by_soil else ""
        ultimate = name == "bearing" and code == EN
        if not any((item.kind == "ultimate") == ultimate for item in model.combinations):
            kind = "ultimate" if ultimate else "total"
            raise InputError(f"checks.{name}", "has no combination to use", f'Add one with kind = "{kind}".')
        for key in sorted(checks.bearing.model_fields_set) if ultimate and checks.bearing else ():
            raise InputError(f"checks.bearing.{key}", "is not used by EN 1997", "Remove it.")


def check_ground(project: Project, fields: Fields) -> Iterator[CheckResult]:
    checks, service = project.checks, fields.of_kind("total") + fields.of_kind("long_term")
    if checks.bearing and checks.bearing.limit:
        yield _greatest(fields, service, "bearing", checks.bearing.limit)
    elif checks.bearing and project.soil:
        with under_key("soil"):
            yield _bearing(Base(fields, project.soil), project.soil_code or "", checks.bearing, service)
    if checks.settlement and not project.soil:
        yield _greatest(fields, service, "settlement", checks.settlement.limit)
    elif checks.settlement and project.soil:
        base = Base(fields, project.soil)
        name = max(fields.of_kind("long_term") or service, key=base.mean)
        with under_key("soil"):
            found = soil.settlement(project.soil_code or "", *base.ground, base.mean(name), checks.settlement.limit)
        advice = WIDER if found.utilisation > 1 else ""
        yield CheckResult(
            CheckKind.SETTLEMENT, "", found.utilisation, None, name, advice, (replace(found.working, combination=name),)
        )


def doubt_pressure(project: Project, fields: Fields) -> Iterator[str]:
    """A warning if the bedding was found for a pressure that is far from the real one."""
    table, code = project.soil, project.soil_code
    if project.workings and table and table.pressure and code:
        base = Base(fields, table)
        real = max(map(base.mean, fields.governing("p")))
        try:
            used, due = (soil.bedding(code, *base.ground, pressure).c1 for pressure in (table.pressure, real))
        except InputError:
            used, due = 1, 0
        if abs(due / used - 1) > GUESSED:
            yield f"soil.pressure: is {table.pressure:g} kPa, but the base carries {real:.0f}. Give that and run again."


def _greatest(fields: Fields, names: tuple[str, ...], check: str, limit: float) -> CheckResult:
    """The bedding's own greatest pressure or settlement against a limit."""
    field, sign, symbol, unit = ("p", 1, "p", "kPa") if check == "bearing" else ("uz", -1, "s", "mm")
    on_soil = np.flatnonzero(fields.points.touching @ fields.structure.per_cell(lambda _, zone: zone.bedding.c1))
    envelope, sheet = fields.envelope(sign * fields.smoothed[:, on_soil, FIELDS.index(field)], names), Sheet()
    worst = int(envelope.greatest.argmax())
    name, value = names[envelope.greatest_by[worst]], float(envelope.greatest[worst])
    sheet.step("Greatest value under the base", symbol, value, unit)
    sheet.step("Limit", f"{symbol}u", limit, unit)
    sheet.check(check.capitalize(), symbol, f"{symbol}u")
    used, at = float(utilisation(value, limit)), fields.points.position[on_soil[worst]]
    return CheckResult(
        CheckKind(check), "", used, at, name, WIDER * (used > 1), (sheet.done(check.capitalize(), "", name),)
    )


def _bearing(base: Base, code: str, table: BearingTable, service: tuple[str, ...]) -> CheckResult:
    borehole, footing = base.ground

    def drained(load: Carried) -> soil.Verdict:
        share = footing.area / float(base.areas.sum())  # of a strip, the model is a slice
        offset = (float(np.hypot(*load.offset)), 0.0) if footing.length is None else tuple(load.offset.tolist())
        forces = {"vertical": share * max(load.vertical, 0), "horizontal": share * load.horizontal}
        return soil.drained_bearing(borehole, footing, **forces, eccentricities=offset)

    def allowed(load: Carried) -> soil.Verdict:
        edge, corner = base.peaks(load)
        settings = {key: getattr(table, key) for key in ("embedment", "length_to_height", "tested")}
        return soil.bearing(code, borehole, footing, mean=base.mean(load.name), edge=edge, corner=corner, **settings)

    names = base.fields.of_kind("ultimate") if code == EN else service
    found = {name: (drained if code == EN else allowed)(base.load(name)) for name in names}
    name = max(found, key=lambda name: found[name].utilisation)
    workings = (replace(found[name].working, combination=name),)
    return CheckResult(
        CheckKind.BEARING, "", found[name].utilisation, None, name, WIDER * (not found[name].holds), workings
    )
