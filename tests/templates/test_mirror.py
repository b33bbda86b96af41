"""Mirror-image loads on a slab give equal moments."""

import numpy as np
import pytest

from plita.templates import expand
from verification.models import model, rectangle, run


def extremes(results, load):
    return np.array([[pick(results.values(field, load)) for pick in (min, max)] for field in ("Mx", "My")])


@pytest.mark.parametrize("seed", range(3))
def test_on_a_slab_built_by_hand(seed):
    random = np.random.default_rng(seed)
    size, mesh = random.uniform(3, 6, 2), random.uniform(0.4, 0.7)
    places, found = size * random.uniform(0.1, 0.9, (3, 2)), []
    for sides, own in ((size, places), (size, places * [-1, 1] + size * [1, 0]), (size[::-1], places[:, ::-1])):
        a, b, c = np.pad(own, ((0, 0), (0, 1))).tolist()
        loads = [
            {"type": "patch", "on": "s", "center": a, "size": [0.3, 0.3], "total": 60},
            {"type": "point", "at": b, "force": [0, 0, -40]},
            {"type": "point", "at": c, "force": [0, 0, -20]},
        ]
        surface = {"corners": rectangle(*sides.tolist()), "thickness": 0.2, "bedding": {"c1": 5e4}}
        found.append(extremes(run(model(surface, loads, [], size=mesh)), "load"))
    assert found[1] == pytest.approx(found[0]) and found[2][::-1] == pytest.approx(found[0])


@pytest.mark.parametrize("seed", range(2))
def test_in_the_template(seed):
    random = np.random.default_rng(seed)
    side, plate, depth = random.uniform((3, 0.2, 0.8), (4, 0.3, 1.1)).round(2).tolist()
    racks = {
        "post": 50,
        "plate": [plate, plate],
        "bay": 2.7,
        "depth": depth,
        "back_to_back": 0.4,
        "aisle": 2,
        "margin": 0.2,
    }
    slab = {"size": [side, side], "thickness": 0.25, "bedding": 3e4, "racks": racks, "joint_shear": 2e5 * seed}
    slab |= {"code": "en-1992", "concrete": "C30/37", "steel": "B500", "cover": 0.03, "bar": 0.01}
    tables = expand({"slab": slab})[0]
    cases = {name: {"loads": case["loads"]} for name, case in tables["cases"].items() if name != "weight"}
    for name, case in list(cases.items()):
        turned = [load | {"center": [*load["center"][1::-1], 0], "size": load["size"][::-1]} for load in case["loads"]]
        cases[f"{name} mirrored"] = {"loads": turned}
    tables["mesh"]["estimate"] = False
    results = run(
        {key: tables[key] for key in ("materials", "surfaces", "joints", "mesh") if key in tables} | {"cases": cases}
    )
    for name in results.loads[: len(cases) // 2]:
        assert extremes(results, f"{name} mirrored")[::-1] == pytest.approx(extremes(results, name), rel=1e-4), name
