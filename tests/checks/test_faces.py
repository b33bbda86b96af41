"""Faces are named as on site, whichever way their surfaces were drawn."""

import pytest

import plita
from plita.checks.surfaces.faces import Faces, site_names
from plita.fem.structure import build_structure
from plita.views.faces import common_label
from plita.views.languages import Words


def names(keys):
    return site_names(build_structure(plita.load(keys)._project.model))


def model(surfaces, *loads):
    return {
        "materials": {"c": {"class": "B25"}},
        "mesh": {"size": 1},
        "surfaces": {name: {"thickness": 0.2, "material": "c", **keys} for name, keys in surfaces.items()},
        "cases": {"all": {"loads": [{"type": "self_weight"}, *loads]}},
    }


def wall(start, end, sense=1):
    """Its z points to the right of the way from start to end."""
    return {"corners": [[*start, 0], [*end, 0], [*end, 3], [*start, 3]][::sense]}


PLAN = [(0, 0), (6, 0), (6, 4), (0, 4)]


def test_a_tank_has_its_roofs_top_steel_underneath_and_a_partition_faces_an_axis():
    found = names(plita.starter("tank") | {"mesh": {"size": 2}})
    assert found["roof"] == Faces("upper, soil side", "lower, inside", "along X", "along Y")
    assert found["floor_1"].top == "upper, inside" and found["floor_1"].bottom == "lower, soil side"
    assert found["south_1"] == Faces("outside, soil side", "inside", "horizontal", "vertical")
    assert found["partition_1_2"] == Faces("facing +X", "facing −X", "horizontal", "vertical")
    assert common_label(found, "top_y") == "inside (top_y); partition_1_2: facing −X, vertical"
    assert Words("ru")(found["roof"].label("top_x")) == "нижняя, внутренняя, вдоль X (top_x)"


@pytest.mark.parametrize("sense", [1, -1])
def test_an_empty_box_is_known_by_its_shape_and_its_base_lies_on_the_soil_even_face_down(sense):
    walls = {f"w{n}": wall(PLAN[n - 1], PLAN[n], sense) for n in range(4)}
    base = {"corners": [[*at, 0] for at in PLAN][::sense], "bedding": {"c1": 2e4}}
    found = names(model({"base": base, **walls}))
    assert all((found[name].top, found[name].bottom) == ("outside", "inside")[::sense] for name in walls)
    assert (found["base"].top, found["base"].bottom) == ("upper, inside", "lower, soil side")[::sense]


def test_a_free_wall_goes_by_its_loads_or_else_by_an_axis():
    alone = {"wall": wall((0, 0), (4, 1))}
    earth = {"type": "earth", "on": "wall", "level": 3, "unit_weight": 18, "k": 0.3, "face": "top"}
    water = {"type": "hydrostatic", "on": "wall", "level": 3}
    for loads, top, bottom in [
        ((), "facing −Y", "facing +Y"),
        ((earth,), "facing −Y, soil side", "facing +Y"),
        ((water | {"face": "bottom"},), "outside", "inside"),
        ((water, water | {"face": "bottom"}), "facing −Y", "facing +Y"),
    ]:
        assert names(model(alone, *loads))["wall"] == Faces(bottom, top, "horizontal", "vertical")


@pytest.mark.parametrize("sense", [1, -1])
def test_shells_of_revolution_whichever_way_their_profiles_run(sense):
    found = names(
        model({"wall": {"profile": [[4, 0], [4, 3]][::sense]}, "cone": {"profile": [[1, 4], [4, 3]][::sense]}})
    )
    assert found["wall"] == Faces(*("outside", "inside")[::sense], "hoop", "vertical")
    assert [name.split(", ")[0] for name in (found["cone"].bottom, found["cone"].top)] == ["lower", "upper"][::sense]
    assert found["cone"].y == "meridional"


def test_no_name_is_given_that_is_false_of_a_part():
    """A wall that folds back on itself has each face turned both ways."""
    grid = [[[x, y, z] for x, y in ((0, 0), (4, 0), (4, 1), (0, 1), (0, 2), (4, 2))] for z in (0, 1, 2)]
    found = names(model({"zigzag": {"grid": grid}}))["zigzag"]
    assert (found.top, found.bottom) == ("local +z side", "local −z side")
