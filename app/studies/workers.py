"""Runs variants in processes of this machine, or on a Dask cluster. Each gives exactly one row, in any order."""

import signal
from collections import deque
from collections.abc import Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait

from plita.errors import InputError
from plita.studies.variant import Row, Variant, failure, run_variant

Rows = Generator[tuple[str, Row], None, None]
CRASHED = "Its process died, most likely for want of memory. Use a larger mesh.size."
IDLE = 60  # s, after which a worker whose study was killed ends itself
CONNECTING = 15  # s


def _leave_ctrl_c_to_the_study() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def run_here(variants: Mapping[str, Variant], workers: int | None) -> Rows:
    """A process that dies takes its pool with it. The variants under way are then tried alone, to find the culprit."""
    import loky

    cores = loky.cpu_count()
    count = min(workers or cores, len(variants))
    waiting = deque(variants)
    while waiting:
        suspects = yield from _pool(variants, waiting, count, max(cores // count, 1))
        for key in suspects:
            if (yield from _pool(variants, deque([key]), 1, cores)):
                yield key, failure(CRASHED)


def _pool(
    variants: Mapping[str, Variant], waiting: deque[str], count: int, threads: int
) -> Generator[tuple[str, Row], None, list[str]]:
    """Works through `waiting`, and returns the variants that were under way if a process died."""
    import loky  # starts fresh interpreters on every platform, without running the user's script again

    limits = {f"{library}_NUM_THREADS": str(threads) for library in ("OMP", "OPENBLAS", "MKL")}
    pool = loky.ProcessPoolExecutor(count, timeout=IDLE, initializer=_leave_ctrl_c_to_the_study, env=limits)
    running: dict[Future[Row], str] = {}
    try:
        while waiting or running:
            while waiting and len(running) < count:
                future = pool.submit(run_variant, variants[waiting[0]])
                running[future] = waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                row = future.result()
                yield running.pop(future), row
    except BrokenExecutor:
        pass
    finally:
        pool.shutdown(kill_workers=True)
    return list(running.values())


def run_on_cluster(variants: Mapping[str, Variant], address: str) -> Rows:
    """The scheduler hands the variants of a dead worker to the others."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError("cluster", "needs Dask", 'Install it with pip install "plita[cluster]".') from None
    try:
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError):
        cure = "Start one, and give its address like tcp://HOST:8786."
        raise InputError("cluster", f'no Dask scheduler answers at "{address}"', cure) from None
    with client:
        futures = client.map(run_variant, list(variants.values()), pure=False)
        keys = dict(zip(futures, variants, strict=True))
        for future in as_completed(futures, loop=client.loop):
            try:
                row = future.result()
            except KilledWorker:
                row = failure(CRASHED)
            except (CancelledError, OSError):
                cure = "Run the study again: it goes on where it stopped."
                raise InputError("cluster", f'the scheduler at "{address}" was lost', cure) from None
            except Exception as error:
                why = f"{type(error).__name__}: {error}"
                row = failure(f"The worker could not run it ({why}). Is Plita installed there?")
            yield keys[future], row
