"""A project: the model, and all that is asked of it."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Protocol

from plita.checks.design_report import DesignReport
from plita.checks.settings import CheckSettings, DesignBrief, Soil
from plita.design.calculation import Calculation
from plita.errors import InputError, known
from plita.fem.model import Model
from plita.loads.actions import Load
from plita.loads.areas import Liquid
from plita.loads.rules import Action


class Template(Protocol):
    """What a run needs of the template that made its model."""

    def review(self, outcome: DesignReport) -> DesignReport: ...

    def made(self, key: str) -> bool: ...

    def explaining(self) -> AbstractContextManager[None]: ...

    def plain_loads(self, model: Model) -> Mapping[str, tuple[Load, ...]]: ...


@dataclass(frozen=True, eq=False)
class Project:
    """All that a model file says."""

    model: Model
    design: DesignBrief | None
    checks: CheckSettings
    warnings: tuple[str, ...]
    soil: Soil | None = None
    soil_code: str | None = None
    short_term: tuple[str, ...] = ()  # the cases whose kind says that they do not last
    workings: tuple[Calculation, ...] = ()  # of the subgrade moduli
    template: Template | None = None
    cases: Mapping[str, Action] = field(default_factory=dict)  # as typed, with their kinds
    drawn_by: Mapping[str, str] = field(default_factory=dict)  # the key that gives each surface its shape

    def __post_init__(self) -> None:
        surfaces, beams = ([item.name for item in items] for items in (self.model.surfaces, self.model.beams))
        if design := self.design:
            known("design.on", design.on, surfaces + beams)
            for key, own, names in (("surfaces", design.surfaces, surfaces), ("beams", design.beams, beams)):
                for name in known(f"design.{key}", own, names):
                    if not design.covers(name):
                        raise InputError(f"design.{key}.{name}", "is left out by design.on", "Add it there.")
        known("checks.as_typed", self.checks.as_typed, [case.name for case in self.model.cases])
        for name, asked in self.checks.stability.items():
            known(f"checks.{name}", asked.cases, [case.name for case in self.model.cases])
        for index, deflection in enumerate(self.checks.deflection, 1):
            for name in known(key := f"checks.deflection[{index}].on", deflection.on, surfaces):
                if not (design and design.covers(name)):
                    raise InputError(key, f'"{name}" has no bars, which its stiffness depends on', "Design it.")

    @property
    def is_checked(self) -> bool:
        """Whether it asks for more than an analysis."""
        return bool(self.design or self.soil or self.checks.asked)

    @property
    def has_water(self) -> bool:
        wet = any(case.kind == "groundwater" for case in self.cases.values())
        return wet or any(isinstance(load, Liquid) for load in self.model.loads)
