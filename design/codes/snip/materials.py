"""Heavy, naturally cured concrete (Tables 12, 13, 18) and bars (Tables 19, 22, 29)."""

from dataclasses import replace

from plita.design.materials import GPA, MPA, Concrete, Steel, find_class
from plita.messages import Message

TITLE = Message("SNiP 2.03.01-84")
CONCRETES = {  # Rb, Rbt, Rb,ser, Rbt,ser in MPa; Eb in GPa
    "B7.5": (4.5, 0.48, 5.5, 0.70, 16),
    "B10": (6.0, 0.57, 7.5, 0.85, 18),
    "B12.5": (7.5, 0.66, 9.5, 1.00, 21),
    "B15": (8.5, 0.75, 11, 1.15, 23),
    "B20": (11.5, 0.90, 15, 1.40, 27),
    "B25": (14.5, 1.05, 18.5, 1.60, 30),
    "B30": (17, 1.20, 22, 1.80, 32.5),
    "B35": (19.5, 1.30, 25.5, 1.95, 34.5),
    "B40": (22, 1.40, 29, 2.10, 36),
    "B45": (25, 1.45, 32, 2.20, 37.5),
    "B50": (27.5, 1.55, 36, 2.30, 39),
    "B55": (30, 1.60, 39.5, 2.40, 39.5),
    "B60": (33, 1.65, 43, 2.50, 40),
}
BETWEEN = {"B22.5": ("B20", "B25"), "B27.5": ("B25", "B30")}
STEELS = {
    "A-I": Steel("A-I", 225 * MPA, 225 * MPA, 175 * MPA, 235 * MPA, 210 * GPA, ribbed=False),
    "A-II": Steel("A-II", 280 * MPA, 280 * MPA, 225 * MPA, 295 * MPA, 210 * GPA),
    "A-III": Steel("A-III", 365 * MPA, 365 * MPA, 290 * MPA, 390 * MPA, 200 * GPA),
}


def tabulated(name: str, table: dict[str, tuple[float, ...]], code: str, gamma_b: float) -> Concrete:
    """A B class from a table like `CONCRETES`. The classes of `BETWEEN` are interpolated."""
    table = table | {
        name: tuple((a + b) / 2 for a, b in zip(table[low], table[high], strict=True))
        for name, (low, high) in BETWEEN.items()
    }
    table = dict(sorted(table.items(), key=lambda item: item[1]))
    known = find_class(name, {known: known for known in table}, "concrete", code)
    rb, rbt, rb_ser, rbt_ser, modulus = table[known]
    return Concrete(known, gamma_b * rb * MPA, gamma_b * rbt * MPA, rb_ser * MPA, rbt_ser * MPA, modulus * GPA)


def concrete(name: str, gamma_b: float = 1.0) -> Concrete:
    """The class, with the working-condition factor γb2 of Table 15 on Rb and Rbt."""
    return tabulated(name, dict(CONCRETES), TITLE, gamma_b)


def steel(name: str, bar: float = 0.010) -> Steel:
    """The class, for the thinnest bar used: A-III is weaker below 10 mm. A240C and A400C stand for A-I and A-III."""
    found = find_class(name, STEELS | {"A240C": STEELS["A-I"], "A400C": STEELS["A-III"]}, "steel", TITLE)
    if found.name == "A-III" and bar < 0.0099:
        return replace(found, fy=355 * MPA, fyc=355 * MPA, fyw=285 * MPA)
    return found
