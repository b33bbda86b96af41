"""One strip under M and N at the ultimate limit state, by the rectangular stress block of any code."""

import numpy as np

from plita.design.calculation import BLANK, Sheet
from plita.design.settings import Block, DesignSettings
from plita.design.strips import Array, Forces, Strips

STABLE = 0.9  # the share of the critical force beyond which a magnified moment means nothing
SQUASH_STRAIN = 0.002


def second_order(basis: DesignSettings, strips: Strips, forces: Forces, sheet: Sheet = BLANK) -> tuple[Array, Array]:
    """The moment with accidental eccentricity and slenderness, and the utilisation in buckling."""
    M, P = forces.M, np.maximum(-forces.N, 0.0)
    if not P.any():
        return M, P
    sheet.step("Compression", "P = −{N}", P, "kN/m")
    either_way = -basis.code.least_moment(strips, np.zeros(1), P) <= M
    shown = sheet if either_way.all() else BLANK
    first = basis.code.least_moment(strips, M, P, shown)
    if not strips.length.any():
        return np.where(either_way, first, M), np.zeros_like(P)
    eccentricity = np.abs(first) / np.maximum(P, 1e-9)
    if not np.array_equal(forces.N, forces.Nb):
        P = shown.step("Compression that can buckle the strip", "P", np.maximum(-forces.Nb, 0.0), "kN/m")
    critical = basis.code.buckling_force(basis, strips, eccentricity * P, P, shown)
    slender = np.isfinite(critical) & basis.code.is_slender(basis, strips, P, shown)
    used, clause = P / (STABLE * critical), basis.code.clauses["slenderness"]
    known = np.isfinite(critical) & (slender | (used <= 1))  # a stocky strip cannot fail so
    shown.step("Greatest force for a stable strip", "Pmax = 0.9·{Ncr}", STABLE * critical, "kN/m", when=known)
    shown.check("Stability", "P", "Pmax", when=known)
    eta = 1 / (1 - np.minimum(P / critical, STABLE) * slender)
    shown.step("Magnifier", "η = 1/(1 − min({P}/{Ncr}, 0.9))", eta, "", clause, slender)
    shown.step("Second-order moment", "M = {η}·{M}", eta * first, "kN·m/m", when=slender)
    return np.where(either_way, eta * first, M), np.where(slender, used, np.minimum(used, 1.0)) * either_way


def tension_steel(
    basis: DesignSettings, block: Block, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK
) -> Array:
    """The layer's steel in tension. Bars given on the opposite face are counted where they help."""
    fc, fy, d, zs, clauses = block.stress, basis.steel.fy, strips.d, strips.lever, basis.code.clauses
    Ms = M - N * (strips.h / 2 - strips.a)
    sheet.step("Moment about the bars", "Ms = {M} − {N}·({h}/2 − {a})", Ms, "kN·m/m")
    bent = Ms > 0
    x = free = np.minimum(_depth(fc, d, np.maximum(Ms, 0)), block.limit * d)
    if strips.area2.any():
        helped = Ms - _bar_stress(basis, block, strips, 2 * strips.a2) * strips.area2 * zs
        x = np.minimum(x, np.maximum(_depth(fc, d, np.maximum(helped, 0)), 2 * strips.a2))
    rest = Ms - fc * x * (d - x / 2)  # left to the opposite bars
    area = np.maximum(fc * x + rest / zs + N, 0) / fy
    if sheet.recording:
        single = bent & (x == free) & (x < block.limit * d)
        double = bent & ~single
        clause = clauses["tension" if N > 0 else "compression" if N < 0 else "bending"]
        sheet.step("Relative moment", "αm = {Ms}/({fc}·{b}·{d}²)", Ms / (fc * d * d), "", clause, bent)
        sheet.step("Depth of the stress block", "x = {d}·(1 − √(1 − 2·{αm}))", x, "mm", when=single)
        formula = "As,req = max(({fc}·{b}·{x} + {N})/{fy}, 0)"
        sheet.step("Steel in tension", formula, area, "mm²/m", clause, single)
        sheet.step("Depth of the stress block, with the opposite bars in compression", "x", x, "mm", when=double)
        formula = "Fs' = ({Ms} − {fc}·{b}·{x}·({d} − {x}/2))/({d} − {a'})"
        sheet.step("Force in the opposite bars", formula, rest / zs, "kN/m", when=double)
        formula = "As,req = max(({fc}·{b}·{x} + {Fs'} + {N})/{fy}, 0)"
        sheet.step("Steel in tension", formula, area, "mm²/m", clause, double)
        formula = "As,req = max(({M} + {N}·({h}/2 − {a'}))/({fy}·({d} − {a'})), 0)"
        sheet.step("Steel in tension, by the lever rule", formula, area, "mm²/m", clauses["tension"], ~bent)
    return area


