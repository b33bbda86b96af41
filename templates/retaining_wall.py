"""A slice of an endless cantilever or counterfort wall. The stem's axis is X = 0, and the fill lies towards +X."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from plita.checks.design_report import DesignReport, Reference
from plita.checks.results import CheckKind, CheckResult
from plita.design.calculation import Calculation, Sheet, utilisation
from plita.errors import InputError
from plita.fem.model import Material
from plita.fem.results import AnalysisResults
from plita.inputs.cases import rule_of
from plita.inputs.quantities import FrictionAngle, Size, Thickness, quantity
from plita.inputs.validation import Table
from plita.loads.rules import Action, combine
from plita.messages import Message
from plita.templates._buried import Slab, along, strip, upright
from plita.templates._common import Reinforced, Tables, Taper, beside, proportion, reviewed, surface, tapered
from plita.templates._openings import pierced
from plita.templates._pressures import Fill
from plita.templates._slenderness import by_surface, of_wall

KEY = "retaining-wall"
BAYS = 2
PLAIN_HEIGHT = 5  # m: a higher wall usually has counterforts
EDGE = 1.2  # times the resistance, for the pressure at an edge
LIFTS, TIPS = 1 / 6, 0.4  # eccentricity over width: the heel lifts; bedding that lifts off may have no solution
NOTES = (
    Message(
        "The wall is a slice of an endless one. Its fill is drained and level with its top; soil in front is left out."
    ),
    Message("Bearing is checked with moments about the base's underside. The map of p has those about its mid-plane."),
    Message("Slip of the whole slope, settlement and frost are outside this calculation."),
)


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

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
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
        return self

    @property
    def length(self) -> float:
        return BAYS * self.counterforts.spacing if self.counterforts else self.height / 2

    @property
    def ribs(self) -> dict[str, float]:
        """The counterforts' names, and the Y of each."""
        count = BAYS if self.counterforts else 0
        return {
            Message("counterfort {number}", number=n + 1): self.length * ((n + 0.5) / BAYS - 0.5) for n in range(count)
        }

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


def _loads(wall: Parameters) -> dict[str, list[Tables]]:
    """Line loads make up the difference between the mid-planes and the real outline."""
    fill, base, length, half = wall.backfill, wall.base, wall.length, wall.base.thickness / 2
    earth = {"type": "earth", "on": "stem", "level": wall.height, "k": fill.ratio}
    in_ribs = fill.unit_weight * wall.rib_volume  # a third at the stem and the rest spread has a triangle's centroid
    pushing = [
        earth | {"unit_weight": 0, "surcharge": fill.surcharge},
        along(base.heel, 0, length, [-fill.ratio * fill.surcharge * half, 0, 0]),
    ]
    return {
        "weight": [{"type": "self_weight"}, along(0, 0, length, [0, 0, Material.unit_weight * half * wall.stem[0]])],
        "fill on heel": [
            {"type": "pressure", "on": "heel", "value": wall.overburden - 2 / 3 * in_ribs / base.heel},
            along(0, 0, length, [0, 0, wall.overburden * sum(wall.stem) / 4 + in_ribs / 3]),
        ],
        "earth pressure": [
            earth | {"unit_weight": fill.unit_weight},
            along(base.heel, 0, length, [-fill.ratio * fill.unit_weight * (wall.height + half / 2) * half, 0, 0]),
        ],
        "surcharge": [*pushing, {"type": "pressure", "on": "heel", "value": fill.surcharge}],
        "surcharge behind heel": pushing,
    }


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


