"""What the pictures of special structures show, and from where."""

import numpy as np
import pytest

import plita
from plita.fem.structure import build_structure
from plita.views.languages import Words
from plita.views.pictures.cameras import VIEW, Cameras
from plita.views.pictures.flat import draw_flat
from plita.views.pictures.model_sketch import BOX, model_sketch
from plita.views.pictures.result_maps import pinned
from plita.views.pictures.sketch import Sketch, scale_of
from plita.views.report.figures import plans
from plita.views.report.inputs import model_tables

SQUARE = [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]]


def model(surfaces, **more):
    surfaces = {name: {"thickness": 0.2, "material": "c"} | keys for name, keys in surfaces.items()}
    cases = {"g": {"loads": [{"type": "self_weight"}]}}
    mesh = {"size": 1, "estimate": False}
    return plita.load({"materials": {"c": {"class": "B25"}}, "mesh": mesh, "surfaces": surfaces, "cases": cases} | more)


def structure(*surfaces, **more):
    return build_structure(model(*surfaces, **more)._project.model)


@pytest.fixture(scope="module")
def tower():
    shell = {"profile": [[1, 0], [1, 16], [3, 18], [3, 20]]}
    raft = {"profile": [[0, 0], [1, 0], [3, 0]], "bedding": {"c1": 5e4, "horizontal": 3e4}}
    return model({"shell": shell, "raft": raft}).run()._outcome


def test_a_model_shows_a_ribs_section_and_offset():
    rib = {"line": [[0, 2, 0], [4, 2, 0]], "material": "c", "width": 0.3, "height": 0.5, "offset": -0.35}
    sketch = model_sketch(structure({"slab": {"corners": SQUARE}}, beams={"rib": rib}))
    (box,) = (marks.points.reshape(-1, 3) for marks in sketch.marks if marks.colour == BOX)
    assert np.r_[box.min(axis=0), box.max(axis=0)] == pytest.approx([0, 1.85, -0.6, 4, 2.15, -0.1])


def test_a_tower_is_cut_in_half_and_drawn_upright_also_without_opengl(tower):
    mesh = tower.analysis.fields.mesh
    cameras = Cameras(mesh)
    depth, above = mesh.centres[:, :2] @ cameras.oblique[2, :2], mesh.centres[:, 2] > 0
    assert cameras.inside[(depth < -0.01) | ~above].all() and not cameras.inside[(depth > 0.01) & above].any()
    images = [draw_flat(shot) for shot in cameras.shots(model_sketch(tower.analysis.fields.structure))]
    assert sum(image.shape[1] for image in images) == VIEW[0]
    assert all(len(image) > VIEW[1] and np.ptp(image) for image in images)


def test_the_soil_pressure_under_a_tower_fills_its_picture(tower):
    (plan,) = (plan for plan in plans(tower, Words("en")) if plan.group == "soil")
    assert plan.sketch.everything[:, 2].max() < 6


def test_of_equal_values_one_in_sight_is_pinned(tower):
    fields = tower.analysis.fields
    values = -np.abs(fields.points.position[:, 2] - 18)  # greatest all round the tank's foot
    sketch = pinned(Sketch(fields.points.position, fields.points.cells, values + 20, scale_of(values, "")), ("max",))
    (shot,) = Cameras(fields.mesh).shots(sketch, look_inside=False)
    (label,) = shot.sketch.labels
    assert label.text == "max 20.00" and label.at[2] == pytest.approx(18)
    assert label.at[:2] @ shot.axes[2, :2] > 0


def test_a_raft_with_a_modulus_for_each_element_takes_one_row():
    unit = np.array(SQUARE) / 4
    zones = [
        {"corners": (unit + np.array([x, y, 0])).tolist(), "bedding": {"c1": 1000 * (1 + x + 4 * y)}}
        for x, y in np.ndindex(4, 4)
    ]
    raft = structure({"raft": {"corners": SQUARE, "bedding": {"c1": 1000}, "zones": zones}})
    (row,) = model_tables(raft, Words("en"))[0].rows
    assert row[-1] == "C1 = 1000…16000 kN/m³"
