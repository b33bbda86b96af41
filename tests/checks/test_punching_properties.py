"""What must not change punching, on seeded flat slabs and rafts."""

import numpy as np
import pytest
from pytest import approx

from .checking_models import CODES, combinations, model, run
from .punching_models import BARS, rows


def structure(seed, turn=0.0, mirror=False, size=0.7, thicker=0.0):
    """Six uneven columns, some at edges, with a close pair and a drop panel. Odd seeds are rafts."""
    rng, raft = np.random.default_rng(seed), seed % 2
    cos, sin = np.cos(turn), np.sin(turn)
    frame = np.diag([-1 if mirror else 1, 1, 1]) @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def seen(*points):
        return (np.array(points, dtype=float) @ frame).tolist()

    def ring(x0, y0, x1, y1):
        points = seen((x0, y0, 0), (x1, y0, 0), (x1, y1, 0), (x0, y1, 0))
        return [points[i] for i in (1, 0, 3, 2)] if mirror else points

    left, front, right, back = rng.choice([0.25, 0.6, 1.2], 4)
    thickness = (0.45 if raft else 0.22) + thicker
    places = [(0, 0), (3.5, 0), (7, 0), (0, 4), (3.5, 4), (7, 4), (7, 4 - rng.uniform(0.7, 1.6))]
    drop = {"corners": ring(2.8, 3.3, 4.2, 4 + min(back, 0.7)), "thickness": thickness + 0.15}
    slab = {"corners": ring(-left, -front, 7 + right, 4 + back), "thickness": thickness, "zones": [drop]}
    beams, loads = {}, [{"type": "pressure", "on": "slab", "value": 15}, {"type": "self_weight", "on": "slab"}]
    for index, (x, y) in enumerate(places):
        width, height = rng.choice([0.3, 0.4, 0.5], 2).tolist()
        line = seen((x, y, 0), (x, y, 1.5 if raft else -2))
        section = {"width": width, "height": height, "up": seen((0, 1, 0))[0]}
        beams[f"column {index}"] = {"line": line[::-1] if mirror else line, "material": "concrete", **section}
        force = seen((*rng.uniform(-20, 20, 2), -rng.uniform(400, 900)))[0]
        loads += [{"type": "point", "at": line[1], "force": force}] * raft
    more = {"beams": dict(reversed(beams.items())) if mirror else beams, "combinations": combinations("load")}
    if raft:
        slab["bedding"] = {"c1": 2e4, "horizontal": 1e4}
    else:
        more["supports"] = [{"plane": {"z": -2}, "fix": "clamped"}]
    return model(CODES[seed // 2 % 3], {"slab": slab}, {"load": loads}, size, BARS | {"on": "slab"}, **more)


def worst(data):
    return rows(run(data))[0]["used (%)"]


@pytest.mark.parametrize("seed", [2, 5])
def test_turning_refining_and_thickening(seed):
    plain = worst(structure(seed))
    assert worst(structure(seed, turn=0.7, mirror=True)) == approx(plain, rel=2e-3)
    assert worst(structure(seed, size=0.35)) == approx(plain, rel=0.05)
    assert 0.8 * plain < worst(structure(seed, thicker=0.02)) < plain
