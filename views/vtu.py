"""results.vtu: the results as a mesh with named arrays, for ParaView, and the saved form that `plita view` reads.

Its points are the result points, so values jump at creases. What is no array of points or cells stands in its
FieldData. Every later release must read format 1.
"""

import base64
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from plita.checks.design_report import DesignReport, Mode
from plita.checks.surfaces.faces import Faces
from plita.errors import InputError
from plita.fem.recovery import FIELDS
from plita.units import UNIT
from plita.views.governing import listed_results
from plita.views.viewer.snapshot import Snapshot, caption, take_snapshot

FORMAT = 1
FILE = "results.vtu"
_LISTS = ("parts", "names", "for_forces", "for_movement")
_ARRAYS = ("mix", "peaks", "at_peaks", "bars", "beam", "outlines", "in_bars", "lifts")
_COLUMNS: dict[str, int | slice] = {"displacement (mm)": slice(0, 3), "rotation (mrad)": slice(3, 6)}
_COLUMNS |= {f"{field} ({UNIT[field]})": index for index, field in enumerate(FIELDS) if index >= 6}


def _map_name(key: str) -> str:
    unit = caption(key)[2]
    return key.replace(".", ": ") + (f" ({unit})" if unit else "")


def _plain(name: str) -> str:
    """XML has no place for control characters."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in name)


def _solved_names(snapshot: Snapshot) -> list[str]:
    """Each solved load goes by the first case or combination that is just that load."""
    mix = snapshot.mix
    alone = (mix == 1) & (np.count_nonzero(mix, axis=1) == 1)[:, None]
    return [snapshot.names[own.argmax()] if own.any() else f"solved load {row + 1}" for row, own in enumerate(alone.T)]


def point_arrays(snapshot: Snapshot, loads: tuple[str, ...]) -> Iterator[tuple[str, np.ndarray]]:
    """Of these loads and the solved ones, then the maps and the modes."""
    solved = dict(zip(_solved_names(snapshot), snapshot.at_points, strict=True))
    for name in dict.fromkeys([*loads, *solved]):
        values = solved.get(name)
        if values is None:
            values = np.tensordot(snapshot.mix[snapshot.names.index(name)], snapshot.at_points, axes=1)
            snapshot.pressing("p", values[:, -1])
        yield from ((f"{_plain(name)}: {label}", values[:, columns]) for label, columns in _COLUMNS.items())
    yield from ((_map_name(key), values) for key, values in snapshot.maps.items())
    for number, mode in enumerate(snapshot.modes, 1):
        yield f"mode {number}", mode.displacements[: len(snapshot.positions)]


def write_vtu(path: Path, outcome: DesignReport) -> None:
    import meshio

    fields, snapshot = outcome.analysis.fields, take_snapshot(outcome)
    mesh, groups = fields.mesh, fields.structure.groups
    cells = [
        ("triangle" if (k := group.shells.corners) == 3 else "quad", snapshot.cells[group.cells, :k])
        for group in groups
    ]
    per_cell = {
        "element": mesh.numbered("cells"),
        "surface": mesh.surface + 1,
        "thickness (m)": fields.structure.thickness,
    }
    arrays = point_arrays(snapshot, listed_results(fields))
    point_data = {_attribute(name): values.astype(np.float32) for name, values in arrays}
    cell_data = {name: [values[group.cells] for group in groups] for name, values in per_cell.items()}
    meshio.write(path, meshio.Mesh(snapshot.positions, cells, point_data, cell_data), compression=None)
    _append(path, _field_data(snapshot))


def _attribute(name: str) -> str:
    """meshio writes names as they are, in the platform's encoding, so they go as XML character references."""
    return "".join(char if " " <= char <= "~" and char not in "<>&\"'" else f"&#{ord(char)};" for char in name)