def build(wall: Parameters) -> Tables:
    base, length, height, ribs = wall.base, wall.length, wall.height, wall.counterforts
    lift_off = LIFTS < _eccentricity(wall) < TIPS
    surfaces = {"stem": surface(tapered(wall.stem, height), corners=upright(0, height, length, -1))}
    spans = {"toe": (-base.toe, 0.0)} if base.toe else {}
    for name, (start, end) in (spans | {"heel": (0, base.heel)}).items():
        surfaces[name] = base.surface(strip((start, 0), (end, 0), length), lift_off=lift_off)
    lengths = dict.fromkeys(surfaces, base.effective_length(wall))
    lengths["stem"] = of_wall(height, both_ends_held=False, between_sides=length / BAYS if ribs else np.inf)
    for name, y in wall.ribs.items():
        assert ribs
        surfaces[name] = surface(ribs.thickness, corners=[[0, y, 0], [base.heel, y, 0], [0, y, height]])
        lengths[name] = min(base.heel, height)
    loads, actions = _loads(wall), wall.actions()
    holding, pushing = ["weight", "fill on heel"], ["earth pressure", *(item.name for item in actions[4:])]
    return {
        "title": Message("Retaining wall"),
        **wall.tables(surfaces=by_surface(lengths)),
        "mesh": {"size": min(height / 16, max(ribs.spacing / 20, height / 50)) if ribs else height / 16},
        "surfaces": surfaces,
        "supports": [{"plane": {"y": side * length / 2}, "fix": ["uy", "rx", "rz"]} for side in (-1, 1)],
        "cases": {
            item.name: {"loads": loads[item.name], "kind": item.kind} | ({"groups": item.groups} if item.groups else {})
            for item in actions
        },
        "checks": {
            "as_typed": [item.name for item in actions],
            "sliding": {"holding": holding, "pushing": pushing, "friction_angle": base.friction_angle},
            "overturning": {"holding": holding, "tipping": pushing},
        },
    }


def _on_soil(wall: Parameters, outcome: DesignReport, name: str) -> tuple[float, float, float]:
    """What `_statics` gives, from the model's own loads, with any that the file adds."""
    fields, base = outcome.analysis.fields, wall.base

    def sums(source: AnalysisResults) -> np.ndarray:
        loads = source.solution.loading.forces.reshape(-1, len(source.mesh.nodes), 6)
        arms = source.mesh.nodes - [(base.heel - base.toe) / 2, 0, -base.thickness / 2]
        moments = np.cross(arms, loads[..., :3]) + loads[..., 3:]
        return -np.stack([loads[..., 2], loads[..., 0], moments[..., 1]], axis=-1).sum(axis=1) / wall.length

    down, push, moment = fields.combine(fields.derived(sums), name).tolist()
    return down, push, moment


def _bearing(wall: Parameters, outcome: DesignReport, name: str) -> tuple[CheckResult, CheckResult]:
    """The pressure under a rigid base, and whether all of it bears."""
    (down, _, moment), width, sheets = _on_soil(wall, outcome, name), wall.base.width, (Sheet(), Sheet())
    for sheet in sheets:
        sheet.given("kN/m", N=down)
        sheet.given("kN·m/m", M=abs(moment))
        sheet.given("m", b=width)
    pressed, kern = sheets
    offset = kern.step("Eccentricity", "e = {M}/{N}", abs(moment) / max(down, 1e-9), "m")
    kern.step("Limit", "eu = {b}/6", width / 6, "m")
    kern.check("Contact of the base", "e", "eu")
    pressed.given("kPa", R=wall.base.resistance)
    mean = pressed.step("Mean pressure", "p = {N}/{b}", down / width, "kPa")
    pressed.check("Mean pressure", "p", "R")
    formula, edge = "{p} + 6·{M}/{b}²", mean + 6 * abs(moment) / width**2
    if offset > width / 6:
        formula, edge = "2·{N}/(3·({b}/2 − {M}/{N}))", 2 * down / (3 * max(width / 2 - offset, width / 1e3))
    pressed.step("Pressure at the edge", f"pmax = {formula}", edge, "kPa")
    limit = pressed.step("Limit", f"pu = {EDGE}·{{R}}", EDGE * wall.base.resistance, "kPa")
    pressed.check("Pressure at the edge", "pmax", "pu")
    at = np.array([-wall.base.toe if moment > 0 else wall.base.heel, 0, 0])

    def verdict(check: CheckKind, used: np.ndarray, calculation: Calculation) -> CheckResult:
        advice = Message("Widen the base, first of all its toe.") if used > 1 else ""
        return CheckResult(check, "", float(used), at, name, advice, (calculation,))

    return (
        verdict(CheckKind.BEARING, utilisation(max(EDGE * mean, edge), limit), pressed.done("Bearing", "", name)),
        verdict(CheckKind.BASE_CONTACT, utilisation(offset, width / 6), kern.done("Contact of the base", "", name)),
    )


