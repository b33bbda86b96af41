"""Turns shots into images: with pyvista in a process of its own, or flat where that cannot be done."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from plita.views.pictures.sketch import Shot

RENDERER = (sys.executable, "-m", "plita.views.pictures.vtk")
PATIENCE = 90  # seconds for one shot, after which the graphics driver is taken to hang


@contextmanager
def rendering(shots: Sequence[Shot]) -> Iterator[Callable[[], list[np.ndarray] | None]]:
    """Draws in the background. What it gives waits for the images, and returns None if there is no OpenGL."""
    with tempfile.TemporaryDirectory(prefix="plita-", ignore_cleanup_errors=True) as folder:
        path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path if entry)
        try:
            child = subprocess.Popen(
                [*RENDERER, folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd=folder,
                env=os.environ | {"PYTHONPATH": path},
            )
        except OSError:
            yield lambda: None
            return
        feeder = threading.Thread(target=_feed, args=(child, shots), daemon=True)
        feeder.start()
        try:
            yield lambda: _collect(child, Path(folder), len(shots))
        finally:
            child.kill()
            child.wait()
            feeder.join()


def _feed(child: "subprocess.Popen[bytes]", shots: Sequence[Shot]) -> None:
    assert child.stdin
    with suppress(OSError), child.stdin:
        for item in (len(shots), *shots):
            child.stdin.write(pickle.dumps(item))


def _collect(child: "subprocess.Popen[bytes]", folder: Path, count: int) -> list[np.ndarray] | None:
    done = -1
    while child.poll() is None and done < (done := len(list(folder.glob("*.npy")))):
        with suppress(subprocess.TimeoutExpired):
            child.wait(PATIENCE)
    try:  # some drivers crash only as they close, so the files count and not the exit status
        return [np.load(folder / f"{index}.npy") for index in range(count)]
    except (OSError, ValueError, EOFError):
        return None
