"""The section file: one metre of wall or slab, its bars and its forces."""

from dataclasses import replace
from typing import Self

from pydantic import model_validator

from plita.design.settings import Conditions, DesignSettings
from plita.errors import InputError, under_key
from plita.inputs.design import CodeSettings, ConcreteGiven, CrackSettings, ReliabilityFactor
from plita.inputs.quantities import BarDiameter, Cover, CrackWidth, LineForce, LineMoment, Size, Spacing, Thickness
from plita.inputs.validation import Table


class Face(Table):
    """The bars of one face. Without a spacing, one is chosen."""

    cover: Cover
    bar: BarDiameter
    spacing: Spacing | None = None

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if self.spacing and self.spacing < self.bar:
            raise InputError("spacing", "is less than the bar's diameter", "Give the distance between centres.")
        return self


class ServiceForces(Table):
    """M stretches the bottom, and N is positive in tension."""

    M: LineMoment = 0.0
    N: LineForce = 0.0


class UltimateForces(ServiceForces):
    """With the transverse shear."""

    Q: LineForce = 0.0


class ForceSets(Table):
    """[forces]."""

    ultimate: UltimateForces | None = None
    long_term: ServiceForces | None = None
    total: ServiceForces | None = None


class CracksTable(CrackSettings):
    """[cracks]."""

    limit: CrackWidth | None = None
    short_limit: CrackWidth | None = None


class SectionFile(CodeSettings):
    """The whole file."""

    format: int = 1
    title: str = ""
    concrete: ConcreteGiven
    thickness: Thickness
    bottom: Face | None = None
    top: Face | None = None
    effective_length: Size | None = None
    reliability_factor: ReliabilityFactor = 1.0
    forces: ForceSets = ForceSets()
    cracks: CracksTable = CracksTable()

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.forces.model_fields_set or self.restraint):
            raise InputError("forces", "none is given", "Add [forces] with ultimate, long_term or total.")
        with under_key("cracks"):
            self.refuse_foreign_keys(self.cracks, but=("moisture", "creep", "kt"))  # these ask for no check
        if self.cracks.tightness and self.cracks.head is None:
            raise InputError("cracks.head", "is missing", "A tightness class needs the depth of liquid.")
        if self.restraint and self.restraint.direction:
            raise InputError("restraint.direction", "is not used by a section", "Remove it.")
        self.basis()
        return self

    def unused(self) -> list[str]:
        """Warnings of another code's crack factors, which may stay while one section is tried under several codes."""
        return [f"cracks.{each.key}: {each.problem}. {each.cure}" for each in self.foreign_keys(self.cracks)]

    @property
    def conditions(self) -> Conditions:
        """Only long-term forces tell that some of the load lasts."""
        return Conditions(self.cracks.moisture != "natural", sustained=self.forces.long_term is not None)

    def basis(self) -> DesignSettings:
        """A face that is not given has no bars; any that it needs would lie as on the other, if they fit."""
        bottom, top = self.bottom or self.top, self.top or self.bottom
        if not bottom or not top:
            raise InputError("bottom", "is missing", 'Add bottom = { cover = "30 mm", bar = "12 mm" }.')
        settings = self.under(self.conditions)
        with under_key("concrete"):
            concrete = settings.concrete_for(self.concrete)
        room = max(self.thickness - bottom.cover - 2 * bottom.bar, 0.0)
        spare = bottom.cover if bottom.cover <= room else room / 2
        return DesignSettings(
            settings.design_code(),
            concrete,
            self.steel_for(min(bottom.bar, top.bar)),
            (self.bottom.cover if self.bottom else spare, self.top.cover if self.top else spare),
            (bottom.bar, top.bar),
            cracks=self.cracks.rules(self.cracks.limit, self.cracks.short_limit),
            restraint=replace(self.restraint.value(), axes=(0,)) if self.restraint else None,
            effective_length=(self.effective_length or 0.0, 0.0),
            one_way=True,
        )
