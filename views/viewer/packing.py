"""A snapshot made small enough for a page. viewer.js undoes `pack`."""

import base64
import zlib
from typing import Any

import numpy as np

from plita.design.calculation import SLACK
from plita.views.viewer.snapshot import ENVELOPES, Snapshot

BUDGET = 6_800_000  # characters of data; the library and the page's own code add about 2 million
COARSE, FINE = 2**16, 2**22  # steps up to an array's largest size: for results, and for geometry and design
SMALLEST_STEP = 1e-8  # in the shown units; it hides the round-off in a field that is zero
MISSING = -(2**28)
Packed = dict[str, Any]


def squeeze(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode()


def pack(values: np.ndarray, steps: int | None = None) -> Packed:
    """Whole steps, as differences from the value before, with equal bytes of all values side by side."""
    values = np.ravel(values)
    known = ~np.isnan(values)
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
    step = 1.0 if steps is None else max(largest / steps, SMALLEST_STEP)
    whole = np.where(known, np.rint(np.clip(values / step, MISSING + 1, -MISSING)), MISSING).astype(np.int32)
    change = np.diff(whole, prepend=np.int32(0))
    folded = ((change << 1) ^ (change >> 31)).astype("<i4")  # small changes of either sign become small numbers
    return {"step": step, "bytes": squeeze(folded.view(np.uint8).reshape(-1, 4).T.tobytes())}


def _size(block: Any) -> int:
    """A little more than its length as JSON."""
    if isinstance(block, dict):
        return sum(len(key) + 4 + _size(item) for key, item in block.items())
    nested = isinstance(block, list) and not all(isinstance(item, int | float) for item in block[:1])
    return sum(map(_size, block)) if nested else len(str(block)) + 3


def pack_snapshot(snapshot: Snapshot, fields: list[str], budget: int) -> dict[str, Any] | None:
    """As much as fits: the mesh and maps, the envelopes, the loads, the modes. None if not even the first do."""
    vertices, place, faces, part = snapshot.faces()
    origin = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
    data: dict[str, Any] = {
        "origin": origin.tolist(),
        "vertices": pack((vertices - origin).T, FINE),
        "bars": pack(snapshot.bars - origin, FINE),
        "place": pack(place),
        "faces": pack(faces.T),
        "part": pack(part),
        "fails": {key: pack(snapshot.values(key) > SLACK) for key in snapshot.maps if key.startswith("utilisation")},
        "peaks": pack(snapshot.peaks),
        "lifts": pack(snapshot.lifts),
        "mix": [[factor or 0 for factor in row] for row in snapshot.mix.round(5).tolist()],
        "names": list(snapshot.names),
        "maps": {key: pack(snapshot.values(key), FINE) for key in snapshot.maps},
    }
    room = budget - _size(data)
    if room < 0:
        return None

    def kept(block: Any) -> Any:
        nonlocal room
        room -= _size(block)
        return block if room >= 0 else None

    envelopes = {}
    for sense in ENVELOPES:
        found = {field: snapshot.envelope(field, sense) for field in fields}
        envelopes[sense] = kept({key: [pack(values, COARSE), pack(by)] for key, (values, by) in found.items()})
    # What the combinations are made of matters more than what lift-off adds to a case alone.
    governs = snapshot.mix[np.isin(snapshot.names, snapshot.for_forces + snapshot.for_movement)].any(axis=0)
    solved, arrays = [None] * len(snapshot.at_points), {field: snapshot.solved(field) for field in fields}
    for row in np.argsort(~governs, kind="stable"):
        if room >= 0:
            solved[row] = kept({field: pack(values[row], COARSE) for field, values in arrays.items()})
    modes = [kept([pack(column, COARSE) for column in mode.displacements.T]) for mode in snapshot.modes]
    return data | {"envelopes": envelopes, "solved": solved, "modes": modes}