def _field_data(snapshot: Snapshot) -> dict[str, np.ndarray]:
    arrays = {name: np.asarray(getattr(snapshot, name), dtype=float) for name in _ARRAYS}
    ends = [mode.displacements[len(snapshot.positions) :] for mode in snapshot.modes]
    arrays["bar_modes"] = np.array(ends, dtype=float)
    index = {
        "format": FORMAT,
        "title": snapshot.title,
        **{name: getattr(snapshot, name) for name in _LISTS},
        "caveat": snapshot.caveat,
        "sites": {name: vars(faces) for name, faces in snapshot.sites.items()},
        "solved": _solved_names(snapshot),
        "maps": list(snapshot.maps),
        "modes": [(mode.title, mode.value) for mode in snapshot.modes],
        "shapes": {name: values.shape for name, values in arrays.items()},
    }
    filled = {f"plita.{name}": values for name, values in arrays.items() if values.size}
    return {"plita": np.frombuffer(json.dumps(index).encode(), np.uint8), **filled}


def _append(path: Path, arrays: Mapping[str, np.ndarray]) -> None:
    """meshio reads FieldData but writes none, so it goes in before the closing tags."""
    with path.open("r+b") as file:
        start = file.seek(-64, 2)
        file.seek(start + file.read().rindex(b"</UnstructuredGrid>"))
        file.write(b"<FieldData>\n")
        for name, values in arrays.items():
            kind = "UInt8" if values.dtype == np.uint8 else "Float64"
            data = base64.b64encode(np.uint32(values.nbytes).tobytes() + values.tobytes())
            tag = f'<DataArray type="{kind}" Name="{name}" NumberOfTuples="{values.size}" format="binary">'
            file.write(tag.encode() + data + b"</DataArray>\n")
        file.write(b"</FieldData>\n</UnstructuredGrid>\n</VTKFile>\n")
        file.truncate()


def read_vtu(path: Path) -> Snapshot:
    """The results that a run saved."""
    from xml.etree.ElementTree import ParseError

    import meshio

    again = "Run the model again with plita run."
    try:
        mesh = meshio.vtu.read(path)
        if "plita" not in mesh.field_data:
            raise InputError("", "holds no results of Plita", "Give the folder that plita run wrote.")
        index = json.loads(mesh.field_data["plita"].tobytes())
        if index["format"] != FORMAT:
            raise InputError("format", f"{index['format']!r} is newer than this Plita reads", "Update Plita.")
        arrays = {
            name: (mesh.field_data[f"plita.{name}"] if all(shape) else np.empty(0)).reshape(shape)
            for name, shape in index["shapes"].items()
        }
        data = mesh.point_data
        solved = [np.column_stack([data[f"{_plain(name)}: {label}"] for label in _COLUMNS]) for name in index["solved"]]
        modes = [
            Mode(title, value, np.concatenate([data[f"mode {row + 1}"], arrays["bar_modes"][row]]))
            for row, (title, value) in enumerate(index["modes"])
        ]
        rest: dict[str, Any] = {name: tuple(index[name]) for name in _LISTS}
        arrays.setdefault("lifts", np.empty(0))
        rest |= {name: arrays[name].astype(int if name in ("peaks", "beam", "lifts") else float) for name in _ARRAYS}
        return Snapshot(
            title=index["title"],
            positions=mesh.points,
            cells=np.concatenate([block.data[:, [0, 1, 2, -1]] for block in mesh.cells]),
            surface=np.concatenate(mesh.cell_data["surface"]) - 1,
            at_points=np.array(solved, dtype=float),
            maps={key: data[_map_name(key)].astype(float) for key in index["maps"]},
            modes=tuple(modes),
            caveat=index.get("caveat", ""),
            sites={name: Faces(**own) for name, own in index.get("sites", {}).items()},
            **rest,
        )
    except InputError as error:
        raise error.in_file(str(path)) from None
    except OSError as error:
        raise InputError("", f"cannot be read: {error.strerror}", f"Check the path. {again}", str(path)) from None
    except (meshio.ReadError, ParseError, ValueError, LookupError, TypeError, AssertionError, RuntimeError):
        raise InputError("", "is damaged", again, str(path)) from None
