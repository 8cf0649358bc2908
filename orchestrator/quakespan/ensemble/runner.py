"""Runs many jobs at once, computing only those that the store lacks."""

import itertools
import queue
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from quakespan.engine import wire
from quakespan.engine.job import Job, Outcome
from quakespan.ensemble.local import Request, Result, run_locally
from quakespan.ensemble.store import RunStore, request_key
from quakespan.ensemble.workers import RETRIED_STATUSES, check_timeout
from quakespan.errors import AnalysisError, InputError

_BACKLOG = 16  # outcomes held for a slow caller; later ones are read back from the store
_START_WAIT_S, _STOP_WAIT_S = 1.0, 10.0
_FIRST_JOBS = 2  # joblib takes at least so many at once


@dataclass(frozen=True)
class Case:
    """A job to be made when its turn comes. `job` is called once, in a background thread, never two at a time."""

    name: str
    cost: float
    job: Callable[[], Job]


@dataclass(frozen=True)
class Run:
    """The outcome of `cases[index]`. It is `reused` if the store had it, or if an identical case computed it."""

    index: int
    key: str
    outcome: Outcome
    reused: bool


def check_jobs(jobs: int | None, timeout_s: float | None) -> None:
    check_timeout(timeout_s)
    if jobs is not None and jobs < 1:
        raise InputError(f"{jobs} workers can run nothing", "Give 1 or more, or none for every core.", place="--jobs")


def run_cases(
    cases: Iterable[Case],
    store: RunStore,
    *,
    jobs: int | None = None,
    timeout_s: float | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    stream: bool = False,
    meanwhile: Callable[[], None] | None = None,
) -> Generator[Run, None, None]:
    """Yield one run for each case as it finishes, having stored it. The costliest start first.

    `jobs` is how many run at once, by default one for each usable core. `scheduler` is the address of a Dask
    cluster to run them on. `progress(done, total)` is called in the caller's thread, first with nothing done.
    So is `meanwhile`, once, as soon as the first jobs are under way. Closing or dropping the iterator stops the work.

    A `stream` of cases is run in its own order, with no progress. It is read in a background thread, only a little
    ahead of the workers, so that memory does not grow with its length.
    """
    check_jobs(jobs, timeout_s)

    def compute(requests: Iterator[Request], stop: threading.Event) -> Iterator[Result]:
        if scheduler is None:
            return run_locally(requests, jobs, timeout_s, stop)
        from quakespan.ensemble.cluster import run_on_cluster  # Dask is optional, and slow to import

        return run_on_cluster(requests, scheduler, jobs, timeout_s, stop)

    if stream:
        return _Ensemble(enumerate(cases), store, compute, paced=True).runs(meanwhile)
    queued = sorted(enumerate(cases), key=lambda numbered: -numbered[1].cost)
    runs = _Ensemble(queued, store, compute, paced=False).runs(meanwhile)
    return _counted(runs, len(queued), progress or (lambda done, total: None))


def _counted(
    runs: Generator[Run, None, None], total: int, progress: Callable[[int, int], None]
) -> Generator[Run, None, None]:
    with closing(runs):
        progress(0, total)
        for done, run in enumerate(runs, 1):
            progress(done, total)
            yield run


_Finished = tuple[int, str, Outcome | None, bool]


class _Ensemble:
    """One call of `run_cases`. A thread of its own feeds the workers and the store, however slow the caller is."""

    def __init__(
        self,
        cases: Iterable[tuple[int, Case]],
        store: RunStore,
        compute: Callable[[Iterator[Request], threading.Event], Iterator[Result]],
        paced: bool,
    ):
        self._cases, self._store, self._compute, self._paced = cases, store, compute, paced
        self._messages: queue.SimpleQueue[_Finished | BaseException | None] = queue.SimpleQueue()  # None ends it
        self._stop = threading.Event()
        self._under_way = threading.Event()
        self._lock = threading.Lock()
        self._waiting: dict[str, list[int]] = {}  # the cases that each job under way will answer
        self._computed: set[str] = set()

    def runs(self, meanwhile: Callable[[], None] | None) -> Generator[Run, None, None]:
        thread = threading.Thread(target=self._work, name="quakespan-ensemble", daemon=True)
        thread.start()
        try:
            if meanwhile:
                self._under_way.wait(_START_WAIT_S)  # or it would slow the thread that hands out the jobs
                meanwhile()
            while run := self._next_run():
                yield run
        finally:
            self._stop.set()
            if not sys.is_finalizing():
                thread.join(_STOP_WAIT_S)

    def _next_run(self) -> Run | None:
        while True:
            try:
                message = self._messages.get(timeout=0.2)  # on Windows, Ctrl-C cannot break an endless wait
                break
            except queue.Empty:
                continue
        if isinstance(message, BaseException):
            raise message
        if message is None:
            return None
        index, key, outcome, reused = message
        if (outcome := outcome or self._store.get(key)) is None:
            raise AnalysisError(
                f"{self._store.path(key)}: this run was removed or damaged while in use. Run the command again."
            )
        return Run(index, key, outcome, reused)

    def _work(self) -> None:
        try:
            missing = self._missing()
            # With nothing to compute, no worker is started and no cluster is called.
            if first := next(missing, None):
                for key, outcome in self._compute(itertools.chain([first], missing), self._stop):
                    try:
                        self._record(key, outcome)
                    except Exception as error:  # read on, so that joblib winds down in good order
                        self._fail(error)
            if self._waiting:
                raise AnalysisError("The workers ended with runs still to do. Run the command again.")
            self._messages.put(None)
        except BaseException as error:
            self._fail(error)

    def _missing(self) -> Iterator[Request]:
        """The jobs to compute. The other cases are answered on the way."""
        try:
            for index, case in self._cases:
                while self._paced and self._messages.qsize() >= _BACKLOG and not self._stop.wait(0.01):
                    pass
                if self._stop.is_set():
                    return
                request = wire.encode_job(case.job())
                key = request_key(request)
                if self._claim(index, key):
                    if len(self._waiting) >= _FIRST_JOBS:
                        self._under_way.set()
                    yield key, request
            self._under_way.set()
        except BaseException as error:  # joblib may be calling from a thread that would swallow it
            self._fail(error)

    def _claim(self, index: int, key: str) -> bool:
        """Whether this case has to be computed."""
        with self._lock:
            if key in self._waiting:
                self._waiting[key].append(index)
                return False
            outcome = self._store.get(key)
            if outcome and (outcome.status not in RETRIED_STATUSES or key in self._computed):
                self._announce(index, key, outcome, reused=True)
                return False
            self._waiting[key] = [index]
            return True

    def _record(self, key: str, outcome: Outcome) -> None:
        self._store.put(key, outcome)
        with self._lock:
            self._computed.add(key)
            for position, index in enumerate(self._waiting.pop(key)):
                self._announce(index, key, outcome, reused=position > 0)

    def _announce(self, index: int, key: str, outcome: Outcome, *, reused: bool) -> None:
        self._messages.put((index, key, outcome if self._messages.qsize() < _BACKLOG else None, reused))

    def _fail(self, error: BaseException) -> None:
        self._messages.put(error)
        self._stop.set()
