"""Short ways to set up a design in the tests."""

import numpy as np

from plita.design.plate import design_plate
from plita.inputs.design import DesignTable
from plita.inputs.validation import validate

MATERIALS = {"snip-2.03.01-84": ("B20", "A-III"), "sp-63": ("B20", "A400"), "en-1992": ("C30/37", "B500")}
SNIP, SP, EN = CODES = tuple(MATERIALS)
ORDER = ("Mx", "My", "Mxy", "Nx", "Ny", "Nxy", "Qx", "Qy")


def basis_of(code, concrete=None, **keys):
    table = {"code": code, "steel": MATERIALS[code][1], "cover": "24 mm", "bar": "12 mm"} | keys
    return validate(DesignTable, table)[0].basis(concrete or MATERIALS[code][0])


def forces(*combinations):
    """(combinations, 1, 8) from dicts like {"Mx": 10}."""
    return np.array([[each.get(key, 0.0) for key in ORDER] for each in combinations]).reshape(-1, 1, 8)


def point(basis, ultimate=None, long_term=None, total=None, h=0.2, **more):
    """The design of one point; each set is a dict, a list of them, or nothing."""
    sets = [[each] if isinstance(each, dict) else each or [] for each in (ultimate, long_term, total)]
    return design_plate(basis, h, *(forces(*each) for each in sets), **more)


def random_points(seed, basis, count, combinations=1):
    """Thicknesses and forces, light and heavy, with a quarter of the components 0."""
    random = np.random.default_rng(seed)
    h = random.uniform(0.16, 0.5, count)
    shape = (combinations, count, 8)
    found = random.normal(size=shape) * [0.05, 0.05, 0.015, 0.1, 0.1, 0.03, 0.004, 0.004]
    found *= (random.random(shape) < 0.75) * random.choice([0.2, 1], (count, 1)) * basis.concrete.fc * h[:, None]
    found[..., :3] *= h[:, None]
    return h, found
