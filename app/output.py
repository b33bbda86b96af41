"""Writes results so that a run that fails or is interrupted leaves the earlier ones whole.

A run writes into a draft inside the folder. Once all is written the last run's files step aside and the new ones
move in, so none is ever seen beside a file of the other run. A run that is killed within those few moves has them
finished by the next command that opens the folder.
"""

import os
import shutil
import signal
import sys
import threading
import zlib
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from plita.errors import InputError

MANIFEST = ".plita-files"  # the name, size and checksum of each file that the last run wrote
DRAFT = ".plita-draft-"
ASIDE = ".old"  # within a draft; it is there only once the draft is complete


@contextmanager
def replacing(folder: Path, remarks: list[str] | None = None) -> Iterator[Path]:
    """An empty folder to write into. Once all is written its files move to `folder`, and the last run's go.

    A file of the user's that is in the way gets another name, and `remarks` a line that says so. So does one of
    the last run's that has changed since, such as a drawing that was worked on.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _alone_in(folder) as alone:
            if alone:
                _tidy(folder)
            (draft := folder / f"{DRAFT}{os.urandom(4).hex()}").mkdir()
            try:
                yield draft
                (draft / MANIFEST).write_text("\n".join(sorted(_entries(draft.iterdir()))), "utf-8")
                with _uninterrupted():
                    (draft / ASIDE).mkdir()
                    renamed = _move(draft, folder)
            finally:
                if not (draft / ASIDE).exists():  # or else it may hold earlier results that could not be put back
                    shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        cure = "Free some space, close the files there, or choose another folder with -o."
        raise InputError("", f"results cannot be written: {error.strerror or error}", cure, str(folder)) from None
    if remarks is not None:
        remarks += [f"{old} is not as a run left it, so it is kept as {new}." for old, new in renamed.items()]


def settle(folder: Path) -> None:
    """Before results are read: finishes or clears away what a killed run has left."""
    if any(folder.glob(f"{DRAFT}*/{ASIDE}")):
        with suppress(OSError), _alone_in(folder) as alone:
            if alone:
                _tidy(folder)


def _tidy(folder: Path) -> None:
    for draft in list(folder.glob(DRAFT + "[0-9a-f]" * 8)):
        if (draft / ASIDE).is_dir():
            _move(draft, folder)
        shutil.rmtree(draft, ignore_errors=True)


def _move(draft: Path, folder: Path) -> dict[str, str]:
    """Makes the moves that remain and removes the draft, or undoes them if one fails. Returns the files renamed."""
    new = sorted(path.name for path in draft.iterdir() if path.name not in (ASIDE, MANIFEST))
    present, old, changed = {path.name for path in folder.iterdir()}, [], []
    if (draft / MANIFEST).exists():
        listed = (folder / MANIFEST).read_text("utf-8", "replace").splitlines() if MANIFEST in present else []
        names = dict.fromkeys([*(line.rpartition("\t")[0] for line in listed), MANIFEST])
        ours = [name for name in names if name in present and (folder / name).is_file()]
        now = zip(ours, _entries(folder / name for name in ours), strict=True)
        changed = [name for name, entry in now if name != MANIFEST and entry not in listed]
        old = [name for name in ours if name not in changed]
        new.insert(0, MANIFEST)
    in_the_way = [name for name in (*new, *changed) if name not in old and os.path.lexists(folder / name)]
    renamed = {name: _free_name(folder / name) for name in in_the_way}
    moves = [(folder / name, draft / ASIDE / name) for name in old]
    moves += [(folder / name, folder / other) for name, other in renamed.items()]
    moves += [(draft / name, folder / name) for name in new]
    for done, (source, target) in enumerate(moves):
        try:
            os.replace(source, target)
        except OSError:
            for back, moved in reversed(moves[:done]):
                os.replace(moved, back)
            with suppress(OSError):
                (draft / ASIDE).rmdir()
            raise
    shutil.rmtree(draft, ignore_errors=True)
    return renamed


def _entries(paths: Iterable[Path]) -> list[str]:
    """Lines of the manifest. They go by content, since copying a folder changes its files' times."""

    def entry(path: Path) -> str:
        checksum = 0
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
            return f"{path.name}\t{file.tell()} {checksum:08x}"

    with ThreadPoolExecutor(3) as pool:
        return list(pool.map(entry, paths))


def _free_name(path: Path) -> str:
    names = (f"{path.stem}.kept-{number}{path.suffix}" for number in count(1))
    return next(name for name in names if not os.path.lexists(path.with_name(name)))


@contextmanager
def _alone_in(folder: Path) -> Iterator[bool]:
    """Keeps other runs out; the lock goes with the process. Gives False where the file system has no locks."""
    with ExitStack() as stack:
        alone = True
        if sys.platform == "win32":
            stack.callback(os.close, os.open(folder / ".plita-lock", os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
        else:
            import fcntl

            try:
                stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                fcntl.flock(handle, fcntl.LOCK_EX)
                stack.callback(fcntl.flock, handle, fcntl.LOCK_UN)  # a forked child may still hold the handle
            except OSError:
                alone = False
        yield alone


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Holds back Ctrl-C and a polite kill until the block has run."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    kinds = signal.SIGINT, signal.SIGTERM
    usual = {kind: signal.signal(kind, lambda number, _: caught.append(number)) for kind in kinds}
    try:
        yield
    finally:
        for kind, handler in usual.items():
            signal.signal(kind, handler)
        if caught:
            signal.raise_signal(caught[0])
