"""Seeded random structures: the bars that are laid pass an independent fibre model on cuts in every direction."""

import numpy as np
import pytest

from plita.checks.surfaces.bar_layout import provided
from plita.fem.recovery import FORCES
from tests.design.strain_check import least_load_factor

from .checking_models import CODES, EN, model, rectangle, run


def corner(random, code, method):
    """A slab that hangs on a wall, bent, twisted and pulled in its plane by two combinations."""
    span, height = np.round(random.uniform([3, 2], [4, 3]), 1).tolist()
    wall = {"corners": [[0, 0, -height], [0, 3, -height], [0, 3, 0], [0, 0, 0]], "thickness": 0.25}
    cases = {
        name: [
            {"type": "pressure", "on": "slab", "value": sign * random.uniform(18, 26)},
            {"type": "pressure", "on": "wall", "value": random.uniform(-25, 25)},
            {
                "type": "line",
                "line": [[2, 0, 0], [2, 3, 0]],
                "force": random.uniform([-250, -80, -15], [250, 80, 15]).tolist(),
            },
            {"type": "line", "line": [[0, 3, 0], [span, 3, 0]], "force": [*random.uniform(-50, 50, 2).tolist(), 0]},
        ]
        for name, sign in (("down", 1), ("up", -1))
    }
    return model(
        code,
        {"slab": rectangle(span, 3), "wall": wall},
        cases,
        design={
            "method": method,
            "cover": {"bottom": "40 mm", "top": "25 mm"},
            "outer": str(random.choice(["x", "y"])),
        },
        supports=[{"plane": {"z": -height}, "fix": "clamped"}, {"line": [[span, 0, 0], [span, 3, 0]], "fix": "pinned"}],
        combinations={f"uls {name}": {"factors": {name: 1.6 if code == EN else 1}} for name in cases},
    )


@pytest.mark.parametrize("method", ["wood-armer", "sandwich"])
@pytest.mark.parametrize("code", CODES)
def test_chosen_bars_carry_all_six_forces_in_every_direction(code, method):
    random = np.random.default_rng([CODES.index(code), len(method)])
    outcome = run(corner(random, code, method))
    fields, factors = outcome.analysis.fields, []
    assert all(one.ok for one in outcome.verdicts if one.check != "shear")
    for surface in outcome.reinforcement.surfaces:
        bars, used = provided(surface.layouts, surface.xy), surface.plate.checks["strength"].by_layer
        for point in {*np.argsort(-used, axis=0)[:2].ravel(), *random.choice(len(used), 4)}:
            row = surface.points[point]
            h, steel, diameters = fields.points.thickness[row], bars.area[point], bars.diameter[point]
            for name in fields.of_kind("ultimate"):
                forces = fields.at_points(name)[row, FORCES]
                factors.append(least_load_factor(surface.basis, h, forces, steel, diameters))
    assert 0.995 < min(factors) < 1.2  # strength, not the minimum, has set some bars
