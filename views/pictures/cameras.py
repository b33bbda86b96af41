"""Where a sketch is seen from: a flat one square on, others in 3D, with a second view into a closed structure."""

from dataclasses import replace

import numpy as np

from plita.meshes.geometry import area_vectors, unit
from plita.meshes.mesh import Mesh
from plita.views.pictures.sketch import Label, Shot, Sketch

UP = np.array([0.0, 0.0, 1.0])
EYE = np.array([-0.55, -0.83, 0.7])  # the usual direction to look from
VIEW, MARGIN = (720, 530), 42  # in pixels
UPRIGHT = (VIEW[0] // 2, 760)  # each of the two views of a tower
HIDDEN = 0.12  # where more than this share is out of sight, a second view looks inside


def _axes(eye: np.ndarray, up: np.ndarray) -> np.ndarray:
    right = unit(np.cross(up, eye))
    return np.array([right, np.cross(unit(eye), right), unit(eye)])


def is_flat(mesh: Mesh) -> bool:
    heights = (mesh.centres - mesh.centres[0]) @ mesh.axes[0, 2]
    return bool(np.ptp(heights) <= mesh.tolerance and np.abs(mesh.axes[:, 2] @ mesh.axes[0, 2]).min() > 0.9999)


def _is_roof(mesh: Mesh) -> bool:
    """Most of it slopes. It shows its rise only from low down, and hides nothing but more of the same."""
    level = np.abs(mesh.axes[:, 2, 2])
    return bool(mesh.areas[(level > 0.2) & (level < 0.9999)].sum() > 0.6 * mesh.areas.sum())


def _is_slender(mesh: Mesh) -> bool:
    return bool(np.ptp(mesh.nodes[:, 2]) > 2 * np.ptp(mesh.nodes[:, :2], axis=0).max())


def _is_saddle(mesh: Mesh) -> bool:
    """Its height goes with x·y. Seen along a diagonal it would pass for a flat triangle."""
    x, y, z = (mesh.centres - mesh.centres.mean(axis=0)).T
    return bool(abs(x * y @ z) > 0.9 * np.linalg.norm(x * y) * np.linalg.norm(z) and _is_roof(mesh))


def square_axes(mesh: Mesh) -> np.ndarray:
    """A slab from above with its x to the right; a wall upright, from its top face."""
    x, _, z = mesh.axes[0]
    if abs(z[2]) < 0.7:
        return _axes(z, UP)
    eye = z * np.sign(z[2])
    return _axes(eye, np.cross(eye, x))


def oblique_axes(mesh: Mesh) -> np.ndarray:
    """From the front, the left and above."""
    if is_flat(mesh):
        right, up, eye = square_axes(mesh)
        if abs(eye[2]) < 0.7:
            return _axes(eye - 0.8 * right + 0.4 * up, UP)
        return _axes(0.9 * eye - up - 0.5 * right, UP)
    tall = np.ptp(mesh.nodes[:, 2]) > np.ptp(mesh.nodes[:, :2], axis=0).max()
    if _is_saddle(mesh):
        return _axes(np.array([-0.34, -0.94, 0.75]), UP)
    return _axes(np.array([*EYE[:2], 0.4]) if tall or _is_roof(mesh) else EYE, UP)


def far_side(mesh: Mesh, axes: np.ndarray) -> np.ndarray | None:
    """The cells (E,) that are left when the near walls and the roof are taken away; None if they hide little."""
    import shapely

    seen = np.abs(area_vectors(mesh.nodes, mesh.cells) @ axes[2])
    step = max(len(mesh.cells) // 400, 1)
    cells = shapely.polygons((mesh.nodes - mesh.nodes[0])[mesh.cells] @ axes[:2].T)
    ray, hit = shapely.STRtree(cells).query(shapely.centroid(cells[::step]), "intersects")
    covered = np.unique(ray[(mesh.centres[hit] - mesh.centres[::step][ray]) @ axes[2] > 2 * mesh.radii[hit]])
    if seen[::step][covered].sum() <= (3 if _is_roof(mesh) else 1) * HIDDEN * seen[::step].sum():
        return None
    middle = (mesh.nodes.min(axis=0) + mesh.nodes.max(axis=0)) / 2
    if _is_slender(mesh):  # cut in half down to its base, since a raised tank has a middle of its own
        base = mesh.centres[:, 2] <= mesh.nodes[:, 2].min() + mesh.tolerance
        kept = base | ((mesh.centres - middle)[:, :2] @ axes[2, :2] <= mesh.tolerance)
    else:
        outward = np.sum((mesh.centres - middle) * mesh.axes[:, 2], axis=1)
        kept = outward * (mesh.axes[:, 2] @ axes[2]) <= mesh.tolerance
    return kept if kept.any() and not kept.all() else None


class Cameras:
    """The views of one model."""

    def __init__(self, mesh: Mesh, alone: tuple[int, int] = VIEW) -> None:
        """`alone` is the most room for a view that has no second one beside it."""
        self.alone = alone
        self.square = square_axes(mesh) if is_flat(mesh) else None
        self.oblique = oblique_axes(mesh)
        self.slender = _is_slender(mesh)
        self.inside = far_side(mesh, self.oblique) if self.square is None else None

    def shots(self, sketch: Sketch, oblique: bool = False, look_inside: bool = True) -> list[Shot]:
        axes = self.oblique if oblique or self.square is None else self.square
        seen = sketch.everything @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        span = np.maximum(high - low, 1e-9)[:2]
        room = self.alone
        if look_inside and self.inside is not None:
            room = UPRIGHT if self.slender else VIEW
        zoom = float(((np.array(room) - 2 * MARGIN) / span).min())
        size = (room[0], int(max(span[1] * zoom + 2 * MARGIN, 200)))
        sketches = [sketch]
        if look_inside and (kept := self.inside) is not None:
            outside = tuple(label for label in sketch.labels if label.cell >= 0 and not kept[label.cell])
            sketches = [replace(sketch, labels=outside), sketch.only(kept)]
        centre = (low + high) / 2 @ axes
        return _pinned_once([Shot(part, axes, centre, zoom, size, axes is self.square) for part in sketches])


def _pinned_once(shots: list[Shot]) -> list[Shot]:
    """Of the pins of one value, the first that is in sight."""
    pins = [(shot.hides(label), label) for shot in shots for label in shot.sketch.labels if label.pin]
    chosen: dict[str, Label] = {}
    for _, label in sorted(pins, key=lambda pair: pair[0]):
        chosen.setdefault(label.text, label)

    def kept(sketch: Sketch) -> tuple[Label, ...]:
        return tuple(item for item in sketch.labels if not item.pin or chosen[item.text] is item)

    return [replace(shot, sketch=replace(shot.sketch, labels=kept(shot.sketch))) for shot in shots]
