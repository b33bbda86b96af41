"""The rows that are done, kept as they come, so that a study can go on after an interruption."""

import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from plita.errors import InputError
from plita.studies.variant import SOLVED, UNCHECKED, Row

NAME = ".plita-study"  # a line for each row, with the fingerprint of its variant


def recall(folder: Path, wanted: Collection[str]) -> dict[str, Row]:
    rows = {}
    with suppress(OSError), (folder / NAME).open("rb") as file:
        for line in file:
            with suppress(ValueError, TypeError, KeyError):  # a line that a kill cut short
                fingerprint, row = json.loads(line)
                if fingerprint in wanted and row["status"] in SOLVED and UNCHECKED in row:
                    rows[fingerprint] = row
    return rows


def record(folder: Path, fingerprint: str, row: Row) -> None:
    """A variant that was not solved is left out, and so is tried again."""
    if row["status"] not in SOLVED:
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / NAME).open("ab") as file:
            file.write(b"\n" + json.dumps([fingerprint, row]).encode())
    except OSError as error:
        cure = "Free some space, or choose another folder with -o."
        raise InputError("", f"results cannot be written: {error.strerror}", cure, str(folder)) from None
