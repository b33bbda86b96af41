"""One variant as a parcel that any process can run, and the row of results that comes back."""

import hashlib
import json
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from plita.errors import InputError

Row = dict[str, Any]
RELEASE = version("plita")
SOLVED = ("ok", "fails")  # the other statuses are "refused" and "error"
UNCHECKED = "not checked"  # the column of the kinds of check that apply and were not made
FILE_KEYS = ("file", "task")
STEEL = {f"steel {layer} (mm²/m)": layer for layer in ("bottom_x", "bottom_y", "top_x", "top_y")}
PEAKS = {"deflection (mm)": ("w",), "moment (kN·m/m)": ("Mx", "My"), "bedding pressure (kPa)": ("p",)}


@dataclass(frozen=True)
class Attachment:
    """A file that a model names, as it was when the study began."""

    parts: Mapping[str, bytes]  # by name: the file itself first, then the HDF5 data of an XDMF mesh
    digest: str


@dataclass(frozen=True)
class Variant:
    data: Mapping[str, Any]
    files: Mapping[str, Attachment]  # by the path that the model gives
    release: str = RELEASE

    @property
    def fingerprint(self) -> str:
        """Changes with anything that the results depend on. The order of tables counts, too."""
        digests = {path: file.digest for path, file in self.files.items()}
        return hashlib.sha256(json.dumps([self.release, self.data, digests], default=repr).encode()).hexdigest()


def _map_paths(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, Mapping):
        return {
            key: change(item) if key in FILE_KEYS and isinstance(item, str) else _map_paths(item, change)
            for key, item in value.items()
        }
    return value


def pack(data: Mapping[str, Any], folder: Path, read: dict[str, Attachment]) -> Variant:
    """`read` holds the files read so far, so that all variants see the same."""
    files = {}

    def attach(given: str) -> str:
        if given not in read:
            path = folder / given.replace("\\", "/")
            beside = [path.with_suffix(".h5")] if path.suffix.lower() in (".xdmf", ".xmf") else []
            try:
                parts = {own.name: own.read_bytes() for own in (path, *beside) if own.is_file()}
            except OSError as error:
                raise InputError("", f"cannot be read: {error.strerror}", "Check the path.", str(path)) from None
            read[given] = Attachment(parts, hashlib.sha256(b"".join(parts.values())).hexdigest())
        files[given] = read[given]
        return given

    _map_paths(data, attach)
    return Variant(data, files)


def heaviest_steel(row: Mapping[str, Any]) -> float | None:
    return max((row[column] for column in STEEL if column in row), default=None)


def failure(message: str) -> Row:
    return {"status": "error", "message": message}


def run_variant(variant: Variant) -> Row:
    """Never raises: what goes wrong is the row's status and message."""
    if variant.release != RELEASE:
        return failure(f"The worker has Plita {RELEASE}, not {variant.release}. Install the same release there.")
    try:
        with tempfile.TemporaryDirectory(prefix="plita-") as folder:
            return _row(_summary(variant, Path(folder)))
    except InputError as error:
        return {"status": "refused", "message": str(error), "cause": [error.key, error.problem, error.cure]}
    except MemoryError:
        return failure("The model does not fit in memory. Use fewer workers, or a larger mesh.size.")
    except Exception as error:  # a fault in one variant must not cost the others
        return failure(f"{type(error).__name__}: {error}")


def _summary(variant: Variant, folder: Path) -> dict[str, Any]:
    from plita.api import load
    from plita.views.summary import summarise

    def unpack(given: str) -> str:
        if not (parts := variant.files[given].parts):
            raise InputError("", f'"{given}" does not exist', "Give a path relative to the model file.")
        (own := folder / variant.files[given].digest).mkdir(exist_ok=True)
        for name, content in parts.items():
            (own / name).write_bytes(content)
        return str(own / next(iter(parts)))

    return summarise(load(_map_paths(variant.data, unpack)).run()._outcome)


def _row(summary: Mapping[str, Any]) -> Row:
    row: Row = {"status": "ok" if summary["ok"] else "fails"}
    if worst := max(summary["checks"], key=lambda check: check["utilisation"], default=None):
        row |= {"utilisation": worst["utilisation"], "check": worst["check"], "part": worst["subject"]}
    row[UNCHECKED] = ", ".join(dict.fromkeys(item["check"] for item in summary["unchecked"]))
    design = summary.get("design", {})
    if surfaces := design.get("surfaces", {}).values():
        row |= {column: max(surface[layer]["required"] for surface in surfaces) for column, layer in STEEL.items()}
        row |= {"steel mass (kg)": design["steel_mass"], "concrete (m³)": design["concrete_volume"]}
    for column, fields in PEAKS.items():
        extremes = [own[field] for own in summary["extremes"].values() for field in fields if field in own]
        if extremes:
            row[column] = max(abs(extreme[sense]["value"]) for extreme in extremes for sense in ("min", "max"))
    modes = summary.get("modes", {})
    for column, key in (("frequency (Hz)", "frequencies"), ("buckling factor", "buckling_factors")):
        if modes.get(key):
            row[column] = modes[key][0]
    row["message"] = " | ".join(summary["warnings"])
    for load, result in summary["results"].items():
        for probe, values in result["probes"].items():
            row |= {f"{load}.{probe}.{field}": value for field, value in values.items()}
    return row
