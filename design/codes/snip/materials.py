"""Heavy, naturally cured concrete (Tables 12, 13, 18) and bars (Tables 19, 22, 29)."""

from plita.design.materials import GPA, MPA, Steel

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
STEELS = {
    "A-I": Steel("A-I", 225 * MPA, 225 * MPA, 175 * MPA, 235 * MPA, 210 * GPA, ribbed=False),
    "A-II": Steel("A-II", 280 * MPA, 280 * MPA, 225 * MPA, 295 * MPA, 210 * GPA),
    "A-III": Steel("A-III", 365 * MPA, 365 * MPA, 290 * MPA, 390 * MPA, 200 * GPA),
}
STEELS |= {"A240C": STEELS["A-I"], "A400C": STEELS["A-III"]}