def _references(wall: Parameters, outcome: DesignReport) -> Iterator[Reference]:
    """Under the weight and the fill, unfactored."""
    factors, fill, height = dict.fromkeys(("weight", "fill on heel", "earth pressure"), 1.0), wall.backfill, wall.height
    combinations = outcome.analysis.fields.model.combinations
    case = next((item.name for item in combinations if item.factors == factors), None)
    if case is None:
        return
    (down, push, moment), width, slope = (
        _statics(wall, factors).tolist(),
        wall.base.width,
        fill.ratio * fill.unit_weight,
    )
    if not pierced(outcome.analysis.fields.model, ["stem"]):
        yield Reference(Message("Thrust of the fill"), "k·γ·H²/2", push, _on_soil(wall, outcome, case)[1], "kN/m")
    toe = "toe" if wall.base.toe else "heel"
    hand = down / width + 6 * (moment - push * wall.base.thickness / 2) / width**2  # the bedding acts on the mid-plane
    rows = [
        (Message("Soil pressure at the toe, no surcharge"), "N/b + 6M/b²", hand, "p", toe, (-wall.base.toe, 0.0, 0.0))
    ]
    if ribs := wall.counterforts:
        hand = -slope * height / 2 * ribs.spacing**2 / 24
        rows.append(
            (
                Message("Stem between counterforts at half height, fill"),
                "−p·l²/24",
                hand,
                "Mx",
                "stem",
                (0, 0, height / 2),
            )
        )
    else:
        rows.append(
            (
                Message("Moment at the foot of the stem, fill"),
                "k·γ·h³/6",
                slope * height**3 / 6,
                "My",
                "stem",
                (0, 0, 0),
            )
        )
    for label, formula, hand, field, on, at in rows:
        yield beside(outcome, label, formula, hand, field=field, case=case, on=on, at=at)


def review(wall: Parameters, outcome: DesignReport) -> DesignReport:
    fields = outcome.analysis.fields
    found = [_bearing(wall, outcome, name) for name in fields.of_kind("total")]
    verdicts = [max(own, key=lambda verdict: verdict.utilisation) for own in zip(*found, strict=True)]
    warnings = proportion(
        f"{KEY}.base", Message("its width over the height"), wall.base.width / wall.height, (0.5, 0.9)
    )
    if not wall.counterforts:
        warnings += proportion(
            f"{KEY}.stem", Message("the height over its thickness"), wall.height / wall.stem[0], (8, 15)
        )
        warnings += proportion(
            f"{KEY}.height", Message("the height without counterforts"), wall.height, (0, PLAIN_HEIGHT)
        )
    if _eccentricity(wall) >= TIPS:
        warnings.append(
            Message(
                "{key}: the wall tips over, or nearly. The model's soil holds it down, which soil cannot.",
                key=f"{KEY}.base",
            )
        )
    pressure = Message(
        "Earth pressure is {ratio:.3g} of the overburden, with no cohesion, wall friction or compaction.",
        ratio=wall.backfill.ratio,
    )
    notes = [NOTES[0], pressure, *NOTES[1:]]
    return reviewed(outcome, _references(wall, outcome), warnings, notes, verdicts)
