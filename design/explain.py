"""Worked calculations for one point: its design, with the governing cases run again on a recording sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from plita.design import bending, sandwich, service, ultimate, wood_armer
from plita.design.calculation import SLACK, TITLES, Calculation, Sheet
from plita.design.notes import TOO_THIN
from plita.design.required_steel import Points, Sized, size
from plita.design.settings import DesignSettings, Leakage, Stressing
from plita.design.shear import shear_at
from plita.design.strips import LAYERS, NO_STRESS, Array, Forces, Strips, across, worst
from plita.messages import Message


def explain_point(basis: DesignSettings, points: Points, names: Sequence[str]) -> tuple[Calculation, ...]:
    """Every check of a single point. `names` are those of all the combinations in turn.

    A calculation's title is its check's name, capitalised, or "Crack formation". Its subject is the layer.
    """
    point = _Point(basis, points, size(basis, points), names)
    rows = (0, 2) if basis.one_way else range(4)
    layers = [working for row in rows for working in (*point.strength(row), *point.minimum(row), *point.cracks(row))]
    return (*layers, *point.concrete())


def explain_checks(
    basis: DesignSettings, points: Points, checks: Sequence[str], names: Sequence[str]
) -> list[tuple[Calculation, ...]]:
    """One check at each of the points, in its worst layer. They are designed together, which is much the quicker."""
    sized = size(basis, points)
    return [
        tuple(_Point(basis, points.part(slice(index, index + 1)), sized.at(index), names).only(check))
        for index, check in enumerate(checks)
    ]


@dataclass(frozen=True)
class _Point:
    basis: DesignSettings
    points: Points
    sized: Sized
    names: Sequence[str]

    def sheet(self, strip: Strips, forces: Forces | None = None) -> Sheet:
        concrete, steel, sheet = self.basis.concrete, self.basis.steel, Sheet(self.basis.code.notation)
        if forces:
            sheet.given("kN·m/m", M=forces.M, Mxy=forces.Mxy)
            sheet.given("kN/m", N=forces.N, Nxy=forces.Nxy)
        sheet.given("mm", {"a'": strip.a2}, b=1.0, h=strip.h, d=strip.d, a=strip.a, Ø=strip.bar, l0=strip.length)
        sheet.given("mm²/m", {"As": strip.area, "As'": strip.area2})
        sheet.given("MPa", fc=concrete.fc, fct=concrete.fct, fck=concrete.fck, fctm=concrete.fct_ser)
        sheet.given("MPa", fy=steel.fy, Ec=concrete.E, Es=steel.E)
        sheet.given("", {"1": 1.0}, α=steel.E / concrete.E)
        return sheet

    def done(self, sheet: Sheet, title: str, row: int | None, combination: int = -1) -> Calculation:
        layer = "" if row is None else LAYERS[row]
        if self.basis.one_way and layer.endswith("_x"):
            layer = Message("bottom" if row == 0 else "top")
        working = sheet.done(TITLES[title], layer, self.names[combination] if combination >= 0 else "")
        formulas = " ".join(step.formula for step in working.steps)
        used = set("".join(c if c.isalnum() or c in ",'" else " " for c in formulas).replace(", ", " ").split())
        used = {word.rstrip("²³") for word in used} - {"1"} | {"M", "N"}
        return replace(working, given=tuple(value for value in working.given if value.symbol in used))

    def only(self, check: str) -> Iterator[Calculation]:
        if check in TOO_THIN:
            return self.concrete((check,))
        row = int(self.sized.checks[check][0].argmax())
        if check in ("strength", "minimum steel"):
            return self.strength(row) if check == "strength" else self.minimum(row)
        titles = [TITLES[check], *[TITLES["crack formation"]] * (check == "crack width")]
        return (working for working in self.cracks(row, every_one=True) if working.title in titles)

    def magnified(self) -> Forces:
        forces = self.points.factored
        return replace(forces, M=bending.second_order(self.basis, self.sized.strut, forces)[0])

    def start(self, row: int, combination: int) -> tuple[Sheet, Strips, Forces]:
        """A sheet with the strip's ultimate forces, magnified."""
        strip = _one(self.sized.start, row)
        forces = self.points.factored.pick(combination, row)
        sheet = self.sheet(strip, forces)
        self.basis.code.factors(sheet)
        self.basis.code.block(self.basis, sheet)
        M, _ = bending.second_order(self.basis, _one(self.sized.strut, row), forces, sheet)
        return sheet, strip, replace(forces, M=M)

    def strength(self, row: int) -> Iterator[Calculation]:
        basis, combination = self.basis, int(self.sized.ultimate.combination[row])
        if combination < 0:
            return
        block, needed = basis.code.block(basis), self.sized.ultimate.area[row]
        sheet, strip, forces = self.start(row, combination)
        symbol, at = "As,req", (combination, [row])
        pulled, k, aid = ultimate.strip_tension(basis, block, self.sized.start, self.magnified())
        if basis.method == "sandwich":
            states = sandwich.skins(basis, block, self.sized.start, self.magnified())
            state = max(states, key=lambda state: state.area[combination, row])
            sandwich.write(state, basis.steel.fy, combination, row, sheet)
        elif pulled[at] < needed:
            sheet, symbol = self.compression(row, combination)
        else:
            shares = [k[at], -k[at]]
            trials = [wood_armer.with_twist(forces, share) for share in shares]
            areas = [bending.tension_steel(basis, block, strip, *trial) for trial in trials]
            areas += [bending.unaided_steel(basis, strip, *trial, aid[at]) for trial in trials]
            found = int(np.isclose(areas, needed, rtol=1e-9, atol=0).argmax())
            M, N = wood_armer.with_twist(forces, shares[found % 2], sheet)
            if found < 2:
                bending.tension_steel(basis, block, strip, M, N, sheet)
            else:
                bending.unaided_steel(basis, strip, M, N, aid[at], sheet)
        if lean := self.sized.ultimate.brittle[row]:
            sheet.remark("With that steel the section is weaker than the forces that crack it")
            title = Message("Steel for strength and 15 % more, or that for the cracking forces if it is less")
            sheet.step(title, symbol := "As,crc", lean, "mm²/m", basis.code.clauses["brittle"])
        sheet.step("Steel of this layer", "As,prov", self.sized.final.area[row], "mm²/m")
        sheet.check("Strength", symbol, "As,prov")
        yield self.done(sheet, "strength", row, combination)

    def compression(self, row: int, combination: int) -> tuple[Sheet, str]:
        """What needs most of this layer in compression, seen from the less compressed face."""
        block, found = self.basis.code.block(self.basis), []
        for side, symbol in enumerate(("As,req", "As',req")):
            for sign in (1.0, -1.0):
                sheet, strip, forces = self.start((row + 2 * side) % 4, combination)
                sheet.remark("This layer is the more compressed one; M stretches the other", when=side == 1)
                M, N = wood_armer.with_twist(forces, sign, sheet)
                area = bending.compression_steel(self.basis, block, strip, M, N, sheet)[side]
                found.append((area.item() * (bending.may_crush(block, strip, M, N).item() > 0), sheet, symbol))
        return max(found, key=lambda item: item[0])[1:]

    def minimum(self, row: int) -> Iterator[Calculation]:
        sized, code = self.sized, self.basis.code
        if not (sized.checks["minimum steel"][0] if "minimum steel" in sized.checks else sized.minimum)[row]:
            return
        strip, state = _one(sized.final, row), sized.stressing
        sheet = self.sheet(strip)
        flags = (state.pulled[[row]], state.stretched[[row]], state.pressed[[row]])
        least = code.minimum(self.basis, strip, Stressing(*flags, state.M[:, [row]], state.N[:, [row]]), sheet)
        symbol = "As,min"
        main = (strip, across(sized.required)[[row]], across(state.pressed)[[row]])
        if not self.basis.one_way and code.secondary(*main) > least * (1 + 1e-9):
            code.secondary(*main, sheet)
            symbol = "As,sec"
        sheet.check("Minimum steel", symbol, "As", code.clauses["minimum"])
        yield self.done(sheet, "minimum steel", row)

    def cracks(self, row: int, every_one: bool = False) -> Iterator[Calculation]:
        basis, sized, code = self.basis, self.sized, self.basis.code
        strip, every = _one(sized.final, row), sized.assessment.leakage
        leakage = Leakage(*(getattr(every, field.name)[[row]] for field in fields(every)))
        yield from self.formation(row)
        for name in ("crack width", "short-term crack width", "steel stress", "concrete stress"):
            if name not in sized.checks or (combination := int(sized.checks[name][1][row])) < 0:
                continue
            if self.lacks_bars(name, row):
                yield self.without_bars(name, row)
                continue
            sheet, M, N = self.in_service(row, index := combination - len(self.points.ultimate))
            clause = code.clauses[name]
            if name.endswith("stress"):
                crack = code.crack(basis, strip, M, N)
                stress = crack.steel_stress
                if name == "concrete stress":
                    crack = replace(crack, concrete_stress=crack.concrete_stress * leakage.cracked)
                    stress = service.concrete_stress(strip, M, N, crack)
                sheet.step("Stress in the elastic section, found as for the crack width", "σ", stress, "MPa")
                sheet.step("Limit", "σlim", code.stress_limits(basis)[name], "MPa")
                sheet.check(TITLES[name], "σ", "σlim", clause)
            elif name == "crack width":
                code.crack(basis, strip, M, N, sheet)
                sheet.step("Limit", "wlim", code.crack_limit(basis, strip, leakage, sheet), "mm")
                sheet.check("Long-term crack width", "w", "wlim", clause)
            elif not (every_one or sized.checks[name][0][row] > 1 or index >= self.points.long_term):
                continue  # it would repeat the long-term calculation
            else:
                brief = code.crack(basis, strip, M, N, sheet).brief_width
                growth = (sized.assessment.crack.width - sized.assessment.crack.brief_width)[row]
                sheet.step("Growth of the widest long-term crack", "Δw", max(growth, 0), "mm")
                sheet.step("Short-term width", "w = {w1} + {Δw}", brief + max(growth, 0), "mm", clause)
                sheet.step("Limit", "wlim", basis.cracks.short_limit, "mm")
                sheet.check("Short-term crack width", "w", "wlim", code.clauses["crack width"])
            yield self.done(sheet, name, row, combination)
        for name in code.own_checks(basis, strip, leakage):
            if name != "tightness" and self.lacks_bars(name, row):
                yield self.without_bars(name, row)
            elif sized.checks[name][0][row] > 0 or (name != "tightness" and row % 2 == 0):
                sheet = self.sheet(strip)
                alone = replace(basis, cracks=replace(basis.cracks, tightness=min(basis.cracks.tightness, 1)))
                code.own_checks(basis if name == "tightness" else alone, strip, leakage, sheet)
                working = self.done(sheet, name, row, int(sized.checks[name][1][row]))
                yield from [working] if working.steps else []

    def lacks_bars(self, check: str, row: int) -> bool:
        """Whether the check fails for a crack that no bars cross, which has no stresses or width to show."""
        sized = self.sized
        is_open = sized.service.cracked[row] or check == "restraint crack width"
        return bool(
            is_open and sized.final.area[row] == 0 < sized.required[row] and sized.checks[check][0][row] > SLACK
        )

    def without_bars(self, check: str, row: int) -> Calculation:
        sheet = self.sheet(_one(self.sized.final, row))
        sheet.remark("The face cracks, and has no bars to hold the crack")
        sheet.step("Steel that this layer needs", "As,req", self.sized.required[row], "mm²/m")
        sheet.check("Bars across the crack", "As,req", "As")
        return self.done(sheet, check, row, int(self.sized.checks[check][1][row]))

    def in_service(self, row: int, index: int) -> tuple[Sheet, Array, Array]:
        forces = Forces.on_strips(self.points.service)
        k = wood_armer.service_share(self.sized.start, forces, self.basis.concrete.fc)[index, [row]]
        sheet = self.sheet(_one(self.sized.final, row), forces.pick(index, row))
        return sheet, *wood_armer.with_twist(forces.pick(index, row), k, sheet)

    def formation(self, row: int) -> Iterator[Calculation]:
        basis, strips, cracked = self.basis, self.sized.start, self.sized.service.cracked[row]
        forces = Forces.on_strips(self.points.service)
        M, N = wood_armer.cracking_forces(strips, forces)
        ratio, combination = worst(basis.code.cracking(basis, strips, M, N))
        if not len(M) or not (cracked or self.sized.assessment.leakage.tension[row] > NO_STRESS):
            return
        index, strip = max(int(combination[row]), 0), _one(strips, row)
        normal = replace(forces, M=M, N=N).pick(index, row)
        sheet = self.sheet(strip, normal)
        sheet.remark("M and N act across the first crack, in the principal direction", when=forces.Mxy.any())
        sheet.remark("The bars are not chosen yet, so the concrete is taken alone", when=self.points.bars is None)
        basis.code.cracking(basis, strip, normal.M, normal.N, sheet)
        sheet.step("Forces over those that crack the face", "u", ratio[row])
        if not cracked:
            sheet.remark("The face does not crack")
        elif ratio[row] > 1:
            sheet.remark("The face cracks, and stays cracked under every other combination")
        elif basis.code.restraint_cracks(basis, strip)[0].all():
            sheet.remark("Restraint has cracked the face, and it stays cracked")
        elif basis.cracks.assume_cracked:
            sheet.remark("The face is taken as cracked, as asked")
        else:
            sheet.remark("A crack from the other face passes through")
        yield self.done(sheet, "crack formation", row, len(self.points.ultimate) + index)

    def concrete(self, names: Sequence[str] = TOO_THIN) -> Iterator[Calculation]:
        """The checks of the concrete, each in its worst layer."""
        basis, checks, block = self.basis, self.sized.checks, self.basis.code.block(self.basis)
        for name in names:
            if name not in checks or not checks[name][0].any():
                continue
            row = int(checks[name][0].argmax())
            combination, strip = int(checks[name][1][row]), _one(self.sized.final, row)
            sheet = self.sheet(strip)
            if name == "buckling":
                sheet = self.start(row, combination)[0]
            elif name == "compression zone" and basis.method == "sandwich":
                sheet.step("Thickness of the skins over what they may take", "u", checks[name][0][row])
                sheet.check("Skins", "u", "1", Message("sandwich model"))
            elif name == "compression zone":
                sheet, strip, forces = self.start(row, combination)
                uses = {s: bending.zone_use(basis, block, strip, *wood_armer.with_twist(forces, s)) for s in (1, -1)}
                sign = 1 if uses[1] >= uses[-1] else -1
                bending.zone_use(basis, block, strip, *wood_armer.with_twist(forces, sign, sheet), sheet)
            elif name == "twist":
                forces = self.points.factored.pick(combination, row)
                ultimate.twist_use(basis, block, strip, forces, sheet := self.sheet(strip, forces))
            elif name == "shear":
                sections = self.points.shear
                uses = basis.code.shear(basis, shear_at(basis, self.sized.final, sections))[combination]
                section = sections.pick(combination, int(uses.argmax()))
                shear = shear_at(basis, self.sized.final, section)
                title = Message("The forces are the mean across a section of this width")
                sheet.step(title, "bw", section.width, "m", when=section.width > 0)
                sheet.remark("No support pushes on the section, so it has no allowance", when=np.isinf(section.span))
                sheet.given("kN/m", Qx=shear.Q[0], Qy=shear.Q[1])
                basis.code.factors(sheet)
                basis.code.shear(basis, shear, sheet)
            else:
                ratio = (strip.area + strip.area2) / strip.h
                sheet.step("Ratio of both faces' steel", "ρ = ({As} + {As'})/({b}·{h})", ratio, "%")
                sheet.step("Limit", "ρmax", basis.code.most_steel(), "%")
                sheet.check("Maximum steel", "ρ", "ρmax")
            yield self.done(sheet, name, None if name in ("twist", "shear") else row, combination)


def _one(strips: Strips, row: int) -> Strips:
    return strips.take(np.array([row]))
