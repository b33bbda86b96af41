"""A whole study: from a model file to its table."""

import json
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import closing, suppress
from dataclasses import astuple, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from plita.errors import InputError, in_file
from plita.inputs.key_paths import copied, text
from plita.inputs.validation import check_format, read_toml
from plita.output import replacing
from plita.studies.least import LeastThickness, least_thicknesses
from plita.studies.plan import Plan, read_plan
from plita.studies.variant import SOLVED, UNCHECKED, Attachment, Row, pack
from plita.studies.workers import run_here, run_on_cluster

JOURNAL = ".plita-study"  # a line for each row that is done, with the fingerprint of its variant
Progress = Callable[[int, int], object]
_LEAST_COLUMNS = ("key", "other values", "least thickness (mm)", "variant", "remark")


@dataclass(frozen=True)
class Study:
    """The results of a study. Get them from `run_study`."""

    keys: tuple[str, ...]  # those that were studied
    rows: tuple[Mapping[str, Any], ...]  # those of study.csv, by column; a row lacks the values that it does not have
    least: tuple[LeastThickness, ...]
    resumed: int  # how many rows an earlier run had left

    @property
    def ok(self) -> bool:
        """Whether every variant was solved, and no check failed. Each row names those that were not made."""
        return all(row["status"] == "ok" for row in self.rows)


def run_study(
    source: str | PathLike[str] | Mapping[str, Any],
    folder: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    cluster: str | None = None,
    progress: Progress | None = None,
) -> Study:
    """Run every mix of the values under [study] of a model: a file, or a mapping with a file's keys.

    folder: takes study.csv and the plots, and lets an interrupted study go on.
    workers: how many processes run here; by default one for each core.
    cluster: the address of a Dask scheduler, to run there instead.
    progress: is called with the number of variants that are done, and of all.

    Bad input raises InputError, unless it spoils some variants only: their rows then say so.
    """
    if workers is not None and (workers < 1 or cluster is not None):
        raise InputError("workers", f"is {workers}", "Give 1 or more, or leave it out. A cluster has its own.")
    target = None if folder is None else Path(folder)
    with in_file(source):
        data = copied(source) if isinstance(source, Mapping) else read_toml(Path(source))
        check_format(data)
        plan, start = read_plan(data), Path() if isinstance(source, Mapping) else Path(source).parent
        rows, resumed = _run(plan, start, target, copied(workers), cluster, progress or (lambda *_: None))
    study = Study(tuple(axis.key for axis in plan.axes), tuple(rows), least_thicknesses(plan, rows), resumed)
    if target:
        from plita.studies.plots import draw

        with replacing(target) as draft:
            _write_table(draft / "study.csv", rows)
            if study.least:
                least = [dict(zip(_LEAST_COLUMNS, astuple(each), strict=True)) for each in study.least]
                _write_table(draft / "least-thickness.csv", least)
            draw(draft, plan, rows)
    return study


def _run(
    plan: Plan, start: Path, folder: Path | None, workers: int | None, cluster: str | None, progress: Progress
) -> tuple[list[Row], int]:
    files: dict[str, Attachment] = {}
    variants = [pack(plan.variant(mix), start, files) for mix in plan.mixes()]
    fingerprints = [variant.fingerprint for variant in variants]
    done = _recall(folder, set(fingerprints)) if folder else {}
    resumed = len(done)
    progress(resumed, len(variants))
    if left := {key: variant for key, variant in zip(fingerprints, variants, strict=True) if key not in done}:
        with closing(run_here(left, workers) if cluster is None else run_on_cluster(left, cluster)) as results:
            for key, row in results:
                done[key] = row
                if folder:
                    _record(folder, key, row)
                progress(len(done), len(variants))
    if all(row["status"] == "refused" for row in done.values()):
        key, problem, cure = done[fingerprints[0]]["cause"]
        raise InputError(key, problem, cure + plan.misspelling())
    rows = []
    for number, (mix, key) in enumerate(zip(plan.mixes(), fingerprints, strict=True), 1):
        given = {axis.key: axis.values[index] for axis, index in zip(plan.axes, mix, strict=True)}
        found = {name: value for name, value in done[key].items() if name != "cause"}
        rows.append({"variant": number, **given, **found})
    return rows, resumed


def _recall(folder: Path, wanted: Collection[str]) -> dict[str, Row]:
    """The rows that an earlier run has left, so that a study can go on after an interruption."""
    rows = {}
    with suppress(OSError), (folder / JOURNAL).open("rb") as file:
        for line in file:
            with suppress(ValueError, TypeError, KeyError):  # a line that a kill cut short
                fingerprint, row = json.loads(line)
                if fingerprint in wanted and row["status"] in SOLVED and UNCHECKED in row:
                    rows[fingerprint] = row
    return rows


def _record(folder: Path, fingerprint: str, row: Row) -> None:
    """A variant that was not solved is left out, and so is tried again."""
    if row["status"] not in SOLVED:
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / JOURNAL).open("ab") as file:
            file.write(b"\n" + json.dumps([fingerprint, row]).encode())
    except OSError as error:
        cure = "Free some space, or choose another folder with -o."
        raise InputError("", f"results cannot be written: {error.strerror}", cure, str(folder)) from None


def _write_table(path: Path, rows: list[Row]) -> None:
    """Like the other tables, but with empty cells for what a row lacks."""
    from plita.views.csv_files import csv_text

    def cell(value: Any) -> str:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return f"{value:.10g}"
        return "" if value is None else csv_text(text(value))

    columns = list(dict.fromkeys(column for row in sorted(rows, key=len, reverse=True) for column in row))
    lines: list[Iterable[Any]] = [columns, *(map(row.get, columns) for row in rows)]
    path.write_text("".join(",".join(map(cell, line)) + "\n" for line in lines), "utf-8-sig", newline="")
