import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from plita.elements.beam import rectangle_torsion
from plita.elements.shell import Shells
from verification.plates import PATCH, patch

SHAPES = {
    "rectangle": [[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0]],
    "distorted": [[0, 0, 0], [2, 0.2, 0], [1.7, 1.4, 0], [-0.3, 0.9, 0]],
    "warped": [[0, 0, 0.05], [2, 0, -0.05], [2, 1, 0.05], [0, 1, -0.05]],
    "triangle": [[0, 0, 0], [2, 0.3, 0], [0.5, 1.2, 0]],
}


def shells(shape, axes, thick=False, c1=0.0, c2=0.0):
    local = np.array(SHAPES[shape], dtype=float)
    local = np.tile(local - local.mean(axis=0), (len(axes), 1, 1))
    values = {"thickness": 0.3, "E": 30e6, "nu": 0.2, "thick": thick, "c1": c1, "c2": c2, "sliding": 0.0, "form": 0}
    return Shells(local, axes, **{name: np.full(len(axes), value) for name, value in values.items()})


@pytest.mark.parametrize("thick", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_rigid_motions_and_no_others_cost_nothing(shape, thick):
    element = shells(shape, Rotation.random(1, 0).as_matrix(), thick)
    nodes, matrix = element.local[0] @ element.axes[0], element.stiffness()[0]
    for motion in np.eye(6):
        nodal = np.c_[motion[:3] + np.cross(motion[3:], nodes), np.tile(motion[3:], (len(nodes), 1))]
        assert np.abs(matrix @ nodal.ravel()).max() < 1e-12 * matrix.max()
    values = np.linalg.eigvalsh(matrix)
    assert values[6] > 1e-6 * values[-1]
    assert matrix == pytest.approx(matrix.T, abs=1e-12 * matrix.max())


def test_ke11_is_the_adini_clough_melosh_rectangle():
    """The first diagonal term, as in the textbooks, for sides a and b."""
    a, b, nu = 2, 1, 0.2
    D = 30e6 * 0.3**3 / (12 * (1 - nu**2))
    expected = D / (a * b) * (4 * (b / a) ** 2 + 4 * (a / b) ** 2 + (14 - 4 * nu) / 5)
    assert shells("rectangle", np.eye(3)[None]).stiffness()[0, 2, 2] == pytest.approx(expected)


def test_ke13_has_the_consistent_bedding_matrix():
    assert shells("rectangle", np.eye(3)[None], c1=1000.0).subgrade_stiffness()[0, 2, 2] == pytest.approx(
        2000 * 3454 / 25200
    )


@pytest.mark.parametrize("shape", ["rectangle", "distorted", "triangle"])
def test_bedding_energy_of_a_tilted_plane(shape):
    element = shells(shape, np.eye(3)[None], c1=1e-9, c2=500.0)
    x, y = element.xy[0].T
    tilt = np.c_[0 * x, 0 * x, x, 0 * x, 0 * x - 1, 0 * x].ravel()
    assert tilt @ element.subgrade_stiffness()[0] @ tilt == pytest.approx(
        500 * (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    )


def test_shells_that_share_a_form_get_their_own_matrices():
    axes, points = Rotation.random(8, 1).as_matrix(), np.array([[[0.2, 0.7]]])
    many, one = shells("warped", axes, c1=100.0), shells("warped", axes[5:6], c1=100.0)
    for name, arguments in (
        ("stiffness", ()),
        ("subgrade_stiffness", ()),
        ("motion", (points,)),
        ("moments", (points,)),
    ):
        assert getattr(many, name)(*arguments)[5] == pytest.approx(getattr(one, name)(*arguments)[0], abs=1e-6)


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("triangles", [False, True])
def test_macneal_harder_patches(triangles, theory):
    ours = patch(triangles, theory)
    assert {field: ours[field] for field in PATCH} == pytest.approx(PATCH, rel=1e-7, abs=0)
    assert abs(ours["Qx"]) < 1e-11


def test_torsion_constants_of_timoshenkos_table():
    assert [rectangle_torsion(1, side) / side for side in (1, 2, 10)] == pytest.approx([0.1406, 0.229, 0.312], abs=5e-4)
