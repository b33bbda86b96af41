"""A slice of an endless cantilever or counterfort wall. The stem's axis is X = 0, and the fill lies towards +X."""

from collections.abc import Mapping
from typing import Annotated, Any, cast

import numpy as np

from plita.checks.ground.strip_footing import StripFooting
from plita.errors import InputError
from plita.fem.model import Material
from plita.inputs import keys
from plita.inputs.cases import rule_of
from plita.inputs.quantities import FrictionAngle, Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.rules import Action, combine
from plita.messages import Message, terms
from plita.templates.model import TemplateModel, tapered
from plita.templates.parameters import Reinforced, Taper
from plita.templates.parts.buried import Slab, along, strip, upright
from plita.templates.parts.effective_lengths import of_wall, on_subgrade
from plita.templates.parts.pressures import Fill
from plita.templates.review import Review, filled

TITLE = Message("Retaining wall")
BAYS = 2
PLAIN_HEIGHT = 5  # m: a higher wall usually has counterforts
LIFTS, TIPS = 1 / 6, 0.4  # eccentricity over width: the heel lifts; a subgrade that lifts off may have no solution
NOTES = terms(
    "The wall is a slice of an endless one. Its fill is drained and level with its top; soil in front is left out.",
    "Bearing is checked with moments about the base's underside. The map of p has those about its mid-plane.",
    "Slip of the whole slope, settlement and frost are outside this calculation.",
)
PRESSURE = Message("Earth pressure is {ratio:.3g} of the overburden, with no cohesion, wall friction or compaction.")


class Base(Slab):
    toe: Annotated[float, quantity("m", least=0, usual=(0.1, 10), slips=("mm",))]  # from the stem's axis
    heel: Size
    friction_angle: FrictionAngle
    resistance: Annotated[float, quantity("kPa", above=0, usual=(20, 5000), slips=("MPa",))]

    @property
    def width(self) -> float:
        return self.toe + self.heel


class Counterforts(Table):
    spacing: Size
    thickness: Thickness


class Parameters(Reinforced):
    height: Size
    stem: Taper
    base: Base
    counterforts: Counterforts | None = None
    backfill: Fill

    def check(self) -> None:
        self.check_room("stem", min(self.stem))
        self.check_room("base.thickness", self.base.thickness)
        for key, thickness in (("stem", max(self.stem)), ("base.thickness", self.base.thickness)):
            if thickness > self.height / 2:
                raise InputError(key, "is more than half of the height, so this is no plate", "Check both units.")
        if self.base.heel <= self.stem[0]:
            raise InputError("base.heel", "is no longer than the stem is thick", "Measure it from the stem's axis.")
        if 0 < self.base.toe < self.stem[0] / 2:
            raise InputError("base.toe", "ends within the stem", "Measure it from the stem's axis, or give 0.")
        if ribs := self.counterforts:
            self.check_room("counterforts.thickness", ribs.thickness)
            if not 3 * ribs.thickness <= ribs.spacing <= 3 * self.height:
                cure = "Give between three of their thicknesses and three heights of the wall."
                raise InputError("counterforts.spacing", f"is {ribs.spacing:g} m", cure)

    @property
    def length(self) -> float:
        return BAYS * self.counterforts.spacing if self.counterforts else self.height / 2

    @property
    def rib_volume(self) -> float:
        """Per metre of wall, above the base's mid-plane."""
        ribs = self.counterforts
        return self.base.heel * self.height / 2 * ribs.thickness / ribs.spacing if ribs else 0

    @property
    def overburden(self) -> float:
        """On the heel."""
        return self.backfill.unit_weight * (self.height - self.base.thickness / 2)

    def actions(self) -> list[Action]:
        found = [Action("weight", "weight"), Action("fill on heel", "fill"), Action("earth pressure", "fill")]
        surcharges = ("surcharge", "surcharge behind heel") if self.backfill.surcharge else ()
        return found + [Action(name, "surcharge", groups=("surcharge",)) for name in surcharges]


def _add_loads(wall: Parameters, model: TemplateModel) -> None:
    """Line loads make up the difference between the mid-planes and the real outline."""
    fill, base, half = wall.backfill, wall.base, wall.base.thickness / 2
    foot, heel = along(0, 0, wall.length), along(base.heel, 0, wall.length)
    weight, on_heel, earth, *surcharges = (
        model.case(item.name, kind=cast(Any, item.kind), groups=item.groups or None) for item in wall.actions()
    )
    weight.add_self_weight().add_line(line=foot, force=[0, 0, Material.unit_weight * half * wall.stem[0]])
    in_ribs = fill.unit_weight * wall.rib_volume  # a third at the stem and the rest spread has a triangle's centroid
    on_heel.add_pressure(on="heel", value=wall.overburden - 2 / 3 * in_ribs / base.heel)
    on_heel.add_line(line=foot, force=[0, 0, wall.overburden * sum(wall.stem) / 4 + in_ribs / 3])
    earth.add_earth(on="stem", level=wall.height, k=fill.ratio, unit_weight=fill.unit_weight)
    earth.add_line(line=heel, force=[-fill.ratio * fill.unit_weight * (wall.height + half / 2) * half, 0, 0])
    for case in surcharges:
        case.add_earth(on="stem", level=wall.height, k=fill.ratio, unit_weight=0, surcharge=fill.surcharge)
        case.add_line(line=heel, force=[-fill.ratio * fill.surcharge * half, 0, 0])
    if surcharges:
        surcharges[0].add_pressure(on="heel", value=fill.surcharge)


