"""Computes jobs on a Dask cluster. Jobs and outcomes travel as bytes, so no disk is shared."""

import contextlib
import logging
import socket
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any

from quakespan.engine import wire
from quakespan.engine.job import Outcome
from quakespan.engine.version import engine_version
from quakespan.ensemble.local import Request, Result
from quakespan.ensemble.process import StoppedError
from quakespan.ensemble.workers import run_encoded
from quakespan.errors import AnalysisError, InputError

try:
    import dask.config
    import dask.utils
    import distributed
except ImportError as error:
    raise InputError(
        "a cluster needs Dask, which is not installed", "Install Quakespan's extra `cluster`.", place="--scheduler"
    ) from error

_CONNECT_S = 5
_ANSWER_S = 120  # a busy scheduler can be slow
_POLL_S = 0.02
_COUNT_WORKERS_S = 0.5
_WORKER_WAIT = "120s"
_MIN_IN_FLIGHT = 256  # enough to feed workers that join later, as a batch queue's do
_RESUME = "The same command again reuses the runs already stored."

_log = logging.getLogger(__name__)


def run_on_cluster(
    requests: Iterator[Request], address: str, jobs: int | None, timeout_s: float | None, stop: threading.Event
) -> Iterator[Result]:
    """Yield results as they arrive. Once `stop` is set, the runs under way are cancelled and yield nothing."""

    def call(*arguments: Any) -> bytes:
        # A nested function travels whole. One sent by name would kill each Dask worker that lacks Quakespan.
        from quakespan.ensemble import cluster

        return cluster.run_remotely(*arguments)

    with _connect(address) as client:
        in_flight = jobs or max(2 * _threads(client, address), _MIN_IN_FLIGHT)
        finished = distributed.as_completed(loop=client.loop, with_results=True, raise_errors=False)  # type: ignore[no-untyped-call]
        run_keys: dict[distributed.Future[bytes], str] = {}
        worker_checks = _check_for_workers(client, address)
        while not stop.is_set():
            if finished.has_ready():  # type: ignore[no-untyped-call]
                future, answer = next(finished)
                yield run_keys.pop(future), _outcome(answer, address)
            elif len(run_keys) < in_flight and (request := next(requests, None)):
                key, job = request
                with _scheduler_needed(address):  # with a `fifo_timeout` of 0, the runs start in the order given
                    future = client.submit(call, job, engine_version(), timeout_s, pure=False, fifo_timeout="0ms")
                    finished.add(future)  # type: ignore[no-untyped-call]
                run_keys[future] = key
            elif not run_keys:
                return
            elif not stop.wait(_POLL_S):
                next(worker_checks)


def run_remotely(request: bytes, version: str, timeout_s: float | None) -> bytes:
    """The encoded outcome of one job. This runs on a Dask worker, which drives an engine process of its own."""
    if engine_version() != version:
        raise AnalysisError(
            f"The cluster's machine {socket.gethostname()} has engine {engine_version()}, but this one has {version}, "
            "so their results could differ. Install the same Quakespan and OpenSeesPy on both, and restart the workers."
        )
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    try:
        # Dask cannot interrupt a task. It only marks one whose client has cancelled it or died.
        return wire.encode_outcome(run_encoded(request, timeout_s, lambda: task.state == "cancelled"))
    except StoppedError:
        return wire.encode_outcome(Outcome("crashed", message="The cluster cancelled the run."))


def _outcome(answer: Any, address: str) -> Outcome:
    """The outcome in Dask's answer, which is bytes, a cancellation, or an error's type, value and traceback."""
    if isinstance(answer, bytes):
        return wire.decode_outcome(answer)
    error = answer[1] if isinstance(answer, tuple) else answer
    if isinstance(error, distributed.KilledWorker):
        return Outcome("crashed", message="Every Dask worker that took the run died.")
    if isinstance(error, AnalysisError):
        raise error
    if isinstance(error, CancelledError):
        raise _scheduler_lost(address)
    raise AnalysisError(
        f"The Dask cluster at {address} could not run a job: {error!r}. "
        "Install the same Python, Quakespan and Dask there as here."
    )


@contextlib.contextmanager
def _connect(address: str) -> Iterator[distributed.Client]:
    try:
        if not address.strip():  # Dask would start a cluster of its own
            raise ValueError("it is empty")
        # Otherwise the client keeps its last thousand messages, each with a whole job in it.
        with dask.config.set({"distributed.admin.low-level-log-length": 0}):
            client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address!r} ({error})",
            "Check that it is running, and give the address that it prints, such as tcp://HOST:8786.",
            place="--scheduler",
        ) from error
    try:
        yield client
    finally:
        with contextlib.suppress(OSError):  # a scheduler that has died cannot be told
            client.close()  # type: ignore[no-untyped-call]


@contextlib.contextmanager
def _scheduler_needed(address: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # its type depends on how far the client has got with shutting down
        raise _scheduler_lost(address) from error


def _scheduler_lost(address: str) -> AnalysisError:
    return AnalysisError(f"The Dask scheduler at {address} stopped answering or cancelled the runs. {_RESUME}")


def _threads(client: distributed.Client, address: str) -> int:
    with _scheduler_needed(address):
        return sum(client.nthreads(callback_timeout=_ANSWER_S).values())  # type: ignore[no-untyped-call]


def _check_for_workers(client: distributed.Client, address: str) -> Iterator[None]:
    """Endless checks, one for each `next`: warn when the cluster has no workers, and raise if none comes in time."""
    patience_s = dask.utils.parse_timedelta(dask.config.get("quakespan.worker-wait", _WORKER_WAIT))
    deadline = None
    while True:
        next_count = time.monotonic() + _COUNT_WORKERS_S
        while time.monotonic() < next_count:
            yield
        if _threads(client, address):
            deadline = None
        elif deadline is None:
            _log.warning("The Dask cluster at %s has no workers. Waiting %g s.", address, patience_s)
            deadline = time.monotonic() + patience_s
        elif time.monotonic() > deadline:
            raise AnalysisError(
                f"The Dask cluster at {address} has had no workers for {patience_s:g} s. Start some, or "
                f"wait longer by setting DASK_QUAKESPAN__WORKER_WAIT=1h. {_RESUME}"
            )
