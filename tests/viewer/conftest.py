import tomllib
from pathlib import Path

import pytest

import plita

TANK = Path(__file__).with_name("tank.toml")


@pytest.fixture(scope="session")
def tank():
    return plita.load(TANK).run()


@pytest.fixture(scope="session")
def saved(tank, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    tank.write(folder, report=False)
    return folder


@pytest.fixture
def tank_keys():
    return tomllib.loads(TANK.read_text("utf-8"))


@pytest.fixture(scope="session")
def footing():
    """With lift-off, so that some combinations do not add up from the cases, and with more than the tables list."""
    slab = {"corners": [[0, 0, 0], [4, 0, 0], [4, 3, 0], [0, 3, 0]], "thickness": 0.5, "material": "concrete"}
    return plita.load(
        {
            "materials": {"concrete": {"class": "B25"}},
            "mesh": {"size": 0.5, "estimate": False},
            "surfaces": {"slab": slab | {"bedding": {"c1": 20000, "lift_off": True}}},
            "cases": {
                "weight": {"loads": [{"type": "self_weight"}]},
                "post": {"loads": [{"type": "point", "at": [3.5, 1.5, 0], "force": [0, 0, -100]}]},
            },
            "combinations": {f"c{n}": {"factors": {"weight": 1, "post": n / 5}} for n in range(1, 23)},
        }
    ).run()