def _statics(wall: Parameters, factors: Mapping[str, float]) -> np.ndarray:
    """By hand, per metre: the vertical force, the thrust, and the moment about the middle of the base's underside."""
    fill, base, depth = wall.backfill, wall.base, wall.height + wall.base.thickness / 2

    def weight(force: float, x: float) -> np.ndarray:
        return np.array([force, 0, force * ((base.heel - base.toe) / 2 - x)])

    def thrust(force: float, level: float) -> np.ndarray:
        return fill.ratio * np.array([0, force, force * level])

    stem, ribs = sum(wall.stem) / 2, weight(wall.rib_volume, base.heel / 3)
    slab = weight(base.width * base.thickness, (base.heel - base.toe) / 2)
    behind = thrust(fill.surcharge * depth, depth / 2)
    soil = weight(wall.overburden * (base.heel - stem / 2), (base.heel + stem / 2) / 2)
    by_case = {
        "weight": Material.unit_weight * (weight(stem * (wall.height - base.thickness / 2), 0) + slab + ribs),
        "fill on heel": soil - fill.unit_weight * ribs,
        "earth pressure": thrust(fill.unit_weight * depth**2 / 2, depth / 3),
        "surcharge": behind + weight(fill.surcharge * base.heel, base.heel / 2),
        "surcharge behind heel": behind,
    }
    return np.sum([factor * by_case[name] for name, factor in factors.items()], axis=0)


def _eccentricity(wall: Parameters) -> float:
    """The greatest of any combination, over the base's width."""
    sums = np.array([_statics(wall, item.factors) for item in combine(wall.actions(), rule_of(wall.code))])
    return float(np.abs(sums[:, 2] / sums[:, 0]).max() / wall.base.width)


def build(wall: Parameters, model: TemplateModel) -> None:
    base, length, height, ribs = wall.base, wall.length, wall.height, wall.counterforts
    span = of_wall(height, both_ends_held=False, between_sides=length / BAYS if ribs else np.inf)
    model.add_part("stem", tapered(wall.stem, height), span, corners=upright(0, height, length, -1))
    lift_off, span = LIFTS < _eccentricity(wall) < TIPS, on_subgrade(wall, base.thickness, base.bedding)
    if base.toe:
        base.add_to(model, "toe", span, strip((-base.toe, 0), (0, 0), length), lift_off)
    base.add_to(model, "heel", span, strip((0, 0), (base.heel, 0), length), lift_off)
    if ribs:
        for n in range(BAYS):
            name, y = Message("counterfort {number}", number=n + 1), length * ((n + 0.5) / BAYS - 0.5)
            corners = [[0, y, 0], [base.heel, y, 0], [0, y, height]]
            model.add_part(name, ribs.thickness, min(base.heel, height), corners=corners)
    for side in (-1, 1):
        model.add_support(plane=keys.Plane(y=side * length / 2), fix=["uy", "rx", "rz"])
    model.set_mesh(size=min(height / 16, max(ribs.spacing / 20, height / 50)) if ribs else height / 16)
    _add_loads(wall, model)
    holding, pushing = ["weight", "fill on heel"], ["earth pressure", *model.loaded[4:]]
    model.set_checks(sliding=keys.Sliding(holding=holding, pushing=pushing, friction_angle=base.friction_angle))
    model.set_checks(overturning=keys.Overturning(holding=holding, tipping=pushing), as_typed=model.loaded)


def _compare(wall: Parameters, footing: StripFooting, review: Review) -> None:
    """Under the weight and the fill, unfactored."""
    factors, base, height = dict.fromkeys(("weight", "fill on heel", "earth pressure"), 1.0), wall.base, wall.height
    case = next((item.name for item in review.model.combinations if item.factors == factors), None)
    if case is None:
        return
    (down, push, moment), slope = _statics(wall, factors).tolist(), wall.backfill.ratio * wall.backfill.unit_weight
    if not review.pierced(["stem"]):
        ours = footing.resultants(review.fields, case)[1]
        review.add_reference(Message("Thrust of the fill"), "k·γ·H²/2", push, ours, "kN/m")
    hand = down / base.width + 6 * (moment - push * base.thickness / 2) / base.width**2  # springs act on the mid-plane
    label = Message("Soil pressure at the toe, no surcharge")
    review.compare(label, "N/b + 6M/b²", hand, "p", case, "toe" if base.toe else "heel", (-base.toe, 0, 0))
    if ribs := wall.counterforts:
        label, at = Message("Stem between counterforts at half height, fill"), (0, 0, height / 2)
        review.compare(label, "−p·l²/24", -slope * height / 2 * ribs.spacing**2 / 24, "Mx", case, "stem", at)
    else:
        label = Message("Moment at the foot of the stem, fill")
        review.compare(label, "k·γ·h³/6", slope * height**3 / 6, "My", case, "stem", (0, 0, 0))


def review(wall: Parameters, review: Review) -> None:
    base = wall.base
    footing = StripFooting(-base.toe, base.heel, -base.thickness / 2, wall.length, base.resistance)
    review.add(checks=footing.check(review.fields))
    _compare(wall, footing, review)
    review.proportion("base", Message("its width over the height"), base.width / wall.height, 0.5, 0.9)
    if not wall.counterforts:
        review.proportion("stem", Message("the height over its thickness"), wall.height / wall.stem[0], 8, 15)
        review.proportion("height", Message("the height without counterforts"), wall.height, 0, PLAIN_HEIGHT)
    if _eccentricity(wall) >= TIPS:
        tips = Message("{key}: the wall tips over, or nearly. The model's soil holds it down, which soil cannot.")
        review.warn("base", tips)
    review.note(NOTES[0], filled(PRESSURE, ratio=wall.backfill.ratio), *NOTES[1:])
