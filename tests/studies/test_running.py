import csv
import subprocess
import sys
import tomllib

import meshio
import numpy as np
import psutil
import pytest

from plita.errors import InputError
from plita.studies.study import JOURNAL, run_study

# A slab on springs under an even pressure sinks by q/C1, without bending.
RAFT = """
[materials.concrete]
E = "30 GPa"
[mesh]
size = 1
estimate = false
[surfaces.raft]
corners = [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]]
thickness = 0.2
material = "concrete"
bedding = { c1 = 10000 }
[cases.water]
loads = [{ type = "pressure", on = "raft", value = 10 }]
[probes]
mid = { at = [2, 2, 0] }
[study]
"""
PRESSURE = "cases.water.loads[1].value"


def raft(**study):
    return tomllib.loads(RAFT) | {"study": study}


def table(folder):
    with (folder / "study.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def settlements(rows):
    return pytest.approx([-float(row["water.mid.w"]) for row in rows])


def test_the_command_keeps_the_rows_beside_a_bad_one(tmp_path):
    model = tmp_path / "raft.toml"
    model.write_text(RAFT + f'"surfaces.raft.bedding.c1" = ["20 MN/m3", "=1+1", 5000]\n"{PRESSURE}" = [10, 30]')
    command = [sys.executable, "-m", "plita", "study", str(model), "-o", str(tmp_path / "out")]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    rows = table(tmp_path / "out")
    assert done.returncode == 1
    assert "6 variants: 4 ok, 2 refused" in done.stdout
    assert [row["status"] for row in rows] == ["ok", "ok", "refused", "refused", "ok", "ok"]
    assert settlements(rows[:2] + rows[4:]) == [0.5, 1.5, 2, 6]
    assert (rows[2]["surfaces.raft.bedding.c1"], rows[2]["water.mid.w"]) == ("'=1+1", "")
    assert rows[2]["message"].startswith("surfaces.raft.bedding.c1")
    assert sorted(path.name for path in (tmp_path / "out").glob("*.png")) == ["study-1.png", "study-2.png"]

    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    model.write_text(RAFT + '"surfaces.rafts.thickness" = [0.2]')
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 2
    assert all(words in done.stderr for words in ("raft.toml", "study.surfaces.rafts.thickness", 'mean "raft"'))
    assert {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_an_interrupted_study_goes_on_but_not_with_a_changed_model(tmp_path):
    def interrupt(done, _):
        if done == 2:
            raise KeyboardInterrupt

    model = raft(**{PRESSURE: [10, 20, 30, 40]})
    with pytest.raises(KeyboardInterrupt):
        run_study(model, tmp_path, workers=1, progress=interrupt)
    assert not (tmp_path / "study.csv").exists()
    with (tmp_path / JOURNAL).open("a") as file:
        file.write('\n["cut short by a kill", {"sta')
    assert run_study(model, tmp_path, workers=1).resumed == 2
    assert settlements(table(tmp_path)) == [1, 2, 3, 4]
    assert run_study(model, tmp_path).resumed == 4

    model["surfaces"]["raft"]["bedding"]["c1"] = 20000
    assert run_study(model, tmp_path, workers=1).resumed == 0
    assert settlements(table(tmp_path)) == [0.5, 1, 1.5, 2]


def test_a_changed_mesh_file_is_solved_again(tmp_path):
    text = RAFT.replace("corners = [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]]", 'file = "raft.vtu"')
    text = text.replace(
        '"pressure", on = "raft", value = 10', '"patch", on = "raft", center = [2, 2, 0], size = [4, 4]'
    )
    (tmp_path / "raft.toml").write_text(text + '"cases.water.loads[1].total" = [160]')
    rows = []
    for reach in (2.0, 4.0):
        corners = 2 + reach * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        meshio.write_points_cells(tmp_path / "raft.vtu", np.pad(corners, ((0, 0), (0, 1))), {"quad": [[0, 1, 2, 3]]})
        rows += run_study(tmp_path / "raft.toml", tmp_path / "out").rows
    assert rows[0]["water.mid.w"] == pytest.approx(-1)
    assert -0.9 < rows[1]["water.mid.w"] < -0.25  # between a limp slab and a rigid one


def test_a_killed_process_loses_no_row():
    def kill(done, _):
        if done == 1:
            next(child for child in psutil.Process().children() if "LokyProcess" in " ".join(child.cmdline())).kill()

    study = run_study(raft(**{PRESSURE: [10, 20, 30]}), workers=1, progress=kill)
    assert settlements(study.rows) == [1, 2, 3]


def test_a_cluster_that_loses_a_worker_loses_and_doubles_no_row(tmp_path):
    from distributed import LocalCluster

    counts, values = [], list(range(10, 170, 10))
    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **settings) as cluster:
        first = {nanny.worker_address for nanny in cluster.workers.values()}

        def kill(done, _):
            counts.append(done)
            if done == 3:
                busy = max(cluster.scheduler.workers.values(), key=lambda worker: len(worker.processing))
                assert busy.processing
                psutil.Process(busy.pid).kill()

        study = run_study(raft(**{PRESSURE: values}), tmp_path, cluster=cluster.scheduler_address, progress=kill)
        assert first - set(cluster.scheduler.workers)
    assert study.ok
    assert counts == list(range(17))
    assert settlements(table(tmp_path)) == list(range(1, 17))
    assert len((tmp_path / JOURNAL).read_text().strip().splitlines()) == 16


def test_the_least_thickness_of_a_wall(tmp_path):
    """A cantilever under 4 m of water: Q = 80 kN/m at the base, and SNiP's concrete carries about 0.6·Rbt·h0."""
    wall = {"width": 1, "height": 4, "thickness": 0.3, "liquid": {"level": 4}, "code": "snip-2.03.01-84"}
    wall |= {"edges": {"base": "clamped", "top": "free", "left": "continuous", "right": "continuous"}}
    wall |= {"concrete": "B25", "steel": "A-III", "cover": "30 mm", "bar": "12 mm"}
    thicknesses = ["400 mm", "120 mm", "500 mm"]
    model = {"panel": wall, "mesh": {"size": 0.5, "estimate": False}, "study": {"panel.thickness": thicknesses}}
    study = run_study(model, tmp_path / "study", workers=1)
    assert [row["status"] for row in study.rows] == ["ok", "fails", "ok"]
    assert study.rows[1]["utilisation"] > 80 / (0.6 * 1050 * 0.084) * 0.9
    assert (study.least[0].thickness, study.least[0].variant, study.ok) == (400, 1, False)
    assert '"panel.thickness","",400,1,' in (tmp_path / "study/least-thickness.csv").read_text("utf-8-sig")


def test_workers_are_counted_from_one():
    with pytest.raises(InputError, match="workers: is 0"):
        run_study(raft(x=[1]), workers=0)
