"""python -m benchmarks.side_by_side: Plita beside OpenSeesPy and PyNite, as whole processes, on Linux."""

import json
import shutil
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.processes import HERE, Run, measure, raft

REPEATS = 3  # of the peer, each followed by as many of Plita; the medians count
AGREEMENT = 0.02  # the peers have other elements, and lumped loads and springs


def plita(model: Path, folder: Path) -> Run:
    shutil.rmtree(folder / "plita", ignore_errors=True)
    return measure("-m", "plita", "run", model, "-o", folder / "plita", "--no-report")


def difference(peer: Run, folder: Path) -> float:
    """Between the displacements at the check point, in the case where it is largest."""
    theirs = json.loads(next(line for line in peer.output.splitlines() if line.startswith("{")))
    results = json.loads((folder / "plita" / "summary.json").read_text("utf-8"))["results"]
    ours = np.array([[results[case]["probes"]["check"][name] for name in ("ux", "uy", "uz")] for case in theirs]) / 1e3
    return float((np.linalg.norm(ours - list(theirs.values()), axis=1) / np.linalg.norm(ours, axis=1)).max())


def cells(runs: list[Run]) -> str:
    run = sorted(runs)[len(runs) // 2]
    return f"{run.seconds:.2f} s, {run.megabytes:,.0f} MB"


def main(folder: Path) -> None:
    print(
        "| model | peer | peer's run | Plita's run | times as fast | answers differ by |", "| --- " * 6 + "|", sep="\n"
    )
    for title, model, peer in (
        ("raft, 288 × 288", raft(folder, 288), "OpenSees"),
        ("raft, 72 × 72", raft(folder, 72), "PyNite"),
        ("tank, 20,100 shells, 6 cases", HERE / "tank.toml", "OpenSees"),
    ):
        theirs, ours = [], []
        for _ in range(REPEATS):
            theirs.append(measure("-m", f"benchmarks.peers.{peer.lower()}", model, folder / "peer"))
            ours += [plita(model, folder) for _ in range(REPEATS)]
        ratio = np.median([run.seconds for run in theirs]) / np.median([run.seconds for run in ours])
        miss = difference(theirs[0], folder)
        print(f"| {title} | {peer} | {cells(theirs)} | {cells(ours)} | {ratio:.1f} | {miss:.2%} |", flush=True)
        if miss > AGREEMENT:
            raise SystemExit("The answers do not agree.")
    print(f"| raft, 577 × 577: a million dofs | | | {cells([plita(raft(folder, 577), folder)])} | | |")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
