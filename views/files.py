"""The files of a run."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from plita.checks.design_report import DesignReport
from plita.views.csv_files import write_csv
from plita.views.languages import Words
from plita.views.tables import tables
from plita.views.vtu import FILE, write_vtu


def write_files(
    folder: Path, outcome: DesignReport, summary: dict[str, Any], *, report: bool, language: str
) -> tuple[str, ...]:
    """Returns remarks on how they were made."""
    words = Words(language, outcome.labels)
    (folder / "summary.json").write_text(json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False), "utf-8")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 3)) as pool:  # NumPy does most of the work, and lets others run
        jobs = [pool.submit(write_csv, folder / f"{name}.csv", blocks) for name, blocks in tables(outcome).items()]
        for job in [*jobs, pool.submit(write_vtu, folder / FILE, outcome)]:
            job.result()
    if not report:
        return ()
    from plita.views.report.output import write_report

    return write_report(folder, outcome, words)
