"""A model file's keys for modes, buckling and second-order forces."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import product
from typing import Annotated

from pydantic import Field, PlainValidator

from plita.errors import InputError, known
from plita.fem.model import Model, Modes, SecondOrder
from plita.inputs.earthquake import Masses
from plita.inputs.quantities import quantity
from plita.inputs.validation import Names, Table, listed
from plita.loads.areas import Liquid, Pressure
from plita.loads.granular import Bulk
from plita.loads.weather import Wind

Tilt = Annotated[float, quantity("", usual=(0, 0.02), slips=("‰", "%"))]


def _names_or_switch(given: object) -> tuple[str, ...] | bool:
    if isinstance(given, bool):
        return given
    names = listed(given)
    if not isinstance(names, list | tuple) or not names or not all(isinstance(name, str) for name in names):
        raise InputError("", "names no load", "Give true, or the names of cases and combinations.")
    return tuple(names)


NamesOrSwitch = Annotated[Names | bool, PlainValidator(_names_or_switch, json_schema_input_type=bool | str | list[str])]


class ModesTable(Table):
    count: Annotated[int, Field(ge=0, le=200, strict=True)] = 0
    mass: Masses = {}
    buckling: NamesOrSwitch = False
    reduction: Annotated[float, quantity("", above=0, below=1, usual=(0.01, 0.8))] | None = None

    def value(self, model: Model) -> Modes | None:
        if self.model_fields_set == {"buckling"} and not self.buckling:  # a template's check, switched off
            return None
        if not self.count and not self.buckling:
            raise InputError("modes", "asks for nothing", "Give count, buckling or both.")
        for key, needed in (("mass", "count"), ("reduction", "buckling")):
            if getattr(self, key) and not getattr(self, needed):
                raise InputError(f"modes.{key}", f"does nothing without {needed}", f"Give {needed}, or remove it.")
        _check_static("modes.mass", self.mass, [case.name for case in model.cases], model)
        loads = [case.name for case in model.cases] + [item.name for item in model.combinations]
        names = _heaviest(model) if self.buckling is True else self.buckling or ()
        _check_static("modes.buckling", names, loads, model)
        return Modes(self.count, self.mass, tuple(dict.fromkeys(names)), self.reduction)


def _heaviest(model: Model) -> tuple[str, ...]:
    """For each case and each sign of it, the static ultimate combination with the most of it, and then of the rest.

    A pressure may steady a shell, so the heaviest combination without each is taken too.
    """
    usual = [item for item in model.combinations if item.kind == "ultimate" and not model.shakes(item)]
    if not usual:
        raise InputError("modes.buckling", "finds no ultimate combination without an earthquake", "Name a load.")
    totals = [sum(map(abs, item.factors.values())) for item in usual]
    names = []
    for case, sign in product(model.cases, (1, -1)):
        factors = [sign * item.factors.get(case.name, 0) for item in usual]
        may_steady = any(isinstance(load, Liquid | Bulk | Pressure | Wind) for load in case.loads)
        if max(factors) > 0 or (may_steady and max(factors) == 0):
            names.append(usual[max(range(len(usual)), key=lambda n: (factors[n], totals[n]))].name)
    return tuple(names)


class SecondOrderTable(Table):
    combinations: Names | None = None
    tilt: tuple[Tilt, Tilt] = (0, 0)

    def value(self, model: Model) -> SecondOrder:
        wanted = SecondOrder(tuple(dict.fromkeys(self.combinations or ())), self.tilt)
        if not wanted.among(model):
            cure = "Add an ultimate combination without an earthquake, or name others in combinations."
            raise InputError("second_order", "has no combination to solve", cure)
        names = [item.name for item in model.combinations]
        _check_static("second_order.combinations", wanted.combinations, names, model)
        return wanted


class DynamicsKeys(Table):
    modes: ModesTable | None = None
    second_order: SecondOrderTable | None = None

    def apply(self, model: Model) -> Model:
        _check_earthquakes(model)
        modes = self.modes.value(model) if self.modes else None
        return replace(model, modes=modes, second_order=self.second_order.value(model) if self.second_order else None)


def _check_static(key: str, names: Iterable[str], defined: Collection[str], model: Model) -> None:
    shaken = {*model.earthquakes, *(item.name for item in model.combinations if model.shakes(item))}
    for name in known(key, names, defined):
        if name in shaken:
            raise InputError(key, f'"{name}" has an earthquake, whose forces have no sign', "Name static loads only.")


def _check_earthquakes(model: Model) -> None:
    cases = {case.name: case.loads for case in model.cases}
    for name, quake in model.earthquakes.items():
        if len(cases[name]) > 1:
            raise InputError(quake.key, "an earthquake must be the only load of its case", "Give it a case of its own.")
        if any(zone.subgrade.lift_off for surface in model.surfaces for zone in surface.zones):
            cure = "Set lift_off = false, and check that the subgrade pressure p stays positive."
            problem = "a response spectrum needs a linear structure, and the subgrade lifts off"
            raise InputError(quake.key, problem, cure)
        _check_static(f"{quake.key}.mass", quake.mass, cases, model)
        wet = min(quake.axes) < 2 and any(isinstance(load, Liquid) for case in quake.mass for load in cases[case])
        if wet and quake.spectrum.lacks_sloshing:
            cure = "Give the factor on A·β for a liquid's surface, which has little damping and no ductility."
            raise InputError(f"{quake.key}.spectrum.sloshing", "is missing, and a liquid is in mass", cure)
