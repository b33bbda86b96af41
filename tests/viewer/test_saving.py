"""Whatever stops a run, the folder holds one run's files, whole, and everything of the user's."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from plita.errors import InputError
from plita.output import MANIFEST, replacing, settle

OLD = {"a.csv": "old", "b.csv": "old", "report.html": "old"}
NEW = {"a.csv": "new", "b.csv": "new", "c.csv": "new"}
MINE = {"notes.txt": "mine"}
MOVES = len(OLD) + len(NEW) + 2
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and locks")


def write(folder, files, remarks=None):
    with replacing(folder, remarks) as draft:
        for name, text in files.items():
            (draft / name).write_text(text)


def held(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir() if path.name != MANIFEST}


@pytest.fixture
def folder(tmp_path):
    write(tmp_path, OLD)
    (tmp_path / "notes.txt").write_text("mine")
    return tmp_path


def stopped(folder, number, move):
    """Runs a process that gets a signal just before that move; move −1 is while it writes."""
    script = f"""
import itertools, os, pathlib, signal, sys
from plita.output import replacing
signal.signal(signal.SIGINT, signal.default_int_handler)
calls, replace = itertools.count(-1), os.replace
def step(*paths):
    if next(calls) == {move}:
        os.kill(os.getpid(), {int(number)})
    if paths:
        replace(*paths)
os.replace = step
with replacing(pathlib.Path(sys.argv[1])) as draft:
    for name, text in {NEW}.items():
        (draft / name).write_text(text)
    step()
"""
    assert subprocess.run([sys.executable, "-c", script, folder], capture_output=True).returncode == -number


def test_a_rerun_takes_away_its_own_old_files_only(folder):
    write(folder, NEW)
    assert held(folder) == NEW | MINE


def test_a_users_file_in_the_way_is_kept_under_another_name(folder):
    for name in ("c.csv", "c.kept-1.csv"):
        (folder / name).write_text(name)
    write(folder, NEW, remarks := [])
    write(folder, NEW)
    assert held(folder) == NEW | MINE | {"c.kept-1.csv": "c.kept-1.csv", "c.kept-2.csv": "c.csv"}
    assert remarks == ["c.csv is not as a run left it, so it is kept as c.kept-2.csv."]


@pytest.mark.parametrize("edited", ["old, with remarks", "odl"])
def test_a_result_that_the_user_worked_on_is_kept(folder, edited):
    (folder / "report.html").write_text(edited)
    write(folder, NEW)
    assert held(folder) == NEW | MINE | {"report.kept-1.html": edited}


def test_results_that_were_only_copied_are_replaced(folder, tmp_path_factory):
    copy = shutil.copytree(folder, tmp_path_factory.mktemp("copy") / "results")
    for path in copy.iterdir():
        os.utime(path, (1e9, 1e9))
    write(copy, NEW)
    assert held(copy) == NEW | MINE


def test_the_list_of_files_reaches_nothing_outside_the_folder(folder):
    write(inner := folder / "inner", OLD)
    (inner / MANIFEST).write_text(f"../notes.txt\t4\n{folder / 'a.csv'}\t3\n..\n\n" + (inner / MANIFEST).read_text())
    write(inner, NEW)
    assert held(folder) == OLD | MINE | {"inner": False}


def test_a_full_disk_leaves_the_earlier_results(folder):
    with pytest.raises(InputError, match="No space left"), replacing(folder) as draft:
        (draft / "a.csv").write_text("ne")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert held(folder) == OLD | MINE


@posix
def test_a_real_run_that_runs_out_of_room_is_refused_and_changes_nothing(folder):
    limited = "import resource as r; from plita.cli import main; r.setrlimit(r.RLIMIT_FSIZE, (40_000, 40_000)); main()"
    model = Path(__file__).with_name("tank.toml")
    command = [sys.executable, "-B", "-c", limited, "run", model, "-o", folder, "--no-report"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "results cannot be written" in done.stderr and "Traceback" not in done.stderr
    assert held(folder) == OLD | MINE


@pytest.mark.parametrize("move", range(MOVES))
def test_a_file_that_cannot_move_brings_all_back(folder, monkeypatch, move):
    calls, replace = iter(range(99)), os.replace

    def locked(source, target):
        if next(calls) == move:
            raise PermissionError(errno.EACCES, "Open in a spreadsheet")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(InputError, match="Open in a spreadsheet"):
        write(folder, NEW)
    assert held(folder) == OLD | MINE


def test_a_file_in_place_of_the_folder_is_refused(folder):
    with pytest.raises(InputError, match="cannot be written"):
        write(folder / "notes.txt", NEW)
    assert held(folder) == OLD | MINE


@posix
def test_ctrl_c_while_writing_leaves_no_trace(folder):
    stopped(folder, signal.SIGINT, -1)
    assert held(folder) == OLD | MINE


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_polite_stop_waits_for_the_moves(folder, number):
    stopped(folder, number, 3)
    assert held(folder) == NEW | MINE


@posix
def test_the_draft_of_a_killed_run_is_cleared_by_the_next(folder):
    stopped(folder, signal.SIGKILL, -1)
    assert held(folder).items() > (OLD | MINE).items()
    write(folder, NEW)
    assert held(folder) == NEW | MINE


@posix
@pytest.mark.parametrize("move", range(MOVES))
def test_a_kill_among_the_moves_mixes_nothing_and_is_made_good(folder, move):
    stopped(folder, signal.SIGKILL, move)
    assert not {"old", "new"} <= set(held(folder).values())
    settle(folder)
    assert held(folder) == NEW | MINE
    write(folder, OLD)
    assert held(folder) == OLD | MINE


@posix
def test_two_runs_into_one_folder_take_turns(folder):
    second = threading.Thread(target=write, args=(folder, NEW))
    with replacing(folder) as draft:
        second.start()
        second.join(0.2)
        (draft / "first.csv").write_text("first")
    second.join()
    assert held(folder) == NEW | MINE
