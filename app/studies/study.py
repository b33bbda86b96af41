"""A whole study: from a model file to its table."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from plita.errors import InputError, in_file
from plita.inputs.key_paths import copied, text
from plita.inputs.validation import check_format, read_toml
from plita.output import replacing
from plita.studies import journal
from plita.studies.least import LeastThickness, least_thicknesses
from plita.studies.plan import Plan, read_plan
from plita.studies.variant import Attachment, Row, pack
from plita.studies.workers import run_here, run_on_cluster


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
    progress: Callable[[int, int], object] | None = None,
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
                _write_table(draft / "least-thickness.csv", [_least_row(least) for least in study.least])
            draw(draft, plan, rows)
    return study


def _run(
    plan: Plan,
    start: Path,
    folder: Path | None,
    workers: int | None,
    cluster: str | None,
    progress: Callable[[int, int], object],
) -> tuple[list[Row], int]:
    files: dict[str, Attachment] = {}
    variants = [pack(plan.variant(mix), start, files) for mix in plan.mixes()]
    fingerprints = [variant.fingerprint for variant in variants]
    done = journal.recall(folder, set(fingerprints)) if folder else {}
    resumed = len(done)
    progress(resumed, len(variants))
    if left := {key: variant for key, variant in zip(fingerprints, variants, strict=True) if key not in done}:
        with closing(run_here(left, workers) if cluster is None else run_on_cluster(left, cluster)) as results:
            for key, row in results:
                done[key] = row
                if folder:
                    journal.record(folder, key, row)
                progress(len(done), len(variants))
    if all(row["status"] == "refused" for row in done.values()):
        key, problem, cure = done[fingerprints[0]]["cause"]
        raise InputError(key, problem, cure + plan.misspelling())
    rows = []
    for number, (mix, key) in enumerate(zip(plan.mixes(), fingerprints, strict=True), 1):
        given = {axis.key: axis.values[index] for axis, index in zip(plan.axes, mix, strict=True)}
        rows.append(
            {"variant": number, **given} | {name: value for name, value in done[key].items() if name != "cause"}
        )
    return rows, resumed


def _least_row(least: LeastThickness) -> Row:
    row = {"key": least.key, "other values": least.others, "least thickness (mm)": least.thickness}
    return row | {"variant": least.variant, "remark": least.remark}


def _write_table(path: Path, rows: list[Row]) -> None:
    """Like the other tables, but with empty cells for what a row lacks."""
    from plita.views.csv_files import csv_text

    def cell(value: Any) -> str:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return f"{value:.10g}"
        return "" if value is None else csv_text(text(value))

    def line(values: Iterable[Any]) -> str:
        return ",".join(map(cell, values)) + "\n"

    columns = list(dict.fromkeys(column for row in sorted(rows, key=len, reverse=True) for column in row))
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        file.write(line(columns))
        file.writelines(line(map(row.get, columns)) for row in rows)
