"""A panel of a slab on grade, under racks, a forklift and stacked goods in their worst positions."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Annotated, cast

import numpy as np

from plita.checks.design_report import Listing
from plita.errors import InputError
from plita.fem.analysis import COARSE
from plita.fem.extremes import worst_error
from plita.fem.model import Material, Model
from plita.fem.recovery import FIELDS
from plita.fem.results import AnalysisResults
from plita.inputs import keys
from plita.inputs.model import build_project
from plita.inputs.quantities import Thickness, quantity
from plita.loads.actions import Patch
from plita.loads.rules import Action
from plita.messages import Message, joined, terms
from plita.templates import slab_westergaard
from plita.templates.model import WEIGHT, TemplateModel
from plita.templates.names import label
from plita.templates.parameters import Bedding, Reinforced
from plita.templates.review import Review, filled
from plita.templates.slab_loads import Floor, Forklift, Goods, Position, Racks
from plita.templates.slab_search import Pick, search

TITLE = Message("Slab on grade")
Side = Annotated[float, quantity("m", least=0.5, usual=(1, 100), slips=("mm",))]
KIND = {"racks": "storage", "goods": "storage", "forklift": "trucks"}
SEARCHED = 12  # radii of stiffness from the corner; further off, the mesh grows coarse
NEIGHBOURS_NOTE = Message(
    "The eight panels round the slab stand for the rest of the floor. Punching takes the joints as free edges."
)
TOO_WIDE = Message("Westergaard's formulas do not apply to the {load}: it is too wide, or the panel too small.")
FREE_EDGES = Message("Westergaard's values, and ours beside them, are for free edges and C1 alone; l = {radius:.3f} m.")
HEADINGS = terms("Case", "X (m)", "Y (m)", "Sagging (kN·m/m)", "Hogging (kN·m/m)", "Deflection (mm)", "Pressure (kPa)")
_NEIGHBOURS = {
    (i, j): joined((("", label("north"), label("south"))[j], ("", label("east"), label("west"))[i]), "-")
    for i, j in product((0, -1, 1), repeat=2)
    if i or j
}


class Parameters(Reinforced):
    size: tuple[Side, Side]
    thickness: Thickness
    bedding: Bedding
    joint_shear: Annotated[float, quantity("kN/m/m", least=0, usual=(5e3, 1e8), slips=("MN/m/m",))] = 0
    racks: Racks | None = None
    forklift: Forklift | None = None
    goods: Goods | None = None

    def check(self) -> None:
        self.check_room("thickness", self.thickness)
        if self.bedding.from_soil:
            raise InputError("bedding.from_soil", "does not suit posts and wheels", "Give c1 from a plate test.")
        if not self.bedding.c1:
            raise InputError("bedding.c1", "is 0, so nothing carries the slab", "Give the soil's bedding modulus.")
        if not (self.racks or self.forklift or self.goods):
            raise InputError("racks", "is missing, and so the slab has no load", "Give racks, forklift or goods.")
        if self.racks and max(self.racks.plate) + 2 * self.racks.margin > min(self.size):
            raise InputError("racks.margin", "leaves no room for a base plate on the panel", "Check it and the plate.")
        if self.forklift and max(self.forklift.contact) > min(self.size):
            raise InputError("forklift.contact", "is larger than the panel", "Give the tyre's area of contact.")
        if max(self.size) > 400 * self.floor.radius or max(self.size) > 30 * min(self.size):
            raise InputError("size", "is too long to be meshed", "Give one panel between joints, and check the units.")

    @property
    def floor(self) -> Floor:
        stiffness = self.class_modulus * self.thickness**3 / 12 / (1 - Material.nu**2)
        return Floor(np.array(self.size), (stiffness / self.bedding.c1) ** 0.25, self.joint_shear > 0)

    def positions(self) -> list[Position]:
        return [
            *(self.racks.positions(self.floor, self.forklift) if self.racks else ()),
            *(self.goods.positions(self.floor) if self.goods else ()),
            *(self.forklift.positions(self.floor) if self.forklift else ()),
        ]


def _add_structure(slab: Parameters, model: TemplateModel, spots: Sequence[keys.Refine] = ()) -> None:
    """The panel, which is the first surface, with its neighbours if the joints carry load. `spots` refine its mesh."""
    floor, square = slab.floor, np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    names = {(0, 0): "slab"} | (_NEIGHBOURS if floor.jointed else {})
    subgrade = cast(keys.Subgrade, slab.bedding.model_dump(exclude_unset=True))
    for at, name in names.items():
        model.add_part(name, slab.thickness, None, subgrade, corners=[[*xy, 0] for xy in (square + at) * slab.size])
    for axis, side in product((0, 1), (-1, 1) if floor.jointed else ()):
        between = [[name for at, name in names.items() if at[axis] == own] for own in (0, side)]
        model.add_joint(between=between, type="sliding", shear=slab.joint_shear)
    reach, cell = min(floor.size.max(), SEARCHED * floor.radius) / 2, floor.cell
    if not floor.jointed and floor.size.max() <= 2 * reach:
        model.set_mesh(size=cell, refine=spots)
    else:
        fine = keys.Refine(at=[*np.minimum(floor.size / 2, reach), 0], reach=reach, size=cell)
        model.set_mesh(size=max(4 * cell, floor.size.max() / 40), refine=[fine, *spots])
    model.set_design(on=["slab"], most_zones=0, averaging=0)
    model.case("weight").add_self_weight()


def _bare(slab: Parameters, **moduli: float) -> Model:
    """The structure on a linear subgrade, ready to be given loads."""
    soil, model = slab.bedding.model_copy(update={"lift_off": False, **moduli}), TemplateModel(TITLE, slab)
    _add_structure(slab.model_copy(update={"bedding": soil}), model)
    return build_project(model).model


def _refinements(floor: Floor, picks: list[Pick]) -> list[keys.Refine]:
    """Small elements under each post or wheel that stands near a peak of bending.

    The fine squares fill whole cells, so that overlapping ones leave no slivers.
    """
    cell, spots = floor.cell, set()
    for pick in picks:
        for low, high in np.concatenate([position.patches for position in pick.positions]):
            middle, size = (low + high) / 2, high - low
            if size.min() < 3 * cell and np.hypot(*(pick.peaks - middle).T).min() < floor.radius / 2 + size.min() / 2:
                first, last = np.floor(low / cell + 1e-6), np.ceil(high / cell - 1e-6)
                reach = float((last - first).max()) * cell / 2
                parts = 2 ** float(np.ceil(np.log2(2.5 * cell / np.sqrt(size.prod()))))
                if parts > 1:
                    spots.add((*(first * cell + reach).tolist(), reach, cell / parts))
    if floor.size[0] == floor.size[1]:  # the mesh keeps the panel's symmetry, so mirror images agree
        spots |= {(y, x, reach, size) for x, y, reach, size in spots}
    return [keys.Refine(at=[x, y, 0], reach=reach, size=size) for x, y, reach, size in sorted(spots)]


def build(slab: Parameters, model: TemplateModel) -> None:
    picks = search(_bare(slab), slab.floor, slab.positions())
    _add_structure(slab, model, _refinements(slab.floor, picks))
    names: dict[Position, str] = {}
    seen: Counter[str] = Counter()
    for position in dict.fromkeys(position for pick in picks for position in pick.positions):
        seen[name := joined([label(position.load), label(position.zone)], "-")] += 1
        names[position] = name if seen[name] == 1 else joined([name, str(seen[name])], "-")
        for low, high in position.patches:
            centre, total = [*(low + high) / 2, 0], position.pressure * (high - low).prod()
            model.case(names[position]).add_patch(on=model.surfaces, center=centre, size=high - low, total=total)
    for pick in picks:
        model.combine({"": [WEIGHT, *(Action(names[position], KIND[position.load]) for position in pick.positions)]})


def _worst_positions(fields: AnalysisResults) -> list[dict[str, str | float]]:
    """Each position's own results, without factors. X and Y are those of the patch nearest to the greatest moment."""
    own, rows = fields.points.surface == 0, []
    for case in fields.model.cases:
        patches = [load.centre[:2] for load in case.loads if isinstance(load, Patch)]
        if case.name.partition("-")[0] in KIND and patches and case.name in fields.names:
            values = dict(zip(FIELDS, fields.at_points(case.name)[own].T, strict=True))
            mean, spread = (values["Mx"] + values["My"]) / 2, np.hypot((values["Mx"] - values["My"]) / 2, values["Mxy"])
            peak = fields.points.position[own][(abs(mean) + spread).argmax(), :2]
            x, y = min(patches, key=lambda centre: np.hypot(*(peak - centre)))
            row: dict[str, str | float] = {"case": case.name, "x": round(x, 3), "y": round(y, 3)}
            row |= {"sagging": float((mean + spread).max()), "hogging": float((spread - mean).max())}
            rows.append(row | {"deflection": float(-values["w"].min() * 1e3), "pressure": float(values["p"].max())})
    return sorted(rows, key=lambda row: str(row["case"]))