def unaided_steel(basis: DesignSettings, strips: Strips, M: Array, N: Array, aid: Array, sheet: Sheet = BLANK) -> Array:
    """For a tension beyond the layer's bars, where the opposite face has only `aid`: moments about that face."""
    fy = basis.steel.fy
    helping = np.minimum(aid, np.maximum(N * (strips.h / 2 - strips.a) - M, 0) / (fy * strips.lever))
    sheet.step("Opposite bars that share the tension", "As2", helping, "mm²/m")
    area = ((M + N * strips.h / 2) / fy - helping * strips.a2) / strips.d
    formula = "As,req = (({M} + {N}·{h}/2)/{fy} − {As2}·{a'})/{d}"
    return sheet.step("Steel in tension, by moments about the opposite face", formula, area, "mm²/m")


def may_crush(block: Block, strips: Strips, M: Array, N: Array) -> Array:
    """Above 0 wherever `compression_steel` can be."""
    x = block.limit * strips.d
    beyond = M - N * (strips.h / 2 - strips.a) - block.stress * x * (strips.d - x / 2)
    return np.maximum(beyond, -N - block.stress * x) * (M >= 0)


def compression_steel(
    basis: DesignSettings, block: Block, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK
) -> tuple[Array, Array]:
    """Steel in compression for M ≥ 0: of the layer itself, and of the opposite, more compressed face."""
    fc, h, d, a2, zs = block.stress, strips.h, strips.d, strips.a2, strips.lever
    Ms = M - N * (h / 2 - strips.a)
    limit = block.limit * d
    yielding = fc * limit + (Ms - fc * limit * (d - limit / 2)) / zs + N >= 0
    about_opposite = -N * (h / 2 - a2) - M
    balanced = a2 + np.sqrt(np.maximum(a2 * a2 + 2 * about_opposite / fc, 0))  # the layer itself is idle
    x = np.where(yielding, limit, np.clip(balanced, limit, h))
    stress = _bar_stress(basis, block, strips, x)
    force = np.maximum(Ms - fc * x * (d - x / 2), 0) / zs
    own = np.maximum(-N - fc * x - force, 0) * (x >= h) / stress
    clause = basis.code.clauses["compression"]
    sheet.step("Moment about the less compressed bars", "Ms = {M} − {N}·({h}/2 − {a})", Ms, "kN·m/m")
    sheet.step("Depth of the stress block at its limit", "x = {ξR}·{d}", x, "mm", when=yielding)
    sheet.step("Depth of the stress block, from the moments about the compressed bars", "x", x, "mm", when=~yielding)
    sheet.step("Stress that the compressed bars reach", "σsc", stress, "MPa")
    formula = "As',req = ({Ms} − {fc}·{b}·{x}·({d} − {x}/2))/({σsc}·({d} − {a'}))"
    sheet.step("Steel of the more compressed face", formula, force / stress, "mm²/m", clause)
    formula = "As,req = (−{N} − {fc}·{b}·{x})/{σsc} − {As',req}"
    sheet.step("Steel of the less compressed face", formula, own, "mm²/m", clause, own > 0)
    return own, force / stress


def zone_use(basis: DesignSettings, block: Block, strips: Strips, M: Array, N: Array, sheet: Sheet = BLANK) -> Array:
    """Bending over what the compression zone takes before the strip is over-reinforced."""
    x = block.limit * strips.d
    stress = _bar_stress(basis, block, strips, x)
    sheet.step("Stress that the compressed bars reach", "σsc", stress, "MPa")
    most = block.stress * x * (strips.d - x / 2) + stress * strips.area2 * strips.lever
    formula = "MR = {ξR}·(1 − {ξR}/2)·{fc}·{b}·{d}² + {σsc}·{As'}·({d} − {a'})"
    sheet.step("Moment at the limiting depth", formula, most, "kN·m/m")
    bending = M - np.maximum(N, 0) * (strips.h / 2 - strips.a)
    sheet.step("Bending moment", "Mb = {M} − max({N}, 0)·({h}/2 − {a})", bending, "kN·m/m")
    sheet.check("Not over-reinforced", "Mb", "MR", basis.code.clauses["limit"])
    return bending / most


def _depth(fc: float, d: Array, moment: Array) -> Array:
    return d - np.sqrt(np.maximum(d * d - moment * (2 / fc), 0))


def _bar_stress(basis: DesignSettings, block: Block, strips: Strips, x: Array) -> Array:
    """In the opposite bars, by their strain. Bars near the neutral axis get a token stress."""
    strain = block.strain * (1 - block.depth * strips.a2 / x)
    strain = np.where(x > block.depth * strips.h, np.minimum(strain, SQUASH_STRAIN), strain)
    return np.clip(basis.steel.E * strain, basis.steel.fyc / 1000, basis.steel.fyc)
