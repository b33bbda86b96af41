"""Patch recovery: a polynomial fitted by least squares to the elements' most accurate values round a point."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plita.fem.points import ResultPoints
from plita.fem.shells import equal_rows

SAMPLES_AT_ONCE = 200_000
# A patch too narrow to show a term gets none of it; the others are changed by about this share.
_RIDGE = np.array([0, 1e-9, 1e-9, 1e-4, 1e-4, 1e-4, 1e-2, 1e-2, 1e-2, 1e-2])


def patches(points: ResultPoints, rings: int) -> sparse.csr_array:
    """(P, E): one or two rings of cells round each point, and one more where a crease or an edge cuts them off."""
    patch = points.touching if rings == 1 else widened(points, points.touching, np.ones(len(points.node), dtype=bool))
    return widened(points, patch, points.on_crease | (np.diff(points.touching.indptr) < 4))


def widened(points: ResultPoints, patch: sparse.csr_array, which: np.ndarray) -> sparse.csr_array:
    """With one more ring in the chosen rows."""
    return sparse.csr_array(patch + sparse.diags_array(which * 1.0) @ patch @ points.touching.T @ points.touching)


def turn_between(old: np.ndarray, new: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cosine and sine of the angle from one x axis to another, once the least rotation has aligned their z."""
    dots = new[..., :2, :] @ old[..., :2, :].mT
    angle = np.arctan2(dots[..., 0, 1] - dots[..., 1, 0], dots[..., 0, 0] + dots[..., 1, 1])
    return np.cos(angle), np.sin(angle)


def turn_tensor(tensor: np.ndarray, cos: np.ndarray, sin: np.ndarray) -> np.ndarray:
    """Components (..., 3) xx, yy, xy in axes turned by an angle."""
    xx, yy, xy = np.moveaxis(tensor, -1, 0)
    change = (yy - xx) * sin**2 + 2 * xy * sin * cos
    return np.stack([xx + change, yy - change, (yy - xx) * sin * cos + xy * (cos**2 - sin**2)], axis=-1)


@dataclass(frozen=True, eq=False)
class Samples:
    """A tensor as the elements give it, in their own axes."""

    values: np.ndarray  # (s, E, q, 3): at each cell's four places, or if q is 1 at their mean
    places: np.ndarray  # (E, 4, 3)
    axes: np.ndarray  # (E, 3, 3)


def fit(
    samples: Samples, patch: sparse.csr_array, cubic: np.ndarray, positions: np.ndarray, axes: np.ndarray
) -> np.ndarray:
    """The tensor and its x and y derivatives, (s, n, 3, 3 components), at n positions with their patches and axes."""
    states, _, q, _ = samples.values.shape
    result = np.zeros((states, len(positions), 3, 3))
    kinds = (2 * np.diff(patch.indptr) + cubic) * (patch @ samples.values.any(axis=(0, 2, 3)) > 0)
    for kind in np.unique(kinds[kinds > 0]):
        rows, count, terms = np.flatnonzero(kinds == kind), kind // 2, 10 if kind % 2 else 6
        for part in np.array_split(rows, 1 + len(rows) * count * (4 + q * states // 2) // SAMPLES_AT_ONCE):
            cells = patch.indices[patch.indptr[part, None] + np.arange(count)]
            xy = (samples.places[cells].reshape(len(part), 4 * count, 3) - positions[part, None]) @ axes[part, :2].mT
            values = samples.values[:, cells]
            if (samples.axes[cells, 0] != axes[part, None, 0]).any():
                cos, sin = turn_between(samples.axes[cells], axes[part, None])
                values = turn_tensor(values, cos[..., None], sin[..., None])
            first, same = equal_rows(xy / np.abs(xy).max(initial=0), 1e-10)
            result[:, part] = _weights(xy[first], q, terms)[same] @ values.reshape(states, len(part), count * q, 3)
    return result


def _weights(xy: np.ndarray, q: int, terms: int) -> np.ndarray:
    """(n, 3, samples): what each sample adds to the fit's value and derivatives at the origin."""
    middle = xy.mean(axis=1, keepdims=True)
    xy = xy - middle
    stretch = np.linalg.inv(np.linalg.cholesky(xy.mT @ xy / xy.shape[1])).mT  # makes the patch round and of size 1
    if q == 1:
        xy = xy.reshape(len(xy), xy.shape[1] // 4, 4, 2).mean(axis=2)
    basis, origin = _polynomials(xy @ stretch, terms), -middle @ stretch
    slopes = _polynomials(origin + 1e-30j * stretch, terms).imag * 1e30  # derivatives by a complex step
    wanted = np.concatenate([_polynomials(origin, terms), slopes], axis=1)
    return np.linalg.solve(basis.mT @ basis + np.diag(_RIDGE[:terms]) * basis.shape[1], wanted.mT).mT @ basis.mT


def _polynomials(uv: np.ndarray, terms: int) -> np.ndarray:
    """Scaled so that the ridge favours no direction."""
    u, v = uv[..., 0], uv[..., 1]
    basis = [np.ones_like(u), u, v, u * u, np.sqrt(2) * u * v, v * v]
    if terms > 6:
        basis += [u * u * u, np.sqrt(3) * u * u * v, np.sqrt(3) * u * v * v, v * v * v]
    return np.stack(basis, axis=-1)
