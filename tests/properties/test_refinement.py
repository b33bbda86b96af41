"""Two structures whose corners have forces without a finite value, with bars that Plita chooses."""

import numpy as np
import pytest
from pytest import approx

import plita

BARS = {"cover": "30 mm", "bar": "12 mm", "crack_limit": "0.2 mm"}
EDGES = {"base": "clamped", "top": "free", "left": "clamped", "right": "free"}
PANEL = {"width": 6, "height": 4, "thickness": 0.2, "edges": EDGES, "liquid": {"level": 3.8}}
TANK = {"length": 8, "width": 6, "height": 4.5, "wall": 0.25, "liquid": {"level": 4.3}}
FLOOR = {"floor": {"thickness": 0.4, "bedding": 30000}}
MODELS = {
    "panel": ({"panel": PANEL | BARS | {"code": "sp-63", "concrete": "B25", "steel": "A400"}}, 0.12),
    "tank": ({"tank": TANK | FLOOR | BARS | {"code": "en-1992", "concrete": "C30/37", "steel": "B500"}}, 0.28),
}


@pytest.mark.parametrize("kind", MODELS)
def test_shear_and_steel_settle_and_the_laid_bars_cover_the_required_ones(kind):
    model, size = MODELS[kind]
    coarse, fine = (plita.load(model | {"mesh": {"size": s, "estimate": s == size}}).run() for s in (size, size / 2))
    shears = [max(c["utilisation"] for c in run.summary["checks"] if c["check"] == "shear") for run in (coarse, fine)]
    assert shears[1] == approx(shears[0], rel=0.05)
    for name, surface in coarse.summary["design"]["surfaces"].items():
        for layer in ("bottom_x", "bottom_y", "top_x", "top_y"):
            finer = fine.summary["design"]["surfaces"][name][layer]["required"]
            assert finer == approx(surface[layer]["required"], abs=surface[layer]["error"] + 1), (name, layer)
    for surface in fine._outcome.reinforcement.surfaces:
        assert np.all(surface.plate.required <= surface.plate.provided * (1 + 1e-6))
