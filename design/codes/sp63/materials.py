"""Heavy concrete (Tables 6.7, 6.8, 6.11) and bars (Tables 6.13 to 6.15)."""

from plita.design.materials import GPA, MPA, Steel

CONCRETES = {  # Rb, Rbt, Rb,ser, Rbt,ser in MPa; Eb in GPa
    "B7.5": (4.5, 0.48, 5.5, 0.70, 16),
    "B10": (6.0, 0.56, 7.5, 0.85, 19),
    "B12.5": (7.5, 0.66, 9.5, 1.00, 21.5),
    "B15": (8.5, 0.75, 11, 1.10, 24),
    "B20": (11.5, 0.90, 15, 1.35, 27.5),
    "B25": (14.5, 1.05, 18.5, 1.55, 30),
    "B30": (17, 1.15, 22, 1.75, 32.5),
    "B35": (19.5, 1.30, 25.5, 1.95, 34.5),
    "B40": (22, 1.40, 29, 2.10, 36),
    "B45": (25, 1.50, 32, 2.25, 37),
    "B50": (27.5, 1.60, 36, 2.45, 38),
    "B55": (30, 1.70, 39.5, 2.60, 39),
    "B60": (33, 1.80, 43, 2.75, 39.5),
}
STEELS = {  # A400 as amended after 2018; Rsc is the short-term value, the lower one
    "A240": Steel("A240", 210 * MPA, 210 * MPA, 170 * MPA, 240 * MPA, 200 * GPA, ribbed=False),
    "A400": Steel("A400", 340 * MPA, 340 * MPA, 280 * MPA, 390 * MPA, 200 * GPA),
    "A500": Steel("A500", 435 * MPA, 400 * MPA, 300 * MPA, 500 * MPA, 200 * GPA),
    "A600": Steel("A600", 520 * MPA, 400 * MPA, 300 * MPA, 600 * MPA, 200 * GPA),  # Rsw is that of A500
    "B500": Steel("B500", 415 * MPA, 380 * MPA, 300 * MPA, 500 * MPA, 200 * GPA, cold_worked=True),  # Rs: or 435
}
STEELS |= {f"{name}C": steel for name, steel in STEELS.items()}  # the weldable ones have the same strengths