def _without_neighbours(review: Review) -> None:
    """The neighbours only hold the panel up. Their mesh is coarse, so their extremes and mesh error are left out."""
    analysis, neighbours = review.report.analysis, _NEIGHBOURS.values()
    extremes = tuple(item for item in analysis.extremes if item.surface not in neighbours)
    worst = worst_error(analysis.fields, extremes)
    if worst and worst[1] <= COARSE:
        review.drop_warnings(lambda said: said.id == "coarse-mesh" and said.values["surface"] in neighbours)
        review.report = replace(review.report, analysis=replace(analysis, extremes=extremes, mesh_error=worst[1]))


def _compare(slab: Parameters, review: Review) -> None:
    floor, references = slab.floor, []
    singles = [(Message("wheel"), slab.forklift.force, slab.forklift.contact)] if slab.forklift else []
    singles += [(Message("post"), slab.racks.post, slab.racks.plate)] if slab.racks else []
    for what, force, (a, b) in singles:
        if slab_westergaard.applies(floor, a * b):
            panel = _bare(slab.model_copy(update={"joint_shear": 0}), c2=0, beyond_edge=False)
            references += slab_westergaard.compare(panel, floor, what, force, a * b)
        else:
            review.note(filled(TOO_WIDE, load=what))
    if references:
        review.add(references=references, notes=[filled(FREE_EDGES, radius=floor.radius)])


def review(slab: Parameters, review: Review) -> None:
    report, rows, stand_ins = review.report, _worst_positions(review.fields), set(_NEIGHBOURS.values())
    checks = tuple(result for result in report.checks if not set(result.parts) <= stand_ins)
    review.report = replace(report, checks=checks, extra={**report.extra, "positions": rows})
    title = Message("Worst positions, without load factors")
    review.add(listings=[Listing(title, HEADINGS, tuple(tuple(row.values()) for row in rows))])
    if slab.floor.jointed and not review.model.meshing.accuracy:
        _without_neighbours(review)
    tried = Message(
        "The loads were tried in {count} positions, and the worst became the cases. As they may stand "
        "anywhere, the greatest need of each layer holds for the whole slab, whatever the maps show.",
        count=len(slab.positions()),
    )
    review.note(tried)
    review.note(Message("Shrinkage, curling, temperature, fatigue and the settlement of deeper soil are not included."))
    if slab.floor.jointed:
        review.note(NEIGHBOURS_NOTE)
    if slab.racks and slab.goods:
        review.note(Message("Racks and goods each act with the forklift, but not with each other."))
    _compare(slab, review)
